#include "host/report/figures/style.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "host/report/escape.hpp"
#include "host/report/tables/table.hpp"

namespace gridswarm::report {
namespace {

/// Okabe and Ito's colours and then Paul Tol's, which the colour-blind can tell apart.
constexpr std::array kLineColours = {kBlue,     kVermilion, "#009e73", "#000000", "#cc79a7", "#e69f00",
                                     "#56b4e9", "#882255",  "#999933", "#332288", "#888888", "#44aa99"};
constexpr std::array<std::string_view, 6> kDashes = {"", "6 2", "2 2", "", "7 2 2 2", "4 3"};
constexpr std::size_t kShapeCount = 6;

/// Where zero is drawn on a logarithmic axis: a decade or more below the least positive value.
double least_to_draw(const std::vector<double>& values, bool has_zero) {
  double least = kInfinity;
  for (const double value : values) least = value > 0 ? std::min(least, value) : least;
  if (has_zero && least < kInfinity) least = std::pow(10.0, std::floor(std::log10(least)) - 1);
  return std::max(1e-300, least);
}

}  // namespace

Mark FigureStyle::line_for(const std::string& algorithm, std::size_t place) const {
  const bool is_fixed = can_overlay(algorithms.size());
  const std::size_t look =
      is_fixed ? static_cast<std::size_t>(std::ranges::find(algorithms, algorithm) - algorithms.begin()) : place;
  const std::size_t looks = std::clamp<std::size_t>(algorithms.size(), 1, kLineColours.size());
  // Each has its own pair of marker and dashes, so that the figure can also be read in grey.
  return {.colour = kLineColours[look % kLineColours.size()],
          .label = figure_name(algorithm),
          .line_width = 1.2,
          .dashes = kDashes[(look + look / kShapeCount) % kDashes.size()],
          .shape = static_cast<MarkerShape>((look + look / kLineColours.size()) % kShapeCount),
          .outlined = look / kShapeCount % 2 == 1,
          .marker_shift = (static_cast<double>(look % looks) + 0.5) / static_cast<double>(looks)};
}

Mark numbered_line(std::size_t k, const std::string& label, std::vector<Point> points) {
  return {.points = std::move(points),
          .colour = kLineColours[k % kLineColours.size()],
          .label = figure_name(label),
          .line_width = 1.2,
          .dashes = kDashes[k % kDashes.size()]};
}

std::string figure_name(const std::string& name) {
  return shortened(name, text_width(shortened(name, 40)) > 26 ? 24 : 40);
}

Mark band_between(std::vector<Point> lower, const std::vector<Point>& upper, std::string colour, double opacity) {
  lower.insert(lower.end(), upper.rbegin(), upper.rend());
  return {.kind = MarkKind::kArea, .points = std::move(lower), .colour = std::move(colour), .opacity = opacity};
}

void add_quartiles(double x, std::vector<double>& values, Mark& line, QuartileBand& band) {
  std::ranges::sort(values);
  line.points.push_back({x, stats::quantile(values, 0.5)});
  const double upper = stats::quantile(values, 0.75);
  if (!std::isfinite(upper)) return;
  band.lower.push_back({x, stats::quantile(values, 0.25)});
  band.upper.push_back({x, upper});
}

std::vector<Figure> panel_grids(const std::string& name, const std::string& caption, std::vector<Panel> panels) {
  constexpr std::size_t kMostRowsOfPanels = 5;
  const std::size_t columns = panels.size() == 2 || panels.size() == 4 ? 2 : 3;
  const std::size_t rows = (panels.size() + columns - 1) / columns;
  const std::size_t pages = (rows + kMostRowsOfPanels - 1) / kMostRowsOfPanels;
  std::vector<Figure> figures;
  for (std::size_t i = 0; i < panels.size(); ++i) {
    if (i % (columns * ((rows + pages - 1) / pages)) == 0) {
      figures.push_back({.name = i == 0 ? name : fmt::format("{}-{}", name, figures.size() + 1),
                         .caption = caption,
                         .columns = columns,
                         .panel_height = columns == 2 ? 150.0 : 108.0,
                         .wide = true});
    }
    figures.back().panels.push_back(std::move(panels[i]));
  }
  return figures;
}

ObjectiveScale::ObjectiveScale(const ProblemAnalysis& problem, const std::vector<double>& values, bool gap) {
  for (const double value : values) {
    if (!std::isfinite(value)) continue;
    axis_.low = std::min(axis_.low, value);
    axis_.high = std::max(axis_.high, value);
  }
  if (empty()) return;
  const Measure& measure = problem.measure;
  const bool penalised =
      std::ranges::any_of(problem.entries, [](const SampleAnalysis& entry) { return !entry.penalised.empty(); });
  const bool from_reference = gap && problem.reference && axis_.low >= *problem.reference - problem.tolerance;
  const std::string name = measure.name + (penalised ? " + penalty" : "");
  axis_.title = !from_reference ? measure.title(name) : measure.minimum ? "Error" : measure.title(name + " gap");
  if (from_reference && *problem.reference != 0) {
    offset_ = *problem.reference;
    note_ = fmt::format(" The {} is the distance above the {}, {}.", measure.minimum ? "error" : "gap",
                        measure.minimum ? "minimum" : "reference", in_a_sentence(offset_));
    // Gaps well within the tolerance are the rounding of the reference.
    choose_logarithms(std::max(problem.tolerance / 10, 1e-14 * std::abs(offset_)), true);
  } else if (axis_.low >= 0) {
    choose_logarithms(least_to_draw(values, axis_.low == 0), false);
  }
}

void ObjectiveScale::choose_logarithms(double least, bool has_gap) {
  constexpr double kRatioForLogarithms = 30;
  axis_.low -= offset_;
  axis_.high -= offset_;
  axis_.logarithmic = axis_.high > kRatioForLogarithms * std::max(axis_.low, least) || (has_gap && axis_.low < least);
  if (!axis_.logarithmic || axis_.low >= least) return;
  note_ += fmt::format(" Values below {:.1g}{} are drawn at that level.", least,
                       axis_.low == 0 && !has_gap ? ", zero too," : "");
  floor_ = axis_.low = least;
  axis_.high = std::max(axis_.high, least);
}

double ObjectiveScale::operator()(double objective) const { return std::max(objective - offset_, floor_); }

}  // namespace gridswarm::report
