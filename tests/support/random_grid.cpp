#include "tests/support/random_grid.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "host/case/outputs.hpp"
#include "host/case/plain.hpp"
#include "host/commitment/rules.hpp"

namespace gridswarm::testing {
namespace {

/// Chooses each part of the case together with its outputs, and then sets every limit at or a little beyond them.
class GridMaker {
 public:
  GridMaker(std::uint64_t seed, int units, int periods, unsigned features, unsigned grid_features)
      : random_(~seed),
        periods_(periods),
        features_(features),
        grid_features_(grid_features),
        system_(random_case(seed, units, features & ~(kRamps | kWind | kUnitCaps))) {}

  MadeCase make() {
    if (has(kNetwork)) system_.loss.reset();
    if (has(kShortPeriods)) system_.period_hours = random_.chance(0.5) ? 0.25 : 2.0 / 3;
    system_.demand.assign(periods_, 1);
    for (Unit& unit : system_.units) add_unit(unit);
    if ((features_ & kWind) != 0) add_wind();
    for (int k = has(kRenewables) ? random_.integer(1, 2) : 0; k > 0; --k) add_renewable();
    for (int k = has(kStorage) ? random_.integer(1, 2) : 0; k > 0; --k) add_store();
    if (has(kHeat)) add_heat();
    set_demand_and_caps();
    for (int k = has(kReserve) ? random_.integer(1, 2) : 0; k > 0; --k) add_reserve();
    if (has(kNetwork)) add_network();
    return {system_, schedule()};
  }

 private:
  [[nodiscard]] bool has(unsigned feature) const { return (grid_features_ & feature) != 0; }
  double margin(double most) { return random_.chance(0.25) ? 0 : random_.uniform(0, most); }

  template <class Value>
  std::vector<double> series(Value value) {
    std::vector<double> values(periods_);
    for (int t = 0; t < periods_; ++t) values[t] = value(t);
    return values;
  }

  [[nodiscard]] std::vector<double> schedule() const {
    std::vector<double> all;
    for (int t = 0; t < periods_; ++t) {
      for (const std::vector<double>& output : outputs_) all.push_back(output[t]);
    }
    return all;
  }

  void add_unit(Unit& unit) {
    const std::vector<cases::Interval> allowed = cases::outside_zones(unit, {unit.p_min, unit.p_max});
    const auto any_output = [&] {
      const cases::Interval range = allowed[random_.integer(0, static_cast<int>(allowed.size()) - 1)];
      return range.nearest(std::lerp(range.low, range.high, random_.uniform(-0.1, 1.1)));
    };
    if (has(kCommitment) && unit.p_min > 0 && random_.chance(0.8)) {
      const double hot = random_.uniform(0, 500);
      unit.commitment = {random_.integer(0, 6) * 0.5,
                         random_.integer(0, 6) * 0.5,
                         hot,
                         hot * random_.uniform(0.8, 3),
                         random_.integer(0, 2) * 1.0,
                         (random_.chance(0.5) ? 0.4 : -0.5) * random_.integer(1, 8)};
    }
    const bool has_outages = has(kOutages) && &unit != &system_.units.front() && random_.chance(0.6);
    commitment::OnOff status = commitment::initial_status(unit);
    double before = any_output();
    if ((features_ & kRamps) != 0 && random_.chance(0.5)) unit.p_previous = before;
    double up = 0;
    double down = 0;
    outputs_.push_back(series([&](int /*t*/) {
      const bool is_out = has_outages && random_.chance(0.25);
      const bool switches =
          unit.commitment && commitment::hours_to_wait(*unit.commitment, status) == 0 && random_.chance(0.3);
      const bool runs = !is_out && (!unit.commitment || status.on != switches);
      const double next = random_.chance(0.5) ? before : any_output();
      if (runs && status.on) {
        up = std::max(up, next - before);
        down = std::max(down, before - next);
      }
      if (has_outages) unit.p_available.push_back(is_out ? 0 : random_.chance(0.5) ? unit.p_max : next + margin(30));
      status = status.after(runs, system_.period_hours);
      before = next;
      return runs ? next : 0;
    }));
    if ((features_ & kRamps) == 0) return;
    unit.ramp_up = up + margin(30);
    unit.ramp_down = down + margin(30);
  }

  void add_wind() {
    system_.wind = {.farms = {{.cost = random_.uniform(-5, 20)}, {.cost = random_.uniform(0, 9), .p_max = {20}}}};
    for (int k = 0; k < 2; ++k) outputs_.push_back(series([&](int) { return random_.uniform(0, 20); }));
  }

