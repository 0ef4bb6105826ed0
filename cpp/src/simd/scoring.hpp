#pragma once

// Part of kernels.cpp: the cut weight of many partitions at once.

#include "packing.hpp"
#include "vector.hpp"

namespace mocd::simd {
namespace {

/// Transposes a square of one chunk a side: log2(side) perfect shuffles do that.
template <class Label>
void transpose(const Label* source, Label* target, std::size_t target_stride) {
  constexpr std::size_t kSide = kChunkBytes / sizeof(Label);
  Chunk<Label> rows[kSide];
  for (std::size_t row = 0; row < kSide; ++row) {
    rows[row] = load<kChunkBytes>(source + (row * kRowLanes<Label>));
  }
  for (std::size_t round = 1; round < kSide; round *= 2) {
    Chunk<Label> dealt[kSide];
    for (std::size_t row = 0; row < kSide / 2; ++row) {
      riffle<Label>(rows[row], rows[row + (kSide / 2)], dealt + (2 * row));
    }
    for (std::size_t row = 0; row < kSide; ++row) {
      rows[row] = dealt[row];
    }
  }
  for (std::size_t row = 0; row < kSide; ++row) {
    store(target + (row * target_stride), rows[row]);
  }
}

template <class Label>
void interleave(const Label* const* partitions, std::size_t lanes, unsigned bits, std::size_t begin,
                std::size_t end, Label* table) {
  constexpr std::size_t kSide = kChunkBytes / sizeof(Label);
  alignas(kRowBytes) Label rows[kVectorLanes<Label> * kRowLanes<Label>];
  for (std::size_t row = begin / kRowLanes<Label>; row * kRowLanes<Label> < end; ++row) {
    const RowReader<Label> reader(row, bits);
    Label* const target = table + (row * kRowLanes<Label> * lanes);
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      reader.read_row(partitions[lane], rows + (lane * kRowLanes<Label>));
    }
    for (std::size_t node = 0; node < kRowLanes<Label>; node += kSide) {
      for (std::size_t lane = 0; lane < lanes; lane += kSide) {
        transpose(rows + (lane * kRowLanes<Label>)+node, target + (node * lanes) + lane, lanes);
      }
    }
  }
}

template <std::size_t Bytes, class Label>
void count_cut_edges(const Label* table, const EdgeTile& tile, double* cuts) {
  constexpr std::size_t kLanes = Bytes / sizeof(Label);
  constexpr std::size_t kStretch = 0xffff;  // what a 16-bit lane can count
  const Label* const from = table + (tile.first_from * kLanes);
  const Label* const to = table + (tile.first_to * kLanes);
  const Edge* const edges = tile.edges;
  for (std::size_t begin = 0; begin < tile.size; begin += kStretch) {
    const std::size_t end = tile.size - begin < kStretch ? tile.size : begin + kStretch;
    Vector<Label, Bytes> inside{};
#pragma GCC unroll 4
    for (std::size_t edge = begin; edge < end; ++edge) {
      if constexpr (sizeof(Label) > 2) {  // only a table of narrow labels fits the cache
        ask_for(to + (edges[edge + kEdgesAhead].to * kLanes));
      }
      count_equal(inside, load<Bytes>(from + (edges[edge].from * kLanes)),
                  load<Bytes>(to + (edges[edge].to * kLanes)));
    }
    Label counts[kLanes];
    store(counts, inside);
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      cuts[lane] += static_cast<double>(end - begin - counts[lane]);
    }
  }
}

/// The weighted form of `count_cut_edges`. Each lane adds in edge order, so that the sums do not
/// depend on the number of lanes.
template <std::size_t Bytes, class Label>
void weigh_cut_edges(const Label* table, const EdgeTile& tile, double* cuts) {
  constexpr std::size_t kLanes = Bytes / sizeof(Label);
  double sums[kLanes];
  std::memcpy(sums, cuts, sizeof sums);
  for (std::size_t edge = 0; edge < tile.size; ++edge) {
    const Label* const from = table + ((tile.first_from + tile.edges[edge].from) * kLanes);
    const Label* const to = table + ((tile.first_to + tile.edges[edge].to) * kLanes);
#pragma GCC unroll 1  // left whole, this loop is vectorised
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      sums[lane] += tile.weights[edge] * static_cast<int>(from[lane] != to[lane]);
    }
  }
  store(cuts, sums);
}

template <class Label, std::size_t Bytes = kVectorBytes>
void add_cut_weights(const Label* table, std::size_t lanes, const EdgeTile& tile, double* cuts) {
  if constexpr (Bytes > kChunkBytes) {
    if (lanes * sizeof(Label) < Bytes) {
      add_cut_weights<Label, Bytes / 2>(table, lanes, tile, cuts);
      return;
    }
  }
  if (tile.weights == nullptr) {
    count_cut_edges<Bytes>(table, tile, cuts);
  } else {
    weigh_cut_edges<Bytes>(table, tile, cuts);
  }
}

/// `Kernels::drain`, as a plain loop that the compiler vectorises.
template <class Value>
Moments drain(Value* values, std::size_t count) {
  std::uint32_t sum = 0;
  std::uint64_t squares = 0;
  for (std::size_t index = 0; index < count; ++index) {
    const std::uint32_t value = values[index];
    sum += value;
    squares += sizeof(Value) == 2 ? value * value : std::uint64_t{value} * value;
    values[index] = 0;
  }
  return {sum, squares};
}

}  // namespace
}  // namespace mocd::simd
