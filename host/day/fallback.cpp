#include "host/day/fallback.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "gridswarm/error.hpp"
#include "host/day/zone_search.hpp"
#include "host/dispatch/fallback.hpp"

namespace gridswarm::day {
namespace {

/// About this many multiplications, after which the search of the zones gives up.
constexpr double kMostWork = 4e9;
/// In MW. A period that the relaxation misses by less is within reach of the ramps.
constexpr double kWithinReach = 1e-4;

/// Says why `periods` periods from `first` cannot be met, when one fewer can.
std::string cause_of_failure(const DayModel& day, const Case& system, std::size_t first, std::size_t periods) {
  const Horizon horizon = horizon_of(day, first, periods, {});
  const std::size_t last = first + periods - 1;
  const std::string place = fmt::format("period {}: the demand of {} MW", last + 1, system.demand[last]);
  const bool has_zones = day.periods[last].table.has_zones;
  const RelaxedSchedule nearest = solve_relaxed(day, horizon, RelaxationGoal::kLastShort);
  if (std::abs(nearest.last_surplus) > kWithinReach ||
      !solve_relaxed(day, horizon, RelaxationGoal::kFeasible).feasible()) {
    if (std::abs(nearest.last_surplus) <= kWithinReach && system.emission_max) {
      return fmt::format("infeasible: {} cannot be met within emission_max = {} and the ramp limits", place,
                         *system.emission_max);
    }
    return fmt::format(
        "infeasible: {} is out of reach of the ramp limits{}: after meeting the periods before it, the units can {} {} "
        "{:.8g} MW",
        place, has_zones ? " and prohibited zones" : "", system.loss ? "deliver" : "give",
        nearest.last_surplus < 0 ? "at most" : "no less than", system.demand[last] + nearest.last_surplus);
  }
  ZoneSearch search(day, horizon);
  if (search.find(kMostWork / 4) || search.gave_up()) {
    return fmt::format("no feasible schedule was found for {}: the ramp limits{} leave too many ways to try them all",
                       place, has_zones ? " and prohibited zones" : "");
  }
  return fmt::format(
      "infeasible: {} is ruled out by the prohibited zones, which the ramp limits keep the units from avoiding", place);
}

[[noreturn]] void refuse(const DayModel& day, const Case& system, std::size_t first, std::size_t periods) {
  std::size_t met = 1;
  while (periods > met + 1) {
    const std::size_t middle = (met + periods) / 2;
    (ZoneSearch(day, horizon_of(day, first, middle, {})).find(kMostWork / 4) ? met : periods) = middle;
  }
  throw InfeasibleError(cause_of_failure(day, system, first, periods));
}

}  // namespace

void add_fallback(DayModel& day, const Case& system) {
  add_period_fallbacks(day, system);
  const std::vector<double> fallback = solve_by_rolling_horizon(day, [&](const Horizon& horizon) {
    auto found = ZoneSearch(day, horizon).find(kMostWork);
    if (!found) refuse(day, system, horizon.first, horizon.periods);
    return std::move(found->outputs);
  });
  for (std::size_t t = 0; t < day.periods.size(); ++t) {
    dispatch::set_fallback(day.periods[t], std::span(fallback).subspan(t * day.units(), day.units()));
  }
}

}  // namespace gridswarm::day
