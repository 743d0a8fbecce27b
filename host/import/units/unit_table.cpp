#include "host/import/units/unit_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <tuple>
#include <utility>

#include "gridswarm/error.hpp"
#include "host/import/case_changes.hpp"
#include "host/import/measure.hpp"
#include "host/import/units/commitment_cells.hpp"
#include "host/import/units/fuel_costs.hpp"
#include "host/import/units/heat_cells.hpp"
#include "host/import/units/unit_cells.hpp"
#include "host/import/units/unit_conversions.hpp"
#include "host/import/units/unit_header.hpp"
#include "host/limits/limits.hpp"
#include "host/text/message.hpp"

namespace gridswarm::imports {
namespace {

using enum Field;
using Record = UnitLayout::Record;

class TableReader {
 public:
  TableReader(tables::Grid grid, const ProblemOptions& options, std::optional<double> period_hours,
              const text::Notify& notify)
      : grid_(std::move(grid)),
        notify_(notify),
        layout_(find_units(grid_, options.columns, notify)),
        fields_(interpret_columns(grid_, layout_, options, notify)),
        conversions_(conversions_of(grid_, layout_, fields_, {options.base_mva, period_hours}, notify)) {
    for (std::size_t column = fields_.size(); column-- > 0;)
      columns_[static_cast<std::size_t>(fields_[column])] = column;
    if (options.commitment) commitment_ = {initial_state(), period_hours.value_or(1)};
    if (options.fuel_prices.empty()) return;
    if (has(kFuelPrice) || !has(kFuel) || (!has(kHeatRate) && !has(kC1) && !has(kEquation))) {
      grid_.fail(text::compose("{} is for a table with heat rates and a column 'fuel', but no prices; leave it out",
                               text::setting("fuel_prices")));
    }
    prices_.emplace(options.fuel_prices, options.on_notice);
  }

  Case read() {
    Case system;
    system.demand = layout_.demand;
    system.units.reserve(layout_.records.size());
    std::vector<double> diagonal, chp_diagonal;
    std::size_t stopped = 0;
    for (const Record& record : layout_.records) {
      record_ = record;
      if (const std::optional<double> demand = optional(kDemand); demand && system.demand != std::vector{*demand}) {
        if (!system.demand.empty())
          fail(kDemand, text::compose("a second demand; skip the column with {}, and use {}", text::setting("columns"),
                                      text::setting("demand")));
        system.demand = {*demand};
      }
      if (has(kStatus) && !is_in_service()) {
        ++stopped;
        continue;
      }
      if (add_as_heat_source(system)) {
        if (system.chp_units.size() > chp_diagonal.size()) chp_diagonal.push_back(optional(kLossDiagonal).value_or(0));
        continue;
      }
      Unit unit = read_unit();
      if (!system.units.empty() && add_as_fuel(system.units.back(), unit)) continue;
      first_row_ = record;
      if (commitment_) read_commitment(unit, system.units.size());
      if (has(kLossDiagonal)) diagonal.push_back(number(kLossDiagonal));
      system.units.push_back(std::move(unit));
    }
    refuse_unlabelled_total(system.units);
    if (stopped > 0) notify_(fmt::format("{} unit(s) are out of service, and left out", stopped));
    const auto has_fuels = [](const Unit& unit) { return !unit.fuels.empty(); };
    if (has(kFuel) && !prices_ && (has(kBreakpoint) || std::ranges::none_of(system.units, has_fuels))) {
      notify_("the column of fuels only describes the units, and changes no cost");
    }
    report_unstoppable(unstoppable_, notify_);
    diagonal.insert(diagonal.end(), chp_diagonal.begin(), chp_diagonal.end());
    if (has(kLossDiagonal)) system.loss = diagonal_loss(diagonal);
    return system;
  }

 private:
  [[nodiscard]] bool has(Field field) const { return columns_[static_cast<std::size_t>(field)].has_value(); }
  [[nodiscard]] std::size_t place(Field field) const {
    return record_.offset + *columns_[static_cast<std::size_t>(field)];
  }
  [[nodiscard]] std::string_view text(Field field) const {
    return has(field) ? grid_.cell(record_.row, place(field)) : "";
  }
  [[nodiscard]] const Conversion& conversion(std::size_t place) const { return conversions_[place - record_.offset]; }
  [[nodiscard]] double number(Field field) const { return number_at(place(field)); }
  [[nodiscard]] bool is_given(Field field) const { return !text::is_placeholder(text(field)); }
  [[noreturn]] void fail(Field field, const Message& cause) const { grid_.fail(record_.row, place(field), cause); }

