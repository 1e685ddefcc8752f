#include <fmt/format.h>

#include "core/expr/suggest.hpp"
#include "core/io/arrays.hpp"
#include "core/io/json.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

class Reader {
 public:
  explicit Reader(const Text& text) : name_(text.name) {}

  [[noreturn]] void fail(std::string_view place, std::string_view cause) const {
    throw InputError(fmt::format("{}: {}: {}", name_, place, cause));
  }

  /// `i` and `j` count from 1; 0 means that the place has no such index.
  [[nodiscard]] Rational number(const Json& value, std::string_view key, std::size_t i = 0,
                                std::size_t j = 0) const {
    try {
      if (value.is_null()) throw InputError("null is not a number (some writers save NaN so)");
      if (!value.is_string())
        throw InputError(fmt::format("expected a number, not a JSON {}", value.type_name()));
      return parse_rational(trim(value.get_ref<const std::string&>()));
    } catch (const InputError& error) {
      if (j != 0) fail(fmt::format("{}, row {}, column {}", key, i, j), error.what());
      fail(i == 0 ? std::string(key) : fmt::format("{}, entry {}", key, i), error.what());
    }
  }

  [[nodiscard]] Matrix matrix(const Json& value, std::string_view key) const {
    if (value.is_object()) return sparse(value, key);
    if (!value.is_array()) return as_column({number(value, key)});
    if (value.empty()) fail(key, "it is empty");
    Entries entries;
    const bool nested = value.front().is_array();
    const std::size_t columns = nested ? value.front().size() : 1;
    for (std::size_t i = 0; i < value.size(); ++i) {
      const Json& row = value[i];
      if (!nested) {
        entries.add(i, 0, number(row, key, i + 1));
        continue;
      }
      if (!row.is_array() || row.size() != columns) {
        fail(key, fmt::format("mismatched shapes: row {} has {} entries, but row 1 has {}", i + 1, row.size(),
                              columns));
      }
      for (std::size_t j = 0; j < columns; ++j) entries.add(i, j, number(row[j], key, i + 1, j + 1));
    }
    return entries.build(value.size(), columns);
  }

  [[nodiscard]] RationalVector vector(const Json& value, std::string_view key) const {
    return require_vector(matrix(value, key), fmt::format("{}: {}", name_, key));
  }

 private:
  [[nodiscard]] std::size_t index(const Json& value, std::string_view key, std::size_t limit) const {
    const Rational exact = number(value, key);
    if (exact.get_den() != 1 || exact < 1 || exact > limit) {
      fail(key, fmt::format("{:.40} is not a whole number from 1 to the limit of {}", to_text(exact), limit));
    }
    return exact.get_num().get_ui();
  }

  [[nodiscard]] Matrix sparse(const Json& value, std::string_view key) const {
    const auto is_list = [](const Json& list, std::size_t size) {
      return list.is_array() && list.size() == size;
    };
    if (!value.contains("shape") || !is_list(value["shape"], 2) || !value.contains("entries") ||
        !value["entries"].is_array()) {
      fail(key, R"(a sparse matrix is {"shape": [rows, columns], "entries": [[row, column, value], ...]})");
    }
    const std::size_t rows = index(value["shape"][0], key, max_order);
    const std::size_t columns = index(value["shape"][1], key, max_order);
    Entries entries;
    for (const Json& entry : value["entries"]) {
      if (!is_list(entry, 3)) fail(key, "each entry must be [row, column, value]");
      const std::size_t i = index(entry[0], key, rows);
      const std::size_t j = index(entry[1], key, columns);
      entries.add(i - 1, j - 1, number(entry[2], key, i, j));
    }
    return entries.build(rows, columns);
  }

  std::string name_;
};

/// A short decimal is a JSON number. Anything else is a string, which no other reader rounds.
std::string number_to_json(const Rational& value) {
  const std::string text = to_text(value);
  return text.size() <= 16 && text.find('/') == std::string::npos ? text : '"' + text + '"';
}

std::string vector_to_json(const RationalVector& a) {
  std::string text;
  for (const Rational& entry : a) text += (text.empty() ? "" : ", ") + number_to_json(entry);
  return '[' + text + ']';
}

std::string matrix_to_json(const Matrix& a) {
  std::vector<std::string> lines;
  if (!is_dense(a)) {
    for (const auto& [i, j, value] : a.entries())
      lines.push_back(fmt::format("[{}, {}, {}]", i + 1, j + 1, number_to_json(value)));
    return fmt::format("{{\"shape\": [{}, {}], \"entries\": [\n  {}\n ]}}", a.rows(), a.columns(),
                       fmt::join(lines, ",\n  "));
  }
  auto entry = a.entries().begin();
  for (std::size_t i = 0; i < a.rows(); ++i) {
    RationalVector row(a.columns());
    for (; entry != a.entries().end() && entry->row == i; ++entry) row[entry->column] = entry->value;
    lines.push_back(vector_to_json(row));
  }
  return fmt::format("[\n  {}\n ]", fmt::join(lines, ",\n  "));
}

}  // namespace

ProblemFile read_json_problem(const Text& text) {
  const Json root = parse_exact_json(text);
  const Reader reader(text);
  ProblemFile file;
  Problem& problem = file.problem;
  for (const char* key : {"M", "q"}) {
    if (!root.contains(key) || root[key].is_null()) reader.fail(key, "it is missing");
  }
  for (const auto& item : root.items()) {
    const std::string& key = item.key();
    const Json& value = item.value();
    if (value.is_null()) continue;
    if (key == "M" || key == "N") {
      (key == "M" ? problem.M : problem.N) = reader.matrix(value, key);
    } else if (key == "q") {
      problem.q = reader.vector(value, key);
    } else if (key == "x0" || key == "y0") {
      (key == "x0" ? problem.x0 : problem.y0) = reader.vector(value, key);
    } else if (key == "mu0") {
      problem.mu0 = reader.number(value, key);
    } else if (key == "replay") {
      file.replay = dump(value);
    } else if (key != "format" && key != "name" && key != "comment") {
      file.notes.push_back(fmt::format("{}: ignored the key \"{:.40}\"{}", text.name, key,
                                       suggestion(key, {"M", "N", "q", "x0", "y0", "mu0"})));
    }
  }
  return file;
}

std::string problem_to_json(const Problem& problem, std::string_view replay) {
  std::string text = fmt::format("{{\n \"format\": {}", format_version);
  const auto add = [&](std::string_view key, std::string_view value) {
    text += fmt::format(",\n \"{}\": {}", key, value);
  };
  if (!replay.empty()) add("replay", replay);
  add("M", matrix_to_json(problem.M));
  if (!is_identity(problem.N)) add("N", matrix_to_json(problem.N));
  add("q", vector_to_json(problem.q));
  if (!problem.x0.empty()) add("x0", vector_to_json(problem.x0));
  if (!problem.y0.empty()) add("y0", vector_to_json(problem.y0));
  if (problem.mu0) add("mu0", number_to_json(*problem.mu0));
  return text + "\n}\n";
}

}  // namespace hlcp::detail
