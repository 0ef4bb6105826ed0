#include "mocd/graph/packed_labels.hpp"

#include <algorithm>

#include "support.hpp"

namespace mocd::testing {
namespace {

BOOST_AUTO_TEST_CASE_TEMPLATE(packing_round_trips_at_every_width, Label, LabelTypes) {
  Random random(1);
  for (unsigned bits = 1; bits <= 8 * sizeof(Label); ++bits) {
    for (const std::size_t size : {0, 1, 15, 16, 17, 31, 32, 33, 511, 512, 513, 2000}) {
      Buffer<Label> labels(size);
      for (Label& label : labels) {
        label = static_cast<Label>(random.next() >> (64 - bits));
      }
      const PackedLabels<Label> stored = packed(labels, std::uint64_t{1} << bits);
      BOOST_CHECK_EQUAL(stored.packing().bits, bits);
      BOOST_CHECK_LE(stored.bytes(), size * bits / 8 + 2 * simd::kRowBytes);

      const std::size_t word_count = stored.bytes() / sizeof(Label);
      for (const simd::InstructionSet* set : simd::supported_instruction_sets()) {
        Buffer<Label> words(word_count);
        simd::kernels<Label>(*set).pack(labels.data(), stored.packing(), words.data());
        BOOST_CHECK(std::equal(words.begin(), words.end(), stored.words()));
        Buffer<Label> unpacked(size);
        simd::kernels<Label>(*set).unpack(words.data(), stored.packing(), unpacked.data());
        BOOST_CHECK(unpacked == labels);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_width_is_the_ceiling_of_the_logarithm) {
  BOOST_CHECK_EQUAL(bits_for(1), 1);
  BOOST_CHECK_EQUAL(bits_for(256), 8);
  BOOST_CHECK_EQUAL(bits_for(257), 9);
}

}  // namespace
}  // namespace mocd::testing
