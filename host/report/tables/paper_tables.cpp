// The tables that set the algorithms side by side, as papers print them.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "host/case/objective.hpp"
#include "host/case/outputs.hpp"
#include "host/case/plain.hpp"
#include "host/report/escape.hpp"
#include "host/report/tables/tables.hpp"
#include "host/text/text.hpp"

namespace gridswarm::report {
namespace {

/// One format for all the figures of a problem.
class ComparedValues {
 public:
  explicit ComparedValues(const ProblemAnalysis& problem) : minimum_(problem.measure.minimum) {
    for (const SampleAnalysis& entry : problem.entries) {
      if (!entry.summary) continue;
      smallest_ = std::min(smallest_, std::abs(entry.summary->mean));
      largest_ = std::max(largest_, std::abs(entry.summary->mean));
    }
  }

  [[nodiscard]] TableCell mean(const SampleAnalysis* entry) const {
    return entry != nullptr && entry->summary ? cell(entry->summary->mean - minimum_.value_or(0)) : no_number();
  }
  [[nodiscard]] TableCell deviation(const SampleAnalysis* entry) const {
    return entry != nullptr && entry->feasible > 1 ? cell(entry->summary->std) : no_number();
  }

 private:
  [[nodiscard]] TableCell cell(double value) const {
    if (minimum_ || smallest_ < 0.1 || largest_ >= 1e9) return with_exponent(value, 2);
    return fixed(value, smallest_ < 100 ? 4 : 2);
  }

