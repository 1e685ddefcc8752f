#include "core/expr/pasted_notation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

namespace hlcp::detail::journal {
namespace {

using Symbol = Notation::Symbol;

constexpr std::size_t max_substituted_nodes = 200'000;

std::string capital_of(std::string letter) {
  if (letter.size() != 1 || letter[0] < 'a' || letter[0] > 'z') return "";
  letter[0] = static_cast<char>(letter[0] - 'a' + 'A');
  return letter;
}

/// If the factors begin with the symbol, the scripts that the last of them has besides the symbol's.
std::optional<std::vector<Syntax>> match(const Symbol& symbol, std::span<const Syntax> factors) {
  const std::size_t last = symbol.factors.size() - 1;
  if (factors.size() <= last) return std::nullopt;
  for (std::size_t i = 0; i < last; ++i) {
    if (!prints_alike(symbol.factors[i], factors[i]) || !factors[i + 1].join.empty()) return std::nullopt;
  }
  if (!prints_alike(symbol.factors[last].base(), factors[last].base())) return std::nullopt;
  std::vector<Syntax> others(factors[last].scripts().begin(), factors[last].scripts().end());
  for (const Syntax& script : symbol.factors[last].scripts()) {
    const auto same =
        std::ranges::find_if(others, [&](const Syntax& own) { return prints_alike(own, script); });
    if (same == others.end()) return std::nullopt;
    others.erase(same);
  }
  return others;
}

/// Such as (v) and (x, s; μ), unlike (α).
bool is_at_iterate(const Syntax& arguments) {
  return arguments.base().kind == Syntax::Kind::fence &&
         arguments.has([](const Syntax& node) { return node.is_name("v") || node.is_name("x"); });
}

class Substituter {
  using Kind = Syntax::Kind;

 public:
  Substituter(const Source& source, std::vector<const Symbol*> symbols,
              const std::function<Syntax(const Source&)>& parse, const NameTest& is_known)
      : source_(source), symbols_(std::move(symbols)), parse_(parse), is_known_(is_known) {}

  void rewrite(Syntax& node) {
    if (node.kind == Kind::list || node.kind == Kind::chain || node.kind == Kind::sum) return below(node);
    const std::span<const Syntax> factors = node.parts_as(Kind::term);
    std::vector<Syntax> rewritten;
    for (std::size_t at = 0; at < factors.size();) {
      const std::string& join = factors[at].join;
      rewritten.push_back(next_factor(factors, at));
      rewritten.back().join = join;
    }
    if (node.kind == Kind::term) {
      node.parts = std::move(rewritten);
    } else {
      node = std::move(rewritten.front());
    }
  }

 private:
  void below(Syntax& node) {
    if (node.kind == Kind::label) {
      // As in d_{z_i}.
      const std::size_t end = std::min(node.text.find('_'), node.text.size());
      node.text.replace(0, end, renamed(node.text.substr(0, end)));
    }
    for (Syntax& part : node.parts) node.kind == Kind::scripted ? below(part) : rewrite(part);
    if (node.kind == Kind::name) node.text = renamed(node.text);
  }

  /// A letter that stands for another does so in a subscript and as a capital too.
  [[nodiscard]] std::string renamed(const std::string& name) const {
    for (const Symbol* symbol : symbols_) {
      const Syntax& letter = symbol->factors.front();
      std::string capital = capital_of(symbol->meaning.text);
      if (symbol->factors.size() != 1 || letter.kind != Kind::name || capital.empty()) continue;
      if (letter.text == name) return symbol->meaning.text;
      if (!name.empty() && capital_of(letter.text) == name) return capital;
    }
    return name;
  }

  Syntax next_factor(std::span<const Syntax> factors, std::size_t& at) {
    const std::size_t offset = factors[at].offset;
    for (const Symbol* symbol : symbols_) {
      auto scripts = match(*symbol, factors.subspan(at));
      if (!scripts) continue;
      at += symbol->factors.size();
      Syntax meaning = meaning_of(*symbol, offset);
      if (scripts->empty()) return meaning;
      if (symbol->factors.size() > 1 && symbol->factors.back().base().kind != Kind::fence &&
          !symbol->factors.front().is_name("Delta"))
        fail_between(source_, scripts->front().offset, "a script on all of " + symbol->meaning.text,
                     "a script on the last letter alone");
      for (Syntax& script : *scripts) below(script);
      scripts->insert(scripts->begin(), std::move(meaning));
      return {Kind::scripted, "", std::move(*scripts), offset};
    }
    refuse_other_use(factors[at].base());
    Syntax factor = factors[at++];
    below(factor);
    return factor;
  }

