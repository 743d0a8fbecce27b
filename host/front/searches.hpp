// The searches of one front. They share its clock, its progress and its count of evaluations.
#pragma once

#include <chrono>
#include <functional>
#include <vector>

#include "gridswarm/front.hpp"
#include "host/dispatch/period_model.hpp"
#include "host/search/resolved_search.hpp"

namespace gridswarm::fronts {

class FrontSearches {
 public:
  /// `front` has resolved settings, and is told where the searches ran, how they ended and what they spent.
  FrontSearches(const Case& system, const Execution& execution, Front& front);

  /// Whether the time is up or the user has interrupted, which the front is then told.
  bool must_stop();

  // Each of these takes `share` of the time and of the progress that are left.

  /// One batch, with the front's runs for each of `count` models. Gives the runs that began, model by model.
  std::vector<std::vector<Run>> together(std::size_t count,
                                         const std::function<dispatch::PeriodModel(std::size_t)>& model, double share);
  /// A plain `solve`.
  Result weighted(double weight, double price_factor, double share);

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] double seconds_left() const;
  Result take_part(double seconds, double progress, const std::function<Result(const Execution&)>& search);

  const Case& system_;
  Execution execution_;
  Front& front_;
  search::ResolvedSearch resolved_;
  std::int64_t runs_at_once_ = 0;  ///< 0 where all runs advance together.
  Clock::time_point began_ = Clock::now();
  double done_ = 0;
};

}  // namespace gridswarm::fronts
