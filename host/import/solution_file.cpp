#include "host/import/solution_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "gridswarm/error.hpp"
#include "host/import/measure.hpp"
#include "host/limits/limits.hpp"
#include "host/tables/document.hpp"
#include "host/tables/timestamp.hpp"
#include "host/text/json.hpp"

namespace gridswarm::imports {
namespace {

constexpr std::string_view kOutputHeadings =
    "output outputmw p pmw pg pi power powermw poweroutput mw dispatch generation value solution x outputkw pkw "
    "powerkw kw";
constexpr std::string_view kPeriodHeadings = "period hour hours h t time interval timestamp datetime snapshot";
constexpr std::string_view kUnitHeadings = "unit units unitno name no number generator gen i id unitname";
constexpr std::string_view kSavedDetails = "time kind bus to_bus cost price stored_mwh flow_mw limit_mw";

/// As a schedule is printed for a unit that does not run.
bool is_off(std::string_view cell) { return text::folded(cell) == "off"; }

bool is_output(std::string_view cell) { return text::is_meant_as_number(cell) || is_off(cell); }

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

/// Whether the row is the header that `save` writes.
bool is_saved_header(const tables::Grid& grid, std::size_t row) {
  return grid.cell(row, 0) == "period" && grid.cell(row, 1) == "index" && grid.cell(row, 2) == "name" &&
         grid.cell(row, 3) == "output_mw";
}

bool is_saved_schedule(const tables::Grid& sheet) { return is_saved_header(sheet, 0); }

struct Place {
  std::size_t row;
  std::size_t column;
  std::string_view label;
  double period = 0;
};

/// Finds the cells of a table that hold the solution.
class Picker {
 public:
  Picker(tables::Grid grid, std::size_t periods, const OutputNames& names)
      : grid_(std::move(grid)), periods_(periods), names_(names) {}

  std::size_t pick(std::size_t expected_count) {
    expected_ = expected_count;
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
      if (!grid_.is_comment(row) && !leaves_out(grid_.cell(row, 0))) pick_row(row);
    }
    if (places_.size() == expected_count + rows_) drop_counting_column();
    return places_.size();
  }

  [[nodiscard]] SolutionFile read(const text::Notify& notify) const {
    if (places_.empty()) grid_.fail("there are no numbers in it");
    if (!has_periods_across_) require_rows_are_periods(rows_, places_.size(), periods_, grid_.origin());
    SolutionFile solution;
    std::map<std::size_t, double> factors;
    for (const Place& place : in_order(notify)) {
      if (!factors.contains(place.column)) factors[place.column] = megawatts_in(place.column, notify);
      const double factor = factors[place.column];
      constexpr text::PrintedNumber kExactZero{0, 12};
      const text::PrintedNumber number =
          is_off(grid_.cell(place.row, place.column)) ? kExactZero : grid_.printed(place.row, place.column);
      append(solution,
             {scaled(number.value, factor), number.decimals - static_cast<int>(std::lround(std::log10(factor)))});
    }
    if (!left_out_.empty()) notify("these are not read as outputs: " + quoted_list(left_out_));
    return solution;
  }

 private:
  /// Numbers, perhaps after a label.
  [[nodiscard]] bool is_data(std::size_t row) const {
    if (grid_.is_comment(row)) return false;
    const std::size_t start = grid_.cell(row, 0).empty() ? 1 : 0;
    return is_output(grid_.cell(row, start)) ||
           (is_output(grid_.cell(row, start + 1)) &&
            (grid_.filled_width(row) == start + 2 || is_output(grid_.cell(row, grid_.filled_width(row) - 1)) ||
             is_label(grid_.cell(row, start)) || text::heading_key(grid_.cell(row, start + 2)) == "mw"));
  }

  /// Such as "-, MW, $/h".
  [[nodiscard]] bool is_units_row(std::size_t row) const {
    for (std::size_t column = 0; column < grid_.width(row); ++column) {
      const std::string_view cell = grid_.cell(row, column);
      if (!is_measure(cell) && cell.find('/') == std::string_view::npos) return false;
    }
    return column_among(row, "mw kw gw pu") || text::heading_key(grid_.row_text(row)).empty();
  }

