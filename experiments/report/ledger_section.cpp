#include "experiments/report/ledger_section.hpp"

#include <fmt/format.h>

#include "experiments/report/escape.hpp"
#include "experiments/report/typeset.hpp"

namespace hlcp::detail {
namespace {

using Kind = Column::Kind;

std::string text_of(const Json& value) {
  if (value.is_null()) return "";
  return value.is_string() ? value.get<std::string>() : dump(value);
}

std::string listed(const Json& list) {
  return fmt::format("{}", fmt::join(list.get<std::vector<std::string>>(), ", "));
}

/// A witness as it lies beside the report.
std::string replay_command(const Json& path) {
  const std::filesystem::path file = text_of(path);
  return "hlcp audit " + escape_shell((file.parent_path().filename() / file.filename()).string());
}

std::string evidence_of(const Json& claim) {
  if (claim.value("evidence", Json()).is_null()) return "";
  return claim["evidence"] == "certificate" ? "Evidence: a certificate that the checker accepted. "
                                            : "Evidence: two solvers agree; there is no certificate. ";
}

bool is_accepted_by_coq(const Json& outcome) { return outcome.is_object() && outcome.at("checked") == true; }

std::string coq_text(const Json& outcome) {
  if (outcome.is_null()) return "";
  const std::string note = text_of(outcome.at("note"));
  if (is_accepted_by_coq(outcome))
    return fmt::format(" Coq accepted {}{}{}.", text_of(outcome.at("theorem")), note.empty() ? "" : ", but ",
                       note);
  return fmt::format(" Not checked by Coq: {}.", text_of(outcome.at("reason")));
}

std::string command_of(const Json& claim, const std::string& file) {
  if (claim.at("witness").is_string() && claim.at("verdict") == "refuted")
    return replay_command(claim["witness"]);
  const std::string quoted = file.empty() ? "" : ' ' + escape_shell(file);
  if (claim.at("scope") == "scalar" || claim.at("verdict") == "proved")
    return fmt::format("hlcp prove{} --only {}", quoted, escape_shell(text_of(claim.at("id"))));
  return "hlcp reproduce" + (file.empty() ? "" : " --claims" + quoted);
}

std::string margin_of(const Json& claim) {
  std::vector<std::string> parts;
  if (claim.contains("checks") && claim["checks"].at("smallest_margin").is_array() &&
      claim["checks"]["smallest_margin"].at(0).is_number()) {
    const Json& checks = claim["checks"];
    const Json& ends = checks["smallest_margin"];
    // An equality that holds has an enclosure around 0.
    const double margin = ends[0] < 0 && ends.at(1) >= 0 ? 0 : ends[0].get<double>();
    parts.push_back(fmt::format("Smallest margin on runs: {:.3g}, at step {} of {}.", margin,
                                text_of(checks.at("smallest_margin_at")),
                                text_of(checks.at("smallest_margin_in"))));
  }
  if (claim.contains("stress") && claim["stress"].at("closeness").is_number() &&
      claim.at("verdict") != "refuted") {
    parts.push_back(fmt::format("Under stress it came to {:.2f}% of equality, at {}.",
                                std::floor(1e4 * claim["stress"]["closeness"].get<double>()) / 100,
                                text_of(claim["stress"].at("state"))));
  }
  return fmt::format("{}", fmt::join(parts, " "));
}

std::string hypotheses_of(const Json& claim) {
  std::vector<std::string> parts;
  for (const auto& item : claim.at("vars").items())
    parts.push_back(typeset(item.key()).html + " ∈ " + typeset(text_of(item.value())).html);
  for (const Json& assumption : claim.at("assume")) parts.push_back(typeset(text_of(assumption)).html);
  if (const Json value = claim.value("constant", Json()); value.is_number())
    parts.push_back(typeset(fmt::format("{} == {}", text_of(claim.at("best")), value.get<double>())).html);
  if (const Json stage = claim.value("stage", Json()); !stage.is_null())
    parts.insert(parts.begin(), "the stage " + escape_html(text_of(stage)));
  return parts.empty() ? "" : fmt::format("<p class=\"given\">for {}</p>", fmt::join(parts, ",&ensp;"));
}

std::string card(const Json& claim, const std::string& file, std::string_view role) {
  const std::string verdict = escape_html(text_of(claim.at("verdict")));
  const Json coq = claim.value("coq", Json());
  std::string html = fmt::format(
      R"(<div class="claim"><header>{0} <span class="verdict {1}">{1}</span>{5} <span class="note">{2}</span></header><div class="statement">{3}</div>{4})",
      escape_html(text_of(claim.at("id"))), verdict, role, typeset(text_of(claim.at("check"))).html,
      hypotheses_of(claim),
      is_accepted_by_coq(coq) ? R"( <span class="verdict coq">accepted by Coq</span>)" : "");
  if (const std::string about = text_of(claim.at("about")); !about.empty())
    html += fmt::format("<p>{}</p>", escape_html(about));
  const std::string detail = text_of(claim.at("detail"));
  std::string facts =
      fmt::format("{}Method: {}{}{}. {}", evidence_of(claim), text_of(claim.at("method")),
                  detail.empty() ? "" : (claim.at("witness").is_object() ? ". Witness: " : "; "), detail,
                  margin_of(claim));
  if (!claim.at("rests_on").empty())
    facts += fmt::format(" The text's argument rests on {}.", listed(claim["rests_on"]));
  if (!claim.at("trusts").empty()) facts += fmt::format(" It takes on trust: {}.", listed(claim["trusts"]));
  html += fmt::format("<p class=\"facts\">{}</p>", escape_html(facts + coq_text(coq)));
  if (const Json proof = claim.value("found_proof", Json()); !proof.is_null())
    html += fmt::format("<details><summary>The proof that was found</summary><pre>{}</pre></details>",
                        escape_html(text_of(proof)));
  return html + fmt::format("<p><code>{}</code></p></div>\n", escape_html(command_of(claim, file)));
}

void add_claims(Page& page, const Json& ledger) {
  const std::string file = text_of(ledger.at("claims_file"));
  std::map<std::string, const Json*> by_id;
  TextTable table{"ledger", {{"claim"}, {"statement", Kind::formula}, {"verdict"}}};
  for (const Json& claim : ledger.at("claims")) {
    by_id[text_of(claim.at("id"))] = &claim;
    table.rows.push_back({text_of(claim["id"]), text_of(claim.at("check")), text_of(claim.at("verdict"))});
  }
  page.export_table(table);

  constexpr std::string_view suffix = ".repaired";
  std::map<std::string, std::string> groups;
  for (const Json& claim : ledger["claims"]) {
    const std::string id = text_of(claim["id"]);
    if (id.ends_with(suffix) && by_id.contains(id.substr(0, id.size() - suffix.size()))) continue;
    const auto repair = by_id.find(id + std::string(suffix));
    const bool paired = repair != by_id.end();
    const std::string group =
        claim["verdict"] == "refuted" ? "refuted" : (claim.at("scope") == "scalar" ? "scalar" : "steps");
    const std::string cards = card(claim, file, paired ? "as printed" : "") +
                              (paired ? card(*repair->second, file, "repaired") : "");
    groups[group] += paired ? "<div class=\"pair\">" + cards + "</div>\n" : cards;
  }
  for (const auto& [group, title] : {std::pair{"refuted", "False as printed, beside the repair"},
                                     {"steps", "The lemmas: claims about steps and runs"},
                                     {"scalar", "The other lines of the proofs"}}) {
    if (!groups.contains(group)) continue;
    page.subsection(title);
    page.raw("<div class=\"claims\">\n" + groups[group] + "</div>\n");
  }
}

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
    page.paragraph("The stated bound on the iterations is " + field(method, "bound") + '.', "note");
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
  page.table(definitions);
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

}  // namespace

void add_ledger(Page& page, const Json& ledger, const Json& figures) {
  add_method(page, ledger);
  page.section("Ledger");
  page.paragraph(
      "Proved and refuted are theorems. Checked means that a claim held in interval arithmetic on every run, "
      "and has no proof here. Give the commands in this report's folder.",
      "note");
  add_claims(page, ledger);
  add_notation(page, ledger);

  std::vector<Figure> large;
  std::vector<Figure> small;
  for (const Json& entry : figures.at("figures"))
    (entry.at("small") == true ? small : large).push_back(figure_from(entry));
  page.section("Runs and the longer step");
  if (ledger.contains("safe_step") && ledger["safe_step"].at("verdict") == "proved") {
    std::string theorem = "Theorem. " + text_of(ledger["safe_step"].at("theorem"));
    for (const Json& outcome : ledger["safe_step"].value("coq", Json::array())) theorem += coq_text(outcome);
    page.paragraph(theorem);
  }
  add_runs(page, ledger);
  page.figures(large);
  if (small.empty()) return;
  page.section("Each lemma's two sides");
  page.paragraph("At each δ, the single step on which the two sides came closest.", "note");
  page.figures(small);
}

}  // namespace hlcp::detail
