#include <algorithm>
#include <stdexcept>
#include <utility>
#include <vector>

#include "mocd/leiden/arrangement.hpp"
#include "mocd/leiden/local_moving.hpp"
#include "mocd/published/batch_evaluator.hpp"
#include "mocd/published/operators/locus.hpp"
#include "mocd/published/papers.hpp"
#include "mocd/published/pcacd/island.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {
namespace cacd {
namespace {

/// One thread's working memory, with the genes of the child that it is making.
struct Scratch {
  explicit Scratch(const Context& context) : effort(context) {}

  Genes genes;
  Labels labels;
  Buffer<Node> spare;
  Effort effort;
  LocalMoving local{effort};
  BatchEvaluator<Node>::Scratch evaluation;
};

class IslandSearch {
 public:
  IslandSearch(const Arrangement& searched, const Breeding& breeding, std::size_t islands,
               bool local_search, Run& run)
      : searched_(searched),
        breeding_(breeding),
        local_search_(local_search),
        run_(run),
        islands_(islands, Island(breeding.population)) {}

  Result search() {
    on_each_island(0, [&](std::size_t index, Scratch& own, Random& random) {
      std::vector<IndividualPtr> population(cones_);
      for (IndividualPtr& member : population) {
        randomise_genes(graph_, random, own.genes);
        member = scored(own);
      }
      islands_[index].settle(population);
    });
    std::vector<IndividualPtr> front;
    while (!run_.stopped()) {
      on_each_island(run_.generation(), [&](std::size_t index, Scratch& own, Random& random) {
        islands_[index].forget_changes();
        for (std::size_t child = first_cone(index); child < first_cone(index + 1); ++child) {
          breed(index, own, random);
          islands_[index].offer(scored(own));
        }
      });
      migrate();
      front = gather_front();
      const auto quality = [](const IndividualPtr& one) { return one->terms.quality(); };
      run_.finish_generation(quality(max_by(front, quality)), front.size());
    }
    return finish_run(searched_, run_, front.size(), [&](std::size_t index, Labels& labels) {
      Buffer<Node> scratch;
      decode_genes(front[index]->genes.unpacked(), labels, scratch);
    });
  }

 private:
  /// The first parent is from the island's own cones, and the second from any.
  void breed(std::size_t island, Scratch& own, Random& random) const {
    islands_[island].pick(first_cone(island), first_cone(island + 1), random).unpack(own.genes);
    const PackedLabels<Node>& second = islands_[island].pick(0, cones_, random);
    if (random.chance(breeding_.crossover_rate)) {
      second.unpack(own.spare);
      two_point_crossover(own.genes, own.spare, places_, random);
    }
    mutate_genes(graph_, mutation_, random, own.genes, own.spare);
    if (local_search_) {
      decode_genes(own.genes, own.labels, own.spare);
      own.local.move_random_nodes(graph_, (graph_.node_count() + 3) / 4, random, own.labels);
      follow_labels(graph_, own.labels, own.genes, own.spare);
    }
  }

  IndividualPtr scored(Scratch& own) const {
    decode_genes(own.genes, own.labels, own.spare);
    own.effort.count_scan(graph_);
    const Terms terms{evaluator_.intra(own.labels.data()),
                      evaluator_.inter(own.labels.data(), own.evaluation)};
    return std::make_shared<Individual>(Individual{{own.genes, own.genes.size()}, terms});
  }

  /// Equation 3 of the paper: the first islands take one cone more.
  [[nodiscard]] std::size_t first_cone(std::size_t island) const {
    return (island * (cones_ / islands_.size())) + std::min(island, cones_ % islands_.size());
  }

  template <class Work>
  void on_each_island(std::size_t generation, const Work& work) {
    run_.for_each_on_rank(islands_.size(), [&](std::size_t index, unsigned worker) {
      Random random(run_.seed(), generation, index);
      work(index, scratch_.get(worker, run_.context()), random);
    });
    run_.all_gather(islands_.size(),
                    [&](auto index, auto& message) { islands_[index].transfer_changes(message); });
  }

  /// Algorithm 1 of the paper. All migrants leave before any arrives, so the order of islands does
  /// not matter.
  void migrate() {
    std::vector<std::pair<std::size_t, IndividualPtr>> migrants;
    for (std::size_t target = 0; target < islands_.size(); ++target) {
      for (std::size_t cone = first_cone(target); cone < first_cone(target + 1); ++cone) {
        for (std::size_t source = 0; source < islands_.size(); ++source) {
          if (source != target && islands_[source].changed(cone)) {
            migrants.emplace_back(target, islands_[source].incumbents()[cone]);
          }
        }
      }
    }
    for (auto& [target, migrant] : migrants) {
      islands_[target].offer(std::move(migrant));
    }
  }

  /// The non-dominated incumbents. The paper gathers only each island's own cones. But the islands'
  /// ideal points differ, so that a good partition may lie in no island's own; this looks at all.
  [[nodiscard]] std::vector<IndividualPtr> gather_front() const {
    std::vector<IndividualPtr> incumbents;
    for (const Island& island : islands_) {
      incumbents.insert(incumbents.end(), island.incumbents().begin(), island.incumbents().end());
    }
    const auto points = mapped(incumbents, [](const auto& one) { return one->terms.point(); });
    return mapped(distinct_non_dominated(points), [&](auto index) { return incumbents[index]; });
  }

  const Arrangement& searched_;
  const Breeding& breeding_;
  bool local_search_;
  Run& run_;
  const Problem& graph_ = searched_.problem;
  /// Each node's place on the chromosome, which keeps the caller's order of the nodes.
  Buffer<Node> places_ = first_nodes(searched_.position, graph_.node_count());
  SubsetSampler mutation_{breeding_.mutation_rate};
  BatchEvaluator<Node> evaluator_{graph_};
  std::size_t cones_ = breeding_.population;
  std::vector<Island> islands_;
  PerWorker<Scratch> scratch_{run_.scheduler()};
};

}  // namespace
}  // namespace cacd

Result pcacd(const Problem& problem, const Breeding& breeding, std::size_t islands,
             bool local_search, const RunOptions& options) {
  if (islands < 1 || islands > breeding.population) {
    throw std::invalid_argument("each island needs at least one member of the population");
  }
  return run_published(problem, nullptr, breeding, options, [&](const auto& searched, Run& run) {
    return cacd::IslandSearch(searched, breeding, islands, local_search, run).search();
  });
}

}  // namespace mocd
