// libFuzzer's entry for each parser that we wrote. HLCP_FUZZ_TARGET names the one to run.
// A parser may throw InputError; anything else that it does wrong is a finding.

#include <cstdlib>
#include <functional>
#include <map>

#include "core/expr/evaluator.hpp"
#include "core/expr/print.hpp"
#include "core/io/matrix_market.hpp"
#include "core/io/numpy.hpp"
#include "core/io/problem_file.hpp"
#include "experiments/report/typeset.hpp"
#include "experiments/suites/suite.hpp"
#include "hlcp/error.hpp"
#include "proofs_check/audit/witness.hpp"
#include "proofs_check/checker/claim_files.hpp"
#include "proofs_check/tighten/theorem.hpp"

namespace {

using namespace hlcp::detail;

Text text_of(const std::string& bytes) { return decode_text("input", bytes); }

void formula(const std::string& bytes) {
  typeset(bytes);
  const Condition condition = parse_condition({bytes, "input"}, scalar_names({"t", "n"}));
  to_text(condition);
  for (const Expr& side : sides(condition)) evaluate<hlcp::Interval>(side, {{"t", 0.75}, {"n", 4.0}});
}

void json(const std::string& bytes) {
  const Text text = text_of(bytes);
  if (text.contents.find("\"claim\"") != std::string::npos && is_claim_file(parse_exact_json(text))) {
    verify_claim_file(text.name, parse_exact_json(text));
  } else if (text.contents.find("\"kind\"") != std::string::npos) {
    theorem_text(read_certificate(text));
  } else if (const ProblemFile file = read_json_problem(text); !file.replay.empty()) {
    read_replay(text.name, file.replay);
  }
}

void toml(const std::string& bytes) {
  const Text text = text_of(bytes);
  if (text.contents.find("experiment") == std::string::npos) {
    parse_claims(text);
  } else if (text.contents.find("files") == std::string::npos &&
             text.contents.find("claims") == std::string::npos) {  // those open other files
    static_cast<void>(parse_suite(text, "").grid.describe(0));
  }
}

void table(const std::string& bytes) {
  Notes notes;
  TableReader reader(notes);
  try {
    reader.square_matrix(text_of(bytes));
  } catch (const hlcp::InputError&) {
    reader.vector(text_of(bytes), 3);
  }
}

using Target = void (*)(const std::string&);

Target chosen_target() {
  const std::map<std::string, Target> targets{
      {"formula", formula},
      {"json", json},
      {"toml", toml},
      {"table", table},
      {"matrix-market", [](const std::string& bytes) { read_matrix_market(text_of(bytes)); }},
      {"siconos", [](const std::string& bytes) { read_siconos(text_of(bytes)); }},
      {"mps", [](const std::string& bytes) { read_mps(text_of(bytes)); }},
      {"npy", [](const std::string& bytes) { parse_npy("input", bytes); }}};
  const char* name = std::getenv("HLCP_FUZZ_TARGET");
  return targets.at(name != nullptr ? name : "");
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const Target target = chosen_target();
  try {
    target(std::string(data, data + size));
  } catch (const hlcp::InputError&) {
    return 0;
  }
  return 0;
}
