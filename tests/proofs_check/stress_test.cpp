#include "proofs_check/steps/stress.hpp"

#include <fmt/core.h>

#include "tests/support/stress.hpp"
#include "tests/support/support.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

/// As check_stress_by_ids, and the true claims must hold with nothing undecided.
void check_by_ids(const ClaimsFile& file) {
  check_stress_by_ids(file, [](const Stress& stress, bool is_false, const Json&) {
    CHECK((is_false || (stress.held > 0 && stress.undecided == 0)));
  });
}

}  // namespace

TEST_CASE("stress reaches past a radius of one half, and to a large n", "[repeat]") {
  check_by_ids(load_claims(own_data("faults/no-proofs.toml")));
}

TEST_CASE("stress goes where a claim's own assumptions lead", "[repeat]") {
  check_by_ids(parse_claims({"test", R"toml(
    standing = { direction = "t", start = { radius = "delta <= 0.9" } }
    claim = [
      { id = "false-in-a-band", scope = "step", assume = "0.61 < delta < 0.6101", check = "delta_plus < 0.28" },
      { id = "true-in-a-band", scope = "step", assume = "0.61 < delta < 0.6101", check = "delta_plus < 0.29" },
      { id = "false-at-one-n", scope = "step", assume = "n == 7", check = "delta < 0.8" },
      { id = "false-far-out", scope = "step", assume = "n > 30000", check = "sum(abs(p)) < 250" },
      { id = "false-elsewhere", scope = "step", assume = "norm(1 - v^2) <= 0.3", check = "delta < 0.179" },
      { id = "false-for-some-theta", scope = "step", assume = "delta < 0.1 and theta < 0.2 and n < 5", check = "delta_next < 0.2" },
      { id = "false-when-scaled", scope = "step", assume = "mu > 100", check = "max(x) < 50*max(y)" },
      { id = "false-past-the-radius", scope = "step", waives = "radius", check = "delta < 3" },
      { id = "true-in-the-radius", scope = "step", check = "delta < 3" },
    ])toml"}));
}

}  // namespace hlcp::test
