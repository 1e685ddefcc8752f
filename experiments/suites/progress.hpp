#pragma once

#include <fmt/core.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>

namespace hlcp::detail {

/// A bar with the time left, on standard error if that is a terminal.
class Progress {
 public:
  explicit Progress(std::size_t total) : total_(total), shown_(isatty(STDERR_FILENO) != 0 && total > 0) {
    draw();
  }
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() {
    if (shown_) static_cast<void>(std::fputs("\r\033[K", stderr));
  }

  void advance() {
    ++done_;
    if (Clock::now() - drawn_ > std::chrono::milliseconds(50) || done_ == total_) draw();
  }

 private:
  using Clock = std::chrono::steady_clock;

  void draw() {
    if (!shown_) return;
    constexpr std::size_t width = 30;
    drawn_ = Clock::now();
    std::string left = "estimating time left";
    if (done_ > 0) {
      const auto seconds =
          static_cast<long>(std::chrono::duration<double>(drawn_ - start_).count() *
                            static_cast<double>(total_ - done_) / static_cast<double>(done_));
      left = fmt::format("{}:{:02}:{:02} left at this pace", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    fmt::print(stderr, "\r[{:{}}] {}/{} runs, {}\033[K", std::string(width * done_ / total_, '#'), width,
               done_, total_, left);
  }

  std::size_t total_;
  bool shown_;
  std::size_t done_ = 0;
  Clock::time_point start_ = Clock::now();
  Clock::time_point drawn_ = start_;
};

}  // namespace hlcp::detail