  /// In MW and for one hour, and a ramp for one period.
  [[nodiscard]] double number_at(std::size_t place) const {
    const Conversion& by = conversion(place);
    const std::optional<double> percentage = by.may_be_share ? grid_.percentage(record_.row, place) : std::nullopt;
    if (!percentage && !by.is_share) return scaled(scaled(grid_.number(record_.row, place), by.factor), by.for_period);
    const double share =
        percentage ? *percentage * number(kPMax) : scaled(grid_.number(record_.row, place) * number(kPMax), by.factor);
    return scaled(share, by.for_period);
  }

  [[nodiscard]] bool is_in_service() const {
    try {
      return grid_.boolean(record_.row, place(kStatus));
    } catch (const InputError& error) {
      throw InputError(text::compose("{}; write 1 or 0, or leave the column out with {}", error.message(),
                                     layout_.renaming(place(kStatus) - record_.offset, "skip")));
    }
  }

  [[nodiscard]] double number_or_zero(Field field) const { return has(field) ? number(field) : 0; }

  [[nodiscard]] double fuel_price() const {
    if (!prices_) return has(kFuelPrice) ? number(kFuelPrice) : 1;
    try {
      return prices_->of(text(kFuel));
    } catch (const InputError& error) {
      fail(kFuel, error.message());
    }
  }

  /// The values of the columns with this field, in the order of the numbers in their headings. Only the last
  /// ones may be left out, since a gap would pair a breakpoint with the wrong heat rate.
  [[nodiscard]] std::vector<double> series(Field field) const {
    std::vector<std::tuple<std::size_t, std::string, std::size_t>> order;
    for (std::size_t k = 0; k < fields_.size(); ++k) {
      if (fields_[k] != field) continue;
      std::string digits = k < layout_.headings.size() ? layout_.headings[k] : "";
      std::erase_if(digits, [](char c) { return !text::is_digit(c); });
      order.emplace_back(digits.size(), digits, record_.offset + k);
    }
    std::ranges::sort(order);
    std::vector<double> numbers;
    std::optional<std::size_t> gap;
    for (const auto& entry : order) {
      const std::size_t column = std::get<2>(entry);
      const std::string_view cell = grid_.cell(record_.row, column);
      if (text::is_placeholder(cell) || text::heading_key(cell) == "nan") {
        gap = gap.value_or(column);
      } else if (!gap) {
        numbers.push_back(number_at(column));
      } else if (number_at(column) != 0) {
        grid_.fail(record_.row, *gap, "it has no number, although a later point of the curve has one; fill it in");
      }
    }
    return numbers;
  }

  /// For a table that gives the parts of the cost in place of c1.
  void read_fuel_cost(Unit& unit) const {
    HeatRateCurve curve{series(kBreakpoint), has(kHeatRate) ? optional(kHeatRate).value_or(0) : 1,
                        series(kIncrementalHeatRate)};
    const bool burns_fuel = has(kHeatRate) ? curve.average != 0 || !curve.increments.empty() : has(kFuelPrice);
    const double price = burns_fuel ? fuel_price() : 0;
    if (price != 0 && has(kHeatRate)) curve.average = number(kHeatRate);
    const CostCurve other = std::exchange(unit.cost, {});
    try {
      set_fuel_cost(unit, curve, price, other);
    } catch (const InputError& error) {
      grid_.fail(record_.row, error.message());
    }
  }

  [[nodiscard]] bool has_cost_in_parts() const { return !has(kC1) && !has(kEquation); }

  [[nodiscard]] std::optional<double> optional(Field field) const {
    return is_given(field) ? std::optional(number(field)) : std::nullopt;
  }

  /// Matrices have no empty cells, so they write "no limit" as Inf and "no previous output" as NaN.
  [[nodiscard]] std::optional<double> unless(std::string_view word, Field field) const {
    return text::heading_key(text(field)) == word && text::is_letter(text(field)[0]) ? std::nullopt : optional(field);
  }