  void add_renewable() {
    RenewablePlant plant{.p_max = series([&](int) { return std::max(0.0, random_.uniform(-20, 120)); }),
                         .cost = random_.uniform(-2, 8)};
    const int kind = random_.integer(0, 3);
    if (kind == 0)
      plant.forecast =
          WeibullForecast{{random_.uniform(5, 12)}, series([&](int) { return random_.uniform(0.8, 3); }), 3, 14, 25};
    if (kind == 1) plant.forecast = LognormalForecast{{random_.uniform(4, 7)}, {random_.uniform(0.05, 0.9)}, 800, 120};
    if (kind == 2) plant.forecast = SampleForecast{{{random_.uniform(0, 50), random_.uniform(0, 140), 30, 30}}};
    if (plant.forecast) {
      plant.reserve_cost = random_.uniform(0, 40);
      plant.penalty_cost = random_.uniform(0, 20);
    }
    outputs_.push_back(series([&](int t) { return plant.p_max[t] * random_.uniform(0, 1); }));
    system_.renewables.push_back(std::move(plant));
  }

  void add_store() {
    StorageUnit store{.p_max = 30,
                      .charge_max = 20,
                      .charge_efficiency = random_.uniform(0.7, 1),
                      .discharge_efficiency = random_.chance(0.3) ? 1 : 0.9,
                      .cost = random_.uniform(0, 2)};
    double energy = 0;
    cases::Interval reached;
    outputs_.push_back(series([&](int) {
      const double output = random_.uniform(-20, 20);
      energy += cases::energy_gain(store, output, system_.period_hours);
      reached = {std::min(reached.low, energy), std::max(reached.high, energy)};
      return output;
    }));
    store.energy_min = 5;
    store.energy_initial = store.energy_min + margin(20) - reached.low;
    store.energy_max = store.energy_initial + reached.high + margin(20);
    store.energy_final = std::max(0.0, store.energy_initial + energy - margin(10));
    system_.storage.push_back(store);
  }

  /// Each region has a notch, and holds the square from (60, 10) to (90, 40) times its size.
  void add_heat() {
    const int count = random_.integer(1, 2);
    std::vector<std::vector<double>> heats;
    for (int k = 0; k < count; ++k) {
      const double size = random_.uniform(0.6, 1.5);
      ChpUnit unit{"",
                   900,
                   random_.uniform(5, 30),
                   random_.uniform(0, 0.05),
                   random_.uniform(1, 5),
                   random_.uniform(0, 0.05),
                   random_.uniform(0, 0.06),
                   {{55, 0}, {55, 45}, {30, 80}, {100, 130}, {125, 35}, {125, 0}}};
      for (PowerAndHeat& corner : unit.region) corner = {size * corner.power, size * corner.heat};
      if (random_.chance(0.5)) std::reverse(unit.region.begin(), unit.region.end());
      system_.chp_units.push_back(unit);
      outputs_.push_back(series([&](int) { return size * random_.uniform(60, 90); }));
      heats.push_back(series([&](int) { return size * random_.uniform(10, 40); }));
      if (!system_.loss) continue;
      for (std::vector<double>& row : system_.loss->b) row.push_back(0);
      system_.loss->b.emplace_back(system_.loss->b.size() + 1).back() = 2e-5 * system_.loss->base_mva;
      if (!system_.loss->b0.empty()) system_.loss->b0.push_back(0);
    }
    if (random_.chance(0.8)) {
      system_.heat_units.push_back({"", 0, 70, 100, random_.uniform(2, 25), random_.uniform(0, 0.04)});
      heats.push_back(series([&](int) { return random_.uniform(0, 70); }));
    }
    outputs_.insert(outputs_.end(), heats.begin(), heats.end());
    system_.heat_demand = series([&](int t) {
      return std::accumulate(heats.begin(), heats.end(), 0.0,
                             [t](double sum, const auto& heat) { return sum + heat[t]; });
    });
  }

