// The method follows Nocedal and Wright (2006), chapter 19. With the outputs x, the problem is
//
//   minimise    sum_r rho_r (u_r + v_r)
//   subject to  c_r(x) + u_r - v_r = 0   for each balance and emission cap r, with the multiplier lambda_r    (1)
//               g_b(x) - s_b = 0         for each bound b on an output or a ramp, with the multiplier z_b     (2)
//               s, u, v >= 0
//
// The shortage u and the excess v make every constraint elastic; under a cap, the excess is unused headroom and costs
// nothing.
//
// Each iteration is one Newton step toward the point of the central path at which every product of a slack and its
// multiplier is mu. Eliminating the slacks and their multipliers leaves, with J for the Jacobian of c,
//
//   H dx = r + J' dlambda                                                                                      (3)
//   H = Hessian of the Lagrangian + sum_b (z_b / s_b) grad g_b grad g_b'                                       (4)
//   r = J' lambda + sum_b grad g_b (mu - z_b (g_b - s_b)) / s_b                                                (5)
//
// H is tridiagonal for each unit, since only the ramps tie its periods together. Eliminating dx as well gives a small
// dense system, the Schur complement,
//
//   (J H^-1 J' + diag(u / z_u + v / z_v)) dlambda = mu / z_v - mu / z_u - c - J H^-1 r                         (6)
#include "host/day/interior_point.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "host/day/newton_system.hpp"
#include "host/dispatch/response.hpp"
#include "kernels/dispatch/curves.hpp"

namespace gridswarm::day {
namespace {

namespace lane = kernels::portable;

constexpr int kMostIterations = 200;
/// A step goes this share of the way to where a slack or a multiplier would reach 0.
constexpr double kFractionToBoundary = 0.99;

// The last value of mu.
constexpr double kLeastMuForFeasibility = 1e-12;
constexpr double kLeastMu = 1e-9;

// In MW: a schedule is feasible for certain if it misses no constraint (1) or (2) by more than these.
constexpr double kFeasibleMiss = 1e-9;
constexpr double kFeasibleBoundMiss = 1e-11;

// At the end of the path, the method stops once its steps are shorter than kConvergedStep MW and the miss is either
// below kConvergedMiss MW, or so many times mu that it is there to stay.
constexpr double kConvergedStep = 1e-5;
constexpr double kConvergedMiss = 1e-7;
constexpr double kLastingMissPerMu = 1e6;

// A small mu damps the steps, and only long ones cure a miss that losses or emission barely let change. So while the
// steps are longer than kLongStep MW, mu stays at kMuForLongSteps or above, except in the last iterations.
constexpr double kLongStep = 1e-2;
constexpr double kMuForLongSteps = 1e-7;
constexpr int kLastIterations = 30;

/// Every bound is relaxed by this many MW and by the rounding of the output, so that there is an interior even if a
/// unit cannot move.
constexpr double kBoundRelaxation = 2e-12;
/// Divided by mu and added to the diagonal of H, this keeps (6) within the precision of a double.
constexpr double kRegularisation = 1e-14;
/// An emission above its cap by less than this is rounding.
constexpr double kCapTolerance = 2e-10;

/// The penalty rho of a last period that may fall short. The others have 1.
constexpr double kPenaltyOfLastPeriod = 1e-3;

/// A slack s > 0, its multiplier z > 0, and their Newton steps, which satisfy z ds + s dz = mu - s z.
struct ComplementaryPair {
  double slack = 1;
  double multiplier = 1;
  double slack_step = 0;
  double multiplier_step = 0;

  /// Its weight in (4).
  [[nodiscard]] double barrier_hessian() const { return multiplier / slack; }
  /// Its weight in (5), for a bound whose value is `g`.
  [[nodiscard]] double barrier_gradient(double mu, double g) const { return (mu - multiplier * (g - slack)) / slack; }

