#include "host/search/time_fit.hpp"

#include <algorithm>
#include <cmath>

#include "host/search/cpu_time.hpp"
#include "host/search/placement.hpp"

namespace gridswarm::search {
namespace {

/// Of one generation of as many runs as work at once.
double seconds_for_a_generation(ResolvedSearch trial, const SearchProblem& problem, const Execution& execution,
                                double seconds) {
  const double enough = std::min(0.1, seconds / 50);
  const std::int64_t most = *trial.settings.iterations;
  for (std::int64_t generations = 1;; generations *= 4) {
    trial.settings.iterations = generations;
    const double taken = run_search(trial, problem, execution).seconds;
    if (taken >= enough || generations >= most) return taken / static_cast<double>(generations);
  }
}

}  // namespace

bool fit_to_time(PreparedSearch& search, const Execution& execution, double seconds) {
  // No processor takes longer for one variable of one trial.
  constexpr double kMostSecondsForAVariable = 2e-6;
  // The rest is for the bound and the prices, and in case the machine slows down.
  constexpr double kUsedShare = 0.85;
  Settings& settings = search.resolved.settings;
  const auto iterations = static_cast<double>(*settings.iterations);
  const double variables =
      static_cast<double>(settings.runs * *settings.population) * iterations * search.resolved.dimension;
  if (search.problem.is_solved || seconds <= 0 || variables * kMostSecondsForAVariable < seconds) return false;

  const limits::Budget clock;
  Execution quiet{.backend = execution.backend,
                  .devices = execution.devices,
                  .threads = execution.threads,
                  .cpu_target = execution.cpu_target,
                  .time_limit = seconds / 4,
                  .interrupt = execution.interrupt,
                  .cuda_schedule = execution.cuda_schedule};
  const Placement placement = choose_placement(
      quiet, [&](const Placement& cpu) { return seconds_on_cpu(search.resolved, search.problem, cpu); });
  ResolvedSearch trial = search.resolved;
  const std::int64_t at_once = trial.settings.runs =
      placement.devices.empty() ? std::min<std::int64_t>(placement.threads, settings.runs) : settings.runs;
  const double for_a_run =
      iterations * seconds_for_a_generation(trial, search.problem, settled_on(placement, quiet), seconds);
  const double rounds = kUsedShare * (seconds - clock.seconds()) / for_a_run;
  if (rounds >= std::ceil(static_cast<double>(settings.runs) / static_cast<double>(at_once))) return false;
  settings.runs = std::min(settings.runs, at_once * std::max<std::int64_t>(1, static_cast<std::int64_t>(rounds)));
  if (rounds < 1) settings.iterations = static_cast<std::int64_t>(std::max(rounds * iterations, 0.0));
  return true;
}

}  // namespace gridswarm::search