  void set_demand_and_caps() {
    const cases::OutputLayout layout(system_);
    const std::vector<double> all = schedule();
    double most_emission = -1e300;
    for (int t = 0; t < periods_; ++t) {
      const auto outputs = std::span(all).subspan(t * layout.width(), layout.width());
      const auto power = outputs.first(layout.power_outputs());
      system_.demand[t] = std::accumulate(power.begin(), power.end(), 0.0) - cases::transmission_loss(system_, outputs);
      double emission = 0;
      for (std::size_t i = 0; i < system_.units.size(); ++i) {
        emission +=
            cases::is_running(system_.units[i], t, outputs[i]) ? unit_emission(system_.units[i], outputs[i]) : 0;
      }
      most_emission = std::max(most_emission, emission);
      if (!system_.wind) continue;
      const double wind = outputs[system_.units.size()] + outputs[system_.units.size() + 1];
      system_.wind->penetration =
          std::max(t == 0 ? 0 : system_.wind->penetration, std::min(1.0, wind / system_.demand[t] * 1.01));
    }
    if (system_.emission_max) system_.emission_max = most_emission + 1e-4 * std::abs(most_emission);
  }

  void add_reserve() {
    ReserveRequirement reserve;
    if (random_.chance(0.5)) reserve.minutes = 10;
    reserve.mw = series([&](int t) {
      double held = 0;
      for (std::size_t i = 0; i < system_.units.size(); ++i) {
        const Unit& unit = system_.units[i];
        const double cap = reserve.minutes && unit.ramp_up ? *unit.ramp_up / 6 / system_.period_hours : 1e300;
        held += cases::is_running(unit, t, outputs_[i][t]) ? std::min(cap, cases::upper_limit(unit, t) - outputs_[i][t])
                                                           : 0;
      }
      return std::max(0.0, held * (1 - margin(0.5)));
    });
    system_.reserves.push_back(std::move(reserve));
  }

  /// A meshed island, and a lone bus that a tie feeds. A second tie lies within the island.
  void add_network() {
    const int buses = random_.integer(3, 6);
    Network& network = system_.network.emplace();
    const auto any_bus = [&](int count) { return std::to_string(random_.integer(0, count - 1)); };
    for (int k = 0; k < buses; ++k) {
      network.buses.push_back({std::to_string(k), k == 0 ? 100 : random_.uniform(-10, 100)});
      for (int lines = k == 0 ? 0 : random_.integer(1, 2); lines > 0; --lines) {
        network.lines.push_back(
            {"", std::to_string(k), any_bus(k), random_.uniform(0.02, 0.2), {}, random_.chance(0.2) ? 2.0 : 0.0});
      }
    }
    network.buses.push_back({"lone", 20});
    for (Unit& unit : system_.units) unit.bus = any_bus(buses);
    for (RenewablePlant& plant : system_.renewables) plant.bus = any_bus(buses);
    for (StorageUnit& store : system_.storage) store.bus = any_bus(buses);
    for (ChpUnit& unit : system_.chp_units) unit.bus = any_bus(buses);
    for (std::size_t k = 0; system_.wind && k < system_.wind->farms.size(); ++k)
      system_.wind->farms[k].bus = any_bus(buses);
    double loads = 0;
    for (const NetworkBus& bus : network.buses) loads += bus.load;
    network.ties = {{"", "lone", "0", 1000, 0.5}, {"", "1", "2", 15, margin(1)}};
    outputs_.push_back(series([&](int t) { return -20 / loads * system_.demand[t]; }));
    outputs_.push_back(series([&](int) { return random_.uniform(-15, 15); }));
    const DispatchDetails details = details_of(system_, schedule());
    for (std::size_t k = 0; k < network.lines.size(); ++k) {
      double most = 0;
      for (const std::vector<double>& flows : details.flows) most = std::max(most, std::abs(flows[k]));
      if (random_.chance(0.8)) network.lines[k].limit = most + margin(30);
    }
  }

  Random random_;
  int periods_;
  unsigned features_;
  unsigned grid_features_;
  Case system_;
  std::vector<std::vector<double>> outputs_;  ///< For each output, its value in each period.
};

}  // namespace

MadeCase random_grid(std::uint64_t seed, int units, int periods, unsigned features, unsigned grid_features) {
  // A store or a wind cap can leave a demand that the wind exceeds, and such a draw is made again.
  for (;; seed += 0x9E37'79B9) {
    MadeCase made = GridMaker(seed, units, periods, features, grid_features).make();
    if (std::ranges::min(made.system.demand) > 40) return made;
  }
}

MadeCase random_mix(std::uint64_t seed) {
  Random random(seed);
  const auto some_of = [&random](int all) {
    return static_cast<unsigned>(random.integer(0, all) & (random.chance(0.5) ? all : random.integer(0, all)));
  };
  const int units = random.integer(2, 6);
  const int periods = random.chance(0.25) ? 1 : random.integer(2, 8);
  const unsigned features = some_of(kEveryFeature);
  return random_grid(seed, units, periods, features, some_of(kEveryGridFeature));
}

}  // namespace gridswarm::testing
