#pragma once

// Formulas and proofs as data for the checkers of the Coq library.

#include <concepts>
#include <ranges>

#include "proofs_check/checker/box.hpp"
#include "proofs_check/checker/signs.hpp"
#include "proofs_check/coq/notation.hpp"

namespace hlcp::detail::coq {

/// The definitions of one Coq module, in order.
class Module {
 public:
  /// A name for a long text, which is defined if it is new. A short text is given back in brackets.
  std::string share(const std::string& text);
  /// Applies each of the steps to the next, and the last to `end`.
  std::string chain(const std::vector<std::string>& steps, std::string end);
  void add(const std::string& sentence) { text_ += sentence + '\n'; }
  /// Has the kernel run a checker, and gives the name of the lemma that it accepts.
  std::string check(const std::string& checker);

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::map<std::string, std::string> names_;
  std::size_t checks_ = 0;
  std::string text_;
};

/// Writes what is made of formulas in some numbered variables. Each text can be an argument as it is.
class Data {
 public:
  /// The module must outlive this. An empty name leaves out a number.
  Data(Module& module, const std::vector<std::string>& variables) : module_(&module), variables_(variables) {}

  std::string operator()(const Expr& formula);
  std::string operator()(const Assertion& assertion);
  std::string operator()(const Clause& clause);
  std::string operator()(const Fact& fact);
  std::string operator()(const Rational& number) const;
  std::string operator()(const Side& side) const;
  std::string operator()(const std::string& text) const { return text; }

  template <std::ranges::input_range Items>
  std::string list(const Items& items) {
    std::string text;
    for (const auto& item : items) text += (text.empty() ? "" : "; ") + (*this)(item);
    return text.empty() ? "[]" : module_->share('[' + text + ']');
  }

  [[nodiscard]] Module& module() const { return *module_; }

 private:
  [[nodiscard]] std::string compound(const Expr& formula);

  Module* module_;
  std::vector<std::string> variables_;
  std::map<Expr, std::string> written_;
};

}  // namespace hlcp::detail::coq
