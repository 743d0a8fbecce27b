#include "host/import/loads/time_axis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <map>
#include <set>

#include "host/limits/limits.hpp"
#include "host/text/message.hpp"

namespace gridswarm::imports {
namespace {

using tables::kSecondsInDay;
using tables::kSecondsInHour;

constexpr double kEndless = std::numeric_limits<double>::infinity();

/// One end of a range: all that it covers, in seconds or in periods.
struct RangeEnd {
  double first = -kEndless;
  double last = kEndless;
  std::optional<bool> is_date;
};

RangeEnd range_end_of(std::string_view end) {
  if (end.empty()) return {};
  if (std::size_t count = 0; std::from_chars(end.begin(), end.end(), count).ptr == end.end() && count > 0) {
    return {static_cast<double>(count), static_cast<double>(count), false};
  }
  const bool is_month = end.size() == 7;
  const auto stamp =
      tables::parse_timestamp(std::string(end) + (is_month ? "-01" : ""), tables::DateOrder::kMonthFirst);
  if (!stamp || !stamp->day || end.find_first_not_of("0123456789") != 4) {
    throw InputError(
        text::compose("{} takes a date such as 2021-03-04, a period counted from 1, or two of either with "
                      "'..' between them; got {}",
                      text::setting("demand_range"), text::excerpt(end)));
  }
  int days = is_month ? 31 : 1;
  while (is_month && !tables::is_timestamp(fmt::format("{}-{}", end, days))) --days;
  const double first = 1.0 * *stamp->day * kSecondsInDay + stamp->second.value_or(0);
  return {first, stamp->second ? first : first + 1.0 * days * kSecondsInDay - 1, true};
}

class Arranger {
 public:
  Arranger(std::vector<LoadReading> readings, Calendar calendar, const tables::Grid& grid, const text::Notify& notify)
      : readings_(std::move(readings)), calendar_(calendar), grid_(grid), notify_(notify) {}

  TimeAxis arrange(const std::string& range) {
    require_all_dates_or_none();
    set_positions();
    unwrap_days();
    const bool in_order = is_in_order();
    if (readings_.front().position > readings_.back().position) std::ranges::reverse(readings_);
    unfold_repeated_hours();
    std::ranges::stable_sort(readings_, {}, &LoadReading::position);
    for (const LoadReading& reading : readings_) {
      if (periods_.empty() || periods_.back()[0].position != reading.position) periods_.emplace_back();
      periods_.back().push_back(reading);
    }
    const std::optional<double> step = usual_step();
    if (!range.empty()) keep(range);
    refuse_repeats();
    if (periods_.size() > limits::kPeriods) {
      grid_.fail(text::compose("its {} periods exceed the limit of {}; choose some, as in {}", periods_.size(),
                               limits::kPeriods, example_range()));
    }
    if (!in_order) notify_("the rows are not in order of time, and are sorted");
    if (step) report_gaps(*step);
    std::vector<std::string> times = labels();
    const std::optional<double> hours = step && in_seconds_ ? std::optional(hours_in(*step)) : std::nullopt;
    const bool is_in_doubt = step && may_not_be_hours(*step);
    return {std::move(periods_), hours, std::move(times), is_in_doubt};
  }

 private:
  /// Stamps may be a second off, and hours such as 0.33 are rounded, so a step near a whole minute is that minute.
  static double hours_in(double step) {
    constexpr double kRounding = 0.02;
    const double minutes = std::round(step / 60);
    return std::abs(60 * minutes - step) <= kRounding * step ? minutes / 60 : step / kSecondsInHour;
  }

  /// Numbers that only count hours or periods are no labels.
  [[nodiscard]] std::vector<std::string> labels() const {
    std::vector<std::string> times;
    if (!calendar_.has_dates && (!in_seconds_ || calendar_.counts_hours || periods_[0][0].number)) return times;
    for (const std::vector<LoadReading>& period : periods_) times.push_back(time_text(period[0]));
    return times;
  }

  /// The periods of a day whose numbers reach `count`, allowing for a day of 23 or 25 hours.
  static std::optional<int> periods_in_day(double count) {
    for (const int periods : {24, 48, 96, 144, 288}) {
      if (count >= 23 && 24 * count <= 25 * periods) return periods;
    }
    return std::nullopt;
  }

