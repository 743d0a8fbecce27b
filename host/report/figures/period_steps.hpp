// The axis of periods in the figures of a schedule.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "gridswarm/case.hpp"
#include "host/report/drawing/figure.hpp"

namespace gridswarm::report {

/// A step is one period, or several if they would be too narrow to see. Period t, counted from 1, is centred on t.
class PeriodSteps {
 public:
  explicit PeriodSteps(const Case& system);

  /// The mean of `value(period)` over each step.
  [[nodiscard]] std::vector<double> means(const std::function<double(std::size_t)>& value) const;
  /// The greatest in each step.
  [[nodiscard]] std::vector<double> peaks(const std::function<double(std::size_t)>& value) const;
  /// Where the step begins.
  [[nodiscard]] double edge(std::size_t step) const;
  [[nodiscard]] std::vector<Point> staircase(const std::vector<double>& levels) const;
  [[nodiscard]] AxisSpec axis() const;
  [[nodiscard]] bool is_long() const { return periods_ > 48; }
  /// For the caption; may be empty.
  [[nodiscard]] std::string note(std::string_view statistic = "mean") const;

 private:
  const Case& system_;
  std::size_t periods_;
  std::size_t stride_;
};

}  // namespace gridswarm::report
