#include "mocd/problem/contract.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <utility>
#include <vector>

#include "mocd/problem/read_ahead.hpp"

namespace mocd {
namespace {

// Three ways to add up the weight from one group to the others. `add` says whether the other has
// been met before, and `take` forgets it again.

/// Every weight is above zero.
struct WeightTally {
  double* totals;
  const double* weights;

  void meet(Node group) const { totals[group] = 1; }
  [[nodiscard]] bool add(Node group, Offset arc) const {
    return std::exchange(totals[group], totals[group] + weights[arc]) > 0;
  }
  [[nodiscard]] double take(Node group) const { return std::exchange(totals[group], 0); }
};

/// Every weight is 1, and whole numbers add up with less delay.
struct CountTally {
  Offset* totals;

  void meet(Node group) const { totals[group] = 1; }
  [[nodiscard]] bool add(Node group, Offset /*arc*/) const { return totals[group]++ > 0; }
  [[nodiscard]] double take(Node group) const {
    return static_cast<double>(std::exchange(totals[group], 0));
  }
};

/// Weights can cancel.
struct SignedTally {
  CountTally counts;
  WeightTally weights;

  void meet(Node group) const { counts.meet(group); }
  [[nodiscard]] bool add(Node group, Offset arc) const {
    weights.totals[group] += weights.weights[arc];
    return counts.add(group, arc);
  }
  [[nodiscard]] double take(Node group) const {
    counts.totals[group] = 0;
    return weights.take(group);
  }
};

void append(const Graph& rows, Graph& graph) {
  for (Node row = 1; row <= rows.node_count(); ++row) {
    graph.offsets.push_back(graph.neighbours.size() + rows.offsets[row]);
  }
  graph.neighbours.insert(graph.neighbours.end(), rows.neighbours.begin(), rows.neighbours.end());
  graph.weights.insert(graph.weights.end(), rows.weights.begin(), rows.weights.end());
}

}  // namespace

void Contractor::operator()(const Problem& graph, const Buffer<Node>& groups, Node group_count,
                            Problem& contracted) {
  assert(graph.has_sound_weights());
  contracted.take_totals_of(graph);
  contracted.offsets.resize(group_count + 1);
  sort_members(graph, groups, contracted);

  const unsigned pieces = workers_.pieces_for(graph.neighbours.size());
  if (pieces == 1) {
    link(graph, groups, 0, group_count, links_, contracted);
    return;
  }
  const auto first_group = [&](std::size_t piece) {
    const std::size_t first_member = piece * members_.size() / pieces;
    const auto start = std::lower_bound(starts_.begin(), starts_.end(), first_member);
    return piece == pieces ? group_count : static_cast<Node>(start - starts_.begin());
  };
  std::vector<Graph> later_rows(pieces - 1);
  workers_.share_out(pieces, [&](unsigned piece) {
    Links own;
    link(graph, groups, first_group(piece), first_group(piece + 1), piece == 0 ? links_ : own,
         piece == 0 ? static_cast<Graph&>(contracted) : later_rows[piece - 1]);
  });
  for (Graph& rows : later_rows) {
    append(std::exchange(rows, {}), contracted);
  }
}

/// Lists the nodes group by group, and adds up what the groups' nodes have.
void Contractor::sort_members(const Problem& graph, const Buffer<Node>& groups,
                              Problem& contracted) {
  const Node group_count = contracted.node_count();
  graph.null.contract(groups.data(), group_count, contracted.null);
  contracted.strengths.assign(group_count, 0);
  contracted.sizes.assign(group_count, 0);
  starts_.assign(group_count + 2, 0);
  for (Node node = 0; node < graph.node_count(); ++node) {
    ++starts_[groups[node] + 2];
    contracted.sizes[groups[node]] += graph.size(node);
    contracted.strengths[groups[node]] += graph.strengths[node];
  }
  contracted.pins.assign(graph.pins.empty() ? 0 : group_count, kNoLabel);
  for (Node node = 0; node < graph.pins.size(); ++node) {
    contracted.pins[groups[node]] = std::min(contracted.pins[groups[node]], graph.pins[node]);
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  members_.resize(graph.node_count());
  for (Node node = 0; node < graph.node_count(); ++node) {
    members_[starts_[groups[node] + 1]++] = node;
  }
}

void Contractor::link(const Problem& graph, const Buffer<Node>& groups, Node begin, Node end,
                      Links& links, Graph& rows) const {
  links.met.resize(starts_.size());
  links.weights.resize(std::max(links.weights.size(), graph.weighted() ? starts_.size() : 0));
  if (!graph.weighted() || graph.is_signed()) {
    links.counts.resize(starts_.size());
  }
  const WeightTally weights{links.weights.data(), graph.weights.data()};
  const CountTally counts{links.counts.data()};
  if (!graph.weighted()) {
    write_rows(graph, groups, begin, end, counts, links.met.data(), rows);
  } else if (graph.is_signed()) {
    write_rows(graph, groups, begin, end, SignedTally{counts, weights}, links.met.data(), rows);
  } else {
    write_rows(graph, groups, begin, end, weights, links.met.data(), rows);
  }
}

template <class Tally>
void Contractor::write_rows(const Problem& graph, const Buffer<Node>& groups, Node begin, Node end,
                            Tally tally, Node* met, Graph& rows) const {
  constexpr std::size_t kSpare = 1024;
  rows.offsets.resize(end - begin + 1);
  // Pages that are never written take no memory, and growing would copy.
  rows.neighbours.reserve(graph.neighbours.size() + kSpare);
  rows.weights.reserve(graph.neighbours.size() + kSpare);

  const Node* const group_of = groups.data();
  const Node* const neighbours = graph.neighbours.data();
  const ReadAhead read_ahead(graph, members_, group_of);
  Offset size = 0;
  for (Node group = begin; group < end; ++group) {
    tally.meet(group);  // so that it counts as met already, and is not listed
    std::size_t met_count = 0;
    for (Node member = starts_[group], last = starts_[group + 1]; member < last; ++member) {
      read_ahead(member);
      const Offset last_arc = graph.offsets[members_[member] + 1];
      for (Offset arc = graph.offsets[members_[member]]; arc < last_arc; ++arc) {
        const Node other = group_of[neighbours[arc]];
        // Without a branch, which would be a coin toss.
        met[met_count] = other;
        met_count += tally.add(other, arc) ? 0 : 1;
      }
    }
    static_cast<void>(tally.take(group));

    if (size + met_count > rows.neighbours.size()) {
      rows.neighbours.resize(size + met_count + kSpare);
      rows.weights.resize(size + met_count + kSpare);
    }
    for (std::size_t index = 0; index < met_count; ++index, ++size) {
      rows.neighbours[size] = met[index];
      rows.weights[size] = tally.take(met[index]);
    }
    rows.offsets[group - begin + 1] = size;
  }
  rows.neighbours.resize(size);
  rows.weights.resize(size);
  assert(graph.is_signed() || rows.has_sound_weights());
}

}  // namespace mocd
