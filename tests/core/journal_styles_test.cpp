// Random formulas, printed as journals print them and read back. The printer shares nothing with the reader.

#include <fmt/format.h>

#include <valarray>

#include "core/expr/evaluator.hpp"
#include "core/expr/parser.hpp"
#include "experiments/families/random.hpp"
#include "hlcp/error.hpp"
#include "proofs_check/claims/vocabulary.hpp"
#include "tests/support/support.hpp"

namespace hlcp::test::styles {
namespace {

/// A number has the same value in each coordinate.
using Entries = std::valarray<double>;

struct Style {
  bool latex;
  /// With \left and \right, and \frac.
  bool display;
  /// With s for y, superscripts for the new iterate, and capitals for diagonal matrices.
  bool as_for_programs;
};

enum Level { additive, multiplicative, applied, raised, atomic };

struct Printed {
  std::string text;
  Level level = atomic;
};

/// A formula's value, and how it is printed whole and for the coordinate i.
struct Drawn {
  Entries value;
  Printed whole, entry = whole;
};

struct Point {
  double mu = 0.7, theta = 0.2, delta = 0.3, delta_plus = 0.11;
  Entries x{1.3, 0.4, 2.1}, y{0.6, 1.9, 0.3}, dx{0.2, -0.35, 0.1}, dy{-0.3, 0.15, 0.25};
  Entries v = std::sqrt(x * y / mu);
  Entries x_plus = x + x * dx / v, y_plus = y + y * dy / v, v_plus = std::sqrt(x_plus * y_plus / mu);
};

Entries all(double value) { return {value, value, value}; }

class Drawer {
 public:
  Drawer(std::uint64_t seed, Style style) : random_(seed), style_(style) {}

  Drawn number(int depth) {
    if (depth <= 0) return scalar_symbol();
    switch (random_.integer(0, 14)) {
      case 0:
      case 1:
        return sum(depth, &Drawer::number, &Drawer::number);
      case 2:
      case 3: {
        const Drawn left = number(depth - 1);
        return times(left, number(depth - 2));
      }
      case 4: {
        const Drawn top = number(depth - 1);
        return over(top, positive(number(depth - 2)));
      }
      case 5:
        return squared(number(depth - 1));
      case 6:
      case 7:
        return function(number(depth - 1));
      case 8:
        return absolute(number(depth - 1));
      case 9:
      case 10:
        return norm(vector(depth - 1));
      case 11:
      case 12:
        return reduced(vector(depth - 1));
      case 13: {
        const Drawn left = vector(depth - 2);
        return inner(left, vector(depth - 2));
      }
      default:
        return each(
            number(depth - 1), [](double a) { return -a; },
            [this](const Printed& a) {
              return Printed{minus() + within(a, multiplicative), additive};
            });
    }
  }

  Drawn vector(int depth) {
    if (depth <= 0) return vector_symbol();
    switch (random_.integer(0, 9)) {
      case 0:
        return sum(depth, &Drawer::vector, &Drawer::vector);
      case 1:
      case 2:
        return sum(depth, &Drawer::vector, &Drawer::ones);
      case 3: {
        const Drawn factor = number(depth - 2);
        return times(factor, vector(depth - 1));
      }
      case 4: {
        const Drawn left = vector(depth - 2);
        return times(left, vector(depth - 1));
      }
      case 5: {
        const Drawn top = vector(depth - 1);
        return over(top, symbol(at_.v, "v"));
      }
      case 6:
        return squared(vector(depth - 1));
      case 7:
        return each(
            sum(depth, &Drawer::vector, &Drawer::ones), [](double a) { return std::max(a, 0.0); },
            [this](const Printed& a) {
              return Printed{bracketed(a.text) + pick("^+", "⁺"), raised};
            });
      case 8:
        return style_.as_for_programs ? by_matrices() : absolute(vector(depth - 1));
      default:
        return root(symbol(at_.x, "x"));
    }
  }

 private:
  using Part = Drawn (Drawer::*)(int);

  [[nodiscard]] std::string pick(const char* latex, const char* unicode) const {
    return style_.latex ? latex : unicode;
  }
  [[nodiscard]] std::string minus() const { return pick("-", "−"); }
  [[nodiscard]] std::string second() const { return style_.as_for_programs ? "s" : "y"; }
  [[nodiscard]] std::string after() const {
    return style_.as_for_programs ? pick("^+", "⁺") : pick("_+", "₊");
  }

