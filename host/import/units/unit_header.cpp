#include "host/import/units/unit_header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "host/import/labels.hpp"
#include "host/import/measure.hpp"
#include "host/text/message.hpp"
#include "host/text/spelling.hpp"

namespace gridswarm::imports {
namespace {

using enum Field;

/// A heading that means something particular in the files of one program.
struct ProgramColumn {
  std::string_view program;
  std::string_view key;
  Field field;
  std::string_view units;
};

/// A program's files are known by its column for p_max.
constexpr std::array<ProgramColumn, 16> kProgramColumns = {{
    {"PyPSA", "pnom", kPMax, "MW"},
    {"PyPSA", "pminpu", kPMin, "pu"},
    {"PyPSA", "pmaxpu", kAvailability, "pu"},
    {"PyPSA", "marginalcost", kC1, "$/MWh"},
    {"PyPSA", "marginalcostquadratic", kC2, "$/MWh^2"},
    {"PyPSA", "ramplimitup", kRampUp, "pu"},
    {"PyPSA", "ramplimitdown", kRampDown, "pu"},
    {"PyPSA", "active", kStatus, ""},
    {"PyPSA", "pinit", kPPrevious, "MW"},
    {"GenX", "existingcapmw", kPMax, "MW"},
    {"GenX", "minpower", kPMin, "pu"},
    {"GenX", "rampuppercentage", kRampUp, "pu/h"},
    {"GenX", "rampdnpercentage", kRampDown, "pu/h"},
    {"GenX", "dr", kUnknown, ""},
    {"GenX", "mincapmw", kUnknown, ""},
    {"GenX", "maxcapmw", kUnknown, ""},
}};

/// The power of MW that a coefficient's units divide by: 2 for "a ($/MW²h)".
std::optional<int> power_in(std::string_view heading) {
  const StatedUnits measure = measure_of(heading);
  if (measure.exponent > 0) return measure.exponent < 3 ? std::optional(measure.exponent) : std::nullopt;
  const bool is_amount = measure.per_hours || (measure.money && measure.unknown.empty());
  return is_amount && measure.share == StatedUnits::Share::kNone ? std::optional(0) : std::nullopt;
}

bool has_any_of(std::string_view key, std::initializer_list<std::string_view> parts) {
  return std::ranges::any_of(parts, [key](std::string_view part) { return key.find(part) != std::string_view::npos; });
}

/// Whether `square` makes a usual curve as the factor of P^2, and `constant` in its place an absurd one.
bool fits_only_as_square(double square, double linear, double constant, double p_max) {
  // At p_max, the quadratic term of a real unit is of the order of its linear term, or less.
  constexpr double kMostCurved = 10;
  // A further order of magnitude is absurd, and leaves a margin between the two verdicts.
  constexpr double kAbsurd = 100;
  // No real unit has a fixed cost of a thousandth of its running cost. One that is believed must be well above that.
  constexpr double kNegligibleConstant = 1e-3;
  constexpr double kCredibleConstant = 3e-3;
  const double scale = linear * p_max;
  if (square * p_max > kMostCurved * linear) return false;
  if (constant == 0) return square > 0 && square < kNegligibleConstant * scale;
  return constant >= kAbsurd * square && constant * p_max >= kAbsurd * linear && constant >= kCredibleConstant * scale;
}

class ColumnInterpreter {
 public:
  ColumnInterpreter(const tables::Grid& grid, UnitLayout& layout, const ProblemOptions& options,
                    const text::Notify& notify)
      : grid_(grid), layout_(layout), headings_(layout.headings), options_(options), notify_(notify) {
    for (std::size_t k = 0; k < headings_.size(); ++k) {
      const std::string& chosen = layout.chosen[k];
      fields_.push_back(chosen.empty() ? field_of(headings_[k]) : named_field_of(chosen));
      keys_.push_back(plain_key(chosen.empty() ? headings_[k] : chosen));
      if (!chosen.empty() && fields_[k] == kUnknown) refuse_column_name("columns", chosen);
      if (is_asked_for(fields_[k])) continue;
      grid.fail(text::compose("the column {} is read only with {}; give that too, or call the column skip", chosen,
                              option_for(fields_[k])));
    }
  }

