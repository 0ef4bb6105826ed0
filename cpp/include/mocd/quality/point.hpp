#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cstddef>
#include <initializer_list>
#include <utility>
#include <vector>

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
  double operator[](std::size_t axis) const { return values_[axis]; }
  [[nodiscard]] const double* begin() const { return values_.data(); }
  [[nodiscard]] const double* end() const { return values_.data() + size_; }

  /// These compare points of one size.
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
      points.begin(), points.end(),
      [&](const Point& one, const Point& other) { return one[axis] < other[axis]; });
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

}  // namespace mocd
