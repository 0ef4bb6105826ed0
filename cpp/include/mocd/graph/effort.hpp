#pragma once

#include <cstdint>

#include "mocd/graph/graph.hpp"
#include "mocd/runtime/workers.hpp"

namespace mocd {

/// Counts the nodes and edges that one thread visits: a measure of work that needs no clock, and
/// so is the same in every run. It also looks for an interrupt now and then.
class Effort {
 public:
  explicit Effort(Workers& workers) : workers_(workers) {}

  static std::uint64_t of_pass(const Graph& graph) {
    return (kOfNode * graph.node_count()) + graph.neighbours.size();
  }

  void count_pass(const Graph& graph) { count(of_pass(graph)); }
  void count_visit(const Graph& graph, Node node) { count(kOfNode + graph.degree(node)); }

  /// A step in a tree or a heap costs about as much as a node.
  void count_steps(std::uint64_t steps) { count(kOfNode * steps); }

  void count_visits(std::uint64_t nodes, std::uint64_t arcs) { count((kOfNode * nodes) + arcs); }

  [[nodiscard]] std::uint64_t spent() const { return spent_; }
  [[nodiscard]] Workers& workers() const { return workers_; }

 private:
  /// Visiting a node takes about as long as this many of its edges.
  static constexpr std::uint64_t kOfNode = 8;
  static constexpr std::uint64_t kBetweenCheckpoints = 1U << 18;

  void count(std::uint64_t amount) {
    spent_ += amount;
    if (spent_ >= next_checkpoint_) {
      next_checkpoint_ = spent_ + kBetweenCheckpoints;
      workers_.checkpoint();
    }
  }

  Workers& workers_;
  std::uint64_t spent_ = 0;
  std::uint64_t next_checkpoint_ = 0;
};

}  // namespace mocd
