#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "mocd/graph/build.hpp"
#include "mocd/problem/problem.hpp"

namespace mocd {

/// What the caller says of a graph beside its edges. All empty is plain modularity. A two-mode
/// graph comes as a directed one, whose edges all point from one side to the other.
struct Model {
  /// What a node counts for in one layer under the Potts model, as a source and as a target.
  struct Size {
    std::int64_t node;
    std::int64_t layer;
    double out;
    double in;
  };
  /// The layer of an edge that couples two time slices. Chance expects none of those.
  static constexpr std::int64_t kCoupling = -1;

  /// One an edge.
  std::vector<std::int64_t> layers;
  /// One a node.
  std::vector<std::int64_t> slices;
  /// One a node: a label under the number of nodes, or −1.
  std::vector<std::int64_t> pins;
  std::optional<std::vector<Size>> potts;
};

/// A problem, and what relates its figures to the caller's.
struct PosedProblem : Problem {
  /// The total magnitude of the caller's weights. It can be infinite.
  double callers_weight = 0;
  /// The share of that in coupling edges, which even one community keeps beyond chance.
  double coupling_share = 0;
  /// Under the Potts model, the pairs of nodes that an f2 of 1 stands for.
  double pairs = 0;
  /// Under the Potts model, the null model that modularity would have.
  std::optional<NullModel> by_strengths;
};

/// Throws `std::invalid_argument` as `rows_of` does, or if the model does not fit the graph.
PosedProblem pose(const EdgeList& edges, const Model& model = {}, unsigned threads = 1);

/// The same for plain modularity, straight from a sparse matrix, if `is_undirected_graph`.
std::optional<PosedProblem> pose_matrix(const Rows& matrix, std::size_t entry_count,
                                        unsigned threads);

/// A hash by which ranks can tell whether they hold the same problem.
std::uint64_t fingerprint(const Problem& problem);

}  // namespace mocd
