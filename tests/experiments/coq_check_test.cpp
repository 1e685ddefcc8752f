// These need Coq, so they are hidden, and scripts/test-coq runs them.

#include <fmt/format.h>

#include <sstream>

#include "core/io/atomic_file.hpp"
#include "tests/support/support.hpp"

namespace hlcp::test {
namespace {

/// The folder of `reproduce --coq`.
Path checked_paper() {
  static const Scratch scratch;
  static const Output output = hlcp("reproduce --coq --out " + scratch / "out");
  INFO(output.out << output.err);
  REQUIRE(output.status == 0);
  return scratch / "out";
}

/// A copy of the paper's project, already built.
class BuiltProject {
 public:
  BuiltProject() {
    REQUIRE(run_shell(fmt::format("cp -a {} {}", (checked_paper() / "coq").string(), path())).status == 0);
  }

  [[nodiscard]] std::string path(const std::string& file = "") const { return scratch_ / ("coq/" + file); }

  void change(const std::string& file, const std::string& from, const std::string& to) const {
    std::string text = contents(path(file));
    REQUIRE_THAT(text, mentions(from));
    for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
      text.replace(at, from.size(), to);
    detail::write_file(path(file), text);
  }

  [[nodiscard]] Output in_folder(const std::string& command) const {
    return run_shell(fmt::format("cd {} && {}", path(), command));
  }

  /// Coq accepts all that the file needs, and not the file.
  void check_rejects(const std::string& file) const {
    const Output output = in_folder(fmt::format("make -f Makefile.coq -j2 {}o", file));
    CHECK(output.status != 0);
    CHECK_THAT(output.err, mentions(fmt::format("File \"./{}\"", file)));
    CHECK_THAT(output.err, !mentions("Syntax error"));
  }

  /// The lines with a command that takes something without proof, or turns off a check of the kernel.
  [[nodiscard]] std::string unproved_lines() const {
    return in_folder(
               "grep -rnE --include='*.v' -e '\\<(Admitted|admit|give_up|bypass_check)\\>' "
               "-e '(^|\\.) *(Local |Global )?(Axiom|Parameter|Conjecture|Admit|Unset|Declare (Instance|M))'")
        .out;
  }

