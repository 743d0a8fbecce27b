#include "host/decomposition/splitting.hpp"

#include <algorithm>
#include <cmath>

namespace gridswarm::decomposition {
namespace {

/// In MW. Outputs that are nearer to each other are not told apart.
constexpr double kNarrowest = 1e-8;

Interval spread_of(const std::vector<CellShare>& shares) {
  const auto [least, most] = std::ranges::minmax(shares, {}, &CellShare::output);
  return {least.output, most.output};
}

double weight_above(const std::vector<CellShare>& shares, double x) {
  double weight = 0;
  for (const CellShare& share : shares) weight += share.output > x ? share.weight : 0;
  return weight;
}

/// At x, or around the zone that holds it.
CellSplit split_at_output(const Subproblem& problem, std::size_t cell, double x) {
  const grid::OutputCurve& curve = problem.curve(cell);
  return {cell, curve.nearest_allowed(x, {-limits::kInfinity, x}).value_or(x),
          curve.nearest_allowed(x, {x, limits::kInfinity}).value_or(x)};
}

class Reviewer {
 public:
  Reviewer(const Subproblem& problem, const Assets& assets, const Master& master)
      : problem_(problem), model_(*problem.model), assets_(assets), master_(master) {}

  MixtureReview review() {
    for (std::size_t k = 0; k < assets_.list.size(); ++k) {
      if (master_.columns[k].size() == 1) continue;
      const Asset& asset = assets_.list[k];
      if (asset.kind == AssetKind::kChp) {
        review_chp(k);
        continue;
      }
      for (std::size_t j = 0; j < asset.cells.size(); ++j) review_cell(asset, j);
    }
    return result_;
  }

 private:
  void offer(double score, const CellSplit& split, bool is_allowed) {
    result_.is_allowed = result_.is_allowed && is_allowed;
    if (result_.split && score <= result_.score) return;
    result_.score = score;
    result_.split = split;
  }

  void review_cell(const Asset& asset, std::size_t j) {
    const std::size_t cell = asset.cells[j];
    const std::vector<CellShare>& shares = master_.mixtures[cell];
    const Interval spread = spread_of(shares);
    if (spread.width() <= kNarrowest) return;
    if (problem_.is_off(cell, spread.low)) {
      // Twins that are partly on may make up a whole number between them, which is then nearly a schedule.
      double count = 0;
      for (const std::size_t twin : assets_.families[asset.family].members)
        count += weight_above(master_.mixtures[assets_.list[twin].cells[j]], 0);
      const double own = weight_above(shares, 0);
      const double doubt = std::abs(count - std::round(count)) + 0.01 * std::min(own, 1 - own);
      return offer(doubt * model_.typical_price * problem_.running[cell].high, {cell, 0, problem_.running[cell].low},
                   false);
    }
    const double mean = master_.mean[cell];
    const grid::OutputCurve& curve = problem_.curve(cell);
    const CellSplit split = split_at_output(problem_, cell, spread.nearest(mean));
    const auto priced = [&](double x) { return curve.value(x) + master_.lagrangian.added(cell, x); };
    double error = priced(mean);
    for (const auto& [x, weight] : shares) error -= weight * priced(x);
    if (split.above > split.below) {
      const double depth = std::min(mean - split.below, split.above - mean);
      return offer(std::max(error, 0.0) + 0.01 * model_.typical_price * depth, split, depth <= kNarrowest);
    }
    if (spread.excess(mean) > -kNarrowest) return;
    error = std::max(error, 1e-3 * model_.typical_price * hidden_excess(cell));
    // A split next to an end would leave nearly the same node.
    const double inner = Interval{spread.low + spread.width() / 10, spread.high - spread.width() / 10}.nearest(mean);
    const bool is_store = model_.layout.source(problem_.output_of(cell)).kind == OutputKind::kStorage;
    offer(error,
          is_store && spread.excess(0) < -kNarrowest ? CellSplit{cell, 0, 0} : split_at_output(problem_, cell, inner),
          true);
  }

  /// The MW by which the mean is worse for a row than the mixture, which shows in no price if the row just binds.
  [[nodiscard]] double hidden_excess(std::size_t cell) const {
    const std::size_t output = problem_.output_of(cell);
    double excess = 0;
    for (const auto& [r, factor] : model_.memberships[output]) {
      const cases::CouplingRow& row = model_.rows[r];
      if (row.kind == Violation::Kind::kLine) break;
      if (row.quantity == cases::TermQuantity::kOutput || row.quantity == cases::TermQuantity::kReserve) continue;
      double more = model_.term(row, output, factor, problem_.period_of(cell), master_.mean[cell]);
      for (const auto& [x, weight] : master_.mixtures[cell])
        more -= weight * model_.term(row, output, factor, problem_.period_of(cell), x);
      excess += std::max(0.0, more) * model_.row_scales[r];
    }
    return excess;
  }

