#include "host/tables/timestamp.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <vector>

#include "host/text/number.hpp"
#include "host/text/text.hpp"

namespace gridswarm::tables {
namespace {

constexpr std::size_t kLongestTimestamp = 80;

int whole_number_of(std::string_view digits) {
  int value = -1;
  std::from_chars(digits.begin(), digits.end(), value);
  return value;
}

bool is_weekday(std::string_view word) {
  return text::is_among(word, "mon tue wed thu fri sat sun monday tuesday wednesday thursday friday saturday sunday");
}

/// Takes the parts of a timestamp from the front of a text in lower case.
class TimestampParser {
 public:
  TimestampParser(std::string_view text, DateOrder order) : rest_(text), order_(order) {}

  std::optional<Timestamp> parse() {
    const std::optional<Timestamp> start = take_timestamp();
    if (start && start->second && (take("-") || take("–") || take("~") || take("to")) && !take_timestamp()) return {};
    skip(" ");
    const bool remark = rest_.starts_with('(') && rest_.ends_with(')');
    return rest_.empty() || remark ? start : std::nullopt;
  }

 private:
  void skip(std::string_view characters) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(characters), rest_.size()));
  }

  bool take(std::string_view prefix) {
    const std::string_view next = text::trimmed(rest_);
    if (next.starts_with(prefix)) rest_ = next.substr(prefix.size());
    return next.starts_with(prefix);
  }

  std::string_view take_run(bool (*belongs)(char)) {
    const std::string_view run = rest_.substr(0, std::ranges::find_if_not(rest_, belongs) - rest_.begin());
    rest_.remove_prefix(run.size());
    return run;
  }

  std::optional<Timestamp> take_timestamp() {
    skip(" ");
    std::string_view before = rest_;
    if (!is_weekday(take_run(text::is_letter))) rest_ = before;
    skip(" ,");
    before = rest_;
    Timestamp stamp{take_date()};
    if (!stamp.day) rest_ = before;
    before = rest_;
    if (stamp.day) skip(" ,t_:-");
    stamp.second = take_time(stamp.day.has_value());
    if (!stamp.second) rest_ = before;
    if (stamp.second) stamp.utc_offset = take_zone(stamp.day.has_value());
    return stamp.day || stamp.second ? std::optional(stamp) : std::nullopt;
  }

  std::optional<int> take_date() {
    std::array<std::string_view, 3> parts;
    std::optional<std::size_t> spelt;
    bool spaced = false;
    for (std::size_t k = 0; k < parts.size(); ++k) {
      spaced = spaced || (k > 0 && rest_.starts_with(' '));
      if (k > 0 && !take("年") && !take("月")) skip(" ,./-");
      parts[k] = take_run(text::is_digit);
      if (k == 0 && parts[0].size() == 8) return timestamp_of_digits(parts[0]).value_or(Timestamp{}).day;
      if (!parts[k].empty()) continue;
      parts[k] = take_run(text::is_letter);
      if (spelt || !month_named(parts[k])) return std::nullopt;
      spelt = k;
    }
    take("日");
    if (spaced && !spelt) return std::nullopt;
    const auto value = [&](std::size_t k) { return k == spelt ? *month_named(parts[k]) : whole_number_of(parts[k]); };
    if (parts[0].size() == 4 && spelt != 0) return day_of(value(0), value(1), value(2));
    if (spelt == 2 || (parts[2].size() != 4 && parts[2].size() != 2)) return std::nullopt;
    const int year = parts[2].size() == 4 ? value(2) : value(2) + (value(2) < 69 ? 2000 : 1900);
    const bool month_first = spelt ? spelt == 0 : order_ == DateOrder::kMonthFirst;
    return month_first ? day_of(year, value(0), value(1)) : day_of(year, value(1), value(0));
  }

  /// After a date, the colons may be left out.
  std::optional<int> take_time(bool after_date) {
    const std::string_view digits = take_run(text::is_digit);
    const bool packed = after_date && (digits.size() == 4 || digits.size() == 6);
    if (digits.empty() || (digits.size() > 2 && !packed)) return std::nullopt;
    std::array<int, 3> parts{};
    std::size_t count = 0;
    for (; 2 * count < digits.size(); ++count) parts[count] = whole_number_of(digits.substr(2 * count, 2));
    for (; count < parts.size() && take(":"); ++count) parts[count] = whole_number_of(take_run(text::is_digit));
    auto& [hour, minute, second] = parts;
    // Spreadsheets turn 01:00 into 00:59:59.995.
    const int rounding = count == 3 && take(".") && take_run(text::is_digit) >= "5" ? 1 : 0;
    const bool afternoon = take("pm") || take("p.m.");
    const bool twelve_hours = afternoon || take("am") || take("a.m.");
    if ((count == 1 && !twelve_hours && !after_date) || (twelve_hours && hour > 12)) return std::nullopt;
    if (twelve_hours) hour = hour % 12 + (afternoon ? 12 : 0);
    if (minute < 0 || minute > 59 || second < 0 || second > 59) return std::nullopt;
    const int total = hour * kSecondsInHour + minute * 60 + second + rounding;
    return total <= kSecondsInDay ? std::optional(total) : std::nullopt;
  }

  /// Without a date, "00:00-01:00" is an interval and has no offset.
  std::optional<int> take_zone(bool after_date) {
    std::string_view before = rest_;
    skip(" ");
    const std::string_view name = take_run(text::is_letter);
    const std::optional<int> named = summer_time_of(name);
    if (!named && name != "dst") rest_ = before;
    before = rest_;
    skip(" ");
    const int sign = rest_.starts_with('+') ? 1 : rest_.starts_with('-') ? -1 : 0;
    rest_.remove_prefix(sign == 0 ? 0 : 1);
    const std::string_view digits = take_run(text::is_digit);
    const int hours = whole_number_of(digits.substr(0, 2));
    const int minutes = digits.size() == 4 ? whole_number_of(digits.substr(2))
                        : take(":")        ? whole_number_of(take_run(text::is_digit))
                                           : 0;
    if (after_date && sign != 0 && hours >= 0 && hours <= 14 && minutes >= 0 && minutes < 60 && rest_.empty()) {
      return sign * (hours * kSecondsInHour + minutes * 60);
    }
    rest_ = before;
    return named;
  }

  std::string_view rest_;
  DateOrder order_;
};

