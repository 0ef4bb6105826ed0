#pragma once

// Counts the work that one thread does, as the arcs that it reads plus 8 for each node that it
// visits. Unlike time, this measure is the same in every run, so a search can stop by it and still
// be reproducible. Counting also checks for an interrupt now and then.
//
// The classes of the kernel reach the run's `Context` through their `Effort`.

#include <cstdint>
#include <utility>

#include "mocd/base/tuning.hpp"
#include "mocd/graph/graph.hpp"
#include "mocd/parallel/context.hpp"
#include "mocd/parallel/helpers.hpp"

namespace mocd {

/// A graph is large if one scan takes more work than this. Completing the front of the default
/// search then takes about all of `max_budget`.
inline const Tunable<double> kLargeScanWork{"large_scan_work", 2e6};
/// The least budget of work, for a search and for a last repair. Measured: with half as much, the
/// optimum of netscience is found with 14 seeds of 15.
inline const Tunable<double> kMinBudget{"min_budget", 4e7};

class Effort {
 public:
  explicit Effort(const Context& context) : context_(context) {}

  static std::uint64_t of_visits(std::uint64_t nodes, std::uint64_t arcs) {
    return (kOfNode * nodes) + arcs;
  }
  /// The work of reading the whole graph once, which is far less than that of a Leiden pass.
  static std::uint64_t of_scan(const Graph& graph) {
    return of_visits(graph.node_count(), graph.arc_count());
  }

  /// Whether a graph counts as large. The default search then makes few partitions at a time, and
  /// all threads work on each of them.
  [[nodiscard]] bool is_large(const Graph& graph) const { return is_large(graph, tuning()); }
  static bool is_large(const Graph& graph, const Tuning& tuning) {
    return static_cast<double>(of_scan(graph)) > tuning[kLargeScanWork];
  }

  void count_scan(const Graph& graph) { count(of_scan(graph)); }
  void count_visit(const Graph& graph, Node node) { count(kOfNode + graph.degree(node)); }

  /// Counts operations on a tree or a heap. Each costs about as much as a visit to a node.
  void count_steps(std::uint64_t steps) { count(kOfNode * steps); }

  void count_visits(std::uint64_t nodes, std::uint64_t arcs) { count(of_visits(nodes, arcs)); }

  /// Runs `body` as one step of the current phase (see `PhaseLog`), and returns its result.
  template <class Body>
  auto step(const char* name, const Body& body) {
    return logged(context_.log, name, [this] { return spent_; }, body);
  }

  [[nodiscard]] std::uint64_t spent() const { return spent_; }
  [[nodiscard]] Scheduler& scheduler() const { return context_.scheduler; }
  [[nodiscard]] Helpers helpers() const { return context_.scheduler; }
  [[nodiscard]] bool is_overdue() const { return context_.is_overdue(); }
  [[nodiscard]] double seconds_left() const { return context_.seconds_left(); }
  [[nodiscard]] const Tuning& tuning() const { return context_.tuning; }

 private:
  /// Visiting a node takes about as long as reading this many of its arcs.
  static constexpr std::uint64_t kOfNode = 8;
  static constexpr std::uint64_t kBetweenCheckpoints = 1U << 18;

  void count(std::uint64_t amount) {
    spent_ += amount;
    if (spent_ >= next_checkpoint_) {
      next_checkpoint_ = spent_ + kBetweenCheckpoints;
      if (context_.status != nullptr) {
        context_.status->work += spent_ - std::exchange(reported_, spent_);
      }
      scheduler().checkpoint();
    }
  }

  Context context_;
  std::uint64_t spent_ = 0;
  std::uint64_t reported_ = 0;
  std::uint64_t next_checkpoint_ = 0;
};

}  // namespace mocd
