// Compiled once for each instruction set; CMake gives the flags and the MOCD_ macros.
//
// Everything here has internal linkage and uses no template of the standard library. Otherwise
// the linker could pick this file's copy of a function for a processor that cannot run it.

#include "mocd/simd/kernels.hpp"

#include "vector.hpp"

namespace mocd::simd {
namespace {

// Reading and writing the layout of `PackedLabels`.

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

// The plurality vote, in every lane at once.

/// The most frequent label in each lane. `ballots` points to the first of `height` rows.
template <class Label>
Vector<Label> elect(const Label* ballots, std::size_t height, TieOrder ties) {
  using Lanes = Vector<Label>;
  const auto ballot = [&](std::size_t row) { return load(ballots + (row * kRowLanes<Label>)); };
  const Lanes scale = broadcast<Label>(ties.scale);
  const Lanes shift = broadcast<Label>(ties.shift);
  const Lanes blank = broadcast<Label>(kBlank<Label>);

  // A ballot counts the equal ones from itself on, so a label's first ballot has its full count.
  Lanes top{};
  Lanes winner{};
  for (std::size_t first = 0; first < height; first += kBallotGroup) {
    Lanes group[kBallotGroup];
    Lanes counts[kBallotGroup];
    for (std::size_t member = 0; member < kBallotGroup; ++member) {
      group[member] = ballot(first + member);
      counts[member] = broadcast<Label>(1);
      for (std::size_t earlier = 0; earlier < member; ++earlier) {
        count_equal(counts[earlier], group[earlier], group[member]);
      }
    }
    for (std::size_t later = first + kBallotGroup; later < height; ++later) {
      for (std::size_t member = 0; member < kBallotGroup; ++member) {
        count_equal(counts[member], group[member], ballot(later));
      }
    }
    for (std::size_t member = 0; member < kBallotGroup; ++member) {
      const Lanes priority = ((group[member] * scale) + shift) >> (kWordBits<Label> - kTieBits);
      const Lanes score =
          select(group[member] == blank, Lanes{}, (counts[member] << kTieBits) | priority);
      winner = select(score > top, group[member], winner);
      top = select(score > top, score, top);
    }
  }
  return winner;
}

/// The plurality vote among four, with ties to the first. Later lines overrule earlier ones.
template <class Lanes>
Lanes elect_of_four(const Lanes& first, const Lanes& second, const Lanes& third,
                    const Lanes& fourth) {
  Lanes winner = select(third == fourth, third, first);
  winner = select(second == third, second, winner);
  winner = select(second == fourth, second, winner);
  winner = select(first == second, first, winner);
  winner = select(first == third, first, winner);
  return select(first == fourth, first, winner);
}

template <class Label>
void plurality(const Label* ballots, std::size_t height, TieOrder ties, Label* winners) {
  for (std::size_t lane = 0; lane < kRowLanes<Label>; lane += kVectorLanes<Label>) {
    store(winners + lane, elect(ballots + lane, height, ties));
  }
}

template <class Label>
void vote_of_four(const Label* const* parents, Packing packing, Label* child) {
  const Label* const words[] = {parents[0], parents[1], parents[2], parents[3]};
  for (std::size_t row = 0; row < row_count<Label>(packing); ++row) {
    const RowReader<Label> reader(row, packing.bits);
    for (std::size_t lane = 0; lane < kRowLanes<Label>; lane += kVectorLanes<Label>) {
      store(child + lane, elect_of_four(reader.read(words[0], lane), reader.read(words[1], lane),
                                        reader.read(words[2], lane), reader.read(words[3], lane)));
    }
    child += kRowLanes<Label>;
  }
}

template <class Label>
void vote(const Label* const* parents, std::size_t count, Packing packing, Label* child) {
  if (count == 4) {
    vote_of_four(parents, packing, child);
    return;
  }
  alignas(kRowBytes) Label ballots[kMaxBallots * kRowLanes<Label>];
  const std::size_t height = (count + kBallotGroup - 1) / kBallotGroup * kBallotGroup;
  std::memset(ballots, 0xff, height * kRowBytes);
  for (std::size_t row = 0; row < row_count<Label>(packing); ++row) {
    const RowReader<Label> reader(row, packing.bits);
    for (std::size_t parent = 0; parent < count; ++parent) {
      reader.read_row(parents[parent], ballots + (parent * kRowLanes<Label>));
    }
    plurality(ballots, height, TieOrder{0, 0}, child + (row * kRowLanes<Label>));
  }
}

// The cut weight of many partitions at once.

/// `Kernels::interleave`, compiled for each number of lanes.
template <class Label, std::size_t Lanes = kVectorLanes<Label>>
void interleave(const Label* const* partitions, std::size_t lanes, unsigned bits, std::size_t begin,
                std::size_t end, Label* table) {
  if constexpr (Lanes * sizeof(Label) > kChunkBytes) {
    if (lanes < Lanes) {
      interleave<Label, Lanes / 2>(partitions, lanes, bits, begin, end, table);
      return;
    }
  }
  alignas(kRowBytes) Label rows[Lanes][kRowLanes<Label>];
  for (std::size_t row = begin / kRowLanes<Label>; row * kRowLanes<Label> < end; ++row) {
    const RowReader<Label> reader(row, bits);
    for (std::size_t lane = 0; lane < Lanes; ++lane) {
      reader.read_row(partitions[lane], rows[lane]);
    }
    Label* const target = table + (row * kRowLanes<Label> * Lanes);
#pragma GCC unroll 1  // left whole, this loop is vectorised into shuffles
    for (std::size_t node = 0; node < kRowLanes<Label>; ++node) {
#pragma GCC unroll 32
      for (std::size_t lane = 0; lane < Lanes; ++lane) {
        target[(node * Lanes) + lane] = rows[lane][node];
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

template <class Label>
constexpr Kernels<Label> kKernels{kVectorBytes,           pack<Label>, unpack<Label>,
                                  plurality<Label>,       vote<Label>, interleave<Label>,
                                  add_cut_weights<Label>, drain<Label>};

}  // namespace

const InstructionSet MOCD_SET_SYMBOL{MOCD_SET_NAME, kKernels<std::uint16_t>,
                                     kKernels<std::uint32_t>};

}  // namespace mocd::simd
