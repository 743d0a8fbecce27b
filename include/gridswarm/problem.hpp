// What can be solved, and how a name or a path becomes one.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "gridswarm/case.hpp"
#include "gridswarm/error.hpp"

namespace gridswarm {

struct OwnFunction;

/// A benchmark function, or one of your own from `function_of`.
struct Function {
  std::string name;
  int dimension = 0;
  bool shift = false;    ///< Moves an optimum that lies at or near the origin.
  std::string cec_data;  ///< The organisers' data folder; empty to look in the usual places.
  std::shared_ptr<const OwnFunction> own;
};

using Problem = std::variant<Case, Function>;

struct ProblemOptions {
  std::optional<double> demand;      ///< Replaces the demand of a case.
  std::string demand_file;           ///< Instead of `demand`: a table with one demand for each period.
  std::string loss_file;             ///< B-coefficients, which replace those of a case.
  std::optional<double> base_mva;    ///< The base of B-coefficients that are per unit.
  std::vector<std::string> columns;  ///< What the columns of a unit table are, in place of its header.
  std::optional<int> dimension;
  bool shift = false;
  std::string cec_data;
  NoticeHandler on_notice;                       ///< Told of warnings, and of what a reader decided.
  std::vector<double> demands;                   ///< Instead of `demand` or `demand_file`: one demand for each period.
  std::vector<std::vector<double>> loss_matrix;  ///< Instead of `loss_file`: the matrix B alone.
  std::string loss_json;  ///< Instead of `loss_file`: the `loss` object of a case file, as JSON text.
  /// The variables of a script that hold the unit data, in place of those that the reader would choose.
  std::vector<std::string> variables;
  /// The columns or zones of a demand file to add up, by name. The one entry "all" takes every one.
  std::vector<std::string> demand_columns;
  /// The part of a demand file to take: a date, "2021-03-04..2021-03-06", or periods such as "1..24".
  std::string demand_range;
  std::string demand_csv;   ///< Instead of `demand_file`: the text of such a file.
  std::string loss_csv;     ///< Instead of `loss_file`: the text of such a file.
  std::string fuel_prices;  ///< A file with the price of each fuel, for a unit table that gives heat rates.
  std::string network;  ///< "dc" reads the buses and branches of a MATPOWER case, which is otherwise a copper plate.
  std::optional<double> period_hours;  ///< The length of a period, for demands without timestamps.
  bool commitment = false;  ///< Lets units be off, with the minimum times and the costs of starting that a file gives.
  std::string reserve;  ///< Replaces the spinning reserve: a share of the demand such as "10%", or MW such as "150".
  std::vector<double> heat_demand;  ///< A series in MWth. With it, the heat columns of a unit table are read.

  [[nodiscard]] bool replaces_demand() const {
    return demand || !demand_file.empty() || !demands.empty() || !demand_csv.empty();
  }
  [[nodiscard]] bool replaces_loss() const {
    return !loss_file.empty() || !loss_matrix.empty() || !loss_json.empty() || !loss_csv.empty();
  }
};

/// `name` is a built-in case, a benchmark function or the path of a case file, a unit table or a MATPOWER case.
/// Throws InputError.
Problem load_problem(const std::string& name, const ProblemOptions& options = {});

/// Reads what a file would hold (a case file, a unit table or a MATPOWER case) as `load_problem` reads that file.
/// `origin` stands for the file's name in messages, and names a case that has no name of its own. Throws InputError.
Case case_from_text(std::string text, const std::string& origin, const ProblemOptions& options = {});

/// Changes a case as `load_problem` changes a built-in one, and validates it. Throws InputError.
Case apply_options(Case system, const ProblemOptions& options);

/// If `problem` is a MATPOWER case that `load_problem(name, options)` read without its network, a warning that names
/// the lines which `dispatch` overloads. It reads the file again, and says nothing if the network cannot be read.
std::vector<Notice> copper_plate_caveats(const std::string& name, const ProblemOptions& options, const Problem& problem,
                                         std::span<const double> dispatch);

}  // namespace gridswarm
