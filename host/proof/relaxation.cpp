#include "host/proof/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "host/limits/interval.hpp"
#include "host/limits/limits.hpp"

namespace gridswarm::proof {
namespace {

/// A bound that still rises at this price shows that the box is empty.
constexpr double kLargestMultiplier = 1e40;
constexpr int kMostPriceTrials = 200;
/// In machine epsilons of the summed magnitudes: far more than the few operations on each term can round away.
constexpr double kRoundingEpsilons = 64;
// The expansion of the loss stops moving after so many rounds, or so many in a row without a better bound.
constexpr int kMostLossRounds = 60;
constexpr int kMostStalledLossRounds = 3;
/// A share of the typical price. At a price below it, either side of the loss's enclosure may be in use.
constexpr double kPositivePrice = 1e-6;

bool same(cases::Interval a, cases::Interval b) { return a.low == b.low && a.high == b.high; }

double dot(const std::vector<double>& x, const std::vector<double>& y) {
  return std::inner_product(x.begin(), x.end(), y.begin(), 0.0);
}

RelaxedOutput mix(const RelaxedOutput& a, const RelaxedOutput& b, double weight) {
  const auto between = [weight](double from, double to) { return from + weight * (to - from); };
  const double low = std::min(a.low, b.low);
  const double high = std::max(a.high, b.high);
  return {std::clamp(between(a.p, b.p), low, high),
          low,
          high,
          between(a.cost, b.cost),
          between(a.emission, b.emission),
          between(a.square, b.square)};
}

}  // namespace

Relaxation::Relaxation(const Formulation& formulation, limits::Budget& budget)
    : formulation_(formulation),
      budget_(budget),
      clipped_(formulation.suppliers.size()),
      shortfall_(formulation.system.demand[0]),
      gradient_(formulation.suppliers.size(), -1) {
  boxes_.reserve(clipped_.size());
  pieces_.reserve(clipped_.size());
  for (const Supplier& supplier : formulation.suppliers) {
    boxes_.push_back(supplier.range());
    pieces_.emplace_back(supplier.pieces);
  }
}

bool Relaxation::restrict_to(std::span<const cases::Interval> boxes) {
  bool possible = true;
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    if (!same(boxes[i], boxes_[i])) {
      boxes_[i] = boxes[i];
      clipped_[i].clear();
      envelope::clip_pieces(formulation_.suppliers[i].pieces, boxes[i], clipped_[i]);
      pieces_[i] = clipped_[i];
      budget_.steps += 8;
    }
    possible = possible && !pieces_[i].empty();
  }
  return possible;
}

envelope::SupplierPrices Relaxation::prices(std::size_t supplier) const {
  envelope::SupplierPrices prices{at_.emission_price, at_.price * gradient_[supplier]};
  if (formulation_.loss) {
    // Whichever side of the enclosure lowers the priced loss.
    prices.square = at_.price * (at_.price >= 0 ? formulation_.loss->below : formulation_.loss->above)[supplier];
    prices.centre = at_.centre[supplier];
  }
  return prices;
}

double Relaxation::rounding() const {
  const auto count = static_cast<double>(boxes_.size());
  const double relative = kRoundingEpsilons * std::numeric_limits<double>::epsilon() +
                          count * static_cast<double>(std::numeric_limits<long double>::epsilon());
  const TermMagnitudes& magnitudes = formulation_.magnitudes;
  return relative *
         (magnitudes.cost + std::abs(at_.price) * magnitudes.power + at_.emission_price * magnitudes.emission);
}

