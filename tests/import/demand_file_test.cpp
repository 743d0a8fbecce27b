#include "host/import/loads/demand_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "tests/import/read_case.hpp"

namespace gridswarm::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;

struct Load : imports::Demands {
  std::string notices;
};

Load load_of(const std::string& text, ProblemOptions options = {}) {
  std::string notices;
  options.on_notice = [&notices](const std::string& notice) { notices += notice + "\n"; };
  imports::Demands demands = imports::read_demands(tables::parse_document(text, "d"), options);
  return {std::move(demands), notices};
}

TEST(DemandFile, EveryLayoutGivesTheSameDemands) {
  for (const char* text : {
           "410\n435.5\n475",
           "410, 435.5, 475",
           "3\n410\n435.5\n475",
           "3\n410 435.5 475",
           "MW\n410\n435,5\n475",
           "1 410\n2 435.5\n3 475",
           "Hour;Load (MW)\n1;410\n2;435,5\n3;475",
           "hour,demand\nh,MW\n1,410\n2,435.5\n3,475",
           "hour,demand\nh,kW\n1,410000\n2,435500\n3,475000",
           "Hour,1,2,3\nLoad,410,435.5,475",
           "Demand\t410\t435.5\t475",
           "1,2,3\n410,435.5,475",
           ",0\n0,410\n1,435.5\n2,475",
           "Winter day, 2021\n\nStunde,Last\n3,475\n1,410\n2,435.5\nSumme,1320.5\nSource: a utility",
           "t,P\nH1,410\nH2,435.5\nH3,475\nMinimum,410",
           "hour,load\n23,410\n24,435.5\n1,475",
           "time,load\n11 PM,410\n12 AM,435.5\n1 AM,475",
           "time,load\n2300,410\n2330,435.5\n2400,475",
           "period,load\nNight,410\nDay,435.5\nPeak,475\nMax,475",
           "date,time,MW\n31.12.2020,23:00,410\n01.01.2021,00:00,435.5\n,01:00,475",
           "date,time,MW\n2021-03-04,22:00,410\n2021-03-04,23:00,435.5\n2021-03-04,00:00,475",
           "when,MW\n02/03/2021,435.5\n01/03/2021,410\n03/03/2021,475",
           "Date Time Load\n2021-03-04 01:00 435.5\n2021-03-04 00:00 410\n2021-03-04 02:00 475",
           "time,kWh\n00:00,102500\n00:15,108875\n00:30,118750",
           "Date,Hour,Temperature,System load\n20210304,1,7,410\n20210304,2,8,435.5\n20210304,3,9,475",
           "hour,Zone A,Zone B\n1,400,10\n2,400,35.5\n3,400,75",
           "hour,North,South,ISO\n1,400,10,410\n2,400,35.5,435.5\n3,400,75,475",
           "zone,hour,MW\nN,1,400\nN,2,400\nN,3,400\nS,1,10\nS,2,35.5\nS,3,75",
           "zone,1,2,3\nN,400,400,400\nS,10,35.5,75\nTotal,410,435.5,475",
           "Date,H1,H2,H3,Total\n2021-03-04,410,435.5,475,1320.5",
           "Date,00:00,01:00,02:00\n2021-03-04,410,435.5,475",
       }) {
    std::vector<double> values;
    EXPECT_EQ(refusal([&] { values = load_of(text).values; }), "(accepted)") << text;
    EXPECT_THAT(values, ElementsAre(410, 435.5, 475)) << text;
  }
}

