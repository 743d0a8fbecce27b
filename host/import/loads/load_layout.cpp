#include "host/import/loads/load_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <set>

#include "host/import/labels.hpp"
#include "host/import/measure.hpp"
#include "host/import/units/unit_columns.hpp"
#include "host/limits/limits.hpp"
#include "host/tables/timestamp.hpp"

namespace gridswarm::imports {
namespace {

using Role = LoadColumn::Role;

constexpr std::string_view kZoneWords =
    "zone zones region area bus node country state location loadarea loadzone subregion";

Role role_by_heading(std::string_view heading) {
  static constexpr std::array<std::pair<Role, std::string_view>, 8> kRoles = {{
      {Role::kYear, "year yr jahr"},
      {Role::kMonth, "month mo monat"},
      {Role::kDay, "day dy dayofmonth dayofyear dayno daynumber tag"},
      {Role::kHour,
       "hour hours hr hrs h he hourending hourend hrend hourbeginning hourofday hournumber hourno oprhr hora heure "
       "stunde"},
      {Role::kMinute, "minute minutes"},
      {Role::kPeriod,
       "period periods interval t time times timeindex timeperiod timestep timeslot slot step snapshot "
       "settlementperiod tradingperiod periodid block timeblock zeit"},
      {Role::kTimeZone, "timezone tz"},
      {Role::kLabel, "ptid id no sno index unnamed0 weekday dayofweek week holiday scenario"},
  }};
  const std::string key = text::heading_key(heading);
  if (text::is_among(key, "time t timeinhours timeh timehr timemin")) {
    const std::string lower = text::folded(heading);
    if (lower.find("min") != std::string::npos) return Role::kMinute;
    if (lower.find('h') != std::string::npos) return Role::kHour;
  }
  for (const auto& [role, keys] : kRoles) {
    if (text::is_among(key, keys)) return role;
  }
  for (const std::string_view end : {"", "name", "id", "code"}) {
    if (key.ends_with(end) && text::is_among(key.substr(0, key.size() - end.size()), kZoneWords)) return Role::kZone;
  }
  return key == "name" ? Role::kZone : Role::kUnused;
}

bool is_time_or_number(std::string_view cell) { return text::is_meant_as_number(cell) || tables::is_timestamp(cell); }

/// Whether the texts are whole numbers that count from 0 or 1, in order unless `in_any_order`.
bool are_counted(const std::vector<std::string_view>& texts, bool in_any_order) {
  std::vector<double> numbers;
  numbers.reserve(texts.size());
  for (const std::string_view one : texts) numbers.push_back(period_number_in(one).value_or(-1));
  if (in_any_order) std::ranges::sort(numbers);
  return numbers.size() > 1 && (numbers[0] == 0 || numbers[0] == 1) &&
         std::ranges::adjacent_find(numbers, [](double one, double next) { return next != one + 1; }) == numbers.end();
}

std::vector<std::string_view> cells_down(const tables::Grid& grid, std::size_t column, std::size_t first,
                                         std::size_t most) {
  std::vector<std::string_view> cells;
  for (std::size_t row = first; row < grid.rows() && cells.size() < most; ++row) {
    const bool is_summary = statistic_named(grid.cell(row, 0)) != Statistic::kNone && row > first;
    if (!grid.is_comment(row) && !is_summary) cells.push_back(grid.cell(row, column));
  }
  return cells;
}

bool is_row_of_units(const tables::Grid& grid, std::size_t row) {
  for (std::size_t column = 0; column < grid.width(row); ++column) {
    if (!is_measure(grid.cell(row, column))) return false;
  }
  return true;
}

/// The row with a heading such as "Load", which has numbers below it.
std::optional<std::size_t> row_headed_demand(const tables::Grid& grid) {
  for (std::size_t row = 0; row + 1 < grid.rows() && row < limits::kTitleRows; ++row) {
    for (std::size_t column = 0; column < grid.width(row); ++column) {
      if (field_of(grid.cell(row, column)) != Field::kDemand) continue;
      const std::string_view below = grid.cell(row + 1, column);
      const bool is_title = grid.filled_width(row) == 1 && grid.filled_width(row + 1) > 1;
      if (!is_title && text::is_meant_as_number(below)) return row;
      if (is_title || !is_measure(below)) continue;
      if (grid.numbers_in(row + 1) > 0) return row;
      if (row + 2 < grid.rows() && text::is_meant_as_number(grid.cell(row + 2, column)) &&
          role_by_heading(grid.cell(row + 1, 0)) != Role::kPeriod)
        return row;
    }
  }
  return std::nullopt;
}

/// One row of numbers, perhaps after their count or with the heading in front.
bool is_lone_row(const tables::Grid& grid) {
  if (grid.rows() == 0) return false;
  const std::size_t last = grid.rows() - 1, width = grid.filled_width(last);
  const bool headed = field_of(grid.cell(last, 0)) == Field::kDemand;
  const bool below_title = last == 1 && grid.filled_width(0) == 1 && grid.numbers_in(last) == width;
  // "1,800" would pass for two periods.
  const std::size_t fewest = (grid.delimiter() == ',' ? 3 : 2) + (headed ? 1 : 0);
  return (headed || last == 0 || below_title) && width >= fewest && text::is_meant_as_number(grid.cell(last, 1)) &&
         !tables::is_timestamp(grid.cell(last, 0));
}

/// Whether the commas in "850,5" and "900,25" are decimal marks, and not those of "1,850" and "2,900".
bool has_decimal_commas(const tables::Grid& grid, const tables::Grid& unsplit) {
  const std::size_t first = unsplit.rows() > 0 && unsplit.numbers_in(0) == 0 ? 1 : 0;
  if (grid.rows() != unsplit.rows() || grid.rows() < 2 || (first == 1 && grid.width(0) > 1)) return false;
  if (grid.cell(0, 0).empty()) return false;  // pandas leaves the heading of its index empty.
  for (std::size_t row = first; row < unsplit.rows(); ++row) {
    if (unsplit.width(row) != 1 || unsplit.numbers_in(row) != 1) return false;
  }
  return !are_counted(cells_down(grid, 0, first, grid.rows()), true);
}

class LoadFinder {
 public:
  LoadFinder(tables::Grid& grid, const text::Notify& notify) : grid_(grid), notify_(notify) {}

