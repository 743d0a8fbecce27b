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

using kernels::Range;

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
      if (relaxed.feasible() && leave_zones(stretch, relaxed.outputs)) return std::move(relaxed.outputs);
    }
    return std::nullopt;
  }

  [[nodiscard]] bool gave_up() const { return !open_.empty(); }

 private:
  /// Branches on the first output in a zone. Before those branches comes a bold guess, which puts every such output
  /// on its nearer side, and is usually right.
  bool leave_zones(const Stretch& stretch, const std::vector<double>& outputs) {
    Stretch bold = stretch;
    int inside = 0;
    for (std::size_t k = 0; k < outputs.size(); ++k) {
      const Range gap = gap_at(day_, stretch, k, outputs[k]);
      if (gap.low == gap.high) continue;
      const bool lower_first = outputs[k] - gap.low < gap.high - outputs[k];
      if (!take_side(day_, bold, k, gap, lower_first)) take_side(day_, bold, k, gap, !lower_first);
      if (++inside > 1) continue;
      for (const bool lower : {!lower_first, lower_first}) {
        open_.push_back(stretch);
        if (!take_side(day_, open_.back(), k, gap, lower)) open_.pop_back();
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
  if (std::abs(nearest.last_surplus) > 1e-4 || !solve_relaxed(day, stretch, Goal::kFeasible).feasible()) {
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

}  // namespace gridswarm::day
