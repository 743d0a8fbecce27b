// The choices that shape a report.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gridswarm/error.hpp"

namespace gridswarm {

struct ReportOptions {
  double alpha = 0.05;
  /// How far above the reference a run may end and still succeed. By default 0.01 on a cost, 1e-8 on a function,
  /// and one in the sixth digit on any other objective.
  std::optional<double> tolerance;
  std::string control;  ///< The algorithm that the others are set against. By default the first.
  NoticeHandler on_notice;
  /// What the columns of a table of runs are, where their headings do not say: "objective=Score", "ignore=host".
  std::vector<std::string> columns;
  std::vector<std::string> figures;  ///< "pdf" and "png", to write beside each SVG file.
  bool gap = true;                   ///< Figures show the distance from the reference, and not the plain objective.
  std::string unit;  ///< Of the objective, such as "€/h". By default "$/h" for a cost, or "$" over several periods.
  int overlay = 12;  ///< With more algorithms than this, each curve gets a panel of its own.
  bool all_curves = false;  ///< Writes curves.csv even if it has more than a million rows.
  bool ioh = false;         ///< Also writes the curves for IOHanalyzer, into iohprofiler/.
  /// For all the lower bounds together. A case whose turn comes later has none.
  std::optional<double> bound_seconds;
};

/// Throws what `make_report` would throw for these options. Call it before a study, so that a mistake wastes no work.
void check_report_options(const ReportOptions& options);

}  // namespace gridswarm
