#pragma once

// The range of resolutions in which a problem can have partitions worth finding.
//
// Resolutions are spaced on a logarithmic scale. An *octave* is a factor of 2 in γ, and a *step* is
// half an octave: step s stands for γ = 2^(s/2), so step 0 is plain modularity.

#include <algorithm>
#include <cmath>

#include "mocd/base/tuning.hpp"
#include "mocd/graph/effort.hpp"
#include "mocd/leiden/arrangement.hpp"

namespace mocd::memetic {

/// A sweep rebuilds its levels after this many of its ordinary strides. Measured: on large graphs,
/// 1 raises the mean Q by about 0.0003 for a fifth more work.
inline const Tunable<int> kStridesPerRebuild{"strides_per_rebuild", 2, 1, 64};
/// The sweep of a large graph starts this many steps under the finest, except under the Potts
/// model.
inline const Tunable<int> kSkippedFineSteps{"skipped_fine_steps", 4, 0, 4};
/// The search has stalled when each inner band has failed this many times in a row. Graphs of
/// under five times as many nodes get fewer tries.
inline const Tunable<int> kMaxFailures{"max_failures", 12, 3};
/// The resolutions that users select most often. A band among them mates in every generation.
/// Under the Potts model there is no upper end.
inline const Tunable<double> kUsualResolutionLow{"usual_resolution_low", 1.0 / 8};
inline const Tunable<double> kUsualResolutionHigh{"usual_resolution_high", 128};
/// A band below γ = 1 is outer if its best partition cuts less than this share of the weight,
/// beyond what the coarsest partition cuts. The fine end of the front stops where less than this
/// share is left inside communities.
inline const Tunable<double> kOuterCut{"outer_cut", 0.005};
/// A band above the usual ones is outer if its communities can hold fewer nodes than this.
inline const Tunable<double> kOuterCommunitySize{"outer_community_size", 64, 1};

/// 2^(count / 16). It uses square roots alone, which give the same bits on every platform.
inline double sixteenths_of_octave(int count) {
  double value = std::ldexp(1.0, (count - (count & 15)) / 16);
  double root = 2;
  for (int bit = 8; bit > 0; bit /= 2) {
    root = std::sqrt(root);
    value *= (count & bit) != 0 ? root : 1;
  }
  return value;
}

inline double resolution_of_step(int step) { return sixteenths_of_octave(8 * step); }

/// The highest γ at which the two ends of some edge gain from sharing a community.
inline double highest_joining_resolution(const Problem& problem) {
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

/// The number of nodes in one time slice, which has a null model of its own. Without slices, all.
inline double nodes_of_one_slice(const Arrangement& searched) {
  const Buffer<Node>& slices = searched.callers->slices;
  const double nodes = searched.problem.node_count();
  return slices.empty() ? nodes : std::max(nodes / count_of(slices), 1.0);
}

/// The highest step at which the two ends of some edge gain from sharing a community.
inline int last_joining_step(const Problem& problem) {
  // Only extreme weights or sizes could join two nodes above n², and steps would have no bound.
  const double nodes = std::max<double>(problem.node_count(), 1);
  const double highest = std::clamp(highest_joining_resolution(problem), 1.0, nodes * nodes);
  return std::ilogb(highest * highest);
}

class ResolutionRange {
 public:
  ResolutionRange(const Arrangement& searched, const Tuning& tuning)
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

  /// Whether the graph is large; see `Effort::is_large`.
  [[nodiscard]] bool is_large() const { return is_large_; }

  /// The highest step. Under modularity, a community at resolution γ holds at most about n/γ nodes,
  /// and the range ends where that is about three. Under the Potts model it goes on up to the
  /// `last_joining_step`.
  [[nodiscard]] int finest() const { return finest_; }

  /// Whether the front gets partitions above `finest` (gap_filling.hpp). On time slices, even their
  /// communities span many slices. Measured: on 200 slices they would double the time.
  [[nodiscard]] bool has_fine_end() const { return !is_large_ && !has_slices_; }

  /// The step at which sweep `number` starts.
  [[nodiscard]] int first_step(int number) const {
    return finest_ - (is_large_ && !is_potts_ ? tuning_[kSkippedFineSteps] : number);
  }

  /// The lowest step. Below γ = 1/m, cutting even one typical edge lowers the quality.
  [[nodiscard]] int coarsest() const { return -2 * (std::ilogb(edges_) + 1); }

  /// Whether users often select this resolution. Under the Potts model they ask for densities up to
  /// that of a clique, and those reach the fine end of the range.
  [[nodiscard]] bool is_usual(double resolution) const {
    return resolution >= tuning_[kUsualResolutionLow] &&
           (resolution <= tuning_[kUsualResolutionHigh] || is_potts_);
  }

  /// Whether a partition that was grown from a finer one can be far worse than one that is found
  /// from singletons. The Potts model ignores degrees, so at a high γ the hubs form one dense
  /// community. No move undoes that at a lower γ, where each hub would do better with its leaves.
  /// A large graph has too few matings to make up for that.
  [[nodiscard]] bool needs_fresh_starts() const { return is_potts_ && !is_large_; }

  /// After how many of its strides a sweep rebuilds its levels. Measured: on time slices, levels
  /// that serve two strides lower Q by up to 0.003 where the communities start to break up.
  [[nodiscard]] int strides_per_rebuild() const {
    return has_slices_ && !is_large_ ? 1 : tuning_[kStridesPerRebuild];
  }

  /// Whether communities at this resolution hold only a few dozen nodes, or fewer in a small graph.
  [[nodiscard]] bool has_tiny_communities(double resolution) const {
    return resolution > nodes_ / std::min(tuning_[kOuterCommunitySize], std::sqrt(nodes_) / 2);
  }

  /// The failed matings in a row after which a resolution counts as exhausted. A graph with few
  /// nodes has few local optima, and needs fewer.
  [[nodiscard]] unsigned max_failures() const {
    return static_cast<unsigned>(std::clamp<double>(nodes_ / 5, 3, tuning_[kMaxFailures]));
  }

 private:
  const Tuning& tuning_;
  double nodes_;
  double edges_;
  bool is_large_;
  bool is_potts_;
  bool has_slices_;
  int finest_;
};

}  // namespace mocd::memetic
