#include "mocd/quality/community_term.hpp"

#include "mocd/leiden/contract.hpp"
#include "mocd/leiden/leiden.hpp"
#include "mocd/leiden/region_choice.hpp"
#include "support.hpp"

namespace mocd::testing {
namespace {

using PartKind = CommunityTerm::Kind;

/// One to three random parts, in which a fifth of the nodes have no value.
CommunityTerm random_term(Node node_count, Random& random) {
  CommunityTerm term;
  term.resolution = 2 * random.unit();
  for (unsigned count = 1 + random.below(3); count > 0; --count) {
    const auto kind = static_cast<PartKind>(random.below(3));
    const bool is_load = kind == PartKind::kImbalance;
    term.parts.push_back({kind, is_load ? 1 : 1 + random.below(3), random.unit(),
                          is_load ? 0.2 * random.unit() : 0});
    term.width += 1 + term.parts.back().columns;
  }
  for (Node node = 0; node < node_count; ++node) {
    for (const CommunityTerm::Part& part : term.parts) {
      const bool has_value = part.kind == PartKind::kImbalance || random.chance(0.8);
      term.rows.push_back(has_value ? 1 : 0);
      for (std::size_t column = 0; column < part.columns; ++column) {
        term.rows.push_back(has_value ? (random.unit() - 0.5) / std::sqrt(node_count) : 0);
      }
    }
  }
  return term;
}

/// Q(γ₀) − λ·g from the definition, community by community.
double slow_quality(const Problem& problem, double weight, const Labels& labels) {
  const CommunityTerm& term = problem.term;
  double cost = 0;
  std::size_t first = 0;
  for (const CommunityTerm::Part& part : term.parts) {
    std::map<Node, std::vector<double>> totals;
    for (Node node = 0; node < labels.size(); ++node) {
      totals[labels[node]].resize(1 + part.columns);
      for (std::size_t column = 0; column <= part.columns; ++column) {
        totals[labels[node]][column] += term.row(node)[first + column];
      }
    }
    double sum = 0;
    for (const auto& [label, of_one] : totals) {
      for (std::size_t column = 1; column <= part.columns && of_one[0] > 0; ++column) {
        sum += part.kind == PartKind::kImbalance ? std::pow(of_one[1] - part.even_share, 2)
                                                 : std::pow(of_one[column], 2) / of_one[0];
      }
    }
    cost += part.weight * (part.kind == PartKind::kHomogeneity ? 1 - sum : sum);
    first += 1 + part.columns;
  }
  const Terms plain{problem.intra(labels), problem.inter(labels, count_of(labels))};
  return plain.quality(term.resolution) - (weight * cost);
}

/// Calls `check(problem, weight, labels, random)` for every kind of graph and of model.
template <class Check>
void for_problems_with_terms(const Check& check) {
  Random random(1);
  Scheduler scheduler(1);
  for (const Kind kind : kKinds) {
    for (unsigned features = 0; features < kModels; ++features) {
      const Problem given =
          with_model(random_edges(30, 90, kind, random), features, random).build();
      Problem problem = contract_fixed(given, scheduler).problem;
      problem.term = random_term(problem.node_count(), random);
      Labels labels = random_labels(problem.node_count(), 8, random);
      problem.separate_fixed(labels);
      check(problem, std::ldexp(1.0, static_cast<int>(random.below(8)) - 3), labels, random);
    }
  }
}

BOOST_AUTO_TEST_SUITE(community_term)

BOOST_AUTO_TEST_CASE(scores_and_the_gains_of_a_pass_match_the_definition) {
  Scheduler scheduler(1);
  Effort effort({scheduler});
  for_problems_with_terms([&](const Problem& problem, double weight, Labels& labels, auto& random) {
    const double before = slow_quality(problem, weight, labels);
    BOOST_CHECK_SMALL(problem.terms(labels, count_of(labels)).quality(weight) - before, 1e-9);
    const MoveSettings settings{weight,
                                {random.chance(0.5) ? 0.5 : 0},
                                Limits::capped(random.chance(0.5) ? 12 : Limits::kNone)};
    const double gain = Leiden(effort).pass(problem, settings, random, labels);
    BOOST_CHECK_SMALL(slow_quality(problem, weight, labels) - before - gain, 1e-10);
  });
}

BOOST_AUTO_TEST_CASE(refinement_only_gains_and_contraction_keeps_the_quality) {
  Scheduler scheduler(1);
  Effort effort({scheduler});
  for_problems_with_terms([&](const Problem& problem, double weight, Labels& labels, auto& random) {
    Labels groups;
    const Node count =
        refine(problem, weight, labels, compact_labels(labels), effort, random, groups);
    const double refined = slow_quality(problem, weight, groups);
    const Problem contracted = contraction_of(problem, groups, count, scheduler);
    BOOST_CHECK_SMALL(slow_quality(contracted, weight, singletons(count)) - refined, 1e-10);
    BOOST_CHECK(problem.is_signed() ||
                refined >= slow_quality(problem, weight, singletons(problem.node_count())) - 1e-10);
  });
}

BOOST_AUTO_TEST_CASE(the_choice_by_regions_is_as_good_as_both_partitions) {
  for_problems_with_terms([&](const Problem& problem, double weight, Labels& parent, auto& random) {
    // Each community of the parent is a region, since the child only divides them.
    compact_labels(parent);
    Labels child(parent);
    cut_along(random_labels(parent.size(), 2, random), child);
    const double of_parent = slow_quality(problem, weight, parent);
    const double of_child = slow_quality(problem, weight, child);
    const Terms change = RegionChoice()(problem, weight, parent, child);
    const double chosen = slow_quality(problem, weight, child);
    BOOST_CHECK_SMALL(chosen - of_parent + change.intra + (weight * change.inter), 1e-10);
    BOOST_CHECK_GE(chosen, std::max(of_parent, of_child) - 1e-10);
  });
}

BOOST_AUTO_TEST_CASE(a_pass_can_keep_communities_connected) {
  Scheduler scheduler(1);
  Effort effort({scheduler});
  for_problems_with_terms([&](const Problem& problem, double weight, Labels& labels, auto& random) {
    problem.connect(labels);
    MoveSettings settings{weight, {0.5}};
    settings.keeps_connected = true;
    Leiden(effort).pass(problem, settings, random, labels);
    const Node count = compact_labels(labels);
    BOOST_CHECK_EQUAL(problem.connect(labels), count);
  });
}

BOOST_AUTO_TEST_CASE(synchronous_rounds_give_one_result_on_any_threads, *on_threads()) {
  Random random(2);
  Problem problem = random_edges(6000, 40000, Kind::kWeighted, random).build();
  problem.term = random_term(problem.node_count(), random);
  const auto on = [&](unsigned threads) {
    Scheduler scheduler(threads);
    Effort effort({scheduler, kAlwaysSynchronous});
    Random stream(3);
    Labels labels = singletons(problem.node_count());
    Leiden(effort, LargeRounds::kSynchronous).pass(problem, {0.1}, stream, labels);
    return labels;
  };
  const Labels alone = on(1);
  BOOST_CHECK(alone == on(3));
  BOOST_CHECK_GT(slow_quality(problem, 0.1, alone),
                 slow_quality(problem, 0.1, singletons(problem.node_count())));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace mocd::testing
