#include "core/io/json.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t max_nesting = 32;
constexpr std::size_t max_keys = 1000;

class ExactBuilder final : public nlohmann::json_sax<Json> {
 public:
  ExactBuilder(const Text& text, Json& root) : text_(text), next_(&root) {}

  bool null() override { return put(nullptr); }
  bool boolean(bool value) override { return put(value); }
  bool number_integer(number_integer_t value) override { return put(std::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) override { return put(std::to_string(value)); }
  bool number_float(number_float_t /*rounded*/, const string_t& typed) override { return put(typed); }
  bool string(string_t& value) override { return put(value); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(Json::object()); }
  bool start_array(std::size_t /*size*/) override { return open(Json::array()); }
  bool end_object() override { return end_array(); }

  bool end_array() override {
    open_.pop_back();
    return true;
  }

  bool key(string_t& name) override {
    if (open_.back()->contains(name))
      throw InputError(fmt::format("{}: the key \"{:.40}\" appears twice", text_.name, name));
    if (open_.back()->size() == max_keys)
      throw InputError(fmt::format("{}: an object is past the limit of {} keys", text_.name, max_keys));
    next_ = &(*open_.back())[name];
    return true;
  }

  bool parse_error(std::size_t position, const std::string& token, const Json::exception& error) override {
    const std::string_view contents = text_.contents;
    const std::size_t at = std::min(std::max<std::size_t>(position, 1) - 1, contents.size());
    const std::string_view before = contents.substr(0, at);
    const std::string near = lowercase(contents.substr(at - std::min<std::size_t>(at, 1), 4));
    std::string cause = error.what();
    cause = "not valid JSON: " + cause.substr(cause.find(": ") + 2, 160);
    if (at == contents.size()) cause = "the JSON ends too early; is the file cut off?";
    if (near.find("nan") != std::string::npos) cause = "NaN is not a finite number";
    if (near.find("inf") != std::string::npos) cause = "Infinity is not a finite number";
    constexpr int overflow = 406;
    if (error.id == overflow) cause = fmt::format("the exponent of '{:.40}' is past the limit", token);
    throw InputError(fmt::format("{}:{}:{}: {}", text_.name, std::ranges::count(before, '\n') + 1,
                                 at - (before.rfind('\n') + 1) + 1, cause));
  }

 private:
  bool put(Json value) {
    if (!open_.empty() && open_.back()->is_array()) next_ = &open_.back()->emplace_back();
    *next_ = std::move(value);
    return true;
  }

  bool open(Json container) {
    if (open_.size() == max_nesting)
      throw InputError(fmt::format("{}: nested past the limit of {} levels", text_.name, max_nesting));
    put(std::move(container));
    open_.push_back(next_);
    return true;
  }

  const Text& text_;
  std::vector<Json*> open_;
  Json* next_;
};

}  // namespace

Json parse_exact_json(const Text& text) {
  Json root = Json::object();
  ExactBuilder builder(text, root);
  Json::sax_parse(text.contents, &builder, Json::input_format_t::json, true, true);
  if (!root.is_object()) throw InputError(text.name + ": expected a JSON object");
  if (root.contains("format") && root["format"] != std::to_string(format_version)) {
    throw InputError(fmt::format("{}: its format is {:.40}, and this release reads format {}", text.name,
                                 dump(root["format"]), format_version));
  }
  return root;
}

Json exact_json(const std::vector<Rational>& values) {
  Json list = Json::array();
  for (const Rational& value : values) list.push_back(to_text(value));
  return list;
}

Json new_document() { return {{"format", format_version}}; }

std::string dump(const Json& value, int indent) {
  return value.dump(indent, ' ', false, Json::error_handler_t::replace);
}

}  // namespace hlcp::detail
