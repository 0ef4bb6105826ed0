// The loop over the rounds of local moving, and the choice of the nodes to start from. The header
// has the outline of the method.

#include "mocd/leiden/local_moving.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "mocd/leiden/best_move.hpp"
#include "mocd/problem/invariants.hpp"
#include "mocd/problem/kinds.hpp"
#include "mocd/problem/read_ahead.hpp"
#include "round.hpp"

namespace mocd {

double LocalMoving::move_all(const Problem& problem, const MoveSettings& settings, Random& random,
                             Labels& labels, Marks& moved) {
  active_.marks().assign(problem.node_count(), 1);
  return run_rounds(problem, settings, random, labels, moved);
}

double LocalMoving::move_marked(const Problem& problem, const MoveSettings& settings,
                                Random& random, Labels& labels, Marks& moved) {
  active_.marks().copy_from(moved);
  return run_rounds(problem, settings, random, labels, moved);
}

double LocalMoving::move_around(const Problem& problem, const MoveSettings& settings,
                                Random& random, Labels& labels, Marks& moved) {
  const auto count = static_cast<double>(std::count(moved.begin(), moved.end(), 1));
  if (count == 0) {
    return 0;
  }
  if (count > effort_.tuning().visit_all_share * problem.node_count()) {
    return move_all(problem, settings, random, labels, moved);
  }
  active_.marks().copy_from(moved);
  const Node* const neighbours = problem.neighbours.data();
  for (Node node = 0; node < problem.node_count(); ++node) {
    if (moved[node] != 0) {
      std::for_each(neighbours + problem.offsets[node], neighbours + problem.offsets[node + 1],
                    [marks = active_.marks().data()](Node other) { marks[other] = 1; });
    }
  }
  return run_rounds(problem, settings, random, labels, moved);
}

double LocalMoving::run_rounds(const Problem& problem, const MoveSettings& settings, Random& random,
                               Labels& labels, Marks& moved) {
  [[maybe_unused]] const bool started_within_limits =
      kChecksInvariants && keeps_bounds(problem, settings.limits, labels);
  const Tuning& tuning = effort_.tuning();
  const double scale = settings.resolution / problem.total_weight;
  const double work_per_node = static_cast<double>(Effort::of_scan(problem)) / problem.node_count();
  double gain = 0;
  effort_.step("local moving", [&] {
    active_.start(tuning, random);
    totals_.reset(problem, labels);
    double work_left = tuning.max_moving_scans * static_cast<double>(Effort::of_scan(problem));
    for (int round = 0; !active_.queue().empty() && work_left > 0; ++round) {
      const double work = work_per_node * static_cast<double>(active_.queue().size());
      work_left -= work;
      const bool batched = batching_ == Batching::kLargeRounds &&
                           round < tuning.max_batched_rounds && work >= tuning.min_batched_work;
      find_attractors(problem, labels);
      const AcceptanceRule acceptance(problem, settings.resolution, settings.annealing, round,
                                      random.next());
      const RoundState state{problem, settings.limits, acceptance, scale,         attractors_,
                             effort_, totals_,         active_,    labels.data(), moved.data()};
      with_kind(problem, [&](auto weighted, auto kind) {
        gain += Round<weighted, kind>(state, proposals_).run(batched, random);
      });
    }
  });
  assert(totals_.match(problem, labels));
  assert(!started_within_limits || keeps_bounds(problem, settings.limits, labels));
  return gain / problem.total_weight;
}

/// With negative weights, the null model expects negative weight between two nodes that both have
/// negative edges. If they have no edge, they are closer than expected, and gain from sharing a
/// community. Trying every community would take quadratic time, so each node tries only the few
/// with the most weight in negative edges. Those are called attractors.
void LocalMoving::find_attractors(const Problem& problem, const Labels& labels) {
  attractors_.clear();
  if (!problem.null.attracts()) {
    return;
  }
  Buffer<double> attraction(labels.size());
  for (Node node = 0; node < labels.size(); ++node) {
    attraction[labels[node]] += problem.null.attraction(node);
  }
  for (Node label = 0; label < labels.size(); ++label) {
    if (attraction[label] > 0) {
      attractors_.push_back(label);
    }
  }
  const auto last = attractors_.begin() +
                    std::min(effort_.tuning().max_attractors, static_cast<int>(attractors_.size()));
  std::partial_sort(attractors_.begin(), last, attractors_.end(), [&](Node left, Node right) {
    return std::pair(attraction[left], left) > std::pair(attraction[right], right);
  });
  attractors_.erase(last, attractors_.end());
}

void LocalMoving::move_random_nodes(const Problem& problem, Node count, Random& random,
                                    Labels& labels) {
  Marks& drawn = active_.marks();
  drawn.assign(problem.node_count(), 0);
  for (Node draw = 0; draw < count; ++draw) {
    drawn[random.below(problem.node_count())] = 1;
  }
  active_.shuffle(effort_.tuning(), random);
  const Buffer<Node>& queue = active_.queue();
  auto& nearby = effort_.scheduler().thread_scratch<Neighbourhood>();
  nearby.reserve(problem);
  totals_.reset(problem, labels);
  const ReadAhead read_ahead(problem, queue, labels.data());
  with_kind(problem, [&](auto weighted, auto kind) {
    const BestMove<weighted, kind> best{problem, totals_, labels.data(), 1 / problem.total_weight,
                                        nearby};
    for (std::size_t place = 0; place < queue.size(); ++place) {
      read_ahead(place);
      const Node node = queue[place];
      effort_.count_visit(problem, node);
      if (const auto move = best.unconstrained(node, 0); move.gain > 0 && move.label != kNoLabel) {
        totals_.leave(problem, node, labels[node]);
        totals_.join(problem, node, move.label);
        labels[node] = move.label;
      }
    }
  });
  assert(totals_.match(problem, labels));
}

}  // namespace mocd
