#include <fmt/format.h>

#include <algorithm>
#include <condition_variable>
#include <future>
#include <mutex>
#include <set>
#include <utility>

#include "gridswarm/error.hpp"
#include "host/limits/limits.hpp"
#include "host/search/cpu_time.hpp"
#include "host/search/notice_queue.hpp"
#include "host/search/run_searches.hpp"
#include "host/study/bytes.hpp"
#include "host/study/growth.hpp"
#include "host/study/node.hpp"
#include "host/study/own_code.hpp"
#include "host/study/protocol.hpp"
#include "host/study/revisions.hpp"
#include "host/study/run.hpp"
#include "host/study/warnings.hpp"
#include "host/study/workers.hpp"
#include "host/text/message.hpp"

namespace gridswarm::study {
namespace {

/// For all the design's runs, from a sample of its cells.
double study_seconds_on_cpu(const Design& design, const search::Placement& cpu) {
  constexpr std::size_t kMostSamples = 13;  // A prime, so that the samples do not all fall on one algorithm.
  const std::size_t cells = design.cells.size();
  const std::size_t samples = std::min(cells, kMostSamples);
  double seconds = 0;
  for (std::size_t k = 0; k < samples; ++k) {
    const Cell& cell = design.cells[k * cells / samples];
    if (!is_current(design, cell)) continue;  // It is finished.
    seconds += search::seconds_on_cpu(design.subjects[cell.subject].problem, cell.settings, cpu);
  }
  return seconds * static_cast<double>(cells) / static_cast<double>(samples);
}

/// One cell for each problem whose reference front the folder lacks.
std::vector<std::size_t> cells_without_reference(const Folder& folder) {
  std::vector<std::size_t> cells;
  std::set<std::size_t> seen;
  for (std::size_t place = 0; place < folder.design().cells.size(); ++place) {
    const Cell& cell = folder.design().cells[place];
    if (cell.settings.against && seen.insert(cell.subject).second && !folder.reference_front(place)) {
      cells.push_back(place);
    }
  }
  return cells;
}

void make_reference_fronts(const Folder& folder, const Execution& execution) {
  for (const std::size_t place : cells_without_reference(folder)) {
    const Cell& cell = folder.design().cells[place];
    const Subject& subject = folder.design().subjects[cell.subject];
    const auto found =
        find_reference_front(std::get<Case>(subject.problem), subject.label, *cell.settings.against, execution);
    if (!found) return;
    folder.store_reference_front(place, *found);
  }
}

/// Its own workers have threads of their own, so that this one can store batches, answer the other ranks and watch the
/// clock.
class Leader final : Coordinator {
 public:
  Leader(const Folder& folder, const Execution& execution, Shard shard, Ranks* ranks)
      : folder_(folder),
        execution_(execution),
        ranks_(ranks),
        followers_(ranks == nullptr ? 0 : ranks->seat().ranks - 1),
        made_by_rank_(followers_ + 1),
        schedule_(folder, shard, followers_ + 1, execution.on_notice) {
    result_.runs = schedule_.total_runs();
    result_.finished = result_.resumed = schedule_.finished_runs();
  }
  Leader(const Leader&) = delete;
  Leader& operator=(const Leader&) = delete;
  ~Leader() override {
    const std::scoped_lock lock(mutex_);
    stop_ = true;
    changed_.notify_all();
  }

  StudyResult run() {
    if (followers_ > 0) send_design();
    watch_for_stop();
    if (!is_complete() && !is_out_of_time()) start_workers();
    while (workers_.valid() || followers_ > 0) {
      keep_own_batches();
      watch_for_stop();
      while (const auto message = followers_ > 0 ? ranks_->try_receive() : std::nullopt) answer(*message);
    }
    result_.finished = schedule_.finished_runs();
    if (is_complete()) result_.ending = Ending::kFinished;
    if (made_by_rank_.size() > 1 && execution_.on_notice) {
      const auto [least, most] = std::ranges::minmax(made_by_rank_);
      execution_.on_notice(fmt::format("{} MPI ranks made from {} to {} runs each", made_by_rank_.size(), least, most));
    }
    return result_;
  }

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] bool is_complete() const {
    return result_.finished == result_.runs && cells_without_reference(folder_).empty();
  }

  std::optional<Assignment> assign(const Worker& worker) override {
    const std::scoped_lock lock(mutex_);
    return stop_ || is_out_of_time() ? std::nullopt : schedule_.next(worker);
  }

