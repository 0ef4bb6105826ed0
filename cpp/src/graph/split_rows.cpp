// Brings the edges of a split graph (split.hpp) to the ranks that own their ends.

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "mocd/graph/rows.hpp"
#include "mocd/parallel/helpers.hpp"

namespace mocd {
namespace {

/// The arcs that go to one rank, or have come from one. Each has its node and its target.
struct Parcel {
  Buffer<std::array<Node, 2>> ends;
  Buffer<double> weights;
};

void sort_rows(OwnedRows& rows, Node begin, Node end) {
  std::vector<std::pair<Node, double>> row;
  for (Node node = begin; node < end; ++node) {
    const Offset first = rows.offsets[node];
    const Offset last = rows.offsets[node + 1];
    if (rows.weights.empty()) {
      std::sort(rows.targets.data() + first, rows.targets.data() + last);
      continue;
    }
    row.clear();
    for (Offset arc = first; arc < last; ++arc) {
      row.emplace_back(rows.targets[arc], rows.weights[arc]);
    }
    std::sort(row.begin(), row.end());
    for (Offset arc = first; arc < last; ++arc) {
      std::tie(rows.targets[arc], rows.weights[arc]) = row[arc - first];
    }
  }
}

}  // namespace

OwnedRows owned_rows_of(const EdgeList& share, Split& split, Scheduler& scheduler) {
  check_edges(share);
  const bool weighted = split.sum(share.weights != nullptr ? 1 : 0) > 0 || share.directed;
  OwnedRows rows{Buffer<Offset>(share.node_count + 1), {}, {}, share.directed};
  const auto count = [&](Node node, Node /*target*/, double /*weight*/) { ++rows.offsets[node]; };
  for (std::size_t edge = 0; edge < share.edge_count; ++edge) {
    share.for_each_arc(edge, count);
  }
  split.add_up(rows.offsets);
  Helpers(scheduler).exclusive_sums(rows.offsets);
  split = split.balanced(rows.offsets);
  const Offset first = rows.offsets[split.first()];
  const Offset last = rows.offsets[split.end()];
  for (Offset& offset : rows.offsets) {
    offset = std::clamp(offset, first, last) - first;
  }
  rows.targets.resize_unset(last - first);
  rows.weights.resize_unset(weighted ? last - first : 0);

  // One rank may get all that the others send in a step, so more ranks take shorter steps.
  const unsigned size = split.ranks->size;
  const std::size_t step = std::max<std::size_t>(kArcsAnExchange / size, 1024);
  const Buffer<std::size_t> counts = split.of_each_rank(share.edge_count);
  const std::size_t most = *std::max_element(counts.begin(), counts.end());
  Buffer<Offset> next(rows.offsets.begin() + split.first(), rows.offsets.begin() + split.end());
  std::vector<Parcel> parcels(size);
  const auto pack = [&](Node node, Node target, double weight) {
    Parcel& parcel = parcels[split.owner_of(node)];
    parcel.ends.push_back({node, target});
    if (weighted) {
      parcel.weights.push_back(weight);
    }
  };
  for (std::size_t begin = 0; begin < most; begin += step) {
    scheduler.checkpoint();
    for (std::size_t edge = begin; edge < std::min(begin + step, share.edge_count); ++edge) {
      share.for_each_arc(edge, pack);
    }
    std::vector<Bytes> messages(size);
    for (unsigned rank = 0; rank < size; ++rank) {
      Writer{messages[rank]}(parcels[rank].ends, parcels[rank].weights);
      parcels[rank].ends.clear();
      parcels[rank].weights.clear();
    }
    for (Reader& reader : split.ranks->exchange(messages)) {
      Parcel parcel;
      reader(parcel.ends, parcel.weights);
      for (std::size_t index = 0; index < parcel.ends.size(); ++index) {
        const auto [node, target] = parcel.ends[index];
        const Offset arc = next[node - split.first()]++;
        rows.targets[arc] = target;
        if (weighted) {
          rows.weights[arc] = parcel.weights[index];
        }
      }
    }
  }
  Helpers(scheduler).for_ranges(share.node_count, kWindow, [&](std::size_t begin, std::size_t end) {
    sort_rows(rows, static_cast<Node>(begin), static_cast<Node>(end));
  });
  return rows;
}

void gather_rows(Graph& graph) {
  if (!graph.split) {
    return;
  }
  const Split split = std::exchange(graph.split, {});
  for (Node node = 0; node < graph.node_count(); ++node) {
    graph.offsets[node] = graph.offsets[node + 1] - graph.offsets[node];
  }
  graph.offsets.back() = 0;
  split.share(graph.offsets);
  Helpers().exclusive_sums(graph.offsets);
  split.gather(graph.neighbours);
  split.gather(graph.weights);
  split.gather(graph.whole_weights);
}

void finish_split(Graph& graph) {
  graph.split.arcs = graph.split.sum(Offset{graph.neighbours.size()});
  if (graph.split.arcs <= graph.split.most_whole_arcs) {
    gather_rows(graph);
  }
}

}  // namespace mocd
