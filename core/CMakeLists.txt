file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
hlcp_library(hlcp_core ${sources})

# The files that tests/faults patches stay apart, and so does the arithmetic.
hlcp_join_folders(hlcp_core APART "/core/(arith/.*|[a-z_]+|expr/(direction|print)|io/numpy|program/(balance|optimum_search)|solve/solve\
|method/(run|error_bound|product_error)|linear/(fixed_point_matrix|modular_lu|ldl_structure))\\.cpp$"
                  TOGETHER io-library-problem)
# These files instantiate the same Eigen kernels.
set_source_files_properties(
  linear/cholesky.cpp linear/definite_scaling.cpp linear/dense_factorization.cpp linear/quad_factorization.cpp
  linear/verified_solver.cpp
  PROPERTIES UNITY_GROUP eigen)
target_include_directories(hlcp_core PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
target_link_libraries(hlcp_core
  PUBLIC hlcp::gmpxx hlcp::gmp
  PRIVATE hlcp::hwy hlcp::mpfi hlcp::mpfr hlcp::flint hlcp::matio hlcp::hdf5_serial hlcp::zip hlcp::klu hlcp::amd hlcp::camd quadmath ZLIB::ZLIB)
