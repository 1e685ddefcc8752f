#include <fmt/core.h>

#include "experiments/families/families.hpp"
#include "experiments/families/random.hpp"
#include "proofs_check/audit/auditor.hpp"
#include "proofs_check/draft/settle.hpp"
#include "proofs_check/lemmas/find_proof.hpp"
#include "proofs_check/steps/refute.hpp"
#include "tests/support/claims.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

/// A built-in file with its step claims alone, and none of their proofs.
ClaimsFile without_proofs(const std::string& name) {
  ClaimsFile file = load_claims(name);
  std::erase_if(file.claims, [](const Claim& claim) { return claim.scope != Scope::step; });
  for (Claim& claim : file.claims) claim.proof.clear();
  return file;
}

std::string method(const std::string& phi, const std::string& more = "theta = '1/(2*sqrt(n))'") {
  return fmt::format(
      "standing.start.size = 'n >= 4'\n[method]\ntau = '1/2'\n{}\n{}\nstage = [{{ phi = '{}', mu = '(1 - "
      "theta)*mu' }}]\n",
      phi == "t - sqrt(t)" ? "domain = 'v > 1/2'" : "", more, phi);
}

std::string claim(const std::string& check,
                  const std::string& more = "assume = ['delta <= 1/2', 'min(v) > 1/2']") {
  return fmt::format("[[claim]]\nid = 'a'\nscope = '{}'\ncheck = '{}'\n{}\n",
                     check.starts_with("iterations") ? "run" : "step", check, more);
}

Settlement settled(const std::string& text) {
  ClaimsFile file = parse_claims({"test", text});
  return settle_claims(file, {ample_time}).at("a");
}

/// What is found must prove the claim again when it is pasted, with no search.
void check_found(const std::string& text) {
  INFO(text);
  const Settlement found = settled(text);
  INFO(found.detail);
  REQUIRE(found.evidence == Evidence::certificate);
  CHECK(decide_claims(parse_claims({"test", text + found.found_proof}), {ample_time}).at("a").evidence ==
        Evidence::certificate);
}

}  // namespace

TEST_CASE("the lemmas of the paper are decided again without their proofs") {
  ClaimsFile file = without_proofs("paper");
  if (is_sanitized)
    std::erase_if(file.claims, [](const Claim& own) { return !own.id.starts_with("lemma-4.4"); });
  for (const auto& [id, settlement] : settle_claims(file, {ample_time})) {
    INFO(id << ": " << settlement.detail);
    if (id == "start-condition" || id == "lemma-4.7.gap") {
      CHECK(settlement.verdict == Verdict::refuted);
    } else {
      CHECK(settlement.evidence == Evidence::certificate);
    }
  }
}

TEST_CASE("the claims of the built-in methods are proved again without their proofs, and their bounds too",
          "[repeat]") {
  std::vector<std::string> names{"short-step",       "classical-step",      "sqrt-step",
                                 "sqrt-step-p-star", "predictor-corrector", "infeasible-start"};
  for (const std::string& name : names) {
    ClaimsFile file = without_proofs(name);
    if (const std::string& bound = file.standing.algorithm.text.bound; !bound.empty())
      file.claims.push_back(
          parse_claims({name, file.contents + claim("iterations <= " + bound, "")}).claims.back());
    for (const auto& [id, settlement] : settle_claims(file, {ample_time})) {
      INFO(name << ", " << id << ": " << settlement.detail);
      CHECK(settlement.evidence == Evidence::certificate);
    }
  }
}

