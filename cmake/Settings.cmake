# hlcp_target(TARGET) gives one of our own targets its flags and its private headers.
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(Boost 1.74 REQUIRED CONFIG)
find_package(nlohmann_json 3.11 REQUIRED)

if(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  # quadmath.h ships with g++ alone.
  execute_process(COMMAND g++ -print-file-name=include
                  OUTPUT_VARIABLE HLCP_GCC_INCLUDE OUTPUT_STRIP_TRAILING_WHITESPACE)
endif()

function(hlcp_target target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  # Boost's float128 needs the GNU dialect.
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS ON POSITION_INDEPENDENT_CODE ON)
  target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}")
  target_include_directories(${target} SYSTEM PRIVATE
    "$<TARGET_PROPERTY:Eigen3::Eigen,INTERFACE_INCLUDE_DIRECTORIES>"
    "$<TARGET_PROPERTY:Boost::headers,INTERFACE_INCLUDE_DIRECTORIES>"
    "$<TARGET_PROPERTY:nlohmann_json::nlohmann_json,INTERFACE_INCLUDE_DIRECTORIES>")
  target_compile_definitions(${target} PRIVATE EIGEN_MAX_ALIGN_BYTES=64 EIGEN_DONT_PARALLELIZE
                                               HLCP_VERSION="${PROJECT_VERSION}")
  # A fused multiply-add that we did not ask for would break the error-free transformations.
  target_compile_options(${target} PRIVATE -ffp-contract=off -fno-math-errno -Wall -Wextra -Wshadow)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # g++ 12 raises these falsely, in AVX-512 intrinsics and in std::string.
    target_compile_options(${target} PRIVATE -Wno-maybe-uninitialized -Wno-restrict -Wno-stringop-overflow
                                             -fno-semantic-interposition -fvect-cost-model=dynamic)
  else()
    # A loop that asks to be vectorized cannot be under the sanitizers, which is no fault.
    target_compile_options(${target} PRIVATE "-idirafter${HLCP_GCC_INCLUDE}" -Wno-pass-failed)
  endif()
  if(HLCP_NATIVE)
    target_compile_options(${target} PRIVATE -march=native)
  endif()
  if(HLCP_SANITIZE)
    target_compile_options(${target} PRIVATE -O1 -fsanitize=address,undefined -fno-sanitize-recover=all)
    target_compile_definitions(${target} PRIVATE _GLIBCXX_ASSERTIONS)
    target_link_options(${target} PRIVATE -fsanitize=address,undefined)
  endif()
  if(HLCP_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
  target_link_libraries(${target} PRIVATE fmt::fmt tomlplusplus::tomlplusplus Threads::Threads)
endfunction()

# hlcp_library(TARGET SOURCE...) adds a static library. Most of a build goes into parsing the same
# outside headers, so all our libraries share one precompiled copy of them.
function(hlcp_library target)
  add_library(${target} STATIC ${ARGN})
  hlcp_target(${target})
  if(HLCP_SANITIZE AND CMAKE_CXX_COMPILER_ID MATCHES "Clang")
    # The fuzzer follows the parsers alone, so that the numerical tests keep their speed.
    set(parsers ${ARGN})
    list(FILTER parsers INCLUDE REGEX "/(io|claims)/|/(rational|lexer|parser|pasted[a-z_]*|witness|certificate|claim_files|proof_json|suite|typeset)\\.cpp$")
    set_source_files_properties(${parsers} PROPERTIES COMPILE_OPTIONS -fsanitize=fuzzer-no-link
                                                      SKIP_PRECOMPILE_HEADERS ON)
  endif()
  if(target STREQUAL "hlcp_core")
    target_precompile_headers(${target} PRIVATE
      <algorithm> <filesystem> <functional> <map> <mutex> <optional> <random> <set> <span> <variant>
      <gmpxx.h> <fmt/format.h> <nlohmann/json.hpp> <boost/multiprecision/float128.hpp>)
  else()
    target_precompile_headers(${target} REUSE_FROM hlcp_core)
  endif()
endfunction()

# hlcp_join_folders(TARGET APART REGEX [TOGETHER a-b...]) compiles the files of each folder as one, which saves
# instantiating the same templates for each, and the folders a and b as one too. Files that match the pattern stay apart:
# list one there if it repeats a private name of another.
function(hlcp_join_folders target)
  cmake_parse_arguments(PARSE_ARGV 1 given "" APART TOGETHER)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${HLCP_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources EXCLUDE REGEX "${given_APART}")
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    foreach(folders IN LISTS given_TOGETHER)
      if("-${folders}-" MATCHES "-${group}-")
        string(REPLACE - _ group ${folders})
      endif()
    endforeach()
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()
