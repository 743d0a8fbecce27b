#include <fmt/format.h>

#include <algorithm>

#include "gridswarm/dispatch.hpp"
#include "gridswarm/names.hpp"
#include "host/cli/dispatch_text.hpp"
#include "host/cli/problem_options.hpp"
#include "host/cli/result_text.hpp"
#include "host/cli/search_options.hpp"
#include "host/cli/terminal.hpp"
#include "host/limits/limits.hpp"

namespace gridswarm::cli {
namespace {

FrontSettings read_front_settings(const Case& system, const Arguments& arguments) {
  FrontSettings settings;
  const std::optional<std::string> against = arguments.text("--against");
  settings.against = against ? second_objective_named(*against) : default_second_objective(system);
  settings.points = static_cast<int>(arguments.integer("--points", 2, limits::kFrontPoints).value_or(settings.points));
  settings.prove = arguments.has("--prove");
  settings.search = read_settings(arguments).applied_to(settings.search);
  return settings;
}

void print_points(const Case& system, const Front& front) {
  TerminalTable table({">point", ">cost", ">emission", ">loss (MW)", ">membership", ">lower bound", "", ""});
  for (std::size_t k = 0; k < front.points.size(); ++k) {
    const FrontPoint& point = front.points[k];
    table.add({std::to_string(k + 1), fmt::format("{:.4f}", point.cost),
               has_emission(system) ? fmt::format("{:.6f}", point.emission) : "",
               system.loss ? fmt::format("{:.6f}", point.loss) : "", fmt::format("{:.5f}", point.membership),
               point.lower_bound ? fmt::format("{:.4f}", *point.lower_bound) : "", is_proven(point) ? "proven" : "",
               k == front.compromise ? "best compromise" : ""});
  }
  table.print();
  print_line(fmt::format("\nThe dispatch of point {}:", *front.compromise + 1));
  print_dispatch(system, front.points[*front.compromise].solution, {});
}

void print_front(const Case& system, const Front& front) {
  const Settings& search = front.settings.search;
  print_line(fmt::format("{}, cost against {}, by {}: {} runs{}, {} members, {} generations, seed {}{}\n",
                         printable(system.name), name_of(front.settings.against), search.algorithm, search.runs,
                         front.method == FrontMethod::kPopulation ? "" : " a point", *search.population,
                         *search.iterations, search.seed,
                         search.precision == Precision::kSingle ? ", single precision" : ""));
  if (front.points.empty()) {
    print_line("No run ended feasible, so there is no point to show.");
  } else {
    print_points(system, front);
  }
  print_line(fmt::format("\n{} evaluations in {:.3f} s on {} ({})", front.evaluations, front.seconds, front.backend,
                         front.processor));
}

Status run_front(const Arguments& arguments) {
  const Case system = read_case(arguments, "CASE");
  const FrontSettings settings = read_front_settings(system, arguments);
  const Execution execution = read_execution(arguments);
  OutputFiles files = read_output_files(arguments);
  files.workbook = false;
  check_output_files(files);

  const Front result =
      with_progress("tracing", execution, [&](const Execution& watched) { return front(system, settings, watched); });
  if (arguments.has("--json")) {
    print(front_to_json(system, result));
  } else {
    print_front(system, result);
  }
  save(files, system, result);
  notices(caveats(result));
  if (result.ending == Ending::kInterrupted) return kInterrupted;
  return result.points.empty() ? kAnswerIsNo : kDone;
}

}  // namespace

Command front_command() {
  const FrontSettings defaults;
  const Options first = {
      {"CASE", "", "A built-in case or a case file", Option::Count::kRequired},
      {"--against", "WHAT", "emission or loss (default: emission, if the case has any)"},
      {"--points", "K", fmt::format("At most K points, with the two ends (default {})", defaults.points)},
      {"--prove", "", "Give each point a lower bound on its cost, where a short proof finds one"},
      {"--time-limit", "S", "Stop after S seconds with the best points so far"},
      {"--out", "FILE", "Write the points and their dispatches to FILE.csv or FILE.json"},
      {"--plot", "FILE.svg", "Draw the points"},
  };
  Options search = search_options();
  std::ranges::find(search, "--runs", &Option::names)->help =
      fmt::format("Independent runs: for each point, or in all for nsga2 and moead (default {})", defaults.search.runs);
  return {"front", "Trace the trade-off between cost and emission or loss, and mark the best compromise",
          "gridswarm front eed10 --against emission --plot front.svg", first + search + case_options(), run_front};
}

}  // namespace gridswarm::cli
