#include "proofs_check/lemmas/fit.hpp"

#include <numeric>

#include "proofs_check/lemmas/formulas.hpp"
#include "proofs_check/prove/support/small_program.hpp"

namespace hlcp::detail {
namespace {

using Values = std::vector<double>;

/// Below this the subdivision would take too long.
constexpr double least_room = 1e-4;

Values axis_of(const Extent& extent, int steps) {
  const double low = extent.range.lower();
  const double high = extent.range.upper();
  const double origin = std::clamp<double>(extent.origin, low, high);
  Values axis{origin};
  // The step depends on b through its square.
  for (const double end : {extent.variable.name() == "b" ? origin : low, high}) {
    for (int i = 1; i <= steps && end != origin; ++i) axis.push_back(origin + (end - origin) * i / steps);
    if (end != origin && origin == extent.origin)
      axis.insert(axis.end(), {origin + (end - origin) / (3 * steps), origin + (end - origin) / 300});
  }
  return axis;
}

/// Each row has a coefficient for each multiplier, then one for the room, and then its bound.
std::vector<Values> rows_of(const FitRequest& request, double unit) {
  std::vector<Values> rows;
  for (std::size_t i = 0; i < request.target.size(); ++i) {
    const double distance = request.distance[i];
    if (!(distance > 1e-12)) continue;
    Values& row = rows.emplace_back();
    for (const auto& column : request.columns) row.push_back(column.term[i] / (unit * distance));
    row.insert(row.end(), {-1, request.target[i] / (unit * distance)});
  }
  for (std::size_t i = 0; i < request.allowed.size(); ++i) {
    const double size = std::max(abs(request.allowed[i]), 1e-9 * unit);
    Values& row = rows.emplace_back();
    for (const auto& column : request.columns) row.push_back(-column.total[i] / size);
    row.insert(row.end(), {-0.5, -request.allowed[i] / size});
  }
  return rows;
}

double room_of(const std::vector<Values>& rows, const std::vector<Rational>& multipliers) {
  const Values values = convert<double>(multipliers);
  double room = infinity;
  for (const Values& row : rows) {
    const double sum = std::inner_product(values.begin(), values.end(), row.begin(), -row.back());
    room = min(room, sum / -row[values.size()]);
  }
  return room;
}

/// The least (a, b) with w <= a x + b y: for rising a, the b that it needs.
std::vector<std::array<double, 2>> frontier(const Values& w, const Values& x, const Values& y, double sign) {
  double least = 0;
  double size = 1e-3;
  for (std::size_t i = 0; i < w.size(); ++i) {
    if (y[i] == 0 && x[i] > 0) least = max(least, sign * w[i] / x[i]);
    if (x[i] + y[i] > 0) size = max(size, abs(w[i]) / (x[i] + y[i]));
  }
  std::vector<std::array<double, 2>> pairs;
  for (int step = 0; step <= 30; ++step) {
    const double a = least + size * std::pow(step / 30.0, 3);
    double b = 0;
    for (std::size_t i = 0; i < w.size(); ++i) b = y[i] > 0 ? max(b, (sign * w[i] - a * x[i]) / y[i]) : b;
    pairs.push_back({a, b});
  }
  return pairs;
}

}  // namespace

Grid::Grid(std::vector<Extent> box) : box_(std::move(box)), columns_(box_.size()) {
  std::vector<Values> points{{}};
  for (std::size_t i = 0; i < box_.size(); ++i) {
    const std::array steps{24, 16, 8, 6};
    const Values axis = axis_of(box_[i], i < 2 ? steps.at(std::min<std::size_t>(box_.size() - 1, 3)) : 2);
    for (const Values& start : std::exchange(points, {})) {
      for (const double value : axis) points.emplace_back(start).push_back(value);
    }
  }
  for (const Values& point : points) add(point);
}

void Grid::add(const std::vector<double>& point) {
  for (std::size_t i = 0; i < box_.size(); ++i) columns_[i].push_back(point.at(i));
}

std::vector<double> Grid::operator()(const Expr& formula) const {
  Evaluator<double> evaluator;
  const std::size_t value = evaluator.add(formula);
  std::set<std::string> others = variables_of({formula});
  for (std::size_t i = 0; i < box_.size(); ++i) {
    evaluator.input(evaluator.add(box_[i].variable)) = columns_[i];
    others.erase(box_[i].variable.name());
  }
  Values values = others.empty() ? evaluator(value) : Values{not_a_number};
  values.resize(columns_.front().size(), values.front());
  return values;
}

// The variables are the multipliers, one with any sign as a difference of two, and what the room lacks of 1.
Fit fit_multipliers(const FitRequest& request) {
  const double unit = largest_magnitude(request.allowed);
  const std::vector<Values> rows = rows_of(request, unit);
  if (!(unit > 0) || !std::ranges::all_of(rows, all_defined<double>)) return {};
  std::vector<std::pair<std::size_t, double>> variables;
  for (std::size_t k = 0; k < request.columns.size(); ++k) {
    const double size = unit / std::max(largest_magnitude(request.columns[k].term), 1e-30);
    variables.emplace_back(k, size);
    if (request.columns[k].any_sign) variables.emplace_back(k, -size);
  }
  SmallProgram program{Values(variables.size(), 1e-6)};
  program.cost.push_back(1);
  for (const Values& row : rows) {
    for (const auto& [k, size] : variables) program.rows.push_back(row[k] * size);
    const double of_room = row[request.columns.size()];
    program.rows.insert(program.rows.end(), {-of_room, row.back() - of_room});
  }
  const auto solution = program.solve();
  if (!solution) return {};
  Fit fit{1 - solution->back() - least_room};
  Values found(request.columns.size());
  for (std::size_t i = 0; i < variables.size(); ++i)
    found[variables[i].first] += (*solution)[i] < 1e-9 ? 0 : (*solution)[i] * variables[i].second;
  for (int digits = 2; digits <= 9 && fit.room > 0; ++digits) {
    fit.multipliers.clear();
    for (const double value : found)
      fit.multipliers.push_back(value == 0 ? 0 : round_to_digits(value, digits));
    if (room_of(rows, fit.multipliers) > 0.75 * fit.room) break;
  }
  return fit;
}

// By Cauchy and Schwarz (a x + b y)² <= (a²/s + b²/t)(s x² + t y²), for any s, t > 0.
std::optional<Envelope> fit_envelope(const std::vector<double>& w, const std::vector<double>& x,
                                     const std::vector<double>& y, double weight, double allowed) {
  if (!all_defined(w) || !(allowed > 0)) return std::nullopt;
  using Pair = std::array<double, 2>;
  const std::array frontiers{frontier(w, x, y, -1), frontier(w, x, y, 1)};
  double least = infinity;
  Pair shares{};
  std::array<Pair, 2> chosen{};
  const auto need = [](const Pair& pair, const Pair& own) {
    return sqr(pair[0]) / own[0] + sqr(pair[1]) / own[1];
  };
  for (int step = -400; step <= 400; ++step) {
    const double s = 1 / (1 + std::exp(step / 50.0));
    const Pair own{s, (1 - s) / weight};
    const auto of_pair = [&](const Pair& pair) { return need(pair, own); };
    const std::array best{std::ranges::min(frontiers[0], {}, of_pair),
                          std::ranges::min(frontiers[1], {}, of_pair)};
    const double total = max(of_pair(best[0]), of_pair(best[1]));
    if (total < least) std::tie(least, shares, chosen) = std::tuple(total, own, best);
  }
  const double room = std::min(std::sqrt(allowed / least) - 1, 0.5);
  if (!(room > 4 * least_room)) return std::nullopt;
  const int digits = static_cast<int>(std::ceil(2.3 - std::log10(room)));
  const double size = std::max(least, allowed / 100);
  Envelope envelope;
  double total = 0;
  for (std::size_t side = 0; side < 2; ++side) {
    auto& pair = side == 0 ? envelope.below : envelope.above;
    for (std::size_t k = 0; k < 2; ++k)
      pair.at(k) = digits_above(chosen.at(side).at(k) + 0.4 * room * std::sqrt(size) * shares.at(k), digits);
    total = max(total, need({pair[0].get_d(), pair[1].get_d()}, shares));
  }
  for (std::size_t k = 0; k < 2; ++k)
    envelope.squares.at(k) = digits_above(total * shares.at(k) * (1 + room / 10), digits);
  if (!(envelope.squares[0].get_d() + weight * envelope.squares[1].get_d() < allowed)) return std::nullopt;
  return envelope;
}

}  // namespace hlcp::detail
