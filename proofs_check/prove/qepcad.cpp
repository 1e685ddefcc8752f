#include <fmt/format.h>

#include <numeric>
#include <regex>

#include "core/arith/rational.hpp"
#include "core/io/text.hpp"
#include "proofs_check/checker/context.hpp"
#include "proofs_check/checker/fractions.hpp"
#include "proofs_check/checker/laws.hpp"
#include "proofs_check/prove/isolated.hpp"
#include "proofs_check/prove/solver.hpp"

namespace hlcp::detail {
namespace {

using Word = SolverAnswer::Word;

constexpr std::size_t max_atoms = 24;
constexpr const char* memory_cells = "+N40000000";

/// "Some values of the atoms meet the facts of a failure, and the laws." If that is false, the obligation
/// holds.
class Sentence {
 public:
  Sentence(const std::vector<Fact>& facts, std::vector<Expr> atoms)
      : atoms_(std::move(atoms)), fractions_(atoms_) {
    for (const Fact& fact : facts) parts_.push_back(text_of(fact));
    for (const Expr& atom : atoms_) {
      for (const Expr& other : atoms_) add_laws(atom, other);
      add_laws(atom, 1);
      add_laws(1, atom);
    }
  }

  /// The atoms from the outermost quantifier inward. QEPCAD is quickest with low degrees innermost.
  [[nodiscard]] std::vector<std::size_t> quantifiers(unsigned order) const {
    std::vector<std::size_t> all(atoms_.size());
    std::iota(all.begin(), all.end(), 0);
    if (order % 2 == 0)
      std::ranges::stable_sort(all, std::greater<>(), [&](std::size_t x) { return weights_[x]; });
    return all;
  }

  [[nodiscard]] std::string input(const std::vector<std::size_t>& quantified) const {
    return fmt::format("[]\n(x{})\n0\n(E x{})[{}].\ngo\ngo\ngo\nd-witness\nfinish\n",
                       fmt::join(quantified, ",x"), fmt::join(quantified, ")(E x"),
                       fmt::join(parts_, " /\\\n"));
  }

 private:
  void add_laws(const Expr& term, const Expr& other) {
    for (const auto& [conclusion, premise] : laws_of(term, other)) {
      const auto known = [&](const Expr& atom) { return std::ranges::count(atoms_, atom) != 0; };
      if (std::ranges::all_of(outer_atoms({conclusion.term, premise.term}), known))
        parts_.push_back(
            fmt::format("[{} \\/ {}]", text_of({premise.term, ~premise.signs}), text_of(conclusion)));
    }
  }

  std::string text_of(const Polynomial& polynomial) {
    mpz_class common = 1;
    for (const auto& term : polynomial.terms()) common = lcm(common, term.coefficient.get_den());
    std::string text = "0";
    for (const auto& [coefficient, exponents] : polynomial.terms()) {
      text +=
          fmt::format(" {} {}", coefficient < 0 ? '-' : '+', Rational(abs(coefficient) * common).get_str());
      for (std::size_t x = 0; x < atoms_.size(); ++x) {
        if (exponents[x] > 0) text += fmt::format(" x{}^{}", x, exponents[x]);
        weights_[x] = std::max(weights_[x], exponents[x]);
      }
    }
    return text;
  }

  /// The term is defined, so it has the sign of top times bottom.
  std::string text_of(const Fact& fact) {
    static const std::map<Signs, const char*> relations{{sign::negative, "<"},     {sign::zero, "="},
                                                        {sign::positive, ">"},     {sign::nonpositive, "<="},
                                                        {sign::nonnegative, ">="}, {sign::nonzero, "/="}};
    if (fact.signs == sign::any) return "0 = 0";
    const auto& [top, bottom] = fractions_(fact.term);
    return fmt::format("[{} {} 0 /\\ {} /= 0]", text_of(top * bottom), relations.at(fact.signs),
                       text_of(bottom));
  }

  std::vector<Expr> atoms_;
  Fractions fractions_;
  std::vector<std::string> parts_;
  std::vector<unsigned long> weights_ = std::vector<unsigned long>(atoms_.size());
};

/// After a warning QEPCAD does not vouch for its own answer.
Word word_in(const std::string& output) {
  static const std::regex answer(R"(An equivalent quantifier-free formula:\s+(TRUE|FALSE)\s)");
  std::smatch found;
  if (!std::regex_search(output, found, answer)) return Word::none;
  if (found[1] == "TRUE") return Word::fails;
  const std::string words = lowercase(output);
  const auto mentions = [&](const char* word) { return words.find(word) != std::string::npos; };
  return std::ranges::any_of(std::array{"warning", "error", "fail"}, mentions) ? Word::none : Word::holds;
}

/// The coordinates of the sample point, to the ten places that are printed.
std::vector<Rational> sample_in(const std::string& output) {
  static const std::regex heading_or_value(R"(Coordinate|= (-?\d+\.\d+))");
  std::vector<Rational> point;
  for (std::sregex_iterator found(output.begin(), output.end(), heading_or_value), end; found != end;
       ++found) {
    if (!(*found)[1].matched) {
      point.emplace_back();
    } else if (!point.empty()) {
      point.back() = parse_rational(found->str(1));
    }
  }
  return point;
}

}  // namespace

SolverAnswer ask_qepcad(const Obligation& obligation, unsigned order, Deadline deadline) {
  const auto program = find_program("qepcad");
  if (!program) return {Word::missing};
  const std::vector<Fact> facts = facts_at_failure(obligation);
  std::vector<Expr> atoms(facts.size());
  std::ranges::transform(facts, atoms.begin(), &Fact::term);
  atoms = subexpressions(atoms);
  std::erase_if(atoms, [](const Expr& part) { return !is_atom(part); });
  if (atoms.empty() || atoms.size() > max_atoms) return {};
  try {
    const Sentence sentence(facts, atoms);
    const std::vector<std::size_t> quantified = sentence.quantifiers(order);
    const std::string output =
        run_program({*program, "-noecho", memory_cells}, sentence.input(quantified), deadline).value_or("");
    SolverAnswer answer{word_in(output)};
    if (answer.word != Word::fails) return answer;
    const std::vector<Rational> sample = sample_in(output);
    for (std::size_t i = 0; i < std::min(sample.size(), quantified.size()); ++i) {
      if (const Expr& atom = atoms[quantified[i]]; atom.op() == Op::variable)
        answer.candidate[atom.name()] = sample[i];
    }
    return answer;
  } catch (const TooLarge&) {
    return {};
  }
}

}  // namespace hlcp::detail
