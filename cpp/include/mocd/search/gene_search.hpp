#pragma once

#include <cstddef>
#include <utility>

#include "mocd/objectives/catalog.hpp"
#include "mocd/search/generations.hpp"
#include "mocd/search/result.hpp"

namespace mocd {

using GenePopulation = Population<PackedLabels<Node>>;

/// Evolution on named objectives, for genomes of one number a node.
///
/// `Operators` says what the numbers mean. Each thread gets a copy of it, with these members:
///
///     void make_founder(Random&, Labels& genes);
///     void breed(const GenePopulation&, std::size_t child, Random&, Labels& genes);
///     Node decode(const Labels& genes, Labels& labels);  // returns the number of communities
template <class Operators>
Result search_genes(const Arrangement& searched, const Objectives& objectives, std::size_t size,
                    const Operators& prototype, const Survival& survival, Run& run) {
  struct Scratch {
    explicit Scratch(Operators copy) : operators(std::move(copy)) {}
    Operators operators;
    Labels genes;
    Labels labels;
    Tallies tallies;
  };
  const Problem& problem = searched.problem;
  PerWorker<Scratch> scratch(run.workers());
  GenePopulation population(size);

  const auto breed = [&](std::size_t generation) {
    run.for_each_own(size, [&](std::size_t index, unsigned worker) {
      Scratch& own = scratch.get(worker, prototype);
      Random random(run.seed(), generation, index);
      generation == 0 ? own.operators.make_founder(random, own.genes)
                      : own.operators.breed(population, index, random, own.genes);
      const Node count = own.operators.decode(own.genes, own.labels);
      tally_communities(problem, own.labels, count, own.tallies);
      auto& child = population.child(index);
      child.objectives = count == 1 && objectives.best_undivided()
                             ? objectives.ruled_out()
                             : objectives.costs(problem, own.tallies);
      child.modularity = terms_of(problem, own.tallies).quality();
      child.genome.assign(own.genes.data(), problem.node_count(), problem.node_count());
    });
  };
  evolve(population, breed, survival, run);

  const auto unpack = [&](std::size_t index, Labels& labels) {
    Labels genes;
    population.parents()[index].genome.unpack(genes);
    Operators(prototype).decode(genes, labels);
  };
  return finish_run(searched, run, population.front_size(), unpack, {&objectives});
}

}  // namespace mocd
