#include "host/import/programs/pglib_uc.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "gridswarm/error.hpp"
#include "host/import/case_changes.hpp"
#include "host/import/programs/generators.hpp"
#include "host/text/message.hpp"

namespace gridswarm::imports {
namespace {

const text::Json& generators_under(const text::JsonObject& file, const char* key) {
  static const text::Json none = text::Json::object();
  if (file.has(key) && !file.at(key).is_object())
    file.fail(std::string(key) + " must be an object with an entry for each generator");
  return file.has(key) ? file.at(key) : none;
}

/// What the file says of commitment, but a case cannot hold.
struct LostCommitment {
  std::vector<std::string> unstoppable;
  std::size_t warm_starts = 0;
  std::size_t limited_starts = 0;
};

/// Each entry of `startup` gives the cost of a start after at least `lag` hours off.
void read_commitment(const text::JsonObject& generator, Unit& unit, LostCommitment& lost) {
  const auto number = [&generator](const char* key) { return generator.optional_number(key).value_or(0); };
  if (number("must_run") != 0) return;
  if (unit.p_min <= 0) return lost.unstoppable.push_back(unit.name);
  Commitment& rules = unit.commitment.emplace(Commitment{number("time_up_minimum"), number("time_down_minimum")});
  std::map<double, double> costs;
  if (generator.has("startup")) {
    for (const text::Json& entry : generator.list("startup")) {
      const text::JsonObject start(entry, generator.inside("startup"), {"lag", "cost"});
      costs[start.number("lag")] = start.number("cost");
    }
  }
  // No start comes before min_down.
  while (costs.size() > 1 && std::next(costs.begin())->first <= rules.min_down) costs.erase(costs.begin());
  if (!costs.empty()) rules.hot_start = costs.begin()->second;
  if (costs.size() > 1) {
    rules.cold_start = costs.rbegin()->second;
    rules.cold_hours = std::max(0.0, costs.rbegin()->first - 1 - rules.min_down);
  }
  if (generator.has("unit_on_t0")) {
    rules.initial_hours =
        number("unit_on_t0") != 0 ? std::max(1.0, number("time_up_t0")) : -std::max(1.0, number("time_down_t0"));
  }
  lost.warm_starts += costs.size() > 2 ? 1 : 0;
  const auto binds = [&](const char* key) { return generator.optional_number(key).value_or(unit.p_max) < unit.p_max; };
  lost.limited_starts += binds("ramp_startup_limit") || binds("ramp_shutdown_limit") ? 1 : 0;
}

void report_lost(const LostCommitment& lost, const text::Notify& notify) {
  report_unstoppable(lost.unstoppable, notify);
  if (lost.warm_starts > 0)
    notify(fmt::format("warning: {} unit(s) have more than two costs of starting; a warm start costs as a hot one",
                       lost.warm_starts));
  if (lost.limited_starts > 0)
    notify(fmt::format("warning: ramp_startup_limit and ramp_shutdown_limit of {} unit(s) are not read",
                       lost.limited_starts));
}

/// Its commitment is read only if there is a place for what is `lost`.
Unit thermal_generator(const std::string& name, const text::Json& value, LostCommitment* lost) {
  const text::JsonObject generator(
      value, "pglib-uc: generator " + text::excerpt(name),
      {"name", "must_run", "power_output_minimum", "power_output_maximum", "ramp_up_limit", "ramp_down_limit",
       "ramp_startup_limit", "ramp_shutdown_limit", "time_up_minimum", "time_down_minimum", "power_output_t0",
       "unit_on_t0", "time_up_t0", "time_down_t0", "startup", "piecewise_production"});
  Unit unit{name, generator.number("power_output_minimum"), generator.number("power_output_maximum")};
  unit.ramp_up = generator.optional_number("ramp_up_limit");
  unit.ramp_down = generator.optional_number("ramp_down_limit");
  if (generator.optional_number("unit_on_t0") == 1) unit.p_previous = generator.optional_number("power_output_t0");
  std::vector<CostPoint> points;
  for (const text::Json& entry : generator.list("piecewise_production")) {
    const text::JsonObject point(entry, generator.inside("piecewise_production"), {"mw", "cost"});
    points.push_back({point.number("mw"), point.number("cost")});
  }
  try {
    if (points.size() == 1 && unit.p_min == unit.p_max) {
      unit.cost.c0 = points[0].cost;
    } else {
      set_piecewise_cost(unit, points);
    }
  } catch (const InputError& error) {
    generator.fail(error.what());
  }
  if (lost != nullptr) read_commitment(generator, unit, *lost);
  return unit;
}

bool has_positive(const text::JsonObject& object, const std::string& key) {
  return object.has(key) &&
         std::ranges::any_of(object.numbers(object.at(key), key), [](double one) { return one > 0; });
}

}  // namespace

Case case_from_pglib_uc(const text::Json& root, bool with_commitment, const text::Notify& notify) {
  const text::JsonObject file(root, "pglib-uc",
                              {"time_periods", "demand", "reserves", "thermal_generators", "renewable_generators"});
  Case system;
  system.description = with_commitment ? "A pglib-uc case." : "A pglib-uc case with every unit running.";
  system.demand = file.numbers(file.at("demand"), "demand");
  if (const auto periods = static_cast<double>(system.demand.size());
      file.optional_number("time_periods").value_or(periods) != periods) {
    file.fail(fmt::format("time_periods is {}, but there are {} demands", file.number("time_periods"), periods));
  }
  LostCommitment lost;
  for (const auto& entry : generators_under(file, "thermal_generators").items())
    system.units.push_back(thermal_generator(entry.key(), entry.value(), with_commitment ? &lost : nullptr));
  bool has_least_output = false;
  for (const auto& entry : generators_under(file, "renewable_generators").items()) {
    const text::JsonObject generator(entry.value(), "pglib-uc: generator " + text::excerpt(entry.key()),
                                     {"name", "power_output_minimum", "power_output_maximum"});
    std::vector<double> most = generator.numbers(generator.at("power_output_maximum"), "power_output_maximum");
    if (with_commitment) {
      system.renewables.push_back({entry.key(), std::move(most)});
    } else {
      if (!system.wind) system.wind.emplace();
      system.wind->farms.push_back({entry.key(), 0, std::move(most)});
    }
    has_least_output = has_least_output || has_positive(generator, "power_output_minimum");
  }
  report_lost(lost, notify);
  if (!with_commitment) {
    notify(
        text::compose("warning: this is a pglib-uc case, but commitment is not solved without {}: every unit runs in "
                      "every period, and the costs and times of starting are not read",
                      text::setting("commitment")));
    if (has_positive(file, "reserves")) notify("warning: the reserves are not read");
  } else if (has_positive(file, "reserves")) {
    system.reserves.push_back({.mw = file.numbers(file.at("reserves"), "reserves"), .minutes = 60});
    notify("a unit's reserve is at most its ramp for an hour, even in an hour in which its output rises");
  }
  if (system.wind) notify("the renewable generators are read as wind farms without cost");
  if (has_least_output) notify("warning: the minimum outputs of the renewable generators are not read");
  return system;
}

}  // namespace gridswarm::imports
