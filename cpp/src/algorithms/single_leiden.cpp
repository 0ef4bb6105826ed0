#include "mocd/algorithms/single_leiden.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "mocd/algorithms/memetic/crossover.hpp"
#include "mocd/operators/region_choice.hpp"
#include "mocd/partition/overlaps.hpp"

namespace mocd {
namespace {

/// Until stable, passes are annealed first. Without that, they end up to 0.0006 lower.
constexpr Heat kHeat{0.5, 4};
constexpr double kLeastGain = 1e-5;
constexpr double kRoundingGain = 1e-14;

class SingleSearch {
 public:
  SingleSearch(const Problem& problem, const Wishes& wishes, const RunOptions& options)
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
    if (wishes_.initial.empty()) {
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
    for (std::size_t count = 0; count < std::max<std::size_t>(passes_, 1); ++count) {
      const auto pass = [&] {
        leiden.pass(problem_, aim_, random_, labels, count == 0 ? observe : nullptr);
      };
      if (wishes_.initial.empty()) {
        pass();
      } else {
        keep_gains(labels, pass);
      }
    }
    if (passes_ > 0) {
      return;
    }
    if (wishes_.initial.empty()) {
      keep_gains(labels, [&] { cross_with_fresh_start(leiden, effort, labels); });
    }
    for (const Heat heat : {kHeat, Heat{}}) {
      const Aim aim{aim_.resolution, heat, aim_.limits};
      while (keep_gains(labels, [&] { leiden.pass(problem_, aim, random_, labels); }) >
             kLeastGain) {
      }
    }
  }

  /// Neither heat nor batches can promise a gain, so a step is kept only in the regions where it
  /// paid. Returns the gain.
  template <class Step>
  double keep_gains(Labels& labels, const Step& step) {
    Labels before(labels);
    step();
    const Terms change = RegionChoice()(problem_, aim_.resolution, before, labels);
    const double gain = -change.intra - (aim_.resolution * change.inter);
    if (gain < kRoundingGain) {
      labels.swap(before);  // so that a stable partition stays just as it is
    }
    return gain;
  }

  /// Passes seldom undo the large communities that the first one made by chance. To seek among the
  /// groups on which two first passes agree does, and is worth up to 0.001.
  void cross_with_fresh_start(Leiden& leiden, Effort& effort, Labels& labels) {
    const memetic::IndividualPtr one = memetic::make_individual(problem_, labels, workers_);
    assign_singletons(labels, problem_.node_count());
    leiden.pass(problem_, aim_, random_, labels);
    const memetic::IndividualPtr other = memetic::make_individual(problem_, labels, workers_);
    Scaffold scaffold(effort, leiden);
    memetic::Crossover crossover(problem_, scaffold, leiden, effort);
    crossover.start_from({one, other}, aim_.resolution, random_);
    const bool first_leads =
        one->terms.quality(aim_.resolution) > other->terms.quality(aim_.resolution);
    labels = crossover.at_top(first_leads ? *one : *other);
    crossover.search_top(aim_, random_, labels);
    scaffold.descend(aim_, scaffold.height(), random_, labels);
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
  SingleSearch search(problem, wishes, options);
  Labels labels = search.run();
  return search.solution(labels);
}

std::vector<Solution> leiden_levels(const Problem& problem, const Wishes& wishes,
                                    std::size_t max_levels, const RunOptions& options) {
  SingleSearch search(problem, wishes, options);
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
