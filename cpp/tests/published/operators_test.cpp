#include <numeric>

#include "mocd/published/operators/adaptive_choice.hpp"
#include "mocd/published/operators/label_crossovers.hpp"
#include "mocd/published/operators/locus.hpp"
#include "mocd/published/operators/subset_sampler.hpp"
#include "mocd/published/pcacd/island.hpp"
#include "support.hpp"

namespace mocd::testing {
namespace {

BOOST_AUTO_TEST_CASE(genes_decode_to_the_components_of_their_links) {
  Random random(1);
  Buffer<Node> scratch;
  for (int trial = 0; trial < 60; ++trial) {
    const Node size = 1 + random.below(600);
    Genes genes = random_labels(size, size, random);
    Edges links{size};
    for (Node node = 0; node < size; ++node) {
      genes[node] =
          trial % 2 == 0 && random.chance(0.998) ? (node + 1) % size : genes[node];  // long chains
      links.add(node, genes[node]);
    }
    Labels expected(size);
    Labels labels;
    const Node count = decode_genes(genes, labels, scratch);
    BOOST_CHECK_EQUAL(count, split_into_components(links.build(), expected));
    split_into_components(links.build(), labels);
    BOOST_CHECK(labels == expected);
  }
}

BOOST_AUTO_TEST_CASE(crossovers_take_half_the_genes_or_one_stretch) {
  Random random(2);
  Genes child(4000, 0);
  uniform_crossover(child, Genes(4000, 1), random);
  BOOST_CHECK(plausible(std::accumulate(child.begin(), child.end(), 0.0), 4000, 0.5));

  Labels places = singletons(50);
  random.shuffle(places);
  for (int trial = 0; trial < 20; ++trial) {
    child.assign(50, 0);
    two_point_crossover(child, Genes(50, 1), places, random);
    std::set<Node> taken;
    for (Node node = 0; node < 50; ++node) {
      if (child[node] == 1) {
        taken.insert(places[node]);
      }
    }
    BOOST_CHECK(taken.empty() || *taken.rbegin() - *taken.begin() + 1 == taken.size());
  }
}

BOOST_AUTO_TEST_CASE(one_way_crossover_lays_one_community_over_the_child) {
  Labels child{0, 0, 1, 2, 2, 2, 0, 1};
  one_way_crossover(child, {0, 1, 1, 0, 2, 2, 0, 2}, 3);
  BOOST_CHECK((child == Labels{3, 0, 1, 3, 2, 2, 3, 1}));
}

BOOST_AUTO_TEST_CASE(a_conical_area_matches_a_count_of_grid_points) {
  constexpr int kSteps = 600;
  for (const Point& point : {Point{0.2, 0.3}, Point{0.3, 0.1}, Point{0.25, 0.25}}) {
    int undominated = 0;
    for (int x = 0; x < kSteps; ++x) {
      for (int y = 0; y < kSteps; ++y) {
        const Point other{(x + 0.5) / kSteps, (y + 0.5) / kSteps};
        undominated += cacd::cone_of(other, {0, 0}, 5) == cacd::cone_of(point, {0, 0}, 5) &&
                       !dominates(point, other);
      }
    }
    BOOST_CHECK_CLOSE(cacd::conical_area(point, {0, 0}, 5), 1.0 * undominated / kSteps / kSteps, 2);
  }
  BOOST_CHECK_LT(cacd::conical_area({0.01, 0.9}, {0, 0}, 5),
                 cacd::conical_area({0.02, 0.5}, {0, 0}, 5));
  BOOST_CHECK_LT(cacd::conical_area({0.9, 0.01}, {0, 0}, 5),
                 cacd::conical_area({0.5, 0.02}, {0, 0}, 5));
}

BOOST_AUTO_TEST_CASE(an_operator_that_succeeds_gains_probability_within_the_bounds) {
  AdaptiveChoice choice({0.35, 0.35, 0.30}, 0.2, 0.6);
  Random random(4);
  for (int generation = 0; generation < 100; ++generation) {
    for (int child = 0; child < 100; ++child) {
      const std::size_t drawn = choice.draw(random);
      choice.record(drawn, random.chance(drawn == 2 ? 0.9 : 0.1));
    }
    choice.adapt();
  }
  BOOST_CHECK(close({choice.probabilities()[0], choice.probabilities()[2]}, {0.2, 0.6}));
}

BOOST_AUTO_TEST_CASE(the_sampler_picks_items_independently_at_any_rate) {
  Random random(2);
  constexpr std::uint32_t kItems = 2000000;
  Buffer<std::uint32_t> picks(kItems + SubsetSampler::kSlack);
  for (const double rate : {0.0, 1e-4, 0.003, 0.2, 0.97, 1.0}) {
    const std::size_t count = SubsetSampler(rate).sample(7, 7 + kItems, random, picks.data());
    BOOST_CHECK(plausible(static_cast<double>(count), kItems, rate));
    double adjacent = 0;
    for (std::size_t pick = 1; pick < count; ++pick) {
      adjacent += picks[pick] == picks[pick - 1] + 1 ? 1 : 0;
    }
    if (count > 0) {
      BOOST_CHECK(plausible(adjacent, static_cast<double>(count - 1), rate));
      BOOST_CHECK(picks[0] >= 7 && picks[count - 1] < 7 + kItems);
    }
  }
}

}  // namespace
}  // namespace mocd::testing
