#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "mocd/graph/effort.hpp"
#include "mocd/leiden/visit_order.hpp"
#include "mocd/partition/labels.hpp"
#include "mocd/problem/community_totals.hpp"
#include "mocd/problem/limits.hpp"
#include "mocd/problem/problem.hpp"
#include "mocd/runtime/random.hpp"

namespace mocd {

/// Far past the γ at which every node is alone, and low enough that its products stay in range.
inline constexpr double kLargestResolution = 0x1p100;

/// Annealing: the first rounds of moves also take small losses, ever smaller ones.
struct Heat {
  /// The greatest loss, over what a node's weight to a community varies by chance.
  double first = 0;
  int rounds = 4;
};

/// What a search maximises, and how.
struct Aim {
  double resolution = 1;
  Heat heat{};
  /// No move takes the number of communities, or a size, past these.
  Limits limits{};
};

/// Leiden's first phase (Traag, Waltman and van Eck 2019), for Q(γ) on any problem. One object
/// serves one thread.
///
/// A round of at least `least_batched` arcs goes in batches. The nodes of a batch choose their
/// moves at once, on any threads, and these are then priced again and made in turn. Two neighbours
/// in one batch do not see each other move, so the gain that is returned is then an estimate.
class LocalSearch {
 public:
  /// A round of fewer arcs is over before other threads could help.
  static constexpr std::size_t kLeastWorthBatches = std::size_t{1} << 15;
  static constexpr auto kNeverBatched = static_cast<std::size_t>(-1);

  explicit LocalSearch(Effort& effort, std::size_t least_batched = kNeverBatched)
      : effort_(effort), least_batched_(least_batched) {}

  /// Moves each node to its best community, then the neighbours of those that moved, until none
  /// is left. Marks each node that moves, and returns the change in Q(γ).
  double move_all(const Problem& problem, const Aim& aim, Random& random, Labels& labels,
                  Marks& moved);

  /// The same, but it starts only from the marked nodes.
  double move_marked(const Problem& problem, const Aim& aim, Random& random, Labels& labels,
                     Marks& moved);

  /// The same from their neighbours too.
  double move_around(const Problem& problem, const Aim& aim, Random& random, Labels& labels,
                     Marks& moved);

  /// The nodes of so many random draws, and no others, each move to the adjacent community that
  /// gains most at γ = 1, if any does.
  void move_random_nodes(const Problem& problem, Node count, Random& random, Labels& labels);

 private:
  /// What a node wants to do. With its own label, it only wants another turn.
  struct Wish {
    Node node;
    Node label;
    double gain;
    /// The gain that it must exceed.
    double threshold;
  };

  template <bool Weighted, NullModel::Kind Kind>
  class Round;

  void fill_queue(Node node_count, Random& random);
  double move_queued(const Problem& problem, const Aim& aim, Random& random, Labels& labels,
                     Marks& moved);
  void find_attractors(const Problem& problem, const Labels& labels);

  Effort& effort_;
  std::size_t least_batched_;
  CommunityTotals totals_;
  VisitOrder order_;
  Buffer<Node> queue_;
  Buffer<Node> next_queue_;
  Marks queued_;
  /// For each node, about the most that a move could gain, plus the loss that heat allowed at its
  /// last visit. Its neighbours' moves change that, and it is woken once that is above zero.
  Buffer<double> hopes_;
  Buffer<Wish> wishes_;
  /// Under signs, the communities that a node may gain from joining without any edge to them.
  std::vector<Node> attractors_;
};

}  // namespace mocd
