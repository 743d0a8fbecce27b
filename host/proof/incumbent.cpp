#include "host/proof/incumbent.hpp"

#include <algorithm>
#include <cmath>

#include "host/envelope/allowed.hpp"
#include "host/limits/interval.hpp"
#include "host/limits/limits.hpp"

namespace gridswarm::proof {
namespace {

/// In MW. An output that is nearer than this to a limit or a valve point stands on it.
constexpr double kOnCorner = 1e-8;
// A repair ends when it is this near to its targets, beside what rounding adds.
constexpr double kBalanceReached = 1e-10;
constexpr double kEmissionReached = 1e-12;
/// Relative. With a smaller determinant, the gradients of the balance and of the emission are taken as parallel.
constexpr double kParallel = 1e-13;
constexpr int kMostNewtonSteps = 12;

double nearest_in(const std::vector<cases::Interval>& ranges, double p) {
  double nearest = limits::kInfinity;
  for (const cases::Interval& range : ranges) {
    const double inside = std::clamp(p, range.low, range.high);
    if (std::abs(inside - p) < std::abs(nearest - p)) nearest = inside;
  }
  return nearest;
}

/// The allowed interval around `p` on which the cost is smooth; only `p` itself if it lies at an end of one.
cases::Interval room_around(const Supplier& supplier, double p) {
  const auto piece =
      std::ranges::find_if(supplier.pieces, [p](const envelope::Piece& each) { return each.high.p >= p; });
  const auto range = std::ranges::find_if(supplier.strict, [p](const cases::Interval& each) { return each.high >= p; });
  if (piece == supplier.pieces.end() || range == supplier.strict.end()) return {p, p};
  cases::Interval room{std::max(piece->low.p, range->low), std::min(piece->high.p, range->high)};
  if (piece->first_hump != piece->last_hump) {
    const std::int64_t hump = piece->curve->hump_at(p);
    room = {std::max(room.low, piece->curve->valve_point(hump)),
            std::min(room.high, piece->curve->valve_point(hump + 1))};
  }
  return std::min(p - room.low, room.high - p) > kOnCorner ? room : cases::Interval{p, p};
}

}  // namespace

bool Incumbent::offer(std::vector<double> dispatch) {
  const Assessment verdict = cases::assess(formulation_.system, dispatch);
  if (verdict.feasible && verdict.cost < cost_) {
    cost_ = verdict.cost;
    dispatch_ = std::move(dispatch);
  }
  return verdict.feasible;
}

bool Incumbent::begin(std::span<const double> outputs, const Multipliers& multipliers) {
  outputs_.resize(outputs.size());
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    outputs_[i] = nearest_in(formulation_.suppliers[i].strict, outputs[i]);
    if (!std::isfinite(outputs_[i])) return false;
  }
  // The bound covers dispatches that use the tolerances. Ours use them only if the gap could not be closed otherwise.
  const auto target = [this](double price, double tolerance, double size) {
    return (price * tolerance > gap_ / 2 ? 0.999 * tolerance : 0) -
           std::max(0.0, 4 * limits::kEpsilon * size - tolerance / 1e3);
  };
  const double used_tolerance =
      target(std::abs(multipliers.price), limits::kBalanceTolerance, formulation_.magnitudes.power);
  shortfall_target_ = std::copysign(std::max(0.0, used_tolerance), multipliers.price);
  excess_target_ = target(multipliers.emission_price, limits::kConstraintTolerance, formulation_.magnitudes.emission);
  measure();
  return true;
}

void Incumbent::measure() {
  const std::size_t count = outputs_.size();
  long double shortfall = formulation_.system.demand[0];
  for (const double p : outputs_) shortfall -= p;
  if (const auto& loss = formulation_.loss) {
    loss->multiply(outputs_, delivery_, budget_);
    shortfall += loss->constant;
    for (std::size_t i = 0; i < count; ++i) {
      shortfall += outputs_[i] * (delivery_[i] + loss->linear[i]);
      delivery_[i] = 1 - 2 * delivery_[i] - loss->linear[i];
    }
  } else {
    delivery_.assign(count, 1);
  }
  shortfall_ = static_cast<double>(shortfall);
  excess_ = -limits::kInfinity;
  if (const auto cap = formulation_.system.emission_max) {
    long double excess = -*cap;
    for (std::size_t i = 0; i < count; ++i) excess += unit_emission(*formulation_.suppliers[i].unit, outputs_[i]);
    excess_ = static_cast<double>(excess);
  }
  budget_.steps += 2 * static_cast<std::int64_t>(count);
}

