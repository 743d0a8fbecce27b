// Saves a result, a proof, a front or a benchmark. It is here, and not in export/, because it draws the plots.
#include <unistd.h>

#include "gridswarm/export.hpp"
#include "host/export/solution_tables.hpp"
#include "host/report/drawing/formats.hpp"
#include "host/report/figures/figures.hpp"
#include "host/text/files.hpp"
#include "host/text/message.hpp"

namespace gridswarm::report {
namespace {

/// In lower case, without the dot.
std::string extension_of(const std::string& path) {
  const std::size_t dot = path.rfind('.');
  return dot == std::string::npos ? "" : text::heading_key(path.substr(dot));
}

void refuse_overwriting(const Message& setting, const std::string& path, const std::vector<std::string>& inputs) {
  for (const std::string& input : inputs) {
    if (!text::would_overwrite(path, input)) continue;
    throw InputError(text::compose("{} would overwrite the input {}; give it another name", setting, path));
  }
}

void check_plot_path(const std::string& path, const std::vector<std::string>& inputs) {
  const Message plot = text::setting("plot");
  const std::optional<FigureFormat> format = format_named(extension_of(path));
  if (!format) throw InputError(text::compose("{} needs a name that ends in .svg, .pdf or .png, got '{}'", plot, path));
  require_format(*format);
  refuse_overwriting(plot, path, inputs);
  const std::string folder = path.substr(0, path.rfind('/') + 1) + ".";
  if (::access(folder.c_str(), W_OK) != 0) {
    throw InputError(text::compose("{}: cannot write into the folder of {}", plot, path));
  }
}

void check_out_path(const std::string& path, const std::vector<std::string>& inputs) {
  const Message out = text::setting("out");
  if (!text::is_among(extension_of(path), "csv json xlsx")) {
    throw InputError(text::compose("{} needs a name that ends in .csv, .xlsx or .json, got '{}'", out, path));
  }
  refuse_overwriting(out, path, inputs);
  text::require_writable(path);
}

/// Each format is made only if it is asked for. `table` gives an empty text if nothing is feasible.
struct Formats {
  std::function<std::string()> json;
  std::function<std::string()> table;
  std::function<std::string(FigureFormat)> plot;
};

std::string solution_table(const std::string& path, const Problem& problem, std::span<const double> solution,
                           exports::BusPrices prices) {
  if (solution.empty()) return {};
  return extension_of(path) == "xlsx" ? exports::sheets_to_workbook(exports::separate_sheets(problem, solution, prices))
                                      : exports::sheet_to_csv(exports::single_sheet(problem, solution, prices));
}

void refuse_workbook(const OutputFiles& files) {
  if (!files.out || extension_of(*files.out) != "xlsx") return;
  throw InputError(text::compose("{}: a workbook holds only one solution; give '{}' the ending .csv or .json",
                                 text::setting("out"), *files.out));
}

void save_formats(const OutputFiles& files, const Formats& formats) {
  check_output_files(files);
  if (files.out) {
    const std::string contents = extension_of(*files.out) == "json" ? formats.json() : formats.table();
    if (!contents.empty()) {
      text::write_file_atomically(*files.out, contents);
    } else if (files.on_notice) {
      files.on_notice(*files.out + " is not written, because there is no feasible dispatch");
    }
  }
  if (files.plot) text::write_file_atomically(*files.plot, formats.plot(*format_named(extension_of(*files.plot))));
}

}  // namespace
}  // namespace gridswarm::report

namespace gridswarm {

void check_output_files(const OutputFiles& files) {
  if (files.plot) report::check_plot_path(*files.plot, files.inputs);
  if (!files.workbook) report::refuse_workbook(files);
  if (files.out) report::check_out_path(*files.out, files.inputs);
}

void save(const OutputFiles& files, const Problem& problem, const Result& result, const OptimalityGap& gap) {
  // A named algorithm is judged by what it found itself, but `auto` is asked for the best dispatch.
  const Proof* cheaper = gap.cheaper && result.settings.algorithm == "auto" ? &*gap.cheaper : nullptr;
  const auto table = [&]() -> std::string {
    if (cheaper != nullptr) return report::solution_table(*files.out, problem, cheaper->solution, cheaper->prices);
    if (!result.best) return {};
    return report::solution_table(*files.out, problem, result.runs.at(*result.best).solution, result.prices);
  };
  const auto plot = [&](FigureFormat format) {
    return report::draw_result(problem, result, cheaper, format, files.gap);
  };
  report::save_formats(files,
                       {.json = [&] { return result_to_json(problem, result, gap); }, .table = table, .plot = plot});
}

void save(const OutputFiles& files, const Case& system, const Proof& proof) {
  report::save_formats(
      files, {.json = [&] { return proof_to_json(system, proof); },
              .table = [&] { return report::solution_table(*files.out, system, proof.solution, proof.prices); },
              .plot = [&](FigureFormat format) { return draw(system, proof, format); }});
}

void save(const OutputFiles& files, const Case& system, const Front& front) {
  report::refuse_workbook(files);
  report::save_formats(files, {.json = [&] { return front_to_json(system, front); },
                               .table = [&] { return front.points.empty() ? "" : front_to_csv(system, front); },
                               .plot = [&](FigureFormat format) { return draw(system, front, format); }});
}

void save(const OutputFiles& files, const Bench& bench) {
  report::refuse_workbook(files);
  report::save_formats(files, {.json = [&] { return bench_to_json(bench); },
                               .table = [&] { return bench_to_csv(bench); },
                               .plot = [&](FigureFormat format) { return draw(bench, format); }});
}

}  // namespace gridswarm
