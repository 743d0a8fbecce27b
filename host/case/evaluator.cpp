#include "host/case/evaluator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "gridswarm/error.hpp"
#include "host/case/plain.hpp"
#include "host/commitment/rules.hpp"
#include "host/heat/region.hpp"
#include "host/limits/limits.hpp"

namespace gridswarm::cases {
namespace {

using Kind = Violation::Kind;

/// Goes through one dispatch, period after period.
class Assessor {
 public:
  Assessor(const Evaluator& evaluator, std::optional<double> tolerance, DispatchDetails* details)
      : evaluator_(evaluator),
        system_(evaluator.system),
        layout_(evaluator.layout),
        given_tolerance_(tolerance),
        balance_tolerance_(tolerance.value_or(limits::kBalanceTolerance)),
        tolerance_(tolerance.value_or(limits::kConstraintTolerance)),
        details_(details),
        sums_(evaluator.rows.size()) {
    statuses_.reserve(system_.units.size());
    for (const Unit& unit : system_.units) statuses_.push_back(commitment::initial_status(unit));
  }

  Assessment assess(std::span<const double> dispatch) {
    const std::size_t width = layout_.width();
    for (period_ = 0; period_ < system_.demand.size(); ++period_) {
      before_ = outputs_;
      outputs_ = dispatch.subspan(period_ * width, width);
      if (details_ != nullptr) {
        details_->costs.emplace_back(width);
        details_->flows.emplace_back();
        details_->stored.emplace_back();
      }
      emission_ = 0;
      for (std::size_t i = 0; i < system_.units.size(); ++i) assess_unit(i);
      for (std::size_t output = system_.units.size(); output < width; ++output) assess_other_output(output);
      loss_ = transmission_loss(system_, outputs_);
      result_.emission += emission_ * system_.period_hours;
      result_.loss += loss_ * system_.period_hours;
      for (std::size_t k = 0; k < evaluator_.rows.size(); ++k) assess_row(evaluator_.rows[k], sums_[k]);
      if (system_.network) assess_lines();
    }
    result_.objective = result_.cost;
    result_.feasible = result_.violations.empty();
    return std::move(result_);
  }

 private:
  void violate(Kind kind, double amount, std::string message) {
    if (system_.demand.size() > 1) message = fmt::format("period {}: {}", period_ + 1, message);
    result_.violations.push_back({kind, amount, std::move(message)});
  }

  void violate(Kind kind, double amount, std::size_t output, const std::string& cause) {
    violate(kind, amount, fmt::format("{}: {}", output_name(system_, output), cause));
  }

  void charge(std::size_t output, double cost) {
    result_.cost += cost;
    if (details_ != nullptr) details_->costs.back()[output] += cost;
  }

  void assess_limits(std::size_t output, Interval range, const char* low = "p_min", const char* high = "p_max") {
    const double p = outputs_[output];
    if (range.excess(p) <= tolerance_) return;
    const bool is_below = p < range.low;
    violate(Kind::kLimit, range.excess(p), output,
            fmt::format("{} MW is {} the limit {} = {}", p, is_below ? "below" : "above", is_below ? low : high,
                        is_below ? range.low : range.high));
  }

  void assess_unit(std::size_t i) {
    const Unit& unit = system_.units[i];
    const double p = outputs_[i];
    const bool runs = is_running(unit, period_, p, tolerance_);
    const commitment::OnOff before = statuses_[i];
    statuses_[i] = before.after(runs, system_.period_hours);
    if (unit.commitment && runs != before.on) assess_switch(i, before);
    if (!runs) {
      if (std::abs(p) > tolerance_) violate(Kind::kLimit, std::abs(p), i, fmt::format("it is out, but gives {} MW", p));
      return;
    }
    charge(i, unit_cost(unit, p) * system_.period_hours);
    assess_running_unit(i, p);
    const std::optional<double> previous = period_ == 0 ? unit.p_previous : before_[i];
    if (previous && before.on) assess_ramp(i, p - *previous);
  }

