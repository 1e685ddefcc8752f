#include "core/expr/pasted.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/expr/pasted_meaning.hpp"
#include "core/expr/pasted_notation.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace journal {
namespace {

constexpr std::size_t max_pasted_definitions = 20;

Syntax syntax_of(const Source& source, const Lexicon& lexicon) {
  const Names& names = lexicon.names();
  const NameTest is_known = [&](std::string_view name) { return lexicon.is_known(name); };
  const NameTest is_symbol = [&](std::string_view name) {
    return names.notation != nullptr && names.notation->has_name(name);
  };
  const NameTest may_be_vector = [&](std::string_view name) {
    const auto variable = names.variables.find(name);
    if (variable != names.variables.end()) return variable->second.is_vector();
    return name != "∑" && (lexicon.is_defined(name) || !lexicon.is_function(name));
  };
  Syntax whole = parse_pasted(
      source, [&](std::string_view name) { return is_known(name) || is_symbol(name); }, may_be_vector);
  if (names.notation != nullptr) {
    names.notation->apply(
        source, whole, [&](const Source& meaning) { return parse_pasted(meaning, is_known, may_be_vector); },
        [&](std::string_view name) { return names.own.contains(name); }, is_known);
  }
  return whole;
}

/// Reads what stands at the top of a tree: comparisons, a range or one formula.
class StatementReader {
 public:
  StatementReader(const Source& source, const Names& names)
      : source_(source),
        lexicon_(source, names),
        whole_(syntax_of(source, lexicon_)),
        interpreter_(source, lexicon_, whole_) {}

  /// The text before the arrow, if there is one, and the rest.
  std::pair<std::string, std::string> read() {
    if (is_pair(whole_)) {
      add(whole_.text.substr(0, 1), interpreter_.formula(whole_.parts[0]));
      add(", ", interpreter_.formula(whole_.parts[1]));
      pieces_.back().after = whole_.text.substr(1);
    } else if (whole_.kind == Syntax::Kind::list || whole_.kind == Syntax::Kind::chain) {
      conditions(whole_.parts_as(Syntax::Kind::list));
    } else {
      add("", interpreter_.formula(whole_));
    }
    refuse_open_e();
    return {text(0, arrow_, "exp(1)"), text(arrow_, pieces_.size(), "exp(1)")};
  }

 private:
  struct Piece {
    std::string before;
    Phrase phrase;
    std::string after{};
  };

  static bool is_pair(const Syntax& node) {
    return node.kind == Syntax::Kind::fence && node.parts.size() == 2 &&
           (node.text[0] == '(' || node.text[0] == '[');
  }

  void add(std::string before, Phrase phrase) {
    interpreter_.composer().refuse_matrix(phrase);
    pieces_.push_back({std::move(before), std::move(phrase)});
  }

  [[nodiscard]] std::string text(std::size_t from, std::size_t to, std::string_view e) const {
    std::string all;
    for (std::size_t i = from; i < to; ++i) {
      const Piece& piece = pieces_[i];
      all +=
          (i == from && piece.before == " and " ? "" : piece.before) + text_of(piece.phrase, e) + piece.after;
    }
    return all;
  }

  /// In "x, s > 0" the comparison is of both.
  void conditions(std::span<const Syntax> items) {
    std::vector<const Syntax*> subjects;
    for (std::size_t i = 0; i < items.size(); ++i) {
      const Syntax& item = items[i];
      if (item.join == "⇒") note_arrow(item);
      if (item.join == "," && items[i - 1].kind == Syntax::Kind::chain)
        refuse_shared_bounds(items[i - 1], item);
      if (item.kind != Syntax::Kind::chain) {
        if (i + 1 == items.size() || items[i + 1].join != ",")
          fail_at(source_, item.offset, "expected a comparison here");
        subjects.push_back(&item);
        continue;
      }
      const Syntax& first = item.parts.front();
      const bool is_tuple = first.is_bracket() && first.parts.size() > 1;
      for (const Syntax& subject : is_tuple ? std::span(first.parts) : std::span(&first, 1))
        subjects.push_back(&subject);
      if (subjects.size() > 1 &&
          (item.parts.size() > 2 || (is_tuple && item.parts[1].kind != Syntax::Kind::number)))
        fail_at(source_, item.offset, "write a comparison for each member of this list");
      for (const Syntax* subject : std::exchange(subjects, {}))
        comparisons(*subject, std::span(item.parts).subspan(1));
    }
    const auto has_index = [](const Piece& piece) { return !piece.phrase.index.empty(); };
    if (std::ranges::any_of(std::span(pieces_).first(arrow_), has_index))
      fail_between(source_, 0, "if the premise holds in a coordinate, the conclusion holds there",
                   "if it holds in all, the conclusion does");
  }

