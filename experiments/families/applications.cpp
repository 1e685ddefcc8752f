#include "experiments/families/applications.hpp"

#include "core/arith/rational.hpp"
#include "core/linear/algebra.hpp"

namespace hlcp::detail {

Problem obstacle_problem(std::size_t n) {
  std::size_t width = 1;
  while (width * width < n) ++width;
  Entries entries;
  RationalVector obstacle;
  const auto cells = static_cast<long>(width) + 1;
  for (std::size_t i = 0; i < n; ++i) {
    entries.add(i, i, 4);
    for (const std::size_t step : {std::size_t{1}, width}) {
      if (i + step >= n || (step == 1 && (i + 1) % width == 0)) continue;
      entries.add(i, i + step, -1);
      entries.add(i + step, i, -1);
    }
    // 1/4 less twice the squared distance from the middle, cut to twelve places.
    const long across = 2 * static_cast<long>(i % width + 1) - cells;
    const long down = 2 * static_cast<long>(i / width + 1) - cells;
    const Rational height = ratio(1, 4) - ratio(across * across + down * down, 2 * cells * cells);
    obstacle.emplace_back(mpz_class(height * power(10, 12)) * power(10, -12));
  }
  const Matrix M = entries.build(n, n);
  return {M, Matrix::identity(n), M * obstacle};
}

Problem electricity_market(std::size_t n, Random& random) {
  const std::size_t nodes = std::max<std::size_t>(1, n / 8);
  Entries M;
  RationalVector q;
  // A variable that adds to the supply, or the use, that another one prices.
  const auto feeds = [&](std::size_t variable, std::size_t price, int sign) {
    M.add(price, variable, sign);
    M.add(variable, price, -sign);
  };
  const auto limit_last = [&](long capacity) {
    feeds(q.size() - 1, q.size(), -1);
    q.emplace_back(capacity);
  };
  for (std::size_t node = 0; node < nodes; ++node) {
    M.add(node, node, ratio(random.integer(5, 20), 10));
    q.emplace_back(-random.integer(100, 400));
  }
  for (std::size_t node = 0; node + 1 < nodes; ++node) {
    const long capacity = random.integer(20, 120);
    for (const int way : {1, -1}) {
      feeds(q.size(), node + 1, way);
      feeds(q.size(), node, -way);
      q.push_back(ratio(1, 2));
      limit_last(capacity);
    }
  }
  for (std::size_t generator = 0; q.size() < n; ++generator) {
    feeds(q.size(), generator % nodes, 1);
    M.add(q.size(), q.size(), ratio(random.integer(1, 20), 100));
    q.emplace_back(random.integer(10, 80));
    if (q.size() < n) limit_last(random.integer(50, 250));
  }
  return {M.build(n, n), Matrix::identity(n), q};
}

}  // namespace hlcp::detail
