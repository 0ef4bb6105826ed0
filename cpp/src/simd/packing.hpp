#pragma once

// Part of kernels.cpp: reading and writing the layout of `PackedLabels`.

#include "vector.hpp"

namespace mocd::simd {
namespace {

template <class Label>
inline constexpr unsigned kWordBits = 8 * sizeof(Label);

template <class Label>
std::size_t row_count(Packing packing) {
  return (packing.size + kRowLanes<Label> - 1) / kRowLanes<Label>;
}

/// Reads one row of labels from any partition of one packing.
template <class Label>
class RowReader {
 public:
  RowReader(std::size_t row, unsigned bits)
      : low_(row * bits / kWordBits<Label> * kRowLanes<Label>),
        // Where a label ends in its first word, the second read adds only bits that are masked off.
        high_(((row * bits) + bits - 1) / kWordBits<Label> * kRowLanes<Label>),
        down_(static_cast<int>(row * bits % kWordBits<Label>)),
        up_(static_cast<int>((kWordBits<Label> - (row * bits % kWordBits<Label>)) %
                             kWordBits<Label>)),
        mask_(broadcast<Label>((std::uint64_t{1} << bits) - 1)) {}

  Vector<Label> read(const Label* words, std::size_t lane) const {
    return ((load(words + low_ + lane) >> down_) | (load(words + high_ + lane) << up_)) & mask_;
  }

  void read_row(const Label* words, Label* labels) const {
    for (std::size_t lane = 0; lane < kRowLanes<Label>; lane += kVectorLanes<Label>) {
      store(labels + lane, read(words, lane));
    }
  }

 private:
  std::size_t low_;
  std::size_t high_;
  int down_;
  int up_;
  Vector<Label> mask_;
};

template <class Label>
void unpack(const Label* words, Packing packing, Label* labels) {
  const std::size_t whole_rows = packing.size / kRowLanes<Label>;
  for (std::size_t row = 0; row < whole_rows; ++row) {
    RowReader<Label>(row, packing.bits).read_row(words, labels + (row * kRowLanes<Label>));
  }
  if (const std::size_t rest = packing.size % kRowLanes<Label>; rest > 0) {
    Label last[kRowLanes<Label>];
    RowReader<Label>(whole_rows, packing.bits).read_row(words, last);
    std::memcpy(labels + (whole_rows * kRowLanes<Label>), last, rest * sizeof(Label));
  }
}

template <class Label>
void pack(const Label* labels, Packing packing, Label* words) {
  constexpr std::size_t kVectors = kRowBytes / kVectorBytes;
  Vector<Label> pending[kVectors] = {};
  unsigned filled = 0;
  const auto append = [&](const Label* row) {
    const unsigned room = kWordBits<Label> - filled;
    for (std::size_t part = 0; part < kVectors; ++part) {
      const Vector<Label> values = load(row + (part * kVectorLanes<Label>));
      pending[part] = pending[part] | (values << static_cast<int>(filled));
      if (packing.bits >= room) {
        store(words + (part * kVectorLanes<Label>), pending[part]);
        // In two steps, because a shift by the whole word is undefined.
        pending[part] = (values >> 1) >> static_cast<int>(room - 1);
      }
    }
    words += packing.bits >= room ? kRowLanes<Label> : 0;
    filled = (filled + packing.bits) % kWordBits<Label>;
  };

  const std::size_t whole_rows = packing.size / kRowLanes<Label>;
  for (std::size_t row = 0; row < whole_rows; ++row) {
    append(labels + (row * kRowLanes<Label>));
  }
  if (const std::size_t rest = packing.size % kRowLanes<Label>; rest > 0) {
    Label last[kRowLanes<Label>] = {};
    std::memcpy(last, labels + (whole_rows * kRowLanes<Label>), rest * sizeof(Label));
    append(last);
  }
  if (filled > 0) {
    store(words, pending);
  }
}

}  // namespace
}  // namespace mocd::simd
