// The steps that the header describes.

#include "mocd/published/cdrme/centres.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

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

/// Positive amounts on a few of the nodes.
class SparseVector {
 public:
  using Entries = std::vector<std::pair<Node, double>>;

  explicit SparseVector(Node size) : amounts_(size), listed_(size + 1) {}

  void add(Node node, double amount) {
    listed_[count_] = node;
    count_ += amounts_[node] == 0 ? 1 : 0;
    amounts_[node] += amount;
  }

  /// Adds each entry's amount to its neighbours, which is to add A·x for the adjacency matrix A.
  void add_to_neighbours(const Graph& graph, const Entries& entries) {
    for (const auto& [node, amount] : entries) {
      for (Offset arc = graph.offsets[node], end = graph.offsets[node + 1]; arc < end; ++arc) {
        add(graph.neighbours[arc], amount);
      }
    }
  }

  /// Moves the amounts into `entries`.
  void take(Entries& entries) {
    entries.resize(std::exchange(count_, 0));
    for (std::size_t place = 0; place < entries.size(); ++place) {
      entries[place] = {listed_[place], std::exchange(amounts_[listed_[place]], 0)};
    }
  }

 private:
  Buffer<double> amounts_;
  Buffer<Node> listed_;
  std::size_t count_ = 0;
};

struct Centre {
  Node node;
  /// The most visited nodes, with their visits.
  SparseVector::Entries visited;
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
  SparseVector visits(graph.node_count());
  SparseVector::Entries entries;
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
    visits.take(entries);
    const auto kept =
        entries.begin() + static_cast<std::ptrdiff_t>(std::min(length, entries.size()));
    std::partial_sort(entries.begin(), kept, entries.end(), [](const auto& one, const auto& other) {
      return std::pair(-one.second, one.first) < std::pair(-other.second, other.first);
    });
    centres.push_back({centre, {entries.begin(), kept}});
    for (const auto& [node, amount] : centres.back().visited) {
      weights.set(node, weights.weight(node) / amount);
    }
    weights.set(centre, 0);
  }
  return centres;
}

/// A tie goes to the earlier centre, so the order of the offers does not matter.
void offer(Assignment& best, Node node, Node centre, float similarity) {
  if (similarity > best.similarities[node] ||
      (similarity == best.similarities[node] && centre < best.labels[node])) {
    best.labels[node] = centre;
    best.similarities[node] = similarity;
  }
}

/// With x for the visits, the sums of sim are A·(A·x) + A·x.
Assignment assign_to_centres(const Graph& graph, const std::vector<Centre>& centres, Run& run) {
  Scheduler& scheduler = run.scheduler();
  struct Scratch {
    explicit Scratch(Node size) : sums(size), best{Labels(size, kNoLabel), Buffer<float>(size)} {}
    SparseVector sums;
    SparseVector::Entries entries;
    Assignment best;
  };
  const Node size = graph.node_count();
  PerWorker<Scratch> scratch(scheduler);
  scheduler.for_each(centres.size(), [&](std::size_t index, unsigned worker) {
    if (run.out_of_time()) {
      return;
    }
    Scratch& own = scratch.get(worker, size);
    own.sums.add_to_neighbours(graph, centres[index].visited);
    own.sums.take(own.entries);
    for (const auto& [node, amount] : own.entries) {
      own.sums.add(node, amount);
    }
    own.sums.add_to_neighbours(graph, own.entries);
    own.sums.take(own.entries);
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

/// A breadth-first search from all nodes that have a label.
void label_the_rest(const Graph& graph, Node spare_label, Labels& labels) {
  Buffer<Node> queue;
  for (Node node = 0; node < labels.size(); ++node) {
    if (labels[node] != kNoLabel) {
      queue.push_back(node);
    }
  }
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const Node node = queue[next];
    for (Offset arc = graph.offsets[node]; arc < graph.offsets[node + 1]; ++arc) {
      if (const Node other = graph.neighbours[arc]; labels[other] == kNoLabel) {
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
    for (Offset arc = graph.offsets[node]; arc < graph.offsets[node + 1]; ++arc) {
      marked_by[neighbours[arc]] = node;
    }
    for (Offset arc = graph.offsets[node]; arc < graph.offsets[node + 1]; ++arc) {
      const Node other = neighbours[arc];
      if (std::pair(graph.degree(other), other) < std::pair(graph.degree(node), node)) {
        const Node* const first = neighbours + graph.offsets[other];
        const Node* const end = neighbours + graph.offsets[other + 1];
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
