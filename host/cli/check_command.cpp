#include <fmt/format.h>

#include <cmath>

#include "gridswarm/audit.hpp"
#include "gridswarm/functions.hpp"
#include "host/cli/dispatch_text.hpp"
#include "host/cli/problem_options.hpp"
#include "host/cli/result_text.hpp"
#include "host/cli/terminal.hpp"

namespace gridswarm::cli {
namespace {

void print_violations(const Assessment& assessment) {
  for (const Violation& violation : assessment.violations) print_line("  " + printable(violation.message));
}

void print_whether_it_stands(const ClaimVerdict& claim) {
  print_line(fmt::format("\nThe claim of {} {}:", claim.claimed, claim.stands() ? "stands" : "does not stand"));
}

void print_claim(const Case& system, const ClaimVerdict& claim) {
  print_whether_it_stands(claim);
  print_line(
      fmt::format("  It {} the cost of the dispatch: it is {:.4f} {}, and the printed digits explain up to {:.4f}.",
                  claim.matches ? "matches" : "does not match", std::abs(claim.difference),
                  claim.difference < 0 ? "lower" : "higher", claim.allowance));
  print_line(fmt::format("  The dispatch is {} at the precision it was printed with.",
                         claim.feasible_as_printed ? "feasible" : "infeasible even"));
  if (claim.why_infeasible) {
    print_line("  The case has no feasible dispatch: " + printable(*claim.why_infeasible) + ".");
    return;
  }
  if (claim.below_bound) {
    print_line(fmt::format("  It is {:.4f} below the proven lower bound, {}: no feasible dispatch costs so little.",
                           claim.lower_bound - claim.claimed, bound_text(claim.lower_bound)));
  } else {
    print_line(fmt::format("  It is consistent with the proven lower bound, {}.", bound_text(claim.lower_bound)));
  }
  if (!claim.nearest) {
    print_line("\nNo feasible dispatch was found near this one.");
  } else if (claim.nearest->distance > 0) {
    print_line(fmt::format("\nThe nearest feasible dispatch is {:.4g} MW away and costs {:.4f}:",
                           claim.nearest->distance, claim.nearest->cost));
    print_dispatch(system, claim.nearest->solution, {.in_full = "--json"});
  }
}

void print_audit(const Case& system, const PrintedSolution& solution, const Audit& audit) {
  print_totals(system, solution.values, audit.assessment);
  print_line(audit.assessment.feasible ? "\nThe solution is feasible." : "\nThe solution is infeasible:");
  print_violations(audit.assessment);
  if (audit.claim) print_claim(system, *audit.claim);
}

void print_audit(const Function& function, const PrintedSolution& /*solution*/, const Audit& audit) {
  const double objective = audit.assessment.objective;
  const double minimum = known_minimum(function);
  print_line(fmt::format("objective      {}\nknown minimum  {}\nerror          {}\n", objective, minimum,
                         objective - minimum));
  print_line(audit.assessment.feasible ? "The point is within the bounds." : "The point is infeasible:");
  print_violations(audit.assessment);
  if (!audit.claim) return;
  const ClaimVerdict& claim = *audit.claim;
  print_whether_it_stands(claim);
  print_line(fmt::format("  It {} the objective: it differs by {:.6g}, and the printed digits explain up to {:.6g}.",
                         claim.matches ? "matches" : "does not match", claim.difference, claim.allowance));
  if (!claim.feasible_as_printed) print_line("  The point is out of bounds by more than its rounding.");
  if (claim.below_bound) print_line("  It is below the known minimum.");
}

Status run_check(const Arguments& arguments) {
  const Problem problem = load_problem(*arguments.text("PROBLEM"), read_problem_options(arguments));
  const AuditSettings settings{arguments.number("--tolerance"), arguments.text("--claimed"), notice};
  const PrintedSolution solution = read_solution(problem, *arguments.text("SOLUTION_FILE"), notice);
  const Audit found = audit(problem, solution, settings);
  if (arguments.has("--json")) {
    print(audit_to_json(problem, found));
  } else {
    std::visit([&](const auto& which) { print_audit(which, solution, found); }, problem);
  }
  notices(copper_plate_caveats(*arguments.text("PROBLEM"), read_problem_options(arguments), problem, solution.values));
  return found.passes() ? kDone : kAnswerIsNo;
}

}  // namespace

Command check_command() {
  const Options own = {
      {"PROBLEM", "", "A built-in problem or a case file", Option::Count::kRequired},
      {"SOLUTION_FILE", "", "A JSON list, a file that solve or prove saved, or plain numbers",
       Option::Count::kRequired},
      {"--tolerance", "MW", "Allow this much error in the balance and the limits (default 1e-6 and 1e-9)"},
      {"--claimed", "COST", "Judge a published cost, allowing for the digits that were printed"},
  };
  return {"check", "Price somebody's solution, and list each constraint that it violates",
          "gridswarm check eld40 dispatch.txt --tolerance 0.01", own + case_options() + function_options(), run_check};
}

}  // namespace gridswarm::cli
