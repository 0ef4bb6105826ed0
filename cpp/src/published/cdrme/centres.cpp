
#include "mocd/published/cdrme/centres.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "mocd/graph/members.hpp"

namespace mocd::cdrme_steps {
namespace {

/// Draws items in proportion to weights that change. Each entry is the sum of its two children.
class SumTree {
 public:
  explicit SumTree(Node size)
      : first_leaf_(std::size_t{1} << bits_for(size)), sums_(2 * first_leaf_) {}

  [[nodiscard]] double total() const { return sums_[1]; }
  [[nodiscard]] double weight(Node item) const { return sums_[first_leaf_ + item]; }

  void set(Node item, double weight) {
    std::size_t entry = first_leaf_ + item;
    for (sums_[entry] = weight; (entry /= 2) > 0;) {
      sums_[entry] = sums_[2 * entry] + sums_[(2 * entry) + 1];
    }
  }

  /// The total must be above 0.
  [[nodiscard]] Node draw(Random& random) const {
    double rest = random.unit() * total();
    std::size_t entry = 1;
    while (entry < first_leaf_) {
      entry *= 2;
      if (rest >= sums_[entry] && sums_[entry + 1] > 0) {
        rest -= sums_[entry++];
      }
    }
    return static_cast<Node>(entry - first_leaf_);
  }

 private:
  std::size_t first_leaf_;
  Buffer<double> sums_;
};

/// A sparse vector: some nodes, each with a positive amount.
using Entries = std::vector<std::pair<Node, double>>;

/// Moves what `sums` has added up into `entries`.
void take_entries(Overlaps& sums, Entries& entries) {
  entries.resize(sums.labels().size());
  std::transform(sums.labels().begin(), sums.labels().end(), entries.begin(),
                 [&](Node node) { return std::pair(node, sums[node]); });
  sums.clear();
}

/// Adds A·x to `sums`, where A is the adjacency matrix and x the vector of `entries`.
void add_to_neighbours(const Graph& graph, const Entries& entries, Overlaps& sums) {
  for (const auto& [node, amount] : entries) {
    for (const Node other : graph.neighbours_of(node)) {
      sums.add(other, amount);
    }
  }
}

struct Centre {
  Node node;
  /// The most visited nodes, with their visits.
  Entries visited;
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

std::vector<Centre> draw_centres(const Graph& graph, unsigned walks, Random& random, Run& run) {
  Scheduler& scheduler = run.scheduler();
  const Buffer<double> odds = cumulative_odds(graph, scheduler);
  const auto step_from = [&](Node node) {
    const double* const first = odds.data() + graph.offsets[node];
    const double* const last = odds.data() + graph.offsets[node + 1] - 1;
    return graph.neighbours[std::upper_bound(first, last, random.unit() * *last) - odds.data()];
  };
  SumTree weights(graph.node_count());
  double linked_nodes = 0;
  for (Node node = 0; node < graph.node_count(); ++node) {
    weights.set(node, graph.degree(node));
    linked_nodes += graph.degree(node) > 0 ? 1 : 0;
  }
  const double mean_degree = static_cast<double>(graph.neighbours.size()) / linked_nodes;
  const auto count = static_cast<std::size_t>(std::lround(linked_nodes / mean_degree));
  std::vector<Centre> centres;
  Overlaps visits(graph.node_count());
  Entries entries;
  while (centres.size() < count && weights.total() > 0 && (centres.empty() || !run.out_of_time())) {
    const Node centre = weights.draw(random);
    const std::size_t length =
        graph.degree(centre) + static_cast<std::size_t>(std::lround(mean_degree));
    for (unsigned walk = 0; walk < walks; ++walk) {
      scheduler.checkpoint();
      Node node = centre;
      for (std::size_t step = 0; step < length; ++step) {
        visits.add(node = step_from(node), 1);
      }
    }
    take_entries(visits, entries);
    const auto kept =
        entries.begin() + static_cast<std::ptrdiff_t>(std::min(length, entries.size()));
    std::partial_sort(entries.begin(), kept, entries.end(),
                      by([](const auto& entry) { return std::pair(-entry.second, entry.first); }));
    centres.push_back({centre, {entries.begin(), kept}});
    for (const auto& [node, amount] : centres.back().visited) {
      weights.set(node, weights.weight(node) / amount);
    }
    weights.set(centre, 0);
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
    explicit Scratch(Node size) : sums(size), best{Labels(size, kNoLabel), Buffer<float>(size)} {}
    Overlaps sums;
    Entries entries;
    Assignment best;
  };
  const Node size = graph.node_count();
  PerWorker<Scratch> scratch(scheduler);
  scheduler.for_each(centres.size(), [&](std::size_t index, unsigned worker) {
    if (run.out_of_time()) {
      return;
    }
    Scratch& own = scratch.get(worker, size);
    add_to_neighbours(graph, centres[index].visited, own.sums);
    take_entries(own.sums, own.entries);
    for (const auto& [node, amount] : own.entries) {
      own.sums.add(node, amount);
    }
    add_to_neighbours(graph, own.entries, own.sums);
    take_entries(own.sums, own.entries);
    double highest = 0;
    for (const auto& entry : own.entries) {
      highest = std::max(highest, entry.second);
    }
    for (const auto& [node, sum] : own.entries) {
      offer(own.best, node, static_cast<Node>(index), static_cast<float>(sum / highest));
    }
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
  Buffer<Node> queue;
  for (Node node = 0; node < labels.size(); ++node) {
    if (labels[node] != kNoLabel) {
      queue.push_back(node);
    }
  }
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

}  // namespace mocd::cdrme_steps
