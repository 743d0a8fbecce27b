// The DC power flow of a valid network. Its memory and its work grow with the number of lines.
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "gridswarm/case.hpp"
#include "host/numerics/sparse_ldl.hpp"

namespace gridswarm::network {

/// The buses by number, and the islands: the sets of buses that lines connect.
class Topology {
 public:
  explicit Topology(const Network& network);

  [[nodiscard]] std::size_t bus(const std::string& name) const { return numbers_.at(name); }

  std::vector<std::size_t> island_of;    ///< For each bus.
  std::vector<std::size_t> slack_buses;  ///< The first bus of each island, which takes up any imbalance.

 private:
  std::map<std::string, std::size_t> numbers_;
};

class PowerFlow {
 public:
  /// Throws InputError if negative reactances cancel the others, so that the flows are not determined.
  explicit PowerFlow(const Network& network);

  /// The MW on each line, from the net MW that enter each bus.
  [[nodiscard]] std::vector<double> flows(std::vector<double> injections) const;
  /// For each bus: how much a sum of the flows, each times its weight, rises for a MW that enters there and leaves at
  /// the slack bus. With a weight on one line, these are that line's distribution factors.
  [[nodiscard]] std::vector<double> sensitivities(std::span<const double> weights) const;

  const Topology topology;

 private:
  struct Branch {
    std::size_t from;
    std::size_t to;
    double susceptance;  ///< MW for a radian.
    double shift;        ///< In radians.
  };

  bool factorise(double shift_of_diagonal);
  /// Returns the largest error that is left in an injection.
  double solve_for_angles(std::span<const double> injections, std::vector<double>& angles) const;

  std::vector<Branch> branches_;
  std::vector<bool> is_slack_;
  std::unique_ptr<numerics::SparseLdl> factor_;
};

}  // namespace gridswarm::network
