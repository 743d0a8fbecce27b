// gridswarm._core. The package runs the program's own commands in this process, so the two cannot disagree. Only what
// the command line lacks is bound directly: a callback as the objective, and the pricing of many dispatches.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <future>

#include "gridswarm/error.hpp"
#include "gridswarm/minimize.hpp"
#include "host/case/plain.hpp"
#include "host/cli/search_options.hpp"
#include "host/cli/terminal.hpp"
#include "host/export/result_json.hpp"

namespace gridswarm {
namespace {

namespace nb = nanobind;

using Given = std::map<std::string, std::vector<nb::bytes>>;
template <int kRank>
using InputArray = nb::ndarray<const double, nb::ndim<kRank>, nb::c_contig, nb::device::cpu>;

/// Messages quote users' files, which need not be UTF-8.
nb::object decoded(std::string_view text) {
  PyObject* made = PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace");
  if (made == nullptr) throw nb::python_error();
  return nb::steal(made);
}

nb::object matrix(std::vector<double> values, std::size_t columns) {
  auto* owned = new std::vector(std::move(values));
  const nb::capsule owner(owned, [](void* held) noexcept { delete static_cast<std::vector<double>*>(held); });
  return nb::ndarray<nb::numpy, double>(owned->data(), {owned->size() / columns, columns}, owner).cast();
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  const auto raise = [](const char* kind, const Error& error) {
    const nb::object type = nb::module_::import_("gridswarm._errors").attr(kind);
    PyErr_SetObject(type.ptr(), decoded(cli::with_flags(error.message())).ptr());
  };
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    raise("InputError", error);
  } catch (const InfeasibleError& error) {
    raise("InfeasibleError", error);
  } catch (const Error& error) {
    raise("MachineError", error);
  }
}

cli::Arguments arguments_of(const Given& given) {
  std::map<std::string, std::vector<std::string>> texts;
  for (const auto& [key, values] : given) {
    std::vector<std::string>& own = texts[key];
    for (const nb::bytes& value : values) own.emplace_back(value.c_str(), value.size());
  }
  return cli::Arguments(std::move(texts));
}

cli::Command command_named(const std::string& name) {
  for (cli::Command& command : cli::all_commands()) {
    if (command.name == name) return std::move(command);
  }
  throw InputError("there is no command " + name);
}

std::map<std::string, bool> options_of(const std::string& command) {
  std::map<std::string, bool> is_flag;
  for (const cli::Option& option : command_named(command).options) is_flag[option.key()] = option.is_flag();
  return is_flag;
}

/// The command has a thread of its own, so that this one can run Python's signal handlers.
nb::tuple run_command(const std::string& name, const Given& given, const nb::object& progress) {
  const cli::Command command = command_named(name);
  const cli::Arguments arguments = arguments_of(given);
  cli::Capture capture;
  std::future<void> work = std::async(std::launch::async, [&] { capture.run([&] { command.run(arguments); }); });
  const auto ends_soon = [&work] {
    const nb::gil_scoped_release released;
    return work.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready;
  };
  try {
    while (!ends_soon()) {
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      if (!progress.is_none()) progress(capture.progress.load());
    }
  } catch (...) {
    capture.interrupt = true;
    const nb::gil_scoped_release released;
    work.wait();
    throw;
  }
  work.get();
  nb::list notices;
  for (const std::string& notice : capture.notices) notices.append(decoded(notice));
  return nb::make_tuple(decoded(capture.output), notices);
}

nb::object minimize_callable(const nb::callable& function, const Bounds& bounds, const Given& given) {
  const cli::Arguments arguments = arguments_of(given);
  const Settings settings = cli::read_settings(arguments);
  Execution execution = cli::read_execution(arguments);
  execution.time_limit = arguments.number("--time-limit");
  execution.curve_points = cli::read_curve_points(arguments);
  const auto objective = [&](std::span<const double> points, std::span<double> values) {
    const nb::gil_scoped_acquire held;
    // A copy, which the function may change or keep.
    const nb::object answer = function(matrix({points.begin(), points.end()}, bounds.low.size()));
    const auto found = nb::cast<InputArray<1>>(answer);
    std::copy_n(found.data(), std::min(found.size(), values.size()), values.begin());
  };
  std::string text;
  {
    const nb::gil_scoped_release released;
    text = exports::minimum_to_text(minimize(objective, bounds, settings, execution));
  }
  return decoded(text);
}

std::vector<std::string> output_names(const Case& system) {
  std::vector<std::string> names(cases::outputs_per_period(system));
  for (std::size_t i = 0; i < names.size(); ++i) names[i] = cases::output_name(system, i);
  return names;
}

/// A row of cost, loss, emission, imbalance and feasibility for each row of `dispatches`.
nb::object evaluate(const Case& system, const InputArray<2>& dispatches) {
  std::vector<double> table;
  {
    const nb::gil_scoped_release released;
    const std::size_t width = dispatches.shape(1);
    for (std::size_t row = 0; row < dispatches.shape(0); ++row) {
      const Assessment found = cases::assess(system, {dispatches.data() + row * width, width});
      table.insert(table.end(), {found.cost, found.loss, found.emission, found.imbalance, found.feasible ? 1.0 : 0.0});
    }
  }
  return matrix(std::move(table), 5);
}

}  // namespace
}  // namespace gridswarm

NB_MODULE(_core, module) {
  using namespace gridswarm;
  nb::set_leak_warnings(false);  // Notebooks and tracebacks keep objects until the process ends.
  nb::register_exception_translator(translate);
  module.attr("version") = GRIDSWARM_VERSION;
  module.def("options_of", options_of);
  module.def("run_command", run_command, nb::arg("name"), nb::arg("given"), nb::arg("progress").none());
  module.def("minimize",
             [](const nb::callable& function, std::vector<double> low, std::vector<double> high, const Given& given) {
               return minimize_callable(function, {std::move(low), std::move(high)}, given);
             });
  nb::class_<Case>(module, "Case")
      .def("__init__", [](Case* self, const std::string& text) { new (self) Case(case_from_json(text)); })
      .def("output_names", output_names)
      .def("evaluate", evaluate);
}
