#include <algorithm>
#include <map>
#include <queue>
#include <utility>

#include "mocd/base/random.hpp"
#include "mocd/graph/members.hpp"
#include "mocd/leiden/arrangement.hpp"
#include "mocd/limits/feasibility.hpp"

namespace mocd {
namespace {

/// The edges that tie guests to their hosts, each listed from both ends.
using Ties = std::multimap<Node, Node>;

/// How many communities each component gets, if it has so many `seats` to begin with.
Buffer<Node> apportion(Buffer<Node> seats, const Members& components, const Limits& limits) {
  Node given = 0;
  std::priority_queue<std::pair<double, Node>> claims;
  const auto claim = [&](Node component) {
    const std::size_t size = components[component].size();
    if (seats[component] < std::max<std::size_t>(size / limits.min_size, 1)) {
      claims.emplace(static_cast<double>(size) / ((2 * seats[component]) + 1), component);
    }
  };
  for (Node component = 0; component < components.count(); ++component) {
    given += seats[component];
    claim(component);
  }
  for (; given < limits.max_count && !claims.empty(); ++given) {
    const Node component = claims.top().second;
    claims.pop();
    ++seats[component];
    claim(component);
  }
  return seats;
}

/// Ties the guests, from the largest down, each to the component whose communities are the smallest
/// so far.
Ties choose_ties(const Members& components, const Buffer<Node>& seats, const Labels& earlier) {
  std::priority_queue<std::pair<double, Node>> hosts;  // by minus the nodes for each seat
  std::map<Node, Node> host_of_label;
  Buffer<Node> guests;
  for (Node component = 0; component < components.count(); ++component) {
    if (seats[component] == 0) {
      guests.push_back(component);
      continue;
    }
    hosts.emplace(-static_cast<double>(components[component].size()) / seats[component], component);
    for (const Node node : components[component]) {
      if (!earlier.empty() && earlier[node] != kNoLabel) {
        host_of_label.emplace(earlier[node], node);
      }
    }
  }
  stable_sort_by(guests, [&](Node guest) { return kMaxNodes - components.size(guest); });
  Ties ties;
  for (const Node guest : guests) {
    const Node node = components[guest][0];
    const auto [load, host] = hosts.top();
    hosts.pop();
    hosts.emplace(load - (static_cast<double>(components[guest].size()) / seats[host]), host);
    const auto known = host_of_label.find(earlier.empty() ? kNoLabel : earlier[node]);
    const Node other = known != host_of_label.end()
                           ? known->second
                           : components[host][Random::mix(node) % components[host].size()];
    ties.insert({{node, other}, {other, node}});
  }
  return ties;
}

Problem with_ties(const Problem& problem, const Ties& ties) {
  const Labels all = singletons(problem.node_count());
  Problem tied = nodes_of(problem, all);
  tied.slices.copy_from(problem.slices);
  tied.is_potts = problem.is_potts;
  tied.weight_step = 0;
  auto tie = ties.begin();
  for (const Node node : all) {
    for (Offset arc = problem.offsets[node]; arc < problem.offsets[node + 1]; ++arc) {
      tied.neighbours.push_back(problem.neighbours[arc]);
      tied.weights.push_back(problem.weight(arc));
    }
    for (; tie != ties.end() && tie->first == node; ++tie) {
      tied.neighbours.push_back(tie->second);
      tied.weights.push_back(kLeastWeight);
      tied.strengths[node] += kLeastWeight;
    }
    tied.offsets.push_back(tied.neighbours.size());
  }
  return tied;
}

}  // namespace

std::optional<Problem> with_guests_tied(const Problem& problem, const Limits& limits,
                                        const Labels& earlier) {
  if (limits.max_count == 0 || limits.max_count >= problem.node_count() || limits.min_size == 0 ||
      problem.neighbours.empty() || problem.is_signed() || problem.split) {
    return std::nullopt;
  }
  // Nodes that are fixed to one label connect their components.
  Scheduler scheduler(1);
  const Arrangement contracted = contract_fixed(problem, scheduler);
  Labels labels(contracted.problem.node_count());
  const Node count = contracted.problem.connect(labels);
  if (count <= limits.max_count) {
    return std::nullopt;
  }
  const Members components(picked(labels, contracted.position), count);
  const auto fixed_labels = [&](Node node) { return contracted.problem.is_fixed(node) ? 1U : 0U; };
  const Buffer<Node> seats =
      apportion(sum_by_label(labels, count, fixed_labels), components, limits);
  return with_ties(problem, choose_ties(components, seats, earlier));
}

}  // namespace mocd
