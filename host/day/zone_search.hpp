// A depth-first search over the sides of the prohibited zones, whose nodes are solved with the zones left out.
#pragma once

#include <optional>

#include "host/day/interior_point.hpp"

namespace gridswarm::day {

class ZoneSearch {
 public:
  ZoneSearch(const DayModel& day, Horizon horizon, RelaxationGoal goal = RelaxationGoal::kFeasible)
      : day_(day), goal_(goal), open_{std::move(horizon)} {}

  /// The first schedule that lies outside every zone. `solved` is that of the whole horizon, if it is known.
  std::optional<RelaxedSchedule> find(double most_work, const RelaxedSchedule* solved = nullptr);

  [[nodiscard]] bool gave_up() const { return !open_.empty(); }

 private:
  bool leave_zones(const Horizon& horizon, const std::vector<double>& outputs);

  const DayModel& day_;
  RelaxationGoal goal_;
  std::vector<Horizon> open_;
};

}  // namespace gridswarm::day
