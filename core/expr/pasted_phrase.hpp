#pragma once

// What a pasted formula means: a tree in the plain notation, each node of which knows if it is a vector.

#include <functional>
#include <span>

#include "core/expr/lexer.hpp"

namespace hlcp::detail::journal {

/// An `entry` is one coordinate of a vector, or a number that stands for one. A `matrix` is diagonal, and is
/// written as the vector of its diagonal.
enum class Shape { number, entry, vector, matrix };

struct Phrase {
  enum class Kind {
    number,
    name,
    /// An e that may still be Euler's number or the vector of ones.
    e,
    bracket,
    sum,
    product,
    /// Its text is "+" or "-".
    sign,
    power,
    call,
  };

  /// How it was typed, where that matters to its neighbours.
  enum class Typed {
    plainly,
    /// The e of a vector of ones.
    as_ones,
    /// An e that is added to an entry.
    beside_entry,
    /// An exponential, as a power of e.
    as_power_of_e,
    /// Δx, and Δy.
    as_step_of_x,
    as_step_of_y,
    /// A symbol of the file's notation, which stands for this formula.
    as_symbol,
    /// A quantity of an iterate that names its point, as δ(v) and v_min do.
    with_point,
    /// A vector with a prime, which might also transpose it.
    with_prime,
    /// An inner product, with a transpose.
    with_transpose,
    /// Two vectors with a dot between them, which might also be their inner product.
    with_dot,
  };

  Kind kind;
  std::string text{};
  std::vector<Phrase> parts{};
  Shape shape = Shape::number;
  /// In the source.
  std::size_t offset = 0;
  Typed typed = Typed::plainly;
  /// The letter of an entry's index, if it has one.
  std::string index{};
  /// In a sum or a product, the sign before it.
  char join = 0;

  /// Without the brackets that it was typed in.
  [[nodiscard]] const Phrase& bare() const { return kind == Kind::bracket ? parts.front().bare() : *this; }
  [[nodiscard]] bool is(std::string_view name) const {
    return bare().kind == Kind::name && bare().text == name;
  }
  /// The first node, this or one below, that passes the test, or null.
  [[nodiscard]] const Phrase* find(const std::function<bool(const Phrase&)>& test) const;
};

/// The plain text, with `e` for each e that is not settled.
std::string text_of(const Phrase& phrase, std::string_view e = "e");

Phrase number_phrase(std::string digits);
Phrase joined(char sign, Phrase phrase);

/// Whether it is e times numbers, perhaps over a vector.
bool is_multiple_of_e(const Phrase& phrase);

/// Puts phrases together, and works out the shape of the result and what each e in it is. Each function
/// throws an InputError where the shapes do not fit.
class Composer {
 public:
  /// `has_power_of_e` says that the formula has an e^{…}, which is Euler's.
  Composer(const Source& source, bool has_power_of_e) : source_(source), has_power_of_e_(has_power_of_e) {}

  /// A node that acts on each coordinate by itself.
  [[nodiscard]] Phrase apply(Phrase::Kind kind, std::string text, std::vector<Phrase> parts) const;
  [[nodiscard]] Phrase call(std::string function, Phrase argument) const;
  [[nodiscard]] Phrase power(Phrase base, Phrase exponent) const;
  /// Each but the first has its `join`.
  [[nodiscard]] Phrase sum(std::vector<Phrase> terms) const;
  [[nodiscard]] Phrase product(std::vector<Phrase> factors) const;
  [[nodiscard]] Phrase quotient(Phrase top, Phrase bottom) const;
  /// A function such as `sum` or `dot`, which makes a number of vectors.
  [[nodiscard]] Phrase reduce(std::string function, std::vector<Phrase> vectors) const;

  /// Among things that are added or compared, a multiple of e beside a vector is one of the vector of ones.
  void settle_ones(std::span<Phrase> peers) const;
  /// Where only a whole vector can stand, as in a norm.
  [[nodiscard]] Phrase as_vector(Phrase phrase) const;
  void refuse_matrix(const Phrase& phrase) const;

  [[nodiscard]] bool has_power_of_e() const { return has_power_of_e_; }

 private:
  const Source& source_;
  bool has_power_of_e_;
};

}  // namespace hlcp::detail::journal
