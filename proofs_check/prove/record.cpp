#include "proofs_check/prove/record.hpp"

#include "core/io/atomic_file.hpp"
#include "core/io/file_names.hpp"
#include "proofs_check/checker/lifting.hpp"

namespace hlcp::detail {
namespace {

/// A claim that rests on more shares one file with the others of its kind, so that the files of a long chain
/// do not grow with the square of its length.
constexpr std::size_t max_claims_in_own_file = 100;

/// The roots and then all that they rest on, or a part of that once it is past `limit`.
std::vector<ProvedClaim> with_cited(std::vector<const Claim*> claims, const Settlements& settlements,
                                    std::size_t limit) {
  std::set<const Claim*> seen(claims.begin(), claims.end());
  std::vector<ProvedClaim> all;
  while (all.size() < claims.size() && all.size() <= limit) {
    const Settlement& settlement = settlements.at(claims[all.size()]->id);
    all.push_back({claims[all.size()], &settlement.proofs});
    std::ranges::copy_if(settlement.cites, std::back_inserter(claims),
                         [&](const Claim* cited) { return seen.insert(cited).second; });
  }
  return all;
}

}  // namespace

void record_settlements(const ClaimsFile& file, Settlements& settlements,
                        const std::filesystem::path& folder) {
  std::map<std::string, FileNames> names;
  const auto write = [&](const char* kind, const std::string& name, const std::string& contents) {
    std::filesystem::path path =
        std::filesystem::absolute(folder).lexically_normal() / kind / (names[kind].fresh(name) + ".json");
    write_file(path, contents);
    return path;
  };
  std::vector<const Claim*> in_long_chains;
  for (const Claim& claim : file.claims) {
    if (!settlements.contains(claim.id)) continue;
    Settlement& settlement = settlements.at(claim.id);
    if (const auto& point = settlement.counterexample)
      settlement.certificate_file =
          write("counterexamples", claim.id, counterexample_json(file, claim, *point));
    if (!settlement.witness.empty())
      settlement.witness_file = write("counterexamples", claim.id, settlement.witness);
    if (!settlement.example_problem.empty())
      settlement.example_file = write("examples", claim.id, settlement.example_problem);
    if (settlement.evidence != Evidence::certificate) continue;
    if (const auto claims = with_cited({&claim}, settlements, max_claims_in_own_file);
        claims.size() <= max_claims_in_own_file) {
      settlement.certificate_file = write("certificates", claim.id, certificate_json(file, claims));
    } else {
      in_long_chains.push_back(&claim);
    }
  }
  if (in_long_chains.empty()) return;
  const auto path =
      write("certificates", "long-chains",
            certificate_json(file, with_cited(in_long_chains, settlements, file.claims.size())));
  for (const Claim* claim : in_long_chains) settlements.at(claim->id).certificate_file = path;
}

Settlements settlements_of(const ClaimFileContents& contents) {
  Lifter lifter(contents.file, [&](const Claim& claim, std::size_t i, const Statement& /*statement*/) {
    return std::optional(contents.proofs.at(claim.id).at(i));
  });
  Settlements all;
  for (const Claim& claim : contents.file.claims) {
    Settlement& settlement = all[claim.id];
    settlement.verdict = contents.point ? Verdict::refuted : Verdict::proved;
    settlement.counterexample = contents.point;
    if (contents.point) continue;
    settlement.evidence = Evidence::certificate;
    settlement.proofs = contents.proofs.at(claim.id);
    if (claim.scope == Scope::scalar) continue;
    settlement.cites = lifter.lift(claim).cites;
    settlement.uses = lifter.lift(claim).uses;
  }
  return all;
}

}  // namespace hlcp::detail
