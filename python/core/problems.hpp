// Problems as Python gives them, and cases as it holds them.
#pragma once

#include <variant>

#include "gridswarm/problem.hpp"
#include "python/core/casters.hpp"

namespace gridswarm::python {

/// A problem that has not been loaded yet.
struct Source {
  /// What a file would hold, and what to call it.
  struct Text {
    std::string text;
    std::string origin;
  };

  std::variant<std::string, Text, Case, Function> given;  ///< A string is a built-in problem or the path of a file.

  [[nodiscard]] Problem load(const ProblemOptions& options) const;
};

/// `gridswarm::Problem` under a name of its own, which nanobind needs to treat it as a class.
struct LoadedProblem {
  Problem problem;
  std::string path;  ///< What it was loaded from, unless that was in memory.
  ProblemOptions options;

  /// Throws InputError for a benchmark function.
  [[nodiscard]] const Case& as_case() const;
};

using AnyInputArray = nb::ndarray<const double, nb::c_contig, nb::device::cpu>;

/// A table must have a row for each period, and its size alone would not show that it is transposed. `keyword` names
/// the array in the error.
std::vector<double> flat_solution(const Problem& problem, const AnyInputArray& solution, const std::string& keyword);

void bind_problems(nb::module_& module);

}  // namespace gridswarm::python
