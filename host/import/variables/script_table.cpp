#include "host/import/variables/script_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "gridswarm/error.hpp"
#include "host/import/variables/script_headings.hpp"
#include "host/import/variables/script_loss.hpp"
#include "host/text/message.hpp"

namespace gridswarm::imports {
namespace {

/// Whether a variable of this name would supply what the table lacks.
bool would_fill_a_gap(const NamedVariable& variable, const ScriptUnits& units) {
  const std::string heading = heading_for(leaf_of(variable.first));
  const Field field = field_of(heading);
  if (field == Field::kPMin || field == Field::kPMax) return !units.has(field);
  if (units.has_cost() || is_loss_variable(variable)) return false;
  if (is_cost_term(field)) return !units.has(field);
  const std::string key = text::heading_key(heading);
  return text::is_among(key, "a b c alpha beta gamma") && !units.has_all(key);
}

[[noreturn]] void ask_for_columns(const NamedVariable& variable) {
  const std::size_t width = variable.second.matrix.columns;
  std::vector<std::string> example = {"p_min", "p_max", "c2", "c1", "c0"};
  example.resize(width, "skip");
  throw InputError(text::compose(
      "line {}: no comment names the {} columns of {}; name them with {}, as in {} but in the order of your matrix, or "
      "name other variables with {}",
      variable.second.line, width, variable.first, text::setting("columns"),
      text::setting("columns", fmt::format("{}", fmt::join(example, ","))), text::setting("variables")));
}

/// A table may lack p_min or some terms of the cost, but not while the file has something that could be them.
void refuse_gaps(const ScriptUnits& units, const ScriptData& data) {
  for (const ScriptColumn& column : units.columns) known_value(*column.variable);
  if (units.is_complete()) return;
  const bool is_linear = units.has(Field::kPMax) &&
                         (units.has(Field::kC1) || units.has(Field::kHeatRate) || units.has(Field::kVariableCost));
  if (is_linear && std::ranges::all_of(units.columns, &ScriptColumn::is_chosen)) return;
  std::vector<const NamedVariable*> free = data.unused();
  std::erase_if(free, [&](const NamedVariable* one) {
    return std::ranges::count(units.columns, one, &ScriptColumn::variable) > 0;
  });
  std::stable_partition(free.begin(), free.end(),
                        [&data](const NamedVariable* one) { return data.is_preferred(*one); });
  for (const NamedVariable* variable : free) {
    const scripts::Matrix& matrix = variable->second.matrix;
    if (matrix.is_written() && matrix.values.empty()) known_value(*variable);
    if (is_table_matrix(*variable) && matrix.columns >= 5 && !matrix.is_computed() &&
        (units.columns.empty() || (matrix.rows == units.count && !is_linear))) {
      known_value(*variable);
      ask_for_columns(*variable);
    }
  }
  for (const NamedVariable* variable : free) {
    if (!would_fill_a_gap(*variable, units) || (variable->second.line == 0 && units.columns.empty())) continue;
    const scripts::Matrix& matrix = known_value(*variable);
    if (units.columns.empty() || matrix.is_scalar() || matrix.values.size() == units.count) continue;
    throw InputError(fmt::format("line {}: {} must be a vector of {} numbers, like {}", variable->second.line,
                                 variable->first, units.count, units.columns[0].variable->first));
  }
  if (is_linear || (units.has(Field::kPMax) && units.has_cost())) return;
  if (data.listing().empty())
    throw InputError(
        "there is no unit table: the file writes out no vector or matrix of numbers; give the file that holds the "
        "data");
  const bool lacks_limits = !units.has(Field::kPMax);
  throw InputError(text::compose(
      "{}. Say what each variable means with {}, as in {}, or add vectors called {} to the file. It has {}",
      units.columns.empty() ? "there is no unit table"
      : lacks_limits        ? "the units have no limits"
                            : "the units have no cost",
      text::setting("variables"), text::setting("variables", "NAME=p_min,NAME=p_max,NAME=c2:c1:c0"),
      units.columns.empty() ? "Pmin, Pmax, c0, c1 and c2"
      : lacks_limits        ? "Pmin and Pmax"
                            : "c0, c1 and c2",
      data.listing()));
}

/// Ramps or zones that were written, but could not be parsed, must not pass with a mere warning.
void refuse_unread_matrices(const ScriptData& data, const text::Notify& notify) {
  constexpr std::size_t kWidest = 12;
  for (const NamedVariable* variable : data.unused()) {
    const scripts::Variable& one = variable->second;
    if (one.is_known() || !one.matrix.values.empty()) continue;
    for (std::size_t width = 2; one.matrix.is_written() && width <= kWidest; ++width) {
      if (headings_in(one.comments, width).empty()) continue;
      refuse_optional(*variable);
    }
    if (text::is_among(text::heading_key(leaf_of(variable->first)), "ur dr ru rd rampup rampdown poz pz zones"))
      notify(fmt::format("warning: {} is not read, because its value is not known ({})", variable->first,
                         one.doubt.cause));
  }
}

std::vector<std::string> unit_names(const ScriptUnits& units, const ScriptData& data) {
  for (const ScriptColumn& column : units.columns) {
    if (column.variable->second.labels.size() == units.count) return column.variable->second.labels;
  }
  for (const NamedVariable* variable : data.unused()) {
    const std::string_view group = group_of(variable->first);
    const bool belongs =
        group == group_of(units.columns[0].variable->first) || group == units.columns[0].variable->first + ".";
    if (belongs && variable->second.is_known() && variable->second.labels.size() == units.count &&
        field_of_variable(variable->first) == Field::kName) {
      return variable->second.labels;
    }
  }
  return {};
}

/// Marks the matrices that the vectors were sliced from, and names their other columns.
void use_sliced_matrices(const ScriptUnits& units, ScriptData& data, const text::Notify& notify) {
  constexpr std::size_t kWidest = 100;
  std::vector<std::vector<double>> table;
  for (const ScriptColumn& column : units.columns) {
    if (!column.matrix().is_written()) table.push_back(units.values(column));
  }
  for (const NamedVariable* variable : table.empty() ? std::vector<const NamedVariable*>{} : data.unused()) {
    const scripts::Matrix& matrix = variable->second.matrix;
    const bool in_rows = matrix.rows == units.count;
    const std::size_t width = in_rows ? matrix.columns : matrix.rows;
    if (!matrix.is_written() || (!in_rows && matrix.columns != units.count) || width > kWidest ||
        is_loss_variable(*variable))
      continue;
    std::vector<std::size_t> unread;
    for (std::size_t k = 0; k < width; ++k) {
      if (std::ranges::count(table, units.values({"", variable, k})) == 0) unread.push_back(k + 1);
    }
    if (unread.size() == width) continue;
    data.use(*variable);
    if (!unread.empty()) {
      notify(fmt::format("warning: these {} of {} are not read: {}", in_rows ? "columns" : "rows", variable->first,
                         fmt::join(unread, ", ")));
    }
  }
}

/// A file may hold several systems, each in a struct of its own.
void hide_other_systems(const ScriptUnits& units, ScriptData& data) {
  const std::string_view own = group_of(units.columns[0].variable->first);
  std::set<std::string> others;
  for (const NamedVariable* variable : data.unused()) {
    const std::string_view group = group_of(variable->first);
    if (own.starts_with(group) || field_of_variable(variable->first) != Field::kPMax) continue;
    const std::size_t shared = std::ranges::mismatch(group, own).in1 - group.begin();
    const auto is_inside = [&](const ScriptColumn& column) { return column.variable->first.starts_with(group); };
    const ScriptColumn maximum = *std::ranges::find(units.columns, Field::kPMax, &ScriptColumn::field);
    if (std::ranges::none_of(units.columns, is_inside) && variable->second.matrix.values != units.values(maximum) &&
        others.size() < 100)
      others.emplace(group.substr(0, group.find('.', shared) + 1));
  }
  for (const std::string& group : others) data.hide(group);
}

}  // namespace

tables::Grid grid_of(const ScriptUnits& units, ScriptData& data, const std::string& origin,
                     const text::Notify& notify) {
  using Cell = tables::Grid::Cell;
  refuse_gaps(units, data);
  for (const ScriptColumn& column : units.columns) data.use(*column.variable);
  refuse_unread_matrices(data, notify);
  std::ranges::for_each(units.decisions, notify);
  use_sliced_matrices(units, data, notify);
  hide_other_systems(units, data);

  tables::Grid grid(origin);
  const bool has_names = std::ranges::any_of(units.columns, [](const ScriptColumn& column) {
    return column.field() == Field::kName && !column.matrix().values.empty();
  });
  const std::vector<std::string> names = has_names ? std::vector<std::string>{} : unit_names(units, data);
  if (!names.empty()) grid.add_cell("name", Cell::kQuoted);
  std::vector<std::vector<double>> cells;
  const scripts::Variable* lead = nullptr;
  for (const ScriptColumn& column : units.columns) {
    const scripts::Matrix& matrix = column.matrix();
    if (lead == nullptr && matrix.lines.size() == units.count) lead = &column.variable->second;
    if (column.field() == Field::kZones && column.index == 0 && matrix.columns % 2 == 0 &&
        std::ranges::count(units.columns, column.variable, &ScriptColumn::variable) == 1) {
      for (std::size_t edge = 0; edge < matrix.columns; ++edge) {
        grid.add_cell(fmt::format("zone{}{}", edge / 2 + 1, edge % 2 == 0 ? "min" : "max"), Cell::kQuoted);
        cells.emplace_back(units.count, std::nan(""));
        for (std::size_t row = 0; row < std::min(matrix.rows, units.count); ++row)
          cells.back()[row] = matrix.at(row, edge);
      }
    } else if (column.field() != Field::kSkipped && units.values(column).size() == units.count) {
      grid.add_cell(column.heading, Cell::kQuoted);
      cells.push_back(units.values(column));
    } else if (column.field() != Field::kSkipped && column.field() != Field::kName) {
      throw InputError(fmt::format("line {}: {} must have {} numbers, one for each unit", column.variable->second.line,
                                   column.variable->first, units.count));
    }
  }
  grid.end_row(0);
  for (std::size_t row = 0; row < units.count; ++row) {
    if (!names.empty()) grid.add_cell(names[row], Cell::kQuoted);
    for (const std::vector<double>& column : cells) grid.add_cell(fmt::format("{}", column[row]), Cell::kStoredNumber);
    grid.end_row(lead == nullptr ? row + 1 : lead->line_of(row));
  }
  return grid;
}

}  // namespace gridswarm::imports
