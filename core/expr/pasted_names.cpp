#include "core/expr/pasted_names.hpp"

#include <algorithm>
#include <array>

#include "hlcp/error.hpp"

namespace hlcp::detail::journal {
namespace {

struct Alias {
  std::string_view printed, meant;
  Shape shape = Shape::vector;
  /// It yields to a file's own meaning of this name too.
  std::string_view stem = printed;
};

constexpr auto aliases = std::to_array<Alias>({{"s", "y"},
                                               {"s_plus", "y_plus", Shape::vector, "s"},
                                               {"ds", "dy"},
                                               {"p_v", "p", Shape::vector, "v"},
                                               {"mu_plus", "mu_next", Shape::number, "mu_next"},
                                               {"X", "x", Shape::matrix},
                                               {"Y", "y", Shape::matrix},
                                               {"S", "y", Shape::matrix, "s"},
                                               {"V", "v", Shape::matrix},
                                               {"X_plus", "x_plus", Shape::matrix, "X"},
                                               {"Y_plus", "y_plus", Shape::matrix, "Y"},
                                               {"S_plus", "y_plus", Shape::matrix, "s"},
                                               {"V_plus", "v_plus", Shape::matrix, "V"},
                                               {"D_x", "dx", Shape::matrix},
                                               {"D_y", "dy", Shape::matrix},
                                               {"D_s", "dy", Shape::matrix}});

bool has_stem(std::string_view name, std::initializer_list<std::string_view> stems) {
  return std::ranges::count(stems, name.substr(0, name.find('_'))) != 0;
}

Phrase vector_name(const std::string& name, char join = 0) {
  return joined(join, {Phrase::Kind::name, name, {}, Shape::vector});
}

}  // namespace

const Definition* Lexicon::definition(std::string_view name) const {
  const Definitions* all = names_.definitions;
  return all != nullptr && all->contains(name) ? &all->find(name)->second : nullptr;
}

bool Lexicon::is_value(std::string_view name) const {
  return names_.variables.contains(name) || (is_defined(name) && definition(name)->parameters.empty());
}

bool Lexicon::is_function(std::string_view name) const {
  if (is_defined(name)) return !definition(name)->parameters.empty();
  return is_builtin_function(name) ||
         ((is_redefinable_function(name) || name == "arctan" || name == "diag") && !is_value(name));
}

bool Lexicon::is_known(std::string_view name) const {
  return is_value(name) || is_function(name) || of_the_field(name);
}

bool Lexicon::are_ours(std::initializer_list<std::string_view> all) const {
  return std::ranges::all_of(all, [this](std::string_view name) {
    return names_.variables.contains(name) && !names_.own.contains(name) && !is_defined(name);
  });
}

bool Lexicon::is_of_iterate(std::string_view name) const {
  return are_ours({name}) && names_.dependent.contains(std::string(name));
}

bool Lexicon::depends_on_point(const std::string& name) const {
  if (names_.variables.contains(name)) return name.starts_with("delta");
  return is_value(name) && !variables_of({parsed(name)}).empty();
}

std::optional<Phrase> Lexicon::of_the_field(std::string_view name) const {
  if (name == "q_v" && are_ours({"dx", "dy", "v"}))
    return Phrase{Phrase::Kind::sum, "", {vector_name("dx"), vector_name("dy", '-')}, Shape::vector};
  if (name == "I" && are_ours({"v"}))
    return Phrase{Phrase::Kind::number, "1", {}, Shape::matrix, 0, Phrase::Typed::as_ones};
  const auto* const alias = std::ranges::find(aliases, name, &Alias::printed);
  if (alias == aliases.end() || !are_ours({alias->meant}) || is_defined(alias->stem) ||
      names_.own.contains(alias->stem))
    return std::nullopt;
  return Phrase{Phrase::Kind::name, std::string(alias->meant), {}, alias->shape};
}

// A function such as psi(t) is written for a number, even where it is applied to a vector. And a number that
// is called v has been taken out of one.
Shape Lexicon::shape_of_variable(const std::string& name) const {
  const bool is_called_vector = has_stem(name, {"v", "dx", "dy", "ds"});
  if (!names_.variables.at(name).is_vector()) return is_called_vector ? Shape::entry : Shape::number;
  return is_called_vector || !names_.own.contains(name) ? Shape::vector : Shape::entry;
}

std::optional<Phrase> Lexicon::value(const std::string& name) const {
  Phrase phrase{Phrase::Kind::name, name};
  if (!is_value(name)) return name == "pi" ? phrase : of_the_field(name);
  phrase.shape = names_.variables.contains(name) ? shape_of_variable(name) : shape_of(phrase);
  return phrase;
}

bool Lexicon::has_entries(const std::string& name) const {
  if (names_.variables.contains(name)) return names_.variables.at(name).is_vector();
  const auto phrase = value(name);
  return phrase && (phrase->shape == Shape::vector || phrase->shape == Shape::entry);
}

std::optional<Phrase> Lexicon::step_of(const std::string& name) const {
  const auto point = is_defined(name) ? std::nullopt : value(name);
  if (!point || !(point->is("x") || point->is("y")) || !are_ours({"x", "y", "dx", "dy", "v", "mu"}))
    return std::nullopt;
  return Phrase{Phrase::Kind::product,
                "",
                {vector_name(point->text), vector_name('d' + point->text, '*'), vector_name("v", '/')},
                point->shape,
                0,
                point->is("x") ? Phrase::Typed::as_step_of_x : Phrase::Typed::as_step_of_y};
}

Expr Lexicon::parsed(const std::string& formula) const try {
  Names quiet = names_;
  quiet.ambiguities = nullptr;
  quiet.pasted = nullptr;
  quiet.derivatives = nullptr;
  Source place = source_;
  place.text = formula;
  place.was_pasted = true;
  return parse_expression(place, quiet);
} catch (const InputError&) {
  if (!names_.is_provisional) throw;
  return 0;
}

Shape Lexicon::shape_of(const Phrase& use) const {
  const Expr meaning = parsed(text_of(use, "1"));
  if (!meaning.is_vector()) return Shape::number;
  const bool has_whole_vector = std::ranges::any_of(variables_of({meaning}), [this](const std::string& name) {
    return names_.variables.contains(name) && shape_of_variable(name) == Shape::vector;
  });
  return has_whole_vector ? Shape::vector : Shape::entry;
}

bool Lexicon::is_free_of(const std::string& function, const std::string& variable) const {
  const Definition* own = definition(function);
  if (own == nullptr || own->parameters == std::vector{variable}) return true;
  // Another variable of the same shape, so that the definition is read as it will be.
  Names wider = names_;
  const bool is_vector = has_entries(variable);
  wider.variables.insert_or_assign("_", Expr::variable("_", is_vector));
  return !variables_of({Lexicon(source_, wider).parsed(function + "(_)")}).contains(variable);
}

}  // namespace hlcp::detail::journal
