// What a dispatch means for the grid: the prices, the stored energy and the loading of the lines.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "host/report/escape.hpp"
#include "host/report/figures/drawn_dispatch.hpp"
#include "host/report/figures/period_steps.hpp"
#include "host/report/figures/style.hpp"

namespace gridswarm::report {
namespace {

constexpr std::size_t kMostCurves = 6;
constexpr const char* kPriceTitle = "Price ($/MWh)";

/// Prices that differ only by their rounding must not fill the axis.
AxisSpec price_axis(const std::vector<Mark>& marks) {
  AxisSpec axis = axis_over(marks, &Point::y, kPriceTitle);
  const double margin = 0.01 * std::max({1.0, std::abs(axis.low), std::abs(axis.high)});
  axis.low -= margin;
  axis.high += margin;
  return axis;
}

Figure prices_by_bus(const DrawnDispatch& drawn) {
  constexpr std::size_t kMostNamedBuses = 40;
  const std::vector<NetworkBus>& buses = drawn.system.network->buses;
  const bool are_named = buses.size() <= kMostNamedBuses;
  Mark prices{.kind = MarkKind::kMarkers, .colour = kBlue, .radius = are_named ? 2.6 : 1.4};
  std::vector<std::string> names;
  for (std::size_t bus = 0; bus < buses.size(); ++bus) {
    prices.points.push_back({static_cast<double>(are_named ? bus : bus + 1), drawn.prices[0][bus]});
    names.push_back(shortened(buses[bus].name, 16));
  }
  Panel panel{.marks = {prices}};
  panel.x = are_named ? category_axis(names, "Bus") : axis_over(panel.marks, &Point::x, "Bus, in the case's order");
  panel.y = price_axis(panel.marks);
  return {.panels = {panel}, .panel_height = 140, .wide = buses.size() > 20};
}

Figure prices_over_time(const DrawnDispatch& drawn) {
  const PeriodSteps steps(drawn.system);
  const std::size_t buses = drawn.prices[0].size();
  Panel panel{.x = steps.axis()};
  if (buses <= kMostCurves) {
    for (std::size_t bus = 0; bus < buses; ++bus) {
      const std::vector<double> prices = steps.means([&](std::size_t t) { return drawn.prices[t][bus]; });
      const std::string label = buses > 1 ? "bus " + drawn.system.network->buses[bus].name : "";
      panel.marks.push_back(numbered_line(bus, label, steps.staircase(prices)));
    }
  } else {
    const auto quantile = [&](double share) {
      return steps.staircase(steps.means([&](std::size_t t) {
        std::vector<double> prices = drawn.prices[t];
        std::erase_if(prices, [](double price) { return !std::isfinite(price); });
        std::ranges::sort(prices);
        return prices.empty() ? kInfinity : stats::quantile(prices, share);
      }));
    };
    panel.marks = {band_between(quantile(0), quantile(1), "#b9d6ea", 1), numbered_line(0, "median bus", quantile(0.5))};
    panel.marks[0].label = "all buses";
  }
  panel.y = price_axis(panel.marks);
  return {.caption = steps.note(), .panels = {panel}, .panel_height = 140, .wide = steps.is_long()};
}

struct LoadedLink {
  std::string name;
  std::function<double(std::size_t)> percent;  ///< Of its limit, in a period.
  double peak = 0;
  double sum = 0;
};

/// The lines and ties that have a limit, the most loaded first.
std::vector<LoadedLink> links_by_loading(const DrawnDispatch& drawn) {
  const Network& network = *drawn.system.network;
  std::vector<LoadedLink> links;
  for (std::size_t k = 0; k < network.lines.size(); ++k) {
    const double limit = network.lines[k].limit.value_or(0);
    if (limit <= 0) continue;
    links.push_back({exports::line_label(network.lines[k]),
                     [&drawn, k, limit](std::size_t t) { return 100 * std::abs(drawn.details.flows[t][k]) / limit; }});
  }
  for (std::size_t k = 0; k < network.ties.size(); ++k) {
    const double limit = network.ties[k].limit;
    if (limit <= 0) continue;
    const std::size_t output = drawn.layout.place(OutputKind::kTie, k);
    links.push_back({output_name(drawn.system, output), [&drawn, output, limit](std::size_t t) {
                       return 100 * std::abs(drawn.output(t, output)) / limit;
                     }});
  }
  for (LoadedLink& link : links) {
    for (std::size_t period = 0; period < drawn.periods(); ++period) {
      // Rounded, so that among the lines that reach their limits, the one that stays there longest comes first.
      link.peak = std::max(link.peak, std::round(100 * link.percent(period)));
      link.sum += link.percent(period);
    }
  }
  std::ranges::stable_sort(links, std::greater(),
                           [](const LoadedLink& link) { return std::pair(link.peak, link.sum); });
  return links;
}

}  // namespace

std::optional<Figure> price_figure(const DrawnDispatch& drawn) {
  exports::require_prices_fit(drawn.system, drawn.prices);
  if (drawn.prices.empty() || (drawn.periods() == 1 && drawn.prices[0].size() == 1)) return std::nullopt;
  Figure figure = drawn.periods() == 1 ? prices_by_bus(drawn) : prices_over_time(drawn);
  figure.name = "prices";
  figure.caption.insert(0, drawn.caption("The marginal prices"));
  return figure;
}

std::optional<Figure> storage_figure(const DrawnDispatch& drawn) {
  const std::vector<StorageUnit>& stores = drawn.system.storage;
  if (stores.empty() || drawn.periods() == 1) return std::nullopt;
  const PeriodSteps steps(drawn.system);
  Panel panel{.x = steps.axis()};
  const auto add_sum = [&](std::size_t first, std::size_t end, const std::string& label) {
    std::vector<Point> energy(drawn.periods() + 1);
    double capacity = 0;
    for (std::size_t k = first; k < end; ++k) capacity += stores[k].energy_max;
    for (std::size_t t = 0; t < energy.size(); ++t) {
      energy[t].x = steps.edge(0) + static_cast<double>(t);
      for (std::size_t k = first; k < end; ++k) {
        energy[t].y += t == 0 ? stores[k].energy_initial : drawn.details.stored[t - 1][k];
      }
    }
    Mark full = numbered_line(first, "", {{panel.x.low, capacity}, {panel.x.high, capacity}});
    full.line_width = 0.6;
    full.dashes = "1 2";
    panel.marks.insert(panel.marks.end(), {full, numbered_line(first, label, std::move(energy))});
  };
  if (stores.size() > kMostCurves) {
    add_sum(0, stores.size(), fmt::format("all {} stores", stores.size()));
  } else {
    for (std::size_t k = 0; k < stores.size(); ++k) {
      add_sum(k, k + 1, output_name(drawn.system, drawn.layout.place(OutputKind::kStorage, k)));
    }
  }
  panel.y = axis_over(panel.marks, &Point::y, "Energy (MWh)");
  panel.y.low = 0;
  return Figure{.name = "storage",
                .caption = drawn.caption("The stored energy") + " A thin dotted line marks the capacity.",
                .panels = {panel},
                .panel_height = 140,
                .wide = steps.is_long()};
}

std::optional<Figure> congestion_figure(const DrawnDispatch& drawn) {
  constexpr std::size_t kMostBars = 20;
  constexpr double kBindingPercent = 99.99;
  if (!drawn.system.network) return std::nullopt;
  std::vector<LoadedLink> links = links_by_loading(drawn);
  if (links.empty()) return std::nullopt;
  const PeriodSteps steps(drawn.system);
  const std::size_t count = links.size();
  links.resize(std::min(count, drawn.periods() == 1 ? kMostBars : kMostCurves));
  Panel panel{.x = steps.axis(), .y = {"Flow (% of the limit)", 0, std::max(100.0, links[0].peak / 100)}};
  if (drawn.periods() == 1) {
    panel.marks = {{.kind = MarkKind::kBoxes, .colour = kVermilion, .label = "at the limit"},
                   {.kind = MarkKind::kBoxes, .colour = kBlue, .label = "below the limit"}};
    std::vector<std::string> names;
    for (const LoadedLink& link : links) {
      const auto x = static_cast<double>(names.size());
      std::vector<Point>& corners = panel.marks[link.percent(0) >= kBindingPercent ? 0 : 1].points;
      corners.insert(corners.end(), {{x - 0.33, 0}, {x + 0.33, link.percent(0)}});
      names.push_back(shortened(link.name, 16));
    }
    std::erase_if(panel.marks, [](const Mark& mark) { return mark.points.empty(); });
    panel.x = category_axis(names, "Line");
  } else {
    for (const LoadedLink& link : links) {
      panel.marks.push_back(numbered_line(panel.marks.size(), link.name, steps.staircase(steps.peaks(link.percent))));
    }
  }
  const std::string subject = links.size() < count
                                  ? fmt::format("The {} most loaded of {} lines and ties", links.size(), count)
                                  : "The loading of the lines and ties";
  return Figure{.name = "congestion",
                .caption = drawn.caption(subject) + steps.note("peak"),
                .panels = {panel},
                .panel_height = 140,
                .wide = steps.is_long()};
}

}  // namespace gridswarm::report
