#include "mocd/algorithms/memetic/founders.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "mocd/algorithms/memetic/span.hpp"

namespace mocd::memetic {
namespace {

using Brood = Nursery::Brood;

/// Neighbouring rungs start from independent lineages, so that crossing them tells something.
constexpr int kLineages = 4;

// Random streams that no generation uses.
constexpr auto kInitialStream = static_cast<std::size_t>(-1);
constexpr auto kInsistingStream = static_cast<std::size_t>(-2);

/// Goes down the ladder, every partition starting from the finer one before it.
void run_lineage(const Arrangement& searched, const Limits& limits, int lineage, Node fewest,
                 Breeder& breeder, Random& random, Brood& brood) {
  // Repair is not tried on a founder with so many times more communities than the limits allow.
  constexpr Node kMostMergedIntoOne = 64;
  const Problem& problem = searched.problem;
  const Span span(searched);
  breeder.start_line();
  Labels uncapped = limits.max_size < Limits::kNone ? singletons(problem.node_count()) : Labels();
  Buffer<Node> scratch;
  for (int step = span.finest() - lineage; step >= span.coarsest(); step -= kLineages) {
    const double resolution = resolution_of_step(step);
    Labels labels = breeder.continue_line(resolution, random);
    const Node count = compact_labels(labels, scratch);
    if (!uncapped.empty()) {
      breeder.improve_freely(uncapped, resolution, random);
    }
    if (limits.any()) {
      brood.witnesses.push_back(breeder.score(Labels(uncapped.empty() ? labels : uncapped)));
    }
    if (count / kMostMergedIntoOne <= limits.max_count) {
      brood.children.push_back(
          breeder.adopt_repaired(std::move(labels), resolution, Breeder::kUsualTries, random));
    }
    if (count <= fewest) {
      break;
    }
  }
}

void start_lineages(const Arrangement& searched, const Limits& limits, Nursery& nursery,
                    Archive& archive, Archive& witnesses) {
  const Problem& problem = searched.problem;
  Labels components(problem.node_count());
  const Node component_count = problem.connect(components);
  problem.part_pins(components);
  Breeder& own = nursery.breeder(0);
  if (limits.any()) {
    witnesses.add({own.score(singletons(problem.node_count())), own.score(Labels(components))});
  }
  archive.add({own.adopt(singletons(problem.node_count())), own.adopt(std::move(components))});

  const Node fewest = problem.need_cut_nothing() ? component_count : 1;
  const auto broods = nursery.produce(
      Nursery::kFoundersStream, kLineages,
      [&](auto index, Breeder& breeder, Random& random, Brood& brood) {
        run_lineage(searched, limits, static_cast<int>(index), fewest, breeder, random, brood);
      });
  archive.add(children_of(broods));
  for (const Brood& brood : broods) {
    witnesses.add(brood.witnesses);
  }
}

/// Archives each initial partition, and a pass from it. Returns those that keep the limits.
std::vector<IndividualPtr> adopt_initial(const Arrangement& searched, const Wishes& wishes,
                                         Nursery& nursery, Archive& archive) {
  const double resolution = std::min(wishes.resolution.value_or(1), kLargestResolution);
  const auto improve = [&](auto index, Breeder& breeder, Random& random, Brood& brood) {
    Labels labels = searched.from_callers_order(wishes.initial[index]);
    breeder.improve(labels, resolution, random);
    brood.children.push_back(
        breeder.adopt_repaired(std::move(labels), resolution, Breeder::kUsualTries, random));
  };
  archive.add(children_of(nursery.produce(kInitialStream, wishes.initial.size(), improve)));
  std::vector<IndividualPtr> given;
  Breeder& own = nursery.breeder(0);
  for (const PackedLabels<Node>& partition : wishes.initial) {
    own.effort().workers().checkpoint();
    if (IndividualPtr individual = own.adopt(searched.from_callers_order(partition))) {
      given.push_back(std::move(individual));
    }
  }
  archive.add(given);
  return given;
}

/// Tries much longer than a founder does, from singletons.
void insist_on_limits(const Problem& problem, Nursery& nursery, Archive& archive) {
  constexpr double kPassesARepair = 4;
  constexpr double kMostTries = 2000;
  const double passes = nursery.budget() / static_cast<double>(Effort::of_pass(problem));
  const int tries = static_cast<int>(std::min(passes / kPassesARepair / kLineages, kMostTries));
  const auto insist = [&](auto /*index*/, Breeder& breeder, Random& random, Brood& brood) {
    brood.children.push_back(
        breeder.adopt_repaired(singletons(problem.node_count()), 1, tries, random));
  };
  archive.add(children_of(nursery.produce(kInsistingStream, kLineages, insist)));
}

}  // namespace

Heritage add_founders(const Arrangement& searched, const Wishes& wishes, Nursery& nursery,
                      Archive& archive) {
  Heritage heritage;
  start_lineages(searched, wishes.limits, nursery, archive, heritage.witnesses);
  heritage.given = adopt_initial(searched, wishes, nursery, archive);
  if (archive.members().empty()) {
    insist_on_limits(searched.problem, nursery, archive);
  }
  if (archive.members().empty()) {
    throw std::invalid_argument(
        "found no partition into connected communities within the limits of n_communities, "
        "min_size and max_size; the graph's shape may allow none, as when a hub has more leaves "
        "than fit in its community. Widen the limits, or pass such a partition as initial");
  }
  return heritage;
}

}  // namespace mocd::memetic
