#include "proofs_check/checker/hypotheses.hpp"

#include <fmt/core.h>

#include "experiments/families/random.hpp"
#include "proofs_check/audit/assumptions.hpp"
#include "proofs_check/audit/auditor.hpp"
#include "proofs_check/audit/example.hpp"
#include "proofs_check/draft/vacuity.hpp"
#include "tests/support/claims.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

/// y = x from that start, with mu0 = 1.
Problem identity_from(const RationalVector& x) {
  return {
      Matrix::identity(x.size()), Matrix::identity(x.size()), RationalVector(x.size()), x, x, Rational(1)};
}

/// An equation that follows from one fact, and a change to the run that makes it false by too little to see.
struct Dependence {
  std::string check, from;
  std::function<void(Plan&, Problem&)> change;
  /// Whether the search finds its proof.
  bool is_found = true;
};

const std::string one_full_step = R"toml(
standing.start.size = "n >= 4"
[method]
domain = "v > 1/2"
tau = "1/2"
theta = "1/(10*sqrt(n))"
stage = [{ phi = "t - sqrt(t)", mu = "(1 - theta)*mu" }]
)toml";

/// What is found about the assumptions of a claim, as if it were proved.
Settlement vacuity_in(const std::string& method, const std::string& scope, const std::string& keys,
                      double seconds = ample_time) {
  const ClaimsFile file =
      parse_claims({"test", fmt::format("{}\n[[claim]]\nid = 'a'\nscope = '{}'\ncheck = '0 < 1'\n{}", method,
                                        scope, keys)});
  Settlement settlement{{Verdict::proved}};
  settle_vacuity(file, file.claims.front(), {seconds}, settlement);
  return settlement;
}

}  // namespace

TEST_CASE("an audit at another kappa does not lean on a proof for the file's") {
  const auto audit_at = [](const char* kappa) {
    return hlcp(fmt::format("audit {} --claims {} --kappa {} --eps 1 --json",
                            own_data("faults/held-kappa.json"), own_data("faults/held-kappa.toml"), kappa))
        .json();
  };
  const Json other = audit_at("2");
  CHECK(claim_in(other, "c")["held"] == 0);
  CHECK(claim_in(other, "c")["undecided"] == 37);
  CHECK(other["within_assumptions"] == false);
  CHECK(claim_in(audit_at("1"), "c")["held"] == 37);
}

TEST_CASE("no check is held by proof once a parameter makes the claim false") {
  Random random(19);
  for (int round = 0; round < (is_sanitized ? 1 : 3); ++round) {
    const auto draw = [&] { return ratio(random.integer(10, 40), 100).get_str(); };
    const std::string kappa = draw();
    const std::string tau = draw();
    const std::string theta = draw();
    const std::string eps = draw();
    const std::string tiny = fmt::format("1e-{}", random.integer(200, 300));
    const auto set = [&](std::optional<std::string> Overrides::*option, const std::string& own) {
      return [=](Plan& plan, Problem&) {
        Overrides overrides;
        overrides.*option = fmt::format("{} + {}", own, tiny);
        plan.algorithm = plan.algorithm.with(overrides);
      };
    };
    const std::vector<Dependence> dependences{
        {"kappa*theta == " + kappa + "*theta", "'kappa'", set(&Overrides::kappa, kappa)},
        {"tau*theta == " + tau + "*theta", "'tau'", set(&Overrides::tau, tau)},
        {"theta*sqrt(n) == " + theta, "'theta'", set(&Overrides::theta, theta + "/sqrt(n)")},
        {fmt::format("max(eps, {0})*theta == {0}*theta", eps), "'small'",
         [&](Plan& plan, Problem&) { plan.eps += " + " + tiny; }, false},
        {fmt::format("theta + {}*max(n, 5) == theta + 5*{}", tiny, tiny), "'size'",
         [](Plan&, Problem& problem) { problem = identity_from(RationalVector(6, 1)); }, false},
        {"p*v == 1 - v^2", "",
         [&](Plan& plan, Problem&) {
           plan.algorithm = plan.algorithm.with({.direction = "t + " + tiny + "*t^2"});
         },
         false},
        {"sum(v^2)*theta == n*theta", "'mean'",
         [](Plan&, Problem& problem) { *problem.mu0 += power(10, -250); }, false},
        {fmt::format("theta + {}*min(sum(dx*dy + 4*kappa*max(dx*dy, 0)), 0) == theta", tiny), "'class'",
         [](Plan&, Problem& problem) {
           Entries entries;
           for (std::size_t i = 0; i < 5; ++i) entries.add(i, i, ratio(-1, 10));
           problem.M = entries.build(5, 5);
           problem.q = problem.y0 - problem.M * problem.x0;
         },
         false}};
    for (const auto& [check, from, change, is_found] : dependences) {
      const std::string claim = fmt::format("[[claim]]\nid = '{{}}'\nscope = 'step'\ncheck = '{}'\n", check);
      std::string text = fmt::format(
          "standing.start = {{ size = 'n <= 5', small = 'eps <= {}' }}\n[method]\nclass = 'P*(kappa)'\nkappa "
          "= '{}'\n"
          "tau = '{}'\ntheta = '{}/sqrt(n)'\nstage = [{{ phi = 't', step = '1/2', mu = 'mean' }}]\n",
          eps, kappa, tau, theta);
      const std::string total = "sum(dx*dy + 4*kappa*max(dx*dy, 0))";
      const std::string lines = from == "'class'"
                                    ? fmt::format(
                                          "{{ rule = 'sum', show = '{} == sum(r^2 - b^2 + 4*kappa*max(r^2 - "
                                          "b^2, 0))' }}, {{ from = [1, 'class'] }}",
                                          total)
                                    : fmt::format("{{ from = [{}], unfold = ['r'] }}", from);
      const auto with_id = [&](const char* id) { return fmt::format(fmt::runtime(claim), id); };
      // The proof is written, or cites a lemma, or is left to the search.
      if (round % 3 == 2 && is_found) {
        text += with_id("a");
      } else if (round % 3 == 1) {
        text +=
            with_id("a") + "proof = [{ from = 'lemma' }]\n" + with_id("lemma") + "proof = [" + lines + "]\n";
      } else {
        text += with_id("a") + "proof = [" + lines + "]\n";
      }
      INFO(text);
      const ClaimsFile file = parse_claims({"test", text});
      Plan plan{file.standing.algorithm, eps, 2};
      Problem problem = identity_from({ratio(21, 20), 1, 1, 1, 1});
      problem.mu0 = dot(problem.x0, problem.y0) / 5;
      const auto arithmetic = static_cast<Arithmetic>(random.integer(0, 2));
      const auto audited = [&] {
        return run_audit(prepare_run(problem, plan), file, {&file.claims.front()}, arithmetic).result;
      };
      const AuditResult own = audited();
      CHECK(within(own.assumptions));
      CHECK(own.claims.front().held_by_proof > 0);
      change(plan, problem);
      const AuditResult changed = audited();
      CHECK_FALSE(within(changed.assumptions));
      CHECK(changed.claims.front().held_by_proof == 0);
    }
  }
}

