// A thread takes one run through all its generations while it sits in cache. When runs are fewer than threads and
// large, a crew of threads shares each run's members.
#include "kernels/backends/cpu.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <barrier>
#include <cstdlib>
#include <deque>
#include <memory>
#include <numeric>
#include <thread>

#include "gridswarm/error.hpp"

namespace gridswarm::kernels {

namespace avx512 {
const Target& target();
}
namespace avx2 {
const Target& target();
}
namespace portable {
const Target& target();
}

namespace {

constexpr int kLineDoubles = 8;
constexpr int kSliceValues = 640;
constexpr int kSlicesInPortion = 16;

using Memory = std::unique_ptr<double, void (*)(void*)>;

/// Huge pages spare a large run its page faults, and the misses of address translation when it visits partners.
Memory allocate(std::size_t bytes) {
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  const std::size_t alignment = bytes < kHugePage ? kLineDoubles * sizeof(double) : kHugePage;
  bytes = (bytes + alignment - 1) / alignment * alignment;
  Memory memory(static_cast<double*>(std::aligned_alloc(alignment, bytes)), std::free);
  if (!memory) throw std::bad_alloc();
  if (alignment == kHugePage) madvise(memory.get(), bytes, MADV_HUGEPAGE);
  return memory;
}

class Crew {
 public:
  Crew(const Job& job, int size, std::atomic<std::int64_t>& next_run, Supervisor& supervisor)
      : job_(job),
        size_(size),
        next_run_(next_run),
        supervisor_(supervisor),
        memory_(allocate(job.batch.layout.size * sizeof(double))),
        batch_(job.batch),
        portions_taken_(size),
        barrier_(size, Rewind{portions_taken_}) {
    batch_.memory = memory_.get();
    batch_.runs = 1;
  }

  /// Each thread of the crew calls this with its own `hand`. Hand 0 decides for all.
  void work(int hand) {
    while (agree(hand, [&] { return claim_run(); })) {
      clear(hand);
      take_steps(job_.start, hand);
      constexpr int kCountEvery = 16;
      int done = 0;
      while (done < batch_.generations && agree(hand, [&] { return !supervisor_.stopping(); })) {
        take_steps(job_.generation, hand);
        if (++done % kCountEvery == 0 && hand == 0) supervisor_.count(kCountEvery);
      }
      if (hand == 0) deliver(done % kCountEvery);
    }
    if (hand == 0 && failure_) std::rethrow_exception(failure_);
  }

 private:
  struct alignas(64) Counter {
    std::atomic<int> count = 0;
  };

  struct Rewind {
    std::span<Counter> counters;
    void operator()() const noexcept {
      for (Counter& counter : counters) counter.count = 0;
    }
  };

  void clear(int hand) {
    const std::size_t size = batch_.layout.size;
    std::fill(batch_.memory + size * hand / size_, batch_.memory + size * (hand + 1) / size_, 0.0);
    meet();
  }

  void meet() {
    if (size_ > 1) barrier_.arrive_and_wait();
  }

  template <class Decide>
  bool agree(int hand, Decide decide) {
    meet();
    if (hand == 0) decision_ = decide();
    meet();
    return decision_;
  }

  /// Run 0 always starts, so that even a search stopped at once has a result.
  bool claim_run() {
    place_ = next_run_++;
    if (failure_ || place_ >= job_.batch.runs || (place_ > 0 && supervisor_.stopping())) return false;
    batch_.first_run = job_.batch.first_run + static_cast<std::uint32_t>(place_);
    return true;
  }

  [[nodiscard]] Share share_of(int hand) const {
    const std::int64_t lines = (batch_.population + kLineDoubles - 1) / kLineDoubles;
    return {static_cast<int>(lines * hand / size_) * kLineDoubles,
            static_cast<int>(lines * (hand + 1) / size_) * kLineDoubles};
  }

  /// A hand does its own members, which are in its cache, and then helps those on slower cores.
  template <class Take>
  void share_out(int hand, Take take) {
    if (size_ == 1) return take(everyone_);
    const int portion = kSlicesInPortion * slice_;
    for (int k = 0; k < size_; ++k) {
      const int owner = (hand + k) % size_;
      const Share share = share_of(owner);
      std::atomic<int>& taken = portions_taken_[owner].count;
      const auto next = [&] { return share.first + portion * taken.load(std::memory_order_relaxed); };
      while (next() < share.last) {
        const int first = share.first + portion * taken++;
        if (first < share.last) take(Share{first, std::min(first + portion, share.last)});
      }
    }
  }

