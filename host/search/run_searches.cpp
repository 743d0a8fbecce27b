#include "host/search/run_searches.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <utility>

#include "host/limits/interval.hpp"
#include "host/search/cpu_time.hpp"
#include "host/search/notice_queue.hpp"
#include "host/search/on_cpu.hpp"
#include "host/text/message.hpp"

namespace gridswarm::search {
namespace {

/// A search whose parts belong to the caller.
struct SearchParts {
  const ResolvedSearch& resolved;
  const SearchProblem& problem;
};

class Runner {
 public:
  Runner(std::vector<SearchParts> searches, const Execution& execution)
      : searches_(std::move(searches)),
        execution_(restricted_for(searches_[0].resolved.settings, searches_[0].problem.own, execution)),
        placement_(choose_placement(execution_, [this](const Placement& cpu) { return total_seconds_on(cpu); })) {}

  std::vector<Result> run() {
    if (!placement_.devices.empty()) {
      try {
        return run_on_devices();
      } catch (const kernels::CudaFailure& failure) {
        fall_back_to_cpu(failure, execution_);
      }
    }
    return run_on_threads();
  }

 private:
  using Clock = kernels::Supervisor::Clock;

  [[nodiscard]] double total_seconds_on(const Placement& cpu) const {
    double seconds = 0;
    for (const SearchParts& search : searches_) seconds += seconds_on_cpu(search.resolved, search.problem, cpu);
    return seconds;
  }

  [[nodiscard]] std::deque<PendingSearch> pending_on(const kernels::Target& target) const {
    std::deque<PendingSearch> pending;
    for (const auto& [resolved, problem] : searches_) {
      pending.emplace_back(resolved, problem, target, execution_.curve_points);
    }
    return pending;
  }

  void set_up(kernels::Supervisor& supervisor) {
    supervisor.interrupt = execution_.interrupt;
    supervisor.limit_time(execution_.time_limit, began_);
    if (!execution_.on_progress) return;
    double generations = 0;
    for (const SearchParts& search : searches_) {
      generations += static_cast<double>(search.resolved.settings.runs) * search.resolved.shape().generations;
    }
    supervisor.on_progress = [this, generations](std::int64_t done) {
      execution_.on_progress(static_cast<double>(done) / std::max(1.0, generations));
    };
  }

  Result finish(PendingSearch& search, const char* backend, std::string processor) const {
    const double seconds = std::chrono::duration<double>(Clock::now() - began_).count();
    const bool interrupted = is_stopped_by_callback_ || (execution_.interrupt != nullptr && *execution_.interrupt);
    Result result = search.finish(interrupted ? Ending::kInterrupted : Ending::kTimeLimit, execution_.on_notice);
    result.backend = backend;
    result.processor = std::move(processor);
    result.seconds = seconds;
    return result;
  }

  /// The best point is judged afresh only when it has improved.
  void report_generations(PendingSearch& search, kernels::Supervisor& supervisor) {
    search.job().on_generation = [&, least = std::optional<double>(), best = Run()](
                                     const double* result, std::int64_t generation, std::int64_t evaluations) mutable {
      if (const double value = kernels::header_of(result).best; !least || value < *least) {
        least = value;
        best = search.read_run(result, 0);
      }
      best.evaluations = evaluations;
      if (!execution_.on_generation(generation, best)) return;
      is_stopped_by_callback_ = true;
      supervisor.request_stop();
    };
  }

  std::vector<Result> run_on_threads() {
    const kernels::Target& target = *placement_.cpu_target;
    const Clock::time_point before = Clock::now();
    std::deque<PendingSearch> pending = pending_on(target);
    began_ += Clock::now() - before;  // That may have compiled the user's code, which is no part of the search.
    kernels::Supervisor supervisor;
    set_up(supervisor);
    std::vector<Result> results;
    for (std::size_t k = 0; k < pending.size(); ++k) {
      const auto& [resolved, problem] = searches_[k];
      if (execution_.on_generation) report_generations(pending[k], supervisor);
      const int used = run_on_cpu(pending[k].job(), resolved, problem, placement_, supervisor);
      results.push_back(
          finish(pending[k], "cpu", fmt::format("{}, {} thread{}", target.name, used, used == 1 ? "" : "s")));
    }
    return results;
  }

