// A dispatch problem, field for field as in docs/reference/case-format.md. Power is in MW, and cost is per hour.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gridswarm {

/// c0 + c1 P + c2 P^2 + c3 P^3 + |valve_amplitude sin(valve_frequency (p_min - P))|
struct CostCurve {
  double c0 = 0;
  double c1 = 0;
  double c2 = 0;
  double c3 = 0;
  double valve_amplitude = 0;
  double valve_frequency = 0;
};

struct Fuel {
  double p_min = 0;
  double p_max = 0;
  CostCurve cost;
};

/// A prohibited open interval: its edges are allowed.
struct Zone {
  double low = 0;
  double high = 0;
};

/// e0 + e1 P + e2 P^2 + exp_amplitude exp(exp_rate P), at most `max` in each period.
struct Emission {
  double e0 = 0;
  double e1 = 0;
  double e2 = 0;
  double exp_amplitude = 0;
  double exp_rate = 0;
  std::optional<double> max;
};

struct Unit {
  std::string name;
  double p_min = 0;
  double p_max = 0;
  CostCurve cost;           ///< Applies when `fuels` is empty.
  std::vector<Fuel> fuels;  ///< Tiles [p_min, p_max] in rising order. On a shared edge the cheaper fuel applies.
  std::vector<Zone> zones;
  std::optional<double> ramp_up;
  std::optional<double> ramp_down;
  std::optional<double> p_previous;
  std::optional<Emission> emission;
};

/// With p = P / base_mva over the thermal units, the loss is base_mva (p'Bp + B0.p + B00).
struct Loss {
  double base_mva = 1;
  std::vector<std::vector<double>> b;
  std::vector<double> b0;  ///< Empty means zeros.
  double b00 = 0;
};

struct WindFarm {
  std::string name;
  double cost = 0;
  std::vector<double> p_max;  ///< Empty (no limit of its own), one number, or one for each period.
};

struct Wind {
  double penetration = 1;  ///< All farms together stay within this share of the demand.
  std::vector<WindFarm> farms;
};

/// For reports only: no solver reads it.
struct Reference {
  double cost = 0;
  std::string status;  ///< "proven" or "best-known".
  std::string source;
};

struct Case {
  std::string name;
  std::string description;
  std::string source;
  std::vector<double> demand;  ///< One number for each period.
  std::vector<Unit> units;
  std::optional<double> emission_max;
  std::optional<Loss> loss;
  std::optional<Wind> wind;
  std::optional<Reference> reference;
};

/// Throws InputError, naming the unit and key, unless the case is well formed. It may still be infeasible.
void validate(const Case& system);

std::vector<std::string> builtin_case_names();
Case builtin_case(std::string_view name);

/// Reads the text of a case file. `origin` names it in errors.
Case case_from_json(std::string_view text, std::string_view origin = "case");
std::string case_to_json(const Case& system);

}  // namespace gridswarm
