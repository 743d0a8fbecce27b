// A dispatch problem, field for field as in docs/reference/case-format.md. Power is in MW, and cost is per hour.
// A series is a vector with one number, or with one for each period.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <variant>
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

/// Lets a unit be off, which is written as an output of 0. The times are in hours.
struct Commitment {
  double min_up = 0;
  double min_down = 0;
  double hot_start = 0;              ///< The cost of a start after at most `min_down + cold_hours` off.
  std::optional<double> cold_start;  ///< The cost of a later start; by default `hot_start`.
  double cold_hours = 0;
  std::optional<double> initial_hours;  ///< On (positive) or off (negative) so far; by default on for long enough.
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
  std::vector<double> p_available;  ///< Empty, or a series that lowers `p_max`. At 0 the unit is out.
  std::string bus;
  std::optional<Commitment> commitment;
};

/// With p = P / base_mva over `units` and then `chp_units`, the loss is base_mva (p'Bp + B0.p + B00).
struct Loss {
  double base_mva = 1;
  std::vector<std::vector<double>> b;
  std::vector<double> b0;  ///< Empty means zeros.
  double b00 = 0;
};

struct WindFarm {
  std::string name;
  double cost = 0;
  std::vector<double> p_max;  ///< Empty (no limit of its own), or a series.
  std::string bus;
};

struct Wind {
  double penetration = 1;  ///< All farms together stay within this share of the demand.
  std::vector<WindFarm> farms;
};

/// Spinning reserve. It has either a `share` of the demand, or a series `mw`.
struct ReserveRequirement {
  std::optional<double> share;
  std::vector<double> mw;
  std::optional<double> minutes;  ///< A unit counts only for what its `ramp_up` allows in this time.
};

/// Of the wind speed. `scale` and `shape` are series.
struct WeibullForecast {
  std::vector<double> scale;
  std::vector<double> shape;
  double cut_in = 0;
  double rated_speed = 0;
  double cut_out = 0;
};

/// Of the irradiance. `mu` and `sigma` are series.
struct LognormalForecast {
  std::vector<double> mu;
  std::vector<double> sigma;
  double standard = 0;
  double knee = 0;
};

/// Equally likely outputs: one list, or one for each period.
struct SampleForecast {
  std::vector<std::vector<double>> samples;
};

using OutputForecast = std::variant<WeibullForecast, LognormalForecast, SampleForecast>;

/// With the real output W, a schedule S costs cost S + reserve_cost E[max(S - W, 0)] + penalty_cost E[max(W - S, 0)].
struct RenewablePlant {
  std::string name;
  std::vector<double> p_max;  ///< A series.
  double cost = 0;
  std::optional<OutputForecast> forecast;
  double reserve_cost = 0;
  double penalty_cost = 0;
  std::string bus;
};

/// Its output is positive when it discharges. Energy is in MWh.
struct StorageUnit {
  std::string name;
  double p_max = 0;
  std::optional<double> charge_max;  ///< By default `p_max`.
  double energy_min = 0;
  double energy_max = 0;
  double energy_initial = 0;
  std::optional<double> energy_final;  ///< The least at the end; by default `energy_initial`.
  double charge_efficiency = 1;
  double discharge_efficiency = 1;
  double cost = 0;  ///< For each MWh discharged.
  std::string bus;
};

struct NetworkBus {
  std::string name;
  double load = 0;  ///< In each period, all loads are scaled by one factor so that they add up to the demand.
};

/// It carries base_mva (angle_from - angle_to - shift) / reactance, by the DC power flow.
struct TransmissionLine {
  std::string name;
  std::string from;
  std::string to;
  double reactance = 0;  ///< Per unit.
  std::optional<double> limit;
  double shift = 0;  ///< In degrees.
};

/// Its flow is chosen freely.
struct TieLine {
  std::string name;
  std::string from;
  std::string to;
  double limit = 0;
  double cost = 0;  ///< For each MWh either way.
};

struct Network {
  double base_mva = 100;
  std::vector<NetworkBus> buses;
  std::vector<TransmissionLine> lines;
  std::vector<TieLine> ties;
};

struct PowerAndHeat {
  double power = 0;
  double heat = 0;
};

/// Combined heat and power, which costs c0 + c1 P + c2 P^2 + h1 H + h2 H^2 + ph P H.
struct ChpUnit {
  std::string name;
  double c0 = 0;
  double c1 = 0;
  double c2 = 0;
  double h1 = 0;
  double h2 = 0;
  double ph = 0;
  std::vector<PowerAndHeat> region;  ///< The corners of a simple polygon, in which it must run.
  std::string bus;
};

/// A boiler, which costs c0 + h1 H + h2 H^2.
struct HeatUnit {
  std::string name;
  double h_min = 0;
  double h_max = 0;
  double c0 = 0;
  double h1 = 0;
  double h2 = 0;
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
  double period_hours = 1;
  std::vector<std::string> times;  ///< Empty, or a label for each period.
  std::vector<ReserveRequirement> reserves;
  std::vector<RenewablePlant> renewables;
  std::vector<StorageUnit> storage;
  std::optional<Network> network;
  std::vector<double> heat_demand;  ///< Empty, or a series in MWth.
  std::vector<ChpUnit> chp_units;
  std::vector<HeatUnit> heat_units;
};

/// Throws InputError, naming the unit and key, unless the case is well formed. It may still be infeasible.
void validate(const Case& system);

std::vector<std::string> builtin_case_names();
Case builtin_case(std::string_view name);

/// Reads the text of a case file. `origin` names it in errors.
Case case_from_json(std::string_view text, std::string_view origin = "case");
std::string case_to_json(const Case& system);

}  // namespace gridswarm
