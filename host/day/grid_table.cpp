#include "host/day/grid_table.hpp"

#include <algorithm>
#include <cmath>

#include "host/case/plain.hpp"
#include "host/day/commitment_table.hpp"
#include "kernels/grid/table.hpp"

namespace gridswarm::day {
namespace {

class GridWriter {
 public:
  GridWriter(const DayModel& day, const grid::Subproblem& whole, std::span<const double> fallback)
      : whole_(whole),
        model_(*whole.model),
        system_(model_.system),
        block_(day.pack()),
        sums_(whole.row_sums(fallback)) {}

  std::vector<double> write() {
    table_.power_outputs = static_cast<int>(model_.layout.power_outputs());
    table_.period_hours = system_.period_hours;
    table_.constant = whole_.constant;
    write_rows();
    write_outputs();
    write_stores();
    write_regions();
    const CommitmentTables commitment = commitment_tables(whole_);
    table_.switches = static_cast<int>(commitment.units.size());
    table_.switch_rows = block_.append(commitment.units);
    table_.commitment_needs = block_.append(commitment.needs);
    block_.write(offsetof(kernels::DayTable, grid), block_.append(std::vector{table_}));
    return std::move(block_.values);
  }

 private:
  static kernels::GridRow row_of(const cases::CouplingRow& row) {
    const kernels::RowQuantity quantity =
        row.quantity == cases::TermQuantity::kEmission  ? kernels::RowQuantity::kEmission
        : row.quantity == cases::TermQuantity::kReserve ? kernels::RowQuantity::kReserve
                                                        : kernels::RowQuantity::kOutput;
    const bool is_heat = row.kind == Violation::Kind::kHeat;
    return {quantity, is_heat || row.kind == Violation::Kind::kBalance, row.has_loss, is_heat, row.tolerance / 2};
  }

  [[nodiscard]] kernels::RowLimits limits_of(std::size_t r, std::size_t t) const {
    const cases::CouplingRow& row = model_.rows[r];
    const double constant_loss = row.has_loss ? system_.loss->b00 * system_.loss->base_mva : 0;
    const double sum = sums_[r * whole_.periods + t];
    // The plain evaluator rounds a large emission differently.
    const double margin =
        row.quantity == cases::TermQuantity::kEmission ? 4e-15 * std::sqrt(model_.width) * std::abs(sum) : 0;
    return {row.limits[t].low + constant_loss, row.limits[t].high + constant_loss - margin, sum + constant_loss};
  }

  /// The stores keep their own rows, through their windows.
  void write_rows() {
    std::vector<kernels::GridRow> rows;
    std::vector<std::size_t> numbers;
    std::vector<double> factors;
    for (std::size_t r = 0; r < model_.rows.size(); ++r) {
      if (model_.rows[r].accumulates) continue;
      rows.push_back(row_of(model_.rows[r]));
      numbers.push_back(r);
      factors.resize(rows.size() * model_.width);
      for (const auto& [output, factor] : model_.rows[r].terms)
        factors[factors.size() - model_.width + output] = factor;
    }
    std::vector<kernels::RowLimits> limits;
    for (std::size_t t = 0; t < whole_.periods; ++t) {
      for (const std::size_t r : numbers) limits.push_back(limits_of(r, t));
    }
    table_.rows = static_cast<int>(rows.size());
    table_.row_list = block_.append(rows);
    table_.factors = block_.append(factors);
    table_.row_limits = block_.append(limits);
  }

  void write_outputs() {
    std::vector<kernels::GridOutput> outputs;
    for (std::size_t cell = 0; cell < whole_.cells(); ++cell) {
      const auto [kind, k] = model_.layout.source(whole_.output_of(cell));
      const bool is_unit = kind == OutputKind::kUnit;
      const double upper = is_unit ? cases::upper_limit(system_.units[k], whole_.period_of(cell)) : 0;
      outputs.push_back(
          {upper, !whole_.running[cell].is_empty(), is_unit && system_.units[k].commitment, kind == OutputKind::kTie});
    }
    table_.outputs = block_.append(outputs);
  }

  void write_stores() {
    std::vector<kernels::StoreRow> stores;
    const std::size_t count = system_.storage.size();
    std::vector<kernels::EnergyLimits> limits(whole_.periods * count);
    for (std::size_t r = 0; r < model_.rows.size(); ++r) {
      const cases::CouplingRow& row = model_.rows[r];
      if (!row.accumulates) continue;
      const std::size_t output = row.terms[0].output;
      const auto gain = [&](double x) { return model_.term(row, output, 1, 0, x); };
      stores.push_back({static_cast<int>(output), -gain(1), gain(-1)});
      limits::Interval viable = limits::kEverything;
      limits::Interval room = limits::kEverything;
      for (std::size_t t = whole_.periods; t-- > 0;) {
        const limits::Interval allowed = row.limits[t];
        const double sum = sums_[r * whole_.periods + t];
        viable = allowed.within(
            {viable.low - gain(whole_.running[output].low), viable.high - gain(whole_.running[output].high)});
        room = room.within({std::min(allowed.low - sum, 0.0), std::max(allowed.high - sum, 0.0)});
        limits[t * count + row.subject] = {
            {allowed.low, allowed.high}, {viable.low, viable.high}, {sum + room.low, sum + room.high}};
      }
    }
    table_.stores = static_cast<int>(count);
    table_.store_rows = block_.append(stores);
    table_.energy_limits = block_.append(limits);
  }

  void write_regions() {
    std::vector<kernels::ChpRow> units;
    std::vector<kernels::RegionEdge> edges;
    for (const grid::Cogenerator& unit : model_.cogenerators) {
      const auto first = static_cast<int>(edges.size());
      for (const heat::Polygon& part : unit.parts) {
        for (std::size_t k = 0; k < part.size(); ++k) {
          const PowerAndHeat& to = part[(k + 1) % part.size()];
          const PowerAndHeat along{to.power - part[k].power, to.heat - part[k].heat};
          const double length = std::sqrt(along.power * along.power + along.heat * along.heat);
          edges.push_back(
              {part[k].power, part[k].heat, along.power / length, along.heat / length, length, k + 1 == part.size()});
        }
      }
      const auto place = [&](OutputKind kind) { return static_cast<int>(model_.layout.place(kind, units.size())); };
      units.push_back({place(OutputKind::kChpPower), place(OutputKind::kChpHeat), first,
                       static_cast<int>(edges.size()) - first, unit.weighted.ph});
    }
    table_.chp_units = static_cast<int>(units.size());
    table_.chp_rows = block_.append(units);
    table_.region_edges = block_.append(edges);
  }

  const grid::Subproblem& whole_;
  const grid::GridModel& model_;
  const Case& system_;
  dispatch::FlatTable block_;
  std::vector<double> sums_;  ///< Of the fallback.
  kernels::GridTable table_{};
};

}  // namespace

std::vector<double> pack_grid(const DayModel& day, const grid::Subproblem& whole, std::span<const double> fallback) {
  return GridWriter(day, whole, fallback).write();
}

}  // namespace gridswarm::day