  [[nodiscard]] CostCurve read_cost() const {
    CostCurve cost;
    if (has(kEquation)) {
      try {
        cost = parse_polynomial(text(kEquation));
      } catch (const InputError& error) {
        fail(kEquation, error.message());
      }
      const Conversion& by = conversion(place(kEquation));
      double factor = by.factor;
      for (double* term : {&cost.c0, &cost.c1, &cost.c2, &cost.c3}) {
        *term = scaled(*term, factor);
        factor /= by.megawatts;
      }
    } else {
      cost = {number_or_zero(kC0), has(kC1) ? number(kC1) : optional(kVariableCost).value_or(0), number_or_zero(kC2),
              optional(kC3).value_or(0)};
    }
    if (is_given(kValveAmplitude) || is_given(kValveFrequency)) {
      cost.valve_amplitude = number(kValveAmplitude);
      cost.valve_frequency = number(kValveFrequency);
    }
    for (double* term : {&cost.c0, &cost.c1, &cost.c2, &cost.c3, &cost.valve_amplitude}) {
      if (!has_cost_in_parts()) *term *= fuel_price();
    }
    return cost;
  }

  void add_zone(Unit& unit, Zone zone, std::size_t column, double factor) const {
    if (zone.low > zone.high) {
      grid_.fail(record_.row, column, fmt::format("the zone [{}, {}] is reversed", zone.low, zone.high));
    }
    if (zone.low < zone.high) unit.zones.push_back({scaled(zone.low, factor), scaled(zone.high, factor)});
  }

  void read_zone_list(Unit& unit, std::size_t column, bool runs_on) const {
    std::string list(grid_.cell(record_.row, column));
    for (std::size_t next = column + 1; runs_on && next < grid_.filled_width(record_.row); ++next) {
      list.append(", ").append(grid_.cell(record_.row, next));
    }
    if (text::is_placeholder(list) || list == "0" || text::heading_key(list) == "nan") return;
    std::vector<Zone> zones;
    try {
      zones = parse_zones(list, grid_.delimiter() == ';');
    } catch (const InputError& error) {
      grid_.fail(record_.row, column, error.message());
    }
    for (const Zone& zone : zones) add_zone(unit, zone, column, conversion(column).factor);
  }

  void read_zones(Unit& unit) const {
    std::vector<std::size_t> lows, highs;
    for (std::size_t k = 0; k < fields_.size(); ++k) {
      if (fields_[k] == kZoneLow) lows.push_back(record_.offset + k);
      if (fields_[k] == kZoneHigh) highs.push_back(record_.offset + k);
      if (fields_[k] != kZones) continue;
      const bool last = k + 1 == fields_.size() && !layout_.side_by_side;
      read_zone_list(unit, record_.offset + k, last && grid_.delimiter() != tables::Grid::kNone);
    }
    const auto absent = [this](std::size_t column) {
      const std::string_view cell = grid_.cell(record_.row, column);
      return text::is_placeholder(cell) || text::heading_key(cell) == "nan";
    };
    for (std::size_t k = 0; k < lows.size(); ++k) {
      if (absent(lows[k]) && absent(highs[k])) continue;
      add_zone(unit, {number_at(lows[k]), number_at(highs[k])}, lows[k], 1);
    }
  }

  [[nodiscard]] Unit read_unit() const {
    Unit unit{std::string(text::trimmed(text(kName))), number_or_zero(kPMin),
              optional(kAvailability).value_or(number(kPMax)), read_cost()};
    if (unit.p_min > unit.p_max)
      fail(has(kPMin) ? kPMin : kPMax, fmt::format("p_min ({}) is above p_max ({})", unit.p_min, unit.p_max));
    if (has_cost_in_parts()) read_fuel_cost(unit);
    read_zones(unit);
    unit.ramp_up = unless("inf", has(kRamp) ? kRamp : kRampUp);
    unit.ramp_down = unless("inf", has(kRamp) ? kRamp : kRampDown);
    unit.p_previous = unless("nan", kPPrevious);
    if (std::ranges::any_of(std::array{kE0, kE1, kE2, kExpAmplitude, kEmissionMax},
                            [this](Field f) { return is_given(f); })) {
      unit.emission = Emission{number(kE0), number(kE1), number(kE2), 0, 0, unless("inf", kEmissionMax)};
      if (is_given(kExpAmplitude) || is_given(kExpRate)) {
        unit.emission->exp_amplitude = number(kExpAmplitude);
        unit.emission->exp_rate = number(kExpRate);
      }
    }
    return unit;
  }

