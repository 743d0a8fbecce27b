// Cases so small that their answers can be worked out by hand.
#include <gmock/gmock.h>

#include <atomic>

#include "gridswarm/dispatch.hpp"
#include "gridswarm/prove.hpp"
#include "gridswarm/solve.hpp"
#include "host/text/files.hpp"
#include "tests/support/refusal.hpp"

namespace gridswarm::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

auto about(const std::vector<double>& expected) { return ::testing::Pointwise(::testing::DoubleNear(1e-4), expected); }

/// Incremental costs of 10 + 0.02 P and 12 + 0.04 P. They are equal at P1 = (2 D + 100) / 3.
Case two_units(std::vector<double> demand) {
  return {.demand = std::move(demand),
          .units = {{.p_max = 400, .cost = {0, 10, 0.01}}, {.p_max = 400, .cost = {0, 12, 0.02}}}};
}

/// The cheap unit is at A, the dear one at B and the load at C. Two thirds of A's output take the line to C.
Case triangle(double limit) {
  Case system{.demand = {300},
              .units = {{.p_max = 400, .cost = {0, 10}, .bus = "A"}, {.p_max = 400, .cost = {0, 30}, .bus = "B"}}};
  system.network = {.buses = {{"A"}, {"B"}, {"C", 1}},
                    .lines = {{"", "A", "B", 0.1}, {"", "B", "C", 0.1}, {"", "A", "C", 0.1, limit}}};
  return system;
}

std::vector<double> best_dispatch(const Case& system) { return solve(system, {.runs = 1}).runs[0].solution; }

std::string why_infeasible(const Case& system) {
  EXPECT_EQ(prove(system).status, ProofStatus::kInfeasible);
  EXPECT_THROW(solve(system, {.algorithm = "de"}), InfeasibleError);
  try {
    solve(system);
  } catch (const InfeasibleError& error) {
    return error.what();
  }
  return "(solved)";
}

TEST(ConvexDay, SharesABindingRampBetweenItsTwoPeriods) {
  // The cost has the same curvature in both, so each gives half of the 40 MW by which the free rise is too steep.
  Case system = two_units({250, 400});
  EXPECT_THAT(best_dispatch(system), about({200, 50, 300, 100}));
  system.units[0].ramp_up = 60;
  const Result result = solve(system, {.runs = 1});
  EXPECT_THAT(result.runs[0].solution, about({220, 30, 280, 120}));
  EXPECT_THAT(result.prices, ::testing::ElementsAre(about({13.2}), about({16.8})));
  EXPECT_EQ(result.evaluations, *result.settings.population) << "a run that starts at the optimum ends there";
}

TEST(ConvexDay, WeighsIncrementalCostsByPenaltyFactors) {
  // With a loss of 0.0005 P1^2, unit 1 at 200 MW delivers 180 MW, at 14 / 0.8 = 17.5 for one more.
  Case system = two_units({317.5, 317.5});
  system.loss = Loss{.b = {{0.0005, 0}, {0, 0}}};
  const Proof proof = prove(system);
  EXPECT_THAT(proof.solution, about({200, 137.5, 200, 137.5}));
  EXPECT_THAT(proof.prices[1], about({17.5}));
}

TEST(PeriodHours, ScaleTheTotalsButNotThePrices) {
  for (const std::size_t periods : {1, 4}) {
    Case system = two_units(std::vector<double>(periods, 250));
    system.period_hours = 0.25;
    const double cost = (2400 + 650) * 0.25 * static_cast<double>(periods);
    for (const Settings& settings : {Settings{.runs = 1},
                                     {.algorithm = "de", .runs = 1},
                                     {.algorithm = "de", .runs = 1, .precision = Precision::kSingle}}) {
      const Result result = solve(system, settings, {.curve_points = 50});
      EXPECT_NEAR(result.runs[0].cost, cost, 0.01);
      EXPECT_LT(result.runs[0].curve.front(), 1.3 * cost);
      EXPECT_THAT(result.prices[0], about({14}));
    }
    EXPECT_NEAR(prove(system).lower_bound, cost, 0.001);
  }
}

