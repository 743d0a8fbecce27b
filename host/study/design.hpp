// A study with every choice made: what a plan expands to, and what a folder's study.json holds.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gridswarm/study.hpp"
#include "host/limits/budget.hpp"
#include "host/study/batch.hpp"

namespace gridswarm::study {

inline constexpr std::size_t kMostCells = 100'000;
inline constexpr std::size_t kLastSlot = 100'000'000;
inline constexpr int kLastRevision = 1'000'000;
inline constexpr std::int64_t kMostEvaluations = std::int64_t{1} << 53;

struct Subject {
  std::string label;
  Problem problem;
  std::optional<double> minimum;  ///< Of a function, where it is known.
};

/// The runs of one algorithm on one problem.
struct Cell {
  std::size_t subject = 0;
  std::string algorithm;               ///< The label.
  std::string part;                    ///< Problems are compared together within a part.
  Settings settings;                   ///< Resolved.
  std::optional<std::int64_t> budget;  ///< The evaluations from which the iterations were derived.
  int revision = 1;                    ///< Of the algorithm: see revisions.hpp.
  std::size_t slot = 0;                ///< Its runs are in batches/SLOT, which stays the same as the study grows.
  Settings asked;                      ///< Before the defaults were filled in. It is not stored.
  bool has_default_budget = false;     ///< Neither evaluations nor iterations were given. It is not stored.

  [[nodiscard]] RunRange runs() const { return {settings.first_run, settings.first_run + settings.runs}; }
};

/// Figures that a paper prints for a cell. Only the report reads them.
struct Printed {
  std::string problem;
  std::string algorithm;
  std::string source;
  std::optional<double> best;
  std::optional<double> mean;
  std::optional<double> std;

  bool operator==(const Printed&) const = default;
};

struct Design {
  std::string version = GRIDSWARM_VERSION;  ///< Of the program that began the study.
  std::string title;
  std::vector<std::string> notes;
  std::vector<Subject> subjects;
  std::vector<Cell> cells;
  std::vector<Printed> printed;
};

/// Loads the problems and checks every cell's settings, so that a mistake is found before any run. Whether a case can
/// be met is checked only while `budget` lasts.
Design design_of(const Study& study, const limits::Budget& budget = {});

std::string design_to_json(const Design& design);
/// The user's own algorithms and functions come back with their digests, but without their code.
Design design_from_json(std::string_view text, const std::string& origin);

/// Empty for a built-in algorithm.
std::string digest_of(const Settings& settings);
/// Whether the two give the same objective. Where a function's data is kept does not matter.
bool same_problem(Problem a, Problem b);
/// A hash that is the same for such problems, if they also have the same reference cost.
std::uint64_t problem_checksum(const Problem& problem);
/// The first setting that makes run k differ, as "seed is 1, not 2"; empty if there is none.
std::string search_difference(const Settings& kept, const Settings& wanted);
/// The same for cells, whose revisions count too.
std::string search_difference(const Cell& kept, const Cell& wanted);
/// For a message, as "auto on eld3" or "auto on eld3 and 2 more". `cells` are places in the design, and not none.
std::string describe_cells(const Design& design, const std::vector<std::size_t>& cells);

/// For each cell, a hash of all that decides its runs. It ties a stored batch to its cell.
std::vector<std::uint64_t> fingerprints(const Design& design);

}  // namespace gridswarm::study
