#pragma once

#include <string>
#include <utility>

#include "host/import/load_case.hpp"
#include "host/tables/document.hpp"
#include "tests/support/refusal.hpp"

namespace gridswarm::testing {

/// Pairs of a file's text and a part of what must be said about it.
using Messages = std::vector<std::pair<std::string, std::string>>;

struct Reading {
  Case system;
  std::string notices;
};

inline Reading read_case(const std::string& bytes, ProblemOptions options = {.demand = 850}) {
  Reading reading;
  options.on_notice = [&reading](const std::string& message) { reading.notices += message + "\n"; };
  reading.system = imports::case_from_document(tables::parse_document(bytes, "f"), options);
  return reading;
}

/// The case without its names, or the refusal.
inline std::string figures(const std::string& bytes, const ProblemOptions& options = {.demand = 850}) {
  try {
    Case system = read_case(bytes, options).system;
    system.name = system.description = "";
    for (Unit& unit : system.units) unit.name.clear();
    return case_to_json(system);
  } catch (const InputError& error) {
    return error.what();
  }
}

inline void expect_refusals(const Messages& messages, const ProblemOptions& options = {.demand = 850}) {
  for (const auto& message : messages) {
    EXPECT_REFUSED(read_case(message.first, options), message.second) << message.first.substr(0, 400);
  }
}

}  // namespace gridswarm::testing
