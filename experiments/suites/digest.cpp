#include "experiments/suites/digest.hpp"

#include <fmt/format.h>
#include <openssl/evp.h>

#include <array>
#include <fstream>
#include <memory>
#include <set>
#include <span>

namespace hlcp::detail {
namespace {

class Digest {
 public:
  Digest() { require(context_ && EVP_DigestInit_ex(context_.get(), EVP_sha256(), nullptr) == 1); }

  void add(std::string_view bytes) {
    require(EVP_DigestUpdate(context_.get(), bytes.data(), bytes.size()) == 1);
  }

  std::string finish() {
    std::array<unsigned char, EVP_MAX_MD_SIZE> bytes{};
    unsigned size = 0;
    require(EVP_DigestFinal_ex(context_.get(), bytes.data(), &size) == 1);
    return fmt::format("{:02x}", fmt::join(std::span(bytes.data(), size), ""));
  }

 private:
  static void require(bool worked) {
    if (!worked) throw std::runtime_error("SHA-256 is not available");
  }

  std::unique_ptr<EVP_MD_CTX, void (*)(EVP_MD_CTX*)> context_{EVP_MD_CTX_new(), EVP_MD_CTX_free};
};

}  // namespace

std::string sha256(std::string_view bytes) {
  Digest digest;
  digest.add(bytes);
  return digest.finish();
}

std::string sha256_of_input(const std::filesystem::path& path) {
  Digest digest;
  std::error_code error;
  if (std::filesystem::is_directory(path, error)) {
    std::set<std::filesystem::path> files;
    for (const auto& entry : std::filesystem::directory_iterator(path, error)) {
      if (entry.is_regular_file(error)) files.insert(entry.path());
    }
    for (const auto& file : files)
      digest.add(fmt::format("{}  {}\n", sha256_of_input(file), file.filename().string()));
    return digest.finish();
  }
  std::ifstream file(path, std::ios::binary);
  if (!file) return "unreadable";
  for (std::array<char, 1U << 16U> chunk{}; file.read(chunk.data(), chunk.size()).gcount() > 0;)
    digest.add({chunk.data(), static_cast<std::size_t>(file.gcount())});
  return digest.finish();
}

}  // namespace hlcp::detail
