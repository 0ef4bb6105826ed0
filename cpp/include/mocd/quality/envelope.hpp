#pragma once

#include <cstddef>
#include <vector>

#include "mocd/quality/point.hpp"

namespace mocd {

/// A point that minimises x + γ·y, from this γ up to the next piece's.
struct EnvelopePiece {
  std::size_t index;
  double from;
};

/// The points (x, y) that are best for some interval of γ ≥ 0, by rising γ. O(N log N).
std::vector<EnvelopePiece> lower_envelope(const std::vector<Point>& points);

}  // namespace mocd
