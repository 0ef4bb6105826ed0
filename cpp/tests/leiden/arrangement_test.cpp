
#include "mocd/leiden/arrangement.hpp"

#include "support.hpp"

namespace mocd::testing {
namespace {

BOOST_AUTO_TEST_CASE(renumbering_by_degree_keeps_every_objective) {
  Random random(2);
  for (const Kind kind : kKinds) {
    const Edges edges = random_edges(60, 200, kind, random);
    const Arrangement sorted = by_degree(edges.build());
    const Labels labels = random_labels(60, 5, random);
    Labels moved(60);
    for (Node node = 0; node < 60; ++node) {
      moved[sorted.position[node]] = labels[node];
      BOOST_CHECK(node == 0 || sorted.problem.degree(node - 1) <= sorted.problem.degree(node));
    }
    BOOST_CHECK(close(sorted.problem.terms(moved, 5), edges.terms(labels)));
  }
}

}  // namespace
}  // namespace mocd::testing
