#include "mocd/leiden/local_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "mocd/leiden/best_move.hpp"
#include "mocd/problem/kinds.hpp"
#include "mocd/problem/read_ahead.hpp"
#include "round.hpp"

namespace mocd {
namespace {

/// Neighbours in one batch could swap places for ever.
constexpr int kMostBatchedRounds = 32;

template <class Visit>
void for_each_neighbour(const Graph& graph, Node node, const Visit& visit) {
  const Node* const end = graph.neighbours.data() + graph.offsets[node + 1];
  for (const Node* other = graph.neighbours.data() + graph.offsets[node]; other != end; ++other) {
    visit(*other);
  }
}

}  // namespace

void LocalSearch::fill_queue(Node node_count, Random& random) {
  order_.shuffle(node_count, random);
  queue_.resize_unset(node_count + 1);
  Node* next = queue_.data();
  order_.for_each([&next, queued = queued_.data()](Node node) {
    *next = node;
    next += queued[node];
  });
  queue_.resize_unset(next - queue_.data());
}

double LocalSearch::move_all(const Problem& problem, const Aim& aim, Random& random, Labels& labels,
                             Marks& moved) {
  queued_.assign(problem.node_count(), 1);
  return move_queued(problem, aim, random, labels, moved);
}

double LocalSearch::move_marked(const Problem& problem, const Aim& aim, Random& random,
                                Labels& labels, Marks& moved) {
  queued_.copy_from(moved);
  return move_queued(problem, aim, random, labels, moved);
}

double LocalSearch::move_around(const Problem& problem, const Aim& aim, Random& random,
                                Labels& labels, Marks& moved) {
  const auto count = static_cast<std::size_t>(std::count(moved.begin(), moved.end(), 1));
  if (count == 0) {
    return 0;
  }
  if (4 * count > moved.size()) {  // their neighbours are nearly all
    return move_all(problem, aim, random, labels, moved);
  }
  queued_.copy_from(moved);
  std::uint8_t* const queued = queued_.data();
  for (Node node = 0; node < problem.node_count(); ++node) {
    if (moved[node] != 0) {
      for_each_neighbour(problem, node, [queued](Node other) { queued[other] = 1; });
    }
  }
  return move_queued(problem, aim, random, labels, moved);
}

void LocalSearch::move_random_nodes(const Problem& problem, Node count, Random& random,
                                    Labels& labels) {
  queued_.assign(problem.node_count(), 0);
  for (Node draw = 0; draw < count; ++draw) {
    queued_[random.below(problem.node_count())] = 1;
  }
  fill_queue(problem.node_count(), random);
  auto& nearby = effort_.workers().own<Neighbourhood>();
  nearby.reserve(problem);
  totals_.reset(problem, labels);
  const ReadAhead read_ahead(problem, queue_, labels.data());
  with_kind(problem, [&](auto weighted, auto kind) {
    const BestMove<weighted, kind> best{problem, totals_, labels.data(), 1 / problem.total_weight,
                                        nearby};
    for (std::size_t place = 0; place < queue_.size(); ++place) {
      read_ahead(place);
      const Node node = queue_[place];
      effort_.count_visit(problem, node);
      if (const auto move = best.free(node, 0); move.gain > 0 && move.label != kNoLabel) {
        totals_.leave(problem, node, labels[node]);
        totals_.join(problem, node, move.label);
        labels[node] = move.label;
      }
    }
  });
}

double LocalSearch::move_queued(const Problem& problem, const Aim& aim, Random& random,
                                Labels& labels, Marks& moved) {
  fill_queue(problem.node_count(), random);
  totals_.reset(problem, labels);
  hopes_.assign(problem.node_count(), 0);
  for (const Node node : queue_) {
    hopes_[node] = HUGE_VAL;
  }
  const double effort_a_node = static_cast<double>(Effort::of_pass(problem)) / problem.node_count();
  double gain = 0;
  Aim cooled = aim;
  for (int round = 0; !queue_.empty(); ++round) {
    cooled.heat.first = aim.heat.first * std::max(aim.heat.rounds - round, 0) / aim.heat.rounds;
    const bool batched =
        round < kMostBatchedRounds &&
        effort_a_node * static_cast<double>(queue_.size()) >= static_cast<double>(least_batched_);
    find_attractors(problem, labels);
    with_kind(problem, [&](auto weighted, auto kind) {
      gain += Round<weighted, kind>(*this, problem, cooled, random, labels, moved).run(batched);
    });
  }
  return gain / problem.total_weight;
}

/// The few with the most weight in negative edges. To try all would take quadratic time.
void LocalSearch::find_attractors(const Problem& problem, const Labels& labels) {
  constexpr std::size_t kMost = 16;
  attractors_.clear();
  if (!problem.null.attracts()) {
    return;
  }
  Buffer<double> pull(labels.size());
  for (Node node = 0; node < labels.size(); ++node) {
    pull[labels[node]] += problem.null.attraction(node);
  }
  for (Node label = 0; label < labels.size(); ++label) {
    if (pull[label] > 0) {
      attractors_.push_back(label);
    }
  }
  const auto last = attractors_.begin() + static_cast<int>(std::min(kMost, attractors_.size()));
  std::partial_sort(attractors_.begin(), last, attractors_.end(), [&](Node left, Node right) {
    return std::pair(pull[left], left) > std::pair(pull[right], right);
  });
  attractors_.erase(last, attractors_.end());
}

}  // namespace mocd
