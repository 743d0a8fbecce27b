#include "host/import/units/unit_columns.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "host/import/measure.hpp"
#include "host/text/message.hpp"
#include "host/text/text.hpp"

namespace gridswarm::imports {
namespace {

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

constexpr std::array<Spelling, 18> kLikelySpellings = {{
    {kName, "name",
     "genuid uid genid genname generatorid generatorname generators resource plant plantname powerplant "
     "station technology"},
    {kPMin, "p_min",
     "mingen mincap minload minimumload minimumgeneration minimumcapacity minstablelevel minlimit "
     "minimumstablegeneration minstablegeneration pminimum powermin outputmin capacitymin ecomin plow"},
    {kPMax, "p_max",
     "maxgen maxcap maxload maximumload maximumgeneration maximumcapacity maxlimit pmaximum powermax "
     "outputmax capacitymax ecomax phigh cap installedcapacity ratedpower ratedcapacity rating "
     "nameplatecapacity"},
    {kC0, "c0", "noload constantcost costconstant"},
    {kC1, "c1",
     "cost price marginalcost mc srmc unitcost energycost generationcost productioncost operatingcost "
     "incrementalcost bid bidprice offer offerprice costlinear"},
    {kC2, "c2", "costquadratic"},
    {kRampUp, "ramp_up", "ramplimitup ramprateup maxrampup"},
    {kRampDown, "ramp_down", "ramplimitdown rampratedown maxrampdown rampdn"},
    {kRamp, "ramp", "maxramp ramping rampingrate"},
    {kPPrevious, "p_previous", "initialpower"},
    {kEquation, "equation", "costcurveequation fuelcostequation fuelcostfunction fuelcostcurve"},
    {kAvailability, "available_share", "availableshare"},
    {kVariableCost, "variable_cost", "variablecost varcost vom vomcost varom varomcost variableom variableomcost"},
    {kHeatRate, "heat_rate", "heatrate averageheatrate avgheatrate hravg heatrateavg"},
    {kBreakpoint, "breakpoint", "breakpoint outputpct outputpoint"},
    {kIncrementalHeatRate, "incremental_heat_rate", "incrementalheatrate hrincr heatrateincr"},
    {kZoneLow, "zone_min", ""},
    {kZoneHigh, "zone_max", ""},
}};

constexpr std::array<Spelling, 19> kOptionalSpellings = {{
    {kMinUp, "min_up",
     "minup minuptime minimumup minimumuptime mut ut tu ton tup minon minontime minimumontime uptime upmin uptimemin "
     "tminup tupmin tonmin timeupminimum minrun minruntime minimumruntime"},
    {kMinDown, "min_down",
     "mindown mindowntime minimumdown minimumdowntime mdt dt td toff tdown minoff minofftime minimumofftime downtime "
     "downmin downtimemin tmindown tdownmin toffmin timedownminimum mindn mindntime"},
    {kColdHours, "cold_hours",
     "coldhours coldhrs coldstarthours coldstarthrs coldstarthour coldstarttime coldtime tcold csh cst"},
    {kColdAfter, "cold_after", "coldafter starttimecold"},
    {kInitialHours, "initial_hours",
     "initialhours initialstatus initialstate initialcondition initstatus initstate inistatus inistate instatus "
     "initial init inist is uini"},
    {kHoursOn, "hours_on", "hourson uptimebefore initialuptime initialton"},
    {kHoursOff, "hours_off", "hoursoff downtimebefore initialdowntime initialtoff"},
    {kHotStart, "hot_start",
     "hotstart hotstartcost hotstartup hotstartupcost hotcost startcosthot startupcosthot hsc hc startcost startupcost "
     "startupcosts startup suh sucost coststart coststartup nonfuelstartcost"},
    {kColdStart, "cold_start",
     "coldstart coldstartcost coldstartup coldstartupcost coldcost startcostcold startupcostcold csc cc suc"},
    {kHotStartFuel, "hot_start_fuel", "hotstartfuel startfuel startupfuel startheathot"},
    {kColdStartFuel, "cold_start_fuel", "coldstartfuel startheatcold"},
    {kCommittable, "committable", "committable"},
    {kMustRun, "must_run", "mustrun"},
    {kHMin, "h_min", "hmin himin heatmin minheat"},
    {kHMax, "h_max", "hmax himax heatmax maxheat"},
    {kH1, "h1", "h1"},
    {kH2, "h2", "h2"},
    {kPh, "ph", "ph"},
    {kRegion, "region", "region corners for feasibleregion operatingregion feasibleoperatingregion"},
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

}  // namespace

std::string plain_key(std::string_view heading) {
  std::string key = text::heading_key(heading.substr(0, std::min(heading.find('$'), heading.find('/'))));
  for (const std::string_view suffix : {"mw", "i", "j"}) {
    if (field_of_key(key) == kUnknown && key.ends_with(suffix)) key.resize(key.size() - suffix.size());
  }
  return key;
}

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

Field likely_field_of(std::string_view heading) {
  if (const Field field = field_of(heading); field != kUnknown || heading.empty()) return field;
  const std::string key = key_without_measure(heading);
  if (const Field field = field_of_key(key); field != kUnknown) return field > kName ? field : kUnknown;
  const std::string whole = text::heading_key(heading);
  const std::string unnumbered = whole.substr(0, whole.find_last_not_of("0123456789") + 1);
  for (const Spelling& spelling : kLikelySpellings) {
    if (text::is_among(key, spelling.keys) ||
        (spelling.field >= kHeatRate && text::is_among(unnumbered, spelling.keys))) {
      return spelling.field;
    }
  }
  return kUnknown;
}

Field optional_field_of(std::string_view heading) {
  const std::string whole = text::heading_key(heading);
  if (whole.empty() || heading.size() > 200) return kUnknown;
  const std::string bare = key_without_measure(heading);
  for (const Spelling& spelling : kOptionalSpellings) {
    bool matches = text::is_among(whole, spelling.keys) || text::is_among(bare, spelling.keys);
    for (const std::string_view unit : {"h", "hr", "hrs", "hours", "minutes", "periods", "mwth"}) {
      const bool may_end =
          (unit == "mwth" ? is_of_heat : is_duration)(spelling.field) && whole.size() > unit.size() + 2;
      matches = matches || (may_end && whole.ends_with(unit) &&
                            text::is_among(whole.substr(0, whole.size() - unit.size()), spelling.keys));
    }
    if (!matches) continue;
    // "Cold start (h)" is a time, and so is "Start-up (h)", for which there is no field.
    const bool is_time = duration_in(heading) && !measure_of(heading).money;
    if (is_time && spelling.field == kColdStart) return kColdHours;
    return is_time && spelling.field == kHotStart ? kUnknown : spelling.field;
  }
  return kUnknown;
}

Field named_field_of(std::string_view name) {
  const Field field = likely_field_of(name);
  return field != kUnknown ? field : optional_field_of(name);
}

void refuse_column_name(std::string_view setting, std::string_view name) {
  throw InputError(
      text::compose("{}: {} is not the name of a column; use skip to leave one out, and see "
                    "docs/reference/input-files.md for the names",
                    text::setting(setting), text::excerpt(name)));
}

std::string_view name_of(Field field) {
  const auto* optional = std::ranges::find(kOptionalSpellings, field, &Spelling::field);
  if (optional != kOptionalSpellings.end()) return optional->name;
  const auto* usual = std::ranges::find(kSpellings, field, &Spelling::field);
  return usual != kSpellings.end() ? usual->name : std::ranges::find(kLikelySpellings, field, &Spelling::field)->name;
}

}  // namespace gridswarm::imports