/// Evaluates L, and its slope in the price. This is the one place where a bound is made.
void Relaxation::evaluate(double price, bool bracketed) {
  at_.price = price;
  auto& [low, high, probe] = price_bracket_;
  const std::size_t count = boxes_.size();
  probe.relaxed_outputs.resize(count);
  const double* curvature = nullptr;
  if (formulation_.loss) curvature = (price >= 0 ? formulation_.loss->below : formulation_.loss->above).data();
  // A minimum is concave in the price, so an output that is best at both ends of the bracket is best in between.
  const bool reuse = bracketed && (!formulation_.loss || (low.at >= 0) == (high.at >= 0));
  const double tolerance = (tolerance_ / 16 + rounding() / 8) / static_cast<double>(count);
  long double cost = 0;
  long double emission = 0;
  long double shortfall = shortfall_;
  double slack = 0;
  for (std::size_t i = 0; i < count; ++i) {
    RelaxedOutput& relaxed = probe.relaxed_outputs[i];
    if (reuse && low.relaxed_outputs[i].p == high.relaxed_outputs[i].p &&
        low.relaxed_outputs[i].cost == high.relaxed_outputs[i].cost) {
      relaxed = low.relaxed_outputs[i];
      relaxed.slack = std::max(relaxed.slack, high.relaxed_outputs[i].slack);
    } else if (formulation_.suppliers[i].rank.identical && same(boxes_[i], boxes_[i - 1]) &&
               prices(i) == prices(i - 1)) {
      relaxed = probe.relaxed_outputs[i - 1];
    } else {
      const envelope::SupplierPrices priced = prices(i);
      const envelope::SupplierMinimum best = envelope::minimise(pieces_[i], priced, tolerance, budget_.steps);
      const double offset = best.p - priced.centre;
      relaxed = {best.p, best.p, best.p, best.cost, best.emission, offset * offset, best.slack};
    }
    cost += relaxed.cost;
    emission += relaxed.emission;
    shortfall += gradient_[i] * relaxed.p + (curvature != nullptr ? curvature[i] * relaxed.square : 0);
    slack += relaxed.slack;
  }
  budget_.steps += static_cast<std::int64_t>(count / 2 + 4);
  const double cap = formulation_.system.emission_max.value_or(0) + limits::kConstraintTolerance;
  probe.at = price;
  probe.emission = static_cast<double>(emission - cap);
  probe.slope = static_cast<double>(shortfall) - (price >= 0 ? 1 : -1) * limits::kBalanceTolerance;
  probe.value = static_cast<double>(cost) + price * probe.slope + at_.emission_price * probe.emission;
  const double bound = probe.value - slack - rounding();
  if (bound > bound_ && bound < limits::kInfinity) bound_ = bound;
}

/// Maximises a concave function of one multiplier, from its tangents. The result mixes the two tangents that enclose
/// the top so that their slopes cancel, which is to say that the priced constraint is met on average.
template <class Evaluate>
const Relaxation::Tangent& Relaxation::maximise_dual(Bracket& bracket, double start, double step, double least,
                                                     double tolerance, Evaluate evaluate) {
  auto& [low, high, probe] = bracket;
  bool has_low = false;
  bool has_high = false;
  bool took_secant = false;
  double at = start;
  for (int trial = 0; trial < kMostPriceTrials; ++trial) {
    evaluate(at, has_low && has_high);
    const bool rising = probe.slope > 0;
    if (bound_ >= cutoff_ || probe.slope == 0 || (!rising && at == least) || std::isnan(probe.slope)) return probe;
    if (!(rising ? has_high : has_low) && (std::abs(at) > kLargestMultiplier || trial == kMostPriceTrials - 1))
      return probe;
    std::swap(probe, rising ? low : high);
    (rising ? has_low : has_high) = true;
    if (!has_low || !has_high) {
      at = rising ? at + step : std::max(least, at - step);
      step *= 4 + trial;
      continue;
    }
    const double width = high.at - low.at;
    const double fall = low.slope - high.slope;
    const double crossing = (high.value - low.value - high.slope * width) / fall;
    if (low.value + low.slope * crossing - std::max(low.value, high.value) <= tolerance + rounding() / 8) break;
    // The tangents cross at a kink if there is one, and half way on a parabola, whose top the secant finds at once.
    took_secant = !took_secant && std::abs(crossing / width - 0.5) < 0.1;
    at = low.at + (took_secant ? width * low.slope / fall : crossing);
    if (!(at > low.at && at < high.at)) break;
  }
  const double weight = low.slope / (low.slope - high.slope);
  const double crossing = (high.value - low.value - high.slope * (high.at - low.at)) / (low.slope - high.slope);
  probe.at = std::clamp(low.at + crossing, low.at, high.at);
  probe.value = low.value + low.slope * crossing;
  probe.emission = low.emission + weight * (high.emission - low.emission);
  probe.relaxed_outputs.resize(low.relaxed_outputs.size());
  for (std::size_t i = 0; i < low.relaxed_outputs.size(); ++i)
    probe.relaxed_outputs[i] = mix(low.relaxed_outputs[i], high.relaxed_outputs[i], weight);
  return probe;
}

