#include <fmt/core.h>

#include "core/io/atomic_file.hpp"
#include "core/io/json.hpp"
#include "experiments/cli/commands.hpp"
#include "experiments/cli/console.hpp"
#include "proofs_check/draft/first_draft.hpp"

namespace hlcp::detail {

ExitStatus execute(const NewArguments& arguments, bool json) {
  const std::string& path = arguments.output;
  std::error_code ignored;
  if (std::filesystem::is_regular_file(path, ignored) && std::filesystem::file_size(path, ignored) > 0)
    throw InputError(path + ": it exists already, and a new draft replaces no file");
  const std::string draft = first_draft(arguments.direction, arguments.tau, {arguments.seconds});
  if (!path.empty()) write_file(path, draft);
  if (json) {
    Json document = new_document();
    document.update({{"draft", draft}, {"file", path.empty() ? Json() : Json(path)}});
    print_json(document);
  } else if (path.empty()) {
    fmt::print("{}", draft);
  } else {
    fmt::print("Wrote {0}. Decide its lemmas and its theorem with: hlcp prove {0}\n", path);
  }
  return clean;
}

}  // namespace hlcp::detail
