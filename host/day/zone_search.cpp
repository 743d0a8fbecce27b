#include "host/day/zone_search.hpp"

namespace gridswarm::day {

std::optional<RelaxedSchedule> ZoneSearch::find(double most_work) {
  constexpr int kLeastNodes = 30;
  double work = 0;
  for (int nodes = 0; !open_.empty() && (work < most_work || nodes < kLeastNodes); ++nodes) {
    const Horizon horizon = std::move(open_.back());
    open_.pop_back();
    RelaxedSchedule relaxed = solve_relaxed(day_, horizon, RelaxationGoal::kFeasible);
    work += relaxed.work;
    if (relaxed.feasible() && leave_zones(horizon, relaxed.outputs)) return relaxed;
  }
  return std::nullopt;
}

/// Branches on the first output in a zone. Before those branches comes a rounding heuristic, which puts every such
/// output on its nearer side, and is usually right.
bool ZoneSearch::leave_zones(const Horizon& horizon, const std::vector<double>& outputs) {
  Horizon rounded = horizon;
  int inside = 0;
  for (std::size_t k = 0; k < outputs.size(); ++k) {
    const kernels::Range gap = gap_at(day_, horizon, k, outputs[k]);
    if (gap.low == gap.high) continue;
    const bool lower_first = outputs[k] - gap.low < gap.high - outputs[k];
    if (!take_side(day_, rounded, k, gap, lower_first)) take_side(day_, rounded, k, gap, !lower_first);
    if (++inside > 1) continue;
    for (const bool lower : {!lower_first, lower_first}) {
      open_.push_back(horizon);
      if (!take_side(day_, open_.back(), k, gap, lower)) open_.pop_back();
    }
  }
  if (inside > 1) open_.push_back(std::move(rounded));
  return inside == 0;
}

}  // namespace gridswarm::day
