#include <fmt/format.h>

#include <cmath>

#include "host/cli/out_option.hpp"
#include "host/cli/plot_option.hpp"
#include "host/cli/problem_options.hpp"
#include "host/cli/proof_output.hpp"
#include "host/cli/result_text.hpp"
#include "host/cli/search_options.hpp"
#include "host/cli/terminal.hpp"
#include "host/export/result_json.hpp"
#include "host/export/solution_csv.hpp"

namespace gridswarm::cli {
namespace {

Result search(const Problem& problem, const Arguments& arguments) {
  const Settings settings = read_settings(arguments);
  Execution execution = read_execution(arguments);
  execution.time_limit = arguments.number("--time-limit");
  execution.curve_points = read_curve_points(arguments);
  prepare_plot(arguments, settings, execution);
  check_out_option(arguments);
  execution.interrupt = &catch_interrupts();
  ProgressBar bar("solving");
  execution.on_progress = [&bar](double share) { bar.update(share); };
  return solve(problem, settings, execution);
}

Status conclude(const Result& result) {
  if (result.ending != Ending::kFinished) {
    notice(fmt::format("{}: this is the best so far, from the {} of {} runs that had begun",
                       result.ending == Ending::kInterrupted ? "interrupted" : "time limit reached", result.runs.size(),
                       result.settings.runs));
  }
  if (!result.best) notice(no_feasible_run(result.settings));
  if (result.summary && std::isinf(result.summary->worst)) {
    notice("in some runs every value overflowed; their objective is infinite, which JSON gives as null");
  }
  if (result.ending == Ending::kInterrupted) return kInterrupted;
  return result.best ? kDone : kAnswerIsNo;
}

Status run_solve(const Arguments& arguments) {
  const Problem problem = load_problem(*arguments.text("PROBLEM"), read_problem_options(arguments));
  const Result result = search(problem, arguments);
  const Gap gap(problem, result, arguments);
  std::string json_text;
  const auto json = [&]() -> const std::string& {
    if (json_text.empty())
      json_text = exports::result_to_text(gap.added_to(exports::result_head(problem, result)), problem, result);
    return json_text;
  };
  if (arguments.has("--json")) {
    print(json());
  } else {
    print_result(problem, result);
    gap.print();
  }
  const bool has_csv = arguments.has("--out") && result.best;
  write_out_option(arguments, json, has_csv ? exports::solution_csv(problem, result.runs[*result.best].solution) : "");
  write_plot(arguments, problem, result);
  return conclude(result);
}

}  // namespace

Command solve_command() {
  const Options own = {
      {"--time-limit", "S", "Stop after S seconds with the best so far"},
      {"--curve-points", "K", "With --json, up to K samples of each run's best-so-far curve"},
      {"--no-bound", "", "Do not prove a lower bound after the search"},
      {"--out", "FILE", "Write the best dispatch to FILE.csv, or the whole result to FILE.json"},
      {"--plot", "FILE.svg", "Draw the convergence of the runs, and the best dispatch"},
  };
  return {"solve", "Make a batch of independent runs, and print the best solution and the statistics",
          "gridswarm solve eld40 -a de --runs 1000",
          Options{{"PROBLEM", "", "A built-in problem or a case file", Option::Count::kRequired}} + search_options() +
              objective_options() + own + case_options() + function_options(),
          run_solve};
}

}  // namespace gridswarm::cli
