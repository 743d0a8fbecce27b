#include "host/proof/formulation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "gridswarm/error.hpp"
#include "host/envelope/allowed.hpp"
#include "host/limits/limits.hpp"

namespace gridswarm::proof {
namespace {

// Outside this range of angles, valve points are too far apart or too close together for doubles.
constexpr double kLeastValveAngle = 1e-100;
constexpr double kMostValveAngle = 1e13;

double largest_size(cases::Interval range) { return std::max(std::abs(range.low), std::abs(range.high)); }

double wind_limit(const Case& system) {
  if (!system.wind) return 0;
  double capacity = 0;
  for (const WindFarm& farm : system.wind->farms) capacity += cases::farm_capacity(farm, 0);
  return std::min(capacity, system.wind->penetration * std::max(system.demand[0], 0.0));
}

/// Without losses the demand limits each output. A limit such as 1e9, written for "none", would swamp the rounding.
void narrow_to_demand(const Case& system, std::vector<std::vector<cases::Interval>>& allowed) {
  long double least = 0;
  long double most = wind_limit(system);
  double size = 0;
  for (const auto& ranges : allowed) {
    least += ranges.front().low;
    most += ranges.back().high;
    size += std::abs(ranges.front().low);
  }
  const double demand = system.demand[0];
  // Wider than the tolerance of the balance and the rounding of the sums together.
  const double margin = 0.001 + 1e-12 * size;
  if (least > demand + margin || most < demand - margin) {
    const auto shown = [](long double sum) { return static_cast<double>(std::round(sum * 1000)) / 1000 + 0.0; };
    throw InfeasibleError(fmt::format("the demand is {} MW, but the units can supply only {} to {} MW", demand,
                                      shown(least), shown(most)));
  }
  const double spare = static_cast<double>(demand - least) + 2 * margin + 1;
  for (auto& ranges : allowed) {
    const double top = ranges.front().low + spare;
    std::erase_if(ranges, [top](const cases::Interval& range) { return range.low > top; });
    ranges.back().high = std::min(ranges.back().high, top);
  }
}

envelope::SupplierCurve curve_of(const Fuel& fuel, const Emission* emission) {
  envelope::SupplierCurve curve{fuel.cost, fuel.p_min, emission};
  CostCurve& cost = curve.cost;
  cost.valve_amplitude = std::abs(cost.valve_amplitude);
  cost.valve_frequency = std::abs(cost.valve_frequency);
  // Leaving the ripple out only lowers the cost.
  const double angle = cost.valve_frequency * (1 + largest_size({fuel.p_min, fuel.p_max}));
  if (cost.valve_amplitude == 0 || angle < kLeastValveAngle || angle > kMostValveAngle)
    cost.valve_amplitude = cost.valve_frequency = 0;
  return curve;
}

Supplier make_supplier(const Case& system, const Unit& unit, UnitRank rank,
                       const std::vector<cases::Interval>& allowed) {
  Supplier supplier{&unit, rank, envelope::strict_outputs(unit)};
  const std::vector<Fuel> fuels = fuels_of(unit);
  const Emission* emission = system.emission_max && unit.emission ? &*unit.emission : nullptr;
  for (const Fuel& fuel : fuels) supplier.curves.push_back(curve_of(fuel, emission));
  const int most_humps = system.units.size() * fuels.size() <= 10'000 ? 12 : 0;  // Large systems save the memory.
  for (cases::Interval range : allowed) {
    for (std::size_t k = 0; k < fuels.size(); ++k) {
      // The plain evaluator extends the fuels that touch a limit beyond it.
      const cases::Interval part{fuels[k].p_min == unit.p_min ? range.low : std::max(range.low, fuels[k].p_min),
                                 fuels[k].p_max == unit.p_max ? range.high : std::min(range.high, fuels[k].p_max)};
      if (part.low <= part.high) envelope::append_pieces(supplier.curves[k], part, most_humps, supplier.pieces);
    }
  }
  return supplier;
}

double cost_size(const Supplier& supplier) {
  const double p = largest_size(supplier.range());
  double size = 0;
  for (const envelope::SupplierCurve& curve : supplier.curves) {
    const CostCurve& c = curve.cost;
    // The sine magnifies the rounding error of its argument.
    const double ripple = c.valve_amplitude * (1 + c.valve_frequency * (p + std::abs(curve.origin)) / 4);
    size = std::max(size, std::abs(c.c0) + p * (std::abs(c.c1) + p * (std::abs(c.c2) + p * std::abs(c.c3))) + ripple);
  }
  return size;
}

}  // namespace

Formulation::Formulation(const Case& source, limits::Budget& budget) : system(source) {
  std::vector<std::vector<cases::Interval>> allowed;
  allowed.reserve(system.units.size());
  for (const Unit& unit : system.units) {
    allowed.push_back(envelope::tolerated_outputs(unit));
    if (!allowed.back().empty()) continue;
    throw InfeasibleError(fmt::format("{} has no output that meets its limits, ramps, zones and emission cap",
                                      cases::unit_name(system, allowed.size() - 1)));
  }
  if (!system.loss) narrow_to_demand(system, allowed);
  suppliers.reserve(system.units.size() + 1);
  for (const UnitRank& rank : rank_units(system, allowed)) {
    suppliers.push_back(make_supplier(system, system.units[rank.unit], rank, allowed[rank.unit]));
  }
  if (system.wind && !system.wind->farms.empty()) add_wind();
  if (system.loss) {
    std::vector<std::size_t> order;
    order.reserve(suppliers.size());
    for (const Supplier& supplier : suppliers) order.push_back(supplier.rank.unit);
    loss.emplace(*system.loss, order, budget);
  }
  measure();
  budget.steps += 100 * static_cast<std::int64_t>(suppliers.size());
}

/// Any total of wind is cheapest when the farms are loaded in order of cost, so they act as the fuels of one unit.
/// Each farm's range is widened by the tolerance.
void Formulation::add_wind() {
  const std::vector<WindFarm>& farms = system.wind->farms;
  merit_order_.resize(farms.size());
  std::iota(merit_order_.begin(), merit_order_.end(), 0);
  std::ranges::sort(merit_order_, {}, [&farms](std::size_t k) { return std::pair(farms[k].cost, k); });
  constexpr double kSlack = limits::kConstraintTolerance;
  const double limit = wind_limit(system);
  wind_.p_min = -kSlack * static_cast<double>(farms.size());
  wind_.p_max = limit - wind_.p_min;
  double edge = wind_.p_min;
  double cost = 0;
  for (const WindFarm& farm : farms) cost -= kSlack * farm.cost;
  for (const std::size_t k : merit_order_) {
    const double next = std::min(edge + cases::farm_capacity(farms[k], 0) + 2 * kSlack, wind_.p_max);
    wind_.fuels.push_back({edge, next, {cost - farms[k].cost * edge, farms[k].cost}});
    cost += farms[k].cost * (next - edge);
    edge = next;
    if (edge == wind_.p_max) break;
  }
  wind_.p_max = edge;
  suppliers.push_back(make_supplier(system, wind_, {system.units.size()}, envelope::tolerated_outputs(wind_)));
  suppliers.back().strict = {{0, limit}};
}

void Formulation::measure() {
  double cost_span = 0;
  double power_span = 0;
  double emission_span = 0;
  std::vector<double> reach;
  reach.reserve(suppliers.size());
  for (const Supplier& supplier : suppliers) {
    const envelope::PieceEnd& low = supplier.pieces.front().low;
    const envelope::PieceEnd& high = supplier.pieces.back().high;
    cost_span += std::abs(high.cost - low.cost);
    power_span += high.p - low.p;
    emission_span += std::abs(high.emission - low.emission);
    reach.push_back(largest_size(supplier.range()));
    magnitudes.cost += cost_size(supplier);
    magnitudes.power += reach.back();
    if (const Emission* e = supplier.curves[0].emission)
      magnitudes.emission += envelope::emission_size(*e, supplier.range());
  }
  magnitudes.power += std::abs(system.demand[0]);
  magnitudes.emission += std::abs(system.emission_max.value_or(0));
  if (loss) {
    magnitudes.power += std::abs(loss->constant);
    const double row_length = 4 + static_cast<double>(loss->size) / 16;  // The error of a row's sum grows with it.
    for (std::size_t i = 0; i < loss->size; ++i) {
      double row = std::max(std::abs(loss->below[i]), std::abs(loss->above[i])) * reach[i];
      for (std::size_t j = 0; j < loss->size; ++j) row += std::abs(loss->at(i, j)) * reach[j];
      magnitudes.power += reach[i] * (std::abs(loss->linear[i]) + row_length * row);
    }
  }
  if (cost_span > 0 && power_span > 0) typical_price = cost_span / power_span;
  if (cost_span > 0 && emission_span > 1e-60) typical_emission_price = cost_span / emission_span;
}

std::vector<double> Formulation::dispatch(std::span<const double> outputs) const {
  std::vector<double> result(outputs_per_period(system));
  const std::size_t units = system.units.size();
  for (std::size_t i = 0; i < units; ++i) result[suppliers[i].rank.unit] = outputs[i];
  double wind = outputs.back();
  for (const std::size_t farm : merit_order_) {
    result[units + farm] = std::min(wind, cases::farm_capacity(system.wind->farms[farm], 0));
    wind -= result[units + farm];
  }
  return result;
}

}  // namespace gridswarm::proof
