#pragma once

#include <csignal>
#include <functional>
#include <thread>

namespace hlcp::detail {

/// While this lives, Ctrl-C calls `last_words` on a thread of its own, and then ends the process as usual.
/// There may be only one at a time.
class OnInterrupt {
 public:
  explicit OnInterrupt(std::function<void()> last_words);
  OnInterrupt(const OnInterrupt&) = delete;
  OnInterrupt& operator=(const OnInterrupt&) = delete;
  ~OnInterrupt();

 private:
  struct sigaction previous_ {};
  std::thread watcher_;
};

}  // namespace hlcp::detail
