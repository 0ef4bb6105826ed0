#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "mocd/leiden/best_move.hpp"
#include "mocd/leiden/local_search.hpp"
#include "mocd/problem/read_ahead.hpp"

namespace mocd {

/// One turn for each node of the queue.
template <bool Weighted, NullModel::Kind Kind>
class LocalSearch::Round {
 public:
  Round(LocalSearch& search, const Problem& problem, const Aim& aim, Random& random, Labels& labels,
        Marks& moved)
      : search_(search),
        problem_(problem),
        aim_(aim),
        random_(random),
        seed_(random.next()),
        scale_(aim.resolution / problem.total_weight),
        free_(Kind != NullModel::Kind::kChannels && problem.need_cut_nothing() &&
              !aim.limits.any()),
        totals_(search.totals_),
        labels_(labels.data()),
        moved_(moved.data()),
        queued_(search.queued_.data()),
        hopes_(search.hopes_.data()) {
    search.next_queue_.resize_unset(problem.node_count() + 1);
    next_ = search.next_queue_.data();
  }

  /// Leaves the next round's queue, and returns the gain.
  double run(bool batched) {
    const std::size_t size = search_.queue_.size();
    for (std::size_t begin = 0; begin < size; begin += batched ? kStretch : kWindow) {
      if (batched) {
        run_batches(begin, std::min(begin + kStretch, size));
      } else {
        const std::size_t end = std::min<std::size_t>(begin + kWindow, size);
        const Visited visited = visit(begin, end, nullptr);
        search_.effort_.count_visits(visited.nodes, visited.arcs);
      }
    }
    tell_of_last_batch();
    if (busy_) {
      search_.queued_.assign(problem_.node_count(), 1);
      search_.hopes_.assign(problem_.node_count(), HUGE_VAL);
      search_.fill_queue(problem_.node_count(), random_);
    } else {
      search_.next_queue_.resize_unset(next_ - search_.next_queue_.data());
      search_.queue_.swap(search_.next_queue_);
    }
    return gain_;
  }

 private:
  /// The queue is dealt out to so many batches, a stretch that fits the cache at a time. With
  /// half as many, stale moves cost 0.0006 in Q.
  static constexpr std::size_t kBatches = 8;
  static constexpr std::size_t kStretch = std::size_t{1} << 14;
  static constexpr std::size_t kArcsAPiece = 2048;

  /// In `queued_`, beside the 1 of any node that waits for a turn.
  static constexpr std::uint8_t kInBatch = 2;

  struct Move {
    Node node;
    Node source;
    Node target;
  };

  struct Visited {
    std::size_t nodes = 0;
    Offset arcs = 0;
    std::size_t wishes = 0;
    std::size_t moves = 0;
  };

  /// Lists the wishes of a part of the queue or, without a list, grants each at once.
  [[gnu::noinline]] Visited visit(std::size_t begin, std::size_t end, Wish* wishes) {
    auto& nearby = search_.effort_.workers().template own<Neighbourhood>();
    nearby.reserve(problem_);
    const BestMove<Weighted, Kind> best{problem_, totals_, labels_, scale_, nearby};
    const ReadAhead read_ahead(problem_, search_.queue_, labels_);
    const double typical_weight = problem_.typical_weight();
    const double heat = aim_.heat.first;
    Visited visited;
    for (std::size_t place = begin; place < end; ++place) {
      read_ahead(place);
      const Node node = search_.queue_[place];
      if (wishes == nullptr) {
        queued_[node] = 0;
      }
      Wish wish{node, labels_[node], 0, rounding(node)};
      double greatest_loss = 0;
      if (heat > 0) {
        // A node's weight to a community varies by chance as the root of its number of edges.
        const double strength = problem_.strength(node);
        greatest_loss = heat * std::sqrt(strength * std::min(strength, typical_weight));
        const double draw = Random::unit_of(Random::mix(seed_ + node));
        wish.threshold = -greatest_loss * draw * draw;
      }
      // A node whose hope falls short of its draw waits for the next.
      const bool waits = heat > 0 && hopes_[node] <= greatest_loss + wish.threshold;
      if (waits ? hopes_[node] <= 0 : !ask(best, greatest_loss, wish, visited)) {
        continue;
      }
      if (wishes == nullptr) {
        grant<false>(wish);
      } else {
        wish.gain += toll(wish);
        wishes[visited.wishes++] = wish;
      }
    }
    return visited;
  }

