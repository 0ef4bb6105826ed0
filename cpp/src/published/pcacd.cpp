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

/// One thread's operators.
class Breeder {
 public:
  Breeder(const Arrangement& searched, const BatchEvaluator<Node>& evaluator,
          const Breeding& breeding, bool local_search, const Context& context)
      : searched_(searched),
        evaluator_(evaluator),
        breeding_(breeding),
        local_search_(local_search),
        effort_(context) {}

  IndividualPtr make_initial(Random& random) {
    randomise_genes(graph_, random, genes_);
    return score();
  }

  IndividualPtr breed(const Individual& first, const Individual& second, Random& random) {
    first.genes.unpack(genes_);
    if (random.chance(breeding_.crossover_rate)) {
      second.genes.unpack(scratch_);
      two_point_crossover(genes_, scratch_, places_, random);
    }
    mutate_genes(graph_, mutation_, random, genes_, scratch_);
    if (local_search_) {
      decode_genes(genes_, labels_, scratch_);
      local_.move_random_nodes(graph_, (graph_.node_count() + 3) / 4, random, labels_);
      follow_labels(graph_, labels_, genes_, scratch_);
    }
    return score();
  }

 private:
  IndividualPtr score() {
    decode_genes(genes_, labels_, scratch_);
    effort_.count_scan(graph_);
    const Terms terms{evaluator_.intra(labels_.data()),
                      evaluator_.inter(labels_.data(), evaluation_)};
    return std::make_shared<Individual>(Individual{{genes_, genes_.size()}, terms});
  }

  const Arrangement& searched_;
  const Problem& graph_ = searched_.problem;
  /// Each node's place on the chromosome, which keeps the caller's order of the nodes.
  Buffer<Node> places_ = first_nodes(searched_.position, graph_.node_count());
  const BatchEvaluator<Node>& evaluator_;
  const Breeding& breeding_;
  bool local_search_;
  SubsetSampler mutation_{breeding_.mutation_rate};
  Effort effort_;
  LocalMoving local_{effort_};
  BatchEvaluator<Node>::Scratch evaluation_;
  Genes genes_;
  Labels labels_;
  Buffer<Node> scratch_;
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
    on_each_island(0, [&](std::size_t index, Breeder& breeder, Random& random) {
      std::vector<IndividualPtr> population(cones_);
      std::generate(population.begin(), population.end(),
                    [&] { return breeder.make_initial(random); });
      islands_[index].settle(population);
    });
    std::vector<IndividualPtr> front;
    while (!run_.stopped()) {
      on_each_island(run_.generation(), [&](std::size_t index, Breeder& breeder, Random& random) {
        Island& island = islands_[index];
        island.forget_changes();
        for (std::size_t child = first_cone(index); child < first_cone(index + 1); ++child) {
          const Individual& own = island.pick(first_cone(index), first_cone(index + 1), random);
          island.offer(breeder.breed(own, island.pick(0, cones_, random), random));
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
  /// Equation 3 of the paper: the first islands take one cone more.
  [[nodiscard]] std::size_t first_cone(std::size_t island) const {
    return (island * (cones_ / islands_.size())) + std::min(island, cones_ % islands_.size());
  }

  template <class Work>
  void on_each_island(std::size_t generation, const Work& work) {
    run_.for_each_on_rank(islands_.size(), [&](std::size_t index, unsigned worker) {
      Random random(run_.seed(), generation, index);
      work(index,
           breeders_.get(worker, searched_, evaluator_, breeding_, local_search_, run_.context()),
           random);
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
            migrants.emplace_back(target, islands_[source].incumbent(cone));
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
    std::vector<Point> points;
    for (const Island& island : islands_) {
      for (std::size_t cone = 0; cone < cones_; ++cone) {
        incumbents.push_back(island.incumbent(cone));
        points.push_back(incumbents.back()->terms.point());
      }
    }
    return mapped(distinct_non_dominated(points), [&](auto index) { return incumbents[index]; });
  }

  const Arrangement& searched_;
  const Breeding& breeding_;
  bool local_search_;
  Run& run_;
  BatchEvaluator<Node> evaluator_{searched_.problem};
  std::size_t cones_ = breeding_.population;
  std::vector<Island> islands_;
  PerWorker<Breeder> breeders_{run_.scheduler()};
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
