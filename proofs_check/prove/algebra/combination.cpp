#include "proofs_check/prove/algebra/combination.hpp"

#include "proofs_check/prove/algebra/cone.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t max_facts_for_products = 14;
constexpr std::size_t max_terms_in_factor = 12;

/// Products that are not negative, as vectors of their monomials' coefficients.
class Columns {
 public:
  explicit Columns(Branch& branch) : branch_(branch) {}

  void add(const Product& product) {
    for (const int side : {1, -1}) {
      const Product oriented = Product{side} * product;
      const Signs signs = branch_.signs(oriented);
      if (signs.allows(-1)) continue;
      Generator& column = columns_.emplace_back(Generator{{}, signs == sign::positive});
      for (const auto& [coefficient, exponents] : branch_.terms().polynomial(oriented).terms())
        column.entries.emplace_back(rows_.try_emplace(exponents, rows_.size()).first->second, coefficient);
      products_.push_back(oriented);
    }
  }

  void add_monomials() {
    for (const auto& [exponents, row] : std::map(rows_))
      add(branch_.factored(Polynomial(branch_.terms().ring(), {1, exponents})));
  }

  void combine() {
    Combination form;
    for (const auto& [column, weight] : find_vanishing_combination(columns_, rows_.size()))
      form.push_back(Product{weight} * products_[column]);
    if (!form.empty()) branch_.derive({0}, form);
  }

 private:
  Branch& branch_;
  std::map<Exponents, std::size_t> rows_;
  std::vector<Generator> columns_;
  std::vector<Product> products_;
};

}  // namespace

void combine_facts(Branch& branch, bool with_products) {
  Terms& terms = branch.terms();
  Columns columns(branch);
  std::set<TermId> factors;
  for (const TermId fact : branch.facts()) {
    columns.add(alone(fact));
    if (terms.polynomial(fact).size() <= max_terms_in_factor) factors.insert(fact);
  }
  for (const TermId product : branch.products()) columns.add(alone(product));
  if (with_products && factors.size() <= max_facts_for_products) {
    for (const TermId fact : std::set(factors)) {
      for (const std::size_t x : terms.variables(fact)) factors.insert(terms.shift(x, 0));
    }
    for (auto a = factors.begin(); a != factors.end(); ++a) {
      for (auto b = a; b != factors.end(); ++b) columns.add(alone(*a) * alone(*b));
    }
  }
  columns.add_monomials();
  columns.combine();
}

}  // namespace hlcp::detail
