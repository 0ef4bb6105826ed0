#include "mocd/problem/contract.hpp"

#include <algorithm>
#include <cassert>
#include <utility>
#include <vector>

#include "mocd/problem/invariants.hpp"
#include "mocd/problem/read_ahead.hpp"
#include "mocd/runtime/bits.hpp"

namespace mocd {
namespace {

// Three ways to add up the weight from one group to each other group. `is_new` adds an arc, and
// returns 1 if it is the first to that group. `take` returns the sum, and resets it to 0.

/// Every weight is above zero.
struct WeightTally {
  double* totals;
  const double* weights;

  void meet(Node group) const { totals[group] = 1; }
  [[nodiscard]] std::size_t is_new(Node group, Offset arc) const {
    const double before = std::exchange(totals[group], totals[group] + weights[arc]);
    return same_bits<std::uint64_t>(before) == 0 ? 1 : 0;
  }
  [[nodiscard]] double take(Node group) const { return std::exchange(totals[group], 0); }
};

/// Every weight is 1, and whole numbers add up with less delay.
struct CountTally {
  Offset* totals;

  void meet(Node group) const { totals[group] = 1; }
  [[nodiscard]] std::size_t is_new(Node group, Offset /*arc*/) const {
    return totals[group]++ == 0 ? 1 : 0;
  }
  [[nodiscard]] double take(Node group) const {
    return static_cast<double>(static_cast<std::int64_t>(std::exchange(totals[group], 0)));
  }
};

/// Weights can cancel.
struct SignedTally {
  CountTally counts;
  WeightTally weights;

