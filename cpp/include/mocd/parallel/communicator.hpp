#pragma once

#include <algorithm>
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
    if (const std::size_t size = count * sizeof(Value); size > 0) {
      bytes_.resize(bytes_.size() + size);
      std::memcpy(bytes_.data() + (bytes_.size() - size), values, size);
    }
  }

  template <class... Values>
  void operator()(const Values&... values) {
    (put(&values, 1), ...);
  }

  /// Its length, and then its items.
  template <class List>
  void put_list(const List& list) {
    (*this)(list.size());
    put(list.data(), list.size());
  }
  /// The same, and the list is empty afterwards.
  template <class List>
  void move_list(List& list) {
    put_list(list);
    list.clear();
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

  /// Adds what `put_list` wrote to the end of a `Buffer`.
  template <class List>
  void append_list(List& list) {
    std::size_t count = 0;
    (*this)(count);
    list.resize_unset(list.size() + std::min(count, static_cast<std::size_t>(end_ - next_)));
    get(list.data() + (list.size() - std::min(count, list.size())), count);
  }

 private:
  const char* next_;
  const char* end_;
};

/// The MPI ranks that run one search together. The core knows nothing of how messages travel.
struct Communicator {
  unsigned rank = 0;
  unsigned size = 1;
  /// Sends `mine` to all ranks. Returns a reader of each rank's message, good until the next call.
  std::function<std::vector<Reader>(const Bytes& mine)> all_gather;
  /// The same, but each rank gets a message of its own.
  std::function<std::vector<Reader>(const std::vector<Bytes>& for_each_rank)> exchange{};
};

}  // namespace mocd
