#include "host/import/unit_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>

#include "gridswarm/error.hpp"
#include "host/text/message.hpp"

namespace gridswarm::imports {
namespace {

std::string units_in(std::string_view heading) {
  return text::heading_key(heading.substr(std::min(heading.find_first_of("(["), heading.size())));
}

using enum Field;

struct Spelling {
  Field field;
  std::string_view name;  ///< As --columns takes it.
  std::string_view keys;
};

constexpr std::array<Spelling, 28> kSpellings = {{
    {kSkipped, "skip", "skip ignore"},
    {kLetter, "a", "a b c d e f g h alpha beta gamma delta zeta eta lambda xi phi"},
    {kName, "name",
     "name unit units unitno unitname unitid unitnumber no nr sno slno srno number gen genno generator generatorno "
     "generatingunit id i n index"},
    {kPMin, "p_min",
     "pmin pimin min pgmin pgimin minimum xmin lb minp minpower minoutput mincapacity minimumpower minimumoutput "
     "mingeneration lowerlimit lowerbound"},
    {kPMax, "p_max",
     "pmax pimax max pgmax pgimax maximum xmax ub maxp maxpower maxoutput maxcapacity maximumpower maximumoutput "
     "maxgeneration upperlimit upperbound capacity"},
    {kC0, "c0", "c0 a0 constant const fixedcost noloadcost"},
    {kC1, "c1", "c1 a1 linear linearcost"},
    {kC2, "c2", "c2 a2 quadratic quad quadraticcost"},
    {kC3, "c3", "c3 a3 cubic"},
    {kValveAmplitude, "valve_amplitude", "valveamplitude amplitude"},
    {kValveFrequency, "valve_frequency", "valvefrequency frequency"},
    {kRampUp, "ramp_up", "rampup ur ru upramp rampuprate rampuplimit upramplimit upramprate uprate"},
    {kRampDown, "ramp_down", "rampdown dr rd downramp rampdownrate rampdownlimit downramplimit downramprate downrate"},
    {kRamp, "ramp", "ramp ramprate ramplimit"},
    {kPPrevious, "p_previous",
     "pprevious pprev p0 po pi0 pio pg0 pinitial pinit initialoutput previousoutput previous"},
    {kE0, "e0", "e0"},
    {kE1, "e1", "e1"},
    {kE2, "e2", "e2"},
    {kExpAmplitude, "exp_amplitude", "expamplitude"},
    {kExpRate, "exp_rate", "exprate"},
    {kEmissionMax, "emission_max", "emissionmax emax"},
    {kFuel, "fuel", "fuel fueltype fuelno segment"},
    {kEquation, "equation", "equation costequation costfunction costcurve heatrateequation heatratecurve"},
    {kFuelPrice, "fuel_price", "fuelprice fuelcost"},
    {kStatus, "status", "status inservice online"},
    {kLossDiagonal, "loss", "loss bii losscoefficient"},
    {kDemand, "demand", "demand pd load powerdemand totaldemand loaddemand"},
    {kZones, "zones",
     "zones zone poz pozs pz prohibitedzone prohibitedzones prohibitedoperatingzone prohibitedoperatingzones"},
}};

Field field_of_key(std::string_view key) {
  static const auto fields = [] {
    std::map<std::string_view, Field> all;
    for (auto [field, name, keys] : kSpellings) {
      while (!keys.empty()) {
        const std::string_view one = keys.substr(0, keys.find(' '));
        all[one] = field;
        keys.remove_prefix(std::min(one.size() + 1, keys.size()));
      }
    }
    return all;
  }();
  const auto found = fields.find(key);
  return found == fields.end() ? kUnknown : found->second;
}

/// Without a closing "MW", and without the subscript of a_i.
std::string plain_key(std::string_view heading) {
  std::string key = text::heading_key(heading.substr(0, std::min(heading.find('$'), heading.find('/'))));
  for (const std::string_view suffix : {"mw", "i", "j"}) {
    if (field_of_key(key) == kUnknown && key.ends_with(suffix)) key.resize(key.size() - suffix.size());
  }
  return key;
}

std::string_view name_of(Field field) { return std::ranges::find(kSpellings, field, &Spelling::field)->name; }

[[noreturn]] void ask(const std::string& doubt) {
  throw InputError(doubt + text::compose("; name each column with {}, as in {} but in the order of your table, where "
                                         "c2 multiplies P^2 (docs/reference/input-files.md lists the names)",
                                         text::setting("columns"),
                                         text::setting("columns", "name,p_min,p_max,c2,c1,c0")));
}

/// The power of MW that a coefficient's units divide by: 2 for "a ($/MW²h)".
std::optional<int> power_in(std::string_view text) {
  std::string units(text.substr(std::min(text.find_first_of("([$/"), text.size())));
  std::erase_if(units, [](char c) { return std::string_view(" ()[]{}^*").find(c) != std::string_view::npos; });
  std::ranges::transform(units, units.begin(), text::to_lower);
  const auto has = [&units](std::string_view part) { return units.find(part) != std::string::npos; };
  if (has("w2") || has("w²") || has("wh2") || has("wh²") || has("w-2")) return 2;
  if (has("mw") || has("kw")) return has("2") || has("3") || has("³") ? std::nullopt : std::optional(1);
  return units.ends_with("/h") || units.ends_with("/hr") || units == "$" ? std::optional(0) : std::nullopt;
}

/// Whether `square` makes a usual curve as the factor of P^2, and `constant` in its place an absurd one.
bool speaks_for(double square, double linear, double constant, double p_max) {
  const double scale = linear * p_max;
  if (square * p_max > 10 * linear) return false;
  if (constant == 0) return square > 0 && square < 1e-3 * scale;
  return constant >= 100 * square && constant * p_max >= 100 * linear && constant >= 3e-3 * scale;
}

class ColumnInterpreter {
 public:
  ColumnInterpreter(const std::vector<std::string>& headings, const std::vector<std::string>& units,
                    const ColumnValues& values, const text::Notify& notify)
      : headings_(headings), units_(units), values_(values), notify_(notify) {
    for (const std::string& heading : headings) {
      fields_.push_back(field_of(heading));
      keys_.push_back(plain_key(heading));
    }
  }

