#pragma once

#include <cstddef>

#include "mocd/parallel/run.hpp"
#include "mocd/published/population.hpp"

namespace mocd {

/// The generational loop. `breed(generation)` makes and scores this rank's share of the children,
/// which in generation 0 are the initial population. `survival` chooses among old and new.
template <class Genome, class Breed>
void evolve(Population<Genome>& population, const Breed& breed, const Survival& survival,
            Run& run) {
  // The ranks share all children's objectives, but the genomes of the survivors alone.
  const auto scores = [&](std::size_t index, auto& transfer) {
    transfer(population.child(index).objectives, population.child(index).modularity);
  };
  const auto add_generation = [&](std::size_t generation) {
    breed(generation);
    run.all_gather(population.size(), scores, scores);
    const auto survivors = population.survive(survival);
    run.all_gather(
        population.size(),
        [&](std::size_t index, Writer& writer) {
          if (survivors[index] != nullptr) {
            survivors[index]->genome.write(writer);
          }
        },
        [&](std::size_t index, Reader& reader) {
          if (survivors[index] != nullptr) {
            survivors[index]->genome.read(reader);
          }
        });
  };

  add_generation(0);
  while (!run.stopped()) {
    add_generation(run.generation());
    run.finish_generation(population.highest_modularity(), population.distinct_front_size());
  }
}

}  // namespace mocd