  void step_to_slack(double mu, double new_slack) {
    slack_step = new_slack - slack;
    multiplier_step = (mu - multiplier * new_slack) / slack;
  }
  void step_multiplier_by(double mu, double change) {
    multiplier_step = change;
    slack_step = (mu - slack * (multiplier + change)) / multiplier;
  }
};

/// One period's balance or cap, as in (1).
struct ElasticConstraint {
  ComplementaryPair shortage;
  ComplementaryPair excess;
  double lambda = 0;
  double value = 0;  ///< c(x)
};

/// Output k belongs to unit k % n in period k / n. The constraints are the balances of the periods, and then any caps.
class InteriorPoint {
 public:
  InteriorPoint(const DayModel& day, const Horizon& horizon, RelaxationGoal goal)
      : day_(day),
        horizon_(horizon),
        goal_(goal),
        n_(day.units()),
        periods_(horizon.periods),
        has_caps_(period(0).table.has_cap && goal != RelaxationGoal::kLastShort),
        scales_(dispatch::typical_slopes(period(0))),
        x_(n_ * periods_),
        dx_(x_.size()),
        bounds_(x_.size()),
        constraints_(has_caps_ ? 2 * periods_ : periods_),
        jacobian_(constraints_.size() * n_),
        loss_curvatures_(n_) {
    for (std::size_t k = 0; k < day.loss_matrix.size(); ++k) {
      loss_curvatures_[k / n_] += 2 * std::abs(day.loss_matrix[k]);
    }
    start_in_the_middle();
  }

  RelaxedSchedule solve() {
    const double least_mu = goal_ == RelaxationGoal::kFeasible ? kLeastMuForFeasibility : kLeastMu;
    constexpr double kLeastCentring = 0.1;
    double work = 0;
    double step_length = 1;
    for (int iteration = 0; iteration < kMostIterations; ++iteration) {
      day_.budget->require_time();
      const double miss = linearise(x_);
      const double gap = mean_complementarity();
      if (goal_ == RelaxationGoal::kFeasible && miss < kFeasibleMiss && bound_miss_ < kFeasibleBoundMiss) break;
      const bool miss_is_final = miss < kConvergedMiss || gap * kLastingMissPerMu < miss;
      if (gap < 2 * least_mu && miss_is_final && largest_dx_ < kConvergedStep) break;

      const bool needs_long_steps =
          miss > kConvergedMiss && largest_dx_ > kLongStep && iteration < kMostIterations - kLastIterations;
      // The shorter the last step was, the closer the next one stays to the path.
      const double centring = std::clamp(1 - step_length, kLeastCentring, 0.9);
      find_newton_step(std::max(gap * centring, needs_long_steps ? kMuForLongSteps : least_mu));
      work += work_of_an_iteration();
      if (!std::isfinite(largest_dx_)) break;
      step_length = take_step();
    }
    return result(work);
  }

 private:
  /// The bounds (2) of one output. The first period has no ramps.
  enum { kLow, kHigh, kRampDown, kRampUp, kBoundKinds };

  [[nodiscard]] const dispatch::PeriodModel& period(std::size_t t) const { return day_.periods[horizon_.first + t]; }
  [[nodiscard]] int bound_count(std::size_t k) const { return k < n_ ? kRampDown : kBoundKinds; }

  [[nodiscard]] double rise_of(const std::vector<double>& values, std::size_t k) const {
    return k < n_ ? 0 : values[k] - values[k - n_];
  }

  /// g(x) for the bounds of output k.
  [[nodiscard]] std::array<double, kBoundKinds> bound_values(std::size_t k) const {
    const kernels::Range& limits = horizon_.box[k];
    const kernels::Ramp& ramp = day_.ramps[k % n_];
    const double rise = rise_of(x_, k);
    const double relaxation = kBoundRelaxation + 0x1p-50 * std::abs(x_[k]);
    return {x_[k] - limits.low + relaxation, limits.high - x_[k] + relaxation, rise + ramp.down + relaxation,
            ramp.up - rise + relaxation};
  }

