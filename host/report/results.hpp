// The runs that a report is about, merged from study folders, CSV files and memory.
#pragma once

#include <limits>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "gridswarm/report.hpp"
#include "host/study/folder.hpp"

namespace gridswarm::report {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// The runs of one algorithm on one problem.
struct Sample {
  std::string algorithm;
  std::optional<study::Cell> cell;  ///< Absent for runs from a CSV file.
  std::vector<study::RunRange> planned;
  std::vector<study::Outcome> outcomes;  ///< In run order.
  std::vector<std::int64_t> curve_evaluations;
  std::map<std::int64_t, std::vector<double>> curves;  ///< By run.
  std::optional<study::Outcome> best;
  std::vector<double> best_solution;

  [[nodiscard]] const study::Outcome& outcome(std::int64_t run) const;
  [[nodiscard]] bool under(Constraints constraints) const { return cell && cell->settings.constraints == constraints; }
  void add(const study::RunBatch& batch);
};

struct ProblemRuns {
  std::string label;
  std::optional<study::Subject> subject;  ///< Absent if only a CSV file names the problem.
  std::vector<Sample> samples;

  /// The settings of some runs, for their objective, which all share. Runs from a CSV file are taken to share it too.
  [[nodiscard]] Settings objective_settings() const;
  [[nodiscard]] const Case* system() const { return subject ? std::get_if<Case>(&subject->problem) : nullptr; }
  [[nodiscard]] const Function* function() const {
    return subject ? std::get_if<Function>(&subject->problem) : nullptr;
  }
};

/// Problems and algorithms keep the order in which they first appear.
class Results {
 public:
  /// Throws InputError for a source that cannot be read, or that contradicts another.
  Results(const std::vector<ReportSource>& sources, const text::Notify& notify);

  std::string title;
  std::vector<std::string> notes;
  std::vector<study::Printed> printed;
  std::vector<ProblemRuns> problems;  ///< Only those with runs, each with only the samples that have runs.
  std::int64_t runs = 0;
  std::int64_t missing_runs = 0;  ///< Planned, but in none of the sources.

 private:
  ProblemRuns& problem(const std::string& label);
  Sample& sample(const std::string& problem_label, const std::string& algorithm);
  void add_path(const std::string& path, const text::Notify& notify);
  void add_folder(const std::string& path, const text::Notify& notify);
  void add_csv(const std::string& path, const text::Notify& notify);
  void add_records(const std::vector<RunRecord>& records);
  void merge_runs(const ProblemRuns& owner, Sample& each);

  std::map<std::string, std::size_t> problem_places_;
  std::map<std::pair<std::string, std::string>, std::size_t> sample_places_;
};

}  // namespace gridswarm::report
