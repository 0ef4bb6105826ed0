#include "mocd/base/tuning.hpp"

#include <stdexcept>

#include "mocd/leiden/local_moving.hpp"
#include "support.hpp"

namespace mocd::testing {
namespace {

BOOST_AUTO_TEST_CASE(a_change_reaches_only_its_own_tuning_value) {
  const Tuning tuning(Tuning::Values{{"sub_rounds", 3}});
  BOOST_CHECK_EQUAL(tuning[kSubRounds], 3);
  BOOST_CHECK_EQUAL(tuning[kBlockedRounds], kDefaultTuning[kBlockedRounds]);
}

BOOST_AUTO_TEST_CASE(unknown_tuning_values_and_those_out_of_range_are_refused) {
  for (const double value : {0.0, 2.5, 2000.0}) {
    BOOST_CHECK_THROW(Tuning(Tuning::Values{{"sub_rounds", value}}), std::invalid_argument);
  }
  BOOST_CHECK_THROW(Tuning(Tuning::Values{{"sub_round", 3}}), std::invalid_argument);
}

BOOST_AUTO_TEST_CASE(each_tuning_value_has_a_name_of_its_own_and_a_default_in_its_range) {
  Tuning::Values defaults;
  for (const TuningEntry* entry = TuningEntry::list; entry != nullptr; entry = entry->next) {
    BOOST_CHECK(defaults.emplace(entry->name, entry->standard).second);
  }
  BOOST_CHECK_NO_THROW(Tuning{defaults});
}

}  // namespace
}  // namespace mocd::testing
