#pragma once

#include <string>

#include "mocd/search/breeding.hpp"
#include "mocd/search/result.hpp"

namespace mocd {

/// What tells MOGA-Net, GA-Net, Shi's MOCD, KRM and CCM apart, beside their objectives.
struct LocusRules {
  /// "nsga2", "nsga3" or "pesa2".
  std::string selection = "nsga2";
  /// The rate of mutation is then a child's chance to have one gene redrawn, and not each gene's.
  bool one_gene = false;
  /// See `GeneSearch`.
  bool distinct = false;
};

/// The generational loop on the locus encoding, with uniform crossover.
Result evolve_loci(const Problem& problem, const Objectives& objectives, const Breeding& breeding,
                   const LocusRules& rules, const RunOptions& options);

}  // namespace mocd
