// CTest also runs the suites named SameBits* under softgpu.
#include "kernels/registry/registry.hpp"
#include "tests/search/every_backend.hpp"
#include "tests/support/random_day.hpp"

namespace gridswarm::testing {
namespace {

// The host would solve these small days alone, and leave the kernels of `auto` nothing to do.
const std::map<std::string, double> kNoHostSearch = {{"work", 0}};

TEST(SameBitsOnDays, ForEveryAlgorithm) {
  int turn = 0;
  for (const kernels::AlgorithmEntry& entry : kernels::algorithms()) {
    if (!entry.description.solves(kernels::Domain::kDay)) continue;
    ++turn;
    expect_same_bits_everywhere(random_day(turn, 4, 4, kEveryFeature, Pace::kSteep),
                                {.algorithm = entry.description.name,
                                 .runs = 2,
                                 .population = 9,
                                 .iterations = 3,
                                 .constraints = static_cast<Constraints>(turn % 4)});
  }
}

TEST(SameBitsOnDays, ForAutoAndARepairWithEachFeature) {
  for (unsigned feature = 1; feature < kEveryFeature; feature *= 2) {
    SCOPED_TRACE(feature);
    const Case system = random_day(feature, 4, 6, feature, Pace::kSteep);
    expect_same_bits_everywhere(system, {.runs = 1, .population = 9, .iterations = 3, .parameters = kNoHostSearch});
    expect_same_bits_everywhere(system, {.algorithm = "de", .runs = 2, .population = 13, .iterations = 3});
  }
}

TEST(SameBitsOnDays, ForTheBuiltInDays) {
  for (const char* name : {"ded5", "ded10"}) {
    expect_same_bits_everywhere(builtin_case(name),
                                {.runs = 1, .population = 5, .iterations = 3, .parameters = kNoHostSearch});
  }
}

TEST(SameBitsOnDays, ForOtherObjectives) {
  const Case system = random_day(7, 4, 5, kValves | kLosses | kEmissionCap);
  for (const Objective objective : {Objective::kEmission, Objective::kLoss}) {
    expect_same_bits_everywhere(
        system, {.runs = 1, .population = 5, .iterations = 3, .parameters = kNoHostSearch, .objective = objective});
  }
}

}  // namespace
}  // namespace gridswarm::testing
