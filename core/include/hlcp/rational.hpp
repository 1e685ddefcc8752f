#pragma once

#include <gmpxx.h>

#include <string_view>

namespace hlcp {

using Rational = mpq_class;

/// The exact value of a decimal ("0.1", "1e-3", "1D-3") or a fraction ("-2/3"). Throws InputError.
Rational parse_rational(std::string_view text);

}  // namespace hlcp
