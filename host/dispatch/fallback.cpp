// A depth-first search over the sides of the prohibited zones. Each node finds a balanced dispatch with the zones
// ignored, of least emission if there is a cap, and branches on a unit that ends inside one.
#include "host/dispatch/fallback.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "gridswarm/error.hpp"
#include "host/case/plain.hpp"
#include "host/dispatch/response.hpp"
#include "host/dispatch/roots.hpp"
#include "host/limits/limits.hpp"

namespace gridswarm::dispatch {
namespace {

/// In MW. A little less than a result is allowed, so that the plain evaluator's rounding cannot fail it.
constexpr double kSlack = 0.9 * limits::kBalanceTolerance;
/// In MW. A gain below this is rounding.
constexpr double kLeastGain = 1e-10;
/// Relative. The price of the least emission must be exact, since it decides whether a cap can be met.
constexpr double kExactPrice = 1e-12;

std::vector<double> corner_of(const Box& box, bool high) {
  std::vector<double> outputs;
  for (const Range& limits : box) outputs.push_back(high ? limits.high : limits.low);
  return outputs;
}

/// Moves one unit at a time to where it delivers most (`sign` 1) or least (-1). That is exact if more output always
/// delivers more, and for the most also if B is positive semidefinite.
TrackedDispatch coordinate_ascent(const PeriodModel& model, const Box& box, double sign, bool from_high) {
  TrackedDispatch tracked(model, corner_of(box, from_high));
  constexpr int kMostSweeps = 200;
  bool moved = true;
  for (int sweep = 0; sweep < kMostSweeps && moved; ++sweep) {
    moved = false;
    for (std::size_t i = 0; i < model.size(); ++i) {
      const double from = tracked.outputs()[i];
      const double slope = tracked.delivery(i);
      const double curvature = tracked.self_loss(i);
      const auto gain = [&](double to) { return sign * (to - from) * (slope - curvature * (to - from)); };
      const double vertex = curvature == 0 ? from : std::clamp(from + slope / (2 * curvature), box[i].low, box[i].high);
      const double best = std::ranges::max({from, box[i].low, box[i].high, vertex}, {}, gain);
      moved = moved || gain(best) > kLeastGain;
      tracked.move(i, best);
    }
  }
  return tracked;
}

TrackedDispatch extreme(const PeriodModel& model, const Box& box, double sign) {
  if (!model.table.has_loss) return {model, corner_of(box, sign > 0)};
  TrackedDispatch from_own_corner = coordinate_ascent(model, box, sign, sign > 0);
  TrackedDispatch from_far_corner = coordinate_ascent(model, box, sign, sign < 0);
  return sign * from_far_corner.surplus() > sign * from_own_corner.surplus() + 10 * kLeastGain ? from_far_corner
                                                                                               : from_own_corner;
}

/// Goes from `tracked` toward `goal` one unit at a time, and stops where it balances.
std::vector<double> walk_to_balance(TrackedDispatch tracked, const std::vector<double>& goal) {
  for (std::size_t i = 0; i < goal.size() && tracked.surplus() < 0; ++i) {
    const double from = tracked.outputs()[i];
    const auto is_short = [&](double to) {
      return tracked.surplus() + (to - from) * (tracked.delivery(i) - tracked.self_loss(i) * (to - from)) <= 0;
    };
    const bool whole_way = is_short(goal[i]);
    tracked.move(i, whole_way ? goal[i] : last_where(from, goal[i], is_short));
    if (!whole_way) break;
  }
  return tracked.outputs();
}

class FallbackSearch {
 public:
  explicit FallbackSearch(const PeriodModel& model) : model_(model), open_{model.box()} {}

  std::optional<std::vector<double>> find() {
    const double node_work = static_cast<double>(model_.size()) * (model_.table.has_cap ? 300 : 1) *
                             (model_.table.has_loss ? 4 + 0.25 * model_.table.units : 1);
    const double most_nodes = std::max(1e8 / node_work, 500.0);
    for (int nodes = 0; !open_.empty() && nodes < most_nodes; ++nodes) {
      const Box box = std::move(open_.back());
      open_.pop_back();
      if (auto found = visit(box)) return found;
    }
    return std::nullopt;
  }

  [[nodiscard]] bool gave_up() const { return !open_.empty(); }
  /// Of the first node that the cap ruled out.
  [[nodiscard]] std::optional<double> least_emission() const { return least_emission_; }

 private:
  std::optional<std::vector<double>> visit(const Box& box) {
    const TrackedDispatch least = extreme(model_, box, -1);
    const TrackedDispatch most = extreme(model_, box, 1);
    if (least.surplus() > kSlack || most.surplus() < -kSlack) return std::nullopt;
    std::vector<double> outputs = walk_to_balance(least, most.outputs());
    if (model_.table.has_cap && !lower_emission(box, outputs)) return std::nullopt;
    return leave_zones(box, outputs) ? std::optional(outputs) : std::nullopt;
  }

  /// False if the result is over the cap.
  bool lower_emission(const Box& box, std::vector<double>& outputs) {
    const Clearing cleanest = clear(model_, box, {.emission = 1}, kExactPrice);
    if (std::abs(TrackedDispatch(model_, cleanest.balanced).surplus()) <= kSlack) outputs = cleanest.balanced;
    const double emission = model_.emission(outputs);
    const double cap = model_.table.emission_cap + 0.5 * limits::kConstraintTolerance;
    if (emission <= cap) return true;
    // A unit that jumps at the clearing price has a concave emission, and a better dispatch may hide behind it.
    const TrackedDispatch& side = cleanest.short_side;
    if (model_.emission(side.outputs()) - cleanest.price * side.surplus() < cap) {
      for (std::size_t i = 0; i < box.size(); ++i) {
        const double margin = 1e-6 * (model_.units[i].high - model_.units[i].low);
        const auto [below, above] = std::minmax(side.outputs()[i], cleanest.long_side.outputs()[i]);
        if (outputs[i] - below <= margin || above - outputs[i] <= margin) continue;
        branch(box, i, model_.gap_around(i, outputs[i]), outputs[i]);
        return false;
      }
    }
    least_emission_ = std::min(least_emission_.value_or(emission), emission);
    return false;
  }

