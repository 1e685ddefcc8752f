#include "experiments/cli/solve_output.hpp"

#include <fmt/core.h>

#include "core/io/results.hpp"
#include "experiments/cli/console.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t entries_shown = 10;

Json without_negative_zeros(std::vector<double> values) {
  for (double& value : values) value += 0.0;
  return values;
}

Json enclosed(const std::vector<Exact>& values) {
  Json list = Json::array();
  for (const Exact& value : values) list.push_back(json_of(Real(enclosure(value))));
  return list;
}

void print_summary(const Json& document) {
  std::vector<std::vector<std::string>> rows{
      {"status", fmt::format("{} after {} iterations", document["status"].get<std::string>(),
                             document["iterations"].get<std::size_t>())}};
  if (document["error"].is_number())
    rows.push_back(
        {"error", fmt::format("{:.2g} (relative residual and gap)", document["error"].get<double>())});
  if (document["objective"].is_number())
    rows.push_back({"objective", fmt::format("{:.12g}", document["objective"].get<double>())});
  for (const char* name : {"x", "y"}) {
    const Json& values = document[name];
    std::string text;
    for (std::size_t i = 0; i < std::min(values.size(), entries_shown); ++i)
      text += fmt::format("{:.8g} ", values[i].get<double>());
    if (values.size() > entries_shown) text += fmt::format("... (--json gives all {})", values.size());
    if (!values.empty()) rows.push_back({name, text});
  }
  if (document.contains("certified")) {
    rows.push_back({"certified", document["certified"] == true
                                     ? "yes, by " + document["method"].get<std::string>()
                                     : "no: " + document["reason"].get<std::string>()});
  }
  print_table(rows);
}

}  // namespace

SolveOutput::SolveOutput(SolveStatus status, std::optional<bool> monotone, std::size_t iterations,
                         double error)
    : document_(new_document()) {
  const bool has_error =
      (status == SolveStatus::solved || status == SolveStatus::failed) && std::isfinite(error);
  document_.update({{"status", name_of(status)},
                    {"monotone", or_null(monotone)},
                    {"iterations", iterations},
                    {"x", Json::array()},
                    {"y", Json::array()},
                    {"objective", nullptr},
                    {"error", has_error ? Json(error) : Json()}});
}

void SolveOutput::set_point(const std::vector<double>& x, const std::vector<double>& y,
                            std::optional<double> objective) {
  document_.update({{"x", without_negative_zeros(x)},
                    {"y", without_negative_zeros(y)},
                    {"objective", objective ? Json(*objective + 0.0) : Json()}});
}

void SolveOutput::set_witness(const std::vector<Rational>& direction) {
  document_["witness"] = exact_json(direction);
}

void SolveOutput::certify_box(const std::string& method, const std::vector<Exact>& x,
                              const std::vector<Exact>& y, const std::optional<Exact>& objective) {
  document_.update(
      {{"certified", true}, {"x_enclosure", enclosed(x)}, {"method", method}, {"y_enclosure", enclosed(y)}});
  if (objective) document_["objective_enclosure"] = enclosed({*objective})[0];
}

void SolveOutput::certify_farkas(const std::vector<Rational>& u) {
  document_.update({{"certified", true},
                    {"x_enclosure", nullptr},
                    {"method", "a Farkas certificate, checked in rational arithmetic"},
                    {"farkas", exact_json(u)}});
}

void SolveOutput::leave_uncertified(const std::string& reason) {
  document_.update({{"certified", false}, {"x_enclosure", nullptr}, {"reason", reason}});
}

bool SolveOutput::print(bool json) const {
  if (json) {
    print_json(document_);
  } else {
    print_summary(document_);
  }
  return document_["status"] != name_of(SolveStatus::failed) && document_.value("certified", true);
}

}  // namespace hlcp::detail
