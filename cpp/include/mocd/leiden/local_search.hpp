#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "mocd/graph/effort.hpp"
#include "mocd/leiden/neighbourhood.hpp"
#include "mocd/partition/labels.hpp"
#include "mocd/problem/community_totals.hpp"
#include "mocd/problem/limits.hpp"
#include "mocd/problem/problem.hpp"
#include "mocd/runtime/random.hpp"

namespace mocd {

/// Far past the γ at which every node is alone, and low enough that its products stay in range.
inline constexpr double kLargestResolution = 0x1p100;

/// What a search maximises, and how.
struct Aim {
  double resolution = 1;
  /// Above 0, the first rounds of moves are annealed: they also take small losses.
  double heat = 0;
  /// No move takes the number of communities, or a size, past these.
  Limits limits{};
};

/// The two phases of Leiden (Traag, Waltman and van Eck 2019) that handle single nodes, for Q(γ)
/// on any problem. One object serves one thread.
class LocalSearch {
 public:
  explicit LocalSearch(Effort& effort) : effort_(effort) {}

  /// Moves each node to its best community, then the neighbours of those that moved, until none
  /// is left. Marks each node that moves, and returns the change in Q(γ).
  double move_all(const Problem& problem, const Aim& aim, Random& random, Labels& labels,
                  Marks& moved);

  /// The same, but it starts only from the marked nodes and their neighbours.
  double move_around(const Problem& problem, const Aim& aim, Random& random, Labels& labels,
                     Marks& moved);

  /// The nodes of so many random draws, and no others, each move to the adjacent community that
  /// gains most at γ = 1, if any does.
  void move_random_nodes(const Problem& problem, Node count, Random& random, Labels& labels);

  /// Cuts each community into connected groups that hold together at γ, and returns their number.
  Node refine(const Problem& problem, double resolution, Random& random, const Labels& labels,
              Labels& groups);

 private:
  void queue_marked(Node node_count, Random& random);
  double move_queued(const Problem& problem, const Aim& aim, Random& random, Labels& labels,
                     Marks& moved);
  template <bool Weighted, NullModel::Kind Kind>
  double move_round(const Problem& problem, const Aim& aim, Random& random, Labels& labels,
                    Marks& moved);
  void find_attractors(const Problem& problem, const Labels& labels);
  // Each gives the best other community, or `kNoLabel` for one of the node's own. A gain of −∞
  // means that there is none, or none that could reach `least_gain`.
  template <bool Weighted, NullModel::Kind Kind>
  Neighbourhood::Choice best_free_move(const Problem& problem, Node node, double scale,
                                       double least_gain, const Labels& labels);
  template <bool Weighted, NullModel::Kind Kind>
  Neighbourhood::Choice best_allowed_move(const Problem& problem, const Limits& limits, Node node,
                                          double scale, double least_gain, const Labels& labels);
  /// Gathers the node's other neighbours, and returns what it gains by staying; or NaN if no move
  /// could gain `least_gain`.
  template <bool Weighted, class Price>
  double gain_of_staying(const Problem& problem, Node node, const Price& price, double least_gain,
                         const Labels& labels);
  template <bool Weighted, NullModel::Kind Kind>
  void merge_singletons(const Problem& problem, double resolution, const Buffer<Node>& queue,
                        const Labels& labels, Labels& groups, Neighbourhood& nearby,
                        Effort& effort);

  Effort& effort_;
  Neighbourhood nearby_;
  CommunityTotals totals_;
  Buffer<Node> scratch_;
  Buffer<Node> queue_;
  Buffer<Node> next_queue_;
  Marks queued_;
  /// Under signs, the communities that a node may gain from joining without any edge to them.
  std::vector<Node> attractors_;
};

}  // namespace mocd
