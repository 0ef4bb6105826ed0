#include <algorithm>
#include <limits>

#include "mocd/published/population.hpp"
#include "mocd/published/selection/grid_archive.hpp"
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

BOOST_AUTO_TEST_CASE(a_tournament_takes_the_better_of_two_draws) {
  const std::vector<Standing> standings{{7, 0, 2}, {8, 0, 1}, {9, 1, 5}};
  Random random(2);
  std::map<std::size_t, int> wins;
  for (int trial = 0; trial < 9000; ++trial) {
    ++wins[binary_tournament(standings, random)];
  }
  BOOST_CHECK(plausible(wins[7], 9000, 5 / 9.0));
  BOOST_CHECK(plausible(wins[8], 9000, 3 / 9.0));
}

BOOST_AUTO_TEST_CASE(a_parent_survives_worse_children) {
  Population<char> population(2);
  population.child(0) = {'a', {1, 1}};
  population.child(1) = {'b', {4, 4}};
  population.survive(select_survivors);
  population.child(0) = {'c', {3, 3}};
  population.child(1) = {'d', {2, 2}};
  population.survive(select_survivors);
  BOOST_CHECK_EQUAL(population.parents()[0].genome, 'a');
  BOOST_CHECK_EQUAL(population.parents()[1].genome, 'd');
  BOOST_CHECK_EQUAL(population.front_size(), 1);
}

BOOST_AUTO_TEST_CASE(the_grid_thins_its_fullest_cell_and_breeds_from_the_emptier) {
  std::vector<Point> points{{100, 0}, {200, 200}, {100, 0}};
  for (double step = 0; step < 9; ++step) {
    points.push_back({step, 100 - step});
  }
  Random random(1);
  GridArchive archive;
  std::set<std::size_t> kept;
  for (const Standing& standing : archive.select(points, 5, random)) {
    kept.insert(standing.index);
  }
  BOOST_CHECK(kept.size() == 5 && *kept.begin() == 0 && *std::next(kept.begin()) > 2);
  double lonely = 0;
  for (int draw = 0; draw < 4000; ++draw) {
    const std::size_t parent = archive.pick(random);
    BOOST_REQUIRE(kept.count(parent) == 1);
    lonely += parent == 0 ? 1 : 0;
  }
  BOOST_CHECK(plausible(lonely, 4000, 0.75));
}

}  // namespace
}  // namespace mocd::testing
