#include "core/expr/pasted_meaning.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace hlcp::detail::journal {
namespace {

constexpr int max_meaning_depth = 200;

bool is_transpose(const Syntax& script) {
  return script.kind == Syntax::Kind::superscript && script.parts.front().is_name("T");
}

bool is_power_of_e(const Syntax& node) {
  return node.base().is_name("e") && std::ranges::any_of(node.scripts(), [](const Syntax& script) {
           return script.kind == Syntax::Kind::superscript && !is_transpose(script);
         });
}

bool is_literal(const Phrase& phrase) {
  return phrase.find([](const Phrase& part) {
    return part.kind == Phrase::Kind::name || part.kind == Phrase::Kind::e || part.kind == Phrase::Kind::call;
  }) == nullptr;
}

bool is_step(const Phrase& phrase) {
  return phrase.typed == Phrase::Typed::as_step_of_x || phrase.typed == Phrase::Typed::as_step_of_y;
}

/// The summand is one bracket, perhaps with a power.
bool is_fenced_off(const Phrase& summand) {
  return (summand.kind == Phrase::Kind::power ? summand.parts.front() : summand).kind ==
         Phrase::Kind::bracket;
}

}  // namespace

const Syntax& Interpreter::Factors::take() {
  const Syntax& next = left.front();
  left = left.subspan(1);
  return next;
}

const Syntax* Interpreter::Factors::beside() const {
  return !left.empty() && left.front().join.empty() ? &left.front() : nullptr;
}

Interpreter::Scripts::Scripts(const Syntax& factor) {
  for (const Syntax& script : factor.scripts()) {
    if (script.kind == Syntax::Kind::label) labels.push_back(&script);
    if (script.kind == Syntax::Kind::prime) ++primes;
    if (script.kind != Syntax::Kind::superscript) continue;
    exponent = &script.parts.front();
    is_plain = script.is_plain;
  }
}

Interpreter::Interpreter(const Source& source, const Lexicon& lexicon, const Syntax& whole)
    : source_(source), lexicon_(lexicon), compose_(source, whole.has(is_power_of_e)) {}

Phrase Interpreter::formula(const Syntax& syntax) {
  Phrase result = sum(syntax);
  result.offset = syntax.offset;
  return result;
}

Phrase Interpreter::sum(const Syntax& syntax) {
  std::vector<Phrase> terms;
  std::optional<Phrase> open;
  for (const Syntax& term : syntax.parts_as(Syntax::Kind::sum)) {
    Factors factors{term.parts_as(Syntax::Kind::term)};
    Phrase next = joined(terms.empty() ? '+' : term.join.front(), product(factors));
    // As in δ+ − δ, from a PDF file.
    if (term.join == "+" && term.parts_as(Syntax::Kind::term).front().text == "-") {
      const Phrase& before =
          terms.back().kind == Phrase::Kind::product ? terms.back().parts.back() : terms.back();
      if (before.kind == Phrase::Kind::name && lexicon_.is_known(before.text + "_plus"))
        fail_between(source_, term.offset, before.text + " + (" + text_of(next) + ')',
                     before.text + "_+ " + text_of(next));
    }
    // A sum ends at a sign only if brackets say so, or if another sum follows. No entry is left outside it.
    if (open && (!next.index.empty() || !(is_fenced_off(open->parts.front()) || factors.open_reduction))) {
      const std::string summand = text_of(open->parts.front());
      fail_between(source_, next.offset,
                   fmt::format("{}({} {} {})", open->text, summand, next.join, text_of(next)),
                   fmt::format("{} {} {}", text_of(*open), next.join, text_of(next)));
    }
    if (factors.open_reduction) open = std::move(factors.open_reduction);
    terms.push_back(std::move(next));
  }
  return compose_.sum(std::move(terms));
}

