#include "host/export/result_json.hpp"
#include "host/report/analysis.hpp"
#include "host/search/names.hpp"

namespace gridswarm::report {
namespace {

template <class Value>
text::Json or_null(const std::optional<Value>& value) {
  return value ? text::Json(*value) : text::Json();
}

template <class Owner>
text::Json member_or_null(const std::optional<Owner>& owner, double Owner::* member) {
  return owner ? text::Json(*owner.*member) : text::Json();
}

const char* method_name(stats::Method method) {
  return method == stats::Method::kExact ? "exact" : method == stats::Method::kNormal ? "normal" : "none";
}

text::Json problem_json(const ProblemAnalysis& problem) {
  text::Json json;
  json["problem"] = problem.label();
  if (problem.runs->system() != nullptr) json["objective"] = search::objective_text(problem.runs->aim());
  json["reference"] = or_null(problem.reference);
  json["tolerance"] = problem.tolerance;
  json["lower_bound"] = or_null(problem.lower_bound);
  json["best"] = or_null(problem.best());
  if (const Sample* holder = problem.best_sample()) {
    json["best_run"]["algorithm"] = holder->algorithm;
    json["best_run"]["run"] = holder->best->run;
    json["best_run"]["objective"] = holder->best->objective;
    const Case* system = problem.runs->system();
    json["best_run"]["solution"] =
        exports::solution_to_json(holder->best_solution, system != nullptr ? system->demand.size() : 1);
  }
  return json;
}

text::Json entry_json(const ProblemAnalysis& problem, const Entry& entry) {
  text::Json json;
  json["problem"] = problem.label();
  json["algorithm"] = entry.name();
  json["runs"] = entry.ranked.size();
  json["feasible"] = entry.feasible;
  json["best"] = member_or_null(entry.summary, &Summary::best);
  json["mean"] = member_or_null(entry.summary, &Summary::mean);
  json["median"] = member_or_null(entry.summary, &Summary::median);
  json["worst"] = member_or_null(entry.summary, &Summary::worst);
  json["std"] = entry.feasible > 1 ? text::Json(entry.summary->std) : text::Json();
  json["success"] = member_or_null(entry.success, &stats::Share::value);
  json["success_low"] = member_or_null(entry.success, &stats::Share::low);
  json["success_high"] = member_or_null(entry.success, &stats::Share::high);
  json["evaluations"] = or_null(entry.evaluations);
  return json;
}

text::Json pair_json(const ProblemAnalysis& problem, const Pair& pair) {
  text::Json json;
  json["problem"] = problem.label();
  json["a"] = problem.entries[pair.a].name();
  json["b"] = problem.entries[pair.b].name();
  json["p"] = pair.test.p;
  json["p_holm"] = pair.p_holm;
  json["method"] = method_name(pair.test.method);
  json["a12"] = pair.test.a12;
  json["verdict"] = verdict_name(pair.verdict);
  return json;
}

text::Json duel_json(const Comparison& comparison, const Duel& duel) {
  text::Json json;
  json["a"] = comparison.algorithms[duel.a];
  json["b"] = comparison.algorithms[duel.b];
  json["p"] = duel.test.p;
  json["p_holm"] = duel.p_holm;
  json["method"] = method_name(duel.test.method);
  json["wins"] = duel.wins;
  json["ties"] = duel.ties;
  json["losses"] = duel.losses;
  return json;
}

void add_comparison(text::Json& json, const Comparison& comparison) {
  const auto test_json = [](const std::optional<stats::TestResult>& test) {
    text::Json result;
    result["statistic"] = member_or_null(test, &stats::TestResult::statistic);
    result["p"] = member_or_null(test, &stats::TestResult::p);
    return result;
  };
  text::Json friedman = test_json(comparison.friedman.chi_square);
  friedman["ranks"] = text::Json::object();
  for (std::size_t i = 0; i < comparison.friedman.mean_ranks.size(); ++i) {
    friedman["ranks"][comparison.algorithms[i]] = comparison.friedman.mean_ranks[i];
  }
  friedman["problems"] = comparison.complete_problems;
  json["friedman"] = std::move(friedman);
  json["iman_davenport"] = test_json(comparison.friedman.iman_davenport);
  json["critical_difference"] = or_null(comparison.critical_difference);
  json["signed_rank"] = text::Json::array();
  for (const Duel& duel : comparison.duels) json["signed_rank"].push_back(duel_json(comparison, duel));
}

}  // namespace

std::string analysis_to_json(const Analysis& analysis) {
  text::Json json;
  json["format"] = "gridswarm-report/1";
  json["runs"] = analysis.results->runs;
  json["missing_runs"] = analysis.results->missing_runs;
  json["alpha"] = analysis.alpha;
  json["conditions"] = conditions(analysis);
  json["untestable"] = untestable(analysis);
  for (const char* list : {"problems", "summary", "rank_sum"}) json[list] = text::Json::array();
  for (const ProblemAnalysis& problem : analysis.problems) {
    json["problems"].push_back(problem_json(problem));
    for (const Entry& entry : problem.entries) json["summary"].push_back(entry_json(problem, entry));
    for (const Pair& pair : problem.pairs) json["rank_sum"].push_back(pair_json(problem, pair));
  }
  add_comparison(json, analysis.overall);
  json["parts"] = text::Json::array();
  for (const Comparison& part : analysis.parts) {
    if (analysis.parts.size() == 1) break;
    text::Json& added = json["parts"].emplace_back();
    added["title"] = part.title;
    add_comparison(added, part);
  }
  return text::to_text(json) + '\n';
}

}  // namespace gridswarm::report
