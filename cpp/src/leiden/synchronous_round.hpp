#pragma once

// Synchronous rounds of local moving, whose every step runs in parallel. The scheme is that of
// deterministic label propagation in Mt-KaHyPar (Gottesbüren and Hamann 2022).
//
//     deal the active nodes into sub-rounds, by a hash of the round's seed and the node
//     for each sub-round:
//         propose   by node: find its best move, while labels and totals do not change
//         exchange  on a split graph: each rank has proposed for its own nodes, and gets all others
//         admit     by target community: take its applicants in rising order. Accept each whose
//                   move still gains, and keeps the limits, with those before it in the community
//         release   by source community: subtract the nodes that have left
//         notify    by node, beside the last step: raise the gain estimates of its neighbours
//
// So a round has three barriers for each sub-round, however large the graph is. A node does not see
// the other moves of its sub-round, so a move can lose a little. Its neighbours' notices then make
// it active again.
//
// A few moves cannot be decided by their target alone, and one thread makes them before the others:
// those into an empty community, and all moves under a least size or a limit on the count. So are
// all moves under a term, where what a node gains by leaving falls with each other one that leaves.
//
// The nodes are cut into *pieces* by the number of idle threads, and the communities into *buckets*
// by the size of the round. Pieces are read in the order of their nodes, so the result is the same
// on any number of threads.

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

#include "mocd/leiden/read_ahead.hpp"
#include "mocd/parallel/buckets.hpp"
#include "move_proposer.hpp"

namespace mocd {

class SynchronousRounds {
 public:
  /// Deals the active nodes into the sub-rounds of the next round, and returns the work of visiting
  /// them. `expected_work` is that of the last round.
  double deal(const Problem& problem, const ActiveNodes& active, int round, double expected_work,
              std::uint64_t seed, Effort& effort) {
    // Where few nodes are active, few decide beside a neighbour, and fewer sub-rounds will do.
    const bool is_sparse = 8 * expected_work < static_cast<double>(Effort::of_scan(problem));
    sub_rounds_ = is_sparse ? 3 : effort.tuning()[kSubRounds];
    const std::vector<Node> borders = divide_by_work(problem, piece_count(expected_work, effort));
    pieces_.resize(borders.size() - 1);
    nodes_.reset(pieces_.size(), sub_rounds_);
    // At first, blocks of consecutive nodes stay together, since they share cache lines. Later they
    // part, because two neighbours that always decide at once could swap places again and again.
    constexpr unsigned kBlockBits = 4;
    const auto sub_round_of = [seed,
                               shift = round < effort.tuning()[kBlockedRounds] ? kBlockBits : 0,
                               count = std::uint64_t{sub_rounds_}](Node node) {
      return ((Random::mix(seed + (node >> shift)) >> 32) * count) >> 32;
    };
    std::atomic<Offset> arcs{0};
    effort.helpers().parallel_for(pieces_.size(), [&](std::size_t piece) {
      auto& listed = effort.scheduler().thread_scratch<Buffer<Node>>();
      listed.resize_unset(borders[piece + 1] - borders[piece]);
      std::size_t count = 0;
      for (Node node = borders[piece], end = borders[piece + 1]; node < end; ++node) {
        listed[count] = node;
        count += active.is_active(node) ? 1 : 0;
      }
      listed.resize_unset(count);
      nodes_.put(piece, listed, sub_round_of);
      arcs += std::accumulate(listed.begin(), listed.end(), Offset{0},
                              [&](Offset sum, Node node) { return sum + problem.degree(node); });
    });
    work_ = problem.split.sum(Effort::of_visits(nodes_.count_before(sub_rounds_), arcs));
    return static_cast<double>(work_);
  }

  /// Calls `visit(node)` for the nodes that were dealt, sub-round by sub-round.
  template <class Visit>
  void for_each_dealt(const Visit& visit) const {
    for (std::size_t sub_round = 0; sub_round < sub_rounds_; ++sub_round) {
      nodes_.for_each_in(sub_round, visit);
    }
  }