 private:
  Scratch scratch_;
};

void check_accepted(const BuiltProject& project, const std::string& source) {
  const Output output = hlcp(fmt::format("coq {} --check --json --out {}", source, project.path()));
  INFO(source << '\n' << output.err << contents(project.path("build.log")));
  CHECK(output.status == 0);
  const Json claims = output.json().at("claims");
  CHECK_FALSE(claims.empty());
  for (const Json& claim : claims) CHECK(claim.at("checked") == true);
}

TEST_CASE("Coq accepts every verdict of the ledger, and the longer step", "[.coq]") {
  const Json ledger = Json::parse(contents(checked_paper() / "ledger.json"));
  for (const Json& claim : ledger.at("claims")) {
    INFO(claim.at("id"));
    CHECK(claim.at("coq").at("checked") == true);
    CHECK(claim["coq"].at("theorem").get<std::string>().starts_with(claim.at("verdict").get<std::string>()));
  }
  CHECK(claim_in(ledger, "theorem-4.1")["coq"]["theorem"] == "proved_theorem_4_1");
  CHECK(ledger.at("safe_step").at("coq").at(1).at("checked") == true);
  const std::string report = contents(checked_paper() / "report.html");
  CHECK_THAT(report, mentions(fmt::format("Coq accepted {0} of the {0} verdicts, and the theorem",
                                          ledger["claims"].size())));
  CHECK_THAT(report, mentions("Coq accepted refuted_lemma_4_7_gap."));
}

TEST_CASE("the manual shows Theorem 4.1 as Coq has it", "[.coq]") {
  const std::string manual = contents(HLCP_SOURCE "/docs/coq.md");
  const auto begin = manual.find("    Definition claim_theorem_4_1");
  std::istringstream lines(manual.substr(begin, manual.find("\n\n", begin) - begin));
  std::string shown;
  for (std::string line; std::getline(lines, line);) shown += line.substr(4) + '\n';
  CHECK_THAT(contents(checked_paper() / "coq/Statements.v"), mentions(shown));
}

TEST_CASE("the paper's theorems rest on the known axioms alone", "[.coq]") {
  const BuiltProject project;
  CHECK(project.unproved_lines().empty());
  CHECK(project.in_folder("make assumptions").status == 0);
  CHECK(project.in_folder("grep -oE '^[^ :]+' assumptions.out | grep -vx Axioms | LC_ALL=C sort").out ==
        contents(HLCP_SOURCE "/proofs_check/coq/library/axioms.txt"));

  project.change("Theorems.v", "Proof. exact Newton.newton_exists. Qed.", "Admitted.");
  CHECK_THAT(project.unproved_lines(), mentions("Theorems.v"));
  project.change("Assumptions.v", "everything", "newton_exists");
  const Output refusal = project.in_folder("make assumptions");
  CHECK(refusal.status != 0);
  CHECK_THAT(refusal.err, mentions("Taken without proof: newton_exists"));
}

TEST_CASE("Coq rejects a changed constant", "[.coq]") {
  const BuiltProject project;
  SECTION("in a statement") {
    project.change("Statements.v", "ceil (27 * sqrt", "ceil (26 * sqrt");
    project.check_rejects("proofs/Proof_theorem_4_1.v");
  }
  SECTION("in a slab, whose inequality is false for c = 0.7") {
    project.change("proofs/Slab_2_of_safe_step.v", "(46362481 # 100000000)", "(49 # 100)");
    project.check_rejects("proofs/Slab_2_of_safe_step.v");
  }
}

TEST_CASE("Coq rejects a changed witness", "[.coq]") {
  const BuiltProject project;
  // The misprint of (9) has dx*dx for dx*dy, and so it holds where the two are equal.
  project.change("proofs/Numbers_1.v", "list Q := [(1 # 1); (-1 # 1)]", "list Q := [(1 # 1); (1 # 1)]");
  project.change("proofs/Numbers_1.v", "(H (number (1 # 1)) (number (-1 # 1)))",
                 "(H (number (1 # 1)) (number (1 # 1)))");
  project.check_rejects("proofs/Numbers_1.v");
}

TEST_CASE("Coq rejects a gap between slabs", "[.coq]") {
  const BuiltProject project;
  project.change("proofs/Slab_1_of_safe_step.v", "(3404503 # 20000000)", "(17 # 100)");
  project.check_rejects("proofs/Proof_safe_step.v");
}

TEST_CASE("each checker of the Coq library rejects its planted faults", "[.coq]") {
  const BuiltProject project;
  std::filesystem::copy_file(HLCP_SOURCE "/proofs_check/coq/library/Faults.v",
                             project.path("library/Faults.v"));
  CHECK(project.unproved_lines().empty());
  const Output output = project.in_folder("coqc -Q . HLCP library/Faults.v");
  INFO(output.err);
  CHECK(output.status == 0);
}

TEST_CASE("Coq accepts fresh certificates", "[.coq]") {
  const BuiltProject project;
  const Scratch scratch;
  for (const char* method :
       {"--direction 'log(t)' --domain 'v > 1/4' --tau 0.34", "--claims sqrt-step-p-star"}) {
    REQUIRE(hlcp(fmt::format("tighten {} --out {}", method, scratch / "found")).status == 0);
    check_accepted(project, scratch / "found/certificate.json");
  }
  check_accepted(project, (checked_paper() / "certificates/lemma-4.5.json").string());
}

TEST_CASE("Coq accepts awkward names, functions and found proofs", "[.coq]") {
  check_accepted(BuiltProject(), own_data("coq/awkward.toml"));
}

TEST_CASE("a proof that Coq does not accept takes no other with it", "[.coq]") {
  const BuiltProject project;
  // Coq encloses a power through its logarithm, so it does not see that this one is exact.
  const std::string claims = project.path("claims.toml");
  detail::write_file(
      claims,
      "[[claim]]\nid = 'hard'\nscope = 'scalar'\ncheck = '8^(1/3) == 2'\n"
      "[[claim]]\nid = 'easy'\nscope = 'scalar'\nvars.t = '[0, 1]'\ncheck = 'diff(t^2, t) <= 2'\n");
  const Output output = hlcp(fmt::format("coq {} --check --json --out {}", claims, project.path()));
  CHECK(output.status == 3);
  CHECK(claim_in(output.json(), "easy").at("checked") == true);
  CHECK(claim_in(output.json(), "hard").at("checked") == false);
  CHECK_THAT(claim_in(output.json(), "hard").at("reason").dump(), mentions("proofs/Proof_hard.v"));
}

TEST_CASE("a claim that Coq does not accept is not marked, and nothing stands", "[.coq]") {
  const Scratch scratch;
  const std::string claims =
      scratch.write("a.toml", "[[claim]]\nid = 'a'\nscope = 'scalar'\ncheck = '1 < 2'\n");
  // What an earlier build left must not count.
  scratch.write("out/coq/_CoqProject", "# Written by hlcp coq.\n");
  for (const char* stale : {"out/coq/Theorems.vo", "out/coq/proofs/Numbers_1.vo"}) scratch.write(stale, "");
  std::filesystem::permissions(scratch.write("bin/coqc", "#!/bin/sh\nexit 1\n"),
                               std::filesystem::perms::owner_all);
  const Output output =
      run_shell(fmt::format("PATH={}:$PATH '{}' reproduce --coq --json --claims {} --out {}", scratch / "bin",
                            HLCP_PROGRAM, claims, scratch / "out"));
  CHECK(output.status == 3);
  CHECK(claim_in(output.json(), "a").at("coq").at("checked") == false);
  const std::string report = contents(scratch / "out/report.html");
  CHECK_THAT(report, mentions("It did not accept a"));
  CHECK_THAT(report, !mentions("The claims stand") && !mentions(">accepted by Coq<"));
}

}  // namespace
}  // namespace hlcp::test
