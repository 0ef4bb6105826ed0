#pragma once

#include <limits>
#include <utility>
#include <vector>

#include "mocd/leiden/neighbourhood.hpp"
#include "mocd/problem/community_totals.hpp"

namespace mocd {

/// A gain under this share of a node's strength may be rounding, and could be made for ever.
inline constexpr double kRoundingShare = 1e-12;

/// Finds the best other community for a node, or `kNoLabel` for one of its own. It changes nothing
/// but `nearby`, so threads can ask at once.
///
/// Where no move could reach `least_gain`, the gain given may be any that lies under that and over
/// the true one.
template <bool Weighted, NullModel::Kind Kind>
struct BestMove {
  using Choice = Neighbourhood::Choice;
  static constexpr double kInfinity = std::numeric_limits<double>::infinity();

  const Problem& problem;
  const CommunityTotals& totals;
  const Node* labels;
  /// γ over the graph's total weight.
  double scale;
  Neighbourhood& nearby;

  /// Where there are no limits, pins or signs.
  [[nodiscard, gnu::always_inline]] Choice free(Node node, double least_gain) const {
    const auto price = totals.price<Kind>(problem, node, scale);
    const auto [staying, at_most] = gather(node, price);
    if (at_most < least_gain) {
      return {kNoLabel, at_most};
    }
    const Choice best = nearby.best<Weighted>(kNoLabel, price);
    return {best.label, best.gain - staying};
  }

  /// The same, and faster for a node that has many neighbours in other communities.
  [[nodiscard, gnu::always_inline]] Choice at_border(Node node) const {
    const auto price = totals.price<Kind>(problem, node, scale);
    const auto [best, inside] = nearby.weigh_all<Weighted>(problem, node, labels, price);
    return {best.label, best.gain - (inside - (price(labels[node]) - price.of_itself))};
  }

  /// Under signs, a node may gain from joining `attractors` without any edge to them.
  [[nodiscard, gnu::noinline]] Choice allowed(Node node, double least_gain, const Limits& limits,
                                              const std::vector<Node>& attractors) const {
    const Node own = labels[node];
    if (!totals.may_leave(problem, limits, node, own)) {
      return {kNoLabel, -kInfinity};
    }
    const auto price = totals.price<Kind>(problem, node, scale);
    const auto [staying, at_most] = gather(node, price);
    // Where a price can be negative, edges do not bound the gain.
    if (at_most < least_gain && attractors.empty()) {
      return {kNoLabel, at_most};
    }
    const Choice best = nearby.best_at_any_gain<Weighted>(
        [&](Node label) {
          return label != own && totals.may_join(problem, limits, node, label) ? price(label)
                                                                               : kInfinity;
        },
        attractors);
    const bool alone = totals.size(own) == problem.size(node);
    // A node that cannot be alone takes a community that costs it something, if its own costs more.
    if (best.gain > 0 || !(alone || totals.may_found(problem, limits, node))) {
      return {best.label, best.gain - staying};
    }
    return {kNoLabel, -staying};
  }

  /// Gathers the neighbours in other communities. Returns what the node gains by staying, and the
  /// most that it could gain by a move: most nodes hold so firmly that not even all their other
  /// edges together would draw them away.
  template <class Price>
  [[nodiscard, gnu::always_inline]] std::pair<double, double> gather(Node node,
                                                                     const Price& price) const {
    const Node own = labels[node];
    const double inside =
        nearby.gather<Weighted>(problem, node, labels, [own](Node label) { return label != own; });
    const double staying = inside - (price(own) - price.of_itself);
    return {staying, (problem.strength(node) * (1 + kRoundingShare)) - inside - staying};
  }
};

}  // namespace mocd
