#include "host/grid/output_curve.hpp"

#include <algorithm>
#include <cmath>

#include "host/envelope/allowed.hpp"
#include "host/limits/limits.hpp"
#include "host/numerics/elementary.hpp"

namespace gridswarm::grid {
namespace {

/// Up to this many humps are listed one by one.
constexpr int kMostHumps = 48;

CostCurve weighted(const CostCurve& cost, const cases::ObjectiveWeights& weights) {
  const bool has_valves = weights.cost * cost.valve_amplitude != 0 && std::abs(cost.valve_frequency) > 1e-100;
  return {weights.cost * cost.c0,
          weights.cost * cost.c1 + weights.loss,
          weights.cost * cost.c2,
          weights.cost * cost.c3,
          has_valves ? weights.cost * std::abs(cost.valve_amplitude) : 0,
          has_valves ? std::abs(cost.valve_frequency) : 0};
}

Taylor plus(Taylor sum, double weight, Taylor term) {
  return {sum.value + weight * term.value, sum.slope + weight * term.slope, sum.curvature + weight * term.curvature};
}

}  // namespace

Taylor emission_taylor(const Emission& e, double x) {
  const double growth = e.exp_amplitude == 0 ? 0 : e.exp_amplitude * numerics::exp(e.exp_rate * x);
  return {e.e0 + x * (e.e1 + x * e.e2) + growth, e.e1 + 2 * e.e2 * x + e.exp_rate * growth,
          2 * e.e2 + e.exp_rate * e.exp_rate * growth};
}

bool joins_convexly(Taylor left, Taylor right) {
  constexpr double kRounding = 1e-9;
  return std::abs(left.value - right.value) <= kRounding * (1 + std::abs(left.value)) &&
         right.slope >= left.slope - kRounding * (1 + std::abs(left.slope));
}

OutputCurve::OutputCurve(Unit unit, const cases::ObjectiveWeights& weights, std::optional<cases::ExpectedCost> expected)
    : emission_weight(weights.emission), unit_(std::move(unit)), expected_(expected), expected_weight_(weights.cost) {
  unit_.p_previous.reset();
  unit_.cost = weighted(unit_.cost, weights);
  for (Fuel& fuel : unit_.fuels) fuel.cost = weighted(fuel.cost, weights);
  find_allowed();
  const std::vector<Fuel> fuels = fuels_of(unit_);
  fuels_.reserve(fuels.size());
  for (const Fuel& fuel : fuels) {
    fuels_.push_back({fuel.cost, fuel.p_min, unit_.emission ? &*unit_.emission : nullptr});
    const Interval priced{&fuel == &fuels.front() ? -limits::kInfinity : fuel.p_min,
                          &fuel == &fuels.back() ? limits::kInfinity : fuel.p_max};
    for (const Interval range : allowed) {
      if (!range.within(priced).is_empty()) arcs_.push_back({range.within(priced), &fuels_.back()});
    }
  }
  for (const Arc& arc : arcs_) envelope::append_pieces(*arc.fuel, arc.range, kMostHumps, pieces_);
  measure();
}

void OutputCurve::find_allowed() {
  allowed = envelope::strict_outputs(unit_);
  const std::vector<Interval> tolerated = envelope::tolerated_outputs(unit_);
  if (tolerated.size() != allowed.size()) allowed = tolerated;
  overhang = limits::kConstraintTolerance;
  for (std::size_t k = 0; k < allowed.size(); ++k) {
    overhang = std::max({overhang, allowed[k].low - tolerated[k].low, tolerated[k].high - allowed[k].high});
  }
}

void OutputCurve::measure() {
  is_convex = allowed.size() == 1;
  for (std::size_t k = 0; k < arcs_.size(); ++k) {
    const auto [range, fuel] = arcs_[k];
    const CostCurve& c = fuel->cost;
    const double x = std::max(std::abs(range.low), std::abs(range.high));
    const Stretch first = stretch_in(k, range.low);
    const Stretch last = stretch_in(k, range.high);
    const Taylor low = on(first, range.low);
    const Taylor high = on(last, range.high);
    const double emitted = unit_.emission ? envelope::emission_size(*unit_.emission, range) : 0;
    emission_magnitude = std::max(emission_magnitude, emitted);
    steepest = std::max(steepest, std::abs(low.slope) + std::abs(high.slope) +
                                      3 * std::abs(c.c3) * range.width() * range.width() +
                                      3 * c.valve_amplitude * c.valve_frequency);
    magnitude =
        std::max(magnitude, std::abs(c.c0) + x * (std::abs(c.c1) + x * (std::abs(c.c2) + x * std::abs(c.c3))) +
                                c.valve_amplitude * (1 + c.valve_frequency * x) + emission_weight * emitted +
                                (expected_ ? 4 * (std::abs(low.value) + std::abs(high.value) + x * steepest) : 0));
    is_convex = is_convex && last.hump - first.hump <= kMostHumps && is_convex_on({range, k}) &&
                (k == 0 || joins_convexly(on(stretch_in(k - 1, range.low), range.low), low));
  }
}

double OutputCurve::value(double x) const {
  const double expected = expected_ ? expected_weight_ * expected_->at(x).cost : 0;
  return envelope::portable_cost(unit_, x) + (emission_weight == 0 ? 0 : emission_weight * emission(x).value) +
         expected;
}

std::optional<double> OutputCurve::nearest_allowed(double x, Interval box) const {
  // A ramp that just reaches an edge can miss it by a rounding error.
  constexpr double kNearMiss = limits::kConstraintTolerance / 4;
  std::optional<double> nearest;
  for (const Interval range : allowed) {
    const Interval both = range.within(box);
    if (both.width() < -kNearMiss) continue;
    const double candidate = range.nearest(both.nearest(x));
    if (!nearest || std::abs(candidate - x) < std::abs(*nearest - x)) nearest = candidate;
  }
  return nearest;
}

Stretch OutputCurve::stretch_in(std::size_t arc, double x) const {
  const auto [range, fuel] = arcs_[arc];
  if (!fuel->rippled()) return {range, arc};
  std::int64_t hump = fuel->hump_at(x);
  if (fuel->valve_point(hump) >= range.high && range.width() > 0) --hump;
  return {range.within({fuel->valve_point(hump), fuel->valve_point(hump + 1)}), arc, hump};
}

Stretch OutputCurve::stretch_at(double x) const {
  const auto from = std::ranges::partition_point(arcs_, [x](const Arc& arc) { return arc.range.high < x; });
  std::size_t arc = std::min<std::size_t>(from - arcs_.begin(), arcs_.size() - 1);
  Stretch best = stretch_in(arc, x);
  for (++arc; arc < arcs_.size() && arcs_[arc].range.holds(x); ++arc) {
    const Stretch other = stretch_in(arc, x);
    if (on(other, x).value < on(best, x).value) best = other;
  }
  return best;
}

std::optional<Stretch> OutputCurve::neighbour(const Stretch& stretch, bool above) const {
  const auto [range, fuel] = arcs_[stretch.arc];
  const double edge = above ? stretch.range.high : stretch.range.low;
  if (edge != (above ? range.high : range.low)) {
    const std::int64_t hump = stretch.hump + (above ? 1 : -1);
    return Stretch{range.within({fuel->valve_point(hump), fuel->valve_point(hump + 1)}), stretch.arc, hump};
  }
  const std::size_t next = above ? stretch.arc + 1 : stretch.arc - 1;
  if (next >= arcs_.size() || !arcs_[next].range.holds(edge)) return std::nullopt;
  return stretch_in(next, edge);
}

Taylor OutputCurve::on(const Stretch& stretch, double x, bool with_ripple) const {
  const envelope::SupplierCurve& fuel = *arcs_[stretch.arc].fuel;
  const CostCurve& c = fuel.cost;
  Taylor sum{c.c0 + x * (c.c1 + x * (c.c2 + x * c.c3)), c.c1 + x * (2 * c.c2 + 3 * x * c.c3), 2 * c.c2 + 6 * x * c.c3};
  if (with_ripple && fuel.rippled()) {
    const double angle = c.valve_frequency * (x - fuel.valve_point(stretch.hump));
    const double sine = numerics::sin(angle);
    sum = plus(sum, c.valve_amplitude,
               {sine, c.valve_frequency * numerics::cos(angle), -c.valve_frequency * c.valve_frequency * sine});
  }
  if (emission_weight != 0) sum = plus(sum, emission_weight, emission(x));
  if (!expected_) return sum;
  const cases::CostAndSlopes expected = expected_->at(x);
  return plus(sum, expected_weight_, {expected.cost, expected.slope, expected.curvature});
}

// The polynomial's curvature is linear, and the emission's is monotone, so each is least at an end.
bool OutputCurve::is_convex_on(const Stretch& stretch, bool with_ripple) const {
  const CostCurve& c = arcs_[stretch.arc].fuel->cost;
  const auto [low, high] = stretch.range;
  const double least = 2 * c.c2 + 6 * std::min(low * c.c3, high * c.c3) +
                       emission_weight * std::min(emission(low).curvature, emission(high).curvature);
  return low == high || least >= (with_ripple ? c.valve_amplitude * c.valve_frequency * c.valve_frequency : 0);
}

std::vector<double> OutputCurve::corners() const {
  std::vector<double> ends;
  for (const envelope::Piece& piece : pieces_) ends.insert(ends.end(), {piece.low.p, piece.high.p});
  ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
  return ends;
}

}  // namespace gridswarm::grid
