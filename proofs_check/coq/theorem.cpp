#include "proofs_check/coq/theorem.hpp"

#include <fmt/format.h>

#include "proofs_check/coq/data.hpp"

namespace hlcp::detail::coq {

void Exported::add(Exported more) {
  std::ranges::move(more.theorems, std::back_inserter(theorems));
  std::ranges::move(more.units, std::back_inserter(units));
}

Exported conclude(Theorem theorem, Module& module, const std::string& tactics, std::set<std::string> uses) {
  module.add(fmt::format("Theorem result : {}.\nProof. {} Qed.", theorem.type(), tactics));
  Unit unit{unit_name(theorem.name), module.text(), std::move(uses)};
  theorem.proof = unit.name + ".result";
  return {{std::move(theorem)}, {std::move(unit)}};
}

}  // namespace hlcp::detail::coq
