find_package(CLI11 REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/experiments/(cli/main.cpp$|benchmarks/)")
hlcp_library(hlcp_experiments ${sources})
hlcp_join_folders(hlcp_experiments APART "/suites/suite\\.cpp$" TOGETHER families-report-reproduce cli-suites)
target_link_libraries(hlcp_experiments PUBLIC hlcp::hlcp PRIVATE OpenSSL::Crypto)
file(GLOB files CONFIGURE_DEPENDS files/*)
hlcp_embed(hlcp_experiments experiment_resources ${files})

# Results record the flags that bear on them.
get_target_property(options hlcp_experiments COMPILE_OPTIONS)
list(FILTER options EXCLUDE REGEX "^-(W|idirafter)")
string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
string(JOIN " " HLCP_FLAGS ${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}} ${options})
configure_file(suites/hlcp_build.hpp.in generated/hlcp_build.hpp @ONLY)
target_include_directories(hlcp_experiments PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/generated")
# The numerical work is in the other libraries. This one gains little from the optimizer, and compiles sooner so.
target_compile_options(hlcp_experiments PRIVATE $<$<CONFIG:Release>:-O1>)

add_executable(hlcp cli/main.cpp)
hlcp_target(hlcp)
target_link_libraries(hlcp PRIVATE hlcp_experiments CLI11::CLI11)
# Parsing arguments needs no optimizer, and this halves the time to compile it.
set_source_files_properties(cli/main.cpp PROPERTIES COMPILE_OPTIONS -O0)

add_subdirectory(benchmarks)
