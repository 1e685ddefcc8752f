#include <fmt/core.h>
#include <matio.h>

#include <cstring>
#include <fstream>
#include <memory>
#include <mutex>

#include "core/io/matlab_hdf5.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

using Variable = std::unique_ptr<matvar_t, void (*)(matvar_t*)>;

/// matio reports through one handler for the whole process, so one file is read at a time.
std::mutex matio_mutex;
bool matio_failed = false;

void note_failure(int level, char* /*message*/) {
  matio_failed = matio_failed || level <= MATIO_LOG_LEVEL_CRITICAL;
}

/// matio reads a short file of version 5 without complaint, so the lengths of its variables are checked here.
void require_whole(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  const std::uintmax_t size = std::filesystem::file_size(path);
  std::array<char, 8> tag{};
  file.seekg(126).read(tag.data(), 2);
  const bool swapped = tag[0] == 'M';
  std::uintmax_t end = 128;
  while (end < size && file.seekg(static_cast<std::streamoff>(end)).read(tag.data(), tag.size())) {
    end += tag.size() + binary_number(tag.data(), 1, 'u', 4, swapped).get_num().get_ui();
  }
  if (end != size) throw InputError(path.string() + ": the MAT file is damaged or cut off");
}

char kind_of(matio_types type) {
  switch (type) {
    case MAT_T_DOUBLE:
    case MAT_T_SINGLE:
      return 'f';
    case MAT_T_INT8:
    case MAT_T_INT16:
    case MAT_T_INT32:
    case MAT_T_INT64:
      return 'i';
    case MAT_T_UINT8:
    case MAT_T_UINT16:
    case MAT_T_UINT32:
    case MAT_T_UINT64:
      return 'u';
    default:
      return '?';
  }
}

void check_header(const matvar_t& variable, const std::string& place) {
  if (variable.class_type < MAT_C_SPARSE || variable.class_type > MAT_C_UINT64 || variable.isComplex != 0 ||
      variable.rank != 2) {
    throw InputError(place + not_a_real_matrix);
  }
  check_size(place, variable.dims[0], variable.dims[1],
             variable.class_type == MAT_C_SPARSE ? 0 : variable.dims[0] * variable.dims[1]);
}

/// In version 4 a sparse matrix is a list of triples, of which the last gives the shape. matio cannot read a
/// list that has no others.
Matrix zero_matrix_of_version_4(const std::filesystem::path& path, const std::string& variable,
                                const std::string& place) {
  constexpr std::size_t header_bytes = 20;
  constexpr std::array<std::size_t, 6> widths{8, 4, 4, 2, 2, 1};
  const std::string bytes = read_bytes(path);
  for (std::size_t at = 0; at + header_bytes <= bytes.size();) {
    const bool swapped = binary_number(bytes.data() + at, 0, 'u', 4) >= 1000;
    const auto field = [&](std::size_t k) {
      return binary_number(bytes.data() + at, k, 'u', 4, swapped).get_num().get_ui();
    };
    const std::size_t precision = std::min(field(0) / 10 % 10, widths.size() - 1);
    const std::size_t data = at + header_bytes + field(4);
    const Rational end =
        data + Rational(field(1)) * field(2) * widths.at(precision) * (field(3) == 0 ? 1 : 2);
    if (end > bytes.size()) break;
    if (bytes.compare(at + header_bytes, field(4), variable + '\0') == 0 && precision == 0 && field(2) == 3) {
      const Rational rows =
          array_entry(place, 0, 0, {bytes.data() + data, 0, 'f', 8, swapped}, Infinite::refused);
      const Rational columns =
          array_entry(place, 0, 1, {bytes.data() + data, 1, 'f', 8, swapped}, Infinite::refused);
      if (rows < 0 || columns < 0 || rows > max_order || columns > max_order) break;
      return {mpz_class(rows).get_ui(), mpz_class(columns).get_ui(), {}};
    }
    at = end.get_num().get_ui();
  }
  throw InputError(place + ": its data are damaged or cut off");
}

