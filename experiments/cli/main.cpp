#include <CLI/CLI.hpp>
#include <csignal>
#include <functional>
#include <memory>

#include "core/arith/rounding.hpp"
#include "core/io/results.hpp"
#include "experiments/cli/commands.hpp"
#include "experiments/cli/console.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

class CommandLine {
 public:
  CommandLine() {
    app_.set_version_flag("--version", "hlcp " HLCP_VERSION);
    app_.require_subcommand(1);
    app_.add_flag("--json", json_, "Print one JSON object and nothing else");
    app_.footer("Exit status: 0 clean, 1 a claim violated or refuted, 2 bad usage or input, 3 no answer.");
    add_new();
    add_reproduce();
    add_audit();
    add_prove();
    add_solve();
    add_safe_step();
    add_coq();
    add_generate();
    add_suites();
  }

  int run(int argc, char** argv) {
    try {
      app_.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
      return app_.exit(error) == 0 ? clean : bad_input;
    }
    require_sound_arithmetic();
    return chosen_();
  }

 private:
  /// Adds a command, and returns it with the arguments that it fills.
  template <class Arguments>
    requires requires(const Arguments& arguments) { execute(arguments, true); }
  std::pair<CLI::App&, Arguments&> add(const std::string& name, const std::string& description) {
    const auto arguments = std::make_shared<Arguments>();
    CLI::App* command = app_.add_subcommand(name, description);
    command->option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
    command->add_flag("--json", json_, "Print one JSON object and nothing else");
    command->callback(
        [this, arguments] { chosen_ = [this, arguments] { return execute(*arguments, json_); }; });
    return {*command, *arguments};
  }

  template <std::constructible_from<std::string> Path>
  static void add_method(CLI::App& command, Path& claims, Overrides& overrides) {
    command.add_option("--claims", claims, "A claims file with its method, in place of the paper's");
    command.add_option("--direction", overrides.direction, "phi, a formula in t (the method's)");
    command.add_option("--kappa", overrides.kappa, "Take the class P*(kappa) with this kappa (the method's)");
  }

  static void add_timeout(CLI::App& command, double& seconds) {
    command
        .add_option("--timeout", seconds,
                    "Seconds for each statement; a search for a proof or a witness gets three times that")
        ->check(CLI::Range(1e-3, 1e7))
        ->capture_default_str();
  }

  void add_new() {
    auto [command, a] = add<NewArguments>("new", "Write a draft: a method, its lemmas and its theorem");
    command.add_option("--direction", a.direction, "phi, a formula in t")->required();
    command.add_option("--tau", a.tau, "The radius (1/2, or less if that has no safe step)");
    command.add_option("-o,--output,--out", a.output, "The file to write (standard output)");
    add_timeout(command, a.seconds);
  }

  void add_reproduce() {
    auto [command, a] = add<ReproduceArguments>("reproduce", "Audit the whole paper");
    command.add_option("--claims", a.claims, "A claims file in place of the paper's");
    command.add_option("--kappa", a.kappa, "The kappa of a P*(kappa) method (the file's)");
    command.add_option("--out", a.out, "The folder for the results")->capture_default_str();
    command.add_flag("--coq", a.coq, "Have Coq check the verdicts too");
    command.add_flag("--all", a.all, "Print every row on a terminal too");
  }

  void add_audit() {
    auto [command, a] = add<AuditArguments>("audit", "Run a method and check every claim at every step");
    command.add_option("problem", a.problem, "A problem file or folder, or a witness")->required();
    command.add_option("--arith", a.arithmetic, "The arithmetic")
        ->check(CLI::IsMember(arithmetic_names()))
        ->capture_default_str();
    command.add_option("--eps", a.eps, "Stop at this gap (1e-8)");
    add_method(command, a.claims, a.overrides);
    command.add_option("--theta", a.overrides.theta, "A formula in n (the method's)");
    command.add_option("--tau", a.overrides.tau, "The radius that a start must meet (the method's)");
    command.add_option("--zeta", a.overrides.zeta, "The size of an infeasible start (the method's)");
    command.add_option("--max-iter", a.max_iterations, "Stop after this many iterations")->check(whole_);
    command.add_option("--trace", a.trace, "Write a JSON line a step to this file");
    command.add_option("--out", a.out, "The folder for violations.jsonl and witnesses");
    command.add_option("--log-limit", a.log_limit, "Log at most this many violations of one claim (all)")
        ->check(whole_);
    command.add_flag("--as-printed", a.as_printed, "Check the false printed forms too");
    command.add_flag("--sharp", a.sharp, "Check the sharp forms too");
  }

  void add_prove() {
    auto [command, a] = add<ProveArguments>("prove", "Decide claims over their whole domain");
    command.add_option("claims,--claims", a.claims, "A claims file (the paper's)");
    command.add_option("--only", a.only, "The id of the one claim to decide");
    add_timeout(command, a.seconds);
    command.add_flag("--strict", a.strict, "Accept certificates only, not the word of two solvers");
    command.add_option("--out", a.out, "The folder for certificates and counterexamples");
    command.add_flag("--proofs", a.proofs, "On a terminal, print the proofs and examples that were found");
  }

