#include <filesystem>

#include "host/cli/command.hpp"
#include "host/cli/report_text.hpp"
#include "host/cli/terminal.hpp"

namespace gridswarm::cli {
namespace {

constexpr const char* kSources = "DIR_OR_CSV";

std::string output_folder(const Arguments& arguments) {
  if (const auto folder = arguments.text("--out")) return folder->empty() ? "." : *folder;
  const std::vector<std::string> sources = arguments.all(kSources);
  std::error_code unreadable;
  if (sources.size() == 1 && std::filesystem::is_directory(sources.front(), unreadable)) return sources.front();
  return arguments.has("--json") ? "" : "report";
}

Status run_report(const Arguments& arguments) {
  ReportOptions options;
  options.alpha = arguments.number("--alpha").value_or(options.alpha);
  options.tolerance = arguments.number("--tolerance");
  options.control = arguments.text("--control").value_or("");
  options.on_notice = notice;
  const std::string folder = output_folder(arguments);
  const std::vector<std::string> sources = arguments.all(kSources);
  print_report(make_report({sources.begin(), sources.end()}, folder, options), folder, arguments.has("--json"));
  return kDone;
}

}  // namespace

Command report_command() {
  return {"report",
          "Statistics, tables and plots from finished or partial studies, and from CSV files of runs",
          "gridswarm report results mine.csv --out merged",
          {{kSources, "", "Study folders, and CSV files with the columns problem, algorithm, run and objective",
            Option::Count::kAny},
           {"--out", "DIR", "Where to write; by default the one folder given, or else ./report"},
           {"--control", "NAME", "The algorithm that the others are set against; by default the first"},
           {"--alpha", "LEVEL", "The level of the tests, 0.05 by default"},
           {"--tolerance", "GAP", "A run this near the reference succeeds; 0.01 on a cost, 1e-8 on a function"}},
          run_report};
}

}  // namespace gridswarm::cli
