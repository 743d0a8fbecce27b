#include "host/proof/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "host/limits/limits.hpp"
#include "host/proof/constants.hpp"

namespace gridswarm::proof {
namespace {

constexpr double kLargestMultiplier = 1e40;

bool same(cases::Interval a, cases::Interval b) { return a.low == b.low && a.high == b.high; }

double dot(const std::vector<double>& x, const std::vector<double>& y) {
  return std::inner_product(x.begin(), x.end(), y.begin(), 0.0);
}

Blend mix(const Blend& a, const Blend& b, double weight) {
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

Relaxation::Relaxation(const Model& model, Budget& budget)
    : model_(model),
      budget_(budget),
      clipped_(model.generators.size()),
      shortfall_(model.system.demand[0]),
      gradient_(model.generators.size(), -1) {
  boxes_.reserve(clipped_.size());
  pieces_.reserve(clipped_.size());
  for (const Generator& generator : model.generators) {
    boxes_.push_back(generator.range());
    pieces_.emplace_back(generator.pieces);
  }
}

bool Relaxation::restrict_to(std::span<const cases::Interval> boxes) {
  bool possible = true;
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    if (!same(boxes[i], boxes_[i])) {
      boxes_[i] = boxes[i];
      clipped_[i].clear();
      clip_pieces(model_.generators[i].pieces, boxes[i], clipped_[i]);
      pieces_[i] = clipped_[i];
      budget_.steps += 8;
    }
    possible = possible && !pieces_[i].empty();
  }
  return possible;
}

Prices Relaxation::prices(std::size_t generator) const {
  Prices prices{at_.emission_price, at_.price * gradient_[generator]};
  if (model_.loss) {
    // Whichever side of the enclosure lowers the priced loss.
    prices.square = at_.price * (at_.price >= 0 ? model_.loss->below : model_.loss->above)[generator];
    prices.centre = at_.centre[generator];
  }
  return prices;
}

double Relaxation::rounding() const {
  const auto count = static_cast<double>(boxes_.size());
  const double relative = 64 * std::numeric_limits<double>::epsilon() +
                          count * static_cast<double>(std::numeric_limits<long double>::epsilon());
  const Sizes& sizes = model_.sizes;
  return relative * (sizes.cost + std::abs(at_.price) * sizes.power + at_.emission_price * sizes.emission);
}

/// The one place where a bound is made.
void Relaxation::evaluate(double price, bool bracketed) {
  at_.price = price;
  auto& [low, high, probe] = price_bracket_;
  const std::size_t count = boxes_.size();
  probe.blends.resize(count);
  const double* curvature = nullptr;
  if (model_.loss) curvature = (price >= 0 ? model_.loss->below : model_.loss->above).data();
  // A minimum is concave in the price, so an output that is best at both ends of the bracket is best in between.
  const bool reuse = bracketed && (!model_.loss || (low.at >= 0) == (high.at >= 0));
  const double tolerance = (tolerance_ / 16 + rounding() / 8) / static_cast<double>(count);
  long double cost = 0;
  long double emission = 0;
  long double shortfall = shortfall_;
  double slack = 0;
  for (std::size_t i = 0; i < count; ++i) {
    Blend& blend = probe.blends[i];
    if (reuse && low.blends[i].p == high.blends[i].p && low.blends[i].cost == high.blends[i].cost) {
      blend = low.blends[i];
      blend.slack = std::max(blend.slack, high.blends[i].slack);
    } else if (model_.generators[i].rank.twin && same(boxes_[i], boxes_[i - 1]) && prices(i) == prices(i - 1)) {
      blend = probe.blends[i - 1];
    } else {
      const Prices priced = prices(i);
      const Minimum best = minimise(pieces_[i], priced, tolerance, budget_.steps);
      const double offset = best.p - priced.centre;
      blend = {best.p, best.p, best.p, best.cost, best.emission, offset * offset, best.slack};
    }
    cost += blend.cost;
    emission += blend.emission;
    shortfall += gradient_[i] * blend.p + (curvature != nullptr ? curvature[i] * blend.square : 0);
    slack += blend.slack;
  }
  budget_.steps += static_cast<std::int64_t>(count / 2 + 4);
  const double cap = model_.system.emission_max.value_or(0) + limits::kConstraintTolerance;
  probe.at = price;
  probe.emission = static_cast<double>(emission - cap);
  probe.slope = static_cast<double>(shortfall) - (price >= 0 ? 1 : -1) * limits::kBalanceTolerance;
  probe.value = static_cast<double>(cost) + price * probe.slope + at_.emission_price * probe.emission;
  const double bound = probe.value - slack - rounding();
  if (bound > bound_ && bound < kInfinity) bound_ = bound;
}

/// Maximises a concave function of one multiplier, from its tangents. The result blends the two tangents that enclose
/// the top so that their slopes cancel, which is to say that the priced constraint is met on average.
template <class Evaluate>
const Relaxation::Tangent& Relaxation::climb(Bracket& bracket, double start, double step, double least,
                                             double tolerance, Evaluate evaluate) {
  auto& [low, high, probe] = bracket;
  bool has_low = false;
  bool has_high = false;
  bool took_secant = false;
  double at = start;
  for (int trial = 0; trial < 200; ++trial) {
    evaluate(at, has_low && has_high);
    const bool rising = probe.slope > 0;
    if (bound_ >= cutoff_ || probe.slope == 0 || (!rising && at == least) || std::isnan(probe.slope)) return probe;
    if (!(rising ? has_high : has_low) && (std::abs(at) > kLargestMultiplier || trial == 199)) return probe;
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
  probe.blends.resize(low.blends.size());
  for (std::size_t i = 0; i < low.blends.size(); ++i) probe.blends[i] = mix(low.blends[i], high.blends[i], weight);
  return probe;
}

const Relaxation::Tangent& Relaxation::best_price() {
  const double step = 0.01 * (std::abs(at_.price) + model_.usual_price);
  const Tangent& top = climb(price_bracket_, at_.price, step, -kInfinity, tolerance_ / 16,
                             [this](double price, bool bracketed) { evaluate(price, bracketed); });
  at_.price = top.at;
  return top;
}

const Relaxation::Tangent& Relaxation::best_prices() {
  if (!model_.system.emission_max) return best_price();
  const double step = 0.1 * at_.emission_price + 0.01 * model_.usual_emission_price;
  const Tangent& top =
      climb(emission_bracket_, at_.emission_price, step, 0, tolerance_ / 2, [this](double emission_price, bool) {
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
  const LossForm& loss = *model_.loss;
  loss.multiply(at_.centre, gradient_, budget_);
  shortfall_ = model_.system.demand[0] + loss.constant - dot(at_.centre, gradient_);
  for (std::size_t i = 0; i < loss.size; ++i) gradient_[i] = 2 * gradient_[i] + loss.linear[i] - 1;
}

double Relaxation::loss_error(std::size_t generator) const {
  if (!model_.loss) return 0;
  return std::max(std::abs(at_.price), model_.usual_price) * offset_[generator] * pull_[generator];
}

/// The bound is best when the loss is expanded around the relaxation's own solution. The centre moves there in steps
/// whose length is that of Barzilai and Borwein, because full steps overshoot when the costs are nearly linear.
void Relaxation::follow_loss() {
  const LossForm& loss = *model_.loss;
  for (std::size_t i = 0; i < loss.size; ++i) at_.centre[i] = std::clamp(at_.centre[i], boxes_[i].low, boxes_[i].high);
  offset_.resize(loss.size);
  double length = 1;
  double last_error = 0;
  int idle = 0;
  for (int round = 0;; ++round) {
    const double before = bound_;
    expand_loss();
    solution_ = &best_prices();
    if (bound_ >= cutoff_) return;
    for (std::size_t i = 0; i < loss.size; ++i) offset_[i] = solution_->blends[i].p - at_.centre[i];
    const double progress = round == 0 ? 0 : last_error - dot(offset_, pull_);
    if (round > 0) length = progress > 0 ? std::min(1.0, length * last_error / progress) : std::min(1.0, 2 * length);
    loss.multiply(offset_, pull_, budget_);
    const bool positive = at_.price > 1e-6 * model_.usual_price;
    for (std::size_t i = 0; i < loss.size; ++i) {
      pull_[i] = (positive ? pull_[i] - loss.below[i] * offset_[i] : (loss.above[i] - loss.below[i]) * offset_[i]);
    }
    last_error = dot(offset_, pull_);
    idle = bound_ > before + tolerance_ / 4 ? 0 : idle + 1;
    const double error = std::max(std::abs(at_.price), model_.usual_price) * last_error;
    if (error <= tolerance_ + rounding() || idle == 3 || round == 60 || budget_.exhausted() != nullptr) return;
    for (std::size_t i = 0; i < loss.size; ++i) at_.centre[i] += length * offset_[i];
  }
}

double Relaxation::solve(const Multipliers& start, double tolerance, double cutoff) {
  at_ = start;
  tolerance_ = tolerance;
  cutoff_ = cutoff;
  bound_ = -kInfinity;
  if (model_.loss) {
    follow_loss();
  } else {
    solution_ = &best_prices();
  }
  return bound_;
}

}  // namespace gridswarm::proof
