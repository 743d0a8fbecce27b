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

/// A quantity that must stay positive, and its multiplier. Their product goes to 0 along the path.
struct Pair {
  double slack = 1;
  double price = 1;
  double slack_step = 0;
  double price_step = 0;

  [[nodiscard]] double stiffness() const { return price / slack; }
  /// How hard a wall that is `room` away pushes.
  [[nodiscard]] double push(double target, double room) const { return (target - price * (room - slack)) / slack; }
  void aim_slack(double target, double new_room) {
    slack_step = new_room - slack;
    price_step = (target - price * new_room) / slack;
  }
  void aim_price(double target, double change) {
    price_step = change;
    slack_step = (target - slack * (price + change)) / price;
  }
};

/// One period's balance or cap: value + shortage - excess = 0.
struct Row {
  Pair shortage;
  Pair excess;
  double price = 0;
  double value = 0;
};

/// The cost's smooth part. Several fuels are replaced by the parabola through the ends and the middle.
lane::Derivatives<double> smooth_model(const dispatch::PeriodModel& model, std::size_t i, double p) {
  const auto curves = model.curves_of(i);
  const double low = curves.front().low;
  const double half = 0.5 * (curves.back().high - low);
  if (curves.size() == 1 || half == 0) return lane::smooth_derivatives(curves[0], p);
  const auto middle = std::ranges::find_if(curves, [&](const auto& curve) { return curve.high >= low + half; });
  const double first = lane::cost_on(curves.front(), low);
  const double last = lane::cost_on(curves.back(), curves.back().high);
  const double curvature = std::max(first - 2 * lane::cost_on(*middle, low + half) + last, 0.0) / (half * half);
  return {(last - first) / (2 * half) + curvature * (p - low - half), curvature};
}

/// Simpson's rule on that model's slope, which is exact for it.
double smooth_cost_above_minimum(const dispatch::PeriodModel& model, std::size_t i, double p) {
  const double low = model.curves_of(i).front().low;
  const auto slope = [&](double at) { return smooth_model(model, i, at).slope; };
  return (p - low) * (slope(low) + 4 * slope(0.5 * (low + p)) + slope(p)) / 6;
}

class InteriorPoint {
 public:
  InteriorPoint(const DayModel& day, const Stretch& stretch, Goal goal)
      : day_(day),
        stretch_(stretch),
        goal_(goal),
        n_(day.units()),
        periods_(stretch.periods),
        kinds_(period(0).table.has_cap && goal != Goal::kLastShort ? 2 : 1),
        scales_(dispatch::typical_slopes(period(0))),
        x_(n_ * periods_),
        step_(x_.size()),
        walls_(x_.size()),
        slopes_(kinds_ * x_.size()),
        loss_bends_(n_),
        rows_(kinds_ * periods_) {
    double size = 1;
    for (std::size_t k = 0; k < x_.size(); ++k) {
      x_[k] = 0.5 * (stretch.box[k].low + stretch.box[k].high);
      size = std::max(size, stretch.box[k].high - x_[k]);
    }
    for (std::size_t k = 0; k < day.loss_matrix.size(); ++k) loss_bends_[k / n_] += 2 * std::abs(day.loss_matrix[k]);
    for (auto& walls : walls_) walls.fill({size, 1});
    for (std::size_t r = 0; r < rows_.size(); ++r) {
      const bool last = r + 1 == periods_;
      const double price = goal == Goal::kCheapest ? 1e3 : goal == Goal::kLastShort && last ? 1e-3 : 1;
      rows_[r].price = r < periods_ ? 0 : 0.5;
      rows_[r].shortage = {size / price, price - rows_[r].price};
      rows_[r].excess = r < periods_ ? Pair{size / price, price} : Pair{size, rows_[r].price};
    }
  }

