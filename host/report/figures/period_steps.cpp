#include "host/report/figures/period_steps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "host/report/escape.hpp"

namespace gridswarm::report {
namespace {

constexpr std::size_t kMostSteps = 400;

/// The least that gives at most 12 ticks, among those that suit days of 24 periods.
std::size_t periods_between_ticks(std::size_t periods) {
  for (const std::size_t spacing : {1, 2, 4, 6, 12}) {
    if (periods <= 12 * spacing) return spacing;
  }
  return 24 * ((periods + 287) / 288);
}

/// The date with which all the times begin, with the T or the space after it. It may be empty.
std::string shared_date(const std::vector<std::string>& times) {
  constexpr std::size_t kDateLength = 10;
  if (times.empty() || times[0].find_first_of("T ") != kDateLength || times[0].size() == kDateLength + 1) return {};
  const std::string date = times[0].substr(0, kDateLength + 1);
  return std::ranges::all_of(times, [&](const std::string& time) { return time.starts_with(date); }) ? date : "";
}

}  // namespace

PeriodSteps::PeriodSteps(const Case& system)
    : system_(system), periods_(system.demand.size()), stride_((periods_ + kMostSteps - 1) / kMostSteps) {}

std::vector<double> PeriodSteps::means(const std::function<double(std::size_t)>& value) const {
  std::vector<double> means((periods_ + stride_ - 1) / stride_);
  for (std::size_t period = 0; period < periods_; ++period) {
    const std::size_t step = period / stride_;
    means[step] += value(period) / (edge(step + 1) - edge(step));
  }
  return means;
}

std::vector<double> PeriodSteps::peaks(const std::function<double(std::size_t)>& value) const {
  std::vector<double> peaks((periods_ + stride_ - 1) / stride_, -std::numeric_limits<double>::infinity());
  for (std::size_t period = 0; period < periods_; ++period) {
    peaks[period / stride_] = std::max(peaks[period / stride_], value(period));
  }
  return peaks;
}

double PeriodSteps::edge(std::size_t step) const {
  return static_cast<double>(std::min(step * stride_, periods_)) + 0.5;
}

std::vector<Point> PeriodSteps::staircase(const std::vector<double>& levels) const {
  std::vector<Point> points;
  for (std::size_t step = 0; step < levels.size(); ++step) {
    points.insert(points.end(), {{edge(step), levels[step]}, {edge(step + 1), levels[step]}});
  }
  return points;
}

AxisSpec PeriodSteps::axis() const {
  const bool has_times = !system_.times.empty();
  const double hours = system_.period_hours;
  const std::string length = hours < 1 ? fmt::format("{:g} min", 60 * hours) : fmt::format("{:g} h", hours);
  AxisSpec axis{has_times ? "Time" : hours == 1 ? "Period" : "Period of " + length, edge(0), edge(periods_)};
  const std::string date = shared_date(system_.times);
  if (!date.empty()) axis.title += " on " + date.substr(0, date.size() - 1);
  const std::size_t spacing = periods_between_ticks(periods_);
  for (std::size_t period = has_times ? 1 : spacing; period <= periods_; period += spacing) {
    axis.named_ticks.push_back(
        {static_cast<double>(period),
         has_times ? shortened(system_.times[period - 1].substr(date.size()), 20) : std::to_string(period)});
  }
  return axis;
}

std::string PeriodSteps::note(std::string_view statistic) const {
  return stride_ > 1 ? fmt::format(" Each step is the {} of {} periods.", statistic, stride_) : "";
}

}  // namespace gridswarm::report
