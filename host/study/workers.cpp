#include "host/study/workers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <latch>
#include <list>
#include <map>
#include <mutex>

#include "host/search/on_cpu.hpp"
#include "host/search/run_searches.hpp"
#include "host/study/revisions.hpp"
#include "host/study/timing.hpp"
#include "kernels/compiler/cpu_compiler.hpp"

namespace gridswarm::study {
namespace {

/// An assignment that a GPU has taken on.
struct DeviceBatch {
  DeviceBatch(const Assignment& given, search::PreparedSearch search)
      : assignment(given),
        prepared(std::move(search)),
        pending(prepared.resolved, prepared.problem, kernels::cuda_target(), static_cast<int>(given.curve_points)) {}

  Assignment assignment;
  search::PreparedSearch prepared;
  search::PendingSearch pending;
  double seconds = 0;  ///< Its share of the device's time so far.
};

class Workers {
 public:
  Workers(const Design& design, const search::Placement& placement, const Execution& execution,
          Coordinator& coordinator)
      : design_(design),
        fingerprints_(fingerprints(design)),
        placement_(placement),
        execution_(execution),
        coordinator_(coordinator),
        gpus_(static_cast<int>(placement.devices.size())),
        first_picks_(gpus_) {
    supervisor_.interrupt = execution.interrupt;
    supervisor_.limit_time(execution.time_limit);
    set_up_.may_hurry = false;
  }

  void run() {
    supervisor_.run(gpus_ + 1,
                    [this](int worker) { worker < gpus_ ? work_on_gpu(placement_.devices[worker]) : work_on_cpu(); });
    if (runs_on_gpus_ > 0 && execution_.on_notice) execution_.on_notice(where_runs_were_made());
  }

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] std::string where_runs_were_made() const {
    return fmt::format("{} runs were made on cuda ({}) and {} on the CPU", runs_on_gpus_.load(),
                       search::device_names(placement_), runs_on_cpu_.load());
  }

  std::optional<Assignment> next_for(const Worker& worker) {
    return supervisor_.stopping() ? std::nullopt : coordinator_.assign(worker);
  }

  [[nodiscard]] const Problem& problem_of(const Assignment& assignment) const {
    return design_.subjects[design_.cells.at(assignment.cell).subject].problem;
  }

  [[nodiscard]] Settings settings_of(const Assignment& assignment) const {
    const Cell& cell = design_.cells.at(assignment.cell);
    if (!is_current(design_, cell)) {
      throw MachineError(
          fmt::format("this gridswarm lacks revision {} of {}; every process of a study needs the same program",
                      cell.revision, describe_cells(design_, {assignment.cell})));
    }
    Settings settings = cell.settings;
    settings.first_run = assignment.runs.first;
    settings.runs = assignment.runs.size();
    return settings;
  }

  void hand_in(const Assignment& assignment, search::PendingSearch& pending, const RunTimes& times,
               std::atomic<std::int64_t>& count) {
    for (const Result& stretch : pending.finished_stretches(execution_.on_notice)) {
      count += std::ssize(stretch.runs);
      RunBatch batch = batch_of(stretch, fingerprints_[assignment.cell]);
      const auto first = times.seconds.begin() + (batch.range().first - assignment.runs.first);
      batch.seconds.assign(first, first + batch.range().size());
      batch.timed_on = times.timed_on;
      coordinator_.receive(assignment.cell, std::move(batch));
    }
  }

  /// Nothing if the study has to stop first. A set-up that took long is kept for the cell's other batches.
  std::optional<search::PreparedSearch> prepare(const Assignment& assignment) try {
    constexpr double kSecondsWorthKeeping = 0.02;
    constexpr std::size_t kMostKept = 16;
    const Problem& problem = problem_of(assignment);
    const Settings settings = settings_of(assignment);
    {
      const std::scoped_lock lock(kept_mutex_);
      if (const auto kept = kept_.find(assignment.cell); kept != kept_.end())
        return search::PreparedSearch{search::resolve_search(problem, settings), kept->second};
    }
    const double began = set_up_.seconds();
    search::PreparedSearch prepared = search::PreparedSearch::of(problem, settings, set_up_);
    set_up_.require_time();
    const std::scoped_lock lock(kept_mutex_);
    if (kept_.size() == kMostKept) kept_.erase(kept_.begin());
    if (set_up_.seconds() - began > kSecondsWorthKeeping) kept_.emplace(assignment.cell, prepared.problem);
    return prepared;
  } catch (const limits::OutOfTime&) {
    supervisor_.request_stop();
    return std::nullopt;
  }

  /// The thread that serves a GPU judges its results, and so needs a core of its own.
  [[nodiscard]] int cpu_threads() const { return std::max(1, placement_.threads - gpus_); }

