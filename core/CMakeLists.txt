file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
hlcp_library(hlcp_core ${sources})

# These files instantiate the same Eigen kernels, so they are compiled as one.
set_target_properties(hlcp_core PROPERTIES UNITY_BUILD ${HLCP_UNITY} UNITY_BUILD_MODE GROUP)
set_source_files_properties(
  linear/cholesky.cpp linear/definite_scaling.cpp linear/dense_factorization.cpp linear/quad_factorization.cpp
  linear/quasi_definite_factorization.cpp linear/verified_solver.cpp
  PROPERTIES UNITY_GROUP eigen)
target_include_directories(hlcp_core PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
target_link_libraries(hlcp_core
  PUBLIC hlcp::gmpxx hlcp::gmp
  PRIVATE hlcp::mpfi hlcp::mpfr hlcp::flint hlcp::matio hlcp::hdf5_serial hlcp::zip hlcp::klu hlcp::amd hlcp::camd quadmath ZLIB::ZLIB)
