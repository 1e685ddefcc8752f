#include "hlcp/audit.hpp"

#include <fmt/core.h>

#include "core/io/results.hpp"
#include "experiments/families/families.hpp"
#include "proofs_check/audit/audit_json.hpp"
#include "proofs_check/audit/auditor.hpp"
#include "tests/support/methods.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

constexpr std::array arithmetics{Arithmetic::double_precision, Arithmetic::quad, Arithmetic::interval};

Problem reference(const std::string& name) { return read_problem(own_data("reference/" + name + ".json")); }

/// Audits one claim for twenty steps of lcp4.
ClaimReport check(const std::string& claim, Arithmetic arithmetic,
                  const RunOptions& run = {.max_iterations = 20}) {
  const Scratch scratch;
  return audit(reference("lcp4"),
               {run, arithmetic, scratch.write("claims.toml", "[[claim]]\nid = 'mine'\n" + claim)})
      .claims.at(0);
}

std::string step_claim(const std::string& condition) {
  return "scope = 'step'\ncheck = '" + condition + "'\n";
}

const ClaimReport& report_of(const AuditResult& result, const std::string& id) {
  return *std::ranges::find(result.claims, id, &ClaimReport::id);
}

}  // namespace

TEST_CASE("the paper's claims hold on monotone problems, with nothing undecided") {
  std::vector<Problem> problems{reference("lcp4"), reference("mixed5"), reference("skew6"),
                                generate({"fathi-horizontal", 4}),
                                problem_from(R"({"M": [[3]], "q": [0], "x0": [0.1], "y0": [0.3]})")};
  for (const Problem& problem : problems) {
    for (const Arithmetic arithmetic : arithmetics) {
      const AuditResult result = audit(problem, {.arithmetic = arithmetic});
      CHECK(result.status == RunStatus::converged);
      CHECK(result.monotone == true);
      CHECK(total(result, &ClaimReport::violated) + total(result, &ClaimReport::undecided) == 0);
      CHECK(report_of(result, "eq-16").held == result.iterations);
    }
  }
}

TEST_CASE("an audit finds what is there") {
  for (const Arithmetic arithmetic : arithmetics) {
    INFO(name_of(arithmetic));
    const AuditResult csizmadia = audit(reference("csizmadia6"), {.arithmetic = arithmetic});
    const ClaimReport& lower = report_of(csizmadia, "lemma-4.1.lower");
    CHECK(csizmadia.monotone == false);
    CHECK(csizmadia.iterations == 1328);
    CHECK(lower.first_violation == 2);
    CHECK(lower.confirmed == lower.violated);
    CHECK(total(csizmadia, &ClaimReport::undecided) == 0);

    const AuditResult outside =
        audit(reference("start-outside-domain"), {.arithmetic = arithmetic, .as_printed = true});
    CHECK(outside.status == RunStatus::left_interior);
    CHECK(to_double(outside.x[0]) == Approx(-1.18198e-4).epsilon(1e-5));
    CHECK(report_of(outside, "start-condition").violated == 1);
    CHECK(report_of(outside, "lemma-4.2").not_applicable == 1);

    CHECK(report_of(audit(reference("lcp4"), {{.theta = "0.9"}, arithmetic}), "lemma-4.6.half")
              .first_violation == 1);

    const ClaimReport planted = check(step_claim("delta <= 0.0187"), arithmetic);
    CHECK(planted.first_violation == 3);
    CHECK(to_double(planted.smallest_margin.value()) < 0);
    CHECK(check(step_claim("x_plus > 0.99"), arithmetic).first_violation == 2);
    CHECK(check("scope = 'run'\ncheck = 'iterations < 1061'", arithmetic, {}).confirmed == 1);
  }
}