  void take_steps(const std::vector<Step>& steps, int hand) {
    for (auto step = steps.begin(); step != steps.end();) {
      const auto end = std::find_if(step + 1, steps.end(), [](const Step& next) { return !next.joined; });
      if (end - step > 1) {
        share_out(hand, [&](const Share& share) { take_joined_steps({step, end}, share); });
      } else if (step->stage.per_member) {
        share_out(hand, [&](const Share& share) { step->stage.call(batch_, step->phase, share); });
      } else if (hand == 0) {
        step->stage.call(batch_, step->phase, everyone_);
      }
      meet();
      step = end;
    }
  }

  /// A few members at a time, so that each step finds their trials in the nearest cache.
  void take_joined_steps(std::span<const Step> steps, const Share& share) {
    const int last = std::min(share.last, steps.front().phase.trials);
    for (int first = share.first; first < last; first += slice_) {
      const Share slice{first, std::min(first + slice_, last)};
      for (const Step& step : steps) step.stage.call(batch_, step.phase, slice);
    }
  }

  /// An exception waits until the rest of the crew has been sent home.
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
  Memory memory_;
  Batch batch_;
  std::vector<Counter> portions_taken_;  ///< Of each hand's members, in this step.
  std::barrier<Rewind> barrier_;
  Share everyone_{0, share_of(size_ - 1).last};
  int slice_ = kLineDoubles * std::max(1, kSliceValues / kLineDoubles / batch_.dimension);
  std::int64_t place_ = 0;
  bool decision_ = false;
  std::exception_ptr failure_;
};

double physical_memory() {
  return static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
}

}  // namespace

void rank_by_sorting_on_cpu(const Batch& batch, const Phase& /*phase*/, const Share& /*share*/) {
  const int count = reinterpret_cast<const RunState*>(batch.memory)->active;
  const double* f = batch.memory + batch.layout.objective;
  double* order = batch.memory + batch.layout.order;
  std::iota(order, order + count, 0.0);
  std::sort(order, order + count, [f](double a, double b) {
    return std::pair(f[static_cast<int>(a)], a) < std::pair(f[static_cast<int>(b)], b);
  });
  for (int place = 0; place < count; ++place) batch.memory[batch.layout.rank + static_cast<int>(order[place])] = place;
}

std::vector<const Target*> cpu_targets() {
  std::vector<const Target*> targets;
#ifdef GRIDSWARM_X86_TARGETS
  // Asked of the compiler's runtime, because loading Highway's library calibrates a timer for milliseconds.
  const bool has_avx2 =
      __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2");
  const bool has_avx512 =
      __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
  if (has_avx2 && has_avx512) targets.push_back(&avx512::target());
  if (has_avx2) targets.push_back(&avx2::target());
#endif
  targets.push_back(&portable::target());
  return targets;
}

int cpu_cores() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

void require_memory(double bytes, const char* what) {
  if (bytes <= physical_memory()) return;
  throw MachineError(fmt::format("{} would take {:.1f} GiB, but this machine has {:.1f} GiB of memory", what,
                                 bytes / 0x1p30, physical_memory() / 0x1p30));
}

int run_on_cpu(const Job& job, int threads, Supervisor& supervisor) {
  const Batch& batch = job.batch;
  const double run_bytes = static_cast<double>(batch.layout.size) * sizeof(double);
  require_memory(run_bytes, "one run of this --population");
  const auto crews_that_fit = static_cast<std::int64_t>(std::max(1.0, 0.5 * physical_memory() / run_bytes));
  const auto crew_count = static_cast<int>(std::min<std::int64_t>({threads, batch.runs, crews_that_fit}));
  // With less work than this, a thread would spend its time at the barriers.
  constexpr std::int64_t kLeastValuesPerHand = 1 << 15;
  const std::int64_t useful_hands = std::min<std::int64_t>(
      std::int64_t{batch.population} * batch.dimension / kLeastValuesPerHand, batch.population / kLineDoubles);
  const auto crew_size =
      static_cast<int>(std::max<std::int64_t>(1, std::min<std::int64_t>(useful_hands, threads / crew_count)));

  std::atomic<std::int64_t> next_run = 0;
  std::deque<Crew> crews;
  for (int crew = 0; crew < crew_count; ++crew) crews.emplace_back(job, crew_size, next_run, supervisor);
  supervisor.run(crew_count * crew_size, [&](int worker) { crews[worker / crew_size].work(worker % crew_size); });
  return crew_count * crew_size;
}

}  // namespace gridswarm::kernels
