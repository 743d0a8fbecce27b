#include <fmt/format.h>

#include "tests/import/read_case.hpp"

namespace gridswarm::testing {
namespace {

std::string two_units(const std::string& first = "", const std::string& second = "", const std::string& rest = "") {
  return figures(fmt::format(R"({{"format": "gridswarm-case/1", "demand": 850, "units": [
    {{"p_min": 100, "p_max": 1600, "c0": 561, "c1": 7.92, "c2": 0.001562{}}},
    {{"p_min": 50, "p_max": 400, "c0": 310, "c1": -7.85, "c2": 0.00194{}}}]{}}})",
                             first, second, rest));
}

std::string with_columns(const std::string& headings, const std::string& first, const std::string& second) {
  return fmt::format("Pmin,Pmax,a,b,c,{}\n100,1600,0.001562,7.92,561,{}\n50,400,0.00194,-7.85,310,{}\n", headings,
                     first, second);
}

TEST(UnitTable, EveryLayoutGivesTheSameCase) {
  const std::string expected = two_units();
  ASSERT_THAT(expected, ::testing::HasSubstr("0.00194"));
  for (const char* text : {
           "unit,Pmin,Pmax,a,b,c\nG1,100,1600,0.001562,7.92,561\nG2,50,400,0.00194,-7.85,310",
           "ai,bi,ci,Pi_min,Pi_max\n561,7.92,0.001562,100,1600\n310,-7.85,0.00194,50,400",
           "MAX;min;γ;β;α\n1.600;100;0,001562;7,92;561\n400;50;0,00194;−7,85;310",
           "Table 2: data of 2 units at 850 MW\n\nUnit No  P min (MW)  P max (MW)  c2  c1  c0\n1 100 1600 0.001562 "
           "7.92 561\n2 50 400 0.00194 -7.85 310\nSource: a paper of 1993",
           "Pmin Pmax a b c\n100 1600 0.001562 7.92 561\n50 400 0.00194 − 7.85 310",
           "Unit Pmin Pmax a b c\nUnit 1 100 1600 0.001562 7.92 561\nUnit 2 50 400 0.00194 -7.85 310",
           ",Limits,,Cost,,\n,Pmin,Pmax,a,b,c\n,MW,MW,$/MW²h,$/MWh,$/"
           "h\n0,100,1600,0.001562,7.92,561\n1,50,400,0.00194,-7.85,310\nTotal,150,2000,,,",
           "# Pmin Pmax a b c\n100 1600 0.001562 7.92 561 # coal\n# 1 2 3 4 5\n50 400 0.00194 -7.85 310",
           "#,Pmin,Pmax,a,b,c,owner\n#1,100,1600,0.001562,7.92,561,x\n#2,50,400,0.00194,-7.85,310,y",
           "a b c Pmin Pmax\ng1 0.001562 7.92 561 100 1600\ng2 0.00194 -7.85 310 50 400",
           "i,min,max,a,b,c,i,min,max,a,b,c\n1,100,1600,0.001562,7.92,561,2,50,400,0.00194,-7.85,310",
           "Data\nunit,G1,G2\nPmin,100,50\nPmax,1600,400\na,0.001562,0.00194\nb,7.92,-7.85\nc,561,310",
           "heat rate equation,P min,P max,fuel cost\n561+7.92P+0.001562P^2,100,1600,1\n0.00097 P² − 3.925*P + "
           "155,50,400,2",
           "Pmin,Pmax,a,b,c,status\n100,1600,0.001562,7.92,561,1\n1,9,0.001,8,100,0\n50,400,0.00194,-7.85,310,1",
           "Unit & $P_i^{\\min}$ & $P_i^{\\max}$ & $a_i$ & $b_i$ & $c_i$ \\\\\n1 & 100 & 1600 & 0.001562 & 7.92 & 561 "
           "\\\\\n2 & 50 & 400 & 0.00194 & $-7.85$ & 310 \\\\\n\\end{tabular}",
           "clc; clear\n% Data1 = [Pmin Pmax a b c];\nData1 = [100 1600 0.1562e-2 7.92 561\n50 400 0.00194 -7.85 310];",
           "[ % c b a Pmax Pmin\n561, 7.92, 0.001562, 1600, 100; 310, -7.85, 0.00194, 400, 50]",
           "a = [0.001562 0.00194]; b = [7.92 -7.85]'; c = [561; 310];\nxmin = [100 50]; xmax = 2 * [800 200]; c1 = 2;",
           "import numpy as np\n# Pmin, Pmax, a, b, c\ndata = np.array([[100, 1600, 0.001562, 7.92, 561],\n  [50, 400, "
           "0.00194,\n -7.85, 310]])",
       }) {
    EXPECT_EQ(figures(text), expected) << text;
  }
}