  /// Every product of a slack and its multiplier starts at about half the widest range.
  void start_in_the_middle() {
    double size = 1;
    for (std::size_t k = 0; k < x_.size(); ++k) {
      x_[k] = 0.5 * (horizon_.box[k].low + horizon_.box[k].high);
      size = std::max(size, horizon_.box[k].high - x_[k]);
    }
    for (auto& bounds : bounds_) bounds.fill({size, 1});
    for (std::size_t r = 0; r < constraints_.size(); ++r) {
      // The multipliers of u and v are rho - lambda and rho + lambda, and the steps keep them so.
      const double rho = penalty(r);
      const bool is_balance = r < periods_;
      ElasticConstraint& constraint = constraints_[r];
      constraint.lambda = is_balance ? 0 : 0.5;
      constraint.shortage = {size / rho, rho - constraint.lambda};
      constraint.excess = is_balance ? ComplementaryPair{size / rho, rho} : ComplementaryPair{size, constraint.lambda};
    }
  }

  [[nodiscard]] double penalty(std::size_t r) const {
    return goal_ == RelaxationGoal::kLastShort && r + 1 == periods_ ? kPenaltyOfLastPeriod : 1;
  }

  /// Sets c and J at `x`. Returns the worst imbalance, or more than a feasible schedule may have if a cap is exceeded.
  double linearise(const std::vector<double>& x) {
    double worst = 0;
    for (std::size_t t = 0; t < periods_; ++t) {
      const auto outputs = std::span(x).subspan(t * n_, n_);
      constraints_[t].value = day_.surplus(horizon_.first + t, outputs, std::span(jacobian_).subspan(t * n_, n_));
      worst = std::max(std::abs(constraints_[t].value), worst);
      if (!has_caps_) continue;
      const std::size_t cap = periods_ + t;
      const double headroom = period(t).table.emission_cap - period(t).emission(outputs);
      constraints_[cap].value = headroom / scales_.emission;
      if (headroom < -kCapTolerance) worst = std::max(worst, 2 * kernels::kBalanceSlack - constraints_[cap].value);
      for (std::size_t i = 0; i < n_; ++i) {
        const double slope = lane::emission_derivatives(period(t).units[i].emission, outputs[i]).slope;
        jacobian_[cap * n_ + i] = -slope / scales_.emission;
      }
    }
    return worst;
  }

  template <class Visit>
  void for_each_pair(Visit visit) {
    for (std::size_t k = 0; k < x_.size(); ++k) {
      for (int b = 0; b < bound_count(k); ++b) visit(bounds_[k][b]);
    }
    for (ElasticConstraint& constraint : constraints_) {
      visit(constraint.shortage);
      visit(constraint.excess);
    }
  }

  double mean_complementarity() {
    double sum = 0;
    double count = 0;
    for_each_pair([&](const ComplementaryPair& pair) {
      sum += pair.slack * pair.multiplier;
      ++count;
    });
    return sum / count;
  }