  std::optional<double> minimum_;
  double smallest_ = kInfinity;
  double largest_ = 0;
};

/// Seen from `entry`.
std::optional<Verdict> verdict_against(const ProblemAnalysis& problem, const SampleAnalysis* entry,
                                       const SampleAnalysis* control) {
  for (const RankSumPair& pair : problem.pairs) {
    const SampleAnalysis* a = &problem.entries[pair.a];
    const SampleAnalysis* b = &problem.entries[pair.b];
    if (a == entry && b == control) return pair.verdict;
    if (a == control && b == entry) return reversed(pair.verdict);
  }
  return std::nullopt;
}

void add_compared_problem(ReportTable& table, const ProblemAnalysis& problem,
                          const std::vector<std::string>& algorithms) {
  const ComparedValues values(problem);
  const SampleAnalysis& leader = *std::ranges::min_element(problem.entries, {}, standing);
  TableRow means = {text(problem.label()), text("mean")};
  TableRow deviations = {text(problem.label()), text("std")};
  TableRow feasible = {text(problem.label()), text("feasible %")};
  for (const std::string& algorithm : algorithms) {
    const SampleAnalysis* entry = problem.find(algorithm);
    TableCell& mean = means.emplace_back(values.mean(entry));
    mean.bold =
        entry != nullptr && entry->summary && problem.entries.size() > 1 && standing(*entry) == standing(leader);
    mean.verdict = verdict_against(problem, entry, problem.find(algorithms.front()));
    deviations.push_back(values.deviation(entry));
    feasible.push_back(entry != nullptr ? percent(entry->feasible_share()) : no_number());
  }
  table.rows.insert(table.rows.end(), {means, deviations});
  if (std::ranges::any_of(problem.entries, [](const SampleAnalysis& entry) { return entry.feasible_share() < 1; })) {
    table.rows.push_back(feasible);
  }
}

void add_counts_and_ranks(ReportTable& table, const Comparison& comparison) {
  const std::size_t body = table.rows.size();
  for (const auto& [verdict, label] :
       {std::pair(Verdict::kWin, "wins"), {Verdict::kTie, "ties"}, {Verdict::kLoss, "losses"}}) {
    TableRow counts = {text("all"), text(label), no_number()};
    for (std::size_t column = counts.size(); column < table.headings.size(); ++column) {
      counts.push_back(count(
          std::ranges::count(table.rows, verdict, [column](const TableRow& row) { return row[column].verdict; })));
    }
    table.rows.push_back(counts);
  }
  if (const std::vector<double>& ranks = comparison.friedman.mean_ranks; !ranks.empty()) {
    TableRow& row = table.rows.emplace_back(TableRow{text("all"), text("mean rank")});
    for (const double rank : ranks) row.push_back(emphasised(fixed(rank, 2), rank == std::ranges::min(ranks)));
  }
  table.footer_rows = table.rows.size() - body;
}

std::string what_is_compared(const Comparison& comparison) {
  std::set<std::string> titles;
  for (const ProblemAnalysis* problem : comparison.members) {
    std::string title = problem->measure.minimum ? "error above the minimum" : problem->measure.title();
    if (title != "IGD") title[0] = text::to_lower(title[0]);
    titles.insert(title);
  }
  std::string words;
  for (const std::string& title : titles) words += (words.empty() ? "the " : " or the ") + title;
  return words;
}

double sum_over_periods(std::span<const double> schedule, std::size_t output, std::size_t width) {
  double sum = 0;
  for (std::size_t i = output; i < schedule.size(); i += width) sum += schedule[i];
  return sum;
}

}  // namespace

ReportTable comparison_table(const Comparison& comparison, const std::string& name, double alpha) {
  ReportTable table{.name = name, .headings = {"problem", "statistic"}, .keys = 2};
  if (comparison.algorithms.empty()) return table;
  table.headings.insert(table.headings.end(), comparison.algorithms.begin(), comparison.algorithms.end());
  table.caption = fmt::format("Mean and standard deviation of {} over the feasible runs{}.",
                              what_is_compared(comparison), comparison.in_brackets());
  for (const ProblemAnalysis* problem : comparison.members)
    add_compared_problem(table, *problem, comparison.algorithms);
  if (comparison.algorithms.size() < 2) return table;
  table.caption += fmt::format(
      " The best is in bold. An algorithm wins (+), ties (≈) or loses (−) against {} by the Wilcoxon rank-sum test at "
      "the level {}, with Holm's correction over all pairs on the problem.",
      comparison.algorithms.front(), alpha);
  add_counts_and_ranks(table, comparison);
  return table;
}

ReportTable best_dispatches_table(const ProblemAnalysis& problem, const std::string& name) {
  const Case* system = problem.runs->system();
  ReportTable table{.name = name, .headings = {"unit"}};
  const Sample* leader = problem.best_sample();
  if (system == nullptr || leader == nullptr) return table;
  const std::size_t periods = system->demand.size();
  const std::string unit = is_one_hour(*system) ? "MW" : "MWh";
  table.caption = fmt::format("The best feasible dispatch of each algorithm on {}, in {}{}.", problem.label(), unit,
                              periods > 1 ? fmt::format(" over the {} periods", periods) : "");
  std::vector<const Sample*> samples;
  std::vector<std::string> absent;
  for (const SampleAnalysis& entry : problem.entries) {
    (entry.sample->best ? table.headings : absent).push_back(entry.name());
    if (entry.sample->best) samples.push_back(entry.sample);
  }
  if (!absent.empty()) table.caption += " There is none of " + text::listed(absent, 40) + ".";

  const auto add_row = [&](const std::string& label, const std::function<double(const Sample&)>& value,
                           bool is_ranked = false) {
    TableRow& row = table.rows.emplace_back(TableRow{text(label)});
    for (const Sample* sample : samples) {
      const TableCell own = fixed(value(*sample), 4);
      row.push_back(emphasised(own, is_ranked && samples.size() > 1 && own.shown == fixed(value(*leader), 4).shown));
    }
  };
  const cases::OutputLayout layout(*system);
  const std::size_t width = layout.width();
  const auto add_energy = [&](const std::string& label, std::size_t first, std::size_t end) {
    add_row(label, [&](const Sample& one) {
      double sum = 0;
      for (std::size_t output = first; output < end; ++output)
        sum += sum_over_periods(one.best_solution, output, width);
      return sum * system->period_hours;
    });
  };
  for (std::size_t output = 0; output < width; ++output) add_energy(output_name(*system, output), output, output + 1);
  add_energy("Total (" + unit + ")", 0, layout.power_outputs());
  if (!system->heat_demand.empty()) {
    add_energy("Total heat (" + unit + ")", layout.power_outputs(), layout.place(OutputKind::kTie));
  }
  if (system->loss) add_row("Loss (" + unit + ")", [](const Sample& one) { return one.best->loss; });
  if (leader->best->emission > 0) {
    add_row(measure_of(*system, Objective::kEmission).title(), [](const Sample& one) { return one.best->emission; });
  }
  if (!cases::minimises_cost(problem.runs->objective_settings())) {
    add_row(measure_of(*system, Objective::kCost).title(), [](const Sample& one) { return one.best->cost; });
  }
  add_row(
      problem.measure.title(cases::minimises_cost(problem.runs->objective_settings()) ? "" : "Objective"),
      [](const Sample& one) { return one.best->objective; }, true);
  table.footer_rows = table.rows.size() - width;
  return table;
}

ReportTable schedule_table(const ProblemAnalysis& problem, const std::string& name) {
  const Case* system = problem.runs->system();
  const Sample* holder = problem.best_sample();
  ReportTable table{.name = name, .headings = {"period"}};
  if (system == nullptr || holder == nullptr || system->demand.size() == 1) return table;
  table.caption = fmt::format("The best schedule on {}, in MW: run {} of {}.", problem.label(), holder->best->run,
                              holder->algorithm);
  const cases::OutputLayout layout(*system);
  const std::size_t width = layout.width();
  const bool has_heat = !system->heat_demand.empty();
  if (!system->times.empty()) table.headings.emplace_back("time");
  table.keys = table.headings.size();
  for (std::size_t output = 0; output < width; ++output) table.headings.push_back(output_name(*system, output));
  table.headings.insert(table.headings.end(), {"total", "demand"});
  if (has_heat) table.headings.insert(table.headings.end(), {"total heat", "heat demand"});
  for (std::size_t period = 0; period < system->demand.size(); ++period) {
    const auto outputs = std::span(holder->best_solution).subspan(period * width, width);
    const auto total = [&](std::size_t first, std::size_t end) {
      return fixed(std::accumulate(outputs.data() + first, outputs.data() + end, 0.0), 4);
    };
    TableRow& row = table.rows.emplace_back(TableRow{count(static_cast<std::int64_t>(period + 1))});
    if (!system->times.empty()) row.push_back(text(system->times[period]));
    for (const double output : outputs) row.push_back(fixed(output, 4));
    row.insert(row.end(), {total(0, layout.power_outputs()), fixed(system->demand[period], 4)});
    if (!has_heat) continue;
    row.insert(row.end(), {total(layout.power_outputs(), layout.place(OutputKind::kTie)),
                           fixed(cases::in_period(system->heat_demand, period), 4)});
  }
  return table;
}

ReportTable times_table(const Comparison& comparison, const std::string& name, const std::string& processor) {
  ReportTable table{name,
                    fmt::format("The mean time of a run in seconds{}, measured on {}. The fastest is in bold.",
                                comparison.in_brackets(), processor),
                    {"problem"}};
  table.headings.insert(table.headings.end(), comparison.algorithms.begin(), comparison.algorithms.end());
  for (const ProblemAnalysis* problem : comparison.members) {
    std::vector<double> means(comparison.algorithms.size(), kInfinity);
    for (std::size_t k = 0; k < means.size(); ++k) {
      const SampleAnalysis* entry = problem->find(comparison.algorithms[k]);
      if (entry == nullptr || !entry->sample->times.contains(processor)) continue;
      const std::vector<RunTime>& times = entry->sample->times.at(processor);
      means[k] = 0;
      for (const RunTime time : times) means[k] += time.seconds / static_cast<double>(times.size());
    }
    const double least = std::ranges::min(means);
    if (least == kInfinity) continue;
    // Three digits for the fastest, and as many places for the others.
    const int decimals = least > 0 ? std::clamp(2 - static_cast<int>(std::floor(std::log10(least))), 0, 9) : 3;
    TableRow& row = table.rows.emplace_back(TableRow{text(problem->label())});
    for (const double mean : means)
      row.push_back(mean < kInfinity ? emphasised(fixed(mean, decimals), mean == least) : no_number());
  }
  return table;
}

}  // namespace gridswarm::report