TEST(UnitTable, ColumnsReplaceOrSupplyTheHeader) {
  const ProblemOptions options{.demand = 850, .columns = {"skip", "p_max", "p_min", "c2", "c1", "c0"}};
  for (const char* text : {"1 1600 100 0.001562 7.92 561\n2 400 50 0.00194 -7.85 310",
                           "2\n1 1600 100 0.001562 7.92 561\t\n2 400 50 0.00194 -7.85 310\n\n",
                           "n,Pmin,Pmax,c0,c1,c2\n1,1600,100,0.001562,7.92,561\n2,400,50,0.00194,-7.85,310",
                           "机组,上限,下限,甲,乙,丙\n1,1600,100,0.001562,7.92,561\n2,400,50,0.00194,-7.85,310",
                           "x = [1 1600 100 0.001562 7.92 561; 2 400 50 0.00194 -7.85 310];"}) {
    EXPECT_EQ(figures(text, options), two_units()) << text;
  }
  expect_refusals({{"1 1600 100 0.001 7.92\n2 400 50 0.002 7.85", "columns names 6 columns"},
                   {"1 x y z 7.92 561\n2 400 50 0.002 7.85 310", "row 1"},
                   {"3\n1 1600 100 0.001 7.92 561\n2 400 50 0.002 7.85 310", "count of units, but 2 follow"}},
                  options);
}

TEST(UnitTable, ReadsTheOptionalColumns) {
  EXPECT_EQ(figures(with_columns("e,f", "300,0.03", "-,-")),
            two_units(R"(, "valve_amplitude": 300, "valve_frequency": 0.03)"));
  EXPECT_EQ(figures(with_columns("d,e", "300,0.03", ",")),
            figures(with_columns("e (rad/MW),f ($/h)", "0.03,300", ",")));
  EXPECT_EQ(figures(with_columns("P0,UR,DR", "440,80,120", "NaN,Inf,")),
            two_units(R"(, "p_previous": 440, "ramp_up": 80, "ramp_down": 120)"));
  const std::string zones = two_units(R"(, "zones": [[210, 240], [350, 380.5]])");
  for (const char* cell : {"\"[210,240], [350,380.5]\"", "[210,240], [350,380.5]", "210–240; 350–380.5",
                           "(210 240) (350 380.5)", "\"210-240 350-380,5\""}) {
    EXPECT_EQ(figures(with_columns("Prohibited zones (MW)", cell, "")), zones) << cell;
  }
  EXPECT_EQ(figures(with_columns("Zone1min,Zone1max,Zone2min,Zone2max", "210,240,350,380.5", "150,150,0,0")), zones);
  EXPECT_EQ(
      figures(with_columns("alpha,beta,gamma,zeta,lambda", "360,-3.9,0.004,0.25,0.01", ",,,,")),
      two_units(R"(, "emission": {"e0": 360, "e1": -3.9, "e2": 0.004, "exp_amplitude": 0.25, "exp_rate": 0.01})"));
  EXPECT_EQ(figures(with_columns("loss", "3e-5", "9e-5")),
            two_units("", "", R"(, "loss": {"B": [[3e-5, 0], [0, 9e-5]]})"));
  EXPECT_EQ(figures(with_columns("demand", "850", ""), {}), two_units());
}

