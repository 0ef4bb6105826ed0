#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "mocd/base/buffer.hpp"
#include "mocd/graph/labels.hpp"
#include "mocd/parallel/communicator.hpp"
#include "mocd/simd/dispatch.hpp"

namespace mocd {

/// A partition at a fixed number of bits a node.
///
/// Node i belongs to lane i % L of a 64-byte row of L words, and each lane is a bit stream of its
/// own. A whole row then unpacks with two shifts, at any bit width and on any vector unit.
template <class Label>
class PackedLabels {
 public:
  PackedLabels() = default;
  PackedLabels(const PackedLabels&) = default;
  PackedLabels(PackedLabels&&) noexcept = default;
  PackedLabels& operator=(const PackedLabels& other) { return *this = PackedLabels(other); }
  PackedLabels& operator=(PackedLabels&&) noexcept = default;
  ~PackedLabels() = default;

  /// Stores `size` labels, each under `label_count`. Storage is reused where it suffices.
  void assign(const Label* labels, std::size_t size, std::uint64_t label_count) {
    reshape({size, bits_for(label_count)});
    simd::kernels<Label>().pack(labels, packing_, words_.data());
  }

  void unpack(Label* labels) const {
    simd::kernels<Label>().unpack(words_.data(), packing_, labels);
  }

  void unpack(Buffer<Label>& labels) const {
    labels.resize(size());
    unpack(labels.data());
  }

  void write(Writer& writer) const {
    writer(packing_.size, packing_.bits);
    writer.put(words_.data(), words_.size());
  }

  void read(Reader& reader) {
    simd::Packing packing{};
    reader(packing.size, packing.bits);
    reshape(packing);
    reader.get(words_.data(), words_.size());
  }

  [[nodiscard]] std::size_t size() const { return packing_.size; }
  [[nodiscard]] simd::Packing packing() const { return packing_; }
  [[nodiscard]] const Label* words() const { return words_.data(); }
  [[nodiscard]] std::size_t bytes() const { return words_.capacity() * sizeof(Label); }

 private:
  static constexpr std::size_t kLanes = simd::kRowLanes<Label>;

  void reshape(simd::Packing packing) {
    packing_ = packing;
    const std::size_t lane_bits = simd::divide_rounding_up(packing.size, kLanes) * packing.bits;
    words_.resize(simd::divide_rounding_up(lane_bits, 8 * sizeof(Label)) * kLanes);
  }

  simd::Packing packing_{0, 1};
  Buffer<Label> words_;
};

}  // namespace mocd
