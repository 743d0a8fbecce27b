// The figures of a report. Each is absent where there is nothing to draw.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gridswarm/figures.hpp"
#include "host/report/figures/style.hpp"

namespace gridswarm::report {

std::optional<Figure> box_figure(const ProblemAnalysis& problem, const FigureStyle& style);
std::optional<Figure> convergence_figure(const ProblemAnalysis& problem, const FigureStyle& style);
std::optional<Figure> target_figure(const ProblemAnalysis& problem, const FigureStyle& style);
std::optional<Figure> time_figure(const ProblemAnalysis& problem, const FigureStyle& style);
std::optional<Figure> shift_figure(const ProblemAnalysis& unshifted, const ProblemAnalysis& shifted,
                                   const FigureStyle& style);
/// The front of each algorithm's median run, over the reference front.
std::optional<Figure> fronts_figure(const ProblemAnalysis& problem, const FigureStyle& style);
/// For algorithms whose labels differ only in words such as "F=0.3".
std::vector<Figure> sweep_figures(const ProblemAnalysis& problem, const FigureStyle& style);

std::optional<Figure> critical_difference_figure(const Comparison& comparison, double alpha);
std::optional<Figure> ecdf_figure(const Comparison& comparison, const FigureStyle& style);
std::vector<Figure> convergence_grids(const Comparison& comparison, const FigureStyle& style);
std::vector<Figure> time_grids(const Comparison& comparison, const FigureStyle& style);

/// All those of one problem, and all those across problems, except for the figures of times.
std::vector<Figure> figures_of(const Analysis& analysis, const ProblemAnalysis& problem, const FigureStyle& style);
std::vector<Figure> figures_of(const Comparison& comparison, const FigureStyle& style);

/// `draw`, with the dispatch of `cheaper` in place of the best run's unless that is null.
std::string draw_result(const Problem& problem, const Result& result, const Proof* cheaper, FigureFormat format,
                        bool gap);

// What several figures share.

void append(std::vector<Figure>& figures, std::optional<Figure> figure);
/// For a caption: the algorithms that have no curves, and whether only some runs have them. It may be empty.
std::string curves_note(const std::vector<const ProblemAnalysis*>& problems);
/// The lines against evaluations in one panel, or each in a panel of its own if there are too many. A line's band is
/// the mark at its place in `bands`, if that is not empty.
Figure curves_figure(Figure figure, std::vector<Mark> lines, std::vector<Mark> bands, const AxisSpec& y,
                     const FigureStyle& style, bool logarithmic_x = false);

}  // namespace gridswarm::report
