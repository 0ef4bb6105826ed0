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
#include <cmath>
#include <queue>
#include <stdexcept>
#include <utility>
#include <vector>

#include "mocd/graph/members.hpp"
#include "mocd/published/cdrme/centres.hpp"
#include "mocd/published/cdrme/merging.hpp"
#include "mocd/published/papers.hpp"

namespace mocd {
namespace cdrme_steps {
namespace {

struct Centre {
  Node node;
  /// The most visited nodes, with their visits.
  std::vector<std::pair<Node, double>> visited;
};

/// For each node, the running sums of the odds of a step along each of its arcs.
Buffer<double> cumulative_odds(const Graph& graph, Scheduler& scheduler) {
  const Buffer<Node> common = common_neighbours(graph, scheduler);
  Buffer<double> odds(common.size());
  for (Node node = 0; node < graph.node_count(); ++node) {
    const Offset first = graph.offsets[node];
    const Offset end = graph.offsets[node + 1];
    const double most =
        first < end ? *std::max_element(common.data() + first, common.data() + end) : 0;
    double sum = 0;
    for (Offset arc = first; arc < end; ++arc) {
      odds[arc] = sum += std::exp(common[arc] - most);
    }
  }
  return odds;
}

/// Each node is *due* after an exponential time, with its weight for the rate. So the next one that
/// is due is a draw in proportion to the weights, and dividing a weight multiplies the time left.
std::vector<Centre> draw_centres(const Graph& graph, unsigned walks, Random& random, Run& run) {
  Scheduler& scheduler = run.scheduler();
  const Buffer<double> odds = cumulative_odds(graph, scheduler);
  const auto step_from = [&](Node node) {
    const double* const first = odds.data() + graph.offsets[node];
    const double* const last = odds.data() + graph.offsets[node + 1] - 1;
    return graph.neighbours[std::upper_bound(first, last, random.unit() * *last) - odds.data()];
  };
  Buffer<double> due(graph.node_count());
  std::priority_queue<std::pair<double, Node>> waiting;  // by minus `due`, as it was when queued
  for (Node node = 0; node < graph.node_count(); ++node) {
    if (graph.degree(node) > 0) {
      due[node] = -std::log1p(-random.unit()) / graph.degree(node);
      waiting.emplace(-due[node], node);
    }
  }
  const auto linked_nodes = static_cast<double>(waiting.size());
  const double mean_degree = static_cast<double>(graph.neighbours.size()) / linked_nodes;
  const auto count = static_cast<std::size_t>(std::lround(linked_nodes / mean_degree));
  std::vector<Centre> centres;
  Overlaps visits(graph.node_count());
  while (centres.size() < count && (centres.empty() || !run.out_of_time())) {
    const double now = -waiting.top().first;
    const Node centre = waiting.top().second;
    waiting.pop();
    if (due[centre] > now) {
      waiting.emplace(-due[centre], centre);
      continue;
    }
    const std::size_t length =
        graph.degree(centre) + static_cast<std::size_t>(std::lround(mean_degree));
    for (unsigned walk = 0; walk < walks; ++walk) {
      scheduler.checkpoint();
      Node node = centre;
      for (std::size_t step = 0; step < length; ++step) {
        visits.add(node = step_from(node), 1);
      }
    }
    auto entries =
        mapped(visits.labels(), [&](Node node) { return std::pair(node, visits[node]); });
    visits.clear();
    const auto kept =
        entries.begin() + static_cast<std::ptrdiff_t>(std::min(length, entries.size()));
    std::partial_sort(entries.begin(), kept, entries.end(),
                      by([](const auto& entry) { return std::pair(-entry.second, entry.first); }));
    centres.push_back({centre, {entries.begin(), kept}});
    for (const auto& [node, amount] : centres.back().visited) {
      due[node] = now + ((due[node] - now) * amount);
    }
  }
  return centres;
}

/// Offers a node a centre. A tie goes to the earlier one, so the order of the offers does not
/// matter.
void offer(Assignment& best, Node node, Node centre, float similarity) {
  if (similarity > best.similarities[node] ||
      (similarity == best.similarities[node] && centre < best.labels[node])) {
    best.labels[node] = centre;
    best.similarities[node] = similarity;
  }
}

/// Gives each node its most similar centre. With x for the visits, the sums of sim are A·(A·x) +
/// A·x.
Assignment assign_to_centres(const Graph& graph, const std::vector<Centre>& centres, Run& run) {
  Scheduler& scheduler = run.scheduler();
  struct Scratch {
    explicit Scratch(Node size)
        : steps(size), sums(size), best{Labels(size, kNoLabel), Buffer<float>(size)} {}
    /// A·x, and the sums of sim.
    Overlaps steps;
    Overlaps sums;
    Assignment best;
  };
  const Node size = graph.node_count();
  PerWorker<Scratch> scratch(scheduler);
  scheduler.for_each(centres.size(), [&](std::size_t index, unsigned worker) {
    if (run.out_of_time()) {
      return;
    }
    Scratch& own = scratch.get(worker, size);
    for (const auto& [node, visits] : centres[index].visited) {
      for (const Node other : graph.neighbours_of(node)) {
        own.steps.add(other, visits);
      }
    }
    for (const Node node : own.steps.labels()) {
      const double amount = own.steps[node];
      own.sums.add(node, amount);
      for (const Node other : graph.neighbours_of(node)) {
        own.sums.add(other, amount);
      }
    }
    double highest = 0;
    for (const Node node : own.sums.labels()) {
      highest = std::max(highest, own.sums[node]);
    }
    for (const Node node : own.sums.labels()) {
      offer(own.best, node, static_cast<Node>(index), static_cast<float>(own.sums[node] / highest));
    }
    own.steps.clear();
    own.sums.clear();
  });
  Assignment best = std::move(scratch.get(0, size).best);
  for (unsigned worker = 1; worker < scheduler.count(); ++worker) {
    const Assignment& other = scratch.get(worker, size).best;
    for (Node node = 0; node < size; ++node) {
      offer(best, node, other.labels[node], other.similarities[node]);
    }
  }
  for (Node index = 0; index < centres.size(); ++index) {
    best.labels[centres[index].node] = index;
    best.similarities[centres[index].node] = 1;
  }
  return best;
}

/// Labels the other nodes, by a breadth-first search from all nodes that have a label.
void label_the_rest(const Graph& graph, Node spare_label, Labels& labels) {
  Buffer<Node> queue = singletons(graph.node_count());
  erase_where(queue, [&](Node node) { return labels[node] == kNoLabel; });
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const Node node = queue[next];
    for (const Node other : graph.neighbours_of(node)) {
      if (labels[other] == kNoLabel) {
        labels[other] = labels[node];
        queue.push_back(other);
      }
    }
  }
  std::replace(labels.begin(), labels.end(), kNoLabel, spare_label);
}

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

}  // namespace

/// Each edge is counted at its end of higher degree, by reading the shorter row of the other end.
Buffer<Node> common_neighbours(const Graph& graph, Scheduler& scheduler) {
  Buffer<Node> common(graph.neighbours.size());
  Labels marked_by(graph.node_count(), kNoLabel);
  const Node* const neighbours = graph.neighbours.data();
  for (Node node = 0; node < graph.node_count(); ++node) {
    scheduler.checkpoint();
    for (const Node other : graph.neighbours_of(node)) {
      marked_by[other] = node;
    }
    for (Offset arc = graph.offsets[node]; arc < graph.offsets[node + 1]; ++arc) {
      const Node other = neighbours[arc];
      if (std::pair(graph.degree(other), other) < std::pair(graph.degree(node), node)) {
        const auto [first, end] = graph.neighbours_of(other);
        common[arc] = common[std::lower_bound(first, end, node) - neighbours] = static_cast<Node>(
            std::count_if(first, end, [&](Node third) { return marked_by[third] == node; }));
      }
    }
  }
  return common;
}

Assignment primary_communities(const Graph& graph, unsigned walks, Random& random, Run& run) {
  const std::vector<Centre> centres = draw_centres(graph, walks, random, run);
  Assignment primary = assign_to_centres(graph, centres, run);
  label_the_rest(graph, static_cast<Node>(centres.size()), primary.labels);
  return primary;
}

}  // namespace cdrme_steps

Result cdrme(const Problem& problem, std::size_t population, unsigned walks, double threshold,
             const RunOptions& options) {
  using namespace cdrme_steps;
  Breeding{population, 2, 0, threshold}.check();
  if (walks == 0) {
    throw std::invalid_argument("each centre needs a walk");
  }
  require_modularity(problem);
  if (problem.neighbours.empty()) {
    return singletons_result(problem);
  }
  Run run(options);
  const Arrangement searched = renumber(problem, singletons(problem.node_count()), run.scheduler());
  const Problem& graph = searched.problem;
  Random random(run.seed(), 0, Random::kNoChild);
  const Assignment primary = primary_communities(graph, walks, random, run);
  const Node label_count = count_of(primary.labels);
  std::vector<Candidate> candidates = merged_copies(graph, primary, population, run);
  PerWorker<Buffer<double>> sums(run.scheduler());
  while (!run.stopped()) {
    run.scheduler().for_each(candidates.size(), [&](std::size_t index, unsigned worker) {
      Candidate& one = candidates[index];
      one.is_settled =
          one.is_settled || !mutate(graph, threshold, one, sums.get(worker, label_count));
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

}  // namespace mocd
