// An ignored SIGCHLD is inherited, and makes the kernel drop the statuses of children.

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>

#include "proofs_check/prove/isolated.hpp"
#include "tests/support/claims.hpp"

namespace hlcp::test {
namespace {

class IgnoredChildren {
 public:
  IgnoredChildren() : before_(std::signal(SIGCHLD, SIG_IGN)) {}
  IgnoredChildren(const IgnoredChildren&) = delete;
  IgnoredChildren& operator=(const IgnoredChildren&) = delete;
  ~IgnoredChildren() { CHECK(std::signal(SIGCHLD, before_) == SIG_IGN); }

 private:
  void (*before_)(int);
};

}  // namespace

TEST_CASE("the library gets its children's answers where SIGCHLD is ignored", "[processes]") {
  const IgnoredChildren ignored;
  const auto shell = [](const std::string& script, double seconds = ample_time) {
    return detail::run_program({"/bin/sh", "-c", script}, "text", detail::after(seconds));
  };
  CHECK(shell("cat") == "text");
  CHECK_FALSE(shell("cat; exit 1"));
  CHECK_FALSE(shell("cat; kill -9 $$"));
  CHECK_FALSE(shell("cat; sleep 1000", 0.05));
  CHECK(detail::run_isolated([] { return std::string("done"); }, detail::after(ample_time)) == "done");
  CHECK_FALSE(detail::run_isolated([]() -> std::string { _exit(1); }, detail::after(ample_time)));
  const auto missing = [] {
    errno = ENOENT;
    return -1;
  };
  CHECK_THROWS_WITH(detail::ends_well("make", missing, detail::after(ample_time)),
                    mentions("cannot start make"));
}

TEST_CASE("a suite runs where SIGCHLD is ignored", "[processes]") {
  const Scratch scratch;
  const std::string suite =
      scratch.write("a.toml", "[[experiment]]\nname = 'a'\nfamily = 'skew'\nn = [2, 4]\narith = 'double'\n");
  const Output output = run_shell(
      fmt::format("env --ignore-signal=CHLD '{}' run {} --out {}", HLCP_PROGRAM, suite, scratch / "out"));
  INFO(output.err);
  CHECK(output.status == 0);
  CHECK_THAT(contents(scratch / "out/results.csv"), mentions("converged"));
}

}  // namespace hlcp::test
