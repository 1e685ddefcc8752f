find_package(Catch2 REQUIRED)
include(Catch)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS core/*.cpp proofs_check/*.cpp experiments/*.cpp support/*.cpp)
add_executable(hlcp_tests ${sources})
hlcp_target(hlcp_tests)
hlcp_join_folders(hlcp_tests APART "/(main|program_test|method_claims_test|methods_command_test)\\.cpp$")
target_compile_options(hlcp_tests PRIVATE -O0)
target_compile_definitions(hlcp_tests PRIVATE HLCP_PROGRAM="$<TARGET_FILE:hlcp>" HLCP_SOURCE="${PROJECT_SOURCE_DIR}")
if(HLCP_SANITIZE)
  target_compile_definitions(hlcp_tests PRIVATE HLCP_SANITIZED)
endif()
target_precompile_headers(hlcp_tests PRIVATE support/catch.hpp <filesystem> <fmt/format.h> <gmpxx.h> <nlohmann/json.hpp>)
set_source_files_properties(support/main.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
target_link_libraries(hlcp_tests PRIVATE hlcp_experiments
                      $<IF:$<VERSION_LESS:${Catch2_VERSION},3>,Catch2::Catch2,Catch2::Catch2WithMain>)
add_dependencies(hlcp_tests hlcp)
# The sanitizers make a search ten times slower. These tests run the searches of others again, on further inputs.
if(HLCP_SANITIZE)
  set(selection TEST_SPEC "~[repeat]~[coq]")
endif()
catch_discover_tests(hlcp_tests ${selection} PROPERTIES SKIP_REGULAR_EXPRESSION "skipped: set HLCP_TEST_DATA")

add_subdirectory(fuzz)
