#pragma once

#include <optional>
#include <vector>

#include "mocd/leiden/arrangement.hpp"
#include "mocd/measures/description_length.hpp"
#include "mocd/quality/envelope.hpp"
#include "mocd/quality/objectives.hpp"

namespace mocd {

/// How little the best partition changes around a resolution.
struct Stability {
  /// From 0 to 1.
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
};

/// Labels 0..count-1 of a search, as a solution has them.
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

/// The same for a problem that was searched as the caller gave it.
Solution make_solution(const Problem& problem, Labels& labels, Scheduler& scheduler);

/// The same for communities that are connected already, and numbered without gaps.
Solution solution_of_connected(const Problem& problem, const Labels& labels, Scheduler& scheduler);

/// The solutions that have the highest Q(γ) for some γ, by rising γ.
std::vector<EnvelopePiece> envelope_of(const std::vector<Solution>& solutions);

}  // namespace mocd