  void add_solve() {
    auto [command, a] = add<SolveArguments>("solve", "Solve a problem by the practical method");
    command.add_option("problem", a.problem, "A problem file or folder")->required();
    command.add_option("--eps", a.eps, "The relative residual and gap to reach")->capture_default_str();
    command.add_flag("--certify", a.certify,
                     "Prove a box around an exact solution, or prove that there is none");
  }

  void add_safe_step() {
    auto [worst, w] = add<WorstCaseArguments>("worst-case", "Find the worst single step");
    worst.add_option("-n", w.n, "The order")->required()->check(whole_);
    add_method(worst, w.claims, w.overrides);
    worst.add_option("--theta", w.overrides.theta, "A formula in n (the method's)");
    worst.add_option("--tau", w.overrides.tau, "The radius of the neighbourhood (the method's)");
    worst.add_option("--domain", w.overrides.domain, "A condition on v, such as 'v > 1/4' (the method's)");
    worst.add_option("--out", w.out, "The folder for the witness")->capture_default_str();

    auto [tighten, t] = add<TightenArguments>("tighten", "Prove the largest safe theta = c/sqrt(n)");
    tighten.add_option("--min-n", t.min_n, "Prove it for all n from this one")
        ->check(whole_)
        ->capture_default_str();
    add_method(tighten, t.claims, t.overrides);
    tighten.add_option("--tau", t.overrides.tau, "The radius: a number, a formula, or auto (the method's)");
    tighten.add_option("--domain", t.overrides.domain, "A condition on v, such as 'v > 1/4' (the method's)");
    tighten.add_option("--out", t.out, "The folder for the certificate and the witness")
        ->capture_default_str();

    auto [verify, v] = add<VerifyArguments>("verify", "Recheck a certificate of prove or tighten");
    verify.add_option("certificate", v.certificate, "The certificate")->required();
  }

  void add_coq() {
    auto [command, a] = add<CoqArguments>("coq", "Write the theorems as a Coq project");
    command.add_option("source,--claims", a.source, "A claims file or a certificate (the paper)");
    command.add_option("--out", a.out, "The folder for the project")->required();
    command.add_flag("--check", a.check, "Have Coq build it");
    command.footer(
        "Exit status: 0 all exported (and accepted), 1 a rejected certificate, 2 bad input or no Coq, 3 a "
        "claim left out or not accepted.");
    add_timeout(command, a.seconds);
  }

  void add_suites() {
    auto [run, r] = add<RunArguments>("run", "Run a suite of experiments, or resume it");
    run.add_option("suite", r.suite,
                   "A TOML file, or complexity, precision, theta-sweep, directions, non-monotone, methods, "
                   "powers, infeasible or quick")
        ->required();
    run.add_option("--out", r.out, "The folder for the results")->required();
    run.add_option("--jobs", r.jobs, "Runs at a time (all cores)")->check(whole_);
    run.add_option("--shard", r.shard, "I/K: run only shard I of 1 to K");

    auto [report, p] =
        add<ReportArguments>("report", "Merge a folder of results into results.csv and report.html");
    report.add_option("folder", p.folder, "A folder of run or reproduce")->required();
  }

  void add_generate() {
    auto [command, a] = add<GenerateArguments>("generate", "Write a problem of a family");
    command.add_option("family", a.member.family, CLI::detail::join(family_names(), ", "))->required();
    command.add_option("-n", a.member.n, "The order")->required()->check(whole_);
    command.add_option("--seed", a.member.seed, "The seed")->check(whole_)->capture_default_str();
    command.add_option("--rank", a.member.rank, "The rank of M + M' in random-monotone (n)")->check(whole_);
    command.add_option("--kappa", a.member.kappa, "The handicap in p-star (1)");
    command.add_option("-o,--output", a.output, "The JSON file to write")->required();
  }

  CLI::App app_{
      "Verified numerics for interior-point methods on the horizontal linear complementarity problem.",
      "hlcp"};
  CLI::Validator whole_{[](const std::string& text) {
                          const bool digits = !text.empty() && text.size() < 20 &&
                                              text.find_first_not_of("0123456789") == std::string::npos;
                          return digits && (text.front() != '0' || text == "0")
                                     ? std::string()
                                     : "expected a whole number, not " + text;
                        },
                        ""};
  bool json_ = false;
  std::function<ExitStatus()> chosen_;
};

}  // namespace
}  // namespace hlcp::detail

int main(int argc, char** argv) {
  using namespace hlcp::detail;
  static_cast<void>(
      std::signal(SIGXFSZ, SIG_IGN));  // a write past a quota then fails as one to a full disk does
  // Some launchers leave it ignored, and then the statuses of our children would be lost.
  static_cast<void>(std::signal(SIGCHLD, SIG_DFL));
  try {
    const int status = CommandLine().run(argc, argv);
    if (std::fflush(stdout) != 0) throw hlcp::InputError("cannot write to standard output");
    return status;
  } catch (const hlcp::InputError& error) {
    warn(error.what());
    return bad_input;
  } catch (const std::exception& error) {
    warn(error.what());
    return no_answer;
  }
}
