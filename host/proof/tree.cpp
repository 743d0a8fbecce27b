#include "host/proof/tree.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <queue>

#include "gridswarm/error.hpp"
#include "host/proof/branching.hpp"
#include "host/proof/constants.hpp"
#include "host/proof/incumbent.hpp"

namespace gridswarm::proof {
namespace {

constexpr std::int64_t kRoot = -1;
constexpr std::int64_t kMostExactSplits = 32;

/// A node that was split. Its children are numbered 2k (the lower outputs) and 2k + 1, where k is its place in the
/// list.
struct Fork {
  std::int64_t node = kRoot;
  std::size_t generator = 0;
  double at = 0;
  double error = 0;
  Multipliers multipliers;
};

struct Open {
  double bound = -kInfinity;
  std::int64_t node = kRoot;

  /// The lowest bound comes first, and then the newest node.
  bool operator<(const Open& other) const { return bound != other.bound ? bound > other.bound : node < other.node; }
};

class Tree {
 public:
  Tree(const Model& model, const ProofSettings& settings, Budget& budget)
      : model_(model),
        settings_(settings),
        budget_(budget),
        relaxation_(model, budget),
        incumbent_(model, settings.gap, budget),
        boxes_(model.generators.size()),
        ceiling_(highest_cost(model)) {
    if (!settings.start.empty()) incumbent_.offer(settings.start);
  }

