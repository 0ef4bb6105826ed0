#pragma once

// Tells whether some nodes, the *seeds*, are connected to each other, at a cost that follows the
// pieces that are cut off and not the rest.
//
// A breadth-first search starts from each seed. The searches take turns, and unite when they meet.
// One that runs out of nodes has found a whole component. They stop when only one is still open, so
// the largest component is seldom read in full.

#include <cstddef>

#include "mocd/graph/disjoint_sets.hpp"
#include "mocd/graph/labels.hpp"

namespace mocd {

/// The searches from one set of seeds. One object serves one thread.
class MeetingSearches {
 public:
  /// Forgets the seeds, and all that the searches have reached.
  void reset(Node node_count) {
    for (const Node node : reached_) {
      search_of_[node] = kNoLabel;
    }
    reached_.clear();
    search_of_.resize(node_count, kNoLabel);
  }

  /// Starts a search at the node. A seed may be added more than once.
  void add_seed(Node node) {
    if (search_of_[node] == kNoLabel) {
      search_of_[node] = static_cast<Node>(reached_.size());
      reached_.push_back(node);
    }
  }

  /// Runs the searches on the graph that `for_each_neighbour(node, visit)` defines. It then calls
  /// `cut_off(node, piece)` for the nodes of all components with a seed but one. `piece` is under
  /// the number of seeds.
  template <class ForEachNeighbour, class CutOff>
  void run(const ForEachNeighbour& for_each_neighbour, const CutOff& cut_off) {
    auto open = static_cast<Node>(reached_.size());
    met_.reset(open);
    waiting_.assign(open, 1);
    for (std::size_t head = 0; open > 1; ++head) {
      Node search = met_.find(search_of_[reached_[head]]);
      for_each_neighbour(reached_[head], [&](Node other) {
        if (search_of_[other] == kNoLabel) {
          search_of_[other] = search;
          reached_.push_back(other);
          ++waiting_[search];
        } else if (const Node second = met_.find(search_of_[other]); second != search) {
          const Node waiting = waiting_[search] + waiting_[second];
          search = met_.unite(search, second);
          waiting_[search] = waiting;
          --open;
        }
      });
      // The last open search stays open, even if it has nothing more to find.
      if (open > 1 && --waiting_[search] == 0) {
        --open;
      }
    }
    for (const Node node : reached_) {
      if (const Node search = met_.find(search_of_[node]); waiting_[search] == 0) {
        cut_off(node, search);
      }
    }
  }

 private:
  /// For each node: the search that reached it, or `kNoLabel`.
  Buffer<Node> search_of_;
  Buffer<Node> reached_;
  /// For each search: the number of nodes that it has reached and not yet looked around.
  Buffer<Node> waiting_;
  DisjointSets met_;
};

}  // namespace mocd
