#include "host/import/loads/load_readings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <tuple>

#include "host/import/labels.hpp"

namespace gridswarm::imports {
namespace {

using tables::DateOrder;

/// Keeps the memory of the readings below that of the largest table.
constexpr std::size_t kMostReadings = 5'000'000;
/// Keeps counts of hours and days within the range of an int, in seconds too.
constexpr double kLargestCount = 500'000;

std::optional<tables::Timestamp> stamp_in(std::string_view cell, DateOrder order) {
  if (const std::optional<tables::Timestamp> stamp = tables::timestamp_of_digits(cell)) return stamp;
  const std::optional<tables::Timestamp> stamp = tables::parse_timestamp(cell, order);
  return stamp ? stamp : tables::timestamp_of_serial(cell);
}

void merge(tables::Timestamp& whole, const tables::Timestamp& part) {
  if (part.day) whole.day = part.day;
  if (part.second) whole.second = std::max(whole.second, part.second);
  if (part.utc_offset) whole.utc_offset = part.utc_offset;
}

class ReadingCollector {
  using enum LoadColumn::Role;

 public:
  ReadingCollector(const tables::Grid& grid, const LoadLayout& layout, const text::Notify& notify)
      : grid_(grid), layout_(layout), notify_(notify), loads_(layout.all(kLoad)) {
    for (std::size_t column = 0; column < layout.columns.size(); ++column) {
      if (layout.columns[column].role >= kStamp) clock_.push_back(column);
    }
    if (loads_.empty()) grid.fail(layout.first_row, "no column holds numbers that could be demands");
  }

  LoadReadings collect() {
    settle_date_order();
    found_.calendar.counts_hours = layout_.find(kHour) && !layout_.find(kMinute);
    for (const LoadColumn::Role role : {kHour, kPeriod}) {
      if (const auto column = layout_.find(role); column && is_military_time(*column)) military_ = column;
    }
    for (std::size_t row = layout_.first_row; row < grid_.rows(); ++row) read_row(row);
    if (clock_.empty() && !layout_.periods_run_across) review_plain_list();
    if (!left_out_.empty()) notify_("these rows are not read as periods: " + quoted_list(left_out_));
    find_zones();
    if (layout_.periods_run_across) spread_across();
    return std::move(found_);
  }

 private:
  /// Of the orders in which every date is valid, the one that brings the dates closest together.
  void settle_date_order() {
    std::vector<std::string_view> cells;
    for (const std::size_t column : layout_.all(kStamp)) {
      for (std::size_t row = layout_.first_row; row < grid_.rows(); ++row) cells.push_back(grid_.cell(row, column));
    }
    if (layout_.periods_run_across) {
      for (const std::size_t column : loads_) cells.push_back(layout_.columns[column].name);
    }
    std::erase_if(cells, [](std::string_view cell) { return cell.find_first_of("./-") > 2; });
    const auto misfit = [&cells](DateOrder order) {
      std::set<int> days;
      std::size_t invalid = 0;
      for (const std::string_view cell : cells) {
        const std::optional<int> day = stamp_in(cell, order).value_or(tables::Timestamp{}).day;
        if (day) days.insert(*day);
        invalid += day ? 0 : 1;
      }
      return std::pair(invalid, days.empty() ? 0 : *days.rbegin() - *days.begin());
    };
    if (cells.empty()) return;
    const auto month_first = misfit(DateOrder::kMonthFirst), day_first = misfit(DateOrder::kDayFirst);
    const bool dotted = cells[0].find('.') <= 2;
    if (day_first < month_first || (day_first == month_first && dotted)) order_ = DateOrder::kDayFirst;
    const auto doubtful = std::ranges::find_if(cells, [](std::string_view cell) {
      return stamp_in(cell, DateOrder::kDayFirst) != stamp_in(cell, DateOrder::kMonthFirst);
    });
    if (month_first.first != day_first.first || doubtful == cells.end() || !stamp_in(*doubtful, order_)) return;
    notify_(fmt::format("{} is read as {}", text::excerpt(*doubtful), tables::to_text(*stamp_in(*doubtful, order_))));
  }

