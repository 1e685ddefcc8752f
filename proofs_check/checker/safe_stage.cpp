#include "proofs_check/checker/safe_stage.hpp"

#include <fmt/core.h>

#include "core/expr/derivative.hpp"
#include "core/expr/exact_point.hpp"

namespace hlcp::detail {
namespace {

using Place = std::vector<double>;

constexpr int max_degree = 100;

void require(bool condition, const char* otherwise) {
  if (!condition) throw OutOfReach(otherwise);
}

bool mentions(const std::vector<Expr>& formulas, const char* name) {
  return variables_of(formulas).contains(name);
}

/// An upper bound, or NaN.
double above(const Expr& constant) { return enclosure(evaluate<Exact>(constant)).upper(); }

Interval covering(const Rational& low, const Rational& high) {
  return {Interval(low).lower(), Interval(high).upper()};
}

/// Why the multipliers do not fit the inequality, or null.
const char* misfit(const Inequality& inequality, const std::vector<Rational>& multipliers) {
  if (multipliers.size() != inequality.terms.size()) return "lacks multipliers";
  for (std::size_t k = 0; k < multipliers.size(); ++k) {
    if (multipliers[k] < 0 && !inequality.terms[k].any_sign) return "has a negative multiplier";
  }
  return nullptr;
}

const char* misfit(const SafeStage& stage, const Slab& slab) {
  if (slab.drifts.size() != stage.drifts.size() || (!stage.reach && !slab.reach.empty()))
    return "has not the multipliers of its stage";
  const char* cause = misfit(stage.next, slab.next);
  if (cause == nullptr && stage.reach) cause = misfit(*stage.reach, slab.reach);
  for (std::size_t side = 0; side < slab.drifts.size() && cause == nullptr; ++side)
    cause = misfit(stage.drifts[side], slab.drifts[side]);
  return cause;
}

}  // namespace

std::size_t Inequality::variants() const {
  std::size_t most = 1;
  for (const Term& term : terms) most = std::max(most, term.formulas.size());
  return most;
}

Expr Inequality::bound(const std::vector<Rational>& multipliers) const {
  Expr sum = 0;
  for (std::size_t k = 0; k < terms.size(); ++k) sum = sum + Expr(multipliers.at(k)) * terms[k].total;
  return sum;
}

SafeStage::SafeStage(const Algorithm& algorithm, std::size_t stage, std::size_t min_n) {
  const StageRule& rule = algorithm.stages.at(stage);
  const auto fixed = [&](const Expr& e) { return algorithm.with_constants(e); };
  const auto form = separable_form(algorithm);
  const auto in_t = domain_in_t(algorithm);
  require(!algorithm.text.infeasible_start, "the class says nothing of a step that changes the residual");
  require(!algorithm.lacks_kappa(), "kappa has no value");
  require(form.has_value(), "the proximity is not a norm or a sum over the coordinates");
  require(in_t.has_value(), "the domain is not a set of inequalities on each coordinate");
  require(!mentions({form->term}, "theta") && !mentions({form->term}, "n"),
          "the proximity depends on theta or n");
  require(!mentions({rule.p, rule.length, rule.shrink}, "n"),
          "a stage depends on n other than through theta");
  require(!mentions({rule.shrink}, "mu"), "the new mu is neither the mean nor a multiple of the old");
  require(less_equal(evaluate<Exact>(fixed(algorithm.stages.back().within)),
                     evaluate<Exact>(fixed(symbol::tau()))) == Truth::yes ||
              fixed(algorithm.stages.back().within) == fixed(symbol::tau()),
          "the radius of the last stage is above tau");
  psi = form->term;
  is_square = form->root.has_value();
  level = form->level(fixed(algorithm.radius_before(stage)));
  next_level = form->level(fixed(rule.within));
  domain = *in_t;

  const Expr t = symbol::t();
  const Expr theta = symbol::theta();
  const Expr kappa(algorithm.kappa);
  const Expr R = fixed(rule.length == 1 ? rule.p / 2 : rule.length * rule.p / 2);
  const bool is_skew = algorithm.text.problem_class == ProblemClass::skew;
  const Term of_theta{"ell", {sqr(theta)}, sqr(c())};
  const Term of_psi{"lambda1", {psi}, level};
  // Σ t = n if mu is the mean.
  std::vector<Term> of_mean;
  if (algorithm.follows_mean(stage)) of_mean.push_back({"lambda3", {theta * (t - 1)}, 0, true});
  const auto with_mean = [&](std::vector<Term> terms) {
    terms.insert(terms.end(), of_mean.begin(), of_mean.end());
    return terms;
  };
  if (!(form->root == R)) reach = {sqr(R), with_mean({of_theta, of_psi})};

  // The class is Σ g(R² - B²) >= 0, with g(s) = max(s, (1 + 4 kappa) s); the other coordinates bring at most
  // (1 + 4 kappa)(Q - R²) to that sum.
  b_squared = share() * (kappa == 0 ? q() : (1 + 4 * kappa) * q() - 4 * kappa * sqr(R));
  Term of_class{"lambda2", {b_squared - sqr(R)}, 0, is_skew};
  if (!(kappa == 0)) of_class.formulas.push_back((1 + 4 * kappa) * (b_squared - sqr(R)));
  next.terms = with_mean({of_theta, of_psi, of_class});

  const Expr t_plus = sqr(sqrt(t) + R) - b_squared;
  Expr shrink = fixed(rule.shrink);
  if (rule.update == Update::mean) {
    // t₊ = h + R² - B², so eta is the mean of h - s0, plus that of R² - B².
    const Expr h = t + 2 * sqrt(t) * R;
    const Expr s0 = value_at(h, {{t, 1}});
    Expr excess = h - s0;
    if (algorithm.follows_mean(stage)) excess = excess - value_at(derivative(h, t), {{t, 1}}) * (t - 1);
    const Expr least_n{Rational(min_n)};
    const std::vector<Term> terms{{"constant", {1}, 1}, {"lambda1", {psi}, level / least_n}};
    drifts = {{-excess, terms}, {excess, terms}};
    eta_from_class_ = {4 * kappa * q() / least_n, is_skew ? 0 : q() / least_n};
    shrink = s0 + eta();
    next.terms.push_back({"lambda4", {eta() * (t_plus - shrink)}, 0, true});
  }
  const Substitution after{{t, shrink == 1 ? t_plus : t_plus / shrink}};
  next.target = substitute(psi, after);
  keeps = {below(0, sqrt(t) + R), below(0, t_plus), below(0, shrink)};
  std::ranges::copy(substitute(domain, after), std::back_inserter(keeps));
}

// With t = s^degree, fractional powers of t become whole powers of s, which algebra can handle.
Statement SafeStage::outside(const Rational& end) const {
  const Expr t = symbol::t();
  Statement statement{
      {"t"}, {below(0, t), end < 1 ? below(t, Expr(end)) : below(Expr(end), t)}, {below(level, psi)}};
  statement.hypotheses.insert(statement.hypotheses.end(), domain.begin(), domain.end());
  std::vector<Expr> powers = sides(domain);
  powers.push_back(psi);
  powers = subexpressions(powers);
  std::erase_if(powers,
                [&](const Expr& e) { return e.op() != Op::power || !(e[0] == t) || !e[1].is_number(); });
  mpz_class degree = 2;
  for (const Expr& e : powers) degree = lcm(degree, e[1].value().get_den());
  if (degree == 2 || degree > max_degree) return statement;

  // The new end must leave the statement at least as strong.
  const Rational root =
      round_to_digits(std::pow(end.get_d(), 1 / degree.get_d()) * (end < 1 ? 1 + 1e-10 : 1 - 1e-10), 11);
  if (root <= 0 || (power(root, degree.get_si()) >= end) != (end < 1)) return statement;
  const Expr s = Expr::variable("s");
  const auto of_s = [&](const Rational& exponent) { return pow(s, Expr(Rational(exponent * degree))); };
  Substitution in_s{{t, of_s(1)}, {sqrt(t), of_s(ratio(1, 2))}};
  for (const Expr& e : powers) in_s.emplace(e, of_s(e[1].value()));
  statement = {{"s"}, substitute(statement.hypotheses, in_s), substitute(statement.conclusion, in_s)};
  statement.hypotheses[0] = below(0, s);
  statement.hypotheses[1] = end < 1 ? below(s, Expr(root)) : below(Expr(root), s);
  return statement;
}

Expr SafeStage::eta_reach(std::size_t side, const Expr& drift) const {
  return drift + eta_from_class_.at(side);
}

Region::Region(const SafeStage& stage, const Rational& c, const StageProof& window, const Slab& slab)
    : values{{SafeStage::c(), Expr(c)}} {
  const bool has_reach = stage.reach && !slab.reach.empty();
  values.emplace(SafeStage::q(),
                 substitute(has_reach ? stage.reach->bound(slab.reach) : stage.level, values));
  std::array<double, 2> ends{};
  for (std::size_t side = 0; side < slab.drifts.size(); ++side)
    ends.at(side) =
        above(substitute(stage.eta_reach(side, stage.drifts.at(side).bound(slab.drifts[side])), values));
  box = {{symbol::t(), covering(window.t_low, window.t_high), 1},
         {symbol::theta(), covering(slab.theta_low, slab.theta_high)},
         {SafeStage::share(), {0, 1}},
         {SafeStage::eta(), {-ends[0], ends[1]}}};
}

std::optional<Place> find_doubt(const Inequality& inequality, const std::vector<Rational>& multipliers,
                                const Region& region) {
  for (std::size_t variant = 0; variant < inequality.variants(); ++variant) {
    Expr room = -inequality.target;
    for (std::size_t k = 0; k < inequality.terms.size(); ++k) {
      const std::vector<Expr>& formulas = inequality.terms[k].formulas;
      room = room + Expr(multipliers.at(k)) * formulas[std::min(variant, formulas.size() - 1)];
    }
    if (auto point = find_doubt(substitute(room, region.values), region.box, false)) return point;
  }
  return std::nullopt;
}

std::optional<Place> find_doubt(const Condition& condition, const Region& region) {
  for (const Comparison& part : substitute(condition, region.values)) {
    if (auto point = find_doubt(part.right - part.left, region.box, part.relation == Relation::less))
      return point;
  }
  return std::nullopt;
}

std::optional<std::string> find_flaw_in_numbers(const SafeStage& stage, const Rational& c, std::size_t min_n,
                                                const StageProof& proof) {
  if (c <= 0) return "c must be positive";
  if (sgn(proof.t_low) <= 0 || proof.t_low >= 1 || proof.t_high <= 1)
    return "the window must be a range of t > 0 around 1";
  Rational covered = 0;
  for (std::size_t i = 0; i < proof.slabs.size(); ++i) {
    const Slab& slab = proof.slabs[i];
    if (slab.theta_low < 0 || slab.theta_high < slab.theta_low || slab.theta_high >= 1)
      return fmt::format("slab {} is not a range of theta in [0, 1)", i + 1);
    if (slab.theta_low > covered)
      return fmt::format("no slab covers theta between {} and {}", to_text(covered), to_text(slab.theta_low));
    covered = std::max(covered, slab.theta_high);
    if (const char* cause = misfit(stage, slab)) return fmt::format("slab {} {}", i + 1, cause);
    const Expr total = substitute(stage.next.bound(slab.next), {{SafeStage::c(), Expr(c)}});
    if (less_equal(evaluate<Exact>(total), evaluate<Exact>(stage.next_level)) != Truth::yes)
      return fmt::format(
          "in slab {}, the sum of the pointwise bound is above tau^2, or the level of the next radius",
          i + 1);
  }
  if (covered * covered * min_n < c * c)
    return fmt::format("no slab covers theta between {} and c/sqrt(min_n)", to_text(covered));
  return std::nullopt;
}

std::optional<std::string> find_flaw_in_slab(const SafeStage& stage, const Rational& c,
                                             const StageProof& proof, std::size_t index) {
  const Slab& slab = proof.slabs.at(index);
  const Region region(stage, c, proof, slab);
  std::optional<Place> point;
  if (!stage.is_square) point = find_doubt({at_most(0, stage.psi)}, region);
  if (!point && stage.reach) point = find_doubt(*stage.reach, slab.reach, region);
  for (std::size_t side = 0; side < stage.drifts.size() && !point; ++side)
    point = find_doubt(stage.drifts[side], slab.drifts.at(side), region);
  if (!point) point = find_doubt(stage.keeps, region);
  if (!point) point = find_doubt(stage.next, slab.next, region);
  if (!point) return std::nullopt;
  return fmt::format(
      "a pointwise inequality of slab {} fails, or has no room, near t = {:.6g} and theta = {:.6g}, with b^2 "
      "at {:.3g} of its most",
      index + 1, point->at(0), point->at(1), point->at(2));
}

}  // namespace hlcp::detail
