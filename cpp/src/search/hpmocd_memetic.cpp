// The main loop of the default search. The header has the outline of the method.

#include "mocd/search/hpmocd_memetic.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "gap_filling.hpp"
#include "isolated_nodes.hpp"
#include "mocd/leiden/arrangement.hpp"
#include "mocd/limits/feasibility.hpp"
#include "mocd/search/sweep.hpp"

namespace mocd {
namespace memetic {
namespace {

/// About the work of one child, and of completing the front, in scans of the graph. These are only
/// the first guesses of the queue and of the progress bar.
constexpr double kScansAChild = 8;
constexpr double kScansToExplore = 200;

Demand demand_of(const SearchRequest& request, const Arrangement& searched) {
  Demand demand{std::max(request.main_resolution(), 1 / kLargestResolution)};
  demand.knows_finest = !searched.problem.term;
  // Users ask for densities up to that of a clique.
  if (searched.callers->is_potts && !searched.problem.term) {
    demand.high = kLargestResolution;
  }
  return demand;
}

/// Whether a number of communities is near enough to the limits for a repair to be worthwhile. That
/// of many communities is costly, and keeps little of the partition unless the count is near.
bool is_near(Node count, const Limits& limits, const Tuning& tuning) {
  const Node nearest = std::clamp(count, limits.min_count, limits.max_count);
  const auto [low, high] = std::minmax(count, nearest);
  return high / low < (nearest > static_cast<Node>(tuning[kLargeCount]) ? 4 : 64);
}

class QueueSearch {
 public:
  QueueSearch(const Arrangement& searched, const Breeding& breeding, const SearchRequest& request,
              Run& run)
      : searched_(searched), breeding_(breeding), request_(request), run_(run) {
    run_.limit_tasks(concurrent_tasks(Effort::of_scan(problem_), tuning_));
  }

  /// `communities` is the result of a pass at γ = 1, or is empty.
  Result search(Labels communities) {
    run_.expect_work(std::max(budget(kScansToExplore * scan_), kScansToExplore * scan_));
    context_.phase("first partitions", [&] { add_first_partitions(std::move(communities)); });
    complete_front();
    impose_limits();
    context_.phase("improving", [&] { improve(); });
    return finish();
  }

  /// See `search_as_stage`.
  Individuals stage(double share) {
    context_.phase("first partitions", [&] { add_first_partitions({}); });
    if (share > 0) {
      complete_front();
    }
    impose_limits();
    const double most_work = share * budget(runner_.work());
    context_.phase("improving", [&] {
      for (Node failures = 0;
           failures < patience() && !has_spent(most_work) && !runner_.is_late();) {
        const double work_left = most_work - runner_.work();
        failures = breed(queue_.improve(archive_, work_left, breeding_.parents)) ? 0 : failures + 1;
      }
    });
    if (!problem_.term || runner_.is_late()) {
      return joined({archive_.members(), given_});
    }
    return fill_gaps(*archive_.best_at(0)).members;
  }

 private:
  void complete_front() {
    // A sweep cannot be cut short, and on a large graph the queue alone does as well for its time.
    // The partitions at different weights of a term do not nest, as a sweep assumes.
    const bool is_hurried = kScansToExplore * scan_ > tuning_[kMinTimedWork] &&
                            context_.seconds_left() < 10 * context_.elapsed();
    if (!is_large_ && !is_warm_ && !problem_.term && !run_.on_any_rank(is_hurried)) {
      context_.phase("sweeping", [&] { add_sweeps(); });
    }
    context_.phase("exploring", [&] { explore(); });
  }

  /// The generations in a row without a gain, after which the search has stalled.
  [[nodiscard]] Node patience() const {
    return std::clamp<Node>(problem_.node_count() / 15, 2, tuning_[kMaxFailures]);
  }
  [[nodiscard]] bool has_spent(double most_work) const {
    return runner_.work() + (2 * kScansAChild * scan_) > most_work;
  }

  /// The work that the whole search may take, unless the caller limits its generations or its time.
  [[nodiscard]] double budget(double work_of_exploring) const {
    // However large the graph is, a little is left for the intervals of the highest rank.
    const double usual = std::min(tuning_[kBudgetFactor] * work_of_exploring, tuning_[kMaxBudget]);
    const double full = std::max({usual, tuning_[kMinBudget], 1.125 * work_of_exploring});
    // A budget stands for a time, and a unit of work takes longer under a term.
    return full * (problem_.term ? 2.0 / 3 : 1) / (is_warm_ ? 2 : 1);
  }