TEST(UnitTable, ConvertsTheUnitsInItsHeadings) {
  const std::string expected = figures("min,max,c0,c1,c2,ramp\n50,200,120,8,0.5,60");
  ASSERT_THAT(expected, ::testing::HasSubstr("ramp_up"));
  for (const char* text : {
           "min (kW),max (kW),c0,c1,c2,ramp\n50000,200000,120,0.008,5e-7,60000",
           "Pmin/GW,Pmax/GW,c0 ($/min),c1 (ct/kWh),c2 ($/MW²h),ramp (MW/10 min)\n0.05,0.2,2,0.8,0.5,10",
           "min,max,c0,c1,c2,ramp\n%,MW,$/h,$/kWh,$/MW2h,%/min\n25,200,120,0.008,0.5,0.5",
           "p_min_pu,p_max_mw,c0,c1,c2,ramp_mw_per_min\n0.25,200,120,8,0.5,1",
           "min,max,c0,c1,c2,ramp\n25%,200,120,8,0.5,30%",
           "min (kW),max (kW),equation,ramp (MW/h)\n50000,200000,120 + 0.008 P + 5e-7 P^2,60",
           ("name,p_nom,p_min_pu,p_max_pu,c0,marginal_cost,marginal_cost_quadratic,ramp_limit_up,ramp_limit_down\n"
            "a,400,0.125,0.5,120,8,0.5,0.15,0.15"),
       }) {
    EXPECT_EQ(figures(text), expected) << text;
  }
  const ProblemOptions quarters{.demand_csv = "time,load\n00:00,100\n00:15,110"};
  EXPECT_EQ(read_case("max,c1,ramp (MW/min)\n200,8,2", quarters).system.units[0].ramp_up, 30);
  EXPECT_EQ(read_case("max,x,cost ($/kWh)\n200,1,0.5", {.demand = 9, .columns = {"p_max", "skip", "c1"}})
                .system.units[0]
                .cost.c1,
            500);
  expect_refusals({{"min,max (%),c1\n0,90,8", "'max (%)' gives a percentage"},
                   {"min (%),max,c1\n0.2,90,8", "look like fractions"},
                   {"max,c0 ($/kW),c1\n90,5,8", "does not fit c0"},
                   {"max,heat rate,fuel price ($/ton)\n90,9,80", "not a price of heat"},
                   {"max,c1,c22\n90,9,0.1", "c2 is missing, and the heading 'c22' is not known"}});
}

TEST(UnitTable, ACostMayBeGivenInParts) {
  for (const char* text : {"capacity,marginal cost\n90,23", "max,heat rate,fuel price,VOM\n90,10,2,3",
                           "max,Heat rate (Btu/kWh),Fuel cost ($/MMBtu)\n90,11500,2",
                           "max,heat rate (kJ/kWh),fuel price (€/GJ)\n90,11500,2",
                           "max,fuel cost ($/MWh),variable O&M ($/MWh)\n90,20,3"}) {
    EXPECT_DOUBLE_EQ(read_case(text).system.units[0].cost.c1, 23) << text;
  }
  // 11000 Btu/kWh at 80 MW and 2 $/MMBtu are 1760 $/h, and each further MW costs 16 $/h up to 140 MW.
  const Unit unit =
      read_case(
          "PMax MW,PMin MW,Fuel Price $/MMBTU,Output_pct_0,Output_pct_1,Output_pct_2,Output_pct_3,HR_avg_0,"
          "HR_incr_1,HR_incr_2,HR_incr_3\n200,80,2,0.4,0.7,1,NA,11000,8000,9000,NA")
          .system.units[0];
  ASSERT_EQ(unit.fuels.size(), 2);
  EXPECT_DOUBLE_EQ(unit.fuels[0].cost.c0 + 80 * unit.fuels[0].cost.c1, 1760);
  EXPECT_DOUBLE_EQ(unit.fuels[1].p_min, 140);
  EXPECT_DOUBLE_EQ(unit.fuels[1].cost.c0 + 200 * unit.fuels[1].cost.c1, 3800);
}

TEST(UnitTable, SomeColumnsMayBeRenamed) {
  const ProblemOptions options{.demand = 850, .columns = {"unten=p_min", "Oben=p_max", "4=c1", "c1=skip"}};
  EXPECT_EQ(figures("unten,oben,c0,x,c1,c2\n100,1600,561,7.92,9,0.001562\n50,400,310,-7.85,9,0.00194", options),
            two_units());
  expect_refusals({{"min,max,c0,c1\n0,9,1,2", "'unten=p_min' needs a column's heading"}}, options);
}

