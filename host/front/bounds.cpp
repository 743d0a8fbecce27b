#include "host/front/bounds.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

#include "host/front/methods.hpp"
#include "host/limits/limits.hpp"
#include "host/proof/objective_bound.hpp"
#include "host/proof/quick_bound.hpp"

namespace gridswarm::fronts {
namespace {

/// The case with the point's second objective as its cap, if the proof's one cap on a period's emission can say that.
std::optional<Case> capped_at(Case system, Objective against, const FrontPoint& point) {
  if (!has_plain_period(system)) return {};
  if (against == Objective::kEmission) {
    system.emission_max = std::min(point.emission, system.emission_max.value_or(point.emission));
    return system;
  }
  const auto has_own_cap = [](const Unit& unit) { return unit.emission && unit.emission->max; };
  if (system.emission_max || system.wind || std::ranges::any_of(system.units, has_own_cap)) return {};
  // The generation is the demand plus the loss.
  for (Unit& unit : system.units) unit.emission = Emission{.e1 = 1};
  system.emission_max = system.demand[0] + point.loss + limits::kBalanceTolerance;
  return system;
}

/// For any price, least(cost + price second) - price point.second is a bound. That is concave in the price, and on a
/// convex front its best price lies between the slopes to the point's neighbours. A golden-section search finds it.
void bound_by_prices(const Case& system, Objective against, double low, double high, FrontPoint& point) {
  constexpr int kMostSteps = 20;
  const auto try_price = [&](double price) {
    const auto sum = proof::objective_lower_bound(system, cases::weigh(1, against, price), point.solution);
    if (!sum) return -std::numeric_limits<double>::infinity();
    const double bound = *sum - price * second_of(point, against);
    point.lower_bound = std::max(bound, point.lower_bound.value_or(bound));
    return bound;
  };
  const auto golden_section = [&] { return low + (high - low) / std::numbers::phi; };
  double inner = golden_section();
  double best = try_price(inner);
  for (int step = 0; step < kMostSteps && low != high && point.lower_bound && !is_proven(point); ++step) {
    // `inner` is nearer to `high`, which may be the lesser of the two.
    const double price = low + high - inner;
    if (const double bound = try_price(price); bound > best) {
      high = std::exchange(inner, price);
      best = bound;
    } else {
      low = std::exchange(high, price);
    }
  }
}

}  // namespace

void bound_points(const Case& system, Front& front, const std::function<bool()>& must_stop) {
  constexpr double kSteepestEnd = 1e3;  // Times the slope to the last point.
  const Objective against = front.settings.against;
  std::vector<FrontPoint>& points = front.points;
  const ParetoArchive measures(against);
  for (std::size_t k = 0; k < points.size() && !must_stop(); ++k) {
    FrontPoint& point = points[k];
    if (const std::optional<Case> capped = capped_at(system, against, point)) {
      if (const std::optional<Proof> proof = proof::quick_proof(*capped, point.solution))
        point.lower_bound = proof->lower_bound;
    } else if (k == 0) {
      bound_by_prices(system, against, 0, 0, point);
      if (!is_proven(point)) return;  // As with valve points over a day. The other points would only take longer.
    } else {
      const double low = measures.slope(points[k - 1], point);
      bound_by_prices(system, against, low,
                      k + 1 < points.size() ? measures.slope(point, points[k + 1]) : kSteepestEnd * low, point);
    }
  }
}

}  // namespace gridswarm::fronts