  /// Such as 0, 30, 100, 130.
  [[nodiscard]] bool is_military_time(std::size_t column) const {
    double most = 0;
    for (std::size_t row = layout_.first_row; row < grid_.rows(); ++row) {
      const double number = period_number_in(grid_.cell(row, column)).value_or(0);
      if (std::fmod(number, 5) != 0 || std::fmod(number, 100) >= 60 || number < 0) return false;
      most = std::max(most, number);
    }
    return most >= 100 && most <= 2400;
  }

  /// Nothing if a cell of the clock cannot be read. That cell is then `bad_column_`.
  std::optional<LoadReading> time_of(std::size_t row) {
    LoadReading reading{row};
    tables::Timestamp& stamp = reading.stamp;
    std::map<LoadColumn::Role, double> parts;
    for (const std::size_t column : clock_) {
      bad_column_ = column;
      const LoadColumn::Role role = layout_.columns[column].role;
      std::string_view cell = grid_.cell(row, column);
      // A date may stand only beside the first of its periods.
      if (cell.empty() && column != clock_.back()) cell = above_[column];
      if (role == kStamp) {
        const std::optional<tables::Timestamp> part = stamp_in(cell, order_);
        if (!part) return std::nullopt;
        merge(stamp, *part);
      } else if (role == kTimeZone) {
        stamp.utc_offset = tables::summer_time_of(cell);
      } else if (const std::optional<double> number = number_of(role, cell)) {
        parts[role] = *number;
      } else {
        return std::nullopt;
      }
      above_[column] = cell;
    }
    if (military_) {
      const double time = parts.extract(layout_.columns[*military_].role).mapped();
      parts[kHour] = std::floor(time / 100) + std::fmod(time, 100) / 60;
    }
    found_.calendar.has_dates = stamp.day || (parts.contains(kYear) && parts.contains(kMonth) && parts.contains(kDay));
    if (parts.contains(kDay) && parts.contains(kMonth)) {
      stamp.day = day_in(parts);
      bad_column_ = *layout_.find(kDay);
      if (!stamp.day) return std::nullopt;
    } else if (parts.contains(kDay) || parts.contains(kMonth) || parts.contains(kYear)) {
      stamp.day = static_cast<int>(
          parts.contains(kDay) ? parts[kDay] : (parts.contains(kMonth) ? 12 : 1) * parts[kYear] + parts[kMonth]);
    }
    if (parts.contains(kHour) || parts.contains(kMinute)) {
      stamp.second = 60 * static_cast<int>(std::lround(60 * parts[kHour] + parts[kMinute]));
    }
    if (parts.contains(kPeriod)) reading.number = parts[kPeriod];
    return reading;
  }

  /// Without a year, days are counted from 1 January, in a leap year only if the file has 29 February.
  std::optional<int> day_in(std::map<LoadColumn::Role, double>& parts) {
    const int month = static_cast<int>(parts[kMonth]), day = static_cast<int>(parts[kDay]);
    if (parts.contains(kYear)) return tables::day_of(static_cast<int>(parts[kYear]), month, day);
    is_leap_year_ = is_leap_year_ || (month == 2 && day == 29);
    const int year = is_leap_year_ ? 1972 : 1970;
    const std::optional<int> date = tables::day_of(year, month, day);
    return date ? std::optional(*date - *tables::day_of(year, 1, 1) + 1) : std::nullopt;
  }

  std::optional<double> number_of(LoadColumn::Role role, std::string_view cell) {
    if (const std::optional<int> month = role == kMonth ? tables::month_named(cell) : std::nullopt) return *month;
    const std::optional<double> number = period_number_in(cell);
    if (number) return std::abs(*number) <= kLargestCount || role == kPeriod ? number : std::nullopt;
    if (role != kDay || cell.empty() || statistic_named(cell) != Statistic::kNone) return std::nullopt;
    // Days with names, such as Monday, follow each other as they come.
    if (cell != named_day_) ++named_days_;
    named_day_ = cell;
    return named_days_;
  }

  [[nodiscard]] Statistic statistic_in(std::size_t row) const {
    for (std::size_t column = 0; column < grid_.width(row); ++column) {
      const Statistic statistic = statistic_named(grid_.cell(row, column));
      if (statistic != Statistic::kNone) return statistic;
    }
    return Statistic::kNone;
  }

