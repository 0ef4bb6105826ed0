#include <cmath>
#include <stdexcept>

#include "mocd/base/random.hpp"
#include "mocd/update/update.hpp"

namespace mocd {

std::vector<std::uint32_t> edge_hashes(const InputProblem& problem,
                                       const std::vector<std::int64_t>& sources,
                                       const RunOptions& options) {
  if (!sources.empty() && sources.size() != problem.node_count()) {
    throw std::invalid_argument("sources must have one entry a node");
  }
  // The last 20 bits are rounded off, because a sum of weights depends on the order of the nodes.
  const auto bits_of = [&](double weight) {
    constexpr unsigned kDropped = 20;
    const auto bits = same_bits<std::uint64_t>(problem.callers_weight(weight));
    return (bits + (std::uint64_t{1} << (kDropped - 1))) >> kDropped;
  };
  const auto hash_of = [&](Node node) {
    // The strength stands for the loops, and its outgoing part for the directions. In a bipartite
    // graph one part is 0, and which one is arbitrary.
    const NullModel& null = problem.null;
    std::uint64_t hash = Random::mix(bits_of(problem.strength(node)));
    if (null.kind == NullModel::Kind::kProduct) {
      hash = Random::mix(hash + bits_of(null.in[node] > 0 ? null.out[node] : 0));
    }
    // The adjacency adds up the layers, so a node that is in several also has its strength in each.
    if (null.kind == NullModel::Kind::kChannels && null.channels_of(node).size() > 1) {
      for (const NullModel::Amount& amount : null.channels_of(node)) {
        const double of_layer = std::abs(null.factors[amount.channel]) / problem.total_weight;
        hash += Random::mix(bits_of((amount.out + amount.in) * of_layer));
      }
    }
    const std::uint64_t of_one = bits_of(1);
    for (Offset arc = problem.offsets[node]; arc < problem.offsets[node + 1]; ++arc) {
      const Node other = problem.neighbours[arc];
      const std::uint64_t key =
          sources.empty() ? other : static_cast<std::uint64_t>(sources[other]);
      hash += Random::mix(Random::mix(key + 1) +
                          (problem.weighted() ? bits_of(problem.weight(arc)) : of_one));
    }
    return static_cast<std::uint32_t>(hash >> 32);
  };
  std::vector<std::uint32_t> hashes(problem.node_count());
  Scheduler scheduler = scheduler_for(options, problem.arc_count());
  Helpers(scheduler).for_nodes(hashes.size(), kWindow,
                               [&](Node node) { hashes[node] = hash_of(node); });
  return hashes;
}

}  // namespace mocd