  std::vector<Field> interpret() {
    refuse_repeats();
    require({kPMin, kPMax});
    check_units();
    if (has(kFuelPrice) && !has(kEquation) && keys_[*find(kFuelPrice)] != "fuelprice") {
      ask("'fuel cost' may be a price that multiplies the coefficients (fuel_price), or not (skip)");
    }
    if (has(kC0) || has(kC1) || has(kC2)) {
      require({kC0, kC1, kC2});
      if (by_size(*find(kC0), *find(kC1), *find(kC2)) == true) {
        notify_("warning: by their sizes c0 and c2 look exchanged; c0 is the constant, and c2 multiplies P^2");
      }
      if (has(kEquation)) fields_[*find(kEquation)] = kSkipped;
    } else if (!has(kEquation) && !triple({"a", "b", "c"}, kC0) && !triple({"alpha", "beta", "gamma"}, kC0) &&
               !triple({"gamma", "phi", "eta"}, kC0)) {
      ask("the three coefficients of the cost (c0, c1, c2, or a, b, c) are not all there");
    }
    if (!has(kE0)) triple({"alpha", "beta", "gamma"}, kE0);
    // With d, e and f all there, they may be a cubic and its valve term, or an emission curve.
    if (!letter("d")) pair("e", "f", kValveAmplitude);
    if (!letter("f")) pair("d", "e", kValveAmplitude);
    for (const auto& [amplitude, rate] : {std::pair("zeta", "lambda"), {"xi", "lambda"}, {"eta", "delta"}}) {
      if (has(kE0)) pair(amplitude, rate, kExpAmplitude);
    }
    if (const auto left = find(kLetter))
      ask("the meaning of the column " + text::excerpt(headings_[*left]) + " is in doubt");
    if (has(kValveAmplitude) || has(kValveFrequency)) require({kValveAmplitude, kValveFrequency});
    if (has(kExpAmplitude) || has(kExpRate)) require({kExpAmplitude, kExpRate});
    if (has(kE0) || has(kE1) || has(kE2) || has(kExpRate) || has(kEmissionMax)) require({kE0, kE1, kE2});
    if (has(kRamp) && (has(kRampUp) || has(kRampDown))) ask("the ramp limits are given twice");
    if (std::ranges::count(fields_, kZoneLow) != std::ranges::count(fields_, kZoneHigh)) {
      ask("each zone needs a column for its lower edge and one for its upper edge");
    }
    return fields_;
  }

 private:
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
      if (fields_[k] <= kSkipped || fields_[k] >= kZones) continue;
      const std::size_t first = *(fields_[k] == kLetter ? letter(keys_[k]) : find(fields_[k]));
      if (first == k) continue;
      if (fields_[k] != kName) {
        ask(fmt::format("columns {} and {} ({}) mean the same", first + 1, k + 1, text::excerpt(headings_[k])));
      }
      fields_[keys_[k].ends_with("name") ? first : k] = kSkipped;
    }
  }

  /// Whether the first of the three columns multiplies P^2, if most units say so and none says otherwise.
  [[nodiscard]] std::optional<bool> by_size(std::size_t first, std::size_t middle, std::size_t last) const {
    const std::array columns = {values_(first), values_(middle), values_(last), values_(*find(kPMax))};
    std::size_t for_first = 0, for_last = 0, differing = 0;
    for (std::size_t i = 0; i < columns[0].size(); ++i) {
      const auto size = [&](std::size_t k) { return std::abs(columns[k][i]); };
      differing += columns[0][i] != columns[2][i] ? 1 : 0;
      for_first += speaks_for(size(0), size(1), size(2), size(3)) ? 1 : 0;
      for_last += speaks_for(size(2), size(1), size(0), size(3)) ? 1 : 0;
    }
    if (differing == 0) return false;
    if (std::min(for_first, for_last) > 0 || 2 * std::max(for_first, for_last) <= differing) return std::nullopt;
    return for_first > 0;
  }

