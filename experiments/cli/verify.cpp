#include <fmt/format.h>

#include "experiments/cli/commands.hpp"
#include "experiments/cli/console.hpp"
#include "proofs_check/checker/claim_files.hpp"
#include "proofs_check/tighten/theorem.hpp"
#include "proofs_check/tighten/verify.hpp"

namespace hlcp::detail {
namespace {

Verification verify(const Text& text) try {
  const Json document = parse_exact_json(text);
  if (is_claim_file(document)) return verify_claim_file(text.name, document);
  const Certificate certificate = read_certificate(text);
  if (auto flaw = find_flaw(certificate)) return {std::move(flaw)};
  return {std::nullopt, {theorem_text(certificate)}};
} catch (const FlawedCertificate& flaw) {
  return {flaw.what()};
}

}  // namespace

ExitStatus execute(const VerifyArguments& arguments, bool json) {
  const auto [flaw, theorems] = verify(read_text(arguments.certificate));
  if (json) {
    Json document = new_document();
    document.update({{"valid", !flaw},
                     {"reason", or_null(flaw)},
                     {"theorem", flaw ? Json() : Json(fmt::format("{}", fmt::join(theorems, "\n")))}});
    print_json(document);
  } else if (flaw) {
    print_paragraph(fmt::format("Rejected: {}.", *flaw));
  } else {
    for (const std::string& theorem : theorems) print_paragraph("Verified. " + theorem);
  }
  return flaw ? violated : clean;
}

}  // namespace hlcp::detail
