
#include "mocd/published/cdrme/merging.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace mocd::cdrme_steps {

Merging::Merging(const Graph& graph, const Labels& labels)
    : communities_(count_of(labels)),
      sets_(label_count()),
      living_(label_count()),
      sums_(label_count()) {
  std::iota(living_.begin(), living_.end(), 0);
  places_ = living_;
  for (Node node = 0; node < graph.node_count(); ++node) {
    for (const Node other : graph.neighbours_of(node)) {
      communities_[labels[node]].links.push_back({labels[other], 1});
    }
  }
  for (const Node label : living_) {
    Community& community = communities_[label];
    const auto arcs = static_cast<double>(community.links.size());
    community.inner = combine_links(community.links, label, label) / 2;
    community.touching = arcs - community.inner;
    community.links.shrink_to_fit();
    for (const Link& link : community.links) {
      community.strongest_link = std::max(community.strongest_link, link.edges);
    }
    highest_linkage_ = std::max(highest_linkage_, community.outer_linkage());
  }
}

double Merging::combine_links(std::vector<Link>& links, Node one, Node other) {
  // A community is listed when its sum is still 0, so these two are not.
  sums_[one] = sums_[other] = 1;
  std::size_t kept = 0;
  for (const Link link : links) {
    const Node target = sets_.attach(link.community, find(link.community));
    links[kept].community = target;
    kept += sums_[target] == 0 ? 1 : 0;
    sums_[target] += link.edges;
  }
  double dropped = std::exchange(sums_[one], 0) - 1;
  dropped += other == one ? 0 : std::exchange(sums_[other], 0) - 1;
  links.resize(kept);
  for (Link& link : links) {
    link.edges = std::exchange(sums_[link.community], 0);
  }
  return dropped;
}

double Merging::highest_linkage_without(Node one, Node other) const {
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

double Merging::try_merge(Random& random) {
  const Node one = living_[random.index(living_)];
  Community& first = communities_[one];
  combine_links(first.links, one, one);
  if (first.links.empty()) {
    return 0;
  }
  const auto [other, between] = first.links[random.index(first.links)];
  Community& second = communities_[other];
  merged_.links.reserve(first.links.size() + second.links.size());
  merged_.links = first.links;
  merged_.links.insert(merged_.links.end(), second.links.begin(), second.links.end());
  combine_links(merged_.links, one, other);
  merged_.inner = first.inner + second.inner + between;
  merged_.touching = first.touching + second.touching - between;
  merged_.strongest_link = 0;

  // The outer linkage of a neighbour rises if its edges to the two together are now its most.
  double highest = highest_linkage_without(one, other);
  double linkage_rise = -first.outer_linkage() - second.outer_linkage();
  for (const Link& link : merged_.links) {
    merged_.strongest_link = std::max(merged_.strongest_link, link.edges);
    if (const Community& third = communities_[link.community]; link.edges > third.strongest_link) {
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

}  // namespace mocd::cdrme_steps
