// One step of a sweep, as the header describes it.

#include "mocd/search/sweep.hpp"

#include <algorithm>
#include <utility>

namespace mocd::memetic {

Sweep::Sweep(const Problem& problem, const ResolutionRange& range, Node max_size, Node fewest,
             Leiden& leiden, Coarsening& coarsening, Effort& effort)
    : problem_(problem),
      max_size_(max_size),
      fewest_(fewest),
      leiden_(leiden),
      coarsening_(coarsening),
      effort_(effort),
      tuning_(effort.tuning()),
      // A sixteenth of an octave less, so that rounding cannot decide.
      rebuild_factor_(sixteenths_of_octave(
          (8 * range.strides_per_rebuild() * sweep_count(problem, tuning_)) - 1)) {
  coarsening_.start_from(problem_);
  assign_singletons(at_top_, problem_.node_count(), effort_.helpers());
}

Labels Sweep::next(double resolution, Random& random) {
  const Helpers helpers = effort_.helpers();
  if (coarsening_.height() > 0 && built_at_ / resolution > rebuild_factor_ &&
      !is_near_coarse_end()) {
    coarsening_.start_from(problem_);
    at_top_.swap(result_);
  }
  built_at_ = coarsening_.height() == 0 ? resolution : built_at_;
  const Node count = compact_labels(at_top_, scratch_, helpers);
  while (nodes_per_community(coarsening_.top().node_count(), count) >
             tuning_[kGroupsPerCommunity] &&
         coarsening_.add_refined(resolution, random, at_top_, count)) {
  }

  const Annealing annealing{tuning_[kSweepTemperature], tuning_[kSweepAnnealedRounds]};
  MoveSettings settings{resolution, annealing, Limits::capped(max_size_)};
  // After a long stride, the communities may be much larger than the last ones.
  const bool follows_closely = std::exchange(last_resolution_, resolution) < 3 * resolution;
  if (coarsening_.height() == 0 && effort_.is_large(problem_) && !problem_.is_signed() &&
      follows_closely &&
      nodes_per_community(problem_.node_count(), count) <= tuning_[kMaxShortPassSize]) {
    make_short_pass(settings, random);
  } else {
    leiden_.pass(coarsening_.top(), settings, random, at_top_);
    cut_ = problem_.is_signed() ? 1 : coarsening_.top().intra(at_top_, helpers);
  }

  helpers.copy(at_top_, result_);
  settings.annealing = {tuning_[kBorderTemperature], tuning_[kBorderAnnealedRounds]};
  coarsening_.uncoarsen(settings, coarsening_.height(), random, result_);
  Labels copy;
  helpers.copy(result_, copy);
  return copy;
}

double Sweep::nodes_per_community(Node nodes, Node count) const {
  const auto beyond_fewest = [&](Node number) { return std::max(number, fewest_) - fewest_ + 1.0; };
  return beyond_fewest(nodes) / beyond_fewest(count);
}

void Sweep::make_short_pass(const MoveSettings& settings, Random& random) {
  coarsening_.uncoarsen(settings, 1, random, at_top_);  // without levels, that is local moving
  const Node count = compact_labels(at_top_, scratch_, effort_.helpers());
  if (nodes_per_community(problem_.node_count(), count) > 2 &&
      coarsening_.add_refined(settings.resolution, random, at_top_, count)) {
    coarsening_.uncoarsen({settings.resolution, {}, settings.limits}, 2, random, at_top_);
    coarsening_.start_from(problem_);
  }
}

}  // namespace mocd::memetic
