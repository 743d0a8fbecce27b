#include "host/import/solution_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "gridswarm/error.hpp"
#include "host/limits/limits.hpp"
#include "host/tables/document.hpp"
#include "host/text/json.hpp"

namespace gridswarm::imports {
namespace {

constexpr std::string_view kOutputHeadings =
    "output outputmw p pmw pg pi power powermw poweroutput mw dispatch generation value solution x";
constexpr std::string_view kPeriodHeadings = "period hour hours h t time interval";
constexpr std::string_view kUnitHeadings = "unit units unitno name no number generator gen i id";

/// The rows and columns that papers print beside a dispatch.
bool is_summary(std::string_view label) {
  const std::string key = text::heading_key(label);
  return key.starts_with("total") ||
         text::is_among(key, "sum cost fuelcost loss losses ploss pl powerloss demand load pd emission objective");
}

void append(SolutionFile& solution, text::PrintedNumber number) {
  solution.values.push_back(number.value);
  solution.decimals.push_back(number.decimals);
}

void require_rows_are_periods(std::size_t rows, std::size_t count, std::size_t periods, const std::string& origin) {
  if (periods == 1 || rows == periods || rows == 1 || count != rows * periods) return;
  throw InputError(fmt::format("{}: there are {} rows of {} numbers; write one row for each of the {} periods", origin,
                               rows, periods, periods));
}

const text::Json& solution_in(const text::Json& document) {
  const text::Json& holder = document.contains("best") ? document["best"] : document;
  if (holder.is_null()) throw InputError("this result holds no solution, because no run was feasible");
  if (!holder.is_object() || !holder.contains("solution")) {
    throw InputError("expected a list of numbers, or a result with the key 'solution'");
  }
  if (!holder["solution"].is_array() || holder["solution"].empty()) throw InputError("this result holds no solution");
  return holder["solution"];
}

SolutionFile from_json(std::string_view text, std::size_t& rows) {
  const text::Json document = text::parse_json_keeping_digits(text);
  const text::Json& list = document.is_object() ? solution_in(document) : document;
  if (!list.is_array()) throw InputError("expected a list of numbers, or a result with the key 'solution'");
  SolutionFile solution;
  const auto add = [&solution](const text::Json& entry) {
    const std::string digits = entry.is_string() ? entry.get<std::string>() : text::to_text(entry);
    const bool plain = digits.find(',') == std::string::npos;
    const std::optional<text::PrintedNumber> number = plain ? text::parse_printed(digits) : std::nullopt;
    if (!number)
      throw InputError(fmt::format("entry {}: {}", solution.values.size() + 1, text::why_not_a_number(digits)));
    append(solution, *number);
  };
  rows = list.empty() || !list[0].is_array() ? 1 : list.size();
  for (std::size_t k = 0; k < list.size(); ++k) {
    if (!list[0].is_array()) {
      add(list[k]);
    } else if (list[k].is_array() && list[k].size() == list[0].size()) {
      std::ranges::for_each(list[k], add);
    } else {
      throw InputError(fmt::format("entry {} must be a list of {} numbers, like the first", k + 1, list[0].size()));
    }
  }
  return solution;
}

struct Place {
  std::size_t row;
  std::size_t column;
};

/// Finds the cells of a table that hold the solution.
class Picker {
 public:
  Picker(tables::Grid grid, std::size_t periods) : grid_(std::move(grid)), periods_(periods) {}

  std::size_t pick(std::size_t expected_count) {
    std::size_t first = 0;
    while (first < grid_.rows() && !is_data(first)) ++first;
    // pandas numbers the columns, and leaves the corner above its index empty.
    if (first + 1 < grid_.rows() && grid_.cell(first, 0).empty() && !grid_.cell(first + 1, 0).empty()) ++first;
    // Above the header there may be lines such as "Demand, 850", and below it a row of units.
    for (std::size_t row = 0; row < std::min(grid_.rows(), limits::kTitleRows); ++row) {
      if (const std::optional<std::size_t> output = output_column(row)) {
        pick_column(row, *output);
        return places_.size();
      }
    }
    const std::size_t below_header = first > 1 && is_units_row(first - 1) ? first - 1 : first;
    const bool headed = first > 0 && first < grid_.rows() && grid_.width(below_header - 1) == grid_.width(first);
    if (headed) take_header(below_header - 1);
    for (std::size_t row = first; row < grid_.rows(); ++row) {
      if (!grid_.is_comment(row) && !is_summary(grid_.cell(row, 0))) pick_row(row);
    }
    if (places_.size() == expected_count + rows_) drop_counting_column();
    return places_.size();
  }

  [[nodiscard]] SolutionFile read() const {
    if (places_.empty()) grid_.fail("there are no numbers in it");
    SolutionFile solution;
    for (const Place& place : places_) append(solution, grid_.printed(place.row, place.column));
    require_rows_are_periods(rows_, places_.size(), periods_, grid_.origin());
    return solution;
  }

