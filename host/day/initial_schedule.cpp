// A unit cannot cross a zone that is wider than its ramp, and no move of the search takes it across. So the sides of
// such wide zones are chosen here, by a depth-first branch and bound with a fixed amount of work.
#include "host/day/initial_schedule.hpp"

#include <algorithm>
#include <optional>

#include "host/day/zone_search.hpp"

namespace gridswarm::day {
namespace {

struct ZoneNode {
  Horizon horizon;
  RelaxedSchedule cheapest;
};

/// The output that is deepest inside a zone wider than one of its unit's ramps.
std::optional<std::size_t> deepest_in_wide_zone(const DayModel& day, const ZoneNode& node) {
  std::optional<std::size_t> found;
  double deepest = 1e-6;  // An output that is nearer to an edge than this many MW is on it.
  for (std::size_t k = 0; k < node.cheapest.outputs.size(); ++k) {
    const double output = node.cheapest.outputs[k];
    const kernels::Range gap = gap_at(day, node.horizon, k, output);
    const kernels::Ramp& ramp = day.ramps[k % day.units()];
    const double depth = std::min(output - gap.low, gap.high - output);
    if (gap.high - gap.low <= std::min(ramp.up, ramp.down) || depth <= deepest) continue;
    deepest = depth;
    found = k;
  }
  return found;
}

ZoneNode cheapest_outside_wide_zones(const DayModel& day, const Horizon& horizon, double most_work) {
  std::vector<ZoneNode> open{{horizon, solve_relaxed(day, horizon, RelaxationGoal::kCheapest)}};
  std::optional<ZoneNode> best;
  ZoneNode latest;
  for (double work = 0; !open.empty() && work < most_work;) {
    ZoneNode node = std::move(open.back());
    open.pop_back();
    if (best && node.cheapest.smooth_cost >= best->cheapest.smooth_cost) continue;
    const std::optional<std::size_t> k = deepest_in_wide_zone(day, node);
    if (!k) {
      best = std::move(node);
      continue;
    }
    const kernels::Range gap = gap_at(day, node.horizon, *k, node.cheapest.outputs[*k]);
    const std::size_t older = open.size();
    for (const bool lower : {false, true}) {
      Horizon side = node.horizon;
      if (!take_side(day, side, *k, gap, lower)) continue;
      RelaxedSchedule cheapest = solve_relaxed(day, side, RelaxationGoal::kCheapest);
      work += cheapest.work;
      if (cheapest.nearly_feasible()) open.push_back({std::move(side), std::move(cheapest)});
    }
    if (open.size() == older + 2 && open[older].cheapest.smooth_cost < open.back().cheapest.smooth_cost) {
      std::swap(open[older], open.back());
    }
    latest = std::move(node);
  }
  return std::move(best).value_or(std::move(latest));
}

}  // namespace

void add_initial_schedule(DayModel& day) {
  constexpr double kMostWorkOnZones = 2e9;
  day.initial_schedule = solve_by_rolling_horizon(day, [&](const Horizon& horizon) {
    const double share = static_cast<double>(horizon.periods) / static_cast<double>(day.periods.size());
    const ZoneNode node = cheapest_outside_wide_zones(day, horizon, share * kMostWorkOnZones);
    // Left to the repair, the narrow zones could push other outputs to the wrong side of a wide one.
    ZoneSearch search(day, node.horizon, RelaxationGoal::kCheapest);
    RelaxedSchedule cheapest = search.find(share * kMostWorkOnZones, &node.cheapest).value_or(node.cheapest);
    for (std::size_t t = 0; t < cheapest.emission_prices.size(); ++t) {
      day.periods[horizon.first + t].table.prices.emission_price = cheapest.emission_prices[t];
    }
    return std::move(cheapest.outputs);
  });
}

}  // namespace gridswarm::day
