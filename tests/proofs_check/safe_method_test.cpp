#include <fmt/core.h>

#include <random>

#include "hlcp/error.hpp"
#include "proofs_check/tighten/bracket.hpp"
#include "proofs_check/tighten/verify.hpp"
#include "tests/support/methods.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

/// The proved c, after its certificate has been written, read and checked, and its witness replayed.
double bracketed(const Algorithm& algorithm, double widest) {
  const Bracket bracket = bracket_safe_step(algorithm, 4);
  INFO(bracket.proved.reason);
  REQUIRE((bracket.proved.certificate && bracket.refuted));
  const Certificate certificate = read_certificate({"certificate", to_json(*bracket.proved.certificate)});
  CHECK_FALSE(find_flaw(certificate));
  CHECK(bracket.refuted->c <= widest * certificate.c);
  const Scratch scratch;
  const Output replay =
      hlcp("audit --json " + scratch.write("witness.json", witness_json(bracket.refuted->witness)));
  CHECK(replay.status == 1);
  CHECK(replay.json()["class_status"] == "certified");
  CHECK(replay.json()["within_assumptions"] == true);
  return nearest_double(certificate.c);
}

Json certificate_of(const Algorithm& algorithm) {
  return Json::parse(to_json(prove_safe_step(algorithm, 4).certificate.value()));
}

/// Why a certificate is rejected once the value at that JSON pointer is changed.
std::string flaw_with(Json certificate, const char* pointer, const Json& value) {
  certificate[Json::json_pointer(pointer)] = value;
  try {
    return find_flaw(read_certificate({"changed", dump(certificate)})).value_or("none");
  } catch (const InputError& error) {
    return error.what();
  }
}

Algorithm skew_step() {
  return method_from("class = 'skew'\ntau = '1/sqrt(2)'\nstage = [{ phi = 't', mu = '(1 - theta)*mu' }]");
}

}  // namespace

// The limits are for n = 4, to three digits, from a search for bad steps that met a separable bound.
TEST_CASE("tighten comes near the true limit of each known method, and stays below it", "[repeat]") {
  const Algorithm p_star = shipped_method("sqrt-step-p-star");
  for (const auto& [algorithm, limit, share] : {std::tuple{shipped_method("classical-step"), 0.863, 0.97},
                                                {skew_step(), 0.936, 0.97},
                                                {shipped_method("sqrt-step"), 0.720, 0.97},
                                                {shipped_method("short-step"), 0.855, 0.9},
                                                {shipped_method("predictor-corrector"), 0.803, 0.9},
                                                {p_star, 0.186, 0.97},
                                                {p_star.with({.kappa = "10"}), 0.0242, 0.97}}) {
    INFO(limit);
    const double c = bracketed(algorithm, 1 / share);
    CHECK(c >= share * limit);
    CHECK(c < limit);
  }
}

TEST_CASE("at the best tau of a P*(kappa) method the worst n is large", "[repeat]") {
  const Algorithm algorithm = for_tightening(plan_of().algorithm, {.tau = "auto", .kappa = "1"}, 4);
  CHECK(bracketed(algorithm, 1.03) == Approx(0.312).margin(0.005));
}

TEST_CASE("tighten takes a domain, a damped step and a proximity that is a sum") {
  for (const char* phi : {"t^(1/4)", "log(t)"}) {
    const Algorithm open = plan_of({.tau = "1/4", .direction = phi}).algorithm;
    CHECK(bracket_safe_step(open, 4).none_is_safe());
    CHECK(bracketed(open.with({.domain = "v > 1/4"}), 1.01) > 0.39);
  }
  bracketed(plan_of({.direction = "t^(11/20)"}).algorithm, 1.01);
  // Here the neighbourhood reaches the edge of the domain.
  bracketed(plan_of({.tau = "0.51", .direction = "t^(1/4)"}).algorithm.with({.domain = "min(v) > 1/4"}),
            1.03);
  bracketed(method_from("stage = [{ phi = 't', step = '1/5', mu = 'mu/(1 + theta)' }]"), 1.01);
  bracketed(method_from("tau = '1/4'\nproximity = 'sum(v^2/2 - log(v)) - n/2'\nstage = [{ p = '1/v - v', mu "
                        "= '(1 - theta)*mu' }]"),
            1.01);
}

TEST_CASE("the search for a bad step ends where taking the mean leads out of the domain") {
  const Algorithm algorithm = method_from(
      "class = 'skew'\ntau = 0.3\ndomain = '0.8 < v < 1.3'\nstage = [{ phi = 't - sqrt(t)', mu = 'mean' }]");
  for (const std::size_t n : {2, 4, 16}) CHECK_FALSE(find_worst_step(algorithm, 0, n).unsafe);
}

TEST_CASE("a witness against a later stage begins there") {
  Method method = shipped_method("predictor-corrector").text;
  method.stages.front().within = "0.8";
  const Bracket bracket = bracket_safe_step(Algorithm(method), 4);
  CHECK_FALSE(bracket.proved.certificate);
  REQUIRE(bracket.none_is_safe());
  CHECK(bracket.refuted->witness.broken_rule() == "the stage corrector from delta <= 4/5 to delta <= 1/4");
  const Scratch scratch;
  const Json replay =
      hlcp("audit --json " + scratch.write("w.json", witness_json(bracket.refuted->witness))).json();
  CHECK(claim_in(replay, "safe-step.corrector")["violated"] == 1);
  CHECK(replay["within_assumptions"] == true);
}

