#include "host/search/lockstep.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <thread>

#include "kernels/backends/cpu.hpp"

namespace gridswarm::search {
namespace {

using kernels::Step;

void never_called(const kernels::Batch& /*batch*/, const kernels::Phase& /*phase*/, const kernels::Share& /*share*/) {
  throw std::logic_error("a callback's stage was given to an ordinary back end");
}

/// As many runs as are held in memory at once.
class Wave {
 public:
  Wave(const kernels::Job& job, int tile, int first, int count, int threads)
      : job_(job), tile_(tile), first_(first), count_(count), lines_(count * lines_per_run()), starts_(count + 1) {
    // With less work than this, a thread would take longer to start than it saves.
    constexpr std::int64_t kLeastValuesPerThread = 1 << 17;
    const std::int64_t values = std::int64_t{count} * job.batch.population * job.batch.dimension;
    threads_ = static_cast<int>(std::clamp<std::int64_t>(values / kLeastValuesPerThread, 1, std::min(threads, count)));
  }

  [[nodiscard]] int threads() const { return threads_; }

  void take(std::span<const Step> steps, const BatchObjective& objective) {
    while (!steps.empty()) {
      const auto due = std::ranges::find_if(steps, [](const Step& step) { return step.stage.call == never_called; });
      for_each_run([&](int run) { advance(run, {steps.begin(), due}); });
      if (due == steps.end()) return;
      evaluate(due->phase, objective);
      steps = {due + 1, steps.end()};
    }
  }

  void deliver() {
    for (int run = 0; run < count_; ++run) job_.deliver(first_ + run, memory_of(run));
  }

 private:
  struct alignas(64) Line {
    double values[8];
  };

  [[nodiscard]] std::size_t lines_per_run() const { return (job_.batch.layout.size + 7) / 8; }
  double* memory_of(int run) { return reinterpret_cast<double*>(&lines_[run * lines_per_run()]); }

  /// `work` does not throw. No thread outlives the call, so none exists while the user's code runs.
  template <class Work>
  void for_each_run(const Work& work) {
    const auto take_share = [&](std::int64_t hand) {
      const std::int64_t end = count_ * (hand + 1) / threads_;
      for (std::int64_t run = count_ * hand / threads_; run < end; ++run) work(static_cast<int>(run));
    };
    std::vector<std::jthread> helpers;
    for (int hand = 1; hand < threads_; ++hand) helpers.emplace_back(take_share, hand);
    take_share(0);
  }

  void advance(int run, std::span<const Step> steps) {
    kernels::Batch batch = job_.batch;
    batch.memory = memory_of(run);
    batch.runs = 1;
    batch.first_run += first_ + run;
    for (const Step& step : steps) step.stage.call(batch, step.phase, {0, batch.layout.padded_population});
  }

  /// What kernels/engine/evaluate.hpp does for a problem that is a kernel.
  void evaluate(const kernels::Phase& phase, const BatchObjective& objective) {
    constexpr double kWorst = std::numeric_limits<double>::infinity();
    for (int run = 0; run < count_; ++run) {
      kernels::RunState state{};
      std::memcpy(&state, memory_of(run), sizeof state);
      starts_[run + 1] = starts_[run] + std::min(phase.trials, state.active);
    }
    points_.resize(starts_.back() * job_.batch.dimension);
    values_.assign(starts_.back(), kWorst);
    for_each_run([this](int run) { copy_trials(run); });
    objective(points_, values_);
    for (int run = 0; run < count_; ++run) {
      std::transform(values_.data() + starts_[run], values_.data() + starts_[run + 1],
                     memory_of(run) + job_.batch.layout.trial_objective,
                     [](double value) { return std::isfinite(value) ? value : kWorst; });
    }
  }

  /// Members lie in tiles: see kernels/engine/points.hpp.
  void copy_trials(int run) {
    const kernels::Batch& batch = job_.batch;
    const auto dimension = static_cast<std::size_t>(batch.dimension);
    for (std::size_t member = 0; member < starts_[run + 1] - starts_[run]; ++member) {
      double* column = memory_of(run) + (member - member % tile_) * dimension + member % tile_;
      double* point = &points_[(starts_[run] + member) * dimension];
      for (std::size_t j = 0; j < dimension; ++j) {
        double& trial = column[batch.layout.trials + j * tile_];
        point[j] = trial;
        if (!batch.unit_coordinates) continue;
        const double low = batch.native_low[j];
        const double high = batch.native_high[j];
        point[j] = std::clamp(std::fma(trial, high - low, low), low, high);
        column[batch.layout.native_trials + j * tile_] = point[j];
        if (batch.map_repairs_back && high > low) trial = (point[j] - low) / (high - low);
      }
    }
  }

  const kernels::Job& job_;
  std::size_t tile_;
  int first_;
  int count_;
  int threads_ = 1;
  std::vector<Line> lines_;
  std::vector<std::size_t> starts_;  ///< Of each run's trials among the points, and then their end.
  std::vector<double> points_;
  std::vector<double> values_;
};

}  // namespace

kernels::Stage callback_stage() { return {never_called, true}; }

int run_in_lockstep(const kernels::Job& job, const kernels::Target& target, const BatchObjective& objective,
                    int threads, const kernels::Supervisor& supervisor) {
  using std::chrono::steady_clock;
  constexpr std::size_t kWaveBytes = std::size_t{256} << 20;
  const kernels::Batch& batch = job.batch;
  const std::size_t run_bytes = batch.layout.size * sizeof(double);
  kernels::require_memory(static_cast<double>(run_bytes), "one run of this --population");
  const auto wave_runs = static_cast<int>(std::clamp<std::size_t>(kWaveBytes / run_bytes, 1, batch.runs));

  std::int64_t generations_done = 0;
  steady_clock::time_point reported = steady_clock::now();
  const auto goes_on = [&] {
    const steady_clock::time_point now = steady_clock::now();
    if (supervisor.on_progress && now - reported >= std::chrono::milliseconds(50)) {
      reported = now;
      supervisor.on_progress(generations_done);
    }
    const bool interrupted = supervisor.interrupt != nullptr && *supervisor.interrupt;
    return !interrupted && (!supervisor.deadline || now < *supervisor.deadline);
  };
  int most_threads = 1;
  for (int first = 0; first < batch.runs && (first == 0 || goes_on()); first += wave_runs) {
    const int count = std::min(wave_runs, batch.runs - first);
    Wave wave(job, target.padding, first, count, threads);
    most_threads = std::max(most_threads, wave.threads());
    wave.take(job.start, objective);
    for (int generation = 0; generation < batch.generations && goes_on(); ++generation) {
      wave.take(job.generation, objective);
      generations_done += count;
    }
    wave.deliver();
  }
  return most_threads;
}

}  // namespace gridswarm::search
