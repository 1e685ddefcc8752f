cmake_minimum_required(VERSION 3.22)
project(hlcp VERSION 1.0.0 LANGUAGES CXX
        DESCRIPTION "Verified numerics for interior-point methods on linear complementarity problems")

option(HLCP_NATIVE "Use the vector instructions of the building machine" ON)
option(HLCP_WERROR "Treat warnings as errors" OFF)
option(HLCP_TESTS "Build the tests" OFF)
option(HLCP_UNITY "Compile files that share templates together" ON)

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
    set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG" CACHE STRING "" FORCE)
  endif()
endif()

include(cmake/Libraries.cmake)
include(cmake/Settings.cmake)
include(cmake/Embed.cmake)

add_subdirectory(core)
add_subdirectory(proofs_check)
add_subdirectory(experiments)

if(HLCP_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
