#include "mocd/leiden/leiden.hpp"

#include <algorithm>

#include "mocd/leiden/region_choice.hpp"
#include "mocd/limits/community_merger.hpp"
#include "mocd/quality/problem.hpp"
#include "support.hpp"

namespace mocd::testing {
namespace {

struct Tools {
  Random random{1};
  Scheduler scheduler{1};
  Effort effort{{scheduler}};
  LocalMoving local{effort};
  Leiden leiden{effort};

  /// Calls `check(edges, graph, labels, resolution)` on many random cases.
  template <class Check>
  void for_random_cases(const Check& check) {
    for (const Kind kind : kKinds) {
      for (const double resolution : {0.0, 0.3, 1.0, 4.0}) {
        for (int trial = 0; trial < 8; ++trial) {
          const Edges edges = random_edges(40, 30 + random.below(120), kind, random);
          Labels labels = random_labels(40, 1 + random.below(40), random);
          check(edges, edges.build(), labels, resolution);
        }
      }
    }
  }
};

/// Whether nodes that are together in `fine` are together in `coarse`.
bool refines(const Labels& fine, const Labels& coarse) {
  std::map<Node, Node> seen;
  for (std::size_t node = 0; node < fine.size(); ++node) {
    if (seen.emplace(fine[node], coarse[node]).first->second != coarse[node]) {
      return false;
    }
  }
  return true;
}

BOOST_FIXTURE_TEST_SUITE(leiden, Tools)

BOOST_AUTO_TEST_CASE(the_gains_of_a_pass_add_up_to_the_full_evaluation) {
  for (const double annealing : {0.0, 0.5}) {
    for_random_cases([&](const Edges& edges, const Problem& graph, Labels& labels, double gamma) {
      const double before = edges.terms(labels).quality(gamma);
      const double gain = leiden.pass(graph, {gamma, {annealing}}, random, labels);
      BOOST_CHECK_SMALL(edges.terms(labels).quality(gamma) - before - gain, 1e-12);
      BOOST_CHECK(annealing > 0 || gain >= 0);
    });
  }
}

BOOST_AUTO_TEST_CASE(gains_also_add_up_where_large_levels_are_dropped) {
  const Problem graph = random_edges(30000, 1500000, Kind::kWeighted, random).build();
  Labels labels = singletons(30000);
  const double before = graph.terms(labels, 30000).quality(50);
  const double gain = leiden.pass(graph, {50}, random, labels);
  BOOST_CHECK_SMALL(graph.terms(labels, 30000).quality(50) - before - gain, 1e-10);
}

BOOST_AUTO_TEST_CASE(when_no_node_moves_no_move_would_gain) {
  for_random_cases([&](const Edges& edges, const Problem& graph, Labels& labels, double gamma) {
    Marks moved(40);
    while (local.move_all(graph, {gamma}, random, labels, moved) > 0) {
    }
    const double settled = edges.terms(labels).quality(gamma);
    Labels changed(labels);
    const Node node = random.below(40);
    for (changed[node] = 0; changed[node] <= 40; ++changed[node]) {
      BOOST_CHECK_LE(edges.terms(changed).quality(gamma), settled + 1e-11);
    }
  });
}

BOOST_AUTO_TEST_CASE(refined_groups_are_connected_parts_of_communities) {
  for_random_cases([&](const Edges&, const Problem& graph, Labels& labels, double gamma) {
    Labels groups;
    const Node communities = compact_labels(labels, groups);
    const Node count = refine(graph, gamma, labels, communities, effort, random, groups);
    BOOST_CHECK(refines(groups, labels));
    BOOST_CHECK_EQUAL(split_into_components(graph, groups), count);
  });
}

BOOST_AUTO_TEST_CASE(a_contracted_graph_scores_as_the_original) {
  Problem contracted;
  for_random_cases([&](const Edges& edges, const Problem& graph, Labels& groups, double) {
    Buffer<Node> scratch;
    const Node count = compact_labels(groups, scratch);
    contract(graph, groups, count, scheduler, contracted);
    const Labels coarse = random_labels(count, 1 + count / 2, random);
    for (Node& group : groups) {
      group = coarse[group];
    }
    BOOST_CHECK(close(contracted.terms(coarse, count + 1), edges.terms(groups)));
  });
}

BOOST_AUTO_TEST_CASE(a_coarsening_keeps_a_partition_on_the_way_up_and_improves_it_on_the_way_down) {
  LevelStack coarsening(effort, kDefaultTuning[kMaxLevelShare]);
  for_random_cases([&](const Edges& edges, const Problem& graph, Labels& labels, double gamma) {
    const Terms given = edges.terms(labels);
    Buffer<Node> scratch;
    const Node count = compact_labels(labels, scratch);
    coarsening.start_from(graph);
    while (coarsening.add_refined(gamma, random, labels, count)) {
    }
    coarsening.add_connected(labels);
    BOOST_CHECK(close(coarsening.top().terms(labels, count), given));
    Labels unmoved(labels);
    coarsening.uncoarsen(leiden.moving(), {gamma}, 0, random, unmoved);
    BOOST_CHECK(close(edges.terms(unmoved), given));
    coarsening.uncoarsen(leiden.moving(), {gamma}, coarsening.height() + 1, random, labels);
    BOOST_CHECK_GE(edges.terms(labels).quality(gamma), given.quality(gamma) - 1e-12);
  });
}

BOOST_AUTO_TEST_CASE(synchronous_rounds_end_as_high_as_sequential_ones) {
  Effort synchronous({scheduler, kAlwaysSynchronous});
  double lead = 0;
  int cases = 0;
  for_random_cases([&](const Edges& edges, const Problem& graph, Labels& labels, double gamma) {
    Labels at_once(labels);
    for (int pass = 0; pass < 3; ++pass) {
      leiden.pass(graph, {gamma}, random, labels);
      Leiden(synchronous, LargeRounds::kSynchronous).pass(graph, {gamma}, random, at_once);
    }
    lead += edges.terms(at_once).quality(gamma) - edges.terms(labels).quality(gamma);
    ++cases;
  });
  BOOST_CHECK_GT(lead / cases, -0.002);
}

BOOST_AUTO_TEST_CASE(the_change_by_regions_matches_the_full_evaluation_and_beats_both) {
  RegionChoice choose;
  for_random_cases([&](const Edges& edges, const Problem& graph, Labels& parent, double gamma) {
    Labels child(parent);
    for (int change = 0; change < 6; ++change) {
      child[random.below(40)] = random.below(40);
    }
    const Terms before = edges.terms(parent);
    const double better = std::max(before.quality(gamma), edges.terms(child).quality(gamma));
    const Terms change = choose(graph, gamma, parent, child);
    BOOST_CHECK(
        close({before.intra + change.intra, before.inter + change.inter}, edges.terms(child)));
    BOOST_CHECK_GE(edges.terms(child).quality(gamma), better - 1e-12);
  });
}

BOOST_AUTO_TEST_CASE(each_region_is_chosen_alone) {
  Edges two_pairs{4};
  two_pairs.add(0, 1);
  two_pairs.add(2, 3);
  Labels child{0, 1, 2, 2};
  RegionChoice()(two_pairs.build(), 1, {0, 0, 1, 2}, child);
  BOOST_CHECK((child == Labels{0, 0, 1, 1}));
}

BOOST_AUTO_TEST_CASE(the_merger_takes_the_best_adjacent_pair_each_time) {
  for_random_cases([&](const Edges& edges, const Problem& graph, Labels& labels, double gamma) {
    const Node count = split_into_components(graph, labels);
    CommunityMerger merger(graph, Labels(labels), count, gamma, effort);
    for (int step = 0; step < 3; ++step) {
      double best = -HUGE_VAL;
      for (std::size_t end = 0; end < edges.ends.size(); end += 2) {
        Labels merged(labels);
        std::replace(merged.begin(), merged.end(), labels[edges.ends[end]],
                     labels[edges.ends[end + 1]]);
        best = merged == labels ? best : std::max(best, edges.terms(merged).quality(gamma));
      }
      BOOST_REQUIRE_EQUAL(merger.merge_best_pair(), best > -HUGE_VAL);
      labels = merger.labels();
      BOOST_CHECK(best == -HUGE_VAL || std::abs(edges.terms(labels).quality(gamma) - best) < 1e-12);
    }
  });
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace mocd::testing