TEST_CASE("a theorem whose proof is still to be found is made at the file's tau") {
  const ClaimsFile file = parse_claims(
      {"test", one_full_step + "[[claim]]\nid = 'a'\nscope = 'run'\ncheck = 'iterations <= 1000*n'"});
  const auto is_within = [&](const Overrides& overrides) {
    return within(check_assumptions(
        file.standing, prepare_run(identity_from({1, 1, 1, 1}), {file.standing.algorithm.with(overrides)})));
  };
  CHECK(is_within({.theta = "0.1/sqrt(n)", .tau = "sqrt(2)/sqrt(8)"}));
  CHECK_FALSE(is_within({.tau = "5"}));
}

TEST_CASE("an example is found where something meets the assumptions") {
  const auto value = [](const Settlement& found, const std::string& name) {
    REQUIRE(found.vacuous == false);
    const auto entry = std::ranges::find(found.example, name, &Assignment::value_type::first);
    REQUIRE(entry != found.example.end());
    return parse_rational(entry->second);
  };
  const Rational t =
      value(vacuity_in("", "scalar", "vars = { t = '(0, inf)' }\nassume = '3 < exp(t) < 3.001'"), "t");
  CHECK((t > 1.0986 && t < 1.099));
  CHECK(value(vacuity_in(one_full_step, "run", "assume = '100 < n < 102'"), "n") == 101);
  CHECK(value(vacuity_in(one_full_step, "run", "assume = 'mu0 == 7'"), "mu0") == 7);
  CHECK(value(vacuity_in(one_full_step, "step", "assume = 'eps > 50'"), "eps") > 50);
  CHECK(value(vacuity_in(one_full_step, "step", "assume = 'k >= 3'"), "k") == 3);
  CHECK(value(vacuity_in(one_full_step, "step", "assume = 'theta > 1/2'\nwaives = ['theta']"), "theta") >
        0.5);
  CHECK(value(vacuity_in("[method]\nclass = 'P*(kappa)'\nstage = [{ phi = 't' }]", "step",
                         "assume = 'kappa > 5'"),
              "kappa") > 5);
  CHECK(vacuity_in(one_full_step, "run", "assume = 'iterations > 100'").vacuous == false);
  // The radius is a condition on the start, and a lemma may speak of steps outside it.
  for (const char* assumed : {"0.45 < delta < 0.46", "delta > 1", "is_skew == 1"}) {
    const Settlement found = vacuity_in(one_full_step, "step", fmt::format("assume = '{}'", assumed));
    REQUIRE(found.vacuous == false);
    const Scratch scratch;
    CHECK(claim_in(hlcp("audit --json " + scratch.write("a.json", found.example_problem)).json(),
                   "a")["held"] == 1);
  }
  // Without time only the centre is tried.
  CHECK(vacuity_in(one_full_step, "step", "assume = 'delta < 1/2'", 0).vacuous == false);
  CHECK_FALSE(vacuity_in(one_full_step, "step", "assume = 'delta > 1/4'", 0).vacuous.has_value());
  CHECK_FALSE(vacuity_in(one_full_step, "step", "assume = 'delta < 0'", 0).vacuous.has_value());
}

