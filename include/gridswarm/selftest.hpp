// Checks that every device of this machine gives the same bits as the portable CPU code, and times each.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "gridswarm/catalogue.hpp"

namespace gridswarm {

struct DeviceTest {
  DeviceInfo device;
  std::string hardware;  ///< Such as "sm_90, 80 GiB" or "16 threads".
  std::size_t comparisons = 0;
  std::vector<std::string> failures;  ///< The comparisons that differed, such as "pso on ackley".

  double evaluations_per_second = 0;              ///< Of `de` on eld40.
  double evaluations_per_second_with_losses = 0;  ///< Of `de` on eld15.
  double evaluations_per_second_of_auto = 0;      ///< Of `auto` on eld40.
};

struct SelfTest {
  bool passed = true;
  std::vector<DeviceTest> devices;
};

/// Takes a few seconds for each device. `on_notice` is told of each failure as it is found.
SelfTest selftest(const NoticeHandler& on_notice = {});

}  // namespace gridswarm