  /// Runs the round that was dealt. Returns its gain, in units of edge weight.
  template <bool Weighted, NullModel::Kind Kind>
  double run(const RoundState& state) {
    const Helpers helpers = state.effort.helpers();
    buckets_.resize(bucket_count(state));
    by_target_.reset(pieces_.size(), buckets_.size());
    by_source_.reset(buckets_.size(), buckets_.size());
    double gain = 0;
    bool notifies = true;
    for (std::size_t sub_round = 0; sub_round < sub_rounds_; ++sub_round) {
      helpers.parallel_for(pieces_.size(), [&](std::size_t piece) {
        propose<Weighted, Kind>(state, sub_round, piece);
      });
      if (state.problem.split) {
        exchange_proposals(state);
      }
      std::size_t proposals = 0;
      for (const Piece& piece : pieces_) {
        proposals += piece.proposals.size();
        for (const Proposal& proposal : piece.in_turn) {
          gain += apply_in_turn<Kind>(state, proposal);
        }
      }
      // If many nodes move, visiting all in the next round is cheaper than notifying.
      notifies = notifies && static_cast<double>(proposals * sub_rounds_) <=
                                 state.effort.tuning()[kVisitAllShare] * state.problem.node_count();
      if (proposals > 0) {
        gain += apply_in_parallel<Weighted, Kind>(state, notifies);
      }
    }
    Offset halves = 0;
    for (Piece& piece : pieces_) {
      halves += std::exchange(piece.halves_of_work, 0);
    }
    state.effort.count_visits(0, state.problem.split.sum(halves) / 2);
    if (notifies) {
      state.active.deliver_notices(state.problem.split);
    } else {
      state.active.start(state.problem, nullptr, helpers);
    }
    return gain;
  }

 private:
  /// The outcome of one sub-round for a range of nodes. Each has cache lines of its own.
  struct alignas(64) Piece {
    /// The proposed moves. Their gains leave out the `changing_cost`, which is subtracted
    /// when a move is applied.
    Buffer<Proposal> proposals;
    /// The proposals that one thread must apply.
    Buffer<Proposal> in_turn;
    /// Twice the work of the round so far. An arc costs about half as much to notify as to visit.
    Offset halves_of_work = 0;
  };

  /// The outcome of one sub-round for a set of communities.
  struct alignas(64) Bucket {
    Buffer<Move> admitted;
    Buffer<Node> emptied;
    double gain = 0;
  };

  /// The borders of so many ranges of the owned nodes, which take about equal work to read.
  static std::vector<Node> divide_by_work(const Graph& graph, std::size_t count) {
    const Offset* const first = graph.offsets.data() + graph.owned_nodes().first;
    const Offset* const end = graph.offsets.data() + graph.owned_nodes().second;
    std::vector<Node> borders;
    for (std::size_t piece = 0; piece <= count; ++piece) {
      const auto is_before = [&](const Offset& arcs) {
        return Effort::of_visits(&arcs - first, arcs) * count <
               piece * Effort::of_visits(end - first, *end);
      };
      borders.push_back(
          static_cast<Node>(std::partition_point(first, end, is_before) - graph.offsets.data()));
    }
    return borders;
  }

  [[nodiscard]] std::size_t piece_count(double work, const Effort& effort) const {
    // A step ends with its slowest piece, so there are more pieces than a longer step would get.
    constexpr std::size_t kFiner = 4;
    constexpr std::size_t kMost = 256;
    const auto of_sub_round = static_cast<std::size_t>(work) / sub_rounds_;
    const std::size_t usual = effort.scheduler().pieces_for(kFiner * of_sub_round);
    return usual == 1 ? 1 : std::max(usual, std::min({kFiner * usual, kMost, of_sub_round >> 12}));
  }

