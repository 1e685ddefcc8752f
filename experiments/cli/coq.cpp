#include <fmt/format.h>

#include "experiments/cli/commands.hpp"
#include "experiments/cli/console.hpp"
#include "hlcp/error.hpp"
#include "proofs_check/coq/folder.hpp"
#include "proofs_check/coq/outcome_json.hpp"
#include "proofs_check/draft/settle.hpp"
#include "proofs_check/prove/record.hpp"
#include "proofs_check/prove/support/plural.hpp"
#include "proofs_check/tighten/verify.hpp"

namespace hlcp::detail {
namespace {

/// The text of a certificate. Nothing for a claims file, which is never a JSON object.
std::optional<Text> certificate_text(const std::string& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return std::nullopt;
  Text text = read_text(path);
  const std::size_t first = text.contents.find_first_not_of(" \t\r\n");
  const bool is_json = path.ends_with(".json") || (first != std::string::npos && text.contents[first] == '{');
  return is_json ? std::optional(std::move(text)) : std::nullopt;
}

coq::Project project_of(const Text& text) {
  const Json document = parse_exact_json(text);
  if (is_claim_file(document)) {
    if (const auto flaw = verify_claim_file(text.name, document).flaw) throw FlawedCertificate(*flaw);
    const ClaimFileContents contents = read_claim_file(text.name, document);
    const Settlements settlements = settlements_of(contents);
    return coq::export_project({&contents.file, &settlements});
  }
  const Certificate certificate = read_certificate(text);
  if (const auto flaw = find_flaw(certificate)) throw FlawedCertificate(*flaw);
  return coq::export_project({.certificate = &certificate});
}

coq::Project project_of(const CoqArguments& arguments) {
  if (const auto text = certificate_text(arguments.source)) return project_of(*text);
  ClaimsFile file = load_claims(arguments.source);
  if (file.claims.empty()) throw InputError(file.name + ": there is no [[claim]] in it");
  const Settlements settlements = settle_claims(file, {.seconds = arguments.seconds});
  const auto certificate =
      file.contents == default_claims().contents ? std::optional(shipped_certificate()) : std::nullopt;
  return coq::export_project({&file, &settlements, certificate ? &*certificate : nullptr});
}

void print_outcomes(const coq::Project& project, const CoqArguments& arguments) {
  std::vector<std::vector<std::string>> rows{{"claim", "Coq", "theorem", ""}};
  for (const coq::Outcome& outcome : project.outcomes) {
    rows.push_back({outcome.id,
                    outcome.is_exported() && !arguments.check ? "exported" : outcome.checked_state(),
                    outcome.is_exported() ? outcome.theorems.front().theorem_name() : "",
                    outcome.reason.empty() ? outcome.note() : outcome.reason});
  }
  print_table(rows);
  const auto exported = std::ranges::count_if(project.outcomes, &coq::Outcome::is_exported);
  if (exported == 0) {
    fmt::print("\nNo claim could be exported, so Coq has nothing to check. The table says why.\n");
    return;
  }
  fmt::print("\nExported {} of {} to {}. ", exported, counted(project.outcomes.size(), "claim"),
             arguments.out);
  if (arguments.check) {
    fmt::print("Coq accepted {}.\n", std::ranges::count_if(project.outcomes, &coq::Outcome::is_checked));
  } else {
    fmt::print("Have Coq check them with: make -C {}\n", arguments.out);
  }
  fmt::print("To see what they say, read Spec.v and Statements.v there.\n");
}

}  // namespace

ExitStatus execute(const CoqArguments& arguments, bool json) try {
  coq::require_own_folder(arguments.out);
  coq::Project project = project_of(arguments);
  coq::write_project(project, arguments.out);
  if (arguments.check) coq::require_coq();
  const bool is_built = !arguments.check || coq::check_project(project, arguments.out);
  if (json) {
    Json document = new_document();
    for (const coq::Outcome& outcome : project.outcomes) document["claims"].push_back(json_of(outcome));
    print_json(document);
  } else {
    print_outcomes(project, arguments);
  }
  if (!is_built)
    warn(fmt::format("Coq did not build all of {0}; see {0}/{1}", arguments.out, coq::build_log));
  return is_built && std::ranges::all_of(project.outcomes, &coq::Outcome::is_exported) ? clean : no_answer;
} catch (const FlawedCertificate& flaw) {
  warn(fmt::format("{}: it is rejected, and so nothing is exported: {}", arguments.source, flaw.what()));
  if (json) {
    Json document = new_document();
    document.update({{"claims", Json::array()}, {"reason", flaw.what()}});
    print_json(document);
  }
  return violated;
}

}  // namespace hlcp::detail
