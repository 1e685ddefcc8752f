#include "core/io/numpy.hpp"

#include <fmt/core.h>

#include "core/io/numpy_archive.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

/// What follows a key of the header, which is a Python dictionary.
std::string_view value_of(std::string_view header, std::string_view key) {
  const std::size_t colon = header.find(':', header.find(key));
  return colon == std::string_view::npos ? "" : trim(header.substr(colon + 1));
}

Indices shape_of(const Text& place, std::string_view header, bool stacked) {
  std::string sizes(value_of(header, "shape"));
  if (!sizes.starts_with('(') || sizes.find(')') == std::string::npos)
    throw InputError(place.name + ": the header has no shape");
  sizes = sizes.substr(1, sizes.find(')') - 1);
  std::ranges::replace_if(
      sizes, [](char c) { return c == ',' || c == 'L'; }, ' ');
  Indices shape;
  for (const std::string_view word : split_words(sizes))
    shape.push_back(count_on_line(place, 1, word, "a dimension", max_entries));
  if (stacked && shape.size() == 3) shape = {shape[0] * shape[1], shape[2]};
  if (shape.size() > 2)
    throw InputError(fmt::format("{}: mismatched shapes: it has {} dimensions", place.name, shape.size()));
  if (shape.size() == 2) check_size(place.name, shape[0], shape[1], shape[0] * shape[1]);
  shape.resize(2, 1);
  return shape;
}

}  // namespace

Matrix parse_npy(const std::string& name, std::string_view bytes, NpyOptions options) {
  if (bytes.size() < 12 || !bytes.starts_with("\x93NUMPY"))
    throw InputError(name + ": not a NumPy array, or cut off");
  const std::size_t length_bytes = bytes[6] == 1 ? 2 : 4;
  const std::size_t length = binary_number(bytes.data() + 8, 0, 'u', length_bytes).get_num().get_ui();
  const std::string_view header = bytes.substr(8 + length_bytes, length);
  const std::string_view data = bytes.substr(8 + length_bytes + header.size());

  // Such as '<f8': the byte order, the kind and the size.
  const std::string_view type = value_of(header, "descr");
  if (type.size() > 2 && type[2] == 'O')
    throw InputError(
        name + ": it is a pickled object; save a dense array, or use scipy.sparse.save_npz in a folder");
  if (type.size() < 5 || type[3] < '1' || type[3] > '8' || type[4] != type[0])
    throw InputError(name + ": its type of number is not supported; save it as real doubles");
  const auto width = static_cast<std::size_t>(type[3] - '0');
  const bool by_columns = value_of(header, "fortran_order").starts_with("True");
  const Indices shape = shape_of({name, ""}, header, options.stacked && !by_columns);
  if (data.size() != shape[0] * shape[1] * width)
    throw InputError(name + ": its data do not match its shape; is it cut off?");
  Entries entries;
  for (std::size_t i = 0; i < shape[0]; ++i) {
    for (std::size_t j = 0; j < shape[1]; ++j) {
      const std::size_t k = by_columns ? j * shape[0] + i : i * shape[1] + j;
      entries.add(
          i, j,
          array_entry(name, i, j, {data.data(), k, type[2] == 'b' ? 'u' : type[2], width, type[1] == '>'},
                      options.infinite));
    }
  }
  return entries.build(shape[0], shape[1]);
}

ProblemFile read_npz(const std::filesystem::path& path) {
  const Archive archive(path);
  return problem_from_arrays(
      path.string(), archive.arrays(),
      [&](const std::string& array, Infinite infinite) { return archive.matrix(array, {infinite}); });
}

}  // namespace hlcp::detail
