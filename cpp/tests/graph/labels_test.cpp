#include "mocd/graph/labels.hpp"

#include <algorithm>
#include <numeric>

#include "mocd/graph/disjoint_sets.hpp"
#include "mocd/graph/label_sums.hpp"
#include "mocd/graph/members.hpp"
#include "support.hpp"

namespace mocd::testing {
namespace {

/// Enough for `Helpers::are_many_for`.
constexpr unsigned kManyThreads = 5;

BOOST_AUTO_TEST_CASE(sums_by_label_match_a_map_with_and_without_hashing) {
  Random random(1);
  LabelSums<std::int32_t> sums;
  std::set<bool> kinds_of_table;
  for (int trial = 0; trial < 60; ++trial) {
    const Node label_count = trial % 2 == 0 ? 500 : 3000000;
    const Labels pool = random_labels(1 + random.below(400), label_count, random);
    std::map<Node, std::int32_t> expected;
    std::map<Node, std::int32_t> found;
    const Node left_out = trial % 3 == 0 ? pool[0] : kNoLabel;
    const std::size_t additions = 2 * pool.size();
    Labels targets(pool.size() + 1);
    Buffer<std::int32_t> weights(pool.size());
    const auto list = [&](const auto& add) {
      for (std::size_t addition = 0; addition < additions; ++addition) {
        const Node label = pool[random.index(pool)];
        const auto amount = static_cast<std::int32_t>(random.below(5)) - 2;
        expected[label] += amount;
        add(label, amount);
      }
    };
    const std::size_t count =
        sums.write_row(label_count, additions, left_out, targets.data(), weights.data(), list);
    for (std::size_t index = 0; index < count; ++index) {
      found[targets[index]] = weights[index];
    }
    expected.erase(left_out);
    BOOST_CHECK_EQUAL(count, expected.size());
    BOOST_CHECK(found == expected);
    sums.with_table(label_count, additions,
                    [&](auto table) { kinds_of_table.insert(table.kHashed); });
  }
  BOOST_CHECK_EQUAL(kinds_of_table.size(), 2);
}

BOOST_AUTO_TEST_CASE(members_listed_in_pieces_are_a_stable_sort, *on_threads()) {
  Random random(2);
  Scheduler scheduler(kManyThreads);
  for (const Node count : {1, 300, 70000}) {
    const Labels labels = random_labels(70000, count, random);
    BOOST_REQUIRE(Helpers(scheduler).are_many_for(labels.size()));
    const Members members(labels, count, scheduler);
    Buffer<Node> sorted = singletons(70000);
    std::stable_sort(sorted.begin(), sorted.end(),
                     [&](Node left, Node right) { return labels[left] < labels[right]; });
    BOOST_CHECK(members.nodes == sorted);
    const Members alone(labels, count);
    BOOST_CHECK(members.starts == alone.starts);
  }
}

BOOST_AUTO_TEST_CASE(components_found_in_pieces_match_a_search_from_each_node, *on_threads()) {
  Random random(3);
  Scheduler scheduler(kManyThreads);
  const Problem graph = random_edges(70000, 200000, Kind::kWeighted, random).build();
  for (const Node count : {1, 3, 40}) {
    const Labels given = random_labels(graph.node_count(), count, random);
    Labels expected(graph.node_count(), kNoLabel);
    Node pieces = 0;
    for (Node first = 0; first < graph.node_count(); ++first) {
      if (expected[first] != kNoLabel) {
        continue;
      }
      expected[first] = pieces++;
      for (std::vector<Node> open{first}; !open.empty();) {
        const Node node = open.back();
        open.pop_back();
        for (Offset arc = graph.offsets[node]; arc < graph.offsets[node + 1]; ++arc) {
          const Node other = graph.neighbours[arc];
          if (given[other] == given[node] && expected[other] == kNoLabel) {
            expected[other] = expected[node];
            open.push_back(other);
          }
        }
      }
    }
    for (const Helpers helpers : {Helpers(), Helpers(scheduler)}) {
      Labels labels(given);
      BOOST_CHECK_EQUAL(split_into_components(graph, labels, helpers), pieces);
      BOOST_CHECK(labels == expected);
    }
  }
}

BOOST_AUTO_TEST_CASE(splitting_gives_the_components_inside_each_community) {
  Random random(2);
  for (int trial = 0; trial < 50; ++trial) {
    const Edges edges = random_edges(40, trial % 2 == 0 ? 60 : 300, Kind::kDirected, random);
    // Sparse and dense graphs go by different ways. Labels 64 apart share a count in one of them.
    Labels before = random_labels(40, 3 + trial % 5, random);
    for (Node& label : before) {
      label *= 32;
    }
    Labels lowest(40);  // the lowest node that each can reach without leaving its community
    std::iota(lowest.begin(), lowest.end(), 0);
    for (int round = 0; round < 40; ++round) {
      for (std::size_t end = 0; end < edges.ends.size(); ++end) {
        if (before[edges.ends[end]] == before[edges.ends[end ^ 1]]) {
          lowest[edges.ends[end]] = std::min(lowest[edges.ends[end]], lowest[edges.ends[end ^ 1]]);
        }
      }
    }
    Labels expected(40);
    Node count = 0;
    for (Node node = 0; node < 40; ++node) {
      expected[node] = lowest[node] == node ? count++ : expected[lowest[node]];
    }
    Labels labels(before);
    BOOST_CHECK_EQUAL(split_into_components(edges.build(), labels), count);
    BOOST_CHECK(labels == expected);
  }
}

BOOST_AUTO_TEST_CASE(numbers_go_by_falling_size_then_by_first_node) {
  Labels labels{3, 1, 2, 0, 2, 0, 1, 0};
  number_by_size(labels, 4);
  BOOST_CHECK((labels == Labels{3, 1, 2, 0, 2, 0, 1, 0}));
  labels = {0, 3, 1, 2, 1, 2, 3, 2};
  number_by_size(labels, 4);
  BOOST_CHECK((labels == Labels{3, 1, 2, 0, 2, 0, 1, 0}));
}

}  // namespace
}  // namespace mocd::testing
