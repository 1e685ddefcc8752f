#include <fmt/core.h>

#include "core/io/atomic_file.hpp"
#include "core/io/json.hpp"
#include "core/io/problem_file.hpp"
#include "experiments/cli/commands.hpp"
#include "experiments/cli/console.hpp"

namespace hlcp::detail {

ExitStatus execute(const GenerateArguments& arguments, bool json) {
  const FamilyMember& member = arguments.member;
  const Problem problem = generate(member);
  write_file(arguments.output, problem_to_json(problem));
  if (json) {
    Json document = new_document();
    document.update({{"family", member.family},
                     {"n", problem.q.size()},
                     {"seed", member.seed},
                     {"path", arguments.output}});
    print_json(document);
  } else {
    fmt::print("wrote {}: {}, n = {}, seed {}\n", arguments.output, member.family, problem.q.size(),
               member.seed);
  }
  return clean;
}

}  // namespace hlcp::detail
