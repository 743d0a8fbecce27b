#include "host/envelope/loss_form.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "host/limits/interval.hpp"

namespace gridswarm::envelope {
namespace {

constexpr std::int64_t kProductsPerStep = 16;

double dot(const double* x, const double* y, std::size_t count) {
  std::array<double, 4> sums{};
  std::size_t k = 0;
  for (; k + 4 <= count; k += 4) {
    sums = {sums[0] + x[k] * y[k], sums[1] + x[k + 1] * y[k + 1], sums[2] + x[k + 2] * y[k + 2],
            sums[3] + x[k + 3] * y[k + 3]};
  }
  for (; k < count; ++k) sums[0] += x[k] * y[k];
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

/// Whether Cholesky's method runs to its end on B - diag(diagonal) + shift I.
bool factorises(const LossForm& form, const std::vector<double>& diagonal, double shift, limits::Budget& budget) {
  const std::size_t n = form.size;
  std::vector<double> factor(n * (n + 1) / 2);
  for (std::size_t i = 0; i < n; ++i) {
    double* row = &factor[i * (i + 1) / 2];
    for (std::size_t j = 0; j < i; ++j) {
      const double* earlier = &factor[j * (j + 1) / 2];
      row[j] = (form.at(i, j) - dot(row, earlier, j)) / earlier[j];
    }
    const double pivot = form.at(i, i) - diagonal[i] + shift - dot(row, row, i);
    budget.steps += static_cast<std::int64_t>(i * i) / (2 * kProductsPerStep);
    if (!(pivot > 0) || (i % 64 == 63 && budget.exhausted() != nullptr)) return false;
    row[i] = std::sqrt(pivot);
  }
  return true;
}

/// Moves `below` from Gershgorin's bound towards the diagonal of B, as far as B - diag(below) stays semidefinite.
void raise_below(LossForm& form, limits::Budget& budget) {
  const std::size_t n = form.size;
  const auto one_try = static_cast<std::int64_t>(n * n * n) / (6 * kProductsPerStep) + 1;
  const std::int64_t affordable = std::min<std::int64_t>((budget.step_limit - budget.steps) / 2, 300'000'000);
  std::int64_t tries = std::min<std::int64_t>(affordable / one_try, 7);
  double trace = 0;
  for (std::size_t i = 0; i < n; ++i) trace += std::abs(form.at(i, i)) + std::abs(form.below[i]);
  // A factorisation that succeeds in floating point is exact for a matrix that is nearer than this in norm.
  const double shift = 2 * static_cast<double>(n + 4) * limits::kEpsilon * trace;
  std::vector<double> trial(n);
  if (std::ranges::min(form.below) < 0 && tries-- > 0 && factorises(form, trial, shift, budget)) form.below = trial;
  const std::vector<double> from = form.below;
  double reached = 0;
  for (double stride = 0.5; tries-- > 0; stride /= 2) {
    for (std::size_t i = 0; i < n; ++i) trial[i] = from[i] + (reached + stride) * (form.at(i, i) - from[i]);
    if (!factorises(form, trial, shift, budget)) continue;
    reached += stride;
    form.below = trial;
  }
  for (double& value : form.below) value -= 2 * shift;
}

}  // namespace

LossForm::LossForm(const Loss& loss, std::span<const std::size_t> order, limits::Budget& budget)
    : size(order.size()), b(size * size), linear(size), constant(loss.b00 * loss.base_mva), below(size), above(size) {
  const std::size_t units = loss.b.size();
  for (std::size_t i = 0; i < size; ++i) {
    if (order[i] >= units) continue;
    if (!loss.b0.empty()) linear[i] = loss.b0[order[i]];
    for (std::size_t j = 0; j <= i; ++j) {
      if (order[j] >= units) continue;
      b[i * size + j] = b[j * size + i] =
          (loss.b[order[i]][order[j]] + loss.b[order[j]][order[i]]) / (2 * loss.base_mva);
    }
  }
  bool diagonal = true;
  for (std::size_t i = 0; i < size; ++i) {
    double radius = 0;
    for (std::size_t j = 0; j < size; ++j) radius += i == j ? 0 : std::abs(at(i, j));
    diagonal = diagonal && radius == 0;
    radius *= 1 + static_cast<double>(size) * limits::kEpsilon;
    below[i] = at(i, i) - radius;
    above[i] = at(i, i) + radius;
  }
  budget.steps += static_cast<std::int64_t>(size * size) / 2;
  if (!diagonal) raise_below(*this, budget);
}

void LossForm::multiply(std::span<const double> x, std::vector<double>& product, limits::Budget& budget) const {
  product.resize(size);
  for (std::size_t i = 0; i < size; ++i) product[i] = dot(&b[i * size], x.data(), size);
  budget.steps += static_cast<std::int64_t>(size * size) / kProductsPerStep;
}

bool interchangeable(const Loss& loss, std::size_t i, std::size_t j) {
  if (loss.b[i][i] != loss.b[j][j] || (!loss.b0.empty() && loss.b0[i] != loss.b0[j])) return false;
  for (std::size_t k = 0; k < loss.b.size(); ++k) {
    if (k != i && k != j && loss.b[i][k] + loss.b[k][i] != loss.b[j][k] + loss.b[k][j]) return false;
  }
  return true;
}

}  // namespace gridswarm::envelope
