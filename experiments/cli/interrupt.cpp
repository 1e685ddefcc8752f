#include "experiments/cli/interrupt.hpp"

#include <semaphore.h>

#include <atomic>
#include <cstdio>

namespace hlcp::detail {
namespace {

// A handler may do little more than post a semaphore.
sem_t wake_watcher;
std::atomic<bool> was_interrupted = false;

void note_interrupt(int /*signal*/) {
  was_interrupted = true;
  sem_post(&wake_watcher);
}

}  // namespace

OnInterrupt::OnInterrupt(std::function<void()> last_words) {
  sem_init(&wake_watcher, 0, 0);
  watcher_ = std::thread([last_words = std::move(last_words)] {
    while (sem_wait(&wake_watcher) != 0) {
    }
    if (!was_interrupted) return;
    static_cast<void>(std::signal(SIGINT, SIG_DFL));
    try {
      last_words();
    } catch (const std::exception& error) {
      static_cast<void>(std::fputs(error.what(), stderr));
    }
    static_cast<void>(std::fflush(stdout));
    static_cast<void>(std::raise(SIGINT));
  });
  sigaction(SIGINT, nullptr, &previous_);
  if (previous_.sa_handler == SIG_IGN) return;  // as for a job in the background
  struct sigaction action {};
  action.sa_handler = note_interrupt;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
}

OnInterrupt::~OnInterrupt() {
  sigaction(SIGINT, &previous_, nullptr);
  sem_post(&wake_watcher);
  watcher_.join();
}

}  // namespace hlcp::detail
