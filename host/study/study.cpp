// The public ways into a study: alone, or as one process of an MPI job.
#include "gridswarm/study.hpp"

#include <fmt/format.h>

#include <utility>

#include "gridswarm/mpi.hpp"
#include "host/study/run.hpp"

namespace gridswarm {

StudyResult run_study(const Study& study, const std::string& folder, const Execution& execution, Shard shard) {
  return study::lead(study, folder, execution, shard, nullptr);
}

std::vector<Notice> caveats(const StudyResult& result, const std::string& folder) {
  std::vector<Notice> notices;
  if (result.resumed > 0) {
    notices.emplace_back(fmt::format("resumed: {} of {} runs were already in {}", result.resumed, result.runs, folder));
  }
  if (result.ending != Ending::kFinished) {
    notices.emplace_back(
        fmt::format("stopped with {} of {} runs kept; the same command resumes", result.finished, result.runs));
  }
  return notices;
}

struct MpiJob::State {
  std::unique_ptr<study::Ranks> ranks;  ///< Null if this is the only process.
  bool has_run = false;

  /// The followers leave when a study ends, so a second one would wait for them for ever.
  void begin_study() {
    if (std::exchange(has_run, true)) throw InputError("an MpiJob can run only one study");
  }
};

MpiJob::MpiJob() : MpiJob(Shard{}) {}

MpiJob::MpiJob(Shard shard) : state_(std::make_unique<State>()) {
  state_->ranks =
      study::join_ranks(shard.count > 1 ? fmt::format("{}/{}", shard.index % shard.count, shard.count) : "");
}

MpiJob::~MpiJob() = default;

bool MpiJob::is_leader() const { return !state_->ranks || state_->ranks->seat().rank == 0; }

StudyResult MpiJob::lead(const Study& study, const std::string& folder, const Execution& execution, Shard shard) {
  if (!is_leader()) throw InputError("only rank 0 can lead a study; this rank must call `follow`");
  state_->begin_study();
  return study::lead(study, folder, execution, shard, state_->ranks.get());
}

void MpiJob::follow(const Execution& execution) {
  if (is_leader()) throw InputError("rank 0 has no other rank to follow; it must call `lead`");
  state_->begin_study();
  study::follow(*state_->ranks, execution);
}

}  // namespace gridswarm
