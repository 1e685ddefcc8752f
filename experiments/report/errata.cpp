#include "experiments/report/errata.hpp"

#include <fmt/format.h>

#include "experiments/report/escape.hpp"
#include "experiments/report/typeset.hpp"

namespace hlcp::detail {
namespace {

std::string latex_list(const std::vector<std::string>& formulas) {
  std::string text;
  for (const std::string& formula : formulas)
    text += fmt::format("{}${}$", text.empty() ? "" : ",\\quad ", typeset_in_line(formula).latex);
  return text;
}

std::string row(std::string_view label, const std::string& text) {
  return fmt::format("\\row{{{}}}{{{}}}\n", label, text);
}

std::string statement_latex(const Json& claim) {
  std::string given = latex_list(StoredLedger::hypotheses_of(claim));
  if (const Json stage = claim.value("stage", Json()); !stage.is_null())
    given =
        fmt::format("the stage {}{}{}", escape_latex(text_of(stage)), given.empty() ? "" : ",\\quad ", given);
  if (const std::string waived = StoredLedger::waivers_of(claim); !waived.empty())
    given += (given.empty() ? "any step or run, " : ",\\quad ") + escape_latex(waived);
  return fmt::format("${}${}{}", typeset(text_of(claim.at("check"))).latex,
                     given.empty() ? "" : "\\quad for ", given);
}

std::string entry_latex(const StoredLedger& ledger, const Json& claim) {
  const Json* repair = ledger.repair_of(claim);
  std::string remarks = text_of(claim.at("about"));
  if (repair != nullptr) remarks += ' ' + text_of(repair->at("about"));
  const auto [point, rest] = StoredLedger::witness_of(claim);
  std::string witness = (point.empty() ? "" : "at " + latex_list(point)) + escape_latex(rest);
  if (claim.at("witness").is_string())
    witness += fmt::format(R"(; replay it with \texttt{{{}}})", escape_latex(ledger.command_for(claim)));
  std::string mended = "None is proposed.";
  if (repair != nullptr) {
    const std::string verdict = says_nothing(*repair) ? "vacuous" : verdict_text(*repair);
    mended = fmt::format(R"({}\quad\emph{{({})}})", statement_latex(*repair),
                         escape_latex(verdict == "checked" ? "checked on runs, not proved" : verdict));
  }
  return fmt::format("\\entry{{{}}}{{{}}}\n{}{}{}\n", escape_latex(id_of(claim)), escape_latex(trim(remarks)),
                     row("Printed", statement_latex(claim)), row("Witness", witness), row("Repair", mended));
}

std::string standing_latex(const StoredLedger& ledger) {
  const Json& document = ledger.document();
  if (!document.contains("start")) return "";
  const std::string parameters = latex_list(ledger.parameters());
  const std::string start = latex_list(document["start"].get<std::vector<std::string>>());
  return fmt::format(
      "\\entry{{Standing assumptions}}{{}}\nA claim about steps or runs is made for any {} "
      "problem{}{}{}{}.\n",
      escape_latex(text_of(document.at("method").at("class"))), parameters.empty() ? "" : ", with ",
      parameters, start.empty() ? "" : ", from a start with ", start);
}

std::string body_latex(const StoredLedger& ledger) {
  StoredLedger::Claims lines = ledger.with_verdict("refuted");
  std::string text = fmt::format("\\section*{{Errata}}\n{}\n\n\\smallskip\n",
                                 escape_latex(text_of(ledger.document().at("title"))));
  if (!ledger.warning().empty()) text += escape_latex(ledger.warning()) + '\n';
  text += lines.empty()
              ? "No claim was refuted.\n"
              : fmt::format("Of the {} audited, {} false as printed.\n",
                            counted(ledger.claims().size(), "claim"), counted(lines.size(), "is", "are"));
  std::vector<std::string> open;
  for (const char* verdict : {"checked", "undecided"}) {
    for (const Json* claim : ledger.with_verdict(verdict)) open.push_back(escape_latex(id_of(*claim)));
  }
  if (!open.empty())
    text += fmt::format("These are neither proved nor refuted: {}.\n", fmt::join(open, ",\n"));
  if (lines.empty()) return text;
  text +=
      "A subscript $+$ marks a value after the Newton step, and a prime one after the update of $\\mu$ as "
      "well.\n\n";
  StoredLedger::Claims shown = lines;
  for (const Json* line : lines) {
    text += entry_latex(ledger, *line);
    if (const Json* repair = ledger.repair_of(*line)) shown.push_back(repair);
  }
  if (std::ranges::any_of(shown, [](const Json* claim) { return claim->at("scope") != "scalar"; }))
    text += standing_latex(ledger);
  if (const auto definitions = ledger.definitions_in(shown); !definitions.empty())
    text += fmt::format("\\entry{{Notation}}{{}}\n{}.\n", latex_list(definitions));
  return text;
}

}  // namespace

std::string errata_latex(const StoredLedger& ledger) {
  const std::string body = body_latex(ledger);
  return fmt::format(R"(\documentclass[10pt,a4paper]{{article}}
\usepackage[margin=2cm]{{geometry}}
{}\setlength{{\parindent}}{{0pt}}
\setlength{{\lineskip}}{{3pt}}
\setlength{{\lineskiplimit}}{{3pt}}
\raggedright
\newcommand{{\entry}}[2]{{\par\addvspace{{9pt}}\pagebreak[2]\textbf{{#1}}\quad #2\par}}
\newcommand{{\row}}[2]{{\nopagebreak\hangindent=5.5em\makebox[5.5em][l]{{\quad\textsl{{#1}}}}#2\par}}
\begin{{document}}
{}\end{{document}}
)",
                     latex_characters(body), body);
}

}  // namespace hlcp::detail
