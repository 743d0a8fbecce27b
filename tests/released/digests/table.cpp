#include "table.hpp"

#include <bit>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <iomanip>
#include <limits>
#include <map>
#include <span>
#include <sstream>
#include <stdexcept>

#include "gridswarm/front.hpp"
#include "gridswarm/minimize.hpp"
#include "gridswarm/prove.hpp"

namespace released {
namespace {

namespace gs = gridswarm;

/// 64-bit FNV-1a over the bytes of each number, lowest first.
class Digest {
 public:
  void add_word(std::uint64_t word) {
    for (unsigned shift = 0; shift < 64; shift += 8) value_ = (value_ ^ ((word >> shift) & 0xffU)) * 0x100000001b3;
  }
  void add(double number) { add_word(std::bit_cast<std::uint64_t>(number)); }
  void add(std::span<const double> numbers) {
    for (const double number : numbers) add(number);
  }
  [[nodiscard]] std::uint64_t value() const { return value_; }

 private:
  std::uint64_t value_ = 0xcbf29ce484222325;
};

std::string hex(std::uint64_t value) {
  std::ostringstream text;
  text << std::hex << std::setw(16) << std::setfill('0') << value;
  return text.str();
}

struct Call {
  std::string command;
  std::string problem;
  gs::ProblemOptions options;
  gs::Settings settings{.runs = 2};
  gs::FrontSettings front;
  gs::ProofSettings proof;
};

void set(Call& call, const std::string& key, const std::string& value) {
  const std::map<std::string, gs::Constraints> constraints = {{"proportional", gs::Constraints::kProportional},
                                                              {"slack", gs::Constraints::kSlack},
                                                              {"corner", gs::Constraints::kCorner},
                                                              {"penalty", gs::Constraints::kPenalty}};
  const std::map<std::string, gs::Coordinates> coordinates = {{"native", gs::Coordinates::kNative},
                                                              {"unit", gs::Coordinates::kUnit}};
  const std::map<std::string, gs::Objective> objectives = {{"emission", gs::Objective::kEmission},
                                                           {"loss", gs::Objective::kLoss}};
  gs::Settings& settings = call.settings;
  if (key == "algorithm")
    settings.algorithm = value;
  else if (key == "N")
    settings.population = std::stoll(value);
  else if (key == "T")
    settings.iterations = std::stoll(value);
  else if (key == "D")
    call.options.dimension = std::stoi(value);
  else if (key == "runs")
    settings.runs = std::stoll(value);
  else if (key == "first-run")
    settings.first_run = std::stoll(value);
  else if (key == "seed")
    settings.seed = std::stoull(value);
  else if (key == "evaluations")
    settings.evaluations = std::stoll(value);
  else if (key == "constraints")
    settings.constraints = constraints.at(value);
  else if (key == "penalty")
    settings.penalty = std::stod(value);
  else if (key == "coordinates")
    settings.coordinates = coordinates.at(value);
  else if (key == "objective")
    settings.objective = objectives.at(value);
  else if (key == "weight")
    settings.weight = std::stod(value);
  else if (key == "price-factor")
    settings.price_factor = std::stod(value);
  else if (key == "demand")
    call.options.demand = std::stod(value);
  else if (key == "shift")
    call.options.shift = true;
  else if (key == "against")
    call.front.against = objectives.at(value);
  else if (key == "points")
    call.front.points = std::stoi(value);
  else if (key == "steps")
    call.proof.step_limit = std::stoll(value);
  else if (key != "cpu-only")
    settings.parameters[key] = std::stod(value);
}

Call parse(const std::string& text) {
  Call call;
  std::istringstream words(text);
  words >> call.command >> call.problem;
  for (std::string word; words >> word;) {
    const std::size_t sign = word.find('=');
    set(call, word.substr(0, sign), sign == std::string::npos ? "" : word.substr(sign + 1));
  }
  const char* shared = std::getenv("GRIDSWARM_SHARED");
  if (call.problem.starts_with("cec") && shared != nullptr) call.options.cec_data = std::string(shared) + "/cec";
  return call;
}

void require_place(const std::string& backend, const std::string& processor, const gs::Execution& execution) {
  const std::string wanted = execution.backend == gs::Backend::kCuda ? "cuda" : "cpu";
  if (backend != wanted || !processor.starts_with(execution.cpu_target)) {
    throw std::runtime_error("the search ran in the wrong place: " + backend + ", " + processor);
  }
}

/// The curves pin the kernels' own objective in every generation that improved. Where a curve has reached the reported
/// objective it is left out, because that value comes from the C library's sin and exp.
std::string describe(const gs::Result& result, const gs::Execution& execution) {
  require_place(result.backend, result.processor, execution);
  Digest solutions;
  Digest curves;
  for (const gs::Run& run : result.runs) {
    solutions.add_word(run.run);
    solutions.add_word(run.evaluations);
    solutions.add_word(run.feasible ? 1 : 0);
    solutions.add(run.solution);
    const double clearly_above = run.objective + 1e-9 * (1 + std::abs(run.objective));
    for (const double value : run.curve) {
      if (value > clearly_above) curves.add(value);
    }
  }
  return std::to_string(result.evaluations) + " " + hex(solutions.value()) + " " + hex(curves.value());
}

/// A bowl with a cross term. "terraces" rounds it down, which makes ties, and has a region of NaN and one of infinity.
double callback_value(const std::string& name, std::span<const double> x) {
  double sum = std::abs(x.front() * x.back() - 1);
  for (std::size_t j = 0; j < x.size(); ++j) {
    const double offset = x[j] - 0.25 * static_cast<double>(j);
    sum = std::fma(offset, offset, sum);
  }
  if (name == "bowl") return sum;
  if (x[0] > 2) return std::numeric_limits<double>::quiet_NaN();
  if (x[1] < -3) return std::numeric_limits<double>::infinity();
  return std::floor(sum) - 5;
}

/// A callback sees every trial, so this pins those that fail too. Their digests are added up, so any order will do.
std::string minimize_outcome(const Call& call, const gs::Execution& execution) {
  const auto dimension = static_cast<std::size_t>(call.options.dimension.value());
  gs::Bounds bounds;
  for (std::size_t j = 0; j < dimension; ++j) {
    const bool fixed = j == 3;
    bounds.low.push_back(fixed ? 0.5 : -3 - static_cast<double>(j));
    bounds.high.push_back(fixed ? 0.5 : 4.5);
  }
  std::uint64_t trials = 0;
  const auto objective = [&](std::span<const double> points, std::span<double> values) {
    for (std::size_t k = 0; k < values.size(); ++k) {
      const std::span<const double> point = points.subspan(k * dimension, dimension);
      values[k] = callback_value(call.problem, point);
      Digest digest;
      digest.add(point);
      trials += digest.value();
    }
  };
  const gs::Result result = gs::minimize(objective, bounds, call.settings, execution);
  return describe(result, execution) + " " + hex(trials);
}

std::string front_outcome(const gs::Case& system, Call call, const gs::Execution& execution) {
  call.front.search = call.settings;
  const gs::Front front = gs::front(system, call.front, execution);
  require_place(front.backend, front.processor, execution);
  Digest solutions;
  for (const gs::FrontPoint& point : front.points) solutions.add(point.solution);
  return std::to_string(front.evaluations) + " " + hex(solutions.value()) +
         " points=" + std::to_string(front.points.size()) + " compromise=" + std::to_string(front.compromise.value());
}

std::string proof_outcome(const gs::Case& system, const Call& call) {
  const gs::Proof proof = gs::prove(system, call.proof);
  Digest solution;
  solution.add(proof.solution);
  std::ostringstream text;
  text << hex(solution.value()) << " status=" << static_cast<int>(proof.status) << " nodes=" << proof.nodes
       << " bound=" << std::setprecision(10) << proof.lower_bound;
  return text.str();
}

}  // namespace

bool Row::suits_cuda() const {
  return !call.starts_with("minimize") && !call.starts_with("prove") && !call.ends_with("cpu-only");
}

std::vector<Row> read_table(const std::filesystem::path& file) {
  std::vector<Row> rows;
  std::ifstream lines(file);
  for (std::string line; std::getline(lines, line);) {
    const std::size_t arrow = line.find(kArrow);
    rows.push_back({line.substr(0, arrow), arrow == std::string::npos ? "" : line.substr(arrow + kArrow.size())});
  }
  if (rows.empty()) throw std::runtime_error(file.string() + " is missing or empty");
  return rows;
}

std::string outcome_of(const std::string& call, const std::filesystem::path& inputs, gs::Execution execution) {
  const Call parsed = parse(call);
  execution.curve_points = 100;
  if (parsed.command == "minimize") return minimize_outcome(parsed, execution);
  const std::string name = parsed.problem.ends_with(".json") ? (inputs / parsed.problem).string() : parsed.problem;
  const gs::Problem problem = gs::load_problem(name, parsed.options);
  if (parsed.command == "solve") return describe(gs::solve(problem, parsed.settings, execution), execution);
  if (parsed.command == "front") return front_outcome(std::get<gs::Case>(problem), parsed, execution);
  if (parsed.command == "prove") return proof_outcome(std::get<gs::Case>(problem), parsed);
  throw std::runtime_error("unknown command: " + parsed.command);
}

}  // namespace released
