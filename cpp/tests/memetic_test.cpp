#include <algorithm>

#include "mocd/algorithms/memetic/ladder.hpp"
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

BOOST_AUTO_TEST_CASE(a_requested_rung_breeds_every_time_and_failing_rungs_stall) {
  Random random(1);
  const Problem problem = random_edges(300, 900, Kind::kSimple, random).build();
  Workers workers(1);
  Archive archive(9);
  archive.add({scoring(0, 1), scoring(0.1, 0.5), scoring(0.6, 0.1)});
  Ladder ladder(Span{arrange(problem, workers)}, archive, 1.2345);
  int generations = 0;
  for (; !ladder.stalled() && generations < 999; ++generations) {
    const std::vector<Mating> matings = ladder.plan(archive, 3, random);
    BOOST_CHECK(std::any_of(matings.begin(), matings.end(),
                            [](const Mating& one) { return one.resolution == 1.2345; }));
    BOOST_CHECK(matings[0].parents[0] == archive.best_at(matings[0].resolution));
    ladder.review(archive, std::vector<Nursery::Brood>(matings.size(), {{}, {}, 1}));
  }
  BOOST_CHECK(generations > 1 && generations < 999);
}

BOOST_AUTO_TEST_CASE(a_child_knows_its_score_and_is_no_worse_than_its_first_parent) {
  Random random(2);
  Workers workers(1);
  const Breeding breeding{9, 2, 1, 1};
  const Limits limits;
  for (unsigned features = 0; features < kModels / 2; ++features) {
    const Problem problem =
        with_model(random_edges(60, 200, Kind::kWeighted, random), features, random).build();
    Breeder breeder(problem, breeding, limits, workers);
    const Mating mating{
        2,
        {breeder.score(random_labels(60, 5, random)), breeder.score(random_labels(60, 9, random))},
        features % 2 == 0};
    const IndividualPtr child = breeder.breed(mating, random);
    Labels labels;
    child->labels.unpack(labels);
    BOOST_CHECK(close(child->terms, problem.terms(labels, child->community_count)));
    BOOST_CHECK_GT(child->terms.quality(2), mating.parents[0]->terms.quality(2));
  }
}

}  // namespace
}  // namespace mocd::testing
