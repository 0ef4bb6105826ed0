
#include "mocd/published/population.hpp"
#include "mocd/published/selection/grid_archive.hpp"
#include "support.hpp"

namespace mocd::testing {
namespace {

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
  population.survive();
  population.child(0) = {'c', {3, 3}};
  population.child(1) = {'d', {2, 2}};
  population.survive();
  BOOST_CHECK_EQUAL(population.parents()[0].genome, 'a');
  BOOST_CHECK_EQUAL(population.parents()[1].genome, 'd');
  BOOST_CHECK_EQUAL(population.front().size(), 1);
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
