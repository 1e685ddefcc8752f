#include "core/expr/pasted_marks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>

namespace hlcp::detail {
namespace {

struct Spelling {
  std::string_view typed, meant;
};

constexpr auto greek = std::to_array<Spelling>(
    {{"α", "alpha"}, {"β", "beta"},   {"γ", "gamma"}, {"δ", "delta"},  {"ε", "eps"},   {"ϵ", "eps"},
     {"ζ", "zeta"},  {"η", "eta"},    {"θ", "theta"}, {"ϑ", "theta"},  {"κ", "kappa"}, {"λ", "lambda"},
     {"μ", "mu"},    {"µ", "mu"},     {"ν", "nu"},    {"ξ", "xi"},     {"π", "pi"},    {"ρ", "rho"},
     {"σ", "sigma"}, {"τ", "tau"},    {"φ", "phi"},   {"ϕ", "phi"},    {"χ", "chi"},   {"ψ", "psi"},
     {"ω", "omega"}, {"Γ", "Gamma"},  {"Δ", "Delta"}, {"Θ", "Theta"},  {"Φ", "Phi"},   {"Ψ", "Psi"},
     {"Ω", "Omega"}, {"Λ", "Lambda"}, {"ι", "iota"},  {"υ", "upsilon"}});

/// A longer sign stands before one that it begins with. Blanks mean nothing.
constexpr auto signs = std::to_array<Spelling>(
    {{"**", "^"},    {"||", "‖"},    {"<=", "<="},   {">=", ">="}, {"==", "=="},   {"=", "=="},
     {"≤", "<="},    {"⩽", "<="},    {"≦", "<="},    {"≥", ">="},  {"⩾", ">="},    {"≧", ">="},
     {"−", "-"},     {"–", "-"},     {"·", "*"},     {"⋅", "*"},   {"∙", "*"},     {"×", "*"},
     {"∗", "*"},     {"÷", "/"},     {"∕", "/"},     {"√", "√"},   {"∞", "inf"},   {"‖", "‖"},
     {"∥", "‖"},     {"∣", "|"},     {"⌈", "⌈"},     {"⌉", "⌉"},   {"′", "'"},     {"’", "'"},
     {"∑", "sum"},   {"Σ", "sum"},   {"∧", "and"},   {"⊤", "T"},   {"\u00A0", ""}, {"\u2009", ""},
     {"\u202F", ""}, {"\u2061", ""}, {"\u200B", ""}, {" ", ""},    {"\t", ""},     {"\n", ""},
     {"\r", ""}});

constexpr auto raised = std::to_array<Spelling>({{"⁰", "0"},
                                                 {"¹", "1"},
                                                 {"²", "2"},
                                                 {"³", "3"},
                                                 {"⁴", "4"},
                                                 {"⁵", "5"},
                                                 {"⁶", "6"},
                                                 {"⁷", "7"},
                                                 {"⁸", "8"},
                                                 {"⁹", "9"},
                                                 {"⁺", "+"},
                                                 {"⁻", "-"},
                                                 {"ⁿ", "n"},
                                                 {"ᵏ", "k"},
                                                 {"ᵀ", "T"}});
constexpr auto lowered = std::to_array<Spelling>({{"₀", "0"},
                                                  {"₁", "1"},
                                                  {"₂", "2"},
                                                  {"₃", "3"},
                                                  {"₄", "4"},
                                                  {"₅", "5"},
                                                  {"₆", "6"},
                                                  {"₇", "7"},
                                                  {"₈", "8"},
                                                  {"₉", "9"},
                                                  {"₊", "+"},
                                                  {"ᵢ", "i"},
                                                  {"ₓ", "x"}});

/// Without the backslash. Those that only size or space a formula mean nothing.
constexpr auto commands = std::to_array<Spelling>({{"le", "<="},
                                                   {"leq", "<="},
                                                   {"leqslant", "<="},
                                                   {"ge", ">="},
                                                   {"geq", ">="},
                                                   {"geqslant", ">="},
                                                   {"lt", "<"},
                                                   {"gt", ">"},
                                                   {"cdot", "*"},
                                                   {"times", "*"},
                                                   {"div", "/"},
                                                   {"frac", "\\frac"},
                                                   {"dfrac", "\\frac"},
                                                   {"tfrac", "\\frac"},
                                                   {"sqrt", "\\sqrt"},
                                                   {"|", "‖"},
                                                   {"Vert", "‖"},
                                                   {"lVert", "‖"},
                                                   {"rVert", "‖"},
                                                   {"vert", "|"},
                                                   {"lvert", "|"},
                                                   {"rvert", "|"},
                                                   {"lceil", "⌈"},
                                                   {"rceil", "⌉"},
                                                   {"{", "("},
                                                   {"}", ")"},
                                                   {"prime", "'"},
                                                   {"top", "T"},
                                                   {"infty", "inf"},
                                                   {"land", "and"},
                                                   {"wedge", "and"},
                                                   {"varphi", "phi"},
                                                   {"vartheta", "theta"},
                                                   {"exp", "exp"},
                                                   {"log", "log"},
                                                   {"ln", "log"},
                                                   {"sin", "sin"},
                                                   {"cos", "cos"},
                                                   {"tan", "tan"},
                                                   {"min", "min"},
                                                   {"max", "max"},
                                                   {"sum", "sum"},
                                                   {"left", ""},
                                                   {"right", ""},
                                                   {"big", ""},
                                                   {"bigl", ""},
                                                   {"bigr", ""},
                                                   {"Big", ""},
                                                   {"Bigl", ""},
                                                   {"Bigr", ""},
                                                   {"bigg", ""},
                                                   {"biggl", ""},
                                                   {"biggr", ""},
                                                   {"Bigg", ""},
                                                   {"Biggl", ""},
                                                   {"Biggr", ""},
                                                   {"quad", ""},
                                                   {"qquad", ""},
                                                   {"limits", ""},
                                                   {"displaystyle", ""},
                                                   {",", ""},
                                                   {";", ""},
                                                   {":", ""},
                                                   {"!", ""},
                                                   {" ", ""}});

constexpr auto upright =
    std::to_array<std::string_view>({"mathrm", "operatorname", "text", "mathit", "mathbf"});

const Spelling* spelling_at(std::span<const Spelling> table, std::string_view text) {
  const auto found =
      std::ranges::find_if(table, [&](const Spelling& s) { return text.starts_with(s.typed); });
  return found == table.end() ? nullptr : &*found;
}

bool is_numeral(char c) { return (c >= '0' && c <= '9') || c == '.'; }
bool is_latin(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

class Scanner {
 public:
  Scanner(const Source& source, const std::function<bool(std::string_view)>& is_known)
      : source_(source), is_known_(is_known) {}

  std::vector<Mark> scan() {
    for (; at_ < source_.text.size(); start_ = at_) next();
    if (in_latex_) fail_at(source_, source_.text.rfind('$'), "this $ is not closed");
    marks_.push_back({Token::Kind::end, "", at_});
    return std::move(marks_);
  }

 private:
  [[nodiscard]] std::string_view rest() const { return std::string_view(source_.text).substr(at_); }

  template <std::predicate<char> Belongs>
  std::string_view take_while(Belongs belongs) {
    const std::string_view all = rest();
    const auto size = static_cast<std::size_t>(std::ranges::find_if_not(all, belongs) - all.begin());
    at_ += size;
    return all.substr(0, size);
  }

  void add(std::string_view text) {
    if (text.empty()) return;
    Token::Kind kind = is_name(text) ? Token::Kind::name : Token::Kind::symbol;
    if (is_numeral(text.front())) kind = Token::Kind::number;
    if (text == "eps" && !is_known_(text) && is_known_("epsilon")) text = "epsilon";
    marks_.push_back({kind, std::string(text), start_, in_latex_});
  }

  void next() {
    const char c = rest().front();
    const bool is_swallowed_escape =
        in_latex_ && (c == '\t' || c == '\n' || c == '\r') &&
        (rest().starts_with("\theta") || rest().starts_with("\tau") || rest().starts_with("\times") ||
         rest().starts_with("\tan") || rest().starts_with("\nu") || rest().starts_with("\rho") ||
         rest().starts_with("\right"));
    if (is_swallowed_escape || c == '\f' || c == '\b')
      fail_at(source_, at_, "a backslash was read as an escape; in TOML, put LaTeX in single quotes");
    if (c == '$') {
      take_while([](char other) { return other == '$'; });
      in_latex_ = !in_latex_;
    } else if (c == '\\') {
      command();
    } else if (is_numeral(c)) {
      number();
    } else if (is_latin(c)) {
      in_latex_ ? letters() : word();
    } else if (!(script(raised, "^") || script(lowered, "_") || spelled(greek) || spelled(signs))) {
      ++at_;
      take_while([](char other) { return (static_cast<unsigned char>(other) & 0xC0U) == 0x80U; });
      const std::string_view typed = std::string_view(source_.text).substr(start_, at_ - start_);
      if (std::string_view("+-*/^_()[]{},<>|'").find(c) == std::string_view::npos)
        fail_at(source_, start_, fmt::format("unexpected character '{}'", typed));
      add(typed);
    }
  }

  bool spelled(std::span<const Spelling> table) {
    const Spelling* found = spelling_at(table, rest());
    if (found == nullptr) return false;
    at_ += found->typed.size();
    add(found->meant);
    // As in μ0.
    if (!in_latex_ && table.data() == greek.data() && !rest().empty() && is_numeral(rest().front()) &&
        is_known_(marks_.back().text + rest().front()))
      marks_.back().text += source_.text[at_++];
    return true;
  }

  bool script(std::span<const Spelling> table, std::string_view sign) {
    if (spelling_at(table, rest()) == nullptr) return false;
    add(sign);
    add("{");
    for (const Spelling* found = nullptr; (found = spelling_at(table, rest())) != nullptr;) {
      at_ += found->typed.size();
      if (is_numeral(found->meant.front()) && marks_.back().kind == Token::Kind::number) {
        marks_.back().text += found->meant;
      } else {
        add(found->meant);
      }
    }
    add("}");
    return true;
  }

  void number() {
    const std::size_t plain = number_end(source_.text, at_);
    std::string_view digits = take_while(is_numeral);
    if (plain > at_) {
      const std::string_view power = rest().substr(0, plain - at_);
      if (in_latex_)
        fail_between(source_, start_, fmt::format("{}*10^({})", digits, power.substr(1)),
                     fmt::format("{}*{}", digits, power));
      digits = {digits.data(), digits.size() + power.size()};
      at_ = plain;
    }
    add(digits);
  }

  /// Outside LaTeX a name is as long as in a plain formula, unless a subscript follows its underscore.
  void word() {
    std::string_view name =
        take_while([](char c) { return is_latin(c) || c == '_' || (is_numeral(c) && c != '.'); });
    if (const std::size_t bar = name.find('_'); bar != std::string_view::npos && !is_known_(name)) {
      name = name.substr(0, bar);
      at_ = start_ + bar;
    }
    add(name == "ln" && !is_known_(name) ? "log" : name);
  }

  void letters() {
    const std::string_view run = take_while(is_latin);
    const auto is_known_letter = [&](char letter) { return is_known_(std::string(1, letter)); };
    const bool is_label =
        marks_.size() > 1 && marks_.back().text == "{" && marks_[marks_.size() - 2].text == "_";
    if (run.size() > 1 && !is_label && is_known_(run) && std::ranges::all_of(run, is_known_letter))
      fail_between(source_, start_, run, fmt::format("{}", fmt::join(run, "*")));
    if (is_label || is_known_(run) || run == "and") return add(run);
    for (std::size_t i = 0; i < run.size(); ++i) add(run.substr(i, 1));
  }

  void command() {
    if (!in_latex_) fail_at(source_, at_, "put LaTeX between dollar signs");
    ++at_;
    std::string_view name = take_while(is_latin);
    if (name.empty() && !rest().empty()) name = std::string_view(source_.text).substr(at_++, 1);
    if (const auto* const found = std::ranges::find(commands, name, &Spelling::typed);
        found != commands.end())
      return add(found->meant);
    if (name == "epsilon" || name == "varepsilon") return add("eps");
    if (std::ranges::count(greek, name, &Spelling::meant) != 0) return add(name);
    const std::size_t close = rest().find('}');
    if (std::ranges::count(upright, name) == 0 || !rest().starts_with('{') || close == std::string_view::npos)
      fail_at(source_, start_, fmt::format("unknown command '\\{:.40}'", name));
    std::string inside(rest().substr(1, close - 1));
    std::erase_if(inside, [](char c) { return c == ' ' || c == '\\'; });
    if (!is_name(inside) && inside != "and") fail_at(source_, at_ + 1, "expected a name");
    at_ += close + 1;
    add(inside);
  }

  const Source& source_;
  const std::function<bool(std::string_view)>& is_known_;
  std::vector<Mark> marks_;
  std::size_t start_ = 0;
  std::size_t at_ = 0;
  bool in_latex_ = false;
};

}  // namespace

std::vector<Mark> marks_of(const Source& source, const std::function<bool(std::string_view)>& is_known) {
  return Scanner(source, is_known).scan();
}

std::string spelled_out(std::string_view name) {
  std::string text;
  while (!name.empty()) {
    const Spelling* letter = spelling_at(greek, name);
    if (letter == nullptr) {
      letter = spelling_at(lowered, name);
      if (letter != nullptr && !text.empty() && !is_numeral(text.back())) text += '_';
    }
    text += letter != nullptr ? letter->meant : name.substr(0, 1);
    name.remove_prefix(letter != nullptr ? letter->typed.size() : 1);
  }
  return text;
}

void fail_between(const Source& source, std::size_t offset, std::string_view first, std::string_view second) {
  fail_at(source, offset,
          fmt::format("this has two readings, '{}' and '{}'; write the one that you mean", first, second));
}

}  // namespace hlcp::detail
