#include "mocd/limits/regroup.hpp"

#include <cstdint>
#include <utility>

#include "mocd/graph/components.hpp"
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
  for (int left = tuning.regroup_steps; left > 0; --left) {
    moves.start_from(current);
    moves.mutate(random.chance(0.5) ? BoundaryMoves::Mutation::kNodeToBest
                                    : BoundaryMoves::Mutation::kGroupToRandom,
                 random);
    Zoning next = moves.finish();
    const double loss = quality(current) - quality(next);
    if (loss * problem.effective_edges <=
        tuning.regroup_loss * random.unit() * left / tuning.regroup_steps) {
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
  Problem small;
  effort.step("contraction", [&] {
    Contractor(effort.scheduler())(problem, labels, count, small);
    effort.count_scan(problem);
  });
  Labels found = singletons(count);
  leiden.pass(small,
              {settings.resolution / (1U << random.below(effort.tuning().regroup_halvings)),
               settings.annealing},
              random, found);
  Limits counts;
  counts.min_count = settings.limits.min_count;
  counts.max_count = settings.limits.max_count;
  if (!repair(small, counts, settings.resolution, {2}, random, effort, found)) {
    return false;
  }
  if (small.null.kind != NullModel::Kind::kChannels && small.is_unsigned_and_free()) {
    effort.step("regrouping", [&] { anneal(small, settings.resolution, effort, random, found); });
  }
  for (Node& label : labels) {
    label = found[label];
  }
  return true;
}

}  // namespace mocd
