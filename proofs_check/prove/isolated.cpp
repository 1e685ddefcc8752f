#include "proofs_check/prove/isolated.hpp"

#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <system_error>

namespace hlcp::detail {
namespace {

/// Closes an answer. Siblings inherit the pipe, so its end may come late.
constexpr char end_mark = '\0';

[[noreturn]] void serve(const std::function<std::string()>& work, int pipe) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  try {
    const std::string answer = work() + end_mark;
    for (std::string_view rest = answer; !rest.empty();) {
      const ssize_t count = write(pipe, rest.data(), rest.size());
      if (count < 0) _exit(1);
      rest.remove_prefix(static_cast<std::size_t>(count));
    }
  } catch (...) {
    _exit(1);
  }
  _exit(0);
}

std::optional<std::string> receive(int pipe, Deadline deadline) {
  std::string answer;
  std::array<char, 4096> chunk{};
  while (!answer.ends_with(end_mark)) {
    const double left = seconds_until(deadline);
    if (left <= 0) return std::nullopt;
    pollfd waiting{pipe, POLLIN, 0};
    if (poll(&waiting, 1, static_cast<int>(std::min(left, 60.0) * 1000) + 1) <= 0) continue;
    const ssize_t count = read(pipe, chunk.data(), chunk.size());
    if (count <= 0) return std::nullopt;
    answer.append(chunk.data(), static_cast<std::size_t>(count));
  }
  answer.pop_back();
  return answer;
}

}  // namespace

std::optional<std::string> run_isolated(const std::function<std::string()>& work, Deadline deadline) {
  if (Clock::now() >= deadline) return std::nullopt;
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot start the solver");
  const pid_t child = fork();
  const int error = errno;
  if (child == 0) serve(work, ends[1]);
  close(ends[1]);
  auto answer = child > 0 ? receive(ends[0], deadline) : std::nullopt;
  close(ends[0]);
  if (child < 0) throw std::system_error(error, std::generic_category(), "cannot start the solver");
  kill(child, SIGKILL);
  waitpid(child, nullptr, 0);
  return answer;
}

}  // namespace hlcp::detail
