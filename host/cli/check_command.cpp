#include <fmt/format.h>

#include "gridswarm/error.hpp"
#include "host/case/plain.hpp"
#include "host/cli/function_text.hpp"
#include "host/cli/problem_options.hpp"
#include "host/cli/proof_output.hpp"
#include "host/cli/result_text.hpp"
#include "host/cli/terminal.hpp"
#include "host/import/solution_file.hpp"
#include "host/text/json.hpp"

namespace gridswarm::cli {
namespace {

text::Json to_json(const Assessment& assessment) {
  text::Json violations = text::Json::array();
  for (const Violation& violation : assessment.violations) violations.push_back(violation.message);
  return {{"objective", assessment.objective}, {"feasible", assessment.feasible}, {"violations", violations},
          {"cost", assessment.cost},           {"loss", assessment.loss},         {"emission", assessment.emission},
          {"imbalance", assessment.imbalance}};
}

void print_verdict(const Assessment& assessment) {
  print_line(assessment.feasible ? "\nThe solution is feasible." : "\nThe solution is infeasible:");
  for (const Violation& violation : assessment.violations) print_line("  " + printable(violation.message));
}

Status check_dispatch(const Case& system, const Arguments& arguments) {
  const std::string path = *arguments.text("SOLUTION_FILE");
  const std::optional<double> tolerance = arguments.number("--tolerance");
  if (tolerance && *tolerance < 0)
    throw InputError(fmt::format("--tolerance must not be negative, got {}", *tolerance));
  const std::size_t periods = system.demand.size();
  const imports::SolutionFile solution =
      imports::read_solution_file(path, cases::outputs_per_period(system) * periods, periods, notice);
  Assessment assessment;
  try {
    assessment = cases::assess(system, solution.values, tolerance);
  } catch (const InputError& error) {
    throw InputError(path + ": " + error.message());
  }
  const std::optional<Claim> claim = Claim::judge(system, solution, assessment, arguments);
  if (arguments.has("--json")) {
    print_line(text::to_text(claim ? claim->added_to(to_json(assessment), periods) : to_json(assessment)));
  } else {
    print_totals(system, solution.values, assessment);
    print_verdict(assessment);
    if (claim) claim->print(system);
  }
  return (claim ? claim->verdict.stands() : assessment.feasible) ? kDone : kAnswerIsNo;
}

Status run_check(const Arguments& arguments) {
  const Problem problem = load_problem(*arguments.text("PROBLEM"), read_problem_options(arguments));
  if (const auto* function = std::get_if<Function>(&problem)) return check_point(*function, arguments);
  return check_dispatch(std::get<Case>(problem), arguments);
}

}  // namespace

Command check_command() {
  const Options own = {
      {"PROBLEM", "", "A built-in problem or a case file", Option::Count::kRequired},
      {"SOLUTION_FILE", "", "A JSON list, a result of solve, or plain numbers", Option::Count::kRequired},
      {"--tolerance", "MW", "Allow this much error in the balance and the limits (default 1e-6 and 1e-9)"},
      {"--claimed", "COST", "Judge a published cost, allowing for the digits that were printed"},
  };
  return {"check", "Price somebody's solution, and list each constraint that it violates",
          "gridswarm check eld40 dispatch.txt --tolerance 0.01", own + case_options() + function_options(), run_check};
}

}  // namespace gridswarm::cli
