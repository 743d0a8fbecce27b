// A plan file as written (docs/reference/studies.md), before its problems are loaded.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "host/study/design.hpp"
#include "host/text/text.hpp"

namespace gridswarm::study {

struct PlannedProblem {
  std::string name;
  std::string label;  ///< Empty to derive it from the problem.
  std::optional<double> demand;
  std::optional<int> dimension;
  bool shift = false;
  bool shows_dimension = false;  ///< In a derived label.
  /// Only its objectives, weight and price factor: those of the entry, or else of the part or plan.
  Settings objective;
  bool shows_aim = false;
  bool keeps_dimension = false;  ///< Even if the caller gives another to the whole study.
  std::string case_json;         ///< A case that is written out in the plan. `name` then only stands for it.
  ProblemOptions grid;           ///< Only its network, period_hours, commitment, reserve and heat_demand.
};

/// The words KEY=VALUE in an algorithm's name.
using NamedSettings = std::map<std::string, std::string>;

struct PlannedAlgorithm {
  std::string label;
  Settings settings;  ///< Its parameters are the entry's own, and must exist.
  /// From the plan or the part: each applies if the algorithm has it.
  std::map<std::string, double> shared_parameters;
  NamedSettings named;  ///< They override even the caller's changes.
};

struct Part {
  std::string title;
  std::vector<PlannedProblem> problems;
  std::vector<PlannedAlgorithm> algorithms;
  PlannedAlgorithm defaults;  ///< For an algorithm that the caller adds.
  Settings objective;         ///< For a problem that the caller adds.
};

struct Plan {
  std::string origin;  ///< Goes in front of complaints; empty without a plan.
  std::string folder;  ///< Case files are looked for here first.
  std::string title;
  std::vector<std::string> notes;
  std::vector<Part> parts;
  std::vector<Printed> printed;
};

/// `origin` names the text in errors.
Plan plan_from_json(std::string_view text, const std::string& origin);
/// `name` is a built-in plan or a file.
Plan load_plan(const std::string& name, const text::Notify& notify = {});

}  // namespace gridswarm::study
