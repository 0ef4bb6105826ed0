#include "mocd/parallel/scheduler.hpp"

#include <ctime>

#include "mocd/base/chain_meter.hpp"

namespace mocd {
namespace {

using Clock = std::chrono::steady_clock;

/// The time between two checks for an interrupt. It is too short for a person to notice, and long
/// enough that waiting for Python's lock costs little.
constexpr std::chrono::milliseconds kCheckInterval{50};

/// Unwinds a task whose result nobody will read. It never leaves `for_each`.
struct Abandoned : std::exception {};

thread_local unsigned this_worker = 0;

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

std::unique_lock<std::mutex> lock_soon(std::mutex& mutex) {
  std::unique_lock lock(mutex, std::defer_lock);
  if (!spin_until([&] { return lock.try_lock(); })) {
    lock.lock();
  }
  return lock;
}

}  // namespace

Scheduler::Scheduler(unsigned count, std::function<void()> check_interrupt, Backoff* backoff)
    : count_(std::clamp(count, 1U, kMaxThreads)),
      check_interrupt_(std::move(check_interrupt)),
      backoff_(count_ > 1 ? backoff : nullptr),
      next_check_(Clock::now() + kCheckInterval),
      scratch_(count_),
      pool_(count_) {}

unsigned Scheduler::current_worker() const { return unfinished_tasks_ > 0 ? this_worker : 0; }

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

void Scheduler::for_each(std::size_t task_count, const Task& task) {
  if (ChainMeter* const meter = ChainMeter::active()) {
    meter->run_tasks(task_count, most_tasks_, [&](std::size_t index) { task(index, 0); });
    return;
  }
  std::size_t first = 0;
  for (; first < task_count && is_paused(); ++first) {
    checkpoint();
    task(first, 0);
  }
  run_region(first, task_count, task);
}

bool Scheduler::is_paused() const {
  return backoff_ != nullptr && backoff_->is_paused(Clock::now());
}

void Scheduler::run_region(std::size_t first, std::size_t end, const Task& task) {
  const Clock::time_point start = Clock::now();
  std::atomic<Clock::rep> processor_ticks{0};
  std::atomic<std::size_t> next_task{first};
  unfinished_tasks_ = end - first;
  const auto work = [&](unsigned worker) {
    const unsigned outer_worker = std::exchange(this_worker, worker);
    guarded([&] {
      const Clock::duration before = backoff_ != nullptr ? processor_time() : Clock::duration();
      for (std::size_t index = worker < most_tasks_ ? next_task++ : end; index < end;
           index = next_task++) {
        checkpoint();
        task(index, worker);
        if (--unfinished_tasks_ == 0) {
          const std::scoped_lock lock(mutex_);
          wake_.notify_all();
        }
      }
      processor_ticks += backoff_ != nullptr ? (processor_time() - before).count() : 0;
      help_until_all_end();
    });
    this_worker = outer_worker;
  };
  if (count_ == 1 || first == end) {
    work(0);
  } else {
    pool_.run(work);
    if (backoff_ != nullptr) {
      backoff_->record(start, Clock::now(), Clock::duration(processor_ticks));
    }
  }

  unfinished_tasks_ = 0;
  abandoned_ = false;
  if (failure_) {
    std::rethrow_exception(std::exchange(failure_, nullptr));
  }
}

/// Helps with pieces until all tasks have ended. In OpenMP's barrier a thread could not help, and
/// the owner could not notice an interrupt.
void Scheduler::help_until_all_end() {
  constexpr std::chrono::milliseconds kSpin{2};  // waking a thread takes longer than many a task
  for (Clock::time_point idle_since = Clock::now(); unfinished_tasks_ > 0;) {
    checkpoint();
    spin_until([&] { return open_job_count_ > 0 || unfinished_tasks_ == 0; });
    if (open_job_count_ > 0 && help_with_a_job()) {
      idle_since = Clock::now();
    } else if (Clock::now() - idle_since < kSpin) {
      std::this_thread::yield();
    } else {
      std::unique_lock lock(mutex_);
      wake_.wait_for(lock, kCheckInterval / 2,
                     [&] { return unfinished_tasks_ == 0 || !open_jobs_.empty(); });
    }
  }
}

unsigned Scheduler::pieces_for(std::size_t arcs) const {
  constexpr std::size_t kLeastArcs = std::size_t{1} << 12;
  // Each thread gets several pieces, so that one that is done early finds more.
  constexpr std::size_t kPiecesAThread = 4;
  const std::size_t threads = ChainMeter::active() != nullptr
                                  ? ChainMeter::kThreads
                                  : count_ / std::max<std::size_t>(tasks_at_once(), 1);
  const std::size_t pieces = std::min(kPiecesAThread * threads, arcs / kLeastArcs);
  const bool alone = threads < 2 || (unfinished_tasks_ == 0 && is_paused());
  return !alone && pieces > 1 ? static_cast<unsigned>(pieces) : 1;
}

void Scheduler::run_with_helpers(const std::function<void()>& work) {
  if (unfinished_tasks_ > 0) {
    work();
    return;
  }
  for_each(1, [&](std::size_t /*index*/, unsigned /*worker*/) { work(); });
}

void Scheduler::parallel_for(std::size_t piece_count, const Piece& piece) {
  if (ChainMeter* const meter = ChainMeter::active()) {
    meter->run_pieces(piece_count, piece);
    return;
  }
  if (piece_count < 2 || tasks_at_once() >= count_ || count_ == 1 ||
      (unfinished_tasks_ == 0 && is_paused())) {
    for (std::size_t index = 0; index < piece_count; ++index) {
      checkpoint();
      piece(index);
    }
    return;
  }
  if (unfinished_tasks_ == 0) {
    run_region(0, 1, [&](std::size_t /*index*/, unsigned /*worker*/) {
      parallel_for(piece_count, piece);
    });
    return;
  }
  Job job{piece, static_cast<std::ptrdiff_t>(piece_count), piece_count};
  {
    const auto lock = lock_soon(mutex_);
    open_jobs_.push_back(&job);
    ++open_job_count_;
  }
  wake_.notify_all();
  guarded([&] {
    for (std::size_t index = 0; job.unstarted-- > 0; ++index) {
      checkpoint();
      piece(index);
    }
  });
  close(job);
  while (!spin_until([&] { return job.helpers == 0; })) {
    std::this_thread::yield();
  }
  checkpoint();  // it throws if a piece has failed
}

bool Scheduler::help_with_a_job() {
  auto lock = lock_soon(mutex_);
  if (open_jobs_.empty()) {
    return false;
  }
  Job& job = *open_jobs_[this_worker % open_jobs_.size()];
  ++job.helpers;
  lock.unlock();
  guarded([&] {
    while (job.unstarted-- > 0) {
      checkpoint();
      job.piece(--job.back);
    }
  });
  close(job);
  --job.helpers;
  return true;
}

void Scheduler::close(Job& job) {
  const auto lock = lock_soon(mutex_);
  open_jobs_.erase(std::remove(open_jobs_.begin(), open_jobs_.end(), &job), open_jobs_.end());
  open_job_count_ = open_jobs_.size();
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