  [[nodiscard]] std::optional<std::size_t> column_among(std::size_t row, std::string_view headings) const {
    for (std::size_t column = 0; column < grid_.width(row); ++column) {
      if (text::is_among(text::heading_key(grid_.cell(row, column)), headings)) return column;
    }
    return std::nullopt;
  }

  /// A name, or a word that ends with a number.
  [[nodiscard]] bool is_label(std::string_view cell) const {
    const std::string key = text::heading_key(cell);
    return names_.find(cell) || (!key.empty() && text::is_digit(key.back()));
  }

  /// The rows and columns that papers print beside a dispatch. A unit may have such a name too.
  [[nodiscard]] bool is_summary(std::string_view label) const {
    const std::string key = text::heading_key(label);
    const Statistic statistic = statistic_named(label);
    return !names_.find(label) &&
           (key.starts_with("total") || statistic == Statistic::kTotal || statistic == Statistic::kOther ||
            text::is_among(key,
                           "cost fuelcost loss losses ploss pl powerloss demand load pd emission objective price"));
  }

  bool leaves_out(std::string_view label) {
    if (!is_summary(label)) return false;
    if (std::ranges::count(left_out_, label) == 0) left_out_.emplace_back(label);
    return true;
  }

  /// Between spaces, the words of a title may line up with the numbers by chance.
  void take_header(std::size_t row) {
    header_ = row;
    std::vector<std::string> words;
    for (std::size_t column = 0; column < grid_.width(row); ++column) {
      const std::string_view cell = grid_.cell(row, column);
      if (!is_summary(cell) && !text::is_among(text::heading_key(cell), kPeriodHeadings)) words.emplace_back(cell);
    }
    header_has_labels_ = grid_.delimiter() != tables::Grid::kSpaces || names_.may_be_labels(words);
  }

  [[nodiscard]] double time_in(std::size_t row, std::size_t column) const {
    if (text::is_number(grid_.cell(row, column))) return grid_.number(row, column);
    // Only a date that starts with its year has one reading.
    const auto stamp = tables::parse_timestamp(grid_.cell(row, column), tables::DateOrder::kMonthFirst);
    if (!stamp || !stamp->day || grid_.cell(row, column).find_first_not_of("0123456789") != 4) return 0;
    return 1.0 * *stamp->day * tables::kSecondsInDay + stamp->second.value_or(0) - stamp->utc_offset.value_or(0);
  }

  /// The column that holds the case's names, or else that looks as if it should.
  [[nodiscard]] std::optional<std::size_t> label_column(std::size_t header, std::size_t output,
                                                        std::optional<std::size_t> period) const {
    const std::size_t sample = places_.empty() ? header : places_[0].row;
    for (std::size_t column = 0; column < grid_.width(header); ++column) {
      const std::string_view cell = grid_.cell(sample, column);
      const bool may_name = !text::is_number(cell) || text::heading_key(grid_.cell(header, column)) == "name";
      if (column != output && column != period && may_name && names_.find(cell)) return column;
    }
    if (const std::optional<std::size_t> unit = column_among(header, kUnitHeadings)) return unit;
    const bool is_label = !text::is_number(grid_.cell(sample, 0)) || (grid_.cell(header, 0).empty() && periods_ == 1);
    return output != 0 && period != 0U && is_label && !tables::is_timestamp(grid_.cell(sample, 0))
               ? std::optional<std::size_t>(0)
               : std::nullopt;
  }

  /// Puts the periods in order, and within each the outputs in the order of the case.
  [[nodiscard]] std::vector<Place> in_order(const text::Notify& notify) const {
    std::vector<Place> places = places_, ordered;
    const bool is_even = places.size() == expected_ && expected_ % periods_ == 0;
    std::map<double, std::size_t> counts;
    for (const Place& place : places) ++counts[place.period];
    // Hours that start again, or that pass midnight, are in order already.
    if (is_even && counts.size() == periods_ && !passes_midnight()) {
      std::ranges::stable_sort(places, {}, &Place::period);
    }
    const std::size_t width = expected_ / periods_;
    if (!is_even || std::ranges::all_of(places, &std::string_view::empty, &Place::label)) return places;
    std::vector<std::string> labels;
    std::vector<std::size_t> order;
    for (std::size_t first = 0; first < places.size(); first += width) {
      std::vector<std::string> these(width);
      for (std::size_t k = 0; k < width; ++k) these[k] = places[first + k].label;
      try {
        if (these != labels) order = names_.order_of(these, first == 0 ? notify : text::Notify());
      } catch (const InputError& error) {
        grid_.fail(error.message());
      }
      labels = std::move(these);
      for (const std::size_t k : order) ordered.push_back(places[first + k]);
    }
    return ordered;
  }