  void require_all_dates_or_none() {
    const auto has_day = [](const LoadReading& reading) { return reading.stamp.day.has_value(); };
    const bool has_days = std::ranges::any_of(readings_, has_day);
    calendar_.has_dates = calendar_.has_dates && has_days;
    const auto undated = std::ranges::find_if_not(readings_, has_day);
    if (has_days && undated != readings_.end())
      grid_.fail(undated->row, "this row has no date, although others have one; give every row its date");
  }

  void set_positions() {
    double least = kEndless, most = -kEndless;
    for (const LoadReading& reading : readings_) {
      if (!reading.number) continue;
      least = std::min(least, *reading.number);
      most = std::max(most, *reading.number);
    }
    const bool numbered = least <= most, has_days = readings_[0].stamp.day.has_value();
    const bool within_hours = numbered && readings_[0].stamp.second;
    const double first = least == 0 ? 0 : 1, count = most - first + 1;
    const std::optional<int> daily = within_hours ? std::nullopt : periods_in_day(has_days ? count : 0);
    in_seconds_ = numbered ? within_hours || daily : readings_[0].stamp.second || calendar_.has_dates;
    std::map<std::size_t, tables::Timestamp> before;
    for (std::size_t k = 0; k < readings_.size(); ++k) {
      LoadReading& reading = readings_[k];
      tables::Timestamp& stamp = reading.stamp;
      if (numbered && in_seconds_) {
        const double length = within_hours ? kSecondsInHour / count : 1.0 * kSecondsInDay / *daily;
        stamp.second = stamp.second.value_or(0) + static_cast<int>((reading.number.value_or(first) - first) * length);
      }
      // Where times mark the ends of periods, some exports close a day with 00:00 of the same date.
      const tables::Timestamp& last = before[reading.zone];
      if (has_days && !numbered && stamp.second == 0 && last.day == stamp.day && last.second >= 23 * kSecondsInHour) {
        stamp.second = kSecondsInDay;
      }
      before[reading.zone] = stamp;
      const double day = stamp.day.value_or(0);
      reading.position = in_seconds_ ? day * kSecondsInDay + stamp.second.value_or(0) - stamp.utc_offset.value_or(0)
                         : numbered  ? day * count + reading.number.value_or(first)
                         : has_days  ? day
                                     : static_cast<double>(k);
    }
  }

  /// Without dates, evenly spaced times that start again belong to the next day.
  void unwrap_days() {
    if (readings_[0].stamp.day || readings_.size() < 2 || is_in_order()) return;
    if (std::ranges::any_of(readings_, [this](const LoadReading& one) { return one.zone != readings_[0].zone; }))
      return;
    const auto [least, most] = std::ranges::minmax(readings_, {}, &LoadReading::position);
    const double first_step = readings_[1].position - readings_[0].position;
    const bool repeats = std::ranges::count(readings_, readings_[0].position, &LoadReading::position) > 1;
    for (const double cycle :
         {in_seconds_ ? 1.0 * kSecondsInDay : 0, repeats ? most.position - least.position + first_step : 0}) {
      const double step = first_step < 0 ? first_step + cycle : first_step;
      const auto is_uneven = [&](const LoadReading& one, const LoadReading& next) {
        return next.position - one.position != step && next.position + cycle - one.position != step;
      };
      if (step <= 0 || 2 * step > cycle || std::ranges::adjacent_find(readings_, is_uneven) != readings_.end())
        continue;
      for (std::size_t k = 1; k < readings_.size(); ++k) readings_[k].position = readings_[k - 1].position + step;
      return notify_("where the times start again, the rows are read as the next day");
    }
  }

  [[nodiscard]] bool is_in_order() const {
    std::map<std::size_t, double> latest;
    for (const LoadReading& reading : readings_) {
      double& before = latest.try_emplace(reading.zone, -kEndless).first->second;
      const bool set_back = is_near_change_of_clock(reading) && before - reading.position < kSecondsInHour;
      if (reading.position < before && !set_back) return false;
      before = reading.position;
    }
    return true;
  }

  /// Clocks change in the small hours. Where periods are counted, the change shows at the end of the day.
  [[nodiscard]] bool is_near_change_of_clock(const LoadReading& reading) const {
    const tables::Timestamp& stamp = reading.stamp;
    if (!calendar_.has_dates || !stamp.second || stamp.utc_offset) return false;
    const bool counted = reading.number || calendar_.counts_hours;
    return tables::may_change_clocks(*stamp.day) &&
           (*stamp.second <= 3 * kSecondsInHour || (counted && *stamp.second >= 22 * kSecondsInHour));
  }