TEST_CASE("a found proof can be pasted into its file", "[repeat]") {
  check_found(method("t") + claim("delta_plus <= C*delta^2", "assume = 'delta <= 1/2'\nbest = 'C'"));
  check_found(method("sqrt(t)") + claim("iterations <= 1 + max(0, ceil(2*sqrt(n)*log(mu0*n/eps)))", ""));
  check_found(load_claims("predictor-corrector").contents + claim("gap_plus > 0", "assume = 'delta <= 1/4'"));
  check_found(method("t - sqrt(t)", "theta = '0.67/sqrt(n)'") + claim("delta_next <= 1/2"));
  check_found(method("t", "class = 'skew'") + claim("gap_plus == n*mu", ""));
  check_found(method("t") + claim("dot(dx, dy) >= 0", ""));
  check_found(method("log(t)") +
              claim("delta_plus <= 1.32*delta^2", "assume = ['delta <= 1/4', 'min(v) > 1/2']"));
  check_found(load_claims("predictor-corrector").contents +
              claim("delta_next <= 0.75*delta^2", "stage = 'corrector'\nassume = 'delta <= 1/2'"));
}

TEST_CASE("the best constant of quadratic convergence is within 1% of the true one, on both sides",
          "[repeat]") {
  std::vector<std::pair<std::string, double>> truths{
      {"t - sqrt(t)", 1.118}, {"t", 0.7303}, {"sqrt(t)", 0.5359}, {"t^2 - t + sqrt(t)", 2.061}};
  for (const auto& [phi, truth] : truths) {
    INFO(phi);
    const Settlement best = settled(method(phi) + claim("delta_plus <= C*delta^2") + "best = 'C'");
    CHECK(best.evidence == Evidence::certificate);
    const double proved = best.proved_constant.value_or(0).get_d();
    const double refuted = best.refuted_constant.value_or(0).get_d();
    CHECK((truth < proved && proved < 1.01 * truth));
    CHECK((0.99 * truth < refuted && refuted < truth + 5e-4));
  }
}

TEST_CASE("a best constant may be attained, may bound from below, or may not exist") {
  const Settlement gap =
      settled(method("t - sqrt(t)") + claim("gap_plus <= mu*(n + C*delta^2)") + "best = 'C'");
  CHECK(gap.proved_constant == 2);
  CHECK(gap.refuted_constant > ratio(199, 100));
  const std::string scalar = "[[claim]]\nid = 'a'\nscope = 'scalar'\nvars.t = '(0, inf)'\nbest = 'C'\n";
  const Settlement least = settled(scalar + "check = 't + 2/t >= C'");
  CHECK(least.proved_constant.value_or(0).get_d() == Approx(2.824).margin(0.004));
  CHECK(least.refuted_constant.value_or(0).get_d() == Approx(2.83).margin(0.0015));
  const Settlement stated = settled(scalar + "check = 't + 2/t >= C'\nconstant = 3");
  CHECK(stated.verdict == Verdict::refuted);
  CHECK_FALSE(stated.proved_constant);
  const Settlement none = settled(scalar + "check = 't <= C'");
  CHECK(none.verdict == Verdict::undecided);
  CHECK_THAT(none.detail, mentions("every value of C"));
  CHECK_THROWS_WITH(settled(scalar + "check = 't > 0'"), mentions("does not mention 'C'"));
  CHECK_THROWS_WITH(settled(claim("delta <= n") + "best = 'n'"), mentions("a name of its own"));
  CHECK_THROWS_WITH(settled(claim("delta <= C") + "best = 'C'\nproof = [{}]"),
                    mentions("give it as 'constant'"));
}

TEST_CASE("a search uses nothing that its claim waives, and says what stands in its way") {
  CHECK(settled(method("sqrt(t)") + claim("delta_next <= 1/2")).uses.contains("theta"));
  CHECK(settled(method("sqrt(t)") + claim("delta_next <= 1/2") + "waives = 'theta'").verdict ==
        Verdict::refuted);
  CHECK(settled(method("sqrt(t)") + claim("iterations <= 20", "")).verdict == Verdict::refuted);
  // It is true at this kappa alone, and the verdict says so.
  const std::string handicapped = method("sqrt(t)", "class = 'P*(kappa)'\nkappa = '1/4'");
  CHECK(settled(handicapped + claim("dxdy >= -delta^2", "")).uses.contains("kappa"));
  CHECK_FALSE(settled(handicapped + claim("dxdy >= -4*kappa*delta^2", "")).uses.contains("kappa"));
  CHECK(settled(handicapped + claim("dxdy >= 0", "")).verdict == Verdict::refuted);
  if (is_sanitized) return;
  CHECK_THAT(
      settled(method("t - sqrt(t)") + claim("delta_plus <= 2*delta^2", "assume = 'delta < 1/2'")).detail,
      mentions("a bound on min(v)"));
  CHECK_THAT(settled("define.b = '3'\n" + method("t") + claim("delta_plus <= delta^2")).detail,
             mentions("rename the definition"));
}

