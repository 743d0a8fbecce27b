#include "host/import/loss_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "gridswarm/error.hpp"
#include "host/import/case_reader.hpp"
#include "host/import/labels.hpp"
#include "host/import/loss_terms.hpp"
#include "host/import/measure.hpp"
#include "host/import/units/unit_layout.hpp"
#include "host/import/variables/script_loss.hpp"
#include "host/limits/limits.hpp"
#include "host/scripts/mat_file.hpp"
#include "host/text/message.hpp"

namespace gridswarm::imports {
namespace {

enum LossTerm { kB, kB0, kB00, kBase, kNoTerm };

LossTerm term_named(std::string_view label) {
  const std::string key = text::heading_key(label);
  for (const LossTerm term : {kB, kB0, kB00, kBase}) {
    if (text::is_among(key, kLossTermNames[term])) return term;
  }
  return kNoTerm;
}

/// Rows of numbers fill B, then B0, then B00, unless a label says which comes next.
class GridReader {
 public:
  GridReader(const tables::Grid& grid, std::size_t units, const OutputNames& names, const text::Notify& notify)
      : grid_(grid), units_(units), names_(names), notify_(notify) {}

  LossFile read() {
    for (std::size_t row = 0; row < grid_.rows(); ++row) read_row(row);
    LossFile file{{1, std::move(b_), std::move(parts_[kB0]), parts_[kB00].empty() ? 0 : parts_[kB00][0]},
                  !parts_[kBase].empty()};
    if (file.states_base) file.loss.base_mva = parts_[kBase][0];
    if (file.loss.b.size() != units_) {
      grid_.fail(fmt::format("B has {} rows, but there are {} units", file.loss.b.size(), units_));
    }
    match_by_name(file.loss);
    if (!unread_.empty()) notify_("this text is not read: " + quoted_list(unread_));
    return file;
  }

 private:
  /// Where only the rows or only the columns have labels, the others are in the same order.
  void match_by_name(Loss& loss) const {
    const bool has_rows = row_labels_.size() == units_, has_columns = !column_labels_.empty();
    if (!has_rows && !has_columns) return;
    std::vector<std::size_t> rows, columns;
    try {
      rows = names_.order_of(has_rows ? row_labels_ : column_labels_, notify_);
      columns = has_columns ? names_.order_of(column_labels_, {}) : rows;
    } catch (const InputError& error) {
      grid_.fail(error.message());
    }
    const Loss given = loss;
    for (std::size_t i = 0; i < units_; ++i) {
      for (std::size_t j = 0; j < units_; ++j) loss.b[i][j] = given.b[rows[i]][columns[j]];
      if (loss.b0.size() == units_) loss.b0[i] = given.b0[columns[i]];
    }
  }

  /// A row above B with a label for each unit, perhaps after a corner.
  bool take_column_labels(std::size_t row) {
    const std::size_t width = grid_.filled_width(row);
    if (!b_.empty() || part_ != kB || units_ < 2 || grid_.is_comment(row) || width < units_ || width > units_ + 1)
      return false;
    std::vector<std::string> labels;
    for (std::size_t column = width - units_; column < width; ++column) labels.emplace_back(grid_.cell(row, column));
    if (std::ranges::count(labels, "") > 0) return false;
    if (std::ranges::any_of(labels, text::is_meant_as_number)) {
      // Numbers are labels only beside an empty corner, and above a row that starts with one of them.
      const bool has_corner = width > units_ && grid_.cell(row, 0).empty() && row + 1 < grid_.rows();
      if (!has_corner || std::ranges::count(labels, grid_.cell(row + 1, 0)) == 0) return false;
    } else if (grid_.delimiter() == tables::Grid::kSpaces && !names_.may_be_labels(labels)) {
      return false;
    }
    column_labels_ = std::move(labels);
    return true;
  }

