// A depth-first search over the sides of the prohibited zones, whose nodes are solved with the zones left out.
#pragma once

#include <optional>

#include "host/day/interior_point.hpp"

namespace gridswarm::day {

class ZoneSearch {
 public:
  ZoneSearch(const DayModel& day, Horizon horizon) : day_(day), open_{std::move(horizon)} {}

  /// The first schedule that lies outside every zone.
  std::optional<RelaxedSchedule> find(double most_work);

  [[nodiscard]] bool gave_up() const { return !open_.empty(); }

 private:
  bool leave_zones(const Horizon& horizon, const std::vector<double>& outputs);

  const DayModel& day_;
  std::vector<Horizon> open_;
};

}  // namespace gridswarm::day
