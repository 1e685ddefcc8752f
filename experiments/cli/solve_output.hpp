#pragma once

// What `solve` prints, for an LCP and for a program alike.

#include "core/arith/exact.hpp"
#include "core/io/json.hpp"
#include "core/problem/solve_status.hpp"

namespace hlcp::detail {

class SolveOutput {
 public:
  SolveOutput(SolveStatus status, std::optional<bool> monotone, std::size_t iterations, double error);

  void set_point(const std::vector<double>& x, const std::vector<double>& y,
                 std::optional<double> objective = {});
  void set_witness(const std::vector<Rational>& direction);

  // With --certify, one of these three.
  void certify_box(const std::string& method, const std::vector<Exact>& x, const std::vector<Exact>& y,
                   const std::optional<Exact>& objective = {});
  void certify_farkas(const std::vector<Rational>& u);
  void leave_uncertified(const std::string& reason);

  /// Returns whether there is an answer, with its certificate if one was asked for.
  [[nodiscard]] bool print(bool json) const;

 private:
  Json document_;
};

}  // namespace hlcp::detail
