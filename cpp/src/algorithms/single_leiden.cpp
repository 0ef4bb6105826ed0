#include "mocd/algorithms/single_leiden.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "mocd/leiden/leiden.hpp"
#include "mocd/operators/region_choice.hpp"
#include "mocd/partition/overlaps.hpp"

namespace mocd {
namespace {

/// Until stable, passes are annealed first. Without that, they end up to 0.0006 lower.
constexpr Heat kHeat{0.5, 8};
constexpr double kLeastGain = 1e-5;
constexpr double kRoundingGain = 1e-14;

class Search {
 public:
  Search(const Problem& problem, const Wishes& wishes, const RunOptions& options)
      : workers_(threads_worth(options.threads, problem.neighbours.size()),
                 options.check_interrupt),
        gathered_(problem.pins.empty() ? std::nullopt
                                       : std::optional(gather_pins(problem, workers_))),
        problem_(gathered_ ? gathered_->problem : problem),
        wishes_(wishes),
        passes_(options.generations),
        random_(options.seed),
        aim_{std::min(wishes.resolution.value_or(1), kLargestResolution)} {
    wishes.check();
    aim_.limits.max_size = wishes.limits.max_size;
    aim_.limits.check(problem_);
  }

  /// `observe` sees the levels of the first pass.
  Labels run(const Leiden::Observer& observe = {}) {
    Labels labels;
    workers_.lead([&] {
      labels = first_labels();
      if (!problem_.neighbours.empty()) {
        improve(labels, observe);
      }
    });
    return labels;
  }

  Solution solution(Labels& labels) {
    return gathered_ ? make_solution(*gathered_, labels)
                     : make_solution(problem_, labels, workers_);
  }
  [[nodiscard]] double resolution() const { return aim_.resolution; }

 private:
  Labels first_labels() {
    Labels labels;
    if (wishes_.initial.empty() || problem_.neighbours.empty()) {
      assign_singletons(labels, problem_.node_count());
      return labels;
    }
    if (gathered_) {
      labels = gathered_->from_callers_order(wishes_.initial.front());
    } else {
      labels = labels_for(problem_, wishes_.initial.front());
    }
    // A community that is too large starts as single nodes.
    const Node count = problem_.connect(labels);
    const Buffer<Node> sizes = problem_.community_sizes(labels, count);
    for (Node node = 0; node < labels.size(); ++node) {
      labels[node] = sizes[labels[node]] > aim_.limits.max_size ? count + node : labels[node];
    }
    number_by_first_node(labels);
    return labels;
  }

  void improve(Labels& labels, const Leiden::Observer& observe) {
    Effort effort(workers_);
    Leiden leiden(effort, LocalSearch::kLeastWorthBatches);
    RegionChoice choose_regions;
    Labels before;
    // Neither heat nor batches can promise a gain, but the choice by regions does.
    const auto careful_pass = [&](Heat heat, const Leiden::Observer& observer) {
      before.copy_from(labels);
      leiden.pass(problem_, {aim_.resolution, heat, aim_.limits}, random_, labels, observer);
      const Terms change = choose_regions(problem_, aim_.resolution, before, labels);
      const double gain = -change.intra - (aim_.resolution * change.inter);
      if (gain < kRoundingGain) {
        labels.swap(before);  // so that a stable partition stays just as it is
      }
      return gain;
    };
    for (std::size_t pass = 0; pass < std::max<std::size_t>(passes_, 1); ++pass) {
      if (wishes_.initial.empty()) {
        leiden.pass(problem_, aim_, random_, labels, pass == 0 ? observe : nullptr);
      } else {
        careful_pass({}, pass == 0 ? observe : nullptr);
      }
    }
    for (const Heat heat : {kHeat, Heat{}}) {
      while (passes_ == 0 && careful_pass(heat, {}) > kLeastGain) {
      }
    }
  }

  Workers workers_;
  std::optional<Arrangement> gathered_;
  const Problem& problem_;
  const Wishes& wishes_;
  std::size_t passes_;
  Random random_;
  Aim aim_;
};

}  // namespace

Solution single_leiden(const Problem& problem, const Wishes& wishes, const RunOptions& options) {
  Search search(problem, wishes, options);
  Labels labels = search.run();
  return search.solution(labels);
}

std::vector<Solution> leiden_levels(const Problem& problem, const Wishes& wishes,
                                    std::size_t max_levels, const RunOptions& options) {
  Search search(problem, wishes, options);
  std::vector<Labels> first_pass;
  Labels labels = search.run([&](const Labels& level) { first_pass.emplace_back(level); });

  // Later moves cross the borders of earlier levels, so each is cut along those of the next.
  std::vector<Solution> levels{search.solution(labels)};
  const auto quality = [&](const Solution& one) { return one.terms.quality(search.resolution()); };
  for (auto level = first_pass.rbegin(); level != first_pass.rend(); ++level) {
    cut_along(labels, *level);
    Solution finer = search.solution(*level);
    if (quality(finer) < quality(levels.back()) - kRoundingGain) {
      levels.push_back(std::move(finer));
      labels.copy_from(*level);
    }
  }
  std::reverse(levels.begin(), levels.end());
  levels.resize(std::min(levels.size(), max_levels));
  return levels;
}

}  // namespace mocd