std::chrono::sys_days calendar_day(int day) { return std::chrono::sys_days(std::chrono::days(day)); }

}  // namespace

std::optional<Timestamp> parse_timestamp(std::string_view text, DateOrder order) {
  if (text.size() > kLongestTimestamp || std::ranges::none_of(text, text::is_digit) || text::is_number(text)) return {};
  std::string lower;
  while (!text.empty()) {
    const std::size_t space = text::space_length(text);
    lower += space > 0 ? ' ' : text::to_lower(text[0]);
    text.remove_prefix(std::max<std::size_t>(space, 1));
  }
  return TimestampParser(lower, order).parse();
}

bool is_timestamp(std::string_view text) {
  return parse_timestamp(text, DateOrder::kMonthFirst) || parse_timestamp(text, DateOrder::kDayFirst);
}

std::optional<Timestamp> timestamp_of_digits(std::string_view text) {
  if (text.size() < 8 || text.size() > 14 || !std::ranges::all_of(text, text::is_digit)) return std::nullopt;
  const auto pair = [text](std::size_t at) { return at < text.size() ? whole_number_of(text.substr(at, 2)) : 0; };
  if (text.size() % 2 == 0 && (pair(0) == 19 || pair(0) == 20)) {
    Timestamp stamp{day_of(100 * pair(0) + pair(2), pair(4), pair(6))};
    if (text.size() > 8) stamp.second = pair(8) * kSecondsInHour + pair(10) * 60 + pair(12);
    return stamp.day && stamp.second.value_or(0) <= kSecondsInDay ? std::optional(stamp) : std::nullopt;
  }
  if (text.size() != 10 && text.size() != 13) return std::nullopt;
  std::int64_t seconds = 0;
  std::from_chars(text.begin(), text.begin() + 10, seconds);
  return Timestamp{static_cast<int>(seconds / kSecondsInDay), static_cast<int>(seconds % kSecondsInDay), 0};
}

