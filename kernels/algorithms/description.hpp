// What the host knows of an algorithm.
#pragma once

#include <cstdint>
#include <vector>

#include "kernels/engine/batch.hpp"

namespace gridswarm::kernels {

struct Parameter {
  const char* name;
  double value;
  double least;
  double most;
  const char* meaning;
  bool whole = false;
};

enum class Domain { kAnyProblem, kDispatch, kDay, kFunction };

struct Description {
  const char* name;
  const char* title;
  const char* source;
  int population;  ///< The defaults, unless the algorithm has a `default_size`.
  int iterations;
  const char* evaluations_per_generation = "N";
  std::vector<Parameter> parameters = {};
  Domain domain = Domain::kAnyProblem;
  bool unit_coordinates_on_a_case = false;
  const char* alias_of = nullptr;  ///< Set if this is only another name for that algorithm.

  [[nodiscard]] bool solves(Domain kind) const { return domain == Domain::kAnyProblem || domain == kind; }
};

struct Shape {
  int population;
  int dimension;
  int generations;
  const double* parameters;
};

/// What the engine keeps for an algorithm, beyond its points.
struct Needs {
  bool ranks = false;
  bool mean = false;
  bool mutants = false;  ///< `propose` uses Mutant, and reads nothing else of other members.
  /// Every rule is kReplace, and `propose` reads no other member, nor a coordinate of x once it has written that of the
  /// trial. The trials can then overwrite the points.
  bool in_place = false;
  int member_state_rows = 0;
  int run_state_values = 0;
  int archive_members = 0;
  int scratch_rows = 0;
  bool unrepaired_unit_points = false;  ///< In unit coordinates, members keep their points as they proposed them.
};

struct Size {
  int population;
  int iterations;
  std::int64_t evaluations = 0;  ///< If above 0, a budget that decides the iterations.
};

/// The pointers after `phases` are null unless the algorithm defines them: see algorithm.hpp.
struct CatalogueEntry {
  Description description;
  int place_in_table;
  Needs (*needs)(const Shape&);
  std::vector<Phase> (*start_phases)(const Shape&);
  std::vector<Phase> (*phases)(const Shape&);
  Size (*default_size)(int dimension);
  int (*active_members)(const Shape&, int generation);
};

const std::vector<CatalogueEntry>& catalogue();

}  // namespace gridswarm::kernels
