// The figures of one dispatch. Each is absent where the case has nothing of its kind.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "host/case/outputs.hpp"
#include "host/export/solution_tables.hpp"
#include "host/report/drawing/figure.hpp"

namespace gridswarm::report {

struct DrawnDispatch {
  const Case& system;
  std::span<const double> solution;
  exports::BusPrices prices;
  std::string problem;  ///< Its label.
  std::string origin;   ///< Such as "eld13: run 4 of de, which costs 17963.83 $/h".
  DispatchDetails details = details_of(system, solution);
  cases::OutputLayout layout{system};

  [[nodiscard]] std::size_t periods() const { return system.demand.size(); }
  [[nodiscard]] double output(std::size_t period, std::size_t index) const {
    return solution[period * layout.width() + index];
  }
  /// Only a unit can be off.
  [[nodiscard]] bool is_running(std::size_t period, std::size_t index) const {
    return index >= system.units.size() || cases::is_running(system.units[index], period, output(period, index));
  }
  [[nodiscard]] std::string caption(const std::string& subject) const {
    return subject + " in the best dispatch on " + problem + ".";
  }
};

std::optional<Figure> schedule_figure(const DrawnDispatch& drawn);
std::optional<Figure> heat_figure(const DrawnDispatch& drawn);
Figure dispatch_figure(const DrawnDispatch& drawn);
std::optional<Figure> commitment_figure(const DrawnDispatch& drawn);
std::optional<Figure> price_figure(const DrawnDispatch& drawn);
std::optional<Figure> storage_figure(const DrawnDispatch& drawn);
std::optional<Figure> congestion_figure(const DrawnDispatch& drawn);
/// Each CHP unit's points in its region.
std::vector<Figure> region_figures(const DrawnDispatch& drawn);

}  // namespace gridswarm::report
