#include "mocd/graph/contract.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <type_traits>
#include <utility>
#include <vector>

#include "mocd/graph/read_ahead.hpp"

namespace mocd {
namespace {

void append(const Graph& rows, Graph& graph) {
  for (Node row = 1; row <= rows.node_count(); ++row) {
    graph.offsets.push_back(graph.neighbours.size() + rows.offsets[row]);
  }
  graph.neighbours.insert(graph.neighbours.end(), rows.neighbours.begin(), rows.neighbours.end());
  graph.weights.insert(graph.weights.end(), rows.weights.begin(), rows.weights.end());
}

}  // namespace

void Contractor::operator()(const Graph& graph, const Buffer<Node>& groups, Node group_count,
                            Graph& contracted) {
  assert(graph.has_sound_weights());
  contracted.total_weight = graph.total_weight;
  contracted.effective_edges = graph.effective_edges;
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
         piece == 0 ? contracted : later_rows[piece - 1]);
  });
  for (Graph& rows : later_rows) {
    append(std::exchange(rows, {}), contracted);
  }
}

/// Lists the nodes group by group, and adds up the groups' strengths.
void Contractor::sort_members(const Graph& graph, const Buffer<Node>& groups, Graph& contracted) {
  const Node group_count = contracted.node_count();
  contracted.out_strengths.assign(group_count, 0);
  contracted.in_strengths.assign(graph.directed() ? group_count : 0, 0);
  contracted.sizes.assign(group_count, 0);
  starts_.assign(group_count + 2, 0);
  for (Node node = 0; node < graph.node_count(); ++node) {
    ++starts_[groups[node] + 2];
    contracted.sizes[groups[node]] += graph.size(node);
    contracted.out_strengths[groups[node]] += graph.out_strengths[node];
    if (graph.directed()) {
      contracted.in_strengths[groups[node]] += graph.in_strengths[node];
    }
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  members_.resize(graph.node_count());
  for (Node node = 0; node < graph.node_count(); ++node) {
    members_[starts_[groups[node] + 1]++] = node;
  }
}

void Contractor::link(const Graph& graph, const Buffer<Node>& groups, Node begin, Node end,
                      Links& links, Graph& rows) const {
  links.met.resize(starts_.size());
  if (graph.weighted()) {
    write_rows(graph, groups, begin, end, links.weights, links.met.data(), rows);
  } else {
    write_rows(graph, groups, begin, end, links.counts, links.met.data(), rows);
  }
}

template <class Weight>
void Contractor::write_rows(const Graph& graph, const Buffer<Node>& groups, Node begin, Node end,
                            Buffer<Weight>& tally, Node* met, Graph& rows) const {
  constexpr std::size_t kSpare = 1024;
  tally.resize(starts_.size());
  rows.offsets.resize(end - begin + 1);
  // Pages that are never written take no memory, and growing would copy.
  rows.neighbours.reserve(graph.neighbours.size() + kSpare);
  rows.weights.reserve(graph.neighbours.size() + kSpare);

  Weight* const totals = tally.data();
  const Node* const group_of = groups.data();
  const Node* const neighbours = graph.neighbours.data();
  const ReadAhead read_ahead(graph, members_, group_of);
  Offset size = 0;
  for (Node group = begin; group < end; ++group) {
    totals[group] = 1;  // so that it counts as met already, and is not listed
    std::size_t met_count = 0;
    for (Node member = starts_[group], last = starts_[group + 1]; member < last; ++member) {
      read_ahead(member);
      const Offset last_arc = graph.offsets[members_[member] + 1];
      for (Offset arc = graph.offsets[members_[member]]; arc < last_arc; ++arc) {
        const Node other = group_of[neighbours[arc]];
        const Weight total = totals[other];
        // Without a branch, which would be a coin toss. Every edge's weight is above zero.
        met[met_count] = other;
        met_count += total > 0 ? 0 : 1;
        if constexpr (std::is_integral_v<Weight>) {
          totals[other] = total + 1;
        } else {
          totals[other] = total + graph.weights[arc];
        }
      }
    }
    totals[group] = 0;

    if (size + met_count > rows.neighbours.size()) {
      rows.neighbours.resize(size + met_count + kSpare);
      rows.weights.resize(size + met_count + kSpare);
    }
    for (std::size_t index = 0; index < met_count; ++index, ++size) {
      rows.neighbours[size] = met[index];
      rows.weights[size] = static_cast<double>(std::exchange(totals[met[index]], 0));
    }
    rows.offsets[group - begin + 1] = size;
  }
  rows.neighbours.resize(size);
  rows.weights.resize(size);
  assert(rows.has_sound_weights());
}

}  // namespace mocd
