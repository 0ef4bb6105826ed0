#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "mocd/base/counting_sort.hpp"
#include "mocd/graph/packed_labels.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {

/// Computes (f1, f2) for many partitions in one pass over the edges: they are laid side by side, so
/// that one vector comparison tests an edge in all of them.
///
/// A partition's result does not depend on its batch. Its labels are under the number of nodes.
template <class Label>
class BatchEvaluator {
 public:
  /// One thread's working memory.
  struct Scratch {
    Buffer<Label> table;
    Buffer<std::uint16_t> narrow_totals;
    Buffer<std::uint32_t> wide_totals;
    bool needs_wide_totals = false;
  };

  explicit BatchEvaluator(const Problem& graph)
      : graph_(graph),
        edges_((graph.neighbours.size() / 2) + simd::kEdgesAhead),
        weights_(graph.weights.size() / 2) {
    for (Node begin = 0; begin < graph.node_count(); begin += kStrip) {
      add_tiles(begin, std::min(begin + kStrip, graph.node_count()));
    }
    if (!graph.weighted() && graph.null.kind == NullModel::Kind::kSquare &&
        graph.total_weight < 0x1p31) {
      for (Node node = 0; node < graph.node_count(); ++node) {
        const auto degree = static_cast<std::uint32_t>(2 * graph.null.out[node]);
        if (runs_.empty() || runs_.back().degree != degree) {
          runs_.push_back({node, degree});
        }
        ++runs_.back().end;
      }
    }
  }

  BatchEvaluator(const BatchEvaluator&) = delete;
  BatchEvaluator& operator=(const BatchEvaluator&) = delete;

  /// The most partitions in one batch.
  static std::size_t max_batch() { return simd::kernels<Label>().vector_bytes / sizeof(Label); }

  /// f2 of one unpacked partition. It is fastest when nodes are in order of degree.
  double inter(const Label* labels, Scratch& scratch) const {
    if (runs_.empty()) {
      return graph_.share_of(graph_.null.total(labels, graph_.node_count()));
    }
    // Narrow totals take half the cache. One that wraps around shows in their sum.
    simd::Moments moments{};
    if (!scratch.needs_wide_totals) {
      moments = add_up_degrees(labels, scratch.narrow_totals);
      scratch.needs_wide_totals = static_cast<double>(moments.sum) != 2 * graph_.total_weight;
    }
    if (scratch.needs_wide_totals) {
      moments = add_up_degrees(labels, scratch.wide_totals);
    }
    return static_cast<double>(moments.squares) / (4 * graph_.total_weight * graph_.total_weight);
  }

  /// f1 of one unpacked partition, for a search that cannot wait for a batch.
  [[nodiscard]] double intra(const Label* labels) const {
    double weight = 0;
    std::size_t count = 0;
    for (const simd::EdgeTile& tile : tiles_) {
      const Label* const from = labels + tile.first_from;
      const Label* const to = labels + tile.first_to;
      const auto is_cut = [&](std::size_t edge) {
        return static_cast<int>(from[tile.edges[edge].from] != to[tile.edges[edge].to]);
      };
      if (tile.weights == nullptr) {
#pragma GCC unroll 4
        for (std::size_t edge = 0; edge < tile.size; ++edge) {
          count += is_cut(edge);
        }
      } else {
        for (std::size_t edge = 0; edge < tile.size; ++edge) {
          weight += tile.weights[edge] * is_cut(edge);
        }
      }
    }
    return (weight + static_cast<double>(count)) / graph_.total_weight;
  }

  /// f1 of each partition of a batch. All are packed alike.
  void intra(const std::vector<const PackedLabels<Label>*>& batch, Scratch& scratch,
             double* results) const {
    constexpr std::size_t kRowLanes = simd::kRowLanes<Label>;
    std::size_t lanes = simd::kChunkBytes / sizeof(Label);
    while (lanes < batch.size()) {
      lanes *= 2;
    }
    std::array<const Label*, kRowLanes> words{};
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      words[lane] = batch[std::min(lane, batch.size() - 1)]->words();
    }
    const std::size_t table_size = simd::round_up(graph_.node_count(), kRowLanes) * lanes;
    scratch.table.resize(std::max(scratch.table.size(), table_size));