  void note_arrow(const Syntax& conclusion) {
    if (arrow_ != 0) fail_between(source_, conclusion.offset, "A ⇒ (B ⇒ C)", "A ⇒ B and B ⇒ C");
    arrow_ = pieces_.size();
  }

  /// As in "0 < a, b < 1".
  void refuse_shared_bounds(const Syntax& left, const Syntax& right) const {
    const Syntax& last = left.parts.back();
    const Syntax& first = right.parts_as(Syntax::Kind::chain).front();
    const bool go_one_way =
        right.kind != Syntax::Kind::chain ||
        (last.join[0] == right.parts[1].join[0] && (last.join[0] == '<' || last.join[0] == '>'));
    if (go_one_way && last.base().kind == Syntax::Kind::name && first.base().kind == Syntax::Kind::name)
      fail_between(source_, right.offset, "two comparisons, to be parted by 'and'",
                   "both names lie between the two bounds");
  }

  void comparisons(const Syntax& first, std::span<const Syntax> others) {
    std::vector<Phrase> sides{interpreter_.formula(first)};
    std::vector<std::string> signs{" and "};
    for (const Syntax& other : others) {
      if (other.join == "∈") {
        if (others.size() > 1 || !is_pair(other))
          fail_at(source_, other.offset, "after ∈ stands an interval, such as (0, 1]");
        bound_by(other, sides, signs);
      } else {
        sides.push_back(interpreter_.formula(other));
        signs.push_back(' ' + other.join + ' ');
      }
    }
    const Composer& compose = interpreter_.composer();
    compose.settle_ones(sides);
    const Phrase all = compose.apply(Phrase::Kind::call, "", sides);
    if (all.typed == Phrase::Typed::with_dot ||
        (all.shape == Shape::vector && std::ranges::all_of(sides, is_number_or_dotted)))
      fail_between(source_, first.offset, "the dot is a product in each coordinate, ∘",
                   "it is the inner product, ᵀ");
    for (std::size_t i = 0; i < sides.size(); ++i) add(signs[i], std::move(sides[i]));
  }

  static bool is_number_or_dotted(const Phrase& side) {
    return side.shape == Shape::number || side.typed == Phrase::Typed::with_dot;
  }

  void bound_by(const Syntax& interval, std::vector<Phrase>& sides, std::vector<std::string>& signs) {
    if (Phrase lower = interpreter_.formula(interval.parts[0]); text_of(lower) != "-inf") {
      sides.insert(sides.begin(), std::move(lower));
      signs.emplace_back(interval.text[0] == '[' ? " <= " : " < ");
    }
    if (Phrase upper = interpreter_.formula(interval.parts[1]);
        text_of(upper) != "inf" && text_of(upper) != "+inf") {
      sides.push_back(std::move(upper));
      signs.emplace_back(interval.text[1] == ']' ? " <= " : " < ");
    }
  }

  /// An e that nothing has made the vector of ones is Euler's number only where no vector is near.
  void refuse_open_e() const {
    const bool has_vectors = interpreter_.has_vectors();
    const bool is_bare_multiple =
        pieces_.size() == 1 && is_multiple_of_e(pieces_.front().phrase) && lexicon_.has_entries("v");
    for (const Piece& piece : pieces_) {
      const Phrase* open = piece.phrase.find([&](const Phrase& part) {
        const bool is_beside_entry =
            part.typed == Phrase::Typed::beside_entry && !interpreter_.composer().has_power_of_e();
        return part.kind == Phrase::Kind::e && (has_vectors || is_bare_multiple || is_beside_entry);
      });
      if (open != nullptr)
        fail_between(source_, open->offset, text(0, pieces_.size(), "exp(1)"), text(0, pieces_.size(), "1"));
      const Phrase* power = piece.phrase.find([](const Phrase& part) {
        return part.typed == Phrase::Typed::as_power_of_e &&
               part.parts.front().bare().kind == Phrase::Kind::number;
      });
      if (power != nullptr && has_vectors) fail_between(source_, power->offset, text_of(*power), "1");
    }
  }

