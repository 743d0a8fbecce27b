#include "host/import/units/unit_conversions.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "host/import/measure.hpp"
#include "host/text/message.hpp"

namespace gridswarm::imports {
namespace {

using enum Field;
using Share = StatedUnits::Share;

constexpr double kMmbtuInMegawattHour = 3.6 / 1.05505585262;

bool is_one_of(Field field, std::initializer_list<Field> fields) { return std::ranges::count(fields, field) > 0; }

/// The power of P that a coefficient multiplies.
int exponent_of(Field field) {
  if (field == kC3) return 3;
  if (field == kC2 || field == kE2) return 2;
  return is_one_of(field, {kC1, kVariableCost, kE1, kValveFrequency, kExpRate, kLossDiagonal}) ? 1 : 0;
}

class Converter {
 public:
  Converter(const tables::Grid& grid, const UnitLayout& layout, const std::vector<Field>& fields, ConversionBases bases,
            const text::Notify& notify)
      : grid_(grid), layout_(layout), fields_(fields), bases_(bases), notify_(notify) {
    for (const std::string& units : layout.units) measures_.push_back(measure_of(units));
    is_per_unit_ = measure(kPMax).share == Share::kPerUnit;
    megawatts_ =
        is_per_unit_ ? bases.base_mva.value_or(1) : measure(kPMax).power().value_or(measure(kPMin).power().value_or(1));
  }

  std::vector<Conversion> convert() {
    std::vector<Conversion> conversions(fields_.size());
    std::vector<std::string> changes;
    for (std::size_t k = 0; k < fields_.size(); ++k) {
      if (fields_[k] <= kName || is_one_of(fields_[k], {kFuel, kStatus, kCommittable, kMustRun})) continue;
      refuse_factor(k);
      const Conversion& by = conversions[k] = conversion_of(k);
      const double factor = by.factor * by.for_period;
      if (factor == 1 && !by.is_share && by.megawatts == 1) continue;
      changes.push_back(fmt::format("{} by {}", shown(k),
                                    by.megawatts != 1 ? "the factor of each term"
                                    : !by.is_share    ? fmt::format("{:g}", factor)
                                    : factor == 1     ? "the capacity"
                                                      : fmt::format("{:g} of the capacity", factor)));
    }
    if (is_per_unit_ && !bases_.base_mva) {
      notify_(
          text::compose("warning: {} is not in MW and is not converted, so give the demand per unit too, or give the "
                        "base, as in {}",
                        shown(*find(kPMax)), text::setting("base_mva", "100")));
    }
    if (!changes.empty()) {
      notify_(fmt::format("to give MW, MWh and ramps for one period, columns are multiplied: {}",
                          fmt::join(changes, ", ")));
    }
    return conversions;
  }

 private:
  [[nodiscard]] std::optional<std::size_t> find(Field field) const {
    const auto found = std::ranges::find(fields_, field);
    return found == fields_.end() ? std::nullopt : std::optional<std::size_t>(found - fields_.begin());
  }
  [[nodiscard]] StatedUnits measure(Field field) const { return find(field) ? measures_[*find(field)] : StatedUnits{}; }
  [[nodiscard]] std::string shown(std::size_t column) const {
    const bool is_implied = layout_.units[column].starts_with('(');
    return text::excerpt(is_implied ? layout_.headings[column] : layout_.units[column]);
  }

  [[noreturn]] void refuse(std::size_t column, std::string_view cause) const {
    grid_.fail(fmt::format("the heading {} {}; convert the column, and correct its heading", shown(column), cause));
  }

  /// With its own names for the columns, the user has taken the numbers as they are.
  void refuse_factor(std::size_t column) const {
    const std::string& units = layout_.units[column];
    if (!has_power_of_ten(units) && units.find("deg") == std::string::npos) return;
    if (layout_.chosen[column].empty()) refuse(column, "holds a factor or degrees");
    notify_(fmt::format("warning: the factor or the degrees in {} are not applied", shown(column)));
  }

  /// Of the plain numbers in the columns with this field.
  [[nodiscard]] double largest(Field field) const {
    double most = 0;
    for (std::size_t k = 0; k < fields_.size(); ++k) {
      if (fields_[k] != field) continue;
      for (const auto& [row, offset] : layout_.records) {
        if (!text::is_number(grid_.cell(row, offset + k)) || grid_.percentage(row, offset + k)) continue;
        most = std::max(most, grid_.number(row, offset + k));
      }
    }
    return most;
  }

