// The figures of final results.
#include "host/report/figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "host/report/escape.hpp"

namespace gridswarm::report {
namespace {

constexpr double kRowHeight = 17;

/// A chart with a named row for each algorithm, and objectives along the bottom.
struct RowChart {
  RowChart(const std::vector<std::string>& names, const ObjectiveScale& objectives, double top = 6)
      : scale(objectives),
        axis(scale.axis(scale.axis(9).label_width() > 45 ? 5 : 9)),
        panel{{0, top},
              {kPageWidth - std::max(12.0, axis.label_width() / 2),
               top + 6 + kRowHeight * static_cast<double>(names.size())}},
        svg(kPageWidth, panel.bottom_right.y + 38) {
    for (const std::string& name : names)
      panel.top_left.x = std::max(panel.top_left.x, text_width(name) * kFontSize + 12);
    panel.top_left.x = std::max(panel.top_left.x, axis.label_width() / 2);
    panel.draw_x_axis(svg, axis);
    panel.draw_frame(svg);
    for (std::size_t row = 0; row < names.size(); ++row)
      svg.text({panel.top_left.x - 6, y(row)}, names[row], Anchor::kEnd);
    svg.text({panel.centre().x, panel.bottom_right.y + 28}, scale.title(), Anchor::kMiddle);
  }

  [[nodiscard]] double x(double objective) const { return panel.x(axis, scale(objective)); }
  [[nodiscard]] double y(std::size_t row) const {
    return panel.top_left.y + 3 + kRowHeight * (static_cast<double>(row) + 0.5);
  }

