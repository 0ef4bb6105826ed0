#include "mocd/algorithms/hpmocd_memetic.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <stdexcept>
#include <utility>
#include <vector>

#include "mocd/algorithms/memetic/archive.hpp"
#include "mocd/algorithms/memetic/breeder.hpp"
#include "mocd/algorithms/memetic/gap_filling.hpp"
#include "mocd/algorithms/memetic/ladder.hpp"
#include "mocd/leiden/locality.hpp"
#include "mocd/objectives/modularity.hpp"
#include "mocd/partition/components.hpp"

namespace mocd {
namespace memetic {
namespace {

/// Neighbouring rungs start from independent lineages, so that crossing them tells something.
constexpr int kLineages = 4;
/// At γ, a community holds at most about n/γ nodes. The ladder ends where that is a few, and its
/// outer part begins where it is a few dozen, or fewer in a small graph.
constexpr int kStepsUnderNodeCount = 3;
constexpr double kNodesPerOuterCommunity = 64;
/// Its other outer part is where almost nothing is cut.
constexpr double kOuterCut = 0.005;

/// Repair is not tried on a founder with so many times more communities than the limits allow.
constexpr Node kMostMergedIntoOne = 64;
constexpr double kPassesARepair = 4;
constexpr double kMostTries = 2000;

// Random streams that no generation uses.
constexpr auto kInitialStream = static_cast<std::size_t>(-1);
constexpr auto kInsistingStream = static_cast<std::size_t>(-2);

/// The effort of a pass from which a graph counts as large.
constexpr double kLargePass = 1e6;

/// The default effort: so many passes over the graph, but more where they cost nothing, and fewer
/// where each takes long.
double effort_budget(const Graph& graph) {
  constexpr double kPasses = 1600;
  constexpr double kLeastEffort = 1e8;
  const auto pass = static_cast<double>(Effort::of_pass(graph));
  return std::max(kLeastEffort, kPasses * std::min(pass, std::sqrt(pass * kLargePass)));
}

class Search {
 public:
  Search(const RenumberedGraph& searched, const Breeding& breeding, const Wishes& wishes, Run& run)
      : searched_(searched),
        graph_(searched.graph),
        breeding_(breeding),
        wishes_(wishes),
        run_(run),
        finest_step_(
            std::max(kLineages, (2 * std::ilogb(graph_.node_count())) - kStepsUnderNodeCount)),
        // Below this, cutting even one typical edge never pays.
        coarsest_step_(-2 * (std::ilogb(graph_.effective_edges) + 1)),
        archive_(breeding.population),
        breeders_(run.workers()) {}

  Result search() {
    start_lineages();
    const std::vector<IndividualPtr> given = adopt_initial();
    insist_on_limits();
    build_ladder();
    while (!run_.stopped()) {
      breed_generation();
      run_.finish_generation(modularity(archive_.best_at(1)->terms), archive_.members().size());
      if (run_.open_ended() && ladder_.stalled()) {
        run_.stop(StopReason::kStalled);
      }
      if (run_.open_ended() && static_cast<double>(effort_) >= effort_budget(graph_)) {
        run_.stop(StopReason::kEffort);
      }
    }
    breeders_.clear();  // the front is about to need the room
    Random random(run_.seed(), 0, Random::kNoChild);
    const auto breeder_of = [this](unsigned worker) -> Breeder& { return breeder(worker); };
    std::vector<IndividualPtr> candidates =
        with_gaps_filled(graph_, archive_, breeder_of, random, run_.workers());
    // Crowding may have dropped one that nothing dominates.
    candidates.insert(candidates.end(), given.begin(), given.end());
    FrontRule rule;
    rule.witness_count = witnesses_.members().size();
    candidates.insert(candidates.end(), witnesses_.members().begin(), witnesses_.members().end());
    archive_ = witnesses_ = Archive(0);
    const auto unpack = [&](std::size_t index, Labels& labels) {
      std::exchange(candidates[index], nullptr)->labels.unpack(labels);
    };
    return finish_run(searched_, run_, candidates.size(), unpack, rule);
  }

 private:
  Breeder& breeder(unsigned worker) {
    return breeders_.get(worker, graph_, breeding_, wishes_.limits, run_.workers());
  }

