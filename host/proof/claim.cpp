#include "host/proof/claim.hpp"

#include <algorithm>
#include <cmath>

#include "gridswarm/functions.hpp"
#include "gridswarm/prove.hpp"
#include "host/case/outputs.hpp"
#include "host/case/plain.hpp"
#include "host/functions/instance.hpp"
#include "host/proof/nearest.hpp"
#include "host/proof/prove.hpp"

namespace gridswarm::proof {
namespace {

/// The digits before the point: 3 for 455, and -1 for 0.02.
int whole_digits(double value) {
  return value == 0 ? 0 : static_cast<int>(std::floor(std::log10(std::abs(value)))) + 1;
}

/// How far the cost can move when each output moves by its radius.
double cost_spread(const Case& system, std::span<const double> dispatch, std::span<const double> radii) {
  const cases::OutputLayout layout(system);
  const std::size_t width = layout.width();
  std::vector<double> moved(dispatch.begin(), dispatch.end());
  double spread = 0;
  for (std::size_t k = 0; k < dispatch.size(); ++k) {
    const std::size_t period = k / width;
    const auto [kind, index] = layout.source(k % width);
    if (kind == OutputKind::kUnit && !cases::is_running(system.units[index], period, dispatch[k])) continue;
    const std::size_t priced = kind == OutputKind::kChpHeat ? layout.place(OutputKind::kChpPower, index) : k % width;
    const auto cost_at = [&](double output) {
      moved[k] = output;
      return cases::hourly_cost(system, layout, period, std::span(moved).subspan(period * width, width), priced);
    };
    const double cost = cost_at(dispatch[k]);
    double most = 0;
    for (const double share : {-1.0, -0.5, 0.5, 1.0})
      most = std::max(most, std::abs(cost_at(dispatch[k] + share * radii[k]) - cost));
    moved[k] = dispatch[k];
    spread += most * system.period_hours;
  }
  return spread;
}

/// The same for a function. A long point is moved in blocks of coordinates, since each move costs a whole evaluation.
double objective_spread(const Function& function, std::span<const double> point, std::span<const double> radii) {
  const double objective = check(function, point).objective;
  const std::size_t block = 1 + point.size() / 128;
  double spread = 0;
  for (std::size_t first = 0; first < point.size(); first += block) {
    double most = 0;
    for (const double outwards : {-1.0, 1.0}) {
      std::vector<double> moved(point.begin(), point.end());
      for (std::size_t j = first; j < std::min(first + block, point.size()); ++j) {
        moved[j] += outwards * std::copysign(radii[j], point[j]);
      }
      most = std::max(most, std::abs(check(function, moved).objective - objective));
    }
    spread += most;
  }
  return spread;
}

}  // namespace

// A table has either a fixed number of decimals or a fixed number of significant digits; each number is given the
// coarser of the two readings.
std::vector<double> rounding_radii(std::span<const double> values, std::span<const int> decimals) {
  int most_decimals = 0;
  int most_digits = 0;
  for (std::size_t k = 0; k < values.size(); ++k) {
    most_decimals = std::max(most_decimals, decimals[k]);
    if (values[k] != 0) most_digits = std::max(most_digits, whole_digits(values[k]) + decimals[k]);
  }
  std::vector<double> radii(values.size());
  for (std::size_t k = 0; k < values.size(); ++k) {
    const int places = std::max({0, decimals[k], std::min(most_decimals, most_digits - whole_digits(values[k]))});
    radii[k] = 0.5 * std::pow(10.0, -places);
  }
  return radii;
}

double last_digit(text::PrintedNumber claim) {
  // The second term allows for a sum that was taken in another order.
  return std::pow(10.0, -claim.decimals) + 1e-12 * std::abs(claim.value);
}

ClaimVerdict judge_claim(const Case& system, std::span<const double> dispatch, std::span<const int> decimals,
                         text::PrintedNumber claim) {
  ClaimVerdict verdict{.claimed = claim.value};
  verdict.difference = claim.value - check(system, dispatch).cost;
  const std::vector<double> radii = rounding_radii(dispatch, decimals);
  verdict.allowance = cost_spread(system, dispatch, radii) + last_digit(claim);
  verdict.matches = std::abs(verdict.difference) <= verdict.allowance;
  verdict.feasible_as_printed = may_be_feasible_within(system, dispatch, radii);
  const std::vector<double> nearest = nearest_feasible(system, dispatch);
  if (!nearest.empty()) {
    double squares = 0;
    for (std::size_t k = 0; k < dispatch.size(); ++k) squares += std::pow(nearest[k] - dispatch[k], 2);
    verdict.nearest = NearestDispatch{nearest, cases::assess(system, nearest).cost, std::sqrt(squares)};
  }
  // A limit on steps, not on time, so that a claim always gets the same verdict.
  const Proof proof = prove_without_prices(system, {.gap = 1e-4, .step_limit = 100'000'000, .start = nearest});
  verdict.lower_bound = proof.lower_bound;
  if (proof.status == ProofStatus::kInfeasible) verdict.why_infeasible = proof.reason;
  verdict.below_bound = claim.value + last_digit(claim) < verdict.lower_bound;
  return verdict;
}

ClaimVerdict judge_claim(const Function& function, std::span<const double> point, std::span<const int> decimals,
                         text::PrintedNumber claim) {
  ClaimVerdict verdict{.claimed = claim.value};
  verdict.difference = claim.value - check(function, point).objective;
  const std::vector<double> radii = rounding_radii(point, decimals);
  const bool noise_explains = verdict.difference > 0 && functions::definition_of(function).is_noisy();
  verdict.allowance = objective_spread(function, point, radii) + last_digit(claim) + (noise_explains ? 1 : 0);
  verdict.matches = std::abs(verdict.difference) <= verdict.allowance;
  verdict.feasible_as_printed = check(function, point, std::ranges::max(radii)).feasible;
  verdict.lower_bound = known_minimum(function);
  verdict.below_bound = claim.value + last_digit(claim) < verdict.lower_bound;
  return verdict;
}

}  // namespace gridswarm::proof
