#include "mocd/leiden/region_choice.hpp"

#include <algorithm>

namespace mocd {

Terms RegionChoice::operator()(const Problem& problem, double resolution, const Labels& parent,
                               Labels& child) {
  const Node first_of_child = count_of(parent);
  const Node count = first_of_child + compact_labels(child, numbers_);
  regions_.reset(count);
  communities_.assign(count, {});
  for (Node node = 0; node < problem.node_count(); ++node) {
    regions_.unite(parent[node], first_of_child + child[node]);
  }
  problem.null.contract(parent.data(), first_of_child, of_parent_);
  problem.null.contract(child.data(), count - first_of_child, of_child_);
  region_of_.resize(count);
  for (Node community = 0; community < count; ++community) {
    region_of_[community] = regions_.find(community);
    Community& region = communities_[region_of_[community]];
    region.null_change += community < first_of_child ? -of_parent_.within(community)
                                                     : of_child_.within(community - first_of_child);
    ++region.region_size;
  }
  cut_changes_.assign(first_of_child, 0);
  for (auto [node, end] = problem.owned_nodes(); node < end; ++node) {
    // A region of two communities is one that both partitions have, so nothing changes there.
    if (const Node region = region_of_[parent[node]]; communities_[region].region_size > 2) {
      cut_changes_[region] +=
          weight_leaving(problem, child, node) - weight_leaving(problem, parent, node);
    }
  }
  problem.split.add_up(cut_changes_);

  Terms change;
  std::vector<bool> takes_child(first_of_child);
  for (Node region = 0; region < first_of_child; ++region) {
    const double intra = cut_changes_[region] / 2 / problem.total_weight;
    const double inter =
        communities_[region].null_change / problem.total_weight / problem.total_weight;
    takes_child[region] = intra + (resolution * inter) <= 0;
    if (takes_child[region]) {
      change = {change.intra + intra, change.inter + inter};
    }
  }
  for (Node node = 0; node < problem.node_count(); ++node) {
    child[node] =
        takes_child[region_of_[parent[node]]] ? first_of_child + child[node] : parent[node];
  }
  compact_labels(child, numbers_);
  return change;
}

}  // namespace mocd
