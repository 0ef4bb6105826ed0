#pragma once

// Turns the caller's graph into a `Problem`, in two steps. `build_problem` does the costly one,
// once for each graph: it builds the adjacency, with modularity's null model. `with_options` then
// derives the problem of a call that asks for the Potts model or for fixed nodes.
//
// A bipartite graph is treated as a directed graph in which every edge points from one side to the
// other. Directed modularity then equals Barber's bipartite modularity.

#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

#include "mocd/base/tuning.hpp"
#include "mocd/graph/rows.hpp"
#include "mocd/parallel/run.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {

/// A graph or a level that is split over ranks is gathered on all of them if it has at most this
/// many arcs. Exchanging its moves would take longer than making them all on each rank.
inline const Tunable<double> kMaxWholeArcs{"max_whole_arcs", 1 << 20};

/// How a graph divides into layers. Both lists are empty if it has none.
struct Layering {
  /// The layer of an edge that couples two time slices. The null model expects none of those.
  static constexpr std::int64_t kCoupling = -1;

  /// The layer of each edge.
  std::vector<std::int64_t> layers;
  /// The time slice of each node.
  std::vector<std::int64_t> slices;
};

/// What may differ between two calls on one graph.
struct CallOptions {
  /// What a node counts for in one layer under the Potts model, as a source and as a target.
  struct Size {
    std::int64_t node;
    std::int64_t layer;
    double out;
    double in;
  };

  /// For each node, the label that it is fixed to, which is under the number of nodes, or −1.
  std::vector<std::int64_t> fixed;
  std::optional<std::vector<Size>> potts;
};

/// What relates the figures of a problem to those of the caller's graph.
struct InputScale {
  bool directed = false;
  /// A weight of 1 in the problem is `unit` × 2^`exponent` in the caller's graph.
  double unit = 1;
  int exponent = 0;
  /// The share of the weight that lies in coupling edges.
  double coupling_share = 0;
  /// Under the Potts model, the number of pairs of nodes that an f2 of 1 stands for.
  double pairs = 0;

  /// Converts a weight of the problem to the caller's scale. The result can be infinite.
  [[nodiscard]] double callers_weight(double weight) const {
    return std::ldexp(weight * unit, exponent);
  }
};

/// A problem on the caller's own nodes, in the caller's order.
struct InputProblem : Problem, InputScale {};

/// Builds the graph, with modularity's null model and neighbours in rising order, in O(n + m).
///
/// Parallel edges add up and edges of weight zero are dropped. The result is the same to the bit in
/// any edge order, and after all weights are multiplied by a power of two. If the rows can serve as
/// the adjacency just as they are, it takes over the memory of their `owner`. With a `split`, they
/// are this rank's rows, and the totals are those of all ranks.
InputProblem problem_of_rows(const Rows& rows, Scheduler& scheduler, OwnedRows* owner = nullptr,
                             Split split = {});

/// Builds the problem of a list of edges. Of `run` it uses the threads, the check for interrupts
/// and the log. Throws `std::invalid_argument` as `rows_of` does, or if the layers do not fit the
/// graph.
InputProblem build_problem(const EdgeList& edges, const Layering& layering = {},
                           const RunOptions& run = {});

/// The same, straight from the arrays of a sparse matrix. Empty unless `is_undirected_graph`.
std::optional<InputProblem> build_problem_from_matrix(const Rows& matrix, std::size_t entry_count,
                                                      const RunOptions& run = {});

/// The problem of the edges of all ranks of `run`, split over them (graph/split.hpp). Each passes
/// its own share, with the number of nodes and the direction of the whole graph.
InputProblem build_split_problem(const EdgeList& share, const RunOptions& run);

/// What `build_problem` would give for the edited graph. `built` has no direction, signs or layers.
/// Its adjacency has no loops, so those that stay must be among the edges that `edit` adds.
InputProblem edit_problem(const InputProblem& built, const GraphEdit& edit,
                          const RunOptions& run = {});

/// A copy of what `build_problem` returned, with the options applied. Throws
/// `std::invalid_argument` if they do not fit the graph.
InputProblem with_options(const InputProblem& built, const CallOptions& options);

/// A hash by which ranks can tell whether they hold the same problem. It is not for a split graph.
std::uint64_t fingerprint(const Problem& problem);

/// The memory that the problem's arrays take.
std::size_t bytes_of(const Problem& problem);

}  // namespace mocd
