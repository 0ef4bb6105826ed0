#pragma once

#include <cstddef>

#include "mocd/leiden/leiden.hpp"

namespace mocd {

/// The levels of a Leiden pass, kept for many partitions. To build them takes most of a pass. Each
/// partition is then sought on the small graph at the top, and mended on its way down.
/// One object serves one thread.
class Scaffold : public Pyramid {
 public:
  Scaffold(Effort& effort, Leiden& leiden)
      : Pyramid(effort), local_(leiden.local_), refine_(leiden.refine_) {}

  /// Adds a level whose nodes are groups that hold together at γ, within the top's communities
  /// 0..count-1. `labels` come back for the new top. Returns false if that would save too little.
  bool add_refined(double resolution, Random& random, Labels& labels, Node count);

  /// The same with the communities' connected pieces.
  bool add_connected(Labels& labels);

  /// Brings labels down from the top. Nodes move on the levels under `end`.
  void descend(const Aim& aim, std::size_t end, Random& random, Labels& labels);

 private:
  bool add_groups(Node count, Labels& labels);

  LocalSearch& local_;
  Refiner& refine_;
  Labels groups_;
};

}  // namespace mocd
