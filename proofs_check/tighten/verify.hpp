#pragma once

#include "proofs_check/claims/verdict.hpp"
#include "proofs_check/tighten/certificate.hpp"

namespace hlcp::detail {

/// Why the certificate does not prove its theorem, or nothing if it does. It trusts no number in it.
std::optional<std::string> find_flaw(const Certificate& certificate);

/// The part of that which says that the window holds every t with phi' > 0 and |r| <= tau.
std::optional<std::string> find_flaw_in_window(const Certificate& certificate);

}  // namespace hlcp::detail
