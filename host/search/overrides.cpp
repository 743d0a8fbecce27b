#include "gridswarm/solve.hpp"

namespace gridswarm {

Settings SettingsOverrides::applied_to(Settings settings) const {
  const auto replace = [](auto& setting, const auto& given) {
    if (given) setting = *given;
  };
  if (iterations || evaluations) settings.iterations = settings.evaluations = std::nullopt;
  if (constraints && constraints != Constraints::kPenalty) settings.penalty.reset();
  if (objective) settings.weight = settings.price_factor = std::nullopt;
  replace(settings.algorithm, algorithm);
  replace(settings.runs, runs);
  replace(settings.first_run, first_run);
  replace(settings.seed, seed);
  replace(settings.population, population);
  replace(settings.iterations, iterations);
  replace(settings.evaluations, evaluations);
  replace(settings.constraints, constraints);
  replace(settings.penalty, penalty);
  replace(settings.coordinates, coordinates);
  replace(settings.objective, objective);
  replace(settings.weight, weight);
  replace(settings.price_factor, price_factor);
  for (const auto& [name, value] : parameters) settings.parameters[name] = value;
  return settings;
}

}  // namespace gridswarm