  LoadLayout find(bool has_chosen_columns) {
    find_rows();
    const std::size_t model = layout_.header.value_or(layout_.first_row);
    if (grid_.width(model) > limits::kPeriods + 1) grid_.fail(model, "the columns exceed the limit on periods");
    layout_.columns.resize(grid_.width(model));
    for (std::size_t column = 0; column < layout_.columns.size(); ++column) describe(column);
    keep_one_clock();
    layout_.periods_run_across = periods_run_across(has_chosen_columns);
    if (!layout_.periods_run_across) take_index_as_period();
    return std::move(layout_);
  }

 private:
  [[nodiscard]] std::string_view heading(std::size_t column) const {
    return layout_.header ? grid_.cell(*layout_.header, column) : "";
  }
  [[nodiscard]] std::vector<std::string_view> sample(std::size_t column) const {
    constexpr std::size_t kSampleRows = 200;
    return cells_down(grid_, column, layout_.first_row, kSampleRows);
  }

  [[nodiscard]] std::size_t values_in(std::size_t row) const {
    std::size_t count = 0;
    for (std::size_t column = 0; column < grid_.width(row); ++column)
      count += is_time_or_number(grid_.cell(row, column));
    return count;
  }

  /// As "01:00, n/a" above "02:00, 260". If it passed for the header, a period would be lost.
  [[nodiscard]] bool is_first_period_with_a_bad_value(std::size_t row) const {
    if (row + 1 == grid_.rows() || grid_.numbers_in(row + 1) == 0 || grid_.width(row) != grid_.width(row + 1))
      return false;
    const std::string_view first = grid_.cell(row, 0);
    const std::string_view below = grid_.cell(row + 1, 0);
    if (grid_.width(row) == 1) return !first.empty() && text::is_placeholder(first);
    const auto is_alike = [](char a, char b) { return a == b || (text::is_digit(a) && text::is_digit(b)); };
    return tables::is_timestamp(first) && std::ranges::equal(first, below, is_alike);
  }

