// The three CEC suites as their organisers' code defines them, which is not always as their reports do.
#include <fmt/format.h>

#include "host/functions/definition.hpp"

namespace gridswarm::functions {
namespace {

using enum Formula;

// Shorter names, so that a composition fits a line or two.
constexpr Formula kSchwefel = kBoundedSchwefel;
constexpr Formula kGrieRosen = kGriewankRosenbrock;

constexpr Block k2017F11[] = {{kZakharov, 2}, {kRosenbrock, 4}, {kRastrigin, 4}};
constexpr Block k2017F12[] = {{kElliptic, 3}, {kSchwefel, 3}, {kCigar, 4}};
constexpr Block k2017F13[] = {{kCigar, 3}, {kRosenbrock, 3}, {kLunacek, 4}};
constexpr Block k2017F14[] = {{kElliptic, 2}, {kAckley, 2}, {kSchaffer7, 2}, {kRastrigin, 4}};
constexpr Block k2017F15[] = {{kCigar, 2}, {kHgBat, 2}, {kRastrigin, 3}, {kRosenbrock, 3}};
constexpr Block k2017F16[] = {{kSchaffer6, 2}, {kHgBat, 2}, {kRosenbrock, 3}, {kSchwefel, 3}};
constexpr Block k2017F17[] = {{kKatsuura, 1}, {kAckley, 2}, {kGrieRosen, 2}, {kSchwefel, 2}, {kRastrigin, 3}};
constexpr Block k2017F18[] = {{kElliptic, 2}, {kAckley, 2}, {kRastrigin, 2}, {kHgBat, 2}, {kDiscus, 2}};
constexpr Block k2017F19[] = {{kCigar, 2}, {kRastrigin, 2}, {kGrieRosen, 2}, {kWeierstrass, 2}, {kSchaffer6, 2}};
constexpr Block k2017F20[] = {{kHgBat, 1},     {kKatsuura, 1}, {kAckley, 2},
                              {kRastrigin, 2}, {kSchwefel, 2}, {kSchaffer7, 2}};
constexpr Block k2022F6[] = {{kCigar, 4}, {kHgBat, 4}, {kRastrigin, 2}};
constexpr Block k2022F7[] = {{kHgBat, 1},     {kKatsuura, 2}, {kAckley, 2},
                             {kRastrigin, 2}, {kSchwefel, 1}, {kSchaffer7, 2}};
constexpr Block k2022F8[] = {{kKatsuura, 3}, {kHappyCat, 2}, {kGrieRosen, 2}, {kSchwefel, 1}, {kAckley, 2}};

constexpr Component unrotated(Formula formula, double lambda = 1, double sigma = 0, double bias = 0) {
  return {formula, lambda, sigma, bias, false};
}

constexpr Component hybrid(std::span<const Block> blocks, double sigma = 0) {
  return {kHybrid, 1, sigma, 0, true, blocks};
}

constexpr std::size_t kMostComponents = 6;

struct CecRow {
  const char* title;
  Component components[kMostComponents];  ///< Those past the first count if they have a sigma.
};

constexpr CecRow k2013[] = {
    {"Sphere", {unrotated(kSphere)}},
    {"Rotated elliptic", {{kElliptic}}},
    {"Rotated bent cigar", {{kCigar}}},
    {"Rotated discus", {{kDiscus}}},
    {"Different powers", {unrotated(kPowers)}},
    {"Rotated Rosenbrock", {{kRosenbrock}}},
    {"Rotated Schaffer F7", {{kSchaffer7}}},
    {"Rotated Ackley", {{kAckley}}},
    {"Rotated Weierstrass", {{kWeierstrass}}},
    {"Rotated Griewank", {{kGriewank}}},
    {"Rastrigin", {unrotated(kRastrigin)}},
    {"Rotated Rastrigin", {{kRastrigin}}},
    {"Rotated non-continuous Rastrigin", {{kSnappedRastrigin}}},
    {"Schwefel", {unrotated(kSchwefel)}},
    {"Rotated Schwefel", {{kSchwefel}}},
    {"Rotated Katsuura", {{kKatsuura}}},
    {"Lunacek bi-Rastrigin", {unrotated(kLunacek)}},
    {"Rotated Lunacek bi-Rastrigin", {{kLunacek}}},
    {"Griewank of Rosenbrock", {{kGrieRosen}}},
    {"Rotated Schaffer F6", {{kSchaffer6}}},
    {"Composition 1",
     {{kRosenbrock, 1, 10},
      {kPowers, 1e-6, 20},
      {kCigar, 1e-26, 30},
      {kDiscus, 1e-6, 40},
      unrotated(kSphere, 0.1, 50)}},
    {"Composition 2", {unrotated(kSchwefel, 1, 20), unrotated(kSchwefel, 1, 20), unrotated(kSchwefel, 1, 20)}},
    {"Composition 3", {{kSchwefel, 1, 20}, {kSchwefel, 1, 20}, {kSchwefel, 1, 20}}},
    {"Composition 4", {{kSchwefel, 0.25, 20}, {kRastrigin, 1, 20}, {kWeierstrass, 2.5, 20}}},
    {"Composition 5", {{kSchwefel, 0.25, 10}, {kRastrigin, 1, 30}, {kWeierstrass, 2.5, 50}}},
    {"Composition 6",
     {{kSchwefel, 0.25, 10}, {kRastrigin, 1, 10}, {kElliptic, 1e-7, 10}, {kWeierstrass, 2.5, 10}, {kGriewank, 10, 10}}},
    {"Composition 7",
     {{kGriewank, 100, 10},
      {kRastrigin, 10, 10},
      {kSchwefel, 2.5, 10},
      {kWeierstrass, 25, 20},
      unrotated(kSphere, 0.1, 20)}},
    {"Composition 8",
     {{kGrieRosen, 2.5, 10},
      {kSchaffer7, 2.5e-3, 20},
      {kSchwefel, 2.5, 30},
      {kSchaffer6, 5e-4, 40},
      unrotated(kSphere, 0.1, 50)}},
};

constexpr CecRow k2017[] = {
    {"Rotated bent cigar", {{kCigar}}},
    {"Rotated different powers (withdrawn by the organisers)", {{kPowers}}},
    {"Rotated Zakharov", {{kZakharov}}},
    {"Rotated Rosenbrock", {{kRosenbrock}}},
    {"Rotated Rastrigin", {{kRastrigin}}},
    {"Schaffer F7", {unrotated(kSchaffer7)}},
    {"Rotated Lunacek bi-Rastrigin", {{kLunacek}}},
    {"Rotated Rastrigin (non-continuous in name only)", {{kRastrigin}}},
    {"Rotated Levy", {{kLevy2017}}},
    {"Rotated Schwefel", {{kSchwefel}}},
    {"Hybrid 1", {hybrid(k2017F11)}},
    {"Hybrid 2", {hybrid(k2017F12)}},
    {"Hybrid 3", {hybrid(k2017F13)}},
    {"Hybrid 4", {hybrid(k2017F14)}},
    {"Hybrid 5", {hybrid(k2017F15)}},
    {"Hybrid 6", {hybrid(k2017F16)}},
    {"Hybrid 7", {hybrid(k2017F17)}},
    {"Hybrid 8", {hybrid(k2017F18)}},
    {"Hybrid 9", {hybrid(k2017F19)}},
    {"Hybrid 10", {hybrid(k2017F20)}},
    {"Composition 1", {{kRosenbrock, 1, 10}, {kElliptic, 1e-6, 20}, {kRastrigin, 1, 30}}},
    {"Composition 2", {{kRastrigin, 1, 10}, {kGriewank, 10, 20}, {kSchwefel, 1, 30}}},
    {"Composition 3", {{kRosenbrock, 1, 10}, {kAckley, 10, 20}, {kSchwefel, 1, 30}, {kRastrigin, 1, 40}}},
    {"Composition 4", {{kAckley, 10, 10}, {kElliptic, 1e-6, 20}, {kGriewank, 10, 30}, {kRastrigin, 1, 40}}},
    {"Composition 5",
     {{kRastrigin, 10, 10}, {kHappyCat, 1, 20}, {kAckley, 10, 30}, {kDiscus, 1e-6, 40}, {kRosenbrock, 1, 50}}},
    {"Composition 6",
     {{kSchaffer6, 5e-4, 10}, {kSchwefel, 1, 20}, {kGriewank, 10, 20}, {kRosenbrock, 1, 30}, {kRastrigin, 10, 40}}},
    {"Composition 7",
     {{kHgBat, 10, 10},
      {kRastrigin, 10, 20},
      {kSchwefel, 2.5, 30},
      {kCigar, 1e-26, 40},
      {kElliptic, 1e-6, 50},
      {kSchaffer6, 5e-4, 60}}},
    {"Composition 8",
     {{kAckley, 10, 10},
      {kGriewank, 10, 20},
      {kDiscus, 1e-6, 30},
      {kRosenbrock, 1, 40},
      {kHappyCat, 1, 50},
      {kSchaffer6, 5e-4, 60}}},
    {"Composition 9", {hybrid(k2017F15, 10), hybrid(k2017F16, 30), hybrid(k2017F17, 50)}},
    {"Composition 10", {hybrid(k2017F15, 10), hybrid(k2017F18, 30), hybrid(k2017F19, 50)}},
};

constexpr CecRow k2022[] = {
    {"Rotated Zakharov", {{kZakharov}}},
    {"Rotated Rosenbrock", {{kRosenbrock}}},
    {"Schaffer F7", {unrotated(kSchaffer7)}},
    {"Rotated Rastrigin (non-continuous in name only)", {{kRastrigin}}},
    {"Rotated Levy", {{kLevy2022}}},
    {"Hybrid 1", {hybrid(k2022F6)}},
    {"Hybrid 2", {hybrid(k2022F7)}},
    {"Hybrid 3", {hybrid(k2022F8)}},
    {"Composition 1",
     {{kRosenbrock, 1, 10, 0},
      {kElliptic, 1e-6, 20, 200},
      {kCigar, 1e-26, 30, 300},
      {kDiscus, 1e-6, 40, 100},
      unrotated(kElliptic, 1e-6, 50, 400)}},
    {"Composition 2", {unrotated(kSchwefel, 1, 20, 0), {kRastrigin, 1, 10, 200}, {kHgBat, 1, 10, 100}}},
    {"Composition 3",
     {{kSchaffer6, 5e-4, 20, 0},
      {kSchwefel, 1, 20, 200},
      {kGriewank, 10, 30, 300},
      {kRosenbrock, 1, 30, 400},
      {kRastrigin, 10, 20, 200}}},
    {"Composition 4",
     {{kHgBat, 10, 10, 0},
      {kRastrigin, 10, 20, 300},
      {kSchwefel, 2.5, 30, 500},
      {kCigar, 1e-26, 40, 100},
      {kElliptic, 1e-6, 50, 400},
      {kSchaffer6, 5e-4, 60, 200}}},
};

double bias_of(int year, int number) {
  constexpr double k2022Biases[] = {300, 400, 600, 800, 900, 1800, 2000, 2200, 2300, 2400, 2600, 2700};
  if (year == 2013) return 100.0 * (number - (number <= 14 ? 15 : 14));
  return year == 2017 ? 100.0 * number : k2022Biases[number - 1];
}

void add_suite(std::vector<Definition>& definitions, int year, std::span<const CecRow> rows) {
  int number = 0;
  for (const CecRow& row : rows) {
    ++number;
    Definition& definition = definitions.emplace_back(Definition{.id = fmt::format("cec{}:{}", year, number),
                                                                 .title = row.title,
                                                                 .minimum = bias_of(year, number),
                                                                 .year = year,
                                                                 .number = number});
    for (Component component : row.components) {
      if (!definition.components.empty() && component.sigma == 0) break;
      if (year != 2022) component.bias = 100.0 * static_cast<double>(definition.components.size());
      definition.components.push_back(component);
    }
  }
}

}  // namespace

std::vector<Definition> cec_definitions() {
  std::vector<Definition> definitions;
  add_suite(definitions, 2013, k2013);
  add_suite(definitions, 2017, k2017);
  add_suite(definitions, 2022, k2022);
  return definitions;
}

double cec_scale(Formula formula) {
  switch (formula) {
    case kRosenbrock:
      return 2.048 / 100;
    case kRastrigin:
    case kSnappedRastrigin:
      return 5.12 / 100;
    case kGriewank:
      return 6;
    case kWeierstrass:
      return 0.005;
    case kSchwefel:
      return 10;
    case kGrieRosen:
    case kKatsuura:
    case kHappyCat:
    case kHgBat:
      return 0.05;
    default:
      return 1;
  }
}

std::vector<int> block_lengths(std::span<const Block> blocks, int dimension) {
  std::vector<int> lengths;
  for (const Block& block : blocks) lengths.push_back(block.tenths * dimension / 10);
  return lengths;
}

}  // namespace gridswarm::functions
