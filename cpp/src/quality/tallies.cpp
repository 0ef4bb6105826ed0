#include "mocd/quality/tallies.hpp"

#include <algorithm>

namespace mocd {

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

}  // namespace mocd