  std::vector<Field> interpret() {
    recognise_program();
    drop_other_senses();
    add_likely_fields();
    add_optional_fields();
    refuse_repeats();
    if (!has(kRegion)) require({kPMax});
    interpret_cost();
    if (has(kHotStartFuel) || has(kColdStartFuel)) require({kHeatRate});
    if (has(kPMax) && !has(kPMin)) take_as_zero(kPMin);
    if (!has(kE0)) triple({"alpha", "beta", "gamma"}, kE0);
    // With d, e and f all there, they may be a cubic and its valve term, or an emission curve.
    if (!letter("d")) pair("e", "f", kValveAmplitude);
    if (!letter("f")) pair("d", "e", kValveAmplitude);
    for (const auto& [amplitude, rate] : {std::pair("zeta", "lambda"), {"xi", "lambda"}, {"eta", "delta"}}) {
      if (has(kE0)) pair(amplitude, rate, kExpAmplitude);
    }
    if (const auto left = find(kLetter))
      ask_about(*left, "the meaning of the column " + text::excerpt(headings_[*left]) + " is in doubt");
    if (has(kValveAmplitude) || has(kValveFrequency)) require({kValveAmplitude, kValveFrequency});
    if (has(kExpAmplitude) || has(kExpRate)) require({kExpAmplitude, kExpRate});
    if (has(kE0) || has(kE1) || has(kE2) || has(kExpRate) || has(kEmissionMax)) require({kE0, kE1, kE2});
    if (has(kRamp) && (has(kRampUp) || has(kRampDown))) ask("the ramp limits are given twice");
    if (std::ranges::count(fields_, kZoneLow) != std::ranges::count(fields_, kZoneHigh)) {
      ask("each zone needs a column for its lower edge and one for its upper edge");
    }
    report_unused();
    return fields_;
  }

 private:
  [[noreturn]] void ask(const std::string& doubt) const {
    grid_.fail(doubt +
               text::compose("; name each column with {}, as in {} but in the order of your table, where c2 "
                             "multiplies P^2, or only some, as in {} (docs/reference/input-files.md lists the names)",
                             text::setting("columns"), text::setting("columns", "name,p_min,p_max,c2,c1,c0"),
                             text::setting("columns", "HEADING=c1")));
  }

  [[noreturn]] void ask_about(std::size_t column, const std::string& doubt, Field likely = kSkipped) const {
    const Message other = likely == kSkipped
                              ? Message("or give its name from docs/reference/input-files.md in place of skip")
                              : text::compose("or take it with {}", layout_.renaming(column, name_of(likely)));
    grid_.fail(text::compose("{}; leave it out with {}, {}", doubt, layout_.renaming(column, "skip"), other));
  }

  [[nodiscard]] std::optional<std::size_t> find(Field field) const {
    const auto found = std::ranges::find(fields_, field);
    return found == fields_.end() ? std::nullopt : std::optional<std::size_t>(found - fields_.begin());
  }
  [[nodiscard]] bool has(Field field) const { return find(field).has_value(); }

  [[nodiscard]] std::optional<std::size_t> letter(std::string_view key) const {
    for (std::size_t k = 0; k < keys_.size(); ++k) {
      if (fields_[k] == kLetter && keys_[k] == key) return k;
    }
    return std::nullopt;
  }

  [[nodiscard]] bool is_chosen(std::size_t column) const { return !layout_.chosen[column].empty(); }

  [[nodiscard]] std::vector<double> values(std::size_t column) const {
    std::vector<double> all;
    all.reserve(layout_.records.size());
    for (const auto& [row, offset] : layout_.records) {
      all.push_back(text::is_placeholder(grid_.cell(row, offset + column)) ? 0 : grid_.number(row, offset + column));
    }
    return all;
  }

  void recognise_program() {
    for (const ProgramColumn& known : kProgramColumns) {
      for (std::size_t k = 0; k < headings_.size(); ++k) {
        if (text::heading_key(headings_[k]) != known.key) continue;
        if (known.field == kPMax && (!has(kPMax) || is_chosen(*find(kPMax)))) program_ = known.program;
        if (program_ != known.program || is_chosen(k)) continue;
        fields_[k] = known.field;
        layout_.units[k] = fmt::format("({})", known.units);
        settled_.push_back(k);
      }
    }
    if (program_.empty()) return;
    notify_(
        fmt::format("this is a table of {}; every generator is taken to be {}, with the capacity that it has "
                    "now, and no time series is read",
                    program_, options_.commitment ? "one unit" : "running"));
  }

