// What the host and every target share: plain data that describes a batch of runs and the stages that advance it.
// Nothing here has code, since a copy compiled for one target could be linked into another.
#pragma once

#include <cstddef>
#include <cstdint>

namespace gridswarm::kernels {

inline constexpr int kMostParameters = 8;

/// The first words of each run's memory.
struct RunState {
  double best;
  std::int64_t evaluations;
  int generation;  ///< 0 while the population starts.
  int active;      ///< Members from this one on take no part.
  int curve_points;
  int unused;
};

/// Where each array starts within one run's memory, in doubles. All of it starts as zeros.
struct Layout {
  // What the host reads back, in one piece after the RunState.
  std::size_t solution;
  std::size_t curve;
  std::size_t result_end;
  // One value for each coordinate.
  std::size_t best;
  std::size_t mean;
  // One value for each member.
  std::size_t objective;
  std::size_t trial_objective;
  std::size_t rule;
  std::size_t accepted;
  std::size_t rank;
  std::size_t order;
  // Rows of members: see points.hpp.
  std::size_t points;
  std::size_t trials;         ///< The same array as `points` if the algorithm works in place.
  std::size_t native_trials;  ///< The same array as `trials` unless the algorithm works in unit coordinates.
  std::size_t scratch;
  std::size_t member_state;
  std::size_t archive;
  std::size_t mirror;  ///< The points again, with each member's coordinates together.

  std::size_t run_state;
  std::size_t size;

  int scratch_rows;
  int member_state_rows;
  int padded_population;
  int padded_archive;
};

struct Batch {
  double* memory;  ///< `runs` times `layout.size` doubles.
  Layout layout;
  int runs;
  std::uint32_t first_run;
  std::uint64_t seed;

  int population;
  int dimension;
  int generations;
  int steps_per_generation;  ///< At least the number of phases, so that each phase has draws of its own.
  double parameters[kMostParameters];

  const double* low;  ///< The box that the algorithm sees.
  const double* high;
  const double* native_low;
  const double* native_high;
  bool unit_coordinates;
  bool map_repairs_back;  ///< Into unit coordinates, for the algorithm to keep.
  const void* problem;
  std::uint32_t problem_count;  ///< Run k has block k % problem_count, each `problem_stride` doubles after the last.
  std::size_t problem_stride;   ///< 0 if all runs share one block.

  const int* curve_generations;
  int curve_points;
};

/// One round of proposing, evaluating and accepting.
struct Phase {
  int trials = 0;  ///< The members that take part, from the first.
  int kind = 0;    ///< For the algorithm's own use, as is `pass`.
  int pass = 0;
  int index = 0;  ///< Set by the engine, as is `last`.
  bool last = false;
};

/// A CPU thread's share of the members of one run, or the CUDA stream that takes all runs.
struct Share {
  int first = 0;
  int last = 0;
  void* stream = nullptr;
};

struct Stage {
  void (*call)(const Batch&, const Phase&, const Share&) = nullptr;
  bool per_member = false;  ///< Otherwise it works on a whole run, and one CPU thread calls it.
};

/// `prepare` and `review` may be null.
struct AlgorithmStages {
  Stage start, prepare, propose, review;
};

struct CommonStages {
  Stage begin, accept, conclude, rank_by_counting, rank_by_sorting, mean;
  Stage mirror;  ///< Null on a target without vectors.
};

/// The kernels as compiled for one instruction set.
struct Target {
  const char* name;
  int padding;  ///< Rows of members are padded to a multiple of this.
  CommonStages common;
  AlgorithmStages (*algorithm)(int place_in_table);
  Stage (*dispatch)(int constraints);
  Stage (*day)(bool penalised);
  Stage (*function)();
};

}  // namespace gridswarm::kernels
