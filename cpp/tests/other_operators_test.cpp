// The parts of MOGGA+, PCACD, I-NSGAII and MOGA-Net.

#include <algorithm>
#include <numeric>

#include "mocd/limits/boundary_moves.hpp"
#include "mocd/published/operators/adaptive_choice.hpp"
#include "mocd/published/operators/label_operators.hpp"
#include "mocd/published/operators/locus.hpp"
#include "mocd/published/operators/radial_growth.hpp"
#include "mocd/published/selection/cones.hpp"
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
        undominated +=
            cone_of(other, {0, 0}, 5) == cone_of(point, {0, 0}, 5) && !dominates(point, other);
      }
    }
    BOOST_CHECK_CLOSE(conical_area(point, {0, 0}, 5), 1.0 * undominated / kSteps / kSteps, 2);
  }
  BOOST_CHECK_LT(conical_area({0.01, 0.9}, {0, 0}, 5), conical_area({0.02, 0.5}, {0, 0}, 5));
  BOOST_CHECK_LT(conical_area({0.9, 0.01}, {0, 0}, 5), conical_area({0.5, 0.02}, {0, 0}, 5));
}

BOOST_AUTO_TEST_CASE(migrations_keep_the_count_connectedness_and_their_running_scores) {
  Random random(3);
  const Objectives objectives({"modularity", "conductance", "imbalance"});
  for (const Kind kind : kKinds) {
    for (int trial = 0; trial < 10; ++trial) {
      const Problem graph = random_edges(90, 100 + random.below(100), kind, random).build();
      Labels labels(90);
      const Node count = split_into_components(graph, labels) + 1 + random.below(6);
      BoundaryMoves moves(graph, objectives);
      moves.start_from(grow_radially(graph, labels, count, random), count);
      const Point first_costs = moves.finish().costs;
      bool changed = false;
      for (int step = 0; step < 40; ++step) {
        moves.mutate(static_cast<BoundaryMoves::Mutation>(step % 3), random);
        moves.exchange(static_cast<BoundaryMoves::Exchange>(step % 2), random);
        const Zoning child = moves.finish();
        child.labels.unpack(labels);
        BoundaryMoves afresh(graph, objectives);
        afresh.start_from(Labels(labels), count);
        for (std::size_t axis = 0; axis < 3; ++axis) {
          BOOST_CHECK_SMALL(child.costs[axis] - afresh.finish().costs[axis], 1e-12);
        }
        BOOST_CHECK(child.boundary == afresh.finish().boundary);
        BOOST_CHECK_EQUAL(std::set<Node>(labels.begin(), labels.end()).size(), count);
        BOOST_CHECK_EQUAL(split_into_components(graph, labels), count);
        changed = changed || child.costs != first_costs;
      }
      BOOST_CHECK(changed);
    }
  }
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

}  // namespace
}  // namespace mocd::testing
