// Follows a recorded run with a reference: an algorithm's equations in plain serial code.
//
// In each phase the reference proposes every member's trial, which is compared with the recorded one. The search then
// goes on from the recorded trials, so rounding does not build up. Acceptance and an algorithm's own state are never
// read from the library: a fault in either shows in the trials that follow. The names are the manual's.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numbers>
#include <numeric>
#include <set>
#include <sstream>
#include <stdexcept>
#include <string_view>

#include "tests/algorithms/plain_draws.hpp"
#include "tests/algorithms/recording.hpp"

namespace gridswarm::testing {

using std::abs, std::cos, std::exp, std::log, std::pow, std::sin, std::sqrt, std::numbers::pi;

/// How far a coordinate may be from its equation's value, as a share of its bounds or of PlainMember::magnitude.
inline constexpr double kTrialTolerance = 1e-12;
inline constexpr double kWorstValue = std::numeric_limits<double>::infinity();
inline constexpr double kEps = std::numeric_limits<double>::epsilon();

inline int rounded(double value) { return static_cast<int>(std::floor(value + 0.5)); }

inline double distance_between(const Point& a, const Point& b) {
  double sum = 0;
  for (std::size_t j = 0; j < a.size(); ++j) sum += (a[j] - b[j]) * (a[j] - b[j]);
  return sqrt(sum);
}

/// The library and the reference disagree.
struct Mismatch : std::runtime_error {
  using std::runtime_error::runtime_error;
};

enum class Accept {
  kAlways,
  kIfBetter,
  kUnlessWorse,
  kNever,    ///< The trial may still become g.
  kIgnored,  ///< The trial is counted, and that is all.
};

/// One member while it proposes.
struct PlainMember {
  int i;
  int rank;
  const Point& x;
  double f;
  PlainDraws draw;
  Point y;               ///< The trial. It starts as a copy of x.
  Accept accept;         ///< It starts as the phase's rule.
  double magnitude = 0;  ///< Of a term whose rounding shows in y, if it can be far larger than the bounds.
};

/// The trials as they were recorded, with infinity for each value that was not finite.
struct PhaseOutcome : RecordedPhase {
  std::vector<bool> accepted;
};

/// For each condition of a reference, the outcomes that it has had.
using BranchLog = std::map<std::string_view, std::set<bool>>;

class Replay {
 public:
  int n;  ///< N, the members at the start.
  int d;
  int generations;
  Point low;
  Point high;

  int t = 0;
  double tau = 0;
  std::vector<Point> x;  ///< A reference may drop members from `x` and `f`.
  std::vector<double> f;
  Point g;
  double f_g = kWorstValue;

  /// `asked` are the settings before their defaults were filled in, so that a reference states the defaults itself.
  Replay(const Landscape& box, const Settings& asked, const Recording& recording, BranchLog& branches)
      : n(static_cast<int>(*asked.population)),
        d(static_cast<int>(box.low.size())),
        generations(static_cast<int>(*asked.iterations)),
        low(asked.coordinates == Coordinates::kUnit ? Point(d, 0.0) : box.low),
        high(asked.coordinates == Coordinates::kUnit ? Point(d, 1.0) : box.high),
        x(n, Point(d)),
        f(n, kWorstValue),
        box_(box),
        asked_(asked),
        recording_(recording),
        branches_(branches) {}

  [[nodiscard]] double span(int j) const { return high[j] - low[j]; }

  [[nodiscard]] double parameter(const std::string& name, double usual) const {
    return asked_.parameters.contains(name) ? asked_.parameters.at(name) : usual;
  }

  /// The member at each rank.
  [[nodiscard]] std::vector<int> best_first() const {
    std::vector<int> order(f.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int i) { return f[i]; });
    return order;
  }

  [[nodiscard]] Point mean() const {
    Point sum(d);
    for (const Point& point : x) {
      for (int j = 0; j < d; ++j) sum[j] += point[j] / n;
    }
    return sum;
  }

  /// Returns `condition`. The test fails unless it is seen to be both true and false.
  bool branch(std::string_view name, bool condition) {
    branches_[name].insert(condition);
    return condition;
  }

  // The coming phase has these sequences of draws, beside each member's own. The top bits of the counter part them.
  [[nodiscard]] PlainDraws redraws(int member) const { return draws(1U << 29, member); }
  [[nodiscard]] PlainDraws shared_draws() const { return draws(2U << 30, 0); }
  [[nodiscard]] PlainDraws run_draws(int item = 0) const { return draws(3U << 30, item); }

  /// The usual start.
  void scatter() {
    phase(Accept::kAlways, [&](PlainMember& m) {
      for (int j = 0; j < d; ++j) m.y[j] = low[j] + span(j) * m.draw.uniform();
    });
  }

