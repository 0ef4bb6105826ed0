#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "mocd/base/bits.hpp"
#include "mocd/base/buffer.hpp"
#include "mocd/base/ranges.hpp"
#include "mocd/graph/split.hpp"

namespace mocd {

/// The most nodes of a graph. Labels reach Python as 32-bit signed integers.
inline constexpr std::size_t kMaxNodes = 0x7fffffff;

/// The least weight that is stored, on a scale where the heaviest is about 1.
inline constexpr double kLeastWeight = 0x1p-1000;

/// The labels and totals of this many nodes fit the first-level cache. So many consecutive nodes
/// are called a window.
inline constexpr Node kWindow = 4096;
/// The labels and totals of this many nodes fit the second-level cache. On larger graphs, loops
/// visit one window at a time, and prefetch.
inline constexpr Node kCachedNodes = 65535;
/// The labels alone of this many nodes fit the second-level cache.
inline constexpr Node kCachedLabels = 8 * kCachedNodes;

/// On a graph with more arcs, scratch space is freed after use, though allocating takes time.
inline constexpr std::size_t kManyArcs = std::size_t{1} << 23;
/// The same for the contractions of a graph, which take far more memory than the scratch space.
inline constexpr std::size_t kLargeLevelArcs = std::size_t{1} << 21;

/// What a part of a graph, or a contraction of it, still knows of the whole.
struct GraphTotals {
  /// The sum of the weights' magnitudes.
  double total_weight = 0;
  /// The part of `total_weight` that lies in negative edges.
  double negative_weight = 0;
  /// Two counts of the edges that ignore the weights' scale, and pass over very light edges. The
  /// first, (Σw)² / Σw², steers searches, and so uses no function that platforms round differently.
  double effective_edges = 0;
  /// The exponential of the weights' entropy. A few heavy edges lower it less.
  double informative_edges = 0;
  /// A power of 2 of which every weight is a multiple, if all the multiples add up to under 2^30.
  /// Otherwise 0. Any sum of weights is then such a multiple too, and 32 bits hold it exactly, even
  /// if it counts each edge from both ends.
  double weight_step = 0;

  [[nodiscard]] double typical_weight() const {
    return effective_edges > 0 ? total_weight / effective_edges : 0;
  }
};

/// The one graph type: a symmetric CSR adjacency, and each node's strength, which is the total
/// weight of its edges. An edge is stored from both its ends, and each of the two is called an arc.
/// It moves, and is never copied.
///
/// Whether an edge lies inside a community does not depend on its direction, and a self-loop always
/// does. So the adjacency has neither.
struct Graph : GraphTotals {
  Buffer<Offset> offsets{0};
  Buffer<Node> neighbours;
  /// The weight of each arc. It is empty when every edge, loops too, weighs 1.
  Buffer<double> weights;
  /// A contracted graph that has a `weight_step` holds its weights here instead, as multiples of
  /// it.
  Buffer<std::int32_t> whole_weights;
  /// The magnitudes of the weights at each node. A loop counts twice.
  Buffer<double> strengths;
  /// The division among ranks, which is set if this rank holds only some of the rows.
  Split split;

  Graph() = default;
  Graph(Graph&&) noexcept = default;
  Graph& operator=(Graph&&) noexcept = default;

  void take_totals_of(const GraphTotals& whole) { GraphTotals::operator=(whole); }

  /// Calls `body(weight_of)` with a function from an arc to its weight. A loop in `body` is thus
  /// compiled for each way in which weights are stored. `Weighted` must equal `weighted()`.
  template <bool Weighted, class Body>
  [[gnu::always_inline]] auto with_weights(const Body& body) const {  // NOLINT(*-use-nodiscard)
    if constexpr (!Weighted) {
      return body([](Offset /*arc*/) { return 1.0; });
    } else if (whole_weights.empty()) {
      return body([all = weights.data()](Offset arc) { return all[arc]; });
    } else {
      return body(
          [all = whole_weights.data(), step = weight_step](Offset arc) { return step * all[arc]; });
    }
  }

  [[nodiscard]] Node node_count() const { return static_cast<Node>(offsets.size() - 1); }
  /// The number of arcs on all ranks together. A decision goes by this, and never by the size of
  /// `neighbours`.
  [[nodiscard]] Offset arc_count() const { return split ? split.arcs : neighbours.size(); }
  /// The range [first, second) of the nodes whose rows this rank holds.
  [[nodiscard]] std::pair<Node, Node> owned_nodes() const {
    return split ? std::pair(split.first(), split.end()) : std::pair(Node{0}, node_count());
  }
  [[nodiscard]] Node degree(Node node) const {
    return static_cast<Node>(offsets[node + 1] - offsets[node]);
  }
  [[nodiscard]] Span<Node> neighbours_of(Node node) const {
    return {neighbours.data() + offsets[node], neighbours.data() + offsets[node + 1]};
  }
  [[nodiscard]] bool weighted() const { return !weights.empty() || !whole_weights.empty(); }
  [[nodiscard]] bool is_signed() const { return negative_weight > 0; }
  [[nodiscard]] double weight(Offset arc) const {
    if (!whole_weights.empty()) {
      return weight_step * whole_weights[arc];
    }
    return weights.empty() ? 1 : weights[arc];
  }
  [[nodiscard]] double strength(Node node) const { return strengths[node]; }

  /// Whether all weights are finite and none has underflowed, which holds from its building on.
  [[nodiscard]] bool has_sound_weights() const {
    return std::all_of(weights.begin(), weights.end(), [&](double weight) {
      return (is_signed() || weight >= kLeastWeight) && std::isfinite(weight);
    });
  }

  /// Asks for the start of a node's list some steps before a loop in no order needs it.
  void prefetch_neighbours(Node node) const { prefetch(neighbours.data() + offsets[node]); }
};

}  // namespace mocd
