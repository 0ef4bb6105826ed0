#include "mocd/graph/labels.hpp"
#include "mocd/published/gene_search.hpp"
#include "mocd/published/operators/label_operators.hpp"
#include "mocd/published/operators/majority_mutation.hpp"
#include "mocd/published/papers.hpp"

namespace mocd {
namespace {

class Insga2Operators {
 public:
  Insga2Operators(const Graph& graph, const MajorityMutation<Node>& mutate, double crossover_rate,
                  std::size_t diversity)
      : graph_(graph), mutate_(mutate), crossover_rate_(crossover_rate), diversity_(diversity) {}

  void make_initial(Random& random, Labels& labels) {
    randomise_genes(graph_, random, other_);
    decode_genes(other_, labels, scratch_);
  }

  void breed(const GenePopulation& population, std::size_t child, Random& random, Labels& labels) {
    if (child < diversity_) {
      population.pick_from_front(child, random).genome.unpack(labels);
      overall_mutation(graph_, random, labels);
    } else {
      population.pick_parent(random).genome.unpack(labels);
      if (random.chance(crossover_rate_)) {
        population.pick_parent(random).genome.unpack(other_);
        one_way_crossover(labels, other_, random.below(graph_.node_count()));
      }
      labels.emplace_back();  // the mutation's spare place
      mutate_(labels.data(), random, mutation_);
      labels.pop_back();
    }
    split_into_components(graph_, labels);
  }

  static Node decode(const Labels& genes, Labels& labels) {
    labels.copy_from(genes);
    return count_of(labels);
  }

 private:
  const Graph& graph_;
  const MajorityMutation<Node>& mutate_;
  double crossover_rate_;
  std::size_t diversity_;
  Labels other_;
  Buffer<Node> scratch_;
  MajorityMutation<Node>::Scratch mutation_;
};

}  // namespace

Result insga2(const Problem& problem, const Objectives& objectives, const Breeding& breeding,
              std::size_t diversity, const RunOptions& options) {
  return run_published(
      problem, &objectives, breeding, options, [&](const auto& searched, Run& run) {
        const MajorityMutation<Node> mutate(searched.problem, breeding.mutation_rate);
        const Insga2Operators operators(searched.problem, mutate, breeding.crossover_rate,
                                        diversity);
        return GeneSearch(searched, objectives, breeding.population, operators,
                          run)(select_survivors);
      });
}

}  // namespace mocd