  /// The number of buckets for this round, which is a power of 2.
  [[nodiscard]] std::size_t bucket_count(const RoundState& state) const {
    constexpr std::size_t kWorkPerBucket = 1 << 13;
    constexpr std::size_t kMost = 64;
    std::size_t count = 1;
    while (count < kMost && 2 * count * kWorkPerBucket * sub_rounds_ <= work_ &&
           state.totals.has_separate_labels(state.problem)) {
      count *= 2;
    }
    return count;
  }

  /// The totals of 16 consecutive labels share cache lines, and so go to one bucket.
  [[nodiscard]] std::size_t bucket_of(Node label) const {
    return (label >> 4) & (buckets_.size() - 1);
  }

  template <bool Weighted, NullModel::Kind Kind>
  [[gnu::noinline]] void propose(const RoundState& state, std::size_t sub_round,
                                 std::size_t index) {
    Piece& piece = pieces_[index];
    piece.proposals.clear();
    const auto nodes = nodes_.of(index, sub_round);
    MoveProposer<Weighted, Kind> proposer(state);
    const ReadAhead read_ahead(state.problem, nodes, state.labels);
    constexpr std::size_t kFar = 16;
    constexpr std::size_t kNear = 6;
    const bool reads_ahead = state.problem.node_count() > kCachedNodes;
    for (std::size_t place = 0; place < nodes.size(); ++place) {
      read_ahead(place);
      if (reads_ahead && place + kFar < nodes.size()) {
        state.active.prefetch_estimate(nodes[place + kFar]);
        prefetch(state.labels + nodes[place + kFar]);
        state.totals.prefetch_label(state.labels[nodes[place + kNear]]);
      }
      state.effort.scheduler().checkpoint_at(place);
      if (Proposal proposal{}; proposer.propose(nodes[place], proposal)) {
        proposal.gain += changing_cost<Kind>(state, proposal.move);
        piece.proposals.push_back(proposal);
      }
    }
    piece.halves_of_work += 2 * proposer.work();
    if (!state.problem.split) {
      sort_by_target(state, index);
    }
  }

  /// Gives the pieces the proposals of all ranks, which then come in the order of their nodes.
  void exchange_proposals(const RoundState& state) {
    Buffer<Proposal> all;
    for (const Piece& piece : pieces_) {
      all.insert(all.end(), piece.proposals.begin(), piece.proposals.end());
    }
    state.problem.split.gather(all);
    state.effort.helpers().parallel_for(pieces_.size(), [&](std::size_t index) {
      pieces_[index].proposals.assign(all.data() + (all.size() * index / pieces_.size()),
                                      all.data() + (all.size() * (index + 1) / pieces_.size()));
      sort_by_target(state, index);
    });
  }

  void sort_by_target(const RoundState& state, std::size_t index) {
    Piece& piece = pieces_[index];
    piece.in_turn.clear();
    auto& for_targets = state.effort.scheduler().thread_scratch<Buffer<Proposal>>();
    for_targets.clear();
    for (const Proposal& proposal : piece.proposals) {
      const bool in_turn =
          proposal.move.target == kNoLabel || state.limits.need_repair() || state.problem.term;
      (in_turn ? piece.in_turn : for_targets).push_back(proposal);
    }
    by_target_.put(index, for_targets,
                   [this](const Proposal& one) { return bucket_of(one.move.target); });
  }

  /// The part of a move's null cost that is computed again when the move is applied.
  template <NullModel::Kind Kind>
  [[nodiscard]] static double changing_cost(const RoundState& state, Move move) {
    const auto cost = state.totals.null_cost<Kind>(state.problem, move.node, state.scale);
    return (move.target == kNoLabel ? 0 : cost(move.target)) -
           (Kind == NullModel::Kind::kAnyWithTerm ? cost.to_rest_of(move.source) : 0);
  }