Phrase Interpreter::product(Factors& factors) {
  std::vector<Phrase> all{factor(factors)};
  bool is_dotted = false;
  while (!factors.left.empty()) {
    const Syntax& syntax = factors.left.front();
    if (syntax.join.empty() && syntax.base().kind == Syntax::Kind::number)
      fail_at(source_, syntax.offset, "expected a sign such as * before a number");
    Phrase next = joined(syntax.join == "/" ? '/' : '*', factor(factors));
    if (syntax.join == "/" && (factors.beside() != nullptr || !factors.loose_factor.empty()))
      refuse_factor(text_of(compose_.product(all)) + '/', next, factors);
    if (syntax.join.empty()) check_neighbours(all.back(), syntax, next);
    is_dotted = is_dotted || (syntax.join == "·" && next.shape == Shape::vector &&
                              std::ranges::count(all, Shape::vector, &Phrase::shape) != 0);
    all.push_back(std::move(next));
  }
  Phrase whole = compose_.product(std::move(all));
  if (is_dotted) whole.typed = Phrase::Typed::with_dot;
  // Whatever else a formula has, μe is a point of the central path.
  const auto is_mu = [](const Phrase& part) { return part.is("mu"); };
  has_vectors_ = has_vectors_ || (std::ranges::any_of(whole.parts, is_mu) && is_multiple_of_e(whole));
  return whole;
}

/// Two factors without a sign between them might be something else than a product.
void Interpreter::check_neighbours(const Phrase& left, const Syntax& syntax, const Phrase& right) const {
  const Phrase* last = &left;
  while (last->kind == Phrase::Kind::sign) last = &last->parts.front();
  const auto stop = [&](const std::string& other) {
    fail_between(source_, syntax.offset, text_of(*last) + '*' + text_of(right), other);
  };
  if (last->kind == Phrase::Kind::number && syntax.base().kind == Syntax::Kind::fraction && is_literal(right))
    stop(last->text + " + " + text_of(right));
  if (last->typed == Phrase::Typed::with_prime && right.shape != Shape::number)
    stop(fmt::format("dot({}, {})", last->text.substr(0, last->text.rfind('_')), text_of(right)));
  if (last->shape == Shape::vector && right.typed == Phrase::Typed::with_transpose)
    stop(fmt::format("{} as a part of what is transposed", text_of(*last)));
  if (syntax.base().is_bracket() && right.typed != Phrase::Typed::with_transpose)
    refuse_point(last->kind == Phrase::Kind::power ? last->parts.front() : *last, syntax, right);
}

/// Brackets that a factor would not need may hold the point at which to take what stands before them.
void Interpreter::refuse_point(const Phrase& head, const Syntax& syntax, const Phrase& right) const {
  const Phrase& inside = (right.kind == Phrase::Kind::power ? right.parts.front() : right).bare();
  const auto stop = [&](const std::string& other) {
    fail_between(source_, syntax.offset, text_of(head) + '*' + text_of(right), other);
  };
  const std::string value = fmt::format("the value of {} at {}", text_of(head), text_of(inside));
  if (syntax.base().parts.front().kind == Syntax::Kind::number)
    stop(syntax.scripts().empty() ? value + ", or the number of an equation" : value);
  const bool is_symbol = head.typed == Phrase::Typed::as_symbol;
  if ((head.kind != Phrase::Kind::name && !is_symbol) || head.typed == Phrase::Typed::with_point ||
      !Scripts(syntax).labels.empty())
    return;
  const bool depends = is_symbol ? !is_literal(head) : lexicon_.depends_on_point(head.text);
  const bool has_scripts = !syntax.scripts().empty();
  const bool is_bare_name =
      inside.kind == Phrase::Kind::name && !(has_scripts && !syntax.base().parts.front().scripts().empty());
  const bool needs_brackets =
      inside.kind == Phrase::Kind::sum || (has_scripts && inside.kind != Phrase::Kind::name);
  if (is_bare_name || (depends && (inside.shape == Shape::vector || !needs_brackets))) stop(value);
}

/// Throws if a factor follows that could be inside `head(inner)` or outside.
void Interpreter::refuse_factor(const std::string& head, const Phrase& inner, Factors& factors) {
  if (!factors.loose_factor.empty())
    fail_between(source_, inner.offset, fmt::format("{}({})", head, text_of(inner)),
                 fmt::format("the same with {} outside", factors.loose_factor));
  if (factors.beside() == nullptr) return;
  const std::size_t offset = factors.beside()->offset;
  const Phrase next = factor(factors);
  const std::string alone =
      head.ends_with('/') || head.ends_with('^') ? text_of(inner) : '(' + text_of(inner.bare()) + ')';
  fail_between(source_, offset, fmt::format("{}({}*{})", head, text_of(inner), text_of(next)),
               fmt::format("({}{})*{}", head, alone, text_of(next)));
}

