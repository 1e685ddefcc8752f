#include <fmt/core.h>

#include "proofs_check/draft/settle.hpp"
#include "proofs_check/prove/domain.hpp"
#include "tests/support/claims.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

/// Decides a new claim beside the paper's.
Decision lift(const std::string& check, const std::string& proof,
              const std::string& more = "assume = ['delta < 1/2', 'min(v) > 1/2']") {
  const ClaimsFile file = parse_claims(
      {"test", fmt::format("{}\n[[claim]]\nid = 'mine'\nscope = 'step'\n{}\ncheck = '{}'\nproof = [{}]",
                           default_claims().contents, more, check, proof)});
  return decide_claims(file, {ample_time}, "mine").at("mine");
}

void check_gap(const Decision& decision, const std::string& cause) {
  CHECK(decision.verdict == Verdict::undecided);
  CHECK_THAT(decision.detail, mentions(cause));
}

}  // namespace

TEST_CASE("each rule lifts a true line and stops at a false one") {
  CHECK(lift("norm(dx) <= 2*delta",
             "{ rule = 'norm', show = 'norm(dx) <= norm(r) + norm(b)' }, { from = [1, 'monotone'] }")
            .verdict == Verdict::proved);
  check_gap(lift("norm(dx) <= 1.9*delta",
                 "{ rule = 'norm', show = 'norm(dx) <= norm(r) + norm(b)' }, { from = [1, 'monotone'] }"),
            "line 2");
  CHECK(lift("sum(p) <= n + norm(p)^2/4",
             "{ rule = 'sum', show = 'sum(p) <= n + 1/4*norm(p)^2' }, { from = [1] }")
            .verdict == Verdict::proved);
  check_gap(lift("sum(p) <= 0.99*n + 1/4*norm(p)^2", "{ rule = 'sum' }"), "does not follow");
  CHECK(lift("max(p) <= 2*delta", "{}").verdict == Verdict::proved);
  CHECK(lift("min(v) <= max(v)", "{}").verdict == Verdict::proved);
  CHECK(lift("n < 0", "{ from = ['assume'] }", "assume = ['delta < 0']").verdict == Verdict::proved);
  check_gap(lift("max(p) <= 1.99*delta", "{}"), "does not follow");
}

TEST_CASE("a bound on a minimum or a maximum can be cited") {
  CHECK(decide_claims(load_claims(own_data("faults/cite-a-minimum.toml")), {ample_time}).at("a").evidence ==
        Evidence::certificate);
  const std::string assumed = "{ from = ['assume'] }";
  CHECK(lift("1 - min(v_plus) <= delta^2", "{ from = ['assume', 'eq-15'] }").verdict == Verdict::proved);
  CHECK(lift("max(v) - min(v) < 1", assumed, "assume = ['1/2 < v <= 3/2']").verdict == Verdict::proved);
  check_gap(lift("max(v) - min(v) < 1", assumed, "assume = ['1/2 <= v <= 3/2']"), "does not follow");
  // A bound that differs between the coordinates is none on the extreme, nor is one from the other side.
  check_gap(lift("0 <= min(v) - x", assumed, "assume = ['x <= v']"), "does not follow");
  check_gap(lift("max(v) - 1 <= 0", assumed, "assume = ['min(v) <= 1']"), "does not follow");
  check_gap(lift("max(v) - 1 <= 0", assumed, "assume = ['max(x) <= 1']"), "does not follow");
}

TEST_CASE("the rules do not prove what holds only in one dimension") {
  check_gap(lift("norm(p) <= max(abs(p))", "{}"), "does not follow");
  check_gap(lift("p <= min(p)", "{}"), "does not follow");
  check_gap(lift("sum(abs(p)) <= norm(p)", "{ rule = 'sum' }"), "needs terms");
  check_gap(lift("norm(p - p) <= norm(p + p*0 + v) - norm(v)", "{ rule = 'norm' }"), "needs terms");
  check_gap(lift("norm(p - p) <= norm(p) + -1*norm(abs(p))", "{ rule = 'norm' }"), "does not follow");
  check_gap(lift("norm(v - v + 1) <= 1*n", "{ rule = 'norm' }"), "needs terms");
}

