// A user's program, written against the C++ library of release 0.1.0. It is frozen: later code must compile and pass
// it. It fills structs both by name and by position, as such programs do. Expected values follow from the equations in
// the comments, apart from `released_solution`, which that release printed.
#include <cmath>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <gridswarm/case.hpp>
#include <gridswarm/check.hpp>
#include <gridswarm/error.hpp>
#include <gridswarm/front.hpp>
#include <gridswarm/functions.hpp>
#include <gridswarm/minimize.hpp>
#include <gridswarm/problem.hpp>
#include <gridswarm/prove.hpp>
#include <gridswarm/solve.hpp>
#include <gridswarm/study.hpp>
#include <source_location>

namespace {

namespace gs = gridswarm;

int failures = 0;

void expect(bool holds, const std::source_location& place = std::source_location::current()) {
  if (holds) return;
  std::fprintf(stderr, "%s:%u: this does not hold\n", place.file_name(), place.line());
  ++failures;
}

bool near(double value, double expected, double tolerance = 1e-3) { return std::abs(value - expected) <= tolerance; }

template <class Expected, class Call>
bool throws(const Call& call) {
  try {
    call();
  } catch (const Expected& error) {
    const gs::Error& ours = error;
    const std::runtime_error& standard = ours;
    return !std::string(standard.what()).empty();
  }
  return false;
}

gs::Execution on_cpu() { return {.backend = gs::Backend::kCpu}; }

/// At 200 MW the incremental costs 2 + 0.02 a and 3 + 0.04 b are equal at (150, 50), which costs 875 and emits 462.5.
/// The least emission is 160, at (40, 160).
gs::Case pair() {
  const gs::Unit a{"A", 10, 200, {100, 2, 0.01, 0, 0, 0}, {}, {}, {}, {}, {}, gs::Emission{0, 0, 0.02, 0, 0, {}}};
  const gs::Unit b{.name = "B",
                   .p_min = 20,
                   .p_max = 180,
                   .cost = {.c0 = 50, .c1 = 3, .c2 = 0.02},
                   .emission = gs::Emission{.e2 = 0.005}};
  return {"pair",       "two units",  "this program",
          {200},        {a, b},       std::nullopt,
          std::nullopt, std::nullopt, gs::Reference{875, "proven", "by hand"}};
}

void cases() {
  gs::Case system = pair();
  system.units[0].fuels = {gs::Fuel{10, 100, {1, 2}}, gs::Fuel{.p_min = 100, .p_max = 200, .cost = {.c1 = 3}}};
  system.units[1].zones = {gs::Zone{60, 70}};
  system.units[1].ramp_up = 30;
  system.units[1].ramp_down = 40;
  system.units[1].p_previous = 50;
  system.emission_max = 900;
  system.loss = gs::Loss{100, {{0.01, 0}, {0, 0.02}}, {0.01, 0.02}, 0.005};
  system.wind = gs::Wind{0.1, {gs::WindFarm{"Hill", 1, {15}}}};
  gs::validate(system);
  const gs::Case again = gs::case_from_json(gs::case_to_json(system), "text");
  expect(again.units[0].fuels[1].cost.c1 == 3 && again.units[1].zones[0].high == 70 && again.units[1].ramp_down == 40);
  expect(again.loss->base_mva == 100 && again.loss->b0[1] == 0.02 && again.wind->farms[0].p_max[0] == 15);
  // 100 (0.01 1.5^2 + 0.02 0.5^2 + 0.015 + 0.01 + 0.005)
  expect(near(gs::check(again, std::vector<double>{150, 50, 0}).loss, 5.75));

  expect(gs::builtin_case_names().size() >= 19 && gs::builtin_case("eld40").units.size() == 40);
  system.units[0].p_min = 500;
  expect(throws<gs::InputError>([&] { gs::validate(system); }));
  expect(throws<gs::InputError>([] { gs::case_from_json("{"); }));
}

void checking() {
  const gs::Assessment good = gs::check(pair(), std::vector<double>{150, 50});
  expect(good.feasible && good.violations.empty() && near(good.objective, 875) && near(good.cost, 875));
  expect(near(good.emission, 462.5) && good.loss == 0 && good.imbalance == 0);
  const gs::Assessment bad = gs::check(pair(), std::vector<double>{150, 52});
  const gs::Violation& violation = bad.violations.at(0);
  expect(!bad.feasible && violation.kind == gs::Violation::Kind::kBalance && violation.amount == 2 &&
         !violation.message.empty());
  expect(gs::check(pair(), std::vector<double>{150, 52}, 3).feasible);

  const gs::Function sphere{"sphere", 2, false, ""};
  expect(gs::known_minimum(sphere) == 0 && gs::check(sphere, std::vector<double>{3, 4}).objective == 25);
}

void loading(const std::filesystem::path& folder) {
  const std::string table = folder / "units.csv";
  std::ofstream(table) << "10,200,0.01,2,100\n20,180,0.02,3,50\n";
  std::string told;
  const std::function<void(const std::string&)> listener = [&told](const std::string& text) { told += text; };
  const gs::ProblemOptions options{200,          "",    "", std::nullopt, {"p_min", "p_max", "c2", "c1", "c0"},
                                   std::nullopt, false, "", listener};
  expect(near(gs::check(std::get<gs::Case>(gs::load_problem(table, options)), std::vector<double>{150, 50}).cost, 875));

  const gs::Problem function = gs::load_problem("branin", {.shift = true, .on_notice = listener});
  expect(std::get<gs::Function>(function).dimension == 2 && !std::get<gs::Function>(function).shift && !told.empty());
  options.on_notice(std::string("mine"));
  const std::function<void(const std::string&)> copied = options.on_notice;
  copied("!");
  expect(told.ends_with("mine!"));
  expect(throws<gs::InputError>([] { gs::load_problem("eld41"); }));
  expect(throws<gs::InputError>([] { throw gs::MissingDataError("no data"); }));
}

void solving() {
  const std::vector<double> released_solution = {505.47424051790233, 250.16088755873452, 94.36487192336313};
  const gs::Settings settings{"de",
                              2,
                              1,
                              1,
                              6,
                              5,
                              std::nullopt,
                              {{"F", 0.5}},
                              gs::Constraints::kProportional,
                              std::nullopt,
                              gs::Coordinates::kNative,
                              gs::Objective::kCost,
                              std::nullopt,
                              std::nullopt};
  const std::atomic<bool> never = false;
  const gs::Execution execution{
      gs::Backend::kCpu, {}, 1, "portable", 3, 600, &never, [](double /*share*/) {}, [](std::string_view /*text*/) {}};
  const gs::Result result = gs::solve(gs::builtin_case("eld3"), settings, execution);
  const gs::Run& run = result.runs.at(0);
  expect(run.run == 1 && run.solution == released_solution && run.feasible && run.evaluations == 36);
  expect(run.objective == run.cost && run.loss == 0 && run.emission == 0 && run.curve.size() == 3);
  expect(result.backend == "cpu" && !result.processor.empty() && result.ending == gs::Ending::kFinished);
  expect(result.evaluations == 72 && result.curve_evaluations.back() == 36 && result.seconds >= 0);
  const auto [best, mean, median, worst, deviation] = result.summary.value();
  expect(best == result.runs[result.best.value()].objective && near(mean, median) &&
         near(deviation, (worst - best) / std::sqrt(2.0)));
  expect(result.settings.parameters.at("CR") == 0.9);

  expect(gs::resolve(pair(), {.algorithm = "de", .population = 10, .evaluations = 105}).iterations == 9);
  expect(near(gs::solve(pair(), {.runs = 1, .objective = gs::Objective::kEmission}, on_cpu()).summary->best, 160));
  // 0.5 (2 + 0.02 a) + 0.04 a = 0.5 (3 + 0.04 b) + 0.01 b
  expect(near(gs::solve(pair(), {.runs = 1, .weight = 0.5, .price_factor = 2}, on_cpu()).runs[0].solution[0], 81.25));
  const std::atomic<bool> at_once = true;
  expect(gs::solve(pair(), {}, {.backend = gs::Backend::kCpu, .interrupt = &at_once}).ending ==
         gs::Ending::kInterrupted);

  gs::Case too_much = pair();
  too_much.demand = {1000};
  expect(throws<gs::InfeasibleError>([&] { gs::solve(too_much, {}, on_cpu()); }));
  expect(throws<gs::InputError>([] { gs::solve(pair(), {.constraints = gs::Constraints::kSlack, .penalty = 1}); }));
  expect(throws<gs::MachineError>([] { throw gs::MachineError(std::string("mine")); }));
  expect(gs::prove(too_much).status == gs::ProofStatus::kInfeasible);
}

void minimising() {
  const gs::BatchObjective distance = [](std::span<const double> points, std::span<double> values) {
    for (std::size_t k = 0; k < values.size(); ++k) values[k] = std::hypot(points[2 * k] - 1, points[2 * k + 1] + 2);
  };
  const gs::Result result = gs::minimize(distance, gs::Bounds{{-5, -5}, {5, 5}}, {.algorithm = "de", .runs = 1}, {});
  expect(near(result.runs[0].solution[0], 1) && near(result.runs[0].solution[1], -2));
}

void proving_and_tracing() {
  const gs::Proof proof = gs::prove(pair(), gs::ProofSettings{0.01, 600, 1'000'000, 1U << 20, {100, 100}, nullptr});
  expect(proof.status == gs::ProofStatus::kOptimal && proof.lower_bound <= 875 && near(proof.lower_bound, 875, 0.01));
  expect(near(proof.cost.value(), 875, 0.01) && proof.solution.size() == 2 && proof.reason.empty());
  expect(proof.nodes >= 1 && proof.seconds >= 0);

  const gs::Front front = gs::front(pair(), gs::FrontSettings{gs::Objective::kEmission, 3, {.runs = 1}}, on_cpu());
  const gs::FrontPoint& cleanest = front.points.at(2);
  expect(near(front.points[0].cost, 875) && near(cleanest.emission, 160) && near(cleanest.solution[0], 40, 0.01) &&
         cleanest.loss == 0);
  expect(front.points[front.compromise.value()].membership >= cleanest.membership && front.settings.search.population);
  expect(front.method == gs::FrontMethod::kCaps && front.ending == gs::Ending::kFinished && front.backend == "cpu");
  expect(front.evaluations > 0 && front.seconds >= 0 && !front.processor.empty());
}

void studying(const std::filesystem::path& folder) {
  const gs::Study study{"", {"eld3"}, {"de", "pso"}, {}, [](gs::Settings& settings) {
                          settings.runs = 4;
                          settings.iterations = 2;
                        }};
  const std::string path = folder / "study";
  const gs::StudyResult half = gs::run_study(study, path, on_cpu(), gs::Shard{0, 2});
  expect(half.runs == 4 && half.finished == 4 && half.resumed == 0);
  const auto [ending, runs, finished, resumed] = gs::run_study(study, path, on_cpu());
  expect(ending == gs::Ending::kFinished && runs == 8 && finished == 8 && resumed == 4);
  const std::string json =
      gs::write_report({path}, path, gs::ReportOptions{0.1, 0.5, "pso", [](const std::string& /*text*/) {}});
  expect(json.find("gridswarm-report/1") != std::string::npos && std::filesystem::exists(path + "/report.html"));
  expect(gs::builtin_plan_names().size() >= 5);
}

}  // namespace

int main() try {
  std::string folder = std::filesystem::temp_directory_path() / "gridswarm-XXXXXX";
  if (mkdtemp(folder.data()) == nullptr) return 2;
  cases();
  checking();
  loading(folder);
  solving();
  minimising();
  proving_and_tracing();
  studying(folder);
  std::filesystem::remove_all(folder);
  return failures == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
