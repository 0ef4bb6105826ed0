#pragma once

// The last step of the default search: it adds partitions where one member of the front is followed
// by a much finer one. Such partitions are the best at no γ, so no mating aims at them, but a user
// may want just their number of communities. There are three ways to make them:
//
//   - For the *low counts*, the communities of a partition of high modularity are merged pair by
//     pair. The coarse end of the front is no use here, since it holds giants with a few crumbs.
//   - Between finer members that still have a low count, the same is done to the finer one.
//   - Elsewhere, a random half of the communities of the coarser one is laid over the finer one.
//     That is the only way under a term, where "coarser" means the one of the higher quality.
//
// Only those that keep the limits, and that no other partition dominates, are added. One with a low
// count is often dominated by one that also cuts off crumbs, and is then kept as a spare.

#include <algorithm>
#include <cstddef>
#include <limits>
#include <set>
#include <utility>

#include "mocd/graph/rows.hpp"
#include "mocd/limits/community_merger.hpp"
#include "mocd/search/offspring_runner.hpp"

namespace mocd::memetic {

/// A gap between two neighbours on the front is filled if their f1 differs by more than this, or
/// their community counts by more than a factor of 2.
inline const Tunable<double> kMaxGapCut{"max_gap_cut", 0.06};
/// Each of this many lowest community counts is offered.
inline constexpr Node kLowCounts = 12;
/// No gap is filled by more merges than this, since the time can grow with their square.
inline constexpr Node kMostMerges = 1024;

/// The work for one gap: it appends the partitions that it finds.
using Filling = std::function<void(Breeder&, Individuals&)>;

/// A random half of the coarse communities, and the fine ones among the other nodes.
inline Labels overlay(const Individual& coarse, const Individual& fine, Random random,
                      Helpers helpers) {
  std::vector<bool> kept(coarse.community_count);
  std::generate(kept.begin(), kept.end(), [&] { return random.chance(0.5); });
  const Labels of_coarse = coarse.labels.unpacked();
  Labels labels = fine.labels.unpacked();
  helpers.generate(labels, labels.size(), [&](std::size_t node) {
    return kept[of_coarse[node]] ? fine.community_count + of_coarse[node] : labels[node];
  });
  compact_labels(labels, helpers);
  return labels;
}

/// Merges the fine partition pair by pair, and appends the results of up to `last_count`
/// communities. `coarse` may have far fewer than any connected partition can, as when it was found
/// for an earlier graph, so the number of results is bounded too.
inline void add_merged(const Problem& problem, const Individual& coarse, const Individual& fine,
                       Node last_count, Breeder& breeder, Individuals& found) {
  CommunityMerger merger(problem, fine.labels.unpacked(), fine.community_count,
                         crossing_resolution(coarse, fine), breeder.effort());
  while (merger.count() > coarse.community_count + 1 && found.size() < kLowCounts &&
         merger.merge_best_pair()) {
    if (merger.count() <= last_count) {
      found.push_back(breeder.score_if_feasible(merger.labels()));
    }
  }
}

/// The lowest counts, and those of the members that are far coarser than the highest modularity.
inline std::set<Node> low_counts(const Archive& archive, Node last_count) {
  std::set<Node> counts;
  for (Node count = archive.members().front()->community_count; count <= last_count; ++count) {
    counts.insert(count);
  }
  for (const IndividualPtr& member : archive.members()) {
    if (member->terms.inter > 2 * archive.best_at(1)->terms.inter) {
      counts.insert(member->community_count);
    }
  }
  return counts;
}

/// A partition for each of the `counts` under that of `base`. The communities of `base` are merged,
/// and then moved between the merged ones, which is cheap on the contracted graph.
inline Individuals merged_to(const std::set<Node>& counts, const Problem& problem,
                             const Individual& base, Breeder& breeder, Random random) {
  Effort& effort = breeder.effort();
  const Labels groups = base.labels.unpacked();
  Problem small = contraction_of(problem, groups, base.community_count, effort.scheduler());
  gather_rows(small);
  Leiden leiden(effort);
  CommunityMerger merger(small, singletons(base.community_count), base.community_count, 1, effort);
  const Node careful_from = *counts.begin() + effort.tuning()[kCarefulMerges];
  Individuals found;
  while (merger.count() > careful_from ? merger.absorb_smallest(Limits::kNone, random)
                                       : merger.merge_best_pair()) {
    if (const Node count = merger.count(); counts.count(count) > 0) {
      const Labels merged = merger.labels();
      Labels moved(merged);
      leiden.pass(small, {1, {}, {count, count}}, random, moved);
      const Labels& best = small.connect(moved) == count ? moved : merged;
      found.push_back(breeder.score_if_feasible(picked(best, groups, effort.helpers())));
    }
  }
  return found;
}

/// Whether a user would miss something between two neighbours on the front. `first` is its end of
/// the highest quality.
inline bool far_apart(const Problem& problem, const Individual& first, const Individual& coarse,
                      const Individual& fine, const Tuning& tuning) {
  constexpr double kSteps = 20;
  const bool cuts_far_more = fine.terms.intra - coarse.terms.intra > tuning[kMaxGapCut];
  if (problem.term) {
    const double steps = kSteps * (coarse.terms.inter - fine.terms.inter) / first.terms.inter;
    return steps > (cuts_far_more ? 1 / kSteps : 1);
  }
  return fine.community_count > coarse.community_count + 1 &&
         (cuts_far_more || fine.community_count > 2 * coarse.community_count);
}

struct FilledFront {
  /// The members of the archive, and the partitions that fill its gaps.
  Individuals members;
  Individuals spares;
};

/// Fills the archive's gaps. The low counts are merged from `base`, which may break the limits.
inline FilledFront with_gaps_filled(const Problem& problem, const Archive& archive,
                                    const Individual& base, OffspringRunner& runner, Run& run) {
  Scheduler& scheduler = run.scheduler();
  Random random(run.seed(), 0, Random::kNoChild);
  Archive filled(std::numeric_limits<std::size_t>::max());
  filled.add(archive.members());
  // The gaps are planned in turn, with one random stream, and then filled in parallel.
  const auto fill_each_gap = [&](const auto& plan) {
    std::vector<Filling> fillings;
    for (std::size_t finer = 1; finer < filled.members().size(); ++finer) {
      plan(*filled.members()[finer - 1], *filled.members()[finer], fillings);
    }
    std::vector<Individuals> found(fillings.size());
    scheduler.for_each(fillings.size(), [&](std::size_t index, unsigned worker) {
      fillings[index](runner.breeder(worker), found[index]);
    });
    filled.add(joined(found));
  };

  const Node last_count = archive.members().front()->community_count + kLowCounts;
  Individuals spares;
  if (!problem.term) {
    spares = merged_to(low_counts(archive, last_count), problem, base, runner.breeder(0), random);
  }
  filled.add(spares);
  fill_each_gap([&](const Individual& coarse, const Individual& fine, auto& fillings) {
    if (!problem.term && fine.community_count > coarse.community_count + 1 &&
        coarse.community_count < last_count && coarse.terms.inter <= base.terms.inter &&
        fine.community_count < last_count + kMostMerges) {
      fillings.emplace_back([&](Breeder& breeder, Individuals& found) {
        add_merged(problem, coarse, fine, last_count, breeder, found);
      });
    }
  });
  constexpr int kRounds = 4;  // each about halves the gaps
  std::set<std::pair<double, double>> tried;
  for (int round = 0; round < kRounds; ++round) {
    fill_each_gap([&](const Individual& coarse, const Individual& fine, auto& fillings) {
      if (far_apart(problem, *archive.members().front(), coarse, fine, run.tuning()) &&
          tried.emplace(coarse.terms.intra, fine.terms.intra).second) {
        fillings.emplace_back([&, seed = random.next()](Breeder& breeder, Individuals& found) {
          Labels labels = overlay(coarse, fine, Random(seed), scheduler);
          Random stream(seed + 1);
          // Under a term the two do not nest, so the overlay leaves fragments for a pass to mend.
          if (problem.term && !breeder.effort().is_large(problem)) {
            breeder.reconnect(labels, crossing_resolution(coarse, fine), stream);
          }
          found.push_back(breeder.connect_and_score(std::move(labels)));
        });
      }
    });
  }
  const Individuals& members = filled.members();
  erase_where(spares, [&](const IndividualPtr& one) {
    return !one || std::find(members.begin(), members.end(), one) != members.end();
  });
  return {members, spares};
}

}  // namespace mocd::memetic
