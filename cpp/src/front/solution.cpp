#include "mocd/front/solution.hpp"

namespace mocd {

namespace {

Solution scored(const Problem& problem, const Labels& labels, Node count, double intra) {
  const Terms terms{intra, problem.share_of(problem.null.total(labels.data(), count))};
  return {{}, count, terms, terms.point(), describe(problem, labels, count, terms), {}};
}

void store(Labels in_callers_order, Solution& solution) {
  number_by_size(in_callers_order, solution.community_count);
  solution.labels.assign(in_callers_order.data(), in_callers_order.size(),
                         solution.community_count);
}

}  // namespace

Solution make_solution(const Arrangement& searched, Labels& labels, const Objectives* objectives,
                       std::optional<double> intra) {
  const Problem& problem = searched.problem;
  const Node count = problem.connect(labels);
  Solution solution = scored(problem, labels, count, intra ? *intra : problem.intra(labels));
  if (objectives != nullptr) {
    Tallies tallies;
    tally_communities(problem, labels, count, tallies);
    solution.costs = objectives->costs(problem, tallies);
  }
  const Node* const position = searched.position.data();
  store(picked(labels, position, position + searched.position.size()), solution);
  return solution;
}

Solution make_solution(const Problem& problem, Labels& labels, Workers& workers) {
  // Connecting keeps f1, so the two can be done at once.
  const Labels given(labels);
  Node count = 0;
  double intra = 0;
  workers.share_out(2, [&](std::size_t piece) {
    if (piece == 0) {
      count = problem.connect(labels);
    } else {
      intra = problem.intra(given);
    }
  });
  Solution solution = scored(problem, labels, count, intra);
  store(Labels(labels), solution);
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
