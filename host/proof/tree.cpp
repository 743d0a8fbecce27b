#include "host/proof/tree.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <queue>

#include "gridswarm/error.hpp"
#include "host/limits/interval.hpp"
#include "host/proof/branching.hpp"
#include "host/proof/incumbent.hpp"

namespace gridswarm::proof {
namespace {

constexpr std::int64_t kRoot = -1;
/// Of nodes whose relaxation is already exact, in the whole tree.
constexpr std::int64_t kMostExactSplits = 32;

/// A node that was split. Its children are numbered 2k (the lower outputs) and 2k + 1, where k is its place.
struct Branching {
  std::int64_t node = kRoot;
  std::size_t supplier = 0;
  double at = 0;
  double error = 0;
  Multipliers multipliers;
};

struct OpenNode {
  double bound = -limits::kInfinity;
  std::int64_t node = kRoot;

  /// The lowest bound comes first, and then the newest node.
  bool operator<(const OpenNode& other) const { return bound != other.bound ? bound > other.bound : node < other.node; }
};

class BranchAndBound {
 public:
  BranchAndBound(const Formulation& formulation, const ProofSettings& settings, limits::Budget& budget)
      : formulation_(formulation),
        settings_(settings),
        budget_(budget),
        relaxation_(formulation, budget),
        incumbent_(formulation, settings.gap, budget),
        boxes_(formulation.suppliers.size()),
        ceiling_(highest_cost(formulation)) {
    if (!settings.start.empty()) incumbent_.offer(settings.start);
  }

  Proof search() {
    const char* stop = nullptr;
    std::optional<OpenNode> next = OpenNode{};
    while (next || !open_.empty()) {
      if (!next) {
        if (open_.top().bound >= cutoff()) break;
        next = open_.top();
        open_.pop();
      }
      next = visit(*next);
      stop = bytes() > settings_.memory_limit ? "the memory limit was reached" : budget_.exhausted();
      if (next && (stop != nullptr || !worth_diving(*next))) {
        open_.push(*next);
        next.reset();
      }
      if (stop != nullptr) break;
    }
    return conclude(stop);
  }

 private:
  /// No dispatch costs this much, so a box whose bound reaches it holds no feasible one.
  static double highest_cost(const Formulation& formulation) {
    double ripple = 0;  // The magnitudes omit a ripple that it leaves out.
    for (const Unit& unit : formulation.system.units) {
      ripple += std::abs(unit.cost.valve_amplitude);
      for (const Fuel& fuel : unit.fuels) ripple += std::abs(fuel.cost.valve_amplitude);
    }
    return 2 * (formulation.magnitudes.cost + ripple) + 1;
  }

  [[nodiscard]] double cutoff() const { return std::min(ceiling_, incumbent_.cost() - 0.99 * settings_.gap); }

  [[nodiscard]] std::size_t bytes() const {
    const std::size_t centre = formulation_.loss ? (boxes_.size() + 2) * sizeof(double) : 0;
    return branchings_.size() * (sizeof(Branching) + centre) + 2 * open_.size() * sizeof(OpenNode);
  }

  /// Going deep finds dispatches; taking the lowest bound first closes the gap.
  [[nodiscard]] bool worth_diving(const OpenNode& child) const {
    if (child.bound >= cutoff()) return false;
    return open_.empty() || child.bound - open_.top().bound <= 0.25 * (cutoff() - open_.top().bound);
  }

  bool enter(std::int64_t node) {
    const std::size_t count = boxes_.size();
    for (std::size_t i = 0; i < count; ++i) boxes_[i] = formulation_.suppliers[i].range();
    for (; node != kRoot; node = branchings_[node / 2].node) {
      const Branching& branching = branchings_[node / 2];
      cases::Interval& box = boxes_[branching.supplier];
      if (node % 2 == 0) {
        box.high = std::min(box.high, branching.at);
      } else {
        box.low = std::max(box.low, std::nextafter(branching.at, limits::kInfinity));
      }
      ++budget_.steps;
    }
    for (std::size_t i = 1; i < count; ++i) {
      if (formulation_.suppliers[i].rank.follows) boxes_[i].high = std::min(boxes_[i].high, boxes_[i - 1].high);
      const std::size_t k = count - i;
      if (formulation_.suppliers[k].rank.follows) boxes_[k - 1].low = std::max(boxes_[k - 1].low, boxes_[k].low);
    }
    return relaxation_.restrict_to(boxes_);
  }

  [[nodiscard]] Multipliers first_guess() const {
    Multipliers guess{formulation_.typical_price};
    if (formulation_.loss) {
      for (const cases::Interval& box : boxes_) guess.centre.push_back((box.low + box.high) / 2);
    }
    return guess;
  }

