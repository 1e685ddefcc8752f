#include <fmt/core.h>

#include "experiments/families/families.hpp"
#include "proofs_check/audit/assumptions.hpp"
#include "proofs_check/audit/auditor.hpp"
#include "proofs_check/checker/claim_files.hpp"
#include "proofs_check/draft/vacuity.hpp"
#include "proofs_check/prove/record.hpp"
#include "proofs_check/steps/stress.hpp"
#include "tests/support/claims.hpp"
#include "tests/support/methods.hpp"
#include "tests/support/stress.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

/// A shipped file with one more step claim, "mine".
ClaimsFile with_claim(const std::string& name, const std::string& claim) {
  return parse_claims({"test", fmt::format("{}\n[[claim]]\nid = 'mine'\nscope = 'step'\n{}",
                                           load_claims(name).contents, claim)});
}

/// "proved", or else why not.
std::string outcome(const std::string& name, const std::string& claim) {
  const Decision decision = decide_claims(with_claim(name, claim), {ample_time}, "mine").at("mine");
  return decision.verdict == Verdict::proved ? "proved" : "gap: " + decision.detail;
}

AuditResult audit_of(const ClaimsFile& file, const Problem& problem, const Overrides& overrides = {},
                     Arithmetic arithmetic = Arithmetic::interval) {
  const Setup setup =
      prepare_run(problem, {.algorithm = file.standing.algorithm.with(overrides), .max_iterations = 6});
  return run_audit(setup, file, {&file.claims.back()}, arithmetic).result;
}

}  // namespace

TEST_CASE("the claims of the shipped methods have certificates that stand alone") {
  for (const char* name :
       {"classical-step", "sqrt-step", "short-step", "predictor-corrector", "sqrt-step-p-star"}) {
    const Scratch scratch;
    const ClaimsFile file = load_claims(name);
    Settlements settlements = decide_claims(file, {ample_time, true});
    record_settlements(file, settlements, scratch / "out");
    for (auto& [id, settlement] : settlements) {
      INFO(name << ": " << id << ": " << settlement.detail);
      REQUIRE(settlement.evidence == Evidence::certificate);
      settle_vacuity(file, *file.find(id), {ample_time}, settlement);
      CHECK(settlement.vacuous == false);
      Json document = parse_exact_json(read_text(settlement.certificate_file));
      CHECK_FALSE(verify_claim_file(id, document).flaw);
      if (id != "invariant" && id != "predictor.radius") continue;
      document["method"]["stage"][0]["step"] = "2";
      CHECK(verify_claim_file(id, document).flaw);
    }
  }
}

TEST_CASE("a proof may cite only what holds at its stage and in its class") {
  const std::string sign = "check = 'dxdy >= 0'\nproof = [{ from = 'monotone' }]\n";
  CHECK(outcome("infeasible-start", sign + "stage = 'centring'") == "proved");
  CHECK_THAT(outcome("infeasible-start", sign + "stage = 'feasibility'"), mentions("changes the residual"));
  CHECK_THAT(outcome("infeasible-start", sign), mentions("at the stage feasibility"));
  CHECK_THAT(
      outcome("infeasible-start", "check = 'dxdy >= 0'\nproof = [{ from = 'centring.orthogonality' }]"),
      mentions("another stage"));
  CHECK_THAT(outcome("infeasible-start", "check = 'is_skew*dxdy == 0'\nproof = [{ from = 'skew' }]"),
             mentions("changes the residual"));
  CHECK_THAT(outcome("sqrt-step-p-star", sign), mentions("need not be monotone"));
  CHECK_THAT(
      outcome("sqrt-step-p-star", "check = 'dxdy >= -4*delta^2'\nproof = [{ from = 'inner-product' }]"),
      mentions("gap"));
  CHECK(outcome("sqrt-step-p-star",
                "check = 'dxdy >= -4*delta^2'\nproof = [{ from = ['inner-product', 'kappa'] }]") == "proved");

  const std::string mean = "check = 'sum(v^2) == n'\nproof = [{ from = 'mean' }]\n";
  CHECK(outcome("predictor-corrector", mean) == "proved");
  CHECK_THAT(outcome("sqrt-step", mean), mentions("'mean' needs"));
  const std::string mu =
      "check = 'mu == (1 - theta)^(k - 1)*mu0'\nproof = [{ from = 'mu', opaque = '(1 - theta)^(k - 1)' }]\n";
  CHECK(outcome("infeasible-start", mu + "stage = 'feasibility'") == "proved");
  CHECK_THAT(outcome("infeasible-start", mu + "stage = 'centring'"), mentions("does not follow"));
  CHECK_THAT(outcome("short-step", mu), mentions("'mu' needs"));
  // dx belongs to the full step, and x_plus to the damped one.
  const std::string moved = "stage = 'predictor'\nproof = [{ unfold = 'x_plus' }]\n";
  CHECK(outcome("predictor-corrector", moved + "check = 'x_plus == x + theta*x*dx/v'") == "proved");
  CHECK_THAT(outcome("predictor-corrector", moved + "check = 'x_plus == x + x*dx/v'"),
             mentions("does not follow"));
}

