// Results as JSON, CSV and SVG, and the files that hold them. Each JSON text is what the command prints with --json
// (docs/reference/commands.md), and ends with a line break. See also `case_to_json` and `report_to_json`.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "gridswarm/audit.hpp"
#include "gridswarm/bench.hpp"
#include "gridswarm/catalogue.hpp"
#include "gridswarm/front.hpp"
#include "gridswarm/prove.hpp"
#include "gridswarm/result.hpp"
#include "gridswarm/selftest.hpp"

namespace gridswarm {

std::string result_to_json(const Problem& problem, const Result& result, const OptimalityGap& gap = {});
/// For a result of `minimize`, which has no Problem.
std::string result_to_json(const Result& result);
std::string audit_to_json(const Problem& problem, const Audit& audit);
std::string proof_to_json(const Case& system, const Proof& proof);
std::string front_to_json(const Case& system, const Front& front);
std::string bench_to_json(const Bench& bench);
std::string selftest_to_json(const SelfTest& test);
std::string list_to_json(const std::vector<CaseInfo>& list);
std::string list_to_json(const std::vector<FunctionInfo>& list);
std::string list_to_json(const std::vector<AlgorithmInfo>& list);
std::string list_to_json(const std::vector<DeviceInfo>& list);

/// A row for each output and each line, without prices. `read_solution` reads it back to the bit.
std::string solution_to_csv(const Problem& problem, std::span<const double> solution);
/// A row for each point, which ends with the point's dispatch.
std::string front_to_csv(const Case& system, const Front& front);
/// A row for each point and series.
std::string bench_to_csv(const Bench& bench);

/// These three are `draw` of figures.hpp, for SVG.
std::string result_to_svg(const Problem& problem, const Result& result);
std::string front_to_svg(const Case& system, const Front& front);
std::string bench_to_svg(const Bench& bench);
/// The Execution::curve_points that give `result_to_svg` enough to draw, at a bounded cost in memory.
int curve_points_for_plot(std::int64_t runs);

/// Where to save a result, a proof, a front or a benchmark.
struct OutputFiles {
  /// FILE.json for everything, FILE.csv for the best solution or the points, or FILE.xlsx for the best solution.
  std::optional<std::string> out;
  std::optional<std::string> plot;  ///< FILE.svg, FILE.pdf or FILE.png.
  std::vector<std::string> inputs;  ///< Files that neither may overwrite.
  NoticeHandler on_notice;          ///< Told if a file is not written because nothing is feasible.
  bool gap = true;                  ///< The plot shows the distance from the reference, and not the plain objective.
  bool workbook = true;             ///< Whether `out` may be a workbook, which it may not for a front or a benchmark.
};

/// Throws the error that `save` would throw. Call it before the search, so that a bad path wastes no work.
void check_output_files(const OutputFiles& files);
/// Each file is replaced whole, or left as it was. Throws InputError for a bad path and MachineError for a full disk.
/// After a search by `auto`, the tables and the plot show `gap.cheaper` in place of the best run, if it is set.
void save(const OutputFiles& files, const Problem& problem, const Result& result, const OptimalityGap& gap = {});
void save(const OutputFiles& files, const Case& system, const Proof& proof);
void save(const OutputFiles& files, const Case& system, const Front& front);
void save(const OutputFiles& files, const Bench& bench);

}  // namespace gridswarm
