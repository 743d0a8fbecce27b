#include <fmt/format.h>

#include "gridswarm/error.hpp"
#include "gridswarm/mpi.hpp"
#include "host/cli/problem_options.hpp"
#include "host/cli/report_options.hpp"
#include "host/cli/report_text.hpp"
#include "host/cli/search_options.hpp"
#include "host/cli/study_options.hpp"
#include "host/cli/terminal.hpp"
#include "host/limits/budget.hpp"
#include "host/limits/limits.hpp"

namespace gridswarm::cli {
namespace {

Shard read_shard(const Arguments& arguments) {
  const std::optional<std::string> text = arguments.text("--shard");
  if (!text) return {};
  const std::size_t slash = text->find('/');
  if (slash == std::string::npos) throw InputError(fmt::format("--shard needs I/N, such as 2/8, got '{}'", *text));
  const std::int64_t count = parse_integer(text->substr(slash + 1), "N of --shard", 1, limits::kRuns);
  return {parse_integer(text->substr(0, slash), "I of --shard", 0, count), count};
}

/// Under MPI, only the leader of a shard gets a result.
std::optional<StudyResult> make_runs(const Arguments& arguments, const std::string& folder) {
  const Execution execution = read_execution(arguments);
  const Shard shard = read_shard(arguments);
  MpiJob job(shard);
  if (!job.is_leader()) {
    job.follow(execution);
    return std::nullopt;
  }
  return with_progress("study", execution, [&](const Execution& watched) {
    return job.lead(read_study(arguments), folder, watched, shard);
  });
}

Status run_study(const Arguments& arguments) {
  const std::string folder = *arguments.text("--out");
  const limits::Budget clock;
  ReportOptions for_report = read_report_options(arguments);
  const std::optional<StudyResult> result = make_runs(arguments, folder);
  if (!result) return kDone;
  notices(caveats(*result, folder));
  if (read_shard(arguments).count > 1 && result->ending == Ending::kFinished) {
    notice("this shard is complete; when all are, give their folders to `gridswarm report` for the whole study");
  }
  if (result->ending == Ending::kInterrupted) return kInterrupted;
  release_interrupts();  // Every run is on the disk, so Ctrl-C may now end the process at once.
  if (const auto left = limits::time_left(arguments.number("--time-limit"), clock))
    for_report.bound_seconds = *left + limits::kSecondsOfGrace;
  print_report(make_report({folder}, folder, for_report), folder, arguments.has("--json"));
  return kDone;
}

}  // namespace

Command study_command() {
  const Options own = {
      {"--out", "DIR", "The study's folder; the same command resumes it, and a larger one adds to it",
       Option::Count::kRequired},
      {"--shard", "I/N", "Make only part I of N, counted from 0 or from 1; `report` merges the folders"},
      {"--time-limit", "S", "Stop after S seconds with a partial report; the same command resumes"},
  };
  return {"study", "Run every algorithm on every problem many times, and write the report",
          "gridswarm study --problems eld13,eld40 --algorithms de,pso --runs 100 --out results",
          list_options() + own + case_options() + function_options() + search_options() + objective_options() +
              report_options(),
          run_study};
}

}  // namespace gridswarm::cli
