#pragma once

// Improves a partition around a few nodes. A round reads only their edges, and takes O(n) besides.
//
// The nodes that may move are called *free*. The other members of a community are its *remainder*.
//
//     while some nodes are free, for a few rounds:
//         build a small problem: the free nodes, and one node for each remainder that they touch
//         make Leiden passes on it, in which two remainders never share a community
//         the next free nodes are the neighbours that gained or lost a fellow member
//
// A remainder has the size and the null-model amounts of its members, so every move has the same
// gain as in the whole graph. A move must gain a set share of the strength of what moves. Ties and
// tiny gains therefore move nothing, which keeps the communities as they were. If all members of a
// community are free, the passes can split it, or merge it into another.
//
// Moves and removed edges can disconnect a community. The nodes at which that may have happened are
// called *loose ends*. `reconnect` searches from all loose ends of a community at once, and stops
// as soon as the searches have met, which is usually long before they have read the community.

#include <utility>

#include "mocd/base/tuning.hpp"
#include "mocd/graph/meeting_searches.hpp"
#include "mocd/leiden/leiden.hpp"

namespace mocd {

/// The most rounds in which moves spread from the free nodes, and the most passes in each.
inline const Tunable<int> kUpdateRounds{"update_rounds", 3, 1};
inline const Tunable<int> kUpdatePasses{"update_passes", 4, 1};
/// A further pass is made if the last one gained this many typical edges for each arc.
inline const Tunable<double> kUpdatePassGain{"update_pass_gain", 1e-3};

/// The search around the changes of one partition. One object serves one thread.
class LocalSearch {
 public:
  /// Starts from `labels`, which are any under 2^31. Each community is connected except at the
  /// `loose_ends`. If there are `parents`, every community lies within one of those, and stays so.
  LocalSearch(const Problem& problem, Labels labels, const Labels* parents, Buffer<Node> loose_ends,
              Effort& effort);

  void improve(Buffer<Node> free, const MoveSettings& settings, Random& random);

  /// Splits each community into its connected components, as `Problem::connect` does.
  void reconnect();

  /// The labels are under `label_count()`, and some may be unused.
  [[nodiscard]] const Labels& labels() const { return labels_; }
  Labels take_labels() && { return std::move(labels_); }
  [[nodiscard]] Node label_count() const { return label_count_; }
  /// All loose ends so far. A node may be listed more than once.
  [[nodiscard]] const Buffer<Node>& loose_ends() const { return loose_ends_; }

 private:
  struct Subproblem;

  [[nodiscard]] bool are_siblings(Node one, Node other) const {
    return parents_ == nullptr || (*parents_)[one] == (*parents_)[other];
  }
  Subproblem subproblem_of(const Buffer<Node>& free);
  void link(const Buffer<Node>& free, const Labels& place_of_group, Problem& part) const;
  Buffer<Node> take_over(const Buffer<Node>& free, const Subproblem& part, const Labels& found);
  void separate(Span<Node> seeds);

  const Problem& problem_;
  const Labels* parents_;
  Effort& effort_;
  Leiden leiden_;
  Labels labels_;
  Node label_count_;
  Buffer<Node> loose_ends_;
  /// A node of each community as it was before any moves since the last `reconnect`.
  Buffer<Node> first_nodes_;
  /// For each node, its place among the free nodes, or else their number plus its label.
  Labels groups_;
  MeetingSearches searches_;
};

}  // namespace mocd