Phrase Interpreter::factor(Factors& factors) {
  const Syntax& syntax = factors.take();
  if (++depth_ > max_meaning_depth)
    fail_at(source_, syntax.offset, fmt::format("nested past the limit of {} levels", max_meaning_depth));
  Phrase result{Phrase::Kind::number};
  if (syntax.kind == Syntax::Kind::prefix) {
    result = syntax.text == "√" ? root(factors)
                                : compose_.apply(Phrase::Kind::sign, syntax.text, {factor(factors)});
  } else if (syntax.base().kind == Syntax::Kind::name) {
    result = named(syntax, factors);
  } else {
    Scripts scripts(syntax);
    Phrase base = closed(syntax.base(), scripts);
    base.offset = syntax.offset;
    const auto is_negative_part = [](const Syntax* label) { return label->text == "-"; };
    // Some papers make the negative part min(u, 0), and others max(-u, 0).
    const bool is_squared = scripts.exponent != nullptr && scripts.exponent->text == "2";
    if (std::ranges::any_of(scripts.labels, is_negative_part) && &syntax != measured_ && !is_squared)
      fail_between(source_, syntax.offset, fmt::format("min({}, 0)", text_of(base.bare())),
                   fmt::format("-min({}, 0)", text_of(base.bare())));
    result = with_scripts(std::move(base), scripts, factors);
  }
  --depth_;
  result.offset = syntax.offset;
  return result;
}

/// What follows a √, which has lost its bar.
Phrase Interpreter::root(Factors& factors) {
  const Syntax& syntax = factors.left.front();
  if (syntax.kind == Syntax::Kind::group) return compose_.call("sqrt", formula(factors.take().parts.front()));
  Phrase radicand = factor(factors);
  if (radicand.kind == Phrase::Kind::power) {
    fail_between(source_, syntax.offset, text_of(compose_.call("sqrt", radicand)),
                 text_of(compose_.power(compose_.call("sqrt", radicand.parts[0]), radicand.parts[1])));
  }
  if (syntax.kind == Syntax::Kind::number && syntax.text == "1")
    fail_between(source_, syntax.offset, "sqrt(1)", "the root of 1 and of more, whose bar was lost");
  const Syntax* next = factors.beside();
  const bool ends_here = next != nullptr && (next->text == "√" || lexicon_.is_function(next->base().text));
  if (!syntax.is_bracket() && !ends_here) refuse_factor("sqrt", radicand, factors);
  return compose_.call("sqrt", std::move(radicand));
}

/// A factor that is no name, without its scripts, but for those that name a norm.
Phrase Interpreter::closed(const Syntax& base, Scripts& scripts) {
  if (base.kind == Syntax::Kind::number) return number_phrase(base.text);
  if (base.kind == Syntax::Kind::fence) return fenced(base, scripts);
  Phrase first = formula(base.parts.front());
  if (base.kind == Syntax::Kind::fraction)
    return compose_.quotient(std::move(first), formula(base.parts.back()));
  if (base.kind == Syntax::Kind::root && base.parts.size() == 1)
    return compose_.call("sqrt", std::move(first));
  if (base.kind == Syntax::Kind::root)
    return compose_.power(std::move(first),
                          compose_.quotient(number_phrase("1"), formula(base.parts.back())));
  // Braces that are no argument do not show in print.
  const bool is_compound =
      first.kind == Phrase::Kind::power || (first.kind == Phrase::Kind::product && !is_step(first));
  const bool has_scripts = scripts.exponent != nullptr || scripts.primes > 0 || !scripts.labels.empty();
  if (first.kind == Phrase::Kind::sum || text_of(first).starts_with('-') || (is_compound && has_scripts))
    fail_between(source_, base.offset, '(' + text_of(first) + ')', text_of(first) + " without brackets");
  return first;
}

