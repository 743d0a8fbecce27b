// What is saved and drawn of a dispatch, on cases that are small enough to work out by hand.
#include <gmock/gmock.h>
#include <unistd.h>

#include <filesystem>

#include "gridswarm/export.hpp"
#include "gridswarm/figures.hpp"
#include "host/tables/document.hpp"
#include "host/text/files.hpp"
#include "host/text/json.hpp"
#include "tests/support/shared_data.hpp"

namespace gridswarm {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

/// The line is full in both half-hours. The store takes the 10 MW that are left in the first, and returns them.
Case two_buses() {
  return case_from_json(R"({"format": "gridswarm-case/2", "name": "pair", "demand": [40, 90], "period_hours": 0.5,
    "times": ["08:00", "08:30"],
    "units": [{"name": "=coal", "bus": "N", "p_min": 0, "p_max": 200, "c0": 0, "c1": 10, "c2": 0},
              {"name": "gas", "bus": "S", "p_min": 10, "p_max": 60, "c0": 0, "c1": 30, "c2": 0, "commitment": {}}],
    "storage": [{"name": "cell", "bus": "S", "p_max": 20, "energy_max": 8, "energy_initial": 0}],
    "network": {"buses": [{"name": "N"}, {"name": "S", "load": 1}],
                "lines": [{"from": "N", "to": "S", "reactance": 0.125, "limit": 50}]}})");
}

Proof two_buses_proof() { return {.cost = 950, .solution = {50, 0, -10, 50, 30, 10}, .prices = {{10, 30}, {10, 30}}}; }

/// Its run leaves the store idle, which costs 100 more than the proof's dispatch.
Result two_buses_result(const std::string& algorithm) {
  gridswarm::Run run{.objective = 1050, .feasible = true, .cost = 1050};
  run.solution = {40, 0, 0, 50, 40, 0};
  Result result{.runs = {run}, .best = 0, .prices = {{10, 10}, {10, 30}}};
  result.settings = resolve(builtin_case("eld3"), {.algorithm = algorithm});
  return result;
}

text::Json figure_called(const std::string& name, const text::Json& described) {
  for (const text::Json& figure : described["figures"]) {
    if (figure["name"] == name) return figure;
  }
  throw std::runtime_error("there is no figure called " + name);
}

text::Json mark_called(const std::string& label, const text::Json& figure) {
  for (const text::Json& mark : figure["panels"][0]["marks"]) {
    if (mark["label"] == label) return mark;
  }
  return {};
}

class SavedDispatch : public ::testing::Test {
 protected:
  void SetUp() override { std::filesystem::create_directories(folder_); }
  void TearDown() override { std::filesystem::remove_all(folder_); }
  [[nodiscard]] std::string path(const std::string& name) const { return folder_ / name; }

 private:
  std::filesystem::path folder_ = ::testing::TempDir() + "saved-dispatch-" + std::to_string(getpid());
};

TEST_F(SavedDispatch, CsvHasOutputsBusesAndLines) {
  save({.out = path("d.csv")}, two_buses(), two_buses_proof());
  EXPECT_EQ(text::read_file(path("d.csv")),
            "period,index,name,output_mw,time,kind,bus,to_bus,cost,price,stored_mwh,flow_mw,limit_mw\n"
            "1,1,'=coal,50,08:00,unit,N,,250,10,,,\n"
            "1,2,gas,0,08:00,unit,S,,0,30,,,\n"
            "1,3,cell,-10,08:00,storage,S,,0,30,5,,\n"
            "1,,N,,08:00,bus,N,,,10,,,\n"
            "1,,S,,08:00,bus,S,,,30,,,\n"
            "1,,N-S,,08:00,line,N,S,,,,50,50\n"
            "2,1,'=coal,50,08:30,unit,N,,250,10,,,\n"
            "2,2,gas,30,08:30,unit,S,,450,30,,,\n"
            "2,3,cell,10,08:30,storage,S,,0,30,0,,\n"
            "2,,N,,08:30,bus,N,,,10,,,\n"
            "2,,S,,08:30,bus,S,,,30,,,\n"
            "2,,N-S,,08:30,line,N,S,,,,50,50\n");
}