  [[nodiscard]] double rounding(Node node) const {
    return kRoundingShare * (1 + aim_.resolution) * problem_.strength(node);
  }

  /// Puts the node's best move into its wish, if that passes the threshold, and renews its hope.
  /// Returns whether it wants anything, if only another turn.
  [[gnu::always_inline]] bool ask(const BestMove<Weighted, Kind>& best, double greatest_loss,
                                  Wish& wish, Visited& visited) {
    const Node node = wish.node;
    ++visited.nodes;
    visited.arcs += problem_.degree(node);
    // Most groups are, and most nodes that have had a turn and want another.
    const bool likely_at_border = !problem_.sizes.empty() || hopes_[node] < HUGE_VAL;
    const Neighbourhood::Choice move =
        !free_             ? best.allowed(node, -greatest_loss, aim_.limits, search_.attractors_)
        : likely_at_border ? best.at_border(node)
                           : best.free(node, -greatest_loss);
    // Heat alone never makes a node leave for nowhere.
    if (move.gain > (move.label == kNoLabel ? rounding(node) : wish.threshold)) {
      wish.label = move.label;
      wish.gain = move.gain;
      hopes_[node] = greatest_loss - std::min(move.gain, 0.0);
      ++visited.moves;
      return true;
    }
    hopes_[node] = std::isinf(move.gain) ? 0 : move.gain + greatest_loss;
    return move.label != kNoLabel && aim_.heat.first > 0 && hopes_[node] > 0;
  }

  /// What chance charges for a move as the communities are now.
  [[nodiscard]] double toll(const Wish& wish) const {
    const auto price = totals_.template price<Kind>(problem_, wish.node, scale_);
    return (wish.label == kNoLabel ? 0 : price(wish.label)) - price(labels_[wish.node]) +
           price.of_itself;
  }

  /// Without a branch, which would be a coin toss.
  static void wake(Node node, bool wanted, std::uint8_t* queued, Node*& next) {
    const auto wakes = static_cast<std::uint8_t>(static_cast<int>(wanted) & ~queued[node]);
    *next = node;
    next += wakes;
    queued[node] |= wakes;
  }

  template <bool Batched>
  [[gnu::always_inline]] void grant(const Wish& wish) {
    const Node node = wish.node;
    const Node source = labels_[node];
    wake(node, aim_.heat.first > 0 || wish.label == source, queued_, next_);
    if (wish.label == source ||
        (wish.label == kNoLabel && totals_.size(source) == problem_.size(node))) {
      return;
    }
    const Node target = wish.label == kNoLabel ? totals_.unused_label() : wish.label;
    totals_.leave(problem_, node, labels_[node]);
    totals_.join(problem_, node, target);
    labels_[node] = target;
    moved_[node] = 1;
    gain_ += wish.gain;
    if constexpr (Batched) {
      untold_.push_back({node, source, target});
    } else {
      tell_neighbours<false>({node, source, target});
    }
  }

  void tell_of_last_batch() {
    for (std::size_t index = 0; index < untold_.size() && !busy_; ++index) {
      problem_.prefetch_neighbours(untold_[std::min(index + 4, untold_.size() - 1)].node);
      tell_neighbours<true>(untold_[index]);
    }
    untold_.clear();
  }

  /// The nodes of the batch at hand are left out: they see the move for themselves.
  template <bool Batched>
  [[gnu::noinline]] void tell_neighbours(Move move) {
    const auto [node, source, target] = move;
    // For a neighbour in neither community, in the source, and in the target. Cold, they are
    // bounds. Hot, most moves cancel out, and bounds would wake every node.
    const bool hot = aim_.heat.first > 0;
    const double in_target = hot ? -1 : 0;
    const double rises[] = {hot ? 0.5 : 1, 2, problem_.is_signed() ? 2 : in_target};
    const Node* const neighbours = problem_.neighbours.data();
    const double* const weights = problem_.weights.data();
    const Node* const labels = labels_;
    double* const hopes = hopes_;
    std::uint8_t* const queued = queued_;
    Node* next = next_;
    double unheard = 0;
    for (Offset arc = problem_.offsets[node], end = problem_.offsets[node + 1]; arc < end; ++arc) {
      const Node other = neighbours[arc];
      const double rise = rises[static_cast<int>(labels[other] == source) +
                                (2 * static_cast<int>(labels[other] == target))];
      double* const places[] = {hopes + other, &unheard};
      double& hope = *places[Batched ? queued[other] / kInBatch : 0];
      hope += Weighted ? rise * std::abs(weights[arc]) : rise;
      wake(other, hope > 0, queued, next);
    }
    next_ = next;
    search_.effort_.count_visits(0, problem_.degree(node) / 2);
  }

