#include "proofs_check/prove/isolated.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <sstream>
#include <system_error>

namespace hlcp::detail {
namespace {

/// Closes an answer. Siblings inherit the pipe, so its end may come late.
constexpr char end_mark = '\0';

void end_with(pid_t parent) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(1);
}

/// It stays until it is stopped, so that its id is not given to another process before that.
[[noreturn]] void serve(const std::function<std::string()>& work, int pipe, pid_t parent) {
  end_with(parent);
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
  for (;;) pause();
}

/// The status of a child, once it has ended. -1 if that is lost, as it is where SIGCHLD is ignored.
int wait_for(pid_t child) {
  int status = -1;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  return status;
}

/// Stops a child, and the group that it may lead. One that has crashed may be gone already, with its id.
void stop(pid_t child) {
  siginfo_t ended{};
  if (waitid(P_PID, static_cast<id_t>(child), &ended, WEXITED | WNOHANG | WNOWAIT) != 0) return;
  kill(child, SIGKILL);
  kill(-child, SIGKILL);
  wait_for(child);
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

[[noreturn]] void fail_to_start(int error, const std::string& name = "the solver") {
  throw std::system_error(error, std::generic_category(), "cannot start " + name);
}

/// A file in memory.
class Buffer {
 public:
  explicit Buffer(const std::string& text = "") : file_(memfd_create("hlcp", MFD_CLOEXEC)) {
    if (file_ < 0 || pwrite(file_, text.data(), text.size(), 0) != std::ssize(text)) fail_to_start(errno);
  }
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() { close(file_); }

  [[nodiscard]] int file() const { return file_; }

  [[nodiscard]] std::string text() const {
    std::string all(static_cast<std::size_t>(lseek(file_, 0, SEEK_END)), ' ');
    return pread(file_, all.data(), all.size(), 0) == std::ssize(all) ? all : "";
  }

 private:
  int file_;
};

}  // namespace

std::optional<std::string> run_isolated(const std::function<std::string()>& work, Deadline deadline) {
  if (Clock::now() >= deadline) return std::nullopt;
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) fail_to_start(errno);
  const pid_t parent = getpid();
  const pid_t child = fork();
  const int error = errno;
  if (child == 0) serve(work, ends[1], parent);
  close(ends[1]);
  auto answer = child > 0 ? receive(ends[0], deadline) : std::nullopt;
  close(ends[0]);
  if (child < 0) fail_to_start(error);
  stop(child);
  return answer;
}

bool ends_well(const std::string& name, const std::function<pid_t()>& start, Deadline deadline) {
  constexpr std::string_view well = "well";
  const auto supervise = [&] {
    static_cast<void>(std::signal(SIGCHLD, SIG_DFL));
    const pid_t program = start();
    if (program < 0) return std::to_string(errno);
    return std::string(wait_for(program) == 0 ? well : "");
  };
  const std::string answer = run_isolated(supervise, deadline).value_or("");
  if (!answer.empty() && answer != well) fail_to_start(std::stoi(answer), name);
  return answer == well;
}

std::optional<std::string> find_program(const std::string& name) {
  const char* const path = std::getenv("PATH");
  std::istringstream folders(path != nullptr ? path : "");
  for (std::string candidate; std::getline(folders, candidate, ':');) {
    if (!candidate.empty() && access(candidate.append("/").append(name).c_str(), X_OK) == 0) return candidate;
  }
  return std::nullopt;
}

std::optional<std::string> run_program(std::vector<std::string> command, const std::string& input,
                                       Deadline deadline) {
  if (Clock::now() >= deadline) return std::nullopt;
  std::vector<char*> arguments(command.size() + 1);
  std::ranges::transform(command, arguments.begin(), [](std::string& word) { return word.data(); });
  const Buffer given(input);
  const Buffer printed;
  const auto start = [&] {
    // In a group of their own, so that the program's helpers are stopped with it.
    setpgid(0, 0);
    const pid_t parent = getpid();
    if (const pid_t child = fork(); child != 0) return child;
    end_with(parent);
    constexpr rlimit output_limit{1U << 20U, 1U << 20U};
    setrlimit(RLIMIT_FSIZE, &output_limit);
    if (dup2(given.file(), STDIN_FILENO) >= 0 && dup2(printed.file(), STDOUT_FILENO) >= 0 &&
        dup2(printed.file(), STDERR_FILENO) >= 0) {
      execv(arguments.front(), arguments.data());
    }
    _exit(1);
  };
  return ends_well(command.front(), start, deadline) ? std::optional(printed.text()) : std::nullopt;
}

}  // namespace hlcp::detail
