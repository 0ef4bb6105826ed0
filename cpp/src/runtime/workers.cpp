#include "mocd/runtime/workers.hpp"

#include <algorithm>
#include <exception>

#ifdef _OPENMP
#include <omp.h>
#endif
#ifdef MOCD_HAS_OMP_PAUSE
#include <pthread.h>

// Only LLVM's and Intel's runtimes have it. They can stand in for GCC's, so ask at run time.
extern "C" [[gnu::weak]] int kmp_get_blocktime();
#endif

namespace mocd {
namespace {

using Clock = std::chrono::steady_clock;

/// Too short for a person to notice, and long enough that waiting for Python's lock costs little.
constexpr std::chrono::milliseconds kCheckInterval{50};

/// Unwinds a task whose result nobody will read. It never leaves `for_each`.
struct Abandoned : std::exception {};

/// Runs `body(worker)` on up to `count` threads. The calling thread is worker 0.
template <class Body>
void on_threads(unsigned count, const Body& body) {
  if (count == 1) {
    body(0U);
    return;
  }
#ifdef _OPENMP
#pragma omp parallel num_threads(count)
  body(static_cast<unsigned>(omp_get_thread_num()));
#else
  std::vector<std::thread> threads;
  try {
    while (threads.size() + 1 < count) {
      threads.emplace_back(body, static_cast<unsigned>(threads.size() + 1));
    }
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): fewer threads do all the tasks
  }
  body(0U);
  for (std::thread& thread : threads) {
    thread.join();
  }
#endif
}

}  // namespace

#ifdef _OPENMP
unsigned default_thread_count() { return static_cast<unsigned>(omp_get_max_threads()); }
bool has_openmp() { return true; }
#else
unsigned default_thread_count() { return std::max(std::thread::hardware_concurrency(), 1U); }
bool has_openmp() { return false; }
#endif

void make_fork_safe() {
#ifdef MOCD_HAS_OMP_PAUSE
  // A child inherits libgomp's record of its threads but not the threads, and would wait for them
  // for ever. Once they are released before the fork, each process starts its own.
  // The other runtimes see to that themselves, and their children hang if they were paused.
  if (kmp_get_blocktime == nullptr) {
    pthread_atfork([] { omp_pause_resource_all(omp_pause_soft); }, nullptr, nullptr);
  }
#endif
}

Workers::Workers(unsigned count, std::function<void()> check_interrupt)
    : count_(std::clamp(count, 1U, kMaxThreads)),
      check_interrupt_(std::move(check_interrupt)),
      next_check_(Clock::now() + kCheckInterval) {}

/// An exception that leaves a parallel region aborts the process.
template <class Work>
void Workers::guarded(const Work& work) noexcept {
  try {
    work();
  } catch (...) {
    if (!abandoned_.exchange(true)) {
      failure_ = std::current_exception();
    }
  }
}

void Workers::for_each(std::size_t task_count, const Task& task) {
  std::atomic<std::size_t> next_task{0};
  unfinished_tasks_ = task_count;
  const Clock::time_point start = Clock::now();
  on_threads(task_count > 0 ? count_ : 1, [&](unsigned worker) {
    guarded([&] {
      for (std::size_t index = next_task++; index < task_count; index = next_task++) {
        checkpoint();
        task(index, worker);
        if (--unfinished_tasks_ == 0) {
          const std::scoped_lock lock(mutex_);
          news_.notify_all();
        }
      }
      help_until_all_end();
    });
  });
  parallel_time_ += Clock::now() - start;

  unfinished_tasks_ = 0;
  abandoned_ = false;
  if (failure_) {
    std::rethrow_exception(std::exchange(failure_, nullptr));
  }
}

/// In OpenMP's barrier a thread could not help, and the owner could not notice an interrupt.
void Workers::help_until_all_end() {
  constexpr std::chrono::milliseconds kSpin{2};  // waking a thread takes longer than many a task
  for (Clock::time_point idle_since = Clock::now(); unfinished_tasks_ > 0;) {
    checkpoint();
    if (open_job_count_ > 0 && run_a_piece(nullptr)) {
      idle_since = Clock::now();
    } else if (Clock::now() - idle_since < kSpin) {
      std::this_thread::yield();
    } else {
      std::unique_lock lock(mutex_);
      news_.wait_for(lock, kCheckInterval / 2,
                     [&] { return unfinished_tasks_ == 0 || !open_jobs_.empty(); });
    }
  }
}

unsigned Workers::pieces_for(std::size_t arcs) const {
  // Each piece needs working memory of its own, and time to clear it.
  constexpr std::size_t kLeastArcs = std::size_t{1} << 16;
  constexpr std::size_t kMostPieces = 8;
  const std::size_t threads_a_task = count_ / std::max<std::size_t>(unfinished_tasks_, 1);
  return static_cast<unsigned>(
      std::clamp<std::size_t>(std::min(threads_a_task, arcs / kLeastArcs), 1, kMostPieces));
}

void Workers::share_out(unsigned piece_count, const Piece& piece) {
  if (unfinished_tasks_ == 0) {
    for_each(piece_count,
             [&](std::size_t index, unsigned /*worker*/) { piece(static_cast<unsigned>(index)); });
    return;
  }
  Job job{piece, piece_count, piece_count};
  std::unique_lock lock(mutex_);
  open_jobs_.push_back(&job);
  ++open_job_count_;
  news_.notify_all();
  lock.unlock();
  while (run_a_piece(&job)) {
  }
  lock.lock();
  news_.wait(lock, [&] { return job.unfinished == 0; });
  lock.unlock();
  checkpoint();  // it throws if a piece has failed
}

bool Workers::run_a_piece(Job* wanted) {
  std::unique_lock lock(mutex_);
  const auto place = wanted == nullptr ? open_jobs_.begin()
                                       : std::find(open_jobs_.begin(), open_jobs_.end(), wanted);
  if (place == open_jobs_.end()) {
    return false;
  }
  Job& job = **place;
  const unsigned index = --job.unstarted;
  if (index == 0) {
    open_jobs_.erase(place);
    --open_job_count_;
  }
  lock.unlock();
  guarded([&] { job.piece(index); });
  lock.lock();
  if (--job.unfinished == 0) {
    news_.notify_all();
  }
  return true;
}

void Workers::checkpoint() {
  if (abandoned_.load(std::memory_order_relaxed)) {
    throw Abandoned{};
  }
  if (check_interrupt_ && std::this_thread::get_id() == owner_ && Clock::now() >= next_check_) {
    check_interrupt_();
    next_check_ = Clock::now() + kCheckInterval;
  }
}

}  // namespace mocd
