// The figures of a report. Each is absent where there is nothing to draw.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "host/report/analysis.hpp"
#include "host/report/svg.hpp"

namespace gridswarm::report {

struct Figure {
  std::string caption;
  Svg drawing;
};

/// `algorithms` are all those of the report, so that each has the same look in every figure.
std::optional<Figure> convergence_figure(const ProblemAnalysis& problem, const std::vector<std::string>& algorithms);
std::optional<Figure> target_figure(const ProblemAnalysis& problem, const std::vector<std::string>& algorithms);
std::optional<Figure> box_figure(const ProblemAnalysis& problem);
std::optional<Figure> dispatch_figure(const ProblemAnalysis& problem);
std::optional<Figure> schedule_figure(const ProblemAnalysis& problem);
std::optional<Figure> shift_figure(const ProblemAnalysis& unshifted, const ProblemAnalysis& shifted);
std::optional<Figure> critical_difference_figure(const Comparison& comparison, double alpha);

// What the figures share.

/// The width of a journal's page, 7 inches, in CSS pixels.
inline constexpr double kPageWidth = 672;
inline constexpr std::string_view kBlue = "#0072b2";
inline constexpr std::string_view kVermilion = "#d55e00";

/// Shortened to fit a figure.
std::string figure_name(const std::string& name);

/// How objectives are drawn: above the reference where there is one, and on a log scale where they span decades.
class ObjectiveScale {
 public:
  /// `values` are those to be drawn; infinite ones are ignored.
  ObjectiveScale(const ProblemAnalysis& problem, const std::vector<double>& values);

  [[nodiscard]] bool empty() const { return low_ > high_; }
  [[nodiscard]] double operator()(double objective) const;
  [[nodiscard]] Axis axis(int most_ticks) const { return {low_, high_, logarithmic_, most_ticks}; }
  [[nodiscard]] const std::string& title() const { return title_; }
  /// For the caption; may be empty.
  [[nodiscard]] const std::string& note() const { return note_; }

 private:
  double offset_ = 0;
  double floor_;
  double low_;
  double high_;
  bool logarithmic_ = false;
  std::string title_;
  std::string note_;
};

}  // namespace gridswarm::report
