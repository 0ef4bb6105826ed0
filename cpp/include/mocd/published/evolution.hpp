#pragma once

#include <string>

#include "mocd/search/breeding.hpp"
#include "mocd/search/result.hpp"

namespace mocd {

/// What tells `evolve`, MOGA-Net, GA-Net, Shi's MOCD, KRM and CCM apart, beside their objectives.
struct EvolutionRules {
  /// "nsga2", "nsga3" or "pesa2".
  std::string selection = "nsga2";
  /// The rate of mutation is then a child's chance to have one gene redrawn, and not each gene's.
  bool one_gene = false;
  /// See `GeneSearch`.
  bool distinct = false;
  /// The crossover and the mutation of HP-MOCD, on labels, in place of those of the locus encoding.
  bool of_hpmocd = false;
};

/// The generational loop, for any objectives.
Result evolve_by_rules(const Problem& problem, const Objectives& objectives,
                       const Breeding& breeding, const EvolutionRules& rules,
                       const RunOptions& options);

}  // namespace mocd
