#include <fmt/core.h>

#include "proofs_check/checker/check.hpp"
#include "proofs_check/checker/lifting_rules.hpp"
#include "proofs_check/prove/decide.hpp"
#include "tests/support/claims.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

/// The detail of a written proof beside the claims of a built-in file, after its verdict.
std::string outcome(const std::string& claim, const char* beside = "sqrt-step") {
  const ClaimsFile file =
      parse_claims({"test", load_claims(beside).contents + "\n[[claim]]\nid = 'mine'\n" + claim});
  const Decision decision = decide_claims(file, {ample_time}, "mine").at("mine");
  return fmt::format("{}: {}", name_of(decision.verdict), decision.detail);
}

std::string of_step(const std::string& check, const std::string& lines, const char* beside = "sqrt-step") {
  return outcome(fmt::format("scope = 'step'\ncheck = '{}'\nproof = [{}]", check, lines), beside);
}

/// A proof about runs of sqrt-step, with its parts open to change.
struct RunProof {
  std::string check = "iterations <= 1 + max(0, ceil(log(mu0*n/eps)/theta))";
  std::string invariant = "delta <= tau";
  std::string gap = "n";
  std::string opening = "{ from = 'assume' }";
  std::string lines = "{ from = ['interior', 'gap', 'invariant'] }";
  std::string more{};

  [[nodiscard]] std::string decided() const {
    return outcome(
        fmt::format("scope = 'run'\ncheck = '{}'\n{}\nproof = [{}]\n"
                    "[[claim.induction]]\ninvariant = '{} and delta < 1'\ngap = '{}'\nproof = [{}]",
                    check, more, opening, invariant, gap, lines));
  }
};

}  // namespace

TEST_CASE("cases must be about one scalar, and cover all its values") {
  const auto covers = [](const std::vector<std::string>& texts) {
    std::vector<Condition> cases(texts.size());
    std::ranges::transform(texts, cases.begin(), [](const std::string& text) {
      return parse_condition({text}, scalar_names({"a", "b"}));
    });
    return cover_all_values(cases);
  };
  CHECK(covers({"a >= 2", "a <= 1", "1/2 <= a <= 2"}));
  for (const std::vector<std::string>& gap :
       std::vector<std::vector<std::string>>{{},
                                             {"a <= 1"},
                                             {"0 <= a"},
                                             {"a <= 1", "1.01 <= a"},
                                             {"a < 1", "1 < a"},
                                             {"a <= 1", "1 <= b"},
                                             {"a <= 1", "1 <= a and b <= 1"},
                                             {"a <= 1", "0 <= a and 2 <= a"},
                                             {"a <= b", "b <= 1"},
                                             {"a == 1"}}) {
    CHECK_FALSE(covers(gap));
  }
}

TEST_CASE("a line with `when` counts only in its case") {
  const std::string halves = "{ when = 'delta <= 1' }, { when = 'delta >= 1' }, ";
  CHECK_THAT(of_step("delta <= 1 + delta^2", halves + "{ rule = 'cases', from = [1, 2] }"),
             mentions("proved: for all n"));
  CHECK_THAT(of_step("delta <= 2", "{ when = 'delta <= 1' }"), mentions("no line of its proof shows"));
  CHECK_THAT(of_step("delta <= 2", "{ when = 'delta <= 1' }, { from = 1 }"), mentions("holds only when"));
  CHECK_THAT(of_step("delta <= 2", "{ when = 'delta <= 1' }, { rule = 'cases', from = 1 }"),
             mentions("cover all"));
  CHECK_THAT(of_step("delta <= 2",
                     "{ when = 'delta <= 1' }, { when = 'delta >= 1', show = 'n > 0' }, "
                     "{ rule = 'cases', from = [1, 2] }"),
             mentions("show the same"));
  // In two coordinates the cases may differ.
  CHECK_THAT(of_step("sum(p)^2 == sum(abs(p))^2",
                     "{ rule = 'sum', when = 'p >= 0', show = 'sum(p) == sum(abs(p))' }"),
             mentions("needs scalars"));
  CHECK_THAT(of_step("delta_plus >= 0", "{ when = 'delta_plus <= 1' }"), mentions("known to be defined"));
  // v_plus exists when delta is small, but not at every step.
  CHECK_THAT(
      of_step("v_plus >= 0", "{ when = 'delta <= 1/2', from = 'monotone', unfold = ['v_plus', 'r'] }, {}"),
      mentions("line 2") && mentions("not yet known to be defined"));
  CHECK_THAT(of_step("p == -v", "{ stage = 'predictor', unfold = 'r' }", "predictor-corrector"),
             mentions("at the stage corrector, no line"));
}