  const Source& source_;
  Lexicon lexicon_;
  Syntax whole_;
  Interpreter interpreter_;
  std::vector<Piece> pieces_;
  /// How many of them stand before the arrow.
  std::size_t arrow_ = 0;
};

Source as_read(Source source, std::string text) {
  source.text = std::move(text);
  source.was_pasted = true;
  return source;
}

}  // namespace
}  // namespace journal

bool is_plain(const Source& source, const Names& names) {
  const std::string& text = source.text;
  const auto is_foreign = [](char c) {
    return static_cast<unsigned char>(c) > 127 || c == '$' || c == '|' || c == '\\';
  };
  if (source.was_pasted) return true;
  if (std::ranges::any_of(text, is_foreign) || text.find("**") != std::string::npos ||
      text.find("=>") != std::string::npos)
    return false;
  if (text.find("ln") == std::string::npos && names.notation == nullptr) return true;
  const journal::Lexicon lexicon(source, names);
  return std::ranges::none_of(tokenize(source), [&](const Token& token) {
    const bool is_symbol =
        token.text == "ln" || (names.notation != nullptr && names.notation->has_head(token.text));
    return is_symbol && (names.yielding.contains(token.text) ||
                         !(lexicon.is_value(token.text) || lexicon.is_function(token.text)));
  });
}

Implication as_plain_implication(const Source& source, const Names& names) {
  if (is_plain(source, names)) return {std::nullopt, source};
  const auto [premise, conclusion] = journal::StatementReader(source, names).read();
  const auto record = [&](const std::string& typed, const std::string& read) {
    if (names.pasted != nullptr && std::ranges::count(*names.pasted, typed, &Pasted::typed) == 0)
      names.pasted->push_back({typed, read});
  };
  record(source.text, premise.empty() ? conclusion : fmt::format("assume {}; check {}", premise, conclusion));
  const Source both{premise + ' ' + conclusion};
  for (const Token& token : tokenize(both)) {
    if (const auto letter = names.yielding.find(token.text); letter != names.yielding.end())
      record(letter->first, letter->second);
  }
  return {premise.empty() ? std::nullopt : std::optional(journal::as_read(source, premise)),
          journal::as_read(source, conclusion)};
}

Source as_plain(const Source& source, const Names& names) {
  Implication read = as_plain_implication(source, names);
  if (read.premise) fail_at(source, 0, "only a claim's check can have an arrow");
  return std::move(read.conclusion);
}

std::optional<std::string> meaning_if_pasted(std::string_view word, const Names& names) try {
  const Source source{std::string(word)};
  std::string meaning = journal::StatementReader(source, names).read().second;
  return meaning == word ? std::nullopt : std::optional(std::move(meaning));
} catch (const InputError&) {
  return std::nullopt;
}

const Source& read_at_use(const std::string& name, const Definition& definition, Names names) {
  const Source& typed = definition.body;
  Definition::Uses& uses = *definition.uses;
  std::string place;
  for (const auto& [own, variable] : names.variables)
    place += own + (variable.is_vector() ? "[]" : "") + (names.own.contains(own) ? ';' : ',');
  if (uses.places.contains(place)) return *uses.reading;
  if (std::ranges::count(names.open_readings, name) != 0)
    fail_at(typed, 0, fmt::format("'{}' is defined in terms of itself", name));
  if (names.open_readings.size() >= journal::max_pasted_definitions)
    fail_at(
        typed, 0,
        fmt::format("pasted definitions are nested past the limit of {}", journal::max_pasted_definitions));
  names.open_readings.push_back(name);
  names.pasted = nullptr;
  const Source reading = as_plain(typed, names);
  if (uses.reading && uses.reading->text != reading.text) {
    fail_at(typed, 0,
            fmt::format("this has two readings, '{}' in one place that uses it and '{}' in another; write "
                        "the one that you mean",
                        uses.reading->text, reading.text));
  }
  uses.places.insert(place);
  if (!uses.reading) uses.reading = reading;
  return *uses.reading;
}

}  // namespace hlcp::detail
