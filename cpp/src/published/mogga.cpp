#include <algorithm>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "mocd/limits/boundary_moves.hpp"
#include "mocd/limits/feasibility.hpp"
#include "mocd/published/operators/adaptive_choice.hpp"
#include "mocd/published/operators/radial_growth.hpp"
#include "mocd/published/papers.hpp"

namespace mocd {
namespace {

using IndividualPtr = std::shared_ptr<const Zoning>;

// Table 2 of the paper: the share of the population that elites replace.
constexpr double kLeastReplaced = 0.15;
constexpr double kMostReplaced = 0.35;

std::vector<Point> costs_of(const std::vector<IndividualPtr>& individuals) {
  return mapped(individuals, [](const IndividualPtr& individual) { return individual->costs; });
}

class ZoneSearch {
 public:
  ZoneSearch(const Arrangement& searched, const Objectives& objectives, const Breeding& breeding,
             Run& run)
      : searched_(searched), objectives_(objectives), breeding_(breeding), run_(run) {}

  Result search(const Labels& components, Node fewest, Node most, std::size_t generations) {
    // Individual i keeps the count of `elites_[i % elites_.size()]` for life.
    elites_.resize(most - fewest + 1);
    run_.scheduler().for_each(population_.size(), [&](std::size_t index, unsigned worker) {
      Random random(run_.seed(), 0, index);
      const auto count = static_cast<Node>(fewest + (index % elites_.size()));
      BoundaryMoves& own = moves_.get(worker, graph_, objectives_);
      own.start_from(grow_radially(graph_, components, count, random), count);
      population_[index] = std::make_shared<Zoning>(own.finish());
    });
    update_elites(population_);

    std::vector<IndividualPtr> front;
    while (!run_.stopped()) {
      breed_generation();
      replace_worst(static_cast<double>(run_.generation()) / static_cast<double>(generations));
      front.clear();
      for (const std::vector<IndividualPtr>& elites : elites_) {
        front.insert(front.end(), elites.begin(), elites.end());
      }
      const auto quality = [&](const auto& one) {
        return terms_of(graph_, one->tallies).quality();
      };
      run_.finish_generation(quality(max_by(front, quality)), front.size());
    }
    const auto unpack = [&](std::size_t index, Labels& labels) {
      front[index]->labels.unpack(labels);
    };
    return finish_run(searched_, run_, front.size(), unpack, {&objectives_, true});
  }

 private:
  struct Used {
    std::optional<std::size_t> exchange;
    std::optional<std::size_t> mutation;
  };

  void breed_generation() {
    std::vector<IndividualPtr> children(population_.size());
    std::vector<Used> used(population_.size());
    run_.scheduler().for_each(population_.size(), [&](std::size_t index, unsigned worker) {
      Random random(run_.seed(), run_.generation(), index);
      BoundaryMoves& own = moves_.get(worker, graph_, objectives_);
      own.start_from(*population_[index]);
      if (random.chance(breeding_.crossover_rate)) {
        const std::size_t kind = used[index].exchange.emplace(exchanges_.draw(random));
        own.exchange(static_cast<BoundaryMoves::Exchange>(kind), random);
      }
      if (random.chance(breeding_.mutation_rate)) {
        const std::size_t kind = used[index].mutation.emplace(mutations_.draw(random));
        own.mutate(static_cast<BoundaryMoves::Mutation>(kind), random);
      }
      children[index] = std::make_shared<Zoning>(own.finish());
    });
    update_elites(children);

    for (std::size_t index = 0; index < population_.size(); ++index) {
      const auto& [exchange, mutation] = used[index];
      const bool better = dominates(children[index]->costs, population_[index]->costs);
      if (exchange) {
        exchanges_.record(*exchange, better);
      }
      if (mutation) {
        mutations_.record(*mutation, better);
      }
      if (!dominates(population_[index]->costs, children[index]->costs)) {
        population_[index] = children[index];
      }
    }
    exchanges_.adapt();
    mutations_.adapt();
  }

