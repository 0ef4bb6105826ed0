// The algorithms that are only a choice of operators and of a selection: HP-MOCD as published,
// `evolve`, and the baselines.

#include <algorithm>
#include <memory>
#include <stdexcept>

#include "mocd/limits/feasibility.hpp"
#include "mocd/published/gene_search.hpp"
#include "mocd/published/operators/label_crossovers.hpp"
#include "mocd/published/operators/locus.hpp"
#include "mocd/published/papers.hpp"
#include "mocd/published/selection/grid_archive.hpp"
#include "mocd/published/selection/niching.hpp"
#include "mocd/search/blind_variation.hpp"
#include "mocd/search/seeds.hpp"

namespace mocd {
namespace {

Selection selection_called(const std::string& name, std::size_t objective_count,
                           std::size_t population_size, Random stream) {
  if (name == "nsga2") {
    return {};
  }
  if (name == "nsga3") {
    constexpr std::size_t kMostDirections = 1000;  // each member is compared with each
    const auto directions =
        reference_directions(objective_count, std::min(population_size, kMostDirections));
    return {[=](const auto& points, std::size_t count) mutable {
              return select_by_niches(points, count, directions, stream);
            },
            [](const auto& parents, Random& random) { return random.index(parents); }};
  }
  if (name == "pesa2") {
    const auto archive = std::make_shared<GridArchive>();
    return {[=](const auto& points, std::size_t count) mutable {
              return archive->select(points, count, stream);
            },
            [=](const auto& /*parents*/, Random& random) { return archive->pick(random); }};
  }
  throw std::invalid_argument("no selection is called " + name);
}

Result search_by_rules(const Arrangement& searched, const Objectives& objectives,
                       Operators<Node> operators, std::size_t size, const EvolutionRules& rules,
                       Run& run) {
  const Selection selection = selection_called(rules.selection, objectives.size(), size,
                                               Random(run.seed(), 0, Random::kNoChild));
  return GeneSearch(searched, &objectives, std::move(operators), size, run, selection,
                    rules.distinct)
      .search();
}

Operators<Node> locus_operators(const Graph& graph, const Breeding& breeding, bool one_gene) {
  Operators<Node> operators;
  operators.make_initial = [&](auto& child) { randomise_genes(graph, child.random, child.genes); };
  operators.breed = [&, one_gene, sampler = SubsetSampler(breeding.mutation_rate)](
                        const auto& population, Child<Node>& child) {
    Random& random = child.random;
    population.pick_parent(random).unpack(child.genes);
    if (random.chance(breeding.crossover_rate)) {
      population.pick_parent(random).unpack(child.scratch);
      uniform_crossover(child.genes, child.scratch, random);
    }
    if (!one_gene) {
      mutate_genes(graph, sampler, random, child.genes, child.scratch);
    } else if (random.chance(breeding.mutation_rate)) {
      const Node node = random.below(graph.node_count());
      child.genes[node] = random_neighbour(graph, node, random);
    }
  };
  operators.decode = decode_genes;
  return operators;
}

/// HP-MOCD's operators, for which a gene is a label. The vote compares labels across parents, so
/// only `decode` renumbers them.
template <class Label>
Operators<Label> hpmocd_operators(const Graph& graph, const Breeding& breeding) {
  const Node size = graph.node_count();
  Operators<Label> operators;
  operators.make_initial = [size](Child<Label>& child) {
    child.genes.resize_unset(size);
    std::generate(child.genes.begin(), child.genes.end(),
                  [&] { return static_cast<Label>(child.random.below(size)); });
  };
  operators.breed = [&, size, mutate = MajorityMutation<Label>(graph, breeding.mutation_rate)](
                        const auto& population, Child<Label>& child) {
    child.parents.resize(breeding.parents);
    for (const PackedLabels<Label>*& parent : child.parents) {
      parent = &population.pick_parent(child.random);
    }
    child.genes.resize_unset(simd::round_up(size + 1, simd::kRowLanes<Label>));
    vote_crossover(child.parents, breeding.crossover_rate, child.random, child.genes.data());
    mutate(child.genes.data(), child.random, child.mutation);
    child.genes.resize_unset(size);
  };
  return operators;
}

Result evolve_from_seeds(const Problem& problem, const Objectives& objectives,
                         const Breeding& breeding, const EvolutionRules& rules,
                         const SearchRequest& request, const RunOptions& options) {
  Run run(options);
  Arrangement searched = arrange(problem, run.context());
  check_feasible(request.limits, searched.problem);
  if (searched.problem.arc_count() == 0) {
    return singletons_result(problem, &objectives);
  }
  memetic::Seeds found = memetic::find_seeds(searched, objectives, request, run);
  memetic::Individuals& seeds = found.partitions;
  run.scheduler().release_scratch();
  run.limit_tasks(breeding.population);
  if (options.generations == 0) {
    run.finish_generation(seeds[0]->terms.quality(), seeds.size());
    run.stop(stopped_by::kEffort);
    const auto unpack = [&](std::size_t index, Labels& labels) {
      std::exchange(seeds[index], nullptr)->labels.unpack(labels);
    };
    FrontRule rule{&objectives};
    rule.known = mapped(seeds, [](const auto& one) { return Known{one->terms.intra, true}; });
    return finish_run(searched, run, seeds.size(), unpack, rule);
  }

  PerWorker<memetic::BlindVariation> variations(run.scheduler());
  const auto variation_for = [&](const Child<Node>& child) -> memetic::BlindVariation& {
    return variations.get(child.worker, searched.problem, request, found, run.context());
  };
  Operators<Node> operators;
  operators.seeds = mapped(seeds, [](const auto& seed) { return &seed->labels; });
  operators.make_initial = [&](Child<Node>& child) {
    seeds[child.random.index(seeds)]->labels.unpack(child.genes);
    variation_for(child).mutate(child.random, child.genes);
  };
  operators.breed = [&](const auto& population, Child<Node>& child) {
    Random& random = child.random;
    population.pick_parent(random).unpack(child.genes);
    if (random.chance(breeding.crossover_rate)) {
      variation_for(child).cross(population.pick_parent(random).unpacked(), random, child.genes);
    }
    if (random.chance(breeding.mutation_rate)) {
      variation_for(child).mutate(random, child.genes);
    }
  };
  return search_by_rules(searched, objectives, operators, breeding.population, rules, run);
}

}  // namespace

Result hpmocd_paper(const Problem& problem, const Breeding& breeding, const RunOptions& options) {
  // Narrow labels double the lanes of every vector, and stay in the cache in any order.
  constexpr Node kMostNarrow = simd::kBlank<std::uint16_t>;
  const auto search = [&](const Arrangement& searched, Run& run) {
    const auto with = [&](auto operators) {
      return GeneSearch(searched, nullptr, std::move(operators), breeding.population, run).search();
    };
    return problem.node_count() <= kMostNarrow
               ? with(hpmocd_operators<std::uint16_t>(searched.problem, breeding))
               : with(hpmocd_operators<std::uint32_t>(searched.problem, breeding));
  };
  return run_published(problem, nullptr, breeding, options, search, kMostNarrow);
}

Result evolve_memetic(const Problem& problem, const Objectives& objectives,
                      const Breeding& breeding, const EvolutionRules& rules,
                      const SearchRequest& request, const RunOptions& options) {
  breeding.check();
  request.check();
  const std::optional<Problem> tied = with_guests_tied(problem, request.limits);
  Result result =
      evolve_from_seeds(tied ? *tied : problem, objectives, breeding, rules, request, options);
  result.has_structure = result.has_structure || has_structure(problem, options);
  return result;
}

Result evolve_by_rules(const Problem& problem, const Objectives& objectives,
                       const Breeding& breeding, const EvolutionRules& rules,
                       const RunOptions& options) {
  const auto search = [&](const Arrangement& searched, Run& run) {
    auto operators = rules.of_hpmocd ? hpmocd_operators<Node>(searched.problem, breeding)
                                     : locus_operators(searched.problem, breeding, rules.one_gene);
    return search_by_rules(searched, objectives, std::move(operators), breeding.population, rules,
                           run);
  };
  return run_published(problem, &objectives, breeding, options, search);
}

}  // namespace mocd
