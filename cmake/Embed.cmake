# hlcp_embed(TARGET FUNCTION FILE...) compiles files into TARGET, where
# std::span<const Resource> hlcp::detail::FUNCTION() lists them by file name.
if(NOT CMAKE_SCRIPT_MODE_FILE)
  function(hlcp_embed target function)
    set(output "${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp")
    add_custom_command(
      OUTPUT "${output}"
      COMMAND "${CMAKE_COMMAND}" "-DOUTPUT=${output}" "-DFUNCTION=${function}" "-DFILES=${ARGN}"
              -P "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
      DEPENDS ${ARGN} "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
      VERBATIM)
    target_sources(${target} PRIVATE "${output}")
  endfunction()
  return()
endif()

set(entries "")
foreach(file IN LISTS FILES)
  get_filename_component(name "${file}" NAME)
  file(READ "${file}" bytes HEX)
  file(SIZE "${file}" size)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(APPEND entries "      {\"${name}\", {\"${bytes}\", ${size}}},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include <span>
#include \"core/io/resources.hpp\"
namespace hlcp::detail {
std::span<const Resource> ${FUNCTION}() {
  static constexpr Resource resources[] = {\n${entries}  };
  return resources;
}
}
")
