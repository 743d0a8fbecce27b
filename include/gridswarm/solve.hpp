// A batch of independent runs of one algorithm on one problem.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "gridswarm/own_algorithm.hpp"
#include "gridswarm/problem.hpp"

namespace gridswarm {

enum class Objective { kCost, kEmission, kLoss };
enum class Constraints { kProportional, kSlack, kCorner, kPenalty };
enum class Coordinates { kNative, kUnit };
/// Of the search itself. Results are repaired and priced in doubles in either case (docs/reference/precision.md).
enum class Precision { kDouble, kSingle };
enum class Backend { kAuto, kCpu, kCuda };
/// How a GPU works through the generations (docs/reference/gpus.md). Every schedule gives the same bits.
enum class CudaSchedule { kAuto, kResident, kStaged };

/// What decides the result. Run k is the same to the bit on any back end and in any batch.
/// What is left empty takes the algorithm's default for the problem.
struct Settings {
  std::string algorithm = "auto";  ///< A built-in name, or a file as `load_algorithm` takes it.
  std::int64_t runs = 32;
  std::int64_t first_run = 0;
  std::uint64_t seed = 1;
  std::optional<std::int64_t> population;
  std::optional<std::int64_t> iterations;
  std::optional<std::int64_t> evaluations;  ///< Instead of `iterations`: a budget for each run, never exceeded.
  std::map<std::string, double> parameters;
  std::optional<Constraints> constraints;
  std::optional<double> penalty;  ///< The price of one MW of violation under Constraints::kPenalty.
  std::optional<Coordinates> coordinates;
  std::optional<Objective> objective;  ///< On a case. By default the cost; or the emission, if there is a `weight`.
  /// From 0 to 1. Minimises weight * cost + (1 - weight) * price_factor * (the emission or loss of `objective`).
  std::optional<double> weight;
  /// By default from the units' ratios at full output (docs/reference/objectives.md).
  std::optional<double> price_factor;
  /// If set, it is used in place of `algorithm`, and resolved settings have its name there.
  std::shared_ptr<const OwnAlgorithm> own_algorithm;
  /// Solutions, one after another, that the first members of every run start from.
  std::vector<double> start;
  Precision precision = Precision::kDouble;
  /// For `nsga2` and `moead`: the emission or the loss, which they trade against the cost. Each run then has a front.
  std::optional<Objective> against;
};

/// Changes to some settings, as a user's options make them. What is left empty stays as it is.
struct SettingsOverrides {
  std::optional<std::string> algorithm;
  std::optional<std::int64_t> runs;
  std::optional<std::int64_t> first_run;
  std::optional<std::uint64_t> seed;
  std::optional<std::int64_t> population;
  std::optional<std::int64_t> iterations;  ///< Either this or `evaluations` replaces both.
  std::optional<std::int64_t> evaluations;
  std::map<std::string, double> parameters;
  std::optional<Constraints> constraints;  ///< A repair also removes the penalty.
  std::optional<double> penalty;
  std::optional<Coordinates> coordinates;
  std::optional<Objective> objective;  ///< Also removes the weight and the price factor.
  std::optional<double> weight;
  std::optional<double> price_factor;
  std::shared_ptr<const OwnAlgorithm> own_algorithm;
  std::vector<double> start;
  std::optional<Precision> precision;
  std::optional<Objective> against;

  [[nodiscard]] Settings applied_to(Settings settings) const;
};

struct Run;

/// Where the search runs, and how it is watched and stopped.
struct Execution {
  Backend backend = Backend::kAuto;
  std::vector<int> devices;          ///< Empty for all.
  int threads = 0;                   ///< 0 for all cores.
  std::string cpu_target;            ///< "avx512", "avx2", "neon" or "portable"; empty for the processor's best.
  int curve_points = 0;              ///< At most this many samples of each run's best-so-far curve.
  std::optional<double> time_limit;  ///< Seconds.
  const std::atomic<bool>* interrupt = nullptr;  ///< Set it to stop with the best so far.
  std::function<void(double)> on_progress;       ///< The share done, on the calling thread.
  NoticeHandler on_notice;                       ///< Told why the search runs on the CPU, or more slowly on a GPU.
  CudaSchedule cuda_schedule = CudaSchedule::kAuto;
  /// Called on the calling thread after each generation, with the best of all runs so far, whose `evaluations` are
  /// those of all runs. If it returns true, the search is interrupted. Such a search runs on the CPU.
  std::function<bool(std::int64_t generation, const Run& best)> on_generation;
};

/// A feasible dispatch on a front, as the plain evaluator judges it.
struct FrontPoint {
  double cost = 0;
  double loss = 0;
  double emission = 0;
  double membership = 0;  ///< In a Front, its fuzzy membership in both objectives. Those of a Front add up to 1.
  std::vector<double> solution;
  /// If FrontSettings::prove has found one: no dispatch that is as good in the second objective costs less.
  std::optional<double> lower_bound;
};

/// The best point of one run, as the plain evaluator judges it.
struct Run {
  std::int64_t run = 0;
  double objective = 0;  ///< On a case, what Settings::objective and `weight` ask for, plus any penalty.
  std::vector<double> solution;
  bool feasible = false;
  std::int64_t evaluations = 0;
  double cost = 0;
  double loss = 0;
  double emission = 0;
  std::vector<double> curve;      ///< The best objective after each of Result::curve_evaluations that the run reached.
  std::vector<FrontPoint> front;  ///< With Settings::against: the last members that no other dominates, by rising cost.
};

struct Summary {
  double best = 0;
  double mean = 0;
  double median = 0;
  double worst = 0;
  double std = 0;  ///< The sample deviation; 0 for one run.
};

enum class Ending { kFinished, kTimeLimit, kInterrupted };

struct Result {
  /// With every default filled in, and `iterations` in place of `evaluations` unless the algorithm is a loop.
  Settings settings;
  std::string backend;    ///< "cpu" or "cuda".
  std::string processor;  ///< The CPU target and threads, or the devices.
  Ending ending = Ending::kFinished;
  std::vector<Run> runs;            ///< In run order. A search that was stopped omits the runs that had not begun.
  std::optional<std::size_t> best;  ///< The place in `runs` of the best feasible run, if there is one.
  std::optional<Summary> summary;   ///< Over the feasible runs.
  std::vector<std::int64_t> curve_evaluations;
  std::int64_t evaluations = 0;
  double seconds = 0;
  std::optional<CudaSchedule> cuda_schedule;  ///< The one that was used, if the search ran on CUDA.
  /// If the cost of a case was minimised: for each period, the cost of one more MWh at each bus, around the best run's
  /// dispatch. Without a network there is one bus. Empty if no run is feasible, or if the time ran out.
  std::vector<std::vector<double>> prices;
};

/// Throws InputError for bad settings, InfeasibleError for a case that cannot be met, and MachineError.
Result solve(const Problem& problem, const Settings& settings = {}, const Execution& execution = {});

/// Checks the settings and fills in their defaults, as `solve` would, without searching.
Settings resolve(const Problem& problem, const Settings& settings);

}  // namespace gridswarm