Matrix to_matrix(const matvar_t& variable, const std::string& place, Infinite infinite) {
  check_header(variable, place);
  const std::size_t rows = variable.dims[0];
  const std::size_t columns = variable.dims[1];
  if (rows * columns == 0) return {};
  const auto require = [&](bool sound) {
    if (!sound) throw InputError(place + ": its data are damaged or cut off");
  };
  require(variable.data != nullptr && !matio_failed);
  const std::size_t width = Mat_SizeOf(variable.data_type);
  Entries entries;
  const auto add = [&](std::size_t i, std::size_t j, const void* data, std::size_t k) {
    entries.add(i, j, array_entry(place, i, j, {data, k, kind_of(variable.data_type), width}, infinite));
  };
  if (variable.class_type != MAT_C_SPARSE) {
    require(variable.nbytes >= rows * columns * width);
    for (std::size_t k = 0; k < rows * columns; ++k)
      add(k / columns, k % columns, variable.data, k % columns * rows + k / columns);
    return entries.build(rows, columns);
  }
  const auto& sparse = *static_cast<const mat_sparse_t*>(variable.data);
  require(sparse.njc == columns + 1 && sparse.jc != nullptr);
  for (std::size_t j = 0; j < columns; ++j) {
    for (std::size_t k = sparse.jc[j]; k < sparse.jc[j + 1]; ++k) {
      require(k < sparse.nir && k < sparse.ndata && sparse.data != nullptr && sparse.ir[k] < rows);
      add(sparse.ir[k], j, sparse.data, k);
    }
  }
  return entries.build(rows, columns);
}

}  // namespace

ProblemFile read_matlab(const std::filesystem::path& path) {
  const std::string name = path.string();
  require_content(path);
  const std::scoped_lock lock(matio_mutex);
  matio_failed = false;
  Mat_LogInitFunc("hlcp", note_failure);
  const std::unique_ptr<mat_t, int (*)(mat_t*)> file(Mat_Open(path.c_str(), MAT_ACC_RDONLY), Mat_Close);
  if (!file) throw InputError(name + ": not a MAT file, or cut off; in Octave, save with -v7");
  if (Mat_GetVersion(file.get()) == MAT_FT_MAT5) require_whole(path);

  std::vector<std::string> names;
  std::vector<Variable> headers;
  while (Variable header{Mat_VarReadNextInfo(file.get()), Mat_VarFree}) {
    names.emplace_back(header->name != nullptr ? header->name : "");
    headers.push_back(std::move(header));
  }
  const auto has_no_class = [](const Variable& header) { return header->class_type == MAT_C_EMPTY; };
  if (Mat_GetVersion(file.get()) == MAT_FT_MAT73 &&
      (matio_failed || std::ranges::any_of(headers, has_no_class)))
    return read_matlab_hdf5(path);
  if (matio_failed) throw InputError(name + ": the MAT file is damaged or cut off");
  const auto read = [&](const std::string& variable) {
    Variable result(Mat_VarRead(file.get(), variable.c_str()), Mat_VarFree);
    if (!result) throw InputError(fmt::format("{}: {}: its data are damaged or cut off", name, variable));
    return result;
  };

  // A lone struct holds the problem in its fields.
  if (headers.size() == 1 && headers.front()->class_type == MAT_C_STRUCT) {
    const Variable record = read(names.front());
    if (record->rank != 2 || record->dims[0] * record->dims[1] != 1)
      throw InputError(name + ": expected one struct, not an array of them");
    char* const* fields = Mat_VarGetStructFieldnames(record.get());
    return problem_from_arrays(
        name, {fields, fields + Mat_VarGetNumberOfFields(record.get())},
        [&](const std::string& field, Infinite infinite) {
          const matvar_t* value = Mat_VarGetStructFieldByName(record.get(), field.c_str(), 0);
          return value != nullptr ? to_matrix(*value, name + ": " + field, infinite) : Matrix();
        });
  }
  return problem_from_arrays(name, names, [&](const std::string& variable, Infinite infinite) {
    const matvar_t& header =
        *headers[static_cast<std::size_t>(std::ranges::find(names, variable) - names.begin())];
    const std::string place = name + ": " + variable;
    check_header(header, place);
    if (Mat_GetVersion(file.get()) == MAT_FT_MAT4 && header.class_type == MAT_C_SPARSE && header.dims[0] == 1)
      return zero_matrix_of_version_4(path, variable, place);
    return to_matrix(*read(variable), place, infinite);
  });
}

}  // namespace hlcp::detail
