// The checks behind the assertions must be switched on, and must notice what they are meant to.

#include "mocd/quality/invariants.hpp"

#include "mocd/leiden/contract.hpp"
#include "mocd/quality/community_totals.hpp"
#include "support.hpp"

namespace mocd::testing {
namespace {

static_assert(kChecksInvariants, "the core's tests must be built without NDEBUG");

Problem path_of_four(std::vector<std::int64_t> fixed = {}) {
  Edges edges{4};
  edges.add(0, 1, 1);
  edges.add(1, 2, 2);
  edges.add(2, 3, 4);
  edges.model.fixed = std::move(fixed);
  return edges.build();
}

BOOST_AUTO_TEST_CASE(totals_that_missed_a_move_do_not_match) {
  Random random(1);
  for (unsigned features = 0; features < kModels / 2; ++features) {
    const Problem problem =
        with_model(random_edges(6, 60, Kind::kDirected, random), features, random).build();
    CommunityTotals totals;
    totals.reset(problem, {0, 0, 0, 1, 1, 1});
    BOOST_CHECK(totals.match(problem, {0, 0, 0, 1, 1, 1}));
    BOOST_CHECK(!totals.match(problem, {0, 0, 1, 1, 1, 1}));
    BOOST_CHECK(!totals.match(problem, {1, 0, 0, 0, 1, 1}));  // the sizes alone are right
  }
}

BOOST_AUTO_TEST_CASE(a_contraction_that_lost_weight_does_not_match) {
  const Problem problem = path_of_four();
  const Labels groups{0, 0, 1, 1};
  Scheduler scheduler(1);
  for (int fault = 0; fault < 4; ++fault) {
    Problem contracted;
    contract(problem, groups, 2, scheduler, contracted);
    contracted.whole_weights.at(0) /= fault == 1 ? 2 : 1;
    contracted.strengths[0] *= fault == 2 ? 0.999 : 1;
    contracted.null.out[0] *= fault == 3 ? 0.999 : 1;
    BOOST_CHECK_EQUAL(contraction_matches(problem, groups, contracted), fault == 0);
  }
}

BOOST_AUTO_TEST_CASE(groups_in_two_pieces_or_two_communities_are_noticed) {
  const Problem problem = path_of_four();
  BOOST_CHECK(are_connected_parts(problem, {0, 0, 1, 2}, 3, {0, 0, 0, 1}));
  BOOST_CHECK(!are_connected_parts(problem, {0, 1, 0, 2}, 3, {0, 0, 0, 1}));
  BOOST_CHECK(!are_connected_parts(problem, {0, 0, 1, 1}, 2, {0, 0, 0, 1}));
}

BOOST_AUTO_TEST_CASE(each_broken_limit_is_noticed) {
  const Problem problem = path_of_four();
  const Labels labels{3, 3, 3, 1};
  BOOST_CHECK(keeps_bounds(problem, {2, 2, 1, 3}, labels));
  for (const Limits limits :
       {Limits{3, 4, 1, 3}, Limits{1, 1, 1, 3}, Limits{2, 2, 2, 3}, Limits{2, 2, 1, 2}}) {
    BOOST_CHECK(!keeps_bounds(problem, limits, labels));
  }
  BOOST_CHECK(keeps_bounds(path_of_four({0, -1, -1, 1}), {}, labels));
  BOOST_CHECK(!keeps_bounds(path_of_four({0, -1, 1, -1}), {}, labels));
}

}  // namespace
}  // namespace mocd::testing
