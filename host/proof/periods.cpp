#include "host/proof/periods.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/case/plain.hpp"
#include "host/limits/interval.hpp"
#include "host/limits/limits.hpp"
#include "host/proof/nearest.hpp"
#include "host/proof/tree.hpp"

namespace gridswarm::proof {
namespace {

constexpr std::size_t kFewOutputs = 10'000;

class RampRelaxation {
 public:
  RampRelaxation(const Case& system, const ProofSettings& settings, limits::Budget& budget)
      : system_(system),
        settings_(settings),
        budget_(budget),
        periods_(system.demand.size()),
        units_(system.units.size()),
        width_(outputs_per_period(system)),
        single_(system),
        prices_((periods_ + 1) * units_),
        direction_(prices_.size()) {}

  Proof prove() {
    offer(settings_.start);
    Proof round = bound_periods(settings_.gap);
    if (round.status == ProofStatus::kInfeasible) return round;
    best_.lower_bound = round.lower_bound;
    best_.reason = round.reason;
    if (round.status == ProofStatus::kOptimal) raise_bound(std::move(round));
    if (best_.cost) best_.lower_bound = std::min(best_.lower_bound, *best_.cost);
    if (closed()) {
      best_.status = ProofStatus::kOptimal;
      best_.reason.clear();
    } else if (best_.reason.empty()) {
      const char* stop = budget_.exhausted();
      best_.reason = stop != nullptr ? stop : "the ramps between periods are priced, but not branched on";
    }
    return best_;
  }

 private:
  [[nodiscard]] bool closed() const { return best_.cost && *best_.cost - best_.lower_bound <= settings_.gap; }

  void offer(const std::vector<double>& dispatch) {
    if (dispatch.empty()) return;
    const Assessment verdict = cases::assess(system_, dispatch);
    if (!verdict.feasible || (best_.cost && *best_.cost <= verdict.cost)) return;
    best_.cost = verdict.cost;
    best_.solution = dispatch;
  }

  /// Subgradient ascent with Polyak's step: prices += step_factor (target - bound) direction / |direction|^2. The
  /// factor halves whenever the bound stops rising.
  void raise_bound(Proof round) {
    constexpr int kRounds = 1000;
    constexpr int kStalledRounds = 12;
    constexpr double kLeastStepFactor = 1e-4;
    double step_factor = 1;
    for (int count = 0, stalled = 0;
         count < kRounds && step_factor > kLeastStepFactor && budget_.exhausted() == nullptr; ++count) {
      if (count % 16 == 0 && periods_ * units_ <= kFewOutputs) offer(nearest_by_periods(system_, round.solution));
      const double far = 0.01 * std::abs(best_.lower_bound) + 1;
      const double room = std::min(best_.cost.value_or(limits::kInfinity) - best_.lower_bound, far);
      if (closed() || !move_prices(round.solution,
                                   step_factor * (best_.lower_bound + room - round.lower_bound) / system_.period_hours))
        break;
      round = bound_periods(std::max(settings_.gap / 2, 1e-3 * step_factor * room));
      if (round.solution.empty()) return;
      stalled = round.lower_bound > best_.lower_bound ? 0 : stalled + 1;
      best_.lower_bound = std::max(best_.lower_bound, round.lower_bound);
      if (stalled > 0 && stalled % kStalledRounds == 0) step_factor /= 2;
    }
    offer(round.solution);
  }

  /// Aims to raise the bound by `gain`. False if no price wants to move.
  bool move_prices(const std::vector<double>& dispatch, double gain) {
    double norm = 0;
    for (std::size_t k = units_; k < periods_ * units_; ++k) {
      const Unit& unit = system_.units[k % units_];
      const std::size_t place = k / units_ * width_ + k % units_;
      const double rise = dispatch[place] - dispatch[place - width_];
      double excess = rise - std::clamp(rise, -unit.ramp_down.value_or(limits::kInfinity),
                                        unit.ramp_up.value_or(limits::kInfinity));
      if (prices_[k] != 0) excess = prices_[k] > 0 ? rise - *unit.ramp_up : rise + *unit.ramp_down;
      // Keeping a part of the last direction damps the zigzag.
      direction_[k] = excess == 0 && prices_[k] == 0 ? 0 : excess + 0.6 * direction_[k];
      norm += direction_[k] * direction_[k];
    }
    if (!(norm > 1e-12)) return false;
    for (std::size_t k = units_; k < periods_ * units_; ++k) {
      const Unit& unit = system_.units[k % units_];
      const double least = prices_[k] <= 0 && unit.ramp_down ? -limits::kCoefficient : 0;
      const double most = prices_[k] >= 0 && unit.ramp_up ? limits::kCoefficient : 0;
      prices_[k] = std::clamp(prices_[k] + gain / norm * direction_[k], least, most);
    }
    return true;
  }

