#pragma once

#include <type_traits>

#include "mocd/quality/problem.hpp"

namespace mocd {

/// Compiles `body(weighted, kind of null model)` once for each kind of problem, and runs this
/// one's.
template <class Body>
void with_kind(const Problem& problem, const Body& body) {
  using Kind = NullModel::Kind;
  const auto with_null = [&](auto weighted) {
    if (problem.null.kind == Kind::kSquare) {
      body(weighted, std::integral_constant<Kind, Kind::kSquare>{});
    } else if (problem.null.kind == Kind::kProduct) {
      body(weighted, std::integral_constant<Kind, Kind::kProduct>{});
    } else {
      body(weighted, std::integral_constant<Kind, Kind::kChannels>{});
    }
  };
  problem.weighted() ? with_null(std::true_type{}) : with_null(std::false_type{});
}

}  // namespace mocd
