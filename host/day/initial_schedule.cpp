// A zone that is wider than a ramp is a wall, or a one-way door, and no move of the search crosses it. So the sides of
// such zones are chosen here, by a depth-first branch and bound with a fixed amount of work.
#include "host/day/initial_schedule.hpp"

#include <algorithm>
#include <optional>

#include "host/day/zone_search.hpp"

namespace gridswarm::day {
namespace {

struct PlanNode {
  Stretch stretch;
  Relaxed cheapest;
};

/// The output that is deepest inside a zone wider than one of its unit's ramps.
std::optional<std::size_t> deepest_in_wall(const DayModel& day, const PlanNode& node) {
  std::optional<std::size_t> found;
  double deepest = 1e-6;
  for (std::size_t k = 0; k < node.cheapest.outputs.size(); ++k) {
    const double output = node.cheapest.outputs[k];
    const kernels::Range gap = gap_at(day, node.stretch, k, output);
    const kernels::Ramp& ramp = day.ramps[k % day.units()];
    const double depth = std::min(output - gap.low, gap.high - output);
    if (gap.high - gap.low <= std::min(ramp.up, ramp.down) || depth <= deepest) continue;
    deepest = depth;
    found = k;
  }
  return found;
}

PlanNode cheapest_outside_walls(const DayModel& day, const Stretch& stretch, double most_work) {
  std::vector<PlanNode> open{{stretch, solve_relaxed(day, stretch, Goal::kCheapest)}};
  std::optional<PlanNode> best;
  PlanNode latest;
  for (double work = 0; !open.empty() && work < most_work;) {
    PlanNode node = std::move(open.back());
    open.pop_back();
    if (best && node.cheapest.smooth_cost >= best->cheapest.smooth_cost) continue;
    const std::optional<std::size_t> k = deepest_in_wall(day, node);
    if (!k) {
      best = std::move(node);
      continue;
    }
    const kernels::Range gap = gap_at(day, node.stretch, *k, node.cheapest.outputs[*k]);
    const std::size_t older = open.size();
    for (const bool lower : {false, true}) {
      Stretch side = node.stretch;
      if (!take_side(day, side, *k, gap, lower)) continue;
      Relaxed cheapest = solve_relaxed(day, side, Goal::kCheapest);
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
  day.plan = roll(day, [&](const Stretch& stretch) {
    const double share = static_cast<double>(stretch.periods) / static_cast<double>(day.periods.size());
    const PlanNode node = cheapest_outside_walls(day, stretch, share * kMostWorkOnZones);
    // Left to the repair, the narrow zones could push other outputs to the wrong side of a wall.
    ZoneSearch search(day, node.stretch, Goal::kCheapest);
    Relaxed cheapest = search.find(share * kMostWorkOnZones, &node.cheapest).value_or(node.cheapest);
    for (std::size_t t = 0; t < cheapest.emission_prices.size(); ++t) {
      day.periods[stretch.first + t].table.market.emission_price = cheapest.emission_prices[t];
    }
    return std::move(cheapest.outputs);
  });
}

}  // namespace gridswarm::day