  void read_row(std::size_t row) {
    const std::size_t width = grid_.filled_width(row);
    if (!has_power_of_ten(whole_row(row)) && take_column_labels(row)) return;
    // A unit may be called B, or have a number for its name.
    const std::string_view start_of_row = grid_.cell(row, 0);
    if (part_ == kB && !is_full(kB) && width == units_ + 1 && std::ranges::count(column_labels_, start_of_row) > 0) {
      row_labels_.emplace_back(start_of_row);
      std::vector<double>& values = b_.emplace_back();
      for (std::size_t column = 1; column < width; ++column) values.push_back(scale_ * grid_.number(row, column));
      return;
    }
    std::size_t first = 0;
    std::string label;
    for (; first < width && !text::is_meant_as_number(grid_.cell(row, first)); ++first)
      label.append(grid_.cell(row, first)) += ' ';
    std::size_t last = width;
    while (last > first && text::is_among(grid_.cell(row, last - 1), "MVA MW *")) --last;
    std::size_t numbers = 0;
    for (std::size_t column = first; column < last; ++column)
      numbers += text::is_meant_as_number(grid_.cell(row, column));
    const bool is_unit = part_ == kB && !is_full(kB) && numbers == units_ && names_.find(text::trimmed(label));
    const LossTerm named = is_unit && !(b_.empty() && is_alone(row)) ? kNoTerm : term_named(label);
    const bool labelled = !text::trimmed(label).empty() && named == kNoTerm;
    const bool wordy =
        numbers < last - first && (text::trimmed(label).find(' ') != std::string::npos || 2 * numbers < last - first);
    const bool prose = grid_.is_comment(row) || (wordy && (labelled || (named == kB && b_.empty())));
    if (prose || numbers == 0) label = whole_row(row);
    if (has_power_of_ten(label) && !is_size(label)) {
      grid_.fail(row, "a power of ten stands apart from its numbers; multiply it in, or write B = 1e-4 * [...]");
    }
    if (named != kNoTerm && named != part_ && !(prose && numbers > 0)) start(named, row);
    if (prose || numbers == 0) {
      if (!grid_.is_comment(row) && (named == kNoTerm || prose)) unread_.push_back(grid_.row_text(row));
      return;
    }
    // How MATLAB prints a matrix of small numbers.
    if (numbers == 1 && grid_.cell(row, width - 1) == "*") {
      scale_ = grid_.number(row, first);
      return;
    }
    std::vector<double> values;
    for (std::size_t column = first; column < last; ++column) values.push_back(grid_.number(row, column));
    // Such as "Table 3", or the count of units.
    if (b_.empty() && part_ == kB && units_ > 1 && (labelled ? values.size() == 1 : is_count(values))) {
      if (labelled) unread_.push_back(grid_.row_text(row));
      return;
    }
    if (labelled && is_full(part_))
      grid_.fail(row, text::excerpt(text::trimmed(label)) + " is none of B, B0, B00 and base");
    if (labelled && part_ == kB) row_labels_.emplace_back(text::trimmed(label));
    add(std::move(values), row, named == kNoTerm);
  }

  /// Whether the next row has no label, so that the label of this one may be for both.
  [[nodiscard]] bool is_alone(std::size_t row) const {
    return row + 1 == grid_.rows() || grid_.cell(row + 1, 0).empty() ||
           text::is_meant_as_number(grid_.cell(row + 1, 0));
  }

  /// The count of units, or that of the rows and of the columns.
  [[nodiscard]] bool is_count(const std::vector<double>& values) const {
    return values.size() <= 2 && grid_.rows() > units_ &&
           std::ranges::count(values, static_cast<double>(units_)) == std::ssize(values);
  }

  /// "10x10" is a size, not a factor.
  [[nodiscard]] bool is_size(const std::string& label) const {
    return label.find(fmt::format("{0}x{0}", units_)) != std::string::npos ||
           label.find(fmt::format("{0}×{0}", units_)) != std::string::npos;
  }

  [[nodiscard]] std::string whole_row(std::size_t row) const {
    std::string text;
    for (std::size_t column = 0; column < grid_.width(row); ++column) text.append(grid_.cell(row, column)) += ' ';
    return text;
  }

  [[nodiscard]] bool is_full(LossTerm part) const {
    return part == kB ? b_.size() == units_ : parts_[part].size() >= (part == kB0 ? units_ : 1);
  }

  void start(LossTerm part, std::size_t row) {
    if (is_full(part)) grid_.fail(row, "these coefficients are given twice");
    part_ = part;
    scale_ = 1;
  }

  [[nodiscard]] bool numbers_the_columns(const std::vector<double>& values) const {
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (values[k] != values[0] + static_cast<double>(k)) return false;
    }
    return units_ > 1 && values.size() == units_ && (values[0] == 0 || values[0] == 1) && grid_.rows() > units_;
  }

  void drop_row_number(std::vector<double>& values, std::size_t row) {
    const bool longer = values.size() == units_ + 1;
    if (b_.empty() && longer && (values[0] == 0 || values[0] == 1)) first_number_ = values[0];
    if (!first_number_) return;
    if (!longer || values[0] != *first_number_ + static_cast<double>(b_.size())) {
      grid_.fail(row, fmt::format("the first row of B is numbered, so this one needs its number and {} more", units_));
    }
    values.erase(values.begin());
  }

  void add(std::vector<double> values, std::size_t row, bool unnamed) {
    if (is_full(part_)) {
      const bool lone = values.size() == 1 && units_ > 1 && grid_.rows() - row < units_;
      const LossTerm next = !is_full(kB) ? kB : is_full(kB0) || lone ? kB00 : kB0;
      if (!unnamed || is_full(next)) {
        grid_.fail(row, fmt::format("there are more numbers than B, B0 and B00 need for {} units", units_));
      }
      start(next, row);
    }
    if (part_ == kB && b_.empty() && numbers_the_columns(values)) return;
    if (part_ == kB) drop_row_number(values, row);
    for (double& value : values) value *= scale_;
    const std::size_t needed = part_ <= kB0 ? units_ : 1;
    if (values.size() != needed && (part_ != kB0 || values.size() != 1)) {
      const std::array<std::string, kNoTerm> names = {fmt::format("row {} of B", b_.size() + 1), "B0", "B00",
                                                      "the base"};
      grid_.fail(row, fmt::format("{} has {} numbers, but needs {}{}", names[part_], values.size(), needed,
                                  part_ <= kB0 ? ", one for each of the units" : ""));
    }
    if (part_ == kB) return b_.push_back(std::move(values));
    parts_[part_].insert(parts_[part_].end(), values.begin(), values.end());
  }