  [[nodiscard]] RowValues row_values() const {
    return [this](Field field) { return unless("nan", field); };
  }

  /// For a step that complains with the cause alone.
  template <class Step>
  void in_row(const Step& step) const {
    try {
      step();
    } catch (const InputError& error) {
      if (std::string_view(error.what()).starts_with(grid_.origin() + ":")) throw;
      grid_.fail(record_.row, error.message());
    }
  }

  InitialState initial_state() {
    double least = 0, most = 0;
    for (const Record& record : layout_.records) {
      record_ = record;
      const double hours = row_values()(kInitialHours).value_or(0);
      least = std::min(least, hours);
      most = std::max(most, hours);
    }
    if (!has(kInitialHours) || least < 0) return InitialState::kSignedHours;
    if (most > 1) return InitialState::kHoursOn;
    notify_("the initial state has only 1 and 0, so it is read as on and off, and not as hours");
    return InitialState::kOnOrOff;
  }

  void read_commitment(Unit& unit, std::size_t index) {
    const auto says = [this](Field field, bool value) {
      return is_given(field) && grid_.boolean(record_.row, place(field)) == value;
    };
    if (says(kCommittable, false) || says(kMustRun, true)) return;
    const RowValues row = row_values();
    CommitmentBasis basis = *commitment_;
    if (row(kHotStartFuel) > 0 || row(kColdStartFuel) > 0) basis.fuel_price = fuel_price();
    Commitment rules;
    in_row([&] { rules = commitment_of(unit, row, basis); });
    if (unit.p_min > 0) {
      unit.commitment = rules;
    } else if (unit.cost.c0 != 0 || rules.hot_start != 0 ||
               std::max(rules.min_up, rules.min_down) > basis.period_hours) {
      unstoppable_.push_back(unit.name.empty() ? fmt::format("G{}", index + 1) : unit.name);
    }
  }

  /// A row with a region, or with both a p_max and an h_max, is a CHP unit. One with only an h_max is a heat unit.
  bool add_as_heat_source(Case& system) const {
    const RowValues row = row_values();
    const bool has_region = is_given(kRegion) && text(kRegion) != "0" && text::heading_key(text(kRegion)) != "nan";
    if (!has_region && row(kHMax).value_or(0) == 0) {
      for (const Field field : {kH1, kH2, kPh, kHMin}) {
        if (row(field).value_or(0) != 0)
          fail(field, "this unit has no region and no h_max; give one, or leave the cell empty");
      }
      if (!has(kPMax)) fail(kRegion, "this unit has no region; give one, or add the column p_max");
      return false;
    }
    Unit with_zones;
    read_zones(with_zones);
    if (!with_zones.zones.empty() || is_given(kEquation) || is_given(kFuelPrice) || prices_)
      grid_.fail(
          record_.row,
          "a unit that gives heat has only coefficients, and no zones, equation or fuel price; leave those empty");
    const std::string name(text::trimmed(text(kName)));
    const bool gives_power = has_region || row(kPMax).value_or(0) != 0;
    in_row([&] {
      if (!gives_power) return system.heat_units.push_back(heat_unit_of(name, row));
      system.chp_units.push_back(
          chp_unit_of(name, has_region ? parse_corners(text(kRegion)) : std::vector<PowerAndHeat>{}, row));
    });
    if (gives_power && !has_region) {
      notify_(fmt::format("warning: the CHP unit in row {} has no region, so it may run anywhere within its limits",
                          grid_.line(record_.row)));
    }
    return true;
  }

  void require_same_commitment() const {
    for (std::size_t k = 0; k < fields_.size(); ++k) {
      if (!is_of_commitment(fields_[k]) || !is_given(fields_[k])) continue;
      if (text(fields_[k]) != grid_.cell(first_row_.row, first_row_.offset + k))
        fail(fields_[k], "commitment belongs to the unit; give it only in the row of its first fuel");
    }
  }