Phrase Interpreter::fenced(const Syntax& fence, Scripts& scripts) {
  if (fence.parts.size() != (fence.text == "⟨⟩" ? 2 : 1)) {
    fail_at(source_, fence.offset,
            fence.text == "⟨⟩" ? "an inner product needs two vectors"
                               : "a list in brackets needs a function before it");
  }
  const Syntax* inside = &fence.parts.front();
  if (fence.text == "||" || fence.text == "‖‖") {
    for (measured_ = inside; measured_->kind == Syntax::Kind::group;) measured_ = &measured_->parts.front();
  }
  // Bars show where braces begin and end.
  while (inside->kind == Syntax::Kind::group) inside = &inside->parts.front();
  const bool is_symbol = fence.text == given_fence;
  const bool was_in_symbol = std::exchange(is_in_symbol_, is_in_symbol_ || is_symbol);
  Phrase inner = formula(*inside);
  is_in_symbol_ = was_in_symbol;
  if (is_symbol) {
    Phrase symbol = compose_.apply(Phrase::Kind::bracket, "", {std::move(inner)});
    symbol.typed = Phrase::Typed::as_symbol;
    return symbol;
  }
  if (fence.text == "⟨⟩") return inner_product(std::move(inner), formula(fence.parts.back()));
  if (fence.text == "||") return compose_.call("abs", std::move(inner));
  if (fence.text == "⌈⌉") return compose_.call("ceil", std::move(inner));
  if (fence.text == "⌊⌋") {
    const auto negated = [this](Phrase phrase) {
      return compose_.apply(Phrase::Kind::sign, "-", {std::move(phrase)});
    };
    return compose_.apply(Phrase::Kind::bracket, "",
                          {negated(compose_.call("ceil", negated(std::move(inner))))});
  }
  if (fence.text != "‖‖") return compose_.apply(Phrase::Kind::bracket, "", {std::move(inner)});
  return norm(std::move(inner), scripts);
}

Phrase Interpreter::norm(Phrase vector, Scripts& scripts) {
  std::string order = "2";
  if (!scripts.labels.empty()) {
    order = scripts.labels.front()->text;
    if (order != "1" && order != "2" && order != "inf")
      fail_at(source_, scripts.labels.front()->offset, "a norm has the subscript 1, 2 or ∞, or none");
    scripts.labels.erase(scripts.labels.begin());
  }
  vector = compose_.as_vector(std::move(vector));
  has_vectors_ = true;
  if (vector.typed == Phrase::Typed::as_ones && lexicon_.are_ours({"n"})) {
    const Phrase n{Phrase::Kind::name, "n"};
    return order == "2" ? compose_.call("sqrt", n) : order == "1" ? n : number_phrase("1");
  }
  if (order == "2") return compose_.reduce("norm", {std::move(vector)});
  return compose_.reduce(order == "1" ? "sum" : "max", {compose_.call("abs", std::move(vector))});
}

Phrase Interpreter::with_scripts(Phrase base, const Scripts& scripts, Factors& factors) {
  for (const Syntax* label : scripts.labels) base = with_label(std::move(base), *label);
  if (scripts.primes > 0 && (scripts.primes > 1 || scripts.exponent != nullptr || !has_vectors_))
    fail_at(source_, base.offset, "this prime has no meaning here");
  if (scripts.primes > 0 ||
      (scripts.exponent != nullptr && scripts.exponent->is_name("T") && !lexicon_.is_value("T")))
    return transposed(std::move(base), factors);
  return scripts.exponent == nullptr ? base : raised(std::move(base), scripts, factors);
}

/// An index, or the sign of a positive or a negative part, on something that is no name.
Phrase Interpreter::with_label(Phrase base, const Syntax& label) {
  if (label.text == "i" || label.text == "j") {
    base = compose_.as_vector(std::move(base));
    if (base.shape == Shape::number) fail_at(source_, label.offset, "a number has no index");
    base.shape = Shape::entry;
    base.index = label.text;
    return base;
  }
  if (base.kind != Phrase::Kind::bracket || base.typed == Phrase::Typed::as_symbol ||
      (label.text != "+" && label.text != "-"))
    fail_at(source_, label.offset, "this script has no meaning here");
  const Phrase& inner = base.bare();
  const auto moves = [this](const Phrase& part) {
    return part.kind == Phrase::Kind::name && lexicon_.is_known(part.text + "_plus");
  };
  const auto is_direction = [](const Phrase& part) { return part.is("dx") || part.is("dy") || part.is("p"); };
  if (label.text == "+" && inner.kind != Phrase::Kind::sum && inner.find(moves) != nullptr &&
      inner.find(is_direction) == nullptr)
    fail_between(source_, label.offset, fmt::format("max({}, 0)", text_of(inner)),
                 text_of(inner) + " after the step");
  compose_.refuse_matrix(base);
  return compose_.apply(Phrase::Kind::call, label.text == "+" ? "max" : "min",
                        {std::move(base), number_phrase("0")});
}

