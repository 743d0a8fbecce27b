#include "host/study/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <future>
#include <set>
#include <thread>

#include "gridswarm/error.hpp"
#include "host/limits/limits.hpp"
#include "host/study/bytes.hpp"
#include "host/study/schedule.hpp"
#include "host/text/message.hpp"
#include "kernels/backends/cuda.hpp"
#include "kernels/backends/machine.hpp"

namespace gridswarm::study {
namespace {

using Clock = std::chrono::steady_clock;
constexpr auto kPoll = std::chrono::milliseconds(1);

double seconds_since(Clock::time_point start) { return std::chrono::duration<double>(Clock::now() - start).count(); }

std::vector<int> usable_devices(const Execution& execution) {
  if (!execution.devices.empty()) return execution.devices;
  std::vector<int> numbers;
  for (const kernels::CudaDevice& device : kernels::survey_cuda().devices) numbers.push_back(device.number);
  return numbers;
}

/// A rank takes one GPU. Where a node has more ranks than GPUs, the rest take their cores, unless CUDA is demanded.
Execution share_of_node(Execution execution, const Seat& seat) {
  if (execution.threads == 0) execution.threads = seat.cores;
  if (execution.backend == Backend::kCpu) return execution;
  const std::vector<int> devices = usable_devices(execution);
  if (devices.empty()) return execution;
  execution.devices = {devices[seat.rank_on_node % devices.size()]};
  if (seat.rank_on_node >= std::ssize(devices) && execution.backend == Backend::kAuto) {
    execution.backend = Backend::kCpu;
    execution.devices.clear();
  }
  return execution;
}

/// Makes batches, and keeps the record from which the schedule sizes the next.
class Maker {
 public:
  Maker(const Design& design, Execution execution)
      : design_(design), fingerprints_(fingerprints(design)), execution_(std::move(execution)) {
    worker_.threads = execution_.threads > 0 ? execution_.threads : kernels::cpu_cores();
    execution_.on_progress = nullptr;
    execution_.time_limit.reset();
    execution_.on_notice = [this](const Notice& notice) { notices_.push_back(notice); };
  }
  Maker(const Maker&) = delete;
  Maker& operator=(const Maker&) = delete;

  /// Nothing if the search was interrupted.
  std::optional<RunBatch> make(const Assignment& job) {
    const Cell& cell = design_.cells.at(job.cell);
    const Subject& subject = design_.subjects[cell.subject];
    Settings settings = cell.settings;
    settings.first_run = job.runs.first;
    settings.runs = job.runs.size();
    execution_.curve_points = static_cast<int>(job.curve_points);
    const auto start = Clock::now();
    const Result result = solve(subject.problem, settings, execution_);
    if (result.ending == Ending::kInterrupted) return std::nullopt;
    const double seconds = std::max(1e-6, seconds_since(start));
    if (result.backend == "cuda" && worker_.gpus == 0) worker_.gpus = std::ssize(usable_devices(execution_));
    worker_.cell = job.cell;
    worker_.runs_a_second = static_cast<double>(settings.runs) / seconds;
    worker_.seconds_worked += seconds;
    return batch_of(result, fingerprints_[job.cell]);
  }

  /// Passes on what the searches had to say, each thing once.
  void tell(const text::Notify& notify) {
    for (const Notice& notice : notices_) {
      if (told_.insert(notice).second && notify) notify(notice);
    }
    notices_.clear();
  }

  [[nodiscard]] const Worker& worker() const { return worker_; }

 private:
  const Design& design_;
  std::vector<std::uint64_t> fingerprints_;
  Execution execution_;
  Worker worker_;
  std::vector<Notice> notices_;
  std::set<std::string> told_;
};

/// Rank 0 searches on a second thread, so that this one can answer the other ranks and watch the clock.
class Leader {
 public:
  Leader(const Folder& folder, const Execution& execution, Shard shard, Ranks* ranks)
      : folder_(folder),
        execution_(execution),
        ranks_(ranks),
        followers_(ranks == nullptr ? 0 : ranks->seat().ranks - 1),
        made_by_rank_(followers_ + 1),
        schedule_(folder, shard, followers_ + 1, execution.on_notice),
        maker_(folder.design(), own_execution()) {
    result_.runs = schedule_.total_runs();
    result_.finished = result_.resumed = schedule_.finished_runs();
  }
  Leader(const Leader&) = delete;
  Leader& operator=(const Leader&) = delete;
  ~Leader() { stop_ = true; }

