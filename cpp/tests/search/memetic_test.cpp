#include <algorithm>
#include <cmath>

#include "mocd/search/breeder.hpp"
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

/// An exact solver for f1 = x and f2 = (1 − x)² / 2, whose best x is 1 − 1/γ.
IndividualPtr solved_at(double resolution) {
  const double kept = std::min(1 / resolution, 1.0);
  return scoring(1 - kept, kept * kept / 2);
}

/// Carries the matings out with that solver, and returns their number of targets.
std::size_t solve(const std::vector<Mating>& matings, IntervalQueue& queue, Archive& archive) {
  std::size_t count = 0;
  for (const Mating& mating : matings) {
    for (const auto& [resolution, incumbent] : mating.targets) {
      BOOST_CHECK_EQUAL(std::count(mating.parents.begin(), mating.parents.end(), incumbent), 1);
      archive.add({solved_at(resolution)});
      ++count;
    }
    queue.review(mating, static_cast<double>(mating.targets.size()), archive);
  }
  return count;
}

BOOST_AUTO_TEST_CASE(exploring_leaves_no_loss_above_the_largest_gap_and_takes_few_children) {
  Archive archive(100);
  archive.add({solved_at(1), solved_at(1e6)});
  IntervalQueue queue({}, 1, kDefaultTuning);
  std::size_t children = 0;
  while (const std::size_t count = solve(queue.explore(archive), queue, archive)) {
    BOOST_REQUIRE_LT(children += count, 60);
  }
  for (int step = -20; step < 70; ++step) {
    const double resolution = std::exp(step / 10.0);
    const double loss =
        solved_at(resolution)->terms.quality(resolution) - archive.best_quality(resolution);
    BOOST_CHECK_LT(loss, kDefaultTuning[kMaxGap]);
  }
}

BOOST_AUTO_TEST_CASE(the_main_resolution_always_breeds_and_the_others_as_work_allows) {
  Archive archive(100);
  archive.add({solved_at(1), solved_at(3.5), solved_at(1e6)});
  IntervalQueue queue({3.5}, 1, kDefaultTuning);
  for (int generation = 0; generation < 100; ++generation) {
    const auto work = static_cast<std::size_t>(generation % 10);
    const std::vector<Mating> matings = queue.improve(archive, static_cast<double>(work), 3);
    const std::vector<Target>& first = matings.at(0).targets;
    BOOST_CHECK(first.front().resolution == 3.5 || first.back().resolution == 3.5);
    BOOST_CHECK(matings[0].is_thorough == (generation > 0));
    BOOST_CHECK_LE(solve(matings, queue, archive), std::max<std::size_t>(work, 1));
    BOOST_CHECK_LE(queue.tried(archive).size(), 256);
  }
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
    const Mating mating{{{2, parents[0]}}, parents, features % 3 == 0, features % 2 == 0};
    const IndividualPtr child = breeder.breed(mating, random).back();
    Labels labels = child->labels.unpacked();
    BOOST_CHECK(close(child->terms, problem.terms(labels, child->community_count)));
    BOOST_CHECK_GT(child->terms.quality(2), parents[0]->terms.quality(2));
  }
}

}  // namespace
}  // namespace mocd::testing
