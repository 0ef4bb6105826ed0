// The sequence of passes that the header describes, and the nested levels for networkx.

#include "mocd/search/single_leiden.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "mocd/graph/members.hpp"
#include "mocd/leiden/region_choice.hpp"
#include "mocd/limits/feasibility.hpp"
#include "mocd/quality/invariants.hpp"
#include "mocd/search/crossover.hpp"
#include "mocd/search/interval_queue.hpp"

namespace mocd {
namespace {

/// A change in Q under this may be a rounding error.
constexpr double kRoundingGain = 1e-14;

/// No known graph needs so many passes, but at a huge resolution rounding errors could pass for
/// gains.
constexpr int kMostPasses = 1000;

class SingleSearch : SingleRun {
 public:
  SingleSearch(const Problem& problem, const SearchRequest& request, const RunOptions& options)
      : SingleRun(problem, options),
        request_(request),
        passes_(options.generations),
        random_(options.seed),
        settings_{request.main_resolution(), {}, Limits::capped(request.limits.max_size)} {
    request.check();
    check_feasible(settings_.limits, problem_);
  }

  /// Runs the search. `observe` sees the levels of the first pass.
  Labels run(const Leiden::Observer& observe = {}) {
    return context_.phase("passes", [&] {
      Labels labels = first_labels();
      if (problem_.arc_count() > 0) {
        improve(labels, observe);
      }
      assert(labels.empty() || keeps_bounds(problem_, settings_.limits, labels));
      return labels;
    });
  }

  Solution solution(Labels& labels) {
    return context_.phase("scoring the result", [&] { return solution_of(labels, false); });
  }
  [[nodiscard]] double resolution() const { return settings_.resolution; }

 private:
  Labels first_labels() {
    if (request_.initial.empty()) {
      return singletons(problem_.node_count(), scheduler_);
    }
    Labels labels = contracted_ ? contracted_->from_callers_order(request_.initial.front())
                                : labels_for(problem_, request_.initial.front());
    // A community that is too large starts as single nodes. So does an isolated node, which
    // `connect` leaves in its community if there are negative weights.
    const Node count = problem_.connect(labels);
    const Buffer<Node> sizes = problem_.community_sizes(labels, count);
    for (Node node = 0; node < labels.size(); ++node) {
      const bool alone =
          sizes[labels[node]] > settings_.limits.max_size || problem_.is_isolated(node);
      labels[node] = alone ? count + node : labels[node];
    }
    number_by_first_node(labels);
    return labels;
  }

  void improve(Labels& labels, const Leiden::Observer& observe) {
    Effort effort(context_);
    Leiden leiden(effort, LargeRounds::kSynchronous);
    for (std::size_t count = 0; count < std::max<std::size_t>(passes_, 1); ++count) {
      const auto pass = [&] {
        leiden.pass(problem_, settings_, random_, labels, count == 0 ? observe : nullptr);
      };
      if (request_.initial.empty()) {
        pass();
      } else {
        keep_gains(labels, pass);
      }
    }
    if (passes_ > 0) {
      return;
    }
    if (request_.initial.empty()) {
      keep_gains(labels, [&] { cross_with_fresh_start(leiden, effort, labels); });
    }
    const Tuning& tuning = context_.tuning;
    for (const Annealing annealing : {Annealing::strong(tuning), Annealing{}}) {
      const MoveSettings settings{settings_.resolution, annealing, settings_.limits};
      for (int count = 0; count < kMostPasses; ++count) {
        const auto pass = [&] { leiden.pass(problem_, settings, random_, labels); };
        if (!(keep_gains(labels, pass) > tuning[memetic::kMinGain])) {
          break;
        }
      }
    }
  }

  /// Runs `step`, keeps its outcome only in the regions where it is no worse, and returns the gain.
  /// Annealing and synchronous rounds could otherwise lower the quality.
  template <class Step>
  double keep_gains(Labels& labels, const Step& step) {
    Labels before;
    Helpers(scheduler_).copy(labels, before);
    step();
    const Terms change = RegionChoice()(problem_, settings_.resolution, before, labels, scheduler_);
    const double gain = -change.intra - (settings_.resolution * change.inter);
    if (gain < kRoundingGain) {
      labels.swap(before);  // so that a stable partition stays just as it is
    }
    return gain;
  }

  /// Crosses the result of the first pass with that of another. That undoes the large communities
  /// which one pass made by chance, as later passes seldom do, and raises Q by up to 0.001.
  void cross_with_fresh_start(Leiden& leiden, Effort& effort, Labels& labels) {
    const memetic::IndividualPtr one = memetic::make_individual(problem_, labels, scheduler_);
    assign_singletons(labels, problem_.node_count(), scheduler_);
    leiden.pass(problem_, settings_, random_, labels);
    const memetic::IndividualPtr other = memetic::make_individual(problem_, labels, scheduler_);
    memetic::Crossover crossover(problem_, leiden, effort);
    crossover.coarsen({one, other}, settings_.resolution, random_);
    const bool first_leads =
        one->terms.quality(settings_.resolution) > other->terms.quality(settings_.resolution);
    labels = crossover.at_top(first_leads ? *one : *other);
    crossover.search_top(settings_, random_, labels);
    crossover.uncoarsen(settings_, /*mutates=*/true, /*is_searched=*/true, random_, labels);
  }

  const SearchRequest& request_;
  std::size_t passes_;
  Random random_;
  MoveSettings settings_;
};

}  // namespace

Solution single_leiden(const Problem& problem, const SearchRequest& request,
                       const RunOptions& options) {
  SingleSearch search(problem, request, options);
  Labels labels = search.run();
  return search.solution(labels);
}

std::vector<Solution> leiden_levels(const Problem& problem, const SearchRequest& request,
                                    std::size_t max_levels, const RunOptions& options) {
  SingleSearch search(problem, request, options);
  std::vector<Labels> first_pass;
  Labels labels = search.run([&](const Labels& level) { first_pass.emplace_back(level); });

  // Later moves cross the borders of earlier levels. To make the levels nest, each is cut along the
  // borders of the next coarser one.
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
