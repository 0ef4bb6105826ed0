#pragma once

#include <atomic>
#include <cstddef>
#include <functional>
#include <memory>

#include "mocd/base/bits.hpp"

namespace mocd {

/// The default number of threads: OpenMP's for the calling thread or, without OpenMP,
/// `OMP_NUM_THREADS` or else the number of processors.
unsigned default_thread_count();
bool has_openmp();
/// Lets a forked child start threads of its own. Call it once in a process.
void make_fork_safe();

/// Waits briefly for a condition, and returns whether it came true. Steps can be microseconds
/// apart, and to sleep or even to yield takes longer than that.
template <class Condition>
bool spin_until(const Condition& holds) {
  constexpr int kSpins = 256;
  for (int spin = 0; spin < kSpins; ++spin) {
    if (holds()) {
      return true;
    }
    relax();
  }
  return false;
}

/// The only place that starts threads: OpenMP's, or else standard ones that end with the pool. If
/// the system cannot start as many as were asked for, it uses fewer.
class ThreadPool {
 public:
  using Body = std::function<void(unsigned thread)>;
  using Piece = std::function<void(std::size_t index)>;

  explicit ThreadPool(unsigned size);
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  /// The calling thread runs `body(0)`, and the other threads run `body` with their own numbers.
  /// Some may never do so, and `body` must not throw.
  void run(const Body& body);

  /// Shares out the indices under `count`. Each thread of a `run` calls it once, and returns when
  /// no piece is left to start.
  void share(std::size_t count, const Piece& piece);

 private:
  class Threads;

  unsigned size_;
  [[maybe_unused]] std::atomic<std::size_t> next_piece_{0};
  std::unique_ptr<Threads> threads_;
};

}  // namespace mocd
