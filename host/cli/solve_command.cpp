#include "gridswarm/audit.hpp"
#include "host/cli/problem_options.hpp"
#include "host/cli/result_text.hpp"
#include "host/cli/search_options.hpp"
#include "host/cli/terminal.hpp"
#include "host/limits/budget.hpp"

namespace gridswarm::cli {
namespace {

Status run_solve(const Arguments& arguments) {
  const limits::Budget clock;
  const Problem problem = load_problem(*arguments.text("PROBLEM"), read_problem_options(arguments));
  Settings settings = read_settings(arguments).applied_to({});
  if (const auto path = arguments.text("--start")) settings.start = read_solution(problem, *path, notice).values;
  Execution execution = read_execution(arguments);
  const OutputFiles files = read_output_files(arguments);
  if (files.plot && execution.curve_points == 0) execution.curve_points = curve_points_for_plot(settings.runs);

  const std::optional<double> limit = execution.time_limit;
  execution.time_limit = time_left(limit, clock);
  const Result result =
      with_progress("solving", execution, [&](const Execution& watched) { return solve(problem, settings, watched); });
  const Execution rest{.time_limit = time_left(limit, clock), .interrupt = &catch_interrupts()};
  const OptimalityGap gap = arguments.has("--no-bound") ? OptimalityGap{} : optimality_gap(problem, result, rest);
  const auto show = [&] {
    arguments.has("--json") ? print(result_to_json(problem, result, gap)) : print_result(problem, result, gap);
  };
  save_then_print([&] { save(files, problem, result, gap); }, show);
  notices(caveats(result));
  if (result.best)
    notices(copper_plate_caveats(*arguments.text("PROBLEM"), read_problem_options(arguments), problem,
                                 result.runs[*result.best].solution));
  if (result.ending == Ending::kInterrupted || *rest.interrupt) return kInterrupted;
  return result.best ? kDone : kAnswerIsNo;
}

}  // namespace

Command solve_command() {
  const Options own = {
      {"--start", "FILE", "A solution, in any form that `check` reads, for one member of each run to start from"},
      {"--time-limit", "S", "End within S seconds, with the best so far"},
      {"--curve-points", "K", "With --json, up to K samples of each run's best-so-far curve"},
      {"--no-gap", "", "With --plot, draw the plain objective, and not its distance from the reference"},
      {"--no-bound", "", "Do not prove a lower bound after the search"},
      {"--out", "FILE", "Write the best dispatch to FILE.csv or FILE.xlsx, or the whole result to FILE.json"},
      {"--plot", "FILE.svg", "Draw the convergence of the runs, and the best dispatch"},
  };
  return {"solve", "Make a batch of independent runs, and print the best solution and the statistics",
          "gridswarm solve eld40 -a de --runs 1000",
          Options{{"PROBLEM", "", "A built-in problem or a case file", Option::Count::kRequired}} + search_options() +
              objective_options() + own + case_options() + function_options(),
          run_solve};
}

}  // namespace gridswarm::cli
