#include "python/core/settings.hpp"

#include "gridswarm/dispatch.hpp"
#include "gridswarm/export.hpp"
#include "gridswarm/names.hpp"
#include "gridswarm/study.hpp"
#include "python/core/messages.hpp"
#include "python/core/own_code.hpp"
#include "python/core/problems.hpp"

namespace gridswarm::python {
namespace {

/// An enumerator is its word in Python.
template <class Owner, class Field, class Choice>
void def_choice(nb::class_<Owner>& owner, const char* name, Field Owner::* field, Choice (*named)(std::string_view)) {
  owner.def_prop_rw(
      name,
      [field](const Owner& self) {
        const std::optional<Choice> choice = self.*field;
        return choice ? std::optional(name_of(*choice)) : std::nullopt;
      },
      [field, named](Owner& self, const std::string& word) { self.*field = named(word); });
}

/// `start` is the path of a file, one solution, or an array of them. The shape shows mistakes that the size would hide.
void set_start(SettingsOverrides& settings, const LoadedProblem& loaded, const nb::object& start, Notices& notices) {
  if (nb::isinstance<nb::str>(start)) {
    settings.start = read_solution(loaded.problem, nb::cast<std::string>(start), notices.handler()).values;
    return;
  }
  const auto array = nb::cast<AnyInputArray>(start);
  const Case* system = std::get_if<Case>(&loaded.problem);
  const std::size_t row =
      system != nullptr ? outputs_per_period(*system) : std::get<Function>(loaded.problem).dimension;
  const std::size_t whole = system != nullptr ? row * system->demand.size() : row;
  const std::size_t last = array.ndim() == 0 ? 1 : array.shape(array.ndim() - 1);
  settings.start = flat_solution(loaded.problem, array, "x0");
  if (array.size() > 0 && (last == whole || (last == row && array.ndim() > 1))) return;
  throw InputError(Message(Message::Part{Message::Kind::kSetting, "start", {}}) + " has " +
                   std::to_string(array.size() == 0 ? 0 : last) + " numbers in a row, but needs " +
                   std::to_string(row));
}

}  // namespace

void bind_settings(nb::module_& module) {
  nb::class_<ProblemOptions>(module, "ProblemOptions")
      .def(nb::init())
      .def_rw("demand", &ProblemOptions::demand)
      .def_rw("demands", &ProblemOptions::demands)
      .def_rw("demand_file", &ProblemOptions::demand_file)
      .def_rw("loss_file", &ProblemOptions::loss_file)
      .def_rw("loss_matrix", &ProblemOptions::loss_matrix)
      .def_rw("loss_json", &ProblemOptions::loss_json)
      .def_rw("base_mva", &ProblemOptions::base_mva)
      .def_rw("columns", &ProblemOptions::columns)
      .def_rw("variables", &ProblemOptions::variables)
      .def_rw("demand_columns", &ProblemOptions::demand_columns)
      .def_rw("demand_range", &ProblemOptions::demand_range)
      .def_rw("fuel_prices", &ProblemOptions::fuel_prices)
      .def_rw("demand_csv", &ProblemOptions::demand_csv)
      .def_rw("loss_csv", &ProblemOptions::loss_csv)
      .def_rw("network", &ProblemOptions::network)
      .def_rw("period_hours", &ProblemOptions::period_hours)
      .def_rw("commitment", &ProblemOptions::commitment)
      .def_rw("reserve", &ProblemOptions::reserve)
      .def_rw("heat_demand", &ProblemOptions::heat_demand)
      .def_rw("dimension", &ProblemOptions::dimension)
      .def_rw("shift", &ProblemOptions::shift)
      .def_rw("cec_data", &ProblemOptions::cec_data);

  nb::class_<SettingsOverrides> settings(module, "SettingsOverrides");
  settings.def(nb::init())
      .def_rw("algorithm", &SettingsOverrides::algorithm)
      .def("set_own_algorithm",
           [](SettingsOverrides& self, const HeldAlgorithm& held) { self.own_algorithm = held.algorithm; })
      .def("set_start", set_start)
      .def_rw("runs", &SettingsOverrides::runs)
      .def_rw("first_run", &SettingsOverrides::first_run)
      .def_rw("seed", &SettingsOverrides::seed)
      .def_rw("population", &SettingsOverrides::population)
      .def_rw("iterations", &SettingsOverrides::iterations)
      .def_rw("evaluations", &SettingsOverrides::evaluations)
      .def_rw("parameters", &SettingsOverrides::parameters)
      .def_rw("penalty", &SettingsOverrides::penalty)
      .def_rw("weight", &SettingsOverrides::weight)
      .def_rw("price_factor", &SettingsOverrides::price_factor);
  def_choice(settings, "constraints", &SettingsOverrides::constraints, constraints_named);
  def_choice(settings, "coordinates", &SettingsOverrides::coordinates, coordinates_named);
  def_choice(settings, "precision", &SettingsOverrides::precision, precision_named);
  def_choice(settings, "objective", &SettingsOverrides::objective, objective_named);
  def_choice(settings, "against", &SettingsOverrides::against, second_objective_named);

  nb::class_<Execution> execution(module, "Execution");
  execution.def(nb::init())
      .def_rw("devices", &Execution::devices)
      .def_rw("threads", &Execution::threads)
      .def_rw("cpu_target", &Execution::cpu_target)
      .def_rw("curve_points", &Execution::curve_points)
      .def_rw("time_limit", &Execution::time_limit);
  def_choice(execution, "backend", &Execution::backend, backend_named);
  def_choice(execution, "cuda_schedule", &Execution::cuda_schedule, cuda_schedule_named);

  nb::class_<OutputFiles>(module, "OutputFiles")
      .def(nb::init())
      .def_rw("out", &OutputFiles::out)
      .def_rw("plot", &OutputFiles::plot)
      .def_rw("gap", &OutputFiles::gap)
      .def_rw("inputs", &OutputFiles::inputs);
  nb::class_<AuditSettings>(module, "AuditSettings")
      .def(nb::init())
      .def_rw("tolerance", &AuditSettings::tolerance)
      .def_rw("claimed", &AuditSettings::claimed);
  nb::class_<ProofSettings>(module, "ProofSettings")
      .def(nb::init())
      .def_rw("gap", &ProofSettings::gap)
      .def_rw("time_limit", &ProofSettings::time_limit);
  nb::class_<ReportOptions>(module, "ReportOptions")
      .def(nb::init())
      .def_rw("alpha", &ReportOptions::alpha)
      .def_rw("tolerance", &ReportOptions::tolerance)
      .def_rw("control", &ReportOptions::control)
      .def_rw("columns", &ReportOptions::columns)
      .def_rw("figures", &ReportOptions::figures)
      .def_rw("gap", &ReportOptions::gap)
      .def_rw("unit", &ReportOptions::unit)
      .def_rw("overlay", &ReportOptions::overlay)
      .def_rw("all_curves", &ReportOptions::all_curves)
      .def_rw("ioh", &ReportOptions::ioh)
      .def_rw("bound_seconds", &ReportOptions::bound_seconds)
      .def("check", check_report_options);
  nb::class_<Study>(module, "Study")
      .def(nb::init())
      .def_rw("plan", &Study::plan)
      .def_rw("plan_json", &Study::plan_json)
      .def_rw("problems", &Study::problems)
      .def_rw("algorithms", &Study::algorithms)
      .def_rw("problem_options", &Study::problem_options);
}

}  // namespace gridswarm::python