  Proof search() {
    const char* stop = nullptr;
    std::optional<Open> next = Open{};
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
  static double highest_cost(const Model& model) {
    double ripple = 0;  // The model's sizes omit a ripple that it leaves out.
    for (const Unit& unit : model.system.units) {
      ripple += std::abs(unit.cost.valve_amplitude);
      for (const Fuel& fuel : unit.fuels) ripple += std::abs(fuel.cost.valve_amplitude);
    }
    return 2 * (model.sizes.cost + ripple) + 1;
  }

  [[nodiscard]] double cutoff() const { return std::min(ceiling_, incumbent_.cost() - 0.99 * settings_.gap); }

  [[nodiscard]] std::size_t bytes() const {
    const std::size_t centre = model_.loss ? (boxes_.size() + 2) * sizeof(double) : 0;
    return forks_.size() * (sizeof(Fork) + centre) + 2 * open_.size() * sizeof(Open);
  }

  /// Going deep finds dispatches; taking the lowest bound first closes the gap.
  [[nodiscard]] bool worth_diving(const Open& child) const {
    if (child.bound >= cutoff()) return false;
    return open_.empty() || child.bound - open_.top().bound <= 0.25 * (cutoff() - open_.top().bound);
  }

  bool enter(std::int64_t node) {
    const std::size_t count = boxes_.size();
    for (std::size_t i = 0; i < count; ++i) boxes_[i] = model_.generators[i].range();
    for (; node != kRoot; node = forks_[node / 2].node) {
      const Fork& fork = forks_[node / 2];
      cases::Interval& box = boxes_[fork.generator];
      if (node % 2 == 0) {
        box.high = std::min(box.high, fork.at);
      } else {
        box.low = std::max(box.low, std::nextafter(fork.at, kInfinity));
      }
      ++budget_.steps;
    }
    for (std::size_t i = 1; i < count; ++i) {
      if (model_.generators[i].rank.follows) boxes_[i].high = std::min(boxes_[i].high, boxes_[i - 1].high);
      const std::size_t k = count - i;
      if (model_.generators[k].rank.follows) boxes_[k - 1].low = std::max(boxes_[k - 1].low, boxes_[k].low);
    }
    return relaxation_.restrict_to(boxes_);
  }

  [[nodiscard]] Multipliers first_guess() const {
    Multipliers guess{model_.usual_price};
    if (model_.loss) {
      for (const cases::Interval& box : boxes_) guess.centre.push_back((box.low + box.high) / 2);
    }
    return guess;
  }

  /// Bounds one node, and closes or splits it. Returns the child that is more likely to hold a good dispatch.
  std::optional<Open> visit(Open open) {
    ++nodes_;
    if (!enter(open.node)) return {};
    // A node far from being closed needs only a rough bound.
    const double finest = std::min(settings_.gap, 1.0) / 1000;
    const Fork* parent = open.node == kRoot ? nullptr : &forks_[open.node / 2];
    double tolerance = finest;
    if (parent != nullptr) tolerance = std::max(finest, 0.02 * std::min(cutoff() - open.bound, parent->error));
    Multipliers multipliers = parent != nullptr ? parent->multipliers : first_guess();
    for (;;) {
      open.bound = std::max(open.bound, relaxation_.solve(multipliers, tolerance, cutoff()));
      if (open.bound >= cutoff()) return close(open);
      multipliers = relaxation_.multipliers();
      diagnose(model_, relaxation_, diagnosis_);
      if (tolerance <= finest || diagnosis_.error > 8 * tolerance) break;
      tolerance = std::max(finest, std::min(tolerance / 8, diagnosis_.error / 50));
    }

    const bool exact = diagnosis_.error <= 8 * (finest + relaxation_.rounding());
    const bool repaired = look_for_dispatch(open.bound, exact);
    if (open.bound >= cutoff() || !diagnosis_.split) return close(open);
    // An exact node that stays open is nearly always held by the tolerances, which no split removes.
    if (exact && repaired && ++exact_splits_ > kMostExactSplits) return close(open);

    const Split& split = *diagnosis_.split;
    const auto lower = static_cast<std::int64_t>(2 * forks_.size());
    forks_.push_back({open.node, split.generator, split.at, diagnosis_.error, std::move(multipliers)});
    const bool upwards = diagnosis_.outputs[split.generator] > split.at;
    open_.push({open.bound, upwards ? lower : lower + 1});
    return Open{open.bound, upwards ? lower + 1 : lower};
  }

  std::optional<Open> close(const Open& open) {
    if (open.bound < ceiling_) lowest_closed_ = std::min(lowest_closed_, open.bound);
    return {};
  }

  /// Returns whether the relaxation's own solution could be made feasible.
  bool look_for_dispatch(double bound, bool exact) {
    const Multipliers& multipliers = relaxation_.multipliers();
    std::vector<double>& outputs = diagnosis_.outputs;
    bool repaired = false;
    if (exact || bound + diagnosis_.error / 2 < incumbent_.cost()) {
      repaired = incumbent_.offer_spread(outputs, multipliers) || incumbent_.offer_absorbed(outputs, multipliers);
    }
    if (!exact && diagnosis_.split && (nodes_ < 16 || nodes_ % 16 == 0)) {
      const Split& split = *diagnosis_.split;
      const double blended = outputs[split.generator];
      for (const double end : {split.blended.low, split.blended.high}) {
        outputs[split.generator] = end;
        incumbent_.offer_absorbed(outputs, multipliers);
      }
      outputs[split.generator] = blended;
    }
    return repaired;
  }

  Proof conclude(const char* stop) {
    Proof proof;
    proof.nodes = nodes_;
    proof.lower_bound = std::min({lowest_closed_, incumbent_.cost(), open_.empty() ? kInfinity : open_.top().bound});
    proof.solution = incumbent_.dispatch();
    if (!proof.solution.empty()) proof.cost = incumbent_.cost();
    if (proof.cost && *proof.cost - proof.lower_bound <= settings_.gap) {
      proof.status = ProofStatus::kOptimal;
    } else if (proof.lower_bound == kInfinity) {
      proof.status = ProofStatus::kInfeasible;
      proof.reason = model_.system.emission_max
                         ? "no allowed outputs of the units meet both the demand and the emission cap"
                         : "no allowed outputs of the units meet the demand";
    } else {
      proof.reason = stop != nullptr ? stop : "rounding and the tolerances on the constraints leave no smaller gap";
    }
    return proof;
  }

  const Model& model_;
  const ProofSettings& settings_;
  Budget& budget_;
  Relaxation relaxation_;
  Incumbent incumbent_;
  Diagnosis diagnosis_;
  std::vector<cases::Interval> boxes_;
  std::deque<Fork> forks_;
  std::priority_queue<Open> open_;
  double ceiling_;
  double lowest_closed_ = kInfinity;
  std::int64_t nodes_ = 0;
  std::int64_t exact_splits_ = 0;
};

}  // namespace

Proof prove_period(const Case& system, const ProofSettings& settings, Budget& budget) {
  try {
    const Model model(system, budget);
    return Tree(model, settings, budget).search();
  } catch (const InfeasibleError& error) {
    return {.status = ProofStatus::kInfeasible, .lower_bound = kInfinity, .reason = error.what()};
  }
}

}  // namespace gridswarm::proof
