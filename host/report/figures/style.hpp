// What the figures share: the look of each algorithm, and the scale of the objective.
#pragma once

#include <string>
#include <vector>

#include "host/report/analysis.hpp"
#include "host/report/drawing/figure.hpp"

namespace gridswarm::report {

inline constexpr const char* kBlue = "#0072b2";
inline constexpr const char* kVermilion = "#d55e00";

struct FigureStyle {
  std::vector<std::string> algorithms;  ///< All those of the report, so that each has the same look in every figure.
  ReportOptions options;

  /// An empty line with the algorithm's look. If there are too many for one figure, `place` chooses the look.
  [[nodiscard]] Mark line_for(const std::string& algorithm, std::size_t place) const;
  /// A style in which these algorithms keep their looks from panel to panel.
  [[nodiscard]] FigureStyle for_only(const std::vector<std::string>& some) const {
    return {can_overlay(algorithms.size()) ? algorithms : some, options};
  }
  [[nodiscard]] bool can_overlay(std::size_t curves) const {
    return curves <= static_cast<std::size_t>(options.overlay);
  }
};

struct QuartileBand {
  std::vector<Point> lower;
  std::vector<Point> upper;
};

/// A line with the `k`th of the looks that can be told apart.
Mark numbered_line(std::size_t k, const std::string& label, std::vector<Point> points);
/// Shortened to fit a figure.
std::string figure_name(const std::string& name);
/// The area between two lines that run from left to right.
Mark band_between(std::vector<Point> lower, const std::vector<Point>& upper, std::string colour, double opacity);
/// Adds the median of `values` at `x` to `line`, and their quartiles to `band` if they are finite. It sorts them.
void add_quartiles(double x, std::vector<double>& values, Mark& line, QuartileBand& band);
/// The panels in as few figures as can each stand on a page. All but the first have a number after their name.
std::vector<Figure> panel_grids(const std::string& name, const std::string& caption, std::vector<Panel> panels);

/// How objectives are drawn: above the reference where there is one, and on a log scale where they span decades.
class ObjectiveScale {
 public:
  /// `values` are those to be drawn; infinite ones are ignored. Without `gap`, the reference is not subtracted.
  ObjectiveScale(const ProblemAnalysis& problem, const std::vector<double>& values, bool gap);

  [[nodiscard]] bool empty() const { return axis_.low > axis_.high; }
  [[nodiscard]] double operator()(double objective) const;
  [[nodiscard]] const AxisSpec& axis() const { return axis_; }
  /// For the caption; may be empty.
  [[nodiscard]] const std::string& note() const { return note_; }

 private:
  void choose_logarithms(double least, bool has_gap);

  double offset_ = 0;
  double floor_ = -kInfinity;
  AxisSpec axis_ = {"", kInfinity, -kInfinity};
  std::string note_;
};

}  // namespace gridswarm::report
