#pragma once

// One round of local moving: the order in which the queued nodes propose their moves
// (move_proposer.hpp) and in which those are applied (move_applier.hpp). There are two schedules.
//
// A *sequential* round applies each proposal before it visits the next node, as the paper does.
//
// A *batched* round lets several threads share the visits. Only large rounds among the first 32 are
// batched, and only if the caller allows it (see `Batching`).
//
//     for each segment of the queue:
//         put its i-th node into batch i modulo the number of batches
//         for each batch:
//             in parallel: each node proposes a move, while labels and totals do not change
//             meanwhile, on one thread: notify the neighbours of the previous batch's moves
//             then, on one thread: check each proposal again and apply it, in queue order
//
// If many nodes move in a batched round, notifying stops, and the next round visits all nodes.
//
// The batches depend on the graph and the random order alone, so the result is the same on any
// number of threads.

#include <algorithm>
#include <cstddef>
#include <vector>

#include "mocd/problem/read_ahead.hpp"
#include "move_applier.hpp"
#include "move_proposer.hpp"

namespace mocd {

template <bool Weighted, NullModel::Kind Kind>
class Round {
 public:
  /// `proposals` is scratch space.
  Round(const RoundState& state, Buffer<Proposal>& proposals)
      : state_(state), queue_(state.active.queue()), proposals_(proposals), applier_(state_) {}

  /// Visits the queue, and leaves the next round's queue in its place. Returns the gain, in units
  /// of edge weight.
  double run(bool batched, Random& random) {
    state_.active.begin_round();
    // A sequential round stops after each window only to count its work and check for interrupts.
    const std::size_t length = batched ? tuning().segment_nodes : kWindow;
    for (std::size_t begin = 0; begin < queue_.size(); begin += length) {
      const std::size_t end = std::min(begin + length, queue_.size());
      batched ? run_segment(begin, end) : run_sequentially(begin, end);
    }
    notify_previous_batch();
    if (visit_all_next_) {
      state_.active.marks().assign(state_.problem.node_count(), 1);
      state_.active.start(tuning(), random);
    } else {
      state_.active.end_round();
    }
    return applier_.gain();
  }

 private:
  /// What one piece of a batch gave. The length of a piece does not depend on the threads.
  struct Piece {
    VisitCounts counts;
    std::size_t proposal_count = 0;
  };

  [[nodiscard]] const Tuning& tuning() const { return state_.effort.tuning(); }

  // In what follows, `begin` and `end` are places in the queue.

  [[gnu::noinline]] void run_sequentially(std::size_t begin, std::size_t end) {
    MoveProposer<Weighted, Kind> proposer(state_);
    const ReadAhead read_ahead(state_.problem, queue_, state_.labels);
    for (std::size_t place = begin; place < end; ++place) {
      read_ahead(place);
      const Node node = queue_[place];
      state_.active.dequeue(node);
      if (Proposal proposal{}; proposer.propose(node, proposal)) {
        applier_.apply_now(proposal);
      }
    }
    state_.effort.count_visits(proposer.counts().nodes, proposer.counts().arcs);
  }

  /// Nodes that stand together in the queue are often neighbours, so they go to different batches.
  void run_segment(std::size_t begin, std::size_t end) {
    const Buffer<Node> segment(queue_.data() + begin, queue_.data() + end);
    const std::size_t batches = tuning().batches_per_segment;
    std::vector<std::size_t> starts{begin};
    for (std::size_t batch = 0; batch < batches; ++batch) {
      for (std::size_t index = batch; index < segment.size(); index += batches) {
        queue_[begin++] = segment[index];
      }
      starts.push_back(begin);
    }
    for (std::size_t batch = 0; batch < batches; ++batch) {
      run_batch(starts[batch], starts[batch + 1]);
    }
  }

  void run_batch(std::size_t begin, std::size_t end) {
    const Problem& problem = state_.problem;
    constexpr std::size_t kWorkPerPiece = 2048;
    const std::size_t length =
        1 + (kWorkPerPiece * problem.node_count() / Effort::of_scan(problem));
    std::vector<Piece> pieces((end - begin + length - 1) / length);
    proposals_.resize_unset(end - begin);

    // The nodes of this batch get no notice of the previous batch's moves, since their visits see
    // those in the labels. A visit that annealing skips by its gain estimate misses them.
    state_.active.begin_batch(begin, end);
    state_.effort.scheduler().parallel_for(1 + pieces.size(), [&](std::size_t task) {
      if (task == 0) {
        notify_previous_batch();
        return;
      }
      const std::size_t offset = (task - 1) * length;
      pieces[task - 1] = propose_moves(begin + offset, std::min(begin + offset + length, end),
                                       &proposals_[offset]);
    });
    state_.active.end_batch(begin, end);

    std::size_t moves = 0;
    for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
      const VisitCounts& counts = pieces[piece].counts;
      state_.effort.count_visits(counts.nodes, counts.arcs);
      moves += counts.moves;
      for (std::size_t index = 0; index < pieces[piece].proposal_count; ++index) {
        applier_.apply_from_batch(proposals_[(piece * length) + index]);
      }
    }
    // The moves of the whole round are projected from the share of this batch that moves.
    visit_all_next_ |=
        static_cast<double>(moves * queue_.size()) >
        tuning().visit_all_share * static_cast<double>((end - begin) * problem.node_count());
  }

  [[gnu::noinline]] Piece propose_moves(std::size_t begin, std::size_t end,
                                        Proposal* proposals) const {
    MoveProposer<Weighted, Kind> proposer(state_);
    const ReadAhead read_ahead(state_.problem, queue_, state_.labels);
    std::size_t count = 0;
    for (std::size_t place = begin; place < end; ++place) {
      read_ahead(place);
      if (Proposal proposal{}; proposer.propose(queue_[place], proposal)) {
        // Keep only the edge-weight part of the gain. The applier subtracts the null cost as it is
        // by then.
        proposal.gain += state_.null_cost_change<Kind>(proposal);
        proposals[count++] = proposal;
      }
    }
    return {proposer.counts(), count};
  }

  void notify_previous_batch() {
    visit_all_next_ ? applier_.discard_pending() : applier_.notify_pending();
  }

  const RoundState state_;
  Buffer<Node>& queue_;
  Buffer<Proposal>& proposals_;
  MoveApplier<Weighted, Kind> applier_;
  /// Set once so many nodes move that visiting all in the next round is cheaper than notifying.
  bool visit_all_next_ = false;
};

}  // namespace mocd
