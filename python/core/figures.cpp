// Python keeps results as arrays, so what a figure needs of them is put back into the library's structs here.
#include "python/core/figures.hpp"

#include <cmath>

#include "gridswarm/figures.hpp"
#include "gridswarm/minimize.hpp"
#include "gridswarm/names.hpp"

namespace gridswarm::python {
namespace {

/// Stands for any function, of which a figure needs only the name and the minimum.
Function function_to_draw(const nb::handle result) {
  auto own = std::make_shared<OwnFunction>();
  own->minimum = nb::cast<std::optional<double>>(result.attr("known_minimum"));
  return {.name = nb::cast<std::string>(result.attr("problem")), .own = std::move(own)};
}

std::vector<double> numbers_in(const nb::handle array) {
  return nb::cast<std::vector<double>>(array.attr("ravel")().attr("tolist")());
}

std::vector<std::vector<double>> prices_of(const nb::handle given) {
  const nb::object prices = given.attr("prices");
  if (prices.is_none()) return {};
  return nb::cast<std::vector<std::vector<double>>>(prices.attr("tolist")());
}

/// `given` is a gridswarm.Result.
std::string describe_result(const nb::handle given, const SettingsOverrides& settings, bool gap) {
  Result result{.settings = settings.applied_to({})};
  result.settings.algorithm = nb::cast<std::string>(given.attr("algorithm"));
  result.curve_evaluations = nb::cast<std::vector<std::int64_t>>(given.attr("curve_evaluations").attr("tolist")());
  result.prices = prices_of(given);
  const nb::object best = given.attr("best");
  for (const nb::handle row : given.attr("runs")) {
    Run run{.run = nb::cast<std::int64_t>(row.attr("run")),
            .objective = nb::cast<double>(row.attr("objective")),
            .feasible = nb::cast<bool>(row.attr("feasible")),
            .cost = nb::cast<std::optional<double>>(row.attr("cost")).value_or(0),
            .curve = numbers_in(row.attr("curve"))};
    std::erase_if(run.curve, [](double value) { return std::isnan(value); });  // The run was stopped there.
    if (row.is(best)) {
      run.solution = numbers_in(row.attr("solution"));
      result.best = result.runs.size();
    }
    result.runs.push_back(std::move(run));
  }
  const nb::object system = given.attr("_case");
  const Problem problem = system.is_none() ? Problem(function_to_draw(given)) : Problem(nb::cast<const Case&>(system));
  const nb::gil_scoped_release released;
  return draw(problem, result, FigureFormat::kJson, gap);
}

/// `given` is a gridswarm.Proof.
std::string describe_proof(const nb::handle given) {
  Proof proof{.cost = nb::cast<std::optional<double>>(given.attr("cost")), .prices = prices_of(given)};
  if (proof.cost) proof.solution = numbers_in(given.attr("solution"));
  return draw(nb::cast<const Case&>(given.attr("_case")), proof, FigureFormat::kJson);
}

/// `given` is a gridswarm.Front.
std::string describe_front(const nb::handle given) {
  Front front;
  front.settings.against = second_objective_named(nb::cast<std::string>(given.attr("settings")["against"]));
  front.compromise = nb::cast<std::optional<std::size_t>>(given.attr("compromise"));
  for (const nb::handle point : given.attr("points")) {
    front.points.push_back({nb::cast<double>(point.attr("cost")), nb::cast<double>(point.attr("loss")),
                            nb::cast<double>(point.attr("emission"))});
  }
  return draw(nb::cast<const Case&>(given.attr("_case")), front, FigureFormat::kJson);
}

}  // namespace

void bind_figures(nb::module_& module) {
  module.def("describe_result", describe_result);
  module.def("describe_proof", describe_proof);
  module.def("describe_front", describe_front);
}

}  // namespace gridswarm::python
