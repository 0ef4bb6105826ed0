#include "mocd/base/counting_sort.hpp"

#include <algorithm>

#include "support.hpp"

namespace mocd::testing {
namespace {

BOOST_AUTO_TEST_CASE(a_counting_sort_is_a_stable_sort_and_gives_the_start_of_each_key) {
  Random random(1);
  for (const Node size : {0, 1, 500}) {
    const Labels keys = random_labels(size, 40, random);
    const auto key_of = [&](Node item) { return keys[item]; };
    Labels expected = singletons(size);
    Buffer<Node> starts;
    Buffer<Node> sorted;
    sort_by_key(expected, 40, key_of, starts, sorted);
    stable_sort_by(expected, key_of);
    BOOST_CHECK(sorted == expected);
    BOOST_REQUIRE(starts.size() == 41 && starts.front() == 0);
    for (Node key = 0; key < 40; ++key) {
      BOOST_CHECK_EQUAL(starts[key + 1] - starts[key], std::count(keys.begin(), keys.end(), key));
    }
  }
}

}  // namespace
}  // namespace mocd::testing
