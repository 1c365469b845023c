#include "progress.hpp"

#include <fmt/format.h>

#include <chrono>
#include <cstdio>
#include <system_error>

#include "api/support.hpp"

namespace epicycle::cli {

Progress::Progress() {
  if (!detail::platform::standard_error_is_terminal()) return;
  try {
    thread_ = std::thread([this] { show_until_done(); });
  } catch (const std::system_error&) {
    done_ = true;  // the work can do without
  }
}

Progress::~Progress() {
  if (!thread_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    done_ = true;
  }
  woken_.notify_one();
  thread_.join();
}

void Progress::stage(std::string text) {
  const std::lock_guard lock(mutex_);
  stage_ = std::move(text);
}

void Progress::show_until_done() {
  using std::chrono::milliseconds;
  const auto start = std::chrono::steady_clock::now();
  std::size_t width = 0;
  // Spaces, and no escape codes, wipe the line on any terminal.
  const auto show = [&](const std::string& line, const char* end) {
    width = std::max(width, line.size());
    std::fputs(fmt::format("\r{:<{}}{}", line, width, end).c_str(), stderr);
  };
  std::unique_lock lock(mutex_);
  for (milliseconds pause(1000); !woken_.wait_for(lock, pause, [&] { return done_; });
       pause = milliseconds(250)) {
    const auto elapsed =
        std::chrono::duration_cast<std::chrono::seconds>(std::chrono::steady_clock::now() - start);
    show(fmt::format("epicycle: {}, {} s", stage_, elapsed.count()), "");
  }
  if (width > 0) show("", "\r");
}

}  // namespace epicycle::cli