Phrase Interpreter::raised(Phrase base, const Scripts& scripts, Factors& factors) {
  const Syntax& syntax = *scripts.exponent;
  Phrase exponent = formula(syntax);
  const std::string typed = text_of(exponent.bare());
  const auto stop = [&](const std::string& other) {
    fail_between(source_, syntax.offset, text_of(compose_.power(base, exponent)), other);
  };
  const bool is_letter =
      exponent.bare().kind == Phrase::Kind::name || exponent.bare().kind == Phrase::Kind::number;
  // Such as (2) or (k), which count derivatives or steps.
  if (!scripts.is_plain && syntax.is_bracket() && is_letter)
    stop(fmt::format("{} with the label ({})", text_of(base), typed));
  const bool is_of_iterate = is_step(base) || base.typed == Phrase::Typed::with_point ||
                             (base.kind == Phrase::Kind::name && lexicon_.is_of_iterate(base.text)) ||
                             (base.kind == Phrase::Kind::name && base.shape != Shape::number &&
                              !lexicon_.names().own.contains(base.text)) ||
                             (base.typed == Phrase::Typed::as_symbol && !is_literal(base));
  const bool counts_steps =
      typed == "1" || exponent.find([](const Phrase& part) { return part.is("k"); }) != nullptr;
  if ((typed == "0" && base.kind != Phrase::Kind::number && base.kind != Phrase::Kind::e) ||
      (counts_steps && is_of_iterate && (lexicon_.are_ours({"k"}) || typed == "1")))
    stop(fmt::format("{} at step {}", text_of(base), typed));
  if (scripts.is_plain && !syntax.is_bracket()) refuse_factor(text_of(base) + '^', exponent, factors);
  if (base.kind != Phrase::Kind::e) return compose_.power(std::move(base), std::move(exponent));
  Phrase exponential = compose_.call("exp", std::move(exponent));
  exponential.typed = Phrase::Typed::as_power_of_e;
  return exponential;
}

Phrase Interpreter::inner_product(Phrase left, Phrase right) {
  left = compose_.as_vector(std::move(left));
  right = compose_.as_vector(std::move(right));
  const auto is_ones = [](const Phrase& side) {
    return side.bare().kind == Phrase::Kind::number && side.bare().text == "1";
  };
  const auto are = [&](const char* one, const char* other) {
    return lexicon_.are_ours({one, other}) &&
           ((left.is(one) && right.is(other)) || (left.is(other) && right.is(one)));
  };
  if (are("b", "y"))
    fail_between(source_, left.offset, "dot((dx - dy)/2, y)", "the dual objective of a program");
  if (is_ones(left) && is_ones(right) && lexicon_.are_ours({"n"})) return {Phrase::Kind::name, "n"};
  if (is_ones(left) || is_ones(right)) return compose_.reduce("sum", {is_ones(left) ? right : left});
  if (are("dx", "dy") && lexicon_.are_ours({"dxdy"})) return {Phrase::Kind::name, "dxdy"};
  if (are("x_plus", "y_plus") && lexicon_.are_ours({"gap_plus"})) return {Phrase::Kind::name, "gap_plus"};
  if (is_step(left.bare()) && is_step(right.bare()) && left.bare().typed != right.bare().typed &&
      lexicon_.are_ours({"dxdy"}))
    return compose_.product({{Phrase::Kind::name, "mu"}, joined('*', {Phrase::Kind::name, "dxdy"})});
  return compose_.reduce("dot", {std::move(left), std::move(right)});
}

/// To the right of a transpose stand diagonal matrices, and then one vector.
Phrase Interpreter::transposed(Phrase left, Factors& factors) {
  std::vector<Phrase> right;
  do {
    if (factors.beside() == nullptr) fail_at(source_, left.offset, "a transpose needs a vector to its right");
    right.push_back(joined('*', factor(factors)));
  } while (right.back().shape == Shape::matrix);
  const std::string head = text_of(left) + "^T*";
  Phrase vector = compose_.product(std::move(right));
  if (factors.beside() != nullptr && !lexicon_.is_function(factors.beside()->base().text))
    refuse_factor(head, vector, factors);
  Phrase result = inner_product(std::move(left), std::move(vector));
  result.typed = Phrase::Typed::with_transpose;
  return result;
}

}  // namespace hlcp::detail::journal
