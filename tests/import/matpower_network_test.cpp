#include <filesystem>
#include <fstream>

#include "gridswarm/dispatch.hpp"
#include "host/import/load_case.hpp"
#include "tests/import/read_case.hpp"

namespace gridswarm::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

/// Three equal reactances in a ring. Of what bus 1 sends to bus 3, two thirds go directly and a third through bus 2.
const std::string kRing = R"(function mpc = ring
mpc.baseMVA = 50;
mpc.bus = [1 3 0 0 0; 2 2 0 0 0; 3 1 87 0 3; 9 4 40 0 0];
mpc.gen = [1 0 0 0 0 1 100 1 200 10; 2 0 0 0 0 1 100 1 200 0; 9 0 0 0 0 1 100 1 50 0];
mpc.gencost = [2 0 0 2 10 0; 2 0 0 2 20 0; 2 0 0 2 1 0];
mpc.branch = [
  1 2 0 0.1  0 0  0 0 0 0 1 -360 360;
  1 3 0 0.05 0 50 0 0 2 0 1 -360 360;
  1 3 0 0.3  0 50 0 0 0 0 0 -360 360;
  3 9 0 0.1  0 50 0 0 0 0 1 -360 360;
  3 2 0 0.1  0 25 0 0 0 0 1 -360 360];
define_constants;
)";

TEST(MatpowerNetwork, IsTheDcModel) {
  const Reading reading = read_case(kRing, {.network = "dc"});
  const Network& network = *reading.system.network;
  EXPECT_EQ(reading.system.demand, std::vector{90.0});
  EXPECT_EQ(network.base_mva, 50);
  ASSERT_EQ(network.buses.size(), 3);
  ASSERT_EQ(network.lines.size(), 3);
  EXPECT_EQ(reading.system.units.at(1).bus, "2");
  EXPECT_EQ(network.lines[0].limit, std::nullopt);
  EXPECT_EQ(network.lines[1].limit, 50);
  EXPECT_EQ(network.lines[2].name, "L5");
  EXPECT_THAT(details_of(reading.system, std::vector{90.0, 0.0}).flows.at(0),
              ElementsAre(DoubleNear(30, 1e-9), DoubleNear(60, 1e-9), DoubleNear(-30, 1e-9)));
  EXPECT_THAT(reading.notices, Not(HasSubstr("not read")));
}

TEST(MatpowerNetwork, KeepsShiftsAndNegativeReactances) {
  const Case system = read_case(kRing + "mpc.branch(1, [4 10]) = [-0.02 5];", {.network = "dc"}).system;
  EXPECT_EQ(system.network->lines[0].reactance, -0.02);
  EXPECT_EQ(system.network->lines[0].shift, 5);
}

TEST(MatpowerNetwork, AnotherDemandScalesTheLoads) {
  const Case system = read_case(kRing, {.demands = {30, 60}, .network = "dc"}).system;
  const DispatchDetails details = details_of(system, std::vector{30.0, 0.0, 60.0, 0.0});
  EXPECT_NEAR(details.flows[0][1], 20, 1e-9);
  EXPECT_NEAR(details.flows[1][1], 40, 1e-9);
}

TEST(MatpowerNetwork, NamesWhatIsNotRead) {
  const std::string more = "mpc.branch(1, 13) = 30; mpc.gencost(1, 2:3) = [70 5]; mpc.dcline = [1 2 1];";
  EXPECT_THAT(
      read_case(kRing + more, {.network = "dc"}).notices,
      HasSubstr("not read: limits on angle differences, start-up costs, shut-down costs, DC lines (mpc.dcline)"));
  const Reading committed = read_case(kRing + more, {.commitment = true});
  EXPECT_THAT(committed.notices, HasSubstr("not read: shut-down costs, DC lines"));
  EXPECT_EQ(committed.system.units[0].commitment->hot_start, 70);
  EXPECT_FALSE(committed.system.units[1].commitment);
}

TEST(MatpowerNetwork, RefusesWhatHasNoDcModel) {
  expect_refusals({{kRing + "mpc.branch(2, 4) = 0;", "row 2 of mpc.branch: x is 0"},
                   {kRing + "mpc.branch(2, 2) = 7;", "there is no bus 7"},
                   {kRing + "mpc.branch(2, 6) = -1;", "RATE_A is -1"},
                   {kRing.substr(0, kRing.find("mpc.branch")), "mpc.branch is missing"},
                   {"Pmin,Pmax,c1\n0,900,5", "reads the network of a MATPOWER case"}},
                  {.demand = 90, .network = "dc"});
  EXPECT_REFUSED(read_case(kRing, {.network = "ac"}), "must be dc, got 'ac'");
  EXPECT_REFUSED(imports::load_case("eld3", {.network = "dc"}), "and this is not one");
}

std::vector<Notice> caveats_of(const std::string& text, const ProblemOptions& options,
                               const std::vector<double>& dispatch) {
  const std::string path =
      ::testing::TempDir() + ::testing::UnitTest::GetInstance()->current_test_info()->name() + ".m";
  std::ofstream(path) << text;
  std::vector<Notice> found = copper_plate_caveats(path, options, imports::load_case(path, options), dispatch);
  std::filesystem::remove(path);
  return found;
}

TEST(CopperPlate, NamesTheOverloadedLinesWorstFirst) {
  EXPECT_THAT(caveats_of(kRing, {}, {87, 0}),
              ElementsAre(HasSubstr("overloads 2 lines: L2 (bus 1 to 3) carries 58 MW against a limit of 50, L5 (bus 3 "
                                    "to 2) carries 29 MW against a limit of 25; keep to the limits with network")));
  EXPECT_THAT(caveats_of(kRing, {.demands = {30, 120}}, {30, 0, 120, 0}), ElementsAre(HasSubstr("80 MW in period 2")));
}

TEST(CopperPlate, IsSilentIfThereIsNothingToSay) {
  EXPECT_THAT(caveats_of(kRing, {.demand = 60}, {60, 0}), IsEmpty());
  EXPECT_THAT(caveats_of(kRing, {}, {}), IsEmpty());
  EXPECT_THAT(caveats_of(kRing, {.network = "dc"}, {90, 0}), IsEmpty());
  EXPECT_THAT(caveats_of(kRing + "mpc.branch(2, 4) = 0;", {}, {87, 0}), IsEmpty());
  EXPECT_THAT(copper_plate_caveats("eld3", {}, imports::load_case("eld3", {}), std::vector{300.0, 400.0, 150.0}),
              IsEmpty());
}

}  // namespace
}  // namespace gridswarm::testing
