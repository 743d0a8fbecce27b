// The schedule that a search falls back on, and that `auto` starts from.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "host/day/day_model.hpp"
#include "host/grid/subproblem.hpp"

namespace gridswarm::day {

/// A dispatch that meets the case, whatever it costs. Throws InfeasibleError, which calls the case infeasible only if
/// that is proved. `diagnose` may throw one that explains it better. Throws OutOfTime too.
std::vector<double> feasible_dispatch(const Case& system, limits::Budget& budget,
                                      const std::function<void()>& diagnose = {});

/// For a set-up that has run out of time: repairs the middle of all limits, which mostly gives a schedule. Throws
/// OutOfTime if it does not.
std::vector<double> hasty_schedule(DayModel day, const Case& system);

struct AutoStart {
  std::vector<double> schedule;  ///< Empty if none was found.
  std::vector<grid::RowPrice> prices;
  double gap = 0;  ///< No schedule is better by more than this.
  bool is_optimal = false;
  std::optional<std::int64_t> steps;  ///< If it stopped for the time limit: the steps that would give the same start.
};

/// It leaves most of a time limit to the runs, unless there is nothing for them to do.
AutoStart start_of_auto(const grid::GridModel& model, std::int64_t most_steps, limits::Budget& budget);

/// Whether the moves of `auto` could improve a start. They exchange power between units that stay on.
bool leaves_room_for_moves(const AutoStart& start, const grid::GridModel& model, const DayModel& day);

/// What becomes of a run's schedule, on any thread. It is the start if that is better: the repair may have moved that
/// by a rounding error, which costs much at a change of fuel. A small one is then polished by the convex program around
/// it, which moves all outputs at once.
std::function<void(std::vector<double>&)> finish_of_auto(const std::shared_ptr<const grid::GridModel>& model,
                                                         std::vector<double> start, bool polishes);

}  // namespace gridswarm::day
