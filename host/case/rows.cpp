#include "host/case/rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/case/outputs.hpp"
#include "host/case/plain.hpp"
#include "host/limits/limits.hpp"

namespace gridswarm::cases {
namespace {

using RowKind = Violation::Kind;
using limits::kInfinity;

class RowMaker {
 public:
  explicit RowMaker(const Case& system) : system_(system), layout_(system) {}

  std::vector<CouplingRow> all(const network::Topology* topology) {
    if (system_.emission_max) add_emission_cap();
    if (system_.wind) add_wind_cap();
    for (std::size_t k = 0; k < system_.reserves.size(); ++k) add_reserve(k);
    for (std::size_t k = 0; k < system_.storage.size(); ++k) add_energy_limits(k);
    if (!system_.heat_demand.empty()) add_heat_balance();
    topology != nullptr ? add_island_balances(*topology) : add_balance();
    return std::move(rows_);
  }

 private:
  /// A row over the outputs from `first` up to `end`. `limits_in` takes a period.
  template <class Limits>
  CouplingRow& add(RowKind kind, std::size_t first, std::size_t end, Limits limits_in) {
    CouplingRow& row = rows_.emplace_back(CouplingRow{.kind = kind, .tolerance = limits::kBalanceTolerance});
    row.terms.reserve(end - first);
    for (std::size_t output = first; output < end; ++output) row.terms.push_back({output});
    for (std::size_t t = 0; t < system_.demand.size(); ++t) row.limits.push_back(limits_in(t));
    return row;
  }

  static Interval exactly(double value) { return {value, value}; }

  void add_emission_cap() {
    CouplingRow& row = add(RowKind::kEmission, 0, system_.units.size(),
                           [&](std::size_t) { return Interval{-kInfinity, *system_.emission_max}; });
    row.quantity = TermQuantity::kEmission;
    row.tolerance = limits::kConstraintTolerance;
  }

  void add_wind_cap() {
    add(RowKind::kWind, layout_.place(OutputKind::kWindFarm), layout_.place(OutputKind::kRenewable),
        [&](std::size_t t) {
          return Interval{-kInfinity, system_.wind->penetration * std::max(system_.demand[t], 0.0)};
        })
        .tolerance = limits::kConstraintTolerance;
  }

  void add_reserve(std::size_t k) {
    const ReserveRequirement& reserve = system_.reserves[k];
    CouplingRow& row = add(RowKind::kReserve, 0, system_.units.size(), [&](std::size_t t) {
      return Interval{reserve.share ? *reserve.share * system_.demand[t] : in_period(reserve.mw, t), kInfinity};
    });
    row.subject = k;
    row.quantity = TermQuantity::kReserve;
    for (RowTerm& term : row.terms) {
      const std::optional<double> ramp = system_.units[term.output].ramp_up;
      term.factor = reserve.minutes && ramp ? *ramp * *reserve.minutes / (60 * system_.period_hours) : kInfinity;
    }
  }

  void add_energy_limits(std::size_t k) {
    const StorageUnit& store = system_.storage[k];
    const std::size_t output = layout_.place(OutputKind::kStorage, k);
    CouplingRow& row = add(RowKind::kEnergy, output, output + 1, [&](std::size_t t) {
      const double at_end =
          t + 1 == system_.demand.size() ? store.energy_final.value_or(store.energy_initial) : -kInfinity;
      return Interval{std::max(store.energy_min, at_end) - store.energy_initial,
                      store.energy_max - store.energy_initial};
    });
    row.subject = k;
    row.quantity = TermQuantity::kEnergyGain;
    row.accumulates = true;
  }

  void add_heat_balance() {
    add(RowKind::kHeat, layout_.place(OutputKind::kChpHeat), layout_.place(OutputKind::kTie),
        [&](std::size_t t) { return exactly(in_period(system_.heat_demand, t)); });
  }

  void add_balance() {
    add(RowKind::kBalance, 0, layout_.power_outputs(), [&](std::size_t t) {
      return exactly(system_.demand[t]);
    }).has_loss = system_.loss.has_value();
  }

