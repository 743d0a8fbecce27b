#include "host/import/measure.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "host/text/number.hpp"
#include "host/text/text.hpp"

namespace gridswarm::imports {
namespace {

enum class Quantity { kPower, kEnergy, kPercent, kPerUnit, kMoney, kHeat, kMass, kTime, kOther };

struct UnitOfMeasure {
  Quantity quantity;
  double size;
  std::string_view words;
};

constexpr double kMmbtuInGigajoule = 1 / 1.05505585262;
constexpr double kMmbtuInGigacalorie = 4.1868 * kMmbtuInGigajoule;

/// In power engineering, MBtu is a million Btu like MMBtu.
constexpr std::array<UnitOfMeasure, 31> kUnitsOfMeasure = {{
    {Quantity::kPower, 1, "mw mwe mva megawatt megawatts"},
    {Quantity::kPower, 1e-3, "kw kwe kva kilowatt kilowatts"},
    {Quantity::kPower, 1e3, "gw gigawatt gigawatts"},
    {Quantity::kPower, 1e-6, "w watt watts"},
    {Quantity::kEnergy, 1, "mwh mwhr mwhe megawatthours"},
    {Quantity::kEnergy, 1e-3, "kwh kwhr"},
    {Quantity::kEnergy, 1e3, "gwh"},
    {Quantity::kEnergy, 1e-6, "wh"},
    {Quantity::kPercent, 1, "% pct percent percentage"},
    {Quantity::kPerUnit, 1, "pu fraction"},
    {Quantity::kMoney, 1, "$ € £ ¥ ₹ usd eur euro gbp rs inr cny rmb yuan aud cad rp dollar dollars"},
    {Quantity::kMoney, 0.01, "¢ ct cent cents pence paise"},
    {Quantity::kMoney, 1e3, "k$ k€ kusd keur"},
    {Quantity::kHeat, 1, "mmbtu mbtu"},
    {Quantity::kHeat, 1e-6, "btu"},
    {Quantity::kHeat, kMmbtuInGigajoule, "gj"},
    {Quantity::kHeat, kMmbtuInGigajoule / 1e3, "mj"},
    {Quantity::kHeat, kMmbtuInGigajoule / 1e6, "kj"},
    {Quantity::kHeat, kMmbtuInGigacalorie, "gcal"},
    {Quantity::kHeat, kMmbtuInGigacalorie / 1e3, "mcal"},
    {Quantity::kHeat, kMmbtuInGigacalorie / 1e6, "kcal"},
    {Quantity::kMass, 1, "kg"},
    {Quantity::kMass, 1e3, "t ton tons tonne tonnes"},
    {Quantity::kMass, 0.45359237, "lb lbs"},
    {Quantity::kTime, 1, "h hr hrs hour hours"},
    {Quantity::kTime, 1.0 / 60, "min mins minute minutes"},
    {Quantity::kTime, 1.0 / 3600, "s sec second seconds"},
    {Quantity::kTime, 24, "d day"},
    {Quantity::kTime, 8760, "yr year"},
    {Quantity::kOther, 1, "rad period step interval"},
    {Quantity::kOther, 1, "of in"},
}};

const UnitOfMeasure* unit_called(std::string_view word) {
  const auto* found =
      std::ranges::find_if(kUnitsOfMeasure, [word](const auto& one) { return text::is_among(word, one.words); });
  return found == kUnitsOfMeasure.end() ? nullptr : found;
}

/// Words, numbers and the signs that matter, in lower case. "per" gives "/", and any opening bracket gives "(".
std::vector<std::string> words_of_heading(std::string_view heading) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 17> kSigns = {{{"p.u", "pu"},
                                                                                            {"per unit", "pu"},
                                                                                            {"per-unit", "pu"},
                                                                                            {"k$", "k$"},
                                                                                            {"k€", "k€"},
                                                                                            {"€", "€"},
                                                                                            {"£", "£"},
                                                                                            {"¥", "¥"},
                                                                                            {"₹", "₹"},
                                                                                            {"¢", "¢"},
                                                                                            {"²", "2"},
                                                                                            {"³", "3"},
                                                                                            {"$", "$"},
                                                                                            {"%", "%"},
                                                                                            {"/", "/"},
                                                                                            {"(", "("},
                                                                                            {"[", "("}}};
  constexpr std::size_t kLongestHeading = 200;
  std::string lower(heading.substr(0, kLongestHeading));
  std::ranges::transform(lower, lower.begin(), text::to_lower);
  std::vector<std::string> words;
  for (std::string_view rest = lower; !rest.empty();) {
    const auto* sign = std::ranges::find_if(kSigns, [rest](const auto& one) { return rest.starts_with(one.first); });
    if (sign != kSigns.end()) {
      words.emplace_back(sign->second);
      rest.remove_prefix(sign->first.size());
      continue;
    }
    const std::size_t length =
        std::ranges::find_if_not(rest, text::is_digit(rest[0]) ? text::is_digit : text::is_letter) - rest.begin();
    const std::string_view word = rest.substr(0, length);
    if (text::is_among(word, "mwyr kwyr")) {
      words.insert(words.end(), {std::string(word.substr(0, 2)), "yr"});
    } else if (length > 0) {
      words.emplace_back(word == "per" ? "/" : word);
    }
    rest.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return words;
}

bool belongs_to_measure(const std::string& word) {
  return word == "/" || word == "(" || word == "2" || word == "3" || unit_called(word) != nullptr;
}

void add_to_numerator(StatedUnits& measure, const UnitOfMeasure& unit) {
  using enum Quantity;
  if (unit.quantity == kPower || unit.quantity == kEnergy) measure.megawatts = unit.size;
  if (unit.quantity == kEnergy) measure.is_energy = true;
  if (unit.quantity == kPercent) measure.share = StatedUnits::Share::kPercent;
  if (unit.quantity == kPerUnit) measure.share = StatedUnits::Share::kPerUnit;
  if (unit.quantity == kMoney && measure.money.value_or(1) == 1) measure.money = unit.size;
  if (unit.quantity == kHeat) measure.mmbtu = unit.size;
  if (unit.quantity == kMass) measure.kilograms = unit.size;
}

/// `count` is the 10 of "MW/10 min".
void add_to_denominator(StatedUnits& measure, const UnitOfMeasure& unit, double count) {
  using enum Quantity;
  if (unit.quantity == kPower || unit.quantity == kEnergy) {
    measure.per_megawatts = unit.size;
    ++measure.exponent;
  }
  if (unit.quantity == kPerUnit) add_to_numerator(measure, unit);
  if (unit.quantity == kTime) measure.per_hours = count * unit.size;
  if (unit.quantity == kHeat) measure.per_mmbtu = unit.size;
  if (unit.quantity == kMass) measure.unknown = unit.words.substr(0, unit.words.find(' '));
}

}  // namespace

StatedUnits measure_of(std::string_view heading) {
  StatedUnits measure;
  const std::vector<std::string> words = words_of_heading(heading);
  bool bracketed = false, below = false;
  double count = 1;
  for (std::size_t k = 0; k < words.size(); ++k) {
    const std::string& word = words[k];
    const UnitOfMeasure* unit = unit_called(word);
    // Names such as "P_min", "W1" and "CT" are no units.
    const bool may_be_name = !bracketed && !below && text::is_among(word, "w t ct rs rp");
    if (word == "(") {
      bracketed = true;
    } else if (word == "/") {
      below = true;
    } else if (text::is_digit(word[0])) {
      const bool raises = measure.exponent == 1 && (word == "2" || word == "3");
      if (raises) measure.exponent = word[0] - '0';
      if (!raises && below && word.size() < 4 && word[0] != '0') count = std::stod(word);
    } else if (unit == nullptr) {
      if ((bracketed || below) && measure.unknown.empty()) measure.unknown = word;
    } else if (!may_be_name) {
      // Without a stroke, "$ MW^-2", "MMBtu_MWh" and "MW min^-1" still divide.
      const bool is_power = unit->quantity == Quantity::kPower || unit->quantity == Quantity::kEnergy;
      const bool has_amount = measure.money || measure.mmbtu || measure.kilograms;
      const bool is_rate = unit->quantity == Quantity::kTime && k > 0 && unit_called(words[k - 1]) != nullptr &&
                           (measure.megawatts || measure.share != StatedUnits::Share::kNone);
      const bool is_price = unit->quantity == Quantity::kHeat && measure.money;
      if (below || (is_power && has_amount) || is_rate || is_price) {
        add_to_denominator(measure, *unit, count);
      } else {
        add_to_numerator(measure, *unit);
      }
    }
  }
  return measure;
}

std::optional<double> duration_in(std::string_view heading) {
  const std::vector<std::string> words = words_of_heading(heading);
  if (words.size() < 2) return std::nullopt;
  const UnitOfMeasure* unit = unit_called(words.back() == "days" ? "day" : words.back());
  // Outside brackets, "min" is the minimum, and "s" and "d" are subscripts.
  const bool may_be_name = words[words.size() - 2] != "(" && text::is_among(words.back(), "min s d");
  return unit != nullptr && unit->quantity == Quantity::kTime && !may_be_name ? std::optional(unit->size)
                                                                              : std::nullopt;
}

std::string key_without_measure(std::string_view heading) {
  const std::vector<std::string> words = words_of_heading(heading);
  auto end = std::find(words.begin() + (words.empty() ? 0 : 1), words.end(), "(");
  for (auto start = end; start - words.begin() > 1 && belongs_to_measure(start[-1]); --start) {
    const UnitOfMeasure* unit = unit_called(start[-1]);
    // "P min" and "Cost 2" end with no unit.
    const bool opens = start[-1] == "/" || (start[-1] == "in" && start != words.end()) ||
                       (unit != nullptr && unit->quantity < Quantity::kMass);
    if (opens && std::ranges::count(start, words.end(), "in") == 0) end = start - 1;
  }
  std::string key;
  for (auto word = words.begin(); word != end; ++word) key += *word;
  return text::heading_key(key);
}

bool is_measure(std::string_view cell) {
  if (text::is_placeholder(cell)) return true;
  const std::vector<std::string> words = words_of_heading(cell);
  return !words.empty() && !text::is_meant_as_number(cell) && std::ranges::all_of(words, belongs_to_measure);
}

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

double scaled(double value, double factor) {
  const double divisor = std::round(1 / factor);
  return factor < 1 && std::abs(divisor * factor - 1) < 1e-12 ? value / divisor : value * factor;
}

}  // namespace gridswarm::imports