  /// A row that repeats the name above it, or leaves it out, and starts where that row ends, is another fuel.
  bool add_as_fuel(Unit& above, const Unit& row) const {
    if (!has(kPMin) || has_cost_in_parts()) return false;
    if (above.name.empty() || (!row.name.empty() && row.name != above.name)) return false;
    const bool continues = row.p_min == above.p_max && row.p_min < row.p_max;
    if (!continues && !(has(kFuel) && (row.name.empty() || !above.fuels.empty() || text::is_number(text(kFuel)))))
      return false;
    if (!has(kFuel))
      fail(kName, "this may be a unit, or a fuel of the one above; give it its own name, or add a column 'fuel'");
    if (!continues)
      fail(kPMin, fmt::format("a unit's fuels must follow in rising order, this one from {} MW", above.p_max));
    const auto differs = [](const auto& mine, const auto& theirs) { return mine && mine != theirs; };
    if (row.emission || differs(row.ramp_up, above.ramp_up) || differs(row.ramp_down, above.ramp_down) ||
        differs(row.p_previous, above.p_previous)) {
      grid_.fail(record_.row, "ramps and emission belong to the unit; give them only in the row of its first fuel");
    }
    require_same_commitment();
    if (above.fuels.empty()) above.fuels.push_back({above.p_min, above.p_max, std::exchange(above.cost, {})});
    above.fuels.push_back({row.p_min, row.p_max, row.cost});
    above.zones.insert(above.zones.end(), row.zones.begin(), row.zones.end());
    above.p_max = row.p_max;
    return true;
  }

  void refuse_unlabelled_total(const std::vector<Unit>& units) const {
    if (units.size() < 3) return;
    double p_max = 0, c1 = 0;
    for (const Unit& unit : units) {
      p_max += unit.p_max;
      c1 += unit.cost.c1;
    }
    const auto is_half = [](double part, double sum) {
      return sum != 0 && std::abs(2 * part - sum) < 1e-6 * std::abs(sum);
    };
    if (is_half(units.back().p_max, p_max) && is_half(units.back().cost.c1, c1)) {
      grid_.fail(record_.row, "this row is the sum of those above it; remove it, or call it Total");
    }
  }

  [[nodiscard]] Loss diagonal_loss(const std::vector<double>& diagonal) const {
    if (diagonal.size() > limits::kUnitsWithLoss) {
      grid_.fail(fmt::format("{} units with losses exceed the limit of {}", diagonal.size(), limits::kUnitsWithLoss));
    }
    Loss loss;
    for (std::size_t i = 0; i < diagonal.size(); ++i) loss.b.emplace_back(diagonal.size())[i] = diagonal[i];
    notify_("the loss column is read as the diagonal of B");
    return loss;
  }

  tables::Grid grid_;
  const text::Notify& notify_;
  UnitLayout layout_;
  std::vector<Field> fields_;
  std::vector<Conversion> conversions_;
  std::optional<FuelPrices> prices_;
  std::array<std::optional<std::size_t>, static_cast<std::size_t>(kZoneHigh) + 1> columns_;
  Record record_;
  Record first_row_;  ///< Of the latest unit, which may have a row for each fuel.
  std::optional<CommitmentBasis> commitment_;
  std::vector<std::string> unstoppable_;
};

}  // namespace

bool has_per_unit_heading(const tables::Grid& grid) {
  for (std::size_t row = 0; row < std::min(grid.rows(), limits::kTitleRows); ++row) {
    for (std::size_t column = 0; column < grid.width(row); ++column) {
      if (measure_of(grid.cell(row, column)).share == StatedUnits::Share::kPerUnit) return true;
    }
  }
  return false;
}

Case case_from_table(tables::Grid grid, const ProblemOptions& options, std::optional<double> period_hours,
                     const text::Notify& notify) {
  return TableReader(std::move(grid), options, period_hours, notify).read();
}

Case case_from_table(tables::Grid grid, const std::vector<std::string>& columns, const text::Notify& notify) {
  return case_from_table(std::move(grid), {.columns = columns}, std::nullopt, notify);
}

}  // namespace gridswarm::imports
