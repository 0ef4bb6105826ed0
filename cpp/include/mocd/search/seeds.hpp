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

#include <numeric>

#include "mocd/quality/objectives.hpp"
#include "mocd/search/archive.hpp"
#include "mocd/search/request.hpp"
#include "mocd/search/result.hpp"

namespace mocd::memetic {

/// A *crumb* is a connected component with under a hundredth of the nodes. As a community of its
/// own, each would spoil a fairness or a balance, whatever the rest of the graph does. So under the
/// caller's own objectives, the crumbs can be *attached*: each then has the community of its
/// *host*, which is a random node of a larger component. That cuts no edge, and hardly changes f2.
class Crumbs {
 public:
  /// No crumbs.
  Crumbs() = default;

  /// If the crumbs together have over a hundredth of the weight, only those without an edge count.
  /// One with a fixed node never does.
  Crumbs(const Problem& problem, std::uint64_t seed) {
    constexpr double kShare = 0.01;
    Labels components(problem.node_count());
    const Node count = problem.connect(components);
    const Buffer<Node> sizes = problem.community_sizes(components, count);
    const double least_size = kShare * std::accumulate(sizes.begin(), sizes.end(), 0.0);
    const Buffer<Node> fixed =
        sum_by_label(components, count, [&](Node node) -> Node { return problem.is_fixed(node); });
    Buffer<Node> large;
    double weight = 0;
    for (Node node = 0; node < problem.node_count(); ++node) {
      const bool is_crumb = sizes[components[node]] < least_size && fixed[components[node]] == 0;
      (is_crumb ? nodes_ : large).push_back(node);
      weight += is_crumb ? problem.strength(node) / 2 : 0;
    }
    erase_where(nodes_, [&](Node node) {
      return large.empty() ||
             (weight > kShare * problem.total_weight && !problem.is_isolated(node));
    });
    for (const Node node : nodes_) {
      hosts_.push_back(large[Random::mix(seed + components[node]) % large.size()]);
    }
  }

  [[nodiscard]] bool are_attached(const Labels& labels) const {
    return !nodes_.empty() && labels[nodes_[0]] == labels[hosts_[0]];
  }

  /// Gives each node of a crumb the entry of its host.
  void attach(Labels& labels) const {
    for (std::size_t index = 0; index < nodes_.size(); ++index) {
      labels[nodes_[index]] = labels[hosts_[index]];
    }
  }

 private:
  Buffer<Node> nodes_;
  Buffer<Node> hosts_;
};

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
