#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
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

inline constexpr Node kWordBits = 64;
/// An exchange weighs at most so many nodes for its way back.
inline constexpr int kReturnCandidates = 64;

/// Moves that keep the number of communities, and keep each connected. They are MOGGA+'s operators
/// M1, M2, M3, EX1 and EX2, and `regroup` uses them too. One object serves one thread.
class BoundaryMoves {
 public:
  enum class Mutation : std::uint8_t { kNodeToBest, kGroupToBest, kGroupToRandom };
  enum class Exchange : std::uint8_t { kWithBest, kWithRandom };

  BoundaryMoves(const Problem& graph, const Objectives& objectives)
      : graph_(graph), objectives_(objectives) {}

  void start_from(Labels labels, Node count) {
    labels_ = std::move(labels);
    tally_communities(graph_, labels_, count, tallies_);
    boundary_.assign(simd::divide_rounding_up(labels_.size(), kWordBits), 0);
    for (Node node = 0; node < graph_.node_count(); ++node) {
      mark_boundary(node);
    }
  }

  void start_from(const Zoning& parent) {
    parent.labels.unpack(labels_);
    tallies_ = parent.tallies;
    boundary_ = parent.boundary;
  }

  void mutate(Mutation kind, Random& random) {
    const Node node = random_boundary_node(random);
    if (node == kNoLabel) {
      return;
    }
    const Node target = destination(node, kind != Mutation::kGroupToRandom, random);
    Node followers = 0;
    if (kind != Mutation::kNodeToBest) {
      // Every order of magnitude up to a quarter of the community is about as likely.
      const unsigned bits = bits_for((tallies_[labels_[node]].size / 4) + 1);
      followers = 1 + random.below(Node{1} << random.below(bits));
    }
    migrate(node, followers, target);
  }

  void exchange(Exchange kind, Random& random) {
    const Node node = random_boundary_node(random);
    if (node == kNoLabel) {
      return;
    }
    const Node source = labels_[node];
    const Node target = destination(node, kind == Exchange::kWithBest, random);
    migrate(node, 0, target);
    if (const Node returning = best_in_return(target, source, node, random);
        returning != kNoLabel) {
      migrate(returning, 0, source);
    }
  }

  [[nodiscard]] Zoning finish() {
    if (objectives_.needs() == Needs::kNodeSums) {
      tally_communities(graph_, labels_, static_cast<Node>(tallies_.size()), tallies_);
    }
    return {{labels_, tallies_.size()}, tallies_, boundary_, objectives_.costs({graph_, tallies_})};
  }

 private:
  /// A node with a neighbour in another community, or `kNoLabel` if there is none.
  Node random_boundary_node(Random& random) const {
    // Guessing is quick where the boundary is thick, and counting where it is thin.
    constexpr int kGuesses = 32;
    for (int guess = 0; guess < kGuesses; ++guess) {
      const Node node = random.below(graph_.node_count());
      if (((boundary_[node / kWordBits] >> (node % kWordBits)) & 1U) != 0) {
        return node;
      }
    }
    Node chosen = kNoLabel;
    Node seen = 0;
    for (Node word = 0; word < boundary_.size(); ++word) {
      for (std::uint64_t bits = boundary_[word]; bits != 0; bits &= bits - 1) {
        chosen = random.below(++seen) == 0 ? (word * kWordBits) + lowest_bit(bits) : chosen;
      }
    }
    return chosen;
  }

  /// The neighbouring community with the most weight from the node, or a random one.
  Node destination(Node node, bool best, Random& random) {
    links_.assign(tallies_.size(), 0);
    for (Offset arc = graph_.offsets[node]; arc < graph_.offsets[node + 1]; ++arc) {
      double& link = links_[labels_[graph_.neighbours[arc]]];
      link = best ? link + graph_.weight(arc) : 1;
    }
    links_[labels_[node]] = 0;
    const double most = *std::max_element(links_.begin(), links_.end());
    Node chosen = kNoLabel;
    Node ties = 0;
    for (Node label = 0; label < links_.size(); ++label) {
      chosen = links_[label] == most && random.below(++ties) == 0 ? label : chosen;
    }
    return chosen;
  }

