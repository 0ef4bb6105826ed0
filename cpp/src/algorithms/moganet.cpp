#include "mocd/algorithms/moganet.hpp"

#include "mocd/leiden/locality.hpp"
#include "mocd/operators/locus.hpp"
#include "mocd/search/gene_search.hpp"

namespace mocd {
namespace {

class MoganetOperators {
 public:
  MoganetOperators(const Graph& graph, const Breeding& breeding)
      : graph_(graph), breeding_(breeding) {}

  void make_founder(Random& random, Genes& genes) const { randomise_genes(graph_, random, genes); }

  void breed(const GenePopulation& population, std::size_t /*child*/, Random& random,
             Genes& genes) {
    population.pick_parent(random).genome.unpack(genes);
    if (random.chance(breeding_.crossover_rate)) {
      population.pick_parent(random).genome.unpack(other_);
      uniform_crossover(genes, other_, random);
    }
    if (random.chance(breeding_.mutation_rate)) {
      const Node node = random.below(graph_.node_count());
      genes[node] = random_neighbour(graph_, node, random);
    }
  }

  Node decode(const Genes& genes, Labels& labels) { return decode_(genes, labels); }

 private:
  const Graph& graph_;
  const Breeding& breeding_;
  Genes other_;
  LocusDecoder decode_;
};

}  // namespace

Result moganet(const Problem& problem, const Objectives& objectives, const Breeding& breeding,
               const RunOptions& options) {
  breeding.check();
  require_modularity(problem);
  if (problem.neighbours.empty()) {
    return singletons_result(problem, &objectives);
  }
  Run run(options);
  const Arrangement searched = arrange(problem, run.workers());
  return search_genes(searched, objectives, breeding.population,
                      MoganetOperators(searched.problem, breeding), select_survivors, run);
}

}  // namespace mocd