  /// The runs that were finished are kept, even if the user's code fails in another.
  void make_on_cpu(const Assignment& assignment) {
    const std::optional<search::PreparedSearch> prepared = prepare(assignment);
    if (!prepared) return;
    const auto& [resolved, problem] = *prepared;
    search::PendingSearch pending(resolved, problem, *placement_.cpu_target, static_cast<int>(assignment.curve_points));
    kernels::Supervisor supervisor;
    supervisor.interrupt = execution_.interrupt;
    std::exception_ptr failure;
    CpuTimer timer(pending.job(), *placement_.cpu_target);
    int threads = 0;
    try {
      threads =
          search::run_on_cpu(pending.job(), resolved, problem, {placement_.cpu_target, cpu_threads()}, supervisor);
    } catch (const InputError& error) {
      const Cell& cell = design_.cells[assignment.cell];
      failure = std::make_exception_ptr(
          InputError(cell.algorithm + " on " + design_.subjects[cell.subject].label + ": " + error.message()));
    } catch (...) {
      failure = std::current_exception();
    }
    hand_in(assignment, pending, timer.stop(threads), runs_on_cpu_);
    if (failure) std::rethrow_exception(failure);
  }

  /// Whether the CPU should leave to the GPUs all that they can do.
  [[nodiscard]] bool leaves_all_to_gpus() const {
    const auto needs_compiler = [this](const Cell& cell) {
      return search::needs_compiler(cell.settings, design_.subjects[cell.subject].problem);
    };
    return execution_.backend == Backend::kCuda ||
           (gpus_ > 0 && std::ranges::any_of(design_.cells, needs_compiler) && kernels::why_no_cpu_compiler());
  }

  /// Each batch is timed, and the schedule sizes the next one by that.
  void work_on_cpu() {
    first_picks_.wait();
    Worker worker{.threads = cpu_threads(), .takes_only_cpu_cells = leaves_all_to_gpus()};
    while (const std::optional<Assignment> assignment = next_for(worker)) {
      const auto start = Clock::now();
      make_on_cpu(*assignment);
      const double seconds = std::max(1e-6, std::chrono::duration<double>(Clock::now() - start).count());
      worker.cell = assignment->cell;
      worker.runs_a_second = static_cast<double>(assignment->runs.size()) / seconds;
      worker.seconds_worked += seconds;
    }
  }

  /// As many assignments, from as many cells, as the device has room for.
  std::vector<Assignment> fill(std::int64_t members, int most) {
    std::vector<Assignment> taken;
    while (members > 0 && std::ssize(taken) < most) {
      const std::optional<Assignment> assignment = next_for({.room_in_members = members});
      if (!assignment) break;
      members -= assignment->runs.size() * design_.cells.at(assignment->cell).settings.population.value_or(1);
      taken.push_back(*assignment);
    }
    return taken;
  }

  void work_on_gpu(const kernels::CudaDevice& device) {
    // Counts down once, when it is reset or at the latest when it is destroyed.
    std::shared_ptr<void> first_pick(nullptr, [this](void* /*nothing*/) { first_picks_.count_down(); });
    std::list<DeviceBatch> open;
    const auto source = [&](std::int64_t members, int most) {
      const std::vector<Assignment> taken = fill(members, most);
      first_pick.reset();
      std::vector<kernels::JobShare> shares;
      for (const Assignment& assignment : taken) {
        std::optional<search::PreparedSearch> prepared = prepare(assignment);
        if (!prepared) break;
        const auto batch = open.emplace(open.end(), assignment, std::move(*prepared));
        const auto on_finish = [&, batch](CudaSchedule /*used*/) {
          const RunTimes times = times_on_gpu(device, batch->seconds, batch->assignment.runs.size());
          hand_in(batch->assignment, batch->pending, times, runs_on_gpus_);
          open.erase(batch);
        };
        shares.push_back({&batch->pending.job(), 0, assignment.runs.size(), on_finish, &batch->seconds});
      }
      return shares;
    };
    try {
      kernels::run_on_device(device.number, source, {execution_.cuda_schedule, execution_.on_notice}, supervisor_);
    } catch (const kernels::CudaFailure& failure) {
      search::fall_back_to_cpu(failure, execution_);
      first_pick.reset();
      for (const DeviceBatch& batch : open) make_on_cpu(batch.assignment);
    }
  }

  const Design& design_;
  std::mutex kept_mutex_;
  std::map<std::size_t, search::SearchProblem> kept_;
  std::vector<std::uint64_t> fingerprints_;
  const search::Placement& placement_;
  const Execution& execution_;
  limits::Budget set_up_ = search::budget_of(execution_);
  Coordinator& coordinator_;
  int gpus_;
  /// The CPU waits until each GPU has taken what fills it. Runs that fit beside those cost the GPU almost nothing.
  std::latch first_picks_;
  std::atomic<std::int64_t> runs_on_gpus_ = 0;
  std::atomic<std::int64_t> runs_on_cpu_ = 0;
  kernels::Supervisor supervisor_;
};

}  // namespace

void make_batches(const Design& design, const search::Placement& placement, const Execution& execution,
                  Coordinator& coordinator) {
  Workers(design, placement, execution, coordinator).run();
}

}  // namespace gridswarm::study
