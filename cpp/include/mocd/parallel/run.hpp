#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "mocd/parallel/communicator.hpp"
#include "mocd/parallel/context.hpp"

namespace mocd {

/// The state of a search after one generation.
struct Progress {
  std::size_t generation = 0;
  double best_modularity = 0;
  std::size_t front_size = 0;
  double elapsed = 0;
};

/// Why a run has ended, by the name that users see.
using StopReason = std::string_view;
namespace stopped_by {
inline constexpr StopReason kGenerations = "generations";
inline constexpr StopReason kTimeLimit = "time_limit";
inline constexpr StopReason kCallback = "callback";
inline constexpr StopReason kStalled = "stalled";
inline constexpr StopReason kEffort = "effort";
inline constexpr StopReason kNoEdges = "no_edges";
}  // namespace stopped_by

/// What every algorithm takes beside its own parameters.
struct RunOptions {
  std::uint64_t seed = 0;
  unsigned threads = 1;
  /// The number of generations. 0 leaves it to the time limit or, without one, to the algorithm's
  /// own rule.
  std::size_t generations = 1;
  double time_limit = std::numeric_limits<double>::infinity();
  /// Is called after each generation, and returns true to end the run.
  std::function<bool(const Progress&)> on_generation;
  /// Is called now and then, and throws to abandon the run.
  std::function<void()> check_interrupt;
  Communicator communicator;
  Tuning tuning{};
  /// Where to record the phases, or null.
  PhaseLog* log = nullptr;
  /// With a backoff, the run does without its threads while other processes keep the cores busy.
  std::shared_ptr<Backoff> backoff{};
  /// Reports the phase, and an estimate of the share of the run that is done. The thread that
  /// started the run calls it about 20 times a second.
  std::function<void(const char* phase, double share)> on_status{};
};

/// A scheduler with only as many threads as can share the steps over one graph of so many arcs.
inline Scheduler scheduler_for(const RunOptions& options, std::size_t arcs) {
  const auto threads =
      static_cast<unsigned>(std::min<std::size_t>(options.threads, 1 + (arcs >> 14)));
  return Scheduler(threads, options.check_interrupt, options.backoff.get());
}

/// One search's threads, ranks, history and reasons to stop.
class Run {
 public:
  /// Ranks that hold the whole graph share out the tasks. If the graph `is_split`, all of them work
  /// on every task, one task at a time, and go by the clock of rank 0.
  explicit Run(RunOptions options, bool is_split = false)
      : options_(std::move(options)),
        is_split_(is_split),
        task_ranks_(is_split ? Communicator() : options_.communicator),
        scheduler_(options_.threads, [this] { check_and_report(); }, options_.backoff.get()) {
    limit_tasks(std::numeric_limits<std::size_t>::max());
  }

  [[nodiscard]] std::uint64_t seed() const { return options_.seed; }
  Scheduler& scheduler() { return scheduler_; }
  [[nodiscard]] const Tuning& tuning() const { return options_.tuning; }

  Context context() {
    Status* const status = options_.on_status ? &status_ : nullptr;
    const bool in_step = is_split_ && std::isfinite(options_.time_limit);
    Context context{scheduler_, options_.tuning, options_.log, status, start_, options_.time_limit};
    context.in_step = in_step ? &options_.communicator : nullptr;
    return context;
  }

  /// Sets the work, as `Effort` counts it, that the whole run is likely to take on all ranks
  /// together. It only serves `on_status`.
  void expect_work(double work) { expected_work_ = work / task_ranks_.size; }

  /// Whether this rank runs the task. Tasks are dealt out to the ranks in turn.
  [[nodiscard]] bool owns(std::size_t task) const {
    return task % task_ranks_.size == task_ranks_.rank;
  }

  /// Limits the tasks that run at once. On a split graph, the limit is always 1.
  void limit_tasks(std::size_t most) { scheduler_.limit_tasks(is_split_ ? 1 : most); }

  /// Runs this rank's share of the tasks on its threads.
  void for_each_on_rank(std::size_t task_count, const Scheduler::Task& task) {
    const Communicator& ranks = task_ranks_;
    scheduler_.for_each(
        (task_count + ranks.size - 1 - ranks.rank) / ranks.size,
        [&](std::size_t own, unsigned worker) { task((own * ranks.size) + ranks.rank, worker); });
  }

  /// Tells all ranks the results of the tasks. `transfer(task, message)` gets a `Writer` on the
  /// rank that ran the task, and a `Reader` on the others.
  template <class Transfer>
  void all_gather(std::size_t task_count, const Transfer& transfer) {
    if (task_ranks_.size == 1) {
      return;
    }
    message_.clear();
    Writer writer(message_);
    for (std::size_t task = task_ranks_.rank; task < task_count; task += task_ranks_.size) {
      transfer(task, writer);
    }
    std::vector<Reader> readers = task_ranks_.all_gather(message_);
    for (std::size_t task = 0; task < task_count; ++task) {
      if (!owns(task)) {
        transfer(task, readers.at(task % task_ranks_.size));
      }
    }
  }

  /// The generation being made, from 1.
  [[nodiscard]] std::size_t generation() const { return history_.size() + 1; }
  [[nodiscard]] bool stopped() const { return stop_reason_.has_value(); }

  [[nodiscard]] double elapsed() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

  bool out_of_time() { return context().seconds_left() <= 0; }

  /// Whether neither generations nor time are limited, so that the algorithm must stop itself.
  [[nodiscard]] bool open_ended() const {
    return options_.generations == 0 && std::isinf(options_.time_limit);
  }

  /// Whether something holds on any rank. All ranks must ask.
  bool on_any_rank(bool holds) {
    if (options_.communicator.size > 1) {
      message_.clear();
      Writer{message_}(holds);
      for (Reader& reader : options_.communicator.all_gather(message_)) {
        bool holds_there = false;
        reader(holds_there);
        holds = holds || holds_there;
      }
    }
    return holds;
  }

  /// Records the generation, reports it, and stops the run if a limit or the caller says so on any
  /// rank.
  void finish_generation(double best_modularity, std::size_t front_size) {
    history_.push_back({generation(), best_modularity, front_size, elapsed()});
    if (on_any_rank(options_.on_generation && options_.on_generation(history_.back()))) {
      stop(stopped_by::kCallback);
    }
    if (history_.size() == options_.generations) {
      stop(stopped_by::kGenerations);
    }
    if (on_any_rank(out_of_time())) {
      stop(stopped_by::kTimeLimit);
    }
  }

  /// Ends the run after this generation. The first reason that is given stands.
  void stop(StopReason reason) { stop_reason_ = stop_reason_.value_or(reason); }

  [[nodiscard]] const std::vector<Progress>& history() const { return history_; }
  [[nodiscard]] StopReason stop_reason() const {
    return stop_reason_.value_or(stopped_by::kGenerations);
  }

 private:
  /// Checks for an interrupt, and reports the status. The scheduler calls it now and then.
  void check_and_report() const {
    if (options_.check_interrupt) {
      options_.check_interrupt();
    }
    if (options_.on_status) {
      const double share = open_ended() ? static_cast<double>(status_.work) / expected_work_
                                        : elapsed() / options_.time_limit;
      options_.on_status(status_.phase, std::min(share, 1.0));
    }
  }

  RunOptions options_;
  bool is_split_;
  /// The ranks that share out the tasks.
  Communicator task_ranks_;
  Status status_;
  double expected_work_ = std::numeric_limits<double>::infinity();
  Scheduler scheduler_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::vector<Progress> history_;
  Bytes message_;
  std::optional<StopReason> stop_reason_;
};

}  // namespace mocd
