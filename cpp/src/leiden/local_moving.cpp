// The loop over the rounds of local moving, and the choice of the nodes to start from. The header
// has the outline of the method.

#include "mocd/leiden/local_moving.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "mocd/leiden/read_ahead.hpp"
#include "mocd/leiden/visit_order.hpp"
#include "mocd/quality/invariants.hpp"
#include "sequential_round.hpp"
#include "synchronous_round.hpp"

namespace mocd {
namespace {

constexpr int kMostAttractors = 16;

/// With negative weights, the null model expects negative weight between two nodes that both have
/// negative edges. If they have no edge, they are closer than expected, and gain from sharing a
/// community. Trying every community would take quadratic time, so each node tries only the few
/// with the most weight in negative edges. Those are called attractors.
std::vector<Node> find_attractors(const Problem& problem, const Labels& labels) {
  std::vector<Node> attractors;
  const NullModel& null = problem.null;
  if (*std::min_element(null.factors.begin(), null.factors.end()) >= 0) {
    return attractors;
  }
  const Buffer<double> attraction = sum_by_label(labels, labels.size(), [&](Node node) {
    double sum = 0;
    for (const NullModel::Amount& own : null.channels_of(node)) {
      sum -= std::min(null.factors[own.channel], 0.0) * (own.out + own.in);
    }
    return sum;
  });
  for (Node label = 0; label < labels.size(); ++label) {
    if (attraction[label] > 0) {
      attractors.push_back(label);
    }
  }
  const auto last =
      attractors.begin() + std::min(kMostAttractors, static_cast<int>(attractors.size()));
  std::partial_sort(attractors.begin(), last, attractors.end(), [&](Node left, Node right) {
    return std::pair(attraction[left], left) > std::pair(attraction[right], right);
  });
  attractors.erase(last, attractors.end());
  return attractors;
}

struct MovingScratch {
  CommunityTotals totals;
  ActiveNodes active;
  VisitOrder order;
  SequentialRounds sequential;
  SynchronousRounds synchronous;
  Marks marks;
};

}  // namespace

double LocalMoving::move_around(const Problem& problem, const MoveSettings& settings,
                                Random& random, Labels& labels, Marks& moved) {
  const Helpers helpers = effort_.helpers();
  const auto count =
      helpers.sum_ranges(moved.size(), Helpers::kLightRange, [&](auto begin, auto end) {
        return std::count(moved.data() + begin, moved.data() + end, 1);
      });
  if (count == 0) {
    return 0;
  }
  if (static_cast<double>(count) > effort_.tuning()[kVisitAllShare] * problem.node_count()) {
    return move_all(problem, settings, random, labels, moved);
  }
  Marks& marks = effort_.scheduler().thread_scratch<MovingScratch>().marks;
  helpers.copy(moved, marks);
  helpers.for_nodes(moved.size(), kWindow, [&, marked = marks.data()](Node node) {
    if (moved[node] != 0) {
      for (const Node other : problem.neighbours_of(node)) {
        as_atomic(marked[other]).store(1, std::memory_order_relaxed);
      }
    }
  });
  if (problem.split) {
    problem.split.send_to_owners(marks, [&](Node node, auto mark) { marks[node] = mark; });
  }
  return run_rounds(problem, settings, &marks, random, labels, moved);
}

double LocalMoving::run_rounds(const Problem& problem, const MoveSettings& settings,
                               const Marks* first, Random& random, Labels& labels, Marks& moved) {
  [[maybe_unused]] const bool started_within_limits =
      kChecksInvariants && keeps_bounds(problem, settings.limits, labels);
  const Tuning& tuning = effort_.tuning();
  const Helpers helpers = effort_.helpers();
  auto& scratch = effort_.scheduler().thread_scratch<MovingScratch>();
  const auto scan = static_cast<double>(Effort::of_scan(problem));
  double work_left = tuning[kMaxMovingScans] * scan;
  double gain = 0;
  int round = 0;
  const auto run_round = [&](auto& rounds, double work) {
    work_left -= work;
    const std::vector<Node> attractors = find_attractors(problem, labels);
    const AcceptanceRule acceptance{problem, settings.resolution, settings.min_gain,
                                    settings.annealing.in_round(round++), random.next()};
    const double scale = settings.resolution / problem.total_weight;
    const bool is_one_way =
        acceptance.annealed() && std::is_same_v<decltype(rounds), SynchronousRounds&>;
    const RoundState state{problem,        settings.limits, acceptance,
                           scale,          attractors,      effort_,
                           scratch.totals, scratch.active,  labels.data(),
                           moved.data(),   is_one_way,      settings.keeps_connected};
    with_kind(problem, [&](auto weighted, auto kind) {
      gain += rounds.template run<weighted, kind>(state);
    });
  };
  const auto queue = [&](const auto& list) {
    scratch.sequential.start(scratch.active, problem.node_count(), helpers, list);
  };

  effort_.step("local moving", [&] {
    scratch.active.start(problem, first, helpers);
    scratch.totals.reset(problem, labels, helpers);
    if (problem.split ||
        (large_rounds_ == LargeRounds::kSynchronous && scan >= tuning[kMinSynchronousWork])) {
      // On a split graph, even the shortest round takes several exchanges.
      const double least_work = problem.split ? scan / 1024 : tuning[kMinSynchronousWork];
      for (double work = scan;; run_round(scratch.synchronous, work)) {
        work =
            scratch.synchronous.deal(problem, scratch.active, round, work, random.next(), effort_);
        if (work <= least_work || round >= kMaxSynchronousRounds || work_left <= 0) {
          break;
        }
      }
      if (problem.split) {
        return;  // a sequential round would need all rows. The next level takes up what is left.
      }
      queue([&](const auto& add) { scratch.synchronous.for_each_dealt(add); });
    } else {
      scratch.order.shuffle(problem.node_count(), tuning, random);
      queue([&](const auto& add) { scratch.order.for_each(add); });
    }
    while (scratch.sequential.active_count() > 0 && work_left > 0 && round < settings.max_rounds) {
      run_round(scratch.sequential, scan * static_cast<double>(scratch.sequential.active_count()) /
                                        problem.node_count());
    }
  });
  assert(scratch.totals.match(problem, labels));
  assert(!started_within_limits || keeps_bounds(problem, settings.limits, labels));
  if (problem.arc_count() > kManyArcs) {
    scratch = {};
  }
  return gain / problem.total_weight;
}

void LocalMoving::move_random_nodes(const Problem& problem, Node count, Random& random,
                                    Labels& labels) {
  auto& scratch = effort_.scheduler().thread_scratch<MovingScratch>();
  Marks& drawn = scratch.marks;
  drawn.assign(problem.node_count(), 0);
  for (Node draw = 0; draw < count; ++draw) {
    drawn[random.below(problem.node_count())] = 1;
  }
  scratch.order.shuffle(problem.node_count(), effort_.tuning(), random);
  Buffer<Node> queue;
  queue.resize_unset(problem.node_count() + 1);
  std::size_t size = 0;
  scratch.order.for_each([&](Node node) {
    queue[size] = node;
    size += drawn[node];
  });
  queue.resize_unset(size);
  auto& nearby = effort_.scheduler().thread_scratch<Neighbourhood>();
  CommunityTotals& totals = scratch.totals;
  totals.reset(problem, labels);
  const ReadAhead read_ahead(problem, queue, labels.data());
  const double scale = 1 / problem.total_weight;
  with_kind(problem, [&](auto weighted, auto kind) {
    for (std::size_t place = 0; place < queue.size(); ++place) {
      read_ahead(place);
      const Node node = queue[place];
      effort_.count_visit(problem, node);
      const Node own = labels[node];
      const auto null_cost = totals.null_cost<kind>(problem, node, scale);
      const double inside = nearby.gather<weighted>(problem, node, labels.data(),
                                                    [own](Node label) { return label != own; });
      const auto [label, affinity] = nearby.best<weighted>(null_cost);
      if (label != kNoLabel && affinity > inside - null_cost.to_rest_of(own)) {
        totals.move(problem, node, own, labels[node] = label);
      }
    }
  });
  assert(totals.match(problem, labels));
}

}  // namespace mocd
