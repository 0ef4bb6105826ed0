#include "mocd/measures/solution.hpp"

#include <utility>

namespace mocd {

namespace {

Solution scored(const Problem& problem, const Labels& labels, Node count, double intra) {
  const Terms terms{intra, problem.inter(labels, count)};
  return {{}, count, terms, terms.point(), describe(problem, labels, count, terms), {}};
}

PackedLabels<Node> packed_by_size(Labels labels, Node count) {
  number_by_size(labels, count);
  return {labels, count};
}

}  // namespace

PackedLabels<Node> for_caller(const Arrangement& searched, const Labels& labels, Node count) {
  return packed_by_size(picked(labels, searched.position), count);
}

Solution make_solution(const Arrangement& searched, Labels& labels, const Objectives* objectives,
                       Known known, Helpers helpers) {
  const Problem& problem = searched.problem;
  const Node count =
      known.is_connected ? count_of(labels, helpers) : problem.connect(labels, helpers);
  Solution solution =
      scored(problem, labels, count, known.intra ? *known.intra : problem.intra(labels, helpers));
  if (objectives != nullptr) {
    Tallies tallies;
    if (objectives->needs() != Needs::kTerms) {
      tally_communities(problem, labels, count, tallies);
    }
    solution.costs = objectives->costs({problem, tallies, solution.terms});
  }
  solution.labels = for_caller(searched, labels, count);
  return solution;
}

Solution solution_of_connected(const Problem& problem, const Labels& labels, Scheduler& scheduler) {
  const Node count = count_of(labels, scheduler);
  const double intra = problem.intra(labels, scheduler);
  Solution solution;
  PackedLabels<Node> packed;
  scheduler.parallel_for(2, [&](std::size_t half) {
    if (half == 0) {
      solution = scored(problem, labels, count, intra);
    } else {
      packed = packed_by_size(Labels(labels), count);
    }
  });
  solution.labels = std::move(packed);
  return solution;
}

std::vector<EnvelopePiece> envelope_of(const std::vector<Solution>& solutions) {
  return lower_envelope(mapped(solutions, [](const Solution& one) { return one.terms.point(); }));
}

}  // namespace mocd