  /// Bounds one node, and closes or splits it. Returns the child that is more likely to hold a good dispatch.
  std::optional<OpenNode> visit(OpenNode open) {
    ++nodes_;
    if (!enter(open.node)) return {};
    // A node far from being closed needs only a rough bound.
    const double finest = std::min(settings_.gap, 1.0) / 1000;
    const Branching* parent = open.node == kRoot ? nullptr : &branchings_[open.node / 2];
    double tolerance = finest;
    if (parent != nullptr) tolerance = std::max(finest, 0.02 * std::min(cutoff() - open.bound, parent->error));
    Multipliers multipliers = parent != nullptr ? parent->multipliers : first_guess();
    for (;;) {
      open.bound = std::max(open.bound, relaxation_.solve(multipliers, tolerance, cutoff()));
      if (open.bound >= cutoff()) return close(open);
      multipliers = relaxation_.multipliers();
      measure_gap(formulation_, relaxation_, node_gap_);
      if (tolerance <= finest || node_gap_.error > 8 * tolerance) break;
      tolerance = std::max(finest, std::min(tolerance / 8, node_gap_.error / 50));
    }

    const bool exact = node_gap_.error <= 8 * (finest + relaxation_.rounding());
    const bool repaired = look_for_dispatch(open.bound, exact);
    if (open.bound >= cutoff() || !node_gap_.split) return close(open);
    // An exact node that stays open is nearly always held by the tolerances, which no split removes.
    if (exact && repaired && ++exact_splits_ > kMostExactSplits) return close(open);

    const Split& split = *node_gap_.split;
    const auto lower = static_cast<std::int64_t>(2 * branchings_.size());
    branchings_.push_back({open.node, split.supplier, split.at, node_gap_.error, std::move(multipliers)});
    const bool upwards = node_gap_.outputs[split.supplier] > split.at;
    open_.push({open.bound, upwards ? lower : lower + 1});
    return OpenNode{open.bound, upwards ? lower + 1 : lower};
  }

  std::optional<OpenNode> close(const OpenNode& open) {
    if (open.bound < ceiling_) lowest_closed_ = std::min(lowest_closed_, open.bound);
    return {};
  }

  /// Returns whether the relaxation's own solution could be made feasible.
  bool look_for_dispatch(double bound, bool exact) {
    const Multipliers& multipliers = relaxation_.multipliers();
    std::vector<double>& outputs = node_gap_.outputs;
    bool repaired = false;
    if (exact || bound + node_gap_.error / 2 < incumbent_.cost()) {
      repaired = incumbent_.repair_by_projection(outputs, multipliers) ||
                 incumbent_.repair_by_slack_unit(outputs, multipliers);
    }
    if (!exact && node_gap_.split && (nodes_ < 16 || nodes_ % 16 == 0)) {
      const Split& split = *node_gap_.split;
      const double mixed = outputs[split.supplier];
      for (const double end : {split.mixed.low, split.mixed.high}) {
        outputs[split.supplier] = end;
        incumbent_.repair_by_slack_unit(outputs, multipliers);
      }
      outputs[split.supplier] = mixed;
    }
    return repaired;
  }

  Proof conclude(const char* stop) {
    Proof proof;
    proof.nodes = nodes_;
    proof.lower_bound =
        std::min({lowest_closed_, incumbent_.cost(), open_.empty() ? limits::kInfinity : open_.top().bound});
    proof.solution = incumbent_.dispatch();
    if (!proof.solution.empty()) proof.cost = incumbent_.cost();
    if (proof.cost && *proof.cost - proof.lower_bound <= settings_.gap) {
      proof.status = ProofStatus::kOptimal;
    } else if (proof.lower_bound == limits::kInfinity) {
      proof.status = ProofStatus::kInfeasible;
      proof.reason = formulation_.system.emission_max
                         ? "no allowed outputs of the units meet both the demand and the emission cap"
                         : "no allowed outputs of the units meet the demand";
    } else {
      proof.reason = stop != nullptr ? stop : "rounding and the tolerances on the constraints leave no smaller gap";
    }
    return proof;
  }

  const Formulation& formulation_;
  const ProofSettings& settings_;
  limits::Budget& budget_;
  Relaxation relaxation_;
  Incumbent incumbent_;
  RelaxationGap node_gap_;
  std::vector<cases::Interval> boxes_;
  std::deque<Branching> branchings_;
  std::priority_queue<OpenNode> open_;
  double ceiling_;
  double lowest_closed_ = limits::kInfinity;
  std::int64_t nodes_ = 0;
  std::int64_t exact_splits_ = 0;
};

}  // namespace

Proof prove_period(const Case& system, const ProofSettings& settings, limits::Budget& budget) {
  if (const double hours = system.period_hours; hours != 1) {
    Case hourly = system;
    hourly.period_hours = 1;
    ProofSettings scaled = settings;
    scaled.gap /= hours;
    Proof proof = prove_period(hourly, scaled, budget);
    if (proof.cost) proof.cost = cases::assess(system, proof.solution).cost;
    proof.lower_bound = std::min(proof.lower_bound * hours, proof.cost.value_or(limits::kInfinity));
    return proof;
  }
  try {
    const Formulation formulation(system, budget);
    return BranchAndBound(formulation, settings, budget).search();
  } catch (const InfeasibleError& error) {
    return {.status = ProofStatus::kInfeasible, .lower_bound = limits::kInfinity, .reason = error.what()};
  }
}

}  // namespace gridswarm::proof
