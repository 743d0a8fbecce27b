#include "python/core/problems.hpp"

#include "gridswarm/audit.hpp"
#include "gridswarm/dispatch.hpp"
#include "python/core/messages.hpp"
#include "python/core/own_code.hpp"

namespace gridswarm::python {
namespace {

LoadedProblem load(const Source& source, ProblemOptions options, Notices& notices) {
  const nb::gil_scoped_release released;
  options.on_notice = notices.handler();
  Problem problem = source.load(options);
  const auto* path = std::get_if<std::string>(&source.given);
  return {std::move(problem), path != nullptr ? *path : "", {.variables = options.variables}};
}

std::vector<std::string> output_names(const Case& system) {
  std::vector<std::string> names(outputs_per_period(system));
  for (std::size_t i = 0; i < names.size(); ++i) names[i] = output_name(system, i);
  return names;
}

/// A row of cost, loss, emission, imbalance and feasibility for each row of `dispatches`.
nb::object evaluate(const Case& system, const InputArray<2>& dispatches) {
  std::vector<double> table;
  {
    const nb::gil_scoped_release released;
    // Some rows at a time, since the assessment of an infeasible one holds a sentence for each violation.
    const std::span<const double> all(dispatches.data(), dispatches.size());
    const std::size_t chunk = 1024 * dispatches.shape(1);
    for (std::size_t first = 0; first < all.size(); first += chunk) {
      for (const Assessment& found : check_each(system, all.subspan(first, std::min(chunk, all.size() - first)))) {
        table.insert(table.end(),
                     {found.cost, found.loss, found.emission, found.imbalance, found.feasible ? 1.0 : 0.0});
      }
    }
  }
  return to_array(std::move(table), {dispatches.shape(0), 5});
}

}  // namespace

std::vector<double> flat_solution(const Problem& problem, const AnyInputArray& solution, const std::string& keyword) {
  const Case* system = std::get_if<Case>(&problem);
  const std::size_t periods = system != nullptr ? system->demand.size() : 1;
  if (solution.ndim() == 2 && periods > 1 && solution.shape(1) == periods && solution.shape(0) != periods &&
      solution.shape(0) != 1) {
    throw InputError(keyword + " has a column for each of the " + std::to_string(periods) +
                     " periods, but needs a row for each; transpose it");
  }
  return {solution.data(), solution.data() + solution.size()};
}

Problem Source::load(const ProblemOptions& options) const {
  if (const auto* function = std::get_if<Function>(&given)) return *function;
  if (const auto* name = std::get_if<std::string>(&given)) return load_problem(*name, options);
  if (const auto* text = std::get_if<Text>(&given)) return case_from_text(text->text, text->origin, options);
  Case system = apply_options(std::get<Case>(given), options);
  if (system.name.empty()) system.name = "case";
  return system;
}

const Case& LoadedProblem::as_case() const {
  if (const auto* system = std::get_if<Case>(&problem)) return *system;
  const auto& function = std::get<Function>(problem);
  throw InputError("'" + function.name + (function.own ? "' is a" : "' is a benchmark") +
                   " function, but a dispatch case is needed");
}

void bind_problems(nb::module_& module) {
  nb::class_<Case>(module, "Case")
      .def("__init__", [](Case* self, const std::string& text) { new (self) Case(case_from_json(text)); })
      .def("to_json", case_to_json)
      .def("outputs_per_period", outputs_per_period)
      .def("output_names", output_names)
      .def("evaluate", evaluate);
  nb::class_<Source>(module, "Source")
      .def_static("named", [](const std::string& name) { return Source{name}; })
      .def_static("of_text",
                  [](const std::string& text, const std::string& origin) { return Source{Source::Text{text, origin}}; })
      .def_static("of_case", [](const Case& system) { return Source{system}; })
      .def_static(
          "of_function",
          [](const nb::dict& fields, const nb::object& objective, const nb::object& violation) {
            return Source{own_function(fields, objective, violation)};
          },
          nb::arg(), nb::arg(), nb::arg().none())
      .def("load", load);
  nb::class_<LoadedProblem>(module, "Problem")
      .def("as_case", &LoadedProblem::as_case, nb::rv_policy::copy)
      .def("match_labels", [](const LoadedProblem& loaded, const std::vector<std::string>& labels, Notices& notices) {
        return match_labels(loaded.problem, labels, notices.handler());
      });
}

}  // namespace gridswarm::python
