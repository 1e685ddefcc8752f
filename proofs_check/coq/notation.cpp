#include "proofs_check/coq/notation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/arith/rational.hpp"

namespace hlcp::detail::coq {
namespace {

/// Coq's levels of precedence. A lower one binds more tightly.
enum Level { atom = 0, application = 10, exponent = 30, sign = 35, product = 40, addition = 50 };

constexpr double most_printed_parts = 50'000;
constexpr int largest_exponent = 1000;
constexpr std::size_t longest_identifier = 60;

struct Phrase {
  std::string text;
  Level level;

  [[nodiscard]] std::string within(int most) const { return level <= most ? text : "(" + text + ")"; }
};

Phrase number_phrase(const Rational& value) {
  const std::string bottom = value.get_den().get_str();
  if (bottom == "1") return {value.get_str(), value < 0 ? sign : atom};
  // Coq reads 0.25 as 25/100, so only a fraction that has such a denominator in lowest terms is a decimal.
  if (value > 0 && bottom == "1" + std::string(bottom.size() - 1, '0') &&
      to_text(value).find('e') == std::string::npos)
    return {to_text(value), atom};
  return {value.get_num().get_str() + " / " + bottom, product};
}

class Phraser {
 public:
  explicit Phraser(const Notation& notation) : notation_(notation) {}

  Phrase operator()(const Expr& e) const {
    switch (e.op()) {
      case Op::number:
        return number_phrase(e.value());
      case Op::variable:
        return variable(e);
      case Op::add:
        return infix(e, "+", addition);
      case Op::subtract:
        return infix(e, "-", addition);
      case Op::multiply:
        return infix(e, "*", product);
      case Op::divide:
        return infix(e, "/", product);
      case Op::power:
        return e[1].is_integer() ? whole_power(e) : call("power", e);
      case Op::negate:
        return {"- " + (*this)(e[0]).within(exponent), sign};
      case Op::pi:
        return {(*this)(e[0]).within(product) + " * PI", product};
      case Op::guard:
        return (*this)(e[0]);
      default:
        return named(e);
    }
  }

 private:
  [[nodiscard]] const std::string& name_of(const Expr& e) const {
    const auto found = notation_.names.find(e.name());
    if (found == notation_.names.end()) throw Unexportable("Coq's statement has no name for " + e.name());
    return found->second;
  }

  [[nodiscard]] Phrase variable(const Expr& e) const {
    const std::string text = name_of(e) + (e.is_vector() ? " i" : "");
    return {text, text.find(' ') == std::string::npos ? atom : application};
  }

  [[nodiscard]] Phrase infix(const Expr& e, const char* symbol, Level level) const {
    return {fmt::format("{} {} {}", (*this)(e[0]).within(level), symbol, (*this)(e[1]).within(level - 1)),
            level};
  }

  [[nodiscard]] Phrase whole_power(const Expr& e) const {
    const Rational size = abs(e[1].value());
    if (size > largest_exponent) throw Unexportable("an exponent is too large");
    const std::string text = fmt::format("{} ^ {}", (*this)(e[0]).within(application), size.get_str());
    return e[1].value() < 0 ? Phrase{"/ " + text, sign} : Phrase{text, exponent};
  }

  [[nodiscard]] Phrase call(std::string text, const Expr& e) const {
    for (const Expr& argument : e.arguments()) text += " " + (*this)(argument).within(atom);
    return {text, application};
  }

  [[nodiscard]] Phrase named(const Expr& e) const {
    static const std::map<Op, std::string> functions{
        {Op::sqrt, "sqrt"}, {Op::exp, "exp"}, {Op::log, "ln"},    {Op::abs, "Rabs"}, {Op::ceil, "ceil"},
        {Op::sin, "sin"},   {Op::cos, "cos"}, {Op::atan, "atan"}, {Op::min, "Rmin"}, {Op::max, "Rmax"}};
    static const std::map<Op, std::string> aggregates{
        {Op::sum, "sum"}, {Op::norm, "norm"}, {Op::smallest, "least"}, {Op::largest, "greatest"}};
    if (functions.contains(e.op())) return call(functions.at(e.op()), e);
    const std::string vector = e[0].op() == Op::variable ? name_of(e[0]) : "fun i => " + (*this)(e[0]).text;
    const Phrase argument{vector, vector.find(' ') == std::string::npos ? atom : application};
    return {fmt::format("{} {} {}", aggregates.at(e.op()), notation_.size, argument.within(atom)),
            application};
  }

