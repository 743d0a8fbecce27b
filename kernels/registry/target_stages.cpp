// Compiles the common stages for one target, and gathers all that the library holds for it.
#include "kernels/engine/differential.hpp"
#include "kernels/registry/launch.hpp"

#define GRIDSWARM_TEXT(name) #name
#define GRIDSWARM_TEXT_OF(name) GRIDSWARM_TEXT(name)

namespace gridswarm::kernels::GRIDSWARM_TARGET {

const Target& target() {
#ifdef __CUDACC__
  constexpr int kPadding = 4;  // One 32-byte sector.
  constexpr Stage kRankBySorting = run_stage<RankBySorting>();
#else
  constexpr int kPadding = kWidth;
  constexpr Stage kRankBySorting{rank_by_sorting_on_cpu};
#endif
#ifdef GRIDSWARM_VECTOR
  constexpr Stage kMirror = member_stage<Mirror>();
#else
  constexpr Stage kMirror;
#endif
  static constexpr Target kTarget = {.name = GRIDSWARM_TEXT_OF(GRIDSWARM_TARGET),
                                     .padding = kPadding,
                                     .common = {.begin = run_stage<Begin>(),
                                                .accept = member_stage<Accept>(),
                                                .track_best = run_stage<TrackBest>(),
                                                .rank_by_counting = member_stage<RankByCounting>(),
                                                .rank_by_sorting = kRankBySorting,
                                                .mean = run_stage<Mean>(),
                                                .mirror = kMirror},
                                     .built_in_algorithm = built_in_algorithm,
                                     .built_in_problem = built_in_problem};
  return kTarget;
}

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
