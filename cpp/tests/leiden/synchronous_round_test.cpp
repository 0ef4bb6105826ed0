
#include "mocd/leiden/leiden.hpp"
#include "mocd/quality/invariants.hpp"
#include "support.hpp"

namespace mocd::testing {
namespace {

BOOST_AUTO_TEST_CASE(synchronous_rounds_keep_the_limits_and_ignore_the_threads, *on_threads()) {
  for (unsigned features = 0; features < kModels; ++features) {
    Random random(features);
    const Problem given =
        with_model(random_edges(4000, 16000, kKinds[features % 3], random), features, random)
            .build();
    Scheduler one_thread(1);
    const Problem graph = contract_fixed(given, one_thread).problem;
    MoveSettings settings{3, {0.3}};
    settings.limits.max_size = features % 4 < 2 ? 400 : Limits::kNone;
    settings.limits.min_count = features % 5 == 0 ? 1500 : 0;
    const auto pass_on = [&](unsigned threads) {
      Scheduler scheduler(threads);
      Effort effort({scheduler, kAlwaysSynchronous});
      Labels labels = singletons(graph.node_count());
      Random own(2);
      Leiden(effort, LargeRounds::kSynchronous).pass(graph, settings, own, labels);
      return labels;
    };
    const Labels labels = pass_on(1);
    BOOST_CHECK(labels != singletons(graph.node_count()));
    BOOST_CHECK(keeps_bounds(graph, settings.limits, labels));
    BOOST_CHECK(pass_on(5) == labels);
  }
}

/// The graphs are also large enough for windows and reading ahead.
BOOST_AUTO_TEST_CASE(a_leiden_pass_in_pieces_is_the_same_to_the_bit, *on_threads()) {
  for (const Kind kind : kKinds) {
    Random random(1);
    const Problem graph = random_edges(70000, 110000, kind, random).build();
    const auto pass_on = [&](unsigned threads) {
      Scheduler scheduler(threads);
      Effort effort({scheduler});
      Labels labels = singletons(graph.node_count());
      double gain = 0;
      scheduler.for_each(1, [&](std::size_t, unsigned) {
        Random own(2);
        gain = Leiden(effort, LargeRounds::kSynchronous).pass(graph, {30, {0.3}}, own, labels);
      });
      return std::tuple(std::move(labels), gain, effort.spent());
    };
    BOOST_CHECK(pass_on(1) == pass_on(3));
  }
}

}  // namespace
}  // namespace mocd::testing
