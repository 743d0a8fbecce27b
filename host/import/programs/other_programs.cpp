#include "host/import/programs/other_programs.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "gridswarm/error.hpp"
#include "host/import/programs/pandapower.hpp"
#include "host/import/programs/pglib_uc.hpp"
#include "host/text/json.hpp"

namespace gridswarm::imports {
namespace {

/// `phrase` is in lower case.
bool has_phrase(std::string_view text, std::string_view phrase) {
  const auto matches = [](char found, char wanted) { return text::to_lower(found) == wanted; };
  return std::search(text.begin(), text.end(), phrase.begin(), phrase.end(), matches) != text.end();
}

/// A search of the text spares a large case file from being parsed twice.
bool may_be_json_with(std::string_view text, std::string_view word) {
  return text::looks_like_json(text) && text.find(word) != std::string_view::npos &&
         text.find("\"gridswarm-case/") == std::string_view::npos;
}

}  // namespace

void refuse_files_without_costs(std::string_view text) {
  const bool is_raw = has_phrase(text, "/ end of bus data") || has_phrase(text, "/end of bus data") ||
                      (may_be_json_with(text, "\"caseid\"") && may_be_json_with(text, "\"network\""));
  if (is_raw) {
    throw InputError(
        "this is a PSS/E raw file, which holds no costs; give a unit table with the limits and costs of its "
        "generators, or a MATPOWER case that has gencost");
  }
  if (has_phrase(text.substr(0, 200), "\nbus data follows")) {
    throw InputError(
        "this is a file in the IEEE common data format, which holds no costs; give a unit table with the limits and "
        "costs of its generators, or a MATPOWER case that has gencost");
  }
}

std::optional<Case> case_from_other_json(std::string_view text, const ExpectedSupply& supply, bool with_commitment,
                                         const text::Notify& notify) {
  if (may_be_json_with(text, "\"pandapowerNet\""))
    return case_from_pandapower(text::JsonDocument(text).root(), supply, notify);
  if (may_be_json_with(text, "\"thermal_generators\""))
    return case_from_pglib_uc(text::JsonDocument(text).root(), with_commitment, notify);
  return std::nullopt;
}

std::optional<std::string> code_of_notebook(std::string_view text) {
  if (!may_be_json_with(text, "\"nbformat\"")) return std::nullopt;
  const text::JsonDocument notebook(text);
  if (!notebook.root().contains("cells")) return std::nullopt;
  std::string code;
  for (const text::Json& cell : notebook.root()["cells"]) {
    if (!cell.contains("cell_type") || cell["cell_type"] != "code" || !cell.contains("source")) continue;
    // The source is a list of lines, or one string, which a loop also visits.
    for (const text::Json& line : cell["source"]) code += line.is_string() ? line.get<std::string>() : "";
    if (!code.ends_with('\n')) code += '\n';
  }
  return code;
}

}  // namespace gridswarm::imports
