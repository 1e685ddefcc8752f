#pragma once

#include <mpfr.h>
#include <sched.h>

#include <algorithm>
#include <atomic>
#include <concepts>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace hlcp::detail {

/// The cores that this process may use, which under a scheduler are fewer than the machine has.
inline std::size_t available_cores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof(cores), &cores) != 0)
    return std::max(1U, std::thread::hardware_concurrency());
  return static_cast<std::size_t>(CPU_COUNT(&cores));
}

/// Calls work(i) for each i below `count`, on several threads. The first exception stops it, and is rethrown.
template <std::invocable<std::size_t> Work>
void parallel_for(std::size_t count, Work work, std::size_t threads = available_cores()) {
  std::atomic<std::size_t> next = 0;
  std::mutex mutex;
  std::exception_ptr failure;
  const auto worker = [&] {
    try {
      for (std::size_t i = next++; i < count; i = next++) work(i);
    } catch (...) {
      next = count;
      const std::scoped_lock lock(mutex);
      if (!failure) failure = std::current_exception();
    }
  };
  {
    std::vector<std::jthread> pool;
    for (std::size_t t = 1; t < std::min(threads, count); ++t) {
      pool.emplace_back([&] {
        worker();
        mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);  // only this thread can free its constants
      });
    }
    worker();
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace hlcp::detail
