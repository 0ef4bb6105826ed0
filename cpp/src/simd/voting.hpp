#pragma once

// Part of kernels.cpp: the plurality vote, in every lane at once.

#include "packing.hpp"
#include "vector.hpp"

namespace mocd::simd {
namespace {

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

}  // namespace
}  // namespace mocd::simd
