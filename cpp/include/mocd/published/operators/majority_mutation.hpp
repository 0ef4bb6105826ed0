#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>
#include <vector>

#include "mocd/base/random.hpp"
#include "mocd/graph/graph.hpp"
#include "mocd/published/operators/subset_sampler.hpp"
#include "mocd/simd/dispatch.hpp"

namespace mocd {

/// HP-MOCD's mutation (section 4.3.2). Each node, with probability `rate`, takes the label with
/// the most weight among its neighbours. One random order of the labels breaks a child's ties.
///
/// As in the paper, nodes go in batches, and a batch sees the changes of those before it.
/// It is fastest where degrees rise over long stretches of nodes.
template <class Label>
class MajorityMutation {
 public:
  /// One thread's working memory.
  struct Scratch {
    Buffer<Node> picked;
    Buffer<const Label*> lists;
    Buffer<std::uint8_t> heights;
    Buffer<Label> ballots;
    Buffer<std::uint32_t> counts;
    Buffer<double> weights;
  };

  MajorityMutation(const Graph& graph, double rate) : graph_(graph), sampler_(rate) {
    voters_.reserve(graph.neighbours.size() + (simd::kBallotGroup * graph.node_count()));
    for (Node begin = 0, end = 1; end <= graph.node_count(); ++end) {
      if (end == graph.node_count() || graph.degree(end) < graph.degree(end - 1)) {
        add_stretch(std::exchange(begin, end), end);
      }
    }
  }

  /// Mutates `labels`, which has room for one label more than there are nodes.
  void operator()(Label* labels, Random& random, Scratch& scratch) const {
    scratch.picked.resize(longest_stretch_ + SubsetSampler::kSlack);
    scratch.lists.resize(longest_stretch_);
    scratch.heights.resize(longest_stretch_);
    scratch.ballots.resize(
        std::max<std::size_t>(simd::kMaxBallots * simd::kRowLanes<Label>, highest_degree_));
    Node* const picked = scratch.picked.data();
    const std::uint64_t bits = random.next();
    const simd::TieOrder ties{static_cast<std::uint32_t>(bits) | 1U,
                              static_cast<std::uint32_t>(bits >> 32)};
    labels[graph_.node_count()] = simd::kBlank<Label>;

    for (const Stretch& stretch : stretches_) {
      mutate_leaves(stretch, labels, random, picked);
      mutate_batched(stretch, ties, labels, random, scratch);
      const std::size_t count = sampler_.sample(stretch.first_single, stretch.end, random, picked);
      const auto mutate_singly = [&](auto& tally) {
        tally.resize(count > 0 ? graph_.node_count() : tally.size());
        for (std::size_t pick = 0; pick < count; ++pick) {
          graph_.prefetch_neighbours(picked[std::min(pick + 2, count - 1)]);
          mutate_node(picked[pick], ties, labels, scratch.ballots.data(), tally.data());
        }
      };
      graph_.weighted() ? mutate_singly(scratch.weights) : mutate_singly(scratch.counts);
    }
  }

 private:
  /// Consecutive nodes of rising degree: the isolated ones, then the leaves, then those that go in
  /// batches, and then the rest. A batch costs the square of the degree, and takes no weights.
  struct Stretch {
    Node first_leaf;
    Node first_batched;
    Node first_single;
    Node end;
    std::size_t first_shelf;
  };

  /// Consecutive batched nodes whose lists of voters have one length, and so need no offsets.
  struct Shelf {
    Node begin;
    Node end;
    Node height;
    Offset first_voter;
  };

  void add_stretch(Node begin, Node end) {
    const std::size_t largest_batched_degree = graph_.weighted() ? 1 : simd::kMaxBallots;
    Stretch stretch{begin, begin, begin, end, shelves_.size()};
    for (Node node = begin; node < end; ++node) {
      stretch.first_leaf += graph_.degree(node) < 1 ? 1 : 0;
      stretch.first_batched += graph_.degree(node) < 2 ? 1 : 0;
      stretch.first_single += graph_.degree(node) <= largest_batched_degree ? 1 : 0;
    }
    for (Node node = stretch.first_batched; node < stretch.first_single; ++node) {
      const auto height =
          static_cast<Node>(simd::round_up(graph_.degree(node), simd::kBallotGroup));
      if (node == stretch.first_batched || shelves_.back().height != height) {
        shelves_.push_back({node, node, height, voters_.size()});
      }
      ++shelves_.back().end;
      for (Node index = 0; index < height; ++index) {
        voters_.push_back(static_cast<Label>(index < graph_.degree(node)
                                                 ? graph_.neighbours[graph_.offsets[node] + index]
                                                 : graph_.node_count()));
      }
    }
    stretches_.push_back(stretch);
    longest_stretch_ = std::max(longest_stretch_, end - begin);
    highest_degree_ = std::max(highest_degree_, graph_.degree(end - 1));
  }

