#include "gridswarm/audit.hpp"
#include "gridswarm/dispatch.hpp"
#include "host/functions/instance.hpp"
#include "host/import/solution_file.hpp"

namespace gridswarm {

PrintedSolution read_solution(const Problem& problem, const std::string& path, const NoticeHandler& on_notice) {
  const Case* system = std::get_if<Case>(&problem);
  const std::size_t periods = system != nullptr ? system->demand.size() : 1;
  const std::size_t count = system != nullptr
                                ? periods * outputs_per_period(*system)
                                : static_cast<std::size_t>(functions::dimension_of(std::get<Function>(problem)));
  imports::SolutionFile file = imports::read_solution_file(path, count, periods, on_notice);
  return {std::move(file.values), std::move(file.decimals), path};
}

}  // namespace gridswarm
