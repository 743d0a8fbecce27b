#include "host/import/programs/matpower_matrix.hpp"

#include <fmt/format.h>

#include <cmath>

#include "gridswarm/error.hpp"
#include "host/import/variables/script_data.hpp"

namespace gridswarm::imports {

std::optional<std::string> matpower_prefix(const scripts::Script& script) {
  const scripts::Variables& variables = script.variables;
  const auto tables_under = [&variables](const std::string& prefix) {
    return variables.count(prefix + "bus") + variables.count(prefix + "gen") + variables.count(prefix + "gencost");
  };
  for (const std::string& name : {script.result, std::string("mpc"), std::string("ppc")}) {
    if (!name.empty() && tables_under(name + ".") > 0) return name + ".";
  }
  for (const auto& [name, variable] : variables) {
    std::string prefix = name.substr(0, name.rfind('.') + 1);
    const bool has_network = variables.contains(prefix + "bus") && !variables.contains(prefix + "name");
    if (name == prefix + "gencost" || (name == prefix + "gen" && has_network)) {
      if (tables_under(prefix) > 1) return prefix;
    }
  }
  // The case may come from a call, which the reader of its tables then reports.
  return variables.contains("mpc") ? std::optional<std::string>("mpc.") : std::nullopt;
}

MatpowerMatrix::MatpowerMatrix(const scripts::Script& script, const std::string& field, std::size_t least_columns)
    : name_(matpower_prefix(script).value_or("") + field) {
  const scripts::Variables& variables = script.variables;
  auto found = variables.find(name_);
  if (found == variables.end()) {
    found = variables.find(name_.substr(0, name_.find('.')));
    if (found != variables.end() && !found->second.is_known()) throw InputError(found->second.doubt.cause);
    throw InputError(fmt::format("{} is missing, and a dispatch needs it", name_));
  }
  variable_ = &found->second;
  if (known_value(*found).values.empty()) fail(0, "it is empty");
  if (columns() < least_columns) fail(0, fmt::format("it has {} columns, but needs {}", columns(), least_columns));
}

double MatpowerMatrix::at(std::size_t row, std::size_t column, double allowed) const {
  const double value = variable_->matrix.at(row, column);
  if (std::isfinite(value) || value == allowed) return value;
  fail(row, fmt::format("column {} is {}, but a finite number is needed", column + 1,
                        std::isnan(value) ? "NaN" : "infinite"));
}

bool MatpowerMatrix::sets_any(std::initializer_list<std::size_t> wanted, double unlimited) const {
  for (const std::size_t column : wanted) {
    for (std::size_t row = 0; row < rows() && column < columns(); ++row) {
      const double size = std::abs(variable_->matrix.at(row, column));
      if (size > 0 && size < unlimited) return true;
    }
  }
  return false;
}

void MatpowerMatrix::fail(std::size_t row, const std::string& cause) const {
  throw InputError(fmt::format("line {}: row {} of {}: {}", variable_->line_of(row), row + 1, name_, cause));
}

}  // namespace gridswarm::imports
