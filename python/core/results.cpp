#include "python/core/results.hpp"

#include <algorithm>
#include <limits>

#include "gridswarm/dispatch.hpp"
#include "gridswarm/export.hpp"
#include "gridswarm/functions.hpp"
#include "gridswarm/names.hpp"

namespace gridswarm::python {
namespace {

/// `field` is a member of a row, or a function of it.
template <class Row, class Field>
nb::object column(const std::vector<Row>& rows, Field field) {
  using Value = std::remove_cvref_t<std::invoke_result_t<Field, const Row&>>;
  // std::vector<bool> is no array.
  std::vector<std::conditional_t<std::is_same_v<Value, bool>, std::uint8_t, Value>> values(rows.size());
  std::ranges::transform(rows, values.begin(), field);
  const nb::object array = to_array(std::move(values));
  return std::is_same_v<Value, bool> ? array.attr("view")("bool") : array;
}

/// A row that is too short ends in NaN.
template <class Row>
nb::object matrix(const std::vector<Row>& rows, std::vector<double> Row::* field, std::size_t width) {
  std::vector<double> values(rows.size() * width, std::numeric_limits<double>::quiet_NaN());
  for (std::size_t k = 0; k < rows.size(); ++k) std::ranges::copy(rows[k].*field, values.data() + k * width);
  return to_array(std::move(values), {rows.size(), width});
}

/// On a case with several periods, each solution has a row for each of them.
template <class Row>
nb::object solutions(const std::vector<Row>& rows, const Case* system) {
  nb::object flat = matrix(rows, &Row::solution, rows.empty() ? 0 : rows[0].solution.size());
  if (system == nullptr || system->demand.size() == 1) return flat;
  return flat.attr("reshape")(rows.size(), system->demand.size(), outputs_per_period(*system));
}

nb::object summary_fields(const std::optional<Summary>& summary) {
  if (!summary) return nb::none();
  return nb::make_tuple(summary->best, summary->mean, summary->median, summary->worst, summary->std);
}

/// These are also the keyword arguments that repeat the search.
nb::dict settings_fields(const Settings& settings, const Case* system) {
  nb::dict fields;
  fields["algorithm"] = settings.algorithm;
  fields["runs"] = settings.runs;
  fields["first_run"] = settings.first_run;
  fields["seed"] = settings.seed;
  fields["population"] = settings.population;
  fields["iterations"] = settings.iterations;
  if (settings.evaluations) fields["evaluations"] = settings.evaluations;
  fields["parameters"] = settings.parameters;
  if (settings.coordinates) fields["coordinates"] = name_of(*settings.coordinates);
  if (settings.precision != Precision::kDouble) fields["precision"] = name_of(settings.precision);
  if (settings.constraints) fields["constraints"] = name_of(*settings.constraints);
  if (settings.penalty) fields["penalty"] = settings.penalty;
  if (settings.objective) fields["objective"] = name_of(*settings.objective);
  if (settings.weight) fields["weight"] = settings.weight;
  if (settings.price_factor) fields["price_factor"] = settings.price_factor;
  if (system != nullptr) {
    fields["demand"] = system->demand.size() == 1 ? nb::cast(system->demand[0]) : nb::cast(system->demand);
  }
  return fields;
}

/// What a Result and a Front share.
template <class Search>
nb::dict search_fields(const Search& search, const Settings& settings, const Case* system) {
  nb::dict fields;
  fields["problem"] = system != nullptr ? system->name : "";
  fields["algorithm"] = settings.algorithm;
  fields["settings"] = settings_fields(settings, system);
  fields["evaluations"] = search.evaluations;
  fields["seconds"] = search.seconds;
  fields["ending"] = name_of(search.ending);
  fields["backend"] = search.backend;
  fields["processor"] = search.processor;
  fields["version"] = GRIDSWARM_VERSION;
  if (system != nullptr) fields["_case"] = *system;
  return fields;
}

template <class Row>
nb::dict priced_columns(const std::vector<Row>& rows) {
  nb::dict columns;
  columns["cost"] = column(rows, &Row::cost);
  columns["loss"] = column(rows, &Row::loss);
  columns["emission"] = column(rows, &Row::emission);
  return columns;
}

nb::object rows_to_array(const std::vector<std::vector<double>>& rows) {
  std::vector<double> values;
  for (const std::vector<double>& row : rows) values.insert(values.end(), row.begin(), row.end());
  return to_array(std::move(values), {rows.size(), rows.at(0).size()});
}

/// Each has a row for each period.
void add_dispatch_details(nb::dict& fields, const Case& system, std::span<const double> solution,
                          const std::vector<std::vector<double>>& prices) {
  if (!prices.empty()) fields["prices"] = rows_to_array(prices);
  if (!system.network && system.storage.empty()) return;
  const DispatchDetails details = details_of(system, solution);
  if (system.network) fields["flows"] = rows_to_array(details.flows);
  if (!system.storage.empty()) fields["stored_energy"] = rows_to_array(details.stored);
}

}  // namespace

nb::dict result_fields(const Problem& problem, const Result& result, const OptimalityGap& gap) {
  const Case* system = std::get_if<Case>(&problem);
  nb::dict runs = system != nullptr ? priced_columns(result.runs) : nb::dict();
  runs["run"] = column(result.runs, &Run::run);
  runs["objective"] = column(result.runs, &Run::objective);
  runs["feasible"] = column(result.runs, &Run::feasible);
  runs["evaluations"] = column(result.runs, &Run::evaluations);
  runs["solution"] = solutions(result.runs, system);
  runs["curve"] = matrix(result.runs, &Run::curve, result.curve_evaluations.size());

  nb::dict fields = search_fields(result, result.settings, system);
  fields["runs"] = runs;
  fields["best"] = result.best;
  if (result.cuda_schedule) fields["cuda_schedule"] = name_of(*result.cuda_schedule);
  fields["summary"] = summary_fields(result.summary);
  fields["penalised_summary"] = summary_fields(penalised_summary(result));
  fields["lower_bound"] = gap.lower_bound;
  fields["gap"] = gap.gap;
  if (system != nullptr && result.best) {
    add_dispatch_details(fields, *system, result.runs.at(*result.best).solution, result.prices);
  }
  if (system != nullptr && gap.cheaper) fields["cheaper"] = proof_fields(*system, *gap.cheaper);
  fields["curve_evaluations"] = to_array(result.curve_evaluations);
  if (const auto* function = std::get_if<Function>(&problem)) {
    fields["problem"] = function->name;
    if (has_known_minimum(*function)) fields["known_minimum"] = known_minimum(*function);
    if (!function->own) {
      fields["settings"]["dimension"] = function->dimension;
      fields["settings"]["shift"] = function->shift;
    }
  }
  if (!result.settings.start.empty()) {
    const std::size_t size = result.runs.at(0).solution.size();
    fields["settings"]["x0"] = to_array(result.settings.start, {result.settings.start.size() / size, size});
  }
  return fields;
}

nb::dict audit_fields(const Problem& problem, const Audit& audit) {
  const Assessment& assessment = audit.assessment;
  nb::list violations;
  for (const Violation& violation : assessment.violations) violations.append(violation.message);
  nb::dict fields;
  fields["objective"] = assessment.objective;
  fields["feasible"] = assessment.feasible;
  fields["violations"] = violations;
  if (std::holds_alternative<Case>(problem)) {
    fields["cost"] = assessment.cost;
    fields["loss"] = assessment.loss;
    fields["emission"] = assessment.emission;
    fields["imbalance"] = assessment.imbalance;
  }
  // A claim is documented as the object of that name in the JSON.
  if (audit.claim) fields["claim"] = nb::module_::import_("json").attr("loads")(audit_to_json(problem, audit))["claim"];
  return fields;
}

nb::dict proof_fields(const Case& system, const Proof& proof) {
  nb::dict fields;
  fields["problem"] = system.name;
  fields["status"] = name_of(proof.status);
  fields["lower_bound"] = proof.lower_bound;
  fields["_case"] = system;
  fields["nodes"] = proof.nodes;
  fields["seconds"] = proof.seconds;
  if (!proof.reason.empty()) fields["reason"] = proof.reason;
  if (proof.cost) {
    fields["cost"] = proof.cost;
    fields["gap"] = *proof.cost - proof.lower_bound;
    fields["solution"] = solutions(std::vector{proof}, &system)[0];
    add_dispatch_details(fields, system, proof.solution, proof.prices);
  }
  return fields;
}

nb::dict front_fields(const Case& system, const Front& front) {
  nb::dict points = priced_columns(front.points);
  points["membership"] = column(front.points, &FrontPoint::membership);
  points["solution"] = solutions(front.points, &system);
  if (front.settings.prove) {
    points["lower_bound"] = column(front.points, [](const FrontPoint& point) {
      return point.lower_bound.value_or(std::numeric_limits<double>::quiet_NaN());
    });
    points["proven"] = column(front.points, is_proven);
  }

  nb::dict fields = search_fields(front, front.settings.search, &system);
  fields["settings"]["against"] = name_of(front.settings.against);
  fields["settings"]["points"] = front.settings.points;
  fields["points"] = points;
  fields["compromise"] = front.compromise;
  fields["method"] = name_of(front.method);
  return fields;
}

}  // namespace gridswarm::python