 private:
  /// Numbers, perhaps after a label.
  [[nodiscard]] bool is_data(std::size_t row) const {
    if (grid_.is_comment(row)) return false;
    const std::size_t start = grid_.cell(row, 0).empty() ? 1 : 0;
    return text::is_meant_as_number(grid_.cell(row, start)) ||
           (text::is_meant_as_number(grid_.cell(row, start + 1)) &&
            (grid_.filled_width(row) == start + 2 ||
             text::is_meant_as_number(grid_.cell(row, grid_.filled_width(row) - 1)) ||
             !label_number(grid_.cell(row, start)).empty() || text::heading_key(grid_.cell(row, start + 2)) == "mw"));
  }

  /// Such as "-, MW, $/h".
  [[nodiscard]] bool is_units_row(std::size_t row) const {
    for (std::size_t column = 0; column < grid_.width(row); ++column) {
      const std::string_view cell = grid_.cell(row, column);
      const std::string key = text::heading_key(cell);
      const bool is_rate = cell.find('/') != std::string_view::npos;
      if (!key.empty() && !is_rate && !text::is_among(key, "mw mwh h hr t kg lb")) return false;
    }
    return column_among(row, "mw").has_value();
  }

  [[nodiscard]] std::optional<std::size_t> column_among(std::size_t row, std::string_view headings) const {
    for (std::size_t column = 0; column < grid_.width(row); ++column) {
      if (text::is_among(text::heading_key(grid_.cell(row, column)), headings)) return column;
    }
    return std::nullopt;
  }

  /// The 12 of "G12", padded so that the order of the texts is that of the numbers.
  static std::string label_number(std::string_view label) {
    const std::string key = text::heading_key(label);
    const std::string digits = key.substr(key.find_last_not_of("0123456789") + 1);
    return digits.empty() ? "" : fmt::format("{:0>12}", digits);
  }

  /// A spreadsheet sorts G10 before G2, and papers print two units a row.
  void require_order(std::size_t row, std::size_t column) {
    const std::string key = text::heading_key(grid_.cell(row, column));
    const std::string number = label_number(key);
    const std::string stem = key.substr(0, key.find_last_not_of("0123456789") + 1);
    const bool restarts = periods_ > 1 && number == first_number_;
    if (!number.empty() && stem == stem_ && number < number_ && !restarts) {
      grid_.fail(row, column, "the units are out of order; list them as the case does, or without their labels");
    }
    if (first_number_.empty()) first_number_ = number;
    stem_ = stem;
    number_ = number;
  }

  void take_header(std::size_t row) {
    header_ = row;
    for (std::size_t column = 0; column < grid_.width(row); ++column) {
      if (!text::is_meant_as_number(grid_.cell(row, column))) require_order(row, column);
    }
    stem_ = number_ = first_number_ = "";
  }

  /// The column under a heading such as "P (MW)", unless the row is only a title that has such a word.
  [[nodiscard]] std::optional<std::size_t> output_column(std::size_t header) const {
    const std::optional<std::size_t> output = column_among(header, kOutputHeadings);
    const std::size_t width = grid_.width(header);
    if (!output || header + 1 == grid_.rows() || is_data(header)) return std::nullopt;
    const bool spaced = grid_.delimiter() == tables::Grid::kSpaces;
    const std::size_t sample = header + 2 < grid_.rows() && is_units_row(header + 1) ? header + 2 : header + 1;
    if ((spaced || width == 1) && grid_.filled_width(sample) != width) return std::nullopt;
    for (std::size_t column = *output + 1; column < width; ++column) {
      const std::string_view heading = grid_.cell(header, column);
      if (text::is_among(text::heading_key(heading), kOutputHeadings) ||
          (spaced && *output == 0 && !is_summary(heading))) {
        return std::nullopt;
      }
    }
    return output;
  }

  /// One output a row, in the order of the columns "period" and "index" if they are there.
  void pick_column(std::size_t header, std::size_t output) {
    grid_.set_header(header);
    const std::optional<std::size_t> period = column_among(header, kPeriodHeadings);
    const std::optional<std::size_t> index = column_among(header, "index");
    std::vector<std::pair<std::pair<double, double>, std::size_t>> order;
    for (std::size_t row = header + 1; row < grid_.rows(); ++row) {
      const bool units = row == header + 1 && (text::heading_key(grid_.cell(row, output)) == "mw" || is_units_row(row));
      if (units || grid_.is_comment(row) || is_summary(grid_.cell(row, 0))) continue;
      grid_.require_aligned(row, header);
      const bool timed = period && text::is_number(grid_.cell(row, *period));
      order.push_back({{timed ? grid_.number(row, *period) : 0, index ? grid_.number(row, *index) : 0}, row});
    }
    std::ranges::sort(order);
    const std::size_t label = column_among(header, kUnitHeadings).value_or(0);
    for (std::size_t k = 0; k < order.size(); ++k) {
      const std::size_t row = order[k].second;
      if (index && k > 0 && order[k].first == order[k - 1].first) grid_.fail(row, *index, "this output is given twice");
      if (!index && label != output) require_order(row, label);
      places_.push_back({row, output});
    }
    rows_ = 1;
  }

