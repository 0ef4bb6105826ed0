#pragma once

// The generational loop of every algorithm whose genome has one number a node.
//
//     in generation 0, and then until the run stops:
//         make each child, decode its genes to labels, and score those
//         choose the survivors among the parents and the children
//
// The search's `Operators` say what the numbers mean, and its `Selection` who survives and breeds.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <type_traits>
#include <utility>
#include <vector>

#include "mocd/published/batch_evaluator.hpp"
#include "mocd/published/operators/majority_mutation.hpp"
#include "mocd/published/population.hpp"
#include "mocd/search/result.hpp"

namespace mocd {

/// The child that a thread is making, with that thread's working memory.
template <class Gene>
struct Child {
  std::size_t index = 0;
  unsigned worker = 0;
  Random random{0};
  Buffer<Gene> genes;
  Buffer<Node> scratch;
  std::vector<const PackedLabels<Gene>*> parents;
  typename MajorityMutation<Gene>::Scratch mutation;
};

template <class Gene>
struct Operators {
  /// These two write the child's genes. Many threads call them at once.
  std::function<void(Child<Gene>&)> make_initial;
  std::function<void(const Population<PackedLabels<Gene>>&, Child<Gene>&)> breed;
  /// Writes labels without gaps, and returns their number. By default, each gene is a label.
  std::function<Node(const Buffer<Gene>&, Labels&, Buffer<Node>& scratch)> decode =
      [](const Buffer<Gene>& genes, Labels& labels, Buffer<Node>& scratch) {
        labels.assign(genes.begin(), genes.end());
        return compact_labels(labels, scratch);
      };
  /// The genes of the first children. The first seed is a candidate for the front even if it has
  /// not survived.
  std::vector<const PackedLabels<Gene>*> seeds;
};

template <class Gene>
class GeneSearch {
 public:
  /// Null `objectives` stand for f1 and f2 of genes that are labels, and so need no decoding. Only
  /// that search can have narrow genes, or several ranks.
  /// With `distinct`, a random individual replaces each child that is a repeat or one community.
  GeneSearch(const Arrangement& searched, const Objectives* objectives, Operators<Gene> operators,
             std::size_t size, Run& run, Selection selection = {}, bool distinct = false)
      : searched_(searched),
        objectives_(objectives),
        operators_(std::move(operators)),
        run_(run),
        distinct_(distinct),
        population_(size, std::move(selection)) {
    if (objectives == nullptr || objectives->needs() == Needs::kTerms) {
      evaluator_.emplace(graph_);
    }
    decoded_.resize(objectives != nullptr && evaluator_ ? size : 0);
    for_caller_.resize(objectives != nullptr && objectives->has_own() ? size : 0);
  }

  Result search() {
    add_generation(0);
    while (!run_.stopped()) {
      add_generation(run_.generation());
      const Span<Member> front = population_.front();
      const auto quality = [](const Member& one) { return one.terms.quality(); };
      const auto points = mapped(front, std::mem_fn(&Member::objectives));
      run_.finish_generation(quality(max_by(front, quality)),
                             distinct_non_dominated(points).size());
    }
    return result();
  }

 private:
  using Genome = PackedLabels<Gene>;
  using Member = typename Population<Genome>::Member;

  struct Scratch : Child<Gene> {
    Labels labels;
    Tallies tallies;
    typename BatchEvaluator<Gene>::Scratch evaluation;
  };

  /// The ranks share all children's objectives, but the genomes of the survivors alone.
  void add_generation(std::size_t generation) {
    breed(generation);
    run_.all_gather(population_.size(), [&](std::size_t index, auto& message) {
      message(population_.child(index).objectives, population_.child(index).terms);
    });
    const std::vector<Member*> survivors = population_.survive();
    run_.all_gather(population_.size(), [&](std::size_t index, auto& message) {
      if (survivors[index] != nullptr) {
        message(survivors[index]->genome);
      }
    });
  }

  void breed(std::size_t generation) {
    const std::size_t size = population_.size();
    run_.for_each_on_rank(size, [&](std::size_t index, unsigned worker) {
      const std::size_t serial = (generation * size) + index;
      make_child(index, generation == 0, Random(run_.seed(), generation, index), worker,
                 serial < seeds_.size() ? seeds_[serial] : nullptr);
    });
    const Indices repeats = distinct_ ? find_repeats({kUndividedFingerprint}) : Indices();
    run_.scheduler().for_each(repeats.size(), [&](std::size_t repeat, unsigned worker) {
      make_child(repeats[repeat], true, Random(run_.seed(), generation, size + repeat), worker);
    });
    if (evaluator_) {
      score_in_batches(*evaluator_);
    }
    // Children of seeds often equal a parent, and copies of the front would crowd out all else.
    for (const std::size_t index : seeds_.empty() ? Indices() : find_repeats({})) {
      population_.child(index).objectives = objectives_->ruled_out();
    }
    for (std::size_t index = 0; index < for_caller_.size(); ++index) {
      run_.scheduler().checkpoint();
      objectives_->add_own(for_caller_[index], population_.child(index).objectives);
    }
  }

