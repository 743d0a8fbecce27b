#include "host/decomposition/lagrangian.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "host/case/plain.hpp"
#include "host/limits/limits.hpp"

namespace gridswarm::decomposition {

LossEnclosure::LossEnclosure(const Subproblem& problem, std::span<const double> schedule, limits::Budget& budget)
    : problem_(problem) {
  const Case& system = problem.model->system;
  if (!system.loss) return;
  outputs_ = cases::lossy_outputs(system);
  std::vector<std::size_t> order(outputs_.size());
  std::iota(order.begin(), order.end(), 0);
  // The form must not depend on how many steps are left, or a longer search would not begin as a shorter one does.
  limits::Budget own = budget;
  own.step_limit = limits::Budget().step_limit;
  form_.emplace(*system.loss, order, own);
  budget.steps = own.steps;
  below_.resize(problem.model->width);
  above_.resize(problem.model->width);
  for (std::size_t k = 0; k < outputs_.size(); ++k) {
    below_[outputs_[k]] = form_->below[k];
    above_[outputs_[k]] = form_->above[k];
  }
  move_to(schedule);
}

void LossEnclosure::move_to(std::span<const double> schedule) {
  const std::size_t width = problem_.model->width;
  centre.assign(schedule.begin(), schedule.end());
  slopes.assign(centre.size(), 0);
  at_centre.assign(problem_.periods, form_->constant);
  for (std::size_t t = 0; t < problem_.periods; ++t) {
    const double* x = &centre[t * width];
    for (std::size_t i = 0; i < outputs_.size(); ++i) {
      double product = 0;
      for (std::size_t j = 0; j < outputs_.size(); ++j) product += form_->at(i, j) * x[outputs_[j]];
      slopes[t * width + outputs_[i]] = 2 * product + form_->linear[i];
      at_centre[t] += (product + form_->linear[i]) * x[outputs_[i]];
    }
  }
}

void Lagrangian::set(std::span<const RowPrice> prices, const LossEnclosure& loss) {
  const grid::GridModel& model = *problem_.model;
  smooth.assign(problem_.cells(), {});
  kinked_.resize(problem_.cells());
  for (std::vector<KinkedTerm>& terms : kinked_) terms.clear();
  constant = problem_.constant;
  allowance = 0;
  std::vector<std::vector<double>> accumulated(model.evaluator.rows.size());
  for (const RowPrice& price : prices) {
    if (price.price == 0) continue;
    const cases::CouplingRow& row = model.rows[price.row];
    const Interval range = problem_.limits_of(price.row, price.period);
    const double limit = price.price > 0 ? range.low : range.high;
    constant += price.price * limit;
    allowance += std::abs(price.price) * (row.tolerance + 64 * limits::kEpsilon * std::abs(limit));
    if (row.has_loss) add_loss(price, loss);
    if (row.accumulates) {
      accumulated[price.row].resize(problem_.periods);
      accumulated[price.row][price.period] += price.price;
    } else {
      add_row(price);
    }
  }
  for (std::size_t r = 0; r < accumulated.size(); ++r) {
    double later = 0;
    for (std::size_t t = accumulated[r].size(); t-- > 0;) add_row({r, t, later += accumulated[r][t]});
  }
}

void Lagrangian::add_row(const RowPrice& price) {
  const cases::CouplingRow& row = problem_.model->rows[price.row];
  for (const auto& [output, factor] : row.terms) {
    const std::size_t cell = price.period * problem_.model->width + output;
    if (row.quantity == cases::TermQuantity::kOutput) {
      smooth[cell].linear -= price.price * factor;
    } else if (row.quantity == cases::TermQuantity::kEmission) {
      smooth[cell].emission -= price.price;
    } else {
      kinked_[cell].push_back({price.row, factor, price.price});
    }
  }
}

void Lagrangian::add_loss(const RowPrice& price, const LossEnclosure& loss) {
  const std::size_t width = problem_.model->width;
  constant += price.price * loss.at_centre[price.period];
  for (std::size_t cell = price.period * width; cell < (price.period + 1) * width; ++cell) {
    smooth[cell].linear += price.price * loss.slopes[cell];
    smooth[cell].square += price.price * loss.curvature(cell, price.price > 0);
    smooth[cell].centre = loss.centre[cell];
    constant -= price.price * loss.slopes[cell] * loss.centre[cell];
  }
}

std::optional<std::size_t> Lagrangian::add_ramps(std::span<const double> ramp_prices,
                                                 std::span<const Interval> domains) {
  const grid::GridModel& model = *problem_.model;
  const auto is_undecided = [&](std::size_t cell) { return problem_.may_be_off(cell) && domains[cell].low <= 0; };
  std::optional<std::size_t> undecided;
  double dearest = 1e-6 * model.typical_price;
  for (std::size_t cell = 0; cell < ramp_prices.size(); ++cell) {
    const double price = ramp_prices[cell];
    if (price == 0) continue;
    const Interval changes = model.changes[problem_.output_of(cell)];
    const double limit = price > 0 ? changes.low : changes.high;
    const std::size_t before = cell - model.width;
    if (!std::isfinite(limit)) continue;
    if (is_undecided(cell) || is_undecided(before)) {
      if (std::abs(price) > dearest) undecided = is_undecided(cell) ? cell : before;
      dearest = std::max(dearest, std::abs(price));
      continue;
    }
    constant += price * limit;
    allowance += std::abs(price) * (limits::kConstraintTolerance + 64 * limits::kEpsilon * std::abs(limit));
    smooth[cell].linear -= price;
    smooth[before].linear += price;
  }
  return undecided;
}

double Lagrangian::kinked(std::size_t cell, double x) const {
  const grid::GridModel& model = *problem_.model;
  double sum = 0;
  for (const auto& [row, factor, price] : kinked_[cell]) {
    sum -= price * model.term(model.rows[row], problem_.output_of(cell), factor, problem_.period_of(cell), x);
  }
  return sum;
}

double Lagrangian::added(std::size_t cell, double x) const {
  const bool emits = smooth[cell].emission != 0 && !problem_.is_off(cell, x);
  return smooth[cell].value(x, kinked(cell, x), emits ? problem_.curve(cell).emission(x).value : 0);
}

double Lagrangian::priced(const Asset& asset, std::span<const double> point) const {
  double sum = cost_of(problem_, asset, point);
  for (std::size_t k = 0; k < point.size(); ++k) sum += added(asset.cells[k], point[k]);
  return sum;
}

}  // namespace gridswarm::decomposition