TEST_CASE("a method that the argument does not cover gets a reason, and no theorem") {
  for (const auto& [toml, cause] :
       {std::pair{"proximity = 'max(abs(v - 1))'\nstage = [{ phi = 't', mu = '(1 - theta)*mu' }]",
                  "not a norm or a sum"},
        {"proximity = '-norm(v - 1)'\nstage = [{ phi = 't', mu = '(1 - theta)*mu' }]", "not a norm or a sum"},
        {"stage = [{ p = '(1 - theta)/v - v', mu = 'mean' }]", "depends on theta"},
        {"stage = [{ phi = 't', mu = '(1 - 1/n)*mu' }]", "depends on n"},
        {"stage = [{ phi = 't', mu = 'mu - theta*mu^2' }]", "nor a multiple"},
        {"proximity = 'sum(v^2 - 1)'\nstage = [{ phi = 't', mu = 'mean' }]", "is negative"},
        {"stage = [{ phi = 't', mu = 'mu/2' }]", "no multipliers"},
        {"stage = [{ phi = 't', mu = '(1 - theta)*mu', within = '2*tau' }]", "is above tau"},
        {"domain = 'sum(v) > 2'\nstage = [{ phi = 't', mu = '(1 - theta)*mu' }]", "the domain is not"}}) {
    const SafeStep found = prove_safe_step(method_from(toml), 4);
    CHECK_FALSE(found.certificate);
    CHECK_THAT(found.reason, mentions(cause));
  }
}

TEST_CASE("verify rejects a changed certificate of a method") {
  const Json stages = certificate_of(shipped_method("predictor-corrector"));
  for (const auto& [pointer, value, cause] :
       {std::tuple{"/format", "1", "none"},
        {"/c", "0.81", "above tau^2"},
        {"/method/tau", "0.26", "at the stage predictor"},
        {"/method/stage/0/within", "0.49", "above tau^2"},
        {"/method/stage/0/within", "0.51", "at the stage corrector"},
        {"/method/stage/0/step", "1.02*theta", "pointwise"},
        {"/method/stage/1/phi", "t^2", "at the stage corrector"},
        {"/method/stage/1/mu", "mu", "at the stage"},
        {"/method/proximity", "norm(v - 1)", "window"},
        {"/stages/0/slabs/0/lambda4", "0", "pointwise"},
        {"/stages/0/slabs/0/reach/ell", "0.24", "pointwise"},
        {"/stages/0/slabs/0/reach/ell", "0.4", "pointwise"},
        {"/stages/0/slabs/0/mean_below/constant", "-0.001", "negative"},
        {"/stages/0/slabs/0/mean_below/constant", "0.3", "pointwise"}}) {
    INFO(pointer << " = " << value);
    const std::string flaw = flaw_with(stages, pointer, value);
    CHECK((flaw == "none") == (cause == std::string("none")));
    CHECK_THAT(flaw, mentions(cause));
  }
  CHECK_THAT(flaw_with(stages, "/stages", Json::array({stages["stages"][0]})),
             mentions("one for each stage"));
  CHECK_THAT(flaw_with(certificate_of(skew_step()), "/method/class", "monotone"), mentions("negative"));
  CHECK_THAT(flaw_with(certificate_of(shipped_method("sqrt-step-p-star").with({.tau = "0.1"})),
                       "/method/kappa", "1.5"),
             mentions("pointwise"));
}

TEST_CASE("a function with a planted dip is never proved nonnegative") {
  std::mt19937_64 random(5);
  const auto number = [&](long least, long most) {
    return Expr(
        ratio(least + static_cast<long>(random() % static_cast<unsigned long>(most - least + 1)), 100));
  };
  const Expr x = Expr::variable("x");
  const Expr y = Expr::variable("y");
  const std::vector<Extent> box{{x, {-1, 1}}, {y, {0, 1}}};
  for (int trial = 0; trial < 40; ++trial) {
    const Expr bowl = number(50, 200) * sqr(x) + number(-40, 40) * x * y + number(50, 200) * sqr(y) +
                      number(0, 30) * pow(x, 3);
    CHECK_FALSE(find_doubt(bowl, box, false));
    CHECK(find_doubt(bowl, box, true));
    // The dips lie inside, on a face, at a corner, or beside the origin; some have a kink or a pole.
    const Expr scale(power(10, trial % 4 == 3 ? -6 : 0));
    const Substitution at{{x, trial % 4 == 2 ? 1 : scale * number(1, 99)},
                          {y, trial % 4 == 0 ? number(1, 99) : Expr(trial % 4 == 3 ? 0 : 1)}};
    const Expr distance =
        trial % 3 == 0 ? abs(x - at.at(x)) + abs(y - at.at(y)) : sqr(x - at.at(x)) + sqr(y - at.at(y));
    const Expr dip = Expr(ratio(1001, 1000)) / (1 + distance * Expr(power(10, 16)));
    CHECK(find_doubt(bowl * (1 - dip), box, false));
    CHECK(find_doubt(bowl + 0 / distance, box, false));
    CHECK(find_doubt(bowl - Expr(power(10, -30)) * (trial % 2 == 0 ? x : 1), box, false));
  }
}

TEST_CASE("the search for a safe step ends at its deadline") {
  const SafeStep found = prove_safe_step(Algorithm(full_step_method("t")), 4, after(0));
  CHECK_FALSE(found.certificate);
  CHECK_THAT(found.reason, mentions("time ran out"));
}

}  // namespace hlcp::test
