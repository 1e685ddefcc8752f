#include "core/io/numpy.hpp"
#include "core/io/numpy_archive.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

/// The formats of scipy.sparse.save_npz.
class SparseArchive {
 public:
  explicit SparseArchive(const std::filesystem::path& path) : name_(path.string()), archive_(path) {
    require(std::ranges::count(archive_.arrays(), "format") == 1);
    shape_ = archive_.indices("shape", max_order);
    require(shape_.size() == 2);
  }

  Matrix read() {
    std::string format = archive_.bytes("format");
    std::erase(format, '\0');
    format.erase(0, format.size() - std::min<std::size_t>(format.size(), 3));
    require(format == "coo" || format == "csr" || format == "csc" || format == "bsr" || format == "dia");
    if (format == "coo") read_listed();
    if (format == "csr" || format == "csc") read_compressed(format == "csc");
    if (format == "bsr") read_blocks();
    if (format == "dia") read_diagonals();
    return entries_.build(shape_[0], shape_[1]);
  }

 private:
  void require(bool sound) const {
    if (!sound)
      throw InputError(name_ + ": expected a csr, csc, coo, bsr or dia matrix from scipy.sparse.save_npz");
  }

  void add(std::size_t i, std::size_t j, const Rational& value) {
    require(i < shape_[0] && j < shape_[1]);
    entries_.add(i, j, value);
  }

  /// The line that each of `count` stored items belongs to.
  [[nodiscard]] Indices lines(std::size_t count) const {
    const Indices starts = archive_.indices("indptr", count);
    require(std::ranges::is_sorted(starts));
    Indices all;
    for (std::size_t k = 1; k < starts.size(); ++k) all.resize(starts[k], k - 1);
    require(all.size() == count);
    return all;
  }

  void add_all(const Indices& rows, const Indices& columns) {
    const RationalVector values = archive_.vector("data");
    require(rows.size() == values.size() && columns.size() == values.size());
    for (std::size_t k = 0; k < values.size(); ++k) add(rows[k], columns[k], values[k]);
  }

  void read_listed() { add_all(archive_.indices("row", max_order), archive_.indices("col", max_order)); }

  void read_compressed(bool by_columns) {
    const Indices inner = archive_.indices("indices", max_order);
    const Indices outer = lines(inner.size());
    add_all(by_columns ? inner : outer, by_columns ? outer : inner);
  }

  void read_blocks() {
    const Indices block_columns = archive_.indices("indices", max_order);
    const Indices block_rows = lines(block_columns.size());
    if (block_rows.empty()) return;
    const Matrix stack = archive_.matrix("data", {.stacked = true});
    const std::size_t height = stack.rows() / block_rows.size();
    require(height * block_rows.size() == stack.rows());
    for (const auto& [i, j, value] : stack.entries())
      add(block_rows[i / height] * height + i % height, block_columns[i / height] * stack.columns() + j,
          value);
  }

  /// Entry j of a stored diagonal lies in column j. Those that fall outside the matrix are padding.
  void read_diagonals() {
    const RationalVector offsets = archive_.vector("offsets");
    const Matrix diagonals = archive_.matrix("data");
    require(diagonals.rows() == offsets.size());
    for (const auto& [k, j, value] : diagonals.entries()) {
      require(offsets[k].get_den() == 1);
      const Rational i = j - offsets[k];
      if (i >= 0 && i < shape_[0] && j < shape_[1]) add(i.get_num().get_ui(), j, value);
    }
  }

  std::string name_;
  Archive archive_;
  Indices shape_;
  Entries entries_;
};

}  // namespace

Matrix read_sparse_npz(const std::filesystem::path& path) { return SparseArchive(path).read(); }

}  // namespace hlcp::detail