TEST_CASE("a run does not use the class on a stage that changes the residual") {
  for (const Arithmetic arithmetic : {Arithmetic::double_precision, Arithmetic::quad, Arithmetic::interval}) {
    const auto report = [&](const std::string& claim) {
      return audit_of(with_claim("infeasible-start", claim), generate({"skew", 4}), {}, arithmetic)
          .claims.at(0);
    };
    CHECK(report("check = 'dxdy == 0'\nstage = 'centring'").held == 6);
    CHECK(report("check = 'dxdy == 0'\nstage = 'feasibility'").confirmed == 6);
    CHECK(report("check = 'nu < 0.99'").violated == 1);
  }
}

TEST_CASE("an equation counts as held only on a run that its proof speaks of") {
  const ClaimsFile file =
      with_claim("classical-step", "check = 'gap_plus == mu*(n + dxdy)'\nproof = [{ from = 'gap' }]");
  const Problem problem = generate({"fathi", 4});
  for (const Arithmetic arithmetic : {Arithmetic::double_precision, Arithmetic::quad, Arithmetic::interval}) {
    const ClaimReport report = audit_of(file, problem, {}, arithmetic).claims.at(0);
    CHECK(report.held == 6);
    CHECK(report.held_by_proof == 6);
    CHECK(audit_of(file, problem, {.direction = "t + 1e-90*t^2"}, arithmetic).claims.at(0).held == 0);
  }
  const ClaimsFile of_theta =
      with_claim("classical-step", "check = 'mu*theta^2*n == mu/2'\nproof = [{ from = 'theta' }]");
  CHECK(audit_of(of_theta, problem).claims.at(0).held == 6);
  CHECK(audit_of(of_theta, problem, {.theta = "1/sqrt(2*n) + 1e-90"}).claims.at(0).held == 0);
  const ClaimsFile wrong =
      with_claim("classical-step", "check = 'gap_plus == mu*(n + dxdy + 1e-90)'\nproof = [{ from = 'gap' }]");
  CHECK(audit_of(wrong, problem).claims.at(0).held == 0);
}

TEST_CASE("a start that is exactly on the radius meets <= and not <") {
  // t = (1/2, 2, 2, 1/2), so delta^2 = 1/2 for phi(t) = t.
  const Problem problem = problem_from(
      R"({"M": [[1,0,0,0],[0,1,0,0],[0,0,1,0],[0,0,0,1]], "q": [-0.5, 1, 1, -0.5], "x0": [1, 1, 1, 1], "mu0": 1})");
  const auto on_edge = [&](const std::string& tau, const char* relation) {
    return audit_of(
        parse_claims(
            {"test",
             fmt::format(
                 "method = {{ tau = '{0}', stage = [{{ phi = 't' }}] }}\n"
                 "standing.start.radius = 'delta {1} tau'\n"
                 "claim = [{{ id = 'a', scope = 'step', assume = 'delta {1} tau', check = 'mu > 0' }}]",
                 tau, relation)}),
        problem);
  };
  const AuditResult closed = on_edge("1/sqrt(2)", "<=");
  CHECK(within(closed.assumptions));
  CHECK(closed.claims.at(0).held == 6);
  CHECK_FALSE(within(on_edge("1/sqrt(2)", "<").assumptions));
  CHECK_FALSE(within(on_edge("1/sqrt(2) - 1e-100", "<=").assumptions));
}

