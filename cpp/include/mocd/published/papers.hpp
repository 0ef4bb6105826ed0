#pragma once

// The algorithms of the papers. Each is in evolution.cpp, or in a source file of its name, and
// docs/papers.md lists where it departs from its paper. All throw `std::invalid_argument` for a
// parameter that is out of range, and for signs, layers or fixed nodes.

#include <cstddef>
#include <string>

#include "mocd/leiden/arrangement.hpp"
#include "mocd/parallel/run.hpp"
#include "mocd/quality/limits.hpp"
#include "mocd/quality/objectives.hpp"
#include "mocd/search/hpmocd_memetic.hpp"
#include "mocd/search/request.hpp"
#include "mocd/search/result.hpp"

namespace mocd {

/// HP-MOCD as published (Algorithm 1): NSGA-II on (f1, f2) from random labels, with vote crossover
/// and neighbour-majority mutation.
Result hpmocd_paper(const Problem& problem, const Breeding& breeding, const RunOptions& options);

/// What tells `evolve`, MOGA-Net, GA-Net, Shi's MOCD, KRM and CCM apart, beside their objectives.
struct EvolutionRules {
  /// The rule of selection: "nsga2", "nsga3" or "pesa2".
  std::string selection = "nsga2";
  /// Whether the mutation rate is a child's chance of one redrawn gene, and not each gene's.
  bool one_gene = false;
  /// Whether a child that repeats a partition is replaced; see `GeneSearch`.
  bool distinct = false;
  /// Whether HP-MOCD's crossover and mutation, on labels, replace those of the locus encoding.
  bool of_hpmocd = false;
};

/// An evolutionary search on any objectives, by the given rules.
Result evolve_by_rules(const Problem& problem, const Objectives& objectives,
                       const Breeding& breeding, const EvolutionRules& rules,
                       const RunOptions& options);

/// The same with memetic operators, which start from the default search's partitions and keep the
/// limits and fixed nodes. With 0 generations, the front is that of those partitions alone.
Result evolve_memetic(const Problem& problem, const Objectives& objectives,
                      const Breeding& breeding, const EvolutionRules& rules,
                      const SearchRequest& request, const RunOptions& options);

/// I-NSGAII: NSGA-II on unified labels, with one-way crossover and local mutation. In each
/// generation, `diversity` of the children come from the diversity strategy instead.
Result insga2(const Problem& problem, const Objectives& objectives, const Breeding& breeding,
              std::size_t diversity, const RunOptions& options);

inline constexpr Node kDefaultCounts = 9;

/// MOGGA+: balanced, connected partitions, and one non-dominated set for each community count that
/// `limits` allows. Without limits, those are the `kDefaultCounts` lowest from 2 up.
Result mogga(const Problem& problem, const Objectives& objectives, const Breeding& breeding,
             const Limits& limits, const RunOptions& options);

/// PCACD: conical-area evolution of (f1, f2) on the locus encoding. Each island holds a whole
/// population, breeds for its own share of the cones, and sends each gain to the cone's island.
Result pcacd(const Problem& problem, const Breeding& breeding, std::size_t islands,
             bool local_search, const RunOptions& options);

/// CDRME: communities around centres that random walks choose, then random merges and mutation.
/// Each centre has so many `walks`, and a node mutates if its similarity is under `threshold`.
Result cdrme(const Problem& problem, std::size_t population, unsigned walks, double threshold,
             const RunOptions& options);

/// What every algorithm here starts with. It checks the arguments and answers a graph without
/// edges. Otherwise it returns `search(arrangement, run)`. `few` is as in `arrange`.
template <class Search>
Result run_published(const Problem& problem, const Objectives* objectives, const Breeding& breeding,
                     const RunOptions& options, const Search& search, Node few = kWindow) {
  breeding.check();
  require_modularity(problem);
  if (problem.neighbours.empty()) {
    return singletons_result(problem, objectives);
  }
  Result result = [&] {
    Run run(options);
    return search(arrange(problem, run.context(), few), run);
  }();
  result.has_structure = result.has_structure || has_structure(problem, options);
  return result;
}

}  // namespace mocd
