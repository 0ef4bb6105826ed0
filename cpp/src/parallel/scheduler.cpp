#include "mocd/parallel/scheduler.hpp"

#include <ctime>

#include "mocd/base/chain_meter.hpp"

namespace mocd {
namespace {

using Clock = std::chrono::steady_clock;

/// The time between two checks for an interrupt. It is too short for a person to notice, and long
/// enough that waiting for Python's lock costs little.
constexpr std::chrono::milliseconds kCheckInterval{50};

/// Unwinds a task whose result nobody will read. It never leaves the parallel region.
struct Abandoned : std::exception {};

thread_local unsigned thread_number = 0;

/// The time for which the calling thread has had a core. Where the system does not tell, it is the
/// wall time, so that fewer delays are noticed.
Clock::duration processor_time() {
#ifdef CLOCK_THREAD_CPUTIME_ID
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
#else
  return Clock::now().time_since_epoch();
#endif
}

}  // namespace

Scheduler::Scheduler(unsigned count, std::function<void()> check_interrupt, Backoff* backoff)
    : count_(std::clamp(count, 1U, kMaxThreads)),
      check_interrupt_(std::move(check_interrupt)),
      backoff_(count_ > 1 ? backoff : nullptr),
      next_check_(Clock::now() + kCheckInterval),
      scratch_(count_),
      pool_(count_) {}

unsigned Scheduler::current_thread() const { return in_region_ ? thread_number : 0; }

/// Runs `work` and keeps its exception, since one that left a parallel region would abort the
/// process.
template <class Work>
void Scheduler::guarded(const Work& work) noexcept {
  try {
    work();
  } catch (...) {
    if (!abandoned_.exchange(true)) {
      failure_ = std::current_exception();
    }
  }
}

bool Scheduler::has_threads() const {
  if (const ChainMeter* const meter = ChainMeter::active()) {
    return !meter->is_in_step();
  }
  return count_ > 1 && !in_region_ && !(backoff_ != nullptr && backoff_->is_paused(Clock::now()));
}

unsigned Scheduler::pieces_for(std::size_t arcs) const {
  constexpr std::size_t kLeastArcs = std::size_t{1} << 12;
  // Each thread gets several pieces, so that one that is done early finds more.
  constexpr std::size_t kPiecesAThread = 4;
  const std::size_t threads = ChainMeter::active() != nullptr ? ChainMeter::kThreads : count_;
  const std::size_t pieces = std::min(kPiecesAThread * threads, arcs / kLeastArcs);
  return pieces > 1 && has_threads() ? static_cast<unsigned>(pieces) : 1;
}

void Scheduler::parallel_for(std::size_t piece_count, const Piece& piece) {
  if (piece_count < 2 || !has_threads()) {
    for (std::size_t index = 0; index < piece_count; ++index) {
      checkpoint();
      piece(index);
    }
  } else if (ChainMeter* const meter = ChainMeter::active()) {
    meter->run_step(piece_count, piece_count, piece);
  } else {
    run_region(piece_count, piece);
  }
}

void Scheduler::for_each(std::size_t task_count, const Task& task) {
  std::size_t first = 0;
  for (; first < task_count && (std::min(task_count, most_tasks_) == 1 || !has_threads());
       ++first) {
    checkpoint();
    task(first, 0);
  }
  if (first == task_count) {
    return;
  }
  if (ChainMeter* const meter = ChainMeter::active()) {
    meter->run_step(task_count, most_tasks_, [&](std::size_t index) { task(index, 0); });
    return;
  }
  std::atomic<std::size_t> next{first};
  std::atomic<std::size_t> ended{first};
  const auto work = [&](std::size_t worker) {
    for (std::size_t index = next++; index < task_count; index = next++, ++ended) {
      checkpoint();
      task(index, static_cast<unsigned>(worker));
    }
  };
  // In OpenMP's barrier, the calling thread could not notice an interrupt.
  const auto wait_for_the_others = [&] {
    constexpr std::chrono::milliseconds kNap{1};
    for (const auto start = Clock::now(); !spin_until([&] { return ended == task_count; });) {
      checkpoint();
      Clock::now() - start < 8 * kNap ? std::this_thread::yield()
                                      : std::this_thread::sleep_for(kNap);
    }
  };
  run_region(std::min<std::size_t>(count_, most_tasks_), work, wait_for_the_others);
}

void Scheduler::run_region(std::size_t piece_count, const Piece& piece,
                           const std::function<void()>& meanwhile) {
  const Clock::time_point start = Clock::now();
  std::atomic<Clock::rep> processor_ticks{0};
  const Piece guarded_piece = [&](std::size_t index) {
    guarded([&] {
      checkpoint();
      piece(index);
    });
  };
  in_region_ = true;
  pool_.run([&](unsigned thread) {
    const unsigned outer_thread = std::exchange(thread_number, thread);
    const Clock::duration before = backoff_ != nullptr ? processor_time() : Clock::duration();
    pool_.share(piece_count, guarded_piece);
    processor_ticks += backoff_ != nullptr ? (processor_time() - before).count() : 0;
    if (thread == 0 && meanwhile) {
      guarded(meanwhile);
    }
    thread_number = outer_thread;
  });
  in_region_ = false;
  if (backoff_ != nullptr) {
    backoff_->record(start, Clock::now(), Clock::duration(processor_ticks));
  }
  abandoned_ = false;
  if (failure_) {
    std::rethrow_exception(std::exchange(failure_, nullptr));
  }
}

void Scheduler::checkpoint() {
  if (abandoned_.load(std::memory_order_relaxed)) {
    throw Abandoned{};
  }
  if (check_interrupt_ && std::this_thread::get_id() == owner_ && Clock::now() >= next_check_) {
    check_interrupt_();
    next_check_ = Clock::now() + kCheckInterval;
  }
}

}  // namespace mocd
