#pragma once

// Keeps nodes without edges out of the default search.
//
// Such a node is a community of its own in every partition of the front. But it would take part in
// every level of every pass, since it never contracts. So the search runs on the other nodes, and
// the isolated ones are put back into its results.

#include <algorithm>
#include <cmath>

#include "mocd/limits/feasibility.hpp"
#include "mocd/search/request.hpp"
#include "mocd/search/result.hpp"

namespace mocd::memetic {

inline Problem part_with(const Problem& whole, const Buffer<Node>& nodes) {
  Labels position(whole.node_count(), kNoLabel);
  for (Node place = 0; place < nodes.size(); ++place) {
    position[nodes[place]] = place;
  }
  Problem part = part_of(whole, nodes, [&](Node node) { return position[node]; });
  part.slices = picked(whole.slices, nodes);
  part.is_potts = whole.is_potts;
  return part;
}

/// Under the Potts model the isolated nodes have sizes, and so the others hold only a part of the
/// null model. The search expects γ = 1 to be the natural resolution of the graph that it sees.
/// This scales the null model of `part` to the total of `whole`, and returns the share that it had.
inline double scale_null_model(const Problem& whole, Problem& part) {
  const auto total = [](const Problem& problem) {
    return problem.null.total(Labels(problem.node_count()).data(), 1);
  };
  const double share = total(part) / total(whole);
  if (!(share > 0x1p-100 && share < 1)) {
    return 1;
  }
  NullModel& null = part.null;
  const bool channels = null.kind == NullModel::Kind::kChannels;
  for (double& factor : null.factors) {
    factor /= channels ? share : 1;
  }
  for (Buffer<double>* const amounts : {&null.out, &null.in}) {
    for (double& amount : *amounts) {
      amount /= std::sqrt(share);
    }
  }
  return share;
}

inline SearchRequest request_for(const Problem& whole, const Buffer<Node>& nodes,
                                 const SearchRequest& request, double share) {
  const auto isolated = static_cast<Node>(whole.node_count() - nodes.size());
  SearchRequest part{request.resolution, request.limits, {}, request.initial_resolutions};
  for (double& resolution : part.initial_resolutions) {
    resolution *= share;
  }
  if (part.resolution) {
    *part.resolution *= share;
  }
  part.limits.min_count -= std::min(part.limits.min_count, isolated);
  part.limits.max_count -= part.limits.max_count < Limits::kNone ? isolated : 0;
  for (const PackedLabels<Node>& partition : request.initial) {
    Labels labels = picked(labels_for(whole, partition), nodes);
    const Node count = number_by_first_node(labels);
    part.initial.emplace_back(labels, count);
  }
  return part;
}

/// Puts the isolated nodes back into a solution. Labels go by falling size and then by first node.
/// So the larger communities keep theirs, and all single nodes are numbered after them, in their
/// order.
inline void add_isolated(const Problem& whole, const Buffer<Node>& nodes, Solution& solution,
                         Labels& labels) {
  const Labels of_part = solution.labels.unpacked();
  const Buffer<Node> sizes = sizes_of(of_part, solution.community_count);
  auto count = static_cast<Node>(std::find(sizes.begin(), sizes.end(), 1) - sizes.begin());
  labels.assign(whole.node_count(), kNoLabel);
  for (Node place = 0; place < nodes.size(); ++place) {
    labels[nodes[place]] = sizes[of_part[place]] > 1 ? of_part[place] : kNoLabel;
  }
  for (Node& label : labels) {
    label = label == kNoLabel ? count++ : label;
  }
  solution.community_count = count;
  solution.labels.assign(labels.data(), labels.size(), count);
}

/// Returns `search(problem, request)`. The isolated nodes are left out of it where they are at
/// least half of all, and may be.
template <class Search>
Result search_without_isolated(const Problem& problem, const SearchRequest& request,
                               const RunOptions& options, const Search& search) {
  Buffer<Node> nodes;
  double expected_in_isolated = 0;
  for (Node node = 0; node < problem.node_count(); ++node) {
    if (problem.is_isolated(node)) {
      expected_in_isolated += problem.null.within(node);
    } else {
      nodes.push_back(node);
    }
  }
  // With negative weights, communities need not be connected. Isolated nodes could then end up in
  // any of them, so even one is left out; but the limits may need them there.
  const auto isolated = static_cast<double>(problem.node_count() - nodes.size());
  const bool applies =
      problem.is_signed() ? !request.limits.need_repair() : 2 * isolated >= problem.node_count();
  if (!applies || isolated == 0 || problem.neighbours.empty() || problem.split) {
    nodes = {};
    return search(problem, request);
  }

  Scheduler scheduler(1, options.check_interrupt);
  if (request.limits.any()) {  // so that an error speaks of the caller's numbers
    check_feasible(request.limits, contract_fixed(problem, scheduler).problem);
  }
  Problem part = part_with(problem, nodes);
  const double share = expected_in_isolated > 0 ? scale_null_model(problem, part) : 1;
  Result result = search(part, request_for(problem, nodes, request, share));
  Labels labels;
  for (Solution& solution : result.front) {
    scheduler.checkpoint();
    add_isolated(problem, nodes, solution, labels);
    solution.terms.inter = (solution.terms.inter * share) + problem.share_of(expected_in_isolated);
    solution.costs = solution.terms.point();
    solution.stability.resolution /= share;
    solution.description.length = solution.description.label_cost -
                                  (problem.informative_edges * evidence_per_edge(solution.terms));
  }
  return result;
}

}  // namespace mocd::memetic
