#pragma once

// Sequential rounds of local moving, as in the Leiden paper: one thread takes the nodes from a
// queue, and makes each move before it visits the next node. A node that becomes active joins the
// queue of the next round, unless it is still waiting for its visit in this one.
//
// Invariant: a node is in at most one place among the unvisited part of this round's queue and the
// next round's queue.

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>

#include "mocd/leiden/read_ahead.hpp"
#include "move_proposer.hpp"

namespace mocd {

class SequentialRounds {
 public:
  /// Queues the active nodes. `list(add)` calls `add(node)` for all of them, and may for others.
  template <class List>
  void start(const ActiveNodes& active, Node node_count, Helpers helpers, const List& list) {
    helpers.fill(queued_, node_count, 0);
    queue_.resize_unset(node_count + 1);
    Queue queue{queued_.data(), queue_.data()};
    list([&](Node node) { queue.add_if(node, active.is_active(node)); });
    queue_.resize_unset(queue.end - queue_.data());
  }

  [[nodiscard]] std::size_t active_count() const { return queue_.size(); }

  /// Runs one round. Returns its gain, in units of edge weight.
  template <bool Weighted, NullModel::Kind Kind>
  [[gnu::noinline]] double run(const RoundState& state) {
    next_queue_.resize_unset(state.problem.node_count() + 1);
    Queue next{queued_.data(), next_queue_.data()};
    const ReadAhead read_ahead(state.problem, queue_, state.labels);
    double gain = 0;
    // It stops after each window only to count its work and check for interrupts.
    for (std::size_t begin = 0; begin < queue_.size(); begin += kWindow) {
      MoveProposer<Weighted, Kind> proposer(state);
      Offset notified = 0;
      for (std::size_t place = begin, end = std::min(begin + kWindow, queue_.size()); place < end;
           ++place) {
        read_ahead(place);
        const Node node = queue_[place];
        queued_[node] = 0;
        Proposal proposal{};
        const bool moves = proposer.propose(node, proposal);
        next.add_if(node, state.active.is_active(node));
        if (moves) {
          assert(state.allows(proposal.move));
          next.end = notify<Weighted>(state, state.make(proposal.move), next);
          state.moved[node] = 1;
          gain += proposal.gain;
          notified += state.problem.degree(node);
        }
      }
      // An arc costs about half as much to notify as to visit.
      state.effort.count_visits(0, proposer.work() + (notified / 2));
    }
    next_queue_.resize_unset(next.end - next_queue_.data());
    queue_.swap(next_queue_);
    return gain;
  }

 private:
  /// A queue that is being written. It has room for one more node than the graph has.
  struct Queue {
    std::uint8_t* queued;
    Node* end;

    /// Queues a wanted node that is not queued yet. It always writes the node, and advances only if
    /// that is to stay, because a branch would be mispredicted about half of the time.
    [[gnu::always_inline]] void add_if(Node node, bool wanted) {
      const auto added = static_cast<std::uint8_t>(static_cast<int>(wanted) & ~queued[node]);
      *end = node;
      end += added;
      queued[node] |= added;
    }
  };

  /// Queues the neighbours that a move makes active, and returns the new end of the queue.
  template <bool Weighted>
  [[gnu::noinline]] static Node* notify(const RoundState& state, Move move, Queue next) {
    state.active.notify_neighbours<Weighted, false>(
        state.problem, state.labels, move, state.acceptance.annealed(),
        [&next](Node other, bool active) { next.add_if(other, active); });
    return next.end;
  }

  Marks queued_;
  Buffer<Node> queue_;
  Buffer<Node> next_queue_;
};

}  // namespace mocd
