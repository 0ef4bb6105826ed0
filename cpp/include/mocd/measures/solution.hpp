#pragma once

#include <optional>
#include <tuple>
#include <vector>

#include "mocd/leiden/arrangement.hpp"
#include "mocd/measures/description_length.hpp"
#include "mocd/parallel/run.hpp"
#include "mocd/quality/objectives.hpp"
#include "mocd/quality/pareto.hpp"

namespace mocd {

/// How little the best partition changes around a resolution.
struct Stability {
  /// The stability, from 0 to 1, and the resolution at the centre of its window.
  double value = 1;
  double resolution = 1;
};

/// A partition as users get it: in their node order, numbered by falling size.
struct Solution {
  PackedLabels<Node> labels;
  Node community_count = 0;
  Terms terms;
  /// The search's objectives, each signed so that less is better.
  Point costs;
  Description description;
  Stability stability;

  /// The members, for messages between ranks.
  auto fields() { return std::tie(labels, community_count, terms, costs, description); }
};

/// Turns a search's labels 0..count-1 into the form that a `Solution` has.
PackedLabels<Node> for_caller(const Arrangement& searched, const Labels& labels, Node count);

/// What a search already knows of a partition.
struct Known {
  /// f1, which splitting communities into their components does not change.
  std::optional<double> intra;
  /// Whether its communities are connected and numbered without gaps.
  bool is_connected = false;
};

/// Connects the communities, and scores them from scratch, but for what is `known`.
Solution make_solution(const Arrangement& searched, Labels& labels,
                       const Objectives* objectives = nullptr, Known known = {},
                       Helpers helpers = {});

/// Scores the communities of a problem in the caller's order as they are. No label may be skipped.
Solution solution_of_connected(const Problem& problem, const Labels& labels, Scheduler& scheduler);

/// What `leiden` and the updates share. They work on one partition at a time, which is too little
/// to pay for renumbering the nodes. So they only contract the fixed nodes, if there are any.
class SingleRun {
 protected:
  SingleRun(const Problem& given, const RunOptions& options)
      : scheduler_(scheduler_for(options, given.arc_count())),
        context_{scheduler_, options.tuning, options.log},
        contracted_(given.fixed.empty() ? std::nullopt
                                        : std::optional(contract_fixed(given, scheduler_))),
        problem_(contracted_ ? contracted_->problem : given) {}

  /// Scores labels of `problem_`, and brings them into the caller's order.
  Solution solution_of(Labels& labels, bool is_connected) {
    if (contracted_) {
      return make_solution(*contracted_, labels);
    }
    if (!is_connected) {
      problem_.connect(labels, scheduler_);
    }
    return solution_of_connected(problem_, labels, scheduler_);
  }

  Scheduler scheduler_;
  Context context_;
  std::optional<Arrangement> contracted_;
  const Problem& problem_;
};

/// The solutions that have the highest Q(γ) for some γ, by rising γ.
std::vector<EnvelopePiece> envelope_of(const std::vector<Solution>& solutions);

}  // namespace mocd
