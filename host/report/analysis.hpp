// Every number of a report.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "host/limits/budget.hpp"
#include "host/report/data/results.hpp"
#include "host/report/measure.hpp"
#include "host/report/verdict.hpp"
#include "host/stats/rank_tests.hpp"

namespace gridswarm::report {

struct SampleAnalysis {
  const Sample* sample = nullptr;
  /// The runs' `ranked_value` in rising order. Infeasible runs tie for the last place.
  std::vector<double> ranked;
  std::int64_t feasible = 0;
  std::optional<Summary> summary;  ///< Of the feasible runs.
  /// Of all runs, where a penalty let them end off balance. These are not costs of dispatches.
  std::vector<double> penalised;
  std::optional<Summary> penalised_summary;
  std::optional<stats::Proportion> success;
  std::optional<std::int64_t> evaluations;  ///< The most of any run.

  [[nodiscard]] const std::string& name() const { return sample->algorithm; }
  [[nodiscard]] double feasible_share() const {
    return static_cast<double>(feasible) / static_cast<double>(ranked.size());
  }
};

/// Entries a and b of one problem, seen from a.
struct RankSumPair {
  std::size_t a = 0;
  std::size_t b = 0;
  stats::RankSum test;
  double p_holm = 1;
  Verdict verdict = Verdict::kTie;
};

struct ProblemAnalysis {
  const ProblemRuns* runs = nullptr;
  Measure measure;
  std::optional<double> reference;
  std::string reference_status;
  std::optional<double> lower_bound;
  double tolerance = 0;
  std::vector<SampleAnalysis> entries;  ///< The control comes first.
  std::vector<RankSumPair> pairs;

  [[nodiscard]] const std::string& label() const { return runs->label; }
  [[nodiscard]] const SampleAnalysis* find(const std::string& algorithm) const;
  [[nodiscard]] std::optional<double> best() const;
  /// The known minimum or the proven bound, if there is one. No feasible run is below it by more than the tolerance.
  [[nodiscard]] std::optional<double> least_possible() const {
    return runs->subject && runs->subject->minimum ? runs->subject->minimum : lower_bound;
  }
  /// The sample that holds the best stored solution.
  [[nodiscard]] const Sample* best_sample() const;
};

/// Algorithms a and b of a comparison, over the problems on which both ran, seen from a.
struct SignedRankPair {
  std::size_t a = 0;
  std::size_t b = 0;
  std::int64_t wins = 0;
  std::int64_t ties = 0;
  std::int64_t losses = 0;
  stats::SignedRank test;
  double p_holm = 1;
};

/// The tests across problems.
struct Comparison {
  std::string title;
  std::vector<std::string> algorithms;  ///< The control comes first.
  std::vector<const ProblemAnalysis*> members;
  std::int64_t complete_problems = 0;  ///< Those on which every algorithm ran. Friedman's test takes only these.
  stats::Friedman friedman;
  std::optional<double> critical_difference;
  std::vector<double> control_p;  ///< For each algorithm but the control; empty if there is no test.
  std::vector<double> control_p_holm;
  std::vector<SignedRankPair> signed_ranks;

  /// The title, to add to a sentence. It may be empty.
  [[nodiscard]] std::string in_brackets() const { return title.empty() ? "" : " (" + title + ")"; }
};

struct Analysis {
  const Results* results = nullptr;
  double alpha = 0;
  std::vector<ProblemAnalysis> problems;
  Comparison overall;
  std::vector<Comparison> parts;  ///< One for each part of the plan; without parts, only the overall one.
};

/// Lower is better. Across problems, more infeasible runs rank behind fewer, and then the mean decides.
std::pair<double, double> standing(const SampleAnalysis& entry);
/// The same function and dimension without the shift, if `problem` is shifted and both were run.
const ProblemAnalysis* unshifted_twin(const Analysis& analysis, const ProblemAnalysis& problem);

ProblemAnalysis analyse_problem(const ProblemRuns& runs, const ReportOptions& options,
                                const limits::Budget& deadline = {});
/// The result points into `results`.
Analysis analyse(const Results& results, const ReportOptions& options);

/// In sentences: what may make the ranking false.
std::vector<std::string> warnings(const Analysis& analysis);
/// In sentences: the budgets and repairs, whether they were equal, and what else a reader must know to judge.
std::vector<std::string> conditions(const Analysis& analysis);
/// In sentences: which tests could not be made, and why.
std::vector<std::string> untestable(const Analysis& analysis);

}  // namespace gridswarm::report
