// Times the longest chain of three searches on one thread, and prints a name and a figure a line.
// Usage: chain NODES EDGES < pairs of 64-bit integers

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <exception>
#include <stdexcept>
#include <string>
#include <vector>

#include "mocd/base/chain_meter.hpp"
#include "mocd/published/papers.hpp"
#include "mocd/quality/models.hpp"
#include "mocd/search/hpmocd_memetic.hpp"
#include "mocd/search/single_leiden.hpp"

namespace {

using namespace mocd;

/// Times a search from a sparse matrix, and prints what more cores could gain. On P cores, a run
/// takes at most the chain and a P-th of the rest (Brent).
template <class Search>
void report_chain(const char* name, const Rows& matrix, bool takes_ranks, const Search& search) {
  const auto run = [&] {
    const auto input = build_problem_from_matrix(matrix, matrix.offsets[matrix.node_count]);
    if (!input) {
      throw std::logic_error("the graph is not symmetric");
    }
    search(*input);
  };
  // Dividing the work adds to it, so gains are counted from a run that divides nothing.
  const auto start = std::chrono::steady_clock::now();
  run();
  const std::chrono::duration<double> undivided = std::chrono::steady_clock::now() - start;
  const ChainMeter meter;
  run();
  const double work = meter.work();
  const double chain = meter.chain();
  const double of_tasks = work / meter.chain_of_tasks();
  const auto gain = [](double most, double cores) { return most / (1 + ((most - 1) / cores)); };
  const double kept = std::min(undivided.count() / work, 1.0);
  std::printf("%s: work over chain\t%.0f\n", name, kept * work / chain);
  std::printf("%s: 16 / 64 cores\t%.1f / %.1f\n", name, kept * gain(work / chain, 16),
              kept * gain(work / chain, 64));
  if (takes_ranks) {
    std::printf("%s: 4 / 16 ranks of one thread\t%.1f / %.1f\n", name, gain(of_tasks, 4),
                gain(of_tasks, 16));
  }
}

void report_chains(const EdgeList& edges) {
  const Problem graph = build_problem(edges);
  const Rows matrix{graph.node_count(), graph.offsets.data(), graph.neighbours.data()};
  RunOptions options;
  options.generations = 2;
  report_chain("`leiden`", matrix, false,
               [&](const Problem& built) { single_leiden(built, {}, options); });
  options.generations = 0;
  report_chain("default", matrix, true,
               [&](const Problem& built) { hpmocd_memetic(built, {100, 3, 1, 1}, {}, options); });
  options.generations = graph.node_count() > 100000 ? 10 : 100;  // they are all alike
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
    report_chains({std::stoul(arguments[1]), ends.size() / 2, ends.data()});
  } catch (const std::exception& error) {
    std::puts(error.what());
    return 1;
  }
}
