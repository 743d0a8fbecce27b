#include "host/functions/definition.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "gridswarm/error.hpp"
#include "host/text/text.hpp"

namespace gridswarm::functions {
namespace {

using enum Formula;

struct ClassicalFunction {
  const char* id;
  const char* name;
  const char* title;
  Formula formula;
  double low;
  double high;
  bool shiftable = true;
  double minimum = 0;
  int fixed_dimension = 0;
};

constexpr ClassicalFunction kRows[] = {
    {"classic:1", "sphere", "Sphere", kSphere, -100, 100},
    {"classic:2", "schwefel-2.22", "Schwefel 2.22", kSchwefel222, -10, 10},
    {"classic:3", "schwefel-1.2", "Schwefel 1.2", kSchwefel12, -100, 100},
    {"classic:4", "schwefel-2.21", "Schwefel 2.21", kSchwefel221, -100, 100},
    {"classic:5", "rosenbrock", "Rosenbrock", kRosenbrock, -30, 30},
    {"classic:6", "step", "Step", kStep, -100, 100},
    {"classic:6u", "step-unfloored", "Step without the floor", kStepUnfloored, -100, 100},
    {"classic:7", "noisy-quartic", "Quartic with noise", kNoisyQuartic, -1.28, 1.28},
    {"classic:8", "schwefel-2.26", "Schwefel 2.26", kSchwefel226, -500, 500, false, -418.9828872724337},
    {"classic:9", "rastrigin", "Rastrigin", kRastrigin, -5.12, 5.12},
    {"classic:10", "ackley", "Ackley", kAckley, -32, 32},
    {"classic:11", "griewank", "Griewank", kGriewank, -600, 600},
    {"classic:12", "penalised-1", "Penalised 1", kPenalised1, -50, 50},
    {"classic:13", "penalised-2", "Penalised 2", kPenalised2, -50, 50},
    {"classic:14", "foxholes", "Shekel's foxholes", kFoxholes, -65.536, 65.536, false, 0.9980038377944502, 2},
    {"classic:15", "kowalik", "Kowalik", kKowalik, -5, 5, true, 3.074859878056061e-4, 4},
    {"classic:16", "six-hump-camel", "Six-hump camel", kCamel, -5, 5, true, -1.0316284534898774, 2},
    {"classic:17", "branin", "Branin", kBranin, -5, 10, false, 0.3978873577297383, 2},
    {"classic:18", "goldstein-price", "Goldstein-Price", kGoldsteinPrice, -2, 2, false, 3, 2},
    {"classic:19", "hartmann-3", "Hartmann 3", kHartmann3, 0, 1, false, -3.862782147820755, 3},
    {"classic:20", "hartmann-6", "Hartmann 6", kHartmann6, 0, 1, false, -3.321995171584242, 6},
    {"classic:21", "shekel-5", "Shekel 5", kShekel5, 0, 10, false, -10.153199679058227, 4},
    {"classic:22", "shekel-7", "Shekel 7", kShekel7, 0, 10, false, -10.402940566818661, 4},
    {"classic:23", "shekel-10", "Shekel 10", kShekel10, 0, 10, false, -10.536409816692043, 4},

    {"ye2024:1", "", "Sphere", kSphere, -100, 100},
    {"ye2024:2", "elliptic", "Elliptic", kElliptic, -100, 100},
    {"ye2024:3", "sum-of-squares", "Sum of squares", kSumOfSquares, -10, 10},
    {"ye2024:4", "sum-of-powers", "Sum of powers", kSumOfPowers, -10, 10},
    {"ye2024:5", "", "Schwefel 2.22", kSchwefel222, -10, 10},
    {"ye2024:6", "", "Schwefel 2.21", kSchwefel221, -100, 100},
    {"ye2024:7", "", "Step", kStep, -100, 100},
    {"ye2024:8", "quartic", "Quartic", kQuartic, -1.28, 1.28},
    {"ye2024:9", "", "Quartic with noise", kNoisyQuartic, -1.28, 1.28},
    {"ye2024:10", "", "Rosenbrock", kRosenbrock, -10, 10},
    {"ye2024:11", "", "Rastrigin", kRastrigin, -5.12, 5.12},
    {"ye2024:12", "noncontinuous-rastrigin", "Non-continuous Rastrigin", kSnappedRastrigin, -5.12, 5.12},
    {"ye2024:13", "", "Griewank", kGriewank, -600, 600},
    {"ye2024:14", "", "Schwefel 2.26, lifted to 0", kLiftedSchwefel226, -500, 500, false},
    {"ye2024:15", "", "Ackley", kAckley, -32, 32},
    {"ye2024:16", "", "Penalised 1", kPenalised1, -50, 50},
    {"ye2024:17", "", "Penalised 2", kPenalised2, -50, 50},
    {"ye2024:18", "alpine", "Alpine", kAlpine, -10, 10},
    {"ye2024:19", "levy", "Levy", kLevyYe, -10, 10},
    {"ye2024:20", "weierstrass", "Weierstrass", kWeierstrass, -0.5, 0.5},
    {"schaffer", "schaffer", "Schaffer", kSchaffer, -100, 100},
};

std::vector<Definition> make_definitions() {
  std::vector<Definition> definitions;
  for (const ClassicalFunction& row : kRows) {
    definitions.push_back({row.id,
                           row.name,
                           row.title,
                           {{row.formula}},
                           row.low,
                           row.high,
                           row.minimum,
                           row.fixed_dimension,
                           row.shiftable});
  }
  for (Definition& definition : cec_definitions()) definitions.push_back(std::move(definition));
  return definitions;
}

/// "CEC2022:F05" gives "cec2022:5", and "Penalized_1" gives "penalised-1".
std::string usual_spelling(std::string_view name) {
  std::string text;
  for (const char c : name) {
    if (!text.ends_with(':') || (text::to_lower(c) != 'f' && c != '0')) text += c == '_' ? '-' : text::to_lower(c);
  }
  if (text.starts_with("penalized")) text[6] = 's';
  return text;
}

}  // namespace

const std::vector<Definition>& all_definitions() {
  static const std::vector<Definition> definitions = make_definitions();
  return definitions;
}

const Definition* find_definition(std::string_view name) {
  const std::string spelt = usual_spelling(name);
  const std::string suite = spelt.substr(0, spelt.find(':')) + ':';
  const Definition* last_of_suite = nullptr;
  for (const Definition& definition : all_definitions()) {
    if (spelt == definition.id || (!spelt.empty() && spelt == definition.name)) return &definition;
    if (definition.id.starts_with(suite)) last_of_suite = &definition;
  }
  if (last_of_suite == nullptr || spelt.size() < suite.size()) return nullptr;
  throw InputError(
      fmt::format("there is no function {}; that suite has {}1 to {}", text::excerpt(name), suite, last_of_suite->id));
}

std::vector<int> allowed_dimensions(const Definition& definition) {
  if (definition.fixed_dimension != 0) return {definition.fixed_dimension};
  if (definition.year == 0) return {};
  if (definition.year == 2013) return {2, 5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100};
  if (definition.year == 2022) return definition.has_hybrid() ? std::vector{10, 20} : std::vector{2, 10, 20};
  return definition.has_hybrid() ? std::vector{10, 30, 50, 100} : std::vector{2, 10, 20, 30, 50, 100};
}

int default_dimension(const Definition& definition) {
  if (definition.fixed_dimension != 0) return definition.fixed_dimension;
  return definition.year == 2022 ? 20 : 30;
}

double minimum_of(const Definition& definition, int dimension) {
  return definition.minimum * (definition.formula() == kSchwefel226 ? dimension : 1);
}

}  // namespace gridswarm::functions
