
#include "mocd/leiden/contract.hpp"

#include "support.hpp"

namespace mocd::testing {
namespace {

BOOST_AUTO_TEST_CASE(contracted_weights_take_32_bits_only_where_that_is_exact) {
  Scheduler scheduler(1);
  for (const auto& [heavy, is_narrow] :
       {std::pair{3.0, true}, {0.375, true}, {0.1, false}, {4e9, false}}) {
    Edges edges{4};
    edges.add(0, 1, 1);
    edges.add(0, 2, heavy);
    edges.add(1, 3, heavy);
    const Problem problem = edges.build();
    Problem contracted;
    contract(problem, {0, 0, 1, 1}, 2, scheduler, contracted);
    BOOST_CHECK_EQUAL(contracted.weights.empty(), is_narrow);
    BOOST_CHECK_EQUAL(contracted.weight(0), 2 * problem.weight(1));
  }
}

}  // namespace
}  // namespace mocd::testing
