#include <fmt/format.h>

#include "gridswarm/export.hpp"
#include "gridswarm/names.hpp"
#include "host/cli/command.hpp"
#include "host/cli/terminal.hpp"

namespace gridswarm::cli {
namespace {

void print_selftest(const SelfTest& all) {
  const auto millions = [](double value) { return fmt::format("{:.2f}", value / 1e6); };
  TerminalTable table({"name", "backend", "hardware", "same bits", ">de, eld40", ">de, eld15", ">auto, eld40"});
  for (const DeviceTest& test : all.devices) {
    table.add({test.device.name, name_of(test.device.backend), test.hardware,
               fmt::format("{} of {}", test.comparisons - test.failures.size(), test.comparisons),
               millions(test.evaluations_per_second), millions(test.evaluations_per_second_with_losses),
               millions(test.evaluations_per_second_of_auto)});
  }
  table.print();
  print_line("\nRates are in millions of evaluations a second, by gridswarm " GRIDSWARM_VERSION ".");
  print_line(all.passed ? "The self-test passed." : "The self-test failed.");
}

Status run_selftest(const Arguments& arguments) {
  const SelfTest test = selftest(notice);
  if (arguments.has("--json")) {
    print(selftest_to_json(test));
  } else {
    print_selftest(test);
  }
  return test.passed ? kDone : kAnswerIsNo;
}

}  // namespace

Command selftest_command() {
  return {"selftest",
          "Compare every algorithm on each GPU and CPU target bit for bit, then time them",
          "gridswarm selftest",
          {},
          run_selftest};
}

}  // namespace gridswarm::cli