std::optional<Timestamp> timestamp_of_serial(std::string_view text) {
  constexpr double kSerialOf1970 = 25'569, kSerialOf1980 = 29'221, kSerialOf2100 = 73'051;
  constexpr double kRoundingSeconds = 5;  // Four decimals of a day are this exact.
  std::string pointed(text.substr(0, 40));
  std::ranges::replace(pointed, ',', '.');
  double serial = 0;
  const char* const end = pointed.data() + pointed.size();
  if (std::from_chars(pointed.data(), end, serial).ptr != end || !(serial >= kSerialOf1980 && serial < kSerialOf2100))
    return std::nullopt;
  const double exact = (serial - kSerialOf1970) * kSecondsInDay, on_the_minute = 60 * std::round(exact / 60);
  const std::int64_t seconds =
      std::llround(std::abs(exact - on_the_minute) <= kRoundingSeconds ? on_the_minute : exact);
  return Timestamp{static_cast<int>(seconds / kSecondsInDay), static_cast<int>(seconds % kSecondsInDay)};
}

std::optional<int> summer_time_of(std::string_view zone) {
  const std::string name = text::folded(zone);
  if (text::is_among(name, "edt cdt mdt pdt adt akdt cest eest west bst mesz aedt acdt nzdt")) return kSecondsInHour;
  if (text::is_among(name, "z utc gmt est cst mst pst ast akst hst cet eet wet mez aest acst awst nzst ist jst kst")) {
    return 0;
  }
  return std::nullopt;
}

std::optional<int> month_named(std::string_view name) {
  static constexpr std::array<std::string_view, 12> kMonths = {"january",   "february", "march",    "april",
                                                               "may",       "june",     "july",     "august",
                                                               "september", "october",  "november", "december"};
  const std::string start = text::folded(name);
  for (std::size_t k = 0; k < kMonths.size() && start.size() >= 3; ++k) {
    if (kMonths[k].starts_with(start)) return static_cast<int>(k) + 1;
  }
  return std::nullopt;
}

std::optional<int> day_of(int year, int month, int day) {
  if (year < 1 || year > 9999 || month < 1 || month > 12 || day < 1 || day > 31) return std::nullopt;
  const std::chrono::year_month_day date = std::chrono::year(year) / month / day;
  if (!date.ok()) return std::nullopt;
  return static_cast<int>(std::chrono::sys_days(date).time_since_epoch().count());
}

bool may_change_clocks(int day) {
  const auto month = static_cast<unsigned>(std::chrono::year_month_day(calendar_day(day)).month());
  return std::chrono::weekday(calendar_day(day)) == std::chrono::Sunday &&
         (month == 3 || month == 4 || (month >= 9 && month <= 11));
}

std::string to_text(const Timestamp& stamp) {
  std::string text;
  if (stamp.day) {
    const std::chrono::year_month_day date(calendar_day(*stamp.day));
    text = fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                       static_cast<unsigned>(date.day()));
  }
  if (const std::optional<int> second = stamp.second) {
    text += fmt::format("{}{:02}:{:02}", stamp.day ? " " : "", *second / kSecondsInHour, *second / 60 % 60);
    if (*second % 60 != 0) text += fmt::format(":{:02}", *second % 60);
  }
  return text;
}

}  // namespace gridswarm::tables