  /// A header may hold numbers and times too, as in "Date, 1, 2" or ", 00:00, 01:00".
  [[nodiscard]] bool starts_loads(std::size_t row) const {
    const std::size_t values = values_in(row), next = row + 1;
    if (grid_.is_comment(row)) return false;
    if (is_first_period_with_a_bad_value(row)) return true;
    if (values == 0) return false;
    if (next == grid_.rows()) return true;
    if (grid_.filled_width(row) == 1 && grid_.filled_width(next) > 1 && grid_.width(row) != grid_.width(next))
      return false;
    if (values == grid_.filled_width(row) && grid_.numbers_in(row) > 0) return !counts_across(row);
    if (values_in(next) == 0 || grid_.numbers_in(row) == 0) return false;
    const std::string_view first = grid_.cell(row, 0);
    if (is_time_or_number(first) || period_number_in(first)) return true;
    if (grid_.width(row) != grid_.width(next) || role_by_heading(first) != Role::kUnused || counts_across(row))
      return false;
    for (std::size_t column = 0; column < grid_.width(row); ++column) {
      if (!is_time_or_number(grid_.cell(row, column)) && is_time_or_number(grid_.cell(next, column))) return false;
    }
    return true;
  }

  [[nodiscard]] bool counts_across(std::size_t row) const {
    std::vector<std::string_view> cells;
    for (std::size_t column = text::is_number(grid_.cell(row, 0)) ? 0 : 1; column < grid_.filled_width(row); ++column) {
      cells.push_back(grid_.cell(row, column));
    }
    return cells.size() > 2 && are_counted(cells, false);
  }

  void find_rows() {
    std::size_t& first = layout_.first_row;
    std::optional<std::size_t>& header = layout_.header;
    header = row_headed_demand(grid_);
    if (header) {
      first = *header + (is_row_of_units(grid_, *header + 1) ? 2 : 1);
    } else {
      while (first < std::min(grid_.rows(), limits::kTitleRows) && !starts_loads(first)) ++first;
      if (first == grid_.rows() || first == limits::kTitleRows) grid_.fail("there are no demands in it");
      const auto fits = [&](std::size_t row) {
        return grid_.width(row) >= grid_.filled_width(first) &&
               (grid_.filled_width(row) > 1 || grid_.filled_width(first) == 1) &&
               (grid_.width(first) > 1 || grid_.filled_width(row) == 1) && !grid_.is_comment(row);
      };
      if (first > 0 && fits(first - 1)) header = first - 1;
      if (header > 0U && fits(first - 2) && is_row_of_units(grid_, first - 1) &&
          grid_.filled_width(first - 2) >= grid_.filled_width(first - 1))
        --*header;
    }
    if (first == grid_.rows()) grid_.fail("there are no demands in it");
    if (header) grid_.set_header(*header);
    report_titles(grid_, header.value_or(first), notify_);
  }

  void describe(std::size_t index) {
    LoadColumn& column = layout_.columns[index];
    column.name = heading(index).empty() ? fmt::format("column {}", index + 1) : std::string(heading(index));
    column.units = heading(index);
    if (layout_.header && *layout_.header + 1 < layout_.first_row) {
      column.units += fmt::format(" ({})", grid_.cell(*layout_.header + 1, index));
    }
    column.role = role_of(index);
  }

  [[nodiscard]] Role role_of(std::size_t column) const {
    const std::vector<std::string_view> cells = sample(column);
    if (field_of(heading(column)) == Field::kDemand) return Role::kLoad;
    const auto filled = std::ranges::find_if_not(cells, &std::string_view::empty);
    if (filled == cells.end()) return Role::kUnused;
    const std::string_view first = *filled;
    const bool is_stamp =
        tables::is_timestamp(first) || (tables::timestamp_of_digits(first) && (column == 0 || is_about_time(column)));
    if (is_stamp || holds_serial_dates(column, first)) return Role::kStamp;
    const Role role = role_by_heading(layout_.columns[column].units);
    if (tables::summer_time_of(first) && role != Role::kZone) return Role::kTimeZone;
    if (role == Role::kZone || role == Role::kLabel || role == Role::kDay) return role;
    if (role == Role::kMonth && tables::month_named(first)) return role;
    if (role != Role::kUnused) return period_number_in(first) && role != Role::kTimeZone ? role : Role::kLabel;
    const auto numbers = std::ranges::count_if(cells, text::is_meant_as_number);
    const auto gaps = std::ranges::count_if(cells, text::is_placeholder);
    if (2 * numbers >= std::ssize(cells) || layout_.columns.size() == 1) return Role::kLoad;
    // A few settings beside the series are no series, but a series may have many gaps.
    return numbers > 0 && numbers + gaps == std::ssize(cells) && 10 * numbers > gaps ? Role::kLoad : Role::kLabel;
  }