  /// Runs `task(index, breeder, random, offspring)` in parallel, archives the offspring, and
  /// returns the effort that each task took.
  template <class Task>
  std::vector<std::uint64_t> produce(std::size_t generation, std::size_t task_count,
                                     const Task& task) {
    std::vector<std::vector<IndividualPtr>> offspring(task_count);
    std::vector<std::uint64_t> efforts(task_count);
    run_.for_each_own(task_count, [&](std::size_t index, unsigned worker) {
      Random random(run_.seed(), generation, index);
      const std::uint64_t before = breeder(worker).effort().spent();
      task(index, breeder(worker), random, offspring[index]);
      efforts[index] = breeder(worker).effort().spent() - before;
    });
    run_.share(
        task_count,
        [&](std::size_t index, Writer& writer) {
          writer(efforts[index]);
          write_individuals(offspring[index], writer);
        },
        [&](std::size_t index, Reader& reader) {
          reader(efforts[index]);
          offspring[index] = read_individuals(reader);
        });
    archive_.add(joined(offspring));
    effort_ = std::accumulate(efforts.begin(), efforts.end(), effort_);
    return efforts;
  }

  [[nodiscard]] bool too_fine(double resolution) const {
    const double nodes = graph_.node_count();
    return resolution > nodes / std::min(kNodesPerOuterCommunity, std::sqrt(nodes) / 2);
  }

  /// Each lineage goes down the ladder, every partition starting from the finer one before it.
  void start_lineages() {
    Labels singletons;
    assign_singletons(singletons, graph_.node_count());
    Labels components(graph_.node_count());
    const Node component_count = split_into_components(graph_, components);
    const bool witnessed = wishes_.limits.any();
    std::vector<std::vector<IndividualPtr>> unlimited(kLineages);
    if (witnessed) {
      witnesses_.add({breeder(0).score(singletons), breeder(0).score(components)});
    }
    archive_.add(
        {breeder(0).adopt(std::move(singletons)), breeder(0).adopt(std::move(components))});

    const bool large = static_cast<double>(Effort::of_pass(graph_)) > 2 * kLargePass;
    produce(0, kLineages, [&](std::size_t lineage, Breeder& maker, Random& random, auto& founders) {
      Labels labels;
      assign_singletons(labels, graph_.node_count());
      Labels uncapped = wishes_.limits.max_size < Limits::kNone ? labels : Labels();
      Buffer<Node> scratch;
      for (int step = finest_step_ - static_cast<int>(lineage); step >= coarsest_step_;
           step -= kLineages) {
        const double resolution = resolution_of_step(step);
        // Where a large graph has almost nothing left to cut, merging whole communities will do.
        if (large && step < -kLineages && intra_objective(graph_, labels) < 4 * kOuterCut) {
          maker.merge(labels, resolution, random);
        } else {
          maker.descend(labels, resolution, !too_fine(resolution), random);
        }
        const Node count = compact_labels(labels, scratch);
        if (!uncapped.empty()) {
          maker.descend_freely(uncapped, resolution, random);
        }
        if (witnessed) {
          unlimited[lineage].push_back(maker.score(uncapped.empty() ? labels : uncapped));
        }
        if (count / kMostMergedIntoOne <= wishes_.limits.max_count) {
          founders.push_back(
              maker.adopt_repaired(labels, resolution, Breeder::kUsualTries, random));
        }
        if (count <= component_count) {
          break;
        }
      }
    });
    if (witnessed) {
      run_.share(
          kLineages,
          [&](std::size_t lineage, Writer& writer) {
            write_individuals(unlimited[lineage], writer);
          },
          [&](std::size_t lineage, Reader& reader) {
            unlimited[lineage] = read_individuals(reader);
          });
      witnesses_.add(joined(unlimited));
    }
  }

