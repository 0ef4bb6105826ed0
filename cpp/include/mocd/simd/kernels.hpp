#pragma once

// The vector kernels' interface. kernels.cpp is compiled once for each instruction set, so this
// header must hold no inline function: the linker could keep a copy that this processor lacks.

#include <cstddef>
#include <cstdint>

namespace mocd::simd {

/// The size of a row of data. It is the same on every processor, so that results are too.
inline constexpr std::size_t kRowBytes = 64;
/// The narrowest vector of any instruction set.
inline constexpr std::size_t kChunkBytes = 16;

template <class Label>
inline constexpr std::size_t kRowLanes = kRowBytes / sizeof(Label);

/// A ballot that counts for nobody. No label has this value.
template <class Label>
inline constexpr Label kBlank = static_cast<Label>(-1);

inline constexpr std::size_t kMaxBallots = 64;
/// Ballots are compared this many at a time.
inline constexpr std::size_t kBallotGroup = 4;

/// The shape of a packed partition; see `PackedLabels`.
struct Packing {
  std::size_t size;
  unsigned bits;
};

/// An order in which tied labels win: by the leading bits of `label * scale + shift`, highest
/// first, and then by first ballot. Each label is as likely to win when both numbers are random.
struct TieOrder {
  std::uint32_t scale;
  std::uint32_t shift;
};
inline constexpr unsigned kTieBits = 9;

struct Edge {
  std::uint16_t from;
  std::uint16_t to;
};

/// The edges between two ranges of nodes, their ends counted from the start of each range. That
/// halves the bytes to read, and keeps the labels that they name in the cache.
struct EdgeTile {
  std::size_t first_from;
  std::size_t first_to;
  /// The edges. `kEdgesAhead` more may be read past their end.
  const Edge* edges;
  /// Their weights, or null if all weigh 1.
  const double* weights;
  std::size_t size;
};
inline constexpr std::size_t kEdgesAhead = 48;

struct Moments {
  std::uint32_t sum;
  std::uint64_t squares;
};

template <class Label>
struct Kernels {
  /// The bytes in one vector register.
  std::size_t vector_bytes;

  void (*pack)(const Label* labels, Packing packing, Label* words);
  void (*unpack)(const Label* words, Packing packing, Label* labels);

  /// For each lane of a row, the most frequent of `height` rows of ballots.
  /// `height` is a multiple of `kBallotGroup`, up to `kMaxBallots`.
  void (*plurality)(const Label* ballots, std::size_t height, TieOrder ties, Label* winners);

  /// The same vote for each node among packed parents, ties to the first parent.
  /// `child` is padded to whole rows.
  void (*vote)(const Label* const* parents, std::size_t count, Packing packing, Label* child);

  /// Unpacks `lanes` partitions side by side: `table[node * lanes + i]` is from partition i.
  /// `lanes` fills 16, 32 or 64 bytes, up to `vector_bytes`. It does the whole rows that hold the
  /// nodes [begin, end).
  void (*interleave)(const Label* const* partitions, std::size_t lanes, unsigned bits,
                     std::size_t begin, std::size_t end, Label* table);

  /// For each lane of such a table, adds the weight of the edges whose ends differ.
  void (*add_cut_weights)(const Label* table, std::size_t lanes, const EdgeTile& tile,
                          double* cuts);

  /// Adds up the values and their squares, and sets them to zero.
  Moments (*drain)(Label* values, std::size_t count);
};

struct InstructionSet {
  const char* name;
  Kernels<std::uint16_t> narrow;
  Kernels<std::uint32_t> wide;
};

extern const InstructionSet kPlain;
extern const InstructionSet kBaseline;
extern const InstructionSet kAvx2;
extern const InstructionSet kAvx512;

}  // namespace mocd::simd
