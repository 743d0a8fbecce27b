#include "host/decomposition/master_rows.hpp"

#include <algorithm>
#include <cmath>

namespace gridswarm::decomposition {
namespace {

/// In MW.
constexpr double kBroken = 1e-8;

}  // namespace

MasterRows::MasterRows(const Subproblem& problem, const LossEnclosure& loss, std::span<const RowPrice> guess)
    : problem_(problem),
      model_(*problem.model),
      loss_(loss),
      is_present_(2 * model_.rows.size() * problem.periods),
      terms_(problem.cells()) {
  std::vector<double> guessed(model_.rows.size() * problem.periods);
  for (const RowPrice& price : guess)
    guessed[price.row * problem.periods + price.period] += price.price / model_.row_scales[price.row];
  for (std::size_t k = 0; k < guessed.size(); ++k) {
    const std::size_t r = k / problem.periods;
    const std::size_t t = k % problem.periods;
    const Interval range = problem.limits_of(r, t);
    const bool is_equation = range.width() == 0;
    // The two sides of a balance with losses are bounded by different forms.
    if (is_equation && !model_.rows[r].has_loss) {
      add({r, t, Side::kBoth}, guessed[k]);
    } else if (is_equation || std::abs(guessed[k]) > 1e-6 * model_.typical_price) {
      add({r, t, guessed[k] < 0 ? Side::kUpper : Side::kLower}, guessed[k]);
    } else if (model_.rows[r].kind == Violation::Kind::kReserve) {
      add({r, t, Side::kLower}, 0);
    }
  }
}

void MasterRows::add(const Entry& entry, double price) {
  const cases::CouplingRow& row = model_.rows[entry.row];
  for (std::size_t t = row.accumulates ? 0 : entry.t; t <= entry.t; ++t) {
    for (const auto& [output, factor] : row.terms) terms_[t * model_.width + output].emplace_back(list_.size(), factor);
  }
  const std::size_t place = 2 * (entry.row * problem_.periods + entry.t);
  if (entry.side != Side::kUpper) is_present_[place] = true;
  if (entry.side != Side::kLower) is_present_[place + 1] = true;
  list_.push_back(entry);
  centre.push_back(price);
}

double MasterRows::limit_of(const Entry& entry) const {
  if (entry.ramp_into) {
    const Interval changes = model_.changes[problem_.output_of(*entry.ramp_into)];
    return entry.side == Side::kUpper ? changes.high : changes.low;
  }
  const Interval range = problem_.limits_of(entry.row, entry.t);
  const double loss = model_.rows[entry.row].has_loss ? loss_.at_centre[entry.t] : 0;
  return model_.row_scales[entry.row] * ((entry.side == Side::kUpper ? range.high : range.low) + loss);
}

double MasterRows::term(const Entry& entry, std::size_t cell, double factor, double x) const {
  if (entry.ramp_into) return factor * x;
  const cases::CouplingRow& row = model_.rows[entry.row];
  if (row.has_loss) return x - loss_.change(cell, x, entry.side == Side::kLower);
  if (row.quantity == cases::TermQuantity::kOutput) return factor * x;
  return model_.row_scales[entry.row] * model_.term(row, problem_.output_of(cell), factor, problem_.period_of(cell), x);
}

std::vector<double> MasterRows::targets() const {
  std::vector<double> all;
  all.reserve(list_.size());
  for (const Entry& entry : list_) all.push_back(limit_of(entry));
  return all;
}

Interval MasterRows::signs(std::size_t k) const {
  return {list_[k].side == Side::kLower ? 0 : -limits::kInfinity,
          list_[k].side == Side::kUpper ? 0 : limits::kInfinity};
}

std::vector<RowPrice> MasterRows::prices(std::span<const double> multipliers) const {
  std::vector<RowPrice> all;
  all.reserve(list_.size());
  for (std::size_t k = 0; k < list_.size(); ++k) {
    if (!list_[k].ramp_into)
      all.push_back({list_[k].row, list_[k].t, signs(k).nearest(multipliers[k]) * model_.row_scales[list_[k].row]});
  }
  return all;
}

std::vector<double> MasterRows::ramp_prices(std::span<const double> multipliers) const {
  std::vector<double> all;
  for (std::size_t k = 0; k < list_.size(); ++k) {
    if (!list_[k].ramp_into) continue;
    all.resize(problem_.cells());
    all[*list_[k].ramp_into] += signs(k).nearest(multipliers[k]);
  }
  return all;
}

bool MasterRows::add_broken_ramps(const Asset& asset, std::span<const double> mean) {
  const std::size_t before = list_.size();
  const Interval changes = model_.changes[problem_.output_of(asset.cells[0])];
  for (std::size_t t = 1; t < asset.cells.size(); ++t) {
    const std::size_t from = asset.cells[t - 1];
    const std::size_t to = asset.cells[t];
    const double change = mean[to] - mean[from];
    if (problem_.may_be_off(from) || problem_.may_be_off(to) || changes.excess(change) <= 10 * kBroken) continue;
    terms_[from].emplace_back(list_.size(), -1);
    terms_[to].emplace_back(list_.size(), 1);
    list_.push_back({0, t, change > 0 ? Side::kUpper : Side::kLower, to});
    centre.push_back(0);
  }
  return list_.size() > before;
}

void MasterRows::fill(const Asset& asset, numerics::MasterColumn& column) const {
  column.entries.clear();
  for (std::size_t k = 0; k < asset.cells.size(); ++k) {
    for (const auto& [row, factor] : terms_[asset.cells[k]]) {
      const double value = term(list_[row], asset.cells[k], factor, column.point[k]);
      if (value != 0) column.entries.push_back({row, value});
    }
  }
}

/// Of its own period alone.
double MasterRows::mixed_sum(const Entry& entry, const CellMixtures& mixtures) const {
  double sum = 0;
  for (const auto& [output, factor] : model_.rows[entry.row].terms) {
    const std::size_t cell = entry.t * model_.width + output;
    for (const auto& [x, weight] : mixtures[cell]) sum += weight * term(entry, cell, factor, x);
  }
  return sum;
}

bool MasterRows::add_broken_rows(const CellMixtures& mixtures) {
  std::vector<std::pair<double, Entry>> broken;
  for (std::size_t r = 0; r < model_.rows.size(); ++r) {
    const bool accumulates = model_.rows[r].accumulates;
    for (const Side side : {Side::kLower, Side::kUpper}) {
      double sum = 0;
      for (std::size_t t = 0; t < problem_.periods; ++t) {
        const Entry entry{r, t, side};
        const bool is_wanted = !is_present_[2 * (r * problem_.periods + t) + (side == Side::kUpper ? 1 : 0)] &&
                               std::isfinite(limit_of(entry));
        if (accumulates || is_wanted) sum = (accumulates ? sum : 0) + mixed_sum(entry, mixtures);
        const double excess = side == Side::kUpper ? sum - limit_of(entry) : limit_of(entry) - sum;
        if (is_wanted && excess > kBroken) broken.emplace_back(-excess, entry);
      }
    }
  }
  std::ranges::stable_sort(broken, {}, &std::pair<double, Entry>::first);
  broken.resize(std::min(broken.size(), 8 + 2 * problem_.periods));
  for (const auto& [excess, entry] : broken) add(entry, 0);
  return !broken.empty();
}

}  // namespace gridswarm::decomposition