TEST_CASE("naming premises proves nothing") {
  check_gap(lift("delta_plus <= delta^2/100", "{ from = ['assume', 'lemma-4.4.quadratic'] }"),
            "does not follow");
  check_gap(lift("1 < 0", "{ show = '0 < 1' }"), "no line");
  check_gap(lift("1 < 0", "{ from = ['mine'] }"), "not proved");
  check_gap(lift("1 < 0", "{ from = [1] }"), "no earlier line");
  check_gap(lift("min(x_plus) > 0", "{ from = ['start-condition'] }"), "not proved");
  check_gap(lift("min(v_plus) > 1/2", "{ from = ['lemma-4.4.v'] }", "assume = ['delta < 1/2']"),
            "does not follow");
  check_gap(lift("min(v) > 1/2", "{ from = ['domain'] }", ""), "speaks of the start");
  check_gap(lift("0 <= dxdy", "{ from = ['lemma-4.1.lower'] }", "waives = ['monotone']"), "waives");
  check_gap(lift("delta_plus >= 0", "{}", ""), "not yet known to be defined");
  check_gap(lift("1/dxdy*0 == 0", "{ opaque = ['1/dxdy'] }", ""), "not yet known to be defined");
}

TEST_CASE("a coefficient may stand on either side of its term, or divide it") {
  for (const char* bound :
       {"norm(p)^2/4", "norm(p)^2*0.25", "(norm(p)/2)^2", "-(-norm(p)^2)/4", "(norm(p)^2 + 0*n)/4"}) {
    INFO(bound);
    CHECK(lift(fmt::format("sum(p) <= n + {}", bound), "{ rule = 'sum' }").verdict == Verdict::proved);
    check_gap(lift(fmt::format("sum(p) <= n*0.99 + {}", bound), "{ rule = 'sum' }"), "does not follow");
  }
  check_gap(lift("0 <= norm(p)^2/dxdy", "{ rule = 'sum' }"), "does not follow");
  check_gap(lift("1/norm(v)^2 >= 0", "{ rule = 'sum' }"), "needs terms");
  CHECK(lift("norm(dx + dy)/2 <= (norm(dx) + norm(dy)*1)/2", "{ rule = 'norm' }").verdict == Verdict::proved);
  check_gap(lift("norm(dx + dy)/2 <= norm(dx)/2 + norm(dy)/2.1", "{ rule = 'norm' }"), "does not follow");
  // A sum of norms may be larger than the norm of the sum, so it cannot stand on the left.
  check_gap(lift("norm(dx) + norm(dy) <= norm(abs(dx) + abs(dy))", "{ rule = 'norm' }"), "shows norm(w)");
  check_gap(lift("-norm(abs(p)) <= -2*norm(p - p) + norm(p)/-1", "{ rule = 'norm' }"), "does not follow");
}

TEST_CASE("the order of the names in from is no matter") {
  std::vector<std::string> names{"'assume'", "'eq-16'", "'eq-18'"};
  do {
    const std::string proof = fmt::format("{{ from = [{}, {}, {}] }}", names[0], names[1], names[2]);
    INFO(proof);
    CHECK(lift("delta_plus <= 3*delta^2*f(s)", proof).evidence == Evidence::certificate);
    check_gap(lift("delta_plus <= 2.9*delta^2*f(s)", proof), "does not follow");
  } while (std::ranges::next_permutation(names).found);
}

TEST_CASE("a chain of 10,000 citations is followed, and a circle of them proves nothing") {
  constexpr int length = 10'000;
  const auto chain = [](const char* last) {
    std::string text;
    for (int i = 0; i <= length; ++i) {
      text += fmt::format(
          "[[claim]]\nid = 'c{}'\nscope = 'step'\ncheck = 'n >= 1'\nproof = [{{ from = [{}] }}]\n", i,
          i < length ? fmt::format("'c{}'", i + 1) : last);
    }
    return text;
  };
  const Scratch scratch;
  const Output output = hlcp(
      fmt::format("prove --json --only c0 --out {} {}", scratch / "out", scratch.write("c.toml", chain(""))));
  REQUIRE(output.status == 0);
  CHECK(hlcp("verify " + output.json()["claims"][0]["certificate"].get<std::string>()).status == 0);
  CHECK(hlcp("prove --only c0 " + scratch.write("c.toml", chain("'c0'"))).status == 3);
}

