#pragma once

#include <cstddef>

#include "mocd/quality/objectives.hpp"
#include "mocd/search/breeding.hpp"
#include "mocd/search/result.hpp"

namespace mocd {

/// I-NSGAII: NSGA-II on unified labels, with one-way crossover and local mutation. In each
/// generation, `diversity` of the children come from the diversity strategy instead.
Result insga2(const Problem& problem, const Objectives& objectives, const Breeding& breeding,
              std::size_t diversity, const RunOptions& options);

}  // namespace mocd
