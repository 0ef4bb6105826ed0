#pragma once

// Local moving, the first phase of the Leiden algorithm (Traag, Waltman and van Eck 2019): it moves
// single nodes between communities to raise the quality Q(γ) (problem/problem.hpp).
//
//     queue the nodes to start from, in a random order
//     while the queue is not empty, up to a bound on work:       one turn of this loop is a *round*
//         for each node in the queue:                            round.hpp
//             find its best move                                 move_proposer.hpp, best_move.hpp
//             if the gain is above the node's threshold:         annealing.hpp
//                 make the move                                  move_applier.hpp
//                 queue affected neighbours for the next round   active_nodes.hpp
//
// Invariants: the community totals always match the labels, and no move breaks a limit on the
// number or the sizes of communities (problem/limits.hpp), or puts together two nodes that the
// caller has fixed to different communities. The result depends on the random stream, and never on
// the number of threads.

#include <cstddef>
#include <cstdint>
#include <vector>

#include "mocd/graph/effort.hpp"
#include "mocd/leiden/active_nodes.hpp"
#include "mocd/leiden/annealing.hpp"
#include "mocd/partition/labels.hpp"
#include "mocd/problem/community_totals.hpp"
#include "mocd/problem/limits.hpp"
#include "mocd/problem/problem.hpp"
#include "mocd/runtime/random.hpp"

namespace mocd {

/// Far past the γ at which every node is alone, and low enough that products with it stay in range.
inline constexpr double kLargestResolution = 0x1p100;

/// What local moving maximises, and which moves it may make.
struct MoveSettings {
  double resolution = 1;
  Annealing annealing{};
  /// No move takes the number of communities, or the size of one, past these.
  Limits limits{};
};

/// Whether large rounds go in batches, which idle threads can help with (see round.hpp). Batches
/// give other labels than a sequential round does, so this must not depend on the thread count.
enum class Batching : std::uint8_t { kNever, kLargeRounds };

/// What a node wants to do after a visit.
struct Proposal {
  Node node;
  /// The community to move to, or `kNoLabel` for an empty one. If it is the node's own, the node
  /// stays and is only visited again in the next round.
  Node label;
  double gain;
  /// The move is made only if its gain is above this.
  double threshold;
};

/// One object serves one thread, and keeps its memory between calls.
class LocalMoving {
 public:
  explicit LocalMoving(Effort& effort, Batching batching = Batching::kNever)
      : effort_(effort), batching_(batching) {}

  /// Runs local moving from all nodes. Sets `moved` to 1 for each node that moves, and returns the
  /// change in Q(γ). With batches that is an estimate, because two neighbours in one batch do not
  /// see each other move.
  double move_all(const Problem& problem, const MoveSettings& settings, Random& random,
                  Labels& labels, Marks& moved);

  /// The same, but it starts only from the nodes that are marked in `moved` already.
  double move_marked(const Problem& problem, const MoveSettings& settings, Random& random,
                     Labels& labels, Marks& moved);

  /// The same, but it starts from the marked nodes and their neighbours.
  double move_around(const Problem& problem, const MoveSettings& settings, Random& random,
                     Labels& labels, Marks& moved);

  /// PCACD's local search. It draws `count` nodes with replacement, and moves each of them once, to
  /// the adjacent community that gains most at γ = 1, if any gains.
  void move_random_nodes(const Problem& problem, Node count, Random& random, Labels& labels);

 private:
  double run_rounds(const Problem& problem, const MoveSettings& settings, Random& random,
                    Labels& labels, Marks& moved);
  void find_attractors(const Problem& problem, const Labels& labels);

  Effort& effort_;
  Batching batching_;
  CommunityTotals totals_;
  ActiveNodes active_;
  Buffer<Proposal> proposals_;
  std::vector<Node> attractors_;
};

}  // namespace mocd
