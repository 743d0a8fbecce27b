// The figures against evaluations: convergence, and time to target.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "host/report/escape.hpp"
#include "host/report/figures.hpp"
#include "host/report/table.hpp"

namespace gridswarm::report {
namespace {

/// Okabe and Ito's colours, which the colour-blind can tell apart. With more curves, each gets a panel of its own.
constexpr std::array<std::string_view, 6> kColours = {kBlue, kVermilion, "#009e73", "#000", "#cc79a7", "#e69f00"};
constexpr std::array<std::string_view, 6> kDashes = {"", "6 2", "2 2", "", "7 2 2 2", "4 3"};

/// In the units of the axes. `lower` and `upper` are empty, or a band about the line.
struct Series {
  std::string name;
  std::size_t look = 0;
  std::vector<Point> line;
  std::vector<Point> lower;
  std::vector<Point> upper;
};

struct Chart {
  std::vector<Series> series;
  std::string y_title;

  [[nodiscard]] Axis x_axis(int most_ticks) const {
    double last = 1;
    for (const Series& each : series) last = std::max(last, each.line.empty() ? 0 : each.line.back().x);
    Axis axis(0, last, false, most_ticks);
    axis.abbreviate_labels();
    return axis;
  }
};

struct Plot {
  Panel panel;
  const Axis& x;
  const Axis& y;

  [[nodiscard]] std::vector<Point> place(const std::vector<Point>& values) const {
    std::vector<Point> points;
    for (const Point value : values) {
      if (std::isfinite(value.y)) points.push_back({panel.x(x, value.x), panel.y(y, value.y)});
    }
    return points;
  }