  const ObjectiveScale& scale;
  Axis axis;
  Panel panel;
  Svg svg;
};

std::span<const double> boxed_values(const SampleAnalysis& entry) {
  return entry.penalised.empty() ? std::span(entry.ranked).first(entry.feasible) : entry.penalised;
}

void draw_box(RowChart& chart, std::size_t row, std::span<const double> sorted) {
  const double y = chart.y(row);
  const double lower = stats::quantile(sorted, 0.25);
  const double upper = stats::quantile(sorted, 0.75);
  const double reach = 1.5 * (upper - lower);
  const double first = chart.x(std::min(lower, *std::lower_bound(sorted.begin(), sorted.end() - 1, lower - reach)));
  const double last = chart.x(std::max(upper, std::upper_bound(sorted.begin() + 1, sorted.end(), upper + reach)[-1]));
  chart.svg.line({first, y}, {last, y}, {});
  for (const double end : {first, last}) chart.svg.line({end, y - 3}, {end, y + 3}, {});
  chart.svg.box({chart.x(lower), y - 5}, {chart.x(upper), y + 5}, "#cfe3f1", "#000");
  const double median = chart.x(stats::quantile(sorted, 0.5));
  chart.svg.line({median, y - 5.5}, {median, y + 5.5}, {kVermilion, 2});
  double drawn = -kInfinity;  // Outliers that would cover each other are drawn once.
  for (const double value : sorted) {
    const double x = chart.x(value);
    if ((x > first - 1 && x < last + 1) || x - drawn < 2) continue;
    chart.svg.marker({x, y}, 0, "#444", 1.8, true);
    drawn = x;
  }
}

/// The longest stretches of the rising ranks whose ends differ by less than the critical difference.
std::vector<std::pair<double, double>> cliques(const std::vector<double>& ranks, double critical) {
  std::vector<std::pair<double, double>> stretches;
  for (std::size_t first = 0, reached = 0; first < ranks.size(); ++first) {
    std::size_t last = first;
    while (last + 1 < ranks.size() && ranks[last + 1] - ranks[first] < critical) ++last;
    if (last > first && last > reached) stretches.emplace_back(ranks[first], ranks[last]);
    reached = last;
  }
  return stretches;
}

}  // namespace

std::string figure_name(const std::string& name) {
  return shortened(name, text_width(shortened(name, 30)) > 20 ? 18 : 30);
}

ObjectiveScale::ObjectiveScale(const ProblemAnalysis& problem, const std::vector<double>& values)
    : floor_(-kInfinity), low_(kInfinity), high_(-kInfinity) {
  const bool penalised =
      std::ranges::any_of(problem.entries, [](const SampleAnalysis& entry) { return !entry.penalised.empty(); });
  const bool is_case = problem.runs->system() != nullptr;
  const Settings objective_settings = problem.runs->objective_settings();
  constexpr std::array kTitles = {"Cost", "Emission", "Loss"};
  title_ = objective_settings.weight
               ? "Weighted sum"
               : kTitles.at(static_cast<std::size_t>(objective_settings.objective.value_or(Objective::kCost)));
  title_ = penalised ? title_ + " plus penalty" : is_case ? title_ : "Objective";
  for (const double value : values) {
    if (!std::isfinite(value)) continue;
    low_ = std::min(low_, value);
    high_ = std::max(high_, value);
  }
  if (empty()) return;
  const bool has_gap = problem.reference && *problem.reference != 0 && low_ >= *problem.reference - problem.tolerance;
  if (has_gap) {
    offset_ = *problem.reference;
    title_ += is_case ? " above the reference" : " above the minimum";
  } else if (low_ < 0) {
    return;
  }
  // Gaps well within the tolerance are the rounding of the reference; without one, only zero needs a place.
  double least = std::max(problem.tolerance / 10, 1e-14 * std::abs(offset_));
  if (!has_gap) {
    least = kInfinity;
    for (const double value : values) least = value > 0 ? std::min(least, value) : least;
    least =
        std::max(1e-300, low_ > 0 || least == kInfinity ? least : std::pow(10.0, std::floor(std::log10(least)) - 1));
  }
  low_ -= offset_;
  high_ -= offset_;
  constexpr double kRatioForLogarithms = 30;
  logarithmic_ = high_ > kRatioForLogarithms * std::max(low_, least) || (has_gap && low_ < least);
  if (!logarithmic_ || low_ >= least) return;
  note_ =
      fmt::format(" Values below {:.1g}{} are drawn at that level.", least, low_ == 0 && !has_gap ? ", zero too," : "");
  floor_ = low_ = least;
  high_ = std::max(high_, least);
}

double ObjectiveScale::operator()(double objective) const { return std::max(objective - offset_, floor_); }

std::optional<Figure> box_figure(const ProblemAnalysis& problem) {
  std::vector<std::string> names;
  std::vector<double> extremes;
  for (const SampleAnalysis& entry : problem.entries) {
    const std::span<const double> values = boxed_values(entry);
    const bool all = values.size() == entry.ranked.size();
    names.push_back(figure_name(entry.name()) +
                    (all ? "" : fmt::format(" ({} of {} feasible)", values.size(), entry.ranked.size())));
    if (values.empty()) continue;
    const auto positive = std::upper_bound(values.begin(), values.end() - 1, 0.0);
    extremes.insert(extremes.end(), {values.front(), *positive, values.back()});
  }
  const ObjectiveScale scale(problem, extremes);
  if (scale.empty()) return std::nullopt;
  RowChart chart(names, scale);
  for (std::size_t row = 0; row < names.size(); ++row) {
    if (!boxed_values(problem.entries[row]).empty()) draw_box(chart, row, boxed_values(problem.entries[row]));
  }
  return Figure{fmt::format("Final results on {}: median, quartiles, whiskers to the last run within 1.5 interquartile "
                            "ranges, and outliers.{}",
                            problem.label(), scale.note()),
                std::move(chart.svg)};
}

std::optional<Figure> shift_figure(const ProblemAnalysis& unshifted, const ProblemAnalysis& shifted) {
  std::vector<std::string> names;
  std::vector<double> medians;
  for (const SampleAnalysis& moved : shifted.entries) {
    const SampleAnalysis* plain = unshifted.find(moved.name());
    if (plain == nullptr || !plain->summary || !moved.summary) continue;
    names.push_back(figure_name(moved.name()));
    medians.insert(medians.end(), {plain->summary->median, moved.summary->median});
  }
  const ObjectiveScale scale(unshifted, medians);
  if (scale.empty()) return std::nullopt;
  RowChart chart(names, scale, 22);
  const auto draw_pair = [&chart](double from, double to, double y) {
    chart.svg.marker({from, y}, 0, kBlue, 4, true);
    chart.svg.marker({to, y}, 3, kVermilion, 3.2);
  };
  for (std::size_t row = 0; row < names.size(); ++row) {
    const double from = chart.x(medians[2 * row]);
    const double to = chart.x(medians[2 * row + 1]);
    chart.svg.line({from, chart.y(row)}, {to, chart.y(row)}, {"#777", 1});
    draw_pair(from, to, chart.y(row));
  }
  const double key = chart.panel.top_left.x + 6;
  draw_pair(key, key + 80, 10);
  chart.svg.text({key + 9, 10}, "unshifted", Anchor::kStart);
  chart.svg.text({key + 89, 10}, "shifted", Anchor::kStart);
  return Figure{fmt::format("Median result on {} with the optimum in its usual place, and moved. A long line is a bias "
                            "toward the origin.{}",
                            unshifted.label(), scale.note()),
                std::move(chart.svg)};
}

std::optional<Figure> critical_difference_figure(const Comparison& comparison, double alpha) {
  if (!comparison.critical_difference) return std::nullopt;
  const double critical = *comparison.critical_difference;
  std::vector<double> ranks;
  std::vector<std::string> labels;
  double margin = 0;
  for (const std::size_t i : stats::rising_order(comparison.friedman.mean_ranks)) {
    ranks.push_back(comparison.friedman.mean_ranks[i]);
    labels.push_back(fmt::format("{} ({:.2f})", figure_name(comparison.algorithms[i]), ranks.back()));
    margin = std::max(margin, text_width(labels.back()) * kFontSize + 22);
  }
  const std::size_t count = ranks.size();
  const std::size_t on_the_left = (count + 1) / 2;
  const double span = std::max(static_cast<double>(count - 1), critical);
  const auto x = [&](double rank) { return std::lerp(margin, kPageWidth - margin, (rank - 1) / span); };
  const auto bars = cliques(ranks, critical);
  constexpr double kAxis = 52;
  const double first_label = kAxis + 22 + 6 * static_cast<double>(bars.size());
  Svg svg(kPageWidth, first_label + kRowHeight * static_cast<double>(on_the_left));

  svg.text({x(1), 9}, fmt::format("Critical difference {:.2f}", critical), Anchor::kStart);
  svg.line({x(1), 22}, {x(1 + critical), 22}, {"#000", 1.2});
  for (const double end : {x(1), x(1 + critical)}) svg.line({end, 18}, {end, 26}, {"#000", 1.2});
  svg.line({x(1), kAxis}, {x(static_cast<double>(count)), kAxis}, {});
  const auto stride = static_cast<std::size_t>(std::ceil(18 / (x(2) - x(1))));
  for (std::size_t rank = 1; rank <= count; rank += stride) {
    const double place = x(static_cast<double>(rank));
    svg.line({place, kAxis - 4}, {place, kAxis}, {});
    svg.text({place, kAxis - 12}, std::to_string(rank), Anchor::kMiddle);
  }
  for (std::size_t i = 0; i < count; ++i) {
    const bool left = i < on_the_left;
    const double y = first_label + kRowHeight * static_cast<double>(left ? i : count - 1 - i);
    const double end = left ? margin - 12 : x(static_cast<double>(count)) + 12;
    svg.path(std::array<Point, 3>{{{x(ranks[i]), kAxis}, {x(ranks[i]), y}, {end, y}}}, {"#444"});
    svg.text({end + (left ? -4 : 4), y}, labels[i], left ? Anchor::kEnd : Anchor::kStart);
  }
  double y = kAxis + 4;
  for (const auto& [first, last] : bars) {
    y += 6;
    svg.line({x(first) - 3, y}, {x(last) + 3, y}, {kBlue, 3});
  }
  return Figure{
      fmt::format("Mean ranks over {} problems{}. Algorithms joined by a bar do not differ by Nemenyi's test "
                  "at the level {}.",
                  comparison.complete_problems, comparison.title.empty() ? "" : " (" + comparison.title + ")", alpha),
      std::move(svg)};
}

}  // namespace gridswarm::report
