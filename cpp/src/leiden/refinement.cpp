// The second phase of `LocalSearch`.

#include <algorithm>
#include <atomic>
#include <iterator>

#include "mocd/leiden/local_search.hpp"
#include "mocd/problem/kinds.hpp"
#include "mocd/problem/read_ahead.hpp"

namespace mocd {

Node LocalSearch::refine(const Problem& problem, double resolution, Random& random,
                         const Labels& labels, Labels& groups) {
  queued_.assign(problem.node_count(), 1);
  queue_marked(problem.node_count(), random);
  assign_singletons(groups, problem.node_count());
  totals_.reset_to_singletons(problem, groups);
  const auto merge = [&](const Buffer<Node>& queue, Neighbourhood& nearby, Effort& effort) {
    nearby.reserve(problem);
    with_kind(problem, [&](auto weighted, auto kind) {
      merge_singletons<weighted, kind>(problem, resolution, queue, labels, groups, nearby, effort);
    });
  };

  Workers& workers = effort_.workers();
  const unsigned pieces = workers.pieces_for(problem.neighbours.size());
  if (pieces == 1 || problem.null.kind == NullModel::Kind::kChannels) {
    merge(queue_, nearby_, effort_);
  } else {
    // No community's refinement touches another's, so each piece takes a range of labels.
    const Node span = (*std::max_element(labels.begin(), labels.end()) / pieces) + 1;
    std::atomic<std::uint64_t> spent{0};
    workers.share_out(pieces, [&](unsigned piece) {
      Buffer<Node> queue;
      queue.reserve(queue_.size());
      std::copy_if(queue_.begin(), queue_.end(), std::back_inserter(queue),
                   [&](Node node) { return labels[node] - (piece * span) < span; });
      Neighbourhood nearby;
      Effort effort(workers);
      merge(queue, nearby, effort);
      spent += effort.spent();
    });
    effort_.count_others(spent);
  }
  return compact_labels(groups, scratch_);
}

/// A node that is still alone, and only such a node, joins the best group of its community.
template <bool Weighted, NullModel::Kind Kind>
void LocalSearch::merge_singletons(const Problem& problem, double resolution,
                                   const Buffer<Node>& queue, const Labels& labels, Labels& groups,
                                   Neighbourhood& nearby, Effort& effort) {
  const double scale = resolution / problem.total_weight;
  Node* const group_of = groups.data();
  const Node* const label_of = labels.data();
  const ReadAhead read_ahead(problem, queue, label_of);
  for (std::size_t place = 0; place < queue.size(); ++place) {
    read_ahead(place);
    const Node node = queue[place];
    if (totals_.size(node) > problem.size(node)) {
      continue;
    }
    effort.count_visit(problem, node);
    const Node community = label_of[node];
    nearby.gather<Weighted>(problem, node, group_of, [=](Node other, Node /*group*/) {
      return label_of[other] == community;
    });
    const auto price = totals_.price<Kind>(problem, node, scale);
    const Neighbourhood::Choice best = Kind == NullModel::Kind::kChannels || problem.is_signed()
                                           ? nearby.best_at_any_gain<Weighted>(price)
                                           : nearby.best<Weighted>(kNoLabel, price);
    if (best.gain > 0) {
      __atomic_store_n(group_of + node, best.label, __ATOMIC_RELAXED);
      totals_.add(problem, node, best.label);
    }
  }
}

}  // namespace mocd