  void draw_band(Svg& svg, const Series& series, std::string_view colour, double opacity) const {
    std::vector<Point> outline = place(series.lower);
    const std::vector<Point> upper = place(series.upper);
    outline.insert(outline.end(), upper.rbegin(), upper.rend());
    svg.area(outline, colour, opacity);
  }
};

Pen pen_of(const Series& series) { return {kColours[series.look], 1.4, kDashes[series.look]}; }

/// Markers stand at different places along each line, so that lines that coincide can all be seen.
void draw_markers(Svg& svg, const std::vector<Point>& line, const Series& series) {
  constexpr std::size_t kMarkers = 4;
  for (std::size_t i = 0; i < kMarkers && !line.empty(); ++i) {
    const double share = static_cast<double>(i * kColours.size() + series.look + 1) / (kMarkers * kColours.size() + 1);
    const double x = std::lerp(line.front().x, line.back().x, share);
    const auto after = std::min(std::ranges::lower_bound(line, x, {}, &Point::x), line.end() - 1);
    const Point before = after == line.begin() ? *after : after[-1];
    const double along = after->x > before.x ? (x - before.x) / (after->x - before.x) : 0;
    svg.marker({x, std::lerp(before.y, after->y, along)}, series.look, kColours[series.look]);
  }
}

Svg overlaid(const Chart& chart, const Axis& y) {
  double legend = 0;
  for (const Series& series : chart.series) legend = std::max(legend, text_width(series.name) * kFontSize);
  const Axis x = chart.x_axis(7);
  const Plot plot = {{{y.label_width() + 30, 8}, {kPageWidth - std::max(130.0, legend + 56), 232}}, x, y};
  Svg svg(kPageWidth, 270);
  plot.panel.draw_x_axis(svg, x);
  plot.panel.draw_y_axis(svg, y);
  for (const Series& series : chart.series) plot.draw_band(svg, series, kColours[series.look], 0.14);
  Point key = {plot.panel.bottom_right.x + 14, 18};
  for (const Series& series : chart.series) {
    svg.path(plot.place(series.line), pen_of(series));
    draw_markers(svg, plot.place(series.line), series);
    svg.line(key, {key.x + 30, key.y}, pen_of(series));
    svg.marker({key.x + 15, key.y}, series.look, kColours[series.look]);
    svg.text({key.x + 36, key.y}, series.name, Anchor::kStart);
    key.y += 17;
  }
  plot.panel.draw_frame(svg);
  svg.text({plot.panel.centre().x, 260}, "Evaluations", Anchor::kMiddle);
  svg.upright_text({9, plot.panel.centre().y}, chart.y_title, Anchor::kMiddle);
  return svg;
}

/// Every `stride`-th point and the last: enough for a line in the background.
std::vector<Point> thinned(const std::vector<Point>& line, std::size_t stride) {
  std::vector<Point> kept;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (i % stride == 0 || i + 1 == line.size()) kept.push_back(line[i]);
  }
  return kept;
}

Svg side_by_side(const Chart& chart, const Axis& y) {
  constexpr std::size_t kColumns = 4;
  constexpr std::size_t kMostInBackground = 40;
  constexpr double kPanelHeight = 116;
  const std::size_t count = chart.series.size();
  const double rows = std::ceil(static_cast<double>(count) / kColumns);
  const double left = y.label_width() + 30;
  const double column_width = (kPageWidth - left) / kColumns;
  const Axis x = chart.x_axis(5);
  Svg svg(kPageWidth, rows * kPanelHeight + 38);
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t row = i / kColumns;
    const Point corner = {left + static_cast<double>(i % kColumns) * column_width,
                          static_cast<double>(row) * kPanelHeight + 20};
    const Plot plot = {{corner, {corner.x + column_width - 12, corner.y + kPanelHeight - 22}}, x, y};
    plot.panel.draw_x_axis(svg, x, i + kColumns >= count);
    plot.panel.draw_y_axis(svg, y, i % kColumns == 0);
    for (std::size_t other = 0; other < count && count <= kMostInBackground; ++other) {
      if (other != i) svg.path(plot.place(thinned(chart.series[other].line, 3)), {"#c4c4c4", 0.6});
    }
    plot.draw_band(svg, chart.series[i], kBlue, 0.25);
    const std::vector<Point> line = plot.place(chart.series[i].line);
    svg.path(line, {kBlue, 1.6});
    if (line.size() == 1) svg.marker(line.front(), 0, kBlue);
    plot.panel.draw_frame(svg);
    svg.text({plot.panel.centre().x, corner.y - 8}, shortened(chart.series[i].name, 24), Anchor::kMiddle);
  }
  svg.text({(left + kPageWidth) / 2, rows * kPanelHeight + 28}, "Evaluations", Anchor::kMiddle);
  svg.upright_text({9, rows * kPanelHeight / 2 + 10}, chart.y_title, Anchor::kMiddle);
  return svg;
}

bool is_crowded(const Chart& chart) { return chart.series.size() > kColours.size(); }

Figure draw(Chart chart, const Axis& y, const std::vector<std::string>& algorithms, const std::string& caption) {
  for (std::size_t i = 0; i < chart.series.size(); ++i) {
    Series& series = chart.series[i];
    const auto place = static_cast<std::size_t>(std::ranges::find(algorithms, series.name) - algorithms.begin());
    series.look = algorithms.size() <= kColours.size() ? place : i;
    series.name = figure_name(series.name);
  }
  if (is_crowded(chart)) return {caption + " Grey lines are the other algorithms.", side_by_side(chart, y)};
  return {caption, overlaid(chart, y)};
}

bool is_feasible(const Sample& sample, std::int64_t run) { return sample.outcome(run).feasible != 0; }

Series quartiles_of(const Sample& sample) {
  Series series{sample.algorithm};
  std::vector<std::vector<double>> columns(sample.curve_evaluations.size());
  for (const auto& [run, curve] : sample.curves) {
    const bool counts = sample.under(Constraints::kPenalty) || is_feasible(sample, run);
    for (std::size_t i = 0; i < columns.size(); ++i)
      columns[i].push_back(counts && std::isfinite(curve[i]) ? curve[i] : kInfinity);
  }
  for (std::size_t i = 0; i < columns.size(); ++i) {
    std::ranges::sort(columns[i]);
    const auto x = static_cast<double>(sample.curve_evaluations[i]);
    series.line.push_back({x, stats::quantile(columns[i], 0.5)});
    if (!std::isfinite(stats::quantile(columns[i], 0.75))) continue;
    series.lower.push_back({x, stats::quantile(columns[i], 0.25)});
    series.upper.push_back({x, stats::quantile(columns[i], 0.75)});
  }
  return series;
}