  /// Makes a child and scores it. With the evaluator, its f1 waits for a batch.
  void make_child(std::size_t index, bool initial, Random random, unsigned worker,
                  const Genome* seed = nullptr) {
    Scratch& own = scratch_.get(worker);
    own.index = index;
    own.worker = worker;
    own.random = random;
    if (seed != nullptr) {
      seed->unpack(own.genes);
    } else if (initial) {
      operators_.make_initial(own);
    } else {
      operators_.breed(population_, own);
    }
    Member& child = population_.child(index);
    if (objectives_ == nullptr && evaluator_) {
      child.terms.inter = evaluator_->inter(own.genes.data(), own.evaluation);
    } else if constexpr (std::is_same_v<Gene, Node>) {
      decode_and_score(own, child);
    }
    child.genome.assign(own.genes.data(), graph_.node_count(), graph_.node_count());
  }

  void decode_and_score(Scratch& own, Member& child) {
    const Node count = operators_.decode(own.genes, own.labels, own.scratch);
    child.community_count = count;
    child.fingerprint = distinct_ || !seeds_.empty() ? fingerprint_of(own.labels, count) : 0;
    if (evaluator_) {
      decoded_[own.index].assign(own.labels.data(), graph_.node_count(), graph_.node_count());
      child.terms.inter = evaluator_->inter(own.labels.data(), own.evaluation);
    } else {
      tally_communities(graph_, own.labels, count, own.tallies,
                        objectives_->needs() == Needs::kNodeSums);
      score(child, {graph_, own.tallies});
    }
    if (!for_caller_.empty()) {
      for_caller_[own.index] = for_caller(searched_, own.labels, count);
    }
  }

  void score(Member& child, const Scored& scored) const {
    child.terms = scored.terms;
    if (objectives_ == nullptr) {
      child.objectives = scored.terms.point();
    } else if (child.community_count == 1 && objectives_->best_undivided()) {
      child.objectives = objectives_->ruled_out();
    } else {
      child.objectives = objectives_->costs(scored);
    }
  }

  void score_in_batches(const BatchEvaluator<Gene>& evaluator) {
    std::vector<Member*> children;
    std::vector<const Genome*> labels;
    for (std::size_t index = 0; index < population_.size(); ++index) {
      if (run_.owns(index)) {
        children.push_back(&population_.child(index));
        labels.push_back(decoded_.empty() ? &children.back()->genome : &decoded_[index]);
      }
    }
    const std::vector<double> intras = evaluator.intra(labels, run_.scheduler());
    for (std::size_t place = 0; place < children.size(); ++place) {
      score(*children[place], {graph_, {}, {intras[place], children[place]->terms.inter}});
    }
  }

  /// The children whose fingerprint is among `seen`, or is that of a parent or an earlier child.
  Indices find_repeats(std::set<std::uint64_t> seen) {
    for (const Member& parent : population_.parents()) {
      seen.insert(parent.fingerprint);
    }
    Indices repeats;
    for (std::size_t index = 0; index < population_.size(); ++index) {
      if (!seen.insert(population_.child(index).fingerprint).second) {
        repeats.push_back(index);
      }
    }
    return repeats;
  }

  Result result() {
    // The children's memory goes back first, because the front is about to need the room.
    for (std::size_t index = 0; index < population_.size(); ++index) {
      population_.child(index).genome = {};
    }
    scratch_.clear();
    run_.scheduler().release_scratch();

    const std::size_t front_size = population_.front().size();
    const auto unpack = [&](std::size_t index, Labels& labels) {
      const Genome& genome = index < front_size ? population_.parents()[index].genome : *seeds_[0];
      Buffer<Node> scratch;
      operators_.decode(genome.unpacked(), labels, scratch);
    };
    const std::size_t count = front_size + (seeds_.empty() ? 0 : 1);
    FrontRule rule{objectives_};
    rule.known.resize(seeds_.empty() ? 0 : count, {{}, true});  // crumbs must stay where they are
    return finish_run(searched_, run_, count, unpack, rule);
  }

  const Arrangement& searched_;
  const Problem& graph_ = searched_.problem;
  const Objectives* objectives_;
  Operators<Gene> operators_;
  const std::vector<const Genome*>& seeds_ = operators_.seeds;
  Run& run_;
  bool distinct_;
  Population<Genome> population_;
  /// Scores the children if only f1 and f2 are needed, several times as fast as tallies would.
  std::optional<BatchEvaluator<Gene>> evaluator_;
  /// Each child's labels: for the evaluator, and for the caller's own objectives.
  std::vector<Genome> decoded_;
  std::vector<PackedLabels<Node>> for_caller_;
  PerWorker<Scratch> scratch_{run_.scheduler()};
};

}  // namespace mocd
