#include <utility>

#include "mocd/limits/boundary_moves.hpp"
#include "mocd/limits/repair.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {
namespace {

void anneal(const Problem& problem, double resolution, Effort& effort, Random& random,
            Labels& labels) {
  const Tuning& tuning = effort.tuning();
  const Objectives terms({"intra", "inter"});
  const auto quality = [&](const Zoning& zoning) {
    return Terms{zoning.costs[0], zoning.costs[1]}.quality(resolution);
  };
  BoundaryMoves moves(problem, terms);
  const Node count = split_into_components(problem, labels);
  moves.start_from(std::move(labels), count);
  Zoning current = moves.finish();
  for (int left = tuning[kRegroupSteps]; left > 0; --left) {
    moves.start_from(current);
    moves.mutate(random.chance(0.5) ? BoundaryMoves::Mutation::kNodeToBest
                                    : BoundaryMoves::Mutation::kGroupToRandom,
                 random);
    Zoning next = moves.finish();
    const double loss = quality(current) - quality(next);
    if (loss * problem.effective_edges <=
        tuning[kRegroupLoss] * random.unit() * left / tuning[kRegroupSteps]) {
      current = std::move(next);
    }
    // A step copies the labels and the tallies.
    effort.count_steps(32 + (problem.node_count() / 32) + count);
  }
  current.labels.unpack(labels);
}

}  // namespace

bool regroup(const Problem& problem, Node count, const MoveSettings& settings, Leiden& leiden,
             Effort& effort, Random& random, Labels& labels) {
  const Problem small = effort.step("contraction", [&] {
    effort.count_scan(problem);
    return contraction_of(problem, labels, count, effort.scheduler());
  });
  Labels found = singletons(count);
  const unsigned halvings = random.below(effort.tuning()[kRegroupHalvings]);
  leiden.pass(small, {settings.resolution / (1U << halvings), settings.annealing}, random, found);
  const Limits counts{settings.limits.min_count, settings.limits.max_count};
  if (!repair(small, counts, settings.resolution, {2}, random, effort, found)) {
    return false;
  }
  if (small.null.kind != NullModel::Kind::kChannels && small.is_unsigned_and_free()) {
    effort.step("regrouping", [&] { anneal(small, settings.resolution, effort, random, found); });
  }
  labels = picked(found, labels);
  return true;
}

}  // namespace mocd