TEST(DemandFile, TheOrderOfRowsNeverMatters) {
  std::vector<std::string> rows;
  std::vector<double> expected;
  for (int k = 0; k < 96; ++k) {
    rows.push_back(fmt::format("2021-06-{},{},N,{}", 10 + k / 48, 1 + k % 48, 100 + k));
    rows.push_back(fmt::format("2021-06-{},{},S,{}", 10 + k / 48, 1 + k % 48, 2 * k));
    expected.push_back(100 + 3 * k);
  }
  std::mt19937 random(1);
  for (int trial = 0; trial < 5; ++trial) {
    std::ranges::shuffle(rows, random);
    std::string text = "date,period,region,load\n";
    for (const std::string& row : rows) text += row + "\n";
    const Load load = load_of(text);
    EXPECT_EQ(load.values, expected);
    EXPECT_EQ(load.period_hours, 0.5);
  }
}

TEST(DemandFile, ASpreadsheetsSerialNumbersAreDates) {
  for (const char* text : {"time,MW\n44259,1\n44259.0104,2", "Timestamp;MW\n44259,010416667;2\n44259;1"}) {
    const Load load = load_of(text);
    EXPECT_THAT(load.times, ElementsAre("2021-03-04 00:00", "2021-03-04 00:15")) << text;
    EXPECT_EQ(load.period_hours, 0.25) << text;
  }
  EXPECT_THAT(load_of("date,hour,MW\n44260,0,3\n44259,23,2").times,
              ElementsAre("2021-03-04 23:00", "2021-03-05 00:00"));
  EXPECT_THAT(load_of("hour,MW\n1,44259.5\n2,44260").values, ElementsAre(44259.5, 44260));
}

TEST(DemandFile, DaysMayBeRowsOrColumns) {
  for (const char* text : {"day,h1,h2\n2,3,4\n1,1,2", "hour,2021-03-05,2021-03-04\n1,3,1\n2,4,2",
                           "hour,load\n1,1\n2,2\n1,3\n2,4", "day,hour,load\nMon,1,1\nMon,2,2\nTue,1,3\nTue,2,4"}) {
    EXPECT_THAT(load_of(text).values, ElementsAre(1, 2, 3, 4)) << text;
  }
}

TEST(DemandFile, MindsChangesOfTheClock) {
  for (const char* text : {
           "t,MW\n2021-03-14 00:00,1\n2021-03-14 01:00,2\n2021-03-14 03:00,3\n2021-03-14 04:00,4\n2021-03-14 05:00,5",
           "t,MW\n2021-11-07 00:00,1\n2021-11-07 01:00,2\n2021-11-07 01:00,3\n2021-11-07 02:00,4\n2021-11-07 03:00,5",
           "t,MW\n2021-11-07 03:00,5\n2021-11-07 02:00,4\n2021-11-07 01:00,3\n2021-11-07 01:00,2\n2021-11-07 00:00,1",
           "t,MW\n2021-11-07 01:00,1\n2021-11-07 01:30,2\n2021-11-07 01:00,3\n2021-11-07 01:30,4\n2021-11-07 02:00,5",
           "date,hour,MW\n2021-11-07,23,1\n2021-11-07,24,2\n2021-11-07,25,3\n2021-11-08,1,4\n2021-11-08,2,5",
           ("t,MW\n2021-10-31T02:00+01:00,3\n2021-10-31T01:00+02:00,1\n2021-10-31T02:00+02:00,2\n"
            "2021-10-31T03:00+01:00,4\n2021-10-31T04:00+01:00,5"),
       }) {
    const Load load = load_of(text);
    EXPECT_THAT(load.values, ElementsAre(1, 2, 3, 4, 5)) << text;
    EXPECT_THAT(load.notices, Not(HasSubstr("missing"))) << text;
  }
}

