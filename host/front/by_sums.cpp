#include <algorithm>
#include <map>
#include <set>

#include "host/front/methods.hpp"
#include "host/limits/limits.hpp"

namespace gridswarm::fronts {
namespace {

/// The slopes of the gaps between neighbouring points that have not been tried as a price, the widest gap first.
std::vector<double> untried_slopes(const ParetoArchive& archive, const std::set<double>& tried) {
  const std::vector<FrontPoint>& points = archive.points();
  std::multimap<double, double, std::greater<>> slope_by_width;
  for (std::size_t k = 1; k < points.size(); ++k) {
    const double slope = archive.slope(points[k - 1], points[k]);
    const double width = archive.distance(points[k - 1], points[k]);
    if (width > 0 && !tried.contains(slope)) slope_by_width.emplace(width, slope);
  }
  std::vector<double> slopes;
  slopes.reserve(slope_by_width.size());
  for (const auto& [width, slope] : slope_by_width) slopes.push_back(slope);
  return slopes;
}

WeightedSum sum_of(double weight, double price) { return {weight, std::min(price, limits::kCoefficient)}; }

}  // namespace

std::vector<FrontPoint> trace_by_sums(const Case& system, const FrontSettings& settings, FrontSearches& searches) {
  ParetoArchive archive(settings.against);
  int left = settings.points;
  const auto search_first_of = [&](const std::vector<WeightedSum>& sums) {
    const Result result = searches.weighted(sums, 1.0 / left--);
    if (result.best) archive.add({&result.runs[*result.best], 1});
  };
  const double price = levelling_price(system, settings.against);
  search_first_of({sum_of(1 - kTieBreak, price), sum_of(kTieBreak, price)});
  if (!searches.must_stop()) search_first_of({sum_of(kTieBreak, price)});

  std::set<double> tried_prices;
  while (left > 0 && !searches.must_stop()) {
    const std::vector<double> slopes = untried_slopes(archive, tried_prices);
    if (slopes.empty()) break;
    tried_prices.insert(slopes.front());
    std::vector<WeightedSum> sums;
    for (int k = 0; k < left && k < std::ssize(slopes); ++k) sums.push_back(sum_of(0.5, slopes[k]));
    search_first_of(sums);
  }
  std::vector<double> seconds;
  for (const FrontPoint& point : archive.points()) seconds.push_back(archive.second(point));
  return archive.within_caps(seconds);
}

}  // namespace gridswarm::fronts
