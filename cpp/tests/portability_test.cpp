// `make portability` compares what this prints on each platform.

#include <iostream>

#include "mocd/published/papers.hpp"
#include "mocd/search/hpmocd_memetic.hpp"
#include "mocd/search/single_leiden.hpp"
#include "support.hpp"

namespace mocd::testing {
namespace {

/// Groups of 25 with some edges between them. No two draws stand in one expression, whose order
/// compilers choose.
Edges planted_edges(Node size, Kind kind) {
  Random random(size);
  Edges edges{size, kind == Kind::kDirected};
  for (Node edge = 0; edge < 5 * size; ++edge) {
    const Node from = random.below(size);
    const Node reach = random.chance(0.7) ? 25 : size;
    const Node to = (from / reach * reach) + random.below(reach);
    edges.add(from, to, kind == Kind::kSimple ? 1 : 0.1 + random.unit());
  }
  return edges;
}

/// Of all labels, and of which partition is recommended.
std::uint64_t digest(const std::vector<Solution>& front) {
  const auto worth = [](const Solution& one) { return one.terms.quality() * one.stability.value; };
  std::uint64_t sum = 0;
  Labels labels;
  for (std::size_t index = 0; index < front.size(); ++index) {
    sum = worth(front[index]) > worth(front[sum]) ? index : sum;
  }
  for (const Solution& solution : front) {
    solution.labels.unpack(labels);
    for (const Node label : labels) {
      sum = Random::mix(sum + label + 1);
    }
  }
  return sum;
}

BOOST_AUTO_TEST_CASE(a_seed_gives_the_same_labels_on_one_thread_and_on_four, *on_threads()) {
  for (const Kind kind : kKinds) {
    const Problem small = planted_edges(1000, kind).build();
    const Problem large = planted_edges(6000, kind).build();
    const auto digests_on = [&](unsigned threads) {
      const auto run = [&](std::size_t generations) {
        return RunOptions{7, threads, generations, HUGE_VAL, {}, {}, {}};
      };
      return std::vector{digest(hpmocd_memetic(small, {100, 3, 1, 1}, {}, run(3)).front),
                         digest(hpmocd_paper(small, {40, 4, 0.8, 0.2}, run(20)).front),
                         digest({single_leiden(large, {}, run(0))})};
    };
    const std::vector<std::uint64_t> digests = digests_on(1);
    BOOST_CHECK(digests == digests_on(4));
    if (std::getenv("MOCD_PRINT_DIGESTS") != nullptr) {
      std::cout << "digests: default " << digests[0] << ", paper " << digests[1] << ", leiden "
                << digests[2] << '\n';
    }
  }
}

}  // namespace
}  // namespace mocd::testing
