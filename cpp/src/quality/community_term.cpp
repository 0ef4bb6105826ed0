#include "mocd/quality/community_term.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <stdexcept>

namespace mocd {
namespace {

using Kind = CommunityTerm::Kind;

/// Partitions with one R² must not seem to differ through the order of the additions.
double without_noise(double share) { return std::max(std::round(share * 1e12), 0.0) / 1e12; }

/// Calls `visit(n, S)` for each community that has nodes in the part which starts at `first`.
template <class Visit>
void for_each_community(const CommunityTerm& communities, std::size_t first, const Visit& visit) {
  for (std::size_t at = first; at < communities.rows.size(); at += communities.width) {
    if (communities.rows[at] > 0) {
      visit(communities.rows[at], &communities.rows[at + 1]);
    }
  }
}

/// What some communities add up to in one part.
struct Sums {
  double communities = 0;
  double total = 0;
  /// R², or 1 − R² for homogeneity. Both are 0 at their best.
  double unmet = 0;
  /// For an imbalance, the variance of the totals.
  double variance = 0;
};

std::vector<Sums> sums_of(const CommunityTerm& communities) {
  std::size_t first = 0;
  return mapped(communities.parts, [&](const CommunityTerm::Part& part) {
    Sums sums;
    for_each_community(communities, first, [&](double count, const double* totals) {
      ++sums.communities;
      sums.total += totals[0];
      for (std::size_t column = 0; column < part.columns; ++column) {
        sums.unmet += totals[column] * totals[column] / count;
      }
    });
    sums.unmet = without_noise(part.kind == Kind::kHomogeneity ? 1 - sums.unmet : sums.unmet);
    // In this form the sum is exact for whole numbers.
    for_each_community(communities, first, [&](double /*count*/, const double* totals) {
      const double excess = (sums.communities * totals[0]) - sums.total;
      sums.variance += excess * excess;
    });
    sums.variance /= std::max(sums.communities * sums.communities * sums.communities, 1.0);
    first += 1 + part.columns;
    return sums;
  });
}

/// A part's cost, before its weight.
double cost_of(const CommunityTerm::Part& part, const Sums& sums) {
  if (part.kind != Kind::kImbalance) {
    return sums.unmet;
  }
  const double bias = (sums.total / std::max(sums.communities, 1.0)) - part.even_share;
  return sums.communities * (sums.variance + (bias * bias));
}

}  // namespace

CommunityTerm CommunityTerm::contracted(const Labels& groups, Node count) const {
  if (groups.size() * width != rows.size()) {
    throw std::invalid_argument("the term has not one row for each node");
  }
  CommunityTerm sums{parts, width, Buffer<double>(count * width), resolution};
  for (Node node = 0; width > 0 && node < groups.size(); ++node) {
    double* const totals = &sums.rows[groups[node] * width];
    std::transform(row(node), row(node + 1), totals, totals, std::plus());
  }
  return sums;
}

CommunityTerm CommunityTerm::of_nodes(Span<Node> nodes) const {
  CommunityTerm part{parts, width, {}, resolution};
  for (std::size_t place = 0; width > 0 && place < nodes.size(); ++place) {
    part.rows.insert(part.rows.end(), row(nodes[place]), row(nodes[place] + 1));
  }
  return part;
}

double CommunityTerm::total(const Labels& labels, Node count) const {
  const std::vector<Sums> sums = sums_of(contracted(labels, count));
  double sum = 0;
  for (std::size_t index = 0; index < parts.size(); ++index) {
    sum += parts[index].weight * cost_of(parts[index], sums[index]);
  }
  return sum;
}

std::vector<double> CommunityTerm::values(const Labels& labels, Node count) const {
  std::size_t index = 0;
  return mapped(sums_of(contracted(labels, count)), [&](const Sums& sums) {
    return parts[index++].kind == Kind::kImbalance ? std::sqrt(sums.variance) : 1 - sums.unmet;
  });
}

void CommunityTerm::balance(const std::vector<double>& shares, Node aimed_count,
                            const Labels& labels, Node count) {
  const std::vector<Sums> sums = sums_of(contracted(labels, count));
  for (std::size_t index = 0; index < parts.size(); ++index) {
    Part& part = parts[index];
    part.even_share = part.kind == Kind::kImbalance ? sums[index].total / aimed_count : 0;
    // A part that the partition meets fully still needs a finite weight.
    const double least = 1e-6 * (part.even_share != 0 ? part.even_share * part.even_share : 1);
    part.weight = shares[index] / std::max(cost_of(part, sums[index]), least);
  }
}

}  // namespace mocd
