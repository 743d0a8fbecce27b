// The tables of a report. One that has nothing to show has no rows.
#pragma once

#include "host/report/analysis.hpp"
#include "host/report/table.hpp"

namespace gridswarm::report {

// The first column of these is the problem.
ReportTable summary_table(const Analysis& analysis);
ReportTable penalised_table(const Analysis& analysis);
ReportTable rank_sum_table(const Analysis& analysis);
ReportTable reference_table(const Analysis& analysis);
ReportTable published_table(const Analysis& analysis);
ReportTable shift_table(const Analysis& analysis);
ReportTable settings_table(const Analysis& analysis);
ReportTable dispatch_table(const Analysis& analysis);

ReportTable ranks_table(const Comparison& comparison, const std::string& name, double alpha);
ReportTable duels_table(const Comparison& comparison, const std::string& name, double alpha);

/// The same function and dimension without the shift, if `problem` is shifted and both were run.
const ProblemAnalysis* unshifted_twin(const Analysis& analysis, const ProblemAnalysis& problem);

}  // namespace gridswarm::report
