#include "host/day/commitment_table.hpp"

#include <algorithm>
#include <cmath>

namespace gridswarm::day {
namespace {

/// The most that a unit can hold of a reserve.
double reserve_of(const Case& system, const cases::CouplingRow& row, std::size_t unit) {
  return std::min(row.terms[unit].factor, system.units[unit].p_max - system.units[unit].p_min);
}

/// The reserve that asks for the largest share of what the units can hold. Null if there is none.
const cases::CouplingRow* tightest_reserve(const grid::GridModel& model) {
  const cases::CouplingRow* tightest = nullptr;
  double largest = 0;
  for (const cases::CouplingRow& row : model.rows) {
    if (row.kind != Violation::Kind::kReserve) continue;
    double most = 0;
    for (std::size_t unit = 0; unit < row.terms.size(); ++unit) most += reserve_of(model.system, row, unit);
    const double share = std::ranges::max(row.limits, {}, &limits::Interval::low).low / most;
    if (!(share > largest)) continue;
    largest = share;
    tightest = &row;
  }
  return tightest;
}

kernels::SwitchRow switch_row(const grid::GridModel& model, std::size_t i, const cases::CouplingRow* quick) {
  const Unit& unit = model.system.units[i];
  const Commitment rules = commitment::with_weighted_starts(*unit.commitment, model.weights.cost);
  const commitment::OnOff before = commitment::initial_status(unit);
  const double hours = model.system.period_hours;
  return {.unit = static_cast<int>(i),
          .least_up = std::max(1, commitment::periods_to_wait(rules, {true, 0}, hours)),
          .least_down = std::max(1, commitment::periods_to_wait(rules, {false, 0}, hours)),
          .first_wait = commitment::periods_to_wait(rules, before, hours),
          .hot_rest = commitment::periods_until_cold(rules, 0, hours),
          .first_hot_rest = commitment::periods_until_cold(rules, before.hours, hours),
          .was_on = before.on,
          .p_min = unit.p_min,
          .hot_start = rules.hot_start,
          .cold_start = rules.cold_start.value_or(rules.hot_start),
          .quick_reserve = quick != nullptr ? reserve_of(model.system, *quick, i) : 0};
}

kernels::CommitmentNeeds needs_in(const grid::Subproblem& whole, std::size_t t,
                                  const std::vector<kernels::SwitchRow>& units, const cases::CouplingRow* quick) {
  const grid::GridModel& model = *whole.model;
  const Case& system = model.system;
  kernels::CommitmentNeeds needs{.demand = system.demand[t],
                                 .quick_reserve = quick != nullptr ? quick->limits[t].low : 0};
  for (const cases::CouplingRow& row : model.rows) {
    if (row.kind == Violation::Kind::kReserve) needs.capacity = std::max(needs.capacity, row.limits[t].low);
  }
  needs.capacity += needs.demand;
  // The loss takes up some minimum output. A tenth is more than any real one.
  needs.room = needs.demand + (system.loss ? 0.1 * std::abs(needs.demand) : 0);
  needs.most_minimum = needs.room;
  for (std::size_t output = 0; output < model.layout.power_outputs(); ++output) {
    const limits::Interval range = whole.running[t * model.width + output];
    const bool is_unit = model.is_unit(output);
    if (range.is_empty() || (is_unit && system.units[output].commitment)) continue;
    needs.capacity -= is_unit ? cases::upper_limit(system.units[output], t) : range.high;
    needs.quick_reserve -= is_unit && quick != nullptr ? reserve_of(system, *quick, output) : 0;
    needs.room -= range.low;
  }
  needs.spare = -needs.capacity;
  for (const kernels::SwitchRow& unit : units) {
    const bool is_held = static_cast<int>(t) < unit.first_wait;
    if (whole.running[t * model.width + unit.unit].is_empty() || (is_held && !unit.was_on)) continue;
    needs.spare += cases::upper_limit(system.units[unit.unit], t);
    if (is_held && system.units[unit.unit].p_available.empty()) needs.room -= unit.p_min;
  }
  return needs;
}

}  // namespace

CommitmentTables commitment_tables(const grid::Subproblem& whole) {
  const grid::GridModel& model = *whole.model;
  const cases::CouplingRow* quick = tightest_reserve(model);
  CommitmentTables tables;
  for (std::size_t i = 0; i < model.system.units.size(); ++i) {
    if (model.system.units[i].commitment) tables.units.push_back(switch_row(model, i, quick));
  }
  std::ranges::stable_sort(tables.units, {}, [&model](const kernels::SwitchRow& row) {
    const double p_max = model.system.units[row.unit].p_max;
    return model.curve(row.unit, 0).value(p_max) / p_max;
  });
  for (std::size_t t = 0; !tables.units.empty() && t < whole.periods; ++t)
    tables.needs.push_back(needs_in(whole, t, tables.units, quick));
  return tables;
}

}  // namespace gridswarm::day