  void assess_switch(std::size_t i, commitment::OnOff before) {
    const Commitment& rules = *system_.units[i].commitment;
    if (!before.on) charge(i, commitment::start_cost(rules, before.hours));
    const double early = commitment::hours_to_wait(rules, before);
    if (early == 0 || is_out(system_.units[i], period_)) return;
    violate(Kind::kCommitment, early, i,
            before.on ? fmt::format("it stops after {:g} hours on, but min_up = {}", before.hours, rules.min_up)
                      : fmt::format("it starts after {:g} hours off, but min_down = {}", before.hours, rules.min_down));
  }

  void assess_running_unit(std::size_t i, double p) {
    const Unit& unit = system_.units[i];
    const double upper = upper_limit(unit, period_);
    if (unit.commitment && p > 0 && unit.p_min - p > tolerance_) {
      violate(Kind::kLimit, std::min(p, unit.p_min - p), i,
              fmt::format("{} MW is below the limit p_min = {}, and only 0 is off", p, unit.p_min));
    } else {
      assess_limits(i, {unit.p_min, upper}, "p_min", upper < unit.p_max ? "p_available" : "p_max");
    }
    for (const Zone& zone : unit.zones) {
      const double depth = std::min(p - zone.low, zone.high - p);
      if (depth <= tolerance_) continue;
      violate(Kind::kZone, depth, i,
              fmt::format("{} MW is inside the prohibited zone {} to {}", p, zone.low, zone.high));
    }
    if (!unit.emission) return;
    const double emission = unit_emission(unit, p);
    emission_ += emission;
    if (const auto cap = unit.emission->max; cap && emission - *cap > limits::kConstraintTolerance) {
      violate(Kind::kEmission, emission - *cap, i, fmt::format("emission {} exceeds the cap {}", emission, *cap));
    }
  }

  void assess_ramp(std::size_t i, double rise) {
    const Unit& unit = system_.units[i];
    const auto limit = rise > 0 ? unit.ramp_up : unit.ramp_down;
    if (!limit || std::abs(rise) - *limit <= tolerance_) return;
    violate(Kind::kRamp, std::abs(rise) - *limit, i,
            fmt::format("a change of {:+.10g} MW exceeds {} = {}", rise, rise > 0 ? "ramp_up" : "ramp_down", *limit));
  }

  void assess_other_output(std::size_t output) {
    charge(output, hourly_cost(system_, layout_, period_, outputs_, output) * system_.period_hours);
    const OutputSource source = layout_.source(output);
    const Interval range = output_limits(system_, source, period_);
    switch (source.kind) {
      case OutputKind::kChpPower:
        return assess_region(output, source.index);
      case OutputKind::kChpHeat:
        return;
      case OutputKind::kStorage:
        return assess_limits(output, range, "-charge_max");
      case OutputKind::kHeatUnit:
        return assess_limits(output, range, "h_min", "h_max");
      case OutputKind::kTie:
        return assess_limits(output, range, "-limit", "limit");
      default:
        return assess_limits(output, range);
    }
  }

  void assess_region(std::size_t output, std::size_t unit) {
    const PowerAndHeat point{outputs_[output], outputs_[layout_.place(OutputKind::kChpHeat, unit)]};
    const double distance = heat::distance_from(system_.chp_units[unit].region, point);
    if (distance <= balance_tolerance_) return;
    violate(Kind::kRegion, distance, output,
            fmt::format("{} MW with {} MWth lies {:.6g} outside its region", point.power, point.heat, distance));
  }

  [[nodiscard]] long double sum_of(const CouplingRow& row) const {
    if (row.quantity == TermQuantity::kEmission) return emission_;
    long double sum = 0;  // A plain sum over 100,000 units would err by about the tolerance.
    for (const auto& [output, factor] : row.terms) {
      const double x = outputs_[output];
      if (row.quantity == TermQuantity::kOutput) {
        sum += factor * x;
      } else if (row.quantity == TermQuantity::kEnergyGain) {
        sum += energy_gain(system_.storage[row.subject], x, system_.period_hours);
      } else if (statuses_[output].on) {
        sum += std::min(factor, upper_limit(system_.units[output], period_) - x);
      }
    }
    return sum;
  }

