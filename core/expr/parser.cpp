#include "core/expr/parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/expr/derivative.hpp"
#include "core/expr/pasted.hpp"
#include "core/expr/print.hpp"
#include "core/expr/suggest.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t max_nesting = 200;
constexpr std::size_t max_depth = 1000;
constexpr std::size_t max_terms = 200'000;
constexpr std::array<std::string_view, 11> builtins{"sqrt", "exp", "log", "abs",  "ceil", "min",
                                                    "max",  "sum", "dot", "norm", "diff"};

constexpr std::array<std::string_view, 11> redefinable{"sin",  "cos",  "tan",  "cot",  "sec", "csc",
                                                       "atan", "sinh", "cosh", "tanh", "coth"};

/// The functions that are formulas in others. The hyperbolic ones share one exponential, so that their
/// identities are rational ones.
std::optional<Expr> composed_function(std::string_view name, const Expr& u) {
  if (name == "tan") return Expr::apply(Op::sin, {u}) / Expr::apply(Op::cos, {u});
  if (name == "cot") return Expr::apply(Op::cos, {u}) / Expr::apply(Op::sin, {u});
  if (name == "sec" || name == "csc") return 1 / Expr::apply(name == "sec" ? Op::cos : Op::sin, {u});
  if (!name.ends_with('h')) return std::nullopt;
  const Expr growth = Expr::apply(Op::exp, {u});
  if (name == "sinh") return (growth - 1 / growth) / 2;
  if (name == "cosh") return (growth + 1 / growth) / 2;
  return name == "tanh" ? 1 - 2 / (sqr(growth) + 1) : 1 + 2 / (sqr(growth) - 1);
}

/// What a formula shares with the definitions that it expands.
struct Expansion {
  const Names& names;
  std::vector<std::string_view> open_definitions{};
  /// The argument that each parameter of those stands for.
  Substitution arguments{};
  std::size_t nesting = 0;
  std::size_t terms = 0;
};

class Parser {
 public:
  Parser(const Source& source, Expansion& expansion, std::map<std::string_view, Expr> parameters = {})
      : source_(source),
        tokens_(tokenize(source)),
        expansion_(expansion),
        parameters_(std::move(parameters)) {}

  Expr whole_expression() {
    const Expr result = sum();
    finish();
    return result;
  }

  Condition whole_condition() {
    Condition condition;
    do {
      chain(condition);
    } while (accept("and"));
    finish();
    return condition;
  }

  Range whole_range() {
    Range range;
    range.lower_closed = accept("[");
    if (!range.lower_closed && !accept("(")) fail(peek(), "a range starts with ( or [, as in \"(1/2, inf)\"");
    if (!accept_infinity("-")) range.lower = sum();
    expect(",");
    if (!accept_infinity("+") && !accept("inf")) range.upper = sum();
    range.upper_closed = accept("]");
    if (!range.upper_closed) expect(")");
    finish();
    return range;
  }

 private:
  [[nodiscard]] const Token& peek() const { return tokens_[next_]; }
  [[noreturn]] void fail(const Token& at, std::string_view cause) const {
    fail_at(source_, at.offset, cause);
  }

  [[noreturn]] void fail_expecting(std::string_view wanted) const {
    if (peek().kind == Token::Kind::end)
      fail(peek(), fmt::format("expected {}, but the formula ends", wanted));
    if (peek().text == "=") fail(peek(), "write == for equality");
    fail(peek(), fmt::format("expected {}, but found '{:.40}'", wanted, peek().text));
  }

  bool accept(std::string_view text) {
    if (peek().text != text) return false;
    ++next_;
    return true;
  }

  bool accept_infinity(std::string_view sign) {
    return peek().text == sign && tokens_[next_ + 1].text == "inf" && accept(sign) && accept("inf");
  }

  void expect(std::string_view text) {
    if (!accept(text)) fail_expecting(fmt::format("'{}'", text));
  }

  void finish() const {
    if (peek().kind != Token::Kind::end) fail_expecting("an operator such as * or the end");
  }

  [[nodiscard]] Expr limited(const Expr& e) const {
    if (e.depth() > max_depth || e.size() > max_terms) {
      fail(peek(),
           fmt::format("the formula is past the limits of {} terms and depth {}", max_terms, max_depth));
    }
    return e;
  }

