#include "mocd/parallel/run.hpp"

#include <utility>

namespace mocd {

Run::Run(RunOptions options, bool is_split)
    : options_(std::move(options)),
      is_split_(is_split),
      task_ranks_(is_split ? Communicator() : options_.communicator),
      scheduler_(options_.threads, [this] { check_and_report(); }, options_.backoff.get()) {
  limit_tasks(std::numeric_limits<std::size_t>::max());
}

Context Run::context() {
  Status* const status = options_.on_status ? &status_ : nullptr;
  const bool in_step = is_split_ && std::isfinite(options_.time_limit);
  Context context{scheduler_, options_.tuning, options_.log, status, start_, options_.time_limit};
  context.in_step = in_step ? &options_.communicator : nullptr;
  return context;
}

void Run::check_and_report() const {
  if (options_.check_interrupt) {
    options_.check_interrupt();
  }
  if (options_.on_status) {
    const double share = open_ended() ? static_cast<double>(status_.work) / expected_work_
                                      : elapsed() / options_.time_limit;
    options_.on_status(status_.phase, std::min(share, 1.0));
  }
}

void Run::for_each_on_rank(std::size_t task_count, const Scheduler::Task& task) {
  const Communicator& ranks = task_ranks_;
  scheduler_.for_each(
      (task_count + ranks.size - 1 - ranks.rank) / ranks.size,
      [&](std::size_t own, unsigned worker) { task((own * ranks.size) + ranks.rank, worker); });
}

void Run::finish_generation(double best_modularity, std::size_t front_size) {
  history_.push_back({generation(), best_modularity, front_size, elapsed()});
  bool asked = options_.on_generation && options_.on_generation(history_.back());
  bool late = out_of_time();
  if (options_.communicator.size > 1) {
    message_.clear();
    Writer writer(message_);
    writer(asked, late);
    for (Reader& reader : options_.communicator.all_gather(message_)) {
      bool asked_there = false;
      bool late_there = false;
      reader(asked_there, late_there);
      asked = asked || asked_there;
      late = late || late_there;
    }
  }
  if (asked) {
    stop(stopped_by::kCallback);
  }
  if (history_.size() == options_.generations) {
    stop(stopped_by::kGenerations);
  }
  if (late) {
    stop(stopped_by::kTimeLimit);
  }
}

void Run::stop(StopReason reason) {
  if (!stopped_) {
    stopped_ = true;
    stop_reason_ = reason;
  }
}

double Run::elapsed() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

}  // namespace mocd
