#include <fmt/format.h>

#include "host/cli/report_output.hpp"
#include "host/cli/terminal.hpp"
#include "host/report/tables.hpp"

namespace gridswarm::cli {
namespace {

constexpr const char* kSources = "DIR_OR_CSV";

void print_table(const report::Table& table, std::size_t most_columns) {
  if (table.rows.empty()) return;
  std::vector<std::string> headings;
  for (std::size_t column = 0; column < std::min(most_columns, table.headings.size()); ++column) {
    headings.push_back((table.rows.front()[column].is_number ? ">" : "") + table.headings[column]);
  }
  Table printed(headings);
  for (const report::Row& row : table.rows) {
    std::vector<std::string> cells;
    for (const report::Field& field : row) cells.push_back(report::plain(field));
    printed.add(std::move(cells));
  }
  printed.print();
  print_line();
}

std::string output_folder(const Arguments& arguments) {
  if (const auto folder = arguments.text("--out")) return folder->empty() ? "." : *folder;
  const std::vector<std::string> sources = arguments.all(kSources);
  if (sources.size() == 1 && study::is_folder(sources.front())) return sources.front();
  return arguments.has("--json") ? "" : "report";
}

Status run_report(const Arguments& arguments) {
  ReportOptions options;
  options.alpha = arguments.number("--alpha").value_or(options.alpha);
  options.tolerance = arguments.number("--tolerance");
  options.control = arguments.text("--control").value_or("");
  options.on_notice = notice;
  const std::string folder = output_folder(arguments);
  print_report(report::Report(arguments.all(kSources), folder, options).analysis(), folder, arguments.has("--json"));
  return kDone;
}

}  // namespace

void print_report(const report::Analysis& analysis, const std::string& folder, bool json) {
  if (json) {
    print(report::analysis_to_json(analysis));
    return;
  }
  constexpr std::size_t kUpToSuccess = 10;
  print_table(report::summary_table(analysis), kUpToSuccess);
  for (const report::Comparison& part : analysis.parts) {
    if (part.complete_problems < 2 || part.algorithms.size() < 2) continue;
    const report::Table ranks = report::ranks_table(part, "", analysis.alpha);
    print_line(printable(ranks.caption));
    print_table(ranks, ranks.headings.size());
  }
  for (const auto& sentences : {report::conditions(analysis), report::untestable(analysis)}) {
    for (const std::string& sentence : sentences) print_line(printable(sentence));
  }
  print_line(printable(fmt::format("The report is {}{}report.html", folder, folder.ends_with('/') ? "" : "/")));
}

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
