// Solves the 40-unit system, proves the result optimal, and then minimises a function of its own.
#include <cstdio>
#include <exception>
#include <gridswarm/minimize.hpp>
#include <gridswarm/prove.hpp>
#include <gridswarm/solve.hpp>

namespace {

/// Rosenbrock's valley in two variables, for many points at once.
void valley(std::span<const double> points, std::span<double> values) {
  for (std::size_t k = 0; k < values.size(); ++k) {
    const double x = points[2 * k];
    const double y = points[2 * k + 1];
    values[k] = 100 * (y - x * x) * (y - x * x) + (1 - x) * (1 - x);
  }
}

}  // namespace

int main() try {
  const gridswarm::Case system = gridswarm::builtin_case("eld40");
  const gridswarm::Result result = gridswarm::solve(system, {.runs = 8});
  const gridswarm::Run& best = result.runs[result.best.value()];
  std::printf("eld40 costs %.2f on %s\n", best.cost, result.backend.c_str());
  std::printf("no dispatch costs under %.1f\n", gridswarm::prove(system, {.start = best.solution}).lower_bound);

  const gridswarm::Result own = gridswarm::minimize(valley, {.low = {-5, -5}, .high = {5, 5}}, {.algorithm = "lshade"});
  const std::vector<double>& point = own.runs[own.best.value()].solution;
  std::printf("the valley is lowest at (%.3f, %.3f)\n", point[0], point[1]);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
