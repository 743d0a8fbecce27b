#include <fmt/format.h>

#include "gridswarm/names.hpp"
#include "gridswarm/prove.hpp"
#include "host/cli/dispatch_text.hpp"
#include "host/cli/problem_options.hpp"
#include "host/cli/result_text.hpp"
#include "host/cli/terminal.hpp"
#include "host/limits/budget.hpp"

namespace gridswarm::cli {
namespace {

void print_proof(const Case& system, const Proof& proof) {
  if (proof.cost) {
    print_dispatch(system, proof.solution, {.prices = proof.prices});
    print_line();
  }
  print_line(fmt::format("Status: {}{}", name_of(proof.status),
                         proof.reason.empty() ? "" : " (" + printable(proof.reason) + ")"));
  if (proof.status != ProofStatus::kInfeasible) {
    TerminalTable table({"", ">"});
    table.add({"cost", proof.cost ? fmt::format("{:.4f}", *proof.cost) : "no feasible dispatch was found"});
    table.add({"lower bound", bound_text(proof.lower_bound)});
    if (proof.cost) table.add({"gap", fmt::format("{:.6f}", *proof.cost - proof.lower_bound)});
    table.print();
  }
  print_line(fmt::format("\n{} node{} in {:.4f} s", proof.nodes, proof.nodes == 1 ? "" : "s", proof.seconds));
}

Status run_prove(const Arguments& arguments) {
  constexpr double kDefaultSeconds = 60;
  const limits::Budget clock;
  ProofSettings settings;
  settings.gap = arguments.number("--gap").value_or(settings.gap);
  settings.time_limit = arguments.number("--time-limit").value_or(kDefaultSeconds);
  settings.on_notice = notice;
  const Case system = read_case(arguments, "CASE");
  const OutputFiles files = read_output_files(arguments);
  settings.time_limit = time_left(settings.time_limit, clock);
  settings.interrupt = &catch_interrupts();
  const Proof proof = arguments.has("--no-search") ? prove(system, settings) : search_and_prove(system, settings);
  save_then_print([&] { save(files, system, proof); },
                  [&] { arguments.has("--json") ? print(proof_to_json(system, proof)) : print_proof(system, proof); });
  notices(copper_plate_caveats(*arguments.text("CASE"), read_problem_options(arguments), system, proof.solution));
  if (*settings.interrupt) return kInterrupted;
  return proof.status == ProofStatus::kInfeasible ? kAnswerIsNo : kDone;
}

}  // namespace

Command prove_command() {
  return {
      "prove", "Find a lower bound on the cost that holds, the best dispatch, and the gap between them",
      "gridswarm prove eld40",
      Options{{"CASE", "", "A built-in case or a case file", Option::Count::kRequired},
              {"--gap", "G", "Stop when the cost is within G of the bound (default 0.001)"},
              {"--time-limit", "S", "Stop after S seconds with the bound so far (default 60)"},
              {"--no-search", "", "Do not start from the best dispatch of a short search"},
              {"--out", "FILE", "Write the best dispatch to FILE.csv or FILE.xlsx, or the whole proof to FILE.json"},
              {"--plot", "FILE.svg", "Draw the best dispatch"}} +
          case_options(),
      run_prove};
}

}  // namespace gridswarm::cli
