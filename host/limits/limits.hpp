// The stated limits on input (docs/reference/input-files.md), and the tolerances that define feasibility
// (docs/reference/case-format.md).
#pragma once

#include <cstddef>
#include <cstdint>

namespace gridswarm::limits {

inline constexpr double kBalanceTolerance = 1e-6;
inline constexpr double kConstraintTolerance = 1e-9;

inline constexpr std::size_t kFileBytes = std::size_t{256} << 20;
inline constexpr int kNesting = 32;
inline constexpr std::size_t kCells = 50'000'000;  ///< Of a table; also the values of a JSON file.
inline constexpr std::size_t kColumns = 5'000;     ///< Of a unit table.
inline constexpr std::size_t kSheets = 1'000;
inline constexpr std::size_t kStatements = 100'000;
/// What a MATLAB file may compute, beyond four numbers for each of its bytes.
inline constexpr std::size_t kScriptNumbers = 10'000'000;
/// A header is looked for in this many rows.
inline constexpr std::size_t kTitleRows = 100;
inline constexpr std::size_t kUnits = 1'000'000;
inline constexpr std::size_t kUnitsWithLoss = 3'000;
inline constexpr std::size_t kPeriods = 10'000;
inline constexpr std::size_t kPiecesPerUnit = 1'000;
inline constexpr std::size_t kBuses = 200'000;
inline constexpr std::size_t kLines = 400'000;
inline constexpr std::size_t kReserves = 100;
inline constexpr std::size_t kRegionCorners = 100;
/// Above this, doubles are too coarse to balance a dispatch to 1e-6 MW.
inline constexpr double kMegawatts = 1e9;
/// Keeps every sum of costs finite.
inline constexpr double kCoefficient = 1e30;

inline constexpr std::int64_t kDimension = 1'000'000;
inline constexpr int kLeastFunctionDimension = 2;
inline constexpr int kFunctionDimension = 100'000;
inline constexpr int kFrontPoints = 10'000;
inline constexpr int kLeastPopulation = 4;
inline constexpr std::int64_t kPopulation = 10'000'000;
inline constexpr std::int64_t kRuns = 10'000'000;
/// Run numbers and generations are words of the random generator's counter.
inline constexpr std::int64_t kLastRun = 0xFFFF'FFFF;
inline constexpr std::int64_t kIterations = 1'000'000'000;
inline constexpr int kThreads = 4096;

}  // namespace gridswarm::limits
