#include "mocd/limits/feasibility.hpp"

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <stdexcept>
#include <string>

#include "mocd/graph/labels.hpp"

namespace mocd {
namespace {

using std::to_string;

void check_fixed(const Limits& limits, const Problem& problem) {
  Node labels = 0;
  for (Node node = 0; node < problem.fixed.size(); ++node) {
    labels += problem.is_fixed(node) ? 1 : 0;
    if (problem.size(node) > limits.max_size) {
      throw std::invalid_argument(to_string(problem.size(node)) +
                                  " nodes are fixed to one label, but max_size is " +
                                  to_string(limits.max_size));
    }
  }
  if (labels > limits.max_count) {
    throw std::invalid_argument("nodes are fixed to " + to_string(labels) +
                                " labels, but n_communities allows at most " +
                                to_string(limits.max_count));
  }
}

/// Communities are connected, so one that leaves out a cut node lies within one of the pieces that
/// the node's removal would leave. A piece under `min_size` must therefore join the node's own
/// community. And each piece that does not join it whole holds a further community.
void check_cut_nodes(const Limits& limits, const Problem& problem, std::size_t component_count) {
  for_each_cut_node(problem, [&](Node node, const std::vector<Node>& pieces) {
    Node forced = problem.size(node);
    for (const Node size : pieces) {
      forced += size < limits.min_size ? size : 0;
    }
    if (forced > limits.max_size) {
      throw std::invalid_argument(
          "found no partition within the limits, and there is none: a hub is the only link "
          "of " +
          to_string(forced - problem.size(node)) +
          " nodes, in groups under min_size=" + to_string(limits.min_size) +
          ", and with those its community exceeds max_size=" + to_string(limits.max_size) +
          ". Lower min_size or raise max_size");
    }
    const std::size_t joining =
        std::min<std::size_t>(pieces.size(), limits.max_size - problem.size(node));
    if (const std::size_t needed = component_count + pieces.size() - joining;
        needed > limits.max_count) {
      throw std::invalid_argument(
          "found no partition within the limits, and there is none: a hub is the only link "
          "between " +
          to_string(pieces.size()) + " groups of nodes, so that max_size=" +
          to_string(limits.max_size) + " needs at least " + to_string(needed) +
          " communities, but n_communities allows at most " + to_string(limits.max_count));
    }
  });
}

}  // namespace

void for_each_cut_node(const Problem& problem,
                       const std::function<void(Node, const std::vector<Node>&)>& visit) {
  /// A node on the search's path, and what is known so far of the subtree below it.
  struct Subtree {
    Node root;
    Offset next_arc;
    Node size;
    /// The least depth that one of its edges leads to.
    Node reach;
    /// The sizes of the children's subtrees from which no edge leads to above the root.
    std::vector<Node> pieces;
  };
  Labels components(problem.node_count());
  const Node count = split_into_components(problem, components);
  const Buffer<Node> component_sizes = problem.community_sizes(components, count);
  Buffer<Node> depths(problem.node_count(), kNoLabel);
  std::vector<Subtree> path;
  const auto enter = [&](Node node) {
    depths[node] = static_cast<Node>(path.size());
    path.push_back({node, problem.offsets[node], problem.size(node), depths[node], {}});
  };
  for (const Node start : first_nodes(components, count)) {
    for (enter(start); !path.empty();) {
      Subtree& own = path.back();
      if (own.next_arc < problem.offsets[own.root + 1]) {
        const Node other = problem.neighbours[own.next_arc++];
        own.reach = std::min(own.reach, depths[other]);
        if (depths[other] == kNoLabel) {
          enter(other);
        }
        continue;
      }
      if (own.root != start) {
        Subtree& parent = path[path.size() - 2];
        parent.size += own.size;
        parent.reach = std::min(parent.reach, own.reach);
        if (own.reach >= depths[parent.root]) {
          parent.pieces.push_back(own.size);
        }
      }
      if (own.root != start && !own.pieces.empty()) {  // the rest of the component is a piece too
        const Node below = std::accumulate(own.pieces.begin(), own.pieces.end(), Node{0});
        own.pieces.push_back(component_sizes[components[start]] - problem.size(own.root) - below);
      }
      if (own.pieces.size() > 1) {
        visit(own.root, own.pieces);
      }
      path.pop_back();
    }
  }
}

void check_feasible(const Limits& limits, const Problem& problem) {
  const auto [min_count, max_count, min_size, max_size] = limits;
  if (!limits.any() && min_size == 1) {
    return;
  }
  if (min_size < 1 || min_size > max_size || min_count > max_count) {
    throw std::invalid_argument("the limits contradict each other: min_size is " +
                                to_string(min_size) + " and max_size " + to_string(max_size));
  }
  check_fixed(limits, problem);
  Labels components(problem.node_count());
  const Node count = problem.neighbours.empty() ? split_into_components(problem, components)
                                                : problem.connect(components);
  const Buffer<Node> sizes = problem.community_sizes(components, count);
  std::size_t fewest = 0;
  std::size_t most = 0;
  for (const std::size_t size : sizes) {
    const std::size_t needed = (size + max_size - 1) / max_size;
    const std::size_t possible = std::max<std::size_t>(size / min_size, 1);
    if (needed > possible) {
      throw std::invalid_argument("a component of " + to_string(size) +
                                  " nodes cannot be divided into communities between min_size=" +
                                  to_string(min_size) + " and max_size=" + to_string(max_size));
    }
    fewest += needed;
    most += possible;
  }
  if (max_count < fewest) {
    throw std::invalid_argument(
        "n_communities allows at most " + to_string(max_count) + ", but " +
        (max_count < sizes.size()
             ? "the graph has " + to_string(sizes.size()) +
                   " components, and communities are connected"
             : "max_size=" + to_string(max_size) + " needs at least " + to_string(fewest)));
  }
  most = std::min(most, components.size());
  if (min_count > most) {
    throw std::invalid_argument(
        "n_communities asks for at least " + to_string(min_count) + ", but " +
        (min_count > components.size()
             ? "the graph has only " + to_string(components.size()) + " nodes"
             : "min_size=" + to_string(min_size) + " allows at most " + to_string(most)));
  }
  if (max_size < Limits::kNone && limits.need_repair() && !problem.is_signed()) {
    check_cut_nodes(limits, problem, count);
  }
}

}  // namespace mocd