  /// "Status" may count the hours that a unit has run, and "zone" may be its area. The user's choice comes first.
  void drop_other_senses() {
    for (std::size_t k = 0; k < fields_.size(); ++k) {
      if (is_chosen(k)) {
        for (std::size_t other = 0; other < fields_.size() && fields_[k] > kLetter && fields_[k] < kBreakpoint;
             ++other) {
          if (fields_[other] == fields_[k] && !is_chosen(other)) drop(other);
        }
      } else if (fields_[k] == kStatus) {
        const auto is_count = [](std::string_view cell) {
          const double number = text::parse_printed(cell).value_or(text::PrintedNumber{}).value;
          return number != 0 && number != 1;
        };
        if (std::ranges::any_of(layout_.cells(grid_, k), is_count)) drop(k);
      } else if (fields_[k] == kZones && text::is_among(keys_[k], "zone zones") && !holds_intervals(k)) {
        drop(k);
      }
    }
  }

  [[nodiscard]] bool holds_intervals(std::size_t column) const {
    const auto has_two_numbers = [](std::string_view cell) {
      const std::size_t end = cell.find_first_not_of("0123456789.", cell.find_first_of("0123456789"));
      return cell.starts_with('[') || cell.starts_with('(') ||
             cell.find_first_of("0123456789", end) != std::string_view::npos;
    };
    const auto is_no_zone = [](std::string_view cell) { return text::is_placeholder(cell) || cell == "0"; };
    const std::vector<std::string_view> cells = layout_.cells(grid_, column);
    return std::ranges::any_of(cells, has_two_numbers) || std::ranges::all_of(cells, is_no_zone);
  }

  void drop(std::size_t column) {
    fields_[column] = kUnknown;
    settled_.push_back(column);
  }

  void drop_all(std::initializer_list<Field> fields) {
    for (std::size_t k = 0; k < fields_.size(); ++k) {
      if (std::ranges::count(fields, fields_[k]) > 0 && !is_chosen(k)) drop(k);
    }
  }

  [[nodiscard]] bool has_cost_letters() const { return letter("a") || letter("b") || letter("c") || letter("phi"); }

  void add_likely_fields() {
    const std::vector<Field> certain = fields_;
    const auto is_taken = [&certain](Field field) { return std::ranges::count(certain, field) > 0; };
    const bool has_curve = is_taken(kC1) || is_taken(kEquation) || has_cost_letters();
    for (std::size_t k = 0; k < fields_.size(); ++k) {
      if (fields_[k] != kUnknown || std::ranges::count(settled_, k) > 0) continue;
      const Field field = likely_field_of(headings_[k]);
      const bool is_cost =
          (field >= kC0 && field <= kC3) || field == kEquation || field == kFuelPrice || field >= kVariableCost;
      const bool is_ramp = is_ramp_limit(field);
      if ((is_taken(field) && field < kBreakpoint) ||
          (is_cost && has_curve && field != kFuelPrice && field != kC0 && field != kC2) ||
          (is_cost && has_cost_letters()) || (field == kC1 && power_in(layout_.units[k]) == 0) ||
          (is_ramp && (field == kRamp ? is_taken(kRampUp) || is_taken(kRampDown) : is_taken(kRamp))) ||
          field == kDemand) {
        continue;
      }
      fields_[k] = field;
      has_likely_price_ = has_likely_price_ || field == kC1;
    }
    // pandas leaves the heading of its index empty.
    if (headings_[0].empty() && !has(kName) && !is_empty(0)) fields_[0] = kName;
  }

  [[nodiscard]] bool is_asked_for(Field field) const { return is_read_with(field, options_); }
  static Message option_for(Field field) {
    return is_of_commitment(field) ? text::setting("commitment") : text::setting("heat_demand", "MWTH");
  }

  /// A "status" that was dropped counts hours, and a "region" without corners is an area.
  [[nodiscard]] Field optional_field(std::size_t column) const {
    if (fields_[column] != kUnknown || is_empty(column)) return kUnknown;
    if (keys_[column] == "status" && !has(kStatus)) return kInitialHours;
    const Field field = optional_field_of(headings_[column]);
    const auto has_corners = [](std::string_view cell) { return std::ranges::count_if(cell, text::is_digit) >= 6; };
    return field != kRegion || std::ranges::any_of(layout_.cells(grid_, column), has_corners) ? field : kUnknown;
  }

