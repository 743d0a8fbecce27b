// Compiles the built-in problems for one target.
#include "kernels/registry/built_in_problems.hpp"
#include "kernels/registry/launch.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {
namespace {

template <class... Problems>
Stage look_up(TypeList<Problems...> /*list*/, int place) {
  static constexpr Stage kStages[] = {problem_stage<Problems>()...};
  return kStages[place];
}

}  // namespace

Stage built_in_problem(int place) { return look_up(BuiltInProblems{}, place); }

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
