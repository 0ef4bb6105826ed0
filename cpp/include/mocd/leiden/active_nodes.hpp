#pragma once

// Keeps track of which nodes local moving still has to visit. Those are called *active*.
//
// Leiden's fast local moving (Traag, Waltman and van Eck 2019) queues the neighbours of each node
// that moves. Here a neighbour becomes active only if the move could have made a difference to it.
// For that, each node has a *gain estimate*: the gain of its best move at its last visit, which was
// zero or negative if it stayed, plus whatever the moves of its neighbours since then could have
// added. A node is active when its estimate is above zero. The estimate follows only the edges, and
// not the null model, so it is no strict bound; a later Leiden pass visits all nodes again.
//
// Under annealing the estimate also includes the `max_loss` of the last visit, so that "above zero"
// still means "a move might be accepted".
//
// Estimates are stored as integers, in units of about 2^-47 of the graph's total weight. Sums of
// integers do not depend on their order, so threads can add to them at once.

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "mocd/quality/problem.hpp"

namespace mocd {

/// A move that has been made.
struct Move {
  Node node;
  Node source;
  Node target;
};

class ActiveNodes {
 public:
  /// Makes the marked nodes active, or all if `marks` is null. The estimates of the others are 0.
  void start(const Problem& problem, const Marks* marks, Helpers helpers) {
    constexpr int kBits = 47;
    units_per_weight_ = std::ldexp(1.0, kBits - std::ilogb(std::max(problem.total_weight, 1.0)));
    weight_per_unit_ = 1 / units_per_weight_;
    helpers.fill(notices_, problem.split ? problem.node_count() : 0, 0);
    if (marks == nullptr) {
      helpers.fill(estimates_, problem.node_count(), kUnknown);
    } else {
      helpers.generate(estimates_, problem.node_count(),
                       [marked = marks->data()](auto node) { return kUnknown * marked[node]; });
    }
  }

  [[nodiscard]] bool is_active(Node node) const { return estimates_[node] > 0; }
  /// Whether the node has a gain estimate. One that starts active has none until its first visit.
  [[nodiscard]] bool has_estimate(Node node) const { return estimates_[node] < kUnknown * 3 / 4; }
  /// The node's gain estimate, which is huge if it has none.
  [[nodiscard]] double gain_estimate(Node node) const {
    return static_cast<double>(estimates_[node]) * weight_per_unit_;
  }

  void prefetch_estimate(Node node) const { prefetch(&estimates_[node]); }

  void set_gain_estimate(Node node, double gain) {
    constexpr auto kLargest = static_cast<double>(kUnknown >> 1);
    const double units = std::clamp(gain * units_per_weight_, -kLargest, kLargest);
    estimates_[node] = static_cast<std::int64_t>(units) + (gain > 0 ? 1 : 0);
  }
  /// Makes the node active, so that its next visit looks at it afresh.
  void forget_estimate(Node node) { estimates_[node] = kUnknown; }

  /// Raises the gain estimates of the neighbours of a node that has moved, and calls
  /// `noticed(neighbour, whether it is active)` for each. If `Shared`, other threads may do the
  /// same at once, and `noticed` is not called.
  template <bool Weighted, bool Shared, class Noticed>
  [[gnu::always_inline]] void notify_neighbours(const Problem& problem, const Node* labels,
                                                Move move, bool annealed, const Noticed& noticed) {
    // What the move can add to a neighbour's best gain, in halves of the edge between the two:
    //   in a third community: 2, since its weight to the target has grown;
    //   in the source:        4, since its weight to its own community has fallen as well;
    //   in the target:        0, or 4 if the edge may be negative.
    // Under annealing, most moves are soon undone, and these amounts would make every node active.
    // Lower ones are used then.
    const std::int64_t in_target = annealed ? -2 : 0;
    const std::int64_t halves[] = {annealed ? 1 : 2, 4, problem.is_signed() ? 4 : in_target};
    const double units_per_half = units_per_weight_ / 2;
    const Node* const neighbours = problem.neighbours.data();
    std::int64_t* const estimates = problem.split ? notices_.data() : estimates_.data();
    problem.with_weights<Weighted>([&](const auto& weight_of) MOCD_INLINE {
      for (Offset arc = problem.offsets[move.node], end = problem.offsets[move.node + 1]; arc < end;
           ++arc) {
        const Node other = neighbours[arc];
        // Rounded up, so that the lightest edge still counts.
        const auto half = static_cast<std::int64_t>(std::abs(weight_of(arc)) * units_per_half) + 1;
        const std::int64_t rise =
            half * halves[static_cast<int>(labels[other] == move.source) +
                          (2 * static_cast<int>(labels[other] == move.target))];
        if constexpr (Shared) {
          as_atomic(estimates[other]).fetch_add(rise, std::memory_order_relaxed);
        } else {
          noticed(other, (estimates[other] += rise) > 0);
        }
      }
    });
  }

  /// Applies the rises of a round on a split graph, where a neighbour's estimate may be on another
  /// rank. All rises wait until the end of the round, so that it does not matter on which.
  void deliver_notices(const Split& split) {
    if (split) {
      split.send_to_owners(notices_, [this](Node node, auto rise) { estimates_[node] += rise; });
    }
  }

 private:
  static constexpr std::int64_t kUnknown = std::int64_t{1} << 61;

  Buffer<std::int64_t> estimates_;
  Buffer<std::int64_t> notices_;
  double units_per_weight_ = 1;
  double weight_per_unit_ = 1;
};

}  // namespace mocd