  void add_optional_fields() {
    for (std::size_t k = 0; k < fields_.size(); ++k) {
      const Field field = optional_field(k);
      if (field == kUnknown || (has(field) && is_chosen(*find(field)))) continue;
      if (is_asked_for(field)) {
        fields_[k] = field;
        if (program_ == "PyPSA" && is_duration(field)) layout_.units[k] = "(periods)";
      } else if ((field == kRegion || field == kHMax) &&
                 (!has(kPMax) || std::ranges::any_of(layout_.cells(grid_, *find(kPMax)), text::is_placeholder))) {
        grid_.fail(text::compose("some of these units give heat; give its demand with {}", option_for(field)));
      }
    }
  }

  [[nodiscard]] bool is_empty(std::size_t column) const {
    return std::ranges::all_of(layout_.cells(grid_, column), &std::string_view::empty);
  }

  void interpret_cost() {
    if (has(kC1) && (has_likely_price_ || !program_.empty())) drop_all({kFuelPrice});
    if (has(kC1) || has(kEquation)) drop_all({kVariableCost, kHeatRate, kBreakpoint, kIncrementalHeatRate});
    const bool has_greek_curve = letter("alpha") && letter("beta") && letter("gamma") && !has(kC0) && !has(kC2);
    if (has_greek_curve && (has_likely_price_ || !has(kC1))) {
      drop_all({kC1, kVariableCost, kHeatRate, kBreakpoint, kIncrementalHeatRate});
    }
    const bool has_price_of_energy = has(kFuelPrice) && power_in(layout_.units[*find(kFuelPrice)]) == 1;
    if (has(kHeatRate) || has(kVariableCost) || has(kIncrementalHeatRate) ||
        (has_price_of_energy && !has(kC1) && !has(kEquation) && !has(kLetter))) {
      return interpret_fuel_cost(has_price_of_energy);
    }
    if (has_price_file_ && !has(kFuelPrice)) require({kFuel});
    if (const auto price = find(kFuelPrice); price && !has(kEquation) && keys_[*price] != "fuelprice") {
      ask_about(*price, "'fuel cost' may be a price that multiplies the coefficients, or not", kFuelPrice);
    }
    if (has(kC0) && has(kC1) && has(kC2)) {
      if (by_size(*find(kC0), *find(kC1), *find(kC2)) == true) {
        notify_("warning: by their sizes c0 and c2 look exchanged; c0 is the constant, and c2 multiplies P^2");
      }
      if (has(kEquation)) drop(*find(kEquation));
    } else if (has(kC0) || has(kC1) || has(kC2)) {
      require({kC1});
      if (has(kEquation)) require({kC0, kC2});
      if (has_likely_price_) notify_(text::excerpt(headings_[*find(kC1)]) + " is read as c1, the cost of one MWh");
      for (const Field term : {kC0, kC2}) {
        if (!has(term)) take_as_zero(term);
      }
    } else if (!has(kEquation) && !triple({"a", "b", "c"}, kC0) && !triple({"alpha", "beta", "gamma"}, kC0) &&
               !triple({"gamma", "phi", "eta"}, kC0)) {
      ask("the coefficients of the cost (c1 with any of c0 and c2, or a, b and c) are not all there");
    }
  }

  /// The cost of one MWh is the heat rate times the price of the fuel, plus the variable cost.
  void interpret_fuel_cost(bool has_price_of_energy) {
    if (has(kC1)) ask("the cost is given both by c1 and by its parts");
    if (has(kIncrementalHeatRate) || has(kBreakpoint)) require({kHeatRate, kBreakpoint, kIncrementalHeatRate});
    if (has(kBreakpoint) &&
        std::ranges::count(fields_, kBreakpoint) != std::ranges::count(fields_, kIncrementalHeatRate) + 1) {
      ask("each breakpoint after the first needs one incremental heat rate");
    }
    if (has(kHeatRate) && has_price_of_energy && key_without_measure(headings_[*find(kFuelPrice)]) == "fuelcost" &&
        !is_chosen(*find(kFuelPrice))) {
      ask_about(*find(kHeatRate), "the fuel cost of one MWh may already include the heat rate");
    }
    if (has(kHeatRate) && !has(kFuelPrice) && (!has_price_file_ || !has(kFuel))) {
      grid_.fail(has(kFuel)
                     ? text::compose("heat rates need the price of each fuel; add a column 'fuel price', or give a "
                                     "table of fuels and their prices, such as GenX's Fuels_data.csv, with {}",
                                     text::setting("fuel_prices", "FILE"))
                     : "heat rates need the price of each fuel; add a column 'fuel price'");
    }
    if (!has(kHeatRate) && has(kFuelPrice) && !has_price_of_energy) require({kHeatRate});
    const std::string_view fuel = has(kHeatRate)    ? "the heat rate times the fuel price"
                                  : has(kFuelPrice) ? "the fuel cost"
                                                    : "";
    notify_(fmt::format("the cost of one MWh is {}{}{}", fuel, !fuel.empty() && has(kVariableCost) ? ", plus " : "",
                        has(kVariableCost) ? text::excerpt(headings_[*find(kVariableCost)]) : ""));
  }

