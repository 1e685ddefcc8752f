#include "proofs_check/coq/folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <sstream>

#include "core/io/atomic_file.hpp"
#include "core/parallel.hpp"
#include "proofs_check/coq/layout.hpp"
#include "proofs_check/prove/isolated.hpp"

namespace hlcp::detail::coq {
namespace {

namespace fs = std::filesystem;

std::string contents_or_nothing(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored) ? read_text(path).contents : "";
}

/// Whether it ended well. All that it prints goes to the log.
bool run_logged(std::vector<std::string> command, const fs::path& log) {
  std::vector<char*> arguments(command.size() + 1);
  std::ranges::transform(command, arguments.begin(), [](std::string& word) { return word.data(); });
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0666);
  posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  pid_t child = 0;
  const int error = posix_spawnp(&child, arguments.front(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::system_error(error, std::generic_category(), "cannot start " + command.front());
  int status = 1;
  waitpid(child, &status, 0);
  return status == 0;
}

}  // namespace

void require_own_folder(const fs::path& folder) {
  if (contents_or_nothing(folder / "_CoqProject").starts_with(project_mark)) return;
  std::error_code ignored;
  for (const char* name : {"_CoqProject", "Makefile", "Spec.v", "Statements.v", "Theorems.v", "Assumptions.v",
                           "library", "proofs", build_log}) {
    if (fs::exists(folder / name, ignored))
      throw InputError(fmt::format("{}: it has a {} that hlcp did not write; choose another folder",
                                   folder.string(), name));
  }
}

void write_project(const Project& project, const fs::path& folder) {
  require_own_folder(folder);
  const Layout layout = lay_out(project);
  // The list of files comes first, because it marks the folder as ours.
  const std::string earlier = contents_or_nothing(folder / "_CoqProject");
  if (earlier != layout.files.at("_CoqProject"))
    write_file(folder / "_CoqProject", layout.files.at("_CoqProject"));
  fs::remove(folder / "assumptions.out");
  std::istringstream lines(earlier);
  for (std::string line; std::getline(lines, line);) {
    const fs::path old = folder / "proofs" / fs::path(line).filename();
    if (!line.starts_with("proofs/") || layout.files.contains(line)) continue;
    for (const char* ending : {".v", ".vo", ".vok", ".vos", ".glob"})
      fs::remove(fs::path(old).replace_extension(ending));
  }
  for (const auto& [path, text] : layout.files) {
    if (contents_or_nothing(folder / path) != text) write_file(folder / path, text);
  }
}

void require_coq() {
  constexpr double seconds_to_answer = 120;
  const auto coqtop = find_program("coqtop");
  const bool has_programs =
      coqtop && find_program("coqc") && find_program("coq_makefile") && find_program("make");
  const auto answer =
      has_programs ? run_program({*coqtop, "-q"},
                                 "Locate Library Coquelicot.Coquelicot.\nLocate Library Interval.Tactic.\n",
                                 after(seconds_to_answer))
                   : std::nullopt;
  if (!answer || answer->find("Coquelicot.vo") == std::string::npos ||
      answer->find("Tactic.vo") == std::string::npos) {
    throw InputError(
        "the check needs Coq with two libraries, and make: install the Debian packages "
        "coq, libcoq-coquelicot, libcoq-interval and make");
  }
}

bool check_project(Project& project, const fs::path& folder) {
  const Layout layout = lay_out(project);
  // What an earlier build left says nothing of this one.
  fs::remove(folder / "Theorems.vo");
  for (const auto& place : layout.places) fs::remove(folder / (place.second + ".vo"));
  const bool is_built = run_logged({"make", "-k", "-C", fs::absolute(folder).string(),
                                    fmt::format("JOBS={}", available_cores())},
                                   folder / build_log) &&
                        fs::exists(folder / "Theorems.vo");
  for (Outcome& outcome : project.outcomes) {
    outcome.is_checked = outcome.is_exported();
    for (const Theorem& theorem : outcome.theorems) {
      const std::string& place = layout.places.at(theorem.proof.substr(0, theorem.proof.find('.')));
      if (fs::exists(folder / (place + ".vo"))) continue;
      outcome.is_checked = false;
      outcome.reason = fmt::format("Coq did not accept {}.v, or a file that it needs; see {}", place,
                                   (folder / build_log).string());
    }
  }
  return is_built;
}

}  // namespace hlcp::detail::coq
