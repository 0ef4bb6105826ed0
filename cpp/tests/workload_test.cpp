// Seeded random work for the sanitizers. MOCD_WORKLOAD multiplies its length.

#include <cstdlib>
#include <string>

#include "mocd/csv/edge_table.hpp"
#include "mocd/csv/row_reader.hpp"
#include "mocd/measures/measures.hpp"
#include "mocd/published/papers.hpp"
#include "mocd/search/hpmocd_memetic.hpp"
#include "mocd/search/single_leiden.hpp"
#include "support.hpp"

namespace mocd::testing {
namespace {

int scaled(int rounds) {
  const char* const factor = std::getenv("MOCD_WORKLOAD");
  return rounds * (factor != nullptr ? std::atoi(factor) : 1);
}

void check_front(const Edges& edges, const std::vector<Solution>& front) {
  BOOST_REQUIRE(!front.empty());
  Labels labels = front.back().labels.unpacked();
  // The slow formula does not scale the weights, so their squares must be in range.
  const auto heaviest = std::max_element(edges.weights.begin(), edges.weights.end());
  BOOST_CHECK(edges.weights.empty() || *heaviest < 1e-100 || *heaviest > 1e100 ||
              close(front.back().terms, edges.terms(labels)));
}

BOOST_AUTO_TEST_CASE(every_algorithm_runs_on_random_graphs_and_options, *on_threads()) {
  for (int round = 0; round < scaled(30); ++round) {
    Random random(round);
    const Node size = 1 + random.below(1U << random.below(9));
    Edges edges =
        random_edges(size, random.below(size << random.below(6)), kKinds[round % 3], random);
    for (double& weight : edges.weights) {
      const int exponents[] = {static_cast<int>(random.below(80)), 0,
                               static_cast<int>(random.below(2090)) - 1074,
                               random.chance(0.5) ? 0 : -1074};
      weight = std::ldexp(weight, exponents[round % 4]);
    }
    const Problem graph = edges.build();
    const Breeding breeding{2 + random.below(40), 2 + random.below(6), random.unit(),
                            random.unit()};
    const RunOptions run{
        random.next(), 1 + random.below(3), 1 + random.below(3), HUGE_VAL, {}, {}, {}};
    const auto any_name = [&] { return all_objectives()[random.index(all_objectives())].name; };
    const Objectives objectives({any_name(), any_name(), any_name()});

    check_front(edges, hpmocd_paper(graph, breeding, run).front);
    check_front(edges, mogga(graph, objectives, breeding, {}, run).front);
    check_front(edges, pcacd(graph, breeding, 1 + random.below(2), round % 2 == 0, run).front);
    check_front(edges, insga2(graph, objectives, breeding, random.below(4), run).front);
    for (const char* const selection : {"nsga2", "nsga3", "pesa2"}) {
      const EvolutionRules rules{selection, round % 2 == 0, round % 4 < 2, round % 3 == 0};
      check_front(edges, evolve_by_rules(graph, objectives, breeding, rules, run).front);
    }
    check_front(edges, cdrme(graph, breeding.population, 3, random.unit(), run).front);
    check_front(edges, leiden_levels(graph, {3 * random.unit(), {}, {}}, 9, run));
    SearchRequest request{random.unit(), {}, {packed(random_labels(size, size, random), size)}};
    const std::vector<Solution> front = hpmocd_memetic(graph, breeding, request, run).front;
    check_front(edges, front);
    const std::size_t anchor = random.below(static_cast<Node>(front.size()));
    check_front(edges, nest_scales(graph, front, anchor, 1 + random.below(size), run));
    for (const double value : confidence(graph, front[anchor].labels, random.unit(), run)) {
      BOOST_REQUIRE(value >= 0 && value <= 1);
    }
    const std::vector<Node> pairs = further_memberships(graph, front[anchor].labels, run);
    for (std::size_t pair = 0; pair < pairs.size(); pair += 2) {
      const Node node = pairs[pair];
      const Node label = pairs[pair + 1];
      BOOST_REQUIRE(node < size && label < front[anchor].community_count);
    }
    request.limits = {random.below(5), 4 + random.below(size), 1 + random.below(4),
                      4 + random.below(size)};
    try {
      check_front(edges, hpmocd_memetic(graph, breeding, request, run).front);
    } catch (const std::invalid_argument&) {  // these limits cannot be met
    }
  }
}

BOOST_AUTO_TEST_CASE(every_model_runs_free_and_limited, *on_threads()) {
  for (int round = 0; round < scaled(48); ++round) {
    Random random(round);
    const Node size = 1 + random.below(1U << random.below(8));
    Edges edges = with_model(
        random_edges(size, random.below(size << random.below(5)), kKinds[round % 3], random),
        round % kModels, random);
    for (double& weight : edges.weights) {
      weight = std::ldexp(weight, round % 5 == 0 ? static_cast<int>(random.below(2000)) - 1074 : 0);
    }
    const Problem problem = edges.build();
    const RunOptions run{random.next(), 1 + random.below(3), 2, HUGE_VAL, {}, {}, {}};
    SearchRequest request{random.unit(), {}, {packed(random_labels(size, size, random), size)}};
    const std::vector<Solution> front = hpmocd_memetic(problem, {20, 3, 1, 1}, request, run).front;
    Labels labels = front.back().labels.unpacked();
    BOOST_CHECK(close(front.back().terms, problem.terms(labels, size)));
    BOOST_CHECK_EQUAL(confidence(problem, front.back().labels, 1, run).size(), size);
    request.limits = {random.below(5), 4 + random.below(size), 1 + random.below(4),
                      4 + random.below(size)};
    try {
      BOOST_CHECK(!nest_scales(problem, front, 0, request.limits.max_size, run).empty());
      for (const Solution& one : hpmocd_memetic(problem, {20, 3, 1, 1}, request, run).front) {
        BOOST_CHECK_LE(one.community_count, request.limits.max_count);
        BOOST_CHECK_GE(one.community_count, request.limits.min_count);
      }
    } catch (const std::invalid_argument&) {  // these limits cannot be met
    }
  }
}

BOOST_AUTO_TEST_CASE(the_table_parser_takes_any_bytes) {
  const std::string letters = std::string("ab019.,,,;\t \"\"#-e\n\n\r\xc2\xa0\xff") + '\0';
  Random random(1);
  Scheduler scheduler(1);
  int accepted = 0;
  for (int round = 0; round < scaled(20000); ++round) {
    // Not a string, whose spare room would hide a read past the end.
    std::vector<char> text(random.below(14));
    for (char& letter : text) {
      letter = letters[random.below(static_cast<std::uint32_t>(letters.size()))];
    }
    csv::TableLayout layout;
    layout.separator = ",; \t"[random.below(4)];
    layout.comments = "#";
    layout.width = 3;
    layout.weight = random.chance(0.5) ? std::optional<std::size_t>(2) : std::nullopt;
    layout.decimal = ".,"[random.below(3)];
    try {
      const csv::EdgeTable table =
          csv::read_edge_table({text.data(), text.size()}, layout, scheduler);
      accepted += !table.ends.empty();
      BOOST_REQUIRE_LE(table.names.size(), table.ends.size());
    } catch (const csv::TableError& error) {
      BOOST_REQUIRE(error.line >= 1 && error.line <= text.size());
    }
  }
  BOOST_CHECK_GT(accepted, 100);
}

}  // namespace
}  // namespace mocd::testing
