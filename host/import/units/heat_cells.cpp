#include "host/import/units/heat_cells.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "gridswarm/error.hpp"

namespace gridswarm::imports {
namespace {

using enum Field;

void refuse_terms(const RowValues& row, std::string_view kind, std::initializer_list<Field> fields) {
  for (const Field field : fields) {
    if (row(field).value_or(0) != 0)
      throw InputError(fmt::format("{} cannot have {}; leave that cell empty", kind, name_of(field)));
  }
}

void refuse_thermal_terms(const RowValues& row, std::string_view kind) {
  refuse_terms(row, kind,
               {kC3, kValveAmplitude, kRamp, kRampUp, kRampDown, kE0, kE1, kE2, kExpAmplitude, kEmissionMax, kMinUp,
                kMinDown, kHotStart, kColdStart, kHeatRate, kVariableCost, kAvailability});
}

void require_within(const std::vector<PowerAndHeat>& corners, double PowerAndHeat::* axis, const RowValues& row,
                    Field low, Field high) {
  // Tables without empty cells write 0 for a limit that the region sets.
  const double least = row(low).value_or(0), most = row(high).value_or(0);
  for (const PowerAndHeat& corner : corners) {
    const bool is_below = least != 0 && corner.*axis < least;
    if (!is_below && (most == 0 || corner.*axis <= most)) continue;
    throw InputError(
        fmt::format("the corner [{}, {}] of the region is beyond {}; write each as [P, H], or leave that "
                    "limit empty",
                    corner.power, corner.heat, name_of(is_below ? low : high)));
  }
}

}  // namespace

ChpUnit chp_unit_of(std::string name, std::vector<PowerAndHeat> corners, const RowValues& row) {
  const auto term = [&row](Field field) { return row(field).value_or(0); };
  refuse_thermal_terms(row, "a CHP unit");
  if (corners.empty()) {
    corners = {
        {term(kPMin), term(kHMin)}, {term(kPMin), term(kHMax)}, {term(kPMax), term(kHMax)}, {term(kPMax), term(kHMin)}};
  }
  if (corners.size() > 3 && corners[0].power == corners.back().power && corners[0].heat == corners.back().heat)
    corners.pop_back();
  require_within(corners, &PowerAndHeat::power, row, kPMin, kPMax);
  require_within(corners, &PowerAndHeat::heat, row, kHMin, kHMax);
  if (!row(kC1)) throw InputError("a CHP unit needs c1; write 0 if its power costs nothing");
  return {std::move(name), term(kC0), term(kC1), term(kC2), term(kH1), term(kH2), term(kPh), std::move(corners)};
}

HeatUnit heat_unit_of(std::string name, const RowValues& row) {
  const auto term = [&row](Field field) { return row(field).value_or(0); };
  refuse_thermal_terms(row, "a heat unit");
  refuse_terms(row, "a heat unit", {kPh, kPMin, kLossDiagonal});
  const bool has_own_terms = term(kH1) != 0 || term(kH2) != 0;
  if (has_own_terms) refuse_terms(row, "a heat unit with h1 or h2", {kC1, kC2});
  if (!row(kH1) && !row(kC1)) throw InputError("a heat unit needs h1; write 0 if its heat costs nothing");
  return {std::move(name),
          term(kHMin),
          term(kHMax),
          term(kC0),
          term(has_own_terms ? kH1 : kC1),
          term(has_own_terms ? kH2 : kC2)};
}

}  // namespace gridswarm::imports
