// What `hlcp coq` does without Coq. coq_check_test.cpp has the rest.

#include <fmt/format.h>

#include "proofs_check/coq/notation.hpp"
#include "tests/support/support.hpp"

namespace hlcp::test {
namespace {

constexpr const char* one_claim =
    "[[claim]]\nid = 'am-gm'\nscope = 'scalar'\nvars = { t = '(0, inf)' }\ncheck = 't + 1/t >= 2'\n";

/// Runs the program where it finds no other.
Output hlcp_alone(const std::string& arguments) {
  return run_shell(fmt::format("PATH=/nowhere '{}' {}", HLCP_PROGRAM, arguments));
}

TEST_CASE("an export needs no Coq, and states a claim apart from its proof", "[export]") {
  const Scratch scratch;
  const Output output =
      hlcp_alone(fmt::format("coq {} --json --out {}", scratch.write("a.toml", one_claim), scratch / "out"));
  CHECK(output.status == 0);
  CHECK(claim_in(output.json(), "am-gm") == Json{{"id", "am-gm"},
                                                 {"exported", true},
                                                 {"theorem", "proved_am_gm"},
                                                 {"checked", false},
                                                 {"reason", nullptr},
                                                 {"note", nullptr}});
  CHECK_THAT(contents(scratch / "out/Statements.v"), mentions(R"coq((* am-gm
   for t in (0, inf)
   check t + 1/t >= 2 *)
Definition claim_am_gm : Prop := forall t : R,
  0 < t ->
  (* defined *) t <> 0 /\
  t + 1 / t >= 2.
)coq"));
  CHECK_THAT(contents(scratch / "out/Theorems.v"), mentions("Theorem proved_am_gm : claim_am_gm."));
}

TEST_CASE("only a project with a theorem in it comes with the advice to build it", "[export]") {
  const Scratch scratch;
  const auto exported = [&](const std::string& claims) {
    return hlcp(fmt::format("coq {} --out {}", scratch.write("a.toml", claims), scratch / "out"));
  };
  CHECK_THAT(exported(one_claim).out, mentions("make -C"));
  const Output none = exported(
      "[[claim]]\nid = 'a'\nscope = 'scalar'\nvars = { t = '[0, 2]' }\nassume = ['t^2 == 2']\ncheck = 't < "
      "1'\n");
  CHECK(none.status == 3);
  CHECK_THAT(none.out, mentions("nothing to check") && !mentions("make -C") && !mentions("Statements.v"));
}

TEST_CASE("a missing Coq gets a message that names the packages", "[export]") {
  const Scratch scratch;
  const std::string claims = scratch.write("a.toml", one_claim);
  const std::string command = GENERATE("coq --check", "reproduce --coq --claims");
  const Output output = hlcp_alone(fmt::format("{} {} --out {}", command, claims, scratch / "out"));
  CHECK(output.status == 2);
  CHECK_THAT(output.err, mentions("coq, libcoq-coquelicot, libcoq-interval and make"));
  CHECK_FALSE(std::filesystem::exists(scratch / "out/ledger.json"));
}

TEST_CASE("what cannot be exported is listed with its reason, and gets no theorem", "[export]") {
  const Scratch scratch;
  const std::string claims = scratch.write("a.toml", std::string(one_claim) + R"toml(
[[claim]]
id = "irrational"
scope = "scalar"
vars = { t = "[0, 2]" }
assume = ["t^2 == 2"]
check = "t < 1"
[[claim]]
id = "of-a-step"
scope = "step"
check = "mu > 0"
[method]
tau = "1/2"
theta = "1/(4*sqrt(n))"
[[method.stage]]
p = "(1 - theta)/v - v"
mu = "mean"
)toml");
  const Output output = hlcp(fmt::format("coq {} --json --out {}", claims, scratch / "out"));
  INFO(output.err);
  REQUIRE(output.status == 3);
  CHECK(claim_in(output.json(), "am-gm")["exported"] == true);
  for (const auto& [id, reason] :
       {std::pair{"irrational", "not rational"}, {"of-a-step", "multiplies mu by a formula"}}) {
    CHECK(claim_in(output.json(), id)["exported"] == false);
    CHECK_THAT(claim_in(output.json(), id)["reason"].get<std::string>(), mentions(reason));
    CHECK_THAT(contents(scratch / "out/Statements.v"), mentions(fmt::format("(* {} is left out: ", id)));
    CHECK_THAT(contents(scratch / "out/Theorems.v"), !mentions(id));
  }
}

TEST_CASE("no claim is refuted by a power that only Coq's statement leaves undefined", "[export]") {
  const Scratch scratch;
  const std::string claim =
      GENERATE("scope = 'step'\ncheck = '(v - 2)^(2*n) < 1000'",
               "scope = 'scalar'\nvars = { t = '[-1, -1]', m = '[2, 2]' }\ncheck = 't^m < 0'");
  const Output output = hlcp(fmt::format(
      "coq {} --json --out {}",
      scratch.write(
          "a.toml",
          "[method]\ntau = '1/4'\n[[method.stage]]\nphi = 't'\nmu = '(1 - theta)*mu'\n[[claim]]\nid = 'a'\n" +
              claim),
      scratch / "out"));
  CHECK(claim_in(output.json(), "a")["reason"] == detail::coq::power_at_witness);
}

TEST_CASE("a theorem whose hypotheses may not be met has a note", "[export]") {
  const Scratch scratch;
  std::string text =
      "[method]\ntau = '1/2'\ntheta = '1/(2*sqrt(n))'\n[[method.stage]]\nphi = 'sqrt(t)'\nmu = '(1 - "
      "theta)*mu'\n[standing.start]\nsize = 'n >= 4'\n";
  for (const auto& [id, assumed] : {std::pair{"never", "mu0 < 0"}, {"sometimes", "eps < 1e-9"}}) {
    text += fmt::format(
        "[[claim]]\nid = '{}'\nscope = 'run'\nassume = ['{}']\n"
        "check = 'iterations <= 1 + max(0, ceil(log(mu0*n/eps)/theta))'\n",
        id, assumed);
  }
  const Output output =
      hlcp(fmt::format("coq {} --json --out {}", scratch.write("a.toml", text), scratch / "out"));
  CHECK_THAT(claim_in(output.json(), "never")["note"].dump(),
             mentions("it is vacuous") && mentions("no start is shown"));
  CHECK(claim_in(output.json(), "sometimes")["note"].is_null());
  CHECK_THAT(contents(scratch / "out/Statements.v"),
             mentions("Note: it is vacuous") && mentions("claim_sometimes'hypotheses"));
}

TEST_CASE("a flawed certificate is not exported", "[export]") {
  const Scratch scratch;
  Json certificate = Json::parse(contents(own_data("releases/1/certificate.json")));
  certificate.at("c") = "0.9";
  const Output output =
      hlcp(fmt::format("coq {} --out {}", scratch.write("c.json", certificate.dump()), scratch / "out"));
  CHECK(output.status == 1);
  CHECK_THAT(output.err, mentions("c.json: it is rejected"));
  CHECK_FALSE(std::filesystem::exists(scratch / "out"));
}

TEST_CASE("an export overwrites nobody else's files", "[export]") {
  const Scratch scratch;
  const std::string claims = scratch.write("a.toml", one_claim);
  const std::string name = GENERATE("Makefile", "makefile", "assumptions.out");
  const std::string makefile = scratch.write("theirs/" + name, "mine");
  const Output refused = hlcp(fmt::format("coq {} --out {}", claims, scratch / "theirs"));
  CHECK(refused.status == 2);
  CHECK_THAT(refused.err, mentions("it has a " + name + " that hlcp did not write"));
  CHECK(contents(makefile) == "mine");
}

TEST_CASE("an export removes the proofs of an earlier one, and keeps those of the user", "[export]") {
  const Scratch scratch;
  const std::string claims = scratch.write("a.toml", one_claim);
  REQUIRE(
      hlcp(fmt::format("coq {} --out {}", own_data("releases/1/certificate.json"), scratch / "out")).status ==
      0);
  REQUIRE(std::filesystem::exists(scratch / "out/proofs/Proof_safe_step.v"));
  const std::string notes = scratch.write("out/proofs/Notes.v", "mine");
  scratch.write("out/_CoqProject", contents(scratch / "out/_CoqProject") + "proofs/Notes.v\n");
  CHECK(hlcp(fmt::format("coq {} --out {}", claims, scratch / "out")).status == 0);
  CHECK_FALSE(std::filesystem::exists(scratch / "out/proofs/Proof_safe_step.v"));
  CHECK(contents(notes) == "mine");
}

TEST_CASE("a user's text stays inside its Coq comment", "[export]") {
  CHECK(detail::coq::comment("*) Axiom a : False. (* \"") == "(* * ) Axiom a : False. ( * ' *)");
  CHECK(detail::coq::comment("(*)") == "(* ( * ) *)");
}

}  // namespace
}  // namespace hlcp::test
