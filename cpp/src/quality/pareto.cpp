#include "mocd/quality/pareto.hpp"

#include <limits>
#include <numeric>

namespace mocd {
namespace {

bool planar(const std::vector<Point>& points) { return points.empty() || points[0].size() == 2; }

}  // namespace

std::vector<Indices> sort_into_fronts(const std::vector<Point>& points) {
  Indices order(points.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  stable_sort_by(order, [&](std::size_t index) -> const Point& { return points[index]; });

  // In this order only earlier points can dominate one, and the fronts that do so come first: a
  // binary search finds its own. With two objectives, a front's latest member speaks for all.
  const bool latest_suffices = planar(points);
  std::vector<Indices> fronts;
  for (const std::size_t index : order) {
    const auto own = std::partition_point(fronts.begin(), fronts.end(), [&](const Indices& front) {
      return std::any_of(
          front.rbegin(), latest_suffices ? front.rbegin() + 1 : front.rend(),
          [&](std::size_t member) { return dominates(points[member], points[index]); });
    });
    (own == fronts.end() ? fronts.emplace_back() : *own).push_back(index);
  }
  return fronts;
}

Indices distinct_non_dominated(const std::vector<Point>& points) {
  if (points.empty()) {
    return {};
  }
  Indices front = sort_into_fronts(points).front();
  const auto equal = [&](std::size_t left, std::size_t right) {
    return points[left] == points[right];
  };
  front.erase(std::unique(front.begin(), front.end(), equal), front.end());
  return front;
}

std::vector<double> crowding_distances(const std::vector<Point>& points, const Indices& front) {
  constexpr double kAtAnEnd = std::numeric_limits<double>::infinity();
  std::vector<double> distances(front.size());
  // A front of two objectives that is sorted by one is sorted by the other too.
  const bool sorted = planar(points);
  Indices order(front.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  for (std::size_t axis = 0; !front.empty() && axis < points[0].size(); ++axis) {
    const auto value = [&](std::size_t member) { return points[front[member]][axis]; };
    if (!sorted) {
      stable_sort_by(order, value);
    }
    distances[order.front()] = distances[order.back()] = kAtAnEnd;
    const double range = value(order.back()) - value(order.front());
    for (std::size_t place = 1; place + 1 < order.size() && range != 0; ++place) {
      distances[order[place]] += (value(order[place + 1]) - value(order[place - 1])) / range;
    }
  }
  return distances;
}

std::vector<Standing> select_survivors(const std::vector<Point>& points, std::size_t count) {
  const std::vector<Indices> fronts = sort_into_fronts(points);
  std::vector<Standing> standings;
  for (std::size_t rank = 0; rank < fronts.size() && standings.size() < count; ++rank) {
    const std::vector<double> distances = crowding_distances(points, fronts[rank]);
    for (std::size_t member = 0; member < distances.size(); ++member) {
      standings.push_back({fronts[rank][member], rank, distances[member]});
    }
  }
  std::stable_sort(standings.begin(), standings.end(), std::mem_fn(&Standing::is_above));
  standings.resize(std::min(count, standings.size()));
  return standings;
}

Indices least_crowded_non_dominated(const std::vector<Point>& points, std::size_t count) {
  const Indices front = distinct_non_dominated(points);
  const auto front_points = mapped(front, [&](std::size_t index) { return points[index]; });
  return mapped(select_survivors(front_points, count),
                [&](const Standing& one) { return front[one.index]; });
}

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
