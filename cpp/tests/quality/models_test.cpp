// Every model's moves, contraction and merging, against full evaluations.

#include <algorithm>

#include "mocd/leiden/leiden.hpp"
#include "mocd/leiden/region_choice.hpp"
#include "mocd/limits/community_merger.hpp"
#include "mocd/limits/feasibility.hpp"
#include "support.hpp"

namespace mocd::testing {
namespace {

struct Models {
  Random random{1};
  Scheduler scheduler{1};
  Effort effort{{scheduler}};
  LocalMoving local{effort};

  /// Calls `check(problem, labels, resolution)` on a few random cases of each model.
  template <class Check>
  void for_each_model(const Check& check) {
    for (unsigned round = 0; round < 12 * kModels; ++round) {
      const Problem given =
          with_model(random_edges(16, 50, kKinds[round % 3], random), round % kModels, random)
              .build();
      const Arrangement gathered = contract_fixed(given, scheduler);
      const Node size = gathered.problem.node_count();
      Labels labels = random_labels(size, 1 + random.below(size), random);
      gathered.problem.separate_fixed(labels);
      check(gathered.problem, labels, std::ldexp(random.unit(), random.below(6) - 1));
    }
  }
};

double quality(const Problem& problem, const Labels& labels, double resolution) {
  return problem.terms(labels, problem.node_count() + 1).quality(resolution);
}

/// The most that any single move gains, of those that keep the limits and the fixed nodes. Without
/// signs, a node may join only a neighbour, or go off alone.
double best_gain(const Problem& problem, const Limits& limits, const Labels& labels, double gamma) {
  const Node size = problem.node_count();
  double best = 0;
  for (Node node = 0; node < size; ++node) {
    std::set<Node> targets{size};
    for (Offset arc = problem.offsets[node]; arc < problem.offsets[node + 1]; ++arc) {
      targets.insert(labels[problem.neighbours[arc]]);
    }
    for (Node other = 0; other < size; ++other) {
      for (const auto& [channel, out, in] : problem.null.amounts_of(other)) {
        if (problem.null.factors[channel] < 0 && out + in > 0) {
          targets.insert(labels[other]);
        }
      }
    }
    for (const Node target : targets) {
      Labels moved(labels);
      moved[node] = target;
      if (const Node count = number_by_first_node(moved); limits.hold(problem, moved, count)) {
        best = std::max(best, quality(problem, moved, gamma) - quality(problem, labels, gamma));
      }
    }
  }
  return best;
}

BOOST_FIXTURE_TEST_SUITE(models, Models)

BOOST_AUTO_TEST_CASE(moves_gain_what_they_say_and_end_where_no_allowed_one_would) {
  for (const bool limited : {false, true}) {
    for_each_model([&](const Problem& problem, Labels& labels, double gamma) {
      const Node count = number_by_first_node(labels);
      const Buffer<Node> sizes = problem.community_sizes(labels, count);
      const Limits limits = limited ? Limits{count - random.below(2), count, 1,
                                             *std::max_element(sizes.begin(), sizes.end()) + 1}
                                    : Limits{};
      Marks moved(labels.size());
      for (double gain = 1; gain > 0;) {
        const double before = quality(problem, labels, gamma);
        gain = local.move_all(problem, {gamma, {}, limits}, random, labels, moved);
        BOOST_REQUIRE_SMALL(quality(problem, labels, gamma) - before - gain, 1e-11);
      }
      BOOST_CHECK(limits.hold(problem, labels, number_by_first_node(labels)));
      BOOST_CHECK_LE(best_gain(problem, limits, labels, gamma), 1e-10);
    });
  }
}

BOOST_AUTO_TEST_CASE(moves_in_batches_keep_the_limits_and_the_fixed_nodes) {
  Effort batching({scheduler, kAlwaysSynchronous});
  LocalMoving batched(batching, LargeRounds::kSynchronous);
  for_each_model([&](const Problem& problem, Labels& labels, double gamma) {
    const Node count = number_by_first_node(labels);
    const Buffer<Node> sizes = problem.community_sizes(labels, count);
    const Limits limits{count - 1, count, 1, *std::max_element(sizes.begin(), sizes.end())};
    Marks moved(labels.size());
    batched.move_all(problem, {gamma, {0.5}, limits}, random, labels, moved);
    BOOST_CHECK(limits.hold(problem, labels, number_by_first_node(labels)));
  });
}

BOOST_AUTO_TEST_CASE(under_a_count_a_node_moves_even_where_every_community_costs_it) {
  Edges edges{8};
  for (Node from = 0; from < 8; ++from) {
    for (Node to = from / 4 * 4; to < from; ++to) {
      edges.add(from, to);
    }
  }
  edges.add(0, 4);
  Labels labels{0, 0, 0, 1, 1, 1, 1, 1};
  labels[4] = 0;
  Marks moved(8);
  BOOST_CHECK_GT(local.move_all(edges.build(), {2.5, {}, {2, 2}}, random, labels, moved), 0);
}

BOOST_AUTO_TEST_CASE(passes_and_the_choice_by_regions_gain_what_they_say) {
  Leiden leiden(effort);
  RegionChoice choose;
  for_each_model([&](const Problem& problem, Labels& parent, double gamma) {
    Labels child(parent);
    const double before = quality(problem, parent, gamma);
    const double gain = leiden.pass(problem, {gamma, {0.5}}, random, child);
    BOOST_CHECK_SMALL(quality(problem, child, gamma) - before - gain, 1e-11);
    const Terms change = choose(problem, gamma, parent, child);
    BOOST_CHECK_SMALL(quality(problem, child, gamma) - before - (change.quality(gamma) - 1), 1e-11);
    BOOST_CHECK(!problem.separate_fixed(child));
  });
}

BOOST_AUTO_TEST_CASE(a_contraction_scores_as_the_original) {
  Problem contracted;
  for_each_model([&](const Problem& problem, Labels& groups, double) {
    const Node count = number_by_first_node(groups);
    contract(problem, groups, count, scheduler, contracted);
    const Labels coarse = random_labels(count, count, random);
    const Labels labels = picked(coarse, groups);
    BOOST_CHECK(close(contracted.terms(coarse, count), problem.terms(labels, count)));
  });
}

BOOST_AUTO_TEST_CASE(the_first_merge_beats_every_adjacent_pair_and_none_joins_fixed_nodes) {
  for_each_model([&](const Problem& problem, Labels& labels, double gamma) {
    const Node count = number_by_first_node(labels);
    double best = -HUGE_VAL;
    for (Node node = 0; node < labels.size(); ++node) {
      for (Offset arc = problem.offsets[node]; arc < problem.offsets[node + 1]; ++arc) {
        Labels merged(labels);
        std::replace(merged.begin(), merged.end(), labels[node], labels[problem.neighbours[arc]]);
        if (merged != labels && !problem.separate_fixed(merged)) {
          best = std::max(best, quality(problem, merged, gamma));
        }
      }
    }
    CommunityMerger merger(problem, std::move(labels), count, gamma, effort);
    merger.merge_best_pair();
    BOOST_CHECK_GE(quality(problem, merger.labels(), gamma), best - 1e-11);
    while (merger.absorb_smallest(Limits::kNone, random)) {
    }
    labels = merger.labels();
    BOOST_CHECK(!problem.separate_fixed(labels));
  });
}

BOOST_AUTO_TEST_CASE(with_many_layers_a_sweep_gives_the_null_costs_of_single_lookups) {
  Edges edges = random_edges(60, 400, Kind::kDirected, random);
  for (std::size_t edge = 0; edge < edges.weights.size(); ++edge) {
    edges.model.layers.push_back(random.below(150));
  }
  const Problem problem = edges.build();
  Labels labels = random_labels(60, 60, random);
  CommunityTotals totals;
  totals.reset(problem, labels);
  for (Node node = 0; node < 60; ++node) {
    const auto null_cost = totals.null_cost<NullModel::Kind::kChannels>(problem, node, 1);
    BOOST_REQUIRE(null_cost.table.has_lists());
    std::vector<double> sums(60);
    null_cost.sweep(sums.data());
    for (Node label = 0; label < 60; ++label) {
      double expected = 0;
      for (Node other = 0; other < 60; ++other) {
        const NullModel& null = problem.null;
        expected += labels[other] == label
                        ? null.between(null.amounts_of(node), null.amounts_of(other))
                        : 0;
      }
      BOOST_CHECK_EQUAL(sums[label], null_cost(label));
      BOOST_CHECK_SMALL(sums[label] - expected, 1e-9);
    }
    const Node source = std::exchange(labels[node], random.below(60));
    totals.move(problem, node, source, labels[node]);
  }
}

BOOST_AUTO_TEST_CASE(cut_nodes_leave_the_pieces_that_removing_them_does) {
  for (int round = 0; round < 50; ++round) {
    const Problem problem = random_edges(20, 10 + round / 2, Kind::kSimple, random).build();
    std::map<Node, std::multiset<Node>> found;
    for_each_cut_node(problem, [&](Node node, const std::vector<Node>& pieces) {
      found[node] = {pieces.begin(), pieces.end()};
    });
    for (Node node = 0; node < 20; ++node) {
      Labels labels(20);
      labels[node] = 1;
      const Buffer<Node> sizes =
          problem.community_sizes(labels, split_into_components(problem, labels));
      std::set<Node> adjacent;
      for (Offset arc = problem.offsets[node]; arc < problem.offsets[node + 1]; ++arc) {
        adjacent.insert(labels[problem.neighbours[arc]]);
      }
      std::multiset<Node> expected;
      for (const Node piece : adjacent.size() > 1 ? adjacent : std::set<Node>()) {
        expected.insert(sizes[piece]);
      }
      BOOST_CHECK(found[node] == expected);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace mocd::testing
