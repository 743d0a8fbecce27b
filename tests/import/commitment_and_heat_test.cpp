#include "gridswarm/check.hpp"
#include "gridswarm/dispatch.hpp"
#include "host/import/load_case.hpp"
#include "tests/import/read_case.hpp"

namespace gridswarm::testing {
namespace {

using ::testing::HasSubstr;

const ProblemOptions kCommitted{.demand = 100, .commitment = true};
const ProblemOptions kHeated{.demand = 200, .heat_demand = {115}};

/// min_up, min_down, hot_start, cold_start, cold_hours and initial_hours, with 0 for a unit that has long been on.
std::vector<double> rules_of(const Unit& unit) {
  const Commitment& rules = unit.commitment.value();
  return {rules.min_up,     rules.min_down,
          rules.hot_start,  rules.cold_start.value_or(rules.hot_start),
          rules.cold_hours, rules.initial_hours.value_or(0)};
}

TEST(CommitmentColumns, GoByTheirUsualHeadings) {
  for (const char* text : {
           "Pmin,Pmax,c1,min_up,min_down,hot_start,cold_start,cold_hours,initial_hours\n20,130,16,5,4,550,1100,3,-6",
           "Pmin,Pmax,c1,MUT,MDT,Hot start cost ($),Cold start cost ($),Cold start (h),Initial status "
           "(h)\n20,130,16,5,4,550,1100,3,-6",
           "Pmin,Pmax,c1,Min up (min),Min Down Time Hr,HSC (k$),CSC (k$),CSH,status\n20,130,16,300,4,0.55,1.1,3,-6",
           "Pmin=[20 20]; Pmax=[130 130]; c1=[16 17]; MUT=[5 1]; MDT=[4 1]; HSC=[550 1]; CSC=[1100 1]; Tcold=[3 1]; "
           "IS=[-6 1];",
       }) {
    EXPECT_EQ(rules_of(read_case(text, kCommitted).system.units[0]), (std::vector<double>{5, 4, 550, 1100, 3, -6}))
        << text;
  }
}

TEST(CommitmentColumns, NeedTheirOption) {
  const std::string table = "Pmin,Pmax,c1,MUT,x\n20,130,16,5,7";
  const Reading reading = read_case(table, {.demand = 100});
  EXPECT_FALSE(reading.system.units[0].commitment);
  EXPECT_THAT(reading.notices, HasSubstr("ignored without commitment: 'MUT'"));
  EXPECT_THAT(read_case("Pmin=[20 20]; Pmax=[130 130]; c1=[16 17]; MUT=[5 1];", {.demand = 100}).notices,
              HasSubstr("ignored without commitment: 'MUT'"));
  EXPECT_REFUSED(read_case(table, {.demand = 100, .columns = {"x=min_down"}}), "read only with commitment");
  EXPECT_EQ(read_case(table, {.demand = 100, .columns = {"x=min_down"}, .commitment = true})
                .system.units[0]
                .commitment->min_down,
            7);
}

TEST(CommitmentColumns, OnesAndZerosAreNotHours) {
  const Case system = read_case("Pmin,Pmax,c1,MDT,Initial state\n20,130,16,4,1\n20,130,16,4,0", kCommitted).system;
  EXPECT_EQ(system.units[0].commitment->initial_hours, std::nullopt);
  EXPECT_LT(system.units[1].commitment->initial_hours.value(), -4);
  EXPECT_REFUSED(read_case("Pmin,Pmax,c1,Initial state\n20,130,16,-1\n20,130,16,0", kCommitted),
                 "row 3: the initial hours are 0");
}

TEST(CommitmentColumns, AUnitWithoutAMinimumAlwaysRuns) {
  const Reading reading = read_case("name,Pmin,Pmax,c1,start cost\nA,0,130,16,40\nB,5,90,20,30", kCommitted);
  EXPECT_FALSE(reading.system.units[0].commitment);
  EXPECT_THAT(reading.notices, HasSubstr("can be off: A\n"));
  EXPECT_EQ(check(reading.system, std::vector{100.0, 0.0}).cost, 1600);
}

TEST(CommitmentColumns, OfOtherPrograms) {
  const Case pypsa =
      read_case(
          "name,p_nom,p_min_pu,marginal_cost,committable,min_up_time,start_up_cost,up_time_before,down_time_before\n"
          "coal,100,0.3,20,True,6,900,0,4\ngas,100,0.1,50,False,0,0,1,0",
          {.demand = 100, .period_hours = 0.5, .commitment = true})
          .system;
  EXPECT_EQ(rules_of(pypsa.units[0]), (std::vector<double>{3, 0, 900, 900, 0, -2}));
  EXPECT_FALSE(pypsa.units[1].commitment);
  const Case rts =
      read_case(
          "PMin MW,PMax MW,HR_avg_0,Fuel Price $/MMBTU,Min Down Time Hr,Start Time Cold Hr,Start Heat Cold MBTU,"
          "Start Heat Hot MBTU,Non Fuel Start Cost $\n30,120,10000,2,4,12,500,300,7",
          kCommitted)
          .system;
  EXPECT_EQ(rules_of(rts.units[0]), (std::vector<double>{0, 4, 607, 1007, 7, 0}));
}

TEST(CommitmentColumns, PglibUc) {
  const std::string file = R"({"demand": [50, 60], "reserves": [5, 6], "thermal_generators": {
    "A": {"must_run": 0, "power_output_minimum": 10, "power_output_maximum": 90, "time_up_minimum": 3,
          "time_down_minimum": 2, "unit_on_t0": 0, "time_down_t0": 7, "ramp_startup_limit": 10,
          "startup": [{"lag": 2, "cost": 30}, {"lag": 4, "cost": 45}, {"lag": 8, "cost": 70}],
          "piecewise_production": [{"mw": 10, "cost": 100}, {"mw": 90, "cost": 900}]},
    "B": {"must_run": 1, "power_output_minimum": 5, "power_output_maximum": 5,
          "piecewise_production": [{"mw": 5, "cost": 1}]}},
    "renewable_generators": {"W": {"power_output_maximum": [4, 8]}}})";
  const Reading reading = read_case(file, {.commitment = true});
  EXPECT_EQ(rules_of(reading.system.units[0]), (std::vector<double>{3, 2, 30, 70, 5, -7}));
  EXPECT_FALSE(reading.system.units[1].commitment);
  EXPECT_EQ(reading.system.reserves.at(0).mw, (std::vector<double>{5, 6}));
  EXPECT_EQ(reading.system.renewables.at(0).p_max, (std::vector<double>{4, 8}));
  EXPECT_THAT(reading.notices, HasSubstr("a warm start costs as a hot one"));
  EXPECT_THAT(reading.notices, HasSubstr("ramp_shutdown_limit of 1 unit(s) are not read"));
  EXPECT_THAT(figures(file, {}), HasSubstr("gridswarm-case/1"));
}