  /// Where no times tell, "Peak" is a period like "Night" unless it repeats the greatest load above it.
  [[nodiscard]] bool sums_up(std::size_t row) const {
    const Statistic statistic = statistic_in(row);
    if (statistic < Statistic::kLeast) return statistic != Statistic::kNone;
    const auto load = [this](const LoadReading& one) { return period_number_in(grid_.cell(one.row, loads_.back())); };
    if (found_.readings.empty()) return false;
    const auto [least, most] = std::ranges::minmax(found_.readings, {}, load);
    return load({row}) == load(statistic == Statistic::kLeast ? least : most);
  }

  void read_row(std::size_t row) {
    if (grid_.is_comment(row) && grid_.numbers_in(row) == 0) return;
    if (layout_.header && grid_.row_text(row) == grid_.row_text(*layout_.header)) return;
    const std::optional<LoadReading> reading = grid_.is_comment(row) ? std::nullopt : time_of(row);
    if (reading && (!clock_.empty() || !sums_up(row))) {
      grid_.require_aligned(row, layout_.header.value_or(layout_.first_row));
      if (found_.readings.size() * (layout_.periods_run_across ? loads_.size() : 1) >= kMostReadings) {
        grid_.fail(row,
                   fmt::format("the loads exceed the limit of {}; keep only the rows that you need", kMostReadings));
      }
      return found_.readings.push_back(*reading);
    }
    const bool has_load =
        std::ranges::any_of(loads_, [&](std::size_t column) { return text::is_number(grid_.cell(row, column)); });
    const bool is_sentence = grid_.delimiter() == tables::Grid::kSpaces && 2 * grid_.numbers_in(row) < grid_.width(row);
    if (!reading && has_load && !is_sentence && !grid_.is_comment(row) && statistic_in(row) == Statistic::kNone) {
      const std::string_view cell = grid_.cell(row, bad_column_);
      grid_.fail(
          row, bad_column_,
          fmt::format("{}; give the row its time, or remove it if it is no period",
                      cell.empty() ? "the cell is empty" : text::excerpt(cell) + " is not a time like those above"));
    }
    left_out_.push_back(grid_.row_text(row));
  }

  /// A list has no times that would show a heading of digits, a count, a total or a missing row.
  void review_plain_list() {
    std::vector<LoadReading>& readings = found_.readings;
    if (grid_.width(layout_.first_row) != 1 || readings.size() < 3) return;
    std::vector<double> values;
    std::vector<std::size_t> after_blanks;
    for (const LoadReading& reading : readings) {
      values.push_back(grid_.number(reading.row, 0));
      if (values.size() > 1 && grid_.line(reading.row) > grid_.line(reading.row - 1) + 1)
        after_blanks.push_back(reading.row);
    }
    if (!after_blanks.empty() && (after_blanks.size() + 1 < values.size())) {
      notify_(fmt::format(
          "warning: row {} is empty{}; if a period is missing there, its neighbours are dispatched as "
          "if they followed each other",
          grid_.line(after_blanks[0]) - 1,
          after_blanks.size() > 1 ? fmt::format(", and there are {} more such gaps", after_blanks.size() - 1) : ""));
    }
    double sum = 0;
    for (const double value : values) sum += value;
    if (values.size() > 3 && sum > 0 && std::abs(sum - 2 * values.back()) < 1e-9 * sum) {
      notify_("warning: the last demand is the sum of the others; remove it if it is a total");
    }
    const double first = values[0];
    const auto [least, most] = std::ranges::minmax(std::vector(values.begin() + 1, values.end()));
    // A load seldom moves by half from one period to the next, so a first number this near the others is one of them.
    constexpr double kLargestStep = 1.5;
    if (first > least / kLargestStep && first < most * kLargestStep) return;
    const bool is_count = first == static_cast<double>(values.size() - 1) && first < least / 2;
    // People make up round demands, so 2000 and 2050 are not taken for years.
    const bool is_year = first > 1950 && first < 2100 && first == std::floor(first) && std::fmod(first, 50) != 0;
    if (layout_.header || (!is_count && !is_year && (first != 0 || least <= 0))) return;
    notify_(fmt::format("warning: the {} in row {} is read as {}; if it is a demand, put the heading 'demand' above it",
                        first, grid_.line(readings[0].row), is_count ? "the count of periods" : "a heading"));
    readings.erase(readings.begin());
  }

