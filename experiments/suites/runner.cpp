#include "experiments/suites/runner.hpp"

#include <sys/prctl.h>
#include <sys/wait.h>

#include <csignal>
#include <cstring>

#include "core/io/atomic_file.hpp"
#include "experiments/suites/digest.hpp"
#include "experiments/suites/progress.hpp"
#include "experiments/suites/single_run.hpp"

namespace hlcp::detail {
namespace {

constexpr int cannot_write = 75;

class Workers {
 public:
  Workers(const Suite& suite, const Store& store, std::size_t count)
      : suite_(suite), store_(store), progress_(count) {}
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers() {
    for (const auto& entry : running_) {
      kill(entry.first, SIGKILL);
      waitpid(entry.first, nullptr, 0);
    }
  }

  void start(Json description) {
    const pid_t parent = getpid();
    const pid_t child = fork();
    if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start a run");
    if (child == 0) work(description, parent);
    running_.emplace(child, std::move(description));
  }

  void wait_until_fewer_than(std::size_t count) {
    while (running_.size() >= count) {
      int status = 0;
      const pid_t child = wait(&status);
      if (child < 0 && errno != EINTR)
        throw std::system_error(errno, std::generic_category(), "cannot wait for a run");
      const auto finished = running_.extract(child);
      if (finished.empty()) continue;
      if (WIFEXITED(status) && WEXITSTATUS(status) == cannot_write)
        throw WriteError("the suite stopped; the same command resumes it");
      if (status != 0) {
        store_.write(finished.mapped(), failure(fmt::format("the run was ended by {}",
                                                            WIFSIGNALED(status) ? strsignal(WTERMSIG(status))
                                                                                : "an internal error"),
                                                true));
      }
      progress_.advance();
    }
  }

 private:
  [[noreturn]] void work(const Json& description, pid_t parent) const {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) _exit(1);
    try {
      store_.write(description, perform(suite_, description, store_));
    } catch (const WriteError& error) {
      static_cast<void>(std::fputs(fmt::format("hlcp: {}\n", error.what()).c_str(), stderr));
      _exit(cannot_write);
    } catch (...) {
      _exit(1);
    }
    _exit(0);
  }

  const Suite& suite_;
  const Store& store_;
  Progress progress_;
  std::map<pid_t, Json> running_;
};

}  // namespace

RunCounts run_suite(const Suite& suite, const Store& store, const Schedule& schedule) {
  store.write_manifest(suite, schedule.shards);
  const auto for_each_run = [&](const auto& visit) {
    for (std::size_t run = schedule.shard - 1; run < suite.grid.size(); run += schedule.shards)
      visit(suite.grid.describe(run));
  };
  const auto finished = [&](const Json& description) {
    const auto result = schedule.afresh ? std::nullopt : store.read(description);
    return result && !result->value("retry", false);
  };
  RunCounts counts;
  for_each_run(
      [&](const Json& description) { ++(finished(description) ? counts.reused : counts.performed); });
  {
    Workers workers(suite, store, counts.performed);
    for_each_run([&](Json description) {
      if (finished(description)) return;
      workers.wait_until_fewer_than(schedule.jobs);
      workers.start(std::move(description));
    });
    workers.wait_until_fewer_than(1);
  }
  for_each_run([&](const Json& description) {
    const Json result = store.read(description).value_or(Json::object());
    const std::string status = result.value("status", "");
    const bool is_open = description.value("arith", "") == "interval" && result.value("undecided", 0) > 0;
    counts.violated += result.value("violations", 0) > 0 || status == "no_safe_c" ? 1 : 0;
    counts.unanswered += status != (is_bracket(description) ? "proved" : "converged") || is_open ? 1 : 0;
  });
  return counts;
}

}  // namespace hlcp::detail
