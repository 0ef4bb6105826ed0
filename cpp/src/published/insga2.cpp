#include "mocd/published/gene_search.hpp"
#include "mocd/published/operators/label_crossovers.hpp"
#include "mocd/published/operators/locus.hpp"
#include "mocd/published/papers.hpp"

namespace mocd {

Result insga2(const Problem& problem, const Objectives& objectives, const Breeding& breeding,
              std::size_t diversity, const RunOptions& options) {
  const auto search = [&](const Arrangement& searched, Run& run) {
    const Graph& graph = searched.problem;
    const MajorityMutation<Node> mutate(graph, breeding.mutation_rate);
    Operators<Node> operators;
    operators.make_initial = [&](Child<Node>& child) {
      Genes links;
      randomise_genes(graph, child.random, links);
      decode_genes(links, child.genes, child.scratch);
    };
    operators.breed = [&](const auto& population, Child<Node>& child) {
      Random& random = child.random;
      Labels& labels = child.genes;
      if (child.index < diversity) {
        population.pick_from_front(child.index, random).unpack(labels);
        // Overall mutation: in turn, every node takes the label of a random neighbour.
        for (Node node = 0; node < graph.node_count(); ++node) {
          labels[node] = labels[random_neighbour(graph, node, random)];
        }
      } else {
        population.pick_parent(random).unpack(labels);
        if (random.chance(breeding.crossover_rate)) {
          population.pick_parent(random).unpack(child.scratch);
          one_way_crossover(labels, child.scratch, random.below(graph.node_count()));
        }
        labels.emplace_back();  // the mutation's spare place
        mutate(labels.data(), random, child.mutation);
        labels.pop_back();
      }
      split_into_components(graph, labels);
    };
    return GeneSearch(searched, &objectives, operators, breeding.population, run).search();
  };
  return run_published(problem, &objectives, breeding, options, search);
}

}  // namespace mocd
