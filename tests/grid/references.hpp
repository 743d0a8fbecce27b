// The cases in tests/data/grid/ and the built-in ones, with what HiGHS and SCIP found for them.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "gridswarm/case.hpp"
#include "host/text/files.hpp"
#include "host/text/json.hpp"

namespace gridswarm::testing {

struct SolvedCase {
  std::string name;
  Case system;  ///< Without its name and its reference, which no solver may need.
  double cost;
  double lower_bound;
  std::vector<double> solution;
  std::vector<std::vector<double>> prices;
};

inline const std::vector<SolvedCase>& solved_cases() {
  static const std::vector<SolvedCase> all = [] {
    const std::string folder = GRIDSWARM_TEST_DATA "/grid/";
    const text::Json solutions = text::parse_json(text::read_text_file(folder + "solutions.json"));
    std::vector<SolvedCase> cases;
    for (const auto& item : solutions.items()) {
      const text::Json& known = item.value();
      const bool is_built_in = std::ranges::count(builtin_case_names(), item.key()) > 0;
      SolvedCase& solved = cases.emplace_back(SolvedCase{
          item.key(),
          is_built_in ? builtin_case(item.key()) : case_from_json(text::read_text_file(folder + item.key() + ".json")),
          known["cost"], known["lower_bound"]});
      solved.system.name.clear();
      solved.system.reference.reset();
      for (const text::Json& period : known["solution"])
        solved.solution.insert(solved.solution.end(), period.begin(), period.end());
      if (known.contains("prices")) solved.prices = known["prices"].get<std::vector<std::vector<double>>>();
    }
    return cases;
  }();
  return all;
}

inline const SolvedCase& solved_case(const std::string& name) {
  return *std::ranges::find(solved_cases(), name, &SolvedCase::name);
}

}  // namespace gridswarm::testing
