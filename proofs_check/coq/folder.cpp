#include "proofs_check/coq/folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <unistd.h>

#include <cerrno>
#include <limits>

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
  const auto start = [&] {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT | O_TRUNC,
                                     0666);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    pid_t child = 0;
    const int error = posix_spawnp(&child, arguments.front(), &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    errno = error;
    return error == 0 ? child : -1;
  };
  return ends_well(command.front(), start, after(std::numeric_limits<double>::infinity()));
}

bool build(const fs::path& folder) {
  return run_logged(
             {"make", "-k", "-C", fs::absolute(folder).string(), fmt::format("JOBS={}", available_cores())},
             folder / build_log) &&
         fs::exists(folder / "Theorems.vo");
}

void remove_stale_proofs(const Layout& layout, const fs::path& folder) {
  std::error_code ignored;
  std::vector<fs::path> stale;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder / "proofs", ignored)) {
    const fs::path& path = entry.path();
    if (path.extension() == ".v" && !layout.files.contains("proofs/" + path.filename().string()) &&
        contents_or_nothing(path).starts_with(proof_mark))
      stale.push_back(path);
  }
  for (fs::path& path : stale) {
    for (const char* ending : {".v", ".vo", ".vok", ".vos", ".glob"})
      fs::remove(path.replace_extension(ending));
  }
}

}  // namespace

void require_own_folder(const fs::path& folder) {
  if (folder.empty()) throw InputError("--out: the name of the folder is empty");
  // `make` would take either of these in place of ours.
  std::vector<const char*> names{"GNUmakefile", "makefile"};
  if (!contents_or_nothing(folder / "_CoqProject").starts_with(project_mark)) {
    names.insert(names.end(),
                 {"_CoqProject", "Makefile", "Makefile.coq", "Spec.v", "Statements.v", "Theorems.v",
                  "Assumptions.v", "assumptions.out", "axioms.txt", "library", "proofs", build_log});
  }
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    const std::string name = entry.path().filename().string();
    if (std::ranges::find(names, name) != names.end())
      throw InputError(fmt::format("{}: it has a {} that hlcp did not write; choose another folder",
                                   folder.string(), name));
  }
}

void write_project(const Project& project, const fs::path& folder) {
  require_own_folder(folder);
  const Layout layout = lay_out(project);
  // The list of files comes first, because it marks the folder as ours.
  if (contents_or_nothing(folder / "_CoqProject") != layout.files.at("_CoqProject"))
    write_file(folder / "_CoqProject", layout.files.at("_CoqProject"));
  fs::remove(folder / "assumptions.out");
  remove_stale_proofs(layout, folder);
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
  Layout layout = lay_out(project);
  const auto is_accepted = [&](const std::string& unit) {
    return fs::exists(folder / (layout.places.at(unit) + ".vo"));
  };
  // What an earlier build left says nothing of this one.
  fs::remove(folder / "Theorems.vo");
  for (const auto& place : layout.places) fs::remove(folder / (place.second + ".vo"));
  bool is_built = build(folder);
  if (!is_built) {
    // One proof that fails must not take with it the others of its file.
    for (const Unit& unit : project.units) {
      if (!is_accepted(unit.name)) project.apart.insert(unit.name);
    }
    if (Layout spread = lay_out(project); spread.places != layout.places) {
      layout = std::move(spread);
      write_project(project, folder);
      for (const std::string& unit : project.apart) fs::remove(folder / (layout.places.at(unit) + ".vo"));
      is_built = build(folder);
    }
  }
  for (Outcome& outcome : project.outcomes) {
    outcome.is_checked = outcome.is_exported();
    for (const Theorem& theorem : outcome.theorems) {
      if (is_accepted(theorem.unit())) continue;
      outcome.is_checked = false;
      outcome.reason = fmt::format("Coq did not accept {}.v, or a file that it needs; see {}",
                                   layout.places.at(theorem.unit()), (folder / build_log).string());
    }
  }
  return is_built;
}

}  // namespace hlcp::detail::coq
