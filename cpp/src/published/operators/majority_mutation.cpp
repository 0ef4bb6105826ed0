#include "mocd/published/operators/majority_mutation.hpp"

#include <algorithm>
#include <array>
#include <type_traits>
#include <utility>

namespace mocd {

template <class Label>
MajorityMutation<Label>::MajorityMutation(const Graph& graph, double rate)
    : graph_(graph), sampler_(rate) {
  voters_.reserve(graph.neighbours.size() + (simd::kBallotGroup * graph.node_count()));
  for (Node begin = 0, end = 1; end <= graph.node_count(); ++end) {
    if (end == graph.node_count() || graph.degree(end) < graph.degree(end - 1)) {
      add_stretch(std::exchange(begin, end), end);
    }
  }
}

template <class Label>
void MajorityMutation<Label>::add_stretch(Node begin, Node end) {
  const std::size_t largest_batched_degree = graph_.weighted() ? 1 : simd::kMaxBallots;
  Stretch stretch{begin, begin, begin, end, shelves_.size()};
  for (Node node = begin; node < end; ++node) {
    stretch.first_leaf += graph_.degree(node) < 1 ? 1 : 0;
    stretch.first_batched += graph_.degree(node) < 2 ? 1 : 0;
    stretch.first_single += graph_.degree(node) <= largest_batched_degree ? 1 : 0;
  }
  for (Node node = stretch.first_batched; node < stretch.first_single; ++node) {
    const auto height = static_cast<Node>(simd::round_up(graph_.degree(node), simd::kBallotGroup));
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

template <class Label>
void MajorityMutation<Label>::operator()(Label* labels, Random& random, Scratch& scratch) const {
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

template <class Label>
void MajorityMutation<Label>::mutate_leaves(const Stretch& stretch, Label* labels, Random& random,
                                            Node* picked) const {
  // Their lists of one neighbour lie side by side.
  const Node* const neighbours = graph_.neighbours.data() + graph_.offsets[stretch.first_leaf];
  const Node first = stretch.first_leaf;
  const std::size_t count = sampler_.sample(first, stretch.first_batched, random, picked);
  for (std::size_t pick = 0; pick < count; ++pick) {
    labels[picked[pick]] = labels[neighbours[picked[pick] - first]];
  }
}

/// Each node of a batch takes one lane, and its neighbours' labels fill that lane's ballots.
template <class Label>
void MajorityMutation<Label>::mutate_batched(const Stretch& stretch, simd::TieOrder ties,
                                             Label* labels, Random& random,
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

template <class Label>
template <class Weight>
void MajorityMutation<Label>::mutate_node(Node node, simd::TieOrder ties, Label* labels,
                                          Label* ballots, Weight* tally) const {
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

template class MajorityMutation<std::uint16_t>;
template class MajorityMutation<std::uint32_t>;

}  // namespace mocd
