// A depth-first search over the sides of the prohibited zones, whose nodes are solved with the zones left out.
#include "host/day/schedule_search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "gridswarm/error.hpp"
#include "host/day/interior_point.hpp"
#include "host/dispatch/anchor.hpp"

namespace gridswarm::day {
namespace {

using kernels::kRampSlack;
using kernels::Range;

/// The work grows with the cube of the periods, so more than twice this many are solved this many at a time.
constexpr std::size_t kLongestStretch = 168;

/// Narrows `limits` to `wanted`, and on to allowed outputs. False if nothing is left.
bool narrow(std::span<const Range> allowed, Range& limits, Range wanted) {
  const double low = std::max(limits.low, wanted.low);
  const double high = std::min(limits.high, wanted.high);
  const auto first = std::ranges::find_if(allowed, [&](Range range) { return range.high >= low - kRampSlack; });
  if (first == allowed.end() || std::max(first->low, low) > high + kRampSlack) return false;
  auto last = first;
  while (last + 1 != allowed.end() && (last + 1)->low <= high + kRampSlack) ++last;
  limits.low = std::clamp(low, first->low, first->high);
  limits.high = std::max(std::clamp(high, last->low, last->high), limits.low);
  return true;
}

/// Narrows unit i's limits to what its ramps connect. A zone that is wider than a ramp stops it.
bool connect(const DayModel& day, Stretch& stretch, std::size_t i) {
  const kernels::Ramp ramp = day.ramps[i];
  const auto limits = [&](std::size_t t) -> Range& { return stretch.box[t * day.units() + i]; };
  const auto follow = [&](std::size_t t, Range from, double down, double up) {
    return narrow(day.periods[stretch.first + t].ranges_of(i), limits(t), {from.low - down, from.high + up});
  };
  for (std::size_t t = 1; t < stretch.periods; ++t) {
    if (!follow(t, limits(t - 1), ramp.down, ramp.up)) return false;
  }
  for (std::size_t t = stretch.periods - 1; t-- > 0;) {
    if (!follow(t, limits(t + 1), ramp.up, ramp.down)) return false;
  }
  return true;
}

/// `before` holds the outputs of the period before the first, or nothing.
Stretch stretch_of(const DayModel& day, std::size_t first, std::size_t periods, std::span<const double> before) {
  Stretch stretch{first, periods};
  for (std::size_t t = first; t < first + periods; ++t) {
    const dispatch::Box box = day.periods[t].box();
    stretch.box.insert(stretch.box.end(), box.begin(), box.end());
  }
  // Neither step can fail, since a unit can stay where it is.
  for (std::size_t i = 0; i < day.units(); ++i) {
    if (!before.empty()) {
      narrow(day.periods[first].ranges_of(i), stretch.box[i],
             {before[i] - day.ramps[i].down, before[i] + day.ramps[i].up});
    }
    connect(day, stretch, i);
  }
  return stretch;
}

class ZoneSearch {
 public:
  ZoneSearch(const DayModel& day, Stretch stretch) : day_(day), open_{std::move(stretch)} {}

  std::optional<std::vector<double>> find(double most_work) {
    constexpr int kLeastNodes = 30;
    double work = 0;
    for (int nodes = 0; !open_.empty() && (work < most_work || nodes < kLeastNodes); ++nodes) {
      const Stretch stretch = std::move(open_.back());
      open_.pop_back();
      Relaxed relaxed = solve_relaxed(day_, stretch, Goal::kFeasible);
      work += relaxed.work;
      if (relaxed.feasible && leave_zones(stretch, relaxed.outputs)) return std::move(relaxed.outputs);
    }
    return std::nullopt;
  }

  [[nodiscard]] bool gave_up() const { return !open_.empty(); }

 private:
  [[nodiscard]] Range gap_at(const Stretch& stretch, std::size_t k, double output) const {
    return day_.periods[stretch.first + k / day_.units()].gap_around(k % day_.units(), output);
  }

  /// Puts output k on one side of a gap, or else leaves the stretch as it was.
  bool take_side(Stretch& stretch, std::size_t k, Range gap, bool lower) const {
    Range& limits = stretch.box[k];
    if (lower ? limits.low > gap.low : limits.high < gap.high) return false;
    std::vector<Range> before;
    for (std::size_t j = k % day_.units(); j < stretch.box.size(); j += day_.units()) before.push_back(stretch.box[j]);
    limits =
        lower ? Range{limits.low, std::min(limits.high, gap.low)} : Range{std::max(limits.low, gap.high), limits.high};
    if (connect(day_, stretch, k % day_.units())) return true;
    for (std::size_t t = 0; t < before.size(); ++t) stretch.box[t * day_.units() + k % day_.units()] = before[t];
    return false;
  }