  void add_island_balances(const network::Topology& topology) {
    const std::vector<double> bus_shares = load_shares(*system_.network);
    std::vector<double> shares(topology.slack_buses.size());
    for (std::size_t bus = 0; bus < bus_shares.size(); ++bus) shares[topology.island_of[bus]] += bus_shares[bus];
    if (shares.size() == 1) shares[0] = 1;
    const std::size_t first = rows_.size();
    for (std::size_t island = 0; island < shares.size(); ++island) {
      add(RowKind::kBalance, 0, 0, [&](std::size_t t) { return exactly(shares[island] * system_.demand[t]); }).subject =
          island;
    }
    const auto terms_at = [&](const std::string& bus) -> std::vector<RowTerm>& {
      return rows_[first + topology.island_of[topology.bus(bus)]].terms;
    };
    for (std::size_t output = 0; output < layout_.power_outputs(); ++output) {
      terms_at(bus_of(system_, layout_.source(output))).push_back({output});
    }
    std::size_t output = layout_.place(OutputKind::kTie);
    for (const TieLine& tie : system_.network->ties) {
      if (&terms_at(tie.from) != &terms_at(tie.to)) {
        terms_at(tie.from).push_back({output, -1});
        terms_at(tie.to).push_back({output, 1});
      }
      ++output;
    }
  }

  const Case& system_;
  OutputLayout layout_;
  std::vector<CouplingRow> rows_;
};

/// " in the island of bus A", or nothing if there is only one island.
std::string island_label(const Case& system, std::size_t island) {
  if (!system.network) return "";
  const std::vector<std::size_t> firsts = network::Topology(*system.network).slack_buses;
  return firsts.size() == 1 ? "" : " in the island of bus " + system.network->buses[firsts[island]].name;
}

}  // namespace

std::vector<CouplingRow> coupling_rows(const Case& system, const network::Topology* topology) {
  return RowMaker(system).all(topology);
}

std::vector<double> load_shares(const Network& network) {
  double total = 0;
  for (const NetworkBus& bus : network.buses) total += bus.load;
  std::vector<double> shares;
  shares.reserve(network.buses.size());
  for (const NetworkBus& bus : network.buses) shares.push_back(bus.load / total);
  return shares;
}

std::string line_label(const Network& network, std::size_t line) {
  const TransmissionLine& which = network.lines[line];
  return fmt::format("line {} ({} to {})", which.name.empty() ? std::to_string(line + 1) : which.name, which.from,
                     which.to);
}

std::string requirement_of(const Case& system, const CouplingRow& row, std::size_t period) {
  const Interval limits = row.limits[period];
  switch (row.kind) {
    case RowKind::kEmission:
      return fmt::format("emission_max = {}", limits.high);
    case RowKind::kWind:
      return fmt::format("the wind's penetration limit of {:.10g} MW", limits.high);
    case RowKind::kReserve:
      return fmt::format("the reserve of {:.10g} MW{}", limits.low,
                         system.reserves.size() > 1 ? fmt::format(" (requirement {})", row.subject + 1) : "");
    case RowKind::kEnergy: {
      const double initial = system.storage[row.subject].energy_initial;
      return fmt::format("the energy of {:.10g} to {:.10g} MWh in {}", initial + limits.low, initial + limits.high,
                         output_name(system, row.terms[0].output));
    }
    case RowKind::kHeat:
      return fmt::format("the heat demand of {:.10g} MWth", limits.low);
    case RowKind::kLine:
      return fmt::format("the limit of {} MW on {}", *system.network->lines[row.subject].limit,
                         line_label(*system.network, row.subject));
    default:
      return fmt::format("the demand of {:.10g} MW{}", limits.low, island_label(system, row.subject));
  }
}

std::string breach_of(const Case& system, const CouplingRow& row, std::size_t period, double sum) {
  const Interval limits = row.limits[period];
  const char* side = sum > limits.high ? "above" : "below";
  switch (row.kind) {
    case RowKind::kEmission:
      return fmt::format("total emission {} exceeds the cap {}", sum, limits.high);
    case RowKind::kWind:
      return fmt::format("wind: {:.10g} MW exceeds the penetration limit of {:.10g} MW", sum, limits.high);
    case RowKind::kBalance:
      return fmt::format("balance: generation{} is {:.6g} MW {} demand{}", island_label(system, row.subject),
                         limits.excess(sum), side, system.network ? "" : " plus loss");
    default: {
      const char* unit = row.kind == RowKind::kEnergy ? "MWh" : row.kind == RowKind::kHeat ? "MWth" : "MW";
      return fmt::format("{} is {} by {:.6g} {}", requirement_of(system, row, period),
                         sum > limits.high ? "exceeded" : "missed", limits.excess(sum), unit);
    }
  }
}

}  // namespace gridswarm::cases
