#include "numeric/workers.hpp"

#include <algorithm>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace epicycle::detail {

void in_parallel(std::size_t count, const std::function<void(std::size_t)>& work,
                 const std::function<void(std::size_t)>& started) {
  std::mutex mutex;
  std::size_t next = 0;
  std::size_t first_failed = count;
  std::exception_ptr failure;
  const auto take_turns = [&] {
    for (std::unique_lock lock(mutex); next < count && !failure;) {
      const std::size_t index = next++;
      try {
        if (started) started(index);
        lock.unlock();
        work(index);
        lock.lock();
      } catch (...) {
        if (!lock.owns_lock()) lock.lock();
        if (index < first_failed) failure = std::current_exception();
        first_failed = std::min(first_failed, index);
      }
    }
  };
  const std::size_t threads = std::min<std::size_t>(count, std::thread::hardware_concurrency());
  std::vector<std::thread> helpers;
  helpers.reserve(threads);
  try {
    while (helpers.size() + 1 < threads) helpers.emplace_back(take_turns);
  } catch (const std::system_error&) {
    // Those that did start, and this one, do all of it.
  }
  take_turns();
  for (std::thread& helper : helpers) helper.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace epicycle::detail
