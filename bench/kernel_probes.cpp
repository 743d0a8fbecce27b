// Compiled for every CPU target.
#include "bench/kernel_probes.hpp"

#include "kernels/dispatch/system.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {
namespace {

void cost(const void* problem, int members, double* points, double* costs) {
  const System system(problem);
  for (int first = 0; first < members; first += kWidth) {
    store(costs + first, system.cost(Points(points, system.count, members).column(first)));
  }
}

void loss(const void* problem, int members, double* points, double* products) {
  const System system(problem);
  for (int first = 0; first < members; first += kWidth) {
    static_cast<void>(system.apply_loss_matrix(Points(points, system.count, members).column(first),
                                               Points(products, system.count, members).column(first)));
  }
}

}  // namespace

Probes probes() { return {cost, loss}; }

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