  [[nodiscard]] bool is_about_time(std::size_t column) const {
    const std::string key = text::heading_key(heading(column));
    return key.find("date") != std::string::npos || key.find("time") != std::string::npos;
  }

  /// Under "time", whole numbers of this size may count seconds.
  [[nodiscard]] bool holds_serial_dates(std::size_t column, std::string_view first) const {
    const std::string key = text::heading_key(heading(column));
    if (!tables::timestamp_of_serial(first) || duration_in(heading(column))) return false;
    const auto has_time = [](std::string_view cell) {
      return tables::timestamp_of_serial(cell).value_or(tables::Timestamp{}).second > 0;
    };
    return text::is_among(key, "date datetime timestamp") ||
           (key == "time" && std::ranges::any_of(sample(column), has_time));
  }

  /// What a column of stamps gives: a date, a time of day, or both.
  [[nodiscard]] std::pair<bool, bool> date_and_time_in(std::size_t column) const {
    bool has_date = false, has_time = false;
    for (const std::string_view cell : sample(column)) {
      for (const auto& stamp : {tables::timestamp_of_digits(cell), tables::timestamp_of_serial(cell),
                                tables::parse_timestamp(cell, tables::DateOrder::kMonthFirst),
                                tables::parse_timestamp(cell, tables::DateOrder::kDayFirst)}) {
        has_date = has_date || (stamp && stamp->day);
        // A date is often saved with the time 00:00.
        has_time = has_time || (stamp && stamp->second && (!stamp->day || stamp->second != 0));
      }
    }
    return {has_date, has_time};
  }

  /// Exports give the time in several ways at once. The first that is complete counts.
  void keep_one_clock() {
    std::vector<std::size_t> stamps = layout_.all(Role::kStamp);
    std::stable_partition(stamps.begin(), stamps.end(),
                          [this](std::size_t column) { return date_and_time_in(column) == std::pair(true, true); });
    for (const std::size_t column : stamps) {
      const auto [has_date, has_time] = date_and_time_in(column);
      if ((has_date && has_date_) || (has_time && has_time_)) {
        layout_.columns[column].role = Role::kUnused;
        continue;
      }
      has_date_ = has_date_ || has_date;
      has_time_ = has_time_ || has_time;
    }
    std::set<Role> seen;
    for (LoadColumn& column : layout_.columns) {
      if (column.role < Role::kTimeZone) continue;
      const bool is_known = column.role >= Role::kHour ? has_time_ : column.role >= Role::kYear && has_date_;
      if (is_known || !seen.insert(column.role).second) column.role = Role::kUnused;
    }
    // Beside hours, periods either divide the hour or only count the rows.
    const std::optional<std::size_t> period = layout_.find(Role::kPeriod);
    if (!period || !layout_.find(Role::kHour)) return;
    const std::vector<std::string_view> hours = sample(*layout_.find(Role::kHour));
    const auto is_large = [](std::string_view cell) { return period_number_in(cell) > 12; };
    if (layout_.find(Role::kMinute) || std::ranges::adjacent_find(hours) == hours.end() ||
        std::ranges::any_of(sample(*period), is_large)) {
      layout_.columns[*period].role = Role::kUnused;
    }
  }

  [[nodiscard]] bool periods_run_across(bool has_chosen_columns) const {
    std::vector<std::string_view> headings;
    for (const std::size_t column : layout_.all(Role::kLoad)) {
      if (statistic_named(heading(column)) == Statistic::kNone) headings.push_back(heading(column));
    }
    const std::size_t count = headings.size();
    if (count < 2) return false;
    if (std::ranges::all_of(headings, tables::is_timestamp)) return true;
    if (has_time_ || layout_.find(Role::kHour) || layout_.find(Role::kPeriod)) return false;
    const bool fills_day = count == 24 || count == 25 || count == 48 || count == 96 || count == 288;
    if (!layout_.header) return fills_day && !are_counted(sample(0), true);
    const auto is_numbered = [](std::string_view one) { return period_number_in(one).has_value(); };
    if (!std::ranges::all_of(headings, is_numbered)) return false;
    if (!text::is_number(headings[0])) return true;
    if (!are_counted(headings, true)) return false;
    if (text::is_number(grid_.cell(layout_.first_row, 0)) && heading(0).empty()) return false;
    const bool has_days = has_date_ || layout_.find(Role::kDay);
    return fills_day || !has_days || !has_chosen_columns;
  }

