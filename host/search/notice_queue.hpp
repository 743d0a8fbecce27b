// Carries notices from any thread to the one on which the user's handler may be called.
#pragma once

#include <algorithm>
#include <mutex>
#include <vector>

#include "gridswarm/error.hpp"

namespace gridswarm::search {

class NoticeQueue {
 public:
  /// For any thread. A notice that has been given before is dropped.
  NoticeHandler handler() {
    return [this](const Notice& notice) {
      const std::scoped_lock lock(mutex_);
      if (std::ranges::find(notices_, notice) == notices_.end()) notices_.push_back(notice);
    };
  }

  /// Gives `on_notice` those that it has not had yet.
  void pass_on(const NoticeHandler& on_notice) {
    std::unique_lock lock(mutex_);
    const std::vector<Notice> fresh(notices_.begin() + passed_, notices_.end());
    passed_ = std::ssize(notices_);
    lock.unlock();
    if (on_notice) std::ranges::for_each(fresh, std::cref(on_notice));
  }

 private:
  std::mutex mutex_;
  std::vector<Notice> notices_;
  std::ptrdiff_t passed_ = 0;
};

}  // namespace gridswarm::search