TEST_CASE("no random lemma is both proved and violated") {
  const std::array checks{"delta_plus <= {}*delta^2", "gap_plus <= mu*(n + {}*delta^2)",
                          "min(v_plus) >= 1 - {}*delta^2", "delta_next <= {}*(theta*sqrt(n) + delta^2)",
                          "delta_next <= {}/2"};
  Random random(2023);
  std::map<Verdict, int> counts;
  for (int i = 0; i < (is_sanitized ? 5 : 30); ++i) {
    const std::string phi = fmt::format("{}*t^2 + {}*t + {}*sqrt(t)", random.integer(0, 1),
                                        random.integer(0, 3), random.integer(1, 4));
    const std::string check =
        fmt::format(fmt::runtime(checks.at(i % checks.size())), ratio(random.integer(8, 30), 20).get_str());
    ClaimsFile file = parse_claims({"test", method(phi) + claim(check, "assume = 'delta <= 1/2'")});
    INFO(phi << ": " << check);
    // The search for a proof goes first here, and so does not know of a counterexample.
    const bool is_proved = settle_alone(file, file.claims.front(), {1}).verdict == Verdict::proved;
    const bool is_violated = refute_by_step(file, file.claims.front(), 1, after(ample_time)).has_value();
    CHECK_FALSE((is_proved && is_violated));
    ++counts[is_proved ? Verdict::proved : (is_violated ? Verdict::refuted : Verdict::undecided)];
  }
  if (is_sanitized) return;
  CHECK(counts[Verdict::proved] >= 5);
  CHECK(counts[Verdict::refuted] >= 5);
}

TEST_CASE("the search for a counterexample knows that a skew pair is skew at the centre too") {
  const ClaimsFile file =
      parse_claims({"test", "[method]\nclass = 'skew'\n[[method.stage]]\nphi = 't'\nmu = '(1 - theta)*mu'\n" +
                                claim("is_skew == 1", "")});
  CHECK_FALSE(seems_to_break(file, file.claims.front(), 1, after(ample_time)));
}

TEST_CASE("a found proof may use a bound on a minimum") {
  check_found(method("t") + claim("1 - min(v) < 1/2"));
}

