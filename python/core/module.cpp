// gridswarm._core: the library's functions, with arrays in memory. The package checks the types of their arguments.
#include "gridswarm/export.hpp"
#include "gridswarm/minimize.hpp"
#include "gridswarm/names.hpp"
#include "gridswarm/report.hpp"
#include "python/core/problems.hpp"
#include "python/core/results.hpp"
#include "python/core/settings.hpp"
#include "python/core/watch.hpp"

namespace gridswarm::python {
namespace {

/// A class for nanobind, which would turn the vector into a list.
struct RunRecords {
  std::vector<RunRecord> records;
};

OutputFiles checked(OutputFiles files, Notices& notices) {
  files.on_notice = notices.handler();
  check_output_files(files);
  return files;
}

nb::dict call_solve(const LoadedProblem& loaded, const SettingsOverrides& given, Execution execution,
                    const OutputFiles& asked_files, bool bound, const nb::object& progress, Notices& notices) {
  const Settings settings = given.applied_to({});
  const OutputFiles files = checked(asked_files, notices);
  if (files.plot && execution.curve_points == 0) execution.curve_points = curve_points_for_plot(settings.runs);
  Watch watch(progress, notices);
  OptimalityGap gap;
  const Result result = watch.run([&] {
    Result found = solve(loaded.problem, settings, watch.watched(execution));
    if (bound) gap = optimality_gap(loaded.problem, found);
    save(files, loaded.problem, found, gap);
    return found;
  });
  notices.add(caveats(result));
  return result_fields(&loaded.problem, result, gap);
}

using AnyInputArray = nb::ndarray<const double, nb::c_contig, nb::device::cpu>;

/// A table must have a row for each period. Its size alone would not show that it is transposed.
std::vector<double> flat_solution(const Problem& problem, const AnyInputArray& solution) {
  const Case* system = std::get_if<Case>(&problem);
  const std::size_t periods = system != nullptr ? system->demand.size() : 1;
  if (solution.ndim() == 2 && periods > 1 && solution.shape(1) == periods && solution.shape(0) != periods &&
      solution.shape(0) != 1) {
    throw InputError("solution has a column for each of the " + std::to_string(periods) +
                     " periods, but needs a row for each; transpose it");
  }
  return {solution.data(), solution.data() + solution.size()};
}

/// `solution` is an array or the path of a file.
nb::dict call_check(const LoadedProblem& loaded, const nb::object& solution, AuditSettings settings, Notices& notices) {
  settings.on_notice = notices.handler();
  PrintedSolution printed{.origin = "solution"};
  if (nb::isinstance<nb::str>(solution)) {
    printed = read_solution(loaded.problem, nb::cast<std::string>(solution), settings.on_notice);
  } else {
    printed.values = flat_solution(loaded.problem, nb::cast<AnyInputArray>(solution));
  }
  Audit found;
  {
    const nb::gil_scoped_release released;
    found = audit(loaded.problem, printed, settings);
  }
  return audit_fields(loaded.problem, found);
}

nb::dict call_prove(const LoadedProblem& loaded, ProofSettings settings, bool search, Notices& notices) {
  const Case& system = loaded.as_case();
  Watch watch(nb::none(), notices);
  settings.interrupt = watch.interrupt();
  settings.on_notice = notices.handler();
  return proof_fields(system,
                      watch.run([&] { return search ? search_and_prove(system, settings) : prove(system, settings); }));
}

nb::dict call_front(const LoadedProblem& loaded, const std::optional<std::string>& against, std::optional<int> points,
                    const SettingsOverrides& given, const Execution& execution, const OutputFiles& asked_files,
                    const nb::object& progress, Notices& notices) {
  const Case& system = loaded.as_case();
  FrontSettings settings;
  settings.against = against ? second_objective_named(*against) : default_second_objective(system);
  settings.points = points.value_or(settings.points);
  settings.search = given.applied_to(settings.search);
  const OutputFiles files = checked(asked_files, notices);
  Watch watch(progress, notices);
  const Front result = watch.run([&] {
    Front found = front(system, settings, watch.watched(execution));
    save(files, system, found);
    return found;
  });
  notices.add(caveats(result));
  return front_fields(system, result);
}

/// `in_memory` holds the problems for which the study's list has only a name.
void call_study(Study study, const std::map<std::string, Source>& in_memory, const SettingsOverrides& given,
                const Execution& execution, const std::string& folder, std::int64_t shard_index,
                std::int64_t shard_count, const nb::object& progress, Notices& notices) {
  study.problem_options.on_notice = notices.handler();
  study.adjust = [&given](Settings& settings) { settings = given.applied_to(settings); };
  study.load = [&in_memory](const std::string& name, const ProblemOptions& options) {
    return in_memory.contains(name) ? in_memory.at(name).load(options) : load_problem(name, options);
  };
  Watch watch(progress, notices);
  const StudyResult result =
      watch.run([&] { return run_study(study, folder, watch.watched(execution), {shard_index, shard_count}); });
  notices.add(caveats(result, folder));
}

/// Each source is a path or RunRecords. Returns the statistics as JSON.
std::string call_report(const nb::list& given, const std::string& folder, ReportOptions options, Notices& notices) {
  std::vector<ReportSource> sources;
  for (const nb::handle source : given) {
    if (nb::isinstance<RunRecords>(source)) {
      sources.emplace_back(nb::cast<const RunRecords&>(source).records);
    } else {
      sources.emplace_back(nb::cast<std::string>(source));
    }
  }
  options.on_notice = notices.handler();
  const nb::gil_scoped_release released;
  return report_to_json(make_report(sources, folder, options));
}

/// Python sees Ctrl-C while it runs the objective, so this needs no other thread.
nb::dict call_minimize(const nb::callable& function, std::vector<double> low, std::vector<double> high,
                       const SettingsOverrides& given, const Execution& execution) {
  const Bounds bounds{std::move(low), std::move(high)};
  const auto objective = [&](std::span<const double> points, std::span<double> values) {
    const nb::gil_scoped_acquire held;
    // A copy, which the function may change or keep.
    const nb::object answer =
        function(to_array(std::vector(points.begin(), points.end()), {values.size(), bounds.low.size()}));
    const auto found = nb::cast<InputArray<1>>(answer);
    std::copy_n(found.data(), std::min(found.size(), values.size()), values.begin());
  };
  Result result;
  {
    const nb::gil_scoped_release released;
    result = minimize(objective, bounds, given.applied_to({}), execution);
  }
  return result_fields(nullptr, result, {});
}

std::string call_list(const std::string& what, Notices& notices) {
  if (what == "cases") return list_to_json(list_cases());
  if (what == "algorithms") return list_to_json(list_algorithms());
  if (what == "functions") return list_to_json(list_functions());
  if (what == "devices") return list_to_json(list_devices(notices.handler()));
  throw InputError(R"(available takes "cases", "algorithms", "functions" or "devices"; got ')" + what + "'");
}

}  // namespace
}  // namespace gridswarm::python

NB_MODULE(_core, module) {
  using namespace gridswarm::python;
  nb::set_leak_warnings(false);  // Notebooks and tracebacks keep objects until the process ends.
  module.attr("version") = GRIDSWARM_VERSION;
  bind_messages(module);
  bind_settings(module);
  bind_problems(module);
  nb::class_<RunRecords>(module, "RunRecords")
      .def_static("of_csv", [](const std::string& text, const std::string& origin) {
        return RunRecords{gridswarm::runs_from_csv(text, origin)};
      });
  const auto any = nb::arg();
  const auto or_none = nb::arg().none();
  module.def("solve", call_solve, any, any, any, any, any, or_none, any);
  module.def("check", call_check);
  module.def("prove", call_prove);
  module.def("front", call_front, any, or_none, or_none, any, any, any, or_none, any);
  module.def("study", call_study, any, any, any, any, any, any, any, or_none, any);
  module.def("report", call_report);
  module.def("minimize", call_minimize);
  module.def("listing", call_list);
}
