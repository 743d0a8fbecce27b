#include "host/scripts/expression.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>
#include <utility>

#include "gridswarm/error.hpp"
#include "host/text/text.hpp"

namespace gridswarm::scripts {
namespace {

Matrix scalar(double value) { return {1, 1, {value}, {}}; }
bool is_scalar(const Matrix& matrix) { return matrix.values.size() == 1; }

double apply(char operation, double a, double b) {
  if (operation == '+' || operation == '-') return operation == '+' ? a + b : a - b;
  return operation == '*' ? a * b : operation == '/' ? a / b : std::pow(a, b);
}

using Unary = double (*)(double);

Unary unary_function(std::string_view name) {
  if (name == "sin") return [](double x) { return std::sin(x); };
  if (name == "cos") return [](double x) { return std::cos(x); };
  if (name == "acos") return [](double x) { return std::acos(x); };
  if (name == "sqrt") return [](double x) { return std::sqrt(x); };
  if (name == "abs") return [](double x) { return std::abs(x); };
  return nullptr;
}

}  // namespace

std::size_t name_length(std::string_view text) {
  if (text.empty() || !text::is_letter(text[0])) return 0;
  std::size_t length = 1;
  while (length < text.size()) {
    const char c = text[length];
    const bool field = c == '.' && length + 1 < text.size() && text::is_letter(text[length + 1]);
    if (!text::is_letter(c) && !text::is_digit(c) && c != '_' && !field) break;
    ++length;
  }
  return length;
}

void Expression::fail(const std::string& cause) const { throw InputError(fmt::format("line {}: {}", line_, cause)); }

void Expression::unexpected() const {
  if (text_.empty()) fail("the statement ends too soon");
  fail("cannot apply the statement from " + text::excerpt(text_.substr(0, text_.find('\n'))));
}

bool Expression::skip_spaces() {
  const std::size_t before = text_.size();
  while (peek() == ' ' || peek() == kContinued || (peek() == '\n' && python_)) {
    if (peek() != ' ') ++line_;
    text_.remove_prefix(1);
  }
  return text_.size() < before;
}

bool Expression::take(std::string_view token) {
  if (!text_.starts_with(token)) return false;
  text_.remove_prefix(token.size());
  return true;
}

void Expression::expect(std::string_view token) {
  skip_spaces();
  if (!take(token)) unexpected();
}

/// In brackets, "1 -2" is two elements, but "1 - 2" and "1-2" are one.
bool Expression::take_operator(std::string_view token) {
  const std::string_view text = text_;
  const std::size_t line = line_;
  const bool sign = skip_spaces() && in_brackets_ && (token == "+" || token == "-") && peek(1) != ' ';
  if (!sign && take(token)) return true;
  text_ = text;
  line_ = line;
  return false;
}

void Expression::spend(std::size_t count) {
  if (count > budget_) fail("the statements make more numbers than the limit for a file of this size");
  budget_ -= count;
}

Matrix Expression::make(std::size_t rows, std::size_t columns, double fill) {
  spend(std::max({rows * columns, rows, columns}));
  return {rows, columns, std::vector<double>(rows * columns, fill), {}};
}

Matrix Expression::evaluate() {
  Matrix value = range();
  skip_spaces();
  if (!text_.empty()) unexpected();
  return value;
}

Matrix Expression::range() {
  Matrix first = sum();
  if (!take_operator(":")) return first;
  const Matrix last = sum();
  if (!is_scalar(first) || !is_scalar(last) || !(std::abs(last.values[0] - first.values[0]) < 1e9)) unexpected();
  Matrix all = make(1, static_cast<std::size_t>(std::max(0.0, last.values[0] - first.values[0] + 1)));
  std::iota(all.values.begin(), all.values.end(), first.values[0]);
  return all;
}

Matrix Expression::sum() {
  for (Matrix value = product();;) {
    const bool adds = take_operator("+");
    if (!adds && !take_operator("-")) return value;
    if (python_ && !is_scalar(value)) fail("cannot apply sums of Python lists");
    value = combine(adds ? '+' : '-', std::move(value), product(), true);
  }
}

Matrix Expression::product() {
  for (Matrix value = signed_value(true);;) {
    const bool times_each = take_operator(".*");
    const bool elementwise = times_each || take_operator("./");
    const bool times = times_each || (!elementwise && take_operator("*"));
    if (!elementwise && !times && !take_operator("/")) return value;
    value = combine(times ? '*' : '/', std::move(value), signed_value(true), elementwise);
  }
}

/// A sign binds more loosely than a power before it, and more tightly than one after it: -2^2 and 10^-4.
Matrix Expression::signed_value(bool with_powers) {
  bool negative = false;
  for (skip_spaces(); peek() == '-' || peek() == '+'; skip_spaces()) {
    negative = negative != (peek() == '-');
    text_.remove_prefix(1);
  }
  Matrix value = with_powers ? factor() : primary();
  return negative ? combine('*', std::move(value), scalar(-1), true) : value;
}

Matrix Expression::factor() {
  for (Matrix value = primary();;) {
    if (take("'") || take(".'")) {
      value = transposed(value);
      continue;
    }
    const bool elementwise = take_operator(".^");
    if (!elementwise && !take_operator(python_ ? "**" : "^")) return value;
    value = combine('^', std::move(value), signed_value(false), elementwise);
  }
}

Matrix Expression::combine(char operation, Matrix left, const Matrix& right, bool elementwise) {
  const bool both = is_scalar(left) && is_scalar(right);
  const bool scales = operation != '^' && (is_scalar(right) || (operation == '*' && is_scalar(left)));
  if (!both && !elementwise && !scales) fail("cannot apply matrix products, quotients or powers");
  const bool lists = !both || !left.lines.empty() || !right.lines.empty();
  if (lists && python_ && !saw_array_) fail("cannot apply arithmetic on a Python list");
  if (is_scalar(left) && !both) {
    left = Matrix{right.rows, right.columns, std::vector(right.values.size(), left.values[0]), right.lines};
  }
  if (!is_scalar(right) && (left.rows != right.rows || left.columns != right.columns)) fail("the sizes do not agree");
  spend(left.values.size());
  for (std::size_t k = 0; k < left.values.size(); ++k) {
    left.values[k] = apply(operation, left.values[k], right.values[is_scalar(right) ? 0 : k]);
  }
  return left;
}

Matrix Expression::transposed(const Matrix& matrix) {
  Matrix result = make(matrix.columns, matrix.rows);
  for (std::size_t k = 0; k < result.values.size(); ++k) result.values[k] = matrix.at(k % matrix.rows, k / matrix.rows);
  return result;
}

std::optional<double> Expression::number() {
  if (!text::is_digit(peek()) && !(peek() == '.' && text::is_digit(peek(1)))) return std::nullopt;
  double value = 0;
  const auto [end, error] = std::from_chars(text_.begin(), text_.end(), value);
  if (error != std::errc()) fail(text::excerpt({text_.begin(), end}) + " is beyond the range of numbers");
  // The point of "2.*x" belongs to the operator.
  const bool shared_point = end[-1] == '.' && end != text_.end() && (*end == '*' || *end == '/' || *end == '^');
  text_.remove_prefix(end - text_.begin() - (shared_point && !python_ ? 1 : 0));
  return value;
}

Matrix Expression::primary() {
  if (const std::optional<double> value = number()) return scalar(*value);
  if (take("[")) return literal();
  if (!take("(")) return named();
  Matrix value = enclosed();
  expect(")");
  return value;
}

Matrix Expression::enclosed() {
  const bool outer = std::exchange(in_brackets_, false);
  Matrix value = range();
  in_brackets_ = outer;
  skip_spaces();
  return value;
}

Matrix Expression::named() {
  std::string_view name = text_.substr(0, name_length(text_));
  if (name.empty()) unexpected();
  text_.remove_prefix(name.size());
  if (!in_brackets_) skip_spaces();
  if (const auto found = variables_.find(name); found != variables_.end()) {
    const Matrix& whole = found->second.value();
    if (peek() != '(') {
      spend(whole.values.size());
      return whole;
    }
    const Selection selection = select(whole);
    Matrix part = make(selection.rows, selection.columns);
    for (std::size_t k = 0; k < part.values.size(); ++k) part.values[k] = whole.values[selection.places[k]];
    return part;
  }
  if (python_ && (name.starts_with("np.") || name.starts_with("numpy."))) name.remove_prefix(name.find('.') + 1);
  if (take("(")) return call(name);
  if (name == "end" && end_) return scalar(static_cast<double>(*end_));
  if (name == "Inf" || name == "inf") return scalar(std::numeric_limits<double>::infinity());
  if (name == "NaN" || name == "nan") return scalar(std::numeric_limits<double>::quiet_NaN());
  if (name == "true" || name == "false") return scalar(name == "true" ? 1 : 0);
  if (name == "pi") return scalar(std::numbers::pi);
  fail(text::excerpt(name) + " is not a number, and has not been given a value");
}

Matrix Expression::call(std::string_view name) {
  const Unary function = unary_function(name);
  const bool fills = !python_ && (name == "zeros" || name == "ones");
  const bool wraps = python_ && (name == "array" || name == "asarray");
  if (function == nullptr && !fills && !wraps && name != "diag")
    fail("cannot apply the function " + text::excerpt(name));
  Matrix value = enclosed();
  saw_array_ = saw_array_ || wraps;
  if (fills) {
    const Matrix second = take(",") ? enclosed() : value;
    const auto size = [this](const Matrix& given) {
      if (!is_scalar(given) || !(given.values[0] >= 0 && given.values[0] < 1e9)) fail("a size must be a count");
      return static_cast<std::size_t>(given.values[0]);
    };
    value = make(size(value), size(second), name == "ones" ? 1 : 0);
  } else if (name == "diag") {
    if (!value.is_vector()) fail("cannot apply diag to a matrix");
    const std::vector<double> diagonal = std::move(value.values);
    value = make(diagonal.size(), diagonal.size());
    for (std::size_t k = 0; k < diagonal.size(); ++k) value.values[k * (diagonal.size() + 1)] = diagonal[k];
  } else if (function != nullptr) {
    std::ranges::transform(value.values, value.values.begin(), function);
  }
  expect(")");
  return value;
}

/// Appends the numbers, or the blocks of equal height, that stand side by side up to the end of the row.
void Expression::literal_row(Matrix& whole) {
  const std::size_t line = line_;
  std::vector<double> row;
  std::vector<Matrix> blocks;
  while (peek() != ']' && peek() != ';' && peek() != '\n') {
    Matrix element = range();
    const bool nested = python_ && text_.data()[-1] == ']';
    const bool spaced = skip_spaces() || text_.data()[-1] == ' ';
    if (!take(",") && !spaced && peek() != ']' && peek() != ';' && peek() != '\n') unexpected();
    skip_spaces();
    if (element.rows > 1) {
      blocks.push_back(std::move(element));
    } else {
      row.insert(row.end(), element.values.begin(), element.values.end());
    }
    if (nested) break;
  }
  if (row.empty() && blocks.empty()) return;
  const std::size_t height = blocks.empty() ? 1 : blocks[0].rows;
  const auto fits = [height](const Matrix& block) { return block.rows == height; };
  if (!blocks.empty() && (!row.empty() || !std::ranges::all_of(blocks, fits))) fail("the sizes do not agree");
  for (std::size_t k = 0; k < height; ++k) {
    for (const Matrix& block : blocks) {
      for (std::size_t column = 0; column < block.columns; ++column) row.push_back(block.at(k, column));
    }
  }
  const std::size_t width = row.size() / height;
  if (whole.rows > 0 && width != whole.columns) {
    line_ = line;
    fail(fmt::format("this row has {} numbers, but the rows above it have {}", width, whole.columns));
  }
  spend(std::max(row.size(), height));
  whole.columns = width;
  whole.rows += height;
  whole.values.insert(whole.values.end(), row.begin(), row.end());
  whole.lines.resize(whole.rows, line);
}

Matrix Expression::literal() {
  const bool outer = std::exchange(in_brackets_, true);
  Matrix whole;
  for (skip_spaces(); !take("]"); skip_spaces()) {
    if (take("\n")) {
      ++line_;
    } else if (!take(";")) {
      literal_row(whole);
    }
  }
  in_brackets_ = outer;
  return whole;
}

Expression::Indices Expression::indices(std::size_t extent) {
  skip_spaces();
  Indices chosen;
  if (take(":")) {
    spend(extent);
    chosen.resize(extent);
    std::iota(chosen.begin(), chosen.end(), 0);
    skip_spaces();
    return chosen;
  }
  const std::optional<std::size_t> outer = std::exchange(end_, extent);
  for (const double index : enclosed().values) {
    if (!(index >= 1 && index <= static_cast<double>(extent)) || index != std::floor(index)) {
      fail(fmt::format("the index {} is outside 1 to {}", index, extent));
    }
    chosen.push_back(static_cast<std::size_t>(index) - 1);
  }
  end_ = outer;
  return chosen;
}

Expression::Selection Expression::select(const Matrix& matrix) {
  if (python_) unexpected();
  expect("(");
  // One index counts along a vector; to know that it is alone, look for a comma at its depth.
  std::size_t comma = 0;
  for (int depth = 0; comma < text_.size() && depth >= 0 && (depth > 0 || text_[comma] != ','); ++comma) {
    depth += text_[comma] == '(' || text_[comma] == '[' ? 1 : text_[comma] == ')' || text_[comma] == ']' ? -1 : 0;
    if (depth < 0) comma = text_.size();
  }
  const bool alone = comma >= text_.size();
  if (alone && (!matrix.is_vector() || peek() == ':')) fail("cannot apply one index to a whole matrix");
  const Indices rows = alone && matrix.rows == 1 ? Indices{0} : indices(matrix.rows);
  if (!alone) expect(",");
  const Indices columns = alone && matrix.rows != 1 ? Indices{0} : indices(matrix.columns);
  expect(")");
  spend(rows.size() * columns.size());
  Selection selection{rows.size(), columns.size(), {}};
  for (const std::size_t row : rows) {
    for (const std::size_t column : columns) selection.places.push_back(row * matrix.columns + column);
  }
  return selection;
}

void Expression::assign(Matrix& target, const Matrix& value) {
  const Selection selection = select(target);
  skip_spaces();
  if (!text_.empty()) unexpected();
  if (value.values.empty()) fail("cannot apply the removal of rows or columns");
  const bool along = value.is_vector() && (selection.rows == 1 || selection.columns == 1);
  if (!is_scalar(value) &&
      (value.values.size() != selection.places.size() || (!along && value.rows != selection.rows))) {
    fail("the sizes do not agree");
  }
  for (std::size_t k = 0; k < selection.places.size(); ++k) {
    target.values[selection.places[k]] = value.values[is_scalar(value) ? 0 : k];
  }
}

}  // namespace gridswarm::scripts
