#include <algorithm>
#include <numeric>

#include "mocd/leiden/arrangement.hpp"
#include "mocd/published/operators/label_crossovers.hpp"
#include "mocd/published/operators/majority_mutation.hpp"
#include "support.hpp"

namespace mocd::testing {
namespace {

template <class Label>
bool has_most_votes(const std::map<Label, double>& votes, Label label) {
  return votes.count(label) > 0 && std::all_of(votes.begin(), votes.end(), [&](const auto& other) {
           return other.second <= votes.at(label);
         });
}

BOOST_AUTO_TEST_CASE_TEMPLATE(the_vote_is_equation_10_on_every_processor, Label, LabelTypes) {
  Random random(1);
  for (const std::size_t count : {2, 3, 4, 5, 9, 64}) {
    std::vector<Buffer<Label>> labels;
    std::vector<PackedLabels<Label>> parents;
    std::vector<const Label*> words;
    for (std::size_t parent = 0; parent < count; ++parent) {
      labels.push_back(random_labels<Label>(1000, 5, random));
      words.push_back(parents.emplace_back(packed(labels.back(), 1000)).words());
    }
    Buffer<Label> expected(1000);
    for (std::size_t node = 0; node < 1000; ++node) {
      std::map<Label, double> votes;
      for (const auto& parent : labels) {
        ++votes[parent[node]];
      }
      expected[node] = (*std::find_if(labels.begin(), labels.end(), [&](const auto& parent) {
        return has_most_votes(votes, parent[node]);
      }))[node];
    }
    for (const simd::InstructionSet* set : simd::supported_instruction_sets()) {
      Buffer<Label> child(1024);
      simd::kernels<Label>(*set).vote(words.data(), count, parents[0].packing(), child.data());
      BOOST_CHECK(std::equal(expected.begin(), expected.end(), child.begin()));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_skipped_crossover_copies_a_uniform_parent) {
  const std::vector<PackedLabels<Node>> parents{
      packed<Node>({1, 0, 0}, 2), packed<Node>({0, 1, 0}, 2), packed<Node>({0, 0, 1}, 2)};
  Random random(2);
  std::map<Labels, int> children;
  for (int trial = 0; trial < 6000; ++trial) {
    Labels child(simd::kRowLanes<Node>);
    vote_crossover<Node>({&parents[0], &parents[1], &parents[2]}, 0.7, random, child.data());
    ++children[{child[0], child[1], child[2]}];
  }
  BOOST_CHECK(plausible(children[{0, 0, 0}], 6000, 0.7));
  BOOST_CHECK(plausible(children[{1, 0, 0}], 6000, 0.1));
  BOOST_CHECK(plausible(children[{0, 0, 1}], 6000, 0.1));
}

constexpr Node kVoters = 600;

/// Nodes of degree 0 to 99, linked only to as many voters of higher degree. They mutate before any
/// voter does, so the labels that each one saw are known.
Arrangement nodes_and_voters(bool weighted, Random& random) {
  Edges edges{100 + kVoters};
  Buffer<Node> voters;
  for (Node voter = 0; voter < kVoters; ++voter) {
    voters.push_back(100 + voter);
    for (Node step = 1; step <= 50; ++step) {
      edges.add(100 + voter, 100 + (voter + step) % kVoters);
    }
  }
  for (Node node = 0; node < 100; ++node) {
    random.shuffle(voters);
    for (Node index = 0; index < node; ++index) {
      edges.add(node, voters[index], weighted ? 1 + random.below(4) : 1);
    }
  }
  return by_degree(edges.build());
}

BOOST_AUTO_TEST_CASE_TEMPLATE(a_mutated_node_takes_its_neighbours_majority, Label, LabelTypes) {
  Random random(3);
  for (const bool weighted : {false, true}) {
    const Problem graph = nodes_and_voters(weighted, random).problem;
    typename MajorityMutation<Label>::Scratch scratch;
    const MajorityMutation<Label> mutate(graph, 1);
    for (const Node label_count : {2, 7, 700}) {
      const auto before = random_labels<Label>(graph.node_count() + 1, label_count, random);
      Buffer<Label> after(before);
      mutate(after.data(), random, scratch);
      BOOST_CHECK_EQUAL(after[0], before[0]);
      // A batch may hold the first voters too, but changes nothing until all have voted.
      for (Node node = 1; node < 100; ++node) {
        std::map<Label, double> votes;
        for (Offset arc = graph.offsets[node]; arc < graph.offsets[node + 1]; ++arc) {
          votes[before[graph.neighbours[arc]]] += graph.weight(arc);
        }
        BOOST_CHECK(has_most_votes(votes, after[node]));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(nodes_mutate_rightly_in_any_order_of_degrees, *on_threads()) {
  Random random(5);
  const Problem sorted = nodes_and_voters(false, random).problem;
  Labels order = singletons(100);
  random.shuffle(order);
  for (Node voter = 100; voter < sorted.node_count(); ++voter) {
    order.push_back(voter);
  }
  Scheduler scheduler(2);
  const Problem graph = renumber(sorted, order, scheduler).problem;
  const Labels before = random_labels(graph.node_count() + 1, 7, random);
  Labels after(before);
  MajorityMutation<Node>::Scratch scratch;
  MajorityMutation<Node>(graph, 1)(after.data(), random, scratch);
  for (Node node = 0; node < 100; ++node) {
    std::map<Node, double> votes{{before[node], 0}};
    for (Offset arc = graph.offsets[node]; arc < graph.offsets[node + 1]; ++arc) {
      ++votes[before[graph.neighbours[arc]]];
    }
    BOOST_CHECK(has_most_votes(votes, after[node]));
  }
}

BOOST_AUTO_TEST_CASE(nodes_mutate_at_the_rate_and_break_ties_evenly) {
  using Label = std::uint16_t;
  Random random(4);
  const Problem graph = nodes_and_voters(false, random).problem;
  const MajorityMutation<Label> mutate(graph, 0.3);
  MajorityMutation<Label>::Scratch scratch;
  std::map<Node, std::map<Label, int>> outcomes;
  for (int trial = 0; trial < 4000; ++trial) {
    Buffer<Label> labels(graph.node_count() + 1);
    std::iota(labels.begin(), labels.end(), 0);
    mutate(labels.data(), random, scratch);
    for (const Node node : {1, 3, 10, 80}) {
      ++outcomes[node][labels[node]];
    }
  }
  for (auto& [node, counts] : outcomes) {
    BOOST_CHECK(plausible(counts[static_cast<Label>(node)], 4000, 0.7));
    for (Offset arc = graph.offsets[node]; arc < graph.offsets[node + 1]; ++arc) {
      BOOST_CHECK(plausible(counts[static_cast<Label>(graph.neighbours[arc])], 4000, 0.3 / node));
    }
  }
}

}  // namespace
}  // namespace mocd::testing
