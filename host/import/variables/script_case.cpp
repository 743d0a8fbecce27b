#include "host/import/variables/script_case.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <list>

#include "gridswarm/error.hpp"
#include "host/import/units/unit_table.hpp"
#include "host/import/variables/script_headings.hpp"
#include "host/import/variables/script_loss.hpp"
#include "host/import/variables/script_table.hpp"
#include "host/text/message.hpp"

namespace gridswarm::imports {
namespace {

/// The top level of a file or one of its functions, with the units that were found there.
struct SearchedScript {
  ScriptData data;
  ScriptUnits units;
};

/// The table's reader tells the user to name its columns, but in a script it is the variables that need names.
Case case_of_units(tables::Grid grid, const ScriptUnits& units, ProblemOptions options,
                   std::optional<double> period_hours, const text::Notify& notify) {
  const bool has_columns = !std::exchange(options.columns, {}).empty();
  try {
    return case_from_table(std::move(grid), options, period_hours, notify);
  } catch (const InputError& error) {
    std::string cause;
    for (const Message::Part& part : error.message().parts()) {
      if (part.kind == Message::Kind::kSetting && part.text == "columns" && !has_columns) break;
      if (part.kind != Message::Kind::kText || &part == &error.message().parts().back()) throw;
      cause += part.text;
    }
    std::vector<std::string> entries;
    for (std::size_t k = 0; k < units.columns.size(); ++k) {
      const ScriptColumn& column = units.columns[k];
      const std::string heading =
          column.field() == Field::kUnknown && optional_field_of(column.heading) == Field::kUnknown
              ? "skip"
              : text::heading_key(column.heading.substr(0, column.heading.find('$')));
      if (k > 0 && column.variable == units.columns[k - 1].variable) {
        entries.back() += ":" + heading;
      } else {
        entries.push_back(column.variable->first + "=" + heading);
      }
    }
    throw InputError(text::compose(
        "{}; the variables were read as {}. Give that with the right meanings: c2 multiplies P^2, skip leaves a column "
        "out, and docs/reference/input-files.md lists the others",
        cause.substr(0, cause.rfind(';')), text::setting("variables", fmt::format("{}", fmt::join(entries, ",")))));
  }
}

/// The vectors of commitment join the table even without their option, so that its reader names that option.
void add_optional_vectors(ScriptUnits& units, const ScriptData& data, const ProblemOptions& options) {
  for (const NamedVariable* variable : data.unused()) {
    const std::string name(leaf_of(variable->first));
    const Field field = optional_field_of(name);
    const scripts::Matrix& matrix = variable->second.matrix;
    const auto has_it = [&](const ScriptColumn& column) {
      return column.variable == variable || optional_field_of(column.heading) == field;
    };
    const bool is_wanted = is_read_with(field, options) || (is_of_commitment(field) && variable->second.is_known());
    if (is_wanted && field != Field::kUnknown && matrix.is_vector() && !matrix.is_computed() &&
        matrix.values.size() == units.count && std::ranges::none_of(units.columns, has_it)) {
      units.columns.push_back({name, variable});
    }
  }
}

/// Nothing unless the user has named a column of a matrix, or a row, as the demand.
std::vector<double> take_demand_column(ScriptData& data) {
  for (const auto& [variable, meanings] : data.chosen()) {
    const std::optional<std::size_t> place = demand_column_in(meanings);
    if (!place) continue;
    const scripts::Matrix& matrix = known_value(*variable);
    const bool in_rows = matrix.columns == meanings.size();
    if (!in_rows && matrix.rows != meanings.size()) {
      throw InputError(text::compose(
          "line {}: {} has {} columns, but {} gives it {} meanings; give one for each column", variable->second.line,
          variable->first, matrix.columns, text::setting("variables"), meanings.size()));
    }
    std::vector<double> demand(in_rows ? matrix.rows : matrix.columns);
    for (std::size_t t = 0; t < demand.size(); ++t) demand[t] = in_rows ? matrix.at(t, *place) : matrix.at(*place, t);
    data.use(*variable);
    return demand;
  }
  return {};
}

/// Nothing if there is none, or if it is in doubt; then the user is asked for it.
std::vector<double> take_script_demand(ScriptData& data, const text::Notify& notify) {
  if (std::vector<double> column = take_demand_column(data); !column.empty()) return column;
  const NamedVariable* found = data.chosen_as("demand");
  std::vector<const NamedVariable*> candidates;
  for (const bool usual_name : {true, false}) {
    for (const NamedVariable* variable :
         found == nullptr && candidates.empty() ? data.unused() : std::vector<const NamedVariable*>{}) {
      const std::string_view name = leaf_of(variable->first);
      if (field_of(usual_name ? std::string(name) : heading_for(name)) == Field::kDemand)
        candidates.push_back(variable);
    }
    // The others are a solver's copies of it, or its results.
    const auto is_written = [](const NamedVariable* one) { return one->second.matrix.is_written(); };
    if (std::ranges::any_of(candidates, is_written)) std::erase_if(candidates, std::not_fn(is_written));
  }
  for (const NamedVariable* variable : candidates) {
    if (!variable->second.is_known()) {
      notify(fmt::format("the demand {} is not known ({})", variable->first, variable->second.doubt.cause));
      return {};
    }
    if (found != nullptr && found->second.matrix.values != variable->second.matrix.values) {
      notify(text::compose("both {} and {} may be the demand; choose one, as with {}", found->first, variable->first,
                           text::setting("variables", found->first + "=demand")));
      return {};
    }
    found = variable;
  }
  if (found == nullptr || !known_value(*found).is_vector()) return {};
  data.use(*found);
  for (const NamedVariable* variable : candidates) data.use(*variable);
  return found->second.matrix.values;
}

void report_other_scripts(const std::list<SearchedScript>& all, const SearchedScript& taken,
                          const text::Notify& notify) {
  for (const SearchedScript& other : all) {
    const std::string& name = other.data.script().name;
    std::vector<std::string> names;
    for (const auto& [path, variable] : other.data.script().variables) {
      const auto same = taken.data.script().variables.find(path);
      const bool is_shared = same != taken.data.script().variables.end() && same->second.line == variable.line;
      const bool is_demand = field_of_variable(path) == Field::kDemand;
      if (variable.matrix.is_written() && (variable.matrix.values.size() > 1 || is_demand) && !is_shared &&
          names.size() < 20)
        names.push_back(path);
    }
    if (names.empty()) continue;
    const Message unread = fmt::format("warning: these variables of {} are not read: {}",
                                       name.empty() ? "the top level" : name, fmt::join(names, ", "));
    notify(other.units.is_complete() && !name.empty()
               ? unread + text::compose("; to take its units instead, give {}", text::setting("variables", name))
               : unread);
  }
}

}  // namespace

ScriptCase case_from_scripts(std::vector<scripts::Script> all, const std::string& origin, const ProblemOptions& options,
                             std::optional<double> period_hours, const text::Notify& notify) {
  constexpr std::size_t kMostScripts = 100;
  const VariableChoices choices(options.variables);
  all.resize(std::min(all.size(), kMostScripts));
  std::list<SearchedScript> searched;
  std::optional<Message> refusal;
  SearchedScript* best = nullptr;
  for (scripts::Script& script : all) {
    SearchedScript& next = searched.emplace_back(SearchedScript{ScriptData(std::move(script), choices), {}});
    try {
      if (const std::string& name = next.data.missing_name(); !name.empty()) {
        throw InputError(text::compose("{}: there is no variable {}; the file has {}", text::setting("variables"),
                                       text::excerpt(name),
                                       next.data.listing().empty() ? "no vector or matrix" : next.data.listing()));
      }
      next.units = find_script_units(next.data, options.columns);
    } catch (const InputError& error) {
      if (!refusal || !next.data.listing().empty()) refusal = error.message();
      continue;
    }
    const auto merit = [](const SearchedScript& one) {
      return std::tuple(one.units.is_complete(), one.units.columns.size(), !one.data.listing().empty());
    };
    if (best == nullptr || (!best->units.is_complete() && merit(next) > merit(*best))) best = &next;
  }
  if (refusal && (best == nullptr || best->units.columns.empty())) throw InputError(*refusal);

  ScriptData& data = best->data;
  add_optional_vectors(best->units, data, options);
  ScriptCase found{
      case_of_units(grid_of(best->units, data, origin, notify), best->units, options, period_hours, notify)};
  if (found.system.demand.empty()) {
    found.system.demand =
        take_script_demand(data, options.replaces_demand() ? [](const Notice& /*notice*/) {} : notify);
  }
  if (!options.replaces_loss())
    found.loss = take_script_loss(data, found.system.units.size() + found.system.chp_units.size(), notify);
  data.report_unused(notify);
  report_other_scripts(searched, *best, notify);
  return found;
}

}  // namespace gridswarm::imports