  const Notation& notation_;
};

bool is_letter_or_digit(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0; }

std::string as_identifier(std::string_view text) {
  std::string name(text.substr(0, longest_identifier));
  std::ranges::replace_if(name, std::not_fn(is_letter_or_digit), '_');
  return name;
}

/// Coq's keywords are lower-case words or begin with a capital, and so do the functions of a statement. The
/// names that are left alone are too short for either, or are known.
bool is_safe_binder(const std::string& name) {
  static const std::set<std::string> words{
      "alpha", "beta", "gamma", "delta", "eps", "epsilon", "zeta",  "eta", "theta", "kappa", "lambda", "mu",
      "nu",    "rho",  "sigma", "tau",   "phi", "psi",     "omega", "dx",  "dy",    "Dx",    "Dy"};
  const bool is_indexed = name.size() > 1 && std::isdigit(static_cast<unsigned char>(name.back())) != 0;
  return std::isalpha(static_cast<unsigned char>(name.front())) != 0 &&
         (words.contains(name) || is_indexed || (name.size() == 1 && name != "R"));
}

}  // namespace

std::string Notation::operator()(const Expr& formula) const {
  if (formula.size() > most_printed_parts) throw Unexportable("a formula is too long when it is written out");
  return Phraser(*this)(formula).text;
}

std::string Notation::operator()(const Assertion& assertion) const {
  const bool is_turned = assertion.reversed && assertion.relation != Relation::equal;
  constexpr std::array forwards{"<", "<=", "="};
  constexpr std::array backwards{">", ">=", "="};
  const char* const symbol =
      assertion.denied ? "<>"
                       : (is_turned ? backwards : forwards).at(static_cast<std::size_t>(assertion.relation));
  std::string text = fmt::format("{} {} {}", (*this)(is_turned ? assertion.right : assertion.left), symbol,
                                 (*this)(is_turned ? assertion.left : assertion.right));
  if (!assertion.left.is_vector() && !assertion.right.is_vector()) return text;
  return fmt::format("each {} (fun i => {})", size, text);
}

Notation bind_variables(const std::vector<std::string>& variables) {
  Notation notation;
  std::set<std::string> taken;
  for (const std::string& variable : variables) {
    // The parameter of a definition is called such as f#0.
    std::string name = variable.find('#') == std::string::npos ? as_identifier(variable) : "t";
    if (!is_safe_binder(name)) name += '\'';
    if (name == "_'") name = "t'";
    while (!taken.insert(name).second) name += '\'';
    notation.names.emplace(variable, name);
  }
  return notation;
}

std::string for_all(const std::vector<std::string>& variables, const Notation& notation) {
  std::string text;
  for (const std::string& variable : variables) text += notation.names.at(variable) + ' ';
  return text.empty() ? "" : " forall " + text + ": R,";
}

std::vector<Clause> clauses_of(const Assertions& assumed, const Assertions& shown) {
  std::vector<Clause> all;
  all.reserve(assumed.size() + shown.size());
  for (const Assertion& assertion : assumed) all.push_back({assertion, false});
  for (const Assertion& assertion : shown) all.push_back({assertion, true});
  return all;
}

std::string in_lines(const std::vector<Clause>& clauses, const Notation& notation, const std::string& last) {
  std::string text;
  std::size_t brackets = 0;
  for (std::size_t i = 0; i < clauses.size(); ++i) {
    const auto& [assertion, is_shown] = clauses[i];
    text += "\n  ";
    if (!is_shown && i > 0 && clauses[i - 1].is_shown) {
      text += '(';
      ++brackets;
    }
    if (assertion.is_need) text += "(* defined *) ";
    text += notation(assertion);
    if (i + 1 < clauses.size() || !last.empty()) text += is_shown ? " /\\" : " ->";
  }
  return text + (last.empty() ? "" : "\n  " + last) + std::string(brackets, ')');
}

std::string comment(std::string_view text) {
  std::string safe;
  for (const char c : text) {
    // A quotation mark would open a string, in which the comment does not end.
    const char shown =
        c == '"' ? '\'' : (c != '\n' && std::iscntrl(static_cast<unsigned char>(c)) != 0 ? ' ' : c);
    if ((safe.ends_with('(') && c == '*') || (safe.ends_with('*') && c == ')')) safe += ' ';
    safe += shown;
    if (c == '\n') safe += "   ";
  }
  return "(* " + safe + " *)";
}

std::string Identifiers::fresh(std::string_view text) {
  const std::string stem = as_identifier(text);
  for (std::size_t copy = 1;; ++copy) {
    std::string name = copy == 1 ? stem : fmt::format("{}_{}", stem, copy);
    std::string key = name;
    std::ranges::transform(key, key.begin(),
                           [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
    if (taken_.insert(key).second) return name;
  }
}

}  // namespace hlcp::detail::coq
