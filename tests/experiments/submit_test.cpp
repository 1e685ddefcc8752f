#include <fmt/core.h>

#include "tests/support/support.hpp"

namespace hlcp::test {

TEST_CASE("hlcp-submit never passes off another suite's results") {
  const Scratch scratch;
  const auto suite = [&](const char* name) {
    return scratch.write(
        fmt::format("{}.toml", name),
        fmt::format("[[experiment]]\nname = '{}'\nfamily = 'skew'\nn = 2\narith = 'double'\n", name));
  };
  const auto submit = [&](const std::string& sbatch, const std::string& file) {
    std::filesystem::permissions(scratch.write("bin/sbatch", "#!/bin/bash\n" + sbatch),
                                 std::filesystem::perms::owner_all);
    return run_shell(fmt::format("PATH={}:$PATH HLCP='{}' '{}/scripts/hlcp-submit' {} {} 1", scratch / "bin",
                                 HLCP_PROGRAM, HLCP_SOURCE, file, scratch / "out"));
  };
  const std::string working = R"(while [[ $2 != --task ]]; do shift; done; SLURM_ARRAY_TASK_ID=1 "$@")";
  REQUIRE(submit(working, suite("earlier")).status == 0);
  const std::string results = contents(scratch / "out/results.csv");

  for (const auto& [sbatch, file] :
       {std::pair<std::string, std::string>{
            "echo 'sbatch: error: Invalid job array specification' >&2; exit 1", suite("later")},
        {"exit 0", suite("later")},
        {working, scratch.write("broken.toml", "no suite")}}) {
    const Output output = submit(sbatch, file);
    CHECK(output.status == 3);
    CHECK(output.out.empty());
    CHECK_THAT(output.err, mentions("nothing was merged"));
    CHECK(contents(scratch / "out/results.csv") == results);
  }
  CHECK(submit(working, suite("later")).status == 0);
  CHECK_THAT(contents(scratch / "out/results.csv"), mentions("later") && !mentions("earlier"));
}

}  // namespace hlcp::test