  void pick_row(std::size_t row) {
    const std::size_t width = grid_.filled_width(row);
    const std::size_t before = places_.size();
    for (std::size_t column = 0; column < width; ++column) {
      const std::string_view cell = grid_.cell(row, column);
      if (!text::is_meant_as_number(cell)) {
        const bool leads = places_.size() == before;
        if (leads ? cell.empty() : text::heading_key(cell) == "mw") continue;
        if (column + 1 < width && !text::is_placeholder(cell) && (leads || !label_number(cell).empty())) {
          require_order(row, column);
          continue;
        }
      }
      const std::string_view heading = header_ ? grid_.cell(*header_, column) : "";
      const bool counts = column == 0 && width > 1 && text::is_among(text::heading_key(heading), kPeriodHeadings);
      if (!counts && (width == 1 || !is_summary(heading))) places_.push_back({row, column});
    }
    ++rows_;
  }

  void drop_counting_column() {
    std::vector<Place> kept;
    std::size_t count = grid_.cell(places_[0].row, places_[0].column) == "0" ? 0 : 1;
    for (std::size_t k = 0; k < places_.size(); ++k) {
      if (k > 0 && places_[k].row == places_[k - 1].row) {
        kept.push_back(places_[k]);
      } else if (grid_.cell(places_[k].row, places_[k].column) != std::to_string(count++)) {
        return;
      }
    }
    if (rows_ > 1) places_ = std::move(kept);
  }

  tables::Grid grid_;
  std::size_t periods_;
  std::vector<Place> places_;
  std::size_t rows_ = 0;
  std::optional<std::size_t> header_;

  std::string stem_, number_, first_number_;
};

/// Turns "P = [1 2; 3 4];" and "array([1., 2.])" into rows of numbers between spaces, if the text is such a list.
bool unwrap_list(std::string& text) {
  const std::size_t open = text.find('[');
  const std::size_t close = text.rfind(']');
  if (close == std::string::npos || open > close || text::is_letter(text[open + 1]) ||
      std::ranges::count(text, '[') != std::ranges::count(text, ']') || text.find("[[[") != std::string::npos ||
      text.find_first_not_of(")';\n ", close + 1) != std::string::npos) {
    return false;
  }
  text.resize(close);
  for (std::size_t k = 0; k < text.size(); ++k) {
    char& c = text[k];
    if (k > open && (c == ';' || c == ']')) c = '\n';
    if (c != '\n' && (k < open || c == '[' || c == ',')) c = ' ';
  }
  return true;
}

/// For "P1 = 300, P2 = 400".
std::string without_equals_signs(std::string text) {
  for (std::size_t k = 0; k < text.size(); ++k) {
    if (text[k] == '=' || text[k] == ';' || (text[k] == ',' && !text::is_digit(text[k + 1]))) text[k] = ' ';
  }
  return text;
}

SolutionFile from_text(const std::string& text, const std::string& origin, std::size_t expected, std::size_t periods) {
  Picker first(tables::parse_grid(text, origin), periods);
  if (first.pick(expected) == expected) return first.read();
  // A comma is either a delimiter or a part of a number, and only the count can tell.
  for (const char delimiter : {tables::Grid::kSpaces, ',', '='}) {
    if (text.find(delimiter == '=' ? '=' : ',') == std::string::npos) continue;
    std::optional<Picker> other;
    try {
      other.emplace(delimiter == '=' ? tables::parse_grid(without_equals_signs(text), origin, tables::Grid::kSpaces)
                                     : tables::parse_grid(text, origin, delimiter),
                    periods);
      if (other->pick(expected) != expected) continue;
    } catch (const InputError&) {
      continue;
    }
    return other->read();
  }
  return first.read();
}

}  // namespace

SolutionFile solution_from_document(tables::Document document, std::size_t expected_count, std::size_t periods) {
  const std::string origin = document.origin;
  std::string text = std::move(document.text);
  if (text::looks_like_json(text)) {
    std::size_t rows = 1;
    std::optional<SolutionFile> solution;
    try {
      solution = from_json(text, rows);
    } catch (const InputError& error) {
      // MATLAB and NumPy print lists without commas.
      const bool malformed = std::string_view(error.what()).find("not valid JSON") != std::string_view::npos;
      const bool other_list = malformed && text::trimmed(text).starts_with('[') && unwrap_list(text);
      if (!other_list) throw InputError(fmt::format("{}: {}", origin, error.what()));
    }
    if (solution) require_rows_are_periods(rows, solution->values.size(), periods, origin);
    if (solution) return *solution;
  } else if (!text.empty() && !unwrap_list(text)) {
    return from_text(text, origin, expected_count, periods);
  }
  Picker picker(
      text.empty() ? tables::table_of(std::move(document)) : tables::parse_grid(text, origin, tables::Grid::kSpaces),
      periods);
  picker.pick(expected_count);
  return picker.read();
}

SolutionFile read_solution_file(const std::string& path, std::size_t expected_count, std::size_t periods,
                                const text::Notify& notify) {
  return solution_from_document(tables::read_document(path, notify), expected_count, periods);
}

}  // namespace gridswarm::imports
