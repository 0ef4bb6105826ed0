#include <algorithm>
#include <new>
#include <stdexcept>

#include "mocd/parallel/scheduler.hpp"
#include "mocd/published/operators/subset_sampler.hpp"
#include "support.hpp"

namespace mocd::testing {
namespace {

BOOST_AUTO_TEST_CASE(streams_of_nearby_seeds_generations_and_children_differ) {
  std::set<std::uint64_t> first_draws;
  for (std::uint64_t index = 0; index < 1000; ++index) {
    first_draws.insert(Random(index % 10, index / 10 % 10, index / 100).next());
  }
  BOOST_CHECK_EQUAL(first_draws.size(), 1000);
}

BOOST_AUTO_TEST_CASE(bounded_draws_are_even_where_modulo_is_not) {
  Random random(1);
  int low = 0;
  for (int trial = 0; trial < 9000; ++trial) {
    low += random.below(0xc0000000U) < 0x40000000U ? 1 : 0;
  }
  BOOST_CHECK(plausible(low, 9000, 1 / 3.0));
}

BOOST_AUTO_TEST_CASE(the_sampler_picks_items_independently_at_any_rate) {
  Random random(2);
  constexpr std::uint32_t kItems = 2000000;
  Buffer<std::uint32_t> picks(kItems + SubsetSampler::kSlack);
  for (const double rate : {0.0, 1e-4, 0.003, 0.2, 0.97, 1.0}) {
    const std::size_t count = SubsetSampler(rate).sample(7, 7 + kItems, random, picks.data());
    BOOST_CHECK(plausible(static_cast<double>(count), kItems, rate));
    double adjacent = 0;
    for (std::size_t pick = 1; pick < count; ++pick) {
      adjacent += picks[pick] == picks[pick - 1] + 1 ? 1 : 0;
    }
    if (count > 0) {
      BOOST_CHECK(plausible(adjacent, static_cast<double>(count - 1), rate));
      BOOST_CHECK(picks[0] >= 7 && picks[count - 1] < 7 + kItems);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_lowest_bit_is_found_in_every_place) {
  for (unsigned place = 0; place < 64; ++place) {
    BOOST_CHECK_EQUAL(lowest_bit(std::uint64_t{1} << place), place);
    BOOST_CHECK_EQUAL(lowest_bit(~std::uint64_t{0} << place), place);
  }
}

BOOST_AUTO_TEST_CASE(buffers_of_any_size_are_aligned_and_keep_their_contents) {
  Buffer<std::uint8_t> bytes{7};
  for (const std::size_t size : {100U, (2U << 20) - 1, 2U << 20, (2U << 20) + 1, 9U << 20}) {
    bytes.resize(size, 7);
    bytes.shrink_to_fit();
    BOOST_CHECK_EQUAL(reinterpret_cast<std::uintptr_t>(bytes.data()) % 64, 0);
    BOOST_CHECK_EQUAL(std::count(bytes.begin(), bytes.end(), 7), size);
  }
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

}  // namespace
}  // namespace mocd::testing