  /// Ends the start or a generation, and says whether another follows.
  bool next_generation() {
    if (recording_.run.curve.at(t) != f_g) fail("the curve has ", recording_.run.curve[t], ", not ", f_g);
    if (t == 0) steps_per_generation_ = std::max(phase_, (recording_.phases.size() - phase_) / generations);
    if (t == generations) return false;
    phase_ = 0;
    tau = 1.0 * ++t / generations;
    return true;
  }

  /// One synchronous phase, in which the first `count` members propose; by default all.
  PhaseOutcome phase(Accept accept, const std::function<void(PlainMember&)>& propose, int count = -1) {
    if (count < 0) count = static_cast<int>(x.size());
    PhaseOutcome outcome = next_recorded(count);
    const std::vector<int> order = best_first();
    std::vector<Accept> rules;
    for (int i = 0; i < count; ++i) {
      const auto rank = static_cast<int>(std::ranges::find(order, i) - order.begin());
      PlainMember member{i, rank, x[i], f[i], draws(0, i), x[i], accept};
      propose(member);
      compare(member, outcome.trials[i]);
      rules.push_back(member.accept);
    }
    for (int i = 0; i < count; ++i) {
      const double value = outcome.values[i];
      if (g.empty() || (rules[i] != Accept::kIgnored && value < f_g)) {
        g = outcome.trials[i];
        f_g = value;
        solution_ = recording_.phases[phases_done_].trials[i];
      }
      outcome.accepted.push_back(accepts(rules[i], value, f[i]));
      if (outcome.accepted[i]) std::tie(x[i], f[i]) = std::pair(outcome.trials[i], value);
    }
    evaluations_ += count;
    ++phase_;
    ++phases_done_;
    return outcome;
  }

  /// Compares the result, once the reference has returned.
  void finish() const {
    if (phases_done_ != recording_.phases.size()) fail("the library has more phases");
    if (recording_.run.evaluations != evaluations_) fail("the library does not count ", evaluations_, " evaluations");
    if (recording_.run.objective != f_g || recording_.run.solution != solution_) fail("the result is not g");
  }

 private:
  template <class... Parts>
  [[noreturn]] void fail(const Parts&... parts) const {
    std::ostringstream message;
    message.precision(17);
    message << "generation " << t << ", phase " << phase_ << ": ";
    (message << ... << parts);
    throw Mismatch(message.str());
  }

  [[nodiscard]] PlainDraws draws(std::uint32_t first_block, int member) const {
    const auto step = static_cast<std::uint32_t>(t * steps_per_generation_ + phase_);
    const auto run = static_cast<std::uint32_t>(asked_.first_run);
    return {asked_.seed, {first_block, static_cast<std::uint32_t>(member), step, run}};
  }

  /// In the algorithm's coordinates.
  [[nodiscard]] PhaseOutcome next_recorded(int count) const {
    if (phases_done_ == recording_.phases.size()) fail("the library has no more phases");
    PhaseOutcome outcome{recording_.phases[phases_done_]};
    if (std::ssize(outcome.trials) != count) fail("the library has ", outcome.trials.size(), " trials, not ", count);
    for (double& value : outcome.values) {
      if (!std::isfinite(value)) value = kWorstValue;
    }
    if (asked_.coordinates != Coordinates::kUnit) return outcome;
    for (Point& trial : outcome.trials) {
      for (int j = 0; j < d; ++j) trial[j] = (trial[j] - box_.low[j]) / (box_.high[j] - box_.low[j]);
    }
    return outcome;
  }

  void compare(const PlainMember& m, const Point& recorded) const {
    for (int j = 0; j < d; ++j) {
      const double expected = std::clamp(std::isnan(m.y[j]) ? m.x[j] : m.y[j], low[j], high[j]);
      if (abs(recorded[j] - expected) <= kTrialTolerance * std::max({abs(low[j]), abs(high[j]), m.magnitude})) continue;
      fail("member ", m.i, " tries ", recorded[j], " in coordinate ", j, ", but the equations give ", expected);
    }
  }

  bool accepts(Accept rule, double value, double own) {
    if (rule != Accept::kIfBetter && rule != Accept::kUnlessWorse) return rule == Accept::kAlways;
    if (branch("a trial ties with its member", value == own)) return rule == Accept::kUnlessWorse;
    return branch("a trial beats its member", value < own);
  }

  const Landscape& box_;
  const Settings& asked_;
  const Recording& recording_;
  BranchLog& branches_;
  std::size_t steps_per_generation_ = 0;  ///< The phases of the start or of a generation, whichever are more.
  std::size_t phase_ = 0;
  std::size_t phases_done_ = 0;
  std::int64_t evaluations_ = 0;
  Point solution_;
};

}  // namespace gridswarm::testing