  /// The devices divide each search's runs evenly.
  std::vector<Result> run_on_devices() {
    std::deque<PendingSearch> pending = pending_on(kernels::cuda_target());
    std::vector<CudaSchedule> schedules(pending.size());
    const std::int64_t devices = std::ssize(placement_.devices);
    std::vector<std::vector<kernels::JobShare>> shares(devices);
    for (std::size_t k = 0; k < pending.size(); ++k) {
      const std::int64_t runs = pending[k].job().batch.runs;
      const std::int64_t parts = std::min(devices, runs);
      for (std::int64_t part = 0; part < parts; ++part) {
        const auto note_schedule = [&schedules, k, part](CudaSchedule used) {
          if (part == 0) schedules[k] = used;
        };
        shares[(part + k) % devices].push_back(
            {&pending[k].job(), runs * part / parts, runs * (part + 1) / parts, note_schedule});
      }
    }

    NoticeQueue notices;
    kernels::Supervisor supervisor;
    set_up(supervisor);
    supervisor.run(static_cast<int>(devices), [&](int worker) {
      const auto all_at_once = [&](std::int64_t /*members*/, int /*count*/) {
        return std::exchange(shares[worker], {});
      };
      kernels::run_on_device(placement_.devices[worker].number, all_at_once,
                             {execution_.cuda_schedule, notices.handler()}, supervisor);
    });
    notices.pass_on(execution_.on_notice);

    std::vector<Result> results;
    for (std::size_t k = 0; k < pending.size(); ++k) {
      results.emplace_back(finish(pending[k], "cuda", device_names(placement_))).cuda_schedule = schedules[k];
    }
    return results;
  }

  std::vector<SearchParts> searches_;
  Execution execution_;
  Placement placement_;
  bool is_stopped_by_callback_ = false;
  Clock::time_point began_ = Clock::now();
};

}  // namespace

PreparedSearch PreparedSearch::of(const Problem& whole, const Settings& settings, const limits::Budget& budget) {
  ResolvedSearch resolved = resolve_search(whole, settings);
  SearchProblem problem = prepare_problem(whole, resolved.settings, resolved.algorithm->description, budget);
  return {std::move(resolved), std::move(problem)};
}

limits::Budget budget_of(const Execution& execution) {
  return {.time_limit = execution.time_limit.value_or(limits::kInfinity), .interrupt = execution.interrupt};
}

Ending ending_of(const limits::Budget& budget) {
  return budget.interrupt != nullptr && *budget.interrupt ? Ending::kInterrupted : Ending::kTimeLimit;
}

void check_execution(const Execution& execution) {
  if (execution.time_limit && !(*execution.time_limit > 0)) {
    throw InputError(text::compose("{} must be above 0, got {}", text::setting("time_limit"), *execution.time_limit));
  }
  if (execution.curve_points < 0) {
    throw InputError(
        text::compose("{} must not be negative, got {}", text::setting("curve_points"), execution.curve_points));
  }
}

Result run_search(const ResolvedSearch& resolved, const SearchProblem& problem, const Execution& execution) {
  return std::move(Runner({{resolved, problem}}, execution).run().front());
}

std::vector<Result> run_searches(std::span<const PreparedSearch> searches, const Execution& execution) {
  if (searches.empty()) return {};
  std::vector<SearchParts> parts;
  for (const PreparedSearch& search : searches) parts.push_back({search.resolved, search.problem});
  return Runner(std::move(parts), execution).run();
}

}  // namespace gridswarm::search