Series arrivals_of(const Sample& sample, double target) {
  std::vector<double> arrived(sample.curve_evaluations.size());
  for (const auto& [run, curve] : sample.curves) {
    if (!is_feasible(sample, run) || sample.outcome(run).objective > target) continue;
    // The plain evaluator has the last word, and may differ from the curve's end in the last digits.
    const auto first = std::find_if(curve.begin(), curve.end() - 1,
                                    [&](double value) { return value <= std::max(target, curve.back()); });
    ++arrived[first - curve.begin()];
  }
  Series series{sample.algorithm};
  double total = 0;
  for (std::size_t i = 0; i < arrived.size(); ++i) {
    total += arrived[i];
    series.line.push_back(
        {static_cast<double>(sample.curve_evaluations[i]), 100 * total / static_cast<double>(sample.curves.size())});
  }
  return series;
}

std::string runs_note(const ProblemAnalysis& problem) {
  std::size_t most = 0;
  bool all = true;
  for (const Sample& sample : problem.runs->samples) {
    most = std::max(most, sample.curves.size());
    all = all && (sample.curves.empty() || sample.curves.size() == sample.outcomes.size());
  }
  return all ? "" : fmt::format(" Drawn from the first {} runs of each algorithm.", most);
}

}  // namespace

std::optional<Figure> convergence_figure(const ProblemAnalysis& problem, const std::vector<std::string>& algorithms) {
  Chart chart;
  std::vector<double> values;
  for (const SampleAnalysis& entry : problem.entries) {
    if (entry.sample->curves.empty()) continue;
    const Series& series = chart.series.emplace_back(quartiles_of(*entry.sample));
    for (const auto* points : {&series.line, &series.lower, &series.upper}) {
      for (const Point point : *points) values.push_back(point.y);
    }
  }
  const ObjectiveScale scale(problem, values);
  if (scale.empty()) return std::nullopt;
  for (Series& series : chart.series) {
    for (auto* points : {&series.line, &series.lower, &series.upper}) {
      for (Point& point : *points) point.y = scale(point.y);
    }
  }
  chart.y_title = scale.title();
  const Axis y = scale.axis(is_crowded(chart) ? 5 : 8);
  return draw(std::move(chart), y, algorithms,
              fmt::format("Convergence on {}: the median of the best objective so far, with a band between the "
                          "quartiles.{}{}",
                          problem.label(), scale.note(), runs_note(problem)));
}

std::optional<Figure> target_figure(const ProblemAnalysis& problem, const std::vector<std::string>& algorithms) {
  std::vector<double> finals;
  for (const SampleAnalysis& entry : problem.entries) {
    for (const auto& curve : entry.sample->curves) {
      const study::Outcome& run = entry.sample->outcome(curve.first);
      if (run.feasible != 0 && std::isfinite(run.objective)) finals.push_back(run.objective);
    }
  }
  if (finals.empty()) return std::nullopt;
  std::ranges::sort(finals);
  // A target that hardly a run reaches would draw only flat lines.
  const bool reachable = problem.reference && finals[(finals.size() - 1) / 4] <= *problem.reference + problem.tolerance;
  const double target = reachable ? *problem.reference + problem.tolerance : finals[(finals.size() - 1) / 2];
  Chart chart{{}, "Runs at the target (%)"};
  for (const SampleAnalysis& entry : problem.entries) {
    if (!entry.sample->curves.empty()) chart.series.push_back(arrivals_of(*entry.sample, target));
  }
  const Axis y(0, 100, false, is_crowded(chart) ? 3 : 6);
  return draw(std::move(chart), y, algorithms,
              fmt::format("Time to target on {}: the share of runs that have reached {}, {}.{}", problem.label(),
                          plain(objective(target)),
                          reachable ? "the reference plus the tolerance" : "the median result of all feasible runs",
                          runs_note(problem)));
}

}  // namespace gridswarm::report
