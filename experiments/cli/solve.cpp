#include "core/solve/solve.hpp"

#include <fmt/core.h>

#include "core/io/json.hpp"
#include "core/io/problem_file.hpp"
#include "core/io/results.hpp"
#include "core/method/embedding.hpp"
#include "core/method/setup.hpp"
#include "core/solve/certify.hpp"
#include "experiments/cli/commands.hpp"
#include "experiments/cli/console.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t entries_shown = 10;

Json nearest(const std::vector<Exact>& values) {
  Json list = Json::array();
  for (const Exact& value : values) list.push_back(convert<double>(value) + 0.0);
  return list;
}

Json enclosed(const std::vector<Exact>& values) {
  Json list = Json::array();
  for (const Exact& value : values) list.push_back(json_of(Real(enclosure(value))));
  return list;
}

void add_answer(Json& document, const Answer& answer) {
  document.update({{"x", nearest(answer.x)},
                   {"y", nearest(answer.y)},
                   {"objective", answer.objective ? nearest({*answer.objective})[0] : Json()}});
}

/// The answer in double, without the memory that exact numbers would take.
void add_point(Json& document, const Problem& problem, const RoundedPoint& point) {
  if (problem.program) return add_answer(document, answer_of(problem, {point.x.begin(), point.x.end()}, {}));
  document.update({{"x", point.x}, {"y", point.y}});
}

void add_certificate(Json& document, const Problem& problem, const Solution& solution) {
  document.update({{"certified", false}, {"x_enclosure", nullptr}});
  if (solution.farkas) {
    document.update({{"certified", true},
                     {"method", "a Farkas certificate, checked in rational arithmetic"},
                     {"farkas", exact_json(*solution.farkas)}});
  } else if (solution.status != SolveStatus::solved) {
    document["reason"] = solution.status == SolveStatus::failed
                             ? "no solution was found"
                             : "no exact Farkas certificate was found beside the computed one";
  } else if (Certification box = certify_solution(problem, solution.attempt); !box.proved()) {
    document["reason"] = box.text;
  } else {
    const Answer answer = answer_of(problem, std::move(box.x), std::move(box.y));
    document.update({{"certified", true},
                     {"method", box.text},
                     {"x_enclosure", enclosed(answer.x)},
                     {"y_enclosure", enclosed(answer.y)}});
    if (answer.objective) document["objective_enclosure"] = enclosed({*answer.objective})[0];
    // An exact solution may lie beside the computed one, where solutions are not unique.
    if (std::ranges::all_of(answer.x, [](const Exact& entry) { return entry.rational().has_value(); }))
      add_answer(document, answer);
  }
}

void print_summary(const Json& document) {
  std::vector<std::vector<std::string>> rows{
      {"status", fmt::format("{} after {} iterations", document["status"].get<std::string>(),
                             document["iterations"].get<std::size_t>())}};
  if (document["error"].is_number())
    rows.push_back(
        {"error", fmt::format("{:.2g} (relative residual and gap)", document["error"].get<double>())});
  if (document["objective"].is_number())
    rows.push_back({"objective", fmt::format("{:.12g}", document["objective"].get<double>())});
  for (const char* name : {"x", "y"}) {
    const Json& values = document[name];
    std::string text;
    for (std::size_t i = 0; i < std::min(values.size(), entries_shown); ++i)
      text += fmt::format("{:.8g} ", values[i].get<double>());
    if (values.size() > entries_shown) text += fmt::format("... (--json gives all {})", values.size());
    if (!values.empty()) rows.push_back({name, text});
  }
  if (document.contains("certified")) {
    rows.push_back({"certified", document["certified"] == true
                                     ? "yes, by " + document["method"].get<std::string>()
                                     : "no: " + document["reason"].get<std::string>()});
  }
  print_table(rows);
}

}  // namespace

ExitStatus execute(const SolveArguments& arguments, bool json) {
  const auto eps = evaluate<double>(positive_constant(arguments.eps, "eps"));
  const ProblemFile file = load_problem(arguments.problem);
  for (const std::string& note : file.notes) warn(note);
  const Problem& problem = file.problem;
  const std::optional<bool> monotone = decide_monotonicity(problem).monotone;
  if (monotone != true)
    warn(fmt::format("warning: the pair is {}, so the method may fail",
                     monotone ? "not monotone" : "not known to be monotone"));

  const Solution solution = solve(problem, eps);
  if ((solution.status == SolveStatus::infeasible || solution.status == SolveStatus::unbounded) &&
      !solution.farkas) {
    warn("warning: this status rests on floating point alone; the problem is too large for an exact check");
  }
  Json document = new_document();
  document.update({{"status", name_of(solution.status)},
                   {"monotone", or_null(monotone)},
                   {"iterations", solution.iterations},
                   {"x", Json::array()},
                   {"y", Json::array()},
                   {"objective", nullptr},
                   {"error", nullptr}});
  if (solution.status == SolveStatus::solved) add_point(document, problem, solution.attempt.point);
  if (solution.status == SolveStatus::solved ||
      (solution.status == SolveStatus::failed && std::isfinite(solution.attempt.error)))
    document["error"] = solution.attempt.error;
  if (arguments.certify) add_certificate(document, problem, solution);
  if (json) {
    print_json(document);
  } else {
    print_summary(document);
  }
  return solution.status == SolveStatus::failed || (arguments.certify && document["certified"] == false)
             ? no_answer
             : clean;
}

}  // namespace hlcp::detail