  /// Unit i's block of H (4), and its part of r (5) in `residual`. Curvatures enter by their sizes, so H is positive
  /// definite even where the problem is not convex.
  TridiagonalMatrix unit_system(std::size_t i, double mu, std::span<double> residual) const {
    std::vector<double> diagonal(periods_);
    std::vector<double> couplings(periods_);
    for (std::size_t t = 0, k = i; t < periods_; ++t, k += n_) {
      const auto& bounds = bounds_[k];
      const auto g = bound_values(k);
      const auto gradient = [&](int b) { return bounds[b].barrier_gradient(mu, g[b]); };
      diagonal[t] = kRegularisation / mu + bounds[kLow].barrier_hessian() + bounds[kHigh].barrier_hessian() +
                    std::abs(constraints_[t].lambda) * loss_curvatures_[i];
      residual[t] = gradient(kLow) - gradient(kHigh);
      for (std::size_t r = t; r < constraints_.size(); r += periods_) {
        residual[t] += constraints_[r].lambda * jacobian_[r * n_ + i];
      }
      const double p = std::clamp(x_[k], horizon_.box[k].low, horizon_.box[k].high);
      if (has_caps_) {
        const double curvature = lane::emission_derivatives(period(t).units[i].emission, p).curvature;
        diagonal[t] += std::abs(constraints_[periods_ + t].lambda * curvature) / scales_.emission;
      }
      if (t == 0) continue;
      couplings[t] = bounds[kRampDown].barrier_hessian() + bounds[kRampUp].barrier_hessian();
      const double of_ramps = gradient(kRampDown) - gradient(kRampUp);
      residual[t] += of_ramps;
      residual[t - 1] -= of_ramps;
    }
    return {diagonal, couplings};
  }

  /// Adds unit i's terms of (6): J H^-1 J' to the lower triangle of `schur`, and -J H^-1 r to `right_side`.
  void add_to_schur_complement(std::size_t i, const TridiagonalMatrix& hessian, std::vector<double> residual,
                               std::vector<double>& schur, std::vector<double>& right_side) const {
    hessian.solve(residual);
    std::vector<double> inverse(periods_);
    const std::size_t size = constraints_.size();
    for (std::size_t t = 0; t < periods_; ++t) {
      hessian.inverse_row(t, inverse);
      for (std::size_t r = t; r < size; r += periods_) {
        const double slope = jacobian_[r * n_ + i];
        right_side[r] -= slope * residual[t];
        for (std::size_t first = 0; first < size; first += periods_) {
          // Where a balance and a cap of one period meet, that is one entry, and not two.
          const std::size_t count = first + t > r ? t : t + 1;
          for (std::size_t s = 0, c = first; s < count; ++s, ++c) {
            schur[std::max(r, c) * size + std::min(r, c)] += slope * inverse[s] * jacobian_[c * n_ + i];
          }
        }
      }
    }
  }

  void find_newton_step(double mu) {
    // dlambda, from (6).
    const std::size_t size = constraints_.size();
    std::vector<double> schur(size * size);
    std::vector<double> dlambda(size);
    for (std::size_t r = 0; r < size; ++r) {
      const auto& [shortage, excess, lambda, value] = constraints_[r];
      schur[r * (size + 1)] = 1 / shortage.barrier_hessian() + 1 / excess.barrier_hessian();
      dlambda[r] = mu / excess.multiplier - mu / shortage.multiplier - value;
    }
    std::vector<TridiagonalMatrix> hessians;
    std::vector<std::vector<double>> residuals(n_, std::vector<double>(periods_));
    for (std::size_t i = 0; i < n_; ++i) {
      hessians.push_back(unit_system(i, mu, residuals[i]));
      add_to_schur_complement(i, hessians[i], residuals[i], schur, dlambda);
    }
    solve_symmetric(schur, dlambda);

    // dx, from (3).
    largest_dx_ = 0;
    for (std::size_t i = 0; i < n_; ++i) {
      std::vector<double>& step = residuals[i];
      for (std::size_t r = 0; r < size; ++r) step[r % periods_] += dlambda[r] * jacobian_[r * n_ + i];
      hessians[i].solve(step);
      for (std::size_t t = 0; t < periods_; ++t) {
        dx_[t * n_ + i] = step[t];
        // A NaN stays, and ends the method.
        if (!(std::abs(step[t]) <= largest_dx_) && !std::isnan(largest_dx_)) largest_dx_ = std::abs(step[t]);
      }
    }

    // The steps of the slacks and their multipliers.
    for (std::size_t r = 0; r < size; ++r) {
      constraints_[r].shortage.step_multiplier_by(mu, -dlambda[r]);
      constraints_[r].excess.step_multiplier_by(mu, dlambda[r]);
    }
    for (std::size_t k = 0; k < x_.size(); ++k) {
      const auto g = bound_values(k);
      const std::array<double, kBoundKinds> dg = {dx_[k], -dx_[k], rise_of(dx_, k), -rise_of(dx_, k)};
      for (int b = 0; b < bound_count(k); ++b) bounds_[k][b].step_to_slack(mu, g[b] + dg[b]);
    }
  }

