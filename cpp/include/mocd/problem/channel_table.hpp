#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "mocd/problem/null_model.hpp"

namespace mocd {

/// The amounts of each community in each channel. Where most of those are zero, as with many time
/// slices, it is a hash table, so that memory follows the amounts that there are.
class ChannelTable {
 public:
  struct Cell {
    std::uint64_t key = kFree;
    double out = 0;
    double in = 0;
  };

  void reset(const NullModel& null) {
    channel_count_ = null.factors.size();
    const std::size_t keys = null.node_count() * channel_count_;
    const unsigned bits = bits_for((2 * null.amounts.size()) + 2);
    shift_ = keys <= std::size_t{2} << bits ? 0 : 64 - bits;
    cells_.assign(shift_ == 0 ? keys : std::size_t{1} << bits, {});
    used_ = 0;
  }

  [[nodiscard]] const Cell& at(Node label, std::uint32_t channel) const {
    return cells_[place_of((label * channel_count_) + channel)];
  }

  void add(Node label, const NullModel::Amount& amount, double sign) {
    const std::uint64_t key = (label * channel_count_) + amount.channel;
    Cell& cell = cells_[place_of(key)];
    cell.out += sign * amount.out;
    cell.in += sign * amount.in;
    if (shift_ != 0 && std::exchange(cell.key, key) == kFree && 2 * ++used_ > cells_.size()) {
      grow();
    }
  }

 private:
  static constexpr auto kFree = static_cast<std::uint64_t>(-1);

  [[nodiscard]] std::size_t place_of(std::uint64_t key) const {
    if (shift_ == 0) {
      return key;
    }
    std::size_t place = (key * 0x9e3779b97f4a7c15U) >> shift_;
    while (cells_[place].key != key && cells_[place].key != kFree) {
      place = (place + 1) & (cells_.size() - 1);
    }
    return place;
  }

  void grow() {
    const Buffer<Cell> old = std::exchange(cells_, Buffer<Cell>(2 * cells_.size()));
    --shift_;
    for (const Cell& cell : old) {
      if (cell.key != kFree) {
        cells_[place_of(cell.key)] = cell;
      }
    }
  }

  Buffer<Cell> cells_;
  std::uint64_t channel_count_ = 0;
  /// 0 where each key has a cell of its own.
  unsigned shift_ = 0;
  std::size_t used_ = 0;
};

}  // namespace mocd
