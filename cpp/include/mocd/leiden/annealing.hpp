#pragma once

// Decides how much a move must gain to be made.
//
// Without annealing, a move must gain more than rounding errors could explain. With annealing, the
// first rounds of local moving also accept small losses, so that the search can leave a local
// optimum (threshold accepting; Dueck and Scheuer 1990, with a random threshold). In round r,
// counted from 0, a node of strength s draws u uniformly from [0, 1), and its move must gain more
// than
//
//     threshold = −max_loss · u²,   where   max_loss = T_r · sqrt(s · min(s, w)),
//                                           T_r      = temperature · max(rounds − r, 0) / rounds,
//
// and w is the weight of a typical edge. The square root is about how much a node's weight to a
// community varies by chance. The draw depends only on the round's seed and the node, so it does
// not matter which thread makes it. Once T_r is 0, and for a move into an empty community, the
// threshold is the tolerance for rounding.

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "mocd/base/random.hpp"
#include "mocd/base/tuning.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {

/// A gain under this share of the terms that it is computed from may be a rounding error. Moves
/// with such gains could go on for ever.
inline constexpr double kRoundingShare = 1e-12;

/// The temperature of moves whose outcome is kept as it is. Measured: twice this lowers the mean Q
/// of a front by 0.0002.
inline const Tunable<double> kGentleTemperature{"gentle_temperature", 0.25};
/// The temperature of passes whose losses the choice by regions takes back, and of those under
/// limits, which leave few other ways out of a local optimum. Measured: without any annealing, the
/// Q of `leiden` is up to 0.0006 lower.
inline const Tunable<double> kStrongTemperature{"strong_temperature", 0.5};

struct Annealing {
  /// The temperature of the first round. 0 turns annealing off.
  double temperature = 0;
  /// The temperature falls linearly, and is 0 after this many rounds.
  int rounds = 4;

  [[nodiscard]] double in_round(int round) const {
    return temperature * std::max(rounds - round, 0) / rounds;
  }

  static Annealing gentle(const Tuning& tuning) { return {tuning[kGentleTemperature]}; }
  static Annealing strong(const Tuning& tuning) { return {tuning[kStrongTemperature]}; }
};

/// The rule above, for one round.
struct AcceptanceRule {
  /// What one node accepts in this round.
  struct Draw {
    /// The greatest loss that any draw would accept; 0 without annealing.
    double max_loss;
    /// A move must gain more than this.
    double threshold;
  };

  const Problem& problem;
  double resolution;
  double min_gain;
  /// T_r, and the seed of the round.
  double temperature;
  std::uint64_t seed;
  double typical_weight = problem.typical_weight();

  [[nodiscard]] bool annealed() const { return temperature > 0; }

  /// The largest gain of this node that could be a rounding error. A gain is a difference of edge
  /// weights, which are at most the node's strength, and of null costs. The rounding error of a
  /// community's total can be a share of the whole graph's, so the null cost that counts is that to
  /// a community of all nodes. Under modularity that is γ times the strength. Under the Potts model
  /// it follows the node's size, and can be any multiple of its strength.
  /// `min_gain` times the strength is added to that.
  [[nodiscard]] double tolerance(Node node) const {
    const double to_all_nodes = problem.null.magnitude(node, problem.total_weight);
    const double rounding = kRoundingShare * (problem.strength(node) + (resolution * to_all_nodes));
    return rounding + (min_gain * problem.strength(node));
  }

  /// Draws a node's threshold. Without annealing both values are 0, and the caller applies the
  /// tolerance.
  [[nodiscard, gnu::always_inline]] Draw draw(Node node) const {
    if (!annealed()) {
      return {0, 0};
    }
    const double strength = problem.strength(node);
    const double max_loss = temperature * std::sqrt(strength * std::min(strength, typical_weight));
    const double uniform = Random::unit_of(Random::mix(seed + node));
    return {max_loss, -max_loss * uniform * uniform};
  }

  /// Whether a move of little gain may go from one community to the other in this synchronous
  /// round. Only one of the two directions is open. Two neighbours that decide at once would
  /// otherwise often swap, and on a graph like a path that leaves islands which no single move
  /// removes.
  [[nodiscard]] bool is_open(Node source, Node target) const {
    return Random::mix(seed - source) < Random::mix(seed - target);
  }
};

}  // namespace mocd
