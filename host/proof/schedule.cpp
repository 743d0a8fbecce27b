#include "host/proof/schedule.hpp"

#include <algorithm>

#include "host/decomposition/feasibility.hpp"
#include "host/decomposition/schedule_search.hpp"
#include "host/grid/marginal_prices.hpp"
#include "host/proof/periods.hpp"

namespace gridswarm::proof {
namespace {

constexpr double kShareOfTheTree = 0.85;
/// With neither a time limit nor a step limit. A gap that is still open by then would take hours to close.
constexpr std::int64_t kDefaultSteps = 2'000'000'000;

class ScheduleProof {
 public:
  ScheduleProof(const Case& system, const cases::ObjectiveWeights& weights, const ProofSettings& settings,
                limits::Budget& budget)
      : settings_(settings),
        budget_(budget),
        model_(system, weights),
        search_(grid::Subproblem(model_), {settings.gap, kShareOfTheTree, {}, settings.memory_limit}, budget) {}

  Proof prove() {
    offer(settings_.start);
    search_.relax();
    close_by_tolerances();
    if (is_open() && !cases::has_grid_features(model_.system) && model_.weights == cases::ObjectiveWeights())
      prove_each_period();
    if (is_open()) search_.find_any(steps_left() / 4);
    if (search_.best.schedule.empty() && proof_.status != ProofStatus::kInfeasible) decide_feasibility();
    if (is_open()) search();
    close_by_tolerances();
    return conclusion();
  }

 private:
  [[nodiscard]] std::int64_t steps_left() const { return budget_.step_limit - budget_.steps; }
  [[nodiscard]] double bound() const { return std::max(proof_.lower_bound, search_.lower_bound()); }
  [[nodiscard]] bool is_open() const {
    return bound() < limits::kInfinity && !(proof_.cost.value_or(limits::kInfinity) - bound() <= settings_.gap) &&
           !search_.is_closed();
  }

  /// The plain evaluator has the last word.
  void keep(std::span<const double> dispatch) {
    if (dispatch.empty()) return;
    const Assessment verdict = model_.evaluator.assess(dispatch);
    const double objective = cases::objective_of(model_.weights, verdict);
    if (!verdict.feasible || objective >= proof_.cost.value_or(limits::kInfinity)) return;
    proof_.cost = objective;
    proof_.solution.assign(dispatch.begin(), dispatch.end());
  }

  void offer(std::span<const double> dispatch) {
    keep(dispatch);
    if (!dispatch.empty()) search_.best.offer(search_.whole, grid::on_allowed_outputs(search_.whole, dispatch));
  }

  void close_by_tolerances() {
    keep(search_.best.schedule);
    if (!proof_.cost || search_.best.schedule.empty() || !search_.is_closed() ||
        *proof_.cost - bound() <= settings_.gap)
      return;
    search_.use_tolerances();
    keep(search_.best.schedule);
  }

  /// Calls `work` with a share of the steps and the time that are left.
  template <class Work>
  void within_share(double share, Work work) {
    const limits::Budget whole = budget_;
    budget_.step_limit = budget_.steps + static_cast<std::int64_t>(share * static_cast<double>(steps_left()));
    budget_.time_limit = budget_.seconds() + share * (budget_.time_limit - budget_.seconds());
    work();
    budget_.step_limit = whole.step_limit;
    budget_.time_limit = whole.time_limit;
  }

  /// This bound prices the ramps and branches within each period, so it is the stronger where few ramps bind.
  void prove_each_period() {
    constexpr std::int64_t kMostSteps = 50'000'000;
    within_share(0.15, [&] {
      budget_.step_limit = std::min(budget_.step_limit, budget_.steps + kMostSteps);
      ProofSettings own = settings_;
      own.start = proof_.solution;
      const Proof found = prove_periods(model_.system, own, budget_);
      offer(found.solution);
      proof_.lower_bound = found.lower_bound;
      proof_.nodes = found.nodes;
      if (found.status == ProofStatus::kInfeasible) proof_ = found;
    });
  }

  void decide_feasibility() {
    limits::Budget own = budget_;
    // A verdict that is proved deserves its reason, however few steps are left.
    if (bound() == limits::kInfinity) own.step_limit = limits::Budget().step_limit;
    const decomposition::Feasibility found = decomposition::decide_feasibility(model_.system, own);
    offer(found.schedule);
    if (found.is_ruled_out) proof_ = {.lower_bound = limits::kInfinity, .reason = found.reason};
  }

  void search() {
    if (search_.has_one_tree()) {
      search_.improve(steps_left());
      return;
    }
    // The bound comes first, since a better schedule is of no use to it.
    within_share(0.6, [&] { search_.bound_in_pieces(); });
    search_.improve(steps_left());
  }

  Proof conclusion() {
    proof_.lower_bound = std::min(bound(), proof_.cost.value_or(limits::kInfinity));
    proof_.nodes += search_.nodes();
    if (proof_.lower_bound == limits::kInfinity) {
      proof_.status = ProofStatus::kInfeasible;
      if (proof_.reason.empty()) proof_.reason = "no schedule meets all the constraints";
    } else if (proof_.cost && *proof_.cost - proof_.lower_bound <= settings_.gap) {
      proof_.status = ProofStatus::kOptimal;
    } else if (const char* stop = budget_.exhausted(); stop != nullptr || search_.is_out_of_memory()) {
      proof_.reason = stop != nullptr ? stop : "the memory limit was reached";
    } else {
      proof_.reason = "rounding and the tolerances on the constraints leave no smaller gap";
    }
    return std::move(proof_);
  }

  const ProofSettings& settings_;
  limits::Budget& budget_;
  grid::GridModel model_;
  decomposition::ScheduleSearch search_;
  Proof proof_{.lower_bound = -limits::kInfinity};
};

}  // namespace

Proof prove_schedule(const Case& system, const cases::ObjectiveWeights& weights, const ProofSettings& settings,
                     limits::Budget& budget) {
  if (!settings.time_limit && !settings.step_limit) budget.step_limit = kDefaultSteps;
  return ScheduleProof(system, weights, settings, budget).prove();
}

}  // namespace gridswarm::proof