  /// A paper that has its own δ(v) does not mean ours by δ or by δ(v₊).
  void refuse_other_use(const Syntax& name) const {
    for (const Symbol* symbol : symbols_) {
      if (name.kind == Kind::name && symbol->factors.size() > 1 &&
          symbol->factors.front().is_name(name.text) && is_at_iterate(symbol->factors[1]) &&
          symbol->meaning.text != name.text && is_known_(name.text))
        fail_between(
            source_, name.offset, name.text,
            fmt::format("the {} of [notation], which gives it only as {}", name.text, symbol->meaning.text));
    }
  }

  void move_to(Syntax& node, std::size_t offset) {
    if (++nodes_ > max_substituted_nodes)
      fail_at(source_, offset, fmt::format("expands past the limit of {} terms", max_substituted_nodes));
    node.offset = offset;
    for (Syntax& part : node.parts) move_to(part, offset);
  }

  Syntax meaning_of(const Symbol& symbol, std::size_t offset) {
    Syntax meaning = parse_(symbol.meaning);
    if (meaning.kind != Kind::name) meaning = {Kind::fence, given_fence, {meaning}};
    move_to(meaning, offset);
    return meaning;
  }

  const Source& source_;
  std::vector<const Symbol*> symbols_;
  const std::function<Syntax(const Source&)>& parse_;
  const NameTest& is_known_;
  std::size_t nodes_ = 0;
};

}  // namespace

void Notation::add(const Source& symbol, const Source& meaning) {
  const NameTest is_word = [](std::string_view name) { return name.size() > 1; };
  const NameTest never = [](std::string_view /*name*/) { return false; };
  Source latex = symbol;
  if (symbol.text.find('$') == std::string::npos && !is_name(symbol.text)) {
    latex.text = '$' + symbol.text + '$';
    latex.column -= std::min<std::size_t>(latex.column, 1);
  }
  const Syntax whole = parse_pasted(latex, is_name(symbol.text) ? is_word : never, never);
  const std::span<const Syntax> factors = whole.parts_as(Syntax::Kind::term);
  if (std::ranges::any_of(factors, [](const Syntax& factor) {
        const Syntax::Kind kind = factor.base().kind;
        return !factor.join.empty() || (kind != Syntax::Kind::name && kind != Syntax::Kind::fence);
      }))
    fail_at(symbol, 0, R"(a symbol has no operators: it is such as z, \bar{x}, \sigma_1 or \Psi(v))");
  const Syntax::Kind kind = parse_pasted(meaning, is_word, never).kind;
  if (kind == Syntax::Kind::list || kind == Syntax::Kind::chain)
    fail_at(meaning, 0, "a symbol stands for a formula, not for a condition");
  Symbol added{{factors.begin(), factors.end()}, meaning};
  for (const Symbol& other : symbols_) {
    if (std::ranges::equal(other.factors, added.factors, prints_alike))
      fail_at(symbol, 0, "this symbol has a meaning already");
  }
  const auto length = [](const Symbol& one) {
    return std::pair(one.factors.size(), one.factors.back().scripts().size());
  };
  const auto place = std::ranges::upper_bound(symbols_, length(added), std::greater(), length);
  symbols_.insert(place, std::move(added));
}

bool Notation::has_name(std::string_view name) const {
  return std::ranges::any_of(symbols_, [&](const Symbol& symbol) {
    return symbol.factors.size() == 1 && symbol.factors.front().is_name(name);
  });
}

bool Notation::has_head(std::string_view name) const {
  return std::ranges::any_of(
      symbols_, [&](const Symbol& symbol) { return symbol.factors.front().base().is_name(name); });
}

void Notation::apply(const Source& source, Syntax& formula, const std::function<Syntax(const Source&)>& parse,
                     const NameTest& is_own, const NameTest& is_known) const {
  const auto names_own = [&](const Syntax& node) {
    return node.kind == Syntax::Kind::name && is_own(node.text);
  };
  std::vector<const Symbol*> in_force;
  for (const Symbol& symbol : symbols_) {
    if (std::ranges::none_of(symbol.factors, [&](const Syntax& factor) { return factor.has(names_own); }))
      in_force.push_back(&symbol);
  }
  if (!in_force.empty()) Substituter(source, std::move(in_force), parse, is_known).rewrite(formula);
}

}  // namespace hlcp::detail::journal