  const tables::Grid& grid_;
  std::size_t units_;
  const OutputNames& names_;
  const text::Notify& notify_;
  std::vector<std::string> row_labels_, column_labels_, unread_;
  LossTerm part_ = kB;
  double scale_ = 1;
  std::optional<double> first_number_;
  std::vector<std::vector<double>> b_;
  std::array<std::vector<double>, kNoTerm> parts_;
};

void warn_if_unsymmetric(const std::vector<std::vector<double>>& b, const text::Notify& notify) {
  std::size_t pairs = 0, row = 0, column = 0;
  for (std::size_t i = 0; i < b.size(); ++i) {
    for (std::size_t j = i + 1; j < b.size(); ++j) {
      const double gap = std::abs(b[i][j] - b[j][i]);
      if (gap <= 1e-9 * std::abs(b[i][j])) continue;
      ++pairs;
      if (gap > std::abs(b[row][column] - b[column][row])) std::tie(row, column) = std::pair(i, j);
    }
  }
  if (pairs == 0) return;
  notify(fmt::format("warning: B is not symmetric: B({0},{1}) is {2} but B({1},{0}) is {3}{4}; it is used as given",
                     row + 1, column + 1, b[row][column], b[column][row],
                     pairs > 1 ? fmt::format(", the widest of {} such pairs", pairs) : ""));
}

/// What B alone would lose, as a share of the output, with all units equally loaded to meet the highest demand.
double quadratic_share(const Case& system) {
  double least = 0, most = 0;
  for (const Unit& unit : system.units) {
    least += unit.p_min;
    most += unit.p_max;
  }
  const double total = std::clamp(std::ranges::max(system.demand), least, most);
  const double loading = most > least ? (total - least) / (most - least) : 0;
  std::vector<double> outputs;
  outputs.reserve(system.units.size());
  for (const Unit& unit : system.units) outputs.push_back(unit.p_min + loading * (unit.p_max - unit.p_min));
  double lost = 0;
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    for (std::size_t j = 0; j < outputs.size(); ++j) lost += outputs[i] * system.loss->b[i][j] * outputs[j];
  }
  return total > 0 ? std::abs(lost) / system.loss->base_mva / total : 0;
}

}  // namespace

LossFile read_loss(tables::Document document, std::size_t units, const OutputNames& names, const text::Notify& notify) {
  const std::string origin = document.origin;
  try {
    if (units > limits::kUnitsWithLoss) {
      throw InputError(fmt::format("{} units with losses exceed the limit of {}", units, limits::kUnitsWithLoss));
    }
    if (!document.mat_file.empty()) return loss_from_own_script(scripts::read_mat_file(document.mat_file), units);
    if (const scripts::Language language = scripts::language_of(origin); scripts::looks_like_script(document.text))
      return loss_from_own_script(scripts::run_script(document.text, {language}), units);
    if (text::looks_like_json(document.text)) {
      LossFile file;
      file.loss = loss_from_json(document.text, file.states_base);
      return file;
    }
  } catch (const InputError& error) {
    throw InputError(origin + ": " + error.message());
  }
  const tables::Grid grid =
      tables::table_of(std::move(document), [](const tables::Grid& sheet) { return !has_unit_header(sheet); });
  return GridReader(grid, units, names, notices_about(origin, notify)).read();
}

LossFile read_loss(tables::Document document, const Case& system, const text::Notify& notify) {
  Case rows{.units = system.units};
  for (const ChpUnit& unit : system.chp_units)
    rows.units.push_back(
        {unit.name.empty() ? fmt::format("C{}", rows.units.size() - system.units.size() + 1) : unit.name});
  return read_loss(std::move(document), rows.units.size(), OutputNames(rows, false), notify);
}

void review_loss(const Case& system, bool base_is_known, const text::Notify& notify) {
  warn_if_unsymmetric(system.loss->b, notify);
  const double share = quadratic_share(system);
  const double base = system.loss->base_mva;
  const std::string finding = fmt::format("B would lose about {:.3g}% of the output", 100 * share);
  if (share > 0.15 && base == 1) {
    const Message message =
        finding + text::compose(
                      " if its units are 1/MW. If it is per unit, give its base, as in {} (base_mva in a case file); "
                      "if it lacks a factor such as 1e-4, multiply that in",
                      text::setting("base_mva", "100"));
    if (share > 0.25 && !base_is_known)
      throw InputError(message + text::compose("; to use it as it is, give {}", text::setting("base_mva", "1")));
    notify("warning: " + message);
  } else if (share > 0.15 || (share > 0 && share < 5e-4 && base > 1)) {
    notify(fmt::format("warning: {} on a base of {} MVA; check its units (B in 1/MW needs no base)", finding, base));
  }
}

}  // namespace gridswarm::imports
