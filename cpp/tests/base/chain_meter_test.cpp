#include "mocd/base/chain_meter.hpp"

#include <algorithm>

#include "mocd/parallel/scheduler.hpp"
#include "support.hpp"

namespace mocd::testing {
namespace {

BOOST_AUTO_TEST_CASE(the_chain_takes_the_longest_of_parts_side_by_side, *on_threads()) {
  Scheduler scheduler(1);
  const ChainMeter meter;
  std::vector<double> lengths;
  scheduler.limit_tasks(1);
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
  BOOST_CHECK_GE(chain, lengths.back() + (3 * ChainMeter::kStepCost));
  BOOST_CHECK_EQUAL(meter.steps(), 3);
  BOOST_CHECK_GE(meter.work() - chain, 9 * lengths.front());
}

}  // namespace
}  // namespace mocd::testing
