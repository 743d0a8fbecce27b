// Figures of results, proofs, fronts, benchmarks and reports (docs/reference/reports.md#figures).
#pragma once

#include <string>
#include <vector>

#include "gridswarm/bench.hpp"
#include "gridswarm/front.hpp"
#include "gridswarm/prove.hpp"
#include "gridswarm/report.hpp"

namespace gridswarm {

/// PDF and PNG need librsvg, and throw MachineError without it. JSON describes the figures in the units of their axes,
/// for another plotting library to draw.
enum class FigureFormat { kSvg, kPdf, kPng, kJson };

// Each function returns the contents of a file. Several figures stand one below the other.

/// The convergence of the runs, if they have curves, and on a case the best dispatch. With `gap`, objectives are drawn
/// as their distance from the reference, where there is one.
std::string draw(const Problem& problem, const Result& result, FigureFormat format, bool gap = true);
/// The proof's dispatch.
std::string draw(const Case& system, const Proof& proof, FigureFormat format);
/// The points, with the best compromise marked.
std::string draw(const Case& system, const Front& front, FigureFormat format);
/// A panel for each sweep, with a line for each series.
std::string draw(const Bench& bench, FigureFormat format);
/// The figures that a report has of the problem with that label, or across the problems if `problem` is empty.
std::string draw(const std::vector<ReportSource>& sources, const std::string& problem, FigureFormat format,
                 const ReportOptions& options = {});

}  // namespace gridswarm
