#include "core/expr/pasted_phrase.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace hlcp::detail::journal {
namespace {

/// How tightly a text holds together.
enum class Binding { sum, product, power, atom };

Binding binding_of(const Phrase& phrase) {
  using enum Phrase::Kind;
  if (phrase.kind == sum) return Binding::sum;
  if (phrase.kind == product || phrase.kind == sign) return Binding::product;
  return phrase.kind == power ? Binding::power : Binding::atom;
}

std::string operand_text(const Phrase& phrase, Binding least, std::string_view e) {
  return binding_of(phrase) < least ? '(' + text_of(phrase, e) + ')' : text_of(phrase, e);
}

/// A factor that is the vector of ones is left out.
std::string product_text(const std::vector<Phrase>& factors, std::string_view e) {
  std::string text;
  for (std::size_t i = 0; i < factors.size(); ++i) {
    const Phrase& factor = factors[i];
    const bool is_needless =
        text.empty() ? i + 1 < factors.size() && factors[i + 1].join == '*' : factor.join == '*';
    if (factor.typed == Phrase::Typed::as_ones && is_needless) continue;
    text += text.empty() ? operand_text(factor, Binding::product, e)
                         : factor.join + operand_text(factor, Binding::power, e);
  }
  return text;
}

bool is_e_factor(const Phrase& factor) { return factor.join != '/' && is_multiple_of_e(factor); }

/// Visits the e of a multiple of e.
void for_each_e(Phrase& multiple, const std::function<void(Phrase&)>& visit) {
  if (multiple.kind == Phrase::Kind::e) return visit(multiple);
  for (Phrase& part : multiple.parts) {
    if (is_e_factor(part)) for_each_e(part, visit);
  }
}

void become_ones(Phrase& e) {
  e.kind = Phrase::Kind::number;
  e.text = "1";
  e.typed = Phrase::Typed::as_ones;
}

void make_vector(Phrase& multiple) {
  for_each_e(multiple, become_ones);
  multiple.shape = Shape::vector;
}

void settle_beside_entries(Phrase& phrase) {
  if (phrase.typed == Phrase::Typed::beside_entry) become_ones(phrase);
  for (Phrase& part : phrase.parts) settle_beside_entries(part);
}

/// Δx Δy is mu dx dy.
void join_steps(std::vector<Phrase>& factors) {
  const auto place_of = [&](Phrase::Typed step) {
    return std::ranges::find_if(
        factors, [&](const Phrase& factor) { return factor.join != '/' && factor.bare().typed == step; });
  };
  const auto of_x = place_of(Phrase::Typed::as_step_of_x);
  const auto of_y = place_of(Phrase::Typed::as_step_of_y);
  if (of_x == factors.end() || of_y == factors.end()) return;
  *of_x = joined('*', {Phrase::Kind::name, "dx"});
  *of_y = joined('*', {Phrase::Kind::name, "dy"});
  factors.insert(std::min(of_x, of_y), joined('*', {Phrase::Kind::name, "mu"}));
}

}  // namespace

const Phrase* Phrase::find(const std::function<bool(const Phrase&)>& test) const {
  if (test(*this)) return this;
  for (const Phrase& part : parts) {
    if (const Phrase* found = part.find(test)) return found;
  }
  return nullptr;
}

std::string text_of(const Phrase& phrase, std::string_view e) {
  const std::vector<Phrase>& parts = phrase.parts;
  std::string text;
  switch (phrase.kind) {
    case Phrase::Kind::number:
    case Phrase::Kind::name:
      return phrase.text;
    case Phrase::Kind::e:
      return std::string(e);
    case Phrase::Kind::bracket:
      return '(' + text_of(phrase.bare(), e) + ')';
    case Phrase::Kind::sign:
      return phrase.text + operand_text(parts[0], Binding::power, e);
    case Phrase::Kind::power:
      return operand_text(parts[0], Binding::atom, e) + '^' + operand_text(parts[1], Binding::atom, e);
    case Phrase::Kind::product:
      return product_text(parts, e);
    case Phrase::Kind::sum:
      for (const Phrase& term : parts)
        text += text.empty() ? text_of(term, e)
                             : fmt::format(" {} {}", term.join, operand_text(term, Binding::product, e));
      return text;
    case Phrase::Kind::call:
      for (const Phrase& argument : parts) text += (text.empty() ? "" : ", ") + text_of(argument.bare(), e);
      return phrase.text + '(' + text + ')';
  }
  return text;
}

Phrase number_phrase(std::string digits) { return {Phrase::Kind::number, std::move(digits)}; }

Phrase joined(char sign, Phrase phrase) {
  phrase.join = sign;
  return phrase;
}

bool is_multiple_of_e(const Phrase& phrase) {
  using enum Phrase::Kind;
  if (phrase.kind == bracket || phrase.kind == sign || phrase.kind == sum)
    return std::ranges::all_of(phrase.parts, is_multiple_of_e);
  if (phrase.kind != product) return phrase.kind == e;
  std::size_t multiples = 0;
  for (const Phrase& factor : phrase.parts) {
    if (is_e_factor(factor)) {
      ++multiples;
    } else if (factor.join != '/' && factor.shape != Shape::number) {
      return false;
    }
  }
  return multiples == 1;
}

