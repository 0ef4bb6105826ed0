#include "mocd/objectives/catalog.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace mocd {
namespace {

constexpr double kRuledOut = 1e300;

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

/// Weights that stand beside sizes count in this unit, so that their scale does not matter.
double typical_weight(const Graph& graph) {
  return ratio(graph.total_weight, graph.effective_edges);
}

/// With the exponent r = 2.
double community_score(const Graph& graph, const Tallies& tallies) {
  const double unit = typical_weight(graph);
  return sum(tallies, [&](const Tally& tally) {
    const double size = tally.size * unit;
    return ratio(tally.inside_squares * (volume(tally) - tally.cut), size * size * size);
  });
}

/// The mean weight that a community's nodes have inside it.
double inner_degree(const Graph& graph, const Tally& tally) {
  return ratio(volume(tally) - tally.cut, tally.size * typical_weight(graph));
}

double community_score_r1(const Graph& graph, const Tallies& tallies) {
  return sum(tallies, [&](const Tally& tally) {
    return inner_degree(graph, tally) * inner_degree(graph, tally);
  });
}

double kernel_k_means(const Graph& graph, const Tallies& tallies) {
  return (2 * static_cast<double>(graph.node_count() - tallies.size())) -
         sum(tallies, [&](const Tally& tally) { return inner_degree(graph, tally); });
}

double ratio_cut(const Graph& graph, const Tallies& tallies) {
  const double unit = typical_weight(graph);
  return sum(tallies, [&](const Tally& tally) { return ratio(tally.cut, tally.size * unit); });
}

/// With the exponent α = 1.
double community_fitness(const Graph& /*graph*/, const Tallies& tallies) {
  return sum(tallies, [](const Tally& tally) { return tally.inside_shares; });
}

/// It holds the place of one of the caller's own.
constexpr Objective kOwn{"", false, false, false,
                         [](const Graph& /*graph*/, const Tallies& /*tallies*/) { return 0.0; }};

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
      {"community_score_r1", true, false, false, community_score_r1},
      {"kernel_k_means", false, false, false, kernel_k_means},
      {"ratio_cut", false, true, false, ratio_cut},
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

Objectives::Objectives(const std::vector<std::string>& names, Own own) : own_(std::move(own)) {
  if (names.empty() || names.size() > Point::kMostObjectives) {
    throw std::invalid_argument("a search takes one to six objectives");
  }
  for (const std::string& name : names) {
    if (name.empty() && own_) {
      chosen_.push_back(&kOwn);
      continue;
    }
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

void Objectives::add_own(const PackedLabels<Node>& labels, Point& costs) const {
  if (!own_) {
    return;
  }
  const std::vector<double> values = own_(labels);
  Point whole;
  for (std::size_t axis = 0, next = 0; axis < chosen_.size(); ++axis) {
    whole.push_back(chosen_[axis] == &kOwn ? values.at(next++) : costs[axis]);
    if (!(std::abs(whole[axis]) <= kRuledOut)) {
      throw std::invalid_argument("an objective is not a number, or too large");
    }
  }
  costs = whole;
}

Point Objectives::ruled_out() const {
  Point costs;
  while (costs.size() < chosen_.size()) {
    costs.push_back(kRuledOut);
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
