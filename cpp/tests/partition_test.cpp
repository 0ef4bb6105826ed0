#include <algorithm>
#include <numeric>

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

BOOST_AUTO_TEST_CASE(splitting_gives_the_components_inside_each_community) {
  Random random(2);
  for (int trial = 0; trial < 50; ++trial) {
    const Edges edges = random_edges(40, trial % 2 == 0 ? 60 : 300, Kind::kDirected, random);
    // Sparse and dense graphs go by different ways. Labels 64 apart share a count in one of them.
    Labels before = random_labels(40, 3 + trial % 5, random);
    for (Node& label : before) {
      label *= 32;
    }
    Labels lowest(40);  // the lowest node that each can reach without leaving its community
    std::iota(lowest.begin(), lowest.end(), 0);
    for (int round = 0; round < 40; ++round) {
      for (std::size_t end = 0; end < edges.ends.size(); ++end) {
        if (before[edges.ends[end]] == before[edges.ends[end ^ 1]]) {
          lowest[edges.ends[end]] = std::min(lowest[edges.ends[end]], lowest[edges.ends[end ^ 1]]);
        }
      }
    }
    Labels expected(40);
    Node count = 0;
    for (Node node = 0; node < 40; ++node) {
      expected[node] = lowest[node] == node ? count++ : expected[lowest[node]];
    }
    Labels labels(before);
    BOOST_CHECK_EQUAL(split_into_components(edges.build(), labels), count);
    BOOST_CHECK(labels == expected);
  }
}

BOOST_AUTO_TEST_CASE(numbers_go_by_falling_size_then_by_first_node) {
  Labels labels{3, 1, 2, 0, 2, 0, 1, 0};
  number_by_size(labels, 4);
  BOOST_CHECK((labels == Labels{3, 1, 2, 0, 2, 0, 1, 0}));
  labels = {0, 3, 1, 2, 1, 2, 3, 2};
  number_by_size(labels, 4);
  BOOST_CHECK((labels == Labels{3, 1, 2, 0, 2, 0, 1, 0}));
}

}  // namespace
}  // namespace mocd::testing
