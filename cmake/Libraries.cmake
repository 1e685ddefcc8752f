# The libraries that hlcp links, as imported targets. The installed package reads this file too.
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(ZLIB REQUIRED)
find_package(tomlplusplus REQUIRED)

foreach(library IN ITEMS gmp gmpxx mpfr mpfi flint z3 matio hdf5_serial zip amd camd klu hwy)
  if(NOT TARGET hlcp::${library})
    find_library(HLCP_${library}_LIBRARY ${library} REQUIRED)
    add_library(hlcp::${library} UNKNOWN IMPORTED)
    set_target_properties(hlcp::${library} PROPERTIES IMPORTED_LOCATION "${HLCP_${library}_LIBRARY}")
  endif()
endforeach()
