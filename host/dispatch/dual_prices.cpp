#include "host/dispatch/dual_prices.hpp"

#include <algorithm>

#include "host/dispatch/response.hpp"
#include "kernels/dispatch/curves.hpp"

namespace gridswarm::dispatch {
namespace {

/// Relative. The prices only guide the search, so they need not be exact.
constexpr double kPricePrecision = 1e-6;
constexpr int kMostCandidates = 16;

struct PricedClearing {
  double emission_price;
  Clearing clearing;
  bool over_cap;
};

/// At the least price of emission that keeps the units within the cap.
PricedClearing clear_within_cap(const PeriodModel& model, double scale) {
  const auto clear_at = [&](double price) -> PricedClearing {
    Clearing clearing = clear(model, model.box(), {1, price}, kPricePrecision);
    const bool over_cap = model.table.has_cap && model.emission(clearing.balanced) > model.table.emission_cap;
    return {price, std::move(clearing), over_cap};
  };
  PricedClearing high = clear_at(0);
  if (!high.over_cap) return high;
  double low = 0;
  while (high.over_cap && high.emission_price < 1e4 * scale) {
    low = high.emission_price;
    high = clear_at(low == 0 ? scale : 4 * low);
  }
  constexpr int kHalvings = 14;
  for (int k = 0; k < kHalvings && !high.over_cap; ++k) {
    PricedClearing middle = clear_at(0.5 * (low + high.emission_price));
    if (middle.over_cap) {
      low = middle.emission_price;
    } else {
      high = std::move(middle);
    }
  }
  return high;
}

}  // namespace

void add_dual_prices(PeriodModel& model) {
  kernels::DualPrices& prices = model.table.prices;
  const Weights slopes = typical_slopes(model);
  prices.price_scale = slopes.cost;
  prices.emission_price_scale = slopes.cost / slopes.emission;
  const PricedClearing priced = clear_within_cap(model, prices.emission_price_scale);
  const Clearing& clearing = priced.clearing;
  prices.emission_price = priced.emission_price;
  const Weights weights{1, prices.emission_price};
  const Box box = model.box();
  prices.price = clearing.price;

  const TrackedDispatch tracked(model, clearing.balanced);
  prices.dual_value = -prices.price * tracked.surplus() - prices.emission_price * model.table.emission_cap;
  std::vector<CandidateOutput> candidates;
  for (std::size_t i = 0; i < model.size(); ++i) {
    candidates.clear();
    list_candidates(model, tracked, i, box[i], weights, prices.price, kMostCandidates / 2, candidates);
    std::ranges::sort(candidates, {},
                      [](const CandidateOutput& candidate) { return std::pair(candidate.output, candidate.value); });
    candidates.erase(std::ranges::unique(candidates, {}, &CandidateOutput::output).begin(), candidates.end());
    std::ranges::stable_sort(candidates, {}, &CandidateOutput::value);
    candidates.resize(std::min<std::size_t>(candidates.size(), kMostCandidates));

    model.units[i].first_candidate = static_cast<int>(model.candidate_outputs.size());
    model.units[i].candidate_count = static_cast<int>(candidates.size());
    for (const CandidateOutput& candidate : candidates) {
      model.candidate_outputs.push_back(candidate.output);
      model.reduced_costs.push_back(candidate.value - candidates.front().value);
    }
    // A candidate's value has the payment for its whole output taken off; put back that for the balanced output.
    const double balanced = clearing.balanced[i];
    prices.dual_value +=
        candidates.front().value + prices.price * balanced * (tracked.delivery(i) + tracked.self_loss(i) * balanced);
  }
}

}  // namespace gridswarm::dispatch
