#pragma once

#include <algorithm>

#include "mocd/graph/members.hpp"
#include "mocd/leiden/leiden.hpp"

namespace mocd {

/// Divides one community of a hierarchy, given as a graph of its own. One object serves one thread.
class Divider {
 public:
  explicit Divider(const Context& context) : effort_(context), leiden_(effort_) {}

  /// Improves `parts`, which another partition's borders have cut out of the community.
  Node polish(const Problem& community, double resolution, Random& random, Labels& parts) {
    leiden_.pass(community, {std::min(resolution, kLargestResolution)}, random, parts);
    return community.connect(parts);
  }

  /// Divides a community that is above `max_size`, and again each part that is above both that and
  /// `largest`. Small parts join up as far as `max_size` allows. Returns the number of parts.
  Node force(const Problem& community, Node max_size, Node largest, Random& random, Labels& parts) {
    Node count = divide_once(community, max_size, random, parts);
    for (Node before = 0; count > before;) {
      before = count;
      const Members members(parts, count);
      const Buffer<Node> sizes = community.community_sizes(parts, count);
      for (Node part = 0; part < before; ++part) {
        const Span<Node> nodes = members[part];
        if (sizes[part] <= std::max(max_size, largest) || nodes.size() < 2) {
          continue;
        }
        // The first piece keeps the part's label.
        Labels pieces;
        const Node found =
            divide_once(community_of(community, parts, nodes), max_size, random, pieces);
        for (Node place = 0; place < pieces.size(); ++place) {
          parts[nodes[place]] = pieces[place] == 0 ? part : count + pieces[place] - 1;
        }
        count += found - 1;
      }
    }
    return count;
  }

 private:
  /// Divides once, and gives at least two parts for a community above `max_size`.
  Node divide_once(const Problem& community, Node max_size, Random& random, Labels& parts) {
    assign_singletons(parts, community.node_count());
    // The γ at which the community, left whole, scores 0: what γ = 1 is to a whole graph. It is 0/0
    // where weights are too light to square.
    const Labels whole(parts.size());
    const double resolution =
        (community.intra(parts) - community.intra(whole)) / community.inter(whole, 1);
    if (polish(community, resolution >= 0 ? resolution : 0, random, parts) == 1) {
      assign_singletons(parts, community.node_count());
    }
    // At γ = 0 only the weight inside counts, so small parts join up as far as the cap allows.
    leiden_.pass(community, {0, {}, Limits::capped(max_size)}, random, parts);
    return community.connect(parts);
  }

  Effort effort_;
  Leiden leiden_;
};

}  // namespace mocd
