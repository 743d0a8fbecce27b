// `auto` on a function: a series of episodes, each a search of its own. It has no paper; the manual gives its plan.
#include "tests/algorithms/equations.hpp"
#include "tests/algorithms/plain_matrix_es.hpp"
#include "tests/algorithms/plain_pool_de.hpp"

namespace gridswarm::testing {
namespace {

class PlainAuto {
 public:
  explicit PlainAuto(Replay& s) : s_(s), tight_(s.branch("the budget is tight", s.generations * s.n < 2000 * s.d)) {}

  void run() {
    s_.scatter();
    running_ = s_.next_generation();
    while (running_ && s_.branch("no value is finite yet", s_.f_g == kWorstValue)) {
      sample_a_shrinking_box();
      running_ = s_.next_generation();
    }
    if (running_) first_patient_search();
    const int polish = polish_length();
    for (int number = 1; running_; ++number) {
      if (s_.branch("polishes", left() <= polish + polish / 4)) {
        PlainMatrixEs strategy(s_, s_.g, tight_ ? 0.05 : 1e-4);
        follow(strategy, left(), true);
      } else if (s_.branch("the wide scout", number == 1)) {
        scout(0.25, false, length_of(0.15));
      } else if (s_.branch("the sweeping search", number == 2)) {
        const int length = length_of(0.5);
        PlainPoolDe pool(s_, true, pool_size(length, 250), 1);
        follow(pool, length);
      } else if (s_.branch("a patient restart", number % 6 == 0)) {
        const int length = length_of(0.07);
        PlainPoolDe pool(s_, false, pool_size(length, 20 * s_.d), 0.8);
        follow(pool, length);
      } else {
        PlainDraws draw = s_.run_draws();
        const double sigma = 0.25 * exp(draw.uniform(-4, 0));
        scout(sigma, s_.branch("a scout on the far side", draw.chance(0.5)), length_of(0.05));
      }
    }
  }

 private:
  /// The generations that remain, with the current one.
  [[nodiscard]] int left() const { return s_.generations + 1 - s_.t; }
  [[nodiscard]] int polish_length() const { return rounded((tight_ ? 0.6 : 0.05) * s_.generations); }

  /// A share of the run, but not of what the polish needs. `done` generations of the episode have been made already.
  [[nodiscard]] int length_of(double share, int done = 0) const {
    return std::max(1, std::min(rounded(share * s_.generations), done + left() - polish_length()));
  }

  /// A whole number of populations.
  [[nodiscard]] int pool_size(int length, int evaluations_per_point) const {
    const int most = std::min(s_.generations / 250, 4000 / s_.n) + 1;
    return s_.n * std::clamp(rounded(1.0 * length / evaluations_per_point), 1, most);
  }

  void sample_a_shrinking_box() {
    const double width = 1 - s_.t % 100 / 100.0;
    s_.phase(Accept::kAlways, [&](PlainMember& m) {
      for (int j = 0; j < s_.d; ++j) {
        m.y[j] = (s_.low[j] + s_.high[j]) / 2 + width * s_.span(j) * m.draw.uniform(-0.5, 0.5);
      }
    });
  }

  /// The population that is there already counts as its first generation.
  void first_patient_search() {
    const int length = length_of(tight_ ? 0.4 : 0.12, 1);
    PlainPoolDe pool(s_, false, pool_size(length, 20 * s_.d), std::min(0.1, 3.0 / s_.d));
    pool.fill();
    follow(pool, length, false, 1);
  }

  /// The far side is, in each coordinate, the half of the box that does not hold g.
  void scout(double sigma, bool far_side, int length) {
    Point mean;
    for (int j = 0; j < s_.d; ++j) {
      double low = s_.low[j];
      double high = s_.high[j];
      const double middle = (low + high) / 2;
      if (far_side) (s_.g[j] < middle ? low : high) = middle;
      mean.push_back(s_.run_draws(j + 1).uniform(low, high));
    }
    PlainMatrixEs strategy(s_, mean, sigma);
    follow(strategy, length);
  }

  /// An episode ends early once it has converged, or is too flat to catch up with g.
  template <class Search>
  void follow(Search& search, int length, bool polishing = false, int done = 0) {
    while (running_ && done++ < length) {
      if constexpr (std::is_same_v<Search, PlainPoolDe>) {
        search.generation(1.0 * done / length);
      } else {
        search.generation();
      }
      running_ = s_.next_generation();
      if (search.spread == kWorstValue) continue;
      if (polishing) {
        if (s_.branch("the polish starts again", search.spread == 0)) return;
      } else if (s_.branch("an episode has converged", search.spread <= 1e-12 * abs(search.least)) ||
                 s_.branch("an episode is too flat", search.spread <= 1e-3 * (search.least - s_.f_g))) {
        return;
      }
    }
  }

  Replay& s_;
  bool tight_;  ///< There are too few evaluations for more than the first search and the polish.
  bool running_ = true;
};

std::vector<Scenario> scenarios_for_auto() {
  Landscape late = lopsided_bowl(3);
  late.objective = [bowl = late.objective, calls = 0](const Point& x) mutable {
    return ++calls <= 550 ? kWorstValue : bowl(x);
  };
  Landscape raised = rippled_bowl(2);
  raised.objective = [ripples = raised.objective](const Point& x) { return ripples(x) - 40; };
  return {{"a long run on ripples", rippled_bowl(4), 12, 1300},
          {"a long run that converges", raised, 9, 1500},
          {"a long run on terraces", terraced_bowl(3), 10, 600},
          {"a budget that is just tight", rippled_bowl(3), 10, 599},
          {"no finite value for 110 generations", late, 5, 140},
          {"the most coordinates for a matrix", lopsided_bowl(100), 6, 10},
          {"too many coordinates for a matrix", lopsided_bowl(101), 6, 10}};
}
const EquationsTest kAutoTest("auto", [](Replay& s) { PlainAuto(s).run(); }, {}, scenarios_for_auto());

}  // namespace
}  // namespace gridswarm::testing