  [[nodiscard]] std::string fenced(const std::string& open, const std::string& text,
                                   const std::string& close) const {
    return style_.display ? R"(\left)" + open + text + R"(\right)" + close : open + text + close;
  }

  [[nodiscard]] std::string bracketed(const std::string& text) const { return fenced("(", text, ")"); }
  [[nodiscard]] std::string within(const Printed& part, Level least) const {
    return part.level < least ? bracketed(part.text) : part.text;
  }

  static Drawn each(const Drawn& a, const std::function<double(double)>& value,
                    const std::function<Printed(const Printed&)>& print) {
    Drawn result{a.value, print(a.whole), print(a.entry)};
    for (double& entry : result.value) entry = value(entry);
    return result;
  }

  [[nodiscard]] Drawn symbol(const Entries& value, const std::string& name) const {
    const bool has_script = name.find_first_of("_^") != std::string::npos || !std::isalpha(name.back());
    return {value,
            {name, has_script ? raised : atomic},
            {(has_script ? '(' + name + ')' : name) + pick("_i", "ᵢ")}};
  }

  Drawn scalar_symbol() {
    const long digit = random_.integer(2, 9);
    const std::vector<Drawn> symbols{
        {all(at_.mu), {pick(R"(\mu )", "μ")}},
        {all(at_.theta), {pick(R"(\theta )", "θ")}},
        {all(at_.delta), {pick(R"(\delta )", "δ")}},
        {all(at_.delta_plus),
         {pick(R"(\delta)", "δ") + "(x" + after() + ',' + second() + after() + pick(R"(;\mu))", ";μ)")}},
        {all(3), {"n"}},
        {all(at_.v.min()), {pick(R"(v_{\min})", "min(v)")}},
        {all(static_cast<double>(digit)), {std::to_string(digit)}}};
    return symbols.at(random_.integer(0, 6));
  }

  Drawn vector_symbol() {
    const std::string step = pick(R"(\Delta )", "Δ");
    const std::vector<Drawn> symbols{symbol(at_.v, "v"),
                                     symbol(at_.x, "x"),
                                     symbol(at_.y, second()),
                                     symbol(at_.dx, pick("d_x", "dₓ")),
                                     symbol(at_.dy, "d_" + second() + ' '),
                                     symbol(at_.v_plus, "v" + after()),
                                     symbol(at_.x_plus, "x" + after()),
                                     symbol(at_.y_plus, second() + after()),
                                     symbol(at_.x_plus - at_.x, step + 'x'),
                                     symbol(at_.y_plus - at_.y, step + second())};
    return symbols.at(random_.integer(0, 9));
  }

  Drawn ones(int depth) {
    Drawn e{all(1), {"e"}, {"1"}};
    if (random_.integer(0, 1) == 0) return e;
    const Drawn factor = number(depth - 1);
    return {factor.value, times(factor, e).whole, factor.whole};
  }

  Drawn by_matrices() {
    const std::vector<Drawn> products{
        {at_.x * at_.y, {"XSe", multiplicative}, {pick("x_is_i", "xᵢsᵢ"), multiplicative}},
        {at_.dx / at_.v,
         {pick("V^{-1}d_x", "V⁻¹dₓ"), multiplicative},
         {pick("v_i^{-1}(d_x)_i", "vᵢ⁻¹(dₓ)ᵢ"), multiplicative}},
        {(at_.x_plus - at_.x) * (at_.y_plus - at_.y),
         {pick(R"(\Delta X\Delta Se)", "ΔXΔSe"), multiplicative},
         {pick(R"(\Delta x_i\Delta s_i)", "ΔxᵢΔsᵢ"), multiplicative}}};
    return products.at(random_.integer(0, 2));
  }