TEST_CASE("stress reaches each stage, with witnesses in the class") {
  const ClaimsFile file = parse_claims({"test", R"toml(
    claim = [
      { id = "false-predictor", scope = "step", stage = "predictor", check = "delta_next < 0.12" },
      { id = "true-predictor", scope = "step", stage = "predictor", check = "delta_next < 0.2" },
      { id = "false-corrector", scope = "step", stage = "2", check = "delta < 0.19" },
      { id = "false-sign", scope = "step", stage = "2", check = "dxdy > -norm(p)^2/2" },
      { id = "true-sign", scope = "step", stage = "2", check = "dxdy >= -kappa*norm(p)^2 - 1e-9" },
    ]
    [method]
    class = "P*(kappa)"
    kappa = 1
    proximity = "norm(v^2 - 1)"
    tau = "0.1"
    theta = "0.2/sqrt(n)"
    stage = [{ name = "predictor", p = "-v", step = "theta", mu = "mean", within = "2*tau" }, { phi = "t", mu = "mean" }]
  )toml"});
  check_stress_by_ids(file, [](const Stress&, bool, const Json& replay) {
    CHECK(replay["within_assumptions"] == true);
    CHECK(replay["class_status"] == "certified");
  });
}

TEST_CASE("a run that begins at a later stage has no mu0") {
  const ClaimsFile file = parse_claims({"test", R"toml(
    method = { stage = [{ phi = "t", mu = "(1 - theta)*mu" }, { phi = "t" }] }
    standing.start.unit = "mu0 == 1"
    claim = [
      { id = "by-the-start", scope = "step", stage = "2", check = "mu < 1" },
      { id = "by-name", scope = "step", stage = "2", waives = "unit", check = "mu < mu0" },
    ])toml"});
  const Scratch scratch;
  ViolationLog log(scratch / "out");
  for (const auto& [id, stress] : stress_claims(file, decide_claims(file), log)) {
    INFO(id);
    CHECK((stress.violated == 0 && stress.held > 0));
  }
}

TEST_CASE("the assumptions cover all that a method says") {
  const std::string claim = "\nclaim = [{ id = 'a', scope = 'step', check = 'n > 0' }]";
  const Problem problem = read_problem(own_data("reference/start-outside-domain.json"));
  // A typed condition adds to the method's own of the same name.
  const std::string domain =
      "method = { tau = 100, domain = 'v > 1/2', stage = [{ phi = 't' }] }\nstanding.start.domain = 'n > 1'";
  CHECK(within(audit_of(parse_claims({"test", domain + claim}), problem).assumptions, {"domain"}));
  CHECK_FALSE(within(audit_of(parse_claims({"test", domain + claim}), problem).assumptions));
  const ClaimsFile by_tau =
      parse_claims({"test", "method = { stage = [{ phi = 't', mu = '(1 - tau/9)*mu' }] }" + claim});
  CHECK(within(audit_of(by_tau, generate({"skew", 4})).assumptions));
  CHECK_FALSE(within(audit_of(by_tau, generate({"skew", 4}), {.tau = "1"}).assumptions));
}

TEST_CASE("only a proof can do without a value of kappa, and the class skew has its own fact") {
  const ClaimsFile file = parse_claims({"test", R"toml(
    method = { class = "P*(kappa)", tau = "1/(8*kappa)", stage = [{ phi = "t" }] }
    claim = [{ id = "a", scope = "step", check = "kappa == 0", proof = [{ from = "kappa" }] }])toml"});
  CHECK(decide_claims(file).at("a").verdict == Verdict::undecided);
  CHECK_THROWS_WITH(audit_of(file, generate({"skew", 4})), mentions("test:2:24: only a proof"));
  CHECK(audit_of(file, generate({"skew", 4}), {.kappa = "2"}).claims.at(0).violated == 6);
  const ClaimsFile skew = parse_claims({"test", R"toml(
    method = { class = "skew", stage = [{ phi = "t" }] }
    claim = [{ id = "a", scope = "step", check = "dxdy == 0", proof = [{ from = "skew" }] }])toml"});
  CHECK(decide_claims(skew, {ample_time}).at("a").verdict == Verdict::proved);
  CHECK(audit_of(skew, generate({"fathi", 4})).claims.at(0).violated == 6);
}

TEST_CASE("the library runs a method that it is given") {
  const Problem problem = generate({"random-monotone", 4});
  std::vector<std::size_t> stages;
  AuditOptions options{.run = {.max_iterations = 2}, .claims = "predictor-corrector"};
  CHECK(audit(problem, options, [&](const Step<Interval>& step) { stages.push_back(step.stage); })
            .claims.at(0)
            .held == 4);
  CHECK(stages == std::vector<std::size_t>{0, 1, 0, 1});

  options = {.method = Method{.stages = {{.p = "1/v - v", .mu = "(1 - theta)*mu"}}, .theta = "1/sqrt(2*n)"}};
  const std::size_t count = audit(problem, options).iterations;
  CHECK(count == audit(problem, {.method = read_method("classical-step")}).iterations);
  options.run.theta = "1/2";
  CHECK(audit(problem, options).iterations < count);
  options.method->stages.front().p = "1/w";
  CHECK_THROWS_WITH(audit(problem, options), mentions("method.stage.1.p, column 3: unknown name 'w'"));
}

TEST_CASE("a mistake in a method names its place") {
  const std::string stage = "\nstage = [{ phi = 't' }]";
  for (const auto& [toml, cause] : std::vector<std::pair<std::string, std::string>>{
           {"tau = 1", "test:1:1: a method needs"},
           {"class = 'P*'" + stage, "test:2:9: unknown class"},
           {"kappa = 1" + stage, "test:2:9: kappa goes with"},
           {"class = 'P*(kappa)'\nkappa = -1" + stage, "test:3:9: kappa must be"},
           {"tau = 'kappa'" + stage, "test:2:8: unknown name 'kappa'"},
           {"tau = '-1'" + stage, "test:2:8: tau must be positive"},
           {"proximity = 'v - 1'" + stage, "must be one number"},
           {"zeta = 2" + stage, "zeta goes with"},
           {"start = 'infeasible'" + stage, "must reduce 'nu'"},
           {"stage = [{ phi = 't', nu = 'nu/2' }]", "'nu' goes with"},
           {"stage = [{ phi = 't', p = '-v' }]", "test:2:10: a stage needs either"},
           {"stage = [{ p = '' }]", "the formula ends"},
           {"stage = [{ p = 'norm(v)' }]", "needs a vector"},
           {"stage = [{ phi = '1/t' }]", "phi'(1) > 0"},
           {"stage = [{ phi = 't', within = '0' }]", "must be positive"},
           {"stage = [{ phi = 't', name = '2' }, { phi = 't' }]", "two stages are named '2'"},
           {"stage = [{ phi = 't', steps = '1' }]", "did you mean 'step'"},
           {"theta = 'tau/2'" + stage + "\n[define]\ntau = '1'", "rename the definition"},
           {stage + "\n[standing]\ndirection = 'sqrt(t)'", "belongs there"},
           {stage + "\n[standing.start]\nmean = 'n > 1'", "names a fact of the method"},
           {stage + "\n[[claim]]\nid = 'a'\nscope = 'step'\nstage = 'first'\ncheck = 'n > 0'",
            "unknown stage 'first'"},
           {stage + "\n[[claim]]\nid = 'a'\nscope = 'step'\ncheck = 'nu > 0'", "unknown name 'nu'"}}) {
    CHECK_THROWS_WITH(method_from(toml), mentions(cause));
  }
  CHECK_THROWS_WITH(Parameters({method_from("stage = [{ phi = 't', step = '1 - n/2' }]")}, 2),
                    mentions("test:2:31: the length of stage 1"));
  CHECK(method_from("stage = [{ p = 'P(v)' }]\n[define]\n'P(a)' = '1/a - a'").text.stages.at(0).p ==
        "1/v - v");
}

TEST_CASE("a file without a method keeps the names that methods bring") {
  const ClaimsFile file = parse_claims({"test", R"toml(
    define = { kappa = "2", nu = "3", residual = "4" }
    claim = [
      { id = "class", scope = "step", check = "kappa*n < nu*residual*n", proof = [{}] },
      { id = "mean", scope = "step", check = "n > 0", proof = [{ from = "class" }] },
      { id = "tau", scope = "step", check = "n > 0", proof = [{ from = "mean" }] },
      { id = "last", scope = "step", check = "n > 0", proof = [{ from = "tau" }] },
    ])toml"});
  CHECK(decide_claims(file, {ample_time}).at("last").verdict == Verdict::proved);
}

}  // namespace hlcp::test
