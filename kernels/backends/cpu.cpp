// A thread takes one run through all its generations while it sits in cache. When runs are fewer than threads and
// large, a group of threads shares each run's members.
#include "kernels/backends/cpu.hpp"

#include <algorithm>
#include <barrier>
#include <cstdlib>
#include <deque>
#include <memory>
#include <numeric>
#include <span>

#include "kernels/backends/machine.hpp"
#include "kernels/backends/platform.hpp"

namespace gridswarm::kernels {

namespace {

/// A slice of members whose points take about this many cache lines fits the nearest cache.
constexpr int kSliceRows = 80;
/// A thread takes this many slices at a time.
constexpr int kSlicesInChunk = 16;
/// With this many coordinates, it takes only one.
constexpr int kLongPoint = 10'000;

using AlignedMemory = std::unique_ptr<double, void (*)(void*)>;

/// Huge pages spare a large run its page faults, and the misses of address translation when it visits partners.
AlignedMemory allocate(std::size_t bytes) {
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  const std::size_t alignment = bytes < kHugePage ? kLineBytes : kHugePage;
  bytes = (bytes + alignment - 1) / alignment * alignment;
  AlignedMemory memory(static_cast<double*>(std::aligned_alloc(alignment, bytes)), std::free);
  if (!memory) throw std::bad_alloc();
  if (alignment == kHugePage) platform::ask_for_huge_pages(memory.get(), bytes);
  return memory;
}

/// The threads that work on one run at a time. There is usually only one.
class ThreadGroup {
 public:
  ThreadGroup(const Job& job, int size, std::atomic<std::int64_t>& next_run, Supervisor& supervisor)
      : job_(job),
        size_(size),
        next_run_(next_run),
        supervisor_(supervisor),
        memory_(allocate(job.batch.layout.size * sizeof(double))),
        batch_(job.batch),
        chunks_taken_(size),
        barrier_(size, ResetCounters{chunks_taken_}) {
    batch_.memory = memory_.get();
    batch_.runs = 1;
  }

  /// Each thread of the group calls this with its own number. Thread 0 decides for all.
  void work(int thread) {
    while (broadcast(thread, [&] { return claim_run(); })) {
      clear(thread);
      take_steps(job_.start, thread, false);
      constexpr int kCountEvery = 16;
      int done = 0;
      while (done < batch_.generations && broadcast(thread, [&] { return !supervisor_.stopping(); })) {
        take_steps(job_.generation, thread, true);
        if (++done % kCountEvery == 0 && thread == 0) supervisor_.count(kCountEvery);
      }
      if (thread == 0) deliver(done % kCountEvery);
    }
    if (thread == 0 && failure_) std::rethrow_exception(failure_);
  }

 private:
  struct alignas(64) Counter {
    std::atomic<int> count = 0;
  };

  struct ResetCounters {
    std::span<Counter> counters;
    void operator()() const noexcept {
      for (Counter& counter : counters) counter.count = 0;
    }
  };

  void clear(int thread) {
    const std::size_t size = batch_.layout.size;
    std::fill(batch_.memory + size * thread / size_, batch_.memory + size * (thread + 1) / size_, 0.0);
    synchronise();
  }

  void synchronise() {
    if (size_ > 1) barrier_.arrive_and_wait();
  }

  /// Every thread gets what `decide` returns on thread 0.
  template <class Decide>
  bool broadcast(int thread, Decide decide) {
    synchronise();
    if (thread == 0) decision_ = decide();
    synchronise();
    return decision_;
  }

  /// Run 0 always starts, so that even a search stopped at once has a result.
  bool claim_run() {
    place_ = next_run_++;
    if (failure_ || place_ >= job_.batch.runs || (place_ > 0 && supervisor_.stopping())) return false;
    batch_.first_run = job_.batch.first_run + static_cast<std::uint32_t>(place_);
    return true;
  }

  [[nodiscard]] Launch members_of(int thread) const {
    const std::int64_t lines = (batch_.population + line_ - 1) / line_;
    return {static_cast<int>(lines * thread / size_) * line_, static_cast<int>(lines * (thread + 1) / size_) * line_};
  }

  /// A thread does its own members, which are in its cache, and then helps those on slower cores.
  template <class Take>
  void distribute(int thread, Take take) {
    if (size_ == 1) {
      for (int first = 0; first < all_members_.last; first += chunk_)
        take(Launch{first, std::min(first + chunk_, all_members_.last)});
      return;
    }
    for (int k = 0; k < size_; ++k) {
      const int owner = (thread + k) % size_;
      const Launch members = members_of(owner);
      std::atomic<int>& taken = chunks_taken_[owner].count;
      const auto next = [&] { return members.first + chunk_ * taken.load(std::memory_order_relaxed); };
      while (next() < members.last) {
        const int first = members.first + chunk_ * taken++;
        if (first < members.last) take(Launch{first, std::min(first + chunk_, members.last)});
      }
    }
  }

