// A depth-first search over the sides of the prohibited zones, whose nodes are solved with the zones left out.
#pragma once

#include <optional>

#include "host/day/interior_point.hpp"

namespace gridswarm::day {

class ZoneSearch {
 public:
  ZoneSearch(const DayModel& day, Stretch stretch, Goal goal = Goal::kFeasible)
      : day_(day), goal_(goal), open_{std::move(stretch)} {}

  /// The first schedule that lies outside every zone. `solved` is that of the whole stretch, if it is known.
  std::optional<Relaxed> find(double most_work, const Relaxed* solved = nullptr);

  [[nodiscard]] bool gave_up() const { return !open_.empty(); }

 private:
  bool leave_zones(const Stretch& stretch, const std::vector<double>& outputs);

  const DayModel& day_;
  Goal goal_;
  std::vector<Stretch> open_;
};

}  // namespace gridswarm::day
