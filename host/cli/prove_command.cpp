#include <fmt/format.h>

#include <algorithm>

#include "gridswarm/error.hpp"
#include "gridswarm/prove.hpp"
#include "host/case/plain.hpp"
#include "host/cli/problem_options.hpp"
#include "host/cli/proof_output.hpp"
#include "host/cli/terminal.hpp"
#include "host/export/result_json.hpp"

namespace gridswarm::cli {
namespace {

constexpr double kDefaultSeconds = 60;

double not_negative(const Arguments& arguments, const std::string& key, double otherwise) {
  const double value = arguments.number(key).value_or(otherwise);
  if (value < 0) throw InputError(fmt::format("{} must not be negative, got {}", key, value));
  return value;
}

/// Starts the proof from the best of a small batch, whose work is about the same for a case of any size. The search
/// may take a quarter of the time limit, and what it takes is deducted.
void search_for_start(const Case& system, ProofSettings& proof) {
  constexpr std::int64_t kOutputsPerRun = 2'000'000;
  const auto periods = static_cast<std::int64_t>(system.demand.size());
  const auto width = static_cast<std::int64_t>(cases::outputs_per_period(system));
  const std::int64_t work = periods * width * (system.loss ? 1 + width / 32 : 1);
  if (work > kOutputsPerRun / 100) return;  // It would not get past its first generations.
  try {
    const Problem problem = system;
    Settings settings{.runs = 4};
    const std::int64_t population = *resolve(problem, settings).population;
    settings.evaluations = std::max(population, std::min<std::int64_t>(kOutputsPerRun / work, 10'000));
    const Result result =
        solve(problem, settings,
              {.backend = Backend::kCpu, .time_limit = *proof.time_limit / 4, .interrupt = proof.interrupt});
    if (result.best) proof.start = result.runs[*result.best].solution;
    proof.time_limit = std::max(0.0, *proof.time_limit - result.seconds);
  } catch (const InfeasibleError&) {
    return;  // The proof has the last word on that.
  } catch (const InputError& error) {
    notice("proving without a search: " + error.message());
  }
}

const char* status_name(ProofStatus status) {
  if (status == ProofStatus::kOptimal) return "optimal";
  return status == ProofStatus::kBounded ? "bounded" : "infeasible";
}

void print_json(const Case& system, const Proof& proof) {
  text::Json json = {{"format", "gridswarm-proof/1"}, {"problem", system.name}, {"status", status_name(proof.status)}};
  json["lower_bound"] = proof.status == ProofStatus::kInfeasible ? text::Json() : text::Json(proof.lower_bound);
  json["cost"] = proof.cost ? text::Json(*proof.cost) : text::Json();
  json["gap"] = proof.cost ? text::Json(*proof.cost - proof.lower_bound) : text::Json();
  json["solution"] = proof.cost ? exports::solution_to_json(proof.solution, system.demand.size()) : text::Json();
  json["periods"] = system.demand.size();
  json["reason"] = proof.reason.empty() ? text::Json() : text::Json(proof.reason);
  json["nodes"] = proof.nodes;
  json["seconds"] = proof.seconds;
  print_line(text::to_text(json));
}

void print_text(const Case& system, const Proof& proof) {
  if (proof.cost) {
    print_dispatch(system, proof.solution);
    print_line();
  }
  print_line(fmt::format("Status: {}{}", status_name(proof.status),
                         proof.reason.empty() ? "" : " (" + printable(proof.reason) + ")"));
  if (proof.status != ProofStatus::kInfeasible) {
    Table table({"", ">"});
    table.add({"cost", proof.cost ? fmt::format("{:.4f}", *proof.cost) : "no feasible dispatch was found"});
    table.add({"lower bound", bound_text(proof.lower_bound)});
    if (proof.cost) table.add({"gap", fmt::format("{:.6f}", *proof.cost - proof.lower_bound)});
    table.print();
  }
  print_line(fmt::format("\n{} node{} in {:.4f} s", proof.nodes, proof.nodes == 1 ? "" : "s", proof.seconds));
}

Status run_prove(const Arguments& arguments) {
  ProofSettings settings;
  settings.gap = not_negative(arguments, "--gap", settings.gap);
  settings.time_limit = not_negative(arguments, "--time-limit", kDefaultSeconds);
  const Case system = read_case(arguments, "CASE");
  settings.interrupt = &catch_interrupts();
  if (!arguments.has("--no-search") && *settings.time_limit > 0) search_for_start(system, settings);
  const Proof proof = prove(system, settings);
  (arguments.has("--json") ? print_json : print_text)(system, proof);
  if (*settings.interrupt) return kInterrupted;
  return proof.status == ProofStatus::kInfeasible ? kAnswerIsNo : kDone;
}

}  // namespace

Command prove_command() {
  return {"prove", "Find a lower bound on the cost that holds, the best dispatch, and the gap between them",
          "gridswarm prove eld40",
          Options{{"CASE", "", "A built-in case or a case file", Option::Count::kRequired},
                  {"--gap", "G", "Stop when the cost is within G of the bound (default 0.001)"},
                  {"--time-limit", "S", "Stop after S seconds with the bound so far (default 60)"},
                  {"--no-search", "", "Do not start from the swarm's best dispatch"}} +
              case_options(),
          run_prove};
}

}  // namespace gridswarm::cli
