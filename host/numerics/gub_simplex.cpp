#include "host/numerics/gub_simplex.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace gridswarm::numerics {
namespace {

constexpr double kLeastPivot = 1e-9;
/// A weight may fall below 0 by this much, if that allows a larger pivot.
constexpr double kFeasibility = 1e-11;

void subtract_multiple(double* from, double factor, const double* row, std::size_t size) {
  if (factor == 0) return;
  std::size_t k = 0;
  for (; k + 2 <= size; k += 2) {  // In pairs, which the compiler makes vectors of.
    const double first = from[k] - factor * row[k];
    const double second = from[k + 1] - factor * row[k + 1];
    from[k] = first;
    from[k + 1] = second;
  }
  if (k < size) from[k] -= factor * row[k];
}

}  // namespace

template <class Add>
void GubSimplex::for_entries(const Basic& basic, Add add) const {
  if (basic.column == nullptr) return add(basic.row, basic.sign);
  for (const auto& [row, value] : basic.column->entries) add(row, value);
  for (const auto& [row, value] : keys_[basic.set].column->entries) add(row, -value);
}

GubSimplex::Basic GubSimplex::artificial(int row, double sign) const {
  return {.row = row, .sign = sign, .cost = sign > 0 ? ranges_[row].high : -ranges_[row].low};
}

void GubSimplex::restart(std::vector<double> targets, std::span<MasterColumn* const> keys) {
  targets_ = std::move(targets);
  m_ = targets_.size();
  ranges_.resize(m_);
  keys_.clear();
  for (MasterColumn* column : keys) keys_.push_back({.column = column, .set = keys_.size(), .cost = column->cost});
  key_rates_.assign(keys_.size(), 0);
  use_artificial_basis();
}

void GubSimplex::use_artificial_basis() {
  std::vector<double> missing = targets_;
  for (Basic& key : keys_) {
    key.value = 1;
    for (const auto& [row, value] : key.column->entries) missing[row] -= value;
  }
  working_.clear();
  inverse_.assign(m_ * m_, 0);
  for (std::size_t r = 0; r < m_; ++r) {
    working_.emplace_back(artificial(static_cast<int>(r), missing[r] < 0 ? -1 : 1)).value = std::abs(missing[r]);
    inverse_[r * m_ + r] = working_[r].sign;
  }
  updates_ = 0;
}

/// Removes the rounding that the updates have gathered, by letting each column enter an artificial basis again.
void GubSimplex::refactorise() {
  const std::vector<Basic> wanted = working_;
  use_artificial_basis();
  std::vector<double> missing(m_);
  for (std::size_t r = 0; r < m_; ++r) missing[r] = working_[r].sign * working_[r].value;
  std::vector<bool> is_taken(m_);
  for (const bool artificials : {true, false}) {
    for (const Basic& basic : wanted) {
      if ((basic.column == nullptr) != artificials) continue;
      find_direction(basic);
      std::size_t place = m_;
      for (std::size_t i = 0; i < m_; ++i) {
        if (!is_taken[i] && (place == m_ || std::abs(direction_[i]) > std::abs(direction_[place]))) place = i;
      }
      if (!(std::abs(direction_[place]) > kFeasibility)) return use_artificial_basis();
      replace(place, basic);
      is_taken[place] = true;
    }
  }
  constexpr double kLostFeasibility = -1e-6;
  for (std::size_t i = 0; i < m_; ++i) {
    Basic& basic = working_[i];
    basic.value = 0;
    for (std::size_t r = 0; r < m_; ++r) basic.value += inverse_[i * m_ + r] * missing[r];
    if (basic.column != nullptr) keys_[basic.set].value -= basic.value;
  }
  const auto is_lost = [](const Basic& basic) { return !(basic.value > kLostFeasibility); };
  if (std::ranges::any_of(working_, is_lost) || std::ranges::any_of(keys_, is_lost)) use_artificial_basis();
  updates_ = 0;
}

void GubSimplex::penalise(const std::function<double(std::size_t, const MasterColumn&)>& penalty) {
  for (std::vector<Basic>* list : {&keys_, &working_}) {
    for (Basic& basic : *list) {
      if (basic.column != nullptr) basic.cost = basic.column->cost + penalty(basic.set, *basic.column);
    }
  }
}

void GubSimplex::update_multipliers() {
  y_.assign(m_, 0);
  for (std::size_t i = 0; i < m_; ++i) {
    const Basic& basic = working_[i];
    subtract_multiple(y_.data(), (basic.column != nullptr ? keys_[basic.set].cost : 0) - basic.cost, &inverse_[i * m_],
                      m_);
  }
}

