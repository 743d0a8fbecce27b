// Evaluates the little of MATLAB, and of NumPy, that data files use. Nothing else is ever run.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace gridswarm::scripts {

struct Matrix {
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::vector<double> values;      ///< Row after row.
  std::vector<std::size_t> lines;  ///< Where each row was written, if it was.

  [[nodiscard]] double at(std::size_t row, std::size_t column) const { return values[row * columns + column]; }
  [[nodiscard]] bool is_vector() const { return rows == 1 || columns == 1; }
};

struct Variable {
  Matrix matrix;
  std::size_t line = 0;
  std::vector<std::string> comments;  ///< Those just above its first row, which may name the columns.
  /// Set when a statement that could not be applied has touched it. That is an error only if the value is needed.
  std::string problem;
  bool bracketed = false;  ///< The problem lies with a matrix that was written out, and so is likely to be data.

  /// Throws InputError with the problem, if there is one.
  [[nodiscard]] const Matrix& value() const;
  [[nodiscard]] std::size_t line_of(std::size_t row) const {
    return row < matrix.lines.size() ? matrix.lines[row] : line;
  }
};

/// A field goes by its whole name, such as "mpc.bus".
using Variables = std::map<std::string, Variable, std::less<>>;

struct Script {
  Variables variables;
  std::string result;  ///< What the file's function returns, if it returns one thing.
};

/// Whether the text assigns a matrix in brackets, is one, or is a MATLAB function.
bool looks_like_script(std::string_view text);
/// Throws InputError with the line and the cause.
Script run_script(std::string_view text);

}  // namespace gridswarm::scripts
