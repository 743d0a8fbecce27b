#include "host/cli/proof_output.hpp"

#include <fmt/format.h>

#include <cmath>

#include "gridswarm/error.hpp"
#include "host/case/plain.hpp"
#include "host/cli/terminal.hpp"
#include "host/export/result_json.hpp"
#include "host/proof/objective_bound.hpp"
#include "host/search/names.hpp"

namespace gridswarm::cli {
namespace {

/// The decimals are negative for a claim such as 1.2141e5, whose last digit stands for tens.
text::PrintedNumber parse_claim(const std::string& text) {
  std::optional<text::PrintedNumber> claim = text::parse_printed(text);
  if (!claim) throw InputError(fmt::format("--claimed needs a cost such as 121412.54, got '{}'", text));
  const auto mantissa = text::parse_printed(std::string_view(text).substr(0, text.find_first_of("eE")));
  if (mantissa && std::abs(claim->value) > std::abs(mantissa->value)) {
    claim->decimals = mantissa->decimals - static_cast<int>(std::lround(std::log10(claim->value / mantissa->value)));
  }
  return *claim;
}

}  // namespace

Gap::Gap(const Problem& problem, const Result& result, const Arguments& arguments) {
  const Case* system = std::get_if<Case>(&problem);
  if (system == nullptr || result.ending == Ending::kInterrupted || arguments.has("--no-bound")) return;
  const cases::ObjectiveWeights weights = cases::objective_weights(result.settings);
  if (!cases::minimises_cost(result.settings))
    subject_ = result.settings.weight ? "weighted sum" : search::name_of(*result.settings.objective);
  const Run* best = result.best ? &result.runs[*result.best] : nullptr;
  lower_bound_ =
      proof::objective_lower_bound(*system, weights, best != nullptr ? best->solution : std::vector<double>());
  if (lower_bound_ && best != nullptr)
    gap_ = cases::objective_of(weights, {.cost = best->cost, .loss = best->loss, .emission = best->emission}) -
           *lower_bound_;
}

text::Json Gap::added_to(text::Json head) const {
  head["lower_bound"] = lower_bound_ ? text::Json(*lower_bound_) : text::Json();
  head["gap"] = gap_ ? text::Json(*gap_) : text::Json();
  return head;
}

void Gap::print() const {
  if (!lower_bound_) return;
  const int places = subject_.empty() ? 4 : 6;
  print_line(fmt::format("Proven lower bound {}{}{}", subject_.empty() ? "" : "on the " + subject_ + " ",
                         bound_text(*lower_bound_, places),
                         gap_ ? fmt::format("; the gap to the best run is {:.{}f}", *gap_, places) : ""));
}

template <class Subject>
std::optional<Claim> Claim::judge(const Subject& subject, const imports::SolutionFile& solution,
                                  const Assessment& assessment, const Arguments& arguments) {
  const std::optional<std::string> text = arguments.text("--claimed");
  if (!text) return {};
  const text::PrintedNumber printed = parse_claim(*text);
  Claim claim{printed.value, proof::judge_claim(subject, solution.values, solution.decimals, printed)};
  if (assessment.feasible) claim.verdict.feasible_as_printed = true;  // --tolerance may allow more than the digits do.
  return claim;
}

template std::optional<Claim> Claim::judge(const Case&, const imports::SolutionFile&, const Assessment&,
                                           const Arguments&);
template std::optional<Claim> Claim::judge(const Function&, const imports::SolutionFile&, const Assessment&,
                                           const Arguments&);

text::Json Claim::added_to(text::Json head, std::size_t periods) const {
  text::Json json = {{"cost", cost},
                     {"stands", verdict.stands()},
                     {"matches", verdict.matches},
                     {"difference", verdict.difference},
                     {"allowance", verdict.allowance},
                     {"feasible_as_printed", verdict.feasible_as_printed},
                     {"below_bound", verdict.below_bound}};
  json["lower_bound"] = std::isfinite(verdict.proof.lower_bound) ? text::Json(verdict.proof.lower_bound) : text::Json();
  json["nearest"] = text::Json();
  if (!verdict.nearest.empty()) {
    json["nearest"] = {{"cost", verdict.nearest_cost},
                       {"distance", verdict.nearest_distance},
                       {"solution", exports::solution_to_json(verdict.nearest, periods)}};
  }
  head["claim"] = std::move(json);
  return head;
}

void Claim::print(const Case& system) const {
  print_line(fmt::format("\nThe claim of {} {}:", cost, verdict.stands() ? "stands" : "does not stand"));
  print_line(
      fmt::format("  It {} the cost of the dispatch: it is {:.4f} {}, and the printed digits explain up to {:.4f}.",
                  verdict.matches ? "matches" : "does not match", std::abs(verdict.difference),
                  verdict.difference < 0 ? "lower" : "higher", verdict.allowance));
  print_line(fmt::format("  The dispatch is {} at the precision it was printed with.",
                         verdict.feasible_as_printed ? "feasible" : "infeasible even"));
  const double bound = verdict.proof.lower_bound;
  if (verdict.proof.status == ProofStatus::kInfeasible) {
    print_line("  The case has no feasible dispatch: " + printable(verdict.proof.reason) + ".");
    return;
  }
  if (verdict.below_bound) {
    print_line(fmt::format("  It is {:.4f} below the proven lower bound, {}: no feasible dispatch costs so little.",
                           bound - cost, bound_text(bound)));
  } else {
    print_line(fmt::format("  It is consistent with the proven lower bound, {}.", bound_text(bound)));
  }
  if (verdict.nearest.empty()) {
    print_line("\nNo feasible dispatch was found near this one.");
  } else if (verdict.nearest_distance > 0) {
    print_line(fmt::format("\nThe nearest feasible dispatch is {:.4g} MW away and costs {:.4f}:",
                           verdict.nearest_distance, verdict.nearest_cost));
    print_dispatch(system, verdict.nearest);
  }
}

void Claim::print(const Function& /*function*/) const {
  print_line(fmt::format("\nThe claim of {} {}:", cost, verdict.stands() ? "stands" : "does not stand"));
  print_line(fmt::format("  It {} the objective: it differs by {:.6g}, and the printed digits explain up to {:.6g}.",
                         verdict.matches ? "matches" : "does not match", verdict.difference, verdict.allowance));
  if (!verdict.feasible_as_printed) print_line("  The point is out of bounds by more than its rounding.");
  if (verdict.below_bound) print_line("  It is below the known minimum.");
}

std::string bound_text(double lower_bound, int places) {
  const double scale = std::pow(10.0, places);
  return fmt::format("{:.{}f}", std::floor(lower_bound * scale) / scale, places);
}

void print_dispatch(const Case& system, std::span<const double> dispatch) {
  const std::size_t width = cases::outputs_per_period(system);
  // Enough places that the printed outputs still keep their limits and ramps to 1e-9 MW.
  const auto text = [](double output) { return fmt::format("{:.10f}", output); };
  if (dispatch.size() == width) {
    Table table({"unit", ">output (MW)"});
    for (std::size_t i = 0; i < width; ++i) table.add({cases::output_name(system, i), text(dispatch[i])});
    table.print();
    return;
  }
  std::vector<std::string> headings = {">period"};
  for (std::size_t i = 0; i < width; ++i) headings.push_back(">" + cases::output_name(system, i));
  Table table(headings);
  for (std::size_t period = 0; period < system.demand.size(); ++period) {
    std::vector<std::string> row = {std::to_string(period + 1)};
    for (const double output : dispatch.subspan(period * width, width)) row.push_back(text(output));
    table.add(std::move(row));
  }
  table.print();
}

}  // namespace gridswarm::cli
