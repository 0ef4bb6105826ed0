// Measures what more cores gain in four searches, and projects that from their longest chain. It
// prints a name and a figure a line.
// Usage: chain NODES EDGES CORES < pairs of 64-bit integers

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

/// Runs a search from a sparse matrix on 1, 2, 4 and up to `cores` threads, and under the meter.
template <class Search>
void report(const char* name, const Rows& matrix, unsigned cores, std::size_t generations,
            const Search& search) {
  const auto seconds_on = [&](unsigned threads) {
    RunOptions options;
    options.threads = threads;
    options.generations = generations;
    const auto start = std::chrono::steady_clock::now();
    const auto input =
        build_problem_from_matrix(matrix, matrix.offsets[matrix.node_count], options);
    if (!input) {
      throw std::logic_error("the graph is not symmetric");
    }
    search(*input, options);
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  const double alone = seconds_on(1);
  double work = 0;
  double chain = 0;
  {
    const ChainMeter meter;
    seconds_on(1);
    work = meter.work();
    chain = meter.chain();
    std::printf("%s: parallel steps\t%zu\n", name, meter.steps());
  }
  // On P cores, a run takes at most the chain and a P-th of the rest (Brent). Dividing the work
  // adds to it, so gains are counted from the run that divides nothing.
  const auto projected = [&](double count) {
    return std::min(alone, work) / (chain + ((work - chain) / count));
  };
  for (unsigned threads = 1; threads < cores;) {
    threads = std::min(2 * threads, cores);
    std::printf("%s: %u threads, measured / projected\t%.2f / %.2f\n", name, threads,
                alone / seconds_on(threads), projected(threads));
  }
  std::printf("%s: 16 / 64 cores, projected\t%.1f / %.1f\n", name, projected(16), projected(64));
}

void report_all(const EdgeList& edges, unsigned cores) {
  const Problem graph = build_problem(edges);
  const Rows matrix{graph.node_count(), graph.offsets.data(), graph.neighbours.data()};
  const auto leiden = [](const Problem& built, const RunOptions& options) {
    single_leiden(built, {}, options);
  };
  report("`leiden(iterations=2)`", matrix, cores, 2, leiden);
  report("`leiden`", matrix, cores, 0, leiden);
  report("`hpmocd`", matrix, cores, 0, [](const Problem& built, const RunOptions& options) {
    hpmocd_memetic(built, kUsualBreeding, {}, options);
  });
  const std::size_t generations = graph.node_count() > 100000 ? 10 : 100;  // they are all alike
  report("paper", matrix, cores, generations, [](const Problem& built, const RunOptions& options) {
    hpmocd_paper(built, {100, 4, 0.8, 0.2}, options);
  });
}

}  // namespace

int main(int argument_count, char** arguments) {
  if (argument_count != 4) {
    return 2;
  }
  try {
    std::vector<std::int64_t> ends(2 * std::stoul(arguments[2]));
    if (std::fread(ends.data(), sizeof(std::int64_t), ends.size(), stdin) != ends.size()) {
      return 2;
    }
    report_all({std::stoul(arguments[1]), ends.size() / 2, ends.data()},
               static_cast<unsigned>(std::stoul(arguments[3])));
  } catch (const std::exception& error) {
    std::puts(error.what());
    return 1;
  }
}