  void mutate_leaves(const Stretch& stretch, Label* labels, Random& random, Node* picked) const {
    // Their lists of one neighbour lie side by side.
    const Node* const neighbours = graph_.neighbours.data() + graph_.offsets[stretch.first_leaf];
    const Node first = stretch.first_leaf;
    const std::size_t count = sampler_.sample(first, stretch.first_batched, random, picked);
    for (std::size_t pick = 0; pick < count; ++pick) {
      labels[picked[pick]] = labels[neighbours[picked[pick] - first]];
    }
  }

  /// Each node of a batch takes one lane, and its neighbours' labels fill that lane's ballots.
  void mutate_batched(const Stretch& stretch, simd::TieOrder ties, Label* labels, Random& random,
                      Scratch& scratch) const {
    constexpr std::size_t kLanes = simd::kRowLanes<Label>;
    constexpr std::size_t kAhead = 72;
    Node* const picked = scratch.picked.data();
    const Label** const lists = scratch.lists.data();
    std::uint8_t* const heights = scratch.heights.data();
    Label* const ballots = scratch.ballots.data();

    const std::size_t count =
        sampler_.sample(stretch.first_batched, stretch.first_single, random, picked);
    picked[count] = stretch.end;
    for (std::size_t pick = 0, index = stretch.first_shelf; pick < count; ++index) {
      const Shelf shelf = shelves_[index];
      const Label* const voters = voters_.data() + shelf.first_voter;
      for (; picked[pick] < shelf.end; ++pick) {
        lists[pick] = voters + (std::size_t{picked[pick] - shelf.begin} * shelf.height);
        heights[pick] = static_cast<std::uint8_t>(shelf.height);
      }
    }

    const auto for_each_voter = [&](std::size_t pick, const auto& visit) {
      const Label* voter = lists[pick];
      const Label* const last = voter + heights[pick];
      do {
        for (std::size_t member = 0; member < simd::kBallotGroup; ++member) {
          visit(voter[member]);
        }
      } while ((voter += simd::kBallotGroup) != last);
    };
    const bool read_ahead = graph_.node_count() > kCachedLabels;
    for (std::size_t first = 0; first < count; first += kLanes) {
      const std::size_t end = std::min(first + kLanes, count);
      const std::size_t height = heights[end - 1];
      std::fill(ballots + (heights[first] * kLanes), ballots + (height * kLanes),
                simd::kBlank<Label>);
      for (std::size_t pick = first; pick < end; ++pick) {
        if (sizeof(Label) > 2 && read_ahead) {
          const std::size_t far = std::min(pick + kAhead, count - 1);
          prefetch_far(lists[far]);
          prefetch_far(lists[far] + heights[far] - 1);
          const std::size_t soon = std::min(pick + (kAhead / 3), count - 1);
          for_each_voter(soon, [labels](Label voter) { prefetch(labels + voter); });
        }
        Label* ballot = ballots + (pick - first);
        for_each_voter(pick, [&](Label voter) {
          *ballot = labels[voter];
          ballot += kLanes;
        });
      }
      std::array<Label, kLanes> winners;
      kernels_.plurality(ballots, height, ties, winners.data());
      for (std::size_t pick = first; pick < end; ++pick) {
        labels[picked[pick]] = winners[pick - first];
      }
    }
  }

  /// Mutates one node by itself. `tally` holds a zero for each label, before and after.
  template <class Weight>
  void mutate_node(Node node, simd::TieOrder ties, Label* labels, Label* ballots,
                   Weight* tally) const {
    const Offset first_arc = graph_.offsets[node];
    const std::size_t degree = graph_.degree(node);
    const Node* const neighbours = graph_.neighbours.data() + first_arc;
    Weight top = 0;
    for (std::size_t index = 0; index < degree; ++index) {
      const Label label = labels[neighbours[index]];
      ballots[index] = label;
      if constexpr (std::is_integral_v<Weight>) {
        top = std::max(top, ++tally[label]);
      } else {
        top = std::max(top, tally[label] += graph_.weights[first_arc + index]);
      }
    }
    // Clearing as it goes, this lists each label at the top once.
    std::size_t tied = 0;
    for (std::size_t index = 0; index < degree; ++index) {
      const Label label = ballots[index];
      ballots[tied] = label;
      tied += tally[label] == top ? 1 : 0;
      tally[label] = 0;
    }
    const auto priority = [&](Label label) {
      return static_cast<Label>((label * ties.scale) + ties.shift);
    };
    labels[node] = *std::max_element(ballots, ballots + tied, by(priority));
  }

  const Graph& graph_;
  const simd::Kernels<Label>& kernels_ = simd::kernels<Label>();
  SubsetSampler sampler_;
  std::vector<Stretch> stretches_;
  std::vector<Shelf> shelves_;
  /// The batched nodes' neighbours, as narrow as labels. Whole groups of ballots need no loop for
  /// a remainder, so lists are padded with a node past the last, whose label is blank.
  Buffer<Label> voters_;
  Node longest_stretch_ = 0;
  Node highest_degree_ = 0;
};

}  // namespace mocd