  void run_batches(std::size_t begin, std::size_t end) {
    // Nodes that stand together in the queue are often neighbours, so they go to different batches.
    const Buffer<Node> stretch(search_.queue_.data() + begin, search_.queue_.data() + end);
    std::array<std::size_t, kBatches + 1> starts{begin};
    for (std::size_t batch = 0; batch < kBatches; ++batch) {
      for (std::size_t index = batch; index < stretch.size(); index += kBatches) {
        search_.queue_[begin++] = stretch[index];
      }
      starts[batch + 1] = begin;
    }
    for (std::size_t batch = 0; batch < kBatches; ++batch) {
      run_batch(starts[batch], starts[batch + 1]);
    }
  }

  void run_batch(std::size_t begin, std::size_t end) {
    const std::size_t length =
        1 + (kArcsAPiece * problem_.node_count() / Effort::of_pass(problem_));
    Buffer<Wish>& wishes = search_.wishes_;
    wishes.resize_unset(end - begin);
    std::vector<Visited> pieces((end - begin + length - 1) / length);
    mark(begin, end, 1 | kInBatch);
    // No label changes in this step, so the last batch's neighbours can be told meanwhile.
    search_.effort_.workers().share_out(1 + pieces.size(), [&](std::size_t piece) {
      if (piece-- == 0) {
        tell_of_last_batch();
        return;
      }
      const std::size_t first = begin + (piece * length);
      pieces[piece] = visit(first, std::min(first + length, end), &wishes[piece * length]);
    });
    mark(begin, end, 0);
    Visited all;
    for (const Visited& piece : pieces) {
      all = {all.nodes + piece.nodes, all.arcs + piece.arcs, 0, all.moves + piece.moves};
    }
    search_.effort_.count_visits(all.nodes, all.arcs);
    // Where a quarter of all nodes move, to find those disturbed costs more than to visit all.
    busy_ = busy_ || 4 * all.moves * search_.queue_.size() > (end - begin) * problem_.node_count();
    for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
      for (std::size_t index = 0; index < pieces[piece].wishes; ++index) {
        Wish wish = wishes[(piece * length) + index];
        wish.gain -= toll(wish);
        if (wish.gain <= wish.threshold || !still_allowed(wish)) {
          hopes_[wish.node] = wish.label == labels_[wish.node] ? hopes_[wish.node] : HUGE_VAL;
          wish.label = labels_[wish.node];
        }
        grant<true>(wish);
      }
    }
  }

  void mark(std::size_t begin, std::size_t end, std::uint8_t state) {
    std::for_each(search_.queue_.data() + begin, search_.queue_.data() + end,
                  [queued = queued_, state](Node node) { queued[node] = state; });
  }

  [[nodiscard]] bool still_allowed(const Wish& wish) const {
    if (free_) {
      return wish.label == kNoLabel || totals_.size(wish.label) > 0;
    }
    return totals_.may_leave(problem_, aim_.limits, wish.node, labels_[wish.node]) &&
           (wish.label == kNoLabel
                ? totals_.may_found(problem_, aim_.limits, wish.node)
                : totals_.may_join(problem_, aim_.limits, wish.node, wish.label));
  }

  LocalSearch& search_;
  const Problem& problem_;
  const Aim& aim_;
  Random& random_;
  std::uint64_t seed_;
  double scale_;
  bool free_;
  CommunityTotals& totals_;
  Node* labels_;
  std::uint8_t* moved_;
  std::uint8_t* queued_;
  double* hopes_;
  Node* next_ = nullptr;
  std::vector<Move> untold_;
  double gain_ = 0;
  bool busy_ = false;
};

}  // namespace mocd
