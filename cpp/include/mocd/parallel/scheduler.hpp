#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <exception>
#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <thread>
#include <typeindex>
#include <utility>
#include <vector>

#include "mocd/parallel/backoff.hpp"
#include "mocd/parallel/thread_pool.hpp"

namespace mocd {

inline constexpr unsigned kMaxThreads = 1024;

/// Runs loops on a pool of threads, and carries exceptions and interrupts out of them.
///
/// A loop is either over *tasks*, which are large and independent, such as the matings of a
/// generation, or over the *pieces* of one step, such as ranges of nodes. Only one loop is parallel
/// at a time: tasks that run side by side do their own pieces, and tasks that run in turn share
/// theirs among all threads.
class Scheduler {
 public:
  /// No two tasks that run at once have the same `worker`, which is under `count()`.
  using Task = std::function<void(std::size_t index, unsigned worker)>;
  using Piece = ThreadPool::Piece;

  /// `check_interrupt` throws to end the work. Only the constructing thread calls it. With a
  /// `backoff`, work stays on that thread while the cores are busy.
  explicit Scheduler(unsigned count, std::function<void()> check_interrupt = {},
                     Backoff* backoff = nullptr);

  [[nodiscard]] unsigned count() const { return count_; }

  /// Runs `task` for every index, in any order, and rethrows the first exception.
  void for_each(std::size_t task_count, const Task& task);

  /// From now on, at most this many tasks run at once, which bounds the memory that they hold. With
  /// 1, they run in turn on the calling thread.
  void limit_tasks(std::size_t most) { most_tasks_ = std::max<std::size_t>(most, 1); }

  /// Into how many pieces a step over so many arcs is best divided just now. No result may depend
  /// on it.
  [[nodiscard]] unsigned pieces_for(std::size_t arcs) const;

  /// Runs every piece, and rethrows the first exception.
  void parallel_for(std::size_t piece_count, const Piece& piece);

  /// Working memory that belongs to the calling thread.
  template <class Scratch>
  Scratch& thread_scratch() {
    std::shared_ptr<void>& slot = scratch_[current_thread()][typeid(Scratch)];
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
  template <class Work>
  void guarded(const Work& work) noexcept;
  [[nodiscard]] unsigned current_thread() const;
  /// Whether a loop that starts now can have the threads.
  [[nodiscard]] bool has_threads() const;
  /// Runs the pieces on all threads. The calling one then runs `meanwhile`, if there is one.
  void run_region(std::size_t piece_count, const Piece& piece,
                  const std::function<void()>& meanwhile = {});

  unsigned count_;
  std::size_t most_tasks_ = std::numeric_limits<std::size_t>::max();
  std::function<void()> check_interrupt_;
  Backoff* backoff_;
  std::thread::id owner_ = std::this_thread::get_id();
  std::chrono::steady_clock::time_point next_check_;
  bool in_region_ = false;
  std::atomic<bool> abandoned_{false};
  std::exception_ptr failure_;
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
  void clear() { slots_ = decltype(slots_)(slots_.size()); }

 private:
  std::vector<std::unique_ptr<Scratch>> slots_;
};

}  // namespace mocd