double GubSimplex::priced(const MasterColumn& column, double cost) const {
  // Two sums, which do not wait for each other.
  double other = 0;
  const std::vector<MasterColumn::Entry>& entries = column.entries;
  std::size_t k = 0;
  for (; k + 2 <= entries.size(); k += 2) {
    cost -= y_[entries[k].row] * entries[k].value;
    other -= y_[entries[k + 1].row] * entries[k + 1].value;
  }
  return cost + other - (k < entries.size() ? y_[entries[k].row] * entries[k].value : 0);
}

double GubSimplex::reduced_cost(std::size_t set, const MasterColumn& column) const {
  return priced(column, column.cost) - priced(*keys_[set].column, keys_[set].cost);
}

double GubSimplex::reduced_cost(const Basic& entering) const {
  if (entering.column == nullptr) return entering.cost - entering.sign * y_[entering.row];
  return reduced_cost(entering.set, *entering.column);
}

/// The best column for each set, and the artificial ones that would gain, with the most promising first.
std::vector<std::pair<double, GubSimplex::Basic>> GubSimplex::candidates(std::span<const ColumnMenu> menus,
                                                                         double tolerance, limits::Budget& budget) {
  ++passes_;
  const auto price_once = [&](MasterColumn& column) {
    if (std::exchange(column.priced_at, passes_) != passes_) {
      column.priced = priced(column, column.cost);
      budget.steps += 1 + std::ssize(column.entries) / 16;
    }
    return column.priced;
  };
  std::vector<std::pair<double, Basic>> found;
  for (const ColumnMenu& menu : menus) {
    MasterColumn* best = nullptr;
    for (MasterColumn* column : menu.columns) {
      price_once(*column);
      if (best == nullptr || column->priced < best->priced) best = column;
    }
    budget.steps += std::ssize(menu.columns) / 8 + std::ssize(menu.sets);
    for (const std::size_t set : menu.sets) {
      const Basic& key = keys_[set];
      key.column->last_used = passes_;
      const double gain = best == nullptr ? 0 : best->priced - price_once(*key.column) - (key.cost - key.column->cost);
      if (gain < -tolerance) found.push_back({gain, {.column = best, .set = set, .cost = best->cost}});
    }
  }
  // An artificial column counts MW, of which it takes about this many to match a whole column.
  constexpr double kTypicalMiss = 100;
  for (std::size_t r = 0; r < m_; ++r) {
    if (working_[r].column != nullptr) working_[r].column->last_used = passes_;
    for (const double sign : {1, -1}) {
      const Basic miss = artificial(static_cast<int>(r), sign);
      if (const double gain = kTypicalMiss * reduced_cost(miss); gain < -tolerance) found.emplace_back(gain, miss);
    }
  }
  std::ranges::stable_sort(found, {}, &std::pair<double, Basic>::first);
  return found;
}

