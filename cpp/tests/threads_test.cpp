// Threads without a task help the others, and no result shows it.

#include <atomic>
#include <new>
#include <thread>

#ifndef _WIN32
#include <sys/wait.h>
#include <unistd.h>
#endif

#include "mocd/base/chain_meter.hpp"
#include "mocd/leiden/leiden.hpp"
#include "support.hpp"

namespace mocd::testing {
namespace {

BOOST_AUTO_TEST_CASE(idle_threads_take_pieces_of_a_task, *on_threads()) {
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

BOOST_AUTO_TEST_CASE(the_chain_takes_the_longest_of_parts_side_by_side, *on_threads()) {
  Scheduler scheduler(1);
  const ChainMeter meter;
  std::vector<double> lengths;
  scheduler.for_each(3, [&](std::size_t, unsigned) {
    scheduler.parallel_for(4, [&](std::size_t) {
      const double start = meter.work();
      while (meter.work() < start + 0.001) {
      }
      lengths.push_back(meter.work() - start);
    });
  });
  std::sort(lengths.begin(), lengths.end());
  const double chain = meter.chain();
  BOOST_CHECK_GE(chain, lengths.back());
  BOOST_CHECK_GE(meter.work() - chain, 11 * lengths.front());
}

/// The graphs are also large enough for windows and reading ahead.
BOOST_AUTO_TEST_CASE(a_leiden_pass_in_pieces_is_the_same_to_the_bit, *on_threads()) {
  for (const Kind kind : kKinds) {
    Random random(1);
    const Problem graph = random_edges(70000, 110000, kind, random).build();
    const auto pass_on = [&](unsigned threads) {
      Scheduler scheduler(threads);
      Effort effort({scheduler});
      Labels labels = singletons(graph.node_count());
      double gain = 0;
      scheduler.for_each(1, [&](std::size_t, unsigned) {
        Random own(2);
        gain = Leiden(effort, LargeRounds::kSynchronous).pass(graph, {30, {0.3}}, own, labels);
      });
      return std::tuple(std::move(labels), gain, effort.spent());
    };
    BOOST_CHECK(pass_on(1) == pass_on(3));
  }
}

}  // namespace
}  // namespace mocd::testing
