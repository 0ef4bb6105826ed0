
#include "mocd/base/random.hpp"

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

}  // namespace
}  // namespace mocd::testing
