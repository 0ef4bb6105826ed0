#pragma once

#include <vector>

#include "mocd/algorithms/memetic/nursery.hpp"
#include "mocd/algorithms/wishes.hpp"
#include "mocd/problem/arrangement.hpp"

namespace mocd::memetic {

/// What a search keeps from its start to its end.
struct Heritage {
  /// The caller's partitions that keep the limits. Crowding may drop one that nothing dominates.
  std::vector<IndividualPtr> given;
  /// Founders that heed no limit. Where a limit binds, the front stops changing with γ, so its own
  /// members there would all pass for stable.
  Archive witnesses{0};
};

/// Fills the archive with first partitions at all resolutions. Throws `std::invalid_argument` if
/// it finds none within the limits.
Heritage add_founders(const Arrangement& searched, const Wishes& wishes, Nursery& nursery,
                      Archive& archive);

}  // namespace mocd::memetic