TEST_CASE("a direction counts as the paper's only if it is proved to be") {
  const auto is_papers = [](const char* direction) {
    return audit(reference("lcp4"), {{.direction = direction, .max_iterations = 1}}).assumptions.at(1).holds;
  };
  CHECK(is_papers("3*(t - t^(1/2)) + 1"));
  CHECK_FALSE(is_papers("sqrt(t)"));
  CHECK_FALSE(is_papers("t - sqrt(t) + max(0, t - 40)^2"));
}

TEST_CASE("an undefined assumption does not apply, and an undefined check fails") {
  CHECK(check(step_claim("1 < 0") + "assume = ['sqrt(-mu) > 0']", Arithmetic::interval).not_applicable == 20);
  CHECK(check(step_claim("log(k - 3) < 100"), Arithmetic::interval).violated == 3);
}

TEST_CASE("a margin below rounding error is retried in intervals and left undecided in floating point",
          "[interval]") {
  const std::string barely_true = step_claim("norm(p)/2 < delta + 1e-45");
  const std::string barely_false = step_claim("norm(p)/2 > delta + 1e-45") + "assume = ['k > 1']";
  CHECK(check(barely_true, Arithmetic::interval).held == 20);
  CHECK(check(barely_false, Arithmetic::interval).violated == 19);
  CHECK(check(step_claim("sum(x*y) == mu*sum(v^2)"), Arithmetic::interval).undecided == 19);
  CHECK(check(barely_false, Arithmetic::double_precision).undecided == 19);
  CHECK(check(barely_false, Arithmetic::quad).undecided == 19);
}

TEST_CASE("a run that outgrows double intervals goes on in wide ones, and shows each step once",
          "[interval]") {
  std::size_t last = 0;
  // The gap after step k is (3/4)^(k - 1), so eps is all but that of step 11.
  const ClaimsFile& file = default_claims();
  const Setup setup =
      prepare_run(problem_from(R"({"M": [[0]], "q": [1], "x0": [1]})"),
                  plan_of({.theta = "1/4", .eps = "0.056313514709472656249999999999", .direction = "t"}));
  const Audit audit = run_audit(setup, file, {}, Arithmetic::interval,
                                {.step = [&](const Step<Interval>& step) { CHECK(step.k == ++last); }});
  CHECK(audit.statistics.precision_bits == 256);
  CHECK(audit.result.status == RunStatus::converged);
  CHECK(audit.result.iterations == 12);
  CHECK(last == 12);
}

TEST_CASE("a deep run leaves nothing undecided", "[interval]") {
  const AuditResult result =
      audit(generate({"random-monotone", 5, 1, 1}), {{.theta = "1/4", .eps = "1e-40"}});
  CHECK(result.status == RunStatus::converged);
  CHECK(total(result, &ClaimReport::undecided) == 0);
}

TEST_CASE("an audit in quad finds the same whether or not double intervals screen its checks") {
  const ClaimsFile& file = default_claims();
  std::vector<const Claim*> claims;
  for (const Claim& claim : file.claims) {
    if (claim.scope == Scope::step) claims.push_back(&claim);
  }
  const Settlements none;
  const Setup setup = prepare_run(reference("mixed5"), plan_of({.theta = "0.6", .max_iterations = 12}));
  const Listeners for_all_digits{.held = [](const Claim&, const Sides&) {}};
  const AuditResult screened = run_audit(setup, file, claims, Arithmetic::quad, {}, &none).result;
  const AuditResult plain = run_audit(setup, file, claims, Arithmetic::quad, for_all_digits, &none).result;
  CHECK(total(plain, &ClaimReport::violated) > 0);
  for (std::size_t c = 0; c < claims.size(); ++c)
    CHECK(json_of(screened.claims[c]) == json_of(plain.claims[c]));
}

TEST_CASE("printed intervals enclose as decimals too", "[interval]") {
  for (const double value : {0.1, -1.0 / 3, 0.5, 1e-300, 0.0, 1e22, 5e-324}) {
    const Json pair = json_of(Real(Interval(value)));
    CHECK((parse_rational(pair[0].dump()) <= value && value <= parse_rational(pair[1].dump())));
  }
}

}  // namespace hlcp::test