TEST(DemandFile, OptionsChooseColumnsZonesAndDates) {
  const std::string wide =
      "time,A,B,C c\n2021-03-04 23:00,1,10,100\n2021-03-05 00:00,2,20,200\n2021-03-05 01:00,3,30,x";
  EXPECT_THAT(load_of(wide, {.demand_columns = {"a", "B"}}).values, ElementsAre(11, 22, 33));
  EXPECT_THAT(load_of(wide, {.demand_columns = {"all"}, .demand_range = "1..2"}).values, ElementsAre(111, 222));
  EXPECT_THAT(load_of(wide, {.demand_columns = {"A"}, .demand_range = "2021-03-05"}).values, ElementsAre(2, 3));
  EXPECT_THAT(load_of(wide, {.demand_columns = {"cc"}, .demand_range = "..2021-03-05 00:00"}).values,
              ElementsAre(100, 200));
  EXPECT_THAT(load_of("hour,area,MW\n1,N,5\n1,S,6\n2,N,7\n2,S,8", {.demand_columns = {"S"}}).values, ElementsAre(6, 8));
  EXPECT_REFUSED(load_of(wide, {.demand_columns = {"D"}}), "there are 'A', 'B' and 'C c'");
  EXPECT_REFUSED(load_of(wide, {.demand_columns = {"A", "a"}}), "twice");
  EXPECT_REFUSED(load_of(wide, {.demand_columns = {"A"}, .demand_range = "2022-01"}), "runs from 2021-03-04 23:00");
  EXPECT_REFUSED(load_of(wide, {.demand_columns = {"A"}, .demand_range = "2..4"}), "beyond the file's 3 periods");
  EXPECT_REFUSED(load_of(wide, {.demand_columns = {"A"}, .demand_range = "03/04/2021"}), "takes a date such as");
  EXPECT_REFUSED(imports::given_demands({.demand = 5, .demand_range = "1"}), "part of a load file");
}

TEST(DemandFile, NamesWhatItLeavesOutOrDoubts) {
  for (const auto& [text, notice] : Messages{
           {"410\n\n435\n475\n480", "row 2 is empty"},
           {"hour,load\n1,410\n2,435\n4,475", "hour 3 is missing between rows 3 and 4"},
           {"hour,load,price\n1,410,9\n2,435,8", "not read: 'price'"},
           {"when,load\n03/04/2021 00:00,410\n03/04/2021 01:00,435", "is read as 2021-03-04"},
           {"time,load\n00:00,1\n00:05,2\n00:07,3\n00:10,4\n00:15,5\n00:20,6", "unlike the others"},
           {"100\n200\n300\n600", "sum of the others"},
       }) {
    EXPECT_THAT(load_of(text).notices, HasSubstr(notice)) << text;
  }
  EXPECT_EQ(load_of("hour,demand\n1,410\n2,435").notices, "");
}

TEST(DemandFile, RefusesWhatIsWrongOrInDoubt) {
  for (const auto& message : Messages{
           {"hour,demand\n1,\n2,435", "the cell is empty"},
           {"hour,demand\n1,410\n2,435\n2,436\n3,475", "row 4: hour 2 occurs twice, here and in row 3"},
           {"hour,demand\n1,410\nsoon,435", "'soon' is not a time"},
           {"hour,Load (%)\n1,41\n2,43", "must be in MW"},
           {"hour,price ($/MWh)\n1,41\n2,43", "must be in MW"},
           {"hour,load forecast,actual load\n1,41,42\n2,43,44", "several columns could be the demand"},
           {"hour,zone,load\n1,N,5\n1,S,6\n2,N,7", "no row for 'S'"},
           {"hello", "no demands"},
       }) {
    EXPECT_REFUSED(load_of(message.first), message.second) << message.first;
  }
}

TEST(DemandFile, APointAmongWholeHundredsIsInDoubt) {
  for (const char* text : {"hour;demand\n1;989\n2;1.023", "989\n1.023", "955;989;1.023"}) {
    EXPECT_REFUSED(load_of(text), "may mean 1.023 or 1023") << text;
  }
  EXPECT_THAT(load_of("989\n923.125").values, ElementsAre(989, 923.125));
  EXPECT_THAT(load_of("hour;load\n1;989,5\n2;1.023").values, ElementsAre(989.5, 1023));
}

}  // namespace
}  // namespace gridswarm::testing