  /// The node of `from`, next to `to`, whose move there cuts the least weight.
  Node best_in_return(Node from, Node to, Node arrived, Random& random) const {
    Node best = kNoLabel;
    double best_gain = -HUGE_VAL;
    int candidates = 0;
    const std::size_t start = random.index(boundary_);
    for (std::size_t step = 0; step < boundary_.size() && candidates < kReturnCandidates; ++step) {
      const auto word = static_cast<Node>((start + step) % boundary_.size());
      for (std::uint64_t bits = boundary_[word]; bits != 0; bits &= bits - 1) {
        const Node node = (word * kWordBits) + lowest_bit(bits);
        if (labels_[node] != from || node == arrived) {
          continue;
        }
        double joined = 0;
        double left = 0;
        for (Offset arc = graph_.offsets[node]; arc < graph_.offsets[node + 1]; ++arc) {
          joined += graph_.weight(arc) * static_cast<int>(labels_[graph_.neighbours[arc]] == to);
          left += graph_.weight(arc) * static_cast<int>(labels_[graph_.neighbours[arc]] == from);
        }
        candidates += joined > 0 ? 1 : 0;
        if (joined > 0 && joined - left > best_gain) {
          best = node;
          best_gain = joined - left;
        }
      }
    }
    return best;
  }

  /// Moves the node, its nearest `followers` in its community, and whatever they cut off.
  void migrate(Node node, Node followers, Node target) {
    const Node source = labels_[node];
    const std::size_t wanted = std::min(followers + 1, tallies_[source].size - 1);
    if (wanted == 0) {
      return;
    }
    // The labels serve as marks during the searches, and are put back after them.
    leaving_.assign(1, node);
    labels_[node] = target;
    for (std::size_t head = 0; leaving_.size() < wanted; ++head) {
      const Offset end = graph_.offsets[leaving_[head] + 1];
      for (Offset arc = graph_.offsets[leaving_[head]]; arc < end && leaving_.size() < wanted;
           ++arc) {
        if (const Node other = graph_.neighbours[arc]; labels_[other] == source) {
          labels_[other] = target;
          leaving_.push_back(other);
        }
      }
    }
    add_stranded(source);
    for (const Node leaver : leaving_) {
      labels_[leaver] = source;
    }

    for (const Node leaver : leaving_) {
      move_and_tally(graph_, leaver, target, labels_, tallies_);
    }
    // Those now inside the target are looked at once each: a hub may be next to every leaver.
    inside_.copy_from(leaving_);
    for (const Node leaver : leaving_) {
      for (const Node other : graph_.neighbours_of(leaver)) {
        if (labels_[other] == target) {
          inside_.push_back(other);
        } else {
          boundary_[other / kWordBits] |= std::uint64_t{1} << (other % kWordBits);
        }
      }
    }
    std::sort(inside_.begin(), inside_.end());
    std::for_each(inside_.begin(), std::unique(inside_.begin(), inside_.end()),
                  [&](Node other) { mark_boundary(other); });
  }

  /// Adds to `leaving_` all but one of the pieces in which it leaves the community `source`.
  void add_stranded(Node source) {
    const auto for_each_staying_neighbour = [&](Node node, const auto& visit) {
      for (const Node other : graph_.neighbours_of(node)) {
        if (labels_[other] == source) {
          visit(other);
        }
      }
    };
    searches_.reset(graph_.node_count());
    for (const Node node : leaving_) {
      for_each_staying_neighbour(node, [&](Node other) { searches_.add_seed(other); });
    }
    searches_.run(for_each_staying_neighbour, [&](Node node, Node) { leaving_.push_back(node); });
  }

  void mark_boundary(Node node) {
    const Span<Node> row = graph_.neighbours_of(node);
    const bool borders = std::any_of(row.begin(), row.end(),
                                     [&](Node other) { return labels_[other] != labels_[node]; });
    const std::uint64_t bit = std::uint64_t{1} << (node % kWordBits);
    std::uint64_t& word = boundary_[node / kWordBits];
    word = borders ? word | bit : word & ~bit;
  }

  const Problem& graph_;
  const Objectives& objectives_;
  Labels labels_;
  Tallies tallies_;
  std::vector<std::uint64_t> boundary_;
  std::vector<double> links_;
  Buffer<Node> leaving_;
  Buffer<Node> inside_;
  MeetingSearches searches_;
};

}  // namespace mocd
