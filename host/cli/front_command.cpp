#include <fmt/format.h>

#include <algorithm>

#include "gridswarm/error.hpp"
#include "host/case/plain.hpp"
#include "host/cli/out_option.hpp"
#include "host/cli/plot_option.hpp"
#include "host/cli/problem_options.hpp"
#include "host/cli/proof_output.hpp"
#include "host/cli/result_text.hpp"
#include "host/cli/search_options.hpp"
#include "host/cli/terminal.hpp"
#include "host/export/front_files.hpp"
#include "host/front/pareto.hpp"
#include "host/report/front_figure.hpp"
#include "host/search/names.hpp"

namespace gridswarm::cli {
namespace {

FrontSettings read_front_settings(const Case& system, const Arguments& arguments) {
  FrontSettings settings;
  const std::string against =
      arguments.text("--against").value_or(system.loss && !cases::has_emission(system) ? "loss" : "emission");
  const std::size_t place = search::place_of_name(search::names_of(Objective{}).subspan(1), against, "--against");
  settings.against = static_cast<Objective>(place + 1);
  settings.points = static_cast<int>(arguments.integer("--points", 2, fronts::kMostPoints).value_or(settings.points));
  settings.search = read_settings(arguments, settings.search);
  return settings;
}

Front trace_front(const Case& system, const Arguments& arguments) {
  const FrontSettings settings = read_front_settings(system, arguments);
  Execution execution = read_execution(arguments);
  execution.time_limit = arguments.number("--time-limit");
  check_plot_option(arguments);
  check_out_option(arguments);
  execution.interrupt = &catch_interrupts();
  ProgressBar bar("tracing");
  execution.on_progress = [&bar](double share) { bar.update(share); };
  return front(system, settings, execution);
}

void print_points(const Case& system, const Front& front) {
  Table table({">point", ">cost", ">emission", ">loss (MW)", ">membership", ""});
  for (std::size_t k = 0; k < front.points.size(); ++k) {
    const FrontPoint& point = front.points[k];
    table.add({std::to_string(k + 1), fmt::format("{:.4f}", point.cost),
               cases::has_emission(system) ? fmt::format("{:.6f}", point.emission) : "",
               system.loss ? fmt::format("{:.6f}", point.loss) : "", fmt::format("{:.5f}", point.membership),
               k == front.compromise ? "best compromise" : ""});
  }
  table.print();
  print_line(fmt::format("\nThe dispatch of point {}:", *front.compromise + 1));
  print_dispatch(system, front.points[*front.compromise].solution);
}

void print_front(const Case& system, const Front& front) {
  const Settings& search = front.settings.search;
  print_line(fmt::format("{}, cost against {}, by {}: {} runs a point, {} members, {} generations, seed {}\n",
                         printable(system.name), search::name_of(front.settings.against), search.algorithm, search.runs,
                         *search.population, *search.iterations, search.seed));
  if (front.points.empty()) {
    print_line("No run ended feasible, so there is no point to show.");
  } else {
    print_points(system, front);
  }
  print_line(fmt::format("\n{} evaluations in {:.3f} s on {} ({})", front.evaluations, front.seconds, front.backend,
                         front.processor));
}

Status conclude_front(const Front& front) {
  const std::size_t count = front.points.size();
  if (front.method == FrontMethod::kWeightedSums) {
    notice("the case has several periods, so its points come from weighted sums, which miss non-convex parts");
  }
  if (front.ending != Ending::kFinished) {
    notice(fmt::format("{}: these are the best points so far",
                       front.ending == Ending::kInterrupted ? "interrupted" : "time limit reached"));
  } else if (count == 1) {
    notice("no trade-off was found: one dispatch is the best in both cost and " +
           search::name_of(front.settings.against));
  } else if (count > 1 && count < static_cast<std::size_t>(front.settings.points)) {
    notice(fmt::format("{} points, not {}: the other searches found no new one, as happens where the front has a gap",
                       count, front.settings.points));
  }
  if (count == 0) notice(no_feasible_run(front.settings.search));
  if (front.ending == Ending::kInterrupted) return kInterrupted;
  return count > 0 ? kDone : kAnswerIsNo;
}

Status run_front(const Arguments& arguments) {
  const Case system = read_case(arguments, "CASE");
  const Front result = trace_front(system, arguments);
  const std::string json = exports::front_to_json(system, result);
  if (arguments.has("--json")) {
    print(json);
  } else {
    print_front(system, result);
  }
  write_out_option(
      arguments, [&json]() -> const std::string& { return json; },
      result.points.empty() ? "" : exports::front_to_csv(system, result));
  if (const auto path = arguments.text("--plot"))
    text::write_file_atomically(*path, report::plot_front(system, result));
  return conclude_front(result);
}

}  // namespace

Command front_command() {
  const FrontSettings defaults;
  const Options first = {
      {"CASE", "", "A built-in case or a case file", Option::Count::kRequired},
      {"--against", "WHAT", "emission or loss (default: emission, if the case has any)"},
      {"--points", "K", fmt::format("At most K points, with the two ends (default {})", defaults.points)},
      {"--time-limit", "S", "Stop after S seconds with the best points so far"},
      {"--out", "FILE", "Write the points and their dispatches to FILE.csv or FILE.json"},
      {"--plot", "FILE.svg", "Draw the points"},
  };
  Options search = search_options();
  std::ranges::find(search, "--runs", &Option::names)->help =
      fmt::format("Independent runs for each point (default {})", defaults.search.runs);
  return {"front", "Trace the trade-off between cost and emission or loss, and mark the best compromise",
          "gridswarm front eed10 --against emission --plot front.svg", first + search + case_options(), run_front};
}

}  // namespace gridswarm::cli
