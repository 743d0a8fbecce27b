#include "host/report/measure.hpp"

#include <cmath>

namespace gridswarm::report {

double ranked_value(const study::Outcome& run) {
  return run.feasible != 0 && std::isfinite(run.objective) ? run.objective : kInfinity;
}

std::string Measure::title(const std::string& words) const {
  return (words.empty() ? name : words) + (unit.empty() ? "" : " (" + unit + ")");
}

Measure measure_of(const Case& system, Objective objective) {
  const bool is_rate = is_one_hour(system);
  if (objective == Objective::kCost) return {"Cost", is_rate ? "$/h" : "$"};
  // A case does not say in which unit of mass its emission is.
  if (objective == Objective::kEmission) return {"Emission", is_rate ? "mass/h" : "mass"};
  return {"Loss", is_rate ? "MW" : "MWh"};
}

Measure measure_of(const ProblemRuns& runs, const std::string& unit) {
  if (runs.measured != nullptr) return {runs.indicator == Indicator::kIgd ? "IGD" : "Hypervolume gap"};
  Measure measure{"Objective", "", runs.subject ? runs.subject->minimum : std::nullopt};
  if (const Case* system = runs.system()) {
    const Settings settings = runs.objective_settings();
    measure = measure_of(*system, settings.weight ? Objective::kCost : settings.objective.value_or(Objective::kCost));
    if (settings.weight) measure.name = "Weighted sum";
  }
  if (!unit.empty() && !measure.minimum) measure.unit = unit;
  return measure;
}

}  // namespace gridswarm::report
