#include "host/commitment/trajectory.hpp"

#include <algorithm>

#include "host/limits/interval.hpp"

namespace gridswarm::commitment {

using limits::kInfinity;

TrajectoryProgramme::TrajectoryProgramme(const Commitment& rules, double period_hours, std::optional<OnOff> before,
                                         std::vector<TrajectoryPeriod> periods, std::vector<LevelRange> sources)
    : costs(periods.size() * sources.size()),
      rules_(rules),
      period_hours_(period_hours),
      before_(before),
      periods_(std::move(periods)),
      sources_(std::move(sources)),
      levels_(static_cast<int>(sources_.size())),
      waits_(std::clamp(periods_to_wait(rules, {true, 0}, period_hours), 1, static_cast<int>(periods_.size()) + 1)),
      first_wait_(before ? periods_to_wait(rules, *before, period_hours) : 0),
      least_rest_(std::max(1, periods_to_wait(rules, {false, 0}, period_hours))),
      values_(costs.size() * waits_),
      stops_(periods_.size()),
      starts_(periods_.size()),
      merged_(levels_),
      queue_(levels_) {
  for (std::size_t rest = 0; rest <= periods_.size(); ++rest)
    start_costs_.push_back(start_cost(rules, static_cast<double>(rest) * period_hours));
}

/// If the unit `starts` in period t, the rest must be long enough, and the cost includes the start.
TrajectoryProgramme::Rest TrajectoryProgramme::cheapest_rest(std::size_t t, bool starts) const {
  Rest best{kInfinity, {}};
  std::size_t stop = t;
  while (stop > 0 && periods_[stop - 1].may_be_off) {
    --stop;
    if (starts && t - stop < least_rest_) continue;
    const double cost = stops_[stop].cost + (starts ? start_costs_[t - stop] : 0);
    if (cost < best.cost) best = {cost, stop};
  }
  if (stop > 0 || (before_ && before_->on) || (starts && static_cast<int>(t) < first_wait_)) return best;
  const double start =
      before_ ? start_cost(rules_, before_->hours + static_cast<double>(t) * period_hours_) : least_start_cost(rules_);
  const double cost = starts ? start : 0;
  return cost < best.cost ? Rest{cost, {}} : best;
}

TrajectoryProgramme::State TrajectoryProgramme::cheapest_state(std::size_t t, LevelRange waits, LevelRange levels) {
  State best{kInfinity, 0, 0};
  for (int wait = waits.first; wait <= std::min(waits.last, waits_ - 1); ++wait) {
    const double* row = values(t, wait);
    for (int level = levels.first; level <= levels.last; ++level) {
      if (row[level] < best.cost) best = {row[level], wait, level};
    }
  }
  return best;
}

/// The least of `from` over each level's sources, by a queue of rising values that slides along.
void TrajectoryProgramme::reach(const double* from, bool keeps_ramps, double* to) {
  if (!keeps_ramps || levels_ == 1) {
    std::fill_n(to, levels_, *std::min_element(from, from + levels_));
    return;
  }
  int head = 0;
  int tail = 0;
  for (int level = 0, next = 0; level < levels_; ++level) {
    for (; next <= sources_[level].last; ++next) {
      while (tail > head && from[queue_[tail - 1]] >= from[next]) --tail;
      queue_[tail++] = next;
    }
    while (queue_[head] < sources_[level].first) ++head;
    to[level] = from[queue_[head]];
  }
}

void TrajectoryProgramme::advance(std::size_t t) {
  const TrajectoryPeriod& period = periods_[t];
  const bool was_on = !before_ || before_->on;
  if (!period.may_be_off) {
    stops_[t].cost = kInfinity;
  } else if (t == 0) {
    stops_[t].cost = was_on && (first_wait_ == 0 || period.is_out) ? 0 : kInfinity;
  } else {
    stops_[t] = cheapest_state(t - 1, {0, period.is_out ? waits_ : 0}, {0, levels_ - 1});
  }
  starts_[t] = cheapest_rest(t, true);
  for (int wait = 0; wait < waits_; ++wait) {
    double* row = values(t, wait);
    if (t == 0) {
      std::fill_n(row, levels_, was_on && wait == std::clamp(first_wait_ - 1, 0, waits_ - 1) ? 0 : kInfinity);
    } else if (wait == 0 && waits_ > 1) {
      for (int level = 0; level < levels_; ++level)
        merged_[level] = std::min(values(t - 1, 0)[level], values(t - 1, 1)[level]);
      reach(merged_.data(), period.keeps_ramps, row);
    } else if (wait + 1 < waits_ || waits_ == 1) {
      reach(values(t - 1, std::min(wait + 1, waits_ - 1)), period.keeps_ramps, row);
    } else {
      std::fill_n(row, levels_, kInfinity);
    }
    const double started = wait == waits_ - 1 ? starts_[t].cost : kInfinity;
    const double* own = &costs[t * levels_];
    for (int level = 0; level < levels_; ++level) row[level] = std::min(row[level], started) + own[level];
  }
}

double TrajectoryProgramme::solve(std::vector<int>& path) {
  const std::size_t count = periods_.size();
  for (std::size_t t = 0; t < count; ++t) advance(t);
  const State running = cheapest_state(count - 1, {0, waits_}, {0, levels_ - 1});
  const Rest resting = cheapest_rest(count, false);
  path.assign(count, kOff);
  if (running.cost < resting.cost) {
    trace_back(count, running, path);
  } else if (resting.stop) {
    trace_back(*resting.stop, stops_[*resting.stop], path);
  }
  return std::min(running.cost, resting.cost);
}

/// `state` is that of the period before `end`.
void TrajectoryProgramme::trace_back(std::size_t end, State state, std::vector<int>& path) {
  while (end > 0) {
    const std::size_t t = --end;
    path[t] = state.level;
    if (t == 0) return;
    const LevelRange levels = periods_[t].keeps_ramps ? sources_[state.level] : LevelRange{0, levels_ - 1};
    const bool may_have_started = state.wait == waits_ - 1;
    state = cheapest_state(t - 1, {state.wait == 0 ? 0 : state.wait + 1, state.wait + 1}, levels);
    if (!may_have_started || state.cost <= starts_[t].cost) continue;
    end = starts_[t].stop.value_or(0);
    state = stops_[end];
  }
}

std::size_t TrajectoryProgramme::dead_end() const {
  const auto per_period = static_cast<std::ptrdiff_t>(waits_) * levels_;
  for (std::size_t t = 0; t + 1 < periods_.size(); ++t) {
    const auto first = values_.begin() + static_cast<std::ptrdiff_t>(t) * per_period;
    if (*std::min_element(first, first + per_period) == kInfinity && cheapest_rest(t + 1, false).cost == kInfinity)
      return t;
  }
  return periods_.size() - 1;
}

}  // namespace gridswarm::commitment
