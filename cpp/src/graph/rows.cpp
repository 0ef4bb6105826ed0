#include "mocd/graph/rows.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "mocd/base/bits.hpp"
#include "mocd/base/counting_sort.hpp"
#include "mocd/base/random.hpp"

namespace mocd {

void check_edges(const EdgeList& edges) {
  if (edges.node_count > kMaxNodes) {
    throw std::invalid_argument("the graph has " + std::to_string(edges.node_count) +
                                " nodes; the limit is " + std::to_string(kMaxNodes));
  }
  for (std::size_t end = 0; end < 2 * edges.edge_count; ++end) {
    if (static_cast<std::uint64_t>(edges.ends[end]) >= edges.node_count) {
      throw std::invalid_argument("edge " + std::to_string(end / 2) + " ends at node " +
                                  std::to_string(edges.ends[end]) + ", but the graph has " +
                                  std::to_string(edges.node_count) + " nodes");
    }
  }
  for (std::size_t edge = 0; edges.weights != nullptr && edge < edges.edge_count; ++edge) {
    if (!std::isfinite(edges.weights[edge]) || (edges.weights[edge] < 0 && !edges.is_signed)) {
      throw std::invalid_argument("edge " + std::to_string(edge) + " has weight " +
                                  std::to_string(edges.weights[edge]) +
                                  "; weights must be finite and not negative");
    }
  }
}

namespace {

/// Sorts arcs into rows, as `counting_sort` would, but with a piece of the items on each thread.
/// `list(item, add)` calls `add(node, target, weight)` for an item's arcs.
template <class List>
OwnedRows group_by_node(const EdgeList& edges, std::size_t item_count, Scheduler& scheduler,
                        const List& list) {
  // Each piece has a count for every node, and together they are to take less room than the edges.
  const auto pieces =
      std::min<std::size_t>({scheduler.pieces_for(edges.edge_count), scheduler.count(),
                             1 + (edges.edge_count / (edges.node_count + 1))});
  std::vector<Buffer<Offset>> next(pieces);
  const auto list_piece = [&](std::size_t piece, const auto& add) {
    for (std::size_t item = piece * item_count / pieces, end = (piece + 1) * item_count / pieces;
         item < end; ++item) {
      scheduler.checkpoint_at(item);
      list(item, add);
    }
  };
  scheduler.parallel_for(pieces, [&](std::size_t piece) {
    next[piece].resize(edges.node_count);
    list_piece(piece, [counts = next[piece].data()](Node node, Node, double) { ++counts[node]; });
  });
  OwnedRows rows{Buffer<Offset>(edges.node_count + 1), {}, {}, edges.directed && !edges.is_signed};
  Offset size = 0;
  for (std::size_t node = 0; node < edges.node_count; ++node) {
    for (Buffer<Offset>& counts : next) {
      size += std::exchange(counts[node], size);
    }
    rows.offsets[node + 1] = size;
  }
  const bool weighted = edges.weights != nullptr || rows.directed;
  rows.targets.resize_unset(size);
  rows.weights.resize_unset(weighted ? size : 0);
  scheduler.parallel_for(pieces, [&](std::size_t piece) {
    list_piece(piece, [&, places = next[piece].data()](Node node, Node target, double weight) {
      const Offset arc = places[node]++;
      rows.targets[arc] = target;
      if (weighted) {
        rows.weights[arc] = weight;
      }
    });
  });
  return rows;
}

bool is_sorted(const Rows& rows) {
  for (Node node = 0; node < rows.node_count; ++node) {
    if (!std::is_sorted(rows.targets + rows.offsets[node], rows.targets + rows.offsets[node + 1])) {
      return false;
    }
  }
  return true;
}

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

OwnedRows rows_of(const EdgeList& edges, Scheduler& scheduler) {
  check_edges(edges);
  OwnedRows grouped = group_by_node(edges, edges.edge_count, scheduler,
                                    [&](auto edge, auto& add) { edges.for_each_arc(edge, add); });
  const Rows rows = grouped.view();
  if (is_sorted(rows)) {
    return grouped;
  }
  // Transposing a symmetric adjacency changes nothing but to sort each row, in linear time.
  const double back = edges.directed && !edges.is_signed ? -1 : 1;
  return group_by_node(edges, edges.node_count, scheduler, [&](std::size_t node, auto& add) {
    for (Offset arc = rows.offsets[node], end = rows.offsets[node + 1]; arc < end; ++arc) {
      const double weight = rows.weight(arc);
      add(rows.targets[arc], static_cast<Node>(node),
          rows.targets[arc] == node ? weight : back * weight);
    }
  });
}

bool is_undirected_graph(const Rows& matrix, std::size_t entry_count, Scheduler& scheduler) {
  const Offset* const last = matrix.offsets + matrix.node_count;
  if (matrix.offsets[0] != 0 || *last > entry_count || !std::is_sorted(matrix.offsets, last + 1)) {
    return false;
  }
  std::atomic<bool> sound{true};
  std::atomic<std::uint64_t> above_less_below{0};
  const auto check_rows = [&](std::size_t begin, std::size_t end) {
    const auto infinity = same_bits<std::uint64_t>(HUGE_VAL);  // negative numbers lie above it
    std::uint64_t sum = 0;
    int faults = 0;
    for (std::uint64_t row = begin; row < end; ++row) {
      std::uint64_t least = 0;
      for (Offset arc = matrix.offsets[row], stop = matrix.offsets[row + 1]; arc < stop; ++arc) {
        const std::uint64_t column = matrix.targets[arc];
        const auto bits = same_bits<std::uint64_t>(matrix.weight(arc));
        faults |= static_cast<int>(column < least) | static_cast<int>(bits >= infinity);
        least = column + 1;
        const std::uint64_t pair = (std::min(row, column) << 32) + std::max(row, column);
        const int side = static_cast<int>(column > row) - static_cast<int>(column < row);
        sum += Random::mix(Random::mix(pair) + bits) * side;
      }
      faults |= static_cast<int>(least > matrix.node_count);
    }
    above_less_below += sum;
    if (faults != 0) {
      sound = false;
    }
  };
  Helpers(scheduler).for_ranges(matrix.node_count, matrix.nodes_a_piece(), check_rows);
  return sound && above_less_below == 0;
}

bool is_symmetric(const EdgeList& entries, double tolerance) {
  check_edges(entries);
  // Sorting the entries by column transposes the matrix, so each must land on its mirror image.
  const auto by_column = [&](const auto& add) {
    for (std::size_t entry = 0; entry < entries.edge_count; ++entry) {
      add(entries.target(entry), entry);
    }
  };
  bool symmetric = true;
  Buffer<Offset> starts;
  counting_sort(entries.node_count, starts, by_column, [&](Offset mirror, std::size_t entry) {
    const double excess = entries.weight(entry) - entries.weight(mirror);
    symmetric =
        symmetric && entries.source(mirror) == entries.target(entry) &&
        entries.target(mirror) == entries.source(entry) &&
        (entries.weights == nullptr || !(excess > tolerance * std::abs(entries.weight(entry))));
  });
  return symmetric;
}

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
