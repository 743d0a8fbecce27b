#include "host/front/searches.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "host/search/cpu_time.hpp"
#include "host/search/on_cpu.hpp"
#include "host/search/run_searches.hpp"
#include "host/text/message.hpp"
#include "kernels/backends/machine.hpp"

namespace gridswarm::fronts {
namespace {

/// Pads the blocks to one size.
std::vector<double> joined(std::vector<std::vector<double>> blocks) {
  const std::size_t stride = std::ranges::max_element(blocks, {}, &std::vector<double>::size)->size();
  std::vector<double> data(stride * blocks.size());
  for (std::size_t k = 0; k < blocks.size(); ++k) std::ranges::copy(std::exchange(blocks[k], {}), &data[k * stride]);
  return data;
}

}  // namespace

FrontSearches::FrontSearches(const Case& system, const Execution& execution, Front& front)
    : system_(system),
      execution_(execution),
      on_notice_(execution.on_notice),
      front_(front),
      resolved_(search::resolve_search(system, front.settings.search)) {
  if (!resolved_.settings.start.empty()) {
    throw InputError(text::compose("a front takes no {}", text::setting("start")));
  }
  execution_.curve_points = 0;
  execution_.on_generation = nullptr;
  execution_ = search::restricted_for(resolved_.settings, nullptr, execution_);
  search::check_execution(execution_);
  const search::Placement placement = search::choose_placement(execution_, [&](const search::Placement& cpu) {
    const int searches = front.method == FrontMethod::kPopulation ? 1 : front.settings.points;
    return searches * search::seconds_on_cpu(system_, resolved_.settings, cpu);
  });
  execution_ = search::settled_on(placement, execution_);
  threads_ = placement.threads;
  execution_.on_notice = notices_.handler();
}

double FrontSearches::seconds_left() const {
  return execution_.time_limit.value_or(std::numeric_limits<double>::infinity()) -
         std::chrono::duration<double>(Clock::now() - began_).count();
}

bool FrontSearches::must_stop() {
  const bool interrupted = execution_.interrupt != nullptr && *execution_.interrupt;
  if (!interrupted && seconds_left() > 0) return false;
  front_.ending = interrupted ? Ending::kInterrupted : Ending::kTimeLimit;
  return true;
}

Result FrontSearches::take_part(double seconds, double progress,
                                const std::function<Result(const Execution&)>& search) {
  Execution part = execution_;
  if (part.time_limit) part.time_limit = std::max(seconds, 1e-9);
  if (part.on_progress) part.on_progress = [&](double within) { execution_.on_progress(done_ + within * progress); };
  Result result = search(part);
  notices_.pass_on(on_notice_);
  if (result.backend == "cpu")
    execution_ = search::settled_on({}, execution_);  // A device that failed is not tried again.
  done_ += progress;
  front_.backend = result.backend;
  front_.processor = result.processor;
  front_.ending = std::max(front_.ending, result.ending);
  front_.evaluations += result.evaluations;
  front_.seconds = std::chrono::duration<double>(Clock::now() - began_).count();
  return result;
}

std::vector<std::vector<Run>> FrontSearches::together(std::size_t count,
                                                      const std::function<dispatch::PeriodModel(std::size_t)>& model,
                                                      double share, bool only_caps_differ) {
  dispatch::EmissionAtPrice shared;
  search::SearchProblem problem;
  std::vector<std::vector<double>> blocks;
  const double kept_for_later = execution_.time_limit ? (1 - share) * seconds_left() : 0;
  const double prepare_until = (1 - share / 2) * seconds_left();
  for (std::size_t k = 0; k < count && (k == 0 || !must_stop()); ++k) {
    if (k > 1 && seconds_left() < prepare_until) {
      front_.ending = Ending::kTimeLimit;
      break;
    }
    problem = search::prepare_model(model(k), system_, resolved_.settings, resolved_.algorithm->description,
                                    only_caps_differ ? &shared : nullptr);
    kernels::require_memory(2.0 * static_cast<double>(count * problem.data.size() * sizeof(double)),
                            "the tables for this many", "points");
    blocks.push_back(std::move(problem.data));
  }
  const auto models = std::ssize(blocks);
  problem.blocks = static_cast<std::uint32_t>(models);
  problem.data = joined(std::move(blocks));

  // Runs are numbered model after model and round after round. A CPU thread finishes one run before it starts the
  // next, so against a time limit the first round goes in slices, lest its last models get no time.
  std::vector<std::vector<Run>> runs(count);
  const std::int64_t total = resolved_.settings.runs * models;
  const bool sliced = execution_.time_limit && !is_on_cuda();
  const double progress_of_a_run = share * (1 - done_) / static_cast<double>(total);
  for (std::int64_t first = 0; first < total && (first == 0 || !must_stop());) {
    const bool is_slice = sliced && first < models;
    const std::int64_t size = is_slice ? std::min(threads_, total - first) : total - first;
    const std::int64_t slices_left = is_slice ? (models - first + threads_ - 1) / threads_ : 1;
    search::ResolvedSearch resolved = resolved_;
    resolved.settings.first_run = resolved_.settings.first_run * models + first;
    resolved.settings.runs = size;
    Result result = take_part((seconds_left() - kept_for_later) / static_cast<double>(slices_left),
                              progress_of_a_run * static_cast<double>(size), [&](const Execution& execution) {
                                return search::run_search(resolved, problem, execution);
                              });
    for (Run& run : result.runs) runs[run.run % models].push_back(std::move(run));
    first += resolved.settings.runs;
  }
  return runs;
}

Settings FrontSearches::settings_for(WeightedSum sum) const {
  Settings settings = resolved_.settings;
  settings.objective = front_.settings.against;
  settings.weight = sum.weight;
  settings.price_factor = sum.price_factor;
  return settings;
}

void FrontSearches::search_ahead(std::span<const WeightedSum> sums, const Execution& execution) {
  constexpr std::size_t kMostAtOnce = 64;
  const Problem problem = system_;
  std::vector<WeightedSum> fresh;
  std::vector<search::PreparedSearch> searches;
  for (const WeightedSum sum : sums) {
    if (found_ahead_.contains(sum) || fresh.size() == kMostAtOnce) continue;
    fresh.push_back(sum);
    searches.push_back(search::PreparedSearch::of(problem, settings_for(sum), search::budget_of(execution)));
  }
  std::vector<Result> results = search::run_searches(searches, execution);
  for (std::size_t k = 0; k < fresh.size(); ++k) found_ahead_[fresh[k]] = std::move(results[k]);
}

Result FrontSearches::weighted(std::span<const WeightedSum> sums, double share) {
  return take_part(share * seconds_left(), share * (1 - done_), [&](const Execution& execution) {
    // Against a time limit, no time is spent on a search that may not be needed.
    const bool looks_ahead = is_on_cuda() && !execution_.time_limit;
    if (!found_ahead_.contains(sums.front()) && !looks_ahead)
      return search::solve_without_prices(system_, settings_for(sums.front()), execution);
    try {
      if (!found_ahead_.contains(sums.front())) search_ahead(sums, execution);
    } catch (const limits::OutOfTime&) {
      return Result{.backend = "cpu", .ending = Ending::kInterrupted};
    }
    return std::move(found_ahead_.extract(sums.front()).mapped());
  });
}

Result FrontSearches::whole_fronts(Settings settings, double share) {
  settings.against = front_.settings.against;
  return take_part(share * seconds_left(), share * (1 - done_), [&](const Execution& execution) {
    return search::solve_without_prices(system_, settings, execution);
  });
}

std::vector<FrontPoint> FrontSearches::front_of(const Case& other, const FrontSettings& settings, double share) {
  Front found;
  take_part(share * seconds_left(), share * (1 - done_), [&](const Execution& execution) {
    found = front(other, settings, execution);
    return Result{.backend = found.backend,
                  .processor = found.processor,
                  .ending = found.ending,
                  .evaluations = found.evaluations};
  });
  return std::move(found.points);
}

}  // namespace gridswarm::fronts
