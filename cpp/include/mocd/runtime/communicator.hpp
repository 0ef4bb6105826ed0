#pragma once

#include <cstddef>
#include <cstring>
#include <functional>
#include <stdexcept>
#include <type_traits>
#include <vector>

namespace mocd {

using Bytes = std::vector<char>;

/// Appends plain values to a message. All ranks share one byte order.
class Writer {
 public:
  explicit Writer(Bytes& bytes) : bytes_(bytes) {}

  template <class Value>
  void put(const Value* values, std::size_t count) {
    static_assert(std::is_trivially_copyable_v<Value>);
    const auto* const first = reinterpret_cast<const char*>(values);
    bytes_.insert(bytes_.end(), first, first + (count * sizeof(Value)));
  }

  template <class... Values>
  void operator()(const Values&... values) {
    (put(&values, 1), ...);
  }

 private:
  Bytes& bytes_;
};

/// Reads what a `Writer` wrote.
class Reader {
 public:
  Reader(const char* begin, const char* end) : next_(begin), end_(end) {}

  template <class Value>
  void get(Value* values, std::size_t count) {
    if (count > static_cast<std::size_t>(end_ - next_) / sizeof(Value)) {
      throw std::runtime_error("a message from another rank is too short");
    }
    if (count > 0) {
      std::memcpy(values, next_, count * sizeof(Value));
      next_ += count * sizeof(Value);
    }
  }

  template <class... Values>
  void operator()(Values&... values) {
    (get(&values, 1), ...);
  }

 private:
  const char* next_;
  const char* end_;
};

/// The MPI ranks that run one search together. Each holds the whole state, does its share of the
/// tasks, and tells the others the results. The core knows nothing of how messages travel.
struct Communicator {
  unsigned rank = 0;
  unsigned size = 1;
  /// Sends `mine` to all ranks. Returns a reader of each rank's message, good until the next call.
  std::function<std::vector<Reader>(const Bytes& mine)> all_gather;
};

}  // namespace mocd
