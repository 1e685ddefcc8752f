#include "experiments/report/brackets.hpp"

#include <fmt/format.h>
#include "proofs_check/prove/support/plural.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t max_rows = 500;

std::string cell(const Json& object, const char* key) {
  const Json value = object.value(key, Json());
  if (value.is_number_float()) return fmt::format("{:.4g}", value.get<double>());
  if (value.is_null()) return "";
  return value.is_string() ? value.get<std::string>() : dump(value);
}

}  // namespace

void BracketSummary::add(const Json& description, const Json& result) {
  ++runs_;
  proved_ += result.at("status") == "proved" ? 1 : 0;
  const std::string name = description.at("experiment");
  const std::string direction = cell(result, "phi");
  if (rows_.size() < max_rows) {
    rows_.push_back({name, direction, cell(result, "class"), cell(description, "min_n"),
                     cell(result, "tau_value"), cell(result, "stated_c"), cell(result, "proved_c"),
                     cell(result, "refuted_c"), cell(result, "refuted_at_n"), cell(result, "status")});
  }
  Best& best = best_[name];
  best.compares = best.compares || (best.c > 0 && direction != best.direction);
  if (!(result.value("proved_c", 0.0) > best.c)) return;
  best.c = result["proved_c"];
  best.direction = direction;
  best.settings =
      fmt::format("{}tau = {}, class {}, n >= {}", direction.empty() ? "" : "phi = " + direction + ", ",
                  cell(result, "tau_value"), cell(result, "class"), cell(description, "min_n"));
}

std::vector<std::string> BracketSummary::conclusion() const {
  if (runs_ == 0) return {};
  std::vector sentences{fmt::format("Of {} for the largest safe step theta = c/sqrt(n), {} proved a c.",
                                    counted(runs_, "search", "searches"), proved_)};
  for (const auto& [name, best] : best_) {
    if (best.compares && best.c > 0)
      sentences.push_back(
          fmt::format("In {}, the largest proved c is {:.4g} ({}).", name, best.c, best.settings));
  }
  return sentences;
}

void BracketSummary::present(Page& page, const Json& experiments) const {
  using Kind = Column::Kind;
  if (runs_ == 0) return;
  page.section("The largest safe step");
  for (const Json& experiment : experiments) {
    if (best_.contains(experiment.at("name")) && !cell(experiment, "about").empty())
      page.paragraph(cell(experiment, "name") + ": " + cell(experiment, "about"));
  }
  page.table({"safe-steps",
              {{"experiment"},
               {"phi", Kind::formula},
               {"class"},
               {"from n", Kind::number},
               {"tau", Kind::number},
               {"stated c", Kind::number},
               {"proved c", Kind::number},
               {"refuted c", Kind::number},
               {"at n", Kind::number},
               {"status"}},
              rows_});
  page.paragraph(
      "The stated c is that of the method's own theta. results.csv has the path of each certificate and each "
      "witness.",
      "note");
  if (runs_ > rows_.size())
    page.paragraph(counted(runs_ - rows_.size(), "more run is", "more runs are") + " in results.csv alone.",
                   "note");
}

}  // namespace hlcp::detail
