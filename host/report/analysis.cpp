#include "host/report/analysis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "gridswarm/error.hpp"
#include "host/functions/definition.hpp"
#include "host/proof/objective_bound.hpp"
#include "host/search/summary.hpp"
#include "host/text/message.hpp"
#include "host/text/spelling.hpp"

namespace gridswarm::report {
namespace {

/// Rounded to about 12 digits. Two runs that reach one optimum by different sums differ in the last three or four.
double without_noise(double value) {
  constexpr int kBits = 40;
  int exponent = 0;
  const double mantissa = std::frexp(value, &exponent);
  return std::isfinite(value) ? std::ldexp(std::round(std::ldexp(mantissa, kBits)), exponent - kBits) : value;
}

std::vector<double> without_noise(std::vector<double> values) {
  for (double& value : values) value = without_noise(value);
  return values;
}

SampleAnalysis entry_of(const Sample& sample) {
  SampleAnalysis entry{&sample};
  entry.ranked.reserve(sample.outcomes.size());
  for (const study::Outcome& run : sample.outcomes) {
    entry.ranked.push_back(ranked_value(run));
    entry.feasible += entry.ranked.back() < kInfinity ? 1 : 0;
    if (run.evaluations >= 0) entry.evaluations = std::max(entry.evaluations.value_or(0), run.evaluations);
    if (sample.under(Constraints::kPenalty) && std::isfinite(run.objective)) entry.penalised.push_back(run.objective);
  }
  std::ranges::sort(entry.ranked);
  std::ranges::sort(entry.penalised);
  const std::span<const double> feasible = std::span(entry.ranked).first(entry.feasible);
  entry.summary = search::summarise({feasible.begin(), feasible.end()});
  if (entry.summary) {  // By the plain sum, which is exact for round figures: means that are equal must tie, at 0 too.
    const long double mean =
        std::accumulate(feasible.begin(), feasible.end(), 0.0L) / static_cast<long double>(entry.feasible);
    entry.summary->mean = std::clamp(static_cast<double>(mean), feasible.front(), feasible.back());
  }
  entry.penalised_summary = search::summarise(entry.penalised);
  return entry;
}

/// An emission may be in any unit, so there it is one in the sixth digit of the best run.
double default_tolerance(const ProblemAnalysis& problem) {
  if (problem.runs->system() == nullptr) return 1e-8;
  if (cases::minimises_cost(problem.runs->objective_settings())) return 0.01;
  const double size = std::abs(problem.best().value_or(0));
  return size > 0 ? 1 / std::pow(10.0, 5 - std::floor(std::log10(size))) : 1e-8;
}

void find_reference(ProblemAnalysis& problem, const limits::Budget& deadline) {
  if (const Case* system = problem.runs->system()) {
    const Sample* holder = problem.best_sample();
    const Settings objective_settings = problem.runs->objective_settings();
    problem.lower_bound =
        proof::objective_lower_bound(*system, cases::objective_weights(objective_settings),
                                     holder != nullptr ? holder->best_solution : std::vector<double>(), deadline);
    if (system->reference && cases::minimises_cost(objective_settings)) {
      problem.reference = system->reference->cost;
      problem.reference_status = system->reference->status;
    } else if (problem.lower_bound && problem.best() && *problem.best() - *problem.lower_bound <= problem.tolerance) {
      problem.reference = problem.lower_bound;
      problem.reference_status = "proven";
    }
  } else if (problem.runs->subject && problem.runs->subject->minimum) {
    problem.reference = problem.runs->subject->minimum;
    problem.reference_status = "known minimum";
  }
}

template <class Tested>
void adjust_by_holm(std::vector<Tested>& family) {
  std::vector<double> p;
  p.reserve(family.size());
  for (const Tested& member : family) p.push_back(member.test.p);
  const std::vector<double> adjusted = stats::holm(p);
  for (std::size_t i = 0; i < family.size(); ++i) family[i].p_holm = adjusted[i];
}

void test_pairs(ProblemAnalysis& problem, double alpha) {
  const std::vector<SampleAnalysis>& entries = problem.entries;
  if (entries.size() < 2) return;
  std::vector<std::vector<double>> rounded;
  for (std::size_t a = 0; a < entries.size(); ++a) {
    rounded.push_back(without_noise(entries[a].ranked));
    for (std::size_t b = a + 1; b < entries.size(); ++b) {
      problem.pairs.push_back({a, b, stats::rank_sum(entries[a].ranked, entries[b].ranked)});
    }
  }
  adjust_by_holm(problem.pairs);
  for (RankSumPair& pair : problem.pairs) {
    if (pair.p_holm >= alpha) continue;
    const stats::RankSum real = stats::rank_sum(rounded[pair.a], rounded[pair.b]);
    if (real.p < alpha) pair.verdict = real.a12 > 0.5 ? Verdict::kWin : Verdict::kLoss;
  }
}

/// Means that agree to about 12 digits do not differ.
stats::Difference difference_of_means(const SampleAnalysis& a, const SampleAnalysis& b) {
  if (a.feasible_share() != b.feasible_share()) return {standing(a) < standing(b) ? -kInfinity : kInfinity};
  if (!a.summary) return {};
  const double difference = a.summary->mean - b.summary->mean;
  if (std::abs(difference) <= 1e-12 * std::max(std::abs(a.summary->mean), std::abs(b.summary->mean))) return {};
  // Each run is rounded when it is read or scaled, and the mean once more.
  const double size = std::max(
      {std::abs(a.summary->best), std::abs(a.summary->worst), std::abs(b.summary->best), std::abs(b.summary->worst)});
  return {difference, 4 * std::numeric_limits<double>::epsilon() * size};
}

/// Numbers that rank as the entries stand.
std::vector<double> block_of(const ProblemAnalysis& problem, const std::map<std::string, std::size_t>& places) {
  std::vector<double> block(places.size());
  for (const SampleAnalysis& entry : problem.entries) {
    const auto is_ahead = [own = standing(entry)](const SampleAnalysis& other) { return standing(other) < own; };
    block[places.at(entry.name())] = static_cast<double>(std::ranges::count_if(problem.entries, is_ahead));
  }
  return block;
}

void add_signed_rank_tests(Comparison& comparison, const std::vector<const ProblemAnalysis*>& problems,
                           const std::map<std::string, std::size_t>& places) {
  std::map<std::pair<std::size_t, std::size_t>, std::pair<SignedRankPair, std::vector<stats::Difference>>> met;
  for (const ProblemAnalysis* problem : problems) {
    for (const RankSumPair& pair : problem->pairs) {
      const SampleAnalysis& first = problem->entries[pair.a];
      const SampleAnalysis& second = problem->entries[pair.b];
      const std::size_t a = places.at(first.name());
      const std::size_t b = places.at(second.name());
      auto& [tally, differences] = met[std::minmax(a, b)];
      differences.push_back(a < b ? difference_of_means(first, second) : difference_of_means(second, first));
      ++(pair.verdict == Verdict::kTie                ? tally.ties
         : (pair.verdict == Verdict::kWin) == (a < b) ? tally.wins
                                                      : tally.losses);
    }
  }
  for (auto& [sides, record] : met) {
    SignedRankPair& pair = comparison.signed_ranks.emplace_back(record.first);
    std::tie(pair.a, pair.b) = sides;
    pair.test = stats::signed_rank(stats::with_rounding_tied(record.second));
  }
  adjust_by_holm(comparison.signed_ranks);
}

Comparison compare(std::string title, const std::vector<const ProblemAnalysis*>& problems,
                   const ReportOptions& options) {
  Comparison comparison{std::move(title), {}, problems};
  std::map<std::string, std::size_t> places;
  for (const bool control_only : {true, false}) {
    for (const ProblemAnalysis* problem : problems) {
      for (const SampleAnalysis& entry : problem->entries) {
        if (control_only && entry.name() != options.control) continue;
        if (places.emplace(entry.name(), places.size()).second) comparison.algorithms.push_back(entry.name());
      }
    }
  }
  std::vector<std::vector<double>> blocks;
  for (const ProblemAnalysis* problem : problems) {
    if (problem->entries.size() == places.size()) blocks.push_back(block_of(*problem, places));
  }
  comparison.complete_problems = std::ssize(blocks);
  comparison.friedman = stats::friedman(blocks);
  if (comparison.friedman.iman_davenport) {
    const std::vector<double>& ranks = comparison.friedman.mean_ranks;
    const auto k = static_cast<int>(ranks.size());
    const auto n = static_cast<int>(blocks.size());
    comparison.critical_difference = stats::critical_difference(k, n, options.alpha);
    for (int i = 1; i < k; ++i) comparison.control_p.push_back(stats::mean_rank_p(ranks[i] - ranks[0], k, n));
    comparison.control_p_holm = stats::holm(comparison.control_p);
  }
  add_signed_rank_tests(comparison, problems, places);
  return comparison;
}

std::string part_of(const ProblemRuns& runs) {
  for (const Sample& sample : runs.samples) {
    if (sample.cell) return sample.cell->part;
  }
  return {};
}

}  // namespace

const SampleAnalysis* ProblemAnalysis::find(const std::string& algorithm) const {
  const auto found = std::ranges::find(entries, algorithm, &SampleAnalysis::name);
  return found == entries.end() ? nullptr : &*found;
}

std::optional<double> ProblemAnalysis::best() const {
  double least = kInfinity;
  for (const SampleAnalysis& entry : entries) least = std::min(least, entry.ranked.front());
  return least < kInfinity ? std::optional(least) : std::nullopt;
}

const Sample* ProblemAnalysis::best_sample() const {
  const Sample* holder = nullptr;
  for (const Sample& sample : runs->samples) {
    if (sample.best && (holder == nullptr || sample.best->objective < holder->best->objective)) holder = &sample;
  }
  return holder;
}

std::pair<double, double> standing(const SampleAnalysis& entry) {
  return {-entry.feasible_share(), entry.summary ? without_noise(entry.summary->mean) : 0};
}

const ProblemAnalysis* unshifted_twin(const Analysis& analysis, const ProblemAnalysis& problem) {
  const Function* shifted = problem.runs->function();
  if (shifted == nullptr || !shifted->shift) return nullptr;
  for (const ProblemAnalysis& other : analysis.problems) {
    const Function* plain = other.runs->function();
    if (plain != nullptr && !plain->shift && plain->dimension == shifted->dimension &&
        functions::find_definition(plain->name) == functions::find_definition(shifted->name)) {
      return &other;
    }
  }
  return nullptr;
}

ProblemAnalysis analyse_problem(const ProblemRuns& runs, const ReportOptions& options, const limits::Budget& deadline) {
  ProblemAnalysis problem{&runs, measure_of(runs, options.unit)};
  for (const Sample& sample : runs.samples) {
    problem.entries.insert(sample.algorithm == options.control ? problem.entries.begin() : problem.entries.end(),
                           entry_of(sample));
  }
  problem.tolerance = options.tolerance.value_or(default_tolerance(problem));
  find_reference(problem, deadline);
  for (SampleAnalysis& entry : problem.entries) {
    if (!problem.reference) break;
    const auto beyond = std::ranges::upper_bound(entry.ranked, *problem.reference + problem.tolerance);
    // Only a run from a table can be impossible.
    const double least = entry.sample->cell ? -kInfinity : problem.least_possible().value_or(-kInfinity);
    const auto possible = std::lower_bound(entry.ranked.begin(), beyond, least - problem.tolerance);
    entry.success = stats::wilson_interval(beyond - possible, std::ssize(entry.ranked));
  }
  test_pairs(problem, options.alpha);
  return problem;
}

Analysis analyse(const Results& results, const ReportOptions& options) {
  Analysis analysis{&results, options.alpha};
  const limits::Budget deadline{.time_limit = options.bound_seconds.value_or(kInfinity)};
  for (const ProblemRuns* runs : results.ranked_problems)
    analysis.problems.push_back(analyse_problem(*runs, options, deadline));

  std::vector<const ProblemAnalysis*> all;
  std::vector<std::string> titles;
  std::map<std::string, std::vector<const ProblemAnalysis*>> parts;
  for (const ProblemAnalysis& problem : analysis.problems) {
    const std::string title = part_of(*problem.runs);
    if (!parts.contains(title)) titles.push_back(title);
    parts[title].push_back(&problem);
    all.push_back(&problem);
  }
  analysis.overall = compare("", all, options);
  const std::vector<std::string>& names = analysis.overall.algorithms;
  if (!options.control.empty() && std::ranges::count(names, options.control) == 0) {
    throw InputError(text::compose("{}: there are no runs of '{}'{}", text::setting("control"), options.control,
                                   text::did_you_mean(options.control, names)));
  }
  for (const std::string& title : titles) analysis.parts.push_back(compare(title, parts[title], options));
  return analysis;
}

}  // namespace gridswarm::report
