#include "host/proof/incumbent.hpp"

#include <algorithm>
#include <cmath>

#include "host/limits/limits.hpp"
#include "host/proof/allowed.hpp"
#include "host/proof/constants.hpp"

namespace gridswarm::proof {
namespace {

double nearest_in(const std::vector<cases::Interval>& ranges, double p) {
  double nearest = kInfinity;
  for (const cases::Interval& range : ranges) {
    const double inside = std::clamp(p, range.low, range.high);
    if (std::abs(inside - p) < std::abs(nearest - p)) nearest = inside;
  }
  return nearest;
}

/// The allowed stretch around `p` on which the cost is smooth; only `p` itself if it lies at an end of one.
cases::Interval room_around(const Generator& generator, double p) {
  const auto piece = std::ranges::find_if(generator.pieces, [p](const Piece& each) { return each.high.p >= p; });
  const auto range =
      std::ranges::find_if(generator.strict, [p](const cases::Interval& each) { return each.high >= p; });
  if (piece == generator.pieces.end() || range == generator.strict.end()) return {p, p};
  cases::Interval room{std::max(piece->low.p, range->low), std::min(piece->high.p, range->high)};
  if (piece->first_hump != piece->last_hump) {
    const std::int64_t hump = piece->curve->hump_at(p);
    room = {std::max(room.low, piece->curve->valve_point(hump)),
            std::min(room.high, piece->curve->valve_point(hump + 1))};
  }
  return std::min(p - room.low, room.high - p) > 1e-8 ? room : cases::Interval{p, p};
}

}  // namespace

bool Incumbent::offer(std::vector<double> dispatch) {
  const Assessment verdict = cases::assess(model_.system, dispatch);
  if (verdict.feasible && verdict.cost < cost_) {
    cost_ = verdict.cost;
    dispatch_ = std::move(dispatch);
  }
  return verdict.feasible;
}

bool Incumbent::begin(std::span<const double> outputs, const Multipliers& multipliers) {
  outputs_.resize(outputs.size());
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    outputs_[i] = nearest_in(model_.generators[i].strict, outputs[i]);
    if (!std::isfinite(outputs_[i])) return false;
  }
  // The bound covers dispatches that use the tolerances. Ours use them only if the gap could not be closed otherwise.
  const auto aim = [this](double price, double tolerance, double size) {
    return (price * tolerance > gap_ / 2 ? 0.999 * tolerance : 0) -
           std::max(0.0, 4 * kEpsilon * size - tolerance / 1e3);
  };
  const double lean = aim(std::abs(multipliers.price), limits::kBalanceTolerance, model_.sizes.power);
  shortfall_aim_ = std::copysign(std::max(0.0, lean), multipliers.price);
  excess_aim_ = aim(multipliers.emission_price, limits::kConstraintTolerance, model_.sizes.emission);
  measure();
  return true;
}

void Incumbent::measure() {
  const std::size_t count = outputs_.size();
  long double shortfall = model_.system.demand[0];
  for (const double p : outputs_) shortfall -= p;
  if (const auto& loss = model_.loss) {
    loss->multiply(outputs_, yield_, budget_);
    shortfall += loss->constant;
    for (std::size_t i = 0; i < count; ++i) {
      shortfall += outputs_[i] * (yield_[i] + loss->linear[i]);
      yield_[i] = 1 - 2 * yield_[i] - loss->linear[i];
    }
  } else {
    yield_.assign(count, 1);
  }
  shortfall_ = static_cast<double>(shortfall);
  excess_ = -kInfinity;
  if (const auto cap = model_.system.emission_max) {
    long double excess = -*cap;
    for (std::size_t i = 0; i < count; ++i) excess += unit_emission(*model_.generators[i].unit, outputs_[i]);
    excess_ = static_cast<double>(excess);
  }
  budget_.steps += 2 * static_cast<std::int64_t>(count);
}

