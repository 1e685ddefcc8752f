#include "experiments/report/stored_ledger.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "core/expr/lexer.hpp"
#include "experiments/report/escape.hpp"
#include "hlcp/error.hpp"
#include "proofs_check/claims/verdict.hpp"

namespace hlcp::detail {
namespace {

constexpr std::string_view repair_suffix = ".repaired";

/// In order. None if the text is no formula.
std::vector<std::string> names_in(const std::string& formula) try {
  const Source source{formula};
  std::vector<std::string> names;
  for (const Token& token : tokenize(source)) {
    if (token.kind == Token::Kind::name) names.emplace_back(token.text);
  }
  return names;
} catch (const InputError&) {
  return {};
}

}  // namespace

std::string text_of(const Json& value) {
  if (value.is_null()) return "";
  return value.is_string() ? value.get<std::string>() : dump(value);
}

StoredLedger::StoredLedger(const Json& document) : document_(document) {
  for (const Json& claim : document.at("claims")) {
    claims_.push_back(by_id_[id_of(claim)] = &claim);
    if (!claim.at("rests_on").empty()) premises_key_ = "rests_on";
  }
  for (const Json* claim : claims_) {
    for (const Json* premise : premises_of(*claim)) users_[premise].push_back(claim);
  }
}

bool StoredLedger::is_unreliable() const {
  return !claims_.empty() && !claims_.front()->contains("evidence");
}

bool StoredLedger::predates_examples() const {
  return std::ranges::any_of(with_verdict("proved"),
                             [](const Json* claim) { return !claim->contains("vacuous"); });
}

std::string StoredLedger::warning() const {
  if (!is_unreliable() && !predates_examples()) return "";
  return fmt::format(
      "This ledger is from a release that {}. Run hlcp reproduce again before you rely on what follows.",
      is_unreliable() ? "could prove false claims"
                      : "did not check that anything meets the assumptions of a claim");
}

std::vector<std::string> StoredLedger::conclusion() const {
  std::vector<std::string> sentences = document_.at("conclusion");
  if (!warning().empty()) sentences.insert(sentences.begin(), warning());
  return sentences;
}

const Json* StoredLedger::find(const std::string& id) const {
  return by_id_.contains(id) ? by_id_.at(id) : nullptr;
}

StoredLedger::Claims StoredLedger::with_verdict(std::string_view verdict) const {
  Claims chosen = claims_;
  std::erase_if(chosen, [&](const Json* claim) { return verdict_text(*claim) != verdict; });
  return chosen;
}

const Json* StoredLedger::repair_of(const Json& claim) const {
  return find(id_of(claim).append(repair_suffix));
}

const Json* StoredLedger::repaired_by(const Json& repair) const {
  const std::string id = id_of(repair);
  return id.ends_with(repair_suffix) ? find(id.substr(0, id.size() - repair_suffix.size())) : nullptr;
}

StoredLedger::Claims StoredLedger::premises_of(const Json& claim) const {
  Claims premises;
  for (const Json& id : claim.value(premises_key_, Json::array())) {
    if (const Json* premise = find(text_of(id))) premises.push_back(premise);
  }
  return premises;
}

StoredLedger::Claims StoredLedger::touched_by(const Json& claim) const {
  Claims open;
  for (const Json* form = &claim; form != nullptr; form = repair_of(*form)) open.push_back(form);
  std::set<const Json*> reached;
  while (!open.empty()) {
    const auto users = users_.find(open.back());
    open.pop_back();
    if (users == users_.end()) continue;
    std::ranges::copy_if(users->second, std::back_inserter(open),
                         [&](const Json* user) { return reached.insert(user).second; });
  }
  Claims touched = claims_;
  std::erase_if(touched, [&](const Json* other) { return !reached.contains(other); });
  return touched;
}

StoredLedger::Claims StoredLedger::theorems() const {
  const auto is_of_runs = [](const Json* claim) { return claim->at("scope") == "run"; };
  Claims all = claims_;
  std::erase_if(all, [&](const Json* claim) { return !is_of_runs(claim) || repaired_by(*claim) != nullptr; });
  Claims last = all;
  std::erase_if(last, [&](const Json* claim) {
    const Json* repair = repair_of(*claim);
    return (repair != nullptr ? repair : claim)->at("verdict") == "proved" &&
           std::ranges::any_of(touched_by(*claim), is_of_runs);
  });
  return last.empty() ? all : last;
}

std::vector<std::string> StoredLedger::definitions_in(const Claims& claims) const {
  const Json& definitions = document_.at("definitions");
  std::map<std::string, std::string> heads;
  for (const auto& item : definitions.items()) heads[item.key().substr(0, item.key().find('('))] = item.key();
  std::vector<std::string> used;
  const auto note = [&](const std::string& formula, const std::vector<std::string>& hidden) {
    for (const std::string& name : names_in(formula)) {
      if (heads.contains(name) && std::ranges::count(hidden, name) == 0)
        used.push_back(heads.extract(name).mapped());
    }
  };
  for (const Json* claim : claims) {
    std::vector<std::string> variables;
    for (const auto& item : claim->at("vars").items()) variables.push_back(item.key());
    note(text_of(claim->at("check")), variables);
    for (const std::string& hypothesis : hypotheses_of(*claim)) note(hypothesis, variables);
  }
  std::vector<std::string> equations;
  while (equations.size() < used.size()) {
    const std::string head = used[equations.size()];
    const std::string body = text_of(definitions.at(head));
    equations.push_back(fmt::format("{} == {}", head, body));
    note(body, names_in(head));
  }
  return equations;
}

std::vector<std::string> StoredLedger::hypotheses_of(const Json& claim) {
  std::vector<std::string> formulas;
  for (const auto& item : claim.at("vars").items())
    formulas.push_back(item.key() + " in " + text_of(item.value()));
  for (const Json& assumption : claim.at("assume")) formulas.push_back(text_of(assumption));
  if (const Json value = claim.value("constant", Json()); value.is_number())
    formulas.push_back(fmt::format("{} == {}", text_of(claim.at("best")), value.get<double>()));
  return formulas;
}

std::string StoredLedger::waivers_of(const Json& claim) {
  const auto names = claim.value("waives", std::vector<std::string>());
  if (names.empty()) return "";
  return fmt::format("without the assumption{} {}", names.size() == 1 ? "" : "s", fmt::join(names, ", "));
}

std::vector<std::string> StoredLedger::parameters() const {
  std::vector<std::string> equations;
  for (const char* key : {"kappa", "theta", "tau"}) {
    if (document_.at("method").contains(key))
      equations.push_back(fmt::format("{} == {}", key, text_of(document_["method"][key])));
  }
  return equations;
}

std::pair<std::vector<std::string>, std::string> StoredLedger::witness_of(const Json& claim) {
  const std::string detail = text_of(claim.at("detail"));
  if (!claim.at("witness").is_object()) return {{}, detail};
  std::vector<std::string> point;
  std::string words;
  for (const auto& item : claim["witness"].items()) {
    point.push_back(fmt::format("{} == {}", item.key(), text_of(item.value())));
    words += fmt::format("{}{} = {}", words.empty() ? "at " : ", ", item.key(), text_of(item.value()));
  }
  if (!detail.starts_with(words + ':')) return {{}, detail};
  return {point, detail.substr(words.size())};
}

std::string StoredLedger::example_of(const Json& claim) {
  if (!has_example(claim)) return "";
  Assignment values;
  for (const auto& item : claim.at("example").items()) values.emplace_back(item.key(), text_of(item.value()));
  return example_text(values);
}

std::string StoredLedger::command_for(const Json& claim) const {
  if (claim.at("witness").is_string() && claim.at("verdict") == "refuted") {
    const std::filesystem::path witness = text_of(claim["witness"]);
    return "hlcp audit " + escape_shell((witness.parent_path().filename() / witness.filename()).string());
  }
  const std::string file = text_of(document_.at("claims_file"));
  const std::string quoted = file.empty() ? "" : ' ' + escape_shell(file);
  if (claim.at("scope") == "scalar" || claim.at("verdict") == "proved")
    return fmt::format("hlcp prove{} --only {}", quoted, escape_shell(id_of(claim)));
  return "hlcp reproduce" + (file.empty() ? "" : " --claims" + quoted);
}

}  // namespace hlcp::detail
