#pragma once

// OpenMP ends the process if it cannot start a thread, as under a limit on memory or on processes.
// So before it is asked for more threads than last time, plain threads are started to see how many
// can run at once.

#include <pthread.h>

#include <algorithm>
#include <cctype>
#include <cstddef>
#include <cstdlib>
#include <mutex>
#include <string_view>
#include <thread>
#include <vector>

namespace mocd {

/// The bytes of stack that the environment asks OpenMP for, such as `OMP_STACKSIZE=64M`, or else 0.
inline std::size_t requested_stack_size() {
  for (const char* const name : {"OMP_STACKSIZE", "GOMP_STACKSIZE"}) {
    if (const char* const text = std::getenv(name)) {  // NOLINT(concurrency-mt-unsafe)
      char* unit = nullptr;
      const std::size_t number = std::strtoull(text, &unit, 10);
      while (*unit == ' ') {
        ++unit;
      }
      const std::size_t power =
          std::string_view("BKMG").find(static_cast<char>(std::toupper(*unit)));
      return number << (10 * (power == std::string_view::npos ? 1 : power));
    }
  }
  return 0;
}

/// How many threads, the calling one included, OpenMP can safely have, up to `wanted`.
inline unsigned startable_threads(unsigned wanted) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  if (const std::size_t stack_size = requested_stack_size(); stack_size > 0) {
    pthread_attr_setstacksize(&attributes, stack_size);
  }
  // A few more are tried than are needed, which leaves room for what the real ones allocate.
  const unsigned tried = wanted + (wanted / 4);
  std::vector<pthread_t> threads;
  threads.reserve(tried);
  std::mutex all_started;
  const auto wait = [](void* mutex) -> void* {
    const std::scoped_lock lock(*static_cast<std::mutex*>(mutex));
    return nullptr;
  };
  all_started.lock();
  for (pthread_t thread{};
       threads.size() < tried && pthread_create(&thread, &attributes, wait, &all_started) == 0;) {
    threads.push_back(thread);
  }
  all_started.unlock();
  for (const pthread_t thread : threads) {
    pthread_join(thread, nullptr);
  }
  pthread_attr_destroy(&attributes);
  // If they did not all start, a limit is near. At least half of the room is then left to the
  // search, and none is spent on threads that would have no core.
  const unsigned fewer = 1 + static_cast<unsigned>(threads.size() / 2);
  return threads.size() == tried
             ? wanted
             : std::min(fewer, std::max(std::thread::hardware_concurrency(), 1U));
}

}  // namespace mocd