  /// Archives each initial partition, and a pass from it. Returns those that keep the limits.
  std::vector<IndividualPtr> adopt_initial() {
    const double resolution = std::min(wishes_.resolution.value_or(1), kLargestResolution);
    produce(kInitialStream, wishes_.initial.size(),
            [&](std::size_t index, Breeder& maker, Random& random, auto& found) {
              Labels labels = searched_.from_callers_order(wishes_.initial[index]);
              maker.descend(labels, resolution, false, random);
              found.push_back(maker.adopt_repaired(std::move(labels), resolution,
                                                   Breeder::kUsualTries, random));
            });
    std::vector<IndividualPtr> given;
    for (const PackedLabels<Node>& partition : wishes_.initial) {
      run_.workers().checkpoint();
      if (IndividualPtr individual = breeder(0).adopt(searched_.from_callers_order(partition))) {
        given.push_back(std::move(individual));
      }
    }
    archive_.add(given);
    return given;
  }

  /// Where no founder could be repaired in a few tries, tries much longer from singletons.
  void insist_on_limits() {
    if (archive_.members().empty()) {
      const double passes = effort_budget(graph_) / static_cast<double>(Effort::of_pass(graph_));
      const int tries = static_cast<int>(std::min(passes / kPassesARepair / kLineages, kMostTries));
      produce(kInsistingStream, kLineages,
              [&](std::size_t /*index*/, Breeder& maker, Random& random, auto& found) {
                Labels singletons;
                assign_singletons(singletons, graph_.node_count());
                found.push_back(maker.adopt_repaired(std::move(singletons), 1, tries, random));
              });
    }
    if (archive_.members().empty()) {
      throw std::invalid_argument(
          "found no partition into connected communities within the limits of n_communities, "
          "min_size and max_size; the graph's shape may allow none, as when a hub has more leaves "
          "than fit in its community. Widen the limits, or pass such a partition as initial");
    }
  }

  void build_ladder() {
    const IndividualPtr& coarsest = archive_.members().front();
    for (int step = finest_step_; step >= coarsest_step_; --step) {
      const double resolution = resolution_of_step(step);
      const IndividualPtr& best = archive_.best_at(resolution);
      const bool outer =
          step < 0 ? best->terms[0] < coarsest->terms[0] + kOuterCut
                   : step > 0 && (too_fine(resolution) || best == archive_.members().back());
      ladder_.add(resolution, outer ? Ladder::Kind::kOuter : Ladder::Kind::kRegular);
      // It goes two steps past the last split found, to find coarser ones.
      if (step <= 0 && archive_.best_at(2 * resolution) == coarsest) {
        break;
      }
    }
    if (wishes_.resolution) {
      ladder_.add(std::clamp(*wishes_.resolution, 1 / kLargestResolution, kLargestResolution),
                  Ladder::Kind::kRequested);
    }
  }

  void breed_generation() {
    ladder_.fill_gaps(archive_);
    Random planning(run_.seed(), run_.generation(), Random::kNoChild);
    const std::vector<Mating> matings = ladder_.plan(archive_, breeding_.parents, planning);
    const auto efforts =
        produce(run_.generation(), matings.size(),
                [&](std::size_t index, Breeder& maker, Random& random, auto& children) {
                  if (run_.generation() == 1 || !run_.out_of_time()) {
                    children.push_back(maker.breed(matings[index], random));
                  }
                });
    ladder_.review(archive_, efforts);
  }

  const RenumberedGraph& searched_;
  const Graph& graph_;
  const Breeding& breeding_;
  const Wishes& wishes_;
  Run& run_;
  int finest_step_;
  int coarsest_step_;
  Archive archive_;
  /// Founders that heed no limit. Where a limit binds, the front stops changing with γ, so its own
  /// members there would all pass for stable.
  Archive witnesses_{0};
  Ladder ladder_;
  PerWorker<Breeder> breeders_;
  std::uint64_t effort_ = 0;
};

}  // namespace
}  // namespace memetic

Result hpmocd_memetic(const Graph& graph, const Breeding& breeding, const Wishes& wishes,
                      const RunOptions& options) {
  breeding.check();
  if (!(wishes.resolution.value_or(0) >= 0)) {
    throw std::invalid_argument("the resolution is negative or not a number");
  }
  wishes.limits.check(graph);
  if (graph.neighbours.empty()) {
    return singletons_result(graph);
  }
  Run run(options);
  const RenumberedGraph searched = renumber_for_locality(graph, run.workers());
  return memetic::Search(searched, breeding, wishes, run).search();
}

}  // namespace mocd
