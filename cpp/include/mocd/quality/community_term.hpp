#pragma once

// A second objective that the Leiden kernel can price beside the quality. It is a sum over the
// communities, of a function of a few totals of their nodes' values. Totals add up under
// contraction, so a contracted graph has the same term.
//
// The term is a weighted sum of *parts*. Let a community have n nodes with a value, and let S be
// the sum of their values. Its cost in each kind of part is
//
//     fairness:       ‖S‖² / n       The values are centred, and their squares add up to 1. The sum
//     homogeneity:   −‖S‖² / n       of ‖S‖² / n is then R², the share of their variance that the
//                                    communities explain. Homogeneity adds 1, to give 1 − R².
//     imbalance:     (S − t)²        t is an even share of the graph's total, for a chosen number
//                                    of communities. With so many, the sum is that number times the
//                                    variance of their totals.
//
// A problem with a term g has the quality Q(γ₀) − λ·g, with a constant γ₀. That is linear in λ, as
// Q(γ) is in γ. So λ takes the place of the resolution throughout the kernel and the search, and
// `Terms` then holds 1 − Q(γ₀) and g in place of f1 and f2.

#include <cstddef>
#include <cstdint>
#include <vector>

#include "mocd/graph/labels.hpp"

namespace mocd {

struct CommunityTerm {
  enum class Kind : std::uint8_t { kHomogeneity, kFairness, kImbalance };

  struct Part {
    Kind kind;
    /// The number of values that a node has.
    std::size_t columns;
    double weight = 1;
    /// t, for an imbalance.
    double even_share = 0;
  };

  std::vector<Part> parts;
  /// The length of a row. It has, part by part, n and then the columns of S.
  std::size_t width = 0;
  /// A row for each node.
  Buffer<double> rows;
  /// γ₀.
  double resolution = 1;

  explicit operator bool() const { return !parts.empty(); }
  [[nodiscard]] const double* row(Node node) const { return rows.data() + (node * width); }

  /// The cost of a community whose row is `totals` + `sign` × `added`. An empty one costs nothing.
  [[nodiscard]] double cost(const double* totals, const double* added, double sign) const {
    double sum = 0;
    for (const Part& part : parts) {
      const double count = *totals++ + (sign * *added++);
      double squares = 0;
      for (std::size_t column = 0; column < part.columns; ++column) {
        const double excess = *totals++ + (sign * *added++) - part.even_share;
        squares += excess * excess;
      }
      if (count > 0) {
        const double divisor = part.kind == Kind::kHomogeneity ? -count : count;
        sum += part.weight * squares / (part.kind == Kind::kImbalance ? 1 : divisor);
      }
    }
    return sum;
  }
  [[nodiscard]] double cost(const double* totals) const { return cost(totals, totals, 0); }

  /// The term with one row for each of the groups 0..count-1. O((n + count) × width).
  [[nodiscard]] CommunityTerm contracted(const Labels& groups, Node count) const;
  /// The term of the given nodes, in their order.
  [[nodiscard]] CommunityTerm of_nodes(Span<Node> nodes) const;

  /// g, for a partition into the communities 0..count-1.
  [[nodiscard]] double total(const Labels& labels, Node count) const;
  /// Each part as users know it: R², 1 − R², or the standard deviation of the communities' totals.
  [[nodiscard]] std::vector<double> values(const Labels& labels, Node count) const;

  /// Sets each imbalance's t for `aimed_count` communities. Then sets the weights, so that each
  /// part costs its share in `shares` for the partition `labels`.
  void balance(const std::vector<double>& shares, Node aimed_count, const Labels& labels,
               Node count);
};

}  // namespace mocd
