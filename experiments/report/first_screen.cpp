#include "experiments/report/first_screen.hpp"

#include <fmt/format.h>

#include "experiments/report/cards.hpp"
#include "experiments/report/escape.hpp"
#include "experiments/report/typeset.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t max_theorems_shown = 2;
constexpr std::size_t max_lines_named = 30;

std::string answer(std::string_view mood, std::string_view words, std::string_view rest = "") {
  return fmt::format(R"(<p><strong class="{}">{}</strong> {}</p>)", mood, words, rest);
}

bool is_rejected_by_coq(const Json& outcome) {
  return outcome.is_object() && outcome.at("exported") == true && !is_accepted_by_coq(outcome);
}

/// Whether a reader may rely on it.
bool stands(const StoredLedger& ledger, const Json* claim) {
  return claim != nullptr && claim->at("verdict") == "proved" && !says_nothing(*claim) &&
         !is_rejected_by_coq(claim->value("coq", Json())) && !ledger.is_unreliable();
}

/// Why a theorem that stands gets no "Yes" all the same, or empty.
std::string doubt_of_assumptions(const StoredLedger& ledger, const Json& theorem) {
  if (ledger.predates_examples())
    return "is proved, but by a release that did not check that anything meets its assumptions.";
  if (!has_example(theorem)) return "is proved, but no start was found that meets its assumptions.";
  StoredLedger::Claims vacuous = ledger.with_verdict("proved");
  StoredLedger::Claims open = vacuous;
  std::erase_if(vacuous, [](const Json* claim) { return !says_nothing(*claim); });
  if (!vacuous.empty()) return "is proved, but nothing meets the assumptions of " + links_to(vacuous);
  std::erase_if(open, [](const Json* claim) { return claim->at("scope") != "run" || has_example(*claim); });
  return open.empty() ? ""
                      : "is proved, but no start was found that meets the assumptions of " + links_to(open);
}

std::string standing_html(const StoredLedger& ledger) {
  const Json& document = ledger.document();
  if (!document.contains("start"))
    return R"(<p class="given">under the standing assumptions of the file</p>)";
  const Json& method = document.at("method");
  const std::vector<std::string> parameters = ledger.parameters();
  const std::string start = formula_list(document["start"].get<std::vector<std::string>>());
  return fmt::format(R"(<p class="given">on any {} problem{}{}{}{}</p>)",
                     escape_html(text_of(method.at("class"))), parameters.empty() ? "" : ", with ",
                     formula_list(parameters), start.empty() ? "" : ", from a start with ", start);
}

std::string about_theorem(const StoredLedger& ledger, const Json& theorem) {
  const std::string name = links_to({&theorem});
  const std::string statement = statement_html(theorem);
  if (stands(ledger, &theorem)) {
    if (const std::string doubt = doubt_of_assumptions(ledger, theorem); !doubt.empty())
      return answer("open", "Not shown.", name + doubt) + statement + standing_html(ledger);
    const auto false_lines =
        static_cast<std::size_t>(std::ranges::count_if(ledger.with_verdict("refuted"), [&](const Json* line) {
          return std::ranges::count(ledger.touched_by(*line), &theorem) != 0;
        }));
    const std::string caveat = false_lines == 0 ? ""
                                                : fmt::format(", although the text's argument for it has {}",
                                                              counted(false_lines, "false line"));
    return answer("good", "Yes.", fmt::format("{}is proved as it is stated here{}.", name, caveat)) +
           statement + standing_html(ledger) +
           fmt::format(R"(<p class="given">These assumptions are met at {}.</p>)",
                       escape_html(StoredLedger::example_of(theorem)));
  }
  if (theorem.at("verdict") == "refuted") {
    const Json* repair = ledger.repair_of(theorem);
    return answer("bad", "No.",
                  fmt::format(
                      "{}is refuted: {}.{}", name, escape_html(text_of(theorem.at("detail"))),
                      stands(ledger, repair) ? " Its repair " + links_to({repair}) + "is proved." : "")) +
           statement;
  }
  std::string why = "is neither proved nor refuted.";
  if (theorem["verdict"] == "checked") why = "held on every run, but has no proof here.";
  if (theorem["verdict"] == "proved") {
    why = says_nothing(theorem)    ? "says nothing, because nothing meets its assumptions."
          : ledger.is_unreliable() ? "was proved by a release that could prove false claims."
                                   : "has a proof that Coq did not accept.";
  }
  return answer("open", "Not shown.", name + why) + statement +
         (says_nothing(theorem) ? standing_html(ledger) : "");
}

std::string does_it_hold(const StoredLedger& ledger) {
  std::string html;
  if (const auto failed = ledger.document().value("failed_runs", std::vector<std::string>());
      !failed.empty()) {
    html = answer(
        "bad", "The method fails.",
        escape_html(fmt::format("It is proved to leave the interior on {}.", fmt::join(failed, ", "))));
  }
  StoredLedger::Claims theorems = ledger.theorems();
  if (theorems.empty())
    return html + answer("open", "None is stated.", "The file has no claim about whole runs.");
  std::ranges::stable_partition(theorems, [&](const Json* theorem) { return !stands(ledger, theorem); });
  std::ranges::stable_partition(theorems,
                                [](const Json* theorem) { return theorem->at("verdict") == "refuted"; });
  const auto rest =
      theorems.begin() + static_cast<std::ptrdiff_t>(std::min(theorems.size(), max_theorems_shown));
  for (auto theorem = theorems.begin(); theorem != rest; ++theorem) html += about_theorem(ledger, **theorem);
  if (rest != theorems.end()) html += "<p>See also " + links_to({rest, theorems.end()}) + "</p>";
  return html;
}

