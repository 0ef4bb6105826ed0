#pragma once

// Loops that idle threads can help with. The same code serves a caller that has no threads to
// offer. No result of these loops depends on the number of threads.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>

#include "mocd/base/buffer.hpp"
#include "mocd/parallel/scheduler.hpp"

namespace mocd {

class Helpers {
 public:
  /// A loop that does next to nothing for an index is divided into ranges of this length.
  static constexpr std::size_t kLightRange = std::size_t{1} << 14;

  /// No helpers: everything runs on the calling thread.
  Helpers() = default;
  Helpers(Scheduler& scheduler) : scheduler_(&scheduler) {}  // NOLINT(*-explicit-*)

  /// Into how many pieces to divide a step; see `Scheduler::pieces_for`.
  [[nodiscard]] unsigned pieces_for(std::size_t arcs) const {
    return scheduler_ != nullptr ? scheduler_->pieces_for(arcs) : 1;
  }

  /// Whether enough threads are idle for a loop over `size` indices to gain from a parallel method
  /// that takes about three times the work.
  [[nodiscard]] bool are_many_for(std::size_t size) const {
    constexpr unsigned kLeastPieces = 16;  // those of four threads
    return pieces_for(size) >= kLeastPieces;
  }

  /// Runs every piece, on this thread and on any idle ones.
  template <class Piece>
  void parallel_for(std::size_t piece_count, const Piece& piece) const {
    if (scheduler_ != nullptr && piece_count > 1) {
      scheduler_->parallel_for(piece_count, piece);
      return;
    }
    for (std::size_t index = 0; index < piece_count; ++index) {
      piece(index);
    }
  }

  /// Calls `body(begin, end)` for the ranges of `length` indices that make up [0, size).
  template <class Body>
  void for_ranges(std::size_t size, std::size_t length, const Body& body) const {
    parallel_for((size + length - 1) / length, [&](std::size_t piece) {
      body(piece * length, std::min(size, (piece + 1) * length));
    });
  }

  /// Calls `body(node)` for each node under `count`, in ranges of `length`.
  template <class Body>
  void for_nodes(std::size_t count, std::size_t length, const Body& body) const {
    for_ranges(count, length, [&](std::size_t begin, std::size_t end) {
      for (auto node = static_cast<std::uint32_t>(begin); node < end; ++node) {
        body(node);
      }
    });
  }

  /// The results of `body(begin, end)` for the ranges of `for_ranges`, in their order.
  template <class Body>
  [[nodiscard]] auto of_ranges(std::size_t size, std::size_t length, const Body& body) const {
    Buffer<decltype(body(size, size))> results((size + length - 1) / length);
    for_ranges(size, length, [&](std::size_t begin, std::size_t end) {
      results[begin / length] = body(begin, end);
    });
    return results;
  }

  /// The sum of those results.
  template <class Body>
  [[nodiscard]] auto sum_ranges(std::size_t size, std::size_t length, const Body& body) const {
    if (size <= length) {
      return body(0, size);
    }
    const auto sums = of_ranges(size, length, body);
    return std::accumulate(sums.begin(), sums.end(), decltype(body(size, size)){});
  }

  /// Gives `values` the given size, and sets each to `value_at(index)`. That may read the value
  /// which it replaces.
  template <class Value, class ValueAt>
  void generate(Buffer<Value>& values, std::size_t size, const ValueAt& value_at) const {
    values.resize_unset(size);
    for_ranges(size, kLightRange, [&](std::size_t begin, std::size_t end) {
      Value* const places = values.data();
      const ValueAt local = value_at;  // a copy, which the compiler can keep in registers
      for (std::size_t index = begin; index < end; ++index) {
        places[index] = static_cast<Value>(local(index));
      }
    });
  }

  template <class Value>
  void fill(Buffer<Value>& values, std::size_t size,
            typename Buffer<Value>::value_type value) const {
    generate(values, size, [value](std::size_t /*index*/) { return value; });
  }

  template <class Value>
  void copy(const Buffer<Value>& from, Buffer<Value>& to) const {
    generate(to, from.size(), [values = from.data()](std::size_t index) { return values[index]; });
  }

  /// Replaces each value by the sum of those before it, and returns the sum of all.
  template <class Value>
  Value exclusive_sums(Buffer<Value>& values) const {
    const auto run_from = [data = values.data()](Value sum, std::size_t begin, std::size_t end) {
      for (std::size_t index = begin; index < end; ++index) {
        sum += std::exchange(data[index], sum);
      }
      return sum;
    };
    if (values.size() <= kLightRange || pieces_for(values.size()) == 1) {
      return run_from(0, 0, values.size());
    }
    Buffer<Value> starts = of_ranges(values.size(), kLightRange, [&](auto begin, auto end) {
      return std::accumulate(values.data() + begin, values.data() + end, Value{0});
    });
    const Value total = Helpers().exclusive_sums(starts);
    for_ranges(values.size(), kLightRange, [&](std::size_t begin, std::size_t end) {
      run_from(starts[begin / kLightRange], begin, end);
    });
    return total;
  }

 private:
  Scheduler* scheduler_ = nullptr;
};

}  // namespace mocd
