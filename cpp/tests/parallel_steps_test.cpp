// The steps that threads share, each against a slow and obvious way to do the same.

#include <atomic>
#include <map>
#include <thread>

#include "mocd/graph/label_sums.hpp"
#include "mocd/graph/labels.hpp"
#include "mocd/graph/members.hpp"
#include "mocd/leiden/contract.hpp"
#include "mocd/leiden/leiden.hpp"
#include "mocd/quality/invariants.hpp"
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

BOOST_AUTO_TEST_CASE(contracted_weights_take_32_bits_only_where_that_is_exact) {
  Scheduler scheduler(1);
  for (const auto& [heavy, is_narrow] :
       {std::pair{3.0, true}, {0.375, true}, {0.1, false}, {4e9, false}}) {
    Edges edges{4};
    edges.add(0, 1, 1);
    edges.add(0, 2, heavy);
    edges.add(1, 3, heavy);
    const Problem problem = edges.build();
    Problem contracted;
    Contractor{scheduler}(problem, {0, 0, 1, 1}, 2, contracted);
    BOOST_CHECK_EQUAL(contracted.weights.empty(), is_narrow);
    BOOST_CHECK_EQUAL(contracted.weight(0), 2 * problem.weight(1));
  }
}

BOOST_AUTO_TEST_CASE(synchronous_rounds_keep_the_limits_and_ignore_the_threads, *on_threads()) {
  for (unsigned features = 0; features < kModels; ++features) {
    Random random(features);
    const Problem given =
        with_model(random_edges(4000, 16000, kKinds[features % 3], random), features, random)
            .build();
    Scheduler one_thread(1);
    const Problem graph = contract_fixed(given, one_thread).problem;
    MoveSettings settings{3, {0.3}};
    settings.limits.max_size = features % 4 < 2 ? 400 : Limits::kNone;
    settings.limits.min_count = features % 5 == 0 ? 1500 : 0;
    const auto pass_on = [&](unsigned threads) {
      Scheduler scheduler(threads);
      Effort effort({scheduler, kAlwaysSynchronous});
      Labels labels = singletons(graph.node_count());
      Random own(2);
      scheduler.run_with_helpers(
          [&] { Leiden(effort, LargeRounds::kSynchronous).pass(graph, settings, own, labels); });
      return labels;
    };
    const Labels labels = pass_on(1);
    BOOST_CHECK(labels != singletons(graph.node_count()));
    BOOST_CHECK(keeps_bounds(graph, settings.limits, labels));
    BOOST_CHECK(pass_on(kManyThreads) == labels);
  }
}

BOOST_AUTO_TEST_CASE(workers_beyond_the_limit_on_tasks_only_help, *on_threads()) {
  Scheduler scheduler(4);
  scheduler.limit_tasks(1);
  std::vector<unsigned> workers;
  scheduler.for_each(6, [&](std::size_t, unsigned worker) {
    workers.push_back(worker);
    // No piece ends before all have begun, so every worker must take one.
    std::atomic<unsigned> started{0};
    scheduler.parallel_for(4, [&](std::size_t) {
      for (++started; started < 4;) {
        std::this_thread::yield();
      }
    });
  });
  BOOST_CHECK(workers == std::vector<unsigned>(6, 0));
}

}  // namespace
}  // namespace mocd::testing
