#include "mocd/base/tuning.hpp"

#include <cmath>
#include <stdexcept>
#include <type_traits>
#include <variant>

namespace mocd {
namespace {

/// A member of `Tuning`, and the range in which the code that reads it still works.
struct Field {
  const char* name;
  std::variant<int Tuning::*, double Tuning::*> member;
  double low;
  double high;
};

constexpr double kLargeCount = 1 << 20;
constexpr double kLargeValue = 1e15;

#define MOCD_FIELD(name, low, high) \
  Field { #name, &Tuning::name, low, high }
constexpr Field kFields[] = {
    MOCD_FIELD(min_synchronous_work, 0, kLargeValue),
    MOCD_FIELD(sub_rounds, 1, 1024),
    MOCD_FIELD(blocked_rounds, 0, kLargeCount),
    MOCD_FIELD(max_synchronous_rounds, 0, kLargeCount),
    MOCD_FIELD(max_moving_scans, 0, kLargeValue),
    MOCD_FIELD(visit_all_share, 0, kLargeValue),
    MOCD_FIELD(max_order_block, 1, kLargeCount),
    MOCD_FIELD(min_order_blocks, 1, kLargeCount),
    MOCD_FIELD(max_attractors, 0, kLargeCount),
    MOCD_FIELD(max_levels, 1, 1024),
    MOCD_FIELD(max_signed_group_share, 0, kLargeValue),
    MOCD_FIELD(max_level_share, 0, 0.99),
    MOCD_FIELD(redundant_level_share, 0, kLargeValue),
    MOCD_FIELD(leiden_temperature, 0, kLargeValue),
    MOCD_FIELD(leiden_annealed_rounds, 1, kLargeCount),
    MOCD_FIELD(leiden_min_gain, 1e-12, kLargeValue),
    MOCD_FIELD(leiden_max_passes, 1, kLargeCount),
    MOCD_FIELD(large_scan_work, 0, kLargeValue),
    MOCD_FIELD(max_concurrent_scan_work, 0, kLargeValue),
    MOCD_FIELD(concurrent_scoring_factor, 1, 1024),
    MOCD_FIELD(max_whole_arcs, 0, kLargeValue),
    MOCD_FIELD(sweeps, 1, 64),
    MOCD_FIELD(groups_per_community, 1, kLargeCount),
    MOCD_FIELD(strides_per_rebuild, 1, 64),
    MOCD_FIELD(max_short_pass_size, 0, kLargeValue),
    MOCD_FIELD(sweep_temperature, 0, kLargeValue),
    MOCD_FIELD(sweep_annealed_rounds, 1, kLargeCount),
    MOCD_FIELD(border_temperature, 0, kLargeValue),
    MOCD_FIELD(border_annealed_rounds, 1, kLargeCount),
    MOCD_FIELD(skipped_fine_steps, 0, 4),
    MOCD_FIELD(min_cut_change, 0, kLargeValue),
    MOCD_FIELD(max_unusual_step_scans, 0, kLargeValue),
    MOCD_FIELD(max_unusual_step_work, 0, kLargeValue),
    MOCD_FIELD(min_timed_work, 0, kLargeValue),
    MOCD_FIELD(min_isolated_share, 0, kLargeValue),
    MOCD_FIELD(min_mating_gain, 0, kLargeValue),
    MOCD_FIELD(failures_until_thorough, 0, kLargeCount),
    MOCD_FIELD(max_failures, 3, kLargeCount),
    MOCD_FIELD(usual_resolution_low, 0, kLargeValue),
    MOCD_FIELD(usual_resolution_high, 0, kLargeValue),
    MOCD_FIELD(unusual_period, 1, kLargeValue),
    MOCD_FIELD(outer_period, 1, kLargeValue),
    MOCD_FIELD(outer_delay, 0, kLargeValue),
    MOCD_FIELD(outer_cut, 0, kLargeValue),
    MOCD_FIELD(outer_community_size, 1, kLargeValue),
    MOCD_FIELD(parent_spacing, 1, 64),
    MOCD_FIELD(finer_parent_communities, 0, kLargeValue),
    MOCD_FIELD(min_blended_jump, 0, kLargeValue),
    MOCD_FIELD(nodes_per_cell, 1, kLargeCount),
    MOCD_FIELD(min_saving, 0, kLargeValue),
    MOCD_FIELD(negligible_work, 0, kLargeValue),
    MOCD_FIELD(saving_per_restart, 1, kLargeValue),
    MOCD_FIELD(max_restarts, 0, kLargeCount),
    MOCD_FIELD(crossover_temperature, 0, kLargeValue),
    MOCD_FIELD(crossover_annealed_rounds, 1, kLargeCount),
    MOCD_FIELD(mutation_temperature, 0, kLargeValue),
    MOCD_FIELD(mutation_annealed_rounds, 1, kLargeCount),
    MOCD_FIELD(blend_tries, 1, kLargeCount),
    MOCD_FIELD(blend_levels, 0, kLargeCount),
    MOCD_FIELD(constrained_child_share, 0, kLargeValue),
    MOCD_FIELD(constrained_temperature, 0, kLargeValue),
    MOCD_FIELD(constrained_annealed_rounds, 1, kLargeCount),
    MOCD_FIELD(repair_temperature, 0, kLargeValue),
    MOCD_FIELD(repair_annealed_rounds, 1, kLargeCount),
    MOCD_FIELD(repair_rounds, 1, kLargeCount),
    MOCD_FIELD(last_repair_rounds, 1, kLargeCount),
    MOCD_FIELD(max_merge_factor, 1, kLargeCount),
    MOCD_FIELD(max_repair_factor, 1, kLargeValue),
    MOCD_FIELD(careful_merges, 0, kLargeCount),
    MOCD_FIELD(max_cutting_scans, 1, kLargeCount),
    MOCD_FIELD(max_failed_scans, 1, kLargeCount),
    MOCD_FIELD(regroup_halvings, 1, 30),
    MOCD_FIELD(regroup_steps, 0, kLargeCount),
    MOCD_FIELD(regroup_loss, 0, kLargeValue),
    MOCD_FIELD(large_count, 0, kLargeCount),
    MOCD_FIELD(budget_factor, 0, kLargeValue),
    MOCD_FIELD(max_budget, 0, kLargeValue),
    MOCD_FIELD(expected_mating_scans, 1, kLargeValue),
    MOCD_FIELD(expected_sweep_scans, 1, kLargeValue),
    MOCD_FIELD(min_budget, 0, kLargeValue),
    MOCD_FIELD(fresh_start_budget, 0, kLargeValue),
    MOCD_FIELD(coarse_counts, 0, kLargeCount),
    MOCD_FIELD(max_gap_merges, 0, kLargeCount),
    MOCD_FIELD(max_gap_cut, 0, kLargeValue),
    MOCD_FIELD(max_gap_count_factor, 0, kLargeValue),
    MOCD_FIELD(gap_rounds, 0, kLargeCount),
    MOCD_FIELD(max_warm_gap, 0, kLargeValue),
    MOCD_FIELD(max_warm_loss, 0, kLargeValue),
    MOCD_FIELD(warm_budget_share, 0, kLargeValue),
    MOCD_FIELD(update_min_gain, 0, kLargeValue),
    MOCD_FIELD(coarse_level_min_gain, 0, kLargeValue),
    MOCD_FIELD(fine_level_min_gain, 0, kLargeValue),
    MOCD_FIELD(coarse_level_size, 0, kLargeValue),
    MOCD_FIELD(redivision_factor, 1, kLargeValue),
    MOCD_FIELD(reopening_factor, 0, kLargeValue),
    MOCD_FIELD(growth_factor, 0, kLargeValue),
    MOCD_FIELD(negligible_reopening_work, 0, kLargeValue),
    MOCD_FIELD(update_rounds, 1, kLargeCount),
    MOCD_FIELD(update_passes, 1, kLargeCount),
    MOCD_FIELD(update_pass_gain, 0, kLargeValue),
};
#undef MOCD_FIELD

const Field& field_called(const std::string& name) {
  for (const Field& field : kFields) {
    if (name == field.name) {
      return field;
    }
  }
  throw std::invalid_argument("there is no tuning value called " + name);
}

}  // namespace

std::vector<std::string> Tuning::names() {
  std::vector<std::string> all;
  for (const Field& field : kFields) {
    all.emplace_back(field.name);
  }
  return all;
}

double Tuning::get(const std::string& name) const {
  return std::visit([&](auto member) -> double { return this->*member; },
                    field_called(name).member);
}

void Tuning::set(const std::string& name, double value) {
  const Field& field = field_called(name);
  const bool whole = std::holds_alternative<int Tuning::*>(field.member);
  if (!(value >= field.low && value <= field.high) || (whole && value != std::floor(value))) {
    throw std::invalid_argument("the tuning value " + name + " cannot be " + std::to_string(value));
  }
  std::visit(
      [&](auto member) {
        this->*member = static_cast<std::remove_reference_t<decltype(this->*member)>>(value);
      },
      field.member);
}

}  // namespace mocd
