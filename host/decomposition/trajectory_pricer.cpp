#include "host/decomposition/trajectory_pricer.hpp"

#include <algorithm>
#include <cmath>

#include "host/decomposition/cell_minimiser.hpp"
#include "host/decomposition/levels.hpp"

namespace gridswarm::decomposition {
namespace {

using commitment::TrajectoryProgramme;

class TrajectoryPricer : public Pricer {
 public:
  TrajectoryPricer(const Subproblem& problem, const Asset& asset, std::span<const Interval> domains, RampHandling ramps,
                   limits::Budget& budget)
      : problem_(problem), cells_(asset.cells), unit_(problem.output_of(cells_[0])), curve_(problem.curve(cells_[0])) {
    for (std::size_t t = 0; t < cells_.size(); ++t) {
      const Interval box = problem.running[cells_[t]].within(domains[t]);
      const std::optional<double> lowest = box.is_empty() ? std::nullopt : curve_.nearest_allowed(box.low, box);
      boxes_.push_back(lowest ? Interval{*lowest, *curve_.nearest_allowed(box.high, box)} : Interval{1, 0});
    }
    const bool can_move = std::ranges::any_of(boxes_, [](Interval box) { return box.width() > 0; });
    if (ramps == RampHandling::kKept && problem.model->has_ramps(unit_) && (can_move || breaks_a_ramp())) {
      levels_.emplace(problem, asset, boxes_, budget);
      for (std::size_t t = 0; t < cells_.size(); ++t) {
        ranges_.push_back(boxes_[t].is_empty() ? commitment::LevelRange{1, 0} : levels_->around(boxes_[t]));
        kinks_.push_back(problem.model->kinks(unit_, problem.period_of(cells_[t])));
      }
    } else {
      for (std::size_t t = 0; t < cells_.size(); ++t) minimisers_.emplace_back(problem, cells_[t], domains[t]);
      budget.steps += 15 * std::ssize(cells_);
    }
    make_programme(domains);
  }

  PricedMinimum minimise(const Lagrangian& prices, std::span<double> point, limits::Budget& budget) override {
    PricedMinimum least{0, 0};
    for (std::size_t t = 0; t < cells_.size(); ++t) {
      const double if_off = problem_.may_be_off(cells_[t]) ? prices.smooth[cells_[t]].value(0, 0, 0) : 0;
      least.value += if_off;
      if (levels_) {
        least.allowance += price_levels(prices, t, if_off);
      } else {
        const PricedMinimum running = minimisers_[t].minimise(prices, point[t], budget);
        programme_->costs[t] = running.value - if_off;
        least.allowance += running.allowance;
      }
    }
    least.value += programme_->solve(path_);
    budget.steps += programme_->states() * 3 / 4 + 2 * std::ssize(path_);
    for (std::size_t t = 0; t < cells_.size(); ++t) {
      if (path_[t] == TrajectoryProgramme::kOff) {
        point[t] = 0;
      } else if (levels_) {
        point[t] = *curve_.nearest_allowed(levels_->list[path_[t]].output, boxes_[t]);
      }
    }
    return least;
  }

  [[nodiscard]] std::size_t dead_end() const override { return std::min(programme_->dead_end(), cells_.size() - 1); }

 private:
  [[nodiscard]] bool breaks_a_ramp() const {
    for (std::size_t t = 1; t < boxes_.size(); ++t) {
      if (boxes_[t].is_empty() || boxes_[t - 1].is_empty()) continue;
      if (problem_.model->changes[unit_].excess(boxes_[t].low - boxes_[t - 1].low) > curve_.overhang) return true;
    }
    return false;
  }

  /// The periods after the subproblem cost nothing but their starts.
  void make_programme(std::span<const Interval> domains) {
    const grid::GridModel& model = *problem_.model;
    const Unit& unit = model.system.units[unit_];
    const auto& [before, after, is_settled] = problem_.surroundings[unit_];
    std::vector<commitment::TrajectoryPeriod> periods;
    for (std::size_t t = 0; t < cells_.size() + after.size(); ++t) {
      const bool is_inside = t < cells_.size();
      periods.push_back({is_inside ? problem_.may_be_off(cells_[t]) && domains[t].low <= 0 : !after[t - cells_.size()],
                         cases::is_out(unit, problem_.first + t), is_inside});
    }
    const Commitment rules = commitment::with_weighted_starts(
        is_settled ? Commitment() : unit.commitment.value_or(Commitment()), model.weights.cost);
    programme_.emplace(rules, model.system.period_hours, before, std::move(periods),
                       levels_ ? levels_->sources : std::vector<commitment::LevelRange>(1));
    const std::size_t count = levels_ ? levels_->list.size() : 1;
    for (std::size_t k = 0; k < programme_->costs.size(); ++k) {
      const std::size_t t = k / count;
      programme_->costs[k] = t >= cells_.size() && after[t - cells_.size()] ? 0 : limits::kInfinity;
    }
  }

