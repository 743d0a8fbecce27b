#include <algorithm>

#include "host/case/outputs.hpp"
#include "host/case/plain.hpp"
#include "host/front/methods.hpp"
#include "host/front/splices.hpp"

namespace gridswarm::fronts {
namespace {

/// Each period may take its dispatch from this many schedules, and from as many points of its own front.
constexpr int kChoicesOfEachKind = 33;
constexpr std::int64_t kMembers = 200;
constexpr std::int64_t kGenerations = 500;
/// A splice cannot be interrupted, and its work grows with the periods times the square of the choices.
constexpr std::size_t kMostPeriodsToSpliceAgain = 168;

/// For each period, the dispatches that a splice may take.
using Choices = std::vector<std::vector<std::vector<double>>>;

void add_dispatches(Choices& choices, const std::vector<FrontPoint>& schedules) {
  for (const FrontPoint& schedule : schedules) {
    const std::size_t width = schedule.solution.size() / choices.size();
    for (std::size_t t = 0; t < choices.size(); ++t) {
      const auto dispatch = std::span(schedule.solution).subspan(t * width, width);
      choices[t].emplace_back(dispatch.begin(), dispatch.end());
    }
  }
}

/// The dispatches that each period has in the best schedules, and those of its own front without the ramps.
Choices choices_for_splices(const Case& system, const FrontSettings& settings, FrontSearches& searches,
                            const ParetoArchive& archive) {
  const std::size_t periods = system.demand.size();
  const FrontSettings for_a_period{settings.against,
                                   kChoicesOfEachKind,
                                   {.runs = 1, .first_run = settings.search.first_run, .seed = settings.search.seed}};
  Choices choices(periods);
  add_dispatches(choices, best_points(archive.points(), settings.against, kChoicesOfEachKind));
  Case single = system;
  single.period_hours = 1;
  for (std::size_t t = 0; t < periods && !searches.must_stop(); ++t) {
    cases::select_period(system, t, single);
    // As much time again is kept for what follows.
    const double share = 1.0 / static_cast<double>(2 * periods - t);
    for (FrontPoint& point : searches.front_of(single, for_a_period, share))
      choices[t].push_back(std::move(point.solution));
  }
  return choices;
}

}  // namespace

void search_between_sums(const Case& system, const FrontSettings& settings, FrontSearches& searches,
                         ParetoArchive& archive) {
  // A splice keeps only the ramps, and a single period has nothing to splice.
  const bool can_splice = system.demand.size() > 1 && !cases::has_grid_features(system);
  Choices choices;
  if (can_splice) {
    choices = choices_for_splices(system, settings, searches, archive);
    if (searches.must_stop()) return;
    archive.add(best_splices(system, settings.against, choices));
  }
  if (searches.must_stop()) return;

  // Where the ramps are tight, few splices keep them, but a population can move all the periods together.
  Settings search{.algorithm = "nsga2",
                  .runs = settings.search.runs,
                  .first_run = settings.search.first_run,
                  .seed = settings.search.seed,
                  .population = kMembers,
                  .iterations = kGenerations};
  for (const FrontPoint& point : best_points(archive.points(), settings.against, kMembers)) {
    search.start.insert(search.start.end(), point.solution.begin(), point.solution.end());
  }
  archive.add(searches.whole_fronts(search, 1).runs);

  // A member that is good in one period is often a little off in the others, which a splice mends.
  if (!can_splice || system.demand.size() > kMostPeriodsToSpliceAgain || searches.must_stop()) return;
  add_dispatches(choices, best_points(archive.points(), settings.against, kMembers / 2));
  archive.add(best_splices(system, settings.against, choices));
}

}  // namespace gridswarm::fronts
