#include <algorithm>
#include <set>

#include "host/front/methods.hpp"
#include "host/limits/limits.hpp"

namespace gridswarm::fronts {

std::vector<FrontPoint> trace_by_sums(const Case& system, const FrontSettings& settings, FrontSearches& searches) {
  ParetoArchive archive(settings.against);
  int left = settings.points;
  const auto search = [&](double weight, double price) {
    const Result result = searches.weighted(weight, std::min(price, limits::kCoefficient), 1.0 / left--);
    if (result.best) archive.add({&result.runs[*result.best], 1});
  };
  const double price = levelling_price(system, settings.against);
  search(1 - kTieBreak, price);
  if (!searches.must_stop()) search(kTieBreak, price);

  std::set<double> tried_prices;
  while (left > 0 && !searches.must_stop()) {
    const std::vector<FrontPoint>& points = archive.points();
    double widest = 0;
    double its_price = 0;
    for (std::size_t k = 1; k < points.size(); ++k) {
      const double slope = archive.slope(points[k - 1], points[k]);
      const double width = archive.distance(points[k - 1], points[k]);
      if (width <= widest || tried_prices.contains(slope)) continue;
      widest = width;
      its_price = slope;
    }
    if (widest == 0) break;
    tried_prices.insert(its_price);
    search(0.5, its_price);
  }
  std::vector<double> seconds;
  for (const FrontPoint& point : archive.points()) seconds.push_back(archive.second(point));
  return archive.within_caps(seconds);
}

}  // namespace gridswarm::fronts
