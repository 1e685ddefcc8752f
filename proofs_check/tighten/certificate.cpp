#include "proofs_check/tighten/certificate.hpp"

#include <fmt/core.h>

#include "core/expr/print.hpp"
#include "core/io/json_fields.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {

namespace {

constexpr const char* kind = "hlcp safe-step certificate";

Expr read_constant(const Fields& fields, const char* key) {
  const std::string text = fields.text(key);
  try {
    const auto number = try_parse_rational(text);
    return number ? Expr(*number) : parse_expression({text, "the formula"}, {});
  } catch (const InputError& error) {
    fields.fail(key, error.what());
  }
}

std::string bound_formula(const Certificate& certificate) {
  return fmt::format("ceil(sqrt(n)/({})*log({}*n*mu0/eps))", to_text(certificate.c),
                     to_text(certificate.t_high));
}

}  // namespace

std::string constant_text(const Expr& constant) {
  return constant.is_number() ? to_text(constant.value()) : to_text(constant);
}

std::string to_json(const Certificate& certificate) {
  Json head = new_document();
  head.update({{"kind", kind},
               {"direction", certificate.direction},
               {"tau", constant_text(certificate.tau)},
               {"min_n", certificate.min_n},
               {"c", to_text(certificate.c)},
               {"window", exact_json({certificate.t_low, certificate.t_high})}});
  std::string text = "{\n";
  for (const auto& item : head.items()) text += fmt::format(" \"{}\": {},\n", item.key(), dump(item.value()));
  text += " \"slabs\": [";
  for (const Slab& slab : certificate.slabs) {
    const Json line{{"theta", exact_json({slab.theta_low, slab.theta_high})},
                    {"ell", to_text(slab.ell)},
                    {"lambda1", to_text(slab.lambda1)},
                    {"lambda2", to_text(slab.lambda2)}};
    text += fmt::format("{}\n  {}", &slab == certificate.slabs.data() ? "" : ",", dump(line));
  }
  return text + "\n ]\n}\n";
}

Certificate read_certificate(const Text& text) {
  const Json root = parse_exact_json(text);
  const Fields fields(root, text.name);
  if (!root.contains("kind") || root["kind"] != kind)
    throw InputError(text.name + ": not a certificate of `hlcp tighten` or `hlcp prove`");
  const Rational min_n = fields.number("min_n");
  if (min_n < 1 || min_n.get_den() != 1 || !min_n.get_num().fits_ulong_p())
    fields.fail("min_n", "expected a whole number from 1");
  Certificate certificate{fields.text("direction"), read_constant(fields, "tau"), min_n.get_num().get_ui(),
                          fields.number("c")};
  std::tie(certificate.t_low, certificate.t_high) = fields.range("window");
  for (const Json& entry : fields.get("slabs", Json::value_t::array)) {
    const Fields slab(entry, fmt::format("{}: slab {}", text.name, certificate.slabs.size() + 1));
    const auto [low, high] = slab.range("theta");
    certificate.slabs.push_back(
        {low, high, slab.number("ell"), slab.number("lambda1"), slab.number("lambda2")});
  }
  return certificate;
}

Certificate shipped_certificate() {
  return read_certificate(find_resource(claims_resources(), "safe-step.json").value());
}

std::string theorem_text(const Certificate& certificate) {
  return fmt::format(
      "Let phi(t) = {0}, n >= {1} and 0 < theta <= {2}/sqrt(n). In any monotone problem, take a strictly "
      "feasible point with phi'(v^2) > 0 and "
      "delta <= {3}. Then the full Newton step stays strictly feasible, and after the update of mu again "
      "phi'(v^2) > 0 and delta <= {3}. "
      "From such a start, theta = {2}/sqrt(n) reaches x'y <= eps in at most max(0, {4}) steps.",
      certificate.direction, certificate.min_n, to_text(certificate.c), to_text(certificate.tau),
      bound_formula(certificate));
}

RunOptions theorem_options(const Certificate& certificate) {
  return {.theta = to_text(certificate.c) + "/sqrt(n)",
          .tau = to_text(certificate.tau),
          .direction = certificate.direction};
}

ClaimsFile safe_step_claims(const RunOptions& options, std::size_t min_n, std::string_view more) {
  constexpr std::string_view pattern = R"toml(
[define]
"phi_prime(t)" = {0}
radius = {1}
[standing]
direction = {2}
theta = {3}
start = {{ size = "n >= {4}", radius = "delta <= radius", domain = "phi_prime(v^2) > 0" }}
[[claim]]
id = "safe-step"
scope = "step"
assume = ["delta <= radius", "phi_prime(v^2) > 0"]
check = "min(x_plus) > 0 and min(y_plus) > 0 and phi_prime(v_next^2) > 0 and delta_next <= radius"
{5})toml";
  return parse_claims({"the safe-step claims",
                       fmt::format(pattern, dump("diff(" + options.direction + ", t)"), dump(options.tau),
                                   dump(options.direction), dump(options.theta), min_n, more)});
}

ClaimsFile theorem_claims(const Certificate& certificate) {
  return safe_step_claims(
      theorem_options(certificate), certificate.min_n,
      fmt::format("[[claim]]\nid = 'safe-step.count'\nscope = 'run'\ncheck = 'iterations <= max(0, {})'",
                  bound_formula(certificate)));
}

}  // namespace hlcp::detail
