#include <algorithm>
#include <functional>
#include <memory>
#include <stdexcept>
#include <vector>

#include "mocd/limits/feasibility.hpp"
#include "mocd/limits/guests.hpp"
#include "mocd/published/gene_search.hpp"
#include "mocd/published/operators/locus.hpp"
#include "mocd/published/operators/majority_mutation.hpp"
#include "mocd/published/operators/vote_crossover.hpp"
#include "mocd/published/papers.hpp"
#include "mocd/published/selection/grid_archive.hpp"
#include "mocd/published/selection/niching.hpp"
#include "mocd/search/blind_variation.hpp"
#include "mocd/search/seeds.hpp"

namespace mocd {
namespace {

/// The rules that choose the survivors, and the parents among them.
struct Selection {
  Survival survival;
  std::function<const GenePopulation::Member&(const GenePopulation&, Random&)> pick;
};

Selection selection_called(const std::string& name, std::size_t objective_count,
                           std::size_t population_size, Random& stream) {
  using Member = GenePopulation::Member;
  if (name == "nsga2") {
    return {select_survivors, [](const auto& population, Random& random) -> const Member& {
              return population.pick_parent(random);
            }};
  }
  if (name == "nsga3") {
    constexpr std::size_t kMostDirections = 1000;  // each member is compared with each
    const std::size_t most = std::min(population_size, kMostDirections);
    return {[&stream, directions = reference_directions(objective_count, most)](const auto& points,
                                                                                std::size_t count) {
              return select_by_niches(points, count, directions, stream);
            },
            [](const auto& population, Random& random) -> const Member& {
              return population.parents()[random.index(population.parents())];
            }};
  }
  if (name == "pesa2") {
    const auto archive = std::make_shared<GridArchive>();
    return {[&stream, archive](const auto& points, std::size_t count) {
              return archive->select(points, count, stream);
            },
            [archive](const auto& population, Random& random) -> const Member& {
              return population.parents()[archive->pick(random)];
            }};
  }
  throw std::invalid_argument("no selection is called " + name);
}

class LocusOperators {
 public:
  LocusOperators(const Graph& graph, const Breeding& breeding, const Selection& selection,
                 bool one_gene)
      : graph_(graph), breeding_(breeding), selection_(selection), one_gene_(one_gene) {}

  void make_initial(Random& random, Genes& genes) const { randomise_genes(graph_, random, genes); }

  void breed(const GenePopulation& population, std::size_t /*child*/, Random& random,
             Genes& genes) {
    selection_.pick(population, random).genome.unpack(genes);
    if (random.chance(breeding_.crossover_rate)) {
      selection_.pick(population, random).genome.unpack(other_);
      uniform_crossover(genes, other_, random);
    }
    if (!one_gene_) {
      mutate_genes(graph_, sampler_, random, genes, scratch_);
    } else if (random.chance(breeding_.mutation_rate)) {
      const Node node = random.below(graph_.node_count());
      genes[node] = random_neighbour(graph_, node, random);
    }
  }

  Node decode(const Genes& genes, Labels& labels) { return decode_genes(genes, labels, scratch_); }

 private:
  const Graph& graph_;
  const Breeding& breeding_;
  const Selection& selection_;
  bool one_gene_;
  SubsetSampler sampler_{breeding_.mutation_rate};
  Genes other_;
  Buffer<Node> scratch_;
};

/// HP-MOCD's operators, for which a gene is a label. The vote compares labels across parents, so
/// only `decode` renumbers them.
class HpmocdOperators {
 public:
  HpmocdOperators(const Graph& graph, const Breeding& breeding, const Selection& selection,
                  const MajorityMutation<Node>& mutate)
      : size_(graph.node_count()), breeding_(breeding), selection_(selection), mutate_(mutate) {}

  void make_initial(Random& random, Genes& genes) const {
    genes.resize_unset(size_);
    std::generate(genes.begin(), genes.end(), [&] { return random.below(size_); });
  }

  void breed(const GenePopulation& population, std::size_t /*child*/, Random& random,
             Genes& genes) {
    parents_.resize(breeding_.parents);
    for (const PackedLabels<Node>*& parent : parents_) {
      parent = &selection_.pick(population, random).genome;
    }
    genes.resize(simd::round_up(size_ + 1, simd::kRowLanes<Node>));
    vote_crossover(parents_, breeding_.crossover_rate, random, genes.data());
    mutate_(genes.data(), random, mutation_);
    genes.resize(size_);
  }

  Node decode(const Genes& genes, Labels& labels) {
    labels.copy_from(genes);
    return compact_labels(labels, scratch_);
  }

 private:
  Node size_;
  const Breeding& breeding_;
  const Selection& selection_;
  const MajorityMutation<Node>& mutate_;
  std::vector<const PackedLabels<Node>*> parents_;
  MajorityMutation<Node>::Scratch mutation_;
  Buffer<Node> scratch_;
};

/// The operators of search/blind_variation.hpp, for which a gene is a label.
class MemeticOperators {
 public:
  struct Setting {
    const Problem& problem;
    const SearchRequest& request;
    const memetic::Seeds& seeds;
    const Breeding& breeding;
    const Selection& selection;
    Context context;
  };

  explicit MemeticOperators(const Setting& setting) : of_(setting) {}
  /// A copy gets scratch space of its own.
  MemeticOperators(const MemeticOperators& other) : of_(other.of_) {}

  void make_initial(Random& random, Genes& genes) {
    of_.seeds.partitions[random.index(of_.seeds.partitions)]->labels.unpack(genes);
    vary_.mutate(random, genes);
  }

  void breed(const GenePopulation& population, std::size_t /*child*/, Random& random,
             Genes& genes) {
    of_.selection.pick(population, random).genome.unpack(genes);
    if (random.chance(of_.breeding.crossover_rate)) {
      vary_.cross(of_.selection.pick(population, random).genome.unpacked(), random, genes);
    }
    if (random.chance(of_.breeding.mutation_rate)) {
      vary_.mutate(random, genes);
    }
  }

  static Node decode(const Genes& genes, Labels& labels) {
    labels.copy_from(genes);
    return count_of(labels);
  }

 private:
  const Setting& of_;
  memetic::BlindVariation vary_{of_.problem, of_.request, of_.seeds, of_.context};
};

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
  Random stream(run.seed(), 0, Random::kNoChild);
  const Selection selection =
      selection_called(rules.selection, objectives.size(), breeding.population, stream);
  const MemeticOperators::Setting setting{searched.problem, request,   found,
                                          breeding,         selection, run.context()};
  GeneSearch search(searched, objectives, breeding.population, MemeticOperators(setting), run,
                    rules.distinct);
  return search(selection.survival, seeds);
}

}  // namespace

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
  return run_published(
      problem, &objectives, breeding, options, [&](const auto& searched, Run& run) {
        Random stream(run.seed(), 0, Random::kNoChild);
        const Selection selection =
            selection_called(rules.selection, objectives.size(), breeding.population, stream);
        const auto search_with = [&](const auto& operators) {
          GeneSearch search(searched, objectives, breeding.population, operators, run,
                            rules.distinct);
          return search(selection.survival);
        };
        if (!rules.of_hpmocd) {
          return search_with(LocusOperators(searched.problem, breeding, selection, rules.one_gene));
        }
        const MajorityMutation<Node> mutate(searched.problem, breeding.mutation_rate);
        return search_with(HpmocdOperators(searched.problem, breeding, selection, mutate));
      });
}

}  // namespace mocd
