#pragma once

#include <map>

#include "core/io/resources.hpp"
#include "proofs_check/coq/export.hpp"

namespace hlcp::detail {
/// The files of proofs_check/coq/library.
std::span<const Resource> coq_resources();
}  // namespace hlcp::detail

namespace hlcp::detail::coq {

/// The first line of _CoqProject, and of each file of proofs.
inline constexpr std::string_view project_mark = "# Written by hlcp coq.",
                                  proof_mark = "(* Written by hlcp coq. *)";

struct Layout {
  /// The text of each file, by its path in the project.
  std::map<std::string, std::string> files;
  /// The path of the file that holds each unit, without ".v".
  std::map<std::string, std::string> places;
};

Layout lay_out(const Project& project);

}  // namespace hlcp::detail::coq