  Relaxed solve() {
    constexpr int kMostSteps = 200;
    const double least_target = goal_ == Goal::kFeasible ? 1e-12 : 1e-9;
    // The losses' curvature is only bounded, not known, so with them the path is followed slowly.
    const double least_shrink = day_.loss_matrix.empty() || goal_ != Goal::kCheapest ? 0.1 : 0.5;
    Relaxed result;
    double stride = 1;
    for (int count = 0; count < kMostSteps; ++count) {
      const double missed = measure(x_);
      const double gap = mean_gap();
      if (goal_ == Goal::kFeasible && missed < 1e-9 && wall_error_ < 1e-11) break;
      if (gap < 2 * least_target && (missed < 1e-7 || gap * 1e6 < missed) && longest_step_ < 1e-5) break;
      // A small target damps the steps, and only long ones cure a miss that losses or emission barely let change.
      const bool travelling = missed > 1e-7 && longest_step_ > 1e-2 && count < kMostSteps - 30;
      const double target = std::max(gap * std::clamp(1 - stride, least_shrink, 0.9), travelling ? 1e-7 : least_target);
      find_step(target);
      const std::size_t factoring = rows_.size() * rows_.size() * rows_.size() / 6;
      result.work += static_cast<double>(x_.size() * (200 + kinds_ * rows_.size()) +
                                         periods_ * day_.loss_matrix.size() + factoring);
      if (!std::isfinite(longest_step_)) break;
      stride = take_step();
    }
    result.outputs = within_ramps();
    result.worst_miss = measure(result.outputs);
    result.last_surplus = rows_[periods_ - 1].value;
    for (std::size_t k = 0; k < x_.size(); ++k) {
      result.smooth_cost += smooth_cost_above_minimum(period(k / n_), k % n_, result.outputs[k]);
    }
    for (std::size_t r = periods_; r < rows_.size(); ++r) {
      result.emission_prices.push_back(rows_[r].price * scales_.cost / scales_.emission);
    }
    return result;
  }

 private:
  enum { kLow, kHigh, kFall, kRise, kWalls };

  [[nodiscard]] const dispatch::PeriodModel& period(std::size_t t) const { return day_.periods[stretch_.first + t]; }
  [[nodiscard]] int wall_count(std::size_t k) const { return k < n_ ? kFall : kWalls; }

  /// A hair wider than the truth, so that there is an interior even if a unit cannot move.
  [[nodiscard]] std::array<double, kWalls> rooms(std::size_t k, double p, double rise) const {
    const kernels::Ramp& ramp = day_.ramps[k % n_];
    const double hair = 2e-12 + 0x1p-50 * std::abs(p);
    return {p - stretch_.box[k].low + hair, stretch_.box[k].high - p + hair, rise + ramp.down + hair,
            ramp.up - rise + hair};
  }
  [[nodiscard]] double rise_of(const std::vector<double>& values, std::size_t k) const {
    return k < n_ ? 0 : values[k] - values[k - n_];
  }

  /// Sets the rows' values and slopes. Returns the worst imbalance, or more if a cap is exceeded.
  double measure(const std::vector<double>& x) {
    double worst = 0;
    for (std::size_t t = 0; t < periods_; ++t) {
      const auto outputs = std::span(x).subspan(t * n_, n_);
      rows_[t].value = day_.surplus(stretch_.first + t, outputs, std::span(slopes_).subspan(t * n_, n_));
      worst = std::max(std::abs(rows_[t].value), worst);
      if (kinds_ == 1) continue;
      const double headroom = period(t).table.emission_cap - period(t).emission(outputs);
      rows_[periods_ + t].value = headroom / scales_.emission;
      if (headroom < -2e-10) worst = std::max(worst, 2 * kernels::kBalanceSlack - headroom / scales_.emission);
      for (std::size_t i = 0; i < n_; ++i) {
        const double slope = lane::emission_derivatives(period(t).units[i].emission, outputs[i]).slope;
        slopes_[x.size() + t * n_ + i] = -slope / scales_.emission;
      }
    }
    return worst;
  }