  /// Makes `single_` the case of one period with its ramps priced. Returns what the prices add to its cost at most.
  double select(std::size_t period) {
    cases::select_period(system_, period, single_, limits::kConstraintTolerance);
    double added = 0;
    for (std::size_t i = 0; i < units_; ++i) {
      const Unit& unit = system_.units[i];
      Unit& priced = single_.units[i];
      const double into = prices_[period * units_ + i];
      const double out_of = prices_[(period + 1) * units_ + i];
      priced.cost.c1 = unit.cost.c1 + (into - out_of);
      for (std::size_t k = 0; k < unit.fuels.size(); ++k) {
        priced.fuels[k].cost.c1 = unit.fuels[k].cost.c1 + (into - out_of);
      }
      const double limit = into == 0 ? 0 : *(into > 0 ? unit.ramp_up : unit.ramp_down);
      const double rounding = 64 * limits::kEpsilon * (limit + std::abs(unit.p_min) + std::abs(unit.p_max));
      added += std::abs(into) * (limit + limits::kConstraintTolerance + rounding);
    }
    return added * system_.period_hours;
  }

  /// The bound at the present prices. Its solution, if there is one, need not keep the ramps.
  Proof bound_periods(double gap) {
    ProofSettings each{.gap = gap / static_cast<double>(periods_), .memory_limit = settings_.memory_limit};
    Proof whole{.status = ProofStatus::kOptimal};
    long double bound = 0;
    for (std::size_t period = 0; period < periods_; ++period) {
      // The first node of a period ignores the limits, and a long case has many.
      if (period > 0 && periods_ * units_ > kFewOutputs && budget_.is_cut_short())
        return {.lower_bound = -limits::kInfinity};
      bound -= select(period);
      if (best_.cost) {
        const auto outputs = std::span(best_.solution).subspan(period * width_, width_);
        each.start.assign(outputs.begin(), outputs.end());
      }
      limits::Budget share = budget_;
      const auto left = static_cast<std::int64_t>(periods_ - period);
      const double now = budget_.seconds();
      share.step_limit = budget_.steps + (budget_.step_limit - budget_.steps) / left;
      share.time_limit = now + (budget_.time_limit - now) / static_cast<double>(left);
      Proof part = prove_period(single_, each, share);
      budget_.steps = share.steps;
      best_.nodes += part.nodes;
      if (part.status == ProofStatus::kInfeasible) {
        part.nodes = best_.nodes;
        part.reason = fmt::format("period {}: {}", period + 1, part.reason);
        return part;
      }
      if (part.status == ProofStatus::kBounded && share.exhausted() != nullptr) whole.reason = part.reason;
      bound += part.lower_bound;
      whole.solution.insert(whole.solution.end(), part.solution.begin(), part.solution.end());
    }
    whole.lower_bound = static_cast<double>(bound);
    if (whole.solution.size() != periods_ * width_) whole.solution.clear();
    if (whole.solution.empty() || !whole.reason.empty()) whole.status = ProofStatus::kBounded;
    return whole;
  }

  const Case& system_;
  const ProofSettings& settings_;
  limits::Budget& budget_;
  std::size_t periods_;
  std::size_t units_;
  std::size_t width_;
  Case single_;
  /// Period after period, the price of each unit's rise into it: positive for ramp_up and negative for ramp_down.
  std::vector<double> prices_;
  std::vector<double> direction_;
  Proof best_;
};

}  // namespace

Proof prove_periods(const Case& system, const ProofSettings& settings, limits::Budget& budget) {
  return RampRelaxation(system, settings, budget).prove();
}

}  // namespace gridswarm::proof