  Drawn sum(int depth, Part first, Part other) {
    Drawn a = (this->*first)(depth - 1);
    Drawn b = (this->*other)(depth - 2);
    if (random_.integer(0, 2) == 0) std::swap(a, b);
    const bool adds = random_.integer(0, 1) == 0;
    const auto print = [&](const Printed& left, const Printed& right) {
      return Printed{left.text + (adds ? " + " : ' ' + minus() + ' ') + within(right, multiplicative),
                     additive};
    };
    return {adds ? Entries(a.value + b.value) : Entries(a.value - b.value), print(a.whole, b.whole),
            print(a.entry, b.entry)};
  }

  /// What takes in all that follows it, such as a sum or a slash, is `applied` and gets brackets as a left
  /// factor.
  [[nodiscard]] Drawn times(const Drawn& a, const Drawn& b) const {
    const auto print = [&](const Printed& left, const Printed& right) {
      const std::string other = within(right, multiplicative);
      const std::string first = left.level == applied ? bracketed(left.text) : within(left, multiplicative);
      const bool needs_sign = std::isdigit(static_cast<unsigned char>(other.front())) != 0;
      return Printed{first + (needs_sign ? pick(R"(\times )", "×") : " ") + other,
                     right.level == applied ? applied : multiplicative};
    };
    return {a.value * b.value, print(a.whole, b.whole), print(a.entry, b.entry)};
  }

  [[nodiscard]] Drawn over(const Drawn& a, const Drawn& b) const {
    const auto print = [&](const Printed& top, const Printed& bottom) {
      if (style_.display) return Printed{R"(\frac{)" + top.text + "}{" + bottom.text + '}', multiplicative};
      const std::string first = top.level == applied ? bracketed(top.text) : within(top, multiplicative);
      return Printed{first + '/' + within(bottom, raised), applied};
    };
    return {a.value / b.value, print(a.whole, b.whole), print(a.entry, b.entry)};
  }

  [[nodiscard]] Drawn squared(const Drawn& a) const {
    return each(
        a, [](double u) { return u * u; },
        [this](const Printed& u) {
          // As in v⁺², which journals do print.
          const bool is_after = !style_.latex && u.text.size() == 4 && u.text.ends_with("⁺");
          return Printed{(is_after ? u.text : within(u, atomic)) + pick("^2", "²"), raised};
        });
  }

  [[nodiscard]] Drawn positive(const Drawn& a) const {
    return each(
        squared(a), [](double u) { return 1 + u; },
        [](const Printed& u) {
          return Printed{"1 + " + u.text, additive};
        });
  }

  [[nodiscard]] Drawn absolute(const Drawn& a) const {
    // Doubled bars would be a norm.
    if (a.whole.level == atomic && a.whole.text.starts_with('|')) return a;
    return each(
        a, [](double u) { return std::abs(u); },
        [this](const Printed& u) { return Printed{fenced("|", u.text, "|")}; });
  }

  [[nodiscard]] Drawn root(const Drawn& a) const {
    return each(
        a, [](double u) { return std::sqrt(u); },
        [this](const Printed& u) {
          return style_.latex ? Printed{R"(\sqrt{)" + u.text + '}'}
                              : Printed{"√" + within(u, atomic), applied};
        });
  }

  [[nodiscard]] Drawn named(const char* name, const std::string& scripts, const Drawn& a,
                            const std::function<double(double)>& value) const {
    return each(a, value, [&](const Printed& u) {
      return Printed{pick("\\", "") + name + scripts + ' ' + within(u, raised),
                     u.level < raised ? multiplicative : applied};
    });
  }

  Drawn function(const Drawn& a) {
    switch (random_.integer(0, 6)) {
      case 0:
        return root(positive(a));
      case 1:
        return named("ln", "", positive(a), [](double u) { return std::log(u); });
      case 2:
        return named("log", pick("_2^2", "₂²"), positive(a),
                     [](double u) { return std::log2(u) * std::log2(u); });
      case 3:
        return named("sin", pick("^2", "²"), a, [](double u) { return std::sin(u) * std::sin(u); });
      case 4:
        return named("tanh", "", a, [](double u) { return std::tanh(u); });
      case 5:
        return named("arctan", "", a, [](double u) { return std::atan(u); });
      default:
        return each(
            squared(a), [](double u) { return std::exp(-u); },
            [this](const Printed& u) {
              return Printed{style_.latex ? "e^{-" + u.text + '}' : "exp(−" + u.text + ')',
                             style_.latex ? raised : multiplicative};
            });
    }
  }

