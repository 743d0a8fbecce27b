// Dates and times of day, as exports and spreadsheets write them. The calendar is that of <chrono>.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace gridswarm::tables {

inline constexpr int kSecondsInHour = 3'600;
inline constexpr int kSecondsInDay = 86'400;

/// What 03/04/2021 means. A date that starts with its year, or that spells its month, has only one reading.
enum class DateOrder { kMonthFirst, kDayFirst };

/// It has a date, a time of day, or both.
struct Timestamp {
  std::optional<int> day;         ///< Counted from 1970-01-01.
  std::optional<int> second;      ///< Of the day, up to and including 24:00.
  std::optional<int> utc_offset;  ///< In seconds. Of a zone that is given by name, only its summer time counts.

  bool operator==(const Timestamp&) const = default;
};

/// Of an interval such as "00:00 - 01:00" it gives the start. A plain number is not a timestamp.
std::optional<Timestamp> parse_timestamp(std::string_view text, DateOrder order);
/// Whether the text is a timestamp in either order.
bool is_timestamp(std::string_view text);
/// A number that can only be a date: 20210304, 2021030401, 202103040115, or Unix time in seconds or milliseconds.
std::optional<Timestamp> timestamp_of_digits(std::string_view text);
/// A spreadsheet's count of days, such as 44259.25, from 1980 to 2099. Only its heading can tell it from a load.
std::optional<Timestamp> timestamp_of_serial(std::string_view text);

/// 0 for a zone such as EST or CET, and an hour for one such as EDT or CEST. Nothing for any other word.
std::optional<int> summer_time_of(std::string_view zone);
/// From 1 to 12, for an English name or its first three letters.
std::optional<int> month_named(std::string_view name);
/// Nothing if the calendar has no such date.
std::optional<int> day_of(int year, int month, int day);
/// Whether it is a Sunday in a month in which some countries change their clocks.
bool may_change_clocks(int day);

/// Such as "2021-03-04 01:15".
std::string to_text(const Timestamp& stamp);

}  // namespace gridswarm::tables
