#include "host/study/node.hpp"

#include <gtest/gtest.h>

namespace gridswarm::study {
namespace {

/// For each rank, the device that it claims, with a star if it is shared; or a dash.
std::string claims(const std::vector<std::vector<std::string>>& seen) {
  std::string all;
  for (std::size_t rank = 0; rank < seen.size(); ++rank) {
    const std::optional<DeviceClaim> claim = claim_device(seen, rank);
    all += claim ? seen[rank][claim->place] + (claim->is_shared ? "*" : "") : "-";
  }
  return all;
}

TEST(Node, GivesEachRankTheOnlyDeviceThatItSees) { EXPECT_EQ(claims({{"a"}, {"b"}, {"c"}}), "abc"); }

TEST(Node, DealsOutDevicesThatAllRanksSee) {
  EXPECT_EQ(claims({{"a", "b"}, {"a", "b"}, {"a", "b"}, {"a", "b"}}), "aba*b*");
  EXPECT_EQ(claims({{"a", "b"}, {"b", "a"}}), "ab");
}

TEST(Node, LeavesADeviceToTheRankThatHasNoOther) { EXPECT_EQ(claims({{"a", "b"}, {}, {"a"}}), "b-a"); }

}  // namespace
}  // namespace gridswarm::study
