
#include "mocd/base/bits.hpp"

#include "support.hpp"

namespace mocd::testing {
namespace {

BOOST_AUTO_TEST_CASE(the_lowest_bit_is_found_in_every_place) {
  for (unsigned place = 0; place < 64; ++place) {
    BOOST_CHECK_EQUAL(lowest_bit(std::uint64_t{1} << place), place);
    BOOST_CHECK_EQUAL(lowest_bit(~std::uint64_t{0} << place), place);
  }
}

}  // namespace
}  // namespace mocd::testing
