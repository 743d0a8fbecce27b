#include "gridswarm/check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "gridswarm/error.hpp"
#include "host/case/plain.hpp"
#include "host/limits/limits.hpp"
#include "host/text/message.hpp"

namespace gridswarm::cases {
namespace {

using Kind = Violation::Kind;

class Assessor {
 public:
  Assessor(const Case& system, std::optional<double> tolerance)
      : system_(system),
        balance_tolerance_(tolerance.value_or(limits::kBalanceTolerance)),
        tolerance_(tolerance.value_or(limits::kConstraintTolerance)) {}

  Assessment assess(std::span<const double> dispatch) {
    const std::size_t width = outputs_per_period(system_);
    for (period_ = 0; period_ < system_.demand.size(); ++period_) {
      const auto outputs = dispatch.subspan(period_ * width, width);
      double emission = 0;
      for (std::size_t i = 0; i < system_.units.size(); ++i) {
        const auto previous = period_ == 0 ? system_.units[i].p_previous : dispatch[(period_ - 1) * width + i];
        assess_unit(i, outputs[i]);
        if (previous) assess_ramp(i, outputs[i] - *previous);
        emission += unit_emission(system_.units[i], outputs[i]);
      }
      result_.emission += emission;
      if (system_.emission_max) assess_emission("total", emission, *system_.emission_max);
      if (system_.wind) assess_wind(outputs.subspan(system_.units.size()));
      assess_balance(outputs);
    }
    result_.objective = result_.cost;
    result_.feasible = result_.violations.empty();
    return std::move(result_);
  }

 private:
  void violate(Kind kind, double amount, std::string message) {
    if (system_.demand.size() > 1) message = fmt::format("period {}: {}", period_ + 1, message);
    result_.violations.push_back({kind, amount, std::move(message)});
  }

  void assess_limits(std::size_t index, double p, double p_min, double p_max) {
    if (p_min - p > tolerance_) {
      violate(Kind::kLimit, p_min - p,
              fmt::format("{}: {} MW is below the limit p_min = {}", output_name(system_, index), p, p_min));
    } else if (p - p_max > tolerance_) {
      violate(Kind::kLimit, p - p_max,
              fmt::format("{}: {} MW is above the limit p_max = {}", output_name(system_, index), p, p_max));
    }
  }

  void assess_unit(std::size_t i, double p) {
    const Unit& unit = system_.units[i];
    result_.cost += unit_cost(unit, p);
    assess_limits(i, p, unit.p_min, unit.p_max);
    for (const Zone& zone : unit.zones) {
      const double depth = std::min(p - zone.low, zone.high - p);
      if (depth <= tolerance_) continue;
      violate(Kind::kZone, depth,
              fmt::format("{}: {} MW is inside the prohibited zone {} to {}", unit_name(system_, i), p, zone.low,
                          zone.high));
    }
    if (unit.emission && unit.emission->max) {
      assess_emission(unit_name(system_, i) + ":", unit_emission(unit, p), *unit.emission->max);
    }
  }

  void assess_ramp(std::size_t i, double rise) {
    const Unit& unit = system_.units[i];
    const auto limit = rise > 0 ? unit.ramp_up : unit.ramp_down;
    if (!limit || std::abs(rise) - *limit <= tolerance_) return;
    violate(Kind::kRamp, std::abs(rise) - *limit,
            fmt::format("{}: a change of {:+.10g} MW exceeds {} = {}", unit_name(system_, i), rise,
                        rise > 0 ? "ramp_up" : "ramp_down", *limit));
  }

  void assess_emission(std::string_view whose, double emission, double cap) {
    if (emission - cap <= limits::kConstraintTolerance) return;
    violate(Kind::kEmission, emission - cap, fmt::format("{} emission {} exceeds the cap {}", whose, emission, cap));
  }

  void assess_wind(std::span<const double> farms) {
    double total = 0;
    for (std::size_t k = 0; k < farms.size(); ++k) {
      const WindFarm& farm = system_.wind->farms[k];
      result_.cost += farm.cost * farms[k];
      total += farms[k];
      assess_limits(system_.units.size() + k, farms[k], 0, farm_capacity(farm, period_));
    }
    const double cap = system_.wind->penetration * std::max(system_.demand[period_], 0.0);
    if (total - cap <= tolerance_) return;
    violate(Kind::kWind, total - cap,
            fmt::format("wind: {:.10g} MW exceeds the penetration limit of {:.10g} MW", total, cap));
  }

  void assess_balance(std::span<const double> outputs) {
    long double generation = 0;  // A plain sum over 100,000 units would err by about the tolerance.
    for (const double p : outputs) generation += p;
    const double loss = transmission_loss(system_, outputs);
    const auto imbalance = static_cast<double>(generation - system_.demand[period_] - loss);
    result_.loss += loss;
    if (!(std::abs(imbalance) <= std::abs(result_.imbalance))) result_.imbalance = imbalance;
    if (std::abs(imbalance) <= balance_tolerance_) return;
    violate(Kind::kBalance, std::abs(imbalance),
            fmt::format("balance: generation is {:.6g} MW {} demand plus loss", std::abs(imbalance),
                        imbalance > 0 ? "above" : "below"));
  }

  const Case& system_;
  double balance_tolerance_;
  double tolerance_;
  std::size_t period_ = 0;
  Assessment result_;
};

}  // namespace

Assessment assess(const Case& system, std::span<const double> dispatch, std::optional<double> tolerance) {
  const std::size_t width = outputs_per_period(system);
  const std::size_t periods = system.demand.size();
  if (dispatch.size() != width * periods) {
    throw InputError(fmt::format("the solution has {} numbers, but the case needs {}{}", dispatch.size(),
                                 width * periods,
                                 periods > 1 ? fmt::format(" ({} periods of {})", periods, width) : ""));
  }
  for (std::size_t k = 0; k < dispatch.size(); ++k) {
    if (std::abs(dispatch[k]) <= limits::kMegawatts) continue;
    throw InputError(fmt::format("number {} of the solution ({}) is {}; it must be finite and within {:g} MW", k + 1,
                                 output_name(system, k % width), dispatch[k], limits::kMegawatts));
  }
  return Assessor(system, tolerance).assess(dispatch);
}

}  // namespace gridswarm::cases

namespace gridswarm {

Assessment check(const Case& system, std::span<const double> dispatch, std::optional<double> tolerance) {
  validate(system);
  if (tolerance && !(*tolerance >= 0)) {
    throw InputError(text::compose("{} must not be negative, got {}", text::setting("tolerance"), *tolerance));
  }
  return cases::assess(system, dispatch, tolerance);
}

}  // namespace gridswarm
