#include <fmt/format.h>

#include <map>
#include <mutex>

#include "gridswarm/case.hpp"
#include "gridswarm/error.hpp"
#include "host/import/embedded.hpp"
#include "host/text/spelling.hpp"

namespace gridswarm {
namespace {

/// Parsing a case takes far longer than checking a dispatch against it, and programs name a case in every call.
const Case& parsed_once(const imports::EmbeddedFile& file, std::string_view name) {
  static std::mutex mutex;
  static std::map<std::string_view, Case> parsed;
  const std::lock_guard lock(mutex);
  auto found = parsed.find(file.path);
  if (found == parsed.end()) found = parsed.emplace(file.path, case_from_json(file.text, name)).first;
  return found->second;
}

}  // namespace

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
    if (file.path == path) return parsed_once(file, name);
  }
  throw InputError(
      fmt::format("there is no built-in case '{}'{}", name, text::did_you_mean(name, builtin_case_names())));
}

}  // namespace gridswarm