TEST_CASE("a name that means two things leaves a claim undecided") {
  const std::string hidden = own_data("faults/hidden-definition.toml");
  const Output output = hlcp("prove --json " + hidden);
  CHECK(output.status == 3);
  CHECK_THAT(claim_in(output.json(), "a")["detail"].get<std::string>(),
             mentions("'delta'") && mentions("defines"));
  for (const char* arithmetic : {"double", "interval"}) {
    const Output audit = hlcp(fmt::format("audit {} --json --eps 1 --arith {} --claims {}",
                                          own_data("reference/lcp4.json"), arithmetic, hidden));
    CHECK(audit.status == 3);
    CHECK(claim_in(audit.json(), "a")["undecided"] == audit.json()["iterations"]);
    CHECK(claim_in(audit.json(), "a")["held"] == 0);
    CHECK_THAT(audit.err, mentions("'delta'"));
  }

  const Settlements all = decide_claims(parse_claims({"test", R"toml(
    define = { delta = "norm(1 - v^2)", twice = "2*delta", b = "3", tau = "1", "f(delta)" = "delta^2" }
    standing = { direction = "t", theta = "tau/n", start = { small = "tau < 1" } }
    claim = [
      { id = "through", scope = "step", check = "twice >= 0", proof = [{}] },
      { id = "assumed", scope = "step", assume = "delta < 1", check = "n > 0", proof = [{}] },
      { id = "in-proof", scope = "step", check = "n > 0", proof = [{ show = "b^2 >= 0" }, {}] },
      { id = "citing", scope = "step", check = "n > 0", proof = [{ from = "through" }] },
      { id = "standing", scope = "step", check = "n > 0", proof = [{ from = "small" }] },
      { id = "standing-theta", scope = "step", check = "n > 0", proof = [{ from = "theta" }] },
      { id = "slope", scope = "step", check = "diff(p, v) == 0", proof = [{}] },
      { id = "plain-slope", scope = "step", check = "diff(n*v^2, v) > 0", proof = [{}] },
      { id = "run", scope = "run", check = "tau > 0" },
      { id = "parameter", scope = "step", check = "f(n) + b > 3", proof = [{}] },
      { id = "variable", scope = "scalar", vars = { delta = "(0, 1)" }, check = "twice < 2" },
    ])toml"}));
  for (const auto& [id, cause] : {std::pair{"through", "'delta'"},
                                  {"assumed", "'delta'"},
                                  {"in-proof", "'b'"},
                                  {"citing", "not proved"},
                                  {"standing", "'tau'"},
                                  {"standing-theta", "'tau'"},
                                  {"slope", "hold 'p' fixed"},
                                  {"run", "'tau'"}}) {
    check_gap(all.at(id), cause);
  }
  CHECK(all.at("plain-slope").verdict == Verdict::proved);
  CHECK(all.at("parameter").verdict == Verdict::proved);
  CHECK(all.at("variable").verdict == Verdict::proved);
}

TEST_CASE("the claims of each built-in direction are proved, and hold on runs", "[repeat]") {
  for (const auto& [name, domain] : {std::pair{"phi-t", "(0, inf)"},
                                     {"phi-sqrt", "(0, inf)"},
                                     {"phi-t-minus-sqrt", "(1/4, inf)"},
                                     {"phi-quadratic", "(0, inf)"}}) {
    INFO(name);
    ClaimsFile file = load_claims(name);
    // The claims as stated, without a search for better constants.
    for (Claim& claim : file.claims) claim.best.reset();
    const auto decisions = settle_claims(file, {ample_time});
    CHECK(decisions.size() == file.claims.size());
    for (const auto& [id, decision] : decisions) CHECK(decision.evidence == Evidence::certificate);
    CHECK(domain_of(file.standing.algorithm.direction().value()) == domain);
    for (const char* arithmetic : {"double", "quad", "interval"}) {
      const std::string command = fmt::format("audit {} --json --eps 1e-3 --direction '{}' --arith {}",
                                              own_data("reference/mixed5.json"),
                                              file.standing.algorithm.direction()->text(), arithmetic);
      const Output output = hlcp(fmt::format("{} --claims {}", command, name));
      CHECK(output.status == 0);
      CHECK(output.json()["within_assumptions"] == true);
      CHECK(hlcp(command).json()["within_assumptions"] == (std::string(name) == "phi-t-minus-sqrt"));
    }
  }
  CHECK(domain_of(Direction("3*t - t^2")) == "(0, 3/2)");
  CHECK_THROWS_WITH(Direction("1/t"), mentions("phi'(1) > 0"));
}

}  // namespace hlcp::test
