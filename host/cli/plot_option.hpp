// `--plot`. These do nothing without the option.
#pragma once

#include <unistd.h>

#include "gridswarm/error.hpp"
#include "host/cli/command.hpp"
#include "host/report/report.hpp"
#include "host/text/files.hpp"

namespace gridswarm::cli {

/// Refuses a bad path now rather than after the search.
inline void check_plot_option(const Arguments& arguments) {
  const std::optional<std::string> path = arguments.text("--plot");
  if (!path) return;
  if (!path->ends_with(".svg") && !path->ends_with(".SVG")) {
    throw InputError("--plot draws SVG, so its file must end in .svg, got '" + *path + "'");
  }
  const std::string folder = path->substr(0, path->rfind('/') + 1) + ".";
  if (::access(folder.c_str(), W_OK) != 0) throw InputError("--plot: cannot write into the folder of " + *path);
}

/// Also asks for curves.
inline void prepare_plot(const Arguments& arguments, const Settings& settings, Execution& execution) {
  check_plot_option(arguments);
  if (arguments.has("--plot") && execution.curve_points == 0)
    execution.curve_points = report::curve_points_for_plot(settings.runs);
}

inline void write_plot(const Arguments& arguments, const Problem& problem, const Result& result) {
  if (const auto path = arguments.text("--plot"))
    text::write_file_atomically(*path, report::plot_result(problem, result));
}

}  // namespace gridswarm::cli