  void add_first_partitions(Labels communities) {
    const auto find = [&](std::size_t index, Breeder& breeder, Random& random) {
      const double resolution = index == 0 ? demand_.main : 1;
      Labels labels = resolution == 1 ? std::move(communities) : Labels();
      if (labels.empty()) {
        assign_singletons(labels, problem_.node_count(), breeder.effort().helpers());
        breeder.improve(labels, resolution, random);
      }
      if (index == 0) {
        breeder.improve(labels, resolution, random);
      }
      return breeder.score_if_feasible(std::move(labels));
    };
    archive_.add(runner_.produce(demand_.main == 1 ? 1 : 2, find));
    add_extremes();
    const double to_match = archive_.best_quality(demand_.main) - tuning_[kMaxWarmLoss];
    add_given();
    is_warm_ = has_many_given() && !request_.limits.any() &&
               std::any_of(given_.begin(), given_.end(), [&](const IndividualPtr& one) {
                 return one->terms.quality(demand_.main) >= to_match;
               });
  }

  /// Adds the two ends of the front: singletons, and the connected components.
  void add_extremes() {
    Breeder& breeder = runner_.breeder(0);
    const Helpers helpers = breeder.effort().helpers();
    Labels components;
    helpers.fill(components, problem_.node_count(), 0);
    problem_.connect(components, helpers);
    problem_.separate_fixed(components);
    archive_.add({breeder.score_if_feasible(singletons(problem_.node_count(), helpers)),
                  breeder.score_if_feasible(std::move(components))});
  }

  [[nodiscard]] bool has_many_given() const {
    return request_.initial.size() > static_cast<std::size_t>(tuning_[kMatingsAtOnce]);
  }

  /// Adds the caller's partitions as they are. A few also get a pass each, where they belong.
  void add_given() {
    const auto score = [&](std::size_t index, Breeder& breeder, Random& /*random*/) {
      return breeder.score_if_feasible(searched_.from_callers_order(request_.initial[index]));
    };
    const auto improve = [&](std::size_t index, Breeder& breeder, Random& random) {
      const double resolution = request_.resolution_of_initial(index);
      Labels labels = searched_.from_callers_order(request_.initial[index]);
      breeder.improve(labels, resolution, random);
      return breeder.repair_and_score(std::move(labels), resolution, {kRepairRounds}, random);
    };
    given_ = runner_.produce(request_.initial.size(), score);
    archive_.add(runner_.produce(has_many_given() ? 0 : request_.initial.size(), improve));
    archive_.add(given_);
  }

  /// Adds the partitions of four sweeps, whose resolutions interleave. Children resemble their
  /// parents, but the sweeps are independent of each other, so the matings get more to choose from.
  ///
  /// The Potts model ignores degrees, so at a high γ the hubs form one dense community. No move
  /// undoes that at a lower γ, where each hub would do better with its leaves. There, two of the
  /// sweeps find each partition from singletons. Measured: that gains up to 0.01 on as-internet.
  void add_sweeps() {
    constexpr std::size_t kSweeps = 4;
    // Most nodes are alone at a γ of 1 / f2 of the singletons.
    double resolution = std::clamp(1 / archive_.envelope().back()->terms.inter, 16.0,
                                   problem_.node_count() + 16.0) /
                        4;
    std::vector<std::vector<double>> resolutions(kSweeps);
    for (std::size_t step = 0; resolution >= demand_.low / 2; ++step) {
      resolutions[step % kSweeps].push_back(resolution);
      queue_.add_tried(resolution, kScansAChild * scan_);
      resolution /= std::sqrt(2.0);
    }
    const Node fewest = archive_.envelope().front()->community_count;
    const auto find = [&](std::size_t index, Breeder& breeder, Random& random) {
      if (searched_.callers->is_potts && index % 2 == 1) {
        return mapped(resolutions[index],
                      [&](double one) { return breeder.find_from_singletons(one, random); });
      }
      return mapped(sweep(problem_, resolutions[index], fewest, breeder.effort(), random),
                    [&](const Labels& one) { return breeder.score_if_feasible(Labels(one)); });
    };
    archive_.add(runner_.produce(kSweeps, find));
  }