TEST_CASE("a claim is vacuous only by a certificate") {
  CHECK(vacuity_in("", "scalar", "vars = { t = '(0, 1)' }\nassume = 't^2 > t'").vacuous == true);
  // Only an irrational point meets this, and only a start that was not tried meets the next.
  CHECK_FALSE(
      vacuity_in("", "scalar", "vars = { t = '(0, 2)' }\nassume = 't^2 == 2'", 0.2).vacuous.has_value());
  CHECK_FALSE(vacuity_in(one_full_step, "run", "assume = 'n > 1e9'", 0.2).vacuous.has_value());
  for (const char* assumed : {"'n < 4'", "'dxdy < 0'", "'theta > 1/2'", "'delta < 1/4', 'max(v) > 2'"}) {
    INFO(assumed);
    const ClaimsFile file = parse_claims(
        {"test", fmt::format("{}[[claim]]\nid = 'a'\nscope = 'step'\ncheck = '0 < 1'\nassume = [{}]",
                             one_full_step, assumed)});
    const Claim& claim = file.claims.front();
    const auto alternatives =
        vacuity_of(file.standing, claim, standing_hypotheses(file.standing, claim, {}).value());
    CHECK(std::ranges::any_of(
        alternatives.at(0), [](const Statement& own) { return is_quickly_proved(own, after(ample_time)); }));
  }
  // The second stage begins at the mean, so no step of it meets this. The first has such steps.
  const std::string two_stages =
      "[method]\nstage = [{ name = 'a', phi = 't', mu = 'mean' }, { name = 'b', phi = 't', mu = 'mu/2' }]";
  CHECK(vacuity_in(two_stages, "step", "assume = 'sum(v^2) > 2*n'").vacuous == false);
}

TEST_CASE("the check rejects a false example") {
  const ClaimsFile file = parse_claims({"test", one_full_step + R"toml(
    [[claim]]
    id = "point"
    scope = "scalar"
    vars = { t = "(0, 2)" }
    assume = "log(t) > 0"
    check = "t > 1"
    [[claim]]
    id = "step"
    scope = "step"
    assume = "delta > 1/20"
    check = "delta > 0"
    [[claim]]
    id = "start"
    scope = "run"
    check = "gap <= eps")toml"});
  CHECK(is_example(*file.find("point"), {{"t", ratio(3, 2)}}));
  for (const int t : {-1, 1, 2}) CHECK_FALSE(is_example(*file.find("point"), {{"t", t}}));
  CHECK_FALSE(is_example(*file.find("point"), {}));

  const auto accepts = [&](const char* id, const Problem& problem, const Overrides& overrides = {}) {
    const Claim& claim = *file.find(id);
    const Setup setup =
        prepare_run(problem, {.algorithm = file.standing.algorithm.with(overrides), .max_iterations = 1});
    return check_example(file, claim, standing_hypotheses(file.standing, claim, {}).value(), setup,
                         after(ample_time))
        .has_value();
  };
  const Problem good = identity_from({ratio(6, 5), 1, 1, 1});
  for (const char* id : {"step", "start"}) {
    INFO(id);
    CHECK(accepts(id, good));
    CHECK_FALSE(accepts(id, identity_from({ratio(6, 5), 1, 1})));
    CHECK_FALSE(accepts(id, good, {.theta = "1/20 + 1e-90"}));
    CHECK_FALSE(accepts(id, good, {.tau = "1"}));
    CHECK_FALSE(accepts(id, good, {.direction = "t"}));
    Problem not_monotone = good;
    Entries entries;
    entries.add(0, 0, ratio(-1, 10));
    not_monotone.M = entries.build(4, 4);
    not_monotone.q = good.y0 - not_monotone.M * good.x0;
    CHECK_FALSE(accepts(id, not_monotone));
  }
  CHECK_FALSE(accepts("step", identity_from({1, 1, 1, 1})));
  CHECK_FALSE(accepts("start", identity_from({3, 1, 1, 1})));
  CHECK_FALSE(accepts("start", identity_from({ratio(1, 100), 1, 1, 1})));
}

}  // namespace hlcp::test