  /// Branches on the first output in a zone. Before those branches comes a bold guess, which puts every such output
  /// on its nearer side, and is usually right.
  bool leave_zones(const Stretch& stretch, const std::vector<double>& outputs) {
    Stretch bold = stretch;
    int inside = 0;
    for (std::size_t k = 0; k < outputs.size(); ++k) {
      const Range gap = gap_at(stretch, k, outputs[k]);
      if (gap.low == gap.high) continue;
      const bool lower_first = outputs[k] - gap.low < gap.high - outputs[k];
      if (!take_side(bold, k, gap, lower_first)) take_side(bold, k, gap, !lower_first);
      if (++inside > 1) continue;
      for (const bool lower : {!lower_first, lower_first}) {
        open_.push_back(stretch);
        if (!take_side(open_.back(), k, gap, lower)) open_.pop_back();
      }
    }
    if (inside > 1) open_.push_back(std::move(bold));
    return inside == 0;
  }

  const DayModel& day_;
  std::vector<Stretch> open_;
};

constexpr double kMostWork = 4e9;

/// Says why `periods` periods from `first` cannot be met, when one fewer can.
std::string cause_of_failure(const DayModel& day, const Case& system, std::size_t first, std::size_t periods) {
  const Stretch stretch = stretch_of(day, first, periods, {});
  const std::size_t last = first + periods - 1;
  const std::string place = fmt::format("period {}: the demand of {} MW", last + 1, system.demand[last]);
  const bool has_zones = day.periods[last].table.has_zones;
  const Relaxed nearest = solve_relaxed(day, stretch, Goal::kLastShort);
  if (std::abs(nearest.last_surplus) > 1e-4 || !solve_relaxed(day, stretch, Goal::kFeasible).feasible) {
    if (std::abs(nearest.last_surplus) <= 1e-4 && system.emission_max) {
      return fmt::format("infeasible: {} cannot be met within emission_max = {} and the ramp limits", place,
                         *system.emission_max);
    }
    return fmt::format(
        "infeasible: {} is out of reach of the ramp limits{}: after meeting the periods before it, the units can {} {} "
        "{:.8g} MW",
        place, has_zones ? " and prohibited zones" : "", system.loss ? "deliver" : "give",
        nearest.last_surplus < 0 ? "at most" : "no less than", system.demand[last] + nearest.last_surplus);
  }
  ZoneSearch search(day, stretch);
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
    (ZoneSearch(day, stretch_of(day, first, middle, {})).find(kMostWork / 4) ? met : periods) = middle;
  }
  throw InfeasibleError(cause_of_failure(day, system, first, periods));
}

/// Solves stretch after stretch, and keeps the first half of each.
template <class Solve>
std::vector<double> roll(const DayModel& day, Solve solve) {
  std::vector<double> schedule;
  const std::size_t n = day.units();
  for (std::size_t first = 0; first < day.periods.size(); first = schedule.size() / n) {
    const std::size_t left = day.periods.size() - first;
    const std::size_t periods = left <= 2 * kLongestStretch ? left : kLongestStretch;
    std::vector<double> outputs = solve(stretch_of(day, first, periods, std::span(schedule).last(first == 0 ? 0 : n)));
    if (periods < left) outputs.resize(periods / 2 * n);
    schedule.insert(schedule.end(), outputs.begin(), outputs.end());
  }
  return schedule;
}

}  // namespace

void add_anchor(DayModel& day, const Case& system) {
  const std::vector<double> anchor = roll(day, [&](const Stretch& stretch) {
    auto found = ZoneSearch(day, stretch).find(kMostWork);
    if (!found) refuse(day, system, stretch.first, stretch.periods);
    return *std::move(found);
  });
  for (std::size_t t = 0; t < day.periods.size(); ++t) {
    dispatch::set_anchor(day.periods[t], std::span(anchor).subspan(t * day.units(), day.units()));
  }
}

void add_plan(DayModel& day) {
  day.plan = roll(day, [&](const Stretch& stretch) {
    Relaxed cheapest = solve_relaxed(day, stretch, Goal::kCheapest);
    for (std::size_t t = 0; t < cheapest.emission_prices.size(); ++t) {
      day.periods[stretch.first + t].table.market.emission_price = cheapest.emission_prices[t];
    }
    return std::move(cheapest.outputs);
  });
}

}  // namespace gridswarm::day
