#include "proofs_check/checker/proof_json.hpp"

#include <fmt/core.h>

#include "core/io/json_fields.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t max_term_depth = 4000;
constexpr std::size_t max_small_number = 1'000'000;

struct NamedOperation {
  Op op;
  const char* name;
  std::size_t arguments;
};

constexpr std::array<NamedOperation, 18> operations{{{Op::add, "add", 2},
                                                     {Op::subtract, "subtract", 2},
                                                     {Op::multiply, "multiply", 2},
                                                     {Op::divide, "divide", 2},
                                                     {Op::power, "power", 2},
                                                     {Op::negate, "negate", 1},
                                                     {Op::sqrt, "sqrt", 1},
                                                     {Op::exp, "exp", 1},
                                                     {Op::log, "log", 1},
                                                     {Op::abs, "abs", 1},
                                                     {Op::ceil, "ceil", 1},
                                                     {Op::sin, "sin", 1},
                                                     {Op::cos, "cos", 1},
                                                     {Op::atan, "atan", 1},
                                                     {Op::pi, "pi", 1},
                                                     {Op::min, "min", 2},
                                                     {Op::max, "max", 2},
                                                     {Op::guard, "guard", 2}}};

/// For the signs -1, 0 and 1.
constexpr std::string_view sign_marks = "-0+";

std::string text_of(Signs signs) {
  std::string text;
  for (std::size_t i = 0; i < sign_marks.size(); ++i) {
    if (signs.allows(static_cast<int>(i) - 1)) text += sign_marks[i];
  }
  return text;
}

Signs read_signs(const Fields& fields) {
  Signs signs;
  for (const char mark : fields.text("signs")) {
    if (sign_marks.find(mark) == std::string_view::npos) fields.fail("signs", "expected some of -, 0 and +");
    signs = signs | Signs::of(static_cast<int>(sign_marks.find(mark)) - 1);
  }
  return signs;
}

Expr read_term(const Fields& fields, const std::vector<Expr>& earlier) {
  if (fields.has("number")) return Expr(fields.number("number"));
  if (fields.has("variable")) return Expr::variable(fields.text("variable"));
  for (const auto& [op, name, count] : operations) {
    if (!fields.has(name)) continue;
    std::vector<Expr> arguments;
    for (const Rational& place : fields.numbers(name)) {
      if (place < 0 || place >= earlier.size() || place.get_den() != 1)
        fields.fail(name, "an argument is not the number of an earlier term");
      arguments.push_back(earlier[place.get_num().get_ui()]);
    }
    if (arguments.size() != count) fields.fail(name, fmt::format("expected {} arguments", count));
    const Expr term = Expr::apply(op, arguments);
    if (term.depth() > max_term_depth)
      fields.fail(name, fmt::format("nested past the limit of {} levels", max_term_depth));
    return term;
  }
  fields.fail("its key", "expected number, variable or an operation");
}

Inference read_inference(const Fields& fields, const std::vector<Expr>& terms) {
  const auto term = [&](const char* key) { return terms[fields.index(key, terms.size())]; };
  const auto small = [&](const char* key) { return fields.index(key, max_small_number); };
  if (fields.has("cases")) return Cases{term("cases"), read_signs(fields)};
  if (fields.has("identity")) return Identity{term("identity"), term("form")};
  if (fields.has("laws")) return ByLaws{term("laws"), term("other")};
  if (fields.has("contradiction")) return Contradiction{term("contradiction")};
  if (fields.has("subdivide")) return Subdivide{term("subdivide"), fields.flag("strict")};
  if (fields.has("enclose")) {
    return Enclose{term("enclose"), static_cast<int>(small("order")), static_cast<long>(small("bits")),
                   fields.numbers("centre")};
  }
  if (!fields.has("descent")) fields.fail("its key", "expected the name of an inference");
  return Descent{term("descent"), small("variable"), small("end"), fields.flag("strict_on_face"),
                 fields.flag("strict_rise")};
}

template <class... Callables>
  requires(std::is_class_v<Callables> && ...)
struct Overloaded : Callables... {
  explicit Overloaded(Callables... callables) : Callables(callables)... {}
  using Callables::operator()...;
};

}  // namespace

std::size_t ProofWriter::place_of(const Expr& term) {
  if (places_.contains(term)) return places_.at(term);
  Json entry;
  if (term.is_number()) entry["number"] = term.value().get_str();
  if (term.op() == Op::variable) entry["variable"] = term.name();
  for (const Expr& argument : term.arguments())
    entry[std::ranges::find(operations, term.op(), &NamedOperation::op)->name].push_back(place_of(argument));
  terms_.push_back(entry);
  return places_[term] = terms_.size() - 1;
}

Json ProofWriter::write(const Proof& proof) {
  const Overloaded as_json(
      [&](const Cases& a) {
        return Json{{"cases", place_of(a.term)}, {"signs", text_of(a.signs)}};
      },
      [&](const Identity& a) {
        return Json{{"identity", place_of(a.term)}, {"form", place_of(a.form)}};
      },
      [&](const ByLaws& a) {
        return Json{{"laws", place_of(a.term)}, {"other", place_of(a.other)}};
      },
      [&](const Contradiction& a) {
        return Json{{"contradiction", place_of(a.term)}};
      },
      [&](const Enclose& a) {
        return Json{{"enclose", place_of(a.term)},
                    {"order", a.order},
                    {"bits", a.bits},
                    {"centre", exact_json(a.centre)}};
      },
      [&](const Subdivide& a) {
        return Json{{"subdivide", place_of(a.term)}, {"strict", a.strict}};
      },
      [&](const Descent& a) {
        return Json{{"descent", place_of(a.term)},
                    {"variable", a.variable},
                    {"end", a.end},
                    {"strict_on_face", a.strict_on_face},
                    {"strict_rise", a.strict_rise}};
      });
  Json list = Json::array();
  for (const Inference& inference : proof) list.push_back(std::visit(as_json, inference));
  return list;
}

ProofReader::ProofReader(const Json& terms, const std::string& place) {
  for (const Json& entry : terms)
    terms_.push_back(read_term({entry, fmt::format("{}: term {}", place, terms_.size())}, terms_));
}

Proof ProofReader::read(const Json& inferences, const std::string& place) const {
  if (!inferences.is_array()) throw InputError(place + ": expected a list of inferences");
  Proof proof;
  for (const Json& entry : inferences)
    proof.push_back(
        read_inference({entry, fmt::format("{}: inference {}", place, proof.size() + 1)}, terms_));
  return proof;
}

}  // namespace hlcp::detail