TEST_CASE("the searches for a counterexample end at their deadline") {
  const ClaimsFile file = parse_claims({"test", method("t") + claim("delta < 0", "")});
  const Claim& absurd = file.claims.front();
  CHECK(refute_by_step(file, absurd, 1, after(ample_time)));
  CHECK(refute_by_run(file, absurd, after(ample_time)));
  CHECK_FALSE(refute_by_step(file, absurd, 1, after(0)));
  CHECK_FALSE(refute_by_run(file, absurd, after(0)));
  CHECK_FALSE(seems_to_break(file, absurd, 1, after(0)));

  // This method never reduces the gap, so only the deadline ends a run of it.
  ClaimsFile slow = load_claims(own_data("faults/slow-refuter.toml"));
  const Setup setup =
      prepare_run(generate({"fathi", 4}), {.algorithm = slow.standing.algorithm, .max_iterations = 20'000});
  std::size_t steps = 0;
  const Settlements none;
  const Listeners listeners{.trace = [&](const Step<Real>&) { ++steps; },
                            .has_enough = [&] { return steps >= 3; }};
  CHECK(run_audit(setup, slow, {&slow.claims.front()}, Arithmetic::interval, listeners, &none)
            .result.iterations == 3);
  CHECK(settle_claims(slow, {1e-3}).at("a").verdict != Verdict::refuted);

  ClaimsFile open = parse_claims(
      {"test", method("t") + claim("delta_plus <= C*delta^2", "assume = 'delta <= 1/2'\nbest = 'C'")});
  CHECK_THAT(settle_claims(open, {0}).at("a").detail, mentions("the time ran out"));
}

TEST_CASE("each verdict is passed on once, and as it stays") {
  ClaimsFile file = parse_claims({"test", method("t") + R"toml(
    [[claim]]
    id = "cites-a-later-one"
    scope = "step"
    check = "dxdy > -1"
    proof = [{ from = ["found"] }]
    [[claim]]
    id = "found"
    scope = "step"
    check = "dxdy >= 0"
    [[claim]]
    id = "false"
    scope = "step"
    check = "dxdy < 0"
    [[claim]]
    id = "gap"
    scope = "step"
    check = "dxdy >= 0"
    proof = [{}]
    [[claim]]
    id = "constant"
    scope = "scalar"
    vars = { t = "[0, 1]" }
    check = "t <= C"
    best = "C"
    [[claim]]
    id = "scalar"
    scope = "scalar"
    check = "1 < 2")toml"});
  std::mutex mutex;
  std::multimap<std::string, Decision> passed;
  const Settlements all =
      settle_claims(file, {ample_time}, std::nullopt, [&](const Claim& own, const Settlement& settlement) {
        const std::scoped_lock lock(mutex);
        passed.emplace(own.id, settlement);
      });
  CHECK(all.at("cites-a-later-one").verdict == Verdict::proved);
  CHECK(all.at("gap").verdict == Verdict::undecided);
  for (const auto& [id, settlement] : all) {
    INFO(id);
    REQUIRE(passed.count(id) == 1);
    const Decision& early = passed.find(id)->second;
    CHECK(std::tie(early.verdict, early.detail, early.vacuous, early.found_proof) ==
          std::tie(settlement.verdict, settlement.detail, settlement.vacuous, settlement.found_proof));
  }
}

TEST_CASE("inequalities of kernel functions are proved") {
  const std::string above = "t = '[1, inf)', q = '(1, inf)'";
  for (const auto& [vars, check] : std::vector<std::pair<std::string, std::string>>{
           {"t = '(0, 1)', k = '[1, inf)'", "(1 - t)^k <= exp(-k*t)"},
           {above, "(t^2 - 1)/2 + (t^(1 - q) - 1)/(q - 1) >= (t - 1)^2/2"},
           {"t = '(0, inf)'", "t*log(t) >= -exp(-1)"},
           {"t = '(0, 1)', q = '(1, inf)'", "t*(1 + q*t^(-q - 1)) + t - t^(-q) > 0"},
           {"t = '[0, 1]'", "sin(pi*t) >= 0"},
           {"t = '(0, pi/2)'", "sin(t) < t < tan(t)"},
           {"t = '(-inf, inf)'", "sin(t)^2 + cos(t)^2 == 1"},
           {"t = '(0, inf)'", "(t^2 - 1)/2 + 6/pi*tan(pi*(1 - t)/(2 + 4*t)) >= 0"}}) {
    INFO(check);
    CHECK(prove(statement(vars, check), {ample_time}).evidence == Evidence::certificate);
  }
  for (const auto& [vars, check] : std::vector<std::pair<std::string, std::string>>{
           {"t = '[1, inf)', q = '(0, 1)'", "t^q >= 1 + q*(t - 1)"},
           {above, "t*t^(-q - 1) > t^(-q)"},
           {"t = '[0, 1.001]'", "sin(pi*t) >= 0"},
           {"t = '(0, inf)'", "t*log(t) >= -0.3678"}}) {
    INFO(check);
    CHECK(prove(statement(vars, check), {ample_time}).verdict == Verdict::refuted);
  }
}

}  // namespace hlcp::test