TEST(Network, PricesEachBusByWhatItWouldTakeToServeIt) {
  // 2 A / 3 + B / 3 = 160 and A + B = 300. One more MW at C takes 2 more from B and 1 less from A.
  const Case system = triangle(160);
  const Result result = solve(system, {.runs = 1});
  EXPECT_THAT(result.runs[0].solution, about({180, 120}));
  EXPECT_THAT(result.prices[0], about({10, 30, 50}));
  EXPECT_THAT(details_of(system, result.runs[0].solution).flows[0], about({20, 140, 160}));
  EXPECT_THAT(check(system, std::vector<double>{300, 0}).violations.at(0).message,
              HasSubstr("line 3 (A to C): a flow of 200 MW"));
}

TEST(Network, CarriesFlowsThroughASeriesCapacitorThatCancelsItsLine) {
  // The path through B has no reactance at all, so it takes everything.
  Case system = triangle(1000);
  system.network->lines[1].reactance = -0.1;
  EXPECT_THAT(details_of(system, std::vector<double>{300, 0}).flows[0], about({300, 300, 0}));
  system.network->lines[1].reactance = -0.2;
  EXPECT_REFUSED(validate(system), "the negative reactances cancel the others");
}

TEST(Infeasibility, NamesTheConstraintAndThePeriod) {
  Case lines = triangle(90);
  lines.demand = {200, 300};
  EXPECT_THAT(why_infeasible(lines), AllOf(HasSubstr("infeasible: period 2: the limit of 90 MW on line 3 (A to C)"),
                                           HasSubstr("above it by 10")));

  Case reserve = two_units({500, 500, 750});
  reserve.reserves = {{.share = 0.1}};
  EXPECT_THAT(why_infeasible(reserve), AllOf(HasSubstr("period 3: the reserve of 75 MW"), HasSubstr("below it by 25")));

  Case store = two_units({100, 100});
  store.storage = {{.name = "Lake", .p_max = 10, .energy_max = 50, .energy_final = 30}};
  EXPECT_THAT(why_infeasible(store), AllOf(HasSubstr("period 2"), HasSubstr("30 to 50 MWh in Lake")));

  Case held = two_units({600, 50, 600});
  held.units[0].p_min = 100;
  held.units[0].commitment = {.min_down = 2};
  EXPECT_THAT(why_infeasible(held), HasSubstr("period 3: the demand of 600 MW"));

  Case derated = two_units({300, 300});
  derated.units[0] = {.name = "Old", .p_max = 400, .ramp_down = 50, .p_previous = 400, .p_available = {400, 200}};
  EXPECT_THAT(why_infeasible(derated), HasSubstr("period 2: Old has no output"));
}

TEST(Commitment, CountsMinimumTimesAndStartsInHours) {
  Case system = two_units(std::vector<double>(6, 200));
  system.period_hours = 1.0 / 3;
  system.units[0] = {
      .p_min = 50,
      .p_max = 400,
      .commitment = {
          {.min_up = 1, .min_down = 1, .hot_start = 7, .cold_start = 90, .cold_hours = 1.0 / 3, .initial_hours = -1}}};
  system.units[1].cost = {};
  const auto judge = [&](const std::string& on) {
    std::vector<double> schedule;
    for (const char state : on)
      schedule.insert(schedule.end(), {state == '1' ? 50.0 : 0.0, state == '1' ? 150.0 : 200.0});
    return check(system, schedule);
  };
  EXPECT_EQ(judge("011100").cost, 7);
  EXPECT_EQ(judge("001110").cost, 90);
  EXPECT_TRUE(judge("111000").feasible && judge("000001").feasible);
  EXPECT_THAT(judge("110000").violations.at(0).message,
              HasSubstr("period 3: G1: it stops after 0.666667 hours on, but min_up = 1"));
  EXPECT_THAT(judge("111001").violations.at(0).message, HasSubstr("min_down = 1"));
  system.units[0].p_available = {400, 400, 0, 400, 400, 400};
  EXPECT_TRUE(judge("110001").feasible);
  EXPECT_FALSE(judge("110011").feasible);
}

