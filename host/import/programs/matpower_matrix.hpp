// One table of a MATPOWER case, among the variables of a script.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string>

#include "host/scripts/script.hpp"

namespace gridswarm::imports {

/// What stands before the names of the tables: "mpc." as a rule, and nothing in files of version 1.
std::optional<std::string> matpower_prefix(const scripts::Script& script);

/// Rows and columns count from 0. Each complaint is an InputError with the line and the cause.
class MatpowerMatrix {
 public:
  MatpowerMatrix(const scripts::Script& script, const std::string& field, std::size_t least_columns);

  [[nodiscard]] std::size_t rows() const { return variable_->matrix.rows; }
  [[nodiscard]] std::size_t columns() const { return variable_->matrix.columns; }
  /// Finite, or else equal to `allowed`.
  [[nodiscard]] double at(std::size_t row, std::size_t column, double allowed = 0) const;
  /// Whether one of these columns is there, and has a number that is not 0 and is smaller in size than `unlimited`.
  [[nodiscard]] bool sets_any(std::initializer_list<std::size_t> wanted, double unlimited) const;
  [[noreturn]] void fail(std::size_t row, const std::string& cause) const;

 private:
  std::string name_;
  const scripts::Variable* variable_ = nullptr;
};

}  // namespace gridswarm::imports