const Relaxation::Tangent& Relaxation::best_price() {
  const double step = 0.01 * (std::abs(at_.price) + formulation_.typical_price);
  const Tangent& top = maximise_dual(price_bracket_, at_.price, step, -limits::kInfinity, tolerance_ / 16,
                                     [this](double price, bool bracketed) { evaluate(price, bracketed); });
  at_.price = top.at;
  return top;
}

const Relaxation::Tangent& Relaxation::best_prices() {
  if (!formulation_.system.emission_max) return best_price();
  const double step = 0.1 * at_.emission_price + 0.01 * formulation_.typical_emission_price;
  const Tangent& top = maximise_dual(emission_bracket_, at_.emission_price, step, 0, tolerance_ / 2,
                                     [this](double emission_price, bool) {
                                       at_.emission_price = emission_price;
                                       Tangent& probe = emission_bracket_.probe;
                                       probe = best_price();
                                       probe.at = emission_price;
                                       probe.slope = probe.emission;
                                     });
  at_.emission_price = top.at;
  return top;
}

void Relaxation::expand_loss() {
  const envelope::LossForm& loss = *formulation_.loss;
  loss.multiply(at_.centre, gradient_, budget_);
  shortfall_ = formulation_.system.demand[0] + loss.constant - dot(at_.centre, gradient_);
  for (std::size_t i = 0; i < loss.size; ++i) gradient_[i] = 2 * gradient_[i] + loss.linear[i] - 1;
}

double Relaxation::loss_error(std::size_t supplier) const {
  if (!formulation_.loss) return 0;
  return std::max(std::abs(at_.price), formulation_.typical_price) * offset_[supplier] * omitted_product_[supplier];
}

/// The bound is best when the loss is expanded around the relaxation's own solution. The centre moves there in steps
/// whose length is that of Barzilai and Borwein, because full steps overshoot when the costs are nearly linear.
void Relaxation::iterate_loss_expansion() {
  const envelope::LossForm& loss = *formulation_.loss;
  for (std::size_t i = 0; i < loss.size; ++i) at_.centre[i] = std::clamp(at_.centre[i], boxes_[i].low, boxes_[i].high);
  offset_.resize(loss.size);
  double length = 1;
  double last_error = 0;
  int stalled = 0;
  for (int round = 0;; ++round) {
    const double before = bound_;
    expand_loss();
    solution_ = &best_prices();
    if (bound_ >= cutoff_) return;
    for (std::size_t i = 0; i < loss.size; ++i) offset_[i] = solution_->relaxed_outputs[i].p - at_.centre[i];
    const double progress = round == 0 ? 0 : last_error - dot(offset_, omitted_product_);
    if (round > 0) length = progress > 0 ? std::min(1.0, length * last_error / progress) : std::min(1.0, 2 * length);
    loss.multiply(offset_, omitted_product_, budget_);
    const bool positive = at_.price > kPositivePrice * formulation_.typical_price;
    for (std::size_t i = 0; i < loss.size; ++i) {
      omitted_product_[i] =
          (positive ? omitted_product_[i] - loss.below[i] * offset_[i] : (loss.above[i] - loss.below[i]) * offset_[i]);
    }
    last_error = dot(offset_, omitted_product_);
    stalled = bound_ > before + tolerance_ / 4 ? 0 : stalled + 1;
    const double error = std::max(std::abs(at_.price), formulation_.typical_price) * last_error;
    if (error <= tolerance_ + rounding() || stalled == kMostStalledLossRounds || round == kMostLossRounds ||
        budget_.exhausted() != nullptr)
      return;
    for (std::size_t i = 0; i < loss.size; ++i) at_.centre[i] += length * offset_[i];
  }
}

double Relaxation::solve(const Multipliers& start, double tolerance, double cutoff) {
  at_ = start;
  tolerance_ = tolerance;
  cutoff_ = cutoff;
  bound_ = -limits::kInfinity;
  if (formulation_.loss) {
    iterate_loss_expansion();
  } else {
    solution_ = &best_prices();
  }
  return bound_;
}

}  // namespace gridswarm::proof
