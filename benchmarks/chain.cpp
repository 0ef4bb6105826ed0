// Times single operators on one thread, and prints a name and a figure a line.
// Usage: profile NODES EDGES < pairs of 64-bit integers

#include <chrono>
#include <cstdint>
#include <cstdio>
#include <exception>
#include <stdexcept>
#include <string>
#include <vector>

#include "mocd/algorithms/hpmocd_memetic.hpp"
#include "mocd/algorithms/hpmocd_paper.hpp"
#include "mocd/algorithms/single_leiden.hpp"
#include "mocd/leiden/leiden.hpp"
#include "mocd/leiden/locality.hpp"
#include "mocd/objectives/batch_evaluator.hpp"
#include "mocd/operators/majority_mutation.hpp"
#include "mocd/operators/vote_crossover.hpp"
#include "mocd/problem/models.hpp"
#include "mocd/runtime/chain_meter.hpp"

namespace {

using namespace mocd;

template <class Work>
double seconds_of(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// Prints nanoseconds for each arc of the graph, over at least a fifth of a second.
template <class Work>
void report(const char* name, const Problem& graph, const Work& work, std::size_t partitions = 1) {
  work();
  double total = 0;
  std::size_t arcs = 0;
  while (total < 0.2) {
    total += seconds_of(work);
    arcs += graph.neighbours.size() * partitions;
  }
  std::printf("%s\t%.3f\n", name, 1e9 * total / static_cast<double>(arcs));
}

void profile_bare_pass(const char* name, const Problem& graph) {
  const Labels labels(graph.node_count(), 1);
  volatile Node sink = 0;
  report(name, graph, [&] {
    Node sum = 0;
    for (Node node = 0; node < graph.node_count(); ++node) {
      for (Offset arc = graph.offsets[node]; arc < graph.offsets[node + 1]; ++arc) {
        sum += labels[graph.neighbours[arc]];
      }
    }
    sink = sum;
  });
}

template <class Label>
void profile_paper(const Problem& graph) {
  const Node size = graph.node_count();
  Random random(1);
  Buffer<Label> labels(simd::round_up(size + 1, simd::kRowLanes<Label>));
  std::vector<PackedLabels<Label>> population(BatchEvaluator<Label>::max_batch());
  std::vector<const PackedLabels<Label>*> all;
  for (PackedLabels<Label>& member : population) {
    for (Node node = 0; node < size; ++node) {
      labels[node] = static_cast<Label>(random.below(size));
    }
    member.assign(labels.data(), size, size);
    all.push_back(&member);
  }
  const std::vector<const PackedLabels<Label>*> parents(all.begin(), all.begin() + 4);
  const MajorityMutation<Label> mutate(graph, 0.2);
  typename MajorityMutation<Label>::Scratch mutation;
  const BatchEvaluator<Label> evaluator(graph);
  typename BatchEvaluator<Label>::Scratch evaluation;
  std::vector<double> cuts(all.size());

  report("paper: pack", graph, [&] { population[0].assign(labels.data(), size, size); });
  report("paper: unpack", graph, [&] { population[0].unpack(labels.data()); });
  report("paper: vote of 4 packed parents", graph,
         [&] { vote_crossover(parents, 1, random, labels.data()); });
  report("paper: mutation", graph, [&] { mutate(labels.data(), random, mutation); });
  report("paper: f2", graph, [&] { evaluator.inter(labels.data(), evaluation); });
  report(
      "paper: f1, in a full batch", graph, [&] { evaluator.intra(all, evaluation, cuts.data()); },
      all.size());
}

void profile_leiden(const Problem& graph, Workers& workers) {
  Effort effort(workers);
  Leiden leiden(effort);
  LocalSearch local(effort);
  Contractor contract(workers);
  Random random(1);
  Labels labels;
  report("Leiden: a pass from singletons", graph, [&] {
    assign_singletons(labels, graph.node_count());
    leiden.pass(graph, {}, random, labels);
  });
  report("Leiden: a later pass", graph, [&] { leiden.pass(graph, {}, random, labels); });
  Marks moved(graph.node_count());
  report("Leiden: one round of moves", graph,
         [&] { local.move_all(graph, {}, random, labels, moved); });
  Labels groups;
  Refiner refine(effort);
  const Node communities = compact_labels(labels, groups);
  Node count = 0;
  report("Leiden: refine", graph,
         [&] { count = refine(graph, 1, random, labels, communities, groups); });
  Problem contracted;
  report("Leiden: contract", graph, [&] { contract(graph, groups, count, contracted); });
}

/// From a sparse matrix. On P cores, a run takes at most the chain and a P-th of the rest (Brent).
template <class Search>
void report_chain(const char* name, const Rows& matrix, bool takes_ranks, const Search& search) {
  const ChainMeter meter;
  if (const auto posed = pose_matrix(matrix, matrix.offsets[matrix.node_count], 1)) {
    search(*posed);
  } else {
    throw std::logic_error("the graph is not symmetric");
  }
  const double ratio = meter.work() / meter.chain();
  const double of_tasks = meter.work() / meter.chain_of_tasks();
  const auto gain = [](double most, double cores) { return most / (1 + ((most - 1) / cores)); };
  std::printf("%s: work over longest chain\t%.1f\n", name, ratio);
  std::printf("%s: projected gain, 16 / 64 cores\t%.1f / %.1f\n", name, gain(ratio, 16),
              gain(ratio, 64));
  if (takes_ranks) {
    std::printf("%s: 4 / 16 ranks of one thread\t%.1f / %.1f\n", name, gain(of_tasks, 4),
                gain(of_tasks, 16));
  }
}

void profile(const EdgeList& edges) {
  const Problem graph = pose(edges);
  Workers workers(1);
  const Problem local = arrange(graph, workers).problem;
  profile_bare_pass("bare pass, the caller's order", graph);
  profile_bare_pass("bare pass, renumbered", local);
  const Problem by_degree = arrange(graph, workers, simd::kBlank<std::uint16_t>).problem;
  graph.node_count() <= simd::kBlank<std::uint16_t> ? profile_paper<std::uint16_t>(by_degree)
                                                    : profile_paper<std::uint32_t>(by_degree);
  profile_leiden(local, workers);

  const Rows matrix{graph.node_count(), graph.offsets.data(), graph.neighbours.data()};
  RunOptions options;
  options.generations = 2;
  report_chain("`leiden`", matrix, false,
               [&](const Problem& built) { single_leiden(built, {}, options); });
  options.generations = 0;
  report_chain("default", matrix, true,
               [&](const Problem& built) { hpmocd_memetic(built, {100, 3, 1, 1}, {}, options); });
  options.generations = 100;
  report_chain("paper", matrix, true,
               [&](const Problem& built) { hpmocd_paper(built, {100, 4, 0.8, 0.2}, options); });
}

}  // namespace

int main(int argument_count, char** arguments) {
  if (argument_count != 3) {
    return 2;
  }
  try {
    std::vector<std::int64_t> ends(2 * std::stoul(arguments[2]));
    if (std::fread(ends.data(), sizeof(std::int64_t), ends.size(), stdin) != ends.size()) {
      return 2;
    }
    profile({std::stoul(arguments[1]), ends.size() / 2, ends.data()});
  } catch (const std::exception& error) {
    std::puts(error.what());
    return 1;
  }
}
