#include "core/io/matlab_hdf5.hpp"

#include <fmt/core.h>
#include <hdf5/serial/hdf5.h>

#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

/// An open object of HDF5, or a failure to open one.
class Handle {
 public:
  explicit Handle(hid_t id) : id_(id) {}
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() {
    if (id_ >= 0) H5Idec_ref(id_);
  }

  [[nodiscard]] hid_t id() const { return id_; }
  [[nodiscard]] bool is_group() const { return H5Iget_type(id_) == H5I_GROUP; }
  [[nodiscard]] bool has(const char* attribute) const { return H5Aexists(id_, attribute) > 0; }

 private:
  hid_t id_;
};

void require(bool sound, const std::string& place) {
  if (!sound) throw InputError(place + ": its data are damaged or cut off");
}

/// A link to another file is not followed.
hid_t open_member(const Handle& group, const std::string& name) {
  H5L_info_t link;
  const bool is_own =
      H5Lget_info(group.id(), name.c_str(), &link, H5P_DEFAULT) >= 0 && link.type == H5L_TYPE_HARD;
  return is_own ? H5Oopen(group.id(), name.c_str(), H5P_DEFAULT) : H5I_INVALID_HID;
}

std::vector<std::string> members(const Handle& group) {
  std::vector<std::string> names;
  const auto collect = [](hid_t, const char* name, const H5L_info_t*, void* all) {
    if (*name != '#') static_cast<std::vector<std::string>*>(all)->emplace_back(name);
    return 0;
  };
  H5Literate(group.id(), H5_INDEX_NAME, H5_ITER_INC, nullptr, collect, &names);
  return names;
}

/// MATLAB stores a matrix column by column, so the dimensions are in reverse.
Matrix dense_matrix(const Handle& data, const std::string& place, Infinite infinite) {
  const Handle space(H5Dget_space(data.id()));
  const Handle type(H5Dget_type(data.id()));
  require(space.id() >= 0 && type.id() >= 0, place);
  const H5T_class_t type_class = H5Tget_class(type.id());
  const int rank = H5Sget_simple_extent_ndims(space.id());
  if (rank > 2 || (type_class != H5T_FLOAT && type_class != H5T_INTEGER))
    throw InputError(place + not_a_real_matrix);
  std::array<hsize_t, 2> shape{1, 1};
  H5Sget_simple_extent_dims(space.id(), shape.data(), nullptr);
  const auto [columns, rows] = shape;
  check_size(place, std::min(rows, columns), 1,
             std::min<hsize_t>(rows, max_entries + 1) * std::min<hsize_t>(columns, max_entries + 1));
  const char kind = type_class == H5T_FLOAT ? 'f' : (H5Tget_sign(type.id()) == H5T_SGN_NONE ? 'u' : 'i');
  const hid_t native = kind == 'f' ? H5T_NATIVE_DOUBLE : (kind == 'u' ? H5T_NATIVE_UINT64 : H5T_NATIVE_INT64);
  std::vector<std::uint64_t> values(rows * columns);
  require(values.empty() || H5Dread(data.id(), native, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()) >= 0,
          place);
  Entries entries;
  for (std::size_t k = 0; k < values.size(); ++k)
    entries.add(k % rows, k / rows,
                array_entry(place, k % rows, k / rows, {values.data(), k, kind, 8}, infinite));
  return entries.build(rows, columns);
}

Matrix sparse_matrix(const Handle& group, const std::string& place, Infinite infinite) {
  const auto part = [&](const char* name) {
    const Handle data(open_member(group, name));
    const Matrix values = data.id() >= 0 ? dense_matrix(data, place, infinite) : Matrix();
    return values.rows() * values.columns() == 0 ? RationalVector() : require_vector(values, place);
  };
  const Handle attribute(H5Aopen(group.id(), "MATLAB_sparse", H5P_DEFAULT));
  std::uint64_t rows = 0;
  require(H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute.id())).id()) == 1 &&
              H5Aread(attribute.id(), H5T_NATIVE_UINT64, &rows) >= 0,
          place);
  const RationalVector starts = part("jc");
  const RationalVector indices = part("ir");
  const RationalVector values = part("data");
  require(!starts.empty() && starts.front() == 0 && std::ranges::is_sorted(starts) &&
              starts.back() <= std::min(indices.size(), values.size()),
          place);
  check_size(place, rows, starts.size() - 1, values.size());
  Entries entries;
  for (std::size_t j = 0, k = 0; j + 1 < starts.size(); ++j) {
    for (; k < starts[j + 1]; ++k) {
      require(indices[k] >= 0 && indices[k] < rows && indices[k].get_den() == 1, place);
      entries.add(indices[k].get_num().get_ui(), j, values[k]);
    }
  }
  return entries.build(rows, starts.size() - 1);
}

ProblemFile read_group(const Handle& group, const std::string& file, bool may_descend) {
  const std::vector<std::string> names = members(group);
  // A lone struct holds the problem in its fields.
  if (const Handle only(names.size() == 1 ? open_member(group, names.front()) : H5I_INVALID_HID);
      may_descend && only.is_group() && !only.has("MATLAB_sparse")) {
    return read_group(only, file, false);
  }
  return problem_from_arrays(file, names, [&](const std::string& name, Infinite infinite) {
    const std::string place = file + ": " + name;
    const Handle variable(open_member(group, name));
    require(variable.id() >= 0, place);
    if (variable.has("MATLAB_empty")) return Matrix();
    if (variable.has("MATLAB_sparse")) return sparse_matrix(variable, place, infinite);
    if (variable.is_group()) throw InputError(place + not_a_real_matrix);
    Matrix matrix = dense_matrix(variable, place, infinite);
    check_size(place, matrix.rows(), matrix.columns(), 0);
    return matrix;
  });
}

}  // namespace

ProblemFile read_matlab_hdf5(const std::filesystem::path& path) {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  const Handle file(H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT));
  require(file.id() >= 0, path.string());
  return read_group(file, path.string(), true);
}

}  // namespace hlcp::detail
