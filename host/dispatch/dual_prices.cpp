#include "host/dispatch/dual_prices.hpp"

#include <algorithm>

#include "host/dispatch/response.hpp"
#include "kernels/dispatch/curves.hpp"

namespace gridswarm::dispatch {
namespace {

constexpr double kPricePrecision = 1e-6;
constexpr int kMostOffers = 16;

struct PricedClearing {
  double emission_price;
  Clearing clearing;
  bool over_cap;
};

/// At the least price of emission that keeps the units within the cap.
PricedClearing clear_within_cap(const PeriodModel& model, double scale) {
  const auto clear_at = [&](double price) -> PricedClearing {
    Clearing clearing = clear(model, model.box(), {1, price}, kPricePrecision);
    const bool over_cap = model.table.has_cap && model.emission(clearing.blend) > model.table.emission_cap;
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
  kernels::Market& market = model.table.market;
  const Weights slopes = typical_slopes(model);
  market.price_scale = slopes.cost;
  market.emission_price_scale = slopes.cost / slopes.emission;
  const PricedClearing priced = clear_within_cap(model, market.emission_price_scale);
  const Clearing& clearing = priced.clearing;
  market.emission_price = priced.emission_price;
  const Weights weights{1, market.emission_price};
  const Box box = model.box();
  market.price = clearing.price;

  const Flow flow(model, clearing.blend);
  market.ideal_cost = -market.price * flow.surplus() - market.emission_price * model.table.emission_cap;
  std::vector<Offer> offers;
  for (std::size_t i = 0; i < model.size(); ++i) {
    offers.clear();
    list_offers(model, flow, i, box[i], weights, market.price, kMostOffers / 2, offers);
    std::ranges::sort(offers, {}, [](const Offer& offer) { return std::pair(offer.output, offer.value); });
    offers.erase(std::ranges::unique(offers, {}, &Offer::output).begin(), offers.end());
    std::ranges::stable_sort(offers, {}, &Offer::value);
    offers.resize(std::min<std::size_t>(offers.size(), kMostOffers));

    model.units[i].first_offer = static_cast<int>(model.offer_outputs.size());
    model.units[i].offer_count = static_cast<int>(offers.size());
    for (const Offer& offer : offers) {
      model.offer_outputs.push_back(offer.output);
      model.offer_regrets.push_back(offer.value - offers.front().value);
    }
    // An offer's value has the payment for its whole output taken off; put back the payment for the blend's.
    const double blend = clearing.blend[i];
    market.ideal_cost += offers.front().value + market.price * blend * (flow.delivery(i) + flow.self_loss(i) * blend);
  }
}

}  // namespace gridswarm::dispatch
