#include "host/grid/convex_cells.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <utility>

namespace gridswarm::grid {
namespace {

/// An output this near to a corner may leave it on either side.
constexpr double kAtCorner = 1e-6;

std::function<Taylor(double)> parabola(double centre, Taylor there) {
  return [centre, there](double x) {
    const double step = x - centre;
    return Taylor{there.value + step * (there.slope + step * there.curvature / 2), there.slope + step * there.curvature,
                  there.curvature};
  };
}

/// The curve itself if it is convex. Otherwise its concave part is replaced by the tangent nearest to `near`.
Segment convex_segment(const OutputCurve& curve, const Stretch& stretch, Interval box, double near) {
  const Interval range{stretch.range.nearest(box.low), stretch.range.nearest(box.high)};
  if (curve.is_convex_on(stretch)) return {range, [&curve, stretch](double x) { return curve.on(stretch, x); }};
  const double centre = range.nearest(near);
  Taylor there = curve.on(stretch, centre);
  there.curvature = std::max(0.0, curve.on(stretch, centre, false).curvature);
  return {range, parabola(centre, there)};
}

/// The stretch around x, which is allowed, and as many of its neighbours as keep the whole convex.
std::vector<Segment> segments_around(const OutputCurve& curve, Interval box, double x) {
  constexpr std::size_t kMostIfNotConvex = 64;
  const Stretch middle = curve.stretch_at(x);
  std::deque<Segment> segments = {convex_segment(curve, middle, box, x)};
  for (const bool above : {true, false}) {
    for (Stretch last = middle; curve.is_convex || segments.size() < kMostIfNotConvex;) {
      const double edge = above ? last.range.high : last.range.low;
      if (above ? edge >= box.high : edge <= box.low) break;
      if (!curve.is_convex_on(last) && std::abs(edge - x) > kAtCorner) break;
      const std::optional<Stretch> next = curve.neighbour(last, above);
      if (!next) break;
      const Taylor inner = curve.on(last, edge);
      const Taylor outer = curve.on(*next, edge);
      if (!joins_convexly(above ? inner : outer, above ? outer : inner)) break;
      segments.insert(above ? segments.end() : segments.begin(), convex_segment(curve, *next, box, x));
      last = *next;
    }
  }
  return {segments.begin(), segments.end()};
}

/// One segment over zones, humps and fuels alike.
Segment smoothed(const OutputCurve& curve, Interval box) {
  const auto smooth_at = [&curve](double x) {
    return curve.on(curve.stretch_at(*curve.nearest_allowed(x, limits::kEverything)), x, false);
  };
  const double middle = (box.low + box.high) / 2;
  const double half = box.width() / 2;
  Taylor there = smooth_at(middle);
  if (!curve.has_one_fuel() && half > 0) {
    const double low = smooth_at(box.low).value;
    const double high = smooth_at(box.high).value;
    there = {there.value, (high - low) / (2 * half), (low - 2 * there.value + high) / (half * half)};
  }
  there.curvature = std::max(0.0, there.curvature);
  return {box, parabola(middle, there)};
}

void split_at(std::vector<Segment>& segments, const std::vector<double>& kinks) {
  for (const double kink : kinks) {
    const auto holder =
        std::ranges::find_if(segments, [kink](const Segment& each) { return each.range.excess(kink) < 0; });
    if (holder == segments.end()) continue;
    Segment upper{{kink, holder->range.high}, holder->cost};
    holder->range.high = kink;
    segments.insert(holder + 1, std::move(upper));
  }
}

/// Goes through the periods, since where a unit is in one decides what it can reach in the next.
class CellMaker {
 public:
  CellMaker(const Subproblem& problem, std::span<const Interval> domains, std::span<const double> near)
      : problem_(problem),
        model_(*problem.model),
        domains_(domains),
        near_(near),
        cells_(problem.cells()),
        reach_(model_.width, limits::kEverything) {}

  std::optional<std::vector<ConvexCell>> all() {
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
      const std::size_t output = problem_.output_of(cell);
      if (model_.is_chp(output)) {
        make_chp(cell, model_.layout.source(output));
      } else if (!make_scalar(cell, output)) {
        return std::nullopt;
      }
    }
    return std::move(cells_);
  }

 private:
  void make_chp(std::size_t cell, OutputSource source) {
    cells_[cell].segments = {{domains_[cell], {}}};
    const std::vector<heat::Polygon>& parts = model_.cogenerators[source.index].parts;
    if (source.kind == OutputKind::kChpHeat || (near_.empty() && parts.size() > 1)) return;
    const PowerAndHeat point =
        near_.empty() ? PowerAndHeat() : PowerAndHeat{near_[cell], near_[cell + model_.cogenerators.size()]};
    cells_[cell].part = &*std::ranges::min_element(
        parts, {}, [point](const heat::Polygon& part) { return heat::distance_from(part, point); });
  }

  bool make_scalar(std::size_t cell, std::size_t output) {
    const OutputCurve& curve = problem_.curve(cell);
    const Interval box = problem_.running[cell].within(domains_[cell]);
    const Interval reachable = box.within(std::exchange(reach_[output], limits::kEverything));
    ConvexCell& made = cells_[cell];
    if (problem_.may_be_off(cell) && domains_[cell].low <= 0) {
      if (box.is_empty() || (!near_.empty() && near_[cell] <= box.low / 2)) return true;
      if (near_.empty()) {
        made = {{{{0, box.high}, parabola(0, {0, curve.value(box.high) / box.high})}}, true};
        return true;
      }
    }
    const std::optional<double> x = curve.nearest_allowed(near_.empty() ? box.low : near_[cell], reachable);
    if (!x) return false;
    made.segments =
        near_.empty() && !curve.is_convex ? std::vector{smoothed(curve, box)} : segments_around(curve, box, *x);
    split_at(made.segments, model_.kinks(output, problem_.period_of(cell)));
    if (!model_.is_unit(output)) return true;
    const Interval range = made.range();
    reach_[output] = {range.nearest(reachable.low) + model_.changes[output].low,
                      range.nearest(reachable.high) + model_.changes[output].high};
    return true;
  }

  const Subproblem& problem_;
  const GridModel& model_;
  std::span<const Interval> domains_;
  std::span<const double> near_;
  std::vector<ConvexCell> cells_;
  std::vector<Interval> reach_;  ///< Of each output, from the period before.
};

}  // namespace

std::optional<std::vector<ConvexCell>> relaxed_cells(const Subproblem& problem, std::span<const Interval> domains) {
  return CellMaker(problem, domains, {}).all();
}

std::optional<std::vector<ConvexCell>> local_cells(const Subproblem& problem, std::span<const Interval> domains,
                                                   std::span<const double> near) {
  return CellMaker(problem, domains, near).all();
}

}  // namespace gridswarm::grid
