#pragma once

#include <cstdint>
#include <vector>

#include "mocd/base/random.hpp"
#include "mocd/graph/meeting_searches.hpp"
#include "mocd/graph/packed_labels.hpp"
#include "mocd/quality/objectives.hpp"

namespace mocd {

/// A partition into a fixed number of connected communities.
struct Zoning {
  PackedLabels<Node> labels;
  Tallies tallies;
  /// The migration vector: one bit a node, set if it has a neighbour in another community. Its
  /// best destination is worked out when it is chosen.
  std::vector<std::uint64_t> boundary;
  Point costs{};
};

/// Moves that keep the number of communities, and keep each connected. They are MOGGA+'s operators
/// M1, M2, M3, EX1 and EX2, and `regroup` uses them too. One object serves one thread.
class BoundaryMoves {
 public:
  enum class Mutation : std::uint8_t { kNodeToBest, kGroupToBest, kGroupToRandom };
  enum class Exchange : std::uint8_t { kWithBest, kWithRandom };

  BoundaryMoves(const Problem& graph, const Objectives& objectives)
      : graph_(graph), objectives_(objectives) {}

  void start_from(Labels labels, Node count);
  void start_from(const Zoning& parent);

  void mutate(Mutation kind, Random& random);
  void exchange(Exchange kind, Random& random);

  [[nodiscard]] Zoning finish();

 private:
  /// A node with a neighbour in another community, or `kNoLabel` if there is none.
  Node random_boundary_node(Random& random) const;
  Node destination(Node node, bool best, Random& random);
  Node best_in_return(Node from, Node to, Node arrived, Random& random) const;
  /// Moves the node, its nearest `followers` in its community, and whatever they cut off.
  void migrate(Node node, Node followers, Node target);
  /// Adds to `leaving_` all but one of the pieces into which the rest of its community would fall.
  void add_stranded();
  void mark_boundary(Node node);

  const Problem& graph_;
  const Objectives& objectives_;
  Labels labels_;
  Tallies tallies_;
  std::vector<std::uint64_t> boundary_;
  std::vector<double> links_;
  Buffer<Node> leaving_;
  Buffer<Node> inside_;
  /// For each node, whether it is in `leaving_`. All are 0 between moves.
  Marks is_leaving_;
  MeetingSearches searches_;
};

}  // namespace mocd