  template <class Visit>
  void for_pairs(Visit visit) {
    for (std::size_t k = 0; k < x_.size(); ++k) {
      for (int w = 0; w < wall_count(k); ++w) visit(walls_[k][w]);
    }
    for (Row& row : rows_) {
      visit(row.shortage);
      visit(row.excess);
    }
  }

  double mean_gap() {
    double sum = 0;
    double count = 0;
    for_pairs([&](const Pair& pair) {
      sum += pair.slack * pair.price;
      ++count;
    });
    return sum / count;
  }

  /// Unit i's matrix, with the forces on its outputs in `forces`.
  Chain chain_of(std::size_t i, double target, std::span<double> forces) const {
    std::vector<double> diagonal(periods_);
    std::vector<double> links(periods_);
    for (std::size_t t = 0, k = i; t < periods_; ++t, k += n_) {
      const auto& walls = walls_[k];
      const auto room = rooms(k, x_[k], rise_of(x_, k));
      // The first term keeps the rows' system within the precision of a double.
      diagonal[t] = 1e-14 / target + walls[kLow].stiffness() + walls[kHigh].stiffness() +
                    std::abs(rows_[t].price) * loss_bends_[i];
      forces[t] = walls[kLow].push(target, room[kLow]) - walls[kHigh].push(target, room[kHigh]);
      for (std::size_t r = t; r < rows_.size(); r += periods_) forces[t] += rows_[r].price * slopes_[r * n_ + i];
      const double p = std::clamp(x_[k], stretch_.box[k].low, stretch_.box[k].high);
      if (kinds_ == 2) {
        const double bend = lane::emission_derivatives(period(t).units[i].emission, p).curvature;
        diagonal[t] += std::abs(rows_[periods_ + t].price * bend) / scales_.emission;
      }
      if (goal_ == Goal::kCheapest) {
        const lane::Derivatives<double> cost = smooth_model(period(t), i, p);
        diagonal[t] += std::abs(cost.curvature) / scales_.cost;
        forces[t] -= cost.slope / scales_.cost;
      }
      if (t == 0) continue;
      links[t] = walls[kFall].stiffness() + walls[kRise].stiffness();
      const double pull = walls[kFall].push(target, room[kFall]) - walls[kRise].push(target, room[kRise]);
      forces[t] += pull;
      forces[t - 1] -= pull;
    }
    return {diagonal, links};
  }

  /// Takes unit i out of the system for the rows' prices.
  void eliminate(std::size_t i, const Chain& chain, std::vector<double> forces, std::vector<double>& matrix,
                 std::vector<double>& wanted) const {
    chain.solve(forces);
    std::vector<double> inverse(periods_);
    const std::size_t size = rows_.size();
    for (std::size_t t = 0; t < periods_; ++t) {
      chain.inverse_row(t, inverse);
      for (std::size_t r = t; r < size; r += periods_) {
        const double slope = slopes_[r * n_ + i];
        wanted[r] -= slope * forces[t];
        for (std::size_t first = 0; first < size; first += periods_) {
          // Where a balance and a cap of one period meet, that is one entry, and not two.
          const std::size_t count = first + t > r ? t : t + 1;
          for (std::size_t s = 0, c = first; s < count; ++s, ++c) {
            matrix[std::max(r, c) * size + std::min(r, c)] += slope * inverse[s] * slopes_[c * n_ + i];
          }
        }
      }
    }
  }

