#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "mocd/runtime/buffer.hpp"

namespace mocd {

using Node = std::uint32_t;
using Offset = std::uint64_t;

/// Labels reach Python as 32-bit signed integers.
inline constexpr std::size_t kMaxNodes = 0x7fffffff;

/// No stored weight is lower, where the heaviest is about 1.
inline constexpr double kLeastWeight = 0x1p-1000;

/// So many nodes' labels and totals fit the nearest cache.
inline constexpr Node kWindow = 4096;
/// And so many fit the next one. Beyond that, loops keep to one window at a time, and read ahead.
inline constexpr Node kCachedNodes = 65535;
/// Labels alone take far less room.
inline constexpr Node kCachedLabels = 8 * kCachedNodes;

/// The one graph type: a symmetric CSR adjacency, and each node's strengths.
///
/// Whether an edge lies inside a community does not depend on its direction, and a self-loop
/// always does. So direction and loops show in the strengths and the total weight alone.
struct Graph {
  Buffer<Offset> offsets{0};
  Buffer<Node> neighbours;
  /// Beside `neighbours`; empty when every edge, loops too, weighs 1.
  Buffer<double> weights;
  /// An undirected edge counts as half an arc each way, so one formula serves both kinds.
  Buffer<double> out_strengths;
  /// Empty when the graph is undirected.
  Buffer<double> in_strengths;
  /// In a contracted graph, how many original nodes each one stands for; else empty.
  Buffer<Node> sizes;
  double total_weight = 0;
  /// Two counts of the edges that ignore the weights' scale, and pass over very light edges. The
  /// first, (Σw)² / Σw², steers searches, and so uses no function that platforms round differently.
  double effective_edges = 0;
  /// The exponential of the weights' entropy. A few heavy edges lower it less.
  double informative_edges = 0;

  [[nodiscard]] Node node_count() const { return static_cast<Node>(offsets.size() - 1); }
  [[nodiscard]] Node degree(Node node) const {
    return static_cast<Node>(offsets[node + 1] - offsets[node]);
  }
  [[nodiscard]] Node size(Node node) const { return sizes.empty() ? 1 : sizes[node]; }
  [[nodiscard]] bool weighted() const { return !weights.empty(); }
  [[nodiscard]] bool directed() const { return !in_strengths.empty(); }
  [[nodiscard]] double weight(Offset arc) const { return weighted() ? weights[arc] : 1.0; }
  [[nodiscard]] double in_strength(Node node) const {
    return directed() ? in_strengths[node] : out_strengths[node];
  }
  [[nodiscard]] double strength(Node node) const { return out_strengths[node] + in_strength(node); }

  /// Holds from `build_graph` on. Contraction tells a group that it has met by its weight so far.
  [[nodiscard]] bool has_sound_weights() const {
    return std::all_of(weights.begin(), weights.end(), [](double weight) {
      return weight >= kLeastWeight && std::isfinite(weight);
    });
  }

  /// Asks for the start of a node's list some steps before a loop in no order needs it.
  void prefetch_neighbours(Node node) const { prefetch(neighbours.data() + offsets[node]); }
};

}  // namespace mocd
