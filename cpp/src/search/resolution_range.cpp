// Works out the highest resolution that the search covers.

#include "mocd/search/resolution_range.hpp"

#include "mocd/graph/effort.hpp"

namespace mocd::memetic {
namespace {

/// The highest γ at which the two ends of some edge gain from sharing a community.
double highest_joining_resolution(const Problem& problem) {
  const NullModel& null = problem.null;
  double highest = 0;
  for (Node node = 0; node < problem.node_count(); ++node) {
    for (Offset arc = problem.offsets[node]; arc < problem.offsets[node + 1]; ++arc) {
      const Node other = problem.neighbours[arc];
      const double expected = null.kind == NullModel::Kind::kChannels
                                  ? null.between(null.amounts_of(node), null.amounts_of(other))
                                  : (null.amount(node).out * null.amount(other).in) +
                                        (null.amount(node).in * null.amount(other).out);
      if (expected > 0) {
        highest = std::max(highest, problem.weight(arc) * problem.total_weight / expected);
      }
    }
  }
  const Buffer<double> of_ranks = problem.split.of_each_rank(highest);
  return *std::max_element(of_ranks.begin(), of_ranks.end());
}

/// Each time slice has a null model of its own, so what counts is the size of one slice.
double nodes_of_one_slice(const Arrangement& searched) {
  const Buffer<Node>& slices = searched.callers->slices;
  const double nodes = searched.problem.node_count();
  return slices.empty() ? nodes : std::max(nodes / count_of(slices), 1.0);
}

}  // namespace

int last_joining_step(const Problem& problem) {
  // Only extreme weights or sizes could join two nodes above n², and steps would have no bound.
  const double nodes = std::max<double>(problem.node_count(), 1);
  const double highest = std::clamp(highest_joining_resolution(problem), 1.0, nodes * nodes);
  return std::ilogb(highest * highest);
}

ResolutionRange::ResolutionRange(const Arrangement& searched, const Tuning& tuning)
    : tuning_(tuning),
      nodes_(nodes_of_one_slice(searched)),
      edges_(searched.problem.effective_edges),
      is_large_(Effort::is_large(searched.problem, tuning)),
      is_potts_(searched.callers->is_potts),
      has_slices_(!searched.callers->slices.empty()),
      finest_(std::max(4, (2 * std::ilogb(nodes_)) - 3)) {
  if (is_potts_) {
    finest_ = std::max(finest_, last_joining_step(searched.problem));
  }
}

}  // namespace mocd::memetic
