#include "mocd/limits/stranded_search.hpp"

namespace mocd {

void StrandedSearch::add_stranded(const Graph& graph, const Labels& labels, Buffer<Node>& leaving) {
  const Node community = labels[leaving.front()];
  const auto for_each_staying_neighbour = [&](Node node, const auto& visit) {
    for (Offset arc = graph.offsets[node]; arc < graph.offsets[node + 1]; ++arc) {
      const Node other = graph.neighbours[arc];
      if (labels[other] == community && leaves_[other] == 0) {
        visit(other);
      }
    }
  };
  leaves_.resize(graph.node_count(), 0);
  for (const Node node : leaving) {
    leaves_[node] = 1;
  }
  searches_.reset(graph.node_count());
  for (const Node node : leaving) {
    for_each_staying_neighbour(node, [&](Node other) { searches_.add_seed(other); });
  }
  searches_.run(for_each_staying_neighbour,
                [&](Node node, Node /*piece*/) { leaving.push_back(node); });
  for (const Node node : leaving) {
    leaves_[node] = 0;
  }
}

}  // namespace mocd