Phrase Composer::apply(Phrase::Kind kind, std::string text, std::vector<Phrase> parts) const {
  Phrase whole{kind, std::move(text), std::move(parts)};
  whole.offset = whole.parts.front().offset;
  std::size_t vectors = 0;
  for (const Phrase& part : whole.parts) {
    if (!whole.index.empty() && !part.index.empty() && part.index != whole.index)
      fail_at(source_, part.offset,
              fmt::format("the indices {} and {} cannot be told apart; use min and max", whole.index,
                          part.index));
    if (!part.index.empty()) whole.index = part.index;
    whole.shape = std::max(whole.shape, part.shape);
    if (!whole.index.empty() && whole.shape > Shape::entry)
      fail_at(source_, part.offset, "an entry meets a whole vector here; give each vector an index, or none");
    if (part.shape != Shape::vector) continue;
    // What is done to a dotted product alone leaves open what it is.
    const bool is_dotted = ++vectors == 1 && part.typed == Phrase::Typed::with_dot;
    whole.typed = is_dotted ? part.typed : Phrase::Typed::plainly;
  }
  return whole;
}

Phrase Composer::call(std::string function, Phrase argument) const {
  if (function != "sqrt") refuse_matrix(argument);
  return apply(Phrase::Kind::call, std::move(function), {std::move(argument)});
}

Phrase Composer::power(Phrase base, Phrase exponent) const {
  refuse_matrix(exponent);
  if (exponent.shape != Shape::number) refuse_matrix(base);
  return apply(Phrase::Kind::power, "", {std::move(base), std::move(exponent)});
}

Phrase Composer::sum(std::vector<Phrase> terms) const {
  if (terms.size() == 1) return std::move(terms.front());
  if (std::ranges::any_of(terms, [](const Phrase& term) { return term.shape != Shape::matrix; })) {
    for (const Phrase& term : terms) refuse_matrix(term);
  }
  terms.front().join = '+';
  settle_ones(terms);
  return apply(Phrase::Kind::sum, "", std::move(terms));
}

Phrase Composer::product(std::vector<Phrase> factors) const {
  if (factors.size() == 1) return std::move(factors.front());
  factors.front().join = '*';
  bool after_matrix = false;
  bool after_vector = false;
  for (Phrase& factor : factors) {
    if (after_vector || factor.join == '/') refuse_matrix(factor);
    if (after_matrix && !after_vector && is_e_factor(factor)) make_vector(factor);
    after_matrix = after_matrix || factor.shape == Shape::matrix;
    after_vector = after_vector || factor.shape == Shape::vector || factor.shape == Shape::entry;
  }
  Phrase whole = apply(Phrase::Kind::product, "", std::move(factors));
  if (after_matrix && after_vector) whole.shape = Shape::vector;
  join_steps(whole.parts);
  return whole;
}

Phrase Composer::quotient(Phrase top, Phrase bottom) const {
  return product({std::move(top), joined('/', std::move(bottom))});
}

Phrase Composer::reduce(std::string function, std::vector<Phrase> vectors) const {
  for (const Phrase& vector : vectors) refuse_matrix(vector);
  const std::size_t offset = vectors.front().offset;
  return {Phrase::Kind::call, std::move(function), std::move(vectors), Shape::number, offset};
}

void Composer::settle_ones(std::span<Phrase> peers) const {
  const auto count = [&](Shape shape) { return std::ranges::count(peers, shape, &Phrase::shape); };
  const auto is_exponential_of_vector = [](const Phrase& part) {
    return part.typed == Phrase::Typed::as_power_of_e && part.shape == Shape::vector;
  };
  if (std::ranges::none_of(peers, is_multiple_of_e) ||
      std::ranges::any_of(peers, [&](const Phrase& peer) { return peer.find(is_exponential_of_vector); }))
    return;
  const bool has_vector = count(Shape::vector) > 0;
  // In exp(t) - e and in t + e - 1 it can only be Euler's.
  const auto goes_with_euler = [](const Phrase& peer) {
    return (peer.join != 0 && peer.kind == Phrase::Kind::number && peer.text == "1") ||
           peer.find([](const Phrase& part) {
             return part.kind == Phrase::Kind::call && part.text == "exp";
           }) != nullptr;
  };
  const bool has_entry = count(Shape::entry) > 0 && std::ranges::none_of(peers, goes_with_euler);
  for (Phrase& peer : peers) {
    if (!is_multiple_of_e(peer)) continue;
    // In e/v > 1 the only vector is the one that holds the e.
    const auto is_other = [&](const Phrase& other) {
      return &other != &peer && (other.shape == Shape::vector || is_multiple_of_e(other));
    };
    if (has_vector && (peer.shape != Shape::vector || std::ranges::any_of(peers, is_other))) {
      make_vector(peer);
    } else if (has_entry) {
      for_each_e(peer, [](Phrase& e) { e.typed = Phrase::Typed::beside_entry; });
    }
  }
}

Phrase Composer::as_vector(Phrase phrase) const {
  refuse_matrix(phrase);
  if (!phrase.index.empty())
    fail_at(source_, phrase.offset, "this is one entry, and a whole vector is needed here");
  if (is_multiple_of_e(phrase)) make_vector(phrase);
  if (!has_power_of_e_) settle_beside_entries(phrase);
  return phrase;
}

void Composer::refuse_matrix(const Phrase& phrase) const {
  if (phrase.shape == Shape::matrix)
    fail_at(source_, phrase.offset, "a diagonal matrix needs a vector to its right, as in XSe");
}

}  // namespace hlcp::detail::journal