  StudyResult run() {
    for (int rank = 1; rank <= followers_; ++rank) ranks_->send(rank, design_to_json(folder_.design()));
    start_own_job();
    while (own_.valid() || followers_ > 0) {
      if (!own_.valid()) {
        std::this_thread::sleep_for(kPoll);
      } else if (own_.wait_for(followers_ > 0 ? kPoll : 20 * kPoll) == std::future_status::ready) {
        finish_own_job();
      }
      watch_for_stop();
      while (const auto message = followers_ > 0 ? ranks_->try_receive() : std::nullopt) answer(*message);
    }
    result_.finished = schedule_.finished_runs();
    if (result_.finished == result_.runs) result_.ending = Ending::kFinished;
    if (ranks_ != nullptr && execution_.on_notice) {
      const auto [least, most] = std::ranges::minmax(made_by_rank_);
      execution_.on_notice(fmt::format("{} MPI ranks made from {} to {} runs each", made_by_rank_.size(), least, most));
    }
    return result_;
  }

 private:
  Execution own_execution() {
    Execution own = ranks_ == nullptr ? execution_ : share_of_node(execution_, ranks_->seat());
    own.interrupt = &stop_;
    return own;
  }

  void watch_for_stop() {
    if (execution_.time_limit && seconds_since(start_) >= *execution_.time_limit) result_.ending = Ending::kTimeLimit;
    if (execution_.interrupt != nullptr && *execution_.interrupt) result_.ending = Ending::kInterrupted;
    stop_ = result_.ending != Ending::kFinished;
  }

  std::optional<Assignment> next_job(const Worker& worker) {
    watch_for_stop();
    return stop_ ? std::nullopt : schedule_.next(worker);
  }

  void start_own_job() {
    if (const std::optional<Assignment> job = next_job(maker_.worker())) {
      own_ = std::async(std::launch::async, [this, job] { return maker_.make(*job); });
    }
  }

  void finish_own_job() {
    const std::optional<RunBatch> batch = own_.get();
    const std::size_t cell = maker_.worker().cell;
    maker_.tell(execution_.on_notice);
    start_own_job();  // First, so that the search goes on while the disk is busy.
    if (batch) keep(cell, *batch, 0);
  }

  /// A follower sends its record and then its last batch, if any. The reply is a job, or empty to dismiss it.
  void answer(const RankMessage& message) {
    std::string_view bytes = message.bytes;
    Worker worker;
    take(bytes, worker);
    std::string reply;
    if (const std::optional<Assignment> job = next_job(worker)) put(reply, *job);
    ranks_->send(message.from, reply);
    if (reply.empty()) --followers_;
    if (bytes.empty()) return;
    const std::optional<RunBatch> batch = decode(bytes);
    if (!batch || batch->fingerprint != folder_.fingerprint(worker.cell)) {
      throw MachineError(fmt::format("rank {} sent a damaged batch; does it run the same program?", message.from));
    }
    keep(worker.cell, *batch, message.from);
  }

  void keep(std::size_t cell, const RunBatch& batch, int rank) {
    folder_.store(cell, batch);
    made_by_rank_[rank] += batch.range().size();
    result_.finished += batch.range().size();
    if (execution_.on_progress) {
      execution_.on_progress(static_cast<double>(result_.finished - result_.resumed) /
                             static_cast<double>(result_.runs - result_.resumed));
    }
  }

  const Clock::time_point start_ = Clock::now();
  const Folder& folder_;
  const Execution& execution_;
  Ranks* ranks_;
  int followers_;
  std::vector<std::int64_t> made_by_rank_;
  std::atomic<bool> stop_ = false;
  Schedule schedule_;
  Maker maker_;
  StudyResult result_;
  std::future<std::optional<RunBatch>> own_;  // Last, so that its thread is joined before anything else is destroyed.
};

/// Polls, because MPI's own wait would spin on a core that another rank could use.
std::string await_message(Ranks& ranks) {
  while (true) {
    if (std::optional<RankMessage> message = ranks.try_receive()) return std::move(message->bytes);
    std::this_thread::sleep_for(kPoll);
  }
}

}  // namespace

StudyResult lead(const Study& study, const std::string& folder, const Execution& execution, Shard shard, Ranks* ranks) {
  if (shard.count < 1 || shard.count > limits::kRuns || shard.index < 0 || shard.index > shard.count) {
    throw InputError(text::compose("{}: there is no part {} of {}; number the parts 0 to N-1 or 1 to N",
                                   text::setting("shard"), shard.index, shard.count));
  }
  if (execution.time_limit && !(*execution.time_limit > 0)) {
    throw InputError(text::compose("{} must be above 0, got {}", text::setting("time_limit"), *execution.time_limit));
  }
  const Folder opened(folder, design_of(study));
  return Leader(opened, execution, shard, ranks).run();
}

void follow(Ranks& ranks, const Execution& execution) {
  const Design design = design_from_json(await_message(ranks), "the study of rank 0");
  Execution own = share_of_node(execution, ranks.seat());
  own.interrupt = nullptr;
  Maker maker(design, own);
  std::string batch;
  while (true) {
    std::string request;
    put(request, maker.worker());
    ranks.send(0, request + batch);
    const std::string reply = await_message(ranks);
    std::string_view bytes = reply;
    Assignment job;
    if (!take(bytes, job)) return;
    batch = encode(maker.make(job).value());
    maker.tell(execution.on_notice);
  }
}

}  // namespace gridswarm::study