  /// `sum` holds that of the period before.
  void assess_row(const CouplingRow& row, long double& sum) {
    sum = (row.accumulates ? sum : 0) + sum_of(row);
    const Interval range = row.limits[period_];
    const double loss = row.has_loss ? loss_ : 0;
    const auto above = static_cast<double>(sum - range.high - loss);
    const double excess = std::max(above, static_cast<double>(range.low - sum + loss));
    if (row.kind == Kind::kBalance && !(std::abs(above) <= std::abs(result_.imbalance))) result_.imbalance = above;
    if (row.kind == Kind::kEnergy && details_ != nullptr) {
      details_->stored.back().push_back(system_.storage[row.subject].energy_initial + static_cast<double>(sum));
    }
    if (excess <= (row.kind == Kind::kEmission ? row.tolerance : given_tolerance_.value_or(row.tolerance))) return;
    violate(row.kind, excess, breach_of(system_, row, period_, static_cast<double>(sum - loss)));
  }

  void assess_lines() {
    std::vector<double> flows = evaluator_.flows(period_, outputs_);
    for (std::size_t k = 0; k < flows.size(); ++k) {
      const std::optional<double> limit = system_.network->lines[k].limit;
      if (!limit || std::abs(flows[k]) - *limit <= balance_tolerance_) continue;
      violate(Kind::kLine, std::abs(flows[k]) - *limit,
              fmt::format("{}: a flow of {:.10g} MW exceeds the limit of {}", line_label(*system_.network, k), flows[k],
                          *limit));
    }
    if (details_ != nullptr) details_->flows.back() = std::move(flows);
  }

  const Evaluator& evaluator_;
  const Case& system_;
  const OutputLayout& layout_;
  std::optional<double> given_tolerance_;
  double balance_tolerance_;
  double tolerance_;
  DispatchDetails* details_;
  std::vector<long double> sums_;
  std::vector<commitment::OnOff> statuses_;
  Assessment result_;

  // The period at hand.
  std::size_t period_ = 0;
  std::span<const double> outputs_;
  std::span<const double> before_;
  double emission_ = 0;
  double loss_ = 0;
};

}  // namespace

Evaluator::Evaluator(const Case& source)
    : system(source),
      layout(source),
      power_flow(source.network ? std::optional<network::PowerFlow>(*source.network) : std::nullopt),
      rows(coupling_rows(source, power_flow ? &power_flow->topology : nullptr)) {}

std::vector<double> Evaluator::flows(std::size_t period, std::span<const double> outputs) const {
  const network::Topology& topology = power_flow->topology;
  std::vector<double> injections = load_shares(*system.network);
  for (double& injection : injections) injection *= -system.demand[period];
  for (std::size_t output = 0; output < layout.power_outputs(); ++output) {
    injections[topology.bus(bus_of(system, layout.source(output)))] += outputs[output];
  }
  std::size_t output = layout.place(OutputKind::kTie);
  for (const TieLine& tie : system.network->ties) {
    injections[topology.bus(tie.from)] -= outputs[output];
    injections[topology.bus(tie.to)] += outputs[output++];
  }
  return power_flow->flows(std::move(injections));
}

Assessment Evaluator::assess(std::span<const double> dispatch, std::optional<double> tolerance,
                             DispatchDetails* details) const {
  const std::size_t width = layout.width();
  const std::size_t periods = system.demand.size();
  if (dispatch.size() != width * periods) {
    throw InputError(fmt::format("the solution has {} numbers, but the case needs {}{}", dispatch.size(),
                                 width * periods,
                                 periods > 1 ? fmt::format(" ({} periods of {})", periods, width) : ""));
  }
  for (std::size_t k = 0; k < dispatch.size(); ++k) {
    if (std::abs(dispatch[k]) <= limits::kMegawatts) continue;
    throw InputError(fmt::format("number {} of the solution ({}) is {}; it must be finite and within {:g} MW", k + 1,
                                 output_name(system, k % width), dispatch[k], limits::kMegawatts));
  }
  return Assessor(*this, tolerance, details).assess(dispatch);
}

Assessment assess(const Case& system, std::span<const double> dispatch, std::optional<double> tolerance) {
  return Evaluator(system).assess(dispatch, tolerance);
}

}  // namespace gridswarm::cases
