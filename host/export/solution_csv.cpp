#include "host/export/solution_csv.hpp"

#include <fmt/format.h>

#include "host/case/plain.hpp"
#include "host/tables/grid.hpp"

namespace gridswarm::exports {

std::string solution_csv(const Problem& problem, std::span<const double> solution) {
  const Case* system = std::get_if<Case>(&problem);
  std::string text = system == nullptr ? "index,value\n" : "period,index,name,output_mw\n";
  const std::size_t width = system == nullptr ? solution.size() : cases::outputs_per_period(*system);
  for (std::size_t k = 0; k < solution.size(); ++k) {
    text += system == nullptr ? fmt::format("{},{}\n", k + 1, solution[k])
                              : fmt::format("{},{},{},{}\n", k / width + 1, k % width + 1,
                                            tables::csv_field(cases::output_name(*system, k % width)), solution[k]);
  }
  return text;
}

}  // namespace gridswarm::exports
