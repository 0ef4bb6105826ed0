// The two ways to fill a gap, which the header describes, and the loop over the gaps.

#include "mocd/algorithms/memetic/gap_filling.hpp"

#include <cstddef>
#include <limits>
#include <utility>

#include "mocd/operators/community_merger.hpp"
#include "mocd/operators/label_operators.hpp"

namespace mocd::memetic {
namespace {

/// The work for one gap: it appends the partitions that it finds.
using Filling = std::function<void(Breeder&, std::vector<IndividualPtr>&)>;

/// The coarse communities that are `kept`, and the fine ones among the other nodes.
Labels overlay(const Individual& coarse, const Individual& fine, const std::vector<bool>& kept) {
  Labels coarse_labels;
  Labels labels;
  coarse.labels.unpack(coarse_labels);
  fine.labels.unpack(labels);
  Buffer<Node> scratch;
  lay_over(labels, fine.community_count, coarse_labels, kept, scratch);
  return labels;
}

/// Merges the fine partition pair by pair, and appends the results of up to `last_count`
/// communities. `coarse` may have far fewer than any connected partition can, as when it was found
/// for an earlier graph, so the number of results is bounded too.
void add_merged(const Problem& problem, const Individual& coarse, const Individual& fine,
                Node last_count, Breeder& breeder, std::vector<IndividualPtr>& found) {
  Labels labels;
  fine.labels.unpack(labels);
  CommunityMerger merger(problem, std::move(labels), fine.community_count,
                         crossing_resolution(coarse, fine), breeder.effort());
  const auto most = static_cast<std::size_t>(breeder.effort().tuning().coarse_counts);
  while (merger.count() > coarse.community_count + 1 && found.size() < most &&
         merger.merge_best_pair()) {
    if (merger.count() <= last_count) {
      found.push_back(breeder.score_if_feasible(merger.labels()));
    }
  }
}

/// Whether a user would miss something between two neighbours on the front.
bool far_apart(const Individual& coarse, const Individual& fine, const Tuning& tuning) {
  return fine.terms.intra - coarse.terms.intra > tuning.max_gap_cut ||
         fine.community_count > tuning.max_gap_count_factor * coarse.community_count;
}

}  // namespace

std::vector<IndividualPtr> fine_end(const Problem& problem, const ResolutionRange& range,
                                    OffspringRunner& runner) {
  const int last = last_joining_step(problem);
  const auto find = [&](auto /*index*/, Breeder& breeder, Random& random, Offspring& offspring) {
    const double highest_cut = breeder.score(singletons(problem.node_count()))->terms.intra;
    for (int step = range.finest() + 1; step <= last; ++step) {
      Labels labels = singletons(problem.node_count());
      breeder.improve(labels, resolution_of_step(step), random);
      const IndividualPtr& found =
          offspring.children.emplace_back(breeder.score_if_feasible(std::move(labels)));
      if (found && highest_cut - found->terms.intra < runner.tuning().outer_cut) {
        break;
      }
    }
  };
  return children_of(runner.produce(OffspringRunner::kFineEndStream, 1, find));
}

std::vector<IndividualPtr> with_gaps_filled(const Problem& problem, const Archive& archive,
                                            const BreederOf& breeder_of, Random& random,
                                            const Context& context) {
  const Tuning& tuning = context.tuning;
  Archive filled(std::numeric_limits<std::size_t>::max());
  filled.add(archive.members());
  // The gaps are planned in turn, with one random stream, and then filled in parallel.
  const auto fill_each_gap = [&](const auto& plan) {
    std::vector<Filling> fillings;
    for (std::size_t finer = 1; finer < filled.members().size(); ++finer) {
      const Individual& coarse = *filled.members()[finer - 1];
      const Individual& fine = *filled.members()[finer];
      if (fine.community_count > coarse.community_count + 1) {
        plan(coarse, fine, fillings);
      }
    }
    std::vector<std::vector<IndividualPtr>> found(fillings.size());
    context.scheduler.for_each(fillings.size(), [&](std::size_t index, unsigned worker) {
      fillings[index](breeder_of(worker), found[index]);
    });
    filled.add(joined(found));
  };

  const Node last_count = archive.members().front()->community_count + tuning.coarse_counts;
  fill_each_gap([&](const Individual& coarse, const Individual& fine, auto& fillings) {
    if (coarse.community_count < last_count &&
        fine.community_count < last_count + tuning.max_gap_merges) {
      fillings.emplace_back([&](Breeder& breeder, std::vector<IndividualPtr>& found) {
        add_merged(problem, coarse, fine, last_count, breeder, found);
      });
    }
  });
  for (int round = 0; round < tuning.gap_rounds; ++round) {
    fill_each_gap([&](const Individual& coarse, const Individual& fine, auto& fillings) {
      if (far_apart(coarse, fine, tuning)) {
        fillings.emplace_back([&, kept = choose_communities(coarse.community_count, 0.5, random)](
                                  Breeder& breeder, std::vector<IndividualPtr>& found) {
          found.push_back(breeder.connect_and_score(overlay(coarse, fine, kept)));
        });
      }
    });
  }
  return filled.members();
}

}  // namespace mocd::memetic
