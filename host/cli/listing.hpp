#pragma once

#include "host/cli/terminal.hpp"
#include "host/text/json.hpp"

namespace gridswarm::cli {

/// The same rows for people and for --json.
struct Listing {
  Table table;
  text::Json json = text::Json::array();

  explicit Listing(std::vector<std::string> headings) : table(std::move(headings)) {}
};

}  // namespace gridswarm::cli
