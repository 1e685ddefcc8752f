#include "experiments/suites/tighten_run.hpp"

#include "core/io/atomic_file.hpp"
#include "proofs_check/tighten/bracket.hpp"

namespace hlcp::detail {

Json tighten_one(const Suite& suite, const Json& run, const Store& store) {
  const std::size_t min_n = run.at("min_n");
  const Algorithm algorithm =
      for_tightening(suite.claims.at(run["claims"]).standing.algorithm, overrides_of(run), min_n);
  const Bracket bracket = bracket_safe_step(algorithm, min_n);
  const auto write = [&](const char* name, const std::string& contents) {
    const std::filesystem::path path = Store::proof_folder(run) / name;
    write_file(store.folder() / path, contents);
    return path.string();
  };
  Json result{{"status", bracket.none_is_safe() ? "no_safe_c" : "undecided"},
              {"class", class_text(algorithm.text.problem_class, algorithm.kappa)},
              {"tau_value", evaluate<double>(algorithm.with_constants(symbol::tau()))},
              {"stated_c", run.value("has_claims", false) ? or_null(stated_c(algorithm)) : Json()}};
  if (algorithm.stages.size() == 1 && algorithm.direction()) result["phi"] = algorithm.direction()->text();
  if (const auto& certificate = bracket.proved.certificate) {
    result.update({{"status", "proved"},
                   {"proved_c", nearest_double(certificate->c)},
                   {"certificate", write("certificate.json", to_json(*certificate))}});
  } else {
    result["reason"] = bracket.proved.reason;
  }
  if (const auto& refuted = bracket.refuted) {
    result.update({{"refuted_c", nearest_double(refuted->c)},
                   {"refuted_at_n", refuted->witness.problem.q.size()},
                   {"witness", write("witness.json", witness_json(refuted->witness))}});
  }
  return result;
}

}  // namespace hlcp::detail
