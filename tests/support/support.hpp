#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/io/json.hpp"
#include "hlcp/interval.hpp"
#include "hlcp/problem.hpp"
#include "tests/support/catch.hpp"

namespace hlcp::test {

using detail::Json;
using Path = std::filesystem::path;

/// A folder that goes away with this.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  [[nodiscard]] std::string operator/(const std::string& name) const { return (path_ / name).string(); }
  /// Writes a file, and returns its path.
  std::string write(const std::string& name, std::string_view contents) const;

 private:
  Path path_;
};

struct Output {
  int status;
  std::string out, err;

  [[nodiscard]] Json json() const { return Json::parse(out); }
};

Output run_shell(const std::string& command);
/// Runs the program with arguments as a shell would split them.
Output hlcp(const std::string& arguments);

/// The page as headless Chromium builds it, or a complaint if it logs an error or asks for anything outside
/// itself.
std::string load_in_browser(const std::string& path);

/// The text of the PDF that pdflatex makes of a file, with a form feed after each page.
std::string compiled_latex(const std::string& path);

/// A file under tests/data.
std::string own_data(const std::string& name);
/// A file under HLCP_TEST_DATA. Without that variable it is empty, and the test shows as skipped.
std::optional<std::string> outside_data(const std::string& name);

std::string contents(const Path& path);
std::vector<Json> json_lines(const Path& path);
/// The member of `claims` with that id.
Json claim_in(const Json& document, const std::string& id);
Problem problem_from(const std::string& json);
bool contains(const Interval& range, const Rational& value);

}  // namespace hlcp::test
