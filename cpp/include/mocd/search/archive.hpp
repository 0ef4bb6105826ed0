#pragma once

// The population of the default search, and its rule of survival.
//
// One partition *dominates* another if it is no worse in f1 and f2, and better in one. The archive
// keeps only partitions that no other dominates. Those that have the highest Q(γ) = 1 − f1 − γ·f2
// for some γ are called the *envelope*; they are the lower convex hull of the points (f1, f2). The
// envelope always survives. Any room that is left goes to the other non-dominated partitions, by
// NSGA-II's crowding distance (Deb and others 2002).
//
// Invariant: the best quality at any γ never falls.

#include <algorithm>
#include <cstddef>
#include <memory>
#include <tuple>
#include <vector>

#include "mocd/graph/packed_labels.hpp"
#include "mocd/quality/pareto.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd::memetic {

/// A partition with its two objectives: `terms.intra` is f1, the share of the weight that is cut,
/// and `terms.inter` is f2, the share that the null model expects inside.
struct Individual {
  PackedLabels<Node> labels;
  Node community_count = 0;
  Terms terms;
  /// Whether its communities are known to be connected, so that the front need not check again.
  bool is_connected = false;

  auto fields() { return std::tie(labels, community_count, terms, is_connected); }
};

/// The resolution at which two partitions have the same quality. The fine one is better above it.
inline double crossing_resolution(const Individual& coarse, const Individual& fine) {
  return (fine.terms.intra - coarse.terms.intra) / (coarse.terms.inter - fine.terms.inter);
}

/// A null individual stands for a child that could not be repaired. The archive ignores those.
using IndividualPtr = std::shared_ptr<const Individual>;
using Individuals = std::vector<IndividualPtr>;

/// Renumbers the labels without gaps, and then scores and packs them.
inline IndividualPtr make_individual(const Problem& problem, Labels& labels, Scheduler& scheduler,
                                     bool is_connected = false) {
  const Node count = compact_labels(labels, scheduler);
  const Terms terms = problem.terms(labels, count, scheduler);
  return std::make_shared<Individual>(Individual{{labels, count}, count, terms, is_connected});
}

/// The individuals of all lists that are not null.
inline Individuals joined(const std::vector<Individuals>& lists) {
  Individuals all;
  for (const Individuals& list : lists) {
    all.insert(all.end(), list.begin(), list.end());
  }
  erase_where(all, [](const IndividualPtr& one) { return !one; });
  return all;
}

class Archive {
 public:
  explicit Archive(std::size_t capacity) : capacity_(capacity) {}

  /// Adds the newcomers, and drops what does not survive. A newcomer replaces a member with the
  /// same objectives, so that the search can drift among partitions of equal quality.
  void add(const Individuals& newcomers) {
    const Individuals all = joined({newcomers, members_});
    const auto points = mapped(all, [](const IndividualPtr& one) { return one->terms.point(); });

    std::vector<bool> kept(all.size());
    envelope_.clear();
    for (const EnvelopePiece& piece : lower_envelope(points)) {
      kept[piece.index] = true;
      envelope_.push_back(all[piece.index]);
    }
    std::size_t kept_count = envelope_.size();
    for (const std::size_t index : least_crowded_non_dominated(points, capacity_)) {
      if (kept_count < capacity_ && !kept[index]) {
        kept[index] = true;
        ++kept_count;
      }
    }

    members_.clear();
    for (const std::size_t index : distinct_non_dominated(points)) {
      if (kept[index]) {
        members_.push_back(all[index]);
      }
    }
  }

  /// The members, from coarse to fine.
  [[nodiscard]] const Individuals& members() const { return members_; }

  [[nodiscard]] const IndividualPtr& best_at(double resolution) const {
    return max_by(members_,
                  [&](const IndividualPtr& one) { return one->terms.quality(resolution); });
  }

  [[nodiscard]] double best_quality(double resolution) const {
    return best_at(resolution)->terms.quality(resolution);
  }

  /// The envelope, from coarse to fine.
  [[nodiscard]] const Individuals& envelope() const { return envelope_; }

 private:
  std::size_t capacity_;
  Individuals members_;
  Individuals envelope_;
};

}  // namespace mocd::memetic
