#pragma once

#include <vector>

#include "mocd/partition/overlaps.hpp"
#include "mocd/problem/problem.hpp"
#include "mocd/runtime/workers.hpp"

namespace mocd {

/// Makes each group of nodes one node. Any partition of the groups scores as it does on the graph.
/// One object serves one thread.
class Contractor {
 public:
  explicit Contractor(Workers& workers) : workers_(workers) {}

  /// `groups` holds labels 0..group_count-1. The storage of `contracted` is reused. O(n + m).
  void operator()(const Problem& graph, const Buffer<Node>& groups, Node group_count,
                  Problem& contracted);

 private:
  /// The arcs of the groups [begin, end).
  struct Piece {
    Node begin = 0;
    Node end = 0;
    Buffer<Node> neighbours;
    Buffer<double> weights;
  };

  /// Writes the rows, and where they end as if they were the first.
  void link(const Problem& graph, const Buffer<Node>& groups, Piece& rows, Offset* ends) const;
  template <class Tally>
  void write_rows(const Problem& graph, const Buffer<Node>& groups, Tally tally, Node* met,
                  Piece& rows, Offset* ends) const;
  void join_rows(Problem& contracted);

  Workers& workers_;
  Members members_;
  std::vector<Piece> pieces_;
};

}  // namespace mocd