bool Incumbent::finish() {
  if (!(std::abs(shortfall_) <= limits::kBalanceTolerance && excess_ <= limits::kConstraintTolerance)) return false;
  double cost = 0;
  for (std::size_t i = 0; i < outputs_.size(); ++i) cost += unit_cost(*model_.generators[i].unit, outputs_[i]);
  budget_.steps += 3 * static_cast<std::int64_t>(outputs_.size());
  return cost >= cost_ || offer(model_.dispatch(outputs_));
}

/// The shortest move that meets the linearised balance and, if asked and possible, the linearised cap.
bool Incumbent::newton_step(std::vector<cases::Interval>& rooms, bool hold_emission) {
  const auto emission_rate = [&](std::size_t i) {
    const Emission* emission = model_.generators[i].curves[0].emission;
    return hold_emission && emission != nullptr ? emission_slope(*emission, outputs_[i]) : 0;
  };
  double yy = 0;
  double ye = 0;
  double ee = 0;
  for (std::size_t i = 0; i < rooms.size(); ++i) {
    if (rooms[i].low == rooms[i].high) continue;
    const double rate = emission_rate(i);
    yy += yield_[i] * yield_[i];
    ye += yield_[i] * rate;
    ee += rate * rate;
  }
  if (yy == 0) return false;
  const double wanted = shortfall_ - shortfall_aim_;
  const double determinant = yy * ee - ye * ye;
  const double along_emission =
      determinant > 1e-13 * yy * ee ? (yy * (excess_aim_ - excess_) - ye * wanted) / determinant : 0;
  const double along_yield = (wanted - ye * along_emission) / yy;
  for (std::size_t i = 0; i < rooms.size(); ++i) {
    if (rooms[i].low == rooms[i].high) continue;
    const double moved = outputs_[i] + along_yield * yield_[i] + along_emission * emission_rate(i);
    outputs_[i] = std::clamp(moved, rooms[i].low, rooms[i].high);
    if (outputs_[i] != moved) rooms[i].low = rooms[i].high;
  }
  measure();
  return true;
}

bool Incumbent::offer_spread(std::span<const double> outputs, const Multipliers& multipliers) {
  if (!begin(outputs, multipliers)) return false;
  std::vector<cases::Interval> rooms(outputs_.size());
  for (std::size_t i = 0; i < rooms.size(); ++i) rooms[i] = room_around(model_.generators[i], outputs_[i]);
  bool hold_emission = multipliers.emission_price > 0;
  for (int step = 0; step < 12; ++step) {
    hold_emission = hold_emission || excess_ > excess_aim_;
    const bool balanced = std::abs(shortfall_ - shortfall_aim_) <= 1e-10 + kEpsilon * model_.sizes.power / 4;
    const bool capped = !hold_emission || std::abs(excess_ - excess_aim_) <= 1e-12 + kEpsilon * model_.sizes.emission;
    if ((balanced && capped) || !newton_step(rooms, hold_emission)) break;
  }
  return finish();
}

bool Incumbent::offer_absorbed(std::span<const double> outputs, const Multipliers& multipliers) {
  if (!begin(outputs, multipliers)) return false;
  const double wanted = shortfall_ - shortfall_aim_;
  double least = kInfinity;
  std::size_t chosen = 0;
  double chosen_output = outputs_[0];
  for (std::size_t i = 0; i < outputs_.size(); ++i) {
    const Generator& generator = model_.generators[i];
    const double curvature = model_.loss ? model_.loss->at(i, i) : 0;
    const double root = std::sqrt(yield_[i] * yield_[i] - 4 * curvature * wanted);
    const double p = outputs_[i] + 2 * wanted / (yield_[i] + std::copysign(root, yield_[i]));
    if (!std::isfinite(p) || nearest_in(generator.strict, p) != p) continue;
    const Unit& unit = *generator.unit;
    if (model_.system.emission_max && excess_ + unit_emission(unit, p) - unit_emission(unit, outputs_[i]) > 0) continue;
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
