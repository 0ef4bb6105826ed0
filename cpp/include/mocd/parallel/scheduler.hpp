#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <mutex>
#include <thread>
#include <typeindex>
#include <utility>
#include <vector>

#include "mocd/parallel/backoff.hpp"
#include "mocd/parallel/thread_pool.hpp"

namespace mocd {

inline constexpr unsigned kMaxThreads = 1024;

/// Runs work on a pool of threads, called workers, and carries exceptions and interrupts out of
/// them.
///
/// Work comes at two levels. *Tasks* are large and independent, such as the matings of a
/// generation. A task may divide one of its loops into *pieces*. Workers that have no task left
/// then help with those pieces.
class Scheduler {
 public:
  using Task = std::function<void(std::size_t index, unsigned worker)>;
  using Piece = std::function<void(std::size_t index)>;

  /// `check_interrupt` throws to end the work. Only the constructing thread calls it. With a
  /// `backoff`, work stays on that thread while the cores are busy.
  explicit Scheduler(unsigned count, std::function<void()> check_interrupt = {},
                     Backoff* backoff = nullptr);

  [[nodiscard]] unsigned count() const { return count_; }

  /// Runs `task` for every index, in any order, and rethrows the first exception.
  void for_each(std::size_t task_count, const Task& task);

  /// From now on, at most this many tasks run at once, on the workers with the lowest numbers. The
  /// other workers only help with pieces. That bounds the memory which tasks hold.
  void limit_tasks(std::size_t most) { most_tasks_ = std::max<std::size_t>(most, 1); }

  /// Into how many pieces a step over so many arcs is best divided just now: more than one only
  /// while threads have nothing to do. No result may depend on it.
  [[nodiscard]] unsigned pieces_for(std::size_t arcs) const;

  /// Runs every piece, on this thread and on idle ones. A task may call it; a piece may not.
  void parallel_for(std::size_t piece_count, const Piece& piece);

  /// Runs `work` on one thread, while the others wait to help with its pieces.
  void run_with_helpers(const std::function<void()>& work);

  /// Working memory that belongs to the calling thread, whichever task it helps.
  template <class Scratch>
  Scratch& thread_scratch() {
    std::shared_ptr<void>& slot = scratch_[current_worker()][typeid(Scratch)];
    if (!slot) {
      slot = std::make_shared<Scratch>();
    }
    return *static_cast<Scratch*>(slot.get());
  }
  void release_scratch() { scratch_.assign(count_, {}); }

  /// Long tasks call this now and then. It throws once the work is to be abandoned.
  void checkpoint();
  /// An occasional `checkpoint`, for a loop whose steps are too short for one each.
  void checkpoint_at(std::size_t step) {
    if (MOCD_RARELY(step % 65536 == 65535)) {
      checkpoint();
    }
  }

 private:
  /// The pieces of one call of `parallel_for`. Its caller takes them from the front and helpers
  /// from the back, so that a thread finds its part of the data in its cache from step to step.
  struct Job {
    const Piece& piece;
    std::atomic<std::ptrdiff_t> unstarted;
    std::atomic<std::size_t> back;
    std::atomic<unsigned> helpers{0};
  };

  template <class Work>
  void guarded(const Work& work) noexcept;
  [[nodiscard]] unsigned current_worker() const;
  [[nodiscard]] bool is_paused() const;
  /// The tasks that are running, or would be if there were enough workers.
  [[nodiscard]] std::size_t tasks_at_once() const {
    return std::min<std::size_t>(unfinished_tasks_, most_tasks_);
  }
  /// Runs the tasks [first, end) on the pool.
  void run_region(std::size_t first, std::size_t end, const Task& task);
  /// Runs pieces of one open job. Returns false if no job has a piece to start.
  bool help_with_a_job();
  void close(Job& job);
  void help_until_all_end();

  unsigned count_;
  std::size_t most_tasks_ = std::numeric_limits<std::size_t>::max();
  std::function<void()> check_interrupt_;
  Backoff* backoff_;
  std::thread::id owner_ = std::this_thread::get_id();
  std::chrono::steady_clock::time_point next_check_;
  std::atomic<bool> abandoned_{false};
  std::exception_ptr failure_;
  /// The number of tasks that have not ended, which is 0 outside `for_each`.
  std::atomic<std::size_t> unfinished_tasks_{0};
  std::mutex mutex_;
  std::condition_variable wake_;
  /// The jobs with a piece to start, and their number, which can be read without the lock.
  std::vector<Job*> open_jobs_;
  std::atomic<std::size_t> open_job_count_{0};
  std::vector<std::map<std::type_index, std::shared_ptr<void>>> scratch_;
  ThreadPool pool_;
};

/// One scratch object for each worker, which that worker makes when it first needs it.
template <class Scratch>
class PerWorker {
 public:
  explicit PerWorker(const Scheduler& scheduler) : slots_(scheduler.count()) {}

  template <class... Arguments>
  Scratch& get(unsigned worker, Arguments&&... arguments) {
    if (!slots_[worker]) {
      slots_[worker] = std::make_unique<Scratch>(std::forward<Arguments>(arguments)...);
    }
    return *slots_[worker];
  }

  /// Gives the memory back.
  void clear() {
    for (std::unique_ptr<Scratch>& slot : slots_) {
      slot.reset();
    }
  }

 private:
  std::vector<std::unique_ptr<Scratch>> slots_;
};

}  // namespace mocd