  void chain(Condition& condition) {
    Expr left = sum();
    for (bool first = true;; first = false) {
      const std::string_view sign = peek().text;
      if (sign != "==" && !sign.starts_with('<') && !sign.starts_with('>')) {
        if (first) fail_expecting("an operator such as * or a comparison (< <= == >= >)");
        return;
      }
      ++next_;
      const Expr right = sum();
      Relation relation = sign.size() == 1 ? Relation::less : Relation::less_equal;
      if (sign == "==") relation = Relation::equal;
      condition.push_back(sign.starts_with('>') ? Comparison{right, relation, left, true}
                                                : Comparison{left, relation, right});
      left = right;
    }
  }

  Expr sum() {
    Expr result = product();
    while (peek().text == "+" || peek().text == "-") {
      const Op op = tokens_[next_++].text == "+" ? Op::add : Op::subtract;
      result = limited(Expr::apply(op, {result, product()}));
    }
    return result;
  }

  Expr product() {
    Expr result = signed_power();
    while (peek().text == "*" || peek().text == "/") {
      const Op op = tokens_[next_++].text == "*" ? Op::multiply : Op::divide;
      result = limited(Expr::apply(op, {result, signed_power()}));
    }
    return result;
  }

  Expr signed_power() {
    if (++expansion_.nesting > max_nesting)
      fail(peek(), fmt::format("nested past the limit of {} levels", max_nesting));
    if (++expansion_.terms > max_terms)
      fail(peek(), fmt::format("expands past the limit of {} terms", max_terms));
    Expr result;
    if (accept("-")) {
      result = -signed_power();
    } else if (accept("+")) {
      result = signed_power();
    } else {
      result = atom();
      if (accept("^")) result = pow(result, signed_power());
    }
    --expansion_.nesting;
    return limited(result);
  }

  Expr atom() {
    const Token token = peek();
    if (accept("(")) {
      const Expr inner = sum();
      expect(")");
      return inner;
    }
    if (token.kind != Token::Kind::number && !is_name(token.text)) fail_expecting("a number, a name or '('");
    ++next_;
    if (token.kind == Token::Kind::name) return accept("(") ? call(token) : name(token);
    try {
      return Expr(parse_rational(token.text));
    } catch (const InputError& error) {
      fail(token, error.what());
    }
  }

  [[nodiscard]] std::optional<Expr> variable(std::string_view text) const {
    if (const auto found = parameters_.find(text); found != parameters_.end()) return found->second;
    const auto& variables = expansion_.names.variables;
    if (const auto found = variables.find(text); found != variables.end()) return found->second;
    return std::nullopt;
  }

  [[nodiscard]] const Definition* definition(std::string_view text) const {
    const Definitions* all = expansion_.names.definitions;
    return all != nullptr && all->contains(text) ? &all->find(text)->second : nullptr;
  }

  /// Those of the place, and the parameters under their own names.
  [[nodiscard]] Names names_with(const std::map<std::string_view, Expr>& parameters) const {
    Names names = expansion_.names;
    for (const auto& [text, value] : parameters) {
      const std::string own(text);
      names.variables.insert_or_assign(own, Expr::variable(own, value.is_vector()));
      names.own.insert(own);
      names.yielding.erase(own);
    }
    return names;
  }

  [[noreturn]] void fail_unknown(const Token& token, bool function) const {
    const Names names = names_with(parameters_);
    if (const auto meaning =
            function || token.text == "e" ? std::nullopt : meaning_if_pasted(token.text, names))
      fail(token, fmt::format("unknown name '{:.40}'; a plain formula has {} for it", token.text, *meaning));
    fail(token, describe_unknown(token.text, names, function));
  }

  void note_ambiguity(const std::string& clause) const {
    if (expansion_.names.ambiguities != nullptr) expansion_.names.ambiguities->insert(clause);
  }

  Expr name(const Token& token) {
    if (const auto found = variable(token.text)) {
      const bool hides = definition(token.text) != nullptr && !parameters_.contains(token.text);
      if (hides) note_ambiguity(name_clash(token.text));
      return *found;
    }
    if (const Definition* found = definition(token.text)) return expand(token, *found, {});
    if (token.text == "pi") return pi();
    if (is_builtin_function(token.text) || is_redefinable_function(token.text))
      fail(token, fmt::format("'{0}' is a function: write {0}(...)", token.text));
    fail_unknown(token, false);
  }