  bool leave_zones(const Box& box, const std::vector<double>& outputs) {
    for (std::size_t i = 0; i < box.size(); ++i) {
      const Range gap = model_.gap_around(i, outputs[i]);
      if (gap.low == gap.high) continue;
      branch(box, i, gap, outputs[i]);
      return false;
    }
    return true;
  }

  void branch(const Box& box, std::size_t i, Range gap, double output) {
    const bool lower_first = output - gap.low < gap.high - output;
    for (const bool lower : {!lower_first, lower_first}) {
      open_.push_back(box);
      open_.back()[i] = lower ? Range{box[i].low, gap.low} : Range{gap.high, box[i].high};
    }
  }

  const PeriodModel& model_;
  std::vector<Box> open_;
  std::optional<double> least_emission_;
};

[[noreturn]] void refuse(const Case& system, const std::string& cause) {
  throw InfeasibleError(fmt::format("infeasible: the demand of {} MW {}", system.demand[0], cause));
}

/// Names the first of the limits, the ramps, the zones and caps, and the losses that puts the demand out of reach.
void require_within_reach(const PeriodModel& model, const Case& system, bool high) {
  const double sign = high ? 1 : -1;
  const double surplus = extreme(model, model.box(), sign).surplus();
  if (sign * surplus >= -kSlack) return;
  const double demand = system.demand[0];
  double by_limits = model.size() > system.units.size() && high ? model.units.back().high : 0;
  double by_ramps = by_limits;
  for (const Unit& unit : system.units) {
    by_limits += high ? unit.p_max : unit.p_min;
    by_ramps += high ? cases::first_period_window(unit).high : cases::first_period_window(unit).low;
  }
  const auto check = [&](double reach, std::string_view cause) {
    if (sign * (demand - reach) <= kSlack) return;
    refuse(system,
           fmt::format("is {}: the units can {} {} {:.10g} MW", cause, model.table.has_loss ? "deliver" : "give",
                       high ? "at most" : "no less than", demand + surplus));
  };
  check(by_limits, high ? "above the total capacity" : "below the total minimum output");
  check(by_ramps, "out of reach of the ramp limits");
  check(high ? model.table.total_high : model.table.total_low,
        "ruled out by prohibited zones or the units' emission caps");
  check(demand + surplus, "out of reach after losses");
}

/// Without losses, the totals that the units can give are a union of ranges, which is usually short.
void require_outside_gaps(const PeriodModel& model, const Case& system) {
  constexpr std::size_t kMostTotals = 1 << 16;
  std::vector<Range> totals = {{0, 0}};
  for (std::size_t i = 0; i < model.size(); ++i) {
    if (totals.size() * model.ranges_of(i).size() > kMostTotals) return;
    std::vector<Range> sums;
    for (const Range& range : model.ranges_of(i)) {
      for (const Range& total : totals) sums.push_back({total.low + range.low, total.high + range.high});
    }
    std::ranges::sort(sums, {}, &Range::low);
    totals = {sums.front()};
    for (const Range& sum : sums) {
      if (sum.low > totals.back().high + kSlack) totals.push_back(sum);
      totals.back().high = std::max(totals.back().high, sum.high);
    }
  }
  for (std::size_t k = 1; k < totals.size(); ++k) {
    if (model.table.demand <= totals[k - 1].high + kSlack || model.table.demand >= totals[k].low - kSlack) continue;
    refuse(system, fmt::format("falls in a gap that the prohibited zones leave between {:.10g} and {:.10g} MW",
                               totals[k - 1].high, totals[k].low));
  }
}

}  // namespace

std::vector<double> find_fallback(const PeriodModel& model, const Case& system) {
  require_within_reach(model, system, true);
  require_within_reach(model, system, false);
  FallbackSearch search(model);
  if (auto fallback = search.find()) return *fallback;
  if (!model.table.has_loss) require_outside_gaps(model, system);
  if (search.gave_up()) {
    throw InfeasibleError(fmt::format(
        "no feasible dispatch was found for {} MW: the prohibited zones leave too many combinations to try them all",
        system.demand[0]));
  }
  if (const auto least = search.least_emission()) {
    refuse(system, fmt::format("cannot be met within emission_max = {}: the emission is at least {:.10g}",
                               model.table.emission_cap, *least));
  }
  refuse(system, "falls in a gap that the prohibited zones leave");
}

void set_fallback(PeriodModel& model, std::span<const double> fallback) {
  for (std::size_t i = 0; i < model.size(); ++i) {
    UnitRow& unit = model.units[i];
    const auto outside = [&](const Range& range) {
      return std::max(range.low - fallback[i], fallback[i] - range.high);
    };
    unit.fallback_range = std::ranges::min(model.ranges_of(i), {}, outside);
    unit.fallback = std::clamp(fallback[i], unit.fallback_range.low, unit.fallback_range.high);
  }
  if (!model.table.has_cap) return;
  model.table.fallback_emission = model.emission(fallback);
  // The plain evaluator rounds its sum differently, so the kernels keep a little below the cap.
  const double margin = 4e-15 * std::sqrt(model.table.units) * std::abs(model.table.emission_cap);
  model.table.emission_cap = std::max(model.table.emission_cap - margin, model.table.fallback_emission);
}

}  // namespace gridswarm::dispatch
