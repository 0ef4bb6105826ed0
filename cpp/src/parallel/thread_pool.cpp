#include "mocd/parallel/thread_pool.hpp"

#include <algorithm>
#include <exception>

#ifdef _OPENMP
#include <omp.h>
#else
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <cstdlib>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>
#endif

#ifndef _WIN32
#include <pthread.h>
#include <unistd.h>
#endif

#if defined(_OPENMP) && !defined(_WIN32)
#include "thread_probe.hpp"

// Only LLVM's and Intel's runtimes have it. They can stand in for GCC's, so ask at run time.
extern "C" [[gnu::weak]] int kmp_get_blocktime();
#endif

namespace mocd {

#ifdef _OPENMP

namespace {

/// OpenMP keeps the threads of each calling thread's last parallel region. This is how many it had.
thread_local unsigned threads_running = 1;

/// A thread's share of the thread-local variables, ours and those for exceptions, is allocated when
/// it first uses one, and the process ends if that fails. So it is done before a search takes any
/// memory.
[[maybe_unused]] void allocate_thread_storage() {
  [[maybe_unused]] const volatile unsigned used = threads_running + std::uncaught_exceptions();
}

}  // namespace

unsigned default_thread_count() { return static_cast<unsigned>(omp_get_max_threads()); }
bool has_openmp() { return true; }

void make_fork_safe() {
#ifndef _WIN32
  // A child inherits libgomp's record of its threads but not the threads, and would wait for them
  // for ever. Once they are released before the fork, each process starts its own.
  // The other runtimes see to that themselves, and their children hang if they were paused.
  if (kmp_get_blocktime == nullptr) {
    pthread_atfork(
        [] {
          omp_pause_resource_all(omp_pause_soft);
          threads_running = 1;
        },
        nullptr, nullptr);
  }
#endif
}

class ThreadPool::Threads {};

ThreadPool::~ThreadPool() = default;

void ThreadPool::run(const Body& body) {
#ifndef _WIN32
  if (size_ > threads_running) {
    size_ = std::max(startable_threads(size_), threads_running);
  }
  if (size_ > threads_running) {
#pragma omp parallel num_threads(size_)
#pragma omp critical(mocd_thread_start)
    allocate_thread_storage();
  }
#endif
  threads_running = size_;
#pragma omp parallel num_threads(size_)
  body(static_cast<unsigned>(omp_get_thread_num()));
}

// NOLINTNEXTLINE(*-convert-member-functions-to-static)
void ThreadPool::share(std::size_t count, const Piece& piece) {
#pragma omp for schedule(dynamic) nowait
  for (std::ptrdiff_t index = 0; index < static_cast<std::ptrdiff_t>(count); ++index) {
    piece(index);
  }
}

#else

unsigned default_thread_count() {
  // joblib and dask set it in their workers, whichever threads a library uses.
  const char* const asked = std::getenv("OMP_NUM_THREADS");  // NOLINT(concurrency-mt-unsafe)
  const long count = asked != nullptr ? std::strtol(asked, nullptr, 10) : 0;
  return count > 0 ? static_cast<unsigned>(std::min(count, 1L << 20))
                   : std::max(std::thread::hardware_concurrency(), 1U);
}
bool has_openmp() { return false; }

/// There is nothing to do: no thread outlives its call, and a pool notices a fork during one.
void make_fork_safe() {}

class ThreadPool::Threads {
 public:
  explicit Threads(unsigned size) {
    started_.reserve(size);
    try {
      for (unsigned worker = 1; worker < size; ++worker) {
        started_.emplace_back([this, worker] { serve(worker); });
      }
    } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): fewer threads do it all
    }
  }
  Threads(const Threads&) = delete;
  Threads& operator=(const Threads&) = delete;

  ~Threads() {
    announce(nullptr);
    for (std::thread& thread : started_) {
      thread.join();
    }
  }

  /// A forked child has the pool but not its threads, and can neither use nor end it.
  static void drop_if_inherited(std::unique_ptr<Threads>& pool) {
    if (pool && pool->process_ != this_process()) {
      [[maybe_unused]] const Threads* const abandoned = pool.release();
    }
  }

  void run(const Body& body) {
    announce(&body);
    body(0);
    // A worker first counts itself in and then looks, so it sees this or is waited for.
    body_ = nullptr;
    while (!spin_until([&] { return inside_ == 0; })) {
      std::this_thread::yield();
    }
  }

 private:
  static std::int64_t this_process() {
#ifdef _WIN32
    return 0;
#else
    return getpid();
#endif
  }

  /// Wakes the threads to run `body`, or to end if it is null.
  void announce(const Body* body) {
    {
      const std::scoped_lock lock(mutex_);
      ending_ = body == nullptr;
      body_ = body;
      ++round_;
    }
    wake_.notify_all();
  }

  void serve(unsigned worker) {
    constexpr std::chrono::milliseconds kAwake{2};  // waking takes longer than many a round
    for (std::uint64_t seen = 0; !ending_;) {
      const auto called = [&] { return round_ != seen || ending_; };
      const auto sleep_at = std::chrono::steady_clock::now() + kAwake;
      while (!spin_until(called)) {
        if (std::chrono::steady_clock::now() < sleep_at) {
          std::this_thread::yield();
        } else {
          std::unique_lock lock(mutex_);
          wake_.wait(lock, called);
        }
      }
      ++inside_;
      seen = round_;
      if (const Body* const body = body_) {
        (*body)(worker);
      }
      --inside_;
    }
  }

  std::int64_t process_ = this_process();
  std::mutex mutex_;
  std::condition_variable wake_;
  std::atomic<const Body*> body_{nullptr};
  std::atomic<std::uint64_t> round_{0};
  std::atomic<unsigned> inside_{0};
  std::atomic<bool> ending_{false};
  std::vector<std::thread> started_;
};

ThreadPool::~ThreadPool() { Threads::drop_if_inherited(threads_); }

void ThreadPool::run(const Body& body) {
  Threads::drop_if_inherited(threads_);
  if (!threads_) {
    threads_ = std::make_unique<Threads>(size_);
  }
  next_piece_ = 0;
  threads_->run(body);
}

void ThreadPool::share(std::size_t count, const Piece& piece) {
  for (std::size_t index = next_piece_++; index < count; index = next_piece_++) {
    piece(index);
  }
}

#endif

ThreadPool::ThreadPool(unsigned size) : size_(size) {}

}  // namespace mocd
