#include "kernels/backends/supervisor.hpp"

#include <algorithm>
#include <condition_variable>
#include <latch>
#include <mutex>
#include <thread>
#include <vector>

namespace gridswarm::kernels {

void Supervisor::limit_time(std::optional<double> seconds, Clock::time_point from) {
  constexpr double kLongest = 1e9;  // More would overflow the clock.
  if (!seconds) return;
  deadline =
      from + std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(std::min(*seconds, kLongest)));
}

void Supervisor::check_for_stop() {
  if ((interrupt != nullptr && interrupt->load()) || (deadline && Clock::now() >= *deadline)) stop_.request_stop();
}

void Supervisor::poll() {
  if (on_progress && Clock::now() - last_report_ >= kProgressInterval) {
    last_report_ = Clock::now();
    on_progress(generations_done_);
  }
  check_for_stop();
}

void Supervisor::run(int workers, const std::function<void(int)>& work) {
  std::mutex mutex;
  std::condition_variable changed;
  std::exception_ptr failure;
  int finished = 0;
  const auto guarded = [&](const auto& action) {
    try {
      action();
    } catch (...) {
      stop_.request_stop();
      const std::scoped_lock lock(mutex);
      if (!failure) failure = std::current_exception();
    }
  };

  check_for_stop();
  // Workers may wait for each other, so none starts unless all of them could be created.
  std::latch gate(1);
  bool all_created = false;
  std::vector<std::thread> threads;
  guarded([&] {
    for (int worker = 0; worker < workers; ++worker) {
      threads.emplace_back([&, worker] {
        gate.wait();
        if (all_created) guarded([&] { work(worker); });
        const std::scoped_lock lock(mutex);
        if (++finished == workers) changed.notify_one();
      });
    }
    all_created = true;
  });
  gate.count_down();

  while (all_created) {
    Clock::time_point next = Clock::now() + kProgressInterval;
    if (deadline && !stopping()) next = std::min(next, *deadline);
    std::unique_lock lock(mutex);
    if (changed.wait_until(lock, next, [&] { return finished == workers; })) break;
    lock.unlock();
    check_for_stop();
    if (on_progress) guarded([&] { on_progress(generations_done_); });
  }
  for (std::thread& thread : threads) thread.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace gridswarm::kernels
