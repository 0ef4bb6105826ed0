// NSGA-III's survival, against what pymoo 0.6.2 gives for three sets of random points.

#include "mocd/published/selection/niching.hpp"

#include <algorithm>

#include "support.hpp"

namespace mocd::testing {
namespace {

struct NichedPoint {
  std::vector<double> objectives;
  /// Its nearest direction, times the divisions of the lattice, and its distance from that.
  std::vector<double> direction;
  double distance;
};

struct NichingCase {
  double divisions;
  /// The points go by front. So many are in the first, and so many in all but the last.
  std::size_t non_dominated;
  std::size_t certain;
  /// The survivors of each niche, sorted. Lots decide which niche has which number.
  Indices fullness;
  std::vector<NichedPoint> points;
};

const std::vector<NichingCase> kOfPymoo{{5,
                                         7,
                                         0,
                                         {0, 0, 1, 1, 2, 2},
                                         {{{74, 271}, {1, 4}, 0.064983},
                                          {{344, -24}, {5, 0}, 0.045694},
                                          {{38, 330}, {1, 4}, 0.047697},
                                          {{390, -50}, {5, 0}, 0.000000},
                                          {{154, 163}, {3, 2}, 0.084864},
                                          {{-9, 519}, {0, 5}, 0.000000},
                                          {{9, 493}, {0, 5}, 0.045113}}},
                                        {3,
                                         17,
                                         0,
                                         {1, 1, 1, 1, 1, 1, 1, 1, 1, 1},
                                         {{{13, -48, 615}, {0, 0, 3}, 0.086035},
                                          {{238, 12, -45}, {2, 1, 0}, 0.130582},
                                          {{183, 18, -10}, {1, 2, 0}, 0.143609},
                                          {{405, -46, 99}, {2, 0, 1}, 0.035985},
                                          {{-16, 64, 173}, {0, 2, 1}, 0.111553},
                                          {{7, 7, 138}, {0, 1, 2}, 0.144673},
                                          {{202, -43, 290}, {1, 0, 2}, 0.043979},
                                          {{-47, 128, -45}, {0, 3, 0}, 0.007834},
                                          {{290, -7, -33}, {2, 1, 0}, 0.031389},
                                          {{319, -50, 192}, {2, 0, 1}, 0.189487},
                                          {{706, -36, -3}, {3, 0, 0}, 0.119595},
                                          {{87, 16, 62}, {1, 1, 1}, 0.137544},
                                          {{-18, -8, 321}, {0, 1, 2}, 0.120320},
                                          {{74, 52, -40}, {1, 2, 0}, 0.103917},
                                          {{514, -27, -37}, {3, 0, 0}, 0.131334},
                                          {{43, -21, 507}, {0, 0, 3}, 0.207156},
                                          {{578, -30, -49}, {3, 0, 0}, 0.112360}}},
                                        {2,
                                         18,
                                         0,
                                         {0, 0, 0, 0, 0, 2, 2, 2, 2, 2},
                                         {{{49, 182, 155, 583}, {0, 0, 1, 1}, 0.487811},
                                          {{237, 482, 63, 188}, {1, 1, 0, 0}, 0.311569},
                                          {{91, 218, 39, 597}, {1, 0, 0, 1}, 0.531054},
                                          {{176, 485, -12, 96}, {1, 1, 0, 0}, 0.241378},
                                          {{-7, 177, 179, 481}, {0, 0, 1, 1}, 0.314194},
                                          {{117, 305, 131, 461}, {0, 1, 0, 1}, 0.610275},
                                          {{155, 291, 66, 359}, {1, 1, 0, 0}, 0.550791},
                                          {{141, 204, 169, 275}, {1, 0, 1, 0}, 0.504282},
                                          {{74, 342, 372, 471}, {0, 0, 1, 1}, 0.771132},
                                          {{150, 123, 88, 659}, {1, 0, 0, 1}, 0.414911},
                                          {{126, 87, 237, 257}, {1, 0, 1, 0}, 0.361625},
                                          {{75, 63, 175, 497}, {0, 0, 1, 1}, 0.378752},
                                          {{111, 472, 47, 533}, {0, 1, 0, 1}, 0.498353},
                                          {{75, 457, 55, 309}, {0, 1, 0, 1}, 0.520436},
                                          {{-24, 282, 40, 642}, {0, 1, 0, 1}, 0.347940},
                                          {{207, 99, 114, 562}, {1, 0, 0, 1}, 0.341543},
                                          {{271, 309, 41, 213}, {1, 1, 0, 0}, 0.423783},
                                          {{219, 223, 215, 47}, {1, 0, 1, 0}, 0.413279}}}};

BOOST_AUTO_TEST_CASE(nsga3_normalises_and_niches_as_pymoo_does) {
  for (const NichingCase& expected : kOfPymoo) {
    const std::vector<Point> points = mapped(expected.points, [](const NichedPoint& one) {
      Point point;
      for (const double value : one.objectives) {
        point.push_back(value);
      }
      return point;
    });
    const std::size_t count = expected.fullness.size();
    const std::vector<Point> directions = reference_directions(points[0].size(), count);
    BOOST_REQUIRE_EQUAL(directions.size(), count);
    const std::vector<Niche> niches = find_niches(points, expected.non_dominated, directions);
    for (std::size_t index = 0; index < points.size(); ++index) {
      BOOST_CHECK_SMALL(niches[index].distance - expected.points[index].distance, 1e-5);
      for (std::size_t axis = 0; axis < points[0].size(); ++axis) {
        const double found = directions[niches[index].direction][axis] * expected.divisions;
        BOOST_CHECK_SMALL(found - expected.points[index].direction[axis], 1e-9);
      }
    }

    Random random(1);
    Indices fullness(count);
    std::vector<double> nearest(count, 1e9);
    std::set<std::size_t> taken;
    for (const Standing& survivor : select_by_niches(points, count, directions, random)) {
      const Niche& niche = niches[survivor.index];
      ++fullness[niche.direction];
      nearest[niche.direction] = std::min(nearest[niche.direction], niche.distance);
      taken.insert(survivor.index);
    }
    // The whole fronts survive. A niche that they leave empty gets its nearest point, if any.
    std::set<std::size_t> occupied;
    for (std::size_t index = 0; index < points.size(); ++index) {
      const Niche& niche = niches[index];
      if (index < expected.certain) {
        BOOST_CHECK_EQUAL(taken.count(index), 1);
        occupied.insert(niche.direction);
      } else if (occupied.count(niche.direction) == 0 && fullness[niche.direction] > 0) {
        BOOST_CHECK_GE(niche.distance, nearest[niche.direction]);
      }
    }
    std::sort(fullness.begin(), fullness.end());
    BOOST_CHECK(fullness == expected.fullness);
  }
}

}  // namespace
}  // namespace mocd::testing
