#include "mocd/front/solution.hpp"

namespace mocd {

Solution make_solution(const Arrangement& searched, Labels& labels, const Objectives* objectives) {
  const Problem& problem = searched.problem;
  Solution solution;
  const Node count = solution.community_count = problem.connect(labels);
  solution.terms = problem.terms(labels, count);
  solution.costs = solution.terms.point();
  solution.description = describe(problem, labels, count, solution.terms);
  if (objectives != nullptr) {
    Tallies tallies;
    tally_communities(problem, labels, count, tallies);
    solution.costs = objectives->costs(problem, tallies);
  }
  const Node* const position = searched.position.data();
  Labels in_callers_order = picked(labels, position, position + searched.position.size());
  number_by_size(in_callers_order, count);
  solution.labels.assign(in_callers_order.data(), in_callers_order.size(), count);
  return solution;
}

std::vector<EnvelopePiece> envelope_of(const std::vector<Solution>& solutions) {
  std::vector<Point> terms;
  terms.reserve(solutions.size());
  for (const Solution& solution : solutions) {
    terms.push_back(solution.terms.point());
  }
  return lower_envelope(terms);
}

}  // namespace mocd
