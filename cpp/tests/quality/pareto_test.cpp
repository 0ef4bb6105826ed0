#include "mocd/quality/pareto.hpp"

#include <algorithm>
#include <limits>

#include "support.hpp"

namespace mocd::testing {
namespace {

bool beats(const Point& left, const Point& right) {
  return left != right && std::equal(left.begin(), left.end(), right.begin(), std::less_equal<>());
}

/// Peels off the non-dominated points again and again.
std::vector<std::size_t> ranks_by_definition(const std::vector<Point>& points) {
  std::vector<std::size_t> ranks(points.size());
  for (std::size_t rank = 0; rank < points.size(); ++rank) {
    const std::vector<std::size_t> before = ranks;
    for (std::size_t one = 0; one < points.size(); ++one) {
      for (std::size_t other = 0; other < points.size(); ++other) {
        if (before[other] == rank && beats(points[other], points[one])) {
          ranks[one] = rank + 1;
        }
      }
    }
  }
  return ranks;
}

BOOST_AUTO_TEST_CASE(the_fast_sort_matches_the_definition) {
  Random random(1);
  for (int trial = 0; trial < 200; ++trial) {
    const std::uint32_t grid = 1 + random.below(30);  // coarse, for many ties
    std::vector<Point> points(random.below(50));
    for (Point& point : points) {
      while (point.size() < 2 + (trial % (Point::kMostObjectives - 1))) {
        point.push_back(random.below(grid));
      }
    }
    std::vector<std::size_t> ranks(points.size(), 999);
    const std::vector<Indices> fronts = sort_into_fronts(points);
    for (std::size_t rank = 0; rank < fronts.size(); ++rank) {
      for (const std::size_t index : fronts[rank]) {
        ranks[index] = rank;
      }
    }
    BOOST_CHECK(ranks == ranks_by_definition(points));
  }
}

const std::vector<Point> kPoints{{0, 8}, {1, 4}, {2, 3}, {4, 0}, {3, 5}};

BOOST_AUTO_TEST_CASE(crowding_is_the_box_between_neighbours_over_the_range) {
  const double edge = std::numeric_limits<double>::infinity();
  const std::vector<double> expected{edge, 2 / 4.0 + 5 / 8.0, 3 / 4.0 + 4 / 8.0, edge};
  BOOST_CHECK(crowding_distances(kPoints, {0, 1, 2, 3}) == expected);
}

BOOST_AUTO_TEST_CASE(crowding_sorts_along_each_of_three_objectives) {
  const std::vector<Point> points{{0, 8, 2}, {1, 4, 9}, {2, 3, 3}, {4, 0, 1}};
  const std::vector<double> distances = crowding_distances(points, {0, 1, 2, 3});
  BOOST_CHECK_EQUAL(distances[1], std::numeric_limits<double>::infinity());
  BOOST_CHECK_EQUAL(distances[2], 3 / 4.0 + 4 / 8.0 + 7 / 8.0);
}

BOOST_AUTO_TEST_CASE(survivors_go_by_rank_then_by_crowding) {
  Indices order;
  for (const Standing& standing : select_survivors(kPoints, 5)) {
    order.push_back(standing.index);
  }
  BOOST_CHECK((order == Indices{0, 3, 2, 1, 4}));
  BOOST_CHECK_EQUAL(select_survivors(kPoints, 3).size(), 3);
}

BOOST_AUTO_TEST_CASE(equal_points_appear_once_on_the_distinct_front) {
  BOOST_CHECK((distinct_non_dominated({{1, 1}, {0, 2}, {1, 1}, {1, 2}}) == Indices{1, 0}));
}

}  // namespace
}  // namespace mocd::testing