std::string on_what_evidence(const StoredLedger& ledger) {
  const auto count = [&](const auto& wanted) {
    return static_cast<std::size_t>(std::ranges::count_if(ledger.claims(), wanted));
  };
  if (ledger.is_unreliable())
    return answer("open", "None that can be rechecked.", "Run hlcp reproduce again.");
  const std::size_t all = ledger.claims().size();
  const std::size_t certified =
      count([](const Json* claim) { return claim->at("evidence") == "certificate"; });
  std::string text = fmt::format("Of {}, {} proved by a certificate that a small checker accepted",
                                 counted(all, "claim"), counted(certified, "is", "are"));
  for (const auto& [number, words] :
       {std::pair{ledger.with_verdict("proved").size() - certified, "proved on the word of two solvers"},
        {ledger.with_verdict("refuted").size(), "refuted by a witness"},
        {ledger.with_verdict("checked").size(), "only checked on runs"},
        {ledger.with_verdict("undecided").size(), "undecided"}}) {
    if (number > 0) text += fmt::format("; {} {}", counted(number, "is", "are"), words);
  }
  if (count([](const Json* claim) { return claim->contains("coq"); }) == 0)
    return fmt::format("<p>{}. Coq was not asked; <code>--coq</code> does that.</p>", text);
  return fmt::format("<p>{}. Coq accepted {} of these verdicts.</p>", text, count([](const Json* claim) {
                       return is_accepted_by_coq(claim->value("coq", Json()));
                     }));
}

std::string which_lines(const StoredLedger& ledger) {
  StoredLedger::Claims lines = ledger.with_verdict("refuted");
  const std::size_t total = lines.size();
  if (total == 0) {
    const bool is_settled =
        !ledger.predates_examples() && std::ranges::all_of(ledger.claims(), [&](const Json* claim) {
          return stands(ledger, claim) && (claim->at("scope") != "run" || has_example(*claim));
        });
    return is_settled ? answer("good", "None.")
                      : answer("open", "None was refuted.", "But not every claim is shown to stand.");
  }
  const std::size_t repaired = std::ranges::stable_partition(lines, [&](const Json* line) {
                                 return !stands(ledger, ledger.repair_of(*line));
                               }).size();
  const std::string repairs =
      repaired == total ? "Each has a repair that is proved."
      : repaired == 0   ? "There is no proved repair."
                        : fmt::format("There is no proved repair for the first {}.", total - repaired);
  lines.resize(std::min(total, max_lines_named));
  return answer("bad", counted(total, "line") + '.', repairs) +
         fmt::format("<p class=\"links\">{}{}</p>", links_to(lines), total > lines.size() ? "and more" : "");
}

std::string how_much_longer(const Json& document) {
  const Json step = document.value("safe_step", Json::object());
  const Json constants = document.value("step_constants", Json::object());
  const auto theta = [](double c) { return typeset_in_line(fmt::format("theta == {:.7g}/sqrt(n)", c)).html; };
  const Json stated = constants.value("stated_c", step.value("stated_c", Json()));
  const Json refuted = constants.value("refuted_c", Json());
  const Json outcomes = step.value("coq", Json::array());
  const bool is_proved = step.value("verdict", "") == "proved" &&
                         std::none_of(outcomes.begin(), outcomes.end(), is_rejected_by_coq);
  std::string text;
  const std::string orders =
      typeset(fmt::format("n >= {}", constants.value("min_n", step.value("min_n", 4)))).html;
  if (is_proved) {
    text = fmt::format(
        R"(By <a href="#longer-step">a theorem of its own</a>, {} keeps {} for all {}. )",
        theta(step.at("c")),
        typeset_in_line("delta <= " + document.value("method", Json::object()).value("tau", "1/2")).html,
        orders);
  }
  if (refuted.is_number()) text += theta(refuted) + " misses its radius for some " + orders + ". ";
  if (stated.is_number())
    text += "The stated step is " +
            typeset_in_line("theta == " + text_of(document.at("method").at("theta"))).html + '.';
  if (constants.value("no_safe_c", false)) return answer("bad", "No step c/√n keeps to the method's radii.");
  if (stated.is_number() && refuted.is_number() && stated >= refuted)
    return answer("bad", "The stated one misses its radius for some " + orders + '.', text);
  if (!is_proved) return answer("open", "No step was proved safe.", text);
  if (!stated.is_number()) return "<p>" + text + "</p>";
  const double ratio = step["c"].get<double>() / stated.get<double>();
  if (ratio < 1.01) return answer("open", "No longer step was proved.", text);
  const double scale = ratio < 10 ? 100 : 1;
  return answer("good", fmt::format("{:g} times as long.", std::floor(ratio * scale) / scale), text);
}

}  // namespace

void add_first_screen(Page& page, const StoredLedger& ledger, const std::optional<Figure>& safe_step) {
  const auto question = [](std::string_view words, const std::string& html) {
    return fmt::format("<section><h2>{}</h2>{}</section>\n", words, html);
  };
  page.lead(
      fmt::format("<div class=\"answers\">\n<div>\n{}{}{}</div>\n{}</div>\n",
                  question("Does the theorem hold?", does_it_hold(ledger)),
                  question("On what evidence?", on_what_evidence(ledger)),
                  question("Which lines must change?", which_lines(ledger)),
                  question("How much longer could the step be?",
                           how_much_longer(ledger.document()) + (safe_step ? page.drawn(*safe_step) : ""))));
}

}  // namespace hlcp::detail
