#include <algorithm>

#include "mocd/published/cdrme/centres.hpp"
#include "mocd/published/cdrme/merging.hpp"
#include "support.hpp"

namespace mocd::testing {
namespace {

/// CDRME's objective from its definition, for the communities that have these labels.
double linkage_objective(const Edges& edges, const Labels& labels) {
  std::map<Node, double> inner;
  std::map<Node, double> touching;
  std::map<Node, std::map<Node, double>> between;
  for (std::size_t edge = 0; edge < edges.weights.size(); ++edge) {
    const Node from = labels[edges.ends[2 * edge]];
    const Node to = labels[edges.ends[2 * edge + 1]];
    ++touching[from];
    if (from == to) {
      ++inner[from];
    } else {
      ++touching[to];
      ++between[from][to];
      ++between[to][from];
    }
  }
  double sum = 0;
  double highest = 0;
  for (const auto [label, count] : touching) {
    double outer = 0;
    for (const auto [other, shared] : between[label]) {
      outer = std::max(outer, shared / count);
    }
    sum += inner[label] / count - outer;
    highest = std::max(highest, outer);
  }
  return sum + highest * static_cast<double>(std::set(labels.begin(), labels.end()).size());
}

BOOST_AUTO_TEST_CASE(common_neighbours_are_the_intersections_of_the_rows) {
  Random random(1);
  const Problem graph = random_edges(60, 500, Kind::kSimple, random).build();
  Scheduler scheduler(1);
  const Buffer<Node> common = cdrme_steps::common_neighbours(graph, scheduler);
  const auto row = [&](Node node) {
    return std::set(graph.neighbours.data() + graph.offsets[node],
                    graph.neighbours.data() + graph.offsets[node + 1]);
  };
  for (Node node = 0; node < graph.node_count(); ++node) {
    for (Offset arc = graph.offsets[node]; arc < graph.offsets[node + 1]; ++arc) {
      Node expected = 0;
      for (const Node third : row(graph.neighbours[arc])) {
        expected += static_cast<Node>(row(node).count(third));
      }
      BOOST_REQUIRE_EQUAL(common[arc], expected);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_merge_of_cdrme_changes_its_objective_as_a_recount_says) {
  int merges = 0;
  for (int round = 0; round < 20; ++round) {
    Random random(round);
    const Edges edges = random_edges(60, 40 + 10 * round, Kind::kSimple, random);
    Labels labels = random_labels(60, 25, random);
    Buffer<Node> scratch;
    compact_labels(labels, scratch);
    cdrme_steps::Merging merging(edges.build(), labels);
    for (int step = 0; step < 40; ++step) {
      const double before = linkage_objective(edges, labels);
      const double change = merging.try_merge(random);
      for (Node& label : labels) {
        label = merging.find(label);
      }
      BOOST_REQUIRE_SMALL(linkage_objective(edges, labels) - before - change, 1e-9);
      BOOST_REQUIRE(change <= 0 || change > 1);
      merges += change != 0 ? 1 : 0;
    }
  }
  BOOST_CHECK_GT(merges, 200);
}

}  // namespace
}  // namespace mocd::testing
