#pragma once

#include "mocd/graph/graph.hpp"
#include "mocd/graph/labels.hpp"
#include "mocd/graph/meeting_searches.hpp"

namespace mocd {

/// Finds what would be cut off from a connected community if some of its nodes left.
/// One object serves one thread.
class StrandedSearch {
 public:
  /// Appends to `leaving` every piece that would remain but one.
  void add_stranded(const Graph& graph, const Labels& labels, Buffer<Node>& leaving);

 private:
  Marks leaves_;
  MeetingSearches searches_;
};

}  // namespace mocd