  /// When the clock is set back, an hour's times occur twice. Moves their second turn, and all later ones, an hour on.
  void unfold_repeated_hours() {
    std::map<std::pair<std::size_t, double>, const LoadReading*> seen;
    std::map<int, std::vector<LoadReading*>> second_turns;
    std::size_t repeats = 0;
    for (LoadReading& reading : readings_) {
      const auto [first, is_new] = seen.try_emplace({reading.zone, reading.position}, &reading);
      repeats += is_new ? 0 : 1;
      if (!is_new && is_near_change_of_clock(*first->second))
        second_turns[*first->second->stamp.day].push_back(&reading);
    }
    if (2 * repeats >= readings_.size()) return;
    for (const auto& [day, turns] : second_turns) {
      const auto [least, most] = std::ranges::minmax(turns, {}, &LoadReading::position);
      const double end = most->position;
      if (end - least->position >= kSecondsInHour) continue;
      for (LoadReading& reading : readings_) reading.position += reading.position > end ? kSecondsInHour : 0;
      for (LoadReading* reading : turns) reading->position += kSecondsInHour;
      long_days_.insert(day);
    }
  }

  /// The commonest distance between periods, and of several such the least.
  [[nodiscard]] std::optional<double> usual_step() const {
    std::map<double, std::size_t> counts;
    for (std::size_t k = 1; k < periods_.size(); ++k) ++counts[periods_[k][0].position - periods_[k - 1][0].position];
    if (counts.empty()) return std::nullopt;
    const double commonest = std::ranges::max_element(counts, {}, [](const auto& one) { return one.second; })->first;
    // Where rows are missing from a short file, the gaps may be the commonest.
    const double least = counts.begin()->first;
    return 10 * counts.begin()->second >= periods_.size() && std::fmod(commonest, least) == 0 ? least : commonest;
  }

  [[nodiscard]] std::string time_text(const LoadReading& reading) const {
    const tables::Timestamp& stamp = reading.stamp;
    if (calendar_.has_dates && in_seconds_) return tables::to_text(stamp);
    const std::string day = !stamp.day            ? ""
                            : calendar_.has_dates ? tables::to_text({stamp.day}) + " "
                                                  : fmt::format("day {} ", *stamp.day);
    if (!in_seconds_)
      return reading.number ? fmt::format("{}period {:g}", day, *reading.number) : std::string(text::trimmed(day));
    if (!calendar_.counts_hours) return day + tables::to_text({.second = stamp.second});
    return fmt::format("{}hour {:g}", day, 1.0 * stamp.second.value_or(0) / kSecondsInHour);
  }

  [[nodiscard]] Message example_range() const {
    return text::setting("demand_range", calendar_.has_dates
                                             ? tables::to_text({periods_[0][0].stamp.day})
                                             : fmt::format("1..{}", std::min<std::size_t>(periods_.size(), 24)));
  }

  void keep(const std::string& range) {
    const std::size_t dots = range.find("..");
    const RangeEnd from = range_end_of(text::trimmed(std::string_view(range).substr(0, dots)));
    const RangeEnd to =
        dots == std::string::npos ? from : range_end_of(text::trimmed(std::string_view(range).substr(dots + 2)));
    const bool by_date = from.is_date.value_or(to.is_date.value_or(false));
    const auto refuse = [&](const std::string& cause) {
      grid_.fail(
          text::compose("{} {}; give a range such as {}", text::setting("demand_range"), cause, example_range()));
    };
    if (to.is_date.value_or(by_date) != by_date) refuse("mixes a date with the number of a period");
    if (by_date && !calendar_.has_dates) refuse("gives dates, but the file has none");
    const std::size_t count = periods_.size();
    if (!by_date && to.is_date && to.last > static_cast<double>(count))
      refuse(fmt::format("goes beyond the file's {} periods", count));
    const auto place_of = [&](std::size_t k) {
      const tables::Timestamp& stamp = periods_[k][0].stamp;
      // 24:00 belongs to the day that it ends.
      return by_date ? 1.0 * *stamp.day * kSecondsInDay + std::min(stamp.second.value_or(0), kSecondsInDay - 1)
                     : static_cast<double>(k + 1);
    };
    std::vector<std::vector<LoadReading>> kept;
    for (std::size_t k = 0; k < count; ++k) {
      if (place_of(k) >= from.first && place_of(k) <= to.last) kept.push_back(periods_[k]);
    }
    if (kept.empty()) {
      refuse(by_date ? fmt::format("holds no period of the file, which runs from {} to {}", time_text(periods_[0][0]),
                                   time_text(periods_.back()[0]))
                     : fmt::format("holds none of the file's {} periods", count));
    }
    periods_ = std::move(kept);
    const std::string first = time_text(periods_[0][0]);
    notify_(fmt::format("{} of its {} periods are taken{}", periods_.size(), count,
                        first.empty() ? "" : fmt::format(", from {} to {}", first, time_text(periods_.back()[0]))));
  }

