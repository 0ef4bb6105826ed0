#include "mocd/search/result.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <utility>

#include "mocd/graph/members.hpp"
#include "mocd/measures/measures.hpp"
#include "mocd/quality/pareto.hpp"

namespace mocd {
namespace {

/// The non-dominated solutions, by rising f1 or, with named objectives, by count and then f1.
std::vector<Solution> choose_front(std::vector<Solution> solutions, const FrontRule& rule) {
  std::map<Node, Indices> sets;
  for (std::size_t index = 0; index < solutions.size(); ++index) {
    sets[rule.per_count ? solutions[index].community_count : 0].push_back(index);
  }
  std::vector<Solution> front;
  for (const auto& [count, members] : sets) {
    const auto points = mapped(members, [&](std::size_t index) { return solutions[index].costs; });
    for (const std::size_t member : distinct_non_dominated(points)) {
      front.push_back(std::move(solutions[members[member]]));
    }
  }
  if (rule.objectives != nullptr) {
    stable_sort_by(front, [](const Solution& one) {
      return std::pair(one.community_count, one.terms.point());
    });
  }
  return front;
}

std::vector<Solution> take_last(std::size_t count, std::vector<Solution>& solutions) {
  const auto first = solutions.end() - static_cast<std::ptrdiff_t>(count);
  std::vector<Solution> last(std::make_move_iterator(first),
                             std::make_move_iterator(solutions.end()));
  solutions.erase(first, solutions.end());
  return last;
}

void add_spares(std::vector<Solution> spares, Result& result) {
  for (Solution& spare : spares) {
    const auto is_as_good = [&](const Solution& member) {
      return member.community_count == spare.community_count &&
             member.terms.quality() >= spare.terms.quality();
    };
    if (std::none_of(result.front.begin(), result.front.end(), is_as_good)) {
      result.front.push_back(std::move(spare));
      ++result.spare_count;
    }
  }
}

}  // namespace

Result finish_run(const Arrangement& searched, Run& run, std::size_t candidate_count,
                  const std::function<void(std::size_t, Labels&)>& unpack, const FrontRule& rule) {
  const Context context = run.context();
  std::vector<Solution> solutions(candidate_count);
  context.phase("scoring the front", [&] {
    run.for_each_on_rank(candidate_count, [&](std::size_t index, unsigned /*worker*/) {
      Labels labels;
      unpack(index, labels);
      solutions[index] =
          make_solution(searched, labels, rule.objectives,
                        rule.known.empty() ? Known() : rule.known[index], run.scheduler());
    });
    run.all_gather(candidate_count, [&](auto index, auto& message) { message(solutions[index]); });
    for (std::size_t index = 0; rule.objectives != nullptr && index < candidate_count; ++index) {
      rule.objectives->add_own(solutions[index].labels, solutions[index].costs);
    }
  });
  const std::vector<Solution> references = take_last(rule.reference_count, solutions);
  std::vector<Solution> spares = take_last(rule.spare_count, solutions);

  Result result{choose_front(std::move(solutions), rule), run.history(), run.stop_reason()};
  add_spares(std::move(spares), result);
  context.phase("stability", [&] {
    measure_stability(result.front, references, strength_shares(*searched.callers), run);
  });
  result.has_structure = context.phase("test of structure", [&] {
    return shows_structure(searched, result.front, run.scheduler()) ||
           shows_structure(searched, references, run.scheduler());
  });
  return result;
}

Result singletons_result(const Problem& problem, const Objectives* objectives) {
  Scheduler scheduler(1);
  const Arrangement contracted = contract_fixed(problem, scheduler);
  Labels labels = singletons(contracted.problem.node_count());
  Result result{{make_solution(contracted, labels, objectives)}, {}, stopped_by::kNoEdges};
  if (objectives != nullptr) {
    objectives->add_own(result.front[0].labels, result.front[0].costs);
  }
  return result;
}

}  // namespace mocd
