#include <limits>
#include <numeric>
#include <stdexcept>

#include "mocd/quality/models.hpp"
#include "support.hpp"

namespace mocd::testing {
namespace {

RunOptions on_three_threads() {
  RunOptions run;
  run.threads = 3;
  return run;
}

bool identical(const Problem& left, const Problem& right) {
  return left.offsets == right.offsets && left.neighbours == right.neighbours &&
         left.weights == right.weights && left.null.out == right.null.out &&
         left.null.in == right.null.in && left.total_weight == right.total_weight &&
         left.effective_edges == right.effective_edges;
}

BOOST_AUTO_TEST_CASE(edge_order_and_scale_do_not_change_a_bit_of_the_graph) {
  Random random(1);
  for (const Kind kind : kKinds) {
    const Edges edges = random_edges(8, 400, kind, random);
    std::vector<std::size_t> order(edges.weights.size());
    std::iota(order.begin(), order.end(), 0);
    for (const double scale : {1.0, 0x1p-900, 0x1p1022}) {
      random.shuffle(order);
      Edges shuffled{edges.node_count, edges.directed};
      for (const std::size_t edge : order) {
        const std::size_t flip = edges.directed ? 0 : random.below(2);
        shuffled.add(static_cast<Node>(edges.ends[2 * edge + flip]),
                     static_cast<Node>(edges.ends[2 * edge + 1 - flip]),
                     edges.weights[edge] * scale);
      }
      BOOST_CHECK(identical(edges.build(), shuffled.build()));
    }
  }
}

BOOST_AUTO_TEST_CASE(threads_and_a_sparse_matrix_do_not_change_a_bit_of_the_graph, *on_threads()) {
  Random random(3);
  for (const Kind kind : kKinds) {
    const Edges edges = random_edges(3000, 40000, kind, random);
    const EdgeList list{3000, edges.weights.size(), edges.ends.data(), edges.weights.data(),
                        edges.directed};
    const Problem graph = build_problem(list);
    BOOST_CHECK(identical(graph, build_problem(list, {}, on_three_threads())));

    Edges upper{3000};
    for (Node node = 0; node < 3000; ++node) {
      for (Offset arc = graph.offsets[node]; arc < graph.offsets[node + 1]; ++arc) {
        if (node < graph.neighbours[arc]) {
          upper.add(node, graph.neighbours[arc], graph.weight(arc));
        }
      }
    }
    const Rows matrix{3000, graph.offsets.data(), graph.neighbours.data(),
                      graph.weighted() ? graph.weights.data() : nullptr};
    BOOST_CHECK(identical(
        upper.build(),
        build_problem_from_matrix(matrix, graph.neighbours.size(), on_three_threads()).value()));
  }
}

BOOST_AUTO_TEST_CASE(equal_weights_are_not_stored_and_zero_weights_are_no_edges) {
  Edges edges{4};
  edges.add(0, 1, 0.3);
  edges.add(1, 2, 0.3);
  edges.add(2, 3, 0);
  const Problem graph = edges.build();
  BOOST_CHECK(!graph.weighted());
  BOOST_CHECK_EQUAL(graph.degree(3), 0);
  BOOST_CHECK_EQUAL(graph.total_weight, 2);
  BOOST_CHECK_EQUAL(graph.effective_edges, 2);
}

BOOST_AUTO_TEST_CASE(bad_ends_and_weights_are_refused) {
  for (const double weight : {-1.0, HUGE_VAL, std::numeric_limits<double>::quiet_NaN()}) {
    BOOST_CHECK_THROW((void)(Edges{2, false, {0, 1}, {weight}}.build()), std::invalid_argument);
  }
  for (const std::int64_t end : {-1, 2}) {
    BOOST_CHECK_THROW((void)(Edges{2, false, {0, end}, {1}}.build()), std::invalid_argument);
  }
}

}  // namespace
}  // namespace mocd::testing
