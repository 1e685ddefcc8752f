#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "hlcp/error.hpp"
#include "hlcp/method.hpp"
#include "hlcp/rational.hpp"

namespace hlcp {

struct TightenOptions {
  /// These formulas override the method's: phi in t; the radius, or "auto"; the kappa of a class P*(kappa);
  /// and a condition on v.
  std::optional<std::string> direction{}, tau{}, kappa{}, domain{};
  /// The step is proved for all n from this one.
  std::size_t min_n = 4;
  /// A claims file with a method in place of the paper's; or the method itself.
  std::filesystem::path claims{};
  std::optional<Method> method{};
  /// The folder for certificate.json and witness.json. Without it nothing is written.
  std::filesystem::path out{};
};

/// Every theta <= c/sqrt(n) is safe.
struct ProvedStep {
  Rational c;
  std::string theorem;
  /// Empty unless it was written.
  std::filesystem::path certificate_file{};
};

/// With theta = c/sqrt(n), a step of that stage at that n is not safe.
struct RefutedStep {
  Rational c;
  std::size_t n = 0;
  std::string stage{};
  /// Whether the same step refutes every c.
  bool for_every_c = false;
  /// Empty unless it was written.
  std::filesystem::path witness_file{};
};

struct TightenResult {
  /// With the options put in.
  Method method{};
  std::size_t min_n = 0;
  double tau = 0;
  /// If the method's theta is c/sqrt(n).
  std::optional<double> stated_c{};
  std::optional<ProvedStep> proved{};
  std::optional<RefutedStep> refuted{};
  /// Why no step was proved.
  std::string reason{};
};

/// Brackets the largest safe step theta = c/sqrt(n) of a method. Throws InputError.
TightenResult tighten(const TightenOptions& options = {});

}  // namespace hlcp
