#include "host/cli/function_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "gridswarm/functions.hpp"
#include "host/cli/proof_output.hpp"
#include "host/functions/instance.hpp"
#include "host/import/solution_file.hpp"

namespace gridswarm::cli {

Status check_point(const Function& function, const Arguments& arguments) {
  const std::string path = *arguments.text("SOLUTION_FILE");
  const std::optional<double> tolerance = arguments.number("--tolerance");
  if (tolerance && *tolerance < 0)
    throw InputError(fmt::format("--tolerance must not be negative, got {}", *tolerance));
  const imports::SolutionFile point = imports::read_solution_file(path, function.dimension, 1, notice);
  Assessment assessment;
  try {
    assessment = check(function, point.values, tolerance);
  } catch (const InputError& error) {
    throw InputError(path + ": " + error.message());
  }
  if (functions::definition_of(function).is_noisy()) notice("this value leaves out the noise, which adds from 0 to 1");
  const double minimum = known_minimum(function);
  std::vector<std::string> violations;
  violations.reserve(assessment.violations.size());
  for (const Violation& violation : assessment.violations) violations.push_back(violation.message);
  const std::optional<Claim> claim = Claim::judge(function, point, assessment, arguments);
  if (arguments.has("--json")) {
    const text::Json json = {{"objective", assessment.objective},
                             {"feasible", assessment.feasible},
                             {"violations", violations},
                             {"known_minimum", minimum},
                             {"error", assessment.objective - minimum}};
    print_line(text::to_text(claim ? claim->added_to(json) : json));
  } else {
    print_line(fmt::format("objective      {}\nknown minimum  {}\nerror          {}\n", assessment.objective, minimum,
                           assessment.objective - minimum));
    print_line(assessment.feasible ? "The point is within the bounds." : "The point is infeasible:");
    for (const std::string& violation : violations) print_line("  " + violation);
    if (claim) claim->print(function);
  }
  return (claim ? claim->verdict.stands() : assessment.feasible) ? kDone : kAnswerIsNo;
}

Listing list_functions() {
  Listing listing({"name", "or", "function", ">dimension", "others", "bounds", ">minimum", "--shift"});
  for (const functions::Definition& definition : functions::all_definitions()) {
    const int dimension = functions::default_dimension(definition);
    const std::vector<int> allowed = functions::allowed_dimensions(definition);
    std::vector<int> others = allowed;
    std::erase(others, dimension);
    const double minimum = functions::minimum_of(definition, dimension);
    const bool branin = definition.formula() == functions::Formula::kBranin;
    const bool by_name = !definition.name.empty();
    const std::string alias = by_name && definition.name != definition.id ? definition.id : "";
    listing.table.add({by_name ? definition.name : definition.id, alias, definition.title, fmt::to_string(dimension),
                       allowed.empty() ? "any" : fmt::to_string(fmt::join(others, " ")),
                       fmt::format("[{}, {}]{}", definition.low, definition.high, branin ? " x [0, 15]" : ""),
                       fmt::format("{:.10g}", minimum), definition.shiftable ? "moves it" : ""});
    listing.json.push_back({{"name", by_name ? definition.name : definition.id},
                            {"id", definition.id},
                            {"description", definition.title},
                            {"dimension", dimension},
                            {"dimensions", allowed.empty() ? text::Json() : text::Json(allowed)},
                            {"lower", branin ? text::Json{definition.low, 0.0} : text::Json(definition.low)},
                            {"upper", branin ? text::Json{definition.high, 15.0} : text::Json(definition.high)},
                            {"known_minimum", minimum},
                            {"shiftable", definition.shiftable}});
  }
  return listing;
}

}  // namespace gridswarm::cli