    const simd::Kernels<Label>& kernels = simd::kernels<Label>();
    std::array<double, kRowLanes> cuts{};
    auto tile = tiles_.begin();
    for (Node begin = 0; begin < graph_.node_count(); begin += kStrip) {
      kernels.interleave(words.data(), lanes, batch.front()->packing().bits, begin,
                         std::min(begin + kStrip, graph_.node_count()), scratch.table.data());
      for (; tile != tiles_.end() && tile->first_from == begin; ++tile) {
        kernels.add_cut_weights(scratch.table.data(), lanes, *tile, cuts.data());
      }
    }
    for (std::size_t lane = 0; lane < batch.size(); ++lane) {
      results[lane] = cuts[lane] / graph_.total_weight;
    }
  }

  /// The same for any number of them, in batches on all threads.
  std::vector<double> intra(const std::vector<const PackedLabels<Label>*>& all,
                            Scheduler& scheduler) const {
    const std::size_t size = std::clamp<std::size_t>(
        simd::divide_rounding_up(all.size(), scheduler.count()), 1, max_batch());
    std::vector<double> results(all.size());
    scheduler.for_each(
        simd::divide_rounding_up(all.size(), size), [&](std::size_t batch, unsigned /*worker*/) {
          const std::size_t begin = batch * size;
          intra({all.data() + begin, all.data() + std::min(begin + size, all.size())},
                scheduler.thread_scratch<Scratch>(), &results[begin]);
        });
    return results;
  }

 private:
  /// A tile's edges run from a strip of nodes, whose table rows fit the cache, back to a range.
  static constexpr Node kStrip = Node{1} << 13;
  static constexpr Node kRange = Node{1} << 16;

  /// Lists the edges from the nodes [begin, end) to earlier ones.
  void add_tiles(Node begin, Node end) {
    const auto list_by_range = [&](const auto& add) {
      for (Node node = begin; node < end; ++node) {
        for (Offset arc = graph_.offsets[node]; arc < graph_.offsets[node + 1]; ++arc) {
          if (const Node other = graph_.neighbours[arc]; other < node) {
            add(other / kRange, node, other, arc);
          }
        }
      }
    };
    const std::size_t first =
        tiles_.empty() ? 0 : (tiles_.back().edges - edges_.data()) + tiles_.back().size;
    const auto put = [&](std::size_t place, Node from, Node to, Offset arc) {
      edges_[first + place] = {static_cast<std::uint16_t>(from - begin),
                               static_cast<std::uint16_t>(to)};
      if (graph_.weighted()) {
        weights_[first + place] = graph_.weights[arc];
      }
    };
    Buffer<std::size_t> starts;
    counting_sort(simd::divide_rounding_up(end, kRange), starts, list_by_range, put);
    for (std::size_t range = 0; range + 1 < starts.size(); ++range) {
      const std::size_t start = first + starts[range];
      if (const std::size_t size = starts[range + 1] - starts[range]; size > 0) {
        tiles_.push_back({begin, range * kRange, &edges_[start],
                          graph_.weighted() ? &weights_[start] : nullptr, size});
      }
    }
  }

  /// Sums the communities' total degrees and their squares. `totals` is all 0, before and after.
  template <class Total>
  simd::Moments add_up_degrees(const Label* labels, Buffer<Total>& totals) const {
    totals.resize(graph_.node_count());
    Total* const total_of = totals.data();
    std::size_t begin = 0;
    for (const auto [end, degree] : runs_) {
#pragma GCC unroll 8
      for (std::size_t node = begin; node < end; ++node) {
        total_of[labels[node]] += static_cast<Total>(degree);
      }
      begin = end;
    }
    return simd::kernels<Total>().drain(total_of, totals.size());
  }

  const Problem& graph_;
  /// Each edge once. A flat list has no inner loop whose length could be mispredicted.
  Buffer<simd::Edge> edges_;
  Buffer<double> weights_;
  /// The tiles, which point into `edges_` and `weights_`.
  std::vector<simd::EdgeTile> tiles_;
  /// Consecutive nodes of one degree, loops counted twice.
  struct DegreeRun {
    Node end;
    std::uint32_t degree;
  };
  /// The runs are empty unless f2 can be summed exactly in 32-bit degrees.
  std::vector<DegreeRun> runs_;
};

}  // namespace mocd
