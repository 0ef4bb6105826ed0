#pragma once

#include <cstddef>
#include <deque>

#include "mocd/graph/effort.hpp"
#include "mocd/problem/contract.hpp"

namespace mocd {

/// A problem at level 0, and ever smaller contractions of it. One object serves one thread, and
/// keeps its memory.
class Pyramid {
 public:
  explicit Pyramid(Effort& effort) : effort_(effort), contract_(effort.workers()) {}

  void start_from(const Problem& base);

  /// Adds a level, with a node for each of the top's groups 0..count-1. It takes the groups'
  /// storage, and leaves some that is spare. `labels` come back for the new top.
  void push(Labels& groups, Node count, Labels& labels);
  /// Under a large graph, it gives back the top's memory.
  void pop();

  [[nodiscard]] std::size_t height() const { return height_; }
  [[nodiscard]] const Problem& top() const { return at(height_); }
  [[nodiscard]] const Problem& at(std::size_t level) const {
    return level == 0 ? *base_ : levels_[level - 1].problem;
  }
  /// A large level that the next hardly shrinks is not kept: the next stands for it.
  [[nodiscard]] bool has(std::size_t level) const { return at(level).node_count() > 0; }

  /// Turns values for the nodes of `level` + 1 into values for those of `level`.
  template <class Value>
  void spread(std::size_t level, Buffer<Value>& values) const {
    const Labels& groups = levels_[level].groups;
    Buffer<Value> spread;
    spread.resize_unset(groups.size());
    effort_.workers().share_ranges(groups.size(), kLightRange, [&](auto begin, auto end) {
      std::transform(groups.data() + begin, groups.data() + end, spread.data() + begin,
                     [above = values.data()](Node group) { return above[group]; });
    });
    values = std::move(spread);
  }

  /// Turns labels that keep the groups of `level` together into labels for the next one.
  void gather(std::size_t level, Labels& labels) const;

 protected:
  [[nodiscard]] Workers& workers() const { return effort_.workers(); }

 private:
  struct Level {
    Problem problem;
    /// For each node of the level before, the node of this one that holds it.
    Labels groups;
    Node node_count = 0;
  };

  Effort& effort_;
  Contractor contract_;
  const Problem* base_ = nullptr;
  std::size_t base_arcs_ = 0;
  /// A deque, because growing it must not move the levels in use.
  std::deque<Level> levels_;
  std::size_t height_ = 0;
};

}  // namespace mocd
