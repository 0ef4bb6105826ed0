#pragma once

// Keeps track of which nodes local moving still has to visit.
//
// Leiden's fast local moving (Traag, Waltman and van Eck 2019) queues the neighbours of each node
// that moves. Here a neighbour is queued only if the move could have made a difference to it. For
// that, each node has a *gain estimate*: the gain of its best move at its last visit, which was
// zero or negative if it stayed, plus whatever the moves of its neighbours since then could have
// added. The node is queued again when its estimate rises above zero. The estimate follows only the
// edges, and not the null model, so it is no strict bound; a later Leiden pass visits all nodes
// again.
//
// Under annealing the estimate also includes the `max_loss` of the last visit, so that "above zero"
// still means "a move might be accepted".
//
// Invariant: a node is in at most one place among the unvisited part of this round's queue and the
// next round's queue.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "mocd/leiden/visit_order.hpp"
#include "mocd/problem/problem.hpp"

namespace mocd {

/// A move that has been made.
struct Move {
  Node node;
  Node source;
  Node target;
};

class ActiveNodes {
 public:
  /// The gain estimate of a node that must be looked at afresh.
  static constexpr double kUnknownGain = HUGE_VAL;

  /// One byte for each node. Set it to 1 for the nodes to start from, and to 0 for the others, and
  /// then call `shuffle` or `start`.
  Marks& marks() { return state_; }

  /// Queues the marked nodes in a random order.
  void shuffle(const Tuning& tuning, Random& random) {
    order_.shuffle(node_count(), tuning, random);
    queue_.resize_unset(node_count() + 1);
    Node* next = queue_.data();
    order_.for_each([&next, queued = state_.data()](Node node) {
      *next = node;
      next += queued[node];
    });
    queue_.resize_unset(next - queue_.data());
  }

  /// The same, and it resets the gain estimates: to unknown for those nodes, and to 0 for the
  /// others.
  void start(const Tuning& tuning, Random& random) {
    shuffle(tuning, random);
    const bool all = queue_.size() == node_count();
    gain_estimates_.assign(node_count(), all ? kUnknownGain : 0);
    for (std::size_t place = 0; !all && place < queue_.size(); ++place) {
      gain_estimates_[queue_[place]] = kUnknownGain;
    }
  }

  /// The nodes of the current round, in the order of their visits.
  Buffer<Node>& queue() { return queue_; }
  double& gain_estimate(Node node) { return gain_estimates_[node]; }

  void begin_round() {
    next_queue_.resize_unset(node_count() + 1);
    next_end_ = next_queue_.data();
  }

  /// The next round's queue becomes the current one.
  void end_round() {
    next_queue_.resize_unset(next_end_ - next_queue_.data());
    queue_.swap(next_queue_);
  }

  /// Records that the node has had its visit in this round, so that it can be queued again.
  void dequeue(Node node) { state_[node] = 0; }

  /// Adds the node to the next round if `wanted`, unless it is still waiting for a visit.
  void enqueue_if(Node node, bool wanted) { enqueue_if(node, wanted, state_.data(), next_end_); }

  /// The places [begin, end) of the queue are a batch between these two calls. Other threads then
  /// write the gain estimates of its nodes, so `notify_neighbours` leaves those alone.
  void begin_batch(std::size_t begin, std::size_t end) {
    set_state(begin, end, kQueued | kInBatch);
  }
  void end_batch(std::size_t begin, std::size_t end) { set_state(begin, end, 0); }

  /// Raises the gain estimates of the neighbours of a node that has moved, and queues those whose
  /// estimate is then above zero. `DuringBatch` must be true if a batch may be open.
  template <bool Weighted, bool DuringBatch>
  [[gnu::noinline]] void notify_neighbours(const Problem& problem, const Node* labels, Move move,
                                           bool annealed) {
    const auto [node, source, target] = move;
    // What the move can add to a neighbour's best gain, in multiples of the edge between the two:
    //   in a third community: 1, since its weight to the target has grown;
    //   in the source:        2, since its weight to its own community has fallen as well;
    //   in the target:        0, or 2 if the edge may be negative.
    // Under annealing, most moves are soon undone, and these amounts would queue every node. Lower
    // ones are used then.
    const double in_target = annealed ? -1 : 0;
    const double rises[] = {annealed ? 0.5 : 1, 2, problem.is_signed() ? 2 : in_target};
    const Node* const neighbours = problem.neighbours.data();
    const double* const weights = problem.weights.data();
    double* const estimates = gain_estimates_.data();
    std::uint8_t* const state = state_.data();
    Node* next_end = next_end_;
    double discarded = 0;
    for (Offset arc = problem.offsets[node], end = problem.offsets[node + 1]; arc < end; ++arc) {
      const Node other = neighbours[arc];
      const double rise = rises[static_cast<int>(labels[other] == source) +
                                (2 * static_cast<int>(labels[other] == target))];
      // The update for a node of the open batch goes to a dummy, which avoids a branch.
      double* const places[] = {estimates + other, &discarded};
      double& estimate = *places[DuringBatch ? state[other] / kInBatch : 0];
      estimate += Weighted ? rise * std::abs(weights[arc]) : rise;
      enqueue_if(other, estimate > 0, state, next_end);
    }
    next_end_ = next_end;
  }

 private:
  // The bits of `state_`.
  static constexpr std::uint8_t kQueued = 1;
  static constexpr std::uint8_t kInBatch = 2;

  [[nodiscard]] Node node_count() const { return static_cast<Node>(state_.size()); }

  /// It always writes the node, and advances only if it is to stay. A branch here would be
  /// mispredicted about half of the time.
  static void enqueue_if(Node node, bool wanted, std::uint8_t* state, Node*& next_end) {
    const auto added = static_cast<std::uint8_t>(static_cast<int>(wanted) & ~state[node]);
    *next_end = node;
    next_end += added;
    state[node] |= added;
  }

  void set_state(std::size_t begin, std::size_t end, std::uint8_t value) {
    std::for_each(queue_.data() + begin, queue_.data() + end,
                  [state = state_.data(), value](Node node) { state[node] = value; });
  }

  VisitOrder order_;
  Marks state_;
  Buffer<double> gain_estimates_;
  Buffer<Node> queue_;
  Buffer<Node> next_queue_;
  Node* next_end_ = nullptr;
};

}  // namespace mocd
