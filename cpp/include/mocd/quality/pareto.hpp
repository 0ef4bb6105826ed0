#pragma once

// The Pareto toolkit. It sees objective vectors, all minimised, and never a genome.

#include <algorithm>
#include <array>
#include <cassert>
#include <cstddef>
#include <functional>
#include <initializer_list>
#include <utility>
#include <vector>

#include "mocd/base/ranges.hpp"

namespace mocd {

/// The objectives of one partition, each signed so that less is better. They lie in the object
/// itself, because a generation sorts and sends hundreds of them.
class Point {
 public:
  static constexpr std::size_t kMostObjectives = 6;

  Point() = default;
  Point(std::initializer_list<double> values) {
    for (const double value : values) {
      push_back(value);
    }
  }

  void push_back(double value) {
    assert(size_ < kMostObjectives);
    values_[size_++] = value;
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  double& operator[](std::size_t axis) { return values_[axis]; }
  double operator[](std::size_t axis) const { return values_[axis]; }
  [[nodiscard]] const double* begin() const { return values_.data(); }
  [[nodiscard]] const double* end() const { return values_.data() + size_; }

  /// Only points with the same number of objectives may be compared.
  bool operator==(const Point& other) const { return std::equal(begin(), end(), other.begin()); }
  bool operator!=(const Point& other) const { return !(*this == other); }
  bool operator<(const Point& other) const {
    return std::lexicographical_compare(begin(), end(), other.begin(), other.end());
  }

 private:
  std::array<double, kMostObjectives> values_{};
  std::size_t size_ = 0;
};

/// The least and the greatest value of one objective. There must be a point.
inline std::pair<double, double> extent_of(const std::vector<Point>& points, std::size_t axis) {
  const auto [least, most] = std::minmax_element(
      points.begin(), points.end(), by([axis](const Point& one) { return one[axis]; }));
  return {(*least)[axis], (*most)[axis]};
}

inline bool dominates(const Point& left, const Point& right) {
  for (std::size_t axis = 0; axis < left.size(); ++axis) {
    if (left[axis] > right[axis]) {
      return false;
    }
  }
  return left != right;
}

using Indices = std::vector<std::size_t>;

/// The non-dominated fronts, best first, each by rising first objective.
/// O(N log N) for two objectives, and at worst O(N²) for more.
std::vector<Indices> sort_into_fronts(const std::vector<Point>& points);

/// The first front, with the earliest of each set of equal points.
Indices distinct_non_dominated(const std::vector<Point>& points);

/// NSGA-II's crowding distance of each member of one front; infinite at its ends.
std::vector<double> crowding_distances(const std::vector<Point>& points, const Indices& front);

/// A point's index, the rank of its front from 0, and its crowding distance.
struct Standing {
  std::size_t index;
  std::size_t rank;
  double crowding;

  /// NSGA-II's crowded comparison.
  [[nodiscard]] bool is_above(const Standing& other) const {
    return rank != other.rank ? rank < other.rank : crowding > other.crowding;
  }
};

/// A rule of survival. It chooses at most `count` of the points, by rising rank of their front.
using Survival = std::function<std::vector<Standing>(const std::vector<Point>&, std::size_t count)>;

/// NSGA-II's survival: the `count` best points by rank, then by crowding, best first.
std::vector<Standing> select_survivors(const std::vector<Point>& points, std::size_t count);

/// The `count` points of `distinct_non_dominated` with the highest crowding distance, by falling
/// distance.
Indices least_crowded_non_dominated(const std::vector<Point>& points, std::size_t count);

/// A point that minimises x + γ·y, from this γ up to the next piece's.
struct EnvelopePiece {
  std::size_t index;
  double from;
};

/// The points (x, y) that are best for some interval of γ ≥ 0, by rising γ. O(N log N).
std::vector<EnvelopePiece> lower_envelope(const std::vector<Point>& points);

}  // namespace mocd