  /// A notch is cut off at one of its corners. A concave cost is split at the mean.
  void review_chp(std::size_t k) {
    const Asset& asset = assets_.list[k];
    const std::vector<double> mean = part_of<double>(asset, master_.mean);
    const heat::Polygon& region =
        model_.system.chp_units[model_.layout.source(problem_.output_of(asset.cells[0])).index].region;
    const double distance = heat::distance_from(region, {mean[0], mean[1]});
    double error = master_.lagrangian.priced(asset, mean);
    for (const auto& [column, weight] : master_.columns[k])
      error -= weight * master_.lagrangian.priced(asset, column->point);
    const std::array spreads = {spread_of(master_.mixtures[asset.cells[0]]),
                                spread_of(master_.mixtures[asset.cells[1]])};
    const std::size_t wider = spreads[0].width() > spreads[1].width() ? 0 : 1;
    if (spreads[wider].excess(mean[wider]) > -kNarrowest) return;
    CellSplit split{asset.cells[wider], mean[wider], mean[wider]};
    double nearest = limits::kInfinity;
    for (std::size_t axis = 2; distance > kNarrowest && nearest == limits::kInfinity && axis-- > 0;) {
      for (const PowerAndHeat& corner : region) {
        const double at = axis == 0 ? corner.power : corner.heat;
        if (spreads[axis].excess(at) > -kNarrowest || std::abs(at - mean[axis]) >= nearest) continue;
        nearest = std::abs(at - mean[axis]);
        split = {asset.cells[axis], at, at};
      }
    }
    offer(std::max(error, 0.0) + model_.typical_price * distance, split, distance <= kNarrowest);
  }

  const Subproblem& problem_;
  const grid::GridModel& model_;
  const Assets& assets_;
  const Master& master_;
  MixtureReview result_;
};

}  // namespace

MixtureReview review_mixture(const Subproblem& problem, const Assets& assets, const Master& master) {
  return Reviewer(problem, assets, master).review();
}

std::optional<CellSplit> split_between(const Subproblem& problem, std::size_t cell, double one, double other) {
  constexpr double kTooNear = 1e-4;
  if (std::abs(one - other) < kTooNear) return std::nullopt;
  if (problem.is_off(cell, std::min(one, other))) return CellSplit{cell, 0, problem.running[cell].low};
  const double middle = (one + other) / 2;
  return problem.model->is_chp(problem.output_of(cell)) ? CellSplit{cell, middle, middle}
                                                        : split_at_output(problem, cell, middle);
}

std::array<std::vector<Narrowing>, 2> children_of(const Assets& assets, std::span<const Interval> domains,
                                                  const CellMixtures& mixtures, const CellSplit& split) {
  const Asset& asset = *std::ranges::find_if(
      assets.list, [&](const Asset& each) { return std::ranges::count(each.cells, split.cell) > 0; });
  const auto place = std::ranges::find(asset.cells, split.cell) - asset.cells.begin();
  const AssetFamily& family = assets.families[asset.family];
  const double middle = (split.below + split.above) / 2;
  // The members that are not yet on one side, with the weight that each has above.
  std::vector<std::pair<double, std::size_t>> open;
  for (const std::size_t member : family.members) {
    const Asset& other = assets.list[member];
    const std::size_t cell = other.cells[place];
    const bool is_alike =
        family.is_ordered ? domains[cell].excess(middle) < 0 : part_of(other, domains) == part_of(asset, domains);
    if (is_alike || cell == split.cell) open.emplace_back(weight_above(mixtures[cell], middle), cell);
  }
  if (!family.is_ordered) std::ranges::stable_sort(open, std::greater<>(), &std::pair<double, std::size_t>::first);
  double count = 0;
  for (const auto& [weight, cell] : open) count += weight;
  const std::size_t pivot = std::min(static_cast<std::size_t>(count), open.size() - 1);
  std::array<std::vector<Narrowing>, 2> children;
  for (std::size_t k = 0; k < open.size(); ++k) {
    if (k <= pivot) children[0].push_back({open[k].second, {split.above, limits::kInfinity}});
    if (k >= pivot) children[1].push_back({open[k].second, {-limits::kInfinity, split.below}});
  }
  if (count - static_cast<double>(pivot) < 0.5) std::swap(children[0], children[1]);
  return children;
}

}  // namespace gridswarm::decomposition
