// How an algorithm gets its test: write its equations as a function of a Replay, and declare
//
//   const EquationsTest kJaya("jaya", jaya, {{"push", 0.5}});
//
// The formulas are those of the papers, with the departures that docs/reference/algorithms.md lists, and numbers in
// parentheses are a paper's equations. Only the order of the draws follows the library. A member often makes the draws
// of every branch, whichever it takes. Comments that begin with "Departure" mark where the library's arithmetic is not
// the plain formula.
#pragma once

#include "tests/algorithms/replay.hpp"

namespace gridswarm::testing {

using Reference = std::function<void(Replay&)>;
using ParameterValues = std::map<std::string, double>;

struct Scenario {
  std::string name;
  Landscape landscape;
  int population;
  int generations;
  Coordinates coordinates = Coordinates::kNative;
  ParameterValues parameters;  ///< These hold in every run of the scenario.
};

/// Adds the test Equations.ALGORITHM. It compares every trial of whole runs with `reference`: in the scenarios of
/// equations_test.cpp and in the `extra` ones, at the default parameters and at the `other` values, which change all.
struct EquationsTest {
  EquationsTest(const std::string& algorithm, const Reference& reference, const ParameterValues& other = {},
                const std::vector<Scenario>& extra = {});
};

/// The bowl with ripples, which keep a population from settling.
inline Landscape rippled_bowl(int dimension) {
  Landscape ripples = lopsided_bowl(dimension);
  ripples.objective = [bowl = ripples.objective](const Point& x) {
    double sum = bowl(x);
    for (const double value : x) sum += 1 - cos(5 * value);
    return sum;
  };
  return ripples;
}

/// The bowl in steps, so that different points tie. The lowest steps are negative.
inline Landscape terraced_bowl(int dimension) {
  Landscape terraces = lopsided_bowl(dimension);
  terraces.objective = [bowl = terraces.objective](const Point& x) { return std::floor(8 * bowl(x)) / 4 - 1.1; };
  return terraces;
}

}  // namespace gridswarm::testing