  [[nodiscard]] bool passes_midnight() const {
    const auto falls = [](const Place& one, const Place& next) { return one.period - next.period == 23; };
    return periods_ < 24 ? std::ranges::adjacent_find(places_, falls) != places_.end()
                         : periods_ == 24 && places_.front().period == places_.back().period + 1;
  }

  /// The factor that turns the numbers of a column into MW.
  [[nodiscard]] double megawatts_in(std::size_t column, const text::Notify& notify) const {
    if (!header_ || names_.empty()) return 1;
    const std::string_view heading = grid_.cell(*header_, column);
    const bool has_units =
        *header_ + 1 < grid_.rows() && is_units_row(*header_ + 1) && grid_.width(*header_ + 1) == grid_.width(*header_);
    const std::size_t bracket = is_long_form_ ? 0 : std::min(heading.find_first_of("(["), heading.size());
    const std::string units =
        fmt::format("{} {}", heading.substr(bracket), has_units ? grid_.cell(*header_ + 1, column) : "");
    const StatedUnits measure = measure_of(units);
    if (measure.share == StatedUnits::Share::kPercent)
      grid_.fail(*header_, column, "the outputs must be in MW; convert the column, and its heading");
    const double factor = measure.power().value_or(1);
    if (measure.share == StatedUnits::Share::kPerUnit)
      notify(fmt::format("warning: {} is per unit, and is not converted", text::excerpt(heading)));
    if (factor != 1) notify(fmt::format("{} is multiplied by {:g} to give MW", text::excerpt(heading), factor));
    return factor;
  }

  /// The column under a heading such as "P (MW)", unless the row is only a title that has such a word.
  [[nodiscard]] std::optional<std::size_t> output_column(std::size_t header) const {
    const std::optional<std::size_t> output = column_among(header, kOutputHeadings);
    const std::size_t width = grid_.width(header);
    if (!output || header + 1 == grid_.rows() || is_data(header)) return std::nullopt;
    const bool spaced = grid_.delimiter() == tables::Grid::kSpaces;
    const std::size_t sample = header + 2 < grid_.rows() && is_units_row(header + 1) ? header + 2 : header + 1;
    if ((spaced || width == 1) && grid_.filled_width(sample) != width) return std::nullopt;
    if (spaced && expected_ > 1 && sample + 1 == grid_.rows()) return std::nullopt;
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
    header_ = header;
    is_long_form_ = true;
    const std::optional<std::size_t> period = column_among(header, kPeriodHeadings);
    const std::optional<std::size_t> index = column_among(header, "index");
    const bool is_saved = is_saved_header(grid_, header);
    for (std::size_t row = header + 1; row < grid_.rows(); ++row) {
      const bool units = row == header + 1 && (text::heading_key(grid_.cell(row, output)) == "mw" || is_units_row(row));
      if (units || grid_.is_comment(row) || leaves_out(grid_.cell(row, 0))) continue;
      if (is_saved && grid_.cell(row, *index).empty() && grid_.cell(row, output).empty()) continue;  // A bus or line.
      grid_.require_aligned(row, header);
      places_.push_back({row, output, {}, period ? time_in(row, *period) : 0});
    }
    if (index) {
      const auto key = [&](const Place& place) { return std::pair(place.period, grid_.number(place.row, *index)); };
      std::ranges::stable_sort(places_, {}, key);
      const auto twice = std::ranges::adjacent_find(places_, {}, key);
      if (twice != places_.end()) grid_.fail(twice[1].row, *index, "this output is given twice");
    }
    const std::optional<std::size_t> label =
        is_saved ? column_among(header, "name") : label_column(header, output, period);
    for (Place& place : places_) place.label = label ? grid_.cell(place.row, *label) : "";
    for (std::size_t column = 0; column < grid_.filled_width(header); ++column) {
      if (is_saved && text::is_among(grid_.cell(header, column), kSavedDetails)) continue;
      if (column != output && column != period && column != index && column != label)
        left_out_.emplace_back(grid_.cell(header, column));
    }
    rows_ = 1;
  }