  void find_step(double target) {
    const std::size_t size = rows_.size();
    std::vector<double> matrix(size * size);
    std::vector<double> price_steps(size);
    for (std::size_t r = 0; r < size; ++r) {
      const Row& row = rows_[r];
      matrix[r * (size + 1)] = 1 / row.shortage.stiffness() + 1 / row.excess.stiffness();
      price_steps[r] = target / row.excess.price - target / row.shortage.price - row.value;
    }
    std::vector<Chain> chains;
    std::vector<std::vector<double>> forces(n_, std::vector<double>(periods_));
    for (std::size_t i = 0; i < n_; ++i) {
      chains.push_back(chain_of(i, target, forces[i]));
      eliminate(i, chains[i], forces[i], matrix, price_steps);
    }
    solve_symmetric(matrix, price_steps);

    longest_step_ = 0;
    for (std::size_t i = 0; i < n_; ++i) {
      for (std::size_t r = 0; r < size; ++r) forces[i][r % periods_] += price_steps[r] * slopes_[r * n_ + i];
      chains[i].solve(forces[i]);
      for (std::size_t t = 0; t < periods_; ++t) {
        step_[t * n_ + i] = forces[i][t];
        if (!(std::abs(forces[i][t]) <= longest_step_) && !std::isnan(longest_step_))
          longest_step_ = std::abs(forces[i][t]);
      }
    }
    for (std::size_t r = 0; r < size; ++r) {
      rows_[r].shortage.aim_price(target, -price_steps[r]);
      rows_[r].excess.aim_price(target, price_steps[r]);
    }
    for (std::size_t k = 0; k < x_.size(); ++k) {
      const auto room = rooms(k, x_[k], rise_of(x_, k));
      const std::array<double, kWalls> change = {step_[k], -step_[k], rise_of(step_, k), -rise_of(step_, k)};
      for (int w = 0; w < wall_count(k); ++w) walls_[k][w].aim_slack(target, room[w] + change[w]);
    }
  }

  /// Goes as far as keeps every pair positive, and returns that share of the step.
  double take_step() {
    double stride = 1;
    for_pairs([&stride](const Pair& pair) {
      if (pair.slack_step < 0) stride = std::min(stride, -0.99 * pair.slack / pair.slack_step);
      if (pair.price_step < 0) stride = std::min(stride, -0.99 * pair.price / pair.price_step);
    });
    for_pairs([stride](Pair& pair) {
      pair.slack += stride * pair.slack_step;
      pair.price += stride * pair.price_step;
    });
    for (Row& row : rows_) row.price += stride * row.excess.price_step;
    for (std::size_t k = 0; k < x_.size(); ++k) x_[k] += stride * step_[k];
    wall_error_ = 0;
    for (std::size_t k = 0; k < x_.size(); ++k) {
      const auto room = rooms(k, x_[k], rise_of(x_, k));
      for (int w = 0; w < wall_count(k); ++w) wall_error_ = std::max(wall_error_, -room[w]);
    }
    return stride;
  }

  [[nodiscard]] std::vector<double> within_ramps() const {
    std::vector<double> outputs = x_;
    for (std::size_t k = 0; k < outputs.size(); ++k) {
      const kernels::Ramp& ramp = day_.ramps[k % n_];
      if (k >= n_) outputs[k] = std::clamp(outputs[k], outputs[k - n_] - ramp.down, outputs[k - n_] + ramp.up);
      outputs[k] = std::clamp(outputs[k], stretch_.box[k].low, stretch_.box[k].high);
    }
    return outputs;
  }

  const DayModel& day_;
  const Stretch& stretch_;
  Goal goal_;
  std::size_t n_;
  std::size_t periods_;
  std::size_t kinds_;  ///< Of rows: the balances, and after them any caps.
  dispatch::Weights scales_;
  std::vector<double> x_;
  std::vector<double> step_;
  std::vector<std::array<Pair, kWalls>> walls_;
  std::vector<double> slopes_;      ///< Of each row, by each unit of its period.
  std::vector<double> loss_bends_;  ///< A diagonal that bounds the curvature of the loss.
  std::vector<Row> rows_;
  double wall_error_ = lane::kInfinity;
  double longest_step_ = lane::kInfinity;
};

}  // namespace

Relaxed solve_relaxed(const DayModel& day, const Stretch& stretch, Goal goal) {
  return InteriorPoint(day, stretch, goal).solve();
}

}  // namespace gridswarm::day
