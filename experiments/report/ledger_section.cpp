#include "experiments/report/ledger_section.hpp"

#include <fmt/format.h>

#include "experiments/report/cards.hpp"
#include "experiments/report/escape.hpp"
#include "experiments/report/first_screen.hpp"
#include "experiments/report/proof_map.hpp"
#include "experiments/report/typeset.hpp"

namespace hlcp::detail {
namespace {

using Kind = Column::Kind;

void add_method(Page& page, const Json& ledger) {
  if (!ledger.contains("method")) return;
  const Json& method = ledger["method"];
  page.section("The method");
  const auto field = [](const Json& object, const char* key, const char* otherwise = "") {
    return text_of(object.value(key, Json(otherwise)));
  };
  TextTable settings{"method",
                     {{"name", Kind::formula}, {"value", Kind::formula}},
                     {{"delta", field(method, "proximity", "norm(p)/2")}}};
  for (const char* key : {"kappa", "domain", "tau", "theta", "zeta"}) {
    if (method.contains(key)) settings.rows.push_back({key, field(method, key)});
  }
  const bool is_infeasible = field(method, "start") == "infeasible";
  TextTable stages{"stages",
                   {{"stage"},
                    {"phi(t)", Kind::formula},
                    {"p", Kind::formula},
                    {"length", Kind::formula},
                    {"new mu", Kind::formula},
                    {"ends within", Kind::formula}}};
  if (is_infeasible) stages.columns.push_back({"new nu", Kind::formula});
  for (const Json& stage : method.at("stage")) {
    const std::string name = field(stage, "name");
    const std::string mu = field(stage, "mu", "mu");
    stages.rows.push_back({name.empty() ? std::to_string(stages.rows.size() + 1) : name, field(stage, "phi"),
                           field(stage, "p"), field(stage, "step", "1"), mu == "mean" ? "dot(x, y)/n" : mu,
                           field(stage, "within", "tau")});
    if (is_infeasible) stages.rows.back().push_back(field(stage, "nu", "nu"));
  }
  page.paragraph(fmt::format("The class is {}, and the start is {}.", field(method, "class"),
                             field(method, "start", "feasible")));
  if (method.contains("bound"))
    page.raw("<p>The stated bound on the iterations is " + typeset(field(method, "bound")).html + ".</p>\n");
  page.table(settings);
  page.table(stages);
  if (!ledger.contains("step_constants")) return;
  const auto constant = [&](const char* key) {
    const Json& value = ledger["step_constants"].at(key);
    return value.is_number() ? fmt::format("{:.4g}", value.get<double>()) : "none";
  };
  page.paragraph(
      fmt::format("The step θ = c/√n, for n ≥ {}. The certificate and the witness are in safe-step/.",
                  text_of(ledger["step_constants"].at("min_n"))));
  page.table({"step-constants",
              {{"stated c", Kind::number}, {"proved c", Kind::number}, {"refuted c", Kind::number}},
              {{constant("stated_c"), constant("proved_c"), constant("refuted_c")}}});
}

void add_notation(Page& page, const Json& ledger) {
  page.section("Notation and readings");
  page.paragraph(
      "A subscript + marks a value after the Newton step, and a prime one after the update of μ as well. "
      "Operations on vectors are componentwise.",
      "note");
  TextTable definitions{"definitions", {{"name", Kind::formula}, {"definition", Kind::formula}}};
  for (const auto& item : ledger.at("definitions").items())
    definitions.rows.push_back({item.key(), text_of(item.value())});
  if (!definitions.rows.empty()) page.export_table(definitions);
  page.raw("<div class=\"definitions\">");
  for (const auto& row : definitions.rows)
    page.raw("<div class=\"statement\">" + typeset(row[0] + " == " + row[1]).html + "</div>");
  page.raw("</div>\n");
  TextTable readings{"readings", {{"where"}, {"the text"}, {"our reading"}}};
  for (const Json& reading : ledger.at("readings"))
    readings.rows.push_back(
        {text_of(reading.at("where")), text_of(reading.at("text")), text_of(reading.at("read"))});
  if (!readings.rows.empty()) page.subsection("Where the text is unclear");
  page.table(readings);
  TextTable pasted{"pasted", {{"as typed"}, {"as read"}}};
  for (const Json& formula : ledger.value("pasted", Json::array()))
    pasted.rows.push_back({text_of(formula.at("typed")), text_of(formula.at("read"))});
  if (!pasted.rows.empty()) page.subsection("Pasted formulas");
  page.table(pasted);
}

void add_runs(Page& page, const Json& ledger) {
  TextTable table{"runs",
                  {{"problem"},
                   {"double", Kind::number},
                   {"quad", Kind::number},
                   {"interval", Kind::number},
                   {"bound", Kind::number},
                   {"proved step", Kind::number},
                   {"violations", Kind::number},
                   {"status"},
                   {"assumptions"}}};
  const Json longer = ledger.value("safe_step", Json::object()).value("iterations", Json::object());
  for (const Json& run : ledger.at("runs")) {
    const std::string name = text_of(run.at("name"));
    if (table.rows.empty() || table.rows.back().front() != name) table.rows.push_back({name});
    std::vector<std::string>& row = table.rows.back();
    row.push_back(text_of(run.at("iterations")));
    if (run.at("arith") != "interval") continue;
    row.insert(row.end(), {text_of(run.at("iteration_bound")), text_of(longer.value(name, Json())),
                           text_of(run.at("violations")), text_of(run.at("status")),
                           run.at("within_assumptions") == true ? "met" : "not met"});
  }
  page.paragraph(
      "Steps taken in each arithmetic, the bound on them, and the steps under the proved θ. The interval "
      "counts are theorems about the exact algorithm.",
      "note");
  page.table(table);
}

/// The theorem writes these as people do, and not as the claim language does.
std::string in_claim_language(std::string formula) {
  for (const auto& [usual, plain] :
       {std::pair<std::string, std::string>{"phi'", "phi_prime"}, {"x'y", "dot(x, y)"}, {" = ", " == "}}) {
    if (const std::size_t at = formula.find(usual); at != std::string::npos)
      formula.replace(at, usual.size(), plain);
  }
  return formula;
}

void add_step_theorem(Page& page, const Json& step) {
  std::string html;
  bool is_formula = false;
  for (const Json& part : step.value("theorem_parts", Json::array({step.at("theorem")}))) {
    html += is_formula ? typeset_in_line(in_claim_language(text_of(part))).html : escape_html(text_of(part));
    is_formula = !is_formula;
  }
  page.raw("<p class=\"theorem\" id=\"longer-step\"><strong>Theorem.</strong> " + html + "</p>\n");
  for (const Json& outcome : step.value("coq", Json::array())) page.paragraph(coq_text(outcome), "note");
}

}  // namespace

void add_ledger(Page& page, const StoredLedger& ledger, const Json& figures) {
  std::optional<Figure> safe_step;
  std::vector<Figure> large;
  std::vector<Figure> small;
  for (const Json& entry : figures.at("figures")) {
    if (entry.at("name") == "safe-step") {
      safe_step = figure_from(entry);
    } else {
      (entry.at("small") == true ? small : large).push_back(figure_from(entry));
    }
  }
  const Json& document = ledger.document();
  add_first_screen(page, ledger, safe_step);
  add_proof_map(page, ledger);
  add_cards(page, ledger);
  page.section("Runs and the longer step");
  if (document.contains("safe_step") && document["safe_step"].at("verdict") == "proved")
    add_step_theorem(page, document["safe_step"]);
  add_runs(page, document);
  page.figures(large);
  add_method(page, document);
  add_notation(page, document);
  page.fold_sections(true);
  if (small.empty()) return;
  page.section("Each lemma's two sides");
  page.paragraph("At each δ, the single step on which the two sides came closest.", "note");
  page.figures(small);
}

}  // namespace hlcp::detail
