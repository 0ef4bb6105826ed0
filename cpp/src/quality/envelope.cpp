#include "mocd/quality/envelope.hpp"

#include "mocd/quality/pareto.hpp"

namespace mocd {

std::vector<EnvelopePiece> lower_envelope(const std::vector<Point>& points) {
  // Each point is a line in γ, and the front lists them from the steepest to the flattest.
  std::vector<EnvelopePiece> pieces;
  for (const std::size_t index : distinct_non_dominated(points)) {
    double from = 0;
    while (!pieces.empty()) {
      const Point& last = points[pieces.back().index];
      from = (points[index][0] - last[0]) / (last[1] - points[index][1]);
      if (from > pieces.back().from) {
        break;
      }
      pieces.pop_back();
    }
    pieces.push_back({index, from});
  }
  return pieces;
}

}  // namespace mocd
