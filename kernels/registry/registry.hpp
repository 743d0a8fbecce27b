// The algorithms and the kinds of problem that a search can name. The built-in ones are there from the start, and more
// may be added at any time and from any thread. An entry is never moved or removed, so a reference to it stays good.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "kernels/engine/description.hpp"
#include "kernels/registry/stage.hpp"

namespace gridswarm::kernels {

/// The memory that an algorithm keeps in one run, beyond its points.
struct StateSizes {
  int run_values = 0;
  int member_rows = 0;
  int archive_entries = 0;
  int scratch_rows = 0;
};

/// How to name a type in CUDA source that is compiled at run time. Empty if there is no such source.
struct TypeSource {
  std::string definition;  ///< Text that defines the type, usually by including a kernel header.
  std::string name;        ///< Within the target's namespace.
};

/// What the host knows of an algorithm. `entry_for` makes one from an algorithm's type, and
/// kernels/algorithms/algorithm.hpp explains the functions.
struct AlgorithmEntry {
  Description description;
  Needs needs;
  StateSizes (*state_sizes)(const Shape&);
  int (*start_phase_count)(const Shape&);
  int (*phase_count)(const Shape&);
  Phase (*phase)(const Shape&, int k);
  bool (*keeps_repaired_unit_points)(const Shape&);
  DefaultSize (*default_size)(int dimension) = nullptr;
  int (*active_members)(const Shape&, int generation) = nullptr;
  /// Its code for a target. An entry whose code and texts were loaded at run time keeps them alive in this function.
  std::function<AlgorithmStages(const Target&)> stages;
  TypeSource source;

  [[nodiscard]] std::span<const Parameter> parameters() const;
  [[nodiscard]] std::vector<Phase> start_phases(const Shape& shape) const;
  [[nodiscard]] std::vector<Phase> phases(const Shape& shape) const;
};

/// A way of giving points an objective, from a table of data that each search supplies.
struct ProblemKind {
  std::string name;
  Domain domain;
  std::function<Stage(const Target&)> evaluate;
  TypeSource source;
};

/// In the order in which they were added. Algorithms with different domains may share a name, as `auto` does.
std::vector<std::reference_wrapper<const AlgorithmEntry>> algorithms();
/// Null if no algorithm of that name solves such problems.
const AlgorithmEntry* find_algorithm(std::string_view name, Domain domain);
/// Throws InputError if the name is taken.
const AlgorithmEntry& add_algorithm(AlgorithmEntry algorithm);

/// Throws InputError if there is none of that name.
const ProblemKind& problem_kind(std::string_view name);
/// Throws InputError if the name is taken.
const ProblemKind& add_problem_kind(ProblemKind kind);

}  // namespace gridswarm::kernels
