#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "mocd/leiden/arrangement.hpp"
#include "mocd/published/batch_evaluator.hpp"
#include "mocd/published/operators/majority_mutation.hpp"
#include "mocd/published/operators/vote_crossover.hpp"
#include "mocd/published/papers.hpp"
#include "mocd/published/population.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {
namespace {

template <class Label>
class PaperSearch {
 public:
  PaperSearch(const Arrangement& searched, const Breeding& breeding, Run& run)
      : searched_(searched), breeding_(breeding), run_(run) {}

  Result search() {
    const auto breed = [this](std::size_t generation) {
      run_.for_each_on_rank(population_.size(), [&](std::size_t index, unsigned worker) {
        make_child(generation, index, scratch_.get(worker, graph_, breeding_));
      });
      evaluate_intra();
    };
    evolve(population_, breed, select_survivors, run_);
    return result();
  }

 private:
  using Genome = PackedLabels<Label>;

  struct Scratch {
    Scratch(const Graph& graph, const Breeding& breeding)
        : labels(simd::round_up(graph.node_count() + 1, simd::kRowLanes<Label>)),
          parents(breeding.parents) {}

    Buffer<Label> labels;
    std::vector<const Genome*> parents;
    typename MajorityMutation<Label>::Scratch mutation;
    typename BatchEvaluator<Label>::Scratch evaluation;
  };

  /// Breeds a child and computes its f2. Its f1 waits for a batch.
  void make_child(std::size_t generation, std::size_t index, Scratch& scratch) {
    Random random(run_.seed(), generation, index);
    Label* const labels = scratch.labels.data();
    if (generation == 0) {
      std::generate_n(labels, graph_.node_count(),
                      [&] { return static_cast<Label>(random.below(graph_.node_count())); });
    } else {
      for (const Genome*& parent : scratch.parents) {
        parent = &population_.pick_parent(random).genome;
      }
      vote_crossover(scratch.parents, breeding_.crossover_rate, random, labels);
      mutate_(labels, random, scratch.mutation);
    }
    inters_[index] = evaluator_.inter(labels, scratch.evaluation);
    population_.child(index).genome.assign(labels, graph_.node_count(), graph_.node_count());
  }

  void evaluate_intra() {
    Indices own;
    std::vector<const Genome*> genomes;
    for (std::size_t index = 0; index < population_.size(); ++index) {
      if (run_.owns(index)) {
        own.push_back(index);
        genomes.push_back(&population_.child(index).genome);
      }
    }
    const std::vector<double> intras = evaluator_.intra(genomes, run_.scheduler());
    for (std::size_t place = 0; place < own.size(); ++place) {
      const Terms terms{intras[place], inters_[own[place]]};
      population_.child(own[place]).objectives = terms.point();
      population_.child(own[place]).modularity = terms.quality();
    }
  }

  Result result() {
    // The children's memory goes back first, because the front is about to need the room.
    std::size_t bytes = 0;
    for (std::size_t index = 0; index < population_.size(); ++index) {
      bytes += population_.parents()[index].genome.bytes() +
               std::exchange(population_.child(index).genome, {}).bytes();
    }
    scratch_.clear();
    run_.scheduler().release_scratch();
    const auto unpack = [&](std::size_t index, Labels& labels) {
      const Buffer<Label> narrow = population_.parents()[index].genome.unpacked();
      labels.assign(narrow.begin(), narrow.end());
    };
    Result result = finish_run(searched_, run_, population_.front_size(), unpack);
    result.population_bytes = bytes;
    return result;
  }

  const Arrangement& searched_;
  const Breeding& breeding_;
  Run& run_;
  const Problem& graph_ = searched_.problem;
  MajorityMutation<Label> mutate_{graph_, breeding_.mutation_rate};
  BatchEvaluator<Label> evaluator_{graph_};
  Population<Genome> population_{breeding_.population};
  /// The f2 of each child.
  std::vector<double> inters_ = std::vector<double>(breeding_.population);
  PerWorker<Scratch> scratch_{run_.scheduler()};
};

}  // namespace

Result hpmocd_paper(const Problem& problem, const Breeding& breeding, const RunOptions& options) {
  // Narrow labels double the lanes of every vector, and stay in the cache in any order.
  constexpr Node kMostNarrow = simd::kBlank<std::uint16_t>;
  const auto search = [&](const Arrangement& searched, Run& run) {
    return problem.node_count() <= kMostNarrow
               ? PaperSearch<std::uint16_t>(searched, breeding, run).search()
               : PaperSearch<std::uint32_t>(searched, breeding, run).search();
  };
  return run_published(problem, nullptr, breeding, options, search, kMostNarrow);
}

}  // namespace mocd
