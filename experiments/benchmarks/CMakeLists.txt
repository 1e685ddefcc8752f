file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(hlcp_bench EXCLUDE_FROM_ALL ${sources})
hlcp_target(hlcp_bench)
target_compile_definitions(hlcp_bench PRIVATE HLCP_PROGRAM="$<TARGET_FILE:hlcp>")
target_link_libraries(hlcp_bench PRIVATE hlcp_experiments)
add_dependencies(hlcp_bench hlcp)

# The peers are optional, and nothing else uses them.
find_path(HLCP_ARB_INCLUDE arb_mat.h PATH_SUFFIXES flint)
find_library(HLCP_ARB_LIBRARY NAMES flint-arb arb)
if(HLCP_ARB_INCLUDE)
  target_compile_definitions(hlcp_bench PRIVATE HLCP_WITH_ARB)
  target_include_directories(hlcp_bench SYSTEM PRIVATE "${HLCP_ARB_INCLUDE}")
  # From version 3 on, FLINT holds Arb.
  target_link_libraries(hlcp_bench PRIVATE "$<$<BOOL:${HLCP_ARB_LIBRARY}>:${HLCP_ARB_LIBRARY}>" hlcp::flint)
endif()

find_path(HLCP_SICONOS_INCLUDE NonSmoothDrivers.h PATH_SUFFIXES siconos/numerics siconos)
find_library(HLCP_SICONOS_LIBRARY siconos_numerics)
if(HLCP_SICONOS_INCLUDE AND HLCP_SICONOS_LIBRARY)
  target_compile_definitions(hlcp_bench PRIVATE HLCP_WITH_SICONOS)
  target_include_directories(hlcp_bench SYSTEM PRIVATE "${HLCP_SICONOS_INCLUDE}" "${HLCP_SICONOS_INCLUDE}/..")
  target_link_libraries(hlcp_bench PRIVATE "${HLCP_SICONOS_LIBRARY}")
endif()
