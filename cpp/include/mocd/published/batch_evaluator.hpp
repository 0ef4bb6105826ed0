#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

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

  explicit BatchEvaluator(const Problem& graph);
  BatchEvaluator(const BatchEvaluator&) = delete;
  BatchEvaluator& operator=(const BatchEvaluator&) = delete;

  /// The most partitions in one batch.
  static std::size_t max_batch() { return simd::kernels<Label>().vector_bytes / sizeof(Label); }

  /// f2 of one unpacked partition. It is fastest when nodes are in order of degree.
  double inter(const Label* labels, Scratch& scratch) const;

  /// f1 of one unpacked partition, for a search that cannot wait for a batch.
  [[nodiscard]] double intra(const Label* labels) const;

  /// f1 of each partition of a batch. All are packed alike.
  void intra(const std::vector<const PackedLabels<Label>*>& batch, Scratch& scratch,
             double* results) const;
  /// The same for any number of them, in batches on all threads.
  std::vector<double> intra(const std::vector<const PackedLabels<Label>*>& all,
                            Scheduler& scheduler) const;

 private:
  /// Lists the edges from the nodes [begin, end) to earlier ones.
  void add_tiles(Node begin, Node end);
  /// The sum of the communities' total degrees, and of their squares. `totals` holds zeros, before
  /// and after.
  template <class Total>
  simd::Moments add_up_degrees(const Label* labels, Buffer<Total>& totals) const;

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