  /// Unless a column that is not known may be that very one.
  void take_as_zero(Field field) {
    for (std::size_t k = 0; k < fields_.size() && program_.empty(); ++k) {
      if (fields_[k] != kUnknown || std::ranges::count(settled_, k) > 0) continue;
      const std::string key = text::heading_key(headings_[k]);
      const bool is_alike =
          field == kPMin ? (has_any_of(key, {"min", "lower"}) &&
                            !has_any_of(key, {"time", "up", "down", "minon", "minoff", "nomin", "qmin"})) ||
                               (key.starts_with('p') && !text::did_you_mean(key, {"pmin"}).empty())
          : field == kC2 ? has_any_of(key, {"quad", "coef", "c2", "squar"}) || power_in(layout_.units[k]) == 2
                         : has_any_of(key, {"const", "coef", "c0", "noload"}) || key == "co";
      if (is_alike) {
        ask_about(k,
                  fmt::format("the column {} is missing, and the heading {} is not known", name_of(field),
                              text::excerpt(headings_[k])),
                  field);
      }
    }
    notify_(fmt::format("there is no column {}, so it is 0 for every unit", name_of(field)));
  }

  void report_unused() const {
    std::vector<std::size_t> unused;
    std::vector<std::string> names, of_commitment, of_heat;
    for (std::size_t k = 0; k < fields_.size(); ++k) {
      if (fields_[k] != kUnknown || is_empty(k)) continue;
      if (const Field field = optional_field(k); !is_asked_for(field)) {
        (is_of_heat(field) ? of_heat : of_commitment).push_back(headings_[k]);
        continue;
      }
      unused.push_back(k);
      names.push_back(headings_[k].empty() ? fmt::format("column {}", k + 1) : headings_[k]);
    }
    for (const auto& [headings, field] : {std::pair{&of_commitment, kMinUp}, {&of_heat, kHMax}}) {
      if (headings->empty()) continue;
      notify_(text::compose("warning: these columns are ignored without {}: {}", option_for(field),
                            quoted_list(*headings)));
    }
    if (unused.size() > 3)
      return notify_("warning: these columns are not used, and are ignored: " + quoted_list(names));
    for (const std::size_t k : unused) {
      notify_(fmt::format(
          "warning: column {} ({}) {}, and is ignored", k + 1, text::excerpt(headings_[k]),
          likely_field_of(headings_[k]) == kUnknown ? "is not known" : "is not needed or has another meaning here"));
    }
  }

  void require(std::initializer_list<Field> fields) const {
    for (const Field field : fields) {
      if (has(field)) continue;
      const auto unknown = find(kUnknown);
      const bool misspelt = unknown && !headings_[*unknown].empty();
      ask(fmt::format("the column {} is missing{}", name_of(field),
                      misspelt ? ", and the heading " + text::excerpt(headings_[*unknown]) + " is not known" : ""));
    }
  }

  void refuse_repeats() {
    for (std::size_t k = 0; k < fields_.size(); ++k) {
      if (fields_[k] <= kSkipped || fields_[k] >= kBreakpoint) continue;
      const std::size_t first = *(fields_[k] == kLetter ? letter(keys_[k]) : find(fields_[k]));
      if (first == k) continue;
      if (fields_[k] != kName) {
        ask_about(k,
                  fmt::format("columns {} and {} ({}) mean the same", first + 1, k + 1, text::excerpt(headings_[k])));
      }
      drop(keys_[k].ends_with("name") ? first : k);
    }
  }