TEST_F(SavedDispatch, WorkbookHasThreeSheets) {
  save({.out = path("d.xlsx")}, two_buses(), two_buses_proof());
  const std::vector<tables::Grid> sheets = tables::read_document(path("d.xlsx")).sheets;
  ASSERT_EQ(sheets.size(), 3U);
  EXPECT_EQ(sheets[0].row_text(1), "1 1 =coal 50 08:00 unit N 250 10");
  EXPECT_EQ(sheets[1].row_text(4), "2 08:30 S 30");
  EXPECT_EQ(sheets[2].row_text(2), "2 08:30 N-S N S 50 50");
}

TEST_F(SavedDispatch, AwkwardTextDoesNotDisturbReadingBack) {
  Case system = two_buses();
  system.times = {"1,5", "# <b>&\"[x]"};
  system.units[1].name = "total";
  system.storage[0].name = "007";
  Proof proof = two_buses_proof();
  proof.solution = {1.234, 0.1 + 0.2, -1e-300, 1.0 / 3, 30.125, 10};
  for (const char* name : {"d.csv", "d.xlsx"}) {
    system.units[0].name = name == std::string("d.csv") ? "_x0041_ Süd" : "_x0041_ \x01 Süd";
    save({.out = path(name)}, system, proof);
    const auto unexpected = [](const Notice& notice) { ADD_FAILURE() << notice.message().parts().at(0).text; };
    EXPECT_EQ(read_solution(system, path(name), unexpected).values, proof.solution) << name;
  }
  EXPECT_EQ(tables::read_document(path("d.xlsx")).sheets[0].cell(1, 2).substr(0, 8), "_x0041_ ");
}

TEST_F(SavedDispatch, OnlyAutoHandsOnTheCheaperDispatch) {
  const OptimalityGap gap{.cheaper = two_buses_proof()};
  save({.out = path("auto.csv"), .plot = path("auto.svg")}, two_buses(), two_buses_result("auto"), gap);
  EXPECT_THAT(text::read_file(path("auto.csv")), HasSubstr("1,3,cell,-10,08:00,storage,S,,0,30,5"));
  EXPECT_THAT(text::read_file(path("auto.svg")), HasSubstr("that of the proof, which costs 950"));
  save({.out = path("de.csv")}, two_buses(), two_buses_result("de"), gap);
  EXPECT_THAT(text::read_file(path("de.csv")), HasSubstr("1,3,cell,0,08:00,storage,S,,0,10,0"));
}

TEST_F(SavedDispatch, PricesOfAnotherCaseAreRefused) {
  Proof proof = two_buses_proof();
  proof.prices[1].pop_back();
  for (const OutputFiles& files : {OutputFiles{.out = path("d.csv")}, OutputFiles{.plot = path("d.svg")}}) {
    EXPECT_THAT([&] { save(files, two_buses(), proof); }, ThrowsMessage<InputError>(HasSubstr("a price for each bus")));
  }
}

TEST_F(SavedDispatch, EveryReferenceSolutionIsDrawnAndReadBackToTheBit) {
  const auto folder = testing::shared_path("grid/");
  if (!folder) GTEST_SKIP() << "GRIDSWARM_SHARED is not set";
  const text::Json references = text::parse_json(text::read_file(*folder + "solutions.json"));
  for (const auto& [name, reference] : references.items()) {
    const Case system = case_from_json(text::read_file(*folder + name + ".json"));
    Proof proof{.cost = reference["cost"].get<double>()};
    for (const text::Json& entry : reference["solution"]) {
      for (const text::Json& output : entry) proof.solution.push_back(output.get<double>());
    }
    if (reference.contains("prices")) reference["prices"].get_to(proof.prices);
    for (const char* file : {"d.csv", "d.xlsx"}) {
      save({.out = path(file)}, system, proof);
      EXPECT_EQ(read_solution(system, path(file)).values, proof.solution) << name << " " << file;
    }
    const tables::Grid schedule = tables::read_document(path("d.xlsx")).sheets[0];
    std::size_t column = 0;
    while (column < schedule.width(0) && schedule.cell(0, column) != "cost") ++column;
    double cost = 0;
    for (std::size_t row = 1; row < schedule.rows(); ++row) cost += schedule.number(row, column);
    EXPECT_NEAR(cost, *proof.cost, 0.01) << name;
    EXPECT_THAT(draw(system, proof, FigureFormat::kSvg), HasSubstr("The best dispatch on")) << name;
  }
}

