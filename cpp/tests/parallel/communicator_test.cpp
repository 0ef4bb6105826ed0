#include "mocd/parallel/communicator.hpp"

#include <stdexcept>

#include "mocd/search/archive.hpp"
#include "support.hpp"

namespace mocd::testing {
namespace {

BOOST_AUTO_TEST_CASE(a_message_gives_back_nested_values_and_is_refused_if_cut_short) {
  const Labels labels{0, 2, 1, 2};
  const memetic::Individuals sent{nullptr,
                                  std::make_shared<memetic::Individual>(
                                      memetic::Individual{{labels, 3}, 3, {0.25, 0.5}, true})};
  Bytes message;
  Writer{message}(7, sent);

  int number = 0;
  memetic::Individuals received(5);
  Reader(message.data(), message.data() + message.size())(number, received);
  BOOST_REQUIRE(number == 7 && received.size() == 2 && !received[0] && received[1]);
  BOOST_CHECK(received[1]->labels.unpacked() == labels);
  BOOST_CHECK(close(received[1]->terms, sent[1]->terms) && received[1]->is_connected);
  for (std::size_t size = 0; size < message.size(); ++size) {
    BOOST_CHECK_THROW(Reader(message.data(), message.data() + size)(number, received),
                      std::runtime_error);
  }
}

}  // namespace
}  // namespace mocd::testing
