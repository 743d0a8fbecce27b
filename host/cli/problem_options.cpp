#include "host/cli/problem_options.hpp"

#include "gridswarm/error.hpp"
#include "host/cli/terminal.hpp"
#include "host/limits/limits.hpp"
#include "host/text/files.hpp"
#include "host/text/number.hpp"
#include "host/text/text.hpp"

namespace gridswarm::cli {

Options case_options() {
  return {
      {"--demand", "MW", "Replace the demand of the case"},
      {"--demand-file", "FILE", "Replace it with one demand for each period"},
      {"--demand-columns", "NAMES", "The columns or zones of that file to add up, or all"},
      {"--demand-range", "RANGE", "The part of that file to take: 2021-03-04, 2021-03-04..2021-03-06 or 1..24"},
      {"--period-hours", "H", "The length of a period, for demands without timestamps (default 1)"},
      {"--heat-demand", "MWTH", "The demand for heat, or a list by period; with it, a table's heat columns are read"},
      {"--reserve", "AMOUNT", "Hold spinning reserve: a share of the demand such as 10%, or MW"},
      {"--commitment", "", "Let units be off, with the minimum times and start-up costs that the file gives"},
      {"--network", "dc", "Keep to the line limits of a MATPOWER case, by the DC power flow"},
      {"--loss", "FILE", "B-coefficients: the matrix B, then B0 and B00 if there are any"},
      {"--base-mva", "MVA", "The base of B-coefficients that are per unit"},
      {"--columns", "NAMES", "The columns of a unit table, such as name,p_min,p_max,c2,c1,c0 or status=skip"},
      {"--fuel-prices", "FILE", "The price of each fuel, for a unit table that gives heat rates"},
      {"--variables", "NAMES", "The variables of a MATLAB or Python file that hold the unit data"},
  };
}

Options function_options() {
  return {
      {"--dimension", "D", "The dimension of a benchmark function (default 30; 20 for CEC 2022)"},
      {"--shift", "", "Move a function's optimum away from the origin"},
      {"--cec-data", "DIR", "The CEC organisers' data (default: GRIDSWARM_CEC_DATA, or an installed opfunu)"},
  };
}

ProblemOptions read_problem_options(const Arguments& arguments) {
  ProblemOptions options;
  options.dimension = arguments.integer("--dimension", limits::kLeastFunctionDimension, limits::kFunctionDimension);
  options.shift = arguments.has("--shift");
  options.cec_data = arguments.text("--cec-data").value_or("");
  if (arguments.text("--demand-file") == "") throw InputError("--demand-file needs the path of a file");
  if (arguments.has("--demand") && arguments.has("--demand-file")) {
    throw InputError("give --demand or --demand-file, not both");
  }
  options.demand_file = arguments.text("--demand-file").value_or("");
  const std::string demand = arguments.text("--demand").value_or("");
  if (!text::is_meant_as_number(demand) && text::document_exists(demand)) {
    options.demand_file = demand;
  } else if (demand.find(',') != std::string::npos) {
    throw InputError("--demand takes one number without commas, got " + text::excerpt(demand) +
                     "; for several periods, put one demand on each line of a file and give --demand-file");
  } else {
    options.demand = arguments.number("--demand");
  }
  if (arguments.text("--loss") == "") throw InputError("--loss needs the path of a file");
  options.loss_file = arguments.text("--loss").value_or("");
  options.base_mva = arguments.number("--base-mva");
  options.columns = arguments.list("--columns");
  options.demand_columns = arguments.list("--demand-columns");
  options.demand_range = arguments.text("--demand-range").value_or("");
  if (arguments.text("--fuel-prices") == "") throw InputError("--fuel-prices needs the path of a file");
  options.fuel_prices = arguments.text("--fuel-prices").value_or("");
  options.variables = arguments.list("--variables");
  if (arguments.text("--network") == "") throw InputError("--network needs the value dc");
  options.network = arguments.text("--network").value_or("");
  options.period_hours = arguments.number("--period-hours");
  options.commitment = arguments.has("--commitment");
  if (arguments.text("--reserve") == "") throw InputError("--reserve needs a share such as 10%, or MW such as 150");
  options.reserve = arguments.text("--reserve").value_or("");
  if (arguments.text("--heat-demand") == "") throw InputError("--heat-demand needs a number, or one for each period");
  for (const std::string& heat : arguments.list("--heat-demand"))
    options.heat_demand.push_back(parse_number(heat, "--heat-demand"));
  options.on_notice = notice;
  return options;
}

Case read_case(const Arguments& arguments, const std::string& key) {
  const std::string name = *arguments.text(key);
  Problem problem = load_problem(name, read_problem_options(arguments));
  if (auto* system = std::get_if<Case>(&problem)) return std::move(*system);
  throw InputError("'" + name + "' is a benchmark function, but this command needs a dispatch case");
}

OutputFiles read_output_files(const Arguments& arguments) {
  OutputFiles files{.out = arguments.text("--out"), .plot = arguments.text("--plot"), .on_notice = notice};
  files.gap = !arguments.has("--no-gap");
  for (const char* input :
       {"PROBLEM", "CASE", "--loss", "--demand", "--demand-file", "--fuel-prices", "--start", "--algorithm"}) {
    if (const auto path = arguments.text(input)) files.inputs.push_back(*path);
  }
  check_output_files(files);
  return files;
}

}  // namespace gridswarm::cli
