// gridswarm._core: the library's functions, with arrays in memory. The package checks the types of their arguments.
#include "gridswarm/export.hpp"
#include "gridswarm/figures.hpp"
#include "gridswarm/minimize.hpp"
#include "gridswarm/names.hpp"
#include "gridswarm/report.hpp"
#include "python/core/figures.hpp"
#include "python/core/indicators.hpp"
#include "python/core/own_code.hpp"
#include "python/core/problems.hpp"
#include "python/core/results.hpp"
#include "python/core/settings.hpp"
#include "python/core/studies.hpp"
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
    Execution rest{.interrupt = watch.interrupt()};
    if (execution.time_limit) rest.time_limit = *execution.time_limit - found.seconds;
    if (bound) gap = optimality_gap(loaded.problem, found, rest);
    save(files, loaded.problem, found, gap);
    return found;
  });
  notices.add(caveats(result));
  if (result.best)
    notices.add(copper_plate_caveats(loaded.path, loaded.options, loaded.problem, result.runs[*result.best].solution));
  return result_fields(loaded.problem, result, gap);
}

/// `solution` is an array or the path of a file.
nb::dict call_check(const LoadedProblem& loaded, const nb::object& solution, AuditSettings settings, Notices& notices) {
  settings.on_notice = notices.handler();
  PrintedSolution printed{.origin = "solution"};
  if (nb::isinstance<nb::str>(solution)) {
    printed = read_solution(loaded.problem, nb::cast<std::string>(solution), settings.on_notice);
  } else {
    printed.values = flat_solution(loaded.problem, nb::cast<AnyInputArray>(solution), "solution");
  }
  Audit found;
  {
    const nb::gil_scoped_release released;
    found = audit(loaded.problem, printed, settings);
  }
  notices.add(copper_plate_caveats(loaded.path, loaded.options, loaded.problem, printed.values));
  return audit_fields(loaded.problem, found);
}

nb::dict call_prove(const LoadedProblem& loaded, ProofSettings settings, bool search, const OutputFiles& asked_files,
                    Notices& notices) {
  const Case& system = loaded.as_case();
  const OutputFiles files = checked(asked_files, notices);
  Watch watch(nb::none(), notices);
  settings.interrupt = watch.interrupt();
  settings.on_notice = notices.handler();
  const Proof proof = watch.run([&] {
    Proof found = search ? search_and_prove(system, settings) : prove(system, settings);
    save(files, system, found);
    return found;
  });
  notices.add(copper_plate_caveats(loaded.path, loaded.options, loaded.problem, proof.solution));
  return proof_fields(system, proof);
}

nb::dict call_front(const LoadedProblem& loaded, const std::optional<std::string>& against, std::optional<int> points,
                    bool prove, const SettingsOverrides& given, const Execution& execution, OutputFiles asked_files,
                    const nb::object& progress, Notices& notices) {
  const Case& system = loaded.as_case();
  FrontSettings settings;
  settings.against = against ? second_objective_named(*against) : default_second_objective(system);
  settings.points = points.value_or(settings.points);
  settings.prove = prove;
  settings.search = given.applied_to(settings.search);
  asked_files.workbook = false;
  const OutputFiles files = checked(std::move(asked_files), notices);
  Watch watch(progress, notices);
  const Front result = watch.run([&] {
    Front found = front(system, settings, watch.watched(execution));
    save(files, system, found);
    return found;
  });
  notices.add(caveats(result));
  return front_fields(system, result);
}

void call_study(Study study, const std::map<std::string, Source>& in_memory, const nb::callable& find_algorithm,
                const SettingsOverrides& given, const Execution& execution, const std::string& folder,
                std::int64_t shard_index, std::int64_t shard_count, const nb::object& progress, Notices& notices) {
  study = connected(std::move(study), in_memory, find_algorithm, given, notices);
  Watch watch(progress, notices);
  const StudyResult result =
      watch.run([&] { return run_study(study, folder, watch.watched(execution), {shard_index, shard_count}); });
  notices.add(caveats(result, folder));
}

/// Each source is a path or RunRecords.
std::vector<ReportSource> report_sources(const nb::list& given) {
  std::vector<ReportSource> sources;
  for (const nb::handle source : given) {
    if (nb::isinstance<RunRecords>(source)) {
      sources.emplace_back(nb::cast<const RunRecords&>(source).records);
    } else {
      sources.emplace_back(nb::cast<std::string>(source));
    }
  }
  return sources;
}

/// Returns the statistics as JSON.
std::string call_report(const nb::list& given, const std::string& folder, ReportOptions options, Notices& notices) {
  const std::vector<ReportSource> sources = report_sources(given);
  options.on_notice = notices.handler();
  const nb::gil_scoped_release released;
  return report_to_json(make_report(sources, folder, options));
}

std::string describe_report(const nb::list& given, const std::string& problem, const ReportOptions& options) {
  const std::vector<ReportSource> sources = report_sources(given);
  const nb::gil_scoped_release released;
  return draw(sources, problem, FigureFormat::kJson, options);
}

nb::dict call_minimize(const LoadedProblem& loaded, const SettingsOverrides& given, Execution execution,
                       const nb::object& on_generation, Notices& notices) {
  const Settings settings = given.applied_to({});
  const bool is_loop = settings.own_algorithm && settings.own_algorithm->loop;
  const bool is_compiled = !std::get<Function>(loaded.problem).own->source.empty();
  if (on_generation.is_none() && (is_compiled || is_loop)) {
    Watch watch(nb::none(), notices);
    return result_fields(loaded.problem,
                         watch.run([&] { return solve(loaded.problem, settings, watch.watched(execution)); }), {});
  }
  // Python sees Ctrl-C while it runs the objective or the callback, so this needs no other thread.
  if (!on_generation.is_none()) {
    execution.on_generation = [&on_generation](std::int64_t generation, const Run& best) {
      const nb::gil_scoped_acquire lock;
      return nb::cast<bool>(
          on_generation(generation, to_array(best.solution), best.objective, best.feasible, best.evaluations));
    };
  }
  execution.on_notice = notices.handler();
  Result result;
  {
    const nb::gil_scoped_release released;
    result = solve(loaded.problem, settings, execution);
  }
  return result_fields(loaded.problem, result, {});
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
  bind_figures(module);
  bind_indicators(module);
  bind_messages(module);
  bind_own_code(module);
  bind_settings(module);
  bind_problems(module);
  bind_tune(module);
  nb::class_<RunRecords>(module, "RunRecords")
      .def_static("of_csv", [](const std::string& text, const std::string& origin, gridswarm::ReportOptions options,
                               Notices& notices) {
        options.on_notice = notices.handler();
        return RunRecords{gridswarm::runs_from_csv(text, origin, options)};
      });
  const auto any = nb::arg();
  const auto or_none = nb::arg().none();
  module.def("solve", call_solve, any, any, any, any, any, or_none, any);
  module.def("check", call_check);
  module.def("prove", call_prove);
  module.def("front", call_front, any, or_none, or_none, any, any, any, any, or_none, any);
  module.def("study", call_study, any, any, any, any, any, any, any, any, or_none, any);
  module.def("report", call_report);
  module.def("describe_report", describe_report);
  module.def("minimize", call_minimize, any, any, any, or_none, any);
  module.def("listing", call_list);
}