  /// One turn of the loop. Returns whether any mating has gained.
  bool breed(std::vector<Mating> matings) {
    // Side by side, the longest matings go first, so that the threads end together. In turn, the
    // queue's order stays, since a time limit may end the turn early.
    if (!is_large_) {
      stable_sort_by(matings, [](const Mating& one) { return -one.expected_work; });
    }
    archive_.add(runner_.produce(matings.size(), [&](auto index, auto& breeder, auto& random) {
      return runner_.is_late() ? Individuals() : breeder.breed(matings[index], random);
    }));
    bool has_gained = false;
    for (std::size_t index = 0; index < matings.size(); ++index) {
      has_gained |= queue_.review(matings[index], runner_.work_of(index), archive_);
    }
    return has_gained;
  }

  void explore() {
    while (!run_.on_any_rank(runner_.is_late())) {
      std::vector<Mating> matings = queue_.explore(archive_);
      if (matings.empty()) {
        return;
      }
      breed(std::move(matings));
    }
  }

  /// A search from singletons cannot start within a limit on the count or a least size. So the
  /// front is first explored without limits. Throws `std::invalid_argument` if no partition can
  /// keep them.
  void impose_limits() {
    if (!request_.limits.any()) {
      return;
    }
    std::swap(archive_, unconstrained_);
    limits_ = request_.limits;
    add_extremes();
    add_given();
    context_.phase("meeting the limits", [&] { add_repaired(); });
  }

  /// Repairs the partitions of the front without limits, except for those with far too many or too
  /// few communities. Under `max_size`, a pass from singletons that keeps it takes the place of
  /// each, since cutting a large community along spanning trees gives poor parts.
  void add_repaired() {
    std::vector<Target> free = queue_.tried(unconstrained_);
    stable_sort_by(free, [&](const Target& one) {
      return std::max(one.resolution / demand_.main, demand_.main / one.resolution);
    });
    const double most_work = last_repair_work(problem_, tuning_);
    const auto repair = [&](const Target& target, Breeder& breeder, Random& random) {
      Labels labels = target.incumbent->labels.unpacked();
      if (limits_.max_size < Limits::kNone) {
        labels = singletons(problem_.node_count());
        breeder.improve(labels, target.resolution, random);
      }
      return is_near(compact_labels(labels), limits_, tuning_)
                 ? breeder.repair_and_score(std::move(labels), target.resolution,
                                            {kRepairRounds, most_work}, random)
                 : nullptr;
    };
    // Where a hub rules the limits out, each repair fails only after much work.
    const double work_at_start = runner_.work();
    const auto gives_up = [&] {
      return archive_.members().empty()
                 ? runner_.work() - work_at_start > 2 * most_work || context_.is_overdue()
                 : runner_.is_late();
    };
    const std::size_t at_once = is_large_ ? 1 : tuning_[kMatingsAtOnce] / 2 + 1;
    for (std::size_t first = 0; first < free.size(); first += at_once) {
      archive_.add(runner_.produce(std::min(at_once, free.size() - first),
                                   [&](auto index, auto& breeder, auto& random) {
                                     return repair(free[first + index], breeder, random);
                                   }));
      if (run_.on_any_rank(gives_up())) {
        break;
      }
    }

    // The last attempts start from singletons, and get far more rounds.
    constexpr int kLastAttempts = 4;
    const auto attempt = [&](auto /*index*/, Breeder& breeder, Random& random) {
      return breeder.effort().is_overdue()
                 ? nullptr
                 : breeder.repair_and_score(singletons(problem_.node_count()), 1,
                                            {kLastRepairRounds, most_work}, random);
    };
    archive_.add(runner_.produce(archive_.members().empty() ? kLastAttempts : 0, attempt));
    if (archive_.members().empty()) {
      const std::string when = context_.is_overdue() ? "before time_limit passed, " : "";
      throw std::invalid_argument(
          when +
          "found no partition into connected communities within the limits of n_communities, "
          "min_size and max_size; the graph's shape may allow none, as when a hub has more leaves "
          "than fit in its community. Widen the limits, or pass such a partition as initial");
    }
  }

  void improve() {
    const double most_work = budget(runner_.work());
    run_.expect_work(std::max(most_work, runner_.work() + (kScansAChild * scan_)));
    for (Node failures = 0; !run_.stopped();) {
      // The first generation keeps to the budget in any case, so that `generations=1` is never
      // slower than the default.
      const bool has_budget = run_.open_ended() || run_.generation() == 1;
      const double work_left = has_budget ? most_work - runner_.work() : HUGE_VAL;
      failures = breed(queue_.improve(archive_, work_left, breeding_.parents)) ? 0 : failures + 1;
      run_.finish_generation(archive_.best_quality(1), archive_.members().size());
      if (run_.open_ended() && failures >= patience()) {
        run_.stop(stopped_by::kStalled);
      }
      if (run_.open_ended() && has_spent(most_work)) {
        run_.stop(stopped_by::kEffort);
      }
    }
  }

