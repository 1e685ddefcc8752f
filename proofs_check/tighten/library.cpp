// The function of hlcp/tighten.hpp.

#include "proofs_check/tighten/library.hpp"

#include "core/arith/rounding.hpp"
#include "core/io/atomic_file.hpp"
#include "core/io/json.hpp"
#include "proofs_check/claims/method_text.hpp"
#include "proofs_check/prove/domain.hpp"
#include "proofs_check/tighten/theorem.hpp"

namespace hlcp {
namespace detail {

TightenResult record_bracket(const Algorithm& algorithm, std::size_t min_n, const Bracket& bracket,
                             const std::filesystem::path& folder) {
  const auto write = [&](const char* name, const std::string& contents) {
    if (folder.empty()) return std::filesystem::path();
    std::filesystem::path path = std::filesystem::absolute(folder).lexically_normal() / name;
    write_file(path, contents);
    return path;
  };
  TightenResult result{algorithm.text, min_n, evaluate<double>(algorithm.with_constants(symbol::tau())),
                       stated_c(algorithm)};
  if (const auto& certificate = bracket.proved.certificate) {
    result.proved = {certificate->c, theorem_text(*certificate),
                     write("certificate.json", to_json(*certificate))};
  } else {
    result.reason = bracket.proved.reason;
  }
  if (bracket.refuted) {
    const auto& [c, witness] = *bracket.refuted;
    result.refuted = {c, witness.problem.q.size(), witness.stage().name, witness.unsafe_for_every_c,
                      write("witness.json", witness_json(witness))};
  }
  return result;
}

Json json_of(const TightenResult& result) {
  const Algorithm algorithm(result.method);
  const auto direction = algorithm.direction();
  const auto path = [](const std::filesystem::path& file) {
    return file.empty() ? Json() : Json(file.string());
  };
  const auto& proved = result.proved;
  const auto& refuted = result.refuted;
  Json document = new_document();
  document.update({{"direction", direction ? Json(direction->text()) : Json()},
                   {"domain", direction ? Json(domain_of(*direction)) : Json()},
                   {"class", class_text(result.method.problem_class, algorithm.kappa)},
                   {"method", json_of(result.method)},
                   {"min_n", result.min_n},
                   {"tau", result.tau},
                   {"stated_c", or_null(result.stated_c)},
                   {"no_safe_c", refuted && refuted->for_every_c},
                   {"proved_c", proved ? Json(nearest_double(proved->c)) : Json()},
                   {"certificate", proved ? path(proved->certificate_file) : Json()},
                   {"theorem", proved ? Json(proved->theorem) : Json()},
                   {"refuted_c", refuted ? Json(nearest_double(refuted->c)) : Json()},
                   {"refuted_at_n", refuted ? Json(refuted->n) : Json()},
                   {"refuted_stage", refuted ? Json(refuted->stage) : Json()},
                   {"witness", refuted ? path(refuted->witness_file) : Json()}});
  if (!proved) document["reason"] = result.reason;
  return document;
}

}  // namespace detail

TightenResult tighten(const TightenOptions& options) {
  detail::require_sound_arithmetic();
  const detail::Algorithm algorithm = detail::for_tightening(
      options.method ? detail::Algorithm(*options.method)
                     : detail::load_claims(options.claims).standing.algorithm,
      {.tau = options.tau, .direction = options.direction, .kappa = options.kappa, .domain = options.domain},
      options.min_n);
  return detail::record_bracket(algorithm, options.min_n, detail::bracket_safe_step(algorithm, options.min_n),
                                options.out);
}

}  // namespace hlcp
