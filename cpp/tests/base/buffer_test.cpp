#include "mocd/base/buffer.hpp"

#include <algorithm>

#include "support.hpp"

namespace mocd::testing {
namespace {

BOOST_AUTO_TEST_CASE(buffers_of_any_size_are_aligned_and_keep_their_contents) {
  Buffer<std::uint8_t> bytes{7};
  for (const std::size_t size : {100U, (2U << 20) - 1, 2U << 20, (2U << 20) + 1, 9U << 20}) {
    bytes.resize(size, 7);
    bytes.shrink_to_fit();
    BOOST_CHECK_EQUAL(reinterpret_cast<std::uintptr_t>(bytes.data()) % 64, 0);
    BOOST_CHECK_EQUAL(std::count(bytes.begin(), bytes.end(), 7), size);
  }
}

}  // namespace
}  // namespace mocd::testing
