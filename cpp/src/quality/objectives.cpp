#include "mocd/quality/objectives.hpp"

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

double conductance(const Scored& of) {
  return sum(of.tallies, [](const Tally& tally) { return ratio(tally.cut, volume(tally)); });
}

double imbalance(const Scored& of) {
  const double even = ratio(of.graph.node_count(), static_cast<double>(of.tallies.size()));
  return std::sqrt(mean(
      of.tallies, [&](const Tally& tally) { return (tally.size - even) * (tally.size - even); }));
}

double tightness(const Scored& of) {
  return sum(of.tallies, [](const Tally& tally) { return ratio(tally.inside_shares, tally.size); });
}

double average_conductance(const Scored& of) {
  return mean(of.tallies, [&](const Tally& tally) {
    // The rest holds at least the cut. Rounding in the subtraction must not make it less.
    const double rest = std::max((2 * of.graph.total_weight) - volume(tally), tally.cut);
    return ratio(tally.cut, std::min(volume(tally), rest));
  });
}

/// Pizzuti's community score, with the exponent r = 2. Weights that stand beside sizes count in
/// typical weights, so that their scale does not matter.
double community_score(const Scored& of) {
  const double unit = of.graph.typical_weight();
  return sum(of.tallies, [&](const Tally& tally) {
    const double size = tally.size * unit;
    return ratio(tally.inside_squares * (volume(tally) - tally.cut), size * size * size);
  });
}

/// The mean weight that a community's nodes have inside it.
double inner_degree(const Graph& graph, const Tally& tally) {
  return ratio(volume(tally) - tally.cut, tally.size * graph.typical_weight());
}

double community_score_r1(const Scored& of) {
  return sum(of.tallies, [&](const Tally& tally) {
    return inner_degree(of.graph, tally) * inner_degree(of.graph, tally);
  });
}

double kernel_k_means(const Scored& of) {
  return (2 * static_cast<double>(of.graph.node_count() - of.tallies.size())) -
         sum(of.tallies, [&](const Tally& tally) { return inner_degree(of.graph, tally); });
}

double ratio_cut(const Scored& of) {
  const double unit = of.graph.typical_weight();
  return sum(of.tallies, [&](const Tally& tally) { return ratio(tally.cut, tally.size * unit); });
}

/// Lancichinetti's community fitness, with the exponent α = 1.
double community_fitness(const Scored& of) {
  return sum(of.tallies, [](const Tally& tally) { return tally.inside_shares; });
}

double modularity(const Scored& of) { return of.terms.quality(of.resolution); }

double not_yet_known(const Scored& /*of*/) { return 0; }

/// A placeholder for an objective that the caller computes in Python.
constexpr Objective kOwn{"", false, false, Needs::kTerms, not_yet_known};
/// The placeholders for the parts of a term, in the order of `CommunityTerm::Kind`.
constexpr Objective kParts[] = {{"term", true, false, Needs::kTerms, not_yet_known},
                                {"term", true, true, Needs::kTerms, not_yet_known},
                                {"term", false, true, Needs::kTerms, not_yet_known}};

}  // namespace

void tally_communities(const Problem& graph, const Labels& labels, Node count, Tallies& tallies,
                       bool node_sums) {
  tallies.assign(count, {});
  for (Node node = 0; node < graph.node_count(); ++node) {
    const double cut = weight_leaving(graph, labels, node);
    const auto amount = graph.null.amount(node);
    Tally& tally = tallies[labels[node]];
    ++tally.size;
    tally.out += amount.out;
    tally.in += amount.in;
    tally.cut += cut;
    if (node_sums) {
      const double strength = graph.strength(node);
      const double inside = std::max(strength - cut, 0.0);
      tally.inside_shares += strength > 0 ? inside / strength : 0;
      tally.inside_squares += inside * inside;
    }
  }
}

void move_and_tally(const Problem& graph, Node node, Node target, Labels& labels,
                    Tallies& tallies) {
  const Node source = labels[node];
  for (Offset arc = graph.offsets[node]; arc < graph.offsets[node + 1]; ++arc) {
    const Node other = labels[graph.neighbours[arc]];
    tallies[source].cut += other == source ? graph.weight(arc) : -graph.weight(arc);
    tallies[target].cut += other == target ? -graph.weight(arc) : graph.weight(arc);
  }
  --tallies[source].size;
  tallies[source].out -= graph.null.amount(node).out;
  tallies[source].in -= graph.null.amount(node).in;
  ++tallies[target].size;
  tallies[target].out += graph.null.amount(node).out;
  tallies[target].in += graph.null.amount(node).in;
  labels[node] = target;
}

