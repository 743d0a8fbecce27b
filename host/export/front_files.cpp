#include "host/export/front_files.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "host/case/plain.hpp"
#include "host/export/result_json.hpp"
#include "host/search/names.hpp"
#include "host/tables/grid.hpp"

namespace gridswarm::exports {

std::string front_to_json(const Case& system, const Front& front) {
  text::Json settings = settings_to_json(front.settings.search);
  settings["against"] = search::name_of(front.settings.against);
  settings["points"] = front.settings.points;
  settings["demand"] = system.demand.size() == 1 ? text::Json(system.demand[0]) : text::Json(system.demand);
  std::string text = text::to_text({{"format", "gridswarm-front/1"},
                                    {"version", GRIDSWARM_VERSION},
                                    {"problem", system.name},
                                    {"algorithm", front.settings.search.algorithm},
                                    {"backend", front.backend},
                                    {"processor", front.processor},
                                    {"settings", settings},
                                    {"method", front.method == FrontMethod::kCaps ? "caps" : "weighted-sums"},
                                    {"ending", search::name_of(front.ending)},
                                    {"evaluations", front.evaluations},
                                    {"seconds", front.seconds},
                                    {"compromise", front.compromise ? text::Json(*front.compromise) : text::Json()}});
  text.pop_back();
  text += R"(,"points":[)";
  for (const FrontPoint& point : front.points) {
    text += &point == front.points.data() ? "\n" : ",\n";
    text += text::to_text({{"cost", point.cost},
                           {"loss", point.loss},
                           {"emission", point.emission},
                           {"membership", point.membership},
                           {"solution", solution_to_json(point.solution, system.demand.size())}});
  }
  return text + "]}\n";
}

std::string front_to_csv(const Case& system, const Front& front) {
  std::string text = "point,cost,loss,emission,membership,compromise";
  for (std::size_t period = 1; period <= system.demand.size(); ++period) {
    const std::string when = system.demand.size() > 1 ? fmt::format(" in period {}", period) : "";
    for (std::size_t i = 0; i < cases::outputs_per_period(system); ++i) {
      text += ',' + tables::csv_field(fmt::format("{}{} (MW)", cases::output_name(system, i), when));
    }
  }
  for (std::size_t k = 0; k < front.points.size(); ++k) {
    const FrontPoint& point = front.points[k];
    text += fmt::format("\n{},{},{},{},{},{},{}", k + 1, point.cost, point.loss, point.emission, point.membership,
                        k == front.compromise, fmt::join(point.solution, ","));
  }
  return text + '\n';
}

}  // namespace gridswarm::exports
