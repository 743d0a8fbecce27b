// Calls the library from several threads at once. .ci/threads runs this under the thread sanitizer.
#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <future>
#include <latch>

#include "gridswarm/check.hpp"
#include "gridswarm/error.hpp"
#include "gridswarm/front.hpp"
#include "gridswarm/minimize.hpp"
#include "gridswarm/prove.hpp"
#include "gridswarm/study.hpp"
#include "host/text/files.hpp"

namespace gridswarm::testing {
namespace {

/// Every part of the public interface, on a case that the threads share. Gives what must not depend on the others.
std::vector<double> use_everything(const Case& shared, const std::string& folder) {
  const Execution execution{.threads = 2};
  const Settings brief{.runs = 3, .iterations = 20};
  std::vector<double> found;

  const Result result = solve(shared, brief, execution);
  found.push_back(check(shared, result.runs.at(*result.best).solution).cost);
  found.push_back(prove(shared).lower_bound);
  found.push_back(solve(load_problem("rastrigin", {.dimension = 4}), brief, execution).summary->mean);
  // So large that two threads share the one run.
  const Settings wide{.algorithm = "de", .runs = 1, .population = 256, .iterations = 1};
  found.push_back(solve(Function{"sphere", 256}, wide, execution).summary->mean);
  found.push_back(front(builtin_case("eed6"), {.points = 3, .search = brief}, execution).points.at(0).cost);
  const auto first_variable = [](std::span<const double> points, std::span<double> values) {
    std::ranges::copy(points, values.begin());
  };
  found.push_back(minimize(first_variable, {{0}, {1}}, brief, execution).summary->mean);

  const Study study{.problems = {"eld3", "eld6"}, .algorithms = {"de", "pso", "gwo"}, .adjust = [](Settings& settings) {
                      settings.runs = 3;
                      settings.iterations = 2;
                    }};
  run_study(study, folder, execution);
  found.push_back(static_cast<double>(std::hash<std::string>()(write_report({folder}, folder))));

  text::write_file_atomically(folder + "/units.csv", "p_min;p_max;c0;c1;c2\n10;90,5;1;2;0,5\n");
  const Problem table = load_problem(folder + "/units.csv", {.demand = 50});
  found.push_back(case_from_json(case_to_json(std::get<Case>(table))).units.at(0).p_max);
  EXPECT_THROW(load_problem("eld41"), InputError);
  return found;
}

TEST(Threads, CallsAtOnceGiveWhatOneCallGives) {
  constexpr int kThreads = 3;
  const std::string root = ::testing::TempDir() + "gridswarm-threads-" + std::to_string(::getpid());
  const Case shared{.demand = {850},
                    .units = {{.p_min = 100, .p_max = 600, .cost = {561, 7.92, 0.0016, 0, 300, 0.03}},
                              {.p_min = 100, .p_max = 400, .cost = {310, 7.85, 0.0019, 0, 200, 0.04}}}};
  // The threads go first, so that they also race to fill whatever the library sets up on its first use.
  std::latch gate(kThreads);
  std::vector<std::future<std::vector<double>>> calls(kThreads);
  for (int k = 0; k < kThreads; ++k) {
    calls[k] = std::async(std::launch::async, [&, k] {
      gate.arrive_and_wait();
      return use_everything(shared, root + "/" + std::to_string(k));
    });
  }
  for (const auto& call : calls) call.wait();
  const std::vector<double> alone = use_everything(shared, root + "/alone");
  for (auto& call : calls) EXPECT_EQ(call.get(), alone);
  std::filesystem::remove_all(root);
}

}  // namespace
}  // namespace gridswarm::testing
