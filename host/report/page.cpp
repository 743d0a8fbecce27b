#include "host/report/page.hpp"

#include <fmt/format.h>

#include <set>

#include "host/report/escape.hpp"
#include "host/report/figures.hpp"
#include "host/report/tables.hpp"
#include "host/text/files.hpp"

namespace gridswarm::report {
namespace {

/// Beyond this the page links to its figures and tables, so that a browser still opens it at once.
constexpr std::size_t kPageBytes = std::size_t{8} << 20;
constexpr std::size_t kMostRows = 1000;
constexpr std::size_t kRowsKeptTogether = 30;

constexpr std::string_view kStyle = R"(
body{font:15px/1.45 "Times New Roman",Times,serif;color:#000;background:#fff;max-width:880px;margin:2em auto;padding:0 1em}
h1{font-size:1.7em;line-height:1.2;margin-bottom:.2em}
h2{font-size:1.25em;margin:1.8em 0 .5em;border-bottom:1px solid #bbb;break-after:avoid}
h1,h2,li,figcaption,nav{overflow-wrap:anywhere}
a{color:#005a8c}
nav a{margin-right:.7em}
figure{margin:1.3em 0;break-inside:avoid}
figure.long{break-inside:auto}
figcaption{font-size:.92em;margin:.4em 0}
figure.long figcaption{break-after:avoid}
svg{display:block;max-width:100%;height:auto;margin:auto}
.scroll{overflow-x:auto}
table{border-collapse:collapse;margin:auto;font-size:.88em;border-top:1.5px solid;border-bottom:1.5px solid}
th,td{padding:.12em .5em;text-align:right;white-space:nowrap;vertical-align:baseline}
th{border-bottom:.75px solid;font-weight:normal;white-space:normal;vertical-align:bottom}
.t{text-align:left}
td.t{white-space:normal;overflow-wrap:break-word;max-width:24em}
tr.g td{border-top:.5px solid #bbb}
sup{line-height:0}
.files{font:.8em sans-serif;white-space:nowrap}
summary{cursor:pointer;font-size:.92em}
@media screen{section{content-visibility:auto;contain-intrinsic-size:auto 1500px}}
@page{margin:16mm}
@media print{body{font-size:10pt;max-width:none;margin:0;padding:0}table{font-size:7.5pt}tr{break-inside:avoid}
nav,.files,summary{display:none}.scroll{overflow:visible}}
)";

constexpr std::string_view kMethods = R"(<h2 id=methods>Methods</h2><ul>
<li>Infeasible runs, and runs without a finite objective, tie for the last rank. Across problems an algorithm with a
larger share of them ranks behind one with a smaller share; otherwise the mean objective decides, to about 12 digits.
<li>Rank sum (Wilcoxon, Mann and Whitney): two-sided. Exact if a sample has at most 8 runs and there are no ties;
otherwise the normal approximation with tie and continuity corrections. The effect size is Vargha and Delaney's A12.
<li>A win or a loss needs a p below the level after Holm's correction, and a difference that is still significant when
the objectives are rounded to about 12 digits.
<li>Signed rank (Wilcoxon): two-sided, on the differences of the problems' means, with zeros dropped. Exact up to 50
problems, or 13 with ties or zeros; otherwise the normal approximation with the tie correction and no continuity
correction. Problems with large objectives weigh most.
<li>Friedman: the tie-corrected chi-square on the problems' means, and Iman and Davenport's F derived from it. The
critical difference is Nemenyi's.
<li>The deviation is that of the sample. Quartiles are interpolated linearly.
</ul>
)";

class Page {
 public:
  explicit Page(std::string folder) : folder_(std::move(folder)) {
    for (const char* part : {"/figures", "/tables"}) study::make_folder(folder_ + part);
  }

  void add(std::string_view html) { body_ += html; }

  /// Returns a name for the section's files, which no other section has.
  std::string open_section(const std::string& heading) {
    std::string name = slug(heading);
    for (int copy = 2; !names_.insert(name).second; ++copy) name = fmt::format("{}-{}", slug(heading), copy);
    contents_ += fmt::format("<a href=\"#{}\">{}</a> ", name, xml_text(heading));
    body_ += fmt::format("{}<section id=\"{}\"><h2>{}</h2>\n", names_.size() > 2 ? "</section>" : "", name,
                         xml_text(heading));
    return name;
  }

  void add_list(const std::string& heading, const std::vector<std::string>& sentences) {
    if (sentences.empty()) return;
    open_section(heading);
    body_ += "<ul>";
    for (const std::string& sentence : sentences) body_ += "<li>" + xml_text(sentence) + "</li>\n";
    body_ += "</ul>\n";
  }

  void add_figure(const std::string& name, const std::optional<Figure>& figure) {
    if (!figure) return;
    const std::string svg = figure->drawing.document(figure->caption);
    text::write_file_atomically(fmt::format("{}/figures/{}.svg", folder_, name), svg);
    body_ += fmt::format(
        "<figure>{}<figcaption><strong>Figure {}.</strong> {} <span class=files>"
        "<a href=\"figures/{}.svg\">SVG</a></span></figcaption></figure>\n",
        body_.size() + svg.size() < kPageBytes ? svg : "", ++figures_, xml_text(figure->caption), name);
  }

  /// Writes the table's files.
  ReportTable keep(ReportTable table) {
    if (table.rows.empty()) return table;
    text::write_file_atomically(fmt::format("{}/tables/{}.csv", folder_, table.name), to_csv(table));
    text::write_file_atomically(fmt::format("{}/tables/{}.tex", folder_, table.name), to_latex(table));
    kept_.push_back(table);
    return table;
  }

  /// Shows a kept table, or a part of one.
  void show(const ReportTable& table, bool folded = false) {
    if (table.rows.empty()) return;
    if (folded)
      body_ += fmt::format("<details><summary>{} rows of tables/{}.csv</summary>", table.rows.size(), table.name);
    body_ += fmt::format(
        "<figure{5}><figcaption>{0}{1} <span class=files><a href=\"tables/{2}.csv\">CSV</a> "
        "<a href=\"tables/{2}.tex\">LaTeX</a></span></figcaption><div class=scroll>{3}</div></figure>{4}\n",
        folded ? "" : fmt::format("<strong>Table {}.</strong> ", ++tables_), xml_text(table.caption), table.name,
        body_.size() < kPageBytes ? to_html(table.trimmed(), kMostRows) : "", folded ? "</details>" : "",
        table.rows.size() > kRowsKeptTogether ? " class=long" : "");
  }

  /// Shows the rows in which the control is side a. The files have all pairs.
  void show_control(ReportTable table) {
    if (table.rows.empty()) return;
    const ReportTable own = table.part_for(table.rows.front().front().shown);
    if (own.rows.size() < table.rows.size()) table.caption += " The files have every pair.";
    table.rows.resize(own.rows.size());
    show(table);
  }

  void write(const std::string& title, const std::string& subtitle) const {
    text::write_file_atomically(folder_ + "/tables/all.tex", latex_document(kept_));
    text::write_file_atomically(
        folder_ + "/report.html",
        fmt::format("<!DOCTYPE html>\n<html lang=en><head><meta charset=utf-8>"
                    "<meta name=viewport content=\"width=device-width,initial-scale=1\">"
                    "<meta name=generator content=\"gridswarm " GRIDSWARM_VERSION "\"><title>{0}</title>\n"
                    "<style>{1}</style></head><body>\n<h1>{0}</h1><p>{2}</p>\n"
                    "<nav>{3}<a href=\"#methods\">Methods</a></nav>\n{4}</section>{5}</body></html>\n",
                    xml_text(title), kStyle, subtitle, contents_, body_, kMethods));
  }

 private:
  std::string folder_;
  std::string contents_;
  std::string body_;
  std::set<std::string> names_ = {"methods"};
  std::vector<ReportTable> kept_;
  int figures_ = 0;
  int tables_ = 0;
};

void add_table_section(Page& page, const std::string& heading, const ReportTable& table) {
  if (table.rows.empty()) return;
  page.open_section(heading);
  page.show(page.keep(table));
}

void add_comparisons(Page& page, const Analysis& analysis) {
  for (const Comparison& comparison : analysis.parts) {
    if (comparison.algorithms.size() < 2) continue;
    const std::string name = page.open_section(comparison.title.empty() ? "Across problems" : comparison.title);
    const std::string suffix = comparison.title.empty() ? "" : "-" + name;
    page.show(page.keep(ranks_table(comparison, "ranks" + suffix, analysis.alpha)));
    page.add_figure("critical-difference" + suffix, critical_difference_figure(comparison, analysis.alpha));
    page.show_control(page.keep(duels_table(comparison, "signed-rank" + suffix, analysis.alpha)));
  }
}

void add_problems(Page& page, const Analysis& analysis) {
  const ReportTable summary = page.keep(summary_table(analysis));
  const ReportTable penalised = page.keep(penalised_table(analysis));
  const ReportTable tests = page.keep(rank_sum_table(analysis));
  const ReportTable dispatch = page.keep(dispatch_table(analysis));
  const ReportTable settings = page.keep(settings_table(analysis));
  for (const ProblemAnalysis& problem : analysis.problems) {
    const std::string name = page.open_section(problem.label());
    if (const Case* system = problem.runs->system()) page.add("<p>" + xml_text(system->description) + "</p>");
    if (const Function* function = problem.runs->function()) {
      page.add(fmt::format("<p>The function {} in {} dimensions{}.</p>", xml_text(function->name), function->dimension,
                           function->shift ? ", shifted" : ""));
    }
    page.show(summary.part_for(problem.label()));
    page.show(penalised.part_for(problem.label()));
    page.show_control(tests.part_for(problem.label()));
    page.add_figure(name + "-box", box_figure(problem));
    page.add_figure(name + "-convergence", convergence_figure(problem, analysis.overall.algorithms));
    page.add_figure(name + "-target", target_figure(problem, analysis.overall.algorithms));
    page.add_figure(name + "-schedule", schedule_figure(problem));
    page.add_figure(name + "-dispatch", dispatch_figure(problem));
    if (const ProblemAnalysis* twin = unshifted_twin(analysis, problem)) {
      page.add_figure(name + "-against-unshifted", shift_figure(*twin, problem));
    }
    page.show(dispatch.part_for(problem.label()), true);
    page.show(settings.part_for(problem.label()), true);
  }
}

std::string counted(std::int64_t number, std::string_view noun) {
  return fmt::format("{} {}{}", number, noun, number == 1 ? "" : "s");
}

}  // namespace

void write_page(const Analysis& analysis, const std::string& folder) {
  const Results& results = *analysis.results;
  Page page(folder);
  std::vector<std::string> sentences = conditions(analysis);
  sentences.insert(sentences.end(), results.notes.begin(), results.notes.end());
  page.add_list("Conditions", sentences);
  page.add_list("What cannot be tested", untestable(analysis));
  add_table_section(page, "Best results", reference_table(analysis));
  add_comparisons(page, analysis);
  add_table_section(page, "Published figures", published_table(analysis));
  add_table_section(page, "Shifted against unshifted", shift_table(analysis));
  add_problems(page, analysis);
  page.write(results.title.empty() ? "Study report" : results.title,
             fmt::format("{} of {} on {}. Tests are at the level {}.", counted(results.runs, "run"),
                         counted(std::ssize(analysis.overall.algorithms), "algorithm"),
                         counted(std::ssize(analysis.problems), "problem"), analysis.alpha));
}

}  // namespace gridswarm::report
