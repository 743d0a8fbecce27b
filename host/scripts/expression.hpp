// The right and left sides of one assignment in a data file, for script.cpp.
#pragma once

#include <optional>

#include "host/scripts/script.hpp"

namespace gridswarm::scripts {

/// Reads one statement, from which the comments are gone. `kContinued` stands for a line end after "...".
/// What it cannot do is an InputError that names the line.
class Expression {
 public:
  static constexpr char kContinued = '\r';

  /// `budget` is the count of numbers that the file may still make; it keeps time and memory in step with its size.
  Expression(std::string_view text, std::size_t line, const Variables& variables, bool python, std::size_t& budget)
      : text_(text), line_(line), variables_(variables), python_(python), budget_(budget) {}

  /// The value of the whole text.
  Matrix evaluate();
  /// The text is "(rows, columns)" or "(places)": stores `value` there.
  void assign(Matrix& target, const Matrix& value);

 private:
  using Indices = std::vector<std::size_t>;
  struct Selection {
    std::size_t rows = 0;
    std::size_t columns = 0;
    Indices places;
  };

  [[noreturn]] void fail(const std::string& cause) const;
  [[noreturn]] void unexpected() const;
  [[nodiscard]] char peek(std::size_t ahead = 0) const { return ahead < text_.size() ? text_[ahead] : '\0'; }
  bool skip_spaces();
  bool take(std::string_view token);
  void expect(std::string_view token);
  bool take_operator(std::string_view token);
  void spend(std::size_t count);
  Matrix make(std::size_t rows, std::size_t columns, double fill = 0);

  Matrix range();
  Matrix sum();
  Matrix product();
  Matrix factor();
  Matrix signed_value(bool with_powers);
  Matrix primary();
  Matrix enclosed();
  Matrix named();
  Matrix call(std::string_view name);
  Matrix literal();
  void literal_row(Matrix& whole);
  std::optional<double> number();
  Matrix combine(char operation, Matrix left, const Matrix& right, bool elementwise);
  Matrix transposed(const Matrix& matrix);
  Indices indices(std::size_t extent);
  Selection select(const Matrix& matrix);

  std::string_view text_;
  std::size_t line_;
  const Variables& variables_;
  bool python_;
  std::size_t& budget_;
  bool in_brackets_ = false;  ///< There a space ends an element.
  bool saw_array_ = false;    ///< Arithmetic on a plain Python list means something else.
  std::optional<std::size_t> end_;
};

/// The length of the name, dots included, that `text` starts with.
std::size_t name_length(std::string_view text);

}  // namespace gridswarm::scripts
