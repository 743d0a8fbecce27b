// Runs the tests that equations.hpp declares, and checks that no algorithm lacks one.
#include "tests/algorithms/equations.hpp"

#include <gmock/gmock.h>

#include "tests/algorithms/listed_algorithms.hpp"

namespace gridswarm::testing {
namespace {

/// Sizes are mostly odd, so that the last vector of a population is part full on every CPU target.
std::vector<Scenario> common_scenarios() {
  Landscape fixed = rippled_bowl(5);
  fixed.low[2] = fixed.high[2] = 0.7;
  Landscape holed = lopsided_bowl(3);
  holed.objective = [bowl = holed.objective](const Point& x) {
    if (x[0] > 3) return std::numeric_limits<double>::quiet_NaN();
    return x[1] < -2 ? -kWorstValue : bowl(x);
  };
  return {{"a bowl", lopsided_bowl(7), 13, 24},
          {"ripples, with many members", rippled_bowl(3), 37, 12},
          {"terraces", terraced_bowl(4), 11, 21},
          {"unit coordinates", rippled_bowl(6), 9, 12, Coordinates::kUnit},
          {"more coordinates than members", rippled_bowl(17), 5, 6},
          {"a fixed coordinate", fixed, 7, 10},
          {"regions without a finite value", holed, 10, 12},
          {"the smallest search", lopsided_bowl(1), 4, 1}};
}

/// The seed and the run's number use all their bits, since both address the random numbers.
Settings settings_for(const std::string& algorithm, const Scenario& scenario, ParameterValues parameters, int repeat) {
  for (const auto& [name, value] : scenario.parameters) parameters[name] = value;
  return {.algorithm = algorithm,
          .first_run = std::int64_t{70'001} * repeat,
          .seed = 0x9E3779B97F4A7C15 * static_cast<std::uint64_t>(repeat) + 1,
          .population = scenario.population,
          .iterations = scenario.generations,
          .parameters = parameters,
          .coordinates = scenario.coordinates};
}

class Equations : public ::testing::Test {};

class AlgorithmEquations : public Equations {
 public:
  AlgorithmEquations(std::string algorithm, Reference reference, ParameterValues other, std::vector<Scenario> extra)
      : algorithm_(std::move(algorithm)),
        reference_(std::move(reference)),
        other_(std::move(other)),
        scenarios_(std::move(extra)) {
    std::ranges::copy(common_scenarios(), std::inserter(scenarios_, scenarios_.begin()));
  }

  void TestBody() override {
    for (const auto& [name, usual] : resolve(Function{"sphere", 2}, {.algorithm = algorithm_}).parameters) {
      EXPECT_TRUE(other_.contains(name) && other_.at(name) != usual) << "give the test another value of " << name;
    }
    for (const Scenario& scenario : scenarios_) {
      for (int repeat = 0; repeat < kRepeats; ++repeat) {
        const bool usual = repeat % 2 == 0 || other_.empty();
        try {
          follow_run(scenario.landscape,
                     settings_for(algorithm_, scenario, usual ? ParameterValues() : other_, repeat));
        } catch (const Mismatch& mismatch) {
          FAIL() << scenario.name << ", repeat " << repeat << (usual ? "" : " with the other parameters") << ", "
                 << mismatch.what();
        }
      }
    }
    for (const auto& [name, outcomes] : branches_) {
      EXPECT_EQ(outcomes.size(), 2) << "'" << name << "' is always " << (*outcomes.begin() ? "true" : "false")
                                    << "; add a scenario for it";
    }
  }

 private:
  static constexpr int kRepeats = 8;

  /// Throws Mismatch at the first difference.
  void follow_run(const Landscape& landscape, const Settings& settings) {
    const Recording recording = record_search(landscape, settings);
    Replay replay(landscape, settings, recording, branches_);
    reference_(replay);
    replay.finish();
  }

  std::string algorithm_;
  Reference reference_;
  ParameterValues other_;
  std::vector<Scenario> scenarios_;
  BranchLog branches_;
};

std::map<std::string, Reference>& references() {
  static std::map<std::string, Reference> by_algorithm;
  return by_algorithm;
}

TEST_F(Equations, EveryAlgorithmHasThem) {
  ASSERT_THAT(listed_algorithms(), ::testing::IsSupersetOf({"auto", "de"}));
  for (const std::string& name : listed_algorithms()) {
    EXPECT_TRUE(references().contains(name)) << name << " has no test of its equations; see equations.hpp";
  }
}

/// This shows that the comparison can fail, even between close relatives.
TEST_F(Equations, ThoseOfOneAlgorithmFitNoOther) {
  const Scenario scenario = common_scenarios().front();
  for (const auto& [algorithm, own] : references()) {
    const Settings settings = settings_for(algorithm, scenario, {}, 1);
    const Recording recording = record_search(scenario.landscape, settings);
    for (const auto& [other, reference] : references()) {
      if (other == algorithm || std::set{algorithm, other} == std::set<std::string>{"icpo", "icpo3"}) continue;
      BranchLog branches;
      Replay replay(scenario.landscape, settings, recording, branches);
      EXPECT_THROW(reference(replay), Mismatch) << "the equations of " << other << " fit " << algorithm;
    }
  }
}

/// The known answers that come with Random123 (Salmon et al. 2011).
TEST_F(Equations, TheirGeneratorIsPhilox) {
  EXPECT_EQ(plain_philox({0, 0, 0, 0}, 0), (PhiloxWords{0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8}));
  EXPECT_EQ(plain_philox({0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344}, 0x299f31d0'a4093822),
            (PhiloxWords{0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1}));
}

}  // namespace

EquationsTest::EquationsTest(const std::string& algorithm, const Reference& reference, const ParameterValues& other,
                             const std::vector<Scenario>& extra) {
  references()[algorithm] = reference;
  std::string name = algorithm;
  std::ranges::replace(name, '-', '_');
  ::testing::RegisterTest("Equations", name.c_str(), nullptr, nullptr, __FILE__, __LINE__,
                          [=]() -> Equations* { return new AlgorithmEquations(algorithm, reference, other, extra); });
}

}  // namespace gridswarm::testing
