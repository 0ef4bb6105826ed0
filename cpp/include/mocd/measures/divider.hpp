#pragma once

#include "mocd/graph/members.hpp"
#include "mocd/leiden/leiden.hpp"

namespace mocd {

/// Divides one community of a hierarchy, given as a graph of its own. One object serves one thread.
class Divider {
 public:
  explicit Divider(const Context& context) : effort_(context), leiden_(effort_) {}

  /// Improves `parts`, which another partition's borders have cut out of the community.
  Node polish(const Problem& community, double resolution, Random& random, Labels& parts);

  /// Divides a community that is above `max_size`, and again each part that is above both that and
  /// `largest`. Small parts join up as far as `max_size` allows. Returns the number of parts.
  Node force(const Problem& community, Node max_size, Node largest, Random& random, Labels& parts);

 private:
  Node divide_once(const Problem& community, Node max_size, Random& random, Labels& parts);
  Node divide_part(const Problem& community, Span<Node> nodes, Node fresh, Node max_size,
                   Random& random, Labels& parts);

  Effort effort_;
  Leiden leiden_;
};

}  // namespace mocd
