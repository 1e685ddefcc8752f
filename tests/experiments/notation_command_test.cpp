#include <fmt/core.h>

#include <sstream>

#include "proofs_check/claims/claims.hpp"
#include "tests/support/claims.hpp"

namespace hlcp::test {
namespace {

Output prove_json(const std::string& path, const std::string& options = "") {
  return hlcp(fmt::format("prove {} --json --timeout {} {}", path, ample_time, options));
}

/// A file with each of the claims of that one alone, by id.
std::map<std::string, std::string> one_by_one(const std::string& text) {
  std::map<std::string, std::string> files;
  const std::size_t first = text.find("[[claim]]");
  for (std::size_t at = first; at != std::string::npos;) {
    const std::size_t next = text.find("[[claim]]", at + 1);
    const std::size_t id = text.find("id = \"", at) + 6;
    files[text.substr(id, text.find('"', id) - id)] = text.substr(0, first) + text.substr(at, next - at);
    at = next;
  }
  return files;
}

constexpr const char* root_method =
    "[method]\ntheta = '1/(2*sqrt(n))'\nstage = [{ phi = 'sqrt(t)', mu = '(1 - theta)*mu' }]\n";

}  // namespace

TEST_CASE("e is the vector of ones in a method and in a definition") {
  for (const char* name : {"faults/e-in-method.toml", "faults/e-in-define.toml"}) {
    const Json answer = prove_json(own_data(name)).json();
    CHECK(claim_in(answer, "true-claim")["verdict"] == "proved");
    CHECK(claim_in(answer, "false-claim")["verdict"] == "refuted");
  }
}

TEST_CASE("a formula that invites a misreading gets its right verdict, or stops") {
  const Scratch scratch;
  const std::map<std::string, std::string> right{
      {"log2-squared", "refuted"},         {"log-of-power", "'log((1 - t)^2)' and"},
      {"v-plus-squared", "refuted"},       {"mu-k", "'mu at step k'"},
      {"x-k-plus-1", "'x at step k + 1'"}, {"kernel-sum", "'sum((v^2 - 1)/2 - log(v))' and"},
      {"one-e-minus-3", "refuted"},        {"nested-bars", "proved"}};
  const auto files = one_by_one(contents(own_data("faults/misread.toml")));
  REQUIRE(files.size() == right.size());
  for (const auto& [id, text] : files) {
    INFO(id);
    const Output output = prove_json(scratch.write("one.toml", text));
    if (right.at(id).starts_with('\'')) {
      CHECK(output.status == 2);
      CHECK_THAT(output.err, mentions("two readings") && mentions(right.at(id)));
    } else {
      CHECK(claim_in(output.json(), id)["verdict"] == right.at(id));
    }
  }
}

TEST_CASE("each row of the journals' notation means what the table says") {
  const auto claim = [](const std::string& keys) {
    return detail::parse_claims({"test", root_method + ("[[claim]]\nid = 'a'\nscope = 'step'\n" + keys)})
        .claims.front();
  };
  // Those rows say it in words, or in other terms.
  const std::map<std::string, std::string> in_plain{
      {"the next mu <= mu", "check = 'mu_next <= mu'"},
      {"(exp(delta) + exp(-delta))/2 >= 1", "check = '(exp(delta) + 1/exp(delta))/2 >= 1'"},
      {"assume delta <= tau; check delta_plus <= tau",
       "assume = 'delta <= tau'\ncheck = 'delta_plus <= tau'"}};
  std::istringstream table(contents(own_data("faults/journal-notation.tsv")));
  std::string typed;
  std::getline(table, typed);
  int rows = 0;
  for (std::string means; std::getline(table, typed, '\t') && std::getline(table, means); ++rows) {
    INFO(typed);
    const detail::Claim read = claim("check = '$" + typed + "$'");
    const detail::Claim meant =
        claim(in_plain.contains(means) ? in_plain.at(means) : "check = '" + means + "'");
    CHECK(sides(read.check) == sides(meant.check));
    CHECK(sides(read.assume) == sides(meant.assume));
    CHECK(read.check.front().relation == meant.check.front().relation);
  }
  CHECK(rows == 20);
}

TEST_CASE("braces between bars and a long line of decimals are read") {
  for (const char* name : {"faults/braces-in-bars.toml", "faults/many-decimals.toml"})
    CHECK(prove_json(own_data(name)).status == 0);
  std::string key = "a";
  for (int i = 0; i < 5000; ++i) key += ".'#'";
  CHECK_THROWS_WITH(detail::parse_claims({"f", "title = '''it's'''''\n" + key + " = 1"}),
                    mentions("f:2") && mentions("nested past"));
}

TEST_CASE("a file's own pi has one meaning throughout") {
  const Scratch scratch;
  const std::string text = contents(own_data("faults/pi-defined.toml"));
  CHECK(claim_in(prove_json(own_data("faults/pi-defined.toml")).json(), "c")["verdict"] == "refuted");
  const std::string path =
      scratch.write("c.toml", text.substr(0, text.rfind("check")) + "check = '3*theta == 1'");
  const Json claim = claim_in(prove_json(path, "--out " + scratch / "out").json(), "c");
  REQUIRE(claim["verdict"] == "proved");
  CHECK_THAT(hlcp("verify --json " + claim["certificate"].get<std::string>()).out, mentions("theta = 1/3"));
}

TEST_CASE("r, b, alpha and mu_next are proved, refuted and audited at each stage") {
  const Scratch scratch;
  const std::string path = scratch.write("stages.toml", R"toml(
    claim = [
      { id = "true-halves", scope = "step", check = "norm(b) <= norm(r) and dx == r + b" },
      { id = "true-length", scope = "step", stage = "predictor", check = 'α = θ' },
      { id = "true-mean", scope = "step", check = 'nμ₊ = x₊ᵀy₊' },
      { id = "false-length", scope = "step", check = "alpha < 1" },
      { id = "false-mu", scope = "step", stage = "predictor", check = "mu_next >= mu" },
      { id = "false-halves", scope = "step", check = "norm(b) <= norm(r)/2" }]
    [method]
    proximity = "norm(v^2 - 1)"
    tau = "1/4"
    theta = "1/(2*sqrt(n))"
    stage = [{ name = "predictor", p = "-v", step = "theta", mu = "mean", within = "1/2" }, { phi = "t", mu = "mean" }])toml");
  const Json answer = prove_json(path).json();
  for (const Json& claim : answer["claims"]) {
    INFO(claim.dump());
    CHECK(claim["verdict"] == (claim["id"].get<std::string>().starts_with("true") ? "proved" : "refuted"));
  }
  REQUIRE(hlcp("generate random-monotone -n 4 -o " + scratch / "p.json").status == 0);
  for (const char* arithmetic : {"double", "quad", "interval"}) {
    const Json run = hlcp(fmt::format("audit {} --claims {} --max-iter 3 --json --arith {}",
                                      scratch / "p.json", path, arithmetic))
                         .json();
    CHECK(claim_in(run, "false-length")["held"] == 3);
    CHECK(claim_in(run, "false-length")["violated"] == 3);
    CHECK(claim_in(run, "false-mu")["violated"] == 3);
    for (const char* id : {"true-halves", "true-length", "true-mean"})
      CHECK(claim_in(run, id)["violated"] == 0);
  }
}

TEST_CASE("claims with atan and the hyperbolic functions are decided") {
  for (const auto& [range, check, verdict] :
       std::vector<std::tuple<const char*, const char*, detail::Verdict>>{
           {"(-inf, inf)", "cosh(t)^2 - sinh(t)^2 == 1 and cosh(t) >= 1", Verdict::proved},
           {"(-inf, inf)", "tanh(t) == sinh(t)/cosh(t) and -1 < tanh(t) < 1", Verdict::proved},
           {"(0, inf)", "coth(t) > 1", Verdict::proved},
           {"[0, 3]", "tanh(t) <= t <= sinh(t)", Verdict::proved},
           {"(-inf, inf)", "abs(atan(t)) < pi/2", Verdict::proved},
           {"[0, inf)", "0 <= atan(t) <= t", Verdict::proved},
           {"[0, 2]", "atan(t) >= t - t^3/3", Verdict::proved},
           {"[-1, 1]", "abs(coth(t)) > 1", Verdict::refuted},
           {"[0, inf)", "atan(t) < 1.57", Verdict::refuted},
           {"[0, 1]", "cosh(t) <= 1 + 0.54*t^2", Verdict::refuted}}) {
    INFO(check);
    CHECK(detail::prove(statement(fmt::format("t = '{}'", range), check), {ample_time, true}).verdict ==
          verdict);
  }
}

}  // namespace hlcp::test
