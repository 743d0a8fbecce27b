// A line's flow is linear in the outputs and the demand, by its distribution factors.
#include <algorithm>
#include <cmath>

#include "host/case/outputs.hpp"
#include "host/case/plain.hpp"
#include "host/case/rows.hpp"
#include "host/limits/limits.hpp"

namespace gridswarm::cases {
namespace {

/// Power that enters the network somewhere, as one line sees it.
struct Injection {
  double factor;  ///< The flow on the line for each MW.
  Interval range;
};

/// The highest flow while the injections add up to 0: those with the largest factors rise first.
double highest_flow(std::vector<Injection> injections) {
  std::ranges::stable_sort(injections, std::greater<>(), &Injection::factor);
  double missing = 0;
  for (const Injection& injection : injections) missing -= injection.range.low;
  double flow = 0;
  for (const auto& [factor, range] : injections) {
    const double rise = std::max(0.0, std::min(missing, range.width()));
    flow += factor * (range.low + rise);
    missing -= rise;
  }
  return flow;
}

class LineRowMaker {
 public:
  LineRowMaker(const Case& system, const network::PowerFlow& power_flow)
      : system_(system),
        power_flow_(power_flow),
        topology_(power_flow.topology),
        shares_(load_shares(*system.network)),
        shifted_flows_(power_flow.flows(std::vector<double>(shares_.size()))),
        demand_{std::ranges::min(system.demand), std::ranges::max(system.demand)} {
    const OutputLayout layout(system);
    for (std::size_t output = 0; output < layout.power_outputs(); ++output) {
      const OutputSource source = layout.source(output);
      const bool may_be_off = source.kind == OutputKind::kUnit && system.units[output].commitment;
      Interval range{may_be_off ? 0 : limits::kInfinity, -limits::kInfinity};
      for (std::size_t t = 0; t < system.demand.size(); ++t) {
        const Interval now = output_limits(system, source, t);
        range = {std::min(range.low, now.low), std::max(range.high, now.high)};
      }
      terminals_.push_back({output, topology_.bus(bus_of(system, source)), 1, range});
    }
    std::size_t output = layout.place(OutputKind::kTie);
    for (const TieLine& tie : system.network->ties) {
      terminals_.push_back({output, topology_.bus(tie.from), -1, {-tie.limit, tie.limit}});
      terminals_.push_back({output++, topology_.bus(tie.to), 1, {-tie.limit, tie.limit}});
    }
  }

  [[nodiscard]] std::optional<CouplingRow> row_of(std::size_t number) const {
    const TransmissionLine& line = system_.network->lines[number];
    if (!line.limit) return std::nullopt;
    std::vector<double> weights(system_.network->lines.size());
    weights[number] = 1;
    const std::vector<double> factors = power_flow_.sensitivities(weights);
    const std::size_t island = topology_.island_of[topology_.bus(line.from)];
    double share = 0;
    double flow_of_demand = 0;
    for (std::size_t bus = 0; bus < shares_.size(); ++bus) {
      share += topology_.island_of[bus] == island ? shares_[bus] : 0;
      flow_of_demand -= factors[bus] * shares_[bus];
    }
    const Interval room{-*line.limit - shifted_flows_[number], *line.limit - shifted_flows_[number]};
    if (!can_bind(factors, island, share, flow_of_demand, room)) return std::nullopt;

    CouplingRow row{.kind = Violation::Kind::kLine, .subject = number, .tolerance = limits::kBalanceTolerance};
    for (const Terminal& terminal : terminals_) {
      if (row.terms.empty() || row.terms.back().output != terminal.output) row.terms.push_back({terminal.output, 0});
      row.terms.back().factor += terminal.sign * factors[terminal.bus];
    }
    constexpr double kRoundedZero = 1e-14;
    std::erase_if(row.terms, [](const RowTerm& term) { return std::abs(term.factor) < kRoundedZero; });
    for (const double demand : system_.demand) {
      row.limits.push_back({room.low - flow_of_demand * demand, room.high - flow_of_demand * demand});
    }
    return row;
  }

 private:
  /// Where an output meets the network. A tie does so twice.
  struct Terminal {
    std::size_t output;
    std::size_t bus;
    double sign;
    Interval range;  ///< Of the power that enters, over all periods.
  };

  /// The island draws `share` of the demand, which puts `flow_of_demand` times the demand on the line.
  [[nodiscard]] bool can_bind(const std::vector<double>& factors, std::size_t island, double share,
                              double flow_of_demand, Interval room) const {
    constexpr double kMargin = 1e-3;  // MW, far more than the tolerances and rounding can add.
    if (std::abs(share) < 1e-9 && flow_of_demand != 0) return true;
    std::vector<Injection> injections;
    for (const Terminal& terminal : terminals_) {
      if (topology_.island_of[terminal.bus] == island) injections.push_back({factors[terminal.bus], terminal.range});
    }
    if (share != 0) {
      const double one = -share * demand_.low;
      const double other = -share * demand_.high;
      injections.push_back({-flow_of_demand / share, {std::min(one, other), std::max(one, other)}});
    }
    if (highest_flow(injections) > room.high - kMargin) return true;
    for (Injection& injection : injections) injection.factor = -injection.factor;
    return -highest_flow(std::move(injections)) < room.low + kMargin;
  }

  const Case& system_;
  const network::PowerFlow& power_flow_;
  const network::Topology& topology_;
  std::vector<double> shares_;
  std::vector<double> shifted_flows_;  ///< What the phase shifters alone drive.
  Interval demand_;
  std::vector<Terminal> terminals_;
};

}  // namespace

std::vector<CouplingRow> line_rows(const Case& system, const network::PowerFlow& power_flow) {
  const LineRowMaker maker(system, power_flow);
  std::vector<CouplingRow> rows;
  for (std::size_t line = 0; line < system.network->lines.size(); ++line) {
    if (std::optional<CouplingRow> row = maker.row_of(line)) rows.push_back(std::move(*row));
  }
  return rows;
}

}  // namespace gridswarm::cases
