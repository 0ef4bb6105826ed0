#pragma once

// The random merges of CDRME. For a community c, T is the number of edges that touch it, and E the
// number inside it. Its outer linkage o is the most edges that it has to one other community, over
// T. The objective is
//
//     Σ E / T + Σ (the highest o of any community − o)
//
// A merge that changes it by Δ is accepted with the probability 1 − 1/Δ, clamped to [0, 1]. So
// every loss is accepted, and no gain under 1. That is the rule as it is reported.

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

#include "mocd/base/random.hpp"
#include "mocd/graph/disjoint_sets.hpp"
#include "mocd/graph/labels.hpp"

namespace mocd::cdrme_steps {

/// The graph of the communities, while they merge. Copy one to start again from the same state.
class Merging {
 public:
  Merging(const Graph& graph, const Labels& labels)
      : communities_(count_of(labels)),
        sets_(label_count()),
        living_(label_count()),
        sums_(label_count()) {
    std::iota(living_.begin(), living_.end(), 0);
    places_ = living_;
    for (Node node = 0; node < graph.node_count(); ++node) {
      for (const Node other : graph.neighbours_of(node)) {
        Community& own = communities_[labels[node]];
        const bool is_inside = labels[other] == labels[node];
        own.links.push_back({labels[other], 1});
        own.inner += is_inside ? 0.5 : 0;
        own.touching += is_inside ? 0.5 : 1;
      }
    }
    for (const Node label : living_) {
      combine_links(communities_[label], label, label);
      communities_[label].links.shrink_to_fit();
      highest_linkage_ = std::max(highest_linkage_, communities_[label].outer_linkage());
    }
  }

  /// The number of communities at the start.
  [[nodiscard]] Node label_count() const { return static_cast<Node>(communities_.size()); }

  /// Draws a community and one of its neighbours, and may merge them. That reads only the links of
  /// the two. Returns the change of the objective, which is 0 if they stay apart.
  double try_merge(Random& random) {
    const Node one = living_[random.index(living_)];
    Community& first = communities_[one];
    combine_links(first, one, one);
    if (first.links.empty()) {
      return 0;
    }
    const auto [other, between] = first.links[random.index(first.links)];
    Community& second = communities_[other];
    merged_.links.reserve(first.links.size() + second.links.size());
    merged_.links = first.links;
    merged_.links.insert(merged_.links.end(), second.links.begin(), second.links.end());
    combine_links(merged_, one, other);
    merged_.inner = first.inner + second.inner + between;
    merged_.touching = first.touching + second.touching - between;

    // The outer linkage of a neighbour rises if its edges to the two together are now its most.
    double highest = highest_linkage_without(one, other);
    double linkage_rise = -first.outer_linkage() - second.outer_linkage();
    for (const Link& link : merged_.links) {
      if (const Community& third = communities_[link.community];
          link.edges > third.strongest_link) {
        linkage_rise += third.share(link.edges - third.strongest_link);
        highest = std::max(highest, third.share(link.edges));
      }
    }
    linkage_rise += merged_.outer_linkage();
    highest = std::max(highest, merged_.outer_linkage());
    const auto count = static_cast<double>(living_.size());
    const double change = merged_.share(merged_.inner) - first.share(first.inner) -
                          second.share(second.inner) + ((count - 1) * highest) -
                          (count * highest_linkage_) - linkage_rise;
    if (change == 0 || !random.chance(1 - (1 / change))) {
      return 0;
    }

    for (const Link& link : merged_.links) {
      double& strongest = communities_[link.community].strongest_link;
      strongest = std::max(strongest, link.edges);
    }
    std::swap(first, merged_);
    second = {};  // its list of links may be long, and is never read again
    sets_.attach(other, one);
    places_[living_.back()] = places_[other];
    living_[places_[other]] = living_.back();
    living_.pop_back();
    highest_linkage_ = highest;
    return change;
  }

  /// The label of the community that the one with this label is now part of.
  Node find(Node label) { return sets_.find(label); }

 private:
  struct Link {
    /// The other community, which may have been merged into another since.
    Node community;
    double edges;
  };

  struct Community {
    std::vector<Link> links;
    double inner = 0;
    double touching = 0;
    double strongest_link = 0;

    [[nodiscard]] double share(double edges) const { return touching > 0 ? edges / touching : 0; }
    [[nodiscard]] double outer_linkage() const { return share(strongest_link); }
  };

  /// Leaves one link for each community that is there now, apart from these two.
  void combine_links(Community& community, Node one, Node other) {
    std::vector<Link>& links = community.links;
    // A community is listed when its sum is still 0, so these two are not.
    sums_[one] = sums_[other] = 1;
    std::size_t kept = 0;
    for (const Link link : links) {
      const Node target = find(link.community);
      links[kept].community = target;
      kept += sums_[target] == 0 ? 1 : 0;
      sums_[target] += link.edges;
    }
    sums_[one] = sums_[other] = 0;
    links.resize(kept);
    double strongest = 0;
    for (Link& link : links) {
      link.edges = std::exchange(sums_[link.community], 0);
      strongest = std::max(strongest, link.edges);
    }
    community.strongest_link = strongest;
  }

  [[nodiscard]] double highest_linkage_without(Node one, Node other) const {
    if (std::max(communities_[one].outer_linkage(), communities_[other].outer_linkage()) <
        highest_linkage_) {
      return highest_linkage_;
    }
    double highest = 0;
    for (std::size_t place = 0; place < living_.size() && highest < highest_linkage_; ++place) {
      if (const Node label = living_[place]; label != one && label != other) {
        highest = std::max(highest, communities_[label].outer_linkage());
      }
    }
    return highest;
  }

  std::vector<Community> communities_;
  DisjointSets sets_;
  /// The labels that have not been merged into another, and the place of each in that list.
  std::vector<Node> living_;
  std::vector<Node> places_;
  double highest_linkage_ = 0;
  Community merged_;
  std::vector<double> sums_;
};

}  // namespace mocd::cdrme_steps