  /// The letters of a quadratic, in either order. `constant` is the first of its three fields.
  bool triple(const std::array<std::string_view, 3>& keys, Field constant) {
    if (!std::ranges::all_of(keys, [this](std::string_view key) { return letter(key).has_value(); })) return false;
    std::array columns = {*letter(keys[0]), *letter(keys[1]), *letter(keys[2])};
    const std::string_view what = constant == kC0 ? "cost" : "emission";
    const auto power = [&](std::size_t k) { return power_in(units_[columns[k]]); };
    const bool first_by_units = power(0) == 2 || power(2) == 0;
    const bool last_by_units = power(2) == 2 || power(0) == 0;
    const std::optional<bool> first_by_size = by_size(columns[0], columns[1], columns[2]);
    const bool by_units = first_by_units || last_by_units;
    if ((first_by_units && last_by_units) || power(1).value_or(1) != 1 ||
        (by_units && first_by_size == last_by_units && values_(columns[0]) != values_(columns[2]))) {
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
      const std::string& units = units_[*letter(key)];
      return units.find("rad") != std::string::npos || power_in(units) == 1;
    };
    if (is_rate(first) && !is_rate(second)) std::swap(first, second);
    fields_[*letter(first)] = amplitude;
    fields_[*letter(second)] = static_cast<Field>(static_cast<int>(amplitude) + 1);
    notify_(amplitude == kValveAmplitude ? fmt::format("the valve term is |{} sin({} (p_min - P))|", first, second)
                                         : fmt::format("the emission includes {} exp({} P)", first, second));
  }

  void check_units() const {
    for (std::size_t k = 0; k < fields_.size(); ++k) {
      if (fields_[k] <= kSkipped || fields_[k] == kName) continue;
      if (has_power_of_ten(units_[k]) || units_[k].find("deg") != std::string::npos) {
        throw InputError(fmt::format("the heading {} holds a factor or degrees; convert the column, and remove that",
                                     text::excerpt(units_[k])));
      }
      if (fields_[k] == kPMax && is_not_in_mw(units_[k])) {
        notify_(fmt::format("warning: {} is not in MW and is not converted, so give the demand in the same unit",
                            text::excerpt(units_[k])));
      } else if (fields_[k] >= kRampUp && fields_[k] <= kRamp &&
                 text::is_among(units_in(units_[k]), "mwmin mwminute")) {
        throw InputError(text::excerpt(units_[k]) + " is for a minute; give ramp limits in MW for one period");
      }
    }
  }

  const std::vector<std::string>& headings_;
  const std::vector<std::string>& units_;
  const ColumnValues& values_;
  const text::Notify& notify_;
  std::vector<Field> fields_;
  std::vector<std::string> keys_;
};

}  // namespace

Field field_of(std::string_view heading) {
  if (heading.size() > 200) return kUnknown;
  if (heading == "-" || heading == "_") return kSkipped;
  if (heading == "#") return kName;
  std::string key = plain_key(heading);
  if (const Field field = key.empty() ? kUnknown : field_of_key(key); field != kUnknown) return field;
  if (!key.starts_with('z') && !key.starts_with('p')) return kUnknown;
  std::erase_if(key, text::is_digit);
  for (std::size_t stem = key.size(); stem > 1; --stem) {
    if (field_of_key(std::string_view(key).substr(0, stem)) != kZones) continue;
    const std::string_view edge = std::string_view(key).substr(stem);
    if (edge.empty()) return kZones;
    if (text::is_among(edge, "min low lower lo l from start")) return kZoneLow;
    if (text::is_among(edge, "max high upper up hi u to end")) return kZoneHigh;
  }
  return kUnknown;
}

bool is_not_in_mw(std::string_view heading) { return text::is_among(units_in(heading), "kw gw w pu"); }

bool has_power_of_ten(std::string_view text) {
  for (const std::string_view mark :
       {"10^", "10⁻", "10−", "10–", "×", "x10", "x 10", "*10", "1e-", "1E-", "1e−", "(10-"}) {
    if (text.find(mark) != std::string_view::npos && text.find('1') != std::string_view::npos &&
        (mark != "×" || text.find("10") != std::string_view::npos)) {
      return true;
    }
  }
  return false;
}

std::vector<Field> interpret_columns(const std::vector<std::string>& headings, const std::vector<std::string>& units,
                                     const ColumnValues& values, const text::Notify& notify) {
  return ColumnInterpreter(headings, units, values, notify).interpret();
}

}  // namespace gridswarm::imports
