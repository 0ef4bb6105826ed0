// CDRME (Dabaghi-Zarandi, Afkhami and Ashoori 2025).
//
//     find the primary communities, around centres that random walks choose (cdrme/centres.hpp)
//     for each of `population` copies of those:
//         try a number of random merges, which rises from copy to copy (cdrme/merging.hpp)
//     in each generation, for each copy:
//         offer each weakly attached node the community that its neighbours favour
//
// These steps ignore weights and direction. The front is made of the copies that are non-dominated
// in f1 and f2, which do count both.

#include <algorithm>
#include <stdexcept>
#include <utility>
#include <vector>

#include "mocd/published/cdrme/centres.hpp"
#include "mocd/published/cdrme/merging.hpp"
#include "mocd/published/papers.hpp"
#include "mocd/quality/pareto.hpp"
#include "mocd/search/request.hpp"

namespace mocd {
namespace cdrme_steps {
namespace {

struct Candidate : Assignment {
  Terms terms;
  /// Whether `terms` are those of the present labels.
  bool is_scored = false;
  /// Whether the last generation changed none of its nodes.
  bool is_settled = false;
};

/// Each node with a similarity under `threshold` adds up its neighbours' similarities by community.
/// If the greatest sum's share of the total exceeds its own similarity, it joins that community and
/// takes the share as its similarity. Returns whether a node did. `sums` is 0 before and after.
bool mutate(const Graph& graph, double threshold, Candidate& candidate, Buffer<double>& sums) {
  Labels& labels = candidate.labels;
  bool changed = false;
  for (Node node = 0; node < graph.node_count(); ++node) {
    if (candidate.similarities[node] >= threshold) {
      continue;
    }
    double total = 0;
    double greatest = 0;
    Node best = labels[node];
    for (const Node other : graph.neighbours_of(node)) {
      const double similarity = candidate.similarities[other];
      const double sum = sums[labels[other]] += similarity;
      total += similarity;
      best = sum > greatest ? labels[other] : best;
      greatest = std::max(greatest, sum);
    }
    for (const Node other : graph.neighbours_of(node)) {
      sums[labels[other]] = 0;
    }
    if (const auto share = static_cast<float>(total > 0 ? greatest / total : 0);
        share > candidate.similarities[node]) {
      changed = true;
      candidate.is_scored = candidate.is_scored && labels[node] == best;
      labels[node] = best;
      candidate.similarities[node] = share;
    }
  }
  return changed;
}

/// Copies of the primary communities, which try from no merges up to twice as many as there are
/// communities.
std::vector<Candidate> merged_copies(const Graph& graph, const Assignment& primary,
                                     std::size_t population, Run& run) {
  constexpr std::size_t kTriesBetweenChecks = 256;
  const Merging start(graph, primary.labels);
  std::vector<Candidate> candidates(population);
  run.scheduler().for_each(population, [&](std::size_t index, unsigned /*worker*/) {
    Random random(run.seed(), 0, index);
    Merging merging = start;
    const std::size_t tries = index * 2 * start.label_count() / (population - 1);
    for (std::size_t step = 0; step < tries; ++step) {
      if (step % kTriesBetweenChecks == kTriesBetweenChecks - 1) {
        run.scheduler().checkpoint();
        if (run.out_of_time()) {
          break;
        }
      }
      merging.try_merge(random);
    }
    candidates[index].similarities.copy_from(primary.similarities);
    Helpers().generate(candidates[index].labels, graph.node_count(),
                       [&](std::size_t node) { return merging.find(primary.labels[node]); });
  });
  return candidates;
}

Result search(const Arrangement& searched, const CdrmeSettings& settings, Run& run) {
  const Problem& graph = searched.problem;
  Random random(run.seed(), 0, Random::kNoChild);
  const Assignment primary = primary_communities(graph, settings.walks, random, run);
  const Node label_count = count_of(primary.labels);
  std::vector<Candidate> candidates = merged_copies(graph, primary, settings.population, run);
  PerWorker<Buffer<double>> sums(run.scheduler());
  while (!run.stopped()) {
    run.scheduler().for_each(candidates.size(), [&](std::size_t index, unsigned worker) {
      Candidate& one = candidates[index];
      one.is_settled =
          one.is_settled || !mutate(graph, settings.threshold, one, sums.get(worker, label_count));
      if (!std::exchange(one.is_scored, true)) {
        one.terms = graph.terms(one.labels, label_count);
      }
    });
    const auto points = mapped(candidates, [](const Candidate& one) { return one.terms.point(); });
    const auto quality = [](const Candidate& one) { return one.terms.quality(); };
    run.finish_generation(quality(max_by(candidates, quality)),
                          distinct_non_dominated(points).size());
  }
  return finish_run(searched, run, candidates.size(), [&](std::size_t index, Labels& labels) {
    labels = std::exchange(candidates[index], {}).labels;
  });
}

}  // namespace
}  // namespace cdrme_steps

Result cdrme(const Problem& problem, const CdrmeSettings& settings, const RunOptions& options) {
  Breeding{settings.population, 2, 0, settings.threshold}.check();
  if (settings.walks == 0) {
    throw std::invalid_argument("each centre needs a walk");
  }
  require_modularity(problem);
  if (problem.neighbours.empty()) {
    return singletons_result(problem);
  }
  Run run(options);
  const Arrangement searched = renumber(problem, singletons(problem.node_count()), run.scheduler());
  return cdrme_steps::search(searched, settings, run);
}

}  // namespace mocd