  void pick_row(std::size_t row) {
    const std::size_t width = grid_.filled_width(row);
    std::vector<Place> found;
    std::string_view label;
    double period = 0;
    for (std::size_t column = 0; column < width; ++column) {
      const std::string_view cell = grid_.cell(row, column);
      const std::string_view heading = header_ ? grid_.cell(*header_, column) : "";
      if (column == 0 && width > 1 && text::is_among(text::heading_key(heading), kPeriodHeadings) &&
          !names_.find(heading)) {
        period = time_in(row, column);
        continue;
      }
      if (!is_output(cell)) {
        if (found.empty() ? cell.empty() : text::heading_key(cell) == "mw") continue;
        if (column + 1 < width && !text::is_placeholder(cell) && (found.empty() || is_label(cell))) {
          if (!names_.find(label)) label = cell;
          continue;
        }
      }
      if (width == 1 || !leaves_out(heading)) found.push_back({row, column, std::exchange(label, {}), period});
    }
    label_row(found);
    places_.insert(places_.end(), found.begin(), found.end());
    ++rows_;
  }

  /// A label in front of several numbers names a unit whose periods run across, or else only the row.
  void label_row(std::vector<Place>& row) {
    const bool has_one_label =
        !row.empty() && std::ranges::all_of(row.begin() + 1, row.end(), &std::string_view::empty, &Place::label);
    if (!has_one_label || (row.size() == 1 && expected_ > periods_)) return;
    const std::string_view label = row[0].label;
    const bool is_unit = periods_ > 1 && row.size() == periods_ && names_.find(label);
    has_periods_across_ = has_periods_across_ || is_unit;
    for (std::size_t k = 0; k < row.size(); ++k) {
      row[k].label = is_unit ? label : header_has_labels_ ? grid_.cell(*header_, row[k].column) : "";
      if (is_unit) row[k].period = static_cast<double>(k);
    }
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
  const OutputNames& names_;
  std::size_t expected_ = 0;
  std::vector<Place> places_;
  std::size_t rows_ = 0;
  std::optional<std::size_t> header_;
  bool header_has_labels_ = false, is_long_form_ = false, has_periods_across_ = false;
  std::vector<std::string> left_out_;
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

SolutionFile from_text(const std::string& text, const std::string& origin, std::size_t expected, std::size_t periods,
                       const OutputNames& names, const text::Notify& notify) {
  Picker first(tables::parse_grid(text, origin), periods, names);
  if (first.pick(expected) == expected) return first.read(notify);
  // A comma is either a delimiter or a part of a number, and only the count can tell.
  for (const char delimiter : {tables::Grid::kSpaces, ',', '='}) {
    if (text.find(delimiter == '=' ? '=' : ',') == std::string::npos) continue;
    std::optional<Picker> other;
    try {
      other.emplace(delimiter == '=' ? tables::parse_grid(without_equals_signs(text), origin, tables::Grid::kSpaces)
                                     : tables::parse_grid(text, origin, delimiter),
                    periods, names);
      if (other->pick(expected) != expected) continue;
    } catch (const InputError&) {
      continue;
    }
    return other->read(notify);
  }
  return first.read(notify);
}

}  // namespace

SolutionFile solution_from_document(tables::Document document, std::size_t expected_count, std::size_t periods,
                                    const OutputNames& names, const text::Notify& on_notice) {
  const std::string origin = document.origin;
  const text::Notify notify = notices_about(origin, on_notice);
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
    return from_text(text, origin, expected_count, periods, names, notify);
  }
  Picker picker(text.empty() ? tables::table_of(std::move(document), is_saved_schedule)
                             : tables::parse_grid(text, origin, tables::Grid::kSpaces),
                periods, names);
  picker.pick(expected_count);
  return picker.read(notify);
}

}  // namespace gridswarm::imports
