#pragma once

// The *seeds* of a search on the caller's objectives are the partitions that it starts from. They
// come from the default search, which runs once or several times as a stage of that search.
//
//     search the quality alone, at all resolutions
//     if some objectives are the parts of a term (quality/community_term.hpp):
//         for each of a few mixes of those parts:
//             search the quality against the term, at all of its weights λ
//
// One part needs one mix, unless it is an imbalance and the number of communities is free. The term
// aims at one number, so several are tried around that of the best partition.

#include "mocd/quality/objectives.hpp"
#include "mocd/search/archive.hpp"
#include "mocd/search/crumbs.hpp"
#include "mocd/search/request.hpp"
#include "mocd/search/result.hpp"

namespace mocd::memetic {

struct Seeds {
  /// They keep the limits, and are connected but for any crumbs. The one of the highest quality
  /// comes first, and the others follow in a random order.
  Individuals partitions;
  Crumbs crumbs;
};

/// `searched` has the term only during the call.
Seeds find_seeds(Arrangement& searched, const Objectives& objectives, const SearchRequest& request,
                 Run& run);

}  // namespace mocd::memetic