  [[nodiscard]] Conversion conversion_of(std::size_t column) const {
    const Field field = fields_[column];
    if (is_one_of(field, {kPMin, kPMax, kRampUp, kRampDown, kRamp, kPPrevious, kDemand, kAvailability, kBreakpoint}) ||
        field >= kZones) {
      return of_power(column);
    }
    if (is_duration(field)) return {of_duration(column)};
    if (is_of_commitment(field)) return of_start(column);
    if (is_of_heat(field)) return of_heat(column);
    if (field == kHeatRate || field == kIncrementalHeatRate) return {of_heat_rate(column)};
    if (field == kFuelPrice) return {of_fuel_price(column)};
    return {.factor = of_coefficient(column), .megawatts = field == kEquation ? megawatts_ : 1};
  }

  [[nodiscard]] double of_duration(std::size_t column) const {
    const StatedUnits& stated = measures_[column];
    if ((stated.money || stated.megawatts) && layout_.chosen[column].empty()) refuse(column, "is not that of a time");
    if (text::folded(layout_.units[column]).find("period") != std::string::npos) return bases_.period_hours.value_or(1);
    return duration_in(layout_.units[column]).value_or(1);
  }

  /// Its cost or its fuel, which may be for each MW of capacity.
  [[nodiscard]] Conversion of_start(std::size_t column) const {
    const StatedUnits& stated = measures_[column];
    const bool is_fuel = is_one_of(fields_[column], {kHotStartFuel, kColdStartFuel});
    if (stated.share != Share::kNone || stated.megawatts || (is_fuel ? stated.money : stated.mmbtu))
      refuse(column, is_fuel ? "is not that of the fuel for a start" : "is not that of the cost of a start");
    const double amount =
        is_fuel ? stated.mmbtu.value_or(1) / (stated.mmbtu ? priced_heat().value_or(1) : 1) : stated.money.value_or(1);
    return {.factor = amount / stated.per_megawatts.value_or(1), .is_share = stated.per_megawatts.has_value()};
  }

  [[nodiscard]] Conversion of_heat(std::size_t column) const {
    const StatedUnits& stated = measures_[column];
    if (megawatts_ != 1 || is_per_unit_ || stated.power().value_or(1) != 1 || stated.per_megawatts.value_or(1) != 1 ||
        stated.mmbtu || stated.per_mmbtu || stated.share != Share::kNone ||
        text::folded(layout_.units[column]).find("kw") != std::string::npos) {
      refuse(column, "is that of heat, which is read only in a table that is all in MW and MWth");
    }
    return {stated.money.value_or(1)};
  }

  [[nodiscard]] Conversion of_power(std::size_t column) const {
    const Field field = fields_[column];
    const StatedUnits& stated = measures_[column];
    const bool is_ramp = is_ramp_limit(field);
    Conversion by{.factor = stated.power().value_or(megawatts_),
                  .may_be_share = field != kPMax && field != kDemand && field != kZones};
    if (is_ramp && stated.per_hours) by.for_period = scaled(bases_.period_hours.value_or(1), 1 / *stated.per_hours);
    if (is_ramp && !stated.per_hours && bases_.period_hours.value_or(1) != 1) {
      notify_(
          fmt::format("warning: {} is taken to be for one period of {:g} h; if it is for an hour, put /h in its "
                      "unit, as in (MW/h)",
                      shown(column), *bases_.period_hours));
    }
    const bool is_whole = is_per_unit_ && stated.share == Share::kPerUnit && field != kAvailability;
    if (is_per_unit_ && !bases_.base_mva && stated.power()) ask_for_base(column);
    if ((stated.share != Share::kNone && !is_whole) || field == kAvailability ||
        (field == kBreakpoint && !stated.power() && largest(field) <= 1.001)) {
      if (!by.may_be_share) refuse(column, "gives a percentage or a fraction of something that is not known");
      by.is_share = true;
      by.factor = is_in_percent(column) ? 0.01 : 1;
    } else if (stated.money || stated.mmbtu) {
      if (layout_.chosen[column].empty()) refuse(column, "is not that of a power");
    } else if (!stated.unknown.empty() && !is_whole && (is_ramp || !stated.power())) {
      notify_(fmt::format("warning: '{}' in {} is not a known unit, and is ignored", stated.unknown, shown(column)));
    }
    return by;
  }

  /// Columns under a percent sign often hold fractions.
  [[nodiscard]] bool is_in_percent(std::size_t column) const {
    const StatedUnits& stated = measures_[column];
    if (stated.share != Share::kPercent) return false;
    const double most = largest(fields_[column]);
    if (most == 0 || most > 1.001 || stated.per_hours.value_or(1) < 1) return true;
    if (layout_.units[column].find('%') == std::string::npos) return false;
    grid_.fail(
        fmt::format("{} says percent, but its numbers look like fractions; write (p.u.) in the heading if they "
                    "are, or else a percent sign in each cell",
                    shown(column)));
  }

