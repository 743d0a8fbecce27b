#include "host/decomposition/pricer.hpp"

#include <algorithm>
#include <cmath>

#include "host/decomposition/cell_minimiser.hpp"
#include "host/decomposition/trajectory_pricer.hpp"
#include "host/heat/cheapest_point.hpp"
#include "host/limits/limits.hpp"

namespace gridswarm::decomposition {
namespace {

class CellPricer : public Pricer {
 public:
  CellPricer(const Subproblem& problem, std::size_t cell, Interval domain)
      : cell_(cell), is_off_(problem.is_off(cell, domain.low)), minimiser_(problem, cell, domain) {}

  PricedMinimum minimise(const Lagrangian& prices, std::span<double> point, limits::Budget& budget) override {
    if (!is_off_) return minimiser_.minimise(prices, point[0], budget);
    point[0] = 0;
    return {prices.added(cell_, 0), std::abs(prices.smooth[cell_].linear) * limits::kConstraintTolerance};
  }

 private:
  std::size_t cell_;
  bool is_off_;
  CellMinimiser minimiser_;
};

class ChpPricer : public Pricer {
 public:
  ChpPricer(const Subproblem& problem, const Asset& asset, std::span<const Interval> domains) : cells_(asset.cells) {
    const grid::GridModel& model = *problem.model;
    const grid::Cogenerator& unit = model.cogenerators[model.layout.source(problem.output_of(cells_[0])).index];
    costs_ = unit.weighted;
    costs_.region.clear();
    for (const heat::Polygon& part : unit.parts) {
      heat::Polygon left = heat::clipped(part, domains[0], domains[1]);
      if (!left.empty()) parts_.push_back(std::move(left));
    }
    for (const Interval domain : domains) size_ = std::max({size_, std::abs(domain.low), std::abs(domain.high)});
  }

  PricedMinimum minimise(const Lagrangian& prices, std::span<double> point, limits::Budget& budget) override {
    const envelope::SupplierPrices& power = prices.smooth[cells_[0]];
    ChpUnit priced = costs_;
    priced.c0 += power.square * power.centre * power.centre;
    priced.c1 += power.linear - 2 * power.square * power.centre;
    priced.c2 += power.square;
    priced.h1 += prices.smooth[cells_[1]].linear;
    PricedMinimum best;
    double lowest_outside = limits::kInfinity;
    for (const heat::Polygon& part : parts_) {
      const heat::CheapestPoint found = heat::cheapest_point(priced, part);
      lowest_outside = std::min(lowest_outside, found.cost - found.steepest * limits::kBalanceTolerance);
      budget.steps += 2 * std::ssize(part);
      if (found.cost >= best.value) continue;
      best.value = found.cost;
      point[0] = found.point.power;
      point[1] = found.point.heat;
    }
    const double magnitude =
        std::abs(priced.c0) + size_ * (std::abs(priced.c1) + std::abs(priced.h1) +
                                       size_ * (std::abs(priced.c2) + std::abs(priced.h2) + std::abs(priced.ph)));
    if (!parts_.empty()) best.allowance = best.value - lowest_outside + 64 * limits::kEpsilon * magnitude;
    return best;
  }

 private:
  const std::vector<std::size_t>& cells_;
  ChpUnit costs_;
  std::vector<heat::Polygon> parts_;
  double size_ = 0;
};

}  // namespace

std::unique_ptr<Pricer> pricer_for(const Subproblem& problem, const Asset& asset, std::span<const Interval> domains,
                                   RampHandling ramps, limits::Budget& budget) {
  budget.steps += 30;
  if (asset.kind == AssetKind::kTrajectory) return trajectory_pricer(problem, asset, domains, ramps, budget);
  if (asset.kind == AssetKind::kChp) return std::make_unique<ChpPricer>(problem, asset, domains);
  return std::make_unique<CellPricer>(problem, asset.cells[0], domains[0]);
}

}  // namespace gridswarm::decomposition