  /// Each convex term is lowered by as much as it can sag between two levels. Returns the period's allowance.
  double price_levels(const Lagrangian& prices, std::size_t t, double if_off) {
    const std::size_t cell = cells_[t];
    const envelope::SupplierPrices& own = prices.smooth[cell];
    const std::vector<OutputLevel>& list = levels_->list;
    double* costs = &programme_->costs[t * list.size()];
    const auto [first, last] = ranges_[t];
    if (first > last) return 0;
    const double sag = std::max(own.square, 0.0) / 4;
    for (int k = first; k <= last; ++k) {
      costs[k] =
          own.value(list[k].output, list[k].cost, list[k].emission) - sag * list[k].spacing * list[k].spacing - if_off;
    }
    const double kinked_slope = prices.has_kinked_terms(cell) ? add_kinked_terms(prices, t, costs) : 0;
    const double size = std::max(std::abs(list[first].output), std::abs(list[last].output));
    const double slope = levels_->steepest + std::abs(own.linear) + own.emission * levels_->steepest_emission +
                         4 * size * std::abs(own.square) + kinked_slope;
    return slope * (levels_->rounding + static_cast<double>(cells_.size() + 1) * curve_.overhang) +
           rounding_of(curve_, own, size);
  }

  /// They are straight from one kink to the next. Returns their steepest slope.
  double add_kinked_terms(const Lagrangian& prices, std::size_t t, double* costs) const {
    const std::vector<OutputLevel>& list = levels_->list;
    const auto [first, last] = ranges_[t];
    double steepest = 0;
    auto kink = kinks_[t].begin();
    for (int from = first; from <= last;) {
      while (kink != kinks_[t].end() && *kink <= list[from].output + levels_->rounding) ++kink;
      int to = from;
      while (to < last && (kink == kinks_[t].end() || list[to + 1].output <= *kink + levels_->rounding)) ++to;
      const double start = prices.kinked(cells_[t], list[from].output);
      const double slope =
          to > from ? (prices.kinked(cells_[t], list[to].output) - start) / (list[to].output - list[from].output) : 0;
      for (int k = from; k <= to; ++k) costs[k] += start + slope * (list[k].output - list[from].output);
      steepest = std::max(steepest, std::abs(slope));
      from = to + 1;
    }
    for (const double x : kinks_[t]) {
      const auto [below, above] = levels_->around({x, x});
      if (below >= above || below < first || above > last) continue;
      const auto at = [&](double output) { return prices.kinked(cells_[t], output); };
      const double share = (x - list[below].output) / (list[above].output - list[below].output);
      const double sag = std::max(0.0, (1 - share) * at(list[below].output) + share * at(list[above].output) - at(x));
      costs[below] -= sag;
      costs[above] -= sag;
    }
    return steepest;
  }

  const Subproblem& problem_;
  const std::vector<std::size_t>& cells_;
  std::size_t unit_;
  const grid::OutputCurve& curve_;
  std::vector<Interval> boxes_;
  std::optional<OutputLevels> levels_;
  std::vector<commitment::LevelRange> ranges_;
  std::vector<std::vector<double>> kinks_;
  std::vector<CellMinimiser> minimisers_;
  std::optional<TrajectoryProgramme> programme_;
  std::vector<int> path_;
};

}  // namespace

std::unique_ptr<Pricer> trajectory_pricer(const Subproblem& problem, const Asset& asset,
                                          std::span<const Interval> domains, RampHandling ramps,
                                          limits::Budget& budget) {
  return std::make_unique<TrajectoryPricer>(problem, asset, domains, ramps, budget);
}

}  // namespace gridswarm::decomposition