void GubSimplex::optimise(std::span<const ColumnMenu> menus, std::span<const limits::Interval> price_ranges,
                          double tolerance, limits::Budget& budget) {
  ranges_.assign(price_ranges.begin(), price_ranges.end());
  for (Basic& basic : working_) {
    if (basic.column == nullptr) basic.cost = artificial(basic.row, basic.sign).cost;
  }
  const auto size = static_cast<std::int64_t>(m_);
  // Rounding can make the method cycle, and any multipliers give a valid bound.
  const std::int64_t most_pivots = 100 + 20 * (size + std::ssize(keys_));
  for (std::int64_t pivots = 0, before = -1;;) {
    if (updates_ > 200 + 4 * m_) {
      refactorise();
      budget.steps += size * size * size / 16;
    }
    update_multipliers();
    budget.steps += 4 + size * size / 32;
    if (pivots == before || pivots >= most_pivots ||
        (size * size * (pivots - before) > 100'000 && budget.is_cut_short()))
      return;
    before = pivots;
    for (const auto& [gain, entering] : candidates(menus, tolerance, budget)) {
      // Earlier pivots may have taken most of its gain away, and then a fresh pass finds better ones.
      const double now = reduced_cost(entering);
      if (!(now < (entering.column != nullptr ? std::min(-tolerance, gain / 4) : gain / 400)) || !enter(entering))
        continue;
      ++pivots;
      budget.steps += 8 + size * size / 12;
    }
  }
}

void GubSimplex::find_direction(const Basic& entering) {
  std::vector<double> column(m_);
  for_entries(entering, [&column](int row, double value) { column[row] += value; });
  direction_.assign(m_, 0);
  for (std::size_t r = 0; r < m_; ++r) {
    if (column[r] == 0) continue;
    for (std::size_t i = 0; i < m_; ++i) direction_[i] += inverse_[i * m_ + r] * column[r];
  }
}

/// The ratio test is that of Harris (1973): of the columns that are about the first to reach 0, the steepest leaves.
bool GubSimplex::enter(Basic entering) {
  find_direction(entering);
  std::vector<std::size_t> moving_keys;
  const auto move_key = [&](std::size_t set, double rate) {
    if (std::ranges::find(moving_keys, set) == moving_keys.end()) {
      moving_keys.push_back(set);
      key_rates_[set] = 0;
    }
    key_rates_[set] += rate;
  };
  if (entering.column != nullptr) move_key(entering.set, 1);
  for (std::size_t i = 0; i < m_; ++i) {
    if (working_[i].column != nullptr) move_key(working_[i].set, -direction_[i]);
  }
  const auto for_each_moving = [&](auto visit) {
    for (std::size_t i = 0; i < m_; ++i) visit(working_[i], direction_[i]);
    for (const std::size_t set : moving_keys) visit(keys_[set], key_rates_[set]);
  };
  double longest = limits::kInfinity;
  for_each_moving([&](const Basic& basic, double rate) {
    if (rate > kLeastPivot) longest = std::min(longest, (std::max(basic.value, 0.0) + kFeasibility) / rate);
  });
  Basic* leaving = nullptr;
  double steepest = kLeastPivot;
  for_each_moving([&](Basic& basic, double rate) {
    if (rate <= steepest || basic.value > longest * rate) return;
    steepest = rate;
    leaving = &basic;
  });
  if (leaving == nullptr) return false;
  entering.value = std::max(leaving->value, 0.0) / steepest;
  for_each_moving([&](Basic& basic, double rate) { basic.value -= entering.value * rate; });

  std::size_t place = 0;
  if (leaving->column != nullptr && leaving == &keys_[leaving->set]) {
    const auto is_sibling = [set = leaving->set](const Basic& basic) {
      return basic.column != nullptr && basic.set == set;
    };
    place = std::ranges::find_if(working_, is_sibling) - working_.begin();
    if (place == m_) {
      *leaving = entering;
      return true;
    }
    swap_with_key(place);
    direction_[place] = steepest;
  } else {
    place = leaving - working_.data();
  }
  const double gain = reduced_cost(entering);
  replace(place, entering);
  subtract_multiple(y_.data(), -gain, &inverse_[place * m_], m_);
  return true;
}

/// The old key's weight is 1 less those of the set's other columns, so its row of the inverse is minus their sum.
void GubSimplex::swap_with_key(std::size_t place) {
  const std::size_t set = working_[place].set;
  double* row = &inverse_[place * m_];
  for (std::size_t r = 0; r < m_; ++r) row[r] = -row[r];
  for (std::size_t i = 0; i < m_; ++i) {
    if (i != place && working_[i].column != nullptr && working_[i].set == set)
      subtract_multiple(row, 1, &inverse_[i * m_], m_);
  }
  std::swap(keys_[set], working_[place]);
}

void GubSimplex::replace(std::size_t place, const Basic& entering) {
  double* pivot_row = &inverse_[place * m_];
  const double scale = 1 / direction_[place];
  for (std::size_t r = 0; r < m_; ++r) pivot_row[r] *= scale;
  for (std::size_t i = 0; i < m_; ++i) {
    if (i != place) subtract_multiple(&inverse_[i * m_], direction_[i], pivot_row, m_);
  }
  working_[place] = entering;
  ++updates_;
}

double GubSimplex::objective() const {
  double total = 0;
  for (const std::vector<Basic>* list : {&keys_, &working_}) {
    for (const Basic& basic : *list) total += basic.cost * basic.value;
  }
  return total;
}

std::vector<double> GubSimplex::shortfalls() const {
  std::vector<double> missing(m_);
  for (const Basic& basic : working_) {
    if (basic.column == nullptr) missing[basic.row] += basic.sign * basic.value;
  }
  return missing;
}

bool GubSimplex::uses_penalised_columns() const {
  const auto is_penalised = [](const Basic& basic) {
    return basic.column != nullptr && basic.cost != basic.column->cost && basic.value > kLeastPivot;
  };
  return std::ranges::any_of(keys_, is_penalised) || std::ranges::any_of(working_, is_penalised);
}

std::vector<std::vector<WeightedColumn>> GubSimplex::mixtures() const {
  std::vector<std::vector<WeightedColumn>> all(keys_.size());
  for (const std::vector<Basic>* list : {&keys_, &working_}) {
    for (const Basic& basic : *list) {
      if (basic.column == nullptr) continue;
      const bool counts = basic.value > kLeastPivot && basic.cost == basic.column->cost;
      all[basic.set].push_back({basic.column, counts ? basic.value : 0});
    }
  }
  return all;
}

}  // namespace gridswarm::numerics
