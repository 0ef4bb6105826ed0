#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "mocd/base/random.hpp"
#include "mocd/graph/packed_labels.hpp"

namespace mocd {

/// HP-MOCD's Algorithm 2. With probability `rate`, each node takes the label that most parents
/// give it; otherwise the child is a copy of a random parent.
///
/// Ties go to the earliest parent. Parents are drawn independently, so each tied label is equally
/// likely, as the paper asks, and a group of nodes with the same tie stays together.
/// The parents are packed alike, and `child` is padded to whole rows.
template <class Label>
void vote_crossover(const std::vector<const PackedLabels<Label>*>& parents, double rate,
                    Random& random, Label* child) {
  if (!random.chance(rate)) {
    parents[random.index(parents)]->unpack(child);
    return;
  }
  std::array<const Label*, simd::kMaxBallots> words{};
  for (std::size_t parent = 0; parent < parents.size(); ++parent) {
    words[parent] = parents[parent]->words();
  }
  simd::kernels<Label>().vote(words.data(), parents.size(), parents.front()->packing(), child);
}

/// I-NSGAII's one-way crossover: the source's community of `node` is laid over the child. Labels
/// are 0..k-1, and that community gets a label above them all, so that it merges with no other by
/// accident.
inline void one_way_crossover(Labels& child, const Labels& source, Node node) {
  const Node unused = count_of(child);
  // Only singletons use up all labels, and then the node's own is free.
  const Node label = unused < child.size() ? unused : child[node];
  for (std::size_t other = 0; other < child.size(); ++other) {
    child[other] = source[other] == source[node] ? label : child[other];
  }
}

}  // namespace mocd