  [[nodiscard]] std::vector<IndividualPtr> of_count(const std::vector<IndividualPtr>& all,
                                                    std::size_t set) const {
    std::vector<IndividualPtr> some;
    for (std::size_t index = set; index < all.size(); index += elites_.size()) {
      some.push_back(all[index]);
    }
    return some;
  }

  /// Thins each set of elites by crowding, to as many as the population has of its count.
  void update_elites(const std::vector<IndividualPtr>& newcomers) {
    for (std::size_t set = 0; set < elites_.size(); ++set) {
      std::vector<IndividualPtr> all = of_count(newcomers, set);
      const std::size_t room = std::max<std::size_t>(all.size(), 2);
      all.insert(all.end(), elites_[set].begin(), elites_[set].end());
      elites_[set] = mapped(least_crowded_non_dominated(costs_of(all), room),
                            [&](std::size_t index) { return all[index]; });
    }
  }

  /// Elitist replacement: its lower bound rises to its upper one over the run.
  void replace_worst(double progress) {
    Random random(run_.seed(), run_.generation(), Random::kNoChild);
    const double least = kLeastReplaced + ((kMostReplaced - kLeastReplaced) * progress);
    const double share = least + ((kMostReplaced - least) * random.unit());
    for (std::size_t set = 0; set < elites_.size(); ++set) {
      const std::vector<Point> costs = costs_of(of_count(population_, set));
      const std::vector<Standing> ranked = select_survivors(costs, costs.size());
      const auto replaced =
          static_cast<std::size_t>((share * static_cast<double>(costs.size())) + random.unit());
      for (std::size_t place = costs.size() - replaced; place < costs.size(); ++place) {
        population_[set + (ranked[place].index * elites_.size())] =
            elites_[set][random.index(elites_[set])];
      }
    }
  }

  const Arrangement& searched_;
  const Problem& graph_ = searched_.problem;
  const Objectives& objectives_;
  const Breeding& breeding_;
  Run& run_;
  std::vector<IndividualPtr> population_{breeding_.population};
  std::vector<std::vector<IndividualPtr>> elites_;
  // Table 2 again: the first probabilities, and their bounds.
  AdaptiveChoice mutations_{{0.35, 0.35, 0.30}, 0.2, 0.6};
  AdaptiveChoice exchanges_{{0.5, 0.5}, 0.2, 0.8};
  PerWorker<BoundaryMoves> moves_{run_.scheduler()};
};

}  // namespace

Result mogga(const Problem& given, const Objectives& objectives, const Breeding& breeding,
             const Limits& limits, const RunOptions& options) {
  breeding.check();
  require_modularity(given);
  const std::optional<Problem> tied = with_guests_tied(given, limits);
  const Problem& problem = tied ? *tied : given;
  if (options.generations == 0) {
    throw std::invalid_argument("MOGGA+ needs a number of generations");
  }
  Run run(options);
  const Arrangement searched = arrange(problem, run.context());
  Labels components(problem.node_count());
  const Node component_count = split_into_components(searched.problem, components);
  check_feasible(limits, problem);
  if (problem.neighbours.empty()) {
    return singletons_result(problem, &objectives);
  }

  const Node fewest = std::max(limits.bound_counts() ? limits.min_count : 2, component_count);
  const Node by_default = std::min(kDefaultCounts, static_cast<Node>(breeding.population));
  const Node most = std::min(limits.bound_counts() ? limits.max_count : fewest + by_default - 1,
                             problem.node_count());
  if (most - fewest >= breeding.population) {
    throw std::invalid_argument("n_communities spans " + std::to_string(most - fewest + 1) +
                                " counts, and each needs a member of the population, which is " +
                                std::to_string(breeding.population));
  }
  return ZoneSearch(searched, objectives, breeding, run)
      .search(components, fewest, most, options.generations);
}

}  // namespace mocd