TEST_CASE("the induction proves a count, and stops at each planted fault") {
  const std::string lines = "{ from = ['assume', 'interior', 'gap', 'invariant', 'tau'] }";
  const RunProof right{.opening = "{ from = ['assume', 'tau'] }", .lines = lines};
  CHECK_THAT(right.decided(),
             mentions("proved: for all n") && mentions("monotone, radius, size, tau, theta"));
  const auto changed = [&](std::string RunProof::*part, const std::string& text) {
    RunProof proof = right;
    proof.*part = text;
    return proof.decided();
  };
  for (const char* check :
       {"iterations <= max(0, ceil(log(mu0*n/eps)/theta))", "iterations <= 1 + ceil(log(mu0*n/eps)/theta)",
        "iterations <= 1 + max(0, log(mu0*n/eps)/theta)",
        "iterations < 1 + max(0, ceil(log(mu0*n/eps)/theta))",
        "iterations <= 1 + max(0, ceil(0.99*log(mu0*n/eps)/theta))", "gap <= eps/2"}) {
    INFO(check);
    CHECK_THAT(changed(&RunProof::check, check), mentions("undecided: at the start"));
  }
  CHECK_THAT(changed(&RunProof::check, "gap <= 2*eps"), mentions("proved"));
  CHECK_THAT(changed(&RunProof::check, "iterations >= 1"), mentions("the induction shows"));
  CHECK_THAT(changed(&RunProof::gap, "n - 1/100"), mentions("at the stage 1, line 1"));
  CHECK_THAT(changed(&RunProof::invariant, "delta <= 1/4"), mentions("at the start"));
  CHECK_THAT(changed(&RunProof::lines, "{ show = 'delta_next <= tau', from = 'invariant' }"),
             mentions("no line"));
  CHECK_THAT(changed(&RunProof::opening, "{ from = ['assume', 'tau', 'gap'] }"),
             mentions("may take no step"));
  CHECK_THAT(changed(&RunProof::more, "waives = 'radius'"), mentions("at the start"));
  CHECK_THAT(changed(&RunProof::more, "waives = 'theta'"), mentions("which it waives"));
  const std::string bare =
      "scope = 'run'\ncheck = 'gap <= eps'\nproof = [{}]\n[[claim.induction]]\ninvariant = ";
  CHECK_THAT(outcome(bare + "'delta < 1'"), mentions("needs a bound on the gap"));
  CHECK_THAT(outcome(bare + "'n > 0'\ngap = 'n'"), mentions("must mention delta"));
  CHECK_THAT(outcome(bare + "'delta < 1'", "predictor-corrector"), mentions("one table for each stage"));
  CHECK_THAT(outcome(bare + "'delta < 1'", "infeasible-start"), mentions("infeasible start"));
}

TEST_CASE("an induction does not take for granted that a step exists") {
  const auto detail = [](const std::string& opening, const std::string& lines) {
    const ClaimsFile file = parse_claims({"test", fmt::format(R"toml(
      method = {{ proximity = "norm(v^2 - 1)", stage = [{{ p = "sqrt(v - 2)", mu = "(1 - theta)*mu" }}] }}
      [[claim]]
      id = "a"
      scope = "run"
      check = "gap <= eps"
      proof = [{}]
      induction = [{{ invariant = "delta <= 1/2", gap = "n", proof = [{}] }}])toml",
                                                              opening, lines)});
    return decide_claims(file, {ample_time}).at("a").detail;
  };
  const std::string absurd =
      "{ show = 'x_plus == x_plus' }, { show = '1 <= 0', from = [1, 'assume', 'tau'], unfold = ['x_plus', "
      "'r'] }, { from = 2 }";
  CHECK_THAT(detail(absurd, absurd),
             mentions("at the start, line 1") && mentions("not yet known to be defined"));
  CHECK_THAT(detail("{ from = ['assume', 'tau'] }", absurd),
             mentions("that p and the length of the step are defined"));
}

TEST_CASE("the checker subdivides a box by itself, and finds each planted fault there") {
  const auto flaw_in = [](const std::string& range, const std::string& term, const std::string& sign,
                          bool strict) {
    const Statement claim = statement("t = '" + range + "', u = '[-1, 1]'", term + sign + "0");
    const Expr goal = claim.conclusion.front().right;
    return find_flaw(claim, Proof{Subdivide{goal, strict}, Contradiction{goal}}).value_or("none");
  };
  const std::string bowl = "(t - 1)^2 + u^2 - u*(t - 1)";
  CHECK(flaw_in("[1/2, 2]", bowl, " >= ", false) == "none");
  CHECK(flaw_in("[1/2, 2]", bowl + " + 1e-3", " > ", true) == "none");
  CHECK_THAT(flaw_in("[1/2, 2]", bowl, " > ", true), mentions("does not show the sign"));
  CHECK_THAT(flaw_in("[1/2, 2]", bowl, " > ", false), mentions("no contradiction"));
  CHECK_THAT(flaw_in("[1/2, 2]", bowl + " - 1e-30", " >= ", false), mentions("does not show the sign"));
  CHECK_THAT(flaw_in("[1/2, 2]", bowl + " - 1e-12*u", " >= ", false), mentions("does not show the sign"));
  CHECK_THAT(flaw_in("[1/2, inf)", "9 - t", " >= ", false), mentions("not bounded"));
}

}  // namespace hlcp::test
