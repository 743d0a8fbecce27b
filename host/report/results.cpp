#include "host/report/results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>

#include "gridswarm/error.hpp"
#include "gridswarm/names.hpp"
#include "host/case/objective.hpp"
#include "host/report/runs_csv.hpp"

namespace gridswarm::report {

using study::Outcome;

namespace {

/// Names that differ only in case or in a closing full stop are probably one name, typed twice.
void warn_of_near_names(const std::vector<ProblemRuns>& problems, const text::Notify& notify) {
  std::map<std::string, std::set<std::string>> spellings;
  const auto add = [&](const std::string& kind, const std::string& name) {
    const std::string key = kind + text::folded(name.substr(0, name.find_last_not_of('.') + 1));
    std::set<std::string>& seen = spellings[key];
    if (!seen.empty() && !seen.contains(name) && notify) {
      notify(fmt::format("'{}' and '{}' are taken for two {}", *seen.begin(), name, kind));
    }
    seen.insert(name);
  };
  for (const ProblemRuns& problem : problems) {
    add("problems", problem.label);
    for (const Sample& sample : problem.samples) add("algorithms", sample.algorithm);
  }
}

/// Null if the record is one that a table of runs could hold.
const char* fault_of(const RunRecord& record) {
  if (record.problem.empty() || record.algorithm.empty()) return "it needs the names of its problem and its algorithm";
  if (record.run < 0 || record.evaluations.value_or(0) < 0) return "its run and its evaluations cannot be negative";
  if (record.feasible && !(record.objective > -kInfinity)) {
    return "its objective is NaN or minus infinity; mark the run as infeasible, or give its objective";
  }
  return nullptr;
}

}  // namespace

const Outcome& Sample::outcome(std::int64_t run) const {
  return *std::ranges::lower_bound(outcomes, run, {}, &Outcome::run);
}

void Sample::add(const study::RunBatch& batch) {
  outcomes.insert(outcomes.end(), batch.outcomes.begin(), batch.outcomes.end());
  if (curve_evaluations.empty()) curve_evaluations = batch.curve_evaluations;
  const bool has_curves = !curve_evaluations.empty() && batch.curve_evaluations == curve_evaluations;
  auto curve = batch.curves.begin();
  for (const Outcome& run : batch.outcomes) {
    if (has_curves) {
      curves[run.run].assign(curve, curve + std::ssize(curve_evaluations));
      curve += std::ssize(curve_evaluations);
    }
    if (run.run == batch.best_run &&
        (!best || std::tie(run.objective, run.run) < std::tie(best->objective, best->run))) {
      best = run;
      best_solution = batch.best_solution;
    }
  }
}

Settings ProblemRuns::objective_settings() const {
  const auto known = std::ranges::find_if(samples, [](const Sample& sample) { return sample.cell.has_value(); });
  return known == samples.end() ? Settings() : known->cell->settings;
}

Results::Results(const std::vector<ReportSource>& sources, const text::Notify& notify) {
  for (const ReportSource& source : sources) {
    if (const auto* path = std::get_if<std::string>(&source)) {
      add_path(*path, notify);
    } else {
      add_records(std::get<std::vector<RunRecord>>(source));
    }
  }
  for (ProblemRuns& owner : problems) {
    for (Sample& each : owner.samples) merge_runs(owner, each);
    std::erase_if(owner.samples, [](const Sample& each) { return each.outcomes.empty(); });
  }
  std::erase_if(problems, [](const ProblemRuns& owner) { return owner.samples.empty(); });
  warn_of_near_names(problems, notify);
}

ProblemRuns& Results::problem(const std::string& label) {
  const auto [place, fresh] = problem_places_.emplace(label, problems.size());
  if (fresh) problems.push_back({label});
  return problems[place->second];
}

Sample& Results::sample(const std::string& problem_label, const std::string& algorithm) {
  std::vector<Sample>& samples = problem(problem_label).samples;
  const auto [place, fresh] = sample_places_.emplace(std::pair(problem_label, algorithm), samples.size());
  if (fresh) samples.push_back({algorithm});
  if (sample_places_.size() > study::kMostCells) {
    throw InputError(fmt::format("more pairs of problem and algorithm than the limit of {}", study::kMostCells));
  }
  return samples[place->second];
}

void Results::add_path(const std::string& path, const text::Notify& notify) {
  const bool has_csv = study::exists(path + "/runs.csv");
  if (!study::is_folder(path)) {
    add_csv(path, notify);
  } else if (study::is_study_folder(path) && (study::exists(path + "/batches") || !has_csv)) {
    add_folder(path, notify);
  } else if (has_csv) {
    add_csv(path + "/runs.csv", notify);
  } else {
    throw InputError(path + " is not a study's folder: it has neither study.json nor runs.csv");
  }
}

void Results::add_folder(const std::string& path, const text::Notify& notify) {
  const study::Folder folder(path);
  const study::Design& design = folder.design();
  if (title.empty()) title = design.title;
  for (const std::string& note : design.notes) {
    if (std::ranges::count(notes, note) == 0) notes.push_back(note);
  }
  for (const study::Printed& row : design.printed) {
    const auto is_same = [&row](const study::Printed& other) {
      return row.problem == other.problem && row.algorithm == other.algorithm && row.source == other.source;
    };
    if (std::ranges::none_of(printed, is_same)) printed.push_back(row);
  }
  for (const study::Subject& subject : design.subjects) {
    std::optional<study::Subject>& known = problem(subject.label).subject;
    if (known && !study::same_problem(known->problem, subject.problem)) {
      throw InputError(fmt::format("cannot merge {}: its '{}' is another problem than in the folders before it", path,
                                   subject.label));
    }
    known = subject;
  }
  for (std::size_t i = 0; i < design.cells.size(); ++i) {
    const study::Cell& cell = design.cells[i];
    const std::string& label = design.subjects[cell.subject].label;
    Sample& merged = sample(label, cell.algorithm);
    if (!merged.cell) merged.cell = cell;
    for (const Sample& other : problem(label).samples) {
      if (!other.cell || cases::objective_weights(other.cell->settings) == cases::objective_weights(cell.settings))
        continue;
      throw InputError(fmt::format("cannot merge {}: its objective on {} is {}, but in the folders before it {}", path,
                                   label, objective_text(cell.settings), objective_text(other.cell->settings)));
    }
    if (const std::string why = study::search_difference(cell.settings, merged.cell->settings); !why.empty()) {
      throw InputError(
          fmt::format("cannot merge {}: it has other settings than the folders before it: for {} on {} its {}", path,
                      cell.algorithm, label, why));
    }
    merged.planned.push_back({cell.settings.first_run, cell.settings.first_run + cell.settings.runs});
    folder.read(i, [&merged](const study::RunBatch& batch) { merged.add(batch); }, notify);
  }
}

void Results::add_csv(const std::string& path, const text::Notify& notify) {
  read_runs(tables::read_grid(path, notify),
            [this](const std::string& label, const std::string& algorithm, const Outcome& outcome) {
              sample(label, algorithm).outcomes.push_back(outcome);
            });
}

void Results::add_records(const std::vector<RunRecord>& records) {
  if (records.empty()) throw InputError("a list of runs is empty");
  for (std::size_t k = 0; k < records.size(); ++k) {
    const RunRecord& record = records[k];
    if (const char* fault = fault_of(record)) throw InputError(fmt::format("record {} of the runs: {}", k + 1, fault));
    sample(record.problem, record.algorithm)
        .outcomes.push_back({record.run, std::isfinite(record.objective) ? record.objective : kInfinity,
                             record.feasible ? 1 : 0, record.evaluations.value_or(-1),
                             record.cost.value_or(Outcome::kUnknown), record.loss.value_or(Outcome::kUnknown),
                             record.emission.value_or(Outcome::kUnknown)});
  }
}

/// Sorts the runs, keeps one copy of each, and counts those that are planned but absent.
void Results::merge_runs(const ProblemRuns& owner, Sample& each) {
  std::vector<Outcome>& outcomes = each.outcomes;
  // Of two copies of a run, that which says more comes first and is kept.
  const auto order = [](const Outcome& a, const Outcome& b) {
    return a.run != b.run ? a.run < b.run : a.evaluations > b.evaluations;
  };
  if (!std::is_sorted(outcomes.begin(), outcomes.end(), order)) std::sort(outcomes.begin(), outcomes.end(), order);
  const auto is_copy = [&](const Outcome& a, const Outcome& b) {
    if (a.run != b.run) return false;
    if (a.objective == b.objective && a.feasible == b.feasible) return true;
    throw InputError(
        fmt::format("run {} of {} on {} is given twice with different results, {} and {}; rename one of the "
                    "algorithms, or number the runs apart",
                    a.run, each.algorithm, owner.label, a.objective, b.objective));
  };
  outcomes.erase(std::unique(outcomes.begin(), outcomes.end(), is_copy), outcomes.end());
  runs += std::ssize(outcomes);

  std::ranges::sort(each.planned, {}, &study::RunRange::first);
  std::int64_t counted_to = 0;
  for (const study::RunRange range : each.planned) {
    const std::int64_t first = std::max(range.first, counted_to);
    counted_to = std::max(first, range.end);
    missing_runs += counted_to - first -
                    (std::ranges::lower_bound(outcomes, counted_to, {}, &Outcome::run) -
                     std::ranges::lower_bound(outcomes, first, {}, &Outcome::run));
  }
}

}  // namespace gridswarm::report
