#include "gridswarm/front.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "gridswarm/error.hpp"
#include "host/case/outputs.hpp"
#include "host/case/plain.hpp"
#include "host/front/bounds.hpp"
#include "host/front/methods.hpp"
#include "host/limits/limits.hpp"
#include "host/text/message.hpp"

namespace gridswarm {
namespace {

FrontSettings resolved(const Case& system, FrontSettings settings) {
  Settings& search = settings.search;
  if (settings.against == Objective::kCost)
    throw InputError(text::compose("{} must be emission or loss, not cost", text::setting("against")));
  if (search.objective.value_or(Objective::kCost) != Objective::kCost || search.weight || search.price_factor ||
      search.against.value_or(settings.against) != settings.against) {
    throw InputError("a front chooses its own objectives, so its search settings can name none, and no weight");
  }
  search::require_between(text::setting("points"), settings.points, 2, limits::kFrontPoints);
  search.against.reset();
  search = resolve(system, search);
  search.objective.reset();
  search::require_data_for(system, settings.against);
  // The runs of all the points of a batch are numbered in one row.
  const int largest_batch = std::max(settings.points, fronts::kLargestFixedBatch);
  search::require_between(text::setting("runs"), search.runs, 1, limits::kRuns / largest_batch);
  search::require_between(text::setting("first_run"), search.first_run, 0,
                          (limits::kLastRun + 1) / largest_batch - search.runs);
  return settings;
}

FrontMethod method_for(const Case& system, const Settings& search) {
  if (search::resolve_search(system, search).algorithm->needs.two_objectives) return FrontMethod::kPopulation;
  return fronts::has_plain_period(system) ? FrontMethod::kCaps : FrontMethod::kWeightedSums;
}

}  // namespace

bool is_proven(const FrontPoint& point) {
  constexpr double kProvenGap = 0.01;
  return point.lower_bound && point.cost - *point.lower_bound <= kProvenGap;
}

bool fronts::has_plain_period(const Case& system) {
  return system.demand.size() == 1 && system.period_hours == 1 && !cases::has_grid_features(system);
}

double fronts::levelling_price(const Case& system, Objective against) {
  std::vector<double> outputs;
  double cost = 0;
  double emission = 0;
  for (const Unit& unit : system.units) {
    outputs.push_back(0.5 * (unit.p_min + unit.p_max));
    cost += std::abs(unit_cost(unit, outputs.back()));
    emission += std::abs(unit_emission(unit, outputs.back()));
  }
  outputs.resize(outputs_per_period(system));
  const double ratio =
      cost / (against == Objective::kEmission ? emission : std::abs(cases::transmission_loss(system, outputs)));
  // A power of two, which the last digits of a sine cannot change.
  return std::isnormal(ratio) ? std::ldexp(1.0, std::clamp(std::ilogb(ratio), -90, 90)) : 1;
}

Front front(const Case& system, const FrontSettings& settings, const Execution& execution) {
  Front result{resolved(system, settings)};
  result.method = method_for(system, result.settings.search);
  fronts::FrontSearches searches(system, execution, result);
  // In the order of FrontMethod.
  constexpr std::array kTracers = {fronts::trace_by_caps, fronts::trace_by_sums, fronts::trace_by_population};
  result.points = kTracers.at(static_cast<std::size_t>(result.method))(system, result.settings, searches);
  if (settings.prove) fronts::bound_points(system, result, [&] { return searches.must_stop(); });
  fronts::mark_compromise(result);
  return result;
}

}  // namespace gridswarm
