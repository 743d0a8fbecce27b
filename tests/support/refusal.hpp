#pragma once

#include <gmock/gmock.h>

#include <string>

#include "gridswarm/error.hpp"

namespace gridswarm::testing {

/// The message of the InputError that `read` throws.
template <class Read>
std::string refusal(const Read& read) {
  try {
    read();
  } catch (const InputError& error) {
    return error.what();
  }
  return "(accepted)";
}

}  // namespace gridswarm::testing

#define EXPECT_REFUSED(expression, part) \
  EXPECT_THAT(gridswarm::testing::refusal([&] { (void)(expression); }), ::testing::HasSubstr(part))
