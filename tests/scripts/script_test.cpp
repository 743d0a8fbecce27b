#include "host/scripts/script.hpp"

#include <gtest/gtest.h>

namespace gridswarm::testing {
namespace {

TEST(Script, FollowsMatlabsRulesOfSpacesAndPrecedence) {
  for (const auto& [text, values] : std::vector<std::pair<std::string, std::vector<double>>>{
           {"[1 -2, 3 - 4, 5-6 +7]", {1, -2, -1, -1, 7}},
           {"[-2^2 2^-1 2^3^2 (1 -2) 1/4*2]", {-4, 0.5, 64, -1, 0.5}},
           {"[1 2; 3 4]'", {1, 3, 2, 4}},
           {"2.*[1 ... more\n 2]./[4 8]", {0.5, 0.5}},
           {"[[1; 2] [3; 4]; 5:6]", {1, 3, 2, 4, 5, 6}},
       }) {
    EXPECT_EQ(scripts::run_script("x = " + text).variables.at("x").value().values, values) << text;
  }
}

}  // namespace
}  // namespace gridswarm::testing
