#pragma once

// CDRME (Dabaghi-Zarandi, Afkhami and Ashoori 2025).
//
//     find the primary communities, around centres that random walks choose (cdrme/centres.hpp)
//     for each of `population` copies of those:
//         try a number of random merges, which rises from copy to copy (cdrme/merging.hpp)
//     in each generation, for each copy:
//         offer each weakly attached node the community that its neighbours favour
//
// These steps ignore weights and direction. The front is made of the copies that are non-dominated
// in f1 and f2, which do count both.

#include <cstddef>

#include "mocd/parallel/run.hpp"
#include "mocd/search/result.hpp"

namespace mocd {

struct CdrmeSettings {
  std::size_t population = 2;
  /// From each centre.
  unsigned walks = 1;
  /// A node is weakly attached if its similarity is under this.
  double threshold = 0;
};

Result cdrme(const Problem& problem, const CdrmeSettings& settings, const RunOptions& options);

}  // namespace mocd
