#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <tuple>

#include "mocd/base/buffer.hpp"
#include "mocd/graph/labels.hpp"
#include "mocd/simd/dispatch.hpp"

namespace mocd {

/// A partition that is stored with a fixed number of bits for each node.
///
/// Node i belongs to lane i % L of a 64-byte row of L words, and each lane is a bit stream of its
/// own. A whole row then unpacks with two shifts, at any bit width and on any vector unit.
template <class Label>
class PackedLabels {
 public:
  PackedLabels() = default;
  PackedLabels(const Buffer<Label>& labels, std::uint64_t label_count) {
    assign(labels.data(), labels.size(), label_count);
  }
  PackedLabels(const PackedLabels&) = default;
  PackedLabels(PackedLabels&&) noexcept = default;
  PackedLabels& operator=(const PackedLabels& other) { return *this = PackedLabels(other); }
  PackedLabels& operator=(PackedLabels&&) noexcept = default;
  ~PackedLabels() = default;

  /// Stores `size` labels, each under `label_count`. Storage is reused where it suffices.
  void assign(const Label* labels, std::size_t size, std::uint64_t label_count) {
    size_ = size;
    bits_ = bits_for(label_count);
    const std::size_t lane_bits = simd::divide_rounding_up(size, kLanes) * bits_;
    words_.resize(simd::divide_rounding_up(lane_bits, 8 * sizeof(Label)) * kLanes);
    simd::kernels<Label>().pack(labels, packing(), words_.data());
  }

  void unpack(Label* labels) const {
    simd::kernels<Label>().unpack(words_.data(), packing(), labels);
  }

  void unpack(Buffer<Label>& labels) const {
    labels.resize(size());
    unpack(labels.data());
  }

  [[nodiscard]] Buffer<Label> unpacked() const {
    Buffer<Label> labels;
    unpack(labels);
    return labels;
  }

  /// The members, for messages between ranks.
  auto fields() { return std::tie(size_, bits_, words_); }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] simd::Packing packing() const { return {size_, bits_}; }
  [[nodiscard]] const Label* words() const { return words_.data(); }
  [[nodiscard]] std::size_t bytes() const { return words_.capacity() * sizeof(Label); }

 private:
  static constexpr std::size_t kLanes = simd::kRowLanes<Label>;

  std::size_t size_ = 0;
  unsigned bits_ = 1;
  Buffer<Label> words_;
};

/// Unpacks a partition of the graph. Throws `std::invalid_argument` unless it has one label a node.
inline Labels labels_for(const Graph& graph, const PackedLabels<Node>& partition) {
  if (partition.size() != graph.node_count()) {
    throw std::invalid_argument("a partition must have one label a node");
  }
  return partition.unpacked();
}

}  // namespace mocd
