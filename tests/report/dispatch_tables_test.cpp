// The totals of a report's tables of dispatches, which must not count heat as power, nor MW as MWh.
#include <gmock/gmock.h>

#include "host/report/tables/tables.hpp"
#include "host/study/batch.hpp"

namespace gridswarm::report {
namespace {

std::vector<std::string> lines_of(const ReportTable& table) {
  std::vector<std::string> lines;
  for (const TableRow& row : table.rows) {
    std::string& line = lines.emplace_back();
    for (const TableCell& cell : row) line += (line.empty() ? "" : " ") + plain(cell);
  }
  return lines;
}

TEST(DispatchTables, FollowTheKindsOfOutputAndTheLengthOfAPeriod) {
  const Case system = case_from_json(R"({"format": "gridswarm-case/2", "name": "town", "demand": [30, 50],
    "period_hours": 0.25, "times": ["early", "late"], "heat_demand": 8,
    "units": [{"p_min": 0, "p_max": 50, "c0": 0, "c1": 1, "c2": 0}],
    "heat_units": [{"h_min": 0, "h_max": 10, "c0": 0, "h1": 1, "h2": 0}]})");
  const gridswarm::Run run{.objective = 24, .solution = {30, 8, 50, 8}, .feasible = true, .cost = 24};
  const Result result{.runs = {run}, .best = 0};
  ProblemRuns runs{"town", study::Subject{"town", system}};
  runs.samples.push_back({"de", study::Cell{.settings = result.settings}});
  runs.samples.back().add(study::batch_of(result, 0));
  const ProblemAnalysis analysis = analyse_problem(runs, {});

  EXPECT_THAT(lines_of(best_dispatches_table(analysis, "")),
              ::testing::ElementsAre("G1 20.0000", "H1 4.0000", "Total (MWh) 20.0000", "Total heat (MWh) 4.0000",
                                     "Cost ($) 24.0000"));
  EXPECT_THAT(lines_of(schedule_table(analysis, "")),
              ::testing::ElementsAre("1 early 30.0000 8.0000 30.0000 30.0000 8.0000 8.0000",
                                     "2 late 50.0000 8.0000 50.0000 50.0000 8.0000 8.0000"));
}

}  // namespace
}  // namespace gridswarm::report
