#pragma once

// Contraction, which the Leiden paper calls aggregation: each group of nodes becomes one node. The
// edges between two groups become one edge with their total weight, and the edges inside a group
// are dropped. Strengths, sizes and the amounts of the null model are added up.
//
// Invariant: any partition of the contracted graph has the same f1 and f2 as the partition of the
// original nodes that it stands for.

#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <vector>

#include "mocd/graph/members.hpp"
#include "mocd/parallel/scheduler.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {

// A contraction stores its weights as doubles, or as whole multiples of `weight_step`.

/// The array of a graph, or of a piece of one, that holds weights of this type.
template <class Weight, class Rows>
Buffer<Weight>& stored_weights(Rows& rows) {
  if constexpr (std::is_same_v<Weight, double>) {
    return rows.weights;
  } else {
    return rows.whole_weights;
  }
}

/// Calls `body(weight_of)` with a function from an arc to its weight, as a `Weight` stores it.
template <class Weight, class Body>
void with_stored_weights(const Graph& graph, const Body& body) {
  if (!graph.weighted()) {
    body([](Offset /*arc*/) { return Weight{1}; });
  } else if (graph.whole_weights.empty()) {
    const double scale = std::is_same_v<Weight, double> ? 1 : 1 / graph.weight_step;
    body([all = graph.weights.data(), scale](Offset arc) {
      return static_cast<Weight>(scale * all[arc]);
    });
  } else if constexpr (!std::is_same_v<Weight, double>) {
    body([all = graph.whole_weights.data()](Offset arc) { return all[arc]; });
  }
}

/// Contracts graphs, and keeps its memory between calls. One object serves one thread.
class Contractor {
 public:
  explicit Contractor(Scheduler& scheduler) : scheduler_(scheduler) {}

  /// Contracts `graph` by `groups`, whose labels are 0..group_count-1. The storage of `contracted`
  /// is reused. If `representatives` is given, it gets the lowest node of each group. O(n + m).
  void operator()(const Problem& graph, const Buffer<Node>& groups, Node group_count,
                  Problem& contracted, Buffer<Node>* representatives = nullptr);

 private:
  /// One thread's share: the rows of a range of groups.
  struct Piece {
    Buffer<Node> neighbours;
    Buffer<double> weights;
    Buffer<std::int32_t> whole_weights;
  };

  void add_up_nodes(const Problem& graph, const Buffer<Node>& groups, Node begin, Node end,
                    Problem& contracted) const;
  /// Writes the edges between groups. `Weight` is the type in which the contracted graph stores its
  /// weights.
  template <class Weight>
  void link(const Problem& graph, const Buffer<Node>& groups, Problem& contracted);
  /// The same for a split graph. It is in contract_split.cpp.
  void link_across_ranks(const Problem& graph, const Buffer<Node>& groups, Problem& contracted);
  template <class Weight, class WeightOf>
  void write_rows(const Problem& graph, const Buffer<Node>& groups, WeightOf weight_of,
                  std::size_t piece, Offset* ends);

  Scheduler& scheduler_;
  Members members_;
  /// Piece i has the groups from `borders_[i]` to `borders_[i + 1]`.
  std::vector<Node> borders_;
  std::vector<Piece> pieces_;
};

/// One contraction, for a caller that has no memory to reuse.
inline Problem contraction_of(const Problem& graph, const Labels& groups, Node group_count,
                              Scheduler& scheduler) {
  Problem contracted;
  Contractor{scheduler}(graph, groups, group_count, contracted);
  return contracted;
}

}  // namespace mocd
