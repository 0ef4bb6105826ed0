#include <algorithm>
#include <atomic>
#include <new>
#include <stdexcept>
#include <thread>

#ifndef _WIN32
#include <sys/wait.h>
#include <unistd.h>
#endif

#include "mocd/parallel/scheduler.hpp"
#include "support.hpp"

namespace mocd::testing {
namespace {

BOOST_AUTO_TEST_CASE(tasks_that_run_in_turn_share_their_pieces, *on_threads()) {
  Scheduler scheduler(4);
  scheduler.limit_tasks(1);
  std::vector<unsigned> workers;
  scheduler.for_each(6, [&](std::size_t, unsigned worker) {
    workers.push_back(worker);
    // No piece ends before all have begun, so every worker must take one.
    std::atomic<unsigned> started{0};
    scheduler.parallel_for(4, [&](std::size_t) {
      for (++started; started < 4;) {
        std::this_thread::yield();
      }
    });
  });
  BOOST_CHECK(workers == std::vector<unsigned>(6, 0));
}

BOOST_AUTO_TEST_CASE(no_more_tasks_run_at_once_than_allowed_and_each_keeps_its_pieces,
                     *on_threads()) {
  Scheduler scheduler(5);
  scheduler.limit_tasks(2);
  std::vector<std::vector<std::size_t>> of_workers(5);
  scheduler.for_each(50, [&](std::size_t index, unsigned worker) {
    scheduler.parallel_for(3, [&](std::size_t) { of_workers[worker].push_back(index); });
  });
  BOOST_CHECK_EQUAL(of_workers[0].size() + of_workers[1].size(), 150);
}

BOOST_AUTO_TEST_CASE(a_task_s_exception_reaches_the_caller_and_the_scheduler_goes_on,
                     *on_threads()) {
  Scheduler scheduler(3);
  const auto fail_once = [](std::size_t index, unsigned) {
    if (index == 5) {
      throw std::bad_alloc();
    }
  };
  BOOST_CHECK_THROW(scheduler.for_each(100, fail_once), std::bad_alloc);
  std::vector<int> visits(100);
  scheduler.for_each(100, [&](std::size_t index, unsigned) { ++visits[index]; });
  BOOST_CHECK(visits == std::vector<int>(100, 1));
}

BOOST_AUTO_TEST_CASE(the_pause_after_a_loss_grows_only_while_losses_keep_coming) {
  using std::chrono::milliseconds;
  Backoff backoff;
  Backoff::Clock::time_point now(std::chrono::hours(1));
  // Runs a region that takes `wall` for 1 ms of work, and returns the length of the pause after it.
  const auto pause_after = [&](int wall) {
    backoff.record(now, now + milliseconds(wall), milliseconds(1));
    int pause = 0;
    for (now += milliseconds(wall); backoff.is_paused(now); now += milliseconds(1)) {
      ++pause;
    }
    return pause;
  };
  BOOST_CHECK_EQUAL(pause_after(2), 0);
  for (const int expected : {16, 64, 256, 1000, 1000}) {
    now += std::chrono::seconds(1);
    BOOST_CHECK_EQUAL(pause_after(6), expected);
  }
  for (const int expected : {128, 16, 4, 4}) {
    for (int region = 0; region < 100; ++region) {
      BOOST_CHECK_EQUAL(pause_after(1), 0);
    }
    BOOST_CHECK_EQUAL(pause_after(6), expected);
  }
}

BOOST_AUTO_TEST_CASE(while_paused_all_work_stays_on_the_calling_thread, *on_threads()) {
  const auto backoff_end = Backoff::Clock::now() + std::chrono::hours(1);
  Backoff backoff;
  backoff.record(Backoff::Clock::now(), backoff_end, {});
  Scheduler scheduler(3, {}, &backoff);
  std::vector<std::thread::id> threads;
  scheduler.for_each(20, [&](std::size_t, unsigned) {
    scheduler.parallel_for(5, [&](std::size_t) { threads.push_back(std::this_thread::get_id()); });
  });
  BOOST_CHECK(threads == std::vector(100, std::this_thread::get_id()));
}

BOOST_AUTO_TEST_CASE(an_interrupt_ends_tasks_that_would_never_finish, *on_threads()) {
  Scheduler scheduler(2, [] { throw std::runtime_error("interrupted"); });
  const auto endless = [&](std::size_t, unsigned) {
    for (;;) {
      scheduler.checkpoint();
    }
  };
  BOOST_CHECK_THROW(scheduler.for_each(2, endless), std::runtime_error);
}

BOOST_AUTO_TEST_CASE(all_threads_take_pieces_of_a_single_task, *on_threads()) {
  Scheduler scheduler(3);
  std::atomic<unsigned> started{0};
  unsigned pieces = 0;
  scheduler.for_each(1, [&](std::size_t, unsigned) {
    pieces = std::min(scheduler.pieces_for(1U << 20), 3U);
    // No piece ends before all have begun, so one thread could not do this alone.
    scheduler.parallel_for(pieces, [&](std::size_t) {
      for (++started; started < pieces;) {
        std::this_thread::yield();
      }
    });
  });
  BOOST_CHECK_EQUAL(pieces, 3);
  BOOST_CHECK_EQUAL(started, pieces);
}

/// No task ends before all have begun.
void meet(Scheduler& scheduler) {
  std::atomic<unsigned> started{0};
  scheduler.for_each(scheduler.count(), [&](std::size_t, unsigned) {
    for (++started; started < scheduler.count();) {
      std::this_thread::yield();
    }
  });
}

BOOST_AUTO_TEST_CASE(all_threads_come_to_each_round_whether_awake_or_asleep, *on_threads()) {
  Scheduler scheduler(4);
  std::size_t done = 0;
  for (int round = 0; round < 300; ++round) {
    std::this_thread::sleep_for(std::chrono::milliseconds(round % 100 == 0 ? 20 : 0));
    meet(scheduler);
    scheduler.for_each(1, [&](std::size_t, unsigned) { ++done; });
  }
  BOOST_CHECK_EQUAL(done, 300);
}

// The sanitizers' runtimes, and qemu's, cannot start threads after a fork.
#if !defined(_WIN32) && !defined(MOCD_SANITIZE) && !defined(MOCD_EMULATED)
BOOST_AUTO_TEST_CASE(a_child_forked_during_a_search_goes_on_with_threads_of_its_own,
                     *on_threads()) {
  make_fork_safe();
  auto scheduler = std::make_unique<Scheduler>(3);
  meet(*scheduler);
  const pid_t child = fork();
  alarm(child == 0 ? 60 : 0);
  meet(*scheduler);
  scheduler.reset();
  if (child == 0) {
    _exit(0);
  }
  int status = -1;
  waitpid(child, &status, 0);
  BOOST_CHECK_EQUAL(status, 0);
}
#endif

BOOST_AUTO_TEST_CASE(an_exception_in_a_piece_ends_its_task_and_reaches_the_caller, *on_threads()) {
  Scheduler scheduler(3);
  std::atomic<bool> went_on{false};
  const auto task = [&](std::size_t, unsigned) {
    scheduler.parallel_for(8,
                           [](std::size_t piece) { piece == 2 ? throw std::bad_alloc() : void(); });
    went_on = true;
  };
  BOOST_CHECK_THROW(scheduler.for_each(2, task), std::bad_alloc);
  BOOST_CHECK(!went_on);
}

}  // namespace
}  // namespace mocd::testing
