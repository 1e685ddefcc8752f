#pragma once

// The second pass over a pasted formula, which knows what its names are.

#include "core/expr/pasted_names.hpp"
#include "core/expr/pasted_syntax.hpp"

namespace hlcp::detail::journal {

/// Gives the formulas of one tree their meaning. It throws an InputError at a mistake, and at whatever has
/// two readings.
class Interpreter {
 public:
  /// All three must outlive this.
  Interpreter(const Source& source, const Lexicon& lexicon, const Syntax& whole);

  /// Of any node that has no relation in it.
  Phrase formula(const Syntax& syntax);

  [[nodiscard]] const Composer& composer() const { return compose_; }
  /// Whether a whole vector has been met.
  [[nodiscard]] bool has_vectors() const { return has_vectors_; }

 private:
  /// The factors of a term that are still to be read.
  struct Factors {
    std::span<const Syntax> left;
    /// A sum or a minimum over coordinates that took in the rest of the term.
    std::optional<Phrase> open_reduction{};
    /// Its last factor, if that is a number and so might stand outside it.
    std::string loose_factor{};

    const Syntax& take();
    /// The next one, if no sign parts it from the one before.
    [[nodiscard]] const Syntax* beside() const;
  };

  /// The scripts of a factor that are still to be read.
  struct Scripts {
    std::vector<const Syntax*> labels{};
    std::size_t primes = 0;
    const Syntax* exponent = nullptr;
    bool is_plain = false;

    Scripts() = default;
    explicit Scripts(const Syntax& factor);
  };

  // Sums, products and brackets: pasted_meaning.cpp.
  Phrase sum(const Syntax& syntax);
  Phrase product(Factors& factors);
  Phrase factor(Factors& factors);
  Phrase root(Factors& factors);
  Phrase closed(const Syntax& base, Scripts& scripts);
  Phrase fenced(const Syntax& fence, Scripts& scripts);
  Phrase norm(Phrase vector, Scripts& scripts);
  Phrase with_scripts(Phrase base, const Scripts& scripts, Factors& factors);
  Phrase with_label(Phrase base, const Syntax& label);
  Phrase raised(Phrase base, const Scripts& scripts, Factors& factors);
  Phrase inner_product(Phrase left, Phrase right);
  Phrase transposed(Phrase left, Factors& factors);
  void check_neighbours(const Phrase& left, const Syntax& syntax, const Phrase& right) const;
  void refuse_point(const Phrase& head, const Syntax& syntax, const Phrase& right) const;
  void refuse_factor(const std::string& head, const Phrase& inner, Factors& factors);

  // Names, functions and the signs for sums: pasted_calls.cpp.
  Phrase named(const Syntax& factor, Factors& factors);
  std::string full_name(std::string name, Scripts& scripts, std::string& index);
  std::string labelled(const std::string& name, const Syntax& label, std::string& index) const;
  Phrase value(const std::string& name, const Syntax& place, const std::string& index);
  Phrase note_use(const std::string& name, const Syntax& place, Phrase phrase, const std::string& index);
  std::optional<Phrase> proximity_at(const Syntax& point);
  Phrase applied(const std::string& function, const Syntax& place, Scripts scripts, Factors& factors);
  Phrase bare_argument(const std::string& function, Factors& factors);
  Phrase call(const std::string& function, const Syntax& place, std::vector<Phrase> arguments);
  Phrase reduction(const Syntax& sign, Factors& factors);

  const Source& source_;
  const Lexicon& lexicon_;
  Composer compose_;
  bool has_vectors_ = false;
  bool has_s_ = false;
  bool has_y_ = false;
  /// Whether this is the meaning of a symbol, which is in our notation and not the paper's.
  bool is_in_symbol_ = false;
  int depth_ = 0;
  /// The factor that stands alone between the last bars, so that its sign does not matter.
  const Syntax* measured_ = nullptr;
};

}  // namespace hlcp::detail::journal
