#pragma once

// Local moving, the first phase of the Leiden algorithm (Traag, Waltman and van Eck 2019): it moves
// single nodes between communities to raise the quality Q(γ) (quality/problem.hpp).
//
//     make the nodes to start from active
//     while any node is active, up to a bound on work:         one turn of this loop is a *round*
//         for each active node, in a random order:
//             find its best move                               move_proposer.hpp
//             if the gain is above the node's threshold:       annealing.hpp
//                 make the move
//                 make affected neighbours active              active_nodes.hpp
//
// A round is either sequential (sequential_round.hpp) or synchronous (synchronous_round.hpp).
//
// Invariants: the community totals always match the labels, and no move breaks a limit on the
// number or the sizes of communities (quality/limits.hpp), or puts together two nodes that the
// caller has fixed to different communities. The result depends on the random stream, and never on
// the number of threads.

#include <cstdint>
#include <limits>
#include <stdexcept>

#include "mocd/base/random.hpp"
#include "mocd/base/tuning.hpp"
#include "mocd/graph/effort.hpp"
#include "mocd/leiden/annealing.hpp"
#include "mocd/quality/limits.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {

/// A round is synchronous only if it takes more work than this (see `Effort`). A smaller round is
/// over before other threads could help.
inline const Tunable<double> kMinSynchronousWork{"min_synchronous_work", 1 << 15};
/// The sub-rounds of a synchronous round, and of the refinement of a shared community. With fewer,
/// more nodes decide from outdated labels. Measured: 16 give the same Q, and 4 lower it by 0.0001.
inline const Tunable<int> kSubRounds{"sub_rounds", 8, 1, 1024};
/// In this many first rounds, blocks of 16 consecutive nodes go to the same sub-round. Measured:
/// with none, a pass over a large graph takes a sixth longer; with all, a grid takes 4 times the
/// work.
inline const Tunable<int> kBlockedRounds{"blocked_rounds", 2};
/// Rounds after this many are sequential, because two neighbours in one sub-round could undo each
/// other's moves for ever. On a split graph, local moving ends there instead.
inline constexpr int kMaxSynchronousRounds = 32;
/// Local moving stops once its rounds have had the work of this many scans of the graph. Moves
/// that are left then form long chains, such as a border that creeps along a path, and a coarser
/// level makes them far faster. It also means that no rounding error can keep the rounds going.
inline const Tunable<double> kMaxMovingScans{"max_moving_scans", 16};
/// If more than this share of the nodes move in a synchronous round, or on a coarser level, all
/// nodes are visited next. That is cheaper than finding the neighbours of those that moved.
inline const Tunable<double> kVisitAllShare{"visit_all_share", 0.25};

/// The highest resolution. It is far past the γ at which every node is alone, and low enough that
/// products with it stay in range.
inline constexpr double kLargestResolution = 0x1p100;

inline void check_resolution(double resolution) {
  if (!(resolution >= 0)) {
    throw std::invalid_argument("the resolution is negative or not a number");
  }
}

/// What local moving maximises, and which moves it may make.
struct MoveSettings {
  double resolution = 1;
  Annealing annealing{};
  /// The limits on the number and the sizes of communities, which no move may cross.
  Limits limits{};
  /// A move must gain more than this share of the strength of the node that moves.
  double min_gain = 0;
  int max_rounds = std::numeric_limits<int>::max();
  /// Whether a node stays if its community would fall apart without it. The test can read much of
  /// that community. Nodes that leave in one synchronous sub-round do not see each other.
  bool keeps_connected = false;
};

/// Whether large rounds are synchronous, so that idle threads can help with them. That gives other
/// labels than a sequential round does, so this must not depend on the thread count.
enum class LargeRounds : std::uint8_t { kSequential, kSynchronous };

/// Runs local moving. The calling thread keeps the memory between calls, unless the graph is large.
class LocalMoving {
 public:
  explicit LocalMoving(Effort& effort, LargeRounds large_rounds = LargeRounds::kSequential)
      : effort_(effort), large_rounds_(large_rounds) {}

  /// Runs local moving from all nodes. Sets `moved` to 1 for each node that moves, and returns the
  /// change in Q(γ). With synchronous rounds that is an estimate, because two neighbours in one
  /// sub-round do not see each other move.
  double move_all(const Problem& problem, const MoveSettings& settings, Random& random,
                  Labels& labels, Marks& moved) {
    return run_rounds(problem, settings, nullptr, random, labels, moved);
  }

  /// The same, but it starts only from the nodes that are marked in `moved` already.
  double move_marked(const Problem& problem, const MoveSettings& settings, Random& random,
                     Labels& labels, Marks& moved) {
    return run_rounds(problem, settings, &moved, random, labels, moved);
  }

  /// The same, but it starts from the marked nodes and their neighbours.
  double move_around(const Problem& problem, const MoveSettings& settings, Random& random,
                     Labels& labels, Marks& moved);

  /// PCACD's local search. It draws `count` nodes with replacement, and moves each of them once, to
  /// the adjacent community that gains most at γ = 1, if any gains.
  void move_random_nodes(const Problem& problem, Node count, Random& random, Labels& labels);

 private:
  /// Runs the rounds. They start from the nodes in `first`, or from all if it is null.
  double run_rounds(const Problem& problem, const MoveSettings& settings, const Marks* first,
                    Random& random, Labels& labels, Marks& moved);

  Effort& effort_;
  LargeRounds large_rounds_;
};

}  // namespace mocd
