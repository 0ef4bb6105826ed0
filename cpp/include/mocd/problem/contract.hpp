#pragma once

// Contraction, which the Leiden paper calls aggregation: each group of nodes becomes one node. The
// edges between two groups become one edge with their total weight, and the edges inside a group
// are dropped. Strengths, sizes and the amounts of the null model are added up.
//
// Invariant: any partition of the contracted graph has the same f1 and f2 as the partition of the
// original nodes that it stands for.

#include <vector>

#include "mocd/partition/overlaps.hpp"
#include "mocd/problem/problem.hpp"
#include "mocd/runtime/scheduler.hpp"

namespace mocd {

/// One object serves one thread.
class Contractor {
 public:
  explicit Contractor(Scheduler& scheduler) : scheduler_(scheduler) {}

  /// `groups` holds labels 0..group_count-1. The storage of `contracted` is reused. O(n + m).
  void operator()(const Problem& graph, const Buffer<Node>& groups, Node group_count,
                  Problem& contracted);

 private:
  /// One thread's share: the rows of the groups [begin, end).
  struct Piece {
    Node begin = 0;
    Node end = 0;
    Buffer<Node> neighbours;
    Buffer<double> weights;
  };

  /// Writes the rows of a piece, and into `ends` the end of each, counted from the piece's start.
  void link(const Problem& graph, const Buffer<Node>& groups, Piece& rows, Offset* ends) const;
  template <class Tally>
  void write_rows(const Problem& graph, const Buffer<Node>& groups, Tally tally, Node* met,
                  Piece& rows, Offset* ends) const;
  void join_rows(Problem& contracted);

  Scheduler& scheduler_;
  Members members_;
  std::vector<Piece> pieces_;
};

}  // namespace mocd
