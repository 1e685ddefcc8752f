#include "tests/support/support.hpp"

#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <sstream>

#include "core/io/atomic_file.hpp"
#include "core/io/problem_file.hpp"

namespace hlcp::test {

Scratch::Scratch() {
  std::string pattern = (std::filesystem::temp_directory_path() / "hlcp-test-XXXXXX").string();
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make a scratch folder");
  path_ = pattern;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string Scratch::write(const std::string& name, std::string_view contents) const {
  detail::write_file(path_ / name, contents);
  return *this / name;
}

Output run_shell(const std::string& command) {
  const Scratch scratch;
  const int status =
      std::system(fmt::format("({}) >'{}' 2>'{}'", command, scratch / "out", scratch / "err").c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, contents(scratch / "out"), contents(scratch / "err")};
}

Output hlcp(const std::string& arguments) {
  return run_shell(fmt::format("'{}' {}", HLCP_PROGRAM, arguments));
}

std::string load_in_browser(const std::string& path) {
  const Scratch profile;
  const Output output =
      run_shell(fmt::format("timeout 120 chromium --headless {} --disable-gpu --disable-quic --no-first-run "
                            "--disable-background-networking --disable-component-update "
                            "--disable-sync --host-resolver-rules='MAP * ~NOTFOUND' --enable-logging=stderr "
                            "--user-data-dir='{}' --dump-dom 'file://{}'",
                            geteuid() == 0 ? "--no-sandbox" : "", profile / "profile", path));
  CHECK(output.status == 0);
  // The page's security policy forbids every request, so an attempt at one is an error on the console.
  if (output.out.find("Content-Security-Policy") == std::string::npos)
    return "the page has no security policy";
  return output.err.find(":CONSOLE") == std::string::npos ? output.out : "the console shows an error";
}

std::string compiled_latex(const std::string& path) {
  const Scratch scratch;
  const Output output =
      run_shell(fmt::format("cd '{}' && pdflatex -interaction=nonstopmode -halt-on-error -no-shell-escape "
                            "-jobname=made '{}' >&2 && pdftotext made.pdf -",
                            scratch / "", path));
  INFO(output.err);
  CHECK(output.status == 0);
  return output.out;
}

std::string own_data(const std::string& name) { return HLCP_SOURCE "/tests/data/" + name; }

std::optional<std::string> outside_data(const std::string& name) {
  if (const char* root = std::getenv("HLCP_TEST_DATA"); root != nullptr && *root != '\0')
    return fmt::format("{}/{}", root, name);
  WARN("skipped: set HLCP_TEST_DATA");
  return std::nullopt;
}

std::string contents(const Path& path) { return detail::read_bytes(path); }

std::vector<Json> json_lines(const Path& path) {
  std::vector<Json> lines;
  std::istringstream stream(contents(path));
  for (std::string line; std::getline(stream, line);) lines.push_back(Json::parse(line));
  return lines;
}

Json claim_in(const Json& document, const std::string& id) {
  for (const Json& claim : document.at("claims")) {
    if (claim["id"] == id) return claim;
  }
  throw std::runtime_error("no claim " + id);
}

Problem problem_from(const std::string& json) { return read_problem(Scratch().write("problem.json", json)); }

bool contains(const Interval& range, const Rational& value) {
  return range.valid() && (std::isinf(range.lower()) || Rational(range.lower()) <= value) &&
         (std::isinf(range.upper()) || value <= Rational(range.upper()));
}

}  // namespace hlcp::test
