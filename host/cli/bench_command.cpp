#include <fmt/format.h>

#include <algorithm>

#include "gridswarm/export.hpp"
#include "gridswarm/names.hpp"
#include "host/cli/problem_options.hpp"
#include "host/cli/search_options.hpp"
#include "host/cli/terminal.hpp"

namespace gridswarm::cli {
namespace {

std::string details_of(const DeviceInfo& device) {
  if (device.backend == Backend::kCpu) {
    return fmt::format("cpu: {}, {} thread{}", device.name, device.threads, device.threads == 1 ? "" : "s");
  }
  return fmt::format("cuda {}: {}, compute capability {}.{}, {} multiprocessors, {:.1f} GiB, driver for CUDA {}.{}",
                     device.number, printable(device.name), device.compute_capability / 10,
                     device.compute_capability % 10, device.multiprocessors,
                     static_cast<double>(device.memory_bytes) / 0x1p30, device.driver_version / 1000,
                     device.driver_version % 1000 / 10);
}

void print_bench(const Bench& all) {
  print_line(fmt::format("Millions of evaluations a second of {} in {} precision, by gridswarm " GRIDSWARM_VERSION "\n",
                         all.algorithm, name_of(all.precision)));
  std::vector<std::string> headings = {"varies", ">runs", ">population", ">units"};
  for (const BenchSeries& series : all.series) headings.push_back(">" + name_of(series));
  TerminalTable table(std::move(headings));
  for (const BenchPoint& point : all.points) {
    std::vector<std::string> cells = {point.varies, std::to_string(point.runs), std::to_string(point.population),
                                      std::to_string(point.units)};
    for (const std::optional<double> rate : point.evaluations_per_second) {
      cells.push_back(rate ? fmt::format("{:.3f}", *rate / 1e6) : "too large");
    }
    table.add(std::move(cells));
  }
  table.print();
  print_line();
  std::string last;
  for (const BenchSeries& series : all.series) {
    if (details_of(series.device) != last) print_line(last = details_of(series.device));
  }
}

Status run_bench(const Arguments& arguments) {
  OutputFiles files = read_output_files(arguments);
  files.workbook = false;
  check_output_files(files);
  const Bench all = with_progress("bench", read_execution(arguments), [&](const Execution& watched) {
    return bench(arguments.text("--algorithm").value_or("de"), watched,
                 precision_named(arguments.text("--precision").value_or("double")));
  });
  save_then_print([&] { save(files, all); },
                  [&] { arguments.has("--json") ? print(bench_to_json(all)) : print_bench(all); });
  return all.ending == Ending::kInterrupted ? kInterrupted : kDone;
}

}  // namespace

Command bench_command() {
  const Options own = {
      {"-a,--algorithm", "NAME", "The algorithm to time (default de)"},
      {"--precision", "HOW", "double (default) or single"},
      {"--time-limit", "S", "Measure for S seconds in all (default 40)"},
      {"--backend", "WHERE", "auto (default) for the CPU and the GPUs, cpu or cuda"},
      {"--cuda-schedule", "HOW", "auto (default) for both schedules, resident or staged"},
      {"--devices", "0,1", "The CUDA devices to time (default all)"},
      {"--threads", "N", "CPU threads (default all cores)"},
      {"--cpu-target", "NAME", "Time only the CPU, with avx512, avx2, neon or portable code"},
      {"--out", "FILE", "Save the rates as FILE.json or FILE.csv"},
      {"--plot", "FILE.svg", "Draw the rates"},
  };
  return {"bench", "Measure evaluations a second against runs, population and units, on the CPU and each GPU",
          "gridswarm bench --plot bench.svg --out bench.json", own, run_bench};
}

}  // namespace gridswarm::cli
