#include "host/report/runs_csv.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace gridswarm::report {
namespace {

using study::Outcome;

std::string read_name(const tables::Grid& grid, std::size_t row, std::size_t column) {
  if (grid.cell(row, column).empty()) grid.fail(row, column, "the name is missing");
  return std::string(grid.cell(row, column));
}

std::int64_t read_count(const tables::Grid& grid, std::size_t row, std::size_t column) {
  const std::int64_t value = grid.integer(row, column);
  if (value < 0) grid.fail(row, column, "it cannot be negative");
  return value;
}

/// A function can overflow, and an infeasible run need not have an objective at all.
double read_objective(const tables::Grid& grid, std::size_t row, std::size_t column, bool feasible) {
  const std::string_view cell = grid.cell(row, column);
  const bool infinite = !cell.empty() && !text::is_digit(cell.back()) &&
                        text::is_among(cell, "inf Inf INF +inf +Inf infinity Infinity ∞");
  const bool absent =
      !feasible && !text::is_number(cell) && (text::is_placeholder(cell) || text::is_meant_as_number(cell));
  return infinite || absent ? kInfinity : grid.number(row, column);
}

/// A spreadsheet's "Total" or "Mean" under the runs. `keys` are the columns that name a run; a real run has them all.
bool is_totals_row(const tables::Grid& grid, std::size_t row, const std::array<std::size_t, 3>& keys) {
  const auto is_label = [&](std::size_t column) {
    return text::is_among(text::heading_key(grid.cell(row, column)),
                          "total totals sum grandtotal summe gesamt mean average avg median best worst min max std");
  };
  const bool names_a_run =
      !grid.cell(row, keys[0]).empty() && !grid.cell(row, keys[1]).empty() && text::is_number(grid.cell(row, keys[2]));
  const bool has_no_algorithm = grid.cell(row, keys[1]).empty();
  return !names_a_run && (is_label(0) || is_label(keys[2]) || (has_no_algorithm && is_label(keys[0])));
}

template <class Number>
void append_number(std::string& csv, Number value) {
  std::array<char, 32> digits{};
  csv.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr);
}

void append_row(std::string& csv, const Outcome& outcome, bool has_costs) {
  append_number(csv, outcome.run);
  csv += ',';
  append_number(csv, std::isnan(outcome.objective) ? kInfinity : outcome.objective);
  csv += outcome.feasible != 0 ? ",true," : ",false,";
  if (outcome.evaluations >= 0) append_number(csv, outcome.evaluations);
  for (const double value : {outcome.cost, outcome.loss, outcome.emission}) {
    csv += ',';
    if (has_costs && std::isfinite(value)) append_number(csv, value);
  }
  csv += '\n';
}

}  // namespace

void read_runs(tables::Grid grid, const RunVisitor& visit) {
  const std::size_t header = grid.find_header({"problem", "algorithm", "run", "objective"});
  const std::size_t problem = *grid.column("problem");
  const std::size_t algorithm = *grid.column("algorithm");
  const std::size_t run = *grid.column("run");
  const std::size_t objective = *grid.column("objective");
  const std::optional<std::size_t> feasible = grid.column("feasible");
  const std::optional<std::size_t> evaluations = grid.column("evaluations");
  const std::array extras = {std::pair(grid.column("cost"), &Outcome::cost),
                             std::pair(grid.column("loss"), &Outcome::loss),
                             std::pair(grid.column("emission"), &Outcome::emission)};
  bool any = false;
  for (std::size_t row = header + 1; row < grid.rows(); ++row) {
    const bool repeats_header = grid.cell(row, run) == grid.cell(header, run);  // Files joined with cat.
    if (repeats_header || (grid.is_comment(row) && !text::is_number(grid.cell(row, run)))) continue;
    if (is_totals_row(grid, row, {problem, algorithm, run})) continue;
    Outcome outcome{read_count(grid, row, run)};
    outcome.feasible = !feasible || grid.boolean(row, *feasible) ? 1 : 0;
    outcome.objective = read_objective(grid, row, objective, outcome.feasible != 0);
    if (evaluations && !text::is_placeholder(grid.cell(row, *evaluations))) {
      outcome.evaluations = read_count(grid, row, *evaluations);
    }
    for (const auto& [column, member] : extras) {
      if (column && text::is_number(grid.cell(row, *column))) outcome.*member = grid.number(row, *column);
    }
    visit(read_name(grid, row, problem), read_name(grid, row, algorithm), outcome);
    any = true;
  }
  if (!any) grid.fail("there is no run below the header");
}

std::string runs_to_csv(const Results& results) {
  std::map<std::pair<std::string_view, std::string_view>, std::pair<const Sample*, bool>> sorted;
  for (const ProblemRuns& problem : results.problems) {
    for (const Sample& sample : problem.samples) {
      sorted[{problem.label, sample.algorithm}] = {&sample, problem.function() == nullptr};
    }
  }
  std::string csv = "problem,algorithm,run,objective,feasible,evaluations,cost,loss,emission\n";
  for (const auto& [names, entry] : sorted) {
    const std::string start = tables::csv_field(names.first) + ',' + tables::csv_field(names.second) + ',';
    for (const Outcome& outcome : entry.first->outcomes) append_row(csv += start, outcome, entry.second);
  }
  return csv;
}

}  // namespace gridswarm::report

std::vector<gridswarm::RunRecord> gridswarm::runs_from_csv(std::string_view text, const std::string& origin) {
  const auto if_known = [](double value) { return std::isnan(value) ? std::nullopt : std::optional(value); };
  std::vector<RunRecord> records;
  report::read_runs(tables::parse_grid(text::decode_text(std::string(text), origin), origin),
                    [&](const std::string& problem, const std::string& algorithm, const study::Outcome& run) {
                      records.push_back({problem, algorithm, run.run, run.objective, run.feasible != 0,
                                         run.evaluations < 0 ? std::nullopt : std::optional(run.evaluations),
                                         if_known(run.cost), if_known(run.loss), if_known(run.emission)});
                    });
  return records;
}