  Expr call(const Token& token) {
    const Definition* defined = definition(token.text);
    const bool is_known =
        is_builtin_function(token.text) || (is_redefinable_function(token.text) && !variable(token.text));
    if (defined == nullptr && !is_known) {
      if (variable(token.text))
        fail(token, fmt::format("'{0}' is not a function: for a product write {0}*(...)", token.text));
      fail_unknown(token, true);
    }
    std::vector<Expr> arguments;
    do {
      arguments.push_back(sum());
    } while (accept(","));
    expect(")");
    return defined != nullptr ? expand(token, *defined, arguments) : builtin(token, arguments);
  }

  void require_count(const Token& token, const std::vector<Expr>& arguments, std::size_t count) const {
    if (arguments.size() != count) {
      fail(token, fmt::format("'{}' takes {} argument{}, not {}", token.text, count, count == 1 ? "" : "s",
                              arguments.size()));
    }
  }

  Expr expand(const Token& token, const Definition& defined, const std::vector<Expr>& arguments) {
    require_count(token, arguments, defined.parameters.size());
    auto& open = expansion_.open_definitions;
    if (std::ranges::find(open, token.text) != open.end())
      fail(token, fmt::format("'{}' is defined in terms of itself", token.text));
    // The body is read with fresh names, so that diff inside it is taken before the arguments go in.
    // A plain name sees the parameters of the function that uses it.
    std::map<std::string_view, Expr> parameters;
    if (arguments.empty()) parameters = parameters_;
    Substitution values;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      const Expr fresh = Expr::variable(fmt::format("{}#{}", token.text, i), arguments[i].is_vector());
      parameters.emplace(defined.parameters[i], fresh);
      values.emplace(fresh, arguments[i]);
    }
    open.push_back(token.text);
    expansion_.arguments.insert(values.begin(), values.end());
    const Source& text =
        defined.uses ? read_at_use(std::string(token.text), defined, names_with(parameters)) : defined.body;
    Expr body = Parser(text, expansion_, std::move(parameters)).whole_expression();
    open.pop_back();
    for (const auto& parameter : values) expansion_.arguments.erase(parameter.first);
    const std::vector<Expr> used = subexpressions({body});
    for (const auto& parameter : values) {
      if (std::ranges::find(used, parameter.first) == used.end())
        body = Expr::apply(Op::guard, {body, parameter.first});
    }
    return substitute(body, values);
  }

  [[nodiscard]] Expr reduce(const Token& token, Op op, const Expr& argument) const {
    if (!argument.is_vector()) fail(token, fmt::format("'{}' needs a vector here", token.text));
    return Expr::apply(op, {argument});
  }

  /// Whether a parameter in `e`, other than `skipped`, stands for something that depends on `variable`.
  [[nodiscard]] bool hides(const Expr& e, const Expr& variable, const Expr& skipped) const {
    return std::ranges::any_of(subexpressions({e}), [&](const Expr& part) {
      const auto argument = expansion_.arguments.find(part);
      if (part == skipped || part == variable || argument == expansion_.arguments.end()) return false;
      return variables_of({argument->second}).contains(variable.name()) ||
             hides(argument->second, variable, variable);
    });
  }

  [[nodiscard]] Expr differentiate(const Token& token, const Expr& expression,
                                   const Expr& with_respect_to) const {
    if (with_respect_to.op() != Op::variable) fail(token, "the second argument of 'diff' must be a variable");
    for (Expr alias = with_respect_to; alias.op() == Op::variable; alias = expansion_.arguments.at(alias)) {
      if (hides(expression, alias, with_respect_to)) {
        fail(token,
             "ambiguous: a parameter stands for a number, but its argument depends on the variable of this "
             "'diff'; write diff where the formula is");
      }
      if (!expansion_.arguments.contains(alias)) break;
    }
    const Names& names = expansion_.names;
    for (const std::string& other : variables_of({expression})) {
      if (other != with_respect_to.name() && names.dependent.contains(other) &&
          names.variables.contains(with_respect_to.name())) {
        note_ambiguity(fmt::format("its diff by '{}' would hold '{}' fixed; write out the formula of that",
                                   with_respect_to.name(), other));
      }
    }
    try {
      const Differentiation taken{expression, with_respect_to, derivative(expression, with_respect_to)};
      if (names.derivatives != nullptr && std::ranges::count(*names.derivatives, taken) == 0)
        names.derivatives->push_back(taken);
      return Expr::apply(Op::guard, {taken.slope, expression});
    } catch (const InputError& error) {
      fail(token, error.what());
    }
  }

  [[nodiscard]] Expr builtin(const Token& token, const std::vector<Expr>& arguments) const {
    const std::string_view text = token.text;
    if (text == "min" || text == "max") {
      if (arguments.size() == 1)
        return reduce(token, text == "min" ? Op::smallest : Op::largest, arguments[0]);
      Expr result = arguments[0];
      for (std::size_t i = 1; i < arguments.size(); ++i) {
        result = limited(Expr::apply(text == "min" ? Op::min : Op::max, {result, arguments[i]}));
      }
      return result;
    }
    require_count(token, arguments, text == "dot" || text == "diff" ? 2 : 1);
    if (text == "diff") return differentiate(token, arguments[0], arguments[1]);
    if (text == "dot") {
      if (!arguments[0].is_vector() || !arguments[1].is_vector()) fail(token, "'dot' needs two vectors");
      return Expr::apply(Op::sum, {arguments[0] * arguments[1]});
    }
    if (const auto composed = composed_function(text, arguments[0])) return *composed;
    for (const Op op : {Op::sqrt, Op::exp, Op::log, Op::abs, Op::ceil, Op::sin, Op::cos, Op::atan}) {
      if (text == function_name(op)) return Expr::apply(op, arguments);
    }
    return reduce(token, text == "sum" ? Op::sum : Op::norm, arguments[0]);
  }

  const Source& source_;
  std::vector<Token> tokens_;
  std::size_t next_ = 0;
  Expansion& expansion_;
  std::map<std::string_view, Expr> parameters_;
};

}  // namespace

