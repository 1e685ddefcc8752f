// hlcp._core. Each function releases the GIL, and returns the JSON that the command would print.

#include <pybind11/functional.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "core/arith/rounding.hpp"
#include "core/io/json.hpp"
#include "core/library/solve_json.hpp"
#include "core/problem/validate.hpp"
#include "proofs_check/audit/job.hpp"
#include "proofs_check/claims/decision_json.hpp"
#include "proofs_check/claims/vocabulary.hpp"
#include "proofs_check/tighten/library.hpp"
#include "python/binding/arrays.hpp"

namespace py = pybind11;

namespace hlcp::detail {
namespace {

/// A path, or arrays.
using ProblemSource = std::variant<std::string, PackedArrays>;
using Formula = std::optional<std::string>;
using Warn = std::function<void(const py::str&)>;

/// A message may quote a file, which need not be UTF-8.
py::str readable(const std::string& text) { return py::bytes(text).attr("decode")("utf-8", "replace"); }

void pass_on(const Warn& warn, const std::string& message) {
  const py::gil_scoped_acquire held;
  warn(readable(message));
}

py::bytes bytes_of(const Doubles& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(double)};
}

void append_ends(const Real& value, Doubles& ends) {
  const auto* range = std::get_if<Interval>(&value);
  if (range != nullptr && range->valid()) {
    ends.insert(ends.end(), {range->lower(), range->upper()});
  } else {
    ends.insert(ends.end(), 2, range != nullptr ? not_a_number : to_double(value));
  }
}

/// Two ends each for k, the stage, the scalars and then the entries of the vectors.
template <std::convertible_to<Real> T>
void append_step(const Step<T>& step, Doubles& ends) {
  for (const std::size_t count : {step.k, step.stage}) append_ends(static_cast<double>(count), ends);
  for (const auto& field : step_scalars<T>) append_ends(step.*field.member, ends);
  for (const auto& field : step_vectors<T>) {
    for (const T& entry : step.*field.member) append_ends(entry, ends);
  }
}

template <std::ranges::range Fields>
std::vector<std::string> field_names(const Fields& fields) {
  std::vector<std::string> names(fields.size());
  std::ranges::transform(fields, names.begin(), [](const auto& field) { return std::string(field.name); });
  return names;
}

std::pair<std::string, py::bytes> bound_audit(
    const ProblemSource& source, const std::string& arith, const Formula& theta, const Formula& tau,
    const Formula& direction, const Formula& kappa, const Formula& zeta, const Formula& eps,
    const std::optional<std::string>& claims, std::optional<std::size_t> max_iter, bool as_printed,
    bool sharp, const std::string& out, bool trace, const Warn& warn,
    const std::function<void(const py::bytes&)>& observer) {
  std::string document;
  Doubles steps;
  {
    const py::gil_scoped_release released;
    require_sound_arithmetic();
    const auto* path = std::get_if<std::string>(&source);
    const ProblemFile file =
        path != nullptr ? load_problem(*path) : ProblemFile{unpack(std::get<PackedArrays>(source))};
    validate(file.problem);
    for (const std::string& note : file.notes) pass_on(warn, note);
    const AuditJob job(path != nullptr ? *path : "", file,
                       {.arithmetic = arith,
                        .overrides = {theta, tau, direction, kappa, zeta},
                        .eps = eps,
                        .claims = claims,
                        .max_iterations = max_iter,
                        .out = out,
                        .as_printed = as_printed,
                        .sharp = sharp});
    Listeners listeners{.progress = [&](const std::string& message) { pass_on(warn, message); }};
    if (trace) listeners.trace = [&](const Step<Real>& step) { append_step(step, steps); };
    if (observer) {
      listeners.step = [&](const Step<Interval>& step) {
        Doubles ends;
        append_step(step, ends);
        const py::gil_scoped_acquire held;
        observer(bytes_of(ends));
      };
    }
    document = dump(job.document(job.run(listeners)));
  }
  return {document, bytes_of(steps)};
}

std::string bound_solve(const ProblemSource& source, const std::string& eps, bool certify, const Warn& warn) {
  const auto* path = std::get_if<std::string>(&source);
  const SolveResult result = path != nullptr
                                 ? solve_file(*path, {eps, certify})
                                 : hlcp::solve(unpack(std::get<PackedArrays>(source)), {eps, certify});
  for (const std::string& warning : result.warnings) pass_on(warn, warning);
  return dump(json_of(result));
}

std::string bound_prove(const std::string& check, const Assignment& vars,
                        const std::vector<std::string>& assume, const Formula& best, const std::string& scope,
                        double timeout, bool strict, const std::string& out) {
  return dump(
      json_of(hlcp::prove({.check = check, .vars = vars, .assume = assume, .best = best, .scope = scope},
                          {timeout, strict, out})));
}

std::string bound_prove_file(const std::string& claims, const std::optional<std::string>& only,
                             double timeout, bool strict, const std::string& out) {
  Json list = Json::array();
  for (const ClaimVerdict& verdict : prove_file(claims, {timeout, strict, out}, only))
    list.push_back(json_of(verdict));
  return dump(list);
}

std::string bound_tighten(const Formula& direction, const Formula& tau, const Formula& kappa,
                          const Formula& domain, std::size_t min_n, const std::string& claims,
                          const std::string& out) {
  return dump(json_of(tighten({direction, tau, kappa, domain, min_n, claims, std::nullopt, out})));
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 fixes the signature
void translate(std::exception_ptr thrown) try {
  if (thrown) std::rethrow_exception(thrown);
} catch (const InputError& error) {
  PyErr_SetObject(PyExc_ValueError, readable(error.what()).ptr());
} catch (const std::logic_error& error) {  // pybind11 would blame the input for some of these
  PyErr_SetObject(PyExc_RuntimeError, readable(error.what()).ptr());
}

}  // namespace
}  // namespace hlcp::detail

PYBIND11_MODULE(_core, module) {
  using namespace hlcp::detail;
  using namespace py::literals;
  const py::call_guard<py::gil_scoped_release> released;
  py::register_local_exception_translator(translate);
  module.attr("VERSION") = HLCP_VERSION;
  module.attr("SCALARS") = field_names(step_scalars<double>);
  module.attr("VECTORS") = field_names(step_vectors<double>);
  module.def("audit", bound_audit, "problem"_a, "arith"_a, "theta"_a, "tau"_a, "direction"_a, "kappa"_a,
             "zeta"_a, "eps"_a, "claims"_a, "max_iter"_a, "as_printed"_a, "sharp"_a, "out"_a, "trace"_a,
             "warn"_a, "observer"_a = py::none());
  module.def("solve", bound_solve, "problem"_a, "eps"_a, "certify"_a, "warn"_a, released);
  module.def("prove", bound_prove, "check"_a, "vars"_a, "assume"_a, "best"_a, "scope"_a, "timeout"_a,
             "strict"_a, "out"_a, released);
  module.def("prove_file", bound_prove_file, "claims"_a, "only"_a, "timeout"_a, "strict"_a, "out"_a,
             released);
  module.def("tighten", bound_tighten, "direction"_a, "tau"_a, "kappa"_a, "domain"_a, "min_n"_a, "claims"_a,
             "out"_a, released);
}