TEST(GridCase, IsRefusedWithThePlaceAndACure) {
  const auto changed = [](auto change) {
    Case system = triangle(100);
    change(system);
    return refusal([&] { validate(system); });
  };
  EXPECT_THAT(changed([](Case& c) { c.units[1].bus = "D"; }), HasSubstr("G2: bus is 'D', but the network has no bus"));
  EXPECT_THAT(changed([](Case& c) { c.network.reset(); }), HasSubstr("G1: bus is given, but the case has no network"));
  EXPECT_THAT(changed([](Case& c) { c.loss = {.b = {{0, 0}, {0, 0}}}; }), HasSubstr("both network and loss"));
  EXPECT_THAT(changed([](Case& c) { c.network->buses[2].load = -1; }), HasSubstr("their sum must be above 0"));
  EXPECT_THAT(changed([](Case& c) { c.units[0].commitment.emplace(); }), HasSubstr("p_min must be above 0"));
  EXPECT_THAT(changed([](Case& c) { c.units[0].p_available = {1, 2}; }),
              HasSubstr("p_available has 2 numbers, but demand has 1"));
  EXPECT_THAT(changed([](Case& c) { c.reserves = {{}}; }), HasSubstr("reserve 1: give either share or mw"));
  EXPECT_THAT(changed([](Case& c) { c.storage = {{.charge_efficiency = 90}}; }), HasSubstr("such as 0.9"));
  EXPECT_THAT(changed([](Case& c) {
                c.heat_demand = {1};
                c.chp_units = {{.region = {{0, 0}, {9, 9}, {9, 0}, {0, 9}}}};
              }),
              HasSubstr("CHP unit 1: region: its edges from [0, 0] and from [9, 0] cross"));
  EXPECT_REFUSED(
      case_from_json(
          R"({"format": "gridswarm-case/1", "demand": 1, "period_hours": 2, "units": [{"p_min": 0, "p_max": 1, "c0": 0, "c1": 0, "c2": 0}]})"),
      R"(write "format": "gridswarm-case/2")");
  EXPECT_REFUSED(solve(triangle(160), {.algorithm = "de", .precision = Precision::kSingle}), "only in doubles");
}

Case input(const std::string& name) {
  return case_from_json(text::read_text_file(GRIDSWARM_TEST_DATA "/inputs/" + name + ".json"));
}

TEST(AwkwardDays, AreNotCalledInfeasible) {
  for (const char* name : {"concave", "heavy", "long"}) {
    const Result result =
        solve(input(std::string("feasible-days/") + name), {.algorithm = "de", .runs = 1, .iterations = 2});
    EXPECT_TRUE(result.best) << name;
  }
}

TEST(AwkwardDays, DoNotLeaveAutoStuck) {
  for (const auto& [name, optimum] : {std::pair{"feasible-days/concave", 3014.1},
                                      {"feasible-days/heavy", 31920.7003},
                                      {"auto-stuck/day", -6017.4658},
                                      {"auto-stuck/blocks", 23660.3067}}) {
    EXPECT_NEAR(solve(input(name), {.runs = 2}).summary.value().worst, optimum, 0.001) << name;
  }
}

TEST(TimeLimit, ShortensAutoSoThatItCanBeRepeated) {
  // No machine makes this many runs within the limit.
  const Case system = builtin_case("ded10");
  const Result fitted = solve(system, {.runs = 100'000}, {.backend = Backend::kCpu, .time_limit = 0.6});
  EXPECT_EQ(fitted.ending, Ending::kTimeLimit);
  const std::int64_t whole = *fitted.settings.population * (*fitted.settings.iterations + 1);
  if (fitted.runs.empty() || fitted.runs[0].evaluations != whole || fitted.settings.runs == 100'000)
    GTEST_SKIP() << "the machine is too busy";
  Settings again = fitted.settings;
  again.runs = 1;
  EXPECT_EQ(solve(system, again).runs[0].solution, fitted.runs[0].solution);
}

TEST(Interrupt, EndsASetUpWithoutAResult) {
  const std::atomic<bool> interrupt = true;
  const Result result = solve(builtin_case("uc10"), {}, {.interrupt = &interrupt});
  EXPECT_EQ(result.ending, Ending::kInterrupted);
  EXPECT_FALSE(result.best);
}

}  // namespace
}  // namespace gridswarm::testing
