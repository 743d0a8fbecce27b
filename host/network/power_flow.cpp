#include "host/network/power_flow.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "gridswarm/error.hpp"

namespace gridswarm::network {

Topology::Topology(const Network& network) : island_of(network.buses.size()) {
  for (const NetworkBus& each : network.buses) numbers_.emplace(each.name, numbers_.size());
  // Each set of buses is a tree whose root is its first bus.
  std::vector<std::size_t> parent(network.buses.size());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&parent](std::size_t k) {
    while (parent[k] != k) k = parent[k] = parent[parent[k]];
    return k;
  };
  for (const TransmissionLine& line : network.lines) {
    const std::size_t one = root(bus(line.from));
    const std::size_t other = root(bus(line.to));
    parent[std::max(one, other)] = std::min(one, other);
  }
  for (std::size_t k = 0; k < parent.size(); ++k) {
    if (root(k) == k) slack_buses.push_back(k);
    island_of[k] = root(k) == k ? slack_buses.size() - 1 : island_of[root(k)];
  }
}

PowerFlow::PowerFlow(const Network& network) : topology(network), is_slack_(network.buses.size()) {
  for (const TransmissionLine& line : network.lines) {
    branches_.push_back({topology.bus(line.from), topology.bus(line.to), network.base_mva / line.reactance,
                         line.shift * std::numbers::pi / 180});
  }
  for (const std::size_t bus : topology.slack_buses) is_slack_[bus] = true;
  // A negative reactance can make a pivot 0 although the network is sound. A slightly changed matrix then serves, and
  // refinement removes the difference.
  if (!factorise(0) && !factorise(1e-8)) {
    throw InputError("network: the negative reactances cancel the others, so the flows are not determined; change one");
  }
}

/// The slack buses have the angle 0. False if the factor cannot solve for uneven injections.
bool PowerFlow::factorise(double shift_of_diagonal) {
  std::vector<numerics::Position> positions;
  std::vector<double> values;
  const auto add = [&](std::size_t row, std::size_t column, double value) {
    positions.push_back({static_cast<int>(row), static_cast<int>(column)});
    values.push_back(value);
  };
  for (const std::size_t bus : topology.slack_buses) add(bus, bus, 1);
  for (const Branch& branch : branches_) {
    const double diagonal = branch.susceptance + shift_of_diagonal * std::abs(branch.susceptance);
    if (!is_slack_[branch.from]) add(branch.from, branch.from, diagonal);
    if (!is_slack_[branch.to]) add(branch.to, branch.to, diagonal);
    if (!is_slack_[branch.from] && !is_slack_[branch.to]) add(branch.from, branch.to, -branch.susceptance);
  }
  factor_ = std::make_unique<numerics::SparseLdl>(static_cast<int>(is_slack_.size()), positions);
  std::vector<double> uneven(is_slack_.size());
  for (std::size_t k = 0; k < uneven.size(); ++k) uneven[k] = 1.0 / static_cast<double>(k + 1);
  std::vector<double> angles;
  return factor_->factorise(values) && solve_for_angles(uneven, angles) < 1e-7;
}

double PowerFlow::solve_for_angles(std::span<const double> injections, std::vector<double>& angles) const {
  constexpr int kMostRefinements = 5;
  constexpr double kExact = 1e-11;
  angles.assign(injections.size(), 0);
  for (int round = 0;; ++round) {
    std::vector<double> residual(injections.begin(), injections.end());
    for (const Branch& branch : branches_) {
      const double flow = branch.susceptance * (angles[branch.from] - angles[branch.to]);
      residual[branch.from] -= flow;
      residual[branch.to] += flow;
    }
    for (const std::size_t bus : topology.slack_buses) residual[bus] = 0;
    double error = 0;
    for (const double value : residual) error = std::abs(value) <= error ? error : std::abs(value);
    if (round == kMostRefinements || (round > 0 && error <= kExact)) return error;
    factor_->solve(residual);
    for (std::size_t k = 0; k < angles.size(); ++k) angles[k] += residual[k];
  }
}

std::vector<double> PowerFlow::flows(std::vector<double> injections) const {
  for (const Branch& branch : branches_) {
    injections[branch.from] += branch.susceptance * branch.shift;
    injections[branch.to] -= branch.susceptance * branch.shift;
  }
  std::vector<double> angles;
  solve_for_angles(injections, angles);
  std::vector<double> flows;
  flows.reserve(branches_.size());
  for (const Branch& branch : branches_) {
    flows.push_back(branch.susceptance * (angles[branch.from] - angles[branch.to] - branch.shift));
  }
  return flows;
}

// The matrix is symmetric, so the same solution gives the derivatives.
std::vector<double> PowerFlow::sensitivities(std::span<const double> weights) const {
  std::vector<double> pulls(is_slack_.size());
  for (std::size_t k = 0; k < branches_.size(); ++k) {
    pulls[branches_[k].from] += weights[k] * branches_[k].susceptance;
    pulls[branches_[k].to] -= weights[k] * branches_[k].susceptance;
  }
  std::vector<double> factors;
  solve_for_angles(pulls, factors);
  return factors;
}

}  // namespace gridswarm::network