  [[noreturn]] void ask_for_base(std::size_t column) const {
    grid_.fail(text::compose(
        "{} is per unit, but {} is not; give the base, as in {}, or {} to take all numbers as they are",
        shown(*find(kPMax)), shown(column), text::setting("base_mva", "100"), text::setting("base_mva", "1")));
  }

  /// The amount of heat that a fuel's price is for, in MMBtu, if its heading says so.
  [[nodiscard]] std::optional<double> priced_heat() const {
    const StatedUnits price = measure(kFuelPrice);
    if (!find(kFuelPrice)) return std::nullopt;
    return price.per_megawatts && find(kHeatRate) ? *price.per_megawatts * kMmbtuInMegawattHour : price.per_mmbtu;
  }

  [[nodiscard]] double of_fuel_price(std::size_t column) const {
    const StatedUnits& stated = measures_[column];
    const bool is_of_energy = !find(kHeatRate) && !find(kC1) && !find(kEquation);
    if (find(kHeatRate) && !priced_heat() && !stated.unknown.empty())
      refuse(column, "is not a price of heat, such as $/MMBtu or $/GJ");
    return stated.money.value_or(1) / (is_of_energy ? stated.per_megawatts.value_or(1) : 1);
  }

  [[nodiscard]] double of_heat_rate(std::size_t column) const {
    // No plant needs 100 MMBtu for one MWh, and none as little as 100 Btu for one kWh.
    constexpr double kLargestForMegawattHour = 100;
    const StatedUnits& stated = measures_[column];
    if (stated.share != Share::kNone || stated.money || (!stated.mmbtu && stated.kilograms))
      refuse(column, "is not that of a heat rate");
    if (!stated.mmbtu)
      return std::max(largest(kHeatRate), largest(kIncrementalHeatRate)) > kLargestForMegawattHour ? 1e-3 : 1;
    if (find(kFuelPrice) && !priced_heat() && *stated.mmbtu != 1 && *stated.mmbtu != 1e-6) {
      grid_.fail(fmt::format("{} does not say what amount of heat it is for; add that to the heading, as in ($/GJ)",
                             shown(*find(kFuelPrice))));
    }
    return *stated.mmbtu / stated.per_megawatts.value_or(1) / priced_heat().value_or(1);
  }

  /// A coefficient that states no unit of power has that of the limits.
  [[nodiscard]] double of_coefficient(std::size_t column) const {
    const Field field = fields_[column];
    const StatedUnits& stated = measures_[column];
    const int exponent = exponent_of(field);
    if (stated.share == Share::kPercent) refuse(column, "gives a percentage, but a coefficient is needed");
    if (is_per_unit_ && !bases_.base_mva && stated.per_megawatts && exponent > 0) ask_for_base(column);
    if (field == kLossDiagonal && is_per_unit_) return stated.per_megawatts ? megawatts_ / *stated.per_megawatts : 1;
    if (stated.share == Share::kPerUnit && !is_per_unit_ && field != kLossDiagonal && exponent > 0) {
      notify_(fmt::format("warning: {} is per unit, but the limits are not; it is not converted", shown(column)));
    }
    double factor = stated.money.value_or(1) / stated.per_hours.value_or(1);
    if (stated.mmbtu && priced_heat()) factor *= *stated.mmbtu / *priced_heat();
    if (stated.kilograms) factor *= *stated.kilograms / measure(kE0).kilograms.value_or(*stated.kilograms);
    if (stated.per_megawatts && stated.exponent != exponent && field != kEquation) {
      if (factor != 1 || stated.per_megawatts != 1 || megawatts_ != 1)
        refuse(column, fmt::format("does not fit {}", name_of(field)));
      notify_(fmt::format("warning: the unit in {} does not fit {}, and is ignored", shown(column), name_of(field)));
    } else if (!stated.unknown.empty() && exponent > 0 && !stated.per_megawatts) {
      notify_(fmt::format("warning: '{}' in {} is not a known unit, and is ignored", stated.unknown, shown(column)));
    }
    for (int k = 0; k < exponent; ++k) factor = scaled(factor, 1 / stated.per_megawatts.value_or(megawatts_));
    return factor;
  }

  const tables::Grid& grid_;
  const UnitLayout& layout_;
  const std::vector<Field>& fields_;
  ConversionBases bases_;
  const text::Notify& notify_;
  std::vector<StatedUnits> measures_;
  bool is_per_unit_ = false;
  double megawatts_ = 1;  ///< In the unit of the limits.
};

}  // namespace

std::vector<Conversion> conversions_of(const tables::Grid& grid, const UnitLayout& layout,
                                       const std::vector<Field>& fields, ConversionBases bases,
                                       const text::Notify& notify) {
  return Converter(grid, layout, fields, bases, notify).convert();
}

}  // namespace gridswarm::imports
