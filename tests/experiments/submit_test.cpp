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

TEST_CASE("hlcp-submit keeps to the user's folder when tasks start in another") {
  const Scratch scratch;
  scratch.write("a.toml", "[[experiment]]\nname = 'near'\nfamily = 'skew'\nn = 2\narith = 'double'\n");
  // It starts the task as --chdir would, and has a MaxArraySize of 2.
  const std::string sbatch = R"sh(#!/bin/bash
while [[ $2 != --task ]]; do [[ $1 != --array ]] || ((${2#*-} < 2)) || exit 1; shift; done
cd "${0%/*}" && SLURM_ARRAY_TASK_ID=1 "$@")sh";
  std::filesystem::permissions(scratch.write("bin/sbatch", sbatch), std::filesystem::perms::owner_all);
  const auto submit = [&](int shards) {
    return run_shell(
        fmt::format("cd {0} && PATH={0}bin:$PATH HLCP='{1}' env --ignore-signal=CHLD "
                    "'{2}/scripts/hlcp-submit' a.toml out {3}",
                    scratch / "", HLCP_PROGRAM, HLCP_SOURCE, shards));
  };
  CHECK(submit(1).status == 0);
  CHECK_THAT(contents(scratch / "out/results.csv"), mentions("near"));
  CHECK_FALSE(std::filesystem::exists(scratch / "bin/out"));
  CHECK_THAT(submit(2).err, mentions("below MaxArraySize"));
}

}  // namespace hlcp::test