TEST(CommitmentColumns, AScriptMayBeGivenEveryName) {
  const std::string script = "u = [80 25 10000 213 4 2; 250 60 9000 585 5 3]; fc = 2; day = [1 150; 2 230; 3 300];";
  ProblemOptions options{
      .variables = {"u=p_max:p_min:heat_rate:c0:min_up:min_down", "fc=fuel_price", "day=skip:demand"},
      .commitment = true};
  const Case system = read_case(script, options).system;
  EXPECT_EQ(system.demand, (std::vector<double>{150, 230, 300}));
  EXPECT_DOUBLE_EQ(unit_cost(system.units[1], 100), 585 + 100 * 9 * 2);
  EXPECT_EQ(rules_of(system.units[1]), (std::vector<double>{5, 3, 0, 0, 0, 0}));
  options.variables.back() = "day=skip:skip:skip:demand";
  EXPECT_REFUSED(read_case(script, options), "day has 2 columns");
}

TEST(CommitmentOption, LetsTheUnitsOfAnyCaseStop) {
  const Case system = imports::load_case("eld3", {.demand = 400, .commitment = true});
  EXPECT_TRUE(check(system, std::vector{0.0, 400.0, 0.0}).feasible);
}

/// The four-unit system of Guo, Henwood and van Ooijen (1996).
const std::string kFourUnits = R"(name,Pmin,Pmax,c0,c1,c2,h1,h2,ph,Hmin (MWth),Hmax (MWth),region
G1,0,150,0,50,0,,,,,,
C1,,,2650,14.5,0.0345,4.2,0.03,0.031,,,"[98.8, 0] [81, 104.8] [215, 180] [247, 0]"
C2,,,1250,36,0.0435,0.6,0.027,0.011,,,44 0; 44 15.9; 40 75; 110.2 135.6; 125.8 32.4; 125.8 0
H1,,,0,,,23.4,0,,0,2695.2,
)";

TEST(HeatColumns, GiveThePublishedCost) {
  const Assessment found = check(read_case(kFourUnits, kHeated).system, std::vector<double>{0, 160, 40, 40, 75, 0});
  EXPECT_TRUE(found.feasible);
  EXPECT_NEAR(found.cost, 9257.075, 1e-9);
}

TEST(HeatColumns, LossesCoverTheChpUnits) {
  ProblemOptions options = kHeated;
  options.loss_csv = ",C2,G1,C1\nC2,3e-5,0,0\nG1,0,1e-5,0\nC1,0,0,2e-5";
  EXPECT_EQ(read_case(kFourUnits, options).system.loss->b[2][2], 3e-5);
}

TEST(HeatColumns, LimitsAloneMakeARectangleOrABoiler) {
  const Reading reading = read_case("Pmin,Pmax,Hmin,Hmax,c0,c1,c2\n10,250,5,60,1,2,0\n0,0,0,90,3,4,0.5", kHeated);
  EXPECT_EQ(reading.system.chp_units.at(0).region.size(), 4);
  EXPECT_THAT(reading.notices, HasSubstr("row 2 has no region"));
  EXPECT_EQ(check(reading.system, std::vector<double>{200, 55, 60}).cost, 401 + 3 + 240 + 1800);
}

TEST(HeatColumns, RefuseWhatIsWrongOrInDoubt) {
  EXPECT_REFUSED(read_case(kFourUnits), "some of these units give heat; give its demand with heat_demand");
  expect_refusals(
      {{"Pmax,c1,region\n300,5,North", "needs units that give heat"},
       {"Pmax,c1,h1\n300,5,2", "no region and no h_max"},
       {"Pmax,c1,region\n,5,[100 0] [200 50]", "three or more corners"},
       {"Pmax,c1,region\n90,5,[10 0] [200 50] [80 0]", "the corner [200, 50] of the region is beyond p_max"},
       {"Pmax,c1,ramp,region\n,5,9,[10 0] [200 50] [80 0]", "row 2: a CHP unit cannot have ramp"},
       {"Pmax,c1,Hmax (kWth)\n300,5,\n,4,900", "all in MW and MWth"}},
      kHeated);
}

}  // namespace
}  // namespace gridswarm::testing