TEST(DispatchJson, HasPricesFlowsAndStoredEnergy) {
  const text::Json proof = text::parse_json(proof_to_json(two_buses(), two_buses_proof()));
  EXPECT_EQ(proof["prices"], text::parse_json("[[10, 30], [10, 30]]"));
  EXPECT_EQ(proof["flows"], text::parse_json("[[50], [50]]"));
  EXPECT_EQ(proof["stored_energy"], text::parse_json("[[5], [0]]"));
  EXPECT_EQ(proof["times"], text::parse_json(R"(["08:00", "08:30"])"));
  EXPECT_EQ(proof["period_hours"], 0.5);

  const text::Json result =
      text::parse_json(result_to_json(two_buses(), two_buses_result("auto"), {.cheaper = two_buses_proof()}));
  EXPECT_EQ(result["flows"], text::parse_json("[[40], [50]]"));
  EXPECT_EQ(result["cheaper"], text::parse_json(R"({"cost": 950, "solution": [[50, 0, -10], [50, 30, 10]]})"));
}

TEST(DispatchJson, HasOnlyWhatTheCaseHas) {
  const Proof priced{.cost = 8234, .solution = {300, 400, 150}, .prices = {{14.72}}};
  const text::Json plain = text::parse_json(proof_to_json(builtin_case("eld3"), priced));
  EXPECT_EQ(plain["prices"], text::parse_json("[[14.72]]"));
  for (const char* key : {"flows", "stored_energy", "times", "period_hours"}) EXPECT_FALSE(plain.contains(key)) << key;
  const text::Json unsolved = text::parse_json(proof_to_json(two_buses(), {}));
  for (const char* key : {"prices", "flows", "stored_energy"}) EXPECT_TRUE(unsolved.at(key).is_null()) << key;
}

TEST(DispatchFigures, ShowPricesStorageCongestionAndCommitment) {
  const text::Json all = text::parse_json(draw(two_buses(), two_buses_proof(), FigureFormat::kJson));
  EXPECT_THAT(figure_called("schedule", all)["caption"].get<std::string>(), HasSubstr(" $."));
  EXPECT_THAT(mark_called("bus S", figure_called("prices", all))["y"], ElementsAre(30, 30, 30, 30));
  EXPECT_THAT(mark_called("cell", figure_called("storage", all))["y"], ElementsAre(0, 5, 0));
  EXPECT_THAT(mark_called("N-S", figure_called("congestion", all))["y"], ElementsAre(100, 100, 100, 100));
  EXPECT_THAT(mark_called("off", figure_called("commitment", all))["x"], ElementsAre(0.5, 1.5));
  EXPECT_THAT(mark_called("on", figure_called("commitment", all))["x"], ElementsAre(1.5, 2.5));
}

TEST(DispatchFigures, NameASharedDateOnce) {
  Case system = two_buses();
  system.times = {"2025-03-04T08:00", "2025-03-04T08:30"};
  const text::Json all = text::parse_json(draw(system, two_buses_proof(), FigureFormat::kJson));
  const text::Json axis = figure_called("prices", all)["panels"][0]["x"];
  EXPECT_EQ(axis["title"], "Time on 2025-03-04");
  EXPECT_EQ(axis["named_ticks"], text::parse_json(R"([[1, "08:00"], [2, "08:30"]])"));
}

TEST(DispatchFigures, KeepHeatApartFromPower) {
  const Case system = case_from_json(R"({"format": "gridswarm-case/2", "name": "town", "demand": [30, 40],
    "heat_demand": 25, "units": [{"p_min": 0, "p_max": 50, "c0": 0, "c1": 1, "c2": 0}],
    "chp_units": [{"c0": 0, "c1": 1, "c2": 0, "h1": 0, "h2": 0, "ph": 0, "region": [[10, 0], [40, 0], [10, 60]]}]})");
  const Proof proof{.cost = 70, .solution = {15, 15, 25, 20, 20, 25}};
  const text::Json all = text::parse_json(draw(system, proof, FigureFormat::kJson));
  EXPECT_EQ(figure_called("schedule", all)["panels"][0]["y"]["high"], 40);
  EXPECT_EQ(figure_called("heat", all)["panels"][0]["y"]["high"], 25);
  const text::Json points = mark_called("operating point", figure_called("regions", all));
  EXPECT_THAT(points["x"], ElementsAre(25, 25));
  EXPECT_THAT(points["y"], ElementsAre(15, 20));
}

}  // namespace
}  // namespace gridswarm
