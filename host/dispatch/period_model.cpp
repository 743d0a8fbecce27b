#include "host/dispatch/period_model.hpp"

#include "host/dispatch/flat_table.hpp"
#include "kernels/dispatch/curves.hpp"

namespace gridswarm::dispatch {

std::span<const FuelCurve> PeriodModel::curves_of(std::size_t i) const {
  return std::span(curves).subspan(units[i].first_curve, units[i].curve_count);
}

std::span<const Range> PeriodModel::ranges_of(std::size_t i) const {
  return std::span(ranges).subspan(units[i].first_range, units[i].range_count);
}

Range PeriodModel::gap_around(std::size_t i, double output) const {
  const auto allowed = ranges_of(i);
  for (std::size_t k = 1; k < allowed.size(); ++k) {
    if (allowed[k - 1].high < output && output < allowed[k].low) return {allowed[k - 1].high, allowed[k].low};
  }
  return {output, output};
}

Box PeriodModel::box() const {
  Box limits;
  for (const UnitRow& unit : units) limits.push_back({unit.low, unit.high});
  return limits;
}

double PeriodModel::emission(std::span<const double> outputs) const {
  double total = 0;
  for (std::size_t i = 0; i < size(); ++i) total += kernels::portable::emission_at(units[i].emission, outputs[i]);
  return total;
}

std::vector<double> PeriodModel::pack() const {
  kernels::DispatchTable header = table;
  FlatTable block(sizeof header);
  header.unit_rows = block.append(units);
  header.curves = block.append(curves);
  header.ranges = block.append(ranges);
  header.loss_matrix = block.append(loss_matrix);
  header.loss_linear = block.append(loss_linear);
  header.candidate_outputs = block.append(candidate_outputs);
  header.reduced_costs = block.append(reduced_costs);
  block.write(0, header);
  return std::move(block.values);
}

TrackedDispatch::TrackedDispatch(const PeriodModel& model, std::vector<double> outputs)
    : model_(&model), outputs_(std::move(outputs)), surplus_(-model.table.demand) {
  const std::size_t n = outputs_.size();
  for (const double output : outputs_) surplus_.add(output);
  if (!model.table.has_loss) return;
  loss_product_.resize(n);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) loss_product_[i] += model.loss_matrix[i * n + j] * outputs_[j];
    surplus_.add(-(loss_product_[i] + model.loss_linear[i]) * outputs_[i]);
  }
}

double TrackedDispatch::delivery(std::size_t i) const {
  return loss_product_.empty() ? 1 : 1 - 2 * loss_product_[i] - model_->loss_linear[i];
}

double TrackedDispatch::self_loss(std::size_t i) const {
  return loss_product_.empty() ? 0 : model_->loss_matrix[i * (loss_product_.size() + 1)];
}

void TrackedDispatch::move(std::size_t i, double to) {
  const double step = to - outputs_[i];
  if (step == 0) return;
  surplus_.add(step * (delivery(i) - self_loss(i) * step));
  outputs_[i] = to;
  const std::size_t n = loss_product_.size();
  for (std::size_t j = 0; j < n; ++j) loss_product_[j] += model_->loss_matrix[i * n + j] * step;
}

}  // namespace gridswarm::dispatch
