#include "host/import/case_changes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "host/limits/limits.hpp"
#include "host/text/message.hpp"

namespace gridswarm::imports {
namespace {

ReserveRequirement reserve_of(const std::string& given, const text::Notify& notify) {
  const std::string_view whole = text::trimmed(given);
  double amount = 0;
  const auto [end, error] = std::from_chars(whole.begin(), whole.end(), amount);
  const std::string unit = text::folded(text::trimmed(whole.substr(end - whole.begin())));
  if (error != std::errc() || !(amount >= 0 && amount <= limits::kMegawatts) ||
      (!unit.empty() && unit != "%" && unit != "mw")) {
    throw InputError(text::compose("{} takes a share of the demand such as 10%, or MW such as 150; got {}",
                                   text::setting("reserve"), text::excerpt(given)));
  }
  if (unit == "%") return {.share = amount / 100};
  if (unit.empty() && amount > 0 && amount < 1) {
    notify(text::compose("warning: the reserve is {} MW; for a share of the demand, give {}", amount,
                         text::setting("reserve", fmt::format("{:g}%", 100 * amount))));
  }
  return {.mw = {amount}};
}

}  // namespace

void set_periods(Case& system, const Demands& given) {
  if (!given.values.empty() && given.values != system.demand) {
    system.demand = given.values;
    system.times.clear();
    system.reference.reset();
  }
  if (given.period_hours && *given.period_hours != system.period_hours) {
    system.period_hours = *given.period_hours;
    system.times.clear();
    system.reference.reset();
  }
  if (!given.times.empty()) system.times = given.times;
}

void allow_stops(Case& system) {
  for (Unit& unit : system.units) {
    if (unit.p_min <= 0 || unit.commitment) continue;
    unit.commitment.emplace();
    if (unit.p_previous == 0) unit.commitment->initial_hours = -system.period_hours;
    system.reference.reset();
  }
}

void report_unstoppable(const std::vector<std::string>& names, const text::Notify& notify) {
  if (names.empty()) return;
  notify(fmt::format(
      "warning: these units always run, and their starts and minimum times do not count, since only a unit with a "
      "p_min above 0 can be off: {}",
      text::listed(names)));
}

void set_requirements(Case& system, const ProblemOptions& options, const text::Notify& notify) {
  if (!options.network.empty() && !system.network) {
    throw InputError(text::compose(
        "{} reads the network of a MATPOWER case, and this is not one; leave it out, or give a MATPOWER case or a case "
        "file with the key 'network'",
        text::setting("network", options.network)));
  }
  if (!options.reserve.empty()) {
    if (!system.reserves.empty())
      notify(text::compose("{} replaces the case's own reserves", text::setting("reserve")));
    system.reserves = {reserve_of(options.reserve, notify)};
    system.reference.reset();
  }
  if (options.heat_demand.empty() || options.heat_demand == system.heat_demand) return;
  if (system.chp_units.empty() && system.heat_units.empty()) {
    throw InputError(text::compose(
        "{} needs units that give heat, and there are none; leave it out, or give a unit table with the column "
        "'region' or 'h_max'",
        text::setting("heat_demand")));
  }
  system.heat_demand = options.heat_demand;
  system.reference.reset();
}

}  // namespace gridswarm::imports