  FilledFront fill_gaps(const Individual& base) {
    return context_.phase(
        "gap filling", [&] { return with_gaps_filled(problem_, archive_, base, runner_, run_); });
  }

  /// Makes the front. The memory of the search is given back on the way, because the front needs
  /// it.
  Result finish() {
    runner_.release_memory();
    run_.scheduler().release_scratch();
    // On a large graph, filling the gaps and scoring what fills them could overrun a short time
    // limit by half. All ranks have the same reason to stop, so they decide alike.
    const bool is_hurried =
        is_large_ && run_.stop_reason() == stopped_by::kTimeLimit && run_.history().size() == 1;
    FilledFront filled = is_hurried
                             ? FilledFront{archive_.members(), {}}
                             : fill_gaps(*(limits_.any() ? unconstrained_ : archive_).best_at(1));
    FrontRule rule{nullptr, false, unconstrained_.envelope().size(), filled.spares.size()};
    Individuals candidates = joined({std::move(filled.members), std::move(given_),
                                     std::move(filled.spares), unconstrained_.envelope()});
    rule.known = mapped(candidates, [](const IndividualPtr& one) {
      return Known{one->terms.intra, one->is_connected};
    });
    archive_ = unconstrained_ = Archive(0);
    // Scoring a partition takes far less memory than a mating does.
    run_.limit_tasks(32 * concurrent_tasks(Effort::of_scan(problem_), tuning_));
    const auto unpack = [&](std::size_t index, Labels& labels) {
      std::exchange(candidates[index], nullptr)->labels.unpack(labels);
    };
    return finish_run(searched_, run_, candidates.size(), unpack, rule);
  }

  const Arrangement& searched_;
  const Breeding& breeding_;
  const SearchRequest& request_;
  Run& run_;
  const Problem& problem_ = searched_.problem;
  const Context context_ = run_.context();
  const Tuning& tuning_ = run_.tuning();
  const double scan_ = static_cast<double>(Effort::of_scan(problem_));
  const bool is_large_ = Effort::is_large(problem_, tuning_);
  const Demand demand_ = demand_of(request_, searched_);
  IntervalQueue queue_{demand_, kScansAChild * scan_, tuning_};
  /// The limits that are in force.
  Limits limits_;
  OffspringRunner runner_{problem_, breeding_, limits_, run_};
  Archive archive_{breeding_.population};
  /// Under limits, the front without them. Stability is measured against it: where a limit binds,
  /// the front stops changing with γ, and its own members would all look stable.
  Archive unconstrained_{breeding_.population};
  /// The caller's initial partitions that keep the limits. They are candidates for the front even
  /// if the archive has dropped them to save room.
  Individuals given_;
  bool is_warm_ = false;
};

}  // namespace

Individuals search_as_stage(const Arrangement& searched, const SearchRequest& request, double share,
                            Run& run) {
  return QueueSearch(searched, kUsualBreeding, request, run).stage(share);
}

}  // namespace memetic

std::size_t concurrent_tasks(std::uint64_t scan_work, const Tuning& tuning) {
  const bool is_large = static_cast<double>(scan_work) > tuning[kLargeScanWork];
  return is_large ? 1 : tuning[memetic::kMatingsAtOnce];
}

Result hpmocd_memetic(const Problem& problem, const Breeding& breeding,
                      const SearchRequest& request, const RunOptions& options) {
  breeding.check();
  request.check();
  const auto search = [&](const Problem& part, const SearchRequest& asked) {
    Run run(options, static_cast<bool>(part.split));
    Labels communities;
    const Arrangement searched = arrange(part, run.context(), kWindow, &communities);
    check_feasible(asked.limits, searched.problem);
    return searched.problem.arc_count() == 0 ? singletons_result(part)
                                             : memetic::QueueSearch(searched, breeding, asked, run)
                                                   .search(std::move(communities));
  };
  const std::optional<Problem> tied = with_guests_tied(problem, request.limits);
  return memetic::search_without_isolated(tied ? *tied : problem, request, options, search);
}

bool has_structure(const Problem& problem, const RunOptions& options) {
  RunOptions shortest;
  shortest.threads = options.threads;
  shortest.check_interrupt = options.check_interrupt;
  shortest.time_limit = 0;  // only `min_timed_work` counts then, which is the same in every run
  return hpmocd_memetic(problem, kUsualBreeding, {}, shortest).has_structure;
}

}  // namespace mocd
