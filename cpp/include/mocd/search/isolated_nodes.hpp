#pragma once

// Keeps nodes without edges out of the default search.
//
// Such a node is a community of its own in every partition of the front. But it would take part in
// every level of every pass, since it never contracts. So the
// search runs on the other nodes, and the isolated ones are put back into its results.

#include <functional>
#include <optional>

#include "mocd/search/request.hpp"
#include "mocd/search/result.hpp"

namespace mocd::memetic {

using Search = std::function<Result(const Problem&, const SearchRequest&)>;

/// Runs `search` on the problem without its isolated nodes, and returns the result for the whole
/// problem. It returns nothing, and runs nothing, where those nodes are under half of all, or
/// cannot be left out.
std::optional<Result> search_without_isolated(const Problem& problem, const SearchRequest& request,
                                              const RunOptions& options, const Search& search);

}  // namespace mocd::memetic