const std::vector<Objective>& all_objectives() {
  static const std::vector<Objective> objectives{
      // name, maximised, best_undivided, needs, value
      {"intra", false, true, Needs::kTerms, [](const Scored& of) { return of.terms.intra; }},
      {"inter", false, false, Needs::kTerms, [](const Scored& of) { return of.terms.inter; }},
      {"modularity", true, false, Needs::kTerms, modularity},
      {"conductance", false, true, Needs::kTallies, conductance},
      {"imbalance", false, true, Needs::kTallies, imbalance},
      {"tightness", true, false, Needs::kNodeSums, tightness},
      {"average_conductance", false, true, Needs::kTallies, average_conductance},
      {"community_score", true, false, Needs::kNodeSums, community_score},
      {"community_fitness", true, true, Needs::kNodeSums, community_fitness},
      {"community_score_r1", true, false, Needs::kTallies, community_score_r1},
      {"kernel_k_means", false, false, Needs::kTallies, kernel_k_means},
      {"ratio_cut", false, true, Needs::kTallies, ratio_cut},
  };
  return objectives;
}

Terms terms_of(const Graph& graph, const Tallies& tallies) {
  const double cut = sum(tallies, [](const Tally& tally) { return tally.cut; });
  const double expected = sum(tallies, [](const Tally& tally) { return tally.out * tally.in; });
  return {graph.total_weight > 0 ? cut / 2 / graph.total_weight : 1,
          ratio(expected, graph.total_weight * graph.total_weight)};
}

void require_modularity(const Problem& problem) {
  if (problem.null.kind == NullModel::Kind::kChannels || !problem.is_unsigned_and_free()) {
    throw std::invalid_argument("this takes no signs, layers or fixed nodes");
  }
}

Objectives::Objectives(const std::vector<std::string>& names, Own own, CommunityTerm term,
                       double resolution)
    : own_(std::move(own)), term_(std::move(term)), resolution_(resolution) {
  if (names.empty() || names.size() > Point::kMostObjectives) {
    throw std::invalid_argument("a search takes one to six objectives");
  }
  auto part = term_.parts.begin();
  for (const std::string& name : names) {
    if (name == "term" && part != term_.parts.end()) {
      chosen_.push_back(&kParts[static_cast<int>(part++->kind)]);
      continue;
    }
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

Point Objectives::costs(const Scored& partition) const {
  Point costs;
  for (const Objective* const objective : chosen_) {
    const double value =
        objective->value({partition.graph, partition.tallies, partition.terms, resolution_});
    costs.push_back(objective->maximised ? -value : value);
  }
  return costs;
}

void Objectives::add_own(const PackedLabels<Node>& labels, Point& costs) const {
  if (!has_own() || costs == ruled_out()) {
    return;
  }
  const std::vector<double> values = own_ ? own_(labels) : std::vector<double>();
  const Labels unpacked = term_ ? labels.unpacked() : Labels();
  const std::vector<double> parts = term_.values(unpacked, count_of(unpacked));
  for (std::size_t axis = 0, next = 0, next_part = 0; axis < chosen_.size(); ++axis) {
    if (chosen_[axis] == &kOwn) {
      costs[axis] = values.at(next++);
    } else if (chosen_[axis]->value == not_yet_known) {
      costs[axis] = (chosen_[axis]->maximised ? -1 : 1) * parts.at(next_part++);
    }
    if (!(std::abs(costs[axis]) <= kRuledOut)) {
      throw std::invalid_argument("an objective is not a number, or too large");
    }
  }
}

Point Objectives::ruled_out() const {
  Point costs;
  while (costs.size() < chosen_.size()) {
    costs.push_back(kRuledOut);
  }
  return costs;
}

bool Objectives::are_quality_and_term() const {
  return term_ && size() == term_.parts.size() + 1 &&
         std::any_of(chosen_.begin(), chosen_.end(),
                     [](const Objective* one) { return one->value == modularity; });
}

Needs Objectives::needs() const { return max_by(chosen_, std::mem_fn(&Objective::needs))->needs; }

bool Objectives::best_undivided() const {
  return std::all_of(chosen_.begin(), chosen_.end(),
                     [](const Objective* one) { return one->best_undivided; });
}

}  // namespace mocd
