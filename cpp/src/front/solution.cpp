#include "mocd/front/solution.hpp"

#include "mocd/objectives/modularity.hpp"
#include "mocd/partition/components.hpp"

namespace mocd {

Solution make_solution(const Graph& graph, const Buffer<Node>& position, Labels& labels,
                       const Objectives* objectives) {
  Solution solution;
  const Node count = solution.community_count = split_into_components(graph, labels);
  solution.costs = solution.terms = modularity_terms(graph, labels, count);
  solution.description = describe(graph, labels, count, solution.terms);
  if (objectives != nullptr) {
    Tallies tallies;
    tally_communities(graph, labels, count, tallies);
    solution.costs = objectives->costs(graph, tallies);
  }
  Labels in_callers_order(labels.size());
  for (std::size_t node = 0; node < labels.size(); ++node) {
    in_callers_order[node] = labels[position[node]];
  }
  number_by_size(in_callers_order, count);
  solution.labels.assign(in_callers_order.data(), labels.size(), count);
  return solution;
}

std::vector<EnvelopePiece> envelope_of(const std::vector<Solution>& solutions) {
  std::vector<Point> terms;
  terms.reserve(solutions.size());
  for (const Solution& solution : solutions) {
    terms.push_back(solution.terms);
  }
  return lower_envelope(terms);
}

}  // namespace mocd