TEST(UnitTable, ASummaryIsNoUnitButAPeakerIs) {
  const std::string head = "unit,min,max,c1\nBase,100,600,8\nMid,50,400,20\n";
  EXPECT_EQ(read_case(head + "Peak,0,100,50").system.units.size(), 3);
  EXPECT_EQ(read_case(head + "Mean,75,500,14\nMin,50,400,8\nMax,100,600,20").system.units.size(), 2);
}

TEST(UnitTable, RowsMayBeFuels) {
  const Case system =
      read_case("unit,fuel,min,max,c0,c1,c2\n1,2,100,196,27,0.4,0\n,1,196,250,21,0.3,0\n2,1,50,114,1,2,0").system;
  ASSERT_EQ(system.units.size(), 2);
  EXPECT_EQ(system.units[0].p_max, 250);
  EXPECT_EQ(system.units[0].fuels.at(1).cost.c0, 21);
}

TEST(UnitTable, AScriptBringsItsRampsLossesAndDemand) {
  EXPECT_EQ(
      figures("% Pmin Pmax a b c\nD = [100 1600 0.001562 7.92 561; 50 400 0.00194 -7.85 310];\n% Po UR DR\n"
              "R = [440 80 120; NaN 1 2];\nB1 = [1 0; 0 2] / 2^16; B2 = zeros(1, 2); B3 = 0.5; Pd = 850;",
              {}),
      two_units(R"(, "p_previous": 440, "ramp_up": 80, "ramp_down": 120)", R"(, "ramp_up": 1, "ramp_down": 2)",
                R"(, "loss": {"B": [[0.0000152587890625, 0], [0, 0.000030517578125]], "B0": [0, 0], "B00": 0.5})"));
}

TEST(UnitTable, SizesSettleEveryBuiltInTableInEitherOrder) {
  for (const std::string& name : builtin_case_names()) {
    const Case system = builtin_case(name);
    if (!system.units[0].fuels.empty() || !system.chp_units.empty()) continue;
    for (const bool a_is_quadratic : {true, false}) {
      std::string text = a_is_quadratic ? "min,max,a,b,c\n" : "min,max,c,b,a\n";
      for (const Unit& unit : system.units) {
        text += fmt::format("{},{},{},{},{}\n", unit.p_min, unit.p_max, unit.cost.c2, unit.cost.c1, unit.cost.c0);
      }
      SCOPED_TRACE(name);
      const Reading reading = read_case(text);
      EXPECT_EQ(reading.system.units.back().cost.c2, system.units.back().cost.c2);
      EXPECT_THAT(reading.notices, ::testing::HasSubstr(a_is_quadratic ? "a is the quadratic" : "c is the quadratic"));
    }
  }
}

TEST(UnitTable, UnitsSettleWhatSizesCannot) {
  EXPECT_EQ(read_case("min,max,a ($/h),b,c ($/MW^2 h)\n0,10,1,2,3").system.units[0].cost.c2, 3);
  EXPECT_EQ(read_case("min,max,a [$/(MW)2h],b,c\n0,10,1,2,3").system.units[0].cost.c2, 1);
  EXPECT_EQ(read_case("min,max,a,b,c\n50,200,0,2,0.00375").system.units[0].cost.c2, 0.00375);
}

TEST(UnitTable, SaysWhatItLeavesOut) {
  for (const auto& [text, notice] : Messages{
           {with_columns("ramp_upp", "1", "2"), "column 6 ('ramp_upp') is not known"},
           {with_columns("x", "1", "2") + "%1,2,3,4,5,6", "row 4"},
           {"min,max,c0,c1,c2\n0,600,0.001,8,500", "look exchanged"},
           {"min (pu),max (pu),c0,c1,c2\n0,9,1,2,0", "not in MW"},
           {"min (hp),max (hp),c0,c1,c2\n0,900,1,2,0", "'hp' in 'max (hp)' is not a known unit"},
           {"Table 1\nmax,c1\n900,2", "'Table 1'"},
           {with_columns("zone", "North", "2"), "column 6 ('zone')"},
           {with_columns("heat rate", "9", "8"), "column 6 ('heat rate')"},
       }) {
    EXPECT_THAT(read_case(text).notices, ::testing::HasSubstr(notice));
  }
}