std::string signature(const std::string& name, const Definition& definition) {
  return definition.parameters.empty() ? name
                                       : fmt::format("{}({})", name, fmt::join(definition.parameters, ", "));
}

std::string name_clash(std::string_view name) {
  return fmt::format("it uses '{}', which the file defines and the language also has; rename the definition",
                     name);
}

Names scalar_names(const std::vector<std::string>& variables) {
  Names names;
  for (const std::string& name : variables) names.variables.emplace(name, Expr::variable(name));
  return names;
}

Expr parse_expression(const Source& source, const Names& names) {
  Expansion expansion{names};
  return Parser(as_plain(source, names), expansion).whole_expression();
}

Condition parse_condition(const Source& source, const Names& names) {
  Expansion expansion{names};
  return Parser(as_plain(source, names), expansion).whole_condition();
}

Range parse_range(const Source& source, const Names& names) {
  Expansion expansion{names};
  return Parser(as_plain(source, names), expansion).whole_range();
}

bool is_builtin_function(std::string_view name) {
  return std::ranges::find(builtins, name) != builtins.end();
}

bool is_redefinable_function(std::string_view name) { return std::ranges::count(redefinable, name) != 0; }

std::string describe_unknown(std::string_view word, const Names& names, bool is_function) {
  std::vector<std::string> known;
  if (is_function) {
    known.assign(builtins.begin(), builtins.end());
    known.insert(known.end(), redefinable.begin(), redefinable.end());
  } else {
    for (const auto& entry : names.variables) known.push_back(entry.first);
  }
  if (names.definitions != nullptr) {
    for (const auto& [text, entry] : *names.definitions) {
      if (entry.parameters.empty() != is_function) known.push_back(text);
    }
  }
  const std::string hint = word == "e" && !is_function
                               ? "; write exp(1) for Euler's number, and 1 for the vector of ones"
                               : symbol_suggestion(word, known);
  return fmt::format("unknown {} '{:.40}'{}", is_function ? "function" : "name", word, hint);
}

}  // namespace hlcp::detail
