
#include "mocd/limits/boundary_moves.hpp"

#include "mocd/published/operators/radial_growth.hpp"
#include "support.hpp"

namespace mocd::testing {
namespace {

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

}  // namespace
}  // namespace mocd::testing