  /// Whether the first of the three columns multiplies P^2, if most units say so and none says otherwise.
  [[nodiscard]] std::optional<bool> by_size(std::size_t first, std::size_t middle, std::size_t last) const {
    if (!has(kPMax)) return std::nullopt;
    const std::array columns = {values(first), values(middle), values(last), values(*find(kPMax))};
    std::size_t for_first = 0, for_last = 0, differing = 0;
    for (std::size_t i = 0; i < columns[0].size(); ++i) {
      const auto size = [&](std::size_t k) { return std::abs(columns[k][i]); };
      differing += columns[0][i] != columns[2][i] ? 1 : 0;
      for_first += fits_only_as_square(size(0), size(1), size(2), size(3)) ? 1 : 0;
      for_last += fits_only_as_square(size(2), size(1), size(0), size(3)) ? 1 : 0;
    }
    if (differing == 0) return false;
    if (std::min(for_first, for_last) > 0 || 2 * std::max(for_first, for_last) <= differing) return std::nullopt;
    return for_first > 0;
  }

  /// The letters of a quadratic, in either order. `constant` is the first of its three fields.
  bool triple(const std::array<std::string_view, 3>& keys, Field constant) {
    if (!std::ranges::all_of(keys, [this](std::string_view key) { return letter(key).has_value(); })) return false;
    std::array columns = {*letter(keys[0]), *letter(keys[1]), *letter(keys[2])};
    for (const std::size_t column : columns) {
      if (!has_power_of_ten(layout_.units[column]) || is_chosen(column)) continue;
      grid_.fail(fmt::format("the heading {} holds a factor; convert the column, and correct its heading",
                             text::excerpt(layout_.units[column])));
    }
    const std::string_view what = constant == kC0 ? "cost" : "emission";
    const auto power = [&](std::size_t k) { return power_in(layout_.units[columns[k]]); };
    const bool first_by_units = power(0) == 2 || power(2) == 0;
    const bool last_by_units = power(2) == 2 || power(0) == 0;
    const std::optional<bool> first_by_size = by_size(columns[0], columns[1], columns[2]);
    const bool by_units = first_by_units || last_by_units;
    if ((first_by_units && last_by_units) || power(1).value_or(1) != 1 ||
        (by_units && first_by_size == last_by_units && values(columns[0]) != values(columns[2]))) {
      ask(fmt::format("the units of {}, {} and {} contradict each other or the sizes of the numbers", keys[0], keys[1],
                      keys[2]));
    }
    if (!by_units && !first_by_size) {
      ask(fmt::format(
          "the {0} may be {1} P^2 + {2} P + {3} or {1} + {2} P + {3} P^2, and neither units nor sizes settle it", what,
          keys[0], keys[1], keys[2]));
    }
    const bool reversed = by_units ? first_by_units : *first_by_size;
    if (reversed) std::swap(columns[0], columns[2]);
    for (int k = 0; k < 3; ++k) fields_[columns[k]] = static_cast<Field>(static_cast<int>(constant) + k);
    notify_(fmt::format("by the {}, the {} is {} P^2 + {} P + {}: {} is the quadratic term and {} the constant",
                        by_units ? "units in the header" : "sizes of the numbers", what, keys_[columns[2]], keys[1],
                        keys_[columns[0]], keys_[columns[2]], keys_[columns[0]]));
    return true;
  }

  /// An amplitude, and the factor of P inside its sine or exponential.
  void pair(std::string_view first, std::string_view second, Field amplitude) {
    if (!letter(first) || !letter(second) || has(amplitude)) return;
    const auto is_rate = [this](std::string_view key) {
      const std::string& units = layout_.units[*letter(key)];
      return units.find("rad") != std::string::npos || power_in(units) == 1;
    };
    if (is_rate(first) && !is_rate(second)) std::swap(first, second);
    fields_[*letter(first)] = amplitude;
    fields_[*letter(second)] = static_cast<Field>(static_cast<int>(amplitude) + 1);
    notify_(amplitude == kValveAmplitude ? fmt::format("the valve term is |{} sin({} (p_min - P))|", first, second)
                                         : fmt::format("the emission includes {} exp({} P)", first, second));
  }

  const tables::Grid& grid_;
  UnitLayout& layout_;
  const std::vector<std::string>& headings_;
  const ProblemOptions& options_;
  bool has_price_file_ = !options_.fuel_prices.empty();
  const text::Notify& notify_;
  std::vector<Field> fields_;
  std::vector<std::string> keys_;
  std::vector<std::size_t> settled_;  ///< The columns that no likely spelling may claim.
  std::string_view program_;
  bool has_likely_price_ = false;
};

}  // namespace

std::vector<Field> interpret_columns(const tables::Grid& grid, UnitLayout& layout, const ProblemOptions& options,
                                     const text::Notify& notify) {
  return ColumnInterpreter(grid, layout, options, notify).interpret();
}

}  // namespace gridswarm::imports
