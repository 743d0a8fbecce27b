// Which figures a problem, a comparison and a single search have.
#include "host/report/figures/figures.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "gridswarm/export.hpp"
#include "gridswarm/functions.hpp"
#include "host/case/objective.hpp"
#include "host/report/drawing/formats.hpp"
#include "host/report/figures/drawn_dispatch.hpp"
#include "host/report/tables/table.hpp"
#include "host/text/message.hpp"
#include "host/text/spelling.hpp"

namespace gridswarm::report {
namespace {

void append_dispatch_figures(std::vector<Figure>& figures, const DrawnDispatch& drawn) {
  append(figures, schedule_figure(drawn));
  append(figures, heat_figure(drawn));
  append(figures, dispatch_figure(drawn));
  append(figures, commitment_figure(drawn));
  append(figures, price_figure(drawn));
  append(figures, storage_figure(drawn));
  append(figures, congestion_figure(drawn));
  std::ranges::move(region_figures(drawn), std::back_inserter(figures));
}

void append_best_run(std::vector<Figure>& figures, const ProblemAnalysis& problem, exports::BusPrices prices) {
  const Case* system = problem.runs->system();
  const Sample* holder = problem.best_sample();
  if (system == nullptr || holder == nullptr) return;
  const Measure& cost = cases::minimises_cost(problem.runs->objective_settings())
                            ? problem.measure
                            : measure_of(*system, Objective::kCost);
  const std::string origin = fmt::format("{}: run {} of {}, which costs {} {}", problem.label(), holder->best->run,
                                         holder->algorithm, in_a_sentence(holder->best->cost), cost.unit);
  append_dispatch_figures(figures, {*system, holder->best_solution, prices, problem.label(), origin});
}

void append_proof(std::vector<Figure>& figures, const Case& system, const Proof& proof) {
  if (!proof.cost) return;
  const std::string origin = fmt::format("{}: that of the proof, which costs {} {}", system.name,
                                         in_a_sentence(*proof.cost), measure_of(system, Objective::kCost).unit);
  append_dispatch_figures(figures, {system, proof.solution, proof.prices, system.name, origin});
}

}  // namespace

void append(std::vector<Figure>& figures, std::optional<Figure> figure) {
  if (figure) figures.push_back(std::move(*figure));
}

std::vector<Figure> figures_of(const Analysis& analysis, const ProblemAnalysis& problem, const FigureStyle& style) {
  std::vector<Figure> figures;
  append(figures, fronts_figure(problem, style));
  append(figures, box_figure(problem, style));
  append(figures, convergence_figure(problem, style));
  append(figures, target_figure(problem, style));
  std::ranges::move(sweep_figures(problem, style), std::back_inserter(figures));
  append_best_run(figures, problem, {});
  if (const ProblemAnalysis* twin = unshifted_twin(analysis, problem))
    append(figures, shift_figure(*twin, problem, style));
  return figures;
}

std::vector<Figure> figures_of(const Comparison& comparison, const FigureStyle& style) {
  std::vector<Figure> figures = convergence_grids(comparison, style);
  append(figures, critical_difference_figure(comparison, style.options.alpha));
  append(figures, ecdf_figure(comparison, style));
  return figures;
}

std::string draw_result(const Problem& problem, const Result& result, const Proof* cheaper, FigureFormat format,
                        bool gap) {
  if (const auto* system = std::get_if<Case>(&problem); system != nullptr && result.best) {
    check(*system, result.runs.at(*result.best).solution);  // Throws if the result is from a case of another size.
  }
  const auto* function = std::get_if<Function>(&problem);
  const std::string label = function != nullptr ? function->name : std::get<Case>(problem).name;
  ProblemRuns runs{label, study::Subject{label, problem}};
  if (function != nullptr && has_known_minimum(*function)) runs.subject->minimum = known_minimum(*function);
  if (!result.runs.empty()) {
    runs.samples.push_back({result.settings.algorithm, study::Cell{.settings = result.settings}});
    runs.samples.back().add(study::batch_of(result, 0));
  }
  // A search that was stopped leaves no time for a long bound.
  const limits::Budget deadline{.time_limit =
                                    result.ending == Ending::kFinished ? kInfinity : limits::kSecondsOfGrace / 4};
  const ProblemAnalysis analysis = analyse_problem(runs, {}, deadline);
  const FigureStyle style{{result.settings.algorithm}, {.gap = gap}};
  std::vector<Figure> figures;
  append(figures, convergence_figure(analysis, style));
  if (cheaper != nullptr && function == nullptr) {
    append_proof(figures, std::get<Case>(problem), *cheaper);
  } else {
    append_best_run(figures, analysis, result.prices);
  }
  if (figures.empty() || format == FigureFormat::kJson) append(figures, box_figure(analysis, style));
  return figures_to_bytes(figures, format);
}

}  // namespace gridswarm::report

namespace gridswarm {

std::string draw(const Problem& problem, const Result& result, FigureFormat format, bool gap) {
  return report::draw_result(problem, result, nullptr, format, gap);
}

std::string draw(const Case& system, const Proof& proof, FigureFormat format) {
  std::vector<report::Figure> figures;
  report::append_proof(figures, system, proof);
  return report::figures_to_bytes(figures, format);
}

std::string draw(const std::vector<ReportSource>& sources, const std::string& problem, FigureFormat format,
                 const ReportOptions& options) {
  using namespace report;
  check_report_options(options);
  const Results results(sources, options);
  const Analysis analysis = analyse(results, options);
  const FigureStyle style{analysis.overall.algorithms, options};
  if (problem.empty()) {
    std::vector<Figure> figures = figures_of(analysis.overall, style);
    std::ranges::move(time_grids(analysis.overall, style), std::back_inserter(figures));
    return figures_to_bytes(figures, format);
  }
  std::vector<std::string> labels;
  for (const ProblemAnalysis& each : analysis.problems) {
    labels.push_back(each.label());
    const ProblemRuns* const measured = each.runs->measured;
    if (each.label() != problem && (measured == nullptr || measured->label != problem)) continue;
    std::vector<Figure> figures = figures_of(analysis, each, style);
    append(figures, time_figure(each, style));
    return figures_to_bytes(figures, format);
  }
  throw InputError(text::compose("{}: there are no runs on '{}'{}", text::setting("problem"), problem,
                                 text::did_you_mean(problem, labels)));
}

std::string result_to_svg(const Problem& problem, const Result& result) {
  return draw(problem, result, FigureFormat::kSvg);
}
std::string front_to_svg(const Case& system, const Front& front) { return draw(system, front, FigureFormat::kSvg); }
std::string bench_to_svg(const Bench& bench) { return draw(bench, FigureFormat::kSvg); }

int curve_points_for_plot(std::int64_t runs) {
  constexpr std::int64_t kSamples = 5'000'000;
  return static_cast<int>(std::clamp<std::int64_t>(kSamples / std::max<std::int64_t>(1, runs), 5, 200));
}

}  // namespace gridswarm
