#include "proofs_check/tighten/certificate.hpp"

#include <fmt/format.h>

#include "core/expr/parser.hpp"
#include "core/expr/print.hpp"
#include "core/io/json_fields.hpp"
#include "hlcp/error.hpp"
#include "proofs_check/claims/excerpt.hpp"
#include "proofs_check/claims/method_text.hpp"

namespace hlcp::detail {
namespace {

constexpr const char* short_kind = "hlcp safe-step certificate";
constexpr const char* full_kind = "hlcp safe-method certificate";
constexpr std::array drift_keys{"mean_below", "mean_above"};

Json multipliers_json(const Inequality& inequality, const std::vector<Rational>& multipliers) {
  Json entry = Json::object();
  for (std::size_t k = 0; k < multipliers.size(); ++k)
    entry[inequality.terms.at(k).key] = to_text(multipliers[k]);
  return entry;
}

std::vector<Rational> read_multipliers(const Inequality& inequality, const Fields& fields) {
  std::vector<Rational> multipliers(inequality.terms.size());
  std::ranges::transform(inequality.terms, multipliers.begin(),
                         [&](const Term& term) { return fields.number(term.key); });
  return multipliers;
}

// In the short form the terms are theta², r² and b², so that its lambda1 is the other's lambda1 - lambda2.
std::string stage_json(const Certificate& certificate, std::size_t index, const std::string& indent) {
  const SafeStage stage(certificate.algorithm, index, certificate.min_n);
  const StageProof& proof = certificate.stages.at(index);
  std::vector<std::string> lines;
  for (Slab slab : proof.slabs) {
    if (has_short_form(certificate.algorithm)) slab.next.at(1) -= slab.next.at(2);
    Json line{{"theta", exact_json({slab.theta_low, slab.theta_high})}};
    line.update(multipliers_json(stage.next, slab.next));
    if (stage.reach) line["reach"] = multipliers_json(*stage.reach, slab.reach);
    for (std::size_t side = 0; side < slab.drifts.size(); ++side)
      line[drift_keys.at(side)] = multipliers_json(stage.drifts.at(side), slab.drifts[side]);
    lines.push_back(fmt::format("\n{} {}", indent, dump(line)));
  }
  return fmt::format("{0}\"window\": {1},\n{0}\"slabs\": [{2}\n{0}]", indent,
                     dump(exact_json({proof.t_low, proof.t_high})), fmt::join(lines, ","));
}

StageProof read_stage(const Certificate& certificate, const Fields& fields, const std::string& place,
                      bool is_short) {
  const SafeStage stage(certificate.algorithm, certificate.stages.size(), certificate.min_n);
  StageProof proof;
  std::tie(proof.t_low, proof.t_high) = fields.range("window");
  for (const Json& entry : fields.get("slabs", Json::value_t::array)) {
    const std::string own = fmt::format("{}: slab {}", place, proof.slabs.size() + 1);
    const Fields slab(entry, own);
    const auto part = [&](const Inequality& inequality, const char* key) {
      return read_multipliers(inequality, {slab.get(key, Json::value_t::object), own + ": " + key});
    };
    const auto [low, high] = slab.range("theta");
    Slab& added = proof.slabs.emplace_back(Slab{low, high, read_multipliers(stage.next, slab)});
    if (is_short) added.next.at(1) += added.next.at(2);
    if (stage.reach) added.reach = part(*stage.reach, "reach");
    for (std::size_t side = 0; side < stage.drifts.size(); ++side)
      added.drifts.push_back(part(stage.drifts[side], drift_keys.at(side)));
  }
  return proof;
}

Algorithm short_method(const std::string& name, const Fields& fields) {
  Method method = full_step_method(fields.text("direction"));
  const auto number = try_parse_rational(fields.text("tau"));
  method.tau = number ? to_text(*number) : fields.text("tau");
  const auto tau = evaluate<Exact>(parse_expression({method.tau, name + ": tau"}, {}));
  if (less(Exact(0.0), tau) != Truth::yes) throw FlawedCertificate("c and tau must be positive");
  return Algorithm(method, {{"stage.1.phi", {"", name + ": direction"}}, {"tau", {"", name + ": tau"}}});
}

}  // namespace

bool has_short_form(const Algorithm& algorithm) {
  return is_full_step(algorithm) && algorithm.text.problem_class == ProblemClass::monotone &&
         algorithm.text.domain.empty() && algorithm.stages.front().within == symbol::tau();
}

std::string constant_text(const Expr& constant) {
  const auto value = evaluate<Exact>(constant).rational();
  return value ? to_text(*value) : to_text(constant);
}

std::string to_json(const Certificate& certificate) {
  const Algorithm& algorithm = certificate.algorithm;
  const bool is_short = has_short_form(algorithm);
  Json head = new_document();
  head["kind"] = is_short ? short_kind : full_kind;
  if (is_short) {
    head.update({{"direction", algorithm.text.stages.front().phi}, {"tau", constant_text(algorithm.tau)}});
  } else {
    Method method = algorithm.text;
    method.theta = method.bound = "";
    if (method.tau.empty()) method.tau = constant_text(algorithm.tau);
    head["method"] = json_of(method);
  }
  head.update({{"min_n", certificate.min_n}, {"c", to_text(certificate.c)}});
  std::string text = "{\n";
  for (const auto& item : head.items()) text += fmt::format(" \"{}\": {},\n", item.key(), dump(item.value()));
  if (is_short) return text + stage_json(certificate, 0, " ") + "\n}\n";
  std::vector<std::string> stages(certificate.stages.size());
  for (std::size_t i = 0; i < stages.size(); ++i)
    stages[i] = fmt::format("\n  {{\n{}\n  }}", stage_json(certificate, i, "   "));
  return text + fmt::format(" \"stages\": [{}\n ]\n}}\n", fmt::join(stages, ","));
}

Certificate read_certificate(const Text& text) try {
  const Json root = parse_exact_json(text);
  const Fields fields(root, text.name);
  const bool is_short = root.value("kind", Json()) == short_kind;
  if (!is_short && root.value("kind", Json()) != full_kind)
    throw InputError(text.name + ": not a certificate of `hlcp tighten` or `hlcp prove`");
  const Rational min_n = fields.number("min_n");
  if (min_n < 1 || min_n.get_den() != 1 || !min_n.get_num().fits_ulong_p())
    fields.fail("min_n", "expected a whole number from 1");
  Certificate certificate{is_short ? short_method(text.name, fields)
                                   : parse_excerpt(text.name + " (its method)",
                                                   {{"method", fields.get("method", Json::value_t::object)}})
                                         .standing.algorithm,
                          min_n.get_num().get_ui(), fields.number("c")};
  if (is_short) {
    certificate.stages.push_back(read_stage(certificate, fields, text.name, true));
    return certificate;
  }
  const Json& stages = fields.get("stages", Json::value_t::array);
  if (stages.size() != certificate.algorithm.stages.size())
    fields.fail("stages", "expected one for each stage of the method");
  for (const Json& stage : stages) {
    const std::string place = fmt::format("{}: stage {}", text.name, certificate.stages.size() + 1);
    certificate.stages.push_back(read_stage(certificate, {stage, place}, place, false));
  }
  return certificate;
} catch (const OutOfReach& reason) {
  throw InputError(fmt::format("{}: its method can have no certificate: {}", text.name, reason.what()));
}

Certificate shipped_certificate() {
  return read_certificate(find_resource(claims_resources(), "safe-step.json").value());
}

}  // namespace hlcp::detail
