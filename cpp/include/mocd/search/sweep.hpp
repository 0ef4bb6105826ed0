#pragma once

// A *sweep* finds a partition at each of a falling sequence of resolutions. It starts from
// singletons, and each partition starts from the one before. Successive partitions share one stack
// of contracted graphs, so that only building it, and the moves at the borders of communities, read
// the full graph.
//
//     for each resolution γ, from high to low:
//         if the levels have served two resolutions: drop them, and go on from the last result
//         while the top level has many nodes for each community: add a level    coarsening.hpp
//         make an annealed Leiden pass on the top level
//         result = a copy of that partition, uncoarsened with annealed moves at the borders
//
// The levels are rebuilt because their groups stay together for as long as they last. Groups that
// were formed at a much higher γ lie across the borders that are best at this one. On time
// slices they may serve just one resolution (`ResolutionRange::strides_per_rebuild`).
//
// While most communities are only a few nodes, contraction hardly shrinks the graph. On a large
// graph, the pass is then cut short after one level, or after none.

#include <algorithm>
#include <utility>

#include "mocd/base/tuning.hpp"
#include "mocd/leiden/coarsening.hpp"
#include "mocd/leiden/leiden.hpp"
#include "mocd/search/resolution_range.hpp"

namespace mocd::memetic {

/// The number of independent sweeps over the resolutions. A large graph has one.
inline const Tunable<int> kSweeps{"sweeps", 4, 1, 64};
/// A sweep coarsens its graph while there are more nodes than this for each community. With
/// fewer, each node is too large a part of its community to move.
inline const Tunable<int> kGroupsPerCommunity{"groups_per_community", 8, 1};
/// On a large graph, a sweep cuts its pass short while the mean community size is at most this.
inline const Tunable<double> kMaxShortPassSize{"max_short_pass_size", 4};
/// The annealing of a sweep's passes on the top level, and of its moves at the borders below.
inline const Tunable<double> kSweepTemperature{"sweep_temperature", 0.25};
inline const Tunable<int> kSweepAnnealedRounds{"sweep_annealed_rounds", 1, 1};
inline const Tunable<double> kBorderTemperature{"border_temperature", 0.25};
inline const Tunable<int> kBorderAnnealedRounds{"border_annealed_rounds", 6, 1};

/// The number of independent sweeps in a search. It is also their ordinary *stride*, the number of
/// steps (resolution_range.hpp) from one resolution of a sweep to its next.
inline int sweep_count(const Problem& problem, const Tuning& tuning) {
  return Effort::is_large(problem, tuning) ? 1 : tuning[kSweeps];
}

class Sweep {
 public:
  /// Starts a sweep in which no community grows past `max_size`. `fewest` is the number of
  /// communities of the coarsest partition that can be best, which is usually the number of
  /// components. The sweep overwrites `coarsening`, and nothing else may use that until the sweep
  /// has ended.
  Sweep(const Problem& problem, const ResolutionRange& range, Node max_size, Node fewest,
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

  /// The next partition. `resolution` is lower than that of the last call.
  Labels next(double resolution, Random& random) {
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

  /// The share of the weight that the last partition cuts, before its borders moved. It is 1 where
  /// it is not known: after a pass that was cut short, and with negative weights.
  [[nodiscard]] double cut() const { return cut_; }
  /// Whether the last partition cuts next to nothing, so that later ones can differ little from it.
  [[nodiscard]] bool is_near_coarse_end() const { return cut_ < tuning_[kOuterCut]; }

 private:
  /// The ratio of `nodes` to `count`, without the components that are one node or community each.
  [[nodiscard]] double nodes_per_community(Node nodes, Node count) const {
    const auto beyond_fewest = [&](Node number) {
      return std::max(number, fewest_) - fewest_ + 1.0;
    };
    return beyond_fewest(nodes) / beyond_fewest(count);
  }

  void make_short_pass(const MoveSettings& settings, Random& random) {
    coarsening_.uncoarsen(settings, 1, random, at_top_);  // without levels, that is local moving
    const Node count = compact_labels(at_top_, scratch_, effort_.helpers());
    if (nodes_per_community(problem_.node_count(), count) > 2 &&
        coarsening_.add_refined(settings.resolution, random, at_top_, count)) {
      coarsening_.uncoarsen({settings.resolution, {}, settings.limits}, 2, random, at_top_);
      coarsening_.start_from(problem_);
    }
  }

  const Problem& problem_;
  Node max_size_;
  Node fewest_;
  Leiden& leiden_;
  Coarsening& coarsening_;
  Effort& effort_;
  const Tuning& tuning_;
  /// The levels are rebuilt once γ has fallen by more than this factor.
  double rebuild_factor_;
  /// The last partition of the top level, and the last result.
  Labels at_top_;
  Labels result_;
  double cut_ = 1;
  /// The resolution at which the first of the present levels was built.
  double built_at_ = 0;
  double last_resolution_ = 0;
  Buffer<Node> scratch_;
};

}  // namespace mocd::memetic