  /// A long generation may be abandoned half way. The run's result changes only in a stage that waits for all members,
  /// and that is then left out too.
  void take_steps(const std::vector<Step>& steps, int thread, bool may_abandon) {
    const auto goes_on = [&] { return !may_abandon || !supervisor_.stopping(); };
    for (auto step = steps.begin(); step != steps.end();) {
      const auto end =
          std::find_if(step + 1, steps.end(), [](const Step& next) { return next.waits_for == WaitsFor::kAllMembers; });
      if (end - step > 1) {
        distribute(thread, [&](const Launch& members) {
          if (goes_on()) take_fused_steps({step, end}, members);
        });
      } else if (step->stage.per_member) {
        distribute(thread, [&](const Launch& members) {
          if (goes_on()) step->stage.call(batch_, step->phase, members);
        });
      } else if (thread == 0 && goes_on()) {
        step->stage.call(batch_, step->phase, all_members_);
      }
      synchronise();
      step = end;
    }
  }

  /// A few members at a time, so that each step finds their trials in the nearest cache.
  void take_fused_steps(std::span<const Step> steps, const Launch& members) {
    const int last = std::min(members.last, steps.front().phase.trials);
    for (int first = members.first; first < last; first += slice_) {
      const Launch slice{first, std::min(first + slice_, last)};
      for (const Step& step : steps) step.stage.call(batch_, step.phase, slice);
    }
  }

  /// An exception waits until the rest of the group has stopped.
  void deliver(int uncounted_generations) {
    supervisor_.count(uncounted_generations);
    try {
      job_.deliver(place_, memory_.get());
    } catch (...) {
      failure_ = std::current_exception();
    }
  }

  const Job& job_;
  int size_;
  std::atomic<std::int64_t>& next_run_;
  Supervisor& supervisor_;
  AlignedMemory memory_;
  Batch batch_;
  std::vector<Counter> chunks_taken_;  ///< Of each thread's members, in this step.
  std::barrier<ResetCounters> barrier_;
  int line_ = kLineBytes / batch_.layout.scalar_bytes;  ///< The members in a cache line.
  Launch all_members_{0, members_of(size_ - 1).last};
  int slice_ = line_ * std::max(1, kSliceRows / batch_.dimension);
  int chunk_ = slice_ * (batch_.dimension < kLongPoint ? kSlicesInChunk : 1);
  std::int64_t place_ = 0;
  bool decision_ = false;
  std::exception_ptr failure_;
};

template <class T>
void rank_by_sorting(const Batch& batch) {
  const int count = header_of(batch.memory).active;
  const auto array = [&batch](std::size_t place) { return reinterpret_cast<T*>(batch.memory + place); };
  const T* f = array(batch.layout.objective);
  T* order = array(batch.layout.order);
  std::iota(order, order + count, T{0});
  std::sort(order, order + count,
            [f](T a, T b) { return std::pair(f[static_cast<int>(a)], a) < std::pair(f[static_cast<int>(b)], b); });
  for (int rank = 0; rank < count; ++rank)
    array(batch.layout.rank)[static_cast<int>(order[rank])] = static_cast<T>(rank);
}

}  // namespace

void rank_by_sorting_on_cpu(const Batch& batch, const Phase& /*phase*/, const Launch& /*launch*/) {
  batch.layout.scalar_bytes == sizeof(float) ? rank_by_sorting<float>(batch) : rank_by_sorting<double>(batch);
}

int run_on_cpu(const Job& job, int threads, Supervisor& supervisor) {
  const Batch& batch = job.batch;
  const double run_bytes = static_cast<double>(batch.layout.size) * sizeof(double);
  require_memory(run_bytes, "one run of this", "population");
  const auto groups_that_fit = static_cast<std::int64_t>(std::max(1.0, 0.5 * usable_memory() / run_bytes));
  const auto group_count = static_cast<int>(std::min<std::int64_t>({threads, batch.runs, groups_that_fit}));
  // With less work than this, a thread would spend its time at the barriers.
  constexpr std::int64_t kLeastValuesPerThread = 1 << 15;
  const std::int64_t useful_threads =
      std::min<std::int64_t>(std::int64_t{batch.population} * batch.dimension / kLeastValuesPerThread,
                             batch.population * batch.layout.scalar_bytes / kLineBytes);
  const auto group_size =
      static_cast<int>(std::max<std::int64_t>(1, std::min<std::int64_t>(useful_threads, threads / group_count)));

  std::atomic<std::int64_t> next_run = 0;
  std::deque<ThreadGroup> groups;
  for (int group = 0; group < group_count; ++group) groups.emplace_back(job, group_size, next_run, supervisor);
  supervisor.run(group_count * group_size, [&](int worker) { groups[worker / group_size].work(worker % group_size); });
  return group_count * group_size;
}

}  // namespace gridswarm::kernels
