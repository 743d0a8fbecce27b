#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <mutex>

#include "gridswarm/case.hpp"
#include "gridswarm/error.hpp"
#include "host/import/embedded.hpp"
#include "host/text/json.hpp"
#include "host/text/spelling.hpp"

namespace gridswarm {
namespace {

/// The literature makes its large systems by copying small ones. A file in this folder says how.
constexpr std::string_view kCopies = "copies/";

Case copied_case(std::string_view recipe_text, std::string_view name) {
  const text::Json json = text::parse_json(recipe_text);
  const text::JsonObject recipe(json, std::string(name), {"original", "copies", "description", "source", "reference"});
  const Case original = builtin_case(recipe.text("original"));
  const double copies = recipe.number("copies");
  Case system{std::string(name), recipe.text("description"), recipe.text("source"), original.demand};
  for (double& demand : system.demand) demand *= copies;
  for (int k = 0; k < copies; ++k)
    system.units.insert(system.units.end(), original.units.begin(), original.units.end());
  for (std::size_t i = 0; i < system.units.size(); ++i) system.units[i].name = fmt::format("G{}", i + 1);
  if (!recipe.has("reference")) return system;
  const text::JsonObject reference(recipe.at("reference"), "reference", {"cost", "status", "source"});
  system.reference = {reference.number("cost"), reference.text("status"), reference.text("source")};
  return system;
}

/// Parsing a case takes far longer than checking a dispatch against it, and programs name a case in every call.
const Case& parsed_once(const imports::EmbeddedFile& file, std::string_view name) {
  static std::recursive_mutex mutex;
  static std::map<std::string_view, Case> parsed;
  const std::lock_guard lock(mutex);
  if (const auto found = parsed.find(file.path); found != parsed.end()) return found->second;
  return parsed
      .emplace(file.path,
               file.path.starts_with(kCopies) ? copied_case(file.text, name) : case_from_json(file.text, name))
      .first->second;
}

/// Empty if the file is no case.
std::string_view case_name_of(const imports::EmbeddedFile& file) {
  std::string_view name = file.path.substr(0, file.path.rfind('.'));
  if (name.starts_with(kCopies)) name.remove_prefix(kCopies.size());
  return name.find('/') == std::string_view::npos ? name : std::string_view();
}

/// By the letters, then by the number, and then by the rest.
auto sorting_key(std::string_view name) {
  const std::size_t first = std::min(name.find_first_of("0123456789"), name.size());
  const std::size_t digits = std::min(name.find('-', first), name.size()) - first;
  return std::tuple(name.substr(0, first), digits, name);
}

}  // namespace

std::vector<std::string> builtin_case_names() {
  static const std::vector<std::string> sorted = [] {
    std::vector<std::string> names;
    for (const imports::EmbeddedFile& file : imports::embedded_files()) {
      if (!case_name_of(file).empty()) names.emplace_back(case_name_of(file));
    }
    std::ranges::sort(names, {}, sorting_key);
    return names;
  }();
  return sorted;
}

Case builtin_case(std::string_view name) {
  for (const imports::EmbeddedFile& file : imports::embedded_files()) {
    if (!name.empty() && case_name_of(file) == name) return parsed_once(file, name);
  }
  throw InputError(
      fmt::format("there is no built-in case '{}'{}", name, text::did_you_mean(name, builtin_case_names())));
}

}  // namespace gridswarm