  Drawn norm(const Drawn& a) {
    const std::string bar = pick(R"(\|)", "‖");
    const std::string text = fenced(bar, a.whole.text, bar);
    const Entries sizes = std::abs(a.value);
    const std::vector<Drawn> norms{{all(std::sqrt((sizes * sizes).sum())), {text}},
                                   {all(sizes.max()), {text + pick(R"(_\infty )", "_∞")}},
                                   {all(sizes.sum()), {text + pick("_1 ", "₁")}}};
    return norms.at(random_.integer(0, 2));
  }

  /// A careful author closes a sum off where more may follow, and a careless one does not.
  Drawn reduced(const Drawn& a) {
    const bool is_sum = random_.integer(0, 2) > 0;
    const std::string text = (is_sum ? pick(R"(\sum_{i=1}^n )", "Σᵢ ") : pick(R"(\max_i )", "maxᵢ ")) +
                             within(a.entry, multiplicative);
    const bool is_careful = random_.integer(0, 3) > 0;
    return {all(is_sum ? a.value.sum() : a.value.max()),
            is_careful ? Printed{bracketed(text)} : Printed{text, applied}};
  }

  Drawn inner(const Drawn& a, const Drawn& b) {
    const Entries value = all((a.value * b.value).sum());
    if (random_.integer(0, 2) == 0)
      return {value,
              {pick(R"(\langle )", "⟨") + a.whole.text + ", " + b.whole.text + pick(R"(\rangle )", "⟩")}};
    return {value, {within(a.whole, atomic) + pick(R"(^\top )", "ᵀ") + within(b.whole, raised), applied}};
  }

  detail::Random random_;
  Style style_;
  Point at_;
};

Entries value_as_read(const std::string& text) {
  using detail::Expr;
  const Point at;
  detail::Evaluator<double> evaluator;
  const auto slot = evaluator.add(detail::parse_expression({text, "input"}, detail::model_names()));
  for (const auto& [name, value] : std::map<std::string, double>{{"mu", at.mu},
                                                                 {"theta", at.theta},
                                                                 {"delta", at.delta},
                                                                 {"delta_plus", at.delta_plus},
                                                                 {"n", 3},
                                                                 {"dxdy", (at.dx * at.dy).sum()},
                                                                 {"gap_plus", (at.x_plus * at.y_plus).sum()}})
    evaluator.set(evaluator.add(Expr::variable(name)), value);
  for (const auto& [name, value] : std::map<std::string, Entries>{{"x", at.x},
                                                                  {"y", at.y},
                                                                  {"v", at.v},
                                                                  {"dx", at.dx},
                                                                  {"dy", at.dy},
                                                                  {"x_plus", at.x_plus},
                                                                  {"y_plus", at.y_plus},
                                                                  {"v_plus", at.v_plus}})
    evaluator.input(evaluator.add(Expr::variable(name, true))).assign(std::begin(value), std::end(value));
  const std::vector<double>& values = evaluator(slot);
  return values.size() == 1 ? all(values.front()) : Entries(values.data(), values.size());
}

}  // namespace

TEST_CASE("a random formula keeps its value in each style of printing, or the reader stops") {
  constexpr int formulas = 400;
  for (const Style style : {Style{true, true, false}, Style{true, true, true}, Style{true, false, true},
                            Style{false, false, false}, Style{false, false, true}}) {
    int read = 0;
    std::string stops;
    for (int seed = 0; seed < formulas; ++seed) {
      Drawer drawer(seed, style);
      const Drawn drawn = seed % 3 == 0 ? drawer.vector(2 + seed % 4) : drawer.number(2 + seed % 4);
      const std::string text = style.latex ? '$' + drawn.whole.text + '$' : "\u2009" + drawn.whole.text;
      INFO(text);
      try {
        const Entries error = std::abs(value_as_read(text) - drawn.value) / (1.0 + std::abs(drawn.value));
        CHECK(error.sum() < 1e-9);
        ++read;
      } catch (const InputError& stop) {
        stops += fmt::format("{}\n{}\n", text, stop.what());
      }
    }
    INFO(stops);
    CHECK(read >= formulas * 95 / 100);
  }
}

}  // namespace hlcp::test::styles
