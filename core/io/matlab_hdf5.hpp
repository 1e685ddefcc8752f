#pragma once

#include "core/io/arrays.hpp"

namespace hlcp::detail {

/// Reads a MAT file of version 7.3 as the HDF5 file that it is. matio does not know the classes of the
/// variables that h5py writes. It must not run beside matio, which uses HDF5 too.
ProblemFile read_matlab_hdf5(const std::filesystem::path& path);

}  // namespace hlcp::detail
