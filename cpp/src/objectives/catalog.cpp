#include "mocd/objectives/catalog.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace mocd {
namespace {

double ratio(double part, double whole) { return whole > 0 ? part / whole : 0; }

template <class Term>
double sum(const Tallies& tallies, const Term& term) {
  double total = 0;
  for (const Tally& tally : tallies) {
    total += term(tally);
  }
  return total;
}

template <class Term>
double mean(const Tallies& tallies, const Term& term) {
  return ratio(sum(tallies, term), static_cast<double>(tallies.size()));
}

double volume(const Tally& tally) { return tally.out + tally.in; }

double intra(const Graph& graph, const Tallies& tallies) {
  const double cut = sum(tallies, [](const Tally& tally) { return tally.cut; });
  return graph.total_weight > 0 ? cut / 2 / graph.total_weight : 1;
}

double inter(const Graph& graph, const Tallies& tallies) {
  return ratio(sum(tallies, [](const Tally& tally) { return tally.out * tally.in; }),
               graph.total_weight * graph.total_weight);
}

double newman_modularity(const Graph& graph, const Tallies& tallies) {
  return terms_of(graph, tallies).quality();
}

double conductance(const Graph& /*graph*/, const Tallies& tallies) {
  return sum(tallies, [](const Tally& tally) { return ratio(tally.cut, volume(tally)); });
}

double imbalance(const Graph& graph, const Tallies& tallies) {
  const double even = ratio(graph.node_count(), static_cast<double>(tallies.size()));
  return std::sqrt(
      mean(tallies, [&](const Tally& tally) { return (tally.size - even) * (tally.size - even); }));
}

double tightness(const Graph& /*graph*/, const Tallies& tallies) {
  return sum(tallies, [](const Tally& tally) { return ratio(tally.inside_shares, tally.size); });
}

double average_conductance(const Graph& graph, const Tallies& tallies) {
  return mean(tallies, [&](const Tally& tally) {
    // The rest holds at least the cut. Rounding in the subtraction must not make it less.
    const double rest = std::max((2 * graph.total_weight) - volume(tally), tally.cut);
    return ratio(tally.cut, std::min(volume(tally), rest));
  });
}

/// With the exponent r = 2. Weights count in units of a typical edge, so that scale does not
/// matter.
double community_score(const Graph& graph, const Tallies& tallies) {
  const double unit = ratio(graph.total_weight, graph.effective_edges);
  return sum(tallies, [&](const Tally& tally) {
    const double size = tally.size * unit;
    return ratio(tally.inside_squares * (volume(tally) - tally.cut), size * size * size);
  });
}

/// With the exponent α = 1.
double community_fitness(const Graph& /*graph*/, const Tallies& tallies) {
  return sum(tallies, [](const Tally& tally) { return tally.inside_shares; });
}

}  // namespace

const std::vector<Objective>& all_objectives() {
  static const std::vector<Objective> objectives{
      // name, maximised, best_undivided, needs_node_sums, value
      {"intra", false, true, false, intra},
      {"inter", false, false, false, inter},
      {"modularity", true, false, false, newman_modularity},
      {"conductance", false, true, false, conductance},
      {"imbalance", false, true, false, imbalance},
      {"tightness", true, false, true, tightness},
      {"average_conductance", false, true, false, average_conductance},
      {"community_score", true, false, true, community_score},
      {"community_fitness", true, true, true, community_fitness},
  };
  return objectives;
}

Terms terms_of(const Graph& graph, const Tallies& tallies) {
  return {intra(graph, tallies), inter(graph, tallies)};
}

void require_modularity(const Problem& problem) {
  if (problem.null.kind == NullModel::Kind::kChannels || !problem.need_cut_nothing()) {
    throw std::invalid_argument("this takes no signs, layers or fixed nodes");
  }
}

Objectives::Objectives(const std::vector<std::string>& names) {
  if (names.size() < 2 || names.size() > Point::kMostObjectives) {
    throw std::invalid_argument("a search takes two to six objectives");
  }
  for (const std::string& name : names) {
    const auto found = std::find_if(all_objectives().begin(), all_objectives().end(),
                                    [&](const Objective& one) { return name == one.name; });
    if (found == all_objectives().end()) {
      throw std::invalid_argument("no objective is called " + name);
    }
    chosen_.push_back(&*found);
  }
}

Point Objectives::costs(const Graph& graph, const Tallies& tallies) const {
  Point costs;
  for (const Objective* const objective : chosen_) {
    const double value = objective->value(graph, tallies);
    costs.push_back(objective->maximised ? -value : value);
  }
  return costs;
}

Point Objectives::ruled_out() const {
  Point costs;
  while (costs.size() < chosen_.size()) {
    costs.push_back(1e300);
  }
  return costs;
}

bool Objectives::need_node_sums() const {
  return std::any_of(chosen_.begin(), chosen_.end(),
                     [](const Objective* one) { return one->needs_node_sums; });
}

bool Objectives::best_undivided() const {
  return std::all_of(chosen_.begin(), chosen_.end(),
                     [](const Objective* one) { return one->best_undivided; });
}

}  // namespace mocd
