#include "gridswarm/check.hpp"
#include "tests/import/read_case.hpp"

namespace gridswarm::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

const std::string kOneUnit = "Pmin,Pmax,c1,ramp (MW/h)\n10,500,2,120";
const std::string kQuarters = "time,load\n2021-03-04 00:00,100\n2021-03-04 00:15,110";

TEST(Periods, TimestampsGiveTheLengthAndTheLabels) {
  const Case system = read_case(kOneUnit, {.demand_csv = kQuarters}).system;
  EXPECT_EQ(system.period_hours, 0.25);
  EXPECT_THAT(system.times, ElementsAre("2021-03-04 00:00", "2021-03-04 00:15"));
  EXPECT_EQ(system.units[0].ramp_up, 30);
  EXPECT_EQ(check(system, std::vector{100.0, 110.0}).cost, 105);
  EXPECT_EQ(read_case(kOneUnit, {.demand_csv = "date,load\n2021-03-04,100\n2021-03-05,110"}).system.period_hours, 24);
  EXPECT_DOUBLE_EQ(read_case(kOneUnit, {.demand_csv = "hour,load\n0,90\n0.33,91\n0.67,92\n1,93"}).system.period_hours,
                   1.0 / 3);
}

TEST(Periods, HoursThatAreOnlyCountedKeepTheFirstFormat) {
  for (const char* text : {"100\n110", "hour,load\n1,100\n2,110", "period,load\n1,100\n2,110"})
    EXPECT_THAT(figures(kOneUnit, {.demand_csv = text}), HasSubstr("gridswarm-case/1")) << text;
}

TEST(Periods, TheOptionGivesTheLengthOfAList) {
  const Case system = read_case(kOneUnit, {.demand_csv = "period,MWh\n1,50\n2,55", .period_hours = 0.5}).system;
  EXPECT_THAT(system.demand, ElementsAre(100, 110));
  EXPECT_EQ(system.period_hours, 0.5);
  EXPECT_EQ(system.units[0].ramp_down, 60);
  EXPECT_EQ(read_case(kOneUnit, {.demand_csv = kQuarters, .period_hours = 0.25}).system.period_hours, 0.25);
  EXPECT_REFUSED(read_case(kOneUnit, {.demand_csv = kQuarters, .period_hours = 1}), "the times are 0.25 h apart");
  EXPECT_REFUSED(read_case(kOneUnit, {.demand = 50, .period_hours = 0}), "must be positive");
}

TEST(Periods, RampsThatAreNotConvertedAreNamed) {
  const std::string table = "Pmin,Pmax,c1,ramp\n10,500,2,120";
  const Reading reading = read_case(table, {.demand_csv = kQuarters});
  EXPECT_EQ(reading.system.units[0].ramp_up, 120);
  EXPECT_THAT(reading.notices, HasSubstr("'ramp' is taken to be for one period of 0.25 h"));
  EXPECT_THAT(read_case(case_to_json(read_case(table, {.demand = 50}).system), {.period_hours = 0.5}).notices,
              HasSubstr("keep their MW for one period, which now lasts 0.5 h"));
}

TEST(Periods, AnotherDemandKeepsTheCaseValid) {
  Case system = read_case(kOneUnit, {.demand_csv = kQuarters}).system;
  const Case replaced = apply_options(system, {.demands = {90, 95, 99}});
  EXPECT_THAT(replaced.times, IsEmpty());
  EXPECT_EQ(replaced.period_hours, 0.25);
  system.units[0].p_available = {400, 300};
  EXPECT_REFUSED(apply_options(system, {.demand = 90}), "the case's series are for 2 periods, so give as many demands");
  EXPECT_EQ(apply_options(system, {.demands = {90, 95}}).demand[1], 95);
}

TEST(ReserveOption, IsAShareOrMegawatts) {
  const Case system = std::get<Case>(load_problem("eld3", {.reserve = "10%"}));
  EXPECT_EQ(system.reserves.at(0).share, 0.1);
  EXPECT_FALSE(system.reference);
  EXPECT_THAT(apply_options(system, {.reserve = "150 MW"}).reserves.at(0).mw, ElementsAre(150));
  EXPECT_THAT(read_case(kOneUnit, {.demand = 50, .reserve = "0.1"}).notices, HasSubstr("for a share of the demand"));
  for (const char* text : {"ten", "-5", "5 kW", "nan", "%", "1,5"})
    EXPECT_REFUSED(load_problem("eld3", {.reserve = text}), "takes a share of the demand such as 10%") << text;
}

TEST(GridOptions, AreRefusedForFunctions) {
  for (const ProblemOptions& options : std::vector<ProblemOptions>{
           {.network = "dc"}, {.period_hours = 2}, {.commitment = true}, {.reserve = "5"}, {.heat_demand = {5}}}) {
    EXPECT_REFUSED(load_problem("sphere", options), "applies to a dispatch case");
  }
}

}  // namespace
}  // namespace gridswarm::testing
