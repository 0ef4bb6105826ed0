#pragma once

// A graph that is too large for one machine is *split* over MPI ranks. Each rank *owns* a range of
// the nodes, and holds their rows of the adjacency. Its rows of all other nodes are empty.
// Everything that has one value for a node or a community, such as labels, strengths and totals, is
// the same on all ranks.
//
// All ranks run the same code in step. Whatever reads edges does so for the owned nodes, and then
// calls one of the exchanges below, so that all ranks hold the same state again. On a whole graph
// those do nothing, so one kernel serves both cases.
//
// Invariant: no decision depends on where the borders between the ranks lie. The exception is
// weights without a `weight_step`, whose sums over the ranks can differ in their last digits.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

#include "mocd/base/buffer.hpp"
#include "mocd/parallel/communicator.hpp"

namespace mocd {

using Node = std::uint32_t;
using Offset = std::uint64_t;

struct Split {
  /// The ranks that share the graph, or null for a whole graph.
  std::shared_ptr<const Communicator> ranks{};
  /// Rank r owns the nodes from `borders[r]` to `borders[r + 1]`.
  std::vector<Node> borders{};
  /// The number of arcs of the whole graph, and whether they have weights.
  Offset arcs = 0;
  bool weighted = false;
  /// A graph or a contraction with at most so many arcs is not split: every rank holds all of it.
  Offset most_whole_arcs = 0;

  explicit operator bool() const { return ranks != nullptr; }
  [[nodiscard]] Node first() const { return borders[ranks->rank]; }
  [[nodiscard]] Node end() const { return borders[ranks->rank + 1]; }
  [[nodiscard]] unsigned owner_of(Node node) const {
    return static_cast<unsigned>(std::upper_bound(borders.begin(), borders.end(), node) -
                                 borders.begin() - 1);
  }

  /// A split over the same ranks that gives each about as many arcs, for rows with these offsets.
  [[nodiscard]] Split balanced(const Buffer<Offset>& offsets) const {
    Split other{ranks, {0}, 0, false, most_whole_arcs};
    for (unsigned rank = 1; rank < ranks->size; ++rank) {
      const auto border =
          std::lower_bound(offsets.begin(), offsets.end() - 1, offsets.back() / ranks->size * rank);
      other.borders.push_back(static_cast<Node>(border - offsets.begin()));
    }
    other.borders.push_back(static_cast<Node>(offsets.size() - 1));
    return other;
  }

  /// The value of each rank, in their order.
  template <class Value>
  [[nodiscard]] Buffer<Value> of_each_rank(const Value& own) const {
    Buffer<Value> values{own};
    gather(values);
    return values;
  }

  template <class Value>
  [[nodiscard]] Value sum(Value own) const {
    if (!ranks) {
      return own;
    }
    const Buffer<Value> values = of_each_rank(own);
    return std::accumulate(values.begin(), values.end(), Value{});
  }

  /// Replaces this rank's items by those of all ranks, in the order of the ranks.
  template <class Item>
  void gather(Buffer<Item>& items) const {
    if (!ranks) {
      return;
    }
    Bytes message;
    Writer{message}(items);
    items.clear();
    for (Reader& reader : ranks->all_gather(message)) {
      reader.append_list(items);
    }
  }

  /// Gives all ranks, for each node, the value that the node's owner has.
  template <class Values>
  void share(Values& values) const {
    if (!ranks) {
      return;
    }
    Bytes message;
    Writer(message).put(values.data() + first(), end() - first());
    std::vector<Reader> readers = ranks->all_gather(message);
    for (unsigned rank = 0; rank < ranks->size; ++rank) {
      readers[rank].get(values.data() + borders[rank], borders[rank + 1] - borders[rank]);
    }
  }

  /// Sends each value that is not 0 to its node's owner, which calls `take(node, value)`. All
  /// values are 0 when the calls begin.
  template <class Value, class Take>
  void send_to_owners(Buffer<Value>& values, const Take& take) const {
    std::vector<Bytes> messages(ranks->size);
    Buffer<Node> nodes;
    Buffer<Value> sent;
    for (unsigned rank = 0; rank < ranks->size; ++rank) {
      nodes.clear();
      sent.clear();
      for (Node node = borders[rank]; node < borders[rank + 1]; ++node) {
        if (values[node] != 0) {
          nodes.push_back(node);
          sent.push_back(std::exchange(values[node], Value{}));
        }
      }
      Writer{messages[rank]}(nodes, sent);
    }
    for (Reader& reader : ranks->exchange(messages)) {
      reader(nodes, sent);
      for (std::size_t index = 0; index < nodes.size(); ++index) {
        take(nodes[index], sent[index]);
      }
    }
  }

  /// Replaces each value by its sum over the ranks. The values need not go by node.
  template <class Value>
  void add_up(Buffer<Value>& values) const {
    if (!ranks) {
      return;
    }
    Split even{ranks};
    for (std::size_t rank = 0; rank <= ranks->size; ++rank) {
      even.borders.push_back(static_cast<Node>(values.size() * rank / ranks->size));
    }
    even.send_to_owners(values, [&](Node index, Value value) { values[index] += value; });
    even.share(values);
  }
};

}  // namespace mocd