  /// Goes as far as keeps every slack and multiplier positive, and returns that share of the Newton step.
  double take_step() {
    double length = 1;
    const auto keep_positive = [&length](double value, double step) {
      if (step < 0) length = std::min(length, -kFractionToBoundary * value / step);
    };
    for_each_pair([&](const ComplementaryPair& pair) {
      keep_positive(pair.slack, pair.slack_step);
      keep_positive(pair.multiplier, pair.multiplier_step);
    });
    for_each_pair([length](ComplementaryPair& pair) {
      pair.slack += length * pair.slack_step;
      pair.multiplier += length * pair.multiplier_step;
    });
    for (ElasticConstraint& constraint : constraints_) constraint.lambda += length * constraint.excess.multiplier_step;
    for (std::size_t k = 0; k < x_.size(); ++k) x_[k] += length * dx_[k];
    bound_miss_ = 0;
    for (std::size_t k = 0; k < x_.size(); ++k) {
      const auto g = bound_values(k);
      for (int b = 0; b < bound_count(k); ++b) bound_miss_ = std::max(bound_miss_, -g[b]);
    }
    return length;
  }

  [[nodiscard]] double work_of_an_iteration() const {
    const std::size_t size = constraints_.size();
    const std::size_t factoring = size * size * size / 6;
    return static_cast<double>(x_.size() * (200 + (has_caps_ ? 2 : 1) * size) + periods_ * day_.loss_matrix.size() +
                               factoring);
  }

  /// x, moved into its bounds if it is outside by the little that they were relaxed.
  [[nodiscard]] std::vector<double> outputs_within_bounds() const {
    std::vector<double> outputs = x_;
    for (std::size_t k = 0; k < outputs.size(); ++k) {
      const kernels::Ramp& ramp = day_.ramps[k % n_];
      if (k >= n_) outputs[k] = std::clamp(outputs[k], outputs[k - n_] - ramp.down, outputs[k - n_] + ramp.up);
      outputs[k] = std::clamp(outputs[k], horizon_.box[k].low, horizon_.box[k].high);
    }
    return outputs;
  }

  RelaxedSchedule result(double work) {
    RelaxedSchedule schedule{.outputs = outputs_within_bounds(), .work = work};
    schedule.worst_miss = linearise(schedule.outputs);
    schedule.last_surplus = constraints_[periods_ - 1].value;
    return schedule;
  }

  const DayModel& day_;
  const Horizon& horizon_;
  RelaxationGoal goal_;
  std::size_t n_;
  std::size_t periods_;
  bool has_caps_;
  dispatch::Weights scales_;  ///< Typical slopes, by which the emission is divided.
  std::vector<double> x_;
  std::vector<double> dx_;
  std::vector<std::array<ComplementaryPair, kBoundKinds>> bounds_;
  std::vector<ElasticConstraint> constraints_;
  std::vector<double> jacobian_;         ///< Of each constraint, by each unit of its own period.
  std::vector<double> loss_curvatures_;  ///< A diagonal that bounds the Hessian of the loss (Gershgorin).
  double bound_miss_ = lane::kInfinity;
  double largest_dx_ = lane::kInfinity;
};

}  // namespace

RelaxedSchedule solve_relaxed(const DayModel& day, const Horizon& horizon, RelaxationGoal goal) {
  return InteriorPoint(day, horizon, goal).solve();
}

}  // namespace gridswarm::day