  /// Makes a proposed move if it still gains and is allowed, and returns its gain.
  template <NullModel::Kind Kind>
  static double apply_in_turn(const RoundState& state, const Proposal& proposal) {
    const Move move = proposal.move;
    const double gain = proposal.gain - changing_cost<Kind>(state, move);
    const bool alone = state.totals.size(move.source) == state.problem.size(move.node);
    if (gain <= proposal.threshold || !state.allows(move) || (alone && move.target == kNoLabel)) {
      state.active.forget_estimate(move.node);
      return 0;
    }
    static_cast<void>(state.make(move));
    return gain;
  }

  /// The last three steps of a sub-round. Returns the gain.
  template <bool Weighted, NullModel::Kind Kind>
  double apply_in_parallel(const RoundState& state, bool notifies) {
    const Helpers helpers = state.effort.helpers();
    helpers.parallel_for(buckets_.size(), [&](std::size_t bucket) { admit<Kind>(state, bucket); });
    helpers.parallel_for(pieces_.size() + buckets_.size(), [&](std::size_t index) {
      if (index >= pieces_.size()) {
        release(state, index - pieces_.size());
      } else if (pieces_.size() > 1) {
        notify<Weighted, true>(state, notifies, pieces_[index]);
      } else {
        notify<Weighted, false>(state, notifies, pieces_[index]);
      }
    });
    double gain = 0;
    for (const Bucket& bucket : buckets_) {
      gain += bucket.gain;
      for (const Node label : bucket.emptied) {
        state.totals.note_empty(label);
      }
    }
    return gain;
  }

  /// Adds the accepted nodes to the communities of one bucket. Nodes that are leaving still count
  /// in the totals here, which errs on the safe side.
  template <NullModel::Kind Kind>
  void admit(const RoundState& state, std::size_t index) {
    Bucket& bucket = buckets_[index];
    bucket.admitted.clear();
    bucket.gain = 0;
    by_target_.for_each_in(index, [&](const Proposal& proposal) {
      const auto [node, source, target] = proposal.move;
      const double gain = proposal.gain - changing_cost<Kind>(state, proposal.move);
      if (gain > proposal.threshold &&
          state.totals.may_join(state.problem, state.limits, node, target)) {
        state.totals.add(state.problem, node, target);
        bucket.admitted.push_back(proposal.move);
        bucket.gain += gain;
        state.labels[node] = target;
      } else {
        state.active.forget_estimate(node);
      }
    });
    by_source_.put(index, bucket.admitted, [this](Move move) { return bucket_of(move.source); });
  }

  void release(const RoundState& state, std::size_t index) {
    Bucket& bucket = buckets_[index];
    bucket.emptied.clear();
    by_source_.for_each_in(index, [&](Move move) {
      state.totals.remove(state.problem, move.node, move.source);
      if (state.totals.size(move.source) == 0) {
        bucket.emptied.push_back(move.source);
      }
    });
  }

  template <bool Weighted, bool Shared>
  [[gnu::noinline]] static void notify(const RoundState& state, bool notifies, Piece& piece) {
    constexpr std::size_t kPrefetchDistance = 4;
    const Buffer<Proposal>& proposals = piece.proposals;
    for (std::size_t index = 0; index < proposals.size(); ++index) {
      Move move = proposals[index].move;
      move.target = state.labels[move.node];
      if (move.target == move.source) {
        continue;
      }
      state.moved[move.node] = 1;
      if (notifies) {
        state.problem.prefetch_neighbours(
            proposals[std::min(index + kPrefetchDistance, proposals.size() - 1)].move.node);
        state.active.notify_neighbours<Weighted, Shared>(
            state.problem, state.labels, move, state.acceptance.annealed(), [](Node, bool) {});
        piece.halves_of_work += state.problem.degree(move.node);
      }
    }
  }

  std::size_t sub_rounds_ = 1;
  Offset work_ = 0;
  /// The active nodes of each piece, by sub-round.
  Buckets<Node> nodes_;
  std::vector<Piece> pieces_;
  std::vector<Bucket> buckets_;
  Buckets<Proposal> by_target_;
  Buckets<Move> by_source_;
};

}  // namespace mocd
