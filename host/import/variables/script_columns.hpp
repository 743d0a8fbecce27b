// Which variables of a script make which columns of its unit table (docs/reference/script-files.md).
#pragma once

#include <string>
#include <vector>

#include "host/import/units/unit_columns.hpp"
#include "host/import/variables/script_data.hpp"

namespace gridswarm::imports {

struct ScriptColumn {
  std::string heading;
  const NamedVariable* variable = nullptr;
  std::size_t index = 0;   ///< Its column in a matrix, or its row if the matrix has a unit in each column.
  bool is_chosen = false;  ///< By the user.

  [[nodiscard]] Field field() const { return is_chosen ? named_field_of(heading) : field_of(heading); }
  [[nodiscard]] const scripts::Matrix& matrix() const { return variable->second.matrix; }
};

struct ScriptUnits {
  std::size_t count = 0;
  std::vector<ScriptColumn> columns;
  std::vector<std::string> decisions;  ///< For notices.

  [[nodiscard]] bool has(Field field) const;
  /// `letters` is a list with a space between its entries.
  [[nodiscard]] bool has_all(std::string_view letters) const;
  /// All three terms of a quadratic.
  [[nodiscard]] bool has_cost() const;
  [[nodiscard]] bool is_complete() const { return has(Field::kPMin) && has(Field::kPMax) && has_cost(); }
  /// One for each unit. A value that is in doubt gives its last known numbers, or none.
  [[nodiscard]] std::vector<double> values(const ScriptColumn& column) const;
};

/// `columns` is ProblemOptions::columns. Variables that are in doubt are found too, and the table may be incomplete.
ScriptUnits find_script_units(ScriptData& data, const std::vector<std::string>& columns);

/// Whether the variable could be a table of several columns, as opposed to losses or demands.
bool is_table_matrix(const NamedVariable& variable);

}  // namespace gridswarm::imports
