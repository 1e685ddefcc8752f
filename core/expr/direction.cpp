#include "core/expr/direction.hpp"

#include <fmt/core.h>

#include "core/expr/derivative.hpp"
#include "core/expr/parser.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {

Direction::Direction(const std::string& text, const std::string& origin)
    : text_(text), phi_(parse_expression({text, origin}, scalar_names({"t"}))) {
  try {
    phi_prime_ = derivative(phi_, t());
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", origin, error.what()));
  }
  w_ = (substitute(phi_, {{t(), 1}}) - phi_) / phi_prime_;
  const std::map<std::string, Exact> centre{{"t", 1.0}};
  if (!defined(evaluate(phi_, centre)) || less(Exact(0.0), evaluate(phi_prime_, centre)) != Truth::yes) {
    throw InputError(fmt::format("{}: phi(t) = {} must be defined at t = 1, with phi'(1) > 0", origin, text));
  }
}

Expr Direction::w_prime() const { return -1 - w_ * derivative(phi_prime_, t()) / phi_prime_; }

}  // namespace hlcp::detail