TEST(UnitTable, RefusesWhatIsWrongOrInDoubt) {
  const std::string head = "unit,Pmin,Pmax,c2,c1,c0\nG1,0,600,0.001,8,500\n";
  expect_refusals({
      {"min,max,a,b,c\n0,100,1,2,3", "neither units nor sizes settle it; name each column with columns"},
      {"min,max,a,b,c\n0.05,1.5,10,200,100\n0.05,1.5,10,150,120", "as in columns=name,p_min"},
      {"min,max,a,b,c\n0,600,0.001,8,500\n0,600,0.001,8,500\n0,600,500,8,0.001", "as in columns=name,p_min"},
      {"min,max,a ($/h),b,c\n0,600,0.001,8,500", "contradict"},
      {"min,max,a (×10⁻³),b,c\n0,600,1,8,500", "holds a factor"},
      {"0,600,0.001,8,500", "no row names the columns"},
      {"min,maxx,c0,c1,c2\n0,600,500,8,0.001", "p_max is missing, and the heading 'maxx' is not known"},
      {"min,max,a,b\n0,600,0.001,8", "not all there"},
      {with_columns("d,e,f", "1,2,3", "1,2,3"), "'d' is in doubt"},
      {with_columns("e", "1", "2"), "'e' is in doubt"},
      {with_columns("P_max", "1", "2"), "columns 2 and 6"},
      {with_columns("e,f", "300,", ","), "row 2, column 7 ('f'): the cell is empty"},
      {with_columns("zones", "240-210", ""), "row 2, column 6 ('zones'): the zone [240, 210] is reversed"},
      {with_columns("zones", "1-2-3", ""), "not a list of zones"},
      {with_columns("zones", "\"[1,200 1,300]\"", ""), "two ways"},
      {"min;max;c0;c1;c2;zones\n0;99;1;2;0;\"[10,25; 30,75]\"", "two ways"},
      {head + "G2,400,100,0.001,8,500", "row 3, column 2 ('Pmin'): p_min (400) is above p_max (100)"},
      {head + "G2,0,1,400,0.001,8,500", "row 3: there are 7 cells"},
      {"min,max,c2,c1,c0,ramp\n0,1,400,0.001,8,500,\n0,9,0.001,8,500,", "row 2: there are 7 cells"},
      {head + "G2,0,400,8,500", "row 3: there are 5 cells"},
      {head + "G2,0,400,,8,500", "row 3, column 4 ('c2'): the cell is empty"},
      {head + "G2,,,,,", "the cell is empty"},
      {head + "G2,0,400,NaN,8,500", "NaN"},
      {head + "G2,0,inf,0.001,8,500", "infinite"},
      {head + "G2,0,400,0.001,(8),500", "minus sign in front"},
      {head + "G1,600,700,0.001,8,500", "or a fuel of the one above"},
      {head + "G2,0,400,0.002,7,300\n,0,1000,0.003,15,800", "the sum of those above"},
      {"unit,Pmin,Pmax,c2,c1,c0", "no units"},
      {"% min max c0 c1 c2\nD = [0 9 1 2 3\n0 9 1 2];", "line 3: this row has 4 numbers"},
      {"% min max c0 c1 c2\nD = [0 9 1 2 3];\nD(:, 3) = f(2);", "line 3"},
      {"Data = [0 9 1 2 3];", "no comment names the 5 columns of Data"},
      {"min = [0 0]; max = [9 9]; c0 = [1 1]; c1 = [1 1]; c2 = [1 1 1];", "c2 must be a vector of 2"},
      {"import numpy\nmin = [0, 0]\nmax = [9, 9] + 2\nc1 = [1, 1]",
       "line 3: cannot apply this arithmetic to a Python list"},
  });
  EXPECT_REFUSED(read_case(head, {}), "demand=MW");
}

}  // namespace
}  // namespace gridswarm::testing
