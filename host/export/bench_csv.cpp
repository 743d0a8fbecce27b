#include <fmt/format.h>

#include "gridswarm/export.hpp"
#include "gridswarm/names.hpp"

namespace gridswarm {

std::string bench_to_csv(const Bench& bench) {
  std::string csv = "varies,runs,population,units,series,evaluations_per_second\n";
  for (const BenchPoint& point : bench.points) {
    for (std::size_t k = 0; k < bench.series.size(); ++k) {
      const std::optional<double> rate = point.evaluations_per_second[k];
      csv += fmt::format("{},{},{},{},{},{}\n", point.varies, point.runs, point.population, point.units,
                         name_of(bench.series[k]), rate ? fmt::format("{:.0f}", *rate) : "");
    }
  }
  return csv;
}

}  // namespace gridswarm
