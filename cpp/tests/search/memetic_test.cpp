#include <algorithm>

#include "mocd/search/resolution_schedule.hpp"
#include "support.hpp"

namespace mocd::testing {
namespace {

using namespace memetic;

IndividualPtr scoring(double intra, double inter) {
  return std::make_shared<Individual>(Individual{{}, 2, {intra, inter}});
}

BOOST_AUTO_TEST_CASE(the_archive_keeps_the_best_at_each_resolution_beyond_its_capacity) {
  const std::vector<IndividualPtr> best{scoring(0, 1), scoring(0.1, 0.5), scoring(0.6, 0.1)};
  const IndividualPtr between = scoring(0.4, 0.4);
  Archive small(2);
  Archive large(9);
  for (Archive* archive : {&small, &large}) {
    archive->add({best[2], between, nullptr, scoring(0.2, 0.6), best[0], best[1]});
  }
  BOOST_CHECK(small.members() == best);
  BOOST_CHECK((large.members() == std::vector{best[0], best[1], between, best[2]}));
  BOOST_CHECK(small.best_at(1) == best[1]);

  const IndividualPtr level = scoring(0.1, 0.5);
  small.add({level});
  BOOST_CHECK(small.best_at(1) == level);
}

BOOST_AUTO_TEST_CASE(a_requested_band_breeds_every_time_and_failing_bands_stall) {
  Random random(1);
  const Problem problem = random_edges(300, 900, Kind::kSimple, random).build();
  Scheduler scheduler(1);
  Archive archive(9);
  archive.add({scoring(0, 1), scoring(0.1, 0.5), scoring(0.6, 0.1)});
  ResolutionSchedule schedule({arrange(problem, {scheduler}), kDefaultTuning}, archive, 1.2345,
                              kDefaultTuning);
  int generations = 0;
  for (; !schedule.stalled() && generations < 999; ++generations) {
    const std::vector<Mating> matings = schedule.plan(archive, 3, random);
    BOOST_CHECK_EQUAL(matings[0].targets[0].resolution, 1.2345);
    for (const auto& [resolution, incumbent] : matings.back().targets) {
      const auto& parents = matings.back().parents;
      BOOST_CHECK(incumbent == archive.best_at(resolution));
      BOOST_CHECK_EQUAL(std::count(parents.begin(), parents.end(), incumbent), 1);
    }
    schedule.review(archive);
  }
  BOOST_CHECK(generations > 1 && generations < 999);
}

BOOST_AUTO_TEST_CASE(few_matings_go_to_the_bands_nearest_to_one_and_the_others_wait) {
  Random random(1);
  const Problem problem = random_edges(300, 900, Kind::kSimple, random).build();
  Scheduler scheduler(1);
  Archive archive(9);
  archive.add({scoring(0, 1), scoring(0.1, 0.5), scoring(0.6, 0.1), scoring(1, 0.001)});
  ResolutionSchedule schedule({arrange(problem, {scheduler}), kDefaultTuning}, archive, {},
                              kDefaultTuning);
  const std::vector<Mating> least = schedule.plan(archive, 3, random, 0);
  BOOST_REQUIRE(least.size() == 1 && least[0].targets.size() == 1);
  BOOST_CHECK_EQUAL(least[0].targets[0].resolution, 1);
  schedule.review(archive);
  const std::vector<Mating> next = schedule.plan(archive, 3, random, 2);
  BOOST_REQUIRE_EQUAL(next.size(), 2);
  BOOST_CHECK_GT(next[0].targets.back().resolution, 1.5);
  BOOST_CHECK_LT(next[1].targets.front().resolution, 0.7);
}

BOOST_AUTO_TEST_CASE(nodes_share_a_cell_where_all_parents_put_them_together) {
  Random random(3);
  std::vector<Labels> partitions;
  std::vector<IndividualPtr> parents;
  for (const Node count : {2, 3, 5}) {
    const auto parent = std::make_shared<Individual>();
    parent->labels.assign(partitions.emplace_back(random_labels(50, count, random)).data(), 50,
                          count);
    parents.push_back(parent);
  }
  Labels cells;
  find_cells(parents, cells);
  for (Node one = 0; one < 50; ++one) {
    for (Node other = 0; other < one; ++other) {
      const auto together = [&](const Labels& labels) { return labels[one] == labels[other]; };
      BOOST_CHECK_EQUAL(together(cells),
                        std::all_of(partitions.begin(), partitions.end(), together));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_child_knows_its_score_and_is_better_than_a_random_parent) {
  Random random(2);
  Scheduler scheduler(1);
  const Breeding breeding{9, 2, 1, 1};
  const Limits limits;
  for (unsigned features = 0; features < kModels / 2; ++features) {
    const Problem problem =
        with_model(random_edges(60, 200, Kind::kWeighted, random), features, random).build();
    Breeder breeder(problem, breeding, limits, {scheduler});
    const std::vector parents{breeder.score(random_labels(60, 5, random)),
                              breeder.score(random_labels(60, 9, random))};
    const Mating mating{{{2, parents[0]}}, parents, {}, {}, features % 2 == 0};
    const IndividualPtr child = breeder.breed(mating, random).back();
    Labels labels = child->labels.unpacked();
    BOOST_CHECK(close(child->terms, problem.terms(labels, child->community_count)));
    BOOST_CHECK_GT(child->terms.quality(2), parents[0]->terms.quality(2));
  }
}

}  // namespace
}  // namespace mocd::testing