  /// Workers wait if they are far ahead of the disk.
  void receive(std::size_t cell, RunBatch batch) override {
    constexpr std::size_t kMostUnstored = 16;
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return unstored_.size() < kMostUnstored || stop_; });
    unstored_.emplace_back(cell, std::move(batch));
    changed_.notify_all();
  }

  void send_design() {
    const std::string files = own_files_to_json(folder_.design());
    const std::string design = design_to_json(folder_.design());
    for (int rank = 1; rank <= followers_; ++rank) {
      ranks_->send(rank, design);
      ranks_->send(rank, files);
    }
  }

  void start_workers() {
    const search::Placement placement = search::choose_placement(execution_, [this](const search::Placement& cpu) {
      const auto all_runs = static_cast<double>(planned_runs(folder_.design()));
      const double share_left = static_cast<double>(result_.runs - result_.finished) / all_runs;
      return share_left * study_seconds_on_cpu(folder_.design(), cpu);
    });
    Execution own = execution_;
    own.interrupt = &stop_;
    if (own.time_limit) *own.time_limit -= seconds_spent();
    own.on_notice = notices_.handler();
    workers_ = std::async(std::launch::async, [this, placement, own] {
      const std::shared_ptr<void> at_the_end(nullptr, [this](void* /*nothing*/) {
        const std::scoped_lock lock(mutex_);
        workers_have_ended_ = true;
        changed_.notify_all();
      });
      make_reference_fronts(folder_, search::settled_on(placement, own));
      make_batches(folder_.design(), placement, own, *this);
    });
  }

  /// Waits a moment for some.
  void keep_own_batches() {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, followers_ > 0 ? kPoll : 20 * kPoll,
                      [this] { return !unstored_.empty() || workers_have_ended_; });
    const bool ended = std::exchange(workers_have_ended_, false);
    const auto batches = std::exchange(unstored_, {});
    changed_.notify_all();
    lock.unlock();
    notices_.pass_on(execution_.on_notice);
    for (const auto& [cell, batch] : batches) keep(cell, batch, 0);
    if (ended) workers_.get();
  }

  [[nodiscard]] double seconds_spent() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }
  [[nodiscard]] bool is_out_of_time() const {
    return execution_.time_limit && seconds_spent() >= *execution_.time_limit;
  }

  void watch_for_stop() {
    if (is_out_of_time()) result_.ending = Ending::kTimeLimit;
    if (execution_.interrupt != nullptr && *execution_.interrupt) result_.ending = Ending::kInterrupted;
    stop_ = result_.ending != Ending::kFinished;
  }

  void answer(const RankMessage& message) {
    std::string_view bytes = message.bytes;
    MessageKind kind{};
    take(bytes, kind);
    if (kind == MessageKind::kGoodbye) {
      --followers_;
    } else if (kind == MessageKind::kRequest) {
      Worker worker;
      take(bytes, worker);
      std::string reply;
      if (const std::optional<Assignment> assignment = assign(worker)) put(reply, *assignment);
      ranks_->send(message.from, reply);
    } else {
      std::size_t cell = 0;
      take(bytes, cell);
      const std::optional<RunBatch> batch = decode(bytes);
      if (!batch || cell >= folder_.design().cells.size() || batch->fingerprint != folder_.fingerprint(cell)) {
        throw MachineError(fmt::format("rank {} sent a damaged batch; does it run the same program?", message.from));
      }
      keep(cell, *batch, message.from);
    }
  }

  void keep(std::size_t cell, const RunBatch& batch, int rank) {
    folder_.store(cell, batch);
    made_by_rank_[rank] += batch.range().size();
    result_.finished += batch.range().size();
    if (execution_.on_progress) {
      execution_.on_progress(static_cast<double>(result_.finished - result_.resumed) /
                             static_cast<double>(result_.runs - result_.resumed));
    }
    watch_for_stop();
  }

  const Clock::time_point start_ = Clock::now();
  const Folder& folder_;
  const Execution& execution_;
  Ranks* ranks_;
  int followers_;
  std::vector<std::int64_t> made_by_rank_;
  StudyResult result_;
  search::NoticeQueue notices_;
  std::atomic<bool> stop_ = false;

  std::mutex mutex_;  ///< For the next four.
  std::condition_variable changed_;
  Schedule schedule_;
  std::vector<std::pair<std::size_t, RunBatch>> unstored_;  ///< Each with its cell.
  bool workers_have_ended_ = false;

  std::future<void> workers_;  // Last, so that its thread is joined before anything else is destroyed.
};

}  // namespace

StudyResult lead(const Study& study, const std::string& folder, const Execution& execution, Shard shard, Ranks* ranks) {
  if (shard.count < 1 || shard.count > limits::kRuns || shard.index < 0 || shard.index > shard.count) {
    throw InputError(text::compose("{}: there is no part {} of {}; number the parts 0 to N-1 or 1 to N",
                                   text::setting("shard"), shard.index, shard.count));
  }
  if (execution.time_limit && !(*execution.time_limit > 0)) {
    throw InputError(text::compose("{} must be above 0, got {}", text::setting("time_limit"), *execution.time_limit));
  }
  const limits::Budget clock = search::budget_of(execution);
  Execution own = ranks == nullptr ? execution : share_of_node(execution, *ranks);
  const Design design = design_of(study, clock);
  const Folder opened(folder, design, execution.on_notice);
  warn_of_false_rankings(design, execution.on_notice);
  own.time_limit = limits::time_left(own.time_limit, clock);
  const StudyResult result = Leader(opened, own, shard, ranks).run();
  opened.sweep();  // Another process may have been killed meanwhile.
  return result;
}

}  // namespace gridswarm::study
