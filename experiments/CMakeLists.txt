find_package(CLI11 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/experiments/(cli/main.cpp$|benchmarks/)")
hlcp_library(hlcp_experiments ${sources})
target_link_libraries(hlcp_experiments PUBLIC hlcp::hlcp)

add_executable(hlcp cli/main.cpp)
hlcp_target(hlcp)
target_link_libraries(hlcp PRIVATE hlcp_experiments CLI11::CLI11)
# Parsing arguments needs no optimizer, and this halves the time to compile it.
set_source_files_properties(cli/main.cpp PROPERTIES COMPILE_OPTIONS -O0)

add_subdirectory(benchmarks)