  /// How many rows repeat the time of another, with the same text in the column `label`.
  [[nodiscard]] std::size_t repeats(std::optional<std::size_t> label) const {
    std::vector<std::tuple<int, int, int, double, std::string_view>> keys;
    keys.reserve(found_.readings.size());
    for (const LoadReading& one : found_.readings) {
      keys.emplace_back(one.stamp.day.value_or(0), one.stamp.second.value_or(0), one.stamp.utc_offset.value_or(0),
                        one.number.value_or(0), label ? grid_.cell(one.row, *label) : "");
    }
    std::ranges::sort(keys);
    return keys.end() - std::unique(keys.begin(), keys.end());
  }

  void find_zones() {
    if (clock_.empty() && !layout_.periods_run_across) return;
    std::vector<std::size_t> labels = layout_.all(kZone);
    const std::size_t zone_labels = labels.size();
    // Without dates, labels such as "Summer" and "Winter" stand for days that follow each other.
    const bool has_days = !found_.readings.empty() && found_.readings[0].stamp.day;
    if (has_days || layout_.periods_run_across) std::ranges::copy(layout_.all(kLabel), std::back_inserter(labels));
    std::size_t fewest = repeats(std::nullopt);
    // A flag for the hour that the clock repeats tells rows apart too, but only a few.
    if (3 * fewest < found_.readings.size() && zone_labels == 0) return;
    for (const std::size_t label : labels) {
      const std::size_t left = fewest == 0 ? 0 : repeats(label);
      if (left >= fewest) continue;
      fewest = left;
      found_.zone_column = label;
    }
    if (!found_.zone_column) return;
    std::map<std::string_view, std::size_t> numbers;
    for (LoadReading& reading : found_.readings) {
      const auto [zone, is_new] = numbers.try_emplace(grid_.cell(reading.row, *found_.zone_column), numbers.size());
      if (is_new) found_.zones.emplace_back(zone->first);
      reading.zone = zone->second;
    }
  }

  /// Turns each row into a reading for each of its columns.
  void spread_across() {
    std::vector<std::size_t> columns = loads_;
    std::erase_if(columns, [this](std::size_t column) {
      return statistic_named(layout_.columns[column].name) != Statistic::kNone;
    });
    std::vector<LoadReading> cells;
    int rows = 0;
    for (const LoadReading& row : found_.readings) {
      ++rows;
      for (std::size_t k = 0; k < columns.size(); ++k) {
        // The column for the 25th hour is empty on all days but one.
        if (k == 24 && columns.size() == 25 && text::is_placeholder(grid_.cell(row.row, columns[k]))) continue;
        LoadReading& cell = cells.emplace_back(row);
        cell.column = columns[k];
        const std::string& heading = layout_.columns[cell.column].name;
        if (const auto stamp = tables::parse_timestamp(heading, order_)) {
          merge(cell.stamp, *stamp);
          found_.calendar.has_dates = found_.calendar.has_dates || stamp->day;
        } else {
          cell.stamp.second.reset();
          cell.number = period_number_in(heading).value_or(static_cast<double>(k + 1));
        }
        if (!cell.stamp.day && !found_.zone_column && found_.readings.size() > 1) cell.stamp.day = rows;
      }
    }
    notify_(fmt::format("the periods run across the table, from {} to {}",
                        text::excerpt(layout_.columns[columns[0]].name),
                        text::excerpt(layout_.columns[columns.back()].name)));
    found_.readings = std::move(cells);
  }

  const tables::Grid& grid_;
  const LoadLayout& layout_;
  const text::Notify& notify_;
  std::vector<std::size_t> loads_, clock_;
  DateOrder order_ = DateOrder::kMonthFirst;
  std::optional<std::size_t> military_;
  std::map<std::size_t, std::string_view> above_;
  std::size_t bad_column_ = 0;
  std::string_view named_day_;
  double named_days_ = 0;
  bool is_leap_year_ = false;
  std::vector<std::string> left_out_;
  LoadReadings found_;
};

}  // namespace

LoadReadings collect_readings(const tables::Grid& grid, const LoadLayout& layout, const text::Notify& notify) {
  return ReadingCollector(grid, layout, notify).collect();
}

}  // namespace gridswarm::imports
