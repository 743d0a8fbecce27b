#include "host/case/forecast.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "host/case/plain.hpp"
#include "host/numerics/elementary.hpp"

namespace gridswarm::cases {
namespace {

/// For a schedule from 0 to `p_max`. W is below it if the wind is too weak for it, or above the cut-out speed.
CostAndSlopes weibull_shortfall(const WeibullForecast& wind, std::size_t period, double p_max, double schedule) {
  const double scale = in_period(wind.scale, period);
  const double shape = in_period(wind.shape, period);
  const auto exponent = [&](double speed) { return numerics::pow(speed / scale, shape); };
  // The integral of the chance of a stronger wind, from 0 to `speed`. Beyond this exponent nothing is added.
  constexpr double kLastExponent = 600;
  const auto integral = [&](double speed) {
    speed = std::min(speed, scale * numerics::pow(kLastExponent, 1 / shape));
    return speed * numerics::scaled_lower_gamma(1 / shape, exponent(speed));
  };
  const double speed_per_mw = (wind.rated_speed - wind.cut_in) / p_max;
  const double speed = wind.cut_in + speed_per_mw * schedule;
  const double stronger = numerics::exp(-exponent(speed));
  const double storm = numerics::exp(-exponent(wind.cut_out));
  return {schedule * (1 + storm) - (integral(speed) - integral(wind.cut_in)) / speed_per_mw, 1 + storm - stronger,
          speed > 0 && stronger > 0 ? stronger * shape * exponent(speed) / speed * speed_per_mw : 0};
}

class Sunshine {
 public:
  Sunshine(const LognormalForecast& sun, std::size_t period, double p_max)
      : mu_(in_period(sun.mu, period)),
        sigma_(std::max(in_period(sun.sigma, period), 1e-9)),
        knee_(sun.knee),
        mw_per_irradiance_(p_max / sun.standard) {}

  [[nodiscard]] double mean() const { return output_up_to(limits::kInfinity); }

  /// For a schedule above 0.
  [[nodiscard]] CostAndSlopes shortfall(double schedule) const {
    const double straight = schedule / mw_per_irradiance_;
    const double irradiance = straight < knee_ ? std::sqrt(straight * knee_) : straight;
    const double z = (numerics::log(irradiance) - mu_) / sigma_;
    const double chance = numerics::normal_distribution(z);
    const double density = numerics::exp(-z * z / 2) * std::numbers::inv_sqrtpi / std::numbers::sqrt2;
    return {schedule * chance - output_up_to(irradiance), chance,
            density / (sigma_ * schedule * (straight < knee_ ? 2 : 1))};
  }

 private:
  /// E[G^power], counting only irradiances G up to `limit`.
  [[nodiscard]] double moment(double power, double limit) const {
    return numerics::exp(power * (mu_ + power * sigma_ * sigma_ / 2)) *
           numerics::normal_distribution((numerics::log(limit) - mu_) / sigma_ - power * sigma_);
  }

  /// E[W], in the same way.
  [[nodiscard]] double output_up_to(double limit) const {
    const double bend = std::min(limit, knee_);
    return mw_per_irradiance_ * ((knee_ > 0 ? moment(2, bend) / knee_ : 0) + moment(1, limit) - moment(1, bend));
  }

  double mu_;
  double sigma_;
  double knee_;
  double mw_per_irradiance_;
};

}  // namespace

ExpectedCost::ExpectedCost(const RenewablePlant& plant, std::size_t period)
    : plant_(&plant), period_(period), p_max_(in_period(plant.p_max, period)) {
  if (const std::span<const double> values = samples(); !values.empty()) {
    mean_ = std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  } else if (!plant.forecast || p_max_ == 0) {
    return;
  } else if (const auto* wind = std::get_if<WeibullForecast>(&*plant.forecast)) {
    mean_ = p_max_ - weibull_shortfall(*wind, period, p_max_, p_max_).cost;
  } else {
    mean_ = Sunshine(std::get<LognormalForecast>(*plant.forecast), period, p_max_).mean();
  }
}

std::span<const double> ExpectedCost::samples() const {
  const auto* given = plant_->forecast ? std::get_if<SampleForecast>(&*plant_->forecast) : nullptr;
  if (given == nullptr) return {};
  return given->samples[given->samples.size() == 1 ? 0 : period_];
}

bool ExpectedCost::is_piecewise_linear() const {
  return !plant_->forecast || !samples().empty() || p_max_ == 0 || plant_->reserve_cost + plant_->penalty_cost == 0;
}

CostAndSlopes ExpectedCost::shortfall(double schedule) const {
  if (const std::span<const double> values = samples(); !values.empty()) {
    CostAndSlopes sum;
    for (const double value : values) {
      if (value <= schedule) sum = {sum.cost + (schedule - value), sum.slope + 1};
    }
    return {sum.cost / static_cast<double>(values.size()), sum.slope / static_cast<double>(values.size())};
  }
  if (schedule < 0) return {};
  if (p_max_ == 0) return {schedule, 1};
  if (const auto* wind = std::get_if<WeibullForecast>(&*plant_->forecast)) {
    return schedule > p_max_ ? CostAndSlopes{schedule - mean_, 1} : weibull_shortfall(*wind, period_, p_max_, schedule);
  }
  if (schedule == 0) return {};
  return Sunshine(std::get<LognormalForecast>(*plant_->forecast), period_, p_max_).shortfall(schedule);
}

// E[max(W - S, 0)] is E[W] - S + E[max(S - W, 0)].
CostAndSlopes ExpectedCost::at(double schedule) const {
  if (!plant_->forecast) return {plant_->cost * schedule, plant_->cost};
  const CostAndSlopes missing = shortfall(schedule);
  const double both = plant_->reserve_cost + plant_->penalty_cost;
  return {plant_->cost * schedule + plant_->penalty_cost * (mean_ - schedule) + both * missing.cost,
          plant_->cost - plant_->penalty_cost + both * missing.slope, both * missing.curvature};
}

}  // namespace gridswarm::cases
