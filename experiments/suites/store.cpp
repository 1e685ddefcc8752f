#include "experiments/suites/store.hpp"

#include <fmt/core.h>

#include "core/io/atomic_file.hpp"
#include "experiments/suites/digest.hpp"
#include "hlcp/error.hpp"
#include "hlcp_build.hpp"

namespace hlcp::detail {
namespace {

namespace fs = std::filesystem;

constexpr const char* manifest_name = "suite.json";
constexpr std::size_t key_length = 32;

std::string key_of(const Json& description) { return sha256(dump(description)).substr(0, key_length); }

std::optional<Json> try_read(const fs::path& path) {
  std::error_code ignored;
  if (!fs::is_regular_file(path, ignored)) return std::nullopt;
  Json document = Json::parse(read_bytes(path), nullptr, false);
  return document.is_object() ? std::optional(std::move(document)) : std::nullopt;
}

}  // namespace

Json provenance() {
  return {{"version", HLCP_VERSION}, {"compiler", build_compiler}, {"flags", build_flags}};
}

Json read_document(const fs::path& path) {
  auto document = try_read(path);
  if (!document) throw InputError(path.string() + ": it is missing or damaged");
  if (document->value("format", Json(1)) != format_version)
    throw InputError(fmt::format("{}: this release reads format {}", path.string(), format_version));
  return std::move(*document);
}

bool Store::holds_suite() const {
  std::error_code ignored;
  return fs::exists(folder_ / manifest_name, ignored);
}

void Store::write_manifest(const Suite& suite, std::size_t shards) const {
  const auto before = try_read(folder_ / manifest_name);
  if (before && before->value("experiments", Json()) != suite.grid.experiments()) {
    std::error_code ignored;
    for (const char* name : {"results.csv", "report.html", "violations.jsonl"})
      fs::remove(folder_ / name, ignored);
  }
  Json manifest = new_document();
  manifest.update({{"suite", suite.name},
                   {"sha256", suite.sha256},
                   {"shards", shards},
                   {"build", provenance()},
                   {"experiments", suite.grid.experiments()}});
  if (manifest != before) write_file(folder_ / manifest_name, dump(manifest) + '\n');
}

Json Store::read_manifest() const { return read_document(folder_ / manifest_name); }

fs::path Store::path_of(const Json& description) const {
  const std::string key = key_of(description);
  return folder_ / "runs" / key.substr(0, 2) / (key + ".json");
}

fs::path Store::log_folder(const Json& description) const {
  return folder_ / "violations" / key_of(description);
}

fs::path Store::proof_folder(const Json& description) { return fs::path("safe-steps") / key_of(description); }

std::optional<Json> Store::read(const Json& description) const {
  const auto document = try_read(path_of(description));
  if (!document || !document->contains("result") || dump(document->value("run", Json())) != dump(description))
    return std::nullopt;
  const Json& result = (*document)["result"];
  return document->value("checksum", Json()) == key_of(result) ? std::optional(result) : std::nullopt;
}

void Store::write(const Json& description, const Json& result) const {
  Json document = new_document();
  document.update(
      {{"run", description}, {"result", result}, {"checksum", key_of(result)}, {"build", provenance()}});
  write_file(path_of(description), dump(document) + '\n');
}

}  // namespace hlcp::detail