  void meet(Node group) const { counts.meet(group); }
  [[nodiscard]] std::size_t is_new(Node group, Offset arc) const {
    weights.totals[group] += weights.weights[arc];
    return counts.is_new(group, arc);
  }
  [[nodiscard]] double take(Node group) const {
    counts.totals[group] = 0;
    return weights.take(group);
  }
};

/// The weight from one group to each other one, and a list of those that it has met.
struct Links {
  Buffer<double> weights;
  Buffer<Offset> counts;
  Buffer<Node> met;
};

void add_up_nodes(const Problem& graph, const Buffer<Node>& groups, Problem& contracted) {
  const Node group_count = contracted.node_count();
  contracted.strengths.assign(group_count, 0);
  contracted.sizes.assign(group_count, 0);
  for (Node node = 0; node < graph.node_count(); ++node) {
    contracted.sizes[groups[node]] += graph.size(node);
    contracted.strengths[groups[node]] += graph.strengths[node];
  }
  contracted.fixed.assign(graph.fixed.empty() ? 0 : group_count, kNoLabel);
  for (Node node = 0; node < graph.fixed.size(); ++node) {
    contracted.fixed[groups[node]] = std::min(contracted.fixed[groups[node]], graph.fixed[node]);
  }
}

}  // namespace

void Contractor::operator()(const Problem& graph, const Buffer<Node>& groups, Node group_count,
                            Problem& contracted) {
  assert(graph.has_sound_weights());
  contracted.take_totals_of(graph);
  contracted.offsets.resize_unset(group_count + 1);
  members_.assign(groups, group_count);
  const std::vector<Node> borders = members_.divide(scheduler_.pieces_for(graph.neighbours.size()));
  pieces_.resize(std::max(pieces_.size(), borders.size() - 1));
  // The first piece writes in place.
  pieces_[0].neighbours.swap(contracted.neighbours);
  pieces_[0].weights.swap(contracted.weights);
  for (std::size_t piece = 0; piece < pieces_.size(); ++piece) {
    pieces_[piece].begin = borders[std::min(piece, borders.size() - 1)];
    pieces_[piece].end = borders[std::min(piece + 1, borders.size() - 1)];
  }
  const auto work_on = [&](std::size_t piece) {
    link(graph, groups, pieces_[piece], contracted.offsets.data() + 1);
    if (piece == 0) {
      add_up_nodes(graph, groups, contracted);
    }
    if (piece + 2 == borders.size()) {
      graph.null.contract(groups.data(), group_count, contracted.null);
    }
  };
  scheduler_.parallel_for(borders.size() - 1, work_on);
  join_rows(contracted);
  assert(graph.is_signed() || contracted.has_sound_weights());
  assert(contraction_matches(graph, groups, contracted));
}

void Contractor::join_rows(Problem& contracted) {
  contracted.neighbours.swap(pieces_[0].neighbours);
  contracted.weights.swap(pieces_[0].weights);
  std::vector<Offset> starts{contracted.neighbours.size()};
  for (auto rows = pieces_.begin() + 1; rows != pieces_.end(); ++rows) {
    if (rows->begin < contracted.node_count()) {
      starts.push_back(starts.back() + rows->neighbours.size());
    }
  }
  contracted.neighbours.resize_unset(starts.back());
  contracted.weights.resize_unset(starts.back());
  scheduler_.parallel_for(starts.size() - 1, [&](std::size_t index) {
    Piece& rows = pieces_[index + 1];
    std::copy(rows.neighbours.begin(), rows.neighbours.end(),
              contracted.neighbours.data() + starts[index]);
    std::copy(rows.weights.begin(), rows.weights.end(), contracted.weights.data() + starts[index]);
    for (Node group = rows.begin; group < rows.end; ++group) {
      contracted.offsets[group + 1] += starts[index];
    }
    if (starts.back() > kManyArcs) {
      rows = {};
    }
  });
}

void Contractor::link(const Problem& graph, const Buffer<Node>& groups, Piece& rows,
                      Offset* ends) const {
  // Pages that are never written take no memory, and growing would copy.
  Offset most_arcs = graph.neighbours.size();
  if (rows.begin > 0) {
    most_arcs = 0;
    for (Node place = members_.starts[rows.begin]; place < members_.starts[rows.end]; ++place) {
      most_arcs += graph.degree(members_.nodes[place]);
    }
  }
  rows.neighbours.clear();
  rows.weights.clear();
  rows.neighbours.resize_unset(most_arcs);
  rows.weights.resize_unset(most_arcs);

  auto& links = scheduler_.thread_scratch<Links>();
  const std::size_t size = members_.starts.size();
  links.met.resize_unset(std::max(links.met.size(), size));
  links.weights.resize(std::max(links.weights.size(), graph.weighted() ? size : 0));
  links.counts.resize(
      std::max(links.counts.size(), !graph.weighted() || graph.is_signed() ? size : 0));
  const WeightTally weights{links.weights.data(), graph.weights.data()};
  const CountTally counts{links.counts.data()};
  if (!graph.weighted()) {
    write_rows(graph, groups, counts, links.met.data(), rows, ends);
  } else if (graph.is_signed()) {
    write_rows(graph, groups, SignedTally{counts, weights}, links.met.data(), rows, ends);
  } else {
    write_rows(graph, groups, weights, links.met.data(), rows, ends);
  }
}

template <class Tally>
[[gnu::noinline]] void Contractor::write_rows(const Problem& graph, const Buffer<Node>& groups,
                                              Tally tally, Node* met, Piece& rows,
                                              Offset* ends) const {
  const Node* const group_of = groups.data();
  const Node* const neighbours = graph.neighbours.data();
  Node* const row_neighbours = rows.neighbours.data();
  double* const row_weights = rows.weights.data();
  const ReadAhead read_ahead(graph, members_.nodes, group_of);
  Offset size = 0;
  for (Node group = rows.begin; group < rows.end; ++group) {
    tally.meet(group);  // so that it counts as met already, and is not listed
    std::size_t met_count = 0;
    for (Node place = members_.starts[group], last = members_.starts[group + 1]; place < last;
         ++place) {
      read_ahead(place);
      const Node member = members_.nodes[place];
      for (Offset arc = graph.offsets[member], end = graph.offsets[member + 1]; arc < end; ++arc) {
        const Node other = group_of[neighbours[arc]];
        // It always writes, and advances only for a new group. A branch would be unpredictable.
        met[met_count] = other;
        met_count += tally.is_new(other, arc);
      }
    }
    static_cast<void>(tally.take(group));
    for (std::size_t index = 0; index < met_count; ++index, ++size) {
      row_neighbours[size] = met[index];
      row_weights[size] = tally.take(met[index]);
    }
    ends[group] = size;
  }
  rows.neighbours.resize_unset(size);
  rows.weights.resize_unset(size);
}

}  // namespace mocd
