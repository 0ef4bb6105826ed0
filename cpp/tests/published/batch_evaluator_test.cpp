#include "mocd/published/batch_evaluator.hpp"

#include "mocd/quality/problem.hpp"
#include "support.hpp"

namespace mocd::testing {
namespace {

BOOST_AUTO_TEST_CASE_TEMPLATE(batches_of_every_size_score_as_the_definition, Label, LabelTypes) {
  Random random(1);
  for (const Kind kind : kKinds) {
    const Edges edges = random_edges(77, 300, kind, random);
    const Problem graph = edges.build();
    const BatchEvaluator<Label> evaluator(graph);
    typename BatchEvaluator<Label>::Scratch scratch;
    std::vector<PackedLabels<Label>> partitions(evaluator.max_batch());
    std::vector<const PackedLabels<Label>*> batch;
    std::vector<double> earlier;
    for (PackedLabels<Label>& partition : partitions) {
      const auto labels = random_labels<Label>(77, 1 + random.below(77), random);
      partition = packed(labels, 77);
      batch.push_back(&partition);
      std::vector<double> intra(batch.size());
      evaluator.intra(batch, scratch, intra.data());

      const Terms terms{intra.back(), evaluator.inter(labels.data(), scratch)};
      BOOST_CHECK(close(terms, edges.terms(labels)));
      BOOST_CHECK(close(terms, graph.terms({labels.begin(), labels.end()}, 77)));
      BOOST_CHECK_EQUAL(evaluator.intra(labels.data()), intra.back());
      // To the bit, because the size of a batch follows the number of threads.
      earlier.push_back(intra.back());
      BOOST_CHECK(intra == earlier);
    }
  }
}

BOOST_AUTO_TEST_CASE(edges_in_many_tiles_score_as_the_definition) {
  Random random(2);
  for (const Kind kind : kKinds) {
    const Edges edges = random_edges(140000, 40000, kind, random);
    const Problem graph = edges.build();
    const BatchEvaluator<Node> evaluator(graph);
    BatchEvaluator<Node>::Scratch scratch;
    // The total of one community is too much for 16 bits, and those of three are not.
    for (const Node count : {3, 1, 5}) {
      const Labels labels = random_labels(140000, count, random);
      const auto partition = packed(labels, 140000);
      Terms terms{0, evaluator.inter(labels.data(), scratch)};
      evaluator.intra({&partition}, scratch, &terms.intra);
      BOOST_CHECK(close(terms, edges.terms(labels)));
      BOOST_CHECK_EQUAL(evaluator.intra(labels.data()), terms.intra);
    }
  }
}

BOOST_AUTO_TEST_CASE(narrow_lanes_count_more_edges_than_they_hold) {
  Edges clique{400};
  for (Node from = 0; from < 400; ++from) {
    for (Node to = 0; to < from; ++to) {
      clique.add(from, to);
    }
  }
  const Problem graph = clique.build();
  const auto one_community = packed(Buffer<std::uint16_t>(400), 400);
  BatchEvaluator<std::uint16_t>::Scratch scratch;
  double intra = -1;
  BatchEvaluator<std::uint16_t>(graph).intra({&one_community}, scratch, &intra);
  BOOST_CHECK_EQUAL(intra, 0);
}

}  // namespace
}  // namespace mocd::testing
