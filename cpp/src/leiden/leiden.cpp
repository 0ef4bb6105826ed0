#include "mocd/leiden/leiden.hpp"

namespace mocd {
namespace {

/// Levels shrink by half or more as a rule. This bounds the memory where they do not.
constexpr std::size_t kMaxDepth = 48;

/// Where a level has more arcs than this, memory counts for more than the time to allocate it.
constexpr std::size_t kManyArcs = std::size_t{1} << 20;

void release_if_large(Problem& problem) {
  if (problem.neighbours.size() > kManyArcs) {
    problem = {};
  }
}

void project(const Labels& groups, const Labels& group_labels, Labels& labels) {
  labels.resize(groups.size());
  for (std::size_t node = 0; node < groups.size(); ++node) {
    labels[node] = group_labels[groups[node]];
  }
}

}  // namespace

Leiden::Level& Leiden::level(std::size_t depth) {
  return depth < levels_.size() ? levels_[depth] : levels_.emplace_back();
}

double Leiden::pass(const Problem& problem, const Aim& aim, Random& random, Labels& labels,
                    const Observer& observe) {
  return descend(problem, aim, random, labels, moved_, 0, observe);
}

void Leiden::pass_over_groups(const Problem& problem, Node count, const Aim& aim, Random& random,
                              Labels& labels) {
  Level& below = level(0);
  contract_(problem, labels, count, below.problem);
  effort_.count_pass(problem);
  assign_singletons(below.labels, count);
  descend(below.problem, aim, random, below.labels, below.moved, 1, {});
  project(labels, below.labels, labels);
  release_if_large(below.problem);
}

double Leiden::descend(const Problem& problem, const Aim& aim, Random& random, Labels& labels,
                       Marks& moved, std::size_t depth, const Observer& observe) {
  moved.assign(problem.node_count(), 0);
  double gain = local_.move_all(problem, aim, random, labels, moved);
  if (observe) {
    observe(labels);
  }
  Level& below = level(depth);
  Node count = local_.refine(problem, aim.resolution, random, labels, below.groups);
  // Under signs a community need not be connected, and refinement cannot put it together.
  if (problem.is_signed() && 10 * std::size_t{count} > 9 * std::size_t{problem.node_count()}) {
    below.groups.copy_from(labels);
    count = compact_labels(below.groups, scratch_);
  }
  if (count == problem.node_count() || depth == kMaxDepth) {
    return gain;
  }

  contract_(problem, below.groups, count, below.problem);
  effort_.count_pass(problem);
  compact_labels(labels, scratch_);
  below.labels.resize(count);
  for (Node node = 0; node < problem.node_count(); ++node) {
    below.labels[below.groups[node]] = labels[node];
  }
  // A large level that the next hardly shrinks is not kept for the way up: the next stands for it.
  const bool skipped = depth > 0 && problem.neighbours.size() > kManyArcs &&
                       3 * below.problem.neighbours.size() > 2 * problem.neighbours.size();
  if (skipped) {
    release_if_large(level(depth - 1).problem);  // this is `problem`
  }
  const auto observe_below = [&](const Labels& group_labels) {
    project(below.groups, group_labels, labels);
    observe(labels);
  };
  gain += descend(below.problem, aim, random, below.labels, below.moved, depth + 1,
                  observe ? Observer(observe_below) : Observer());
  project(below.groups, below.labels, labels);

  release_if_large(below.problem);

  // Nodes that moved on the way down have settled since, unless their group moved too.
  disturbed_.resize(labels.size());
  for (std::size_t node = 0; node < labels.size(); ++node) {
    disturbed_[node] = below.moved[below.groups[node]];
  }
  gain += skipped ? 0 : local_.move_around(problem, aim, random, labels, disturbed_);
  for (std::size_t node = 0; node < labels.size(); ++node) {
    moved[node] |= disturbed_[node];
  }
  return gain;
}

}  // namespace mocd
