#pragma once

// The amounts of each community in each channel of the null model (see null_model.hpp).
//
// With few channels this is a dense array. With many, as with thousands of layers, a community has
// amounts in only a few of them. Each channel then has a list of the communities that have been in
// it, and a hash table from a label to its place in that list. So memory follows the amounts that
// there are, and a channel's communities can also be read in one sweep.

#include <cstddef>
#include <cstdint>
#include <vector>

#include "mocd/quality/null_model.hpp"

namespace mocd {

class ChannelTable {
 public:
  struct Cell {
    double out = 0;
    double in = 0;
    /// The community. It is set only in the lists.
    Node label = 0;
  };

  /// Makes all amounts 0.
  void reset(const NullModel& null) {
    constexpr std::size_t kMostCellsPerAmount = 4;
    channel_count_ = null.factors.size();
    const std::size_t keys = null.node_count() * channel_count_;
    sparse_ = keys > kMostCellsPerAmount * (null.amounts.size() + 2);
    dense_.assign(sparse_ ? 0 : keys, {});
    channels_.resize(sparse_ ? channel_count_ : 0);
    for (Channel& channel : channels_) {
      channel.cells.clear();
      channel.places.assign(kFirstCapacity, kNoLabel);
    }
  }

  [[nodiscard]] const Cell& at(Node label, std::uint32_t channel) const {
    if (!sparse_) {
      return dense_[(label * channel_count_) + channel];
    }
    const Channel& own = channels_[channel];
    const Node place = own.places[own.slot_of(label)];
    return place == kNoLabel ? empty_ : own.cells[place];
  }

  void add(Node label, const NullModel::Amount& amount, double sign) {
    Cell& cell = sparse_ ? channels_[amount.channel].find_or_add(label)
                         : dense_[(label * channel_count_) + amount.channel];
    cell.out += sign * amount.out;
    cell.in += sign * amount.in;
  }

  [[nodiscard]] bool has_lists() const { return sparse_; }
  /// Each community with an amount in the channel, and some that had one. It needs `has_lists`.
  [[nodiscard]] const std::vector<Cell>& list(std::uint32_t channel) const {
    return channels_[channel].cells;
  }

 private:
  static constexpr std::size_t kFirstCapacity = 8;

  struct Channel {
    std::vector<Cell> cells;
    /// Open addressing with linear probing. The size is a power of 2, and at most half is used.
    std::vector<Node> places;

    [[nodiscard]] std::size_t slot_of(Node label) const {
      std::size_t slot =
          (static_cast<Node>(label * 0x9e3779b9U) * std::uint64_t{places.size()}) >> 32;
      while (places[slot] != kNoLabel && cells[places[slot]].label != label) {
        slot = (slot + 1) & (places.size() - 1);
      }
      return slot;
    }

    Cell& find_or_add(Node label) {
      Node& place = places[slot_of(label)];
      if (place != kNoLabel) {
        return cells[place];
      }
      place = static_cast<Node>(cells.size());
      cells.push_back({0, 0, label});
      if (2 * cells.size() > places.size()) {
        places.assign(2 * places.size(), kNoLabel);
        for (Node index = 0; index < cells.size(); ++index) {
          places[slot_of(cells[index].label)] = index;
        }
      }
      return cells.back();
    }
  };

  bool sparse_ = false;
  std::uint64_t channel_count_ = 0;
  Buffer<Cell> dense_;
  std::vector<Channel> channels_;
  Cell empty_{};
};

}  // namespace mocd
