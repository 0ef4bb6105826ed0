#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <set>
#include <utility>
#include <vector>

#include "mocd/published/batch_evaluator.hpp"
#include "mocd/published/population.hpp"
#include "mocd/quality/objectives.hpp"
#include "mocd/search/archive.hpp"
#include "mocd/search/result.hpp"

namespace mocd {

struct PackedGenes : PackedLabels<Node> {
  /// A hash of the partition that they stand for, where repeats are replaced.
  std::uint64_t fingerprint = 0;
};
using GenePopulation = Population<PackedGenes>;

/// Evolution on any objectives, for genomes of one number a node.
///
/// `Operators` says what the numbers mean. Each thread gets a copy of it, with these members:
///
///     void make_initial(Random&, Labels& genes);
///     void breed(const GenePopulation&, std::size_t child, Random&, Labels& genes);
///     Node decode(const Labels& genes, Labels& labels);  // returns the number of communities
// NOLINTBEGIN(modernize-pass-by-value): some operators can be copied, but not moved
template <class Operators>
class GeneSearch {
 public:
  /// With `distinct`, a random individual replaces each child that is a repeat or one community.
  GeneSearch(const Arrangement& searched, const Objectives& objectives, std::size_t size,
             const Operators& prototype, Run& run, bool distinct = false)
      : searched_(searched),
        objectives_(objectives),
        prototype_(prototype),
        run_(run),
        distinct_(distinct),
        population_(size) {
    for_caller_.resize(objectives.has_own() ? size : 0);
    if (objectives.needs() == Needs::kTerms) {
      evaluator_ = std::make_unique<BatchEvaluator<Node>>(searched.problem);
      unscored_.resize(size);
    }
  }

  /// The first children are the `seeds`, if there are any. Their genes are their labels. The first
  /// seed is a candidate for the front even if it has not survived.
  Result operator()(const Survival& survival, memetic::Individuals seeds = {}) {
    seeds_ = std::move(seeds);
    evolve(population_, [this](std::size_t generation) { breed(generation); }, survival, run_);
    const auto unpack = [&](std::size_t index, Labels& labels) {
      const PackedLabels<Node>& genes = index < population_.front_size()
                                            ? population_.parents()[index].genome
                                            : seeds_[0]->labels;
      Operators(prototype_).decode(genes.unpacked(), labels);
    };
    const std::size_t count = population_.front_size() + (seeds_.empty() ? 0 : 1);
    FrontRule rule{&objectives_};
    rule.known.resize(seeds_.empty() ? 0 : count, {{}, true});  // crumbs must stay where they are
    return finish_run(searched_, run_, count, unpack, rule);
  }

 private:
  struct Scratch {
    explicit Scratch(const Operators& prototype) : operators(prototype) {}
    Operators operators;
    Labels genes;
    Labels labels;
    Tallies tallies;
    BatchEvaluator<Node>::Scratch evaluation;
  };

  /// A child whose f1 waits for a batch.
  struct Unscored {
    PackedLabels<Node> labels;
    Node count = 0;
    double inter = 0;
  };

  void breed(std::size_t generation) {
    const std::size_t size = population_.size();
    run_.scheduler().for_each(size, [&](std::size_t index, unsigned worker) {
      const std::size_t serial = (generation * size) + index;
      make_child(index, generation == 0, Random(run_.seed(), generation, index), worker,
                 serial < seeds_.size() ? seeds_[serial].get() : nullptr);
    });
    const Indices repeats = distinct_ ? find_repeats({kUndividedFingerprint}) : Indices();
    run_.scheduler().for_each(repeats.size(), [&](std::size_t repeat, unsigned worker) {
      make_child(repeats[repeat], true, Random(run_.seed(), generation, size + repeat), worker);
    });
    if (evaluator_) {
      score_in_batches();
    }
    // Children of seeds often equal a parent, and copies of the front would crowd out all else.
    for (const std::size_t index : seeds_.empty() ? Indices() : find_repeats({})) {
      population_.child(index).objectives = objectives_.ruled_out();
    }
    for (std::size_t index = 0; index < for_caller_.size(); ++index) {
      run_.scheduler().checkpoint();
      objectives_.add_own(for_caller_[index], population_.child(index).objectives);
    }
  }

  void make_child(std::size_t index, bool initial, Random random, unsigned worker,
                  const memetic::Individual* seed = nullptr) {
    const Problem& problem = searched_.problem;
    Scratch& own = scratch_.get(worker, prototype_);
    if (seed != nullptr) {
      seed->labels.unpack(own.genes);
    } else if (initial) {
      own.operators.make_initial(random, own.genes);
    } else {
      own.operators.breed(population_, index, random, own.genes);
    }
    const Node count = own.operators.decode(own.genes, own.labels);
    if (evaluator_) {
      Unscored& waiting = unscored_[index];
      waiting.labels.assign(own.labels.data(), problem.node_count(), problem.node_count());
      waiting.count = count;
      waiting.inter = evaluator_->inter(own.labels.data(), own.evaluation);
    } else {
      tally_communities(problem, own.labels, count, own.tallies,
                        objectives_.needs() == Needs::kNodeSums);
      score(index, count, {problem, own.tallies});
    }
    auto& child = population_.child(index);
    child.genome.assign(own.genes.data(), problem.node_count(), problem.node_count());
    child.genome.fingerprint = distinct_ || !seeds_.empty() ? fingerprint_of(own.labels, count) : 0;
    if (objectives_.has_own()) {
      for_caller_[index] = for_caller(searched_, own.labels, count);
    }
  }

  void score(std::size_t index, Node count, const Scored& scored) {
    auto& child = population_.child(index);
    child.objectives = count == 1 && objectives_.best_undivided() ? objectives_.ruled_out()
                                                                  : objectives_.costs(scored);
    child.modularity = scored.terms.quality();
  }

  void score_in_batches() {
    const auto all = mapped(unscored_, [](const Unscored& waiting) { return &waiting.labels; });
    const std::vector<double> intras = evaluator_->intra(all, run_.scheduler());
    for (std::size_t index = 0; index < all.size(); ++index) {
      score(index, unscored_[index].count,
            {searched_.problem, {}, {intras[index], unscored_[index].inter}});
    }
  }

  /// The children whose fingerprint is among `seen`, or is that of a parent or an earlier child.
  Indices find_repeats(std::set<std::uint64_t> seen) {
    for (const auto& parent : population_.parents()) {
      seen.insert(parent.genome.fingerprint);
    }
    Indices repeats;
    for (std::size_t index = 0; index < population_.size(); ++index) {
      if (!seen.insert(population_.child(index).genome.fingerprint).second) {
        repeats.push_back(index);
      }
    }
    return repeats;
  }

  const Arrangement& searched_;
  const Objectives& objectives_;
  Operators prototype_;
  Run& run_;
  bool distinct_;
  GenePopulation population_;
  memetic::Individuals seeds_;
  /// Each child's labels, for the caller's own objectives.
  std::vector<PackedLabels<Node>> for_caller_;
  /// Scores the children if only f1 and f2 are needed, several times as fast as tallies would.
  std::unique_ptr<BatchEvaluator<Node>> evaluator_;
  std::vector<Unscored> unscored_;
  PerWorker<Scratch> scratch_{run_.scheduler()};
};
// NOLINTEND(modernize-pass-by-value)

}  // namespace mocd
