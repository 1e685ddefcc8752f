#include "core/io/numpy.hpp"

#include <fmt/core.h>
#include <zip.h>

#include <memory>

#include "core/io/arrays.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

class Archive {
 public:
  explicit Archive(const std::filesystem::path& path) : name_(path.string()), zip_(nullptr, zip_discard) {
    require_content(path);
    zip_.reset(zip_open(path.c_str(), ZIP_RDONLY, nullptr));
    if (!zip_) throw InputError(name_ + ": not an .npz archive, or cut off");
  }

  [[nodiscard]] std::vector<std::string> arrays() const {
    std::vector<std::string> names;
    for (zip_int64_t k = 0; k < zip_get_num_entries(zip_.get(), 0); ++k) {
      const char* member = zip_get_name(zip_.get(), static_cast<zip_uint64_t>(k), 0);
      if (member != nullptr && std::string_view(member).ends_with(".npy"))
        names.emplace_back(member, std::string_view(member).size() - 4);
    }
    return names;
  }

  /// The memory grows with the bytes that are there, not with what the archive announces.
  [[nodiscard]] std::string bytes(const std::string& array) const {
    const std::string member = array + ".npy";
    zip_stat_t status;
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen(zip_.get(), member.c_str(), 0),
                                                                 zip_fclose);
    if (!file || zip_stat(zip_.get(), member.c_str(), 0, &status) != 0)
      throw InputError(fmt::format("{}: cannot read the array '{}'", name_, array));
    if (status.size >= max_file_bytes)
      throw InputError(fmt::format("{}: {}: larger than the limit of 2 GiB", name_, array));
    std::string result;
    std::array<char, 1U << 16U> chunk{};
    zip_int64_t count = 0;
    while (result.size() <= status.size && (count = zip_fread(file.get(), chunk.data(), chunk.size())) > 0)
      result.append(chunk.data(), static_cast<std::size_t>(count));
    if (count < 0 || result.size() != status.size)
      throw InputError(fmt::format("{}: {}: its data are damaged or cut off", name_, array));
    return result;
  }

  [[nodiscard]] Matrix matrix(const std::string& array) const {
    return parse_npy(name_ + ": " + array, bytes(array));
  }

  /// Whole numbers up to `limit`.
  [[nodiscard]] Indices indices(const std::string& array, std::size_t limit) const {
    Indices result;
    for (const Rational& value : vector(array)) {
      if (value < 0 || value > limit || value.get_den() != 1)
        throw InputError(fmt::format("{}: {}: an entry is past the limit of {}", name_, array, limit));
      result.push_back(value.get_num().get_ui());
    }
    return result;
  }

  [[nodiscard]] RationalVector vector(const std::string& array) const {
    const Matrix a = matrix(array);
    return a.rows() == 0 ? RationalVector() : require_vector(a, name_ + ": " + array);
  }

 private:
  std::string name_;
  std::unique_ptr<zip_t, void (*)(zip_t*)> zip_;
};

/// What follows a key of the header, which is a Python dictionary.
std::string_view value_of(std::string_view header, std::string_view key) {
  const std::size_t colon = header.find(':', header.find(key));
  return colon == std::string_view::npos ? "" : trim(header.substr(colon + 1));
}

Indices shape_of(const Text& place, std::string_view header) {
  std::string sizes(value_of(header, "shape"));
  if (!sizes.starts_with('(') || sizes.find(')') == std::string::npos)
    throw InputError(place.name + ": the header has no shape");
  sizes = sizes.substr(1, sizes.find(')') - 1);
  std::ranges::replace_if(
      sizes, [](char c) { return c == ',' || c == 'L'; }, ' ');
  Indices shape;
  for (const std::string_view word : split_words(sizes))
    shape.push_back(count_on_line(place, 1, word, "a dimension", max_entries));
  if (shape.size() > 2)
    throw InputError(fmt::format("{}: mismatched shapes: it has {} dimensions", place.name, shape.size()));
  if (shape.size() == 2) check_size(place.name, shape[0], shape[1], shape[0] * shape[1]);
  shape.resize(2, 1);
  return shape;
}

}  // namespace

Matrix parse_npy(const std::string& name, std::string_view bytes) {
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
  const Indices shape = shape_of({name, ""}, header);
  if (data.size() != shape[0] * shape[1] * width)
    throw InputError(name + ": its data do not match its shape; is it cut off?");
  Entries entries;
  for (std::size_t i = 0; i < shape[0]; ++i) {
    for (std::size_t j = 0; j < shape[1]; ++j) {
      try {
        entries.add(i, j,
                    binary_number(data.data(), by_columns ? j * shape[0] + i : i * shape[1] + j,
                                  type[2] == 'b' ? 'u' : type[2], width, type[1] == '>'));
      } catch (const InputError& error) {
        throw InputError(fmt::format("{}, row {}, column {}: {}", name, i + 1, j + 1, error.what()));
      }
    }
  }
  return entries.build(shape[0], shape[1]);
}

Matrix read_sparse_npz(const std::filesystem::path& path) {
  const Archive archive(path);
  const auto require = [&](bool sound) {
    if (!sound)
      throw InputError(path.string() + ": expected a csr, csc or coo matrix from scipy.sparse.save_npz");
  };
  require(std::ranges::count(archive.arrays(), "format") == 1);
  std::string format = archive.bytes("format");
  std::erase(format, '\0');
  const Indices shape = archive.indices("shape", max_order);
  const RationalVector values = archive.vector("data");
  const bool listed = format.ends_with("coo");
  const bool by_columns = format.ends_with("csc");
  require(shape.size() == 2 && (listed || by_columns || format.ends_with("csr")));
  const Indices inner = archive.indices(listed ? "col" : "indices", max_order);
  Indices outer = listed ? archive.indices("row", max_order) : Indices();
  if (!listed) {
    const Indices starts = archive.indices("indptr", values.size());
    require(std::ranges::is_sorted(starts));
    for (std::size_t k = 1; k < starts.size(); ++k) outer.resize(starts[k], k - 1);
  }
  require(inner.size() == values.size() && outer.size() == values.size());
  Entries entries;
  for (std::size_t k = 0; k < values.size(); ++k) {
    const auto [i, j] = by_columns ? std::pair(inner[k], outer[k]) : std::pair(outer[k], inner[k]);
    require(i < shape[0] && j < shape[1]);
    entries.add(i, j, values[k]);
  }
  return entries.build(shape[0], shape[1]);
}

ProblemFile read_npz(const std::filesystem::path& path) {
  const Archive archive(path);
  return problem_from_arrays(path.string(), archive.arrays(),
                             [&](const std::string& array) { return archive.matrix(array); });
}

}  // namespace hlcp::detail