bool Incumbent::finish() {
  if (!(std::abs(shortfall_) <= limits::kBalanceTolerance && excess_ <= limits::kConstraintTolerance)) return false;
  double cost = 0;
  for (std::size_t i = 0; i < outputs_.size(); ++i) cost += unit_cost(*formulation_.suppliers[i].unit, outputs_[i]);
  budget_.steps += 3 * static_cast<std::int64_t>(outputs_.size());
  return cost >= cost_ || offer(formulation_.dispatch(outputs_));
}

/// The shortest move that meets the linearised balance and, if asked and possible, the linearised cap.
bool Incumbent::newton_step(std::vector<cases::Interval>& rooms, bool hold_emission) {
  const auto emission_rate = [&](std::size_t i) {
    const Emission* emission = formulation_.suppliers[i].curves[0].emission;
    return hold_emission && emission != nullptr ? envelope::emission_slope(*emission, outputs_[i]) : 0;
  };
  // The move is a delivery + b emission_slope. These inner products of the two give the equations for a and b.
  double dd = 0;
  double de = 0;
  double ee = 0;
  for (std::size_t i = 0; i < rooms.size(); ++i) {
    if (rooms[i].low == rooms[i].high) continue;
    const double rate = emission_rate(i);
    dd += delivery_[i] * delivery_[i];
    de += delivery_[i] * rate;
    ee += rate * rate;
  }
  if (dd == 0) return false;
  const double wanted = shortfall_ - shortfall_target_;
  const double determinant = dd * ee - de * de;
  const double along_emission =
      determinant > kParallel * dd * ee ? (dd * (excess_target_ - excess_) - de * wanted) / determinant : 0;
  const double along_delivery = (wanted - de * along_emission) / dd;
  for (std::size_t i = 0; i < rooms.size(); ++i) {
    if (rooms[i].low == rooms[i].high) continue;
    const double moved = outputs_[i] + along_delivery * delivery_[i] + along_emission * emission_rate(i);
    outputs_[i] = std::clamp(moved, rooms[i].low, rooms[i].high);
    if (outputs_[i] != moved) rooms[i].low = rooms[i].high;
  }
  measure();
  return true;
}

bool Incumbent::repair_by_projection(std::span<const double> outputs, const Multipliers& multipliers) {
  if (!begin(outputs, multipliers)) return false;
  std::vector<cases::Interval> rooms(outputs_.size());
  for (std::size_t i = 0; i < rooms.size(); ++i) rooms[i] = room_around(formulation_.suppliers[i], outputs_[i]);
  bool hold_emission = multipliers.emission_price > 0;
  for (int step = 0; step < kMostNewtonSteps; ++step) {
    hold_emission = hold_emission || excess_ > excess_target_;
    const bool balanced = std::abs(shortfall_ - shortfall_target_) <=
                          kBalanceReached + limits::kEpsilon * formulation_.magnitudes.power / 4;
    const bool capped = !hold_emission || std::abs(excess_ - excess_target_) <=
                                              kEmissionReached + limits::kEpsilon * formulation_.magnitudes.emission;
    if ((balanced && capped) || !newton_step(rooms, hold_emission)) break;
  }
  return finish();
}

bool Incumbent::repair_by_slack_unit(std::span<const double> outputs, const Multipliers& multipliers) {
  if (!begin(outputs, multipliers)) return false;
  const double wanted = shortfall_ - shortfall_target_;
  double least = limits::kInfinity;
  std::size_t chosen = 0;
  double chosen_output = outputs_[0];
  for (std::size_t i = 0; i < outputs_.size(); ++i) {
    const Supplier& supplier = formulation_.suppliers[i];
    const double curvature = formulation_.loss ? formulation_.loss->at(i, i) : 0;
    const double root = std::sqrt(delivery_[i] * delivery_[i] - 4 * curvature * wanted);
    const double p = outputs_[i] + 2 * wanted / (delivery_[i] + std::copysign(root, delivery_[i]));
    if (!std::isfinite(p) || nearest_in(supplier.strict, p) != p) continue;
    const Unit& unit = *supplier.unit;
    if (formulation_.system.emission_max && excess_ + unit_emission(unit, p) - unit_emission(unit, outputs_[i]) > 0)
      continue;
    if (const double rise = unit_cost(unit, p) - unit_cost(unit, outputs_[i]); rise < least) {
      least = rise;
      chosen = i;
      chosen_output = p;
    }
  }
  budget_.steps += 5 * static_cast<std::int64_t>(outputs_.size());
  outputs_[chosen] = chosen_output;
  measure();
  return finish();
}

}  // namespace gridswarm::proof
