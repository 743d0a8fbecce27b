// One libFuzzer program; FUZZ_TARGET chooses what the bytes are. A reader may refuse with an InputError. Anything
// else is a finding, and so is a result that does not survive being written and read again.
#include <zip.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "gridswarm/dispatch.hpp"
#include "gridswarm/error.hpp"
#include "gridswarm/export.hpp"
#include "host/import/load_case.hpp"
#include "host/import/loads/demand_file.hpp"
#include "host/import/loss_file.hpp"
#include "host/import/solution_file.hpp"
#include "host/scripts/script.hpp"
#include "host/tables/document.hpp"

namespace gridswarm {
namespace {

void require(bool holds) {
  if (!holds) std::abort();
}

template <class Read>
auto unless_refused(const Read& read) -> std::optional<decltype(read())> {
  try {
    return read();
  } catch (const InputError&) {
    return std::nullopt;
  }
}

void read_as_case(const tables::Document& document, ProblemOptions options) {
  options.demand = 850;
  const std::optional<Case> system = unless_refused([&] { return imports::case_from_document(document, options); });
  if (!system) return;
  require(case_from_json(case_to_json(*system)).units.size() == system->units.size());
  std::vector<double> dispatch;
  for (const Unit& unit : system->units) dispatch.push_back(unit.p_max);
  dispatch.resize(outputs_per_period(*system));
  const tables::Document written = tables::parse_document(solution_to_csv(*system, dispatch), "out");
  require(imports::solution_from_document(written, dispatch.size()).values == dispatch);
}

void read_as_everything(const std::string& bytes) {
  const std::optional<tables::Document> document = unless_refused([&] { return tables::parse_document(bytes, "f"); });
  if (!document) return;
  read_as_case(*document, {});
  if (bytes.size() % 4 == 0) read_as_case(*document, {.columns = {"p_min", "p_max", "a", "b", "c", "zones"}});
  if (bytes.find("branch") != std::string::npos) read_as_case(*document, {.network = "dc"});
  if (bytes.size() % 2 == 1) read_as_case(*document, {.commitment = true});
  if (bytes.find("region") != std::string::npos) read_as_case(*document, {.heat_demand = {100}});
  if (bytes.size() % 4 == 1) unless_refused([&] { return imports::read_demands(*document); });
  unless_refused([&] { return imports::read_loss(*document, 2); });
  if (const auto solution = unless_refused([&] { return imports::solution_from_document(*document, 4, 2); })) {
    require(solution->values.size() == solution->decimals.size());
    require(std::ranges::all_of(solution->values, [](double value) { return std::isfinite(value); }));
  }
  if (bytes.size() % 4 != 2) return;
  unless_refused([&] {
    tables::Grid grid = tables::table_of(*document);
    const std::size_t row = std::min(grid.find_header({"a", "b"}) + 1, grid.rows() - 1);
    return grid.integer(row, *grid.column("a")) > 0 && grid.boolean(row, *grid.column("b"));
  });
}

/// Mutated archives fail their checksums, so the bytes are the XML parts, set apart by lines of "--".
std::string zipped(std::string_view parts) {
  zip_source_t* buffer = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(buffer);
  zip_t* archive = zip_open_from_source(buffer, ZIP_TRUNCATE, nullptr);
  for (const char* name :
       {"xl/s.xml", "xl/sharedStrings.xml", "xl/styles.xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels"}) {
    const std::string_view part = parts.substr(0, parts.find("\n--\n"));
    parts.remove_prefix(std::min(part.size() + 4, parts.size()));
    const zip_int64_t index = zip_file_add(archive, name, zip_source_buffer(archive, part.data(), part.size(), 0), 0);
    zip_set_file_compression(archive, index, ZIP_CM_STORE, 0);
  }
  require(zip_close(archive) == 0);
  std::string bytes(1 << 16, '\0');
  zip_source_open(buffer);
  bytes.resize(zip_source_read(buffer, bytes.data(), bytes.size()));
  zip_source_close(buffer);
  zip_source_free(buffer);
  return bytes;
}

}  // namespace
}  // namespace gridswarm

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace gridswarm;
  static const char* const chosen = std::getenv("FUZZ_TARGET");
  const std::string_view target = chosen == nullptr ? "table" : chosen;
  const std::string bytes(data, data + size);
  if (target == "workbook") {
    read_as_everything(zipped(bytes));
  } else if (target == "table" || scripts::looks_like_script(bytes) || text::looks_like_json(bytes)) {
    read_as_everything(bytes);
  }
  return 0;
}