  /// A first column that counts the rows, under any heading or none.
  void take_index_as_period() {
    LoadColumn& first = layout_.columns[0];
    if (layout_.columns.size() < 2 || (first.role != Role::kLoad && first.role != Role::kLabel) ||
        field_of(first.name) == Field::kDemand)
      return;
    const bool is_index = layout_.header && heading(0).empty() && period_number_in(grid_.cell(layout_.first_row, 0));
    if (!is_index && !are_counted(cells_down(grid_, 0, layout_.first_row, grid_.rows()), true)) return;
    const bool has_clock =
        std::ranges::any_of(layout_.columns, [](const LoadColumn& one) { return one.role >= Role::kStamp; });
    first.role = has_clock ? Role::kUnused : Role::kPeriod;
  }

  tables::Grid& grid_;
  const text::Notify& notify_;
  LoadLayout layout_;
  bool has_date_ = false, has_time_ = false;  ///< In the columns of stamps.
};

}  // namespace

std::vector<std::size_t> LoadLayout::all(Role role) const {
  std::vector<std::size_t> found;
  for (std::size_t k = 0; k < columns.size(); ++k) {
    if (columns[k].role == role) found.push_back(k);
  }
  return found;
}

std::optional<std::size_t> LoadLayout::find(Role role) const {
  const auto found = std::ranges::find(columns, role, &LoadColumn::role);
  return found == columns.end() ? std::nullopt : std::optional<std::size_t>(found - columns.begin());
}

tables::Grid load_table_of(tables::Document document, const text::Notify& notify) {
  if (document.sheets.size() > 1) {
    tables::Grid sheet = tables::table_of(std::move(document),
                                          [](const tables::Grid& one) { return row_headed_demand(one).has_value(); });
    notify("the demands are read from " + sheet.origin() + ", and nothing from the other sheets");
    document = {sheet.origin()};
    document.sheets.push_back(std::move(sheet));
  }
  constexpr std::size_t kLongestPlainList = 32 * limits::kPeriods;
  const std::string list = document.text.size() <= kLongestPlainList ? document.text : "";
  tables::Grid grid = tables::table_of(std::move(document));
  if (grid.delimiter() == ',' && !list.empty()) {
    tables::Grid unsplit = tables::parse_grid(list, grid.origin(), ';');
    if (has_decimal_commas(grid, unsplit)) {
      notify("its commas are read as parts of the numbers, with one demand in each row");
      return unsplit;
    }
  }
  if (row_headed_demand(grid) || !is_lone_row(grid)) return grid;
  if (grid.filled_width(0) == 1 && grid.rows() == 2) {
    if (text::is_number(grid.cell(0, 0)) && grid.number(0, 0) != static_cast<double>(grid.filled_width(1))) return grid;
    report_titles(grid, 1, notify);
  }
  return grid.transposed();
}

LoadLayout find_loads(tables::Grid& grid, bool has_chosen_columns, const text::Notify& notify) {
  return LoadFinder(grid, notify).find(has_chosen_columns);
}

std::optional<double> period_number_in(std::string_view label) {
  if (text::is_number(label)) {
    return text::parse_printed(label, label.find(',') == std::string_view::npos ? '.' : ',')
        .value_or(text::PrintedNumber{-1})
        .value;
  }
  const std::size_t first = label.find_first_of("0123456789");
  if (first == std::string_view::npos) return std::nullopt;
  const std::string word = text::heading_key(label.substr(0, first));
  if (!word.empty() && !text::is_among(word, "h he hr hour hourending t time period interval hh")) return std::nullopt;
  int number = 0;
  const std::string_view rest(std::from_chars(label.begin() + first, label.end(), number).ptr, label.end());
  const std::string tail = text::heading_key(rest);
  const bool is_interval =
      text::trimmed(rest).starts_with('-') && tail.size() <= 2 && std::ranges::all_of(tail, text::is_digit);
  return tail.empty() || is_interval || text::is_among(tail, "h x") ? std::optional<double>(number) : std::nullopt;
}

bool names_a_zone(std::string_view heading) {
  const std::string key = text::heading_key(heading);
  for (std::size_t length = 3; length < std::min<std::size_t>(key.size(), 10); ++length) {
    if (key.size() <= length + 5 && text::is_among(key.substr(0, length), kZoneWords)) return true;
  }
  return false;
}

}  // namespace gridswarm::imports