  void refuse_repeats() {
    for (std::vector<LoadReading>& period : periods_) {
      std::ranges::sort(period, {}, [](const LoadReading& one) { return std::pair(one.zone, one.row); });
      const auto twice = std::ranges::adjacent_find(period, {}, &LoadReading::zone);
      if (twice == period.end()) continue;
      grid_.fail(twice[1].row,
                 fmt::format("{} occurs twice, here and in row {}; remove one of the two, or, to add them "
                             "up, tell them apart in a column 'zone'",
                             time_text(twice[1]), grid_.line(twice->row)));
    }
  }

  [[nodiscard]] std::string missing_text(LoadReading before, double step, double count) const {
    const auto later = [&](double steps) {
      LoadReading reading = before;
      if (reading.number) *reading.number += steps * step;
      if (!reading.number && !in_seconds_ && reading.stamp.day) *reading.stamp.day += static_cast<int>(steps * step);
      if (!in_seconds_) return time_text(reading);
      const double second = reading.stamp.second.value_or(0) + steps * step;
      const double days = reading.stamp.day ? std::floor(second / kSecondsInDay) : 0;
      if (reading.stamp.day) *reading.stamp.day += static_cast<int>(days);
      reading.stamp.second = static_cast<int>(second - days * kSecondsInDay);
      return time_text(reading);
    };
    if (count == 1) return later(1) + " is";
    return fmt::format("{} {} {} are", later(1), count == 2 ? "and" : "to", later(count));
  }

  void report_gaps(double step) const {
    constexpr std::size_t kMostNamed = 5;
    std::size_t faults = 0;
    std::set<int> long_days = long_days_;
    for (std::size_t k = 1; k < periods_.size(); ++k) {
      const LoadReading &before = periods_[k - 1][0], &after = periods_[k][0];
      if (after.stamp.day && long_days.erase(*after.stamp.day) > 0) {
        notify_(fmt::format("an hour occurs twice on {}, which is read as a change of the clock",
                            tables::to_text({after.stamp.day})));
      }
      const double distance = after.position - before.position, steps = std::round(distance / step);
      // Stamps may be a second off, and numbers such as 0.33 are rounded.
      const bool is_whole = steps >= 1 && std::abs(distance - steps * step) < 0.04 * step;
      if (is_whole && steps == 1) continue;
      const std::string rows = fmt::format("rows {} and {}", grid_.line(before.row), grid_.line(after.row));
      if (distance == step + kSecondsInHour && is_near_change_of_clock(before)) {
        notify_(fmt::format("an hour is skipped between {}, which is read as a change of the clock", rows));
      } else if (++faults <= kMostNamed) {
        notify_(fmt::format(
            "warning: {} between {}; the two are dispatched as neighbouring periods",
            is_whole ? missing_text(before, step, steps - 1) + " missing"
                     : fmt::format("the step from {} to {} is unlike the others,", time_text(before), time_text(after)),
            rows));
      }
    }
    if (faults > kMostNamed)
      notify_(fmt::format("warning: there are {} more gaps or uneven steps", faults - kMostNamed));
  }

  /// The counts are those of a day in half hours, quarters or five minutes. Markets number the periods of a date so.
  [[nodiscard]] bool may_not_be_hours(double step) const {
    const std::size_t count = periods_.size();
    return !in_seconds_ && count > 1 && periods_[0][0].number &&
           (step != 1 || count == 48 || count == 96 || count == 288 ||
            (calendar_.has_dates && !calendar_.counts_hours));
  }

  std::vector<LoadReading> readings_;
  Calendar calendar_;
  const tables::Grid& grid_;
  const text::Notify& notify_;
  bool in_seconds_ = false;  ///< Otherwise positions count periods of unknown length.
  std::set<int> long_days_;
  std::vector<std::vector<LoadReading>> periods_;
};

}  // namespace

TimeAxis arrange_in_time(std::vector<LoadReading> readings, Calendar calendar, const std::string& range,
                         const tables::Grid& grid, const text::Notify& notify) {
  if (readings.empty()) grid.fail("there are no demands in it");
  return Arranger(std::move(readings), calendar, grid, notify).arrange(range);
}

}  // namespace gridswarm::imports
