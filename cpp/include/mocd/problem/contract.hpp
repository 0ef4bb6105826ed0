#pragma once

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
  /// The weight from one group to each other one, and a list of those that it has met.
  struct Links {
    Buffer<double> weights;
    Buffer<Offset> counts;
    Buffer<Node> met;
  };

  void sort_members(const Problem& graph, const Buffer<Node>& groups, Problem& contracted);
  /// Writes the adjacency of the groups [begin, end) into `rows`, as if they were the first.
  void link(const Problem& graph, const Buffer<Node>& groups, Node begin, Node end, Links& links,
            Graph& rows) const;
  template <class Tally>
  void write_rows(const Problem& graph, const Buffer<Node>& groups, Node begin, Node end,
                  Tally tally, Node* met, Graph& rows) const;

  Workers& workers_;
  Links links_;
  /// The members of group g are `members_[starts_[g]]` up to the next group's.
  Buffer<Node> starts_;
  Buffer<Node> members_;
};

}  // namespace mocd
