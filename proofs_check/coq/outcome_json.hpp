#pragma once

#include "core/io/json.hpp"
#include "proofs_check/coq/export.hpp"

namespace hlcp::detail::coq {

inline Json json_of(const Outcome& outcome) {
  return {{"id", outcome.id},
          {"exported", outcome.is_exported()},
          {"theorem", outcome.is_exported() ? Json(outcome.theorems.front().theorem_name()) : Json()},
          {"checked", outcome.is_checked},
          {"reason", outcome.reason.empty() ? Json() : Json(outcome.reason)},
          {"note", outcome.note().empty() ? Json() : Json(outcome.note())}};
}

}  // namespace hlcp::detail::coq
