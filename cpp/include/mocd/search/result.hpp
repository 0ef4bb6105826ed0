#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "mocd/leiden/arrangement.hpp"
#include "mocd/measures/solution.hpp"
#include "mocd/parallel/run.hpp"

namespace mocd {

struct Result {
  /// The solutions, from coarse to fine.
  std::vector<Solution> front;
  std::vector<Progress> history;
  StopReason stop_reason = stopped_by::kGenerations;
  bool has_structure = false;
  /// This many of the last of `front` are *spares*: they are dominated, but each has a higher
  /// modularity than any member with its number of communities.
  std::size_t spare_count = 0;
};

/// How the candidates of a search become its front.
struct FrontRule {
  /// The objectives, or null for f1 and f2.
  const Objectives* objectives = nullptr;
  /// Whether only partitions with one number of communities can dominate each other.
  bool per_count = false;
  /// This many of the last candidates are not for the front. Stability is measured against them.
  std::size_t reference_count = 0;
  /// This many candidates before those are not for the front either, but may become spares.
  std::size_t spare_count = 0;
  /// What is known of each candidate, or empty. An f1 must come from `Problem::intra`.
  std::vector<Known> known{};
};

/// Ends a run. Makes a solution of each candidate, keeps the non-dominated ones, and judges them.
/// `unpack(i, labels)` gives candidate i, and is called from many threads.
Result finish_run(const Arrangement& searched, Run& run, std::size_t candidate_count,
                  const std::function<void(std::size_t, Labels&)>& unpack,
                  const FrontRule& rule = {});

/// The one answer for a graph in which no edge joins two nodes: each node alone, except for fixed
/// nodes.
Result singletons_result(const Problem& problem, const Objectives* objectives = nullptr);

}  // namespace mocd
