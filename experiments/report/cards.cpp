#include "experiments/report/cards.hpp"

#include <fmt/format.h>

#include "experiments/report/escape.hpp"
#include "experiments/report/typeset.hpp"

namespace hlcp::detail {
namespace {

std::string evidence_html(const Json& claim) {
  const std::string detail = text_of(claim.at("detail"));
  if (const auto [point, rest] = StoredLedger::witness_of(claim); !point.empty())
    return fmt::format("Witness: at {}{}.", formula_list(point), escape_html(rest));
  if (claim.at("verdict") != "proved" || says_nothing(claim) || claim.value("evidence", Json()).is_null())
    return escape_html(
        fmt::format("By {}{}{}.", text_of(claim.at("method")), detail.empty() ? "" : ": ", detail));
  return fmt::format("Evidence: {}.{}",
                     claim["evidence"] == "certificate" ? "a certificate that the checker accepted"
                                                        : "two solvers agree; there is no certificate",
                     has_example(claim) ? "" : " No example is known that meets its assumptions.");
}

std::string margin_text(const Json& claim) {
  const Json checks = claim.value("checks", Json::object());
  // Older ledgers have only the margin over all steps, which tells something unless it is that of the start.
  const bool is_older = !checks.contains("moving_margin") && checks.value("smallest_margin_at", Json()) != 1;
  const std::string key = is_older ? "smallest_margin" : "moving_margin";
  const Json ends = checks.value(key, Json());
  if (!ends.is_array() || !ends.at(0).is_number()) return "";
  const std::string run = text_of(checks.at(key + "_in"));
  const std::string place = claim.at("scope") == "run"
                                ? "on " + run
                                : fmt::format("at step {} of {}", text_of(checks.at(key + "_at")), run);
  if (ends[0] <= 0 && ends.at(1) >= 0)
    return fmt::format("Its two sides agree to within rounding {}.", place);
  return fmt::format("Smallest margin{}: {:.3g}, {}.",
                     claim["scope"] == "run" ? "" : " over the steps that move", ends[0].get<double>(),
                     place);
}

std::string stress_text(const Json& claim) {
  if (!claim.contains("stress") || !claim["stress"].at("closeness").is_number() ||
      claim.at("verdict") == "refuted")
    return "";
  return fmt::format("Under stress it came to {:.2f}% of equality, at {}.",
                     std::floor(1e4 * claim["stress"]["closeness"].get<double>()) / 100,
                     text_of(claim["stress"].at("state")));
}

std::string details_html(const StoredLedger& ledger, const Json& claim) {
  std::string html;
  const auto add = [&](std::string_view lead, const std::string& part) {
    if (!part.empty()) html += fmt::format("<p>{}{}</p>", lead, part);
  };
  add("Here ", formula_list(ledger.definitions_in({&claim})));
  if (const std::string detail = text_of(claim.at("detail"));
      claim.at("verdict") == "proved" || claim.at("witness").is_object())
    add("Method: ", escape_html(text_of(claim.at("method")) +
                                (detail.empty() || claim["verdict"] != "proved" ? "" : "; " + detail) + '.'));
  if (const std::string example = StoredLedger::example_of(claim); !example.empty())
    add("Its assumptions are met at ", escape_html(example) + '.');
  add("", escape_html(margin_text(claim)));
  add("", escape_html(stress_text(claim)));
  add("It rests on ", links_to(ledger.premises_of(claim)));
  if (claim["verdict"] == "refuted") add("It touches ", links_to(ledger.touched_by(claim)));
  add("The text takes on trust: ",
      escape_html(fmt::format("{}", fmt::join(claim.at("trusts").get<std::vector<std::string>>(), "; "))));
  add("", escape_html(coq_text(claim.value("coq", Json()))));
  if (const Json proof = claim.value("found_proof", Json()); !proof.is_null()) {
    html += "<p>The proof that was found:</p><pre>";
    const Text text{"", text_of(proof)};
    for (const Line& line : lines_of(text)) html += escape_html(line.text) + '\n';
    html += "</pre>";
  }
  return fmt::format("<details><summary>Details</summary>{}<p><code>{}</code></p></details>", html,
                     escape_html(ledger.command_for(claim)));
}

std::string card(const StoredLedger& ledger, const Json& claim) {
  const std::string about = text_of(claim.at("about"));
  return fmt::format(
      R"(<article class="claim" id="{0}"><header>{1} <span class="verdict {2}">{2}</span>{3}</header>{4}{5}<p class="facts">{6}</p>{7}</article>)"
      "\n",
      anchor_of(claim), escape_html(id_of(claim)), escape_html(verdict_text(claim)),
      is_accepted_by_coq(claim.value("coq", Json())) ? R"( <span class="verdict coq">accepted by Coq</span>)"
                                                     : "",
      statement_html(claim), about.empty() ? "" : "<p>" + escape_html(about) + "</p>", evidence_html(claim),
      details_html(ledger, claim));
}

}  // namespace

std::string anchor_of(const Json& claim) {
  std::string anchor = "claim-";
  for (const char c : id_of(claim)) {
    const auto byte = static_cast<unsigned char>(c);
    anchor +=
        std::isalnum(byte) != 0 || c == '.' || c == '-' ? std::string(1, c) : fmt::format("_{:02x}", byte);
  }
  return anchor;
}

std::string links_to(const StoredLedger::Claims& claims) {
  std::string html;
  for (const Json* claim : claims) {
    html += fmt::format(R"(<a class="verdict {}" href="#{}">{}</a> )", escape_html(verdict_text(*claim)),
                        anchor_of(*claim), escape_html(id_of(*claim)));
  }
  return html;
}

std::string formula_list(const std::vector<std::string>& formulas) {
  constexpr std::string_view end = "</math>";
  std::string html;
  for (const std::string& formula : formulas) {
    // A line may break after any <math>, so the comma goes inside.
    if (html.ends_with(end)) {
      html.insert(html.size() - end.size(), R"(<mo rspace="0.5em">,</mo>)");
    } else if (!html.empty()) {
      html += ", ";
    }
    html += typeset_in_line(formula).html;
  }
  return html;
}

std::string statement_html(const Json& claim) {
  std::string given = formula_list(StoredLedger::hypotheses_of(claim));
  if (const Json stage = claim.value("stage", Json()); !stage.is_null())
    given =
        fmt::format("the stage {}{}{}", escape_html(text_of(stage)), given.empty() ? "" : ",&ensp;", given);
  if (const std::string waived = StoredLedger::waivers_of(claim); !waived.empty())
    given += (given.empty() ? "any step or run, " : ", ") + escape_html(waived);
  return fmt::format(R"(<div class="statement">{}</div>{})", typeset(text_of(claim.at("check"))).html,
                     given.empty() ? "" : R"(<p class="given">for )" + given + "</p>");
}

bool is_accepted_by_coq(const Json& outcome) { return outcome.is_object() && outcome.at("checked") == true; }

std::string coq_text(const Json& outcome) {
  if (outcome.is_null()) return "";
  const std::string note = text_of(outcome.at("note"));
  if (is_accepted_by_coq(outcome))
    return fmt::format("Coq accepted {}{}{}.", text_of(outcome.at("theorem")), note.empty() ? "" : ", but ",
                       note);
  return fmt::format("Not checked by Coq: {}.", text_of(outcome.at("reason")));
}

void add_cards(Page& page, const StoredLedger& ledger) {
  TextTable table{"ledger", {{"claim"}, {"statement", Column::Kind::formula}, {"verdict"}}};
  std::map<std::string, std::string> groups;
  for (const Json* claim : ledger.claims()) {
    table.rows.push_back({id_of(*claim), text_of(claim->at("check")), verdict_text(*claim)});
    if (ledger.repaired_by(*claim) != nullptr) continue;
    std::string cards;
    bool is_false = false;
    for (const Json* form = claim; form != nullptr; form = ledger.repair_of(*form)) {
      cards += card(ledger, *form);
      is_false = is_false || form->at("verdict") == "refuted";
    }
    groups[is_false ? "refuted" : text_of(claim->at("scope"))] +=
        is_false || ledger.repair_of(*claim) != nullptr ? "<div class=\"pair\">" + cards + "</div>\n" : cards;
  }
  page.export_table(table);
  for (const auto& [group, title, note] :
       {std::tuple{"refuted", "Lines to correct",
                   "Each as printed, and then its repair. errata.tex has them for a letter to the authors."},
        {"run", "Theorems", "Claims about whole runs."},
        {"step", "Lemmas", "Claims about single steps."},
        {"scalar", "Other lines", "Claims about a few numbers."}}) {
    if (!groups.contains(group)) continue;
    page.section(title);
    page.paragraph(note, "note");
    page.raw("<div class=\"claims\">\n" + groups[group] + "</div>\n");
  }
}

}  // namespace hlcp::detail
