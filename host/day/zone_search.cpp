#include "host/day/zone_search.hpp"

namespace gridswarm::day {

std::optional<Relaxed> ZoneSearch::find(double most_work, const Relaxed* solved) {
  constexpr int kLeastNodes = 30;
  double work = 0;
  for (int nodes = 0; !open_.empty() && (work < most_work || nodes < kLeastNodes); ++nodes) {
    const Stretch stretch = std::move(open_.back());
    open_.pop_back();
    Relaxed relaxed = nodes == 0 && solved != nullptr ? *solved : solve_relaxed(day_, stretch, goal_);
    work += relaxed.work;
    const bool met = goal_ == Goal::kCheapest ? relaxed.nearly_feasible() : relaxed.feasible();
    if (met && leave_zones(stretch, relaxed.outputs)) return relaxed;
  }
  return std::nullopt;
}

/// Branches on the first output in a zone. Before those branches comes a bold guess, which puts every such output
/// on its nearer side, and is usually right.
bool ZoneSearch::leave_zones(const Stretch& stretch, const std::vector<double>& outputs) {
  Stretch bold = stretch;
  int inside = 0;
  for (std::size_t k = 0; k < outputs.size(); ++k) {
    const kernels::Range gap = gap_at(day_, stretch, k, outputs[k]);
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

}  // namespace gridswarm::day
