#include "host/decomposition/levels.hpp"

#include <algorithm>
#include <cmath>

#include "host/limits/limits.hpp"

namespace gridswarm::decomposition {
namespace {

/// Corners beyond this many levels are left out, which only lowers the bound.
constexpr double kMostLevels = 700;
/// A ramp that is a smaller part of the range than this is rounded up to it.
constexpr double kMostSteps = 2000;
/// Where the cost is convex, the lowering falls with the square of the spacing.
constexpr double kLevelsOfSmoothCurve = 64;

/// Ramps that are whole numbers of a step, and no tighter than the true ones.
struct Lattice {
  double step;
  Interval changes;
};

Lattice lattice_of(Interval changes, double width, double most_steps) {
  const auto rounded = [&](double step) {
    const auto up = [step](double ramp) { return step * std::ceil(ramp / step - 1e-11); };
    return Lattice{step, {-up(-changes.low), up(changes.high)}};
  };
  const auto excess = [&](const Lattice& lattice) {
    return (std::isinf(changes.high) ? 0 : lattice.changes.high - changes.high) +
           (std::isinf(changes.low) ? 0 : changes.low - lattice.changes.low);
  };
  std::optional<Lattice> best;
  for (int parts = 1; parts <= most_steps; ++parts) {
    for (const double ramp : {changes.high, -changes.low}) {
      if (std::isinf(ramp) || ramp * (parts == 1 ? kMostSteps : most_steps) < width * parts) continue;
      const Lattice lattice = rounded(ramp / parts);
      if (!best || excess(lattice) < excess(*best) - 1e-9) best = lattice;
    }
  }
  if (best) return *best;
  const auto matters = [](double ramp) { return ramp > 0 && std::isfinite(ramp); };
  return rounded(matters(changes.high) || matters(-changes.low) ? width / kMostSteps : 2 * width);
}

/// The ends of the range come first, and then the others by how much they matter.
std::vector<double> corners_of(const Subproblem& problem, const Asset& asset, std::span<const Interval> boxes,
                               Interval hull) {
  std::vector<double> corners = {hull.low, hull.high};
  const auto add = [&](double x) {
    if (hull.holds(x) && static_cast<double>(corners.size()) < kMostLevels &&
        std::ranges::find(corners, x) == corners.end())
      corners.push_back(x);
  };
  for (const double corner : problem.curve(asset.cells[0]).corners()) add(corner);
  for (const Interval box : boxes) {
    if (box.is_empty()) continue;
    add(box.low);
    add(box.high);
  }
  for (const std::size_t cell : asset.cells) {
    for (const double kink : problem.model->kinks(problem.output_of(cell), problem.period_of(cell))) add(kink);
  }
  return corners;
}

std::vector<double> outputs_on(const Lattice& lattice, std::vector<double> corners, Interval hull, bool is_smooth,
                               double rounding) {
  const double per_corner = std::max(1.0, hull.width() / lattice.step);
  corners.resize(std::min(corners.size(), static_cast<std::size_t>(std::max(2.0, kMostLevels / per_corner))));
  const int fillers = is_smooth ? static_cast<int>(kLevelsOfSmoothCurve / per_corner) + 1 : 0;
  const std::size_t true_corners = corners.size();
  for (int k = 1; k < fillers; ++k) corners.push_back(hull.low + std::min(lattice.step, hull.width()) * k / fillers);
  std::vector<std::pair<double, bool>> outputs;
  for (std::size_t k = 0; k < corners.size(); ++k) {
    for (double steps = std::ceil((hull.low - corners[k]) / lattice.step);; ++steps) {
      const double x = corners[k] + steps * lattice.step;
      if (x > hull.high) break;
      outputs.emplace_back(hull.nearest(x), steps == 0 && k < true_corners);
    }
  }
  std::ranges::sort(outputs);
  std::vector<double> kept;
  for (const auto& [x, is_corner] : outputs) {
    if (kept.empty() || x - kept.back() > rounding) {
      kept.push_back(x);
    } else if (is_corner) {
      kept.back() = x;
    }
  }
  return kept;
}

}  // namespace

OutputLevels::OutputLevels(const Subproblem& problem, const Asset& asset, std::span<const Interval> boxes,
                           limits::Budget& budget) {
  const grid::OutputCurve& curve = problem.curve(asset.cells[0]);
  const grid::GridModel& model = *problem.model;
  Interval hull{limits::kInfinity, -limits::kInfinity};
  for (const Interval box : boxes) {
    if (!box.is_empty()) hull = {std::min(hull.low, box.low), std::max(hull.high, box.high)};
  }
  rounding = 1e-10 + 16 * limits::kEpsilon * std::max(std::abs(hull.low), std::abs(hull.high));
  const std::vector<double> corners = corners_of(problem, asset, boxes, hull);
  const Lattice lattice = lattice_of(model.changes[problem.output_of(asset.cells[0])], std::max(hull.width(), rounding),
                                     std::min(kLevelsOfSmoothCurve, kMostLevels / static_cast<double>(corners.size())));
  const bool is_smooth =
      model.system.emission_max || std::ranges::any_of(corners, [&curve](double x) {
        return curve.is_convex_on(curve.stretch_at(curve.nearest_allowed(x, limits::kEverything).value_or(x)));
      });

  std::vector<double> nominal;
  for (const double x : outputs_on(lattice, corners, hull, is_smooth, rounding)) {
    const double allowed = *curve.nearest_allowed(x, limits::kEverything);
    const bool is_allowed = std::abs(allowed - x) <= rounding;
    nominal.push_back(curve.value(allowed));
    list.push_back(
        {is_allowed ? allowed : x, is_allowed ? nominal.back() : limits::kInfinity, curve.emission(x).value});
  }
  std::vector<envelope::Piece> pieces;
  for (std::size_t k = 1; k < list.size(); ++k) {
    const Interval between{list[k - 1].output, list[k].output};
    if (std::ranges::none_of(curve.allowed,
                             [&](Interval range) { return range.high > between.low && range.low < between.high; }))
      continue;
    pieces.clear();
    envelope::clip_pieces(curve.pieces(), between, pieces);
    const envelope::SupplierPrices chord{.emission = curve.emission_weight,
                                         .linear = -(nominal[k] - nominal[k - 1]) / between.width()};
    const envelope::SupplierMinimum least = envelope::minimise(pieces, chord, 1e-10 * curve.magnitude, budget.steps);
    const double under = least.cost + chord.emission * least.emission - least.slack;
    const numerics::Taylor low = curve.emission(between.low);
    const numerics::Taylor high = curve.emission(between.high);
    const double sag = std::max({0.0, low.curvature, high.curvature}) * between.width() * between.width() / 8;
    for (const auto& [level, emission] : {std::pair{&list[k - 1], low.value}, {&list[k], high.value}}) {
      level->cost = std::min(level->cost, under - chord.linear * (level->output - least.p));
      level->emission = std::min(level->emission, emission - sag);
      level->spacing = std::max(level->spacing, between.width());
    }
    steepest = std::max(steepest, std::abs(chord.linear));
    steepest_emission = std::max({steepest_emission, std::abs(low.slope), std::abs(high.slope)});
  }
  budget.steps += 25 * std::ssize(list);

  // A chain of ramps that each use their tolerance can end this far from a level.
  const double slack = 2 * (rounding + static_cast<double>(boxes.size() + 1) * curve.overhang);
  commitment::LevelRange from;
  for (const OutputLevel& level : list) {
    while (level.output - list[from.first].output > lattice.changes.high + slack) ++from.first;
    while (from.last + 1 < std::ssize(list) && level.output - list[from.last + 1].output >= lattice.changes.low - slack)
      ++from.last;
    sources.push_back(from);
  }
}

commitment::LevelRange OutputLevels::around(Interval box) const {
  const auto above = std::ranges::upper_bound(list, box.low + rounding, {}, &OutputLevel::output);
  const auto last = std::ranges::lower_bound(list, box.high - rounding, {}, &OutputLevel::output);
  return {static_cast<int>(std::max<std::ptrdiff_t>(above - list.begin() - 1, 0)),
          static_cast<int>(std::min(last - list.begin(), std::ssize(list) - 1))};
}

}  // namespace gridswarm::decomposition
