// The part of the interpreter that reads what begins with a name: values, functions, sums and minima.

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "core/expr/pasted_meaning.hpp"

namespace hlcp::detail::journal {
namespace {

bool is_index(std::string_view label) { return label == "i" || label == "j"; }

/// Such as v^{+2}, where the sign belongs to the name.
const Syntax* after_plus(const Syntax* exponent) {
  const bool is_signed = exponent != nullptr && exponent->kind == Syntax::Kind::term &&
                         exponent->parts.front().kind == Syntax::Kind::prefix &&
                         exponent->parts.front().text == "+";
  return is_signed ? &exponent->parts[1] : nullptr;
}

bool is_minus_one(const Syntax& exponent) {
  const std::vector<Syntax>& parts = exponent.parts;
  if (exponent.is_bracket()) return is_minus_one(parts.front());
  return exponent.kind == Syntax::Kind::term && parts.size() == 2 && parts[0].text == "-" &&
         parts[1].text == "1";
}

/// Whether it may be printed without brackets round its argument.
bool is_operator_name(std::string_view function) {
  return function == "log" || function == "exp" || function == "arctan" || is_redefinable_function(function);
}

}  // namespace

Phrase Interpreter::named(const Syntax& factor, Factors& factors) {
  const Syntax& base = factor.base();
  Scripts scripts(factor);
  const Syntax* next = factors.beside();
  const bool is_before_bracket = next != nullptr && next->base().is_bracket();
  if (base.text == "∑" || ((base.text == "min" || base.text == "max" || base.text == "sum") &&
                           (!scripts.labels.empty() || !is_before_bracket)))
    return reduction(factor, factors);
  if (base.text == "log") return applied(base.text, factor, scripts, factors);
  std::string index;
  if (factor.is_name("Delta") && !lexicon_.is_known("Delta") && next != nullptr &&
      next->base().kind == Syntax::Kind::name) {
    scripts = Scripts(factors.take());
    const std::string name = full_name(next->base().text, scripts, index);
    if (const auto step = lexicon_.step_of(name))
      return with_scripts(note_use(name, *next, *step, index), scripts, factors);
  }
  const std::string name = full_name(base.text, scripts, index);
  if (lexicon_.is_function(name)) {
    if (lexicon_.is_value(name)) fail_between(source_, base.offset, name + "(...)", name + "*(...)");
    return applied(name, factor, scripts, factors);
  }
  if (name == "delta" && is_before_bracket && lexicon_.are_ours({name})) {
    if (auto proximity = proximity_at(next->base())) {
      const Scripts outer(factors.take());
      return with_scripts(with_scripts(std::move(*proximity), scripts, factors), outer, factors);
    }
  }
  Phrase result = value(name, base, index);
  if (is_before_bracket && next->base().parts.size() > 1)
    fail_at(
        source_, next->offset,
        fmt::format("the value of '{}' at this point has no name; give it a formula in [notation]", name));
  if (scripts.primes < Scripts(factor).primes && result.shape == Shape::vector)
    result.typed = Phrase::Typed::with_prime;
  // As in v_min.
  if (!scripts.labels.empty()) {
    result = compose_.reduce(scripts.labels.front()->text, {compose_.as_vector(std::move(result))});
    result.typed = Phrase::Typed::with_point;
    scripts.labels.clear();
  }
  return with_scripts(std::move(result), scripts, factors);
}

/// Takes those scripts into the name that belong to it. Of the labels, only a last "min" or "max" is left.
std::string Interpreter::full_name(std::string name, Scripts& scripts, std::string& index) {
  const auto takes = [&](const char* ending) {
    const bool is_known = lexicon_.is_known(name + ending);
    if (is_known) name += ending;
    return is_known;
  };
  const Syntax* extreme = nullptr;
  for (const Syntax* label : std::exchange(scripts.labels, {})) {
    const bool is_extreme = (label->text == "min" || label->text == "max") && index.empty() &&
                            !lexicon_.is_known(name + '_' + label->text) && lexicon_.has_entries(name);
    if (is_extreme && extreme == nullptr) {
      extreme = label;
    } else {
      name = labelled(name, *label, index);
    }
  }
  if (extreme != nullptr) scripts.labels.push_back(extreme);
  if (const Syntax* rest = after_plus(scripts.exponent); rest != nullptr && takes("_plus")) {
    if (scripts.exponent->parts.size() > 2 || !(rest->kind == Syntax::Kind::number || rest->is_name("T")))
      fail_between(source_, rest->offset, "a power of " + name, "a power with a plus sign");
    scripts.exponent = rest;
  }
  if (scripts.exponent != nullptr && scripts.exponent->text == "0" && lexicon_.is_value(name + '0')) {
    name += '0';
    scripts.exponent = nullptr;
  }
  while (scripts.primes > 0 && (takes("_next") || takes("_prime"))) --scripts.primes;
  return name;
}

std::string Interpreter::labelled(const std::string& name, const Syntax& label, std::string& index) const {
  std::string text = label.text;
  if (text == "-" && lexicon_.is_known(name))
    fail_between(source_, label.offset, fmt::format("the negative part ({})^-", name),
                 name + " before a step");
  if (text == "+") text = "plus";
  std::string apart = name + '_' + text;
  // Letters that happen to spell a Greek one, as x_i does, are not that letter.
  std::string together = is_greek_letter(name + text) ? apart : name + text;
  const bool is_entry = is_index(text) && index.empty() && lexicon_.has_entries(name);
  if (lexicon_.is_known(apart) && together != apart && lexicon_.is_value(together))
    fail_between(source_, label.offset, apart, together);
  if (lexicon_.is_known(apart)) return apart;
  if (lexicon_.is_known(together)) {
    if (is_entry) fail_between(source_, label.offset, together, "an entry of " + name);
    return together;
  }
  if (is_entry) {
    index = text;
    return name;
  }
  if (lexicon_.is_of_iterate(name) && text.starts_with('k'))
    fail_at(source_, label.offset,
            "iterates have no index here: a claim speaks of one step, with x before it and x_+ after");
  // As in d_{x_i} and x_{+,i}.
  if (text.size() > 1 && text.size() < 5 && is_index(text.substr(text.size() - 1)) && index.empty()) {
    Syntax stem = label;
    stem.text = text.substr(0, text.find_last_not_of("_,", text.size() - 2) + 1);
    std::string vector = labelled(name, stem, index);
    if (index.empty() && lexicon_.has_entries(vector)) {
      index = text.back();
      return vector;
    }
  }
  return apart;
}

Phrase Interpreter::value(const std::string& name, const Syntax& place, const std::string& index) {
  if (const auto known = lexicon_.value(name)) return note_use(name, place, *known, index);
  if (name == "e") return {Phrase::Kind::e, name, {}, Shape::number, place.offset};
  if (name.starts_with('\\'))
    fail_at(source_, place.offset, fmt::format("unknown command '{:.40}'", place.text));
  if (name != "inf" && !(lexicon_.names().is_provisional && is_name(name)))
    fail_at(source_, place.offset, describe_unknown(name, lexicon_.names(), false));
  return {Phrase::Kind::name, name};
}

/// The second vector of the problem is s in some papers and y in others. Where both stand, y is a third.
Phrase Interpreter::note_use(const std::string& name, const Syntax& place, Phrase phrase,
                             const std::string& index) {
  const auto is_second = [this](const Phrase& part) {
    return (part.is("y") || part.is("dy") || part.is("y_plus")) && lexicon_.are_ours({part.text});
  };
  if (name != "q_v" && !is_in_symbol_ && phrase.find(is_second) != nullptr)
    (name.find_first_of("yY") == std::string::npos ? has_s_ : has_y_) = true;
  if (has_s_ && has_y_)
    fail_between(source_, place.offset, "s is the same as y",
                 "s and y are two vectors, which [notation] must name");
  phrase.offset = place.offset;
  if (!index.empty()) {
    phrase.shape = Shape::entry;
    phrase.index = index;
  }
  has_vectors_ = has_vectors_ || phrase.shape >= Shape::vector;
  return phrase;
}

/// Such as δ(v₊) and δ(x, s; μ).
std::optional<Phrase> Interpreter::proximity_at(const Syntax& point) {
  const auto has_fence = [](const Syntax& member) {
    return member.has([](const Syntax& node) { return node.kind == Syntax::Kind::fence; });
  };
  if (std::ranges::any_of(point.parts, has_fence)) return std::nullopt;
  std::string members;
  for (const Syntax& member : point.parts) {
    const Phrase phrase = formula(member);
    const auto is_foreign = [this](const Phrase& part) {
      return !part.index.empty() || (part.kind == Phrase::Kind::name && !lexicon_.are_ours({part.text}));
    };
    if (phrase.find(is_foreign) != nullptr) return std::nullopt;
    members += (members.empty() ? "" : ",") + text_of(phrase);
  }
  static const std::map<std::string, std::string> known{{"v", "delta"},
                                                        {"x,y,mu", "delta"},
                                                        {"x*y,mu", "delta"},
                                                        {"v_plus", "delta_plus"},
                                                        {"x_plus,y_plus,mu", "delta_plus"},
                                                        {"x_plus*y_plus,mu", "delta_plus"},
                                                        {"v_next", "delta_next"},
                                                        {"x_plus,y_plus,mu_next", "delta_next"},
                                                        {"x_plus*y_plus,mu_next", "delta_next"}};
  const auto found = known.find(members);
  if (found == known.end() || !lexicon_.are_ours({found->second})) return std::nullopt;
  return Phrase{.kind = Phrase::Kind::name, .text = found->second, .typed = Phrase::Typed::with_point};
}

/// A function, perhaps with a base, a power or primes, and its argument.
Phrase Interpreter::applied(const std::string& function, const Syntax& place, Scripts scripts,
                            Factors& factors) {
  const Syntax* next = factors.beside();
  if (next == nullptr || (next->kind == Syntax::Kind::prefix && next->text != "√"))
    fail_at(source_, place.offset, fmt::format("'{}' needs an argument", function));
  const bool has_brackets = next->base().is_bracket();
  std::vector<Phrase> arguments;
  Scripts outer;
  if (has_brackets) {
    outer = Scripts(factors.take());
    for (const Syntax& member : next->base().parts) arguments.push_back(formula(member));
  } else {
    arguments.push_back(bare_argument(function, factors));
  }
  const Phrase argument = arguments.front().bare();
  Phrase result = call(function, place, std::move(arguments));
  // Brackets that the argument of such a function needs anyway may hold only a part of it.
  const bool is_letter = argument.kind == Phrase::Kind::name || argument.kind == Phrase::Kind::number ||
                         argument.kind == Phrase::Kind::call;
  const bool may_be_part =
      is_operator_name(function) ? !is_letter : !argument.index.empty() && result.index.empty();
  if (has_brackets && may_be_part && !outer.is_plain && outer.exponent != nullptr &&
      !outer.exponent->is_name("T")) {
    const Phrase degree = formula(*outer.exponent);
    fail_between(source_, outer.exponent->offset,
                 fmt::format("{}({})", function, text_of(compose_.power(argument, degree))),
                 text_of(compose_.power(result, degree)));
  }
  const auto is_index_label = [](const Syntax& node) {
    return node.kind == Syntax::Kind::label && is_index(node.text);
  };
  const Syntax* after = has_brackets && may_be_part ? factors.beside() : nullptr;
  if (after != nullptr &&
      (is_operator_name(function)
           ? after->base().is_bracket() && argument.kind == Phrase::Kind::sum && function != "exp"
           : after->has(is_index_label)))
    refuse_factor(function, compose_.apply(Phrase::Kind::bracket, "", {argument}), factors);
  if (scripts.primes > 0 &&
      (argument.kind != Phrase::Kind::name || !lexicon_.is_free_of(function, argument.text)))
    fail_at(source_, place.offset,
            fmt::format("a prime needs a variable as the argument, and one that the function has not "
                        "otherwise; define \"{0}_prime(t)\" = \"diff({0}(t), t)\"",
                        function));
  if (scripts.primes > 4 || scripts.labels.size() > (function == "log" ? 1 : 0))
    fail_at(source_, place.offset, "these scripts have no meaning here");
  for (; scripts.primes > 0; --scripts.primes)
    result = compose_.apply(Phrase::Kind::call, "diff", {std::move(result), argument});
  if (!scripts.labels.empty()) {
    if (scripts.labels.front()->parts.empty())
      fail_at(source_, place.offset, "this script has no meaning here");
    result = compose_.quotient(std::move(result),
                               compose_.call("log", formula(scripts.labels.front()->parts.front())));
    scripts.labels.clear();
  }
  if (scripts.exponent != nullptr) {
    if (is_minus_one(*scripts.exponent))
      fail_between(source_, place.offset, "1/" + function + "(...)", "the inverse of " + function);
    Factors none;
    result = raised(std::move(result), scripts, none);
  }
  result.offset = place.offset;
  return with_scripts(std::move(result), outer, factors);
}

/// An argument without brackets is one factor, and only another function may follow it.
Phrase Interpreter::bare_argument(const std::string& function, Factors& factors) {
  const Syntax& syntax = factors.left.front();
  const bool is_group = syntax.base().kind == Syntax::Kind::group;
  Phrase argument = is_group ? formula(factors.take().base().parts.front()) : factor(factors);
  if (is_group && !syntax.scripts().empty())
    fail_between(source_, syntax.offset, "a script on the argument of " + function, "a script on its value");
  if (factors.beside() == nullptr || !lexicon_.is_function(factors.beside()->base().text))
    refuse_factor(function, argument, factors);
  if (!factors.left.empty() && factors.left.front().join == "/") {
    const std::string divisor = text_of(factor(factors));
    fail_between(source_, syntax.offset, fmt::format("{}({}/{})", function, text_of(argument), divisor),
                 fmt::format("{}({})/{}", function, text_of(argument.bare()), divisor));
  }
  return argument;
}

Phrase Interpreter::call(const std::string& function, const Syntax& place, std::vector<Phrase> arguments) {
  const bool is_extreme = function == "min" || function == "max";
  if (function == "norm" || function == "dot") {
    for (Phrase& argument : arguments) argument = compose_.as_vector(std::move(argument));
  }
  if (function == "norm" || function == "dot" || function == "sum" || (is_extreme && arguments.size() == 1))
    return compose_.reduce(function, std::move(arguments));
  if (is_extreme) compose_.settle_ones(arguments);
  const bool is_own = lexicon_.is_defined(function);
  if (function == "diag" && !is_own && arguments.size() == 1) {
    Phrase matrix =
        compose_.apply(Phrase::Kind::bracket, "", {compose_.as_vector(std::move(arguments.front()))});
    matrix.shape = Shape::matrix;
    return matrix;
  }
  for (const Phrase& argument : arguments) compose_.refuse_matrix(argument);
  Phrase result = compose_.apply(Phrase::Kind::call, function == "arctan" && !is_own ? "atan" : function,
                                 std::move(arguments));
  if (!is_own) return result;
  const Shape shape = lexicon_.shape_of(result);
  if (!result.index.empty() && shape == Shape::number && !lexicon_.names().is_provisional)
    fail_at(source_, place.offset, fmt::format("'{}' takes a whole vector, and this is one entry", function));
  if (result.index.empty()) result.shape = shape;
  // The function may be one of vectors.
  has_vectors_ = has_vectors_ || result.shape == Shape::vector ||
                 (lexicon_.are_ours({"v"}) && std::ranges::any_of(result.parts, is_multiple_of_e));
  return result;
}

/// The index and the limits of a sum or a minimum can only be those of all coordinates.
Phrase Interpreter::reduction(const Syntax& sign, Factors& factors) {
  const std::string function = sign.base().text == "∑" ? "sum" : sign.base().text;
  const Scripts scripts(sign);
  std::string index;
  for (const std::string letter : {"i", "j"}) {
    const std::string limits = scripts.labels.size() == 1 ? scripts.labels.front()->text : "";
    if (limits == letter || limits == letter + "==1" || limits == "1<=" + letter + "<=n" ||
        limits == letter + "==1,…,n")
      index = letter;
  }
  if (index.empty() != scripts.labels.empty() || scripts.primes > 0 ||
      (scripts.exponent != nullptr && !scripts.exponent->is_name("n")))
    fail_at(source_, sign.offset, "it can only run over all coordinates, as i = 1 to n does");
  if (factors.beside() == nullptr)
    fail_at(source_, sign.offset, fmt::format("'{}' needs an argument", function));
  const bool is_one_factor = factors.left.size() == 1;
  Phrase term = product(factors);
  if (!index.empty() && !term.index.empty() && term.index != index)
    fail_at(source_, term.offset,
            fmt::format("the indices {} and {} cannot be told apart; use min and max", index, term.index));
  const bool ends_in_number =
      !is_one_factor && term.kind == Phrase::Kind::product && term.parts.back().shape == Shape::number;
  factors.loose_factor = ends_in_number ? text_of(term.parts.back()) : "";
  // Such a factor may be taken out of a sum, but out of a minimum only if it is positive.
  if (function != "sum" && ends_in_number && term.parts.back().kind != Phrase::Kind::number)
    fail_between(source_, term.offset, fmt::format("{}({})", function, text_of(term)),
                 fmt::format("the same with {} outside", factors.loose_factor));
  return factors.open_reduction.emplace(compose_.reduce(function, {std::move(term)}));
}

}  // namespace hlcp::detail::journal
