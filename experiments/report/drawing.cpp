#include "experiments/report/drawing.hpp"

#include <fmt/core.h>

#include <array>
#include <cstdio>
#include <memory>

namespace hlcp::detail {

std::optional<std::string> draw_with(const char* command, const std::string& script) {
  using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;
  const File input(std::tmpfile(), std::fclose);
  if (!input || std::fputs(script.c_str(), input.get()) < 0 || std::fflush(input.get()) != 0)
    return std::nullopt;
  const std::string line = fmt::format("timeout --foreground 60 {} /dev/fd/{} 2>/dev/null </dev/null",
                                       command, fileno(input.get()));
  const File output(popen(line.c_str(), "r"), pclose);
  std::string text;
  std::array<char, 4096> chunk{};
  for (std::size_t count = 0;
       output && (count = std::fread(chunk.data(), 1, chunk.size(), output.get())) > 0;)
    text.append(chunk.data(), count);
  const std::size_t start = text.find("<svg");
  if (start == std::string::npos || text.find("</svg>") == std::string::npos) return std::nullopt;
  return text.substr(start);
}

}  // namespace hlcp::detail
