#pragma once

// Messages between MPI ranks, which all share one byte order.
//
// A `Writer` and a `Reader` are called alike, as `message(values...)`, so that one generic function
// can describe both directions. A value is plain data, a vector or shared pointer of values, or an
// object whose `fields()` ties its members.

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <functional>
#include <memory>
#include <stdexcept>
#include <tuple>
#include <type_traits>
#include <vector>

namespace mocd {

using Bytes = std::vector<char>;

template <class Value, class = void>
inline constexpr bool kIsList = false;
template <class Value>
inline constexpr bool kIsList<Value, std::void_t<typename Value::allocator_type>> = true;

/// Appends values to a message.
class Writer {
 public:
  explicit Writer(Bytes& bytes) : bytes_(bytes) {}

  template <class... Values>
  void operator()(const Values&... values) {
    (put_one(values), ...);
  }

  template <class Value>
  void put(const Value* values, std::size_t count) {
    if constexpr (!std::is_trivially_copyable_v<Value>) {
      std::for_each_n(values, count, *this);
    } else if (const std::size_t size = count * sizeof(Value); size > 0) {
      bytes_.resize(bytes_.size() + size);
      std::memcpy(bytes_.data() + (bytes_.size() - size), values, size);
    }
  }

 private:
  template <class Value>
  void put_one(const Value& value) {
    if constexpr (std::is_trivially_copyable_v<Value>) {
      put(&value, 1);
    } else if constexpr (kIsList<Value>) {
      put_one(value.size());
      put(value.data(), value.size());
    } else {
      std::apply(*this, const_cast<Value&>(value).fields());  // they are only read
    }
  }

  template <class Value>
  void put_one(const std::shared_ptr<const Value>& pointer) {
    put_one(pointer != nullptr);
    put(pointer.get(), pointer ? 1 : 0);
  }

  Bytes& bytes_;
};

/// Reads what a `Writer` wrote.
class Reader {
 public:
  Reader(const char* begin, const char* end) : next_(begin), end_(end) {}

  template <class... Values>
  void operator()(Values&... values) {
    (get_one(values), ...);
  }

  template <class Value>
  void get(Value* values, std::size_t count) {
    if constexpr (!std::is_trivially_copyable_v<Value>) {
      std::for_each_n(values, count, std::ref(*this));
    } else if (count > 0) {
      require(count * sizeof(Value));
      std::memcpy(values, next_, count * sizeof(Value));
      next_ += count * sizeof(Value);
    }
  }

  /// Reads a list, and appends its items to `list`. A `Buffer` is not zeroed first.
  template <class Item, class Allocator>
  void append_list(std::vector<Item, Allocator>& list) {
    std::size_t count = 0;
    get_one(count);
    require(count);
    list.resize(list.size() + count);
    get(list.data() + (list.size() - count), count);
  }

 private:
  void require(std::size_t bytes) const {
    if (bytes > static_cast<std::size_t>(end_ - next_)) {
      throw std::runtime_error("a message from another rank is too short");
    }
  }

  template <class Value>
  void get_one(Value& value) {
    if constexpr (std::is_trivially_copyable_v<Value>) {
      get(&value, 1);
    } else if constexpr (kIsList<Value>) {
      value.clear();
      append_list(value);
    } else {
      std::apply(*this, value.fields());
    }
  }

  template <class Value>
  void get_one(std::shared_ptr<const Value>& pointer) {
    bool is_set = false;
    get_one(is_set);
    const auto value = is_set ? std::make_shared<Value>() : nullptr;
    get(value.get(), is_set ? 1 : 0);
    pointer = value;
  }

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
