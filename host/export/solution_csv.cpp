// A solution as CSV.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "gridswarm/export.hpp"
#include "host/export/solution_tables.hpp"
#include "host/tables/grid.hpp"

namespace gridswarm {

std::string exports::sheet_to_csv(const SolutionSheet& sheet) {
  std::string csv = fmt::format("{}\n", fmt::join(sheet.headings, ","));
  for (std::size_t k = 0; k < sheet.rows; ++k) {
    for (const SheetCell& cell : sheet.row(k)) {
      if (const auto* number = std::get_if<double>(&cell)) csv += fmt::to_string(*number);
      if (const auto* words = std::get_if<std::string>(&cell)) csv += tables::csv_field(*words);
      csv += ',';
    }
    csv.back() = '\n';
  }
  return csv;
}

std::string solution_to_csv(const Problem& problem, std::span<const double> solution) {
  return exports::sheet_to_csv(exports::single_sheet(problem, solution, {}));
}

}  // namespace gridswarm
