#include <fmt/format.h>

#include "gridswarm/case.hpp"
#include "gridswarm/error.hpp"
#include "host/import/embedded.hpp"
#include "host/text/spelling.hpp"

namespace gridswarm {

std::vector<std::string> builtin_case_names() {
  constexpr std::string_view kExtension = ".json";
  std::vector<std::string> names;
  for (const imports::EmbeddedFile& file : imports::embedded_files()) {
    if (file.path.find('/') != std::string_view::npos) continue;
    names.emplace_back(file.path.substr(0, file.path.size() - kExtension.size()));
  }
  return names;
}

Case builtin_case(std::string_view name) {
  const std::string path = std::string(name) + ".json";
  for (const imports::EmbeddedFile& file : imports::embedded_files()) {
    if (file.path == path) return case_from_json(file.text, name);
  }
  throw InputError(
      fmt::format("there is no built-in case '{}'{}", name, text::did_you_mean(name, builtin_case_names())));
}

}  // namespace gridswarm
