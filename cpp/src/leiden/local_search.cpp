#include "mocd/leiden/local_search.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "mocd/problem/kinds.hpp"
#include "mocd/problem/read_ahead.hpp"

namespace mocd {
namespace {

/// A gain under this share of a node's strength may be rounding, and could be made for ever.
constexpr double kRoundingShare = 1e-12;
/// Annealing cools to nothing over this many rounds.
constexpr int kHotRounds = 4;

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr Neighbourhood::Choice kNoMove{kNoLabel, -kInfinity};

template <class Visit>
void for_each_neighbour(const Graph& graph, Node node, const Visit& visit) {
  const Node* const end = graph.neighbours.data() + graph.offsets[node + 1];
  for (const Node* other = graph.neighbours.data() + graph.offsets[node]; other != end; ++other) {
    visit(*other);
  }
}

/// Keeps the order of the blocks within each window, and visits the windows in a random order.
void group_by_window(Buffer<Node>& blocks, Node node_count, Random& random) {
  Buffer<Node> turns;
  assign_singletons(turns, (node_count / kWindow) + 1);
  random.shuffle(turns);
  sort_by_key(blocks, [&](Node first) { return turns[first / kWindow]; });
}

}  // namespace

/// Shuffles blocks of nodes and not single ones, so that memory is still read in runs.
void LocalSearch::queue_marked(Node node_count, Random& random) {
  constexpr Node kLongestBlock = 32;
  constexpr Node kFewestBlocks = 256;
  const Node length = std::clamp(node_count / kFewestBlocks, Node{1}, kLongestBlock);
  Buffer<Node>& blocks = scratch_;
  blocks.clear();
  for (Node first = 0; first < node_count; first += length) {
    blocks.push_back(first);
  }
  random.shuffle(blocks);
  if (node_count > kCachedNodes) {
    group_by_window(blocks, node_count, random);
  }
  queue_.resize(node_count + 1);
  std::size_t size = 0;
  for (const Node first : blocks) {
    for (Node node = first; node < std::min(first + length, node_count); ++node) {
      queue_[size] = node;
      size += queued_[node];
    }
  }
  queue_.resize(size);
}

double LocalSearch::move_all(const Problem& problem, const Aim& aim, Random& random, Labels& labels,
                             Marks& moved) {
  queued_.assign(problem.node_count(), 1);
  return move_queued(problem, aim, random, labels, moved);
}

double LocalSearch::move_around(const Problem& problem, const Aim& aim, Random& random,
                                Labels& labels, Marks& moved) {
  if (std::find(moved.begin(), moved.end(), 1) == moved.end()) {
    return 0;
  }
  queued_.copy_from(moved);
  std::uint8_t* const queued = queued_.data();
  for (Node node = 0; node < problem.node_count(); ++node) {
    if (moved[node] != 0) {
      for_each_neighbour(problem, node, [queued](Node other) { queued[other] = 1; });
    }
  }
  return move_queued(problem, aim, random, labels, moved);
}

void LocalSearch::move_random_nodes(const Problem& problem, Node count, Random& random,
                                    Labels& labels) {
  queued_.assign(problem.node_count(), 0);
  for (Node draw = 0; draw < count; ++draw) {
    queued_[random.below(problem.node_count())] = 1;
  }
  queue_marked(problem.node_count(), random);
  nearby_.reserve(problem);
  totals_.reset(problem, labels);
  const ReadAhead read_ahead(problem, queue_, labels.data());
  with_kind(problem, [&](auto weighted, auto kind) {
    for (std::size_t place = 0; place < queue_.size(); ++place) {
      read_ahead(place);
      const Node node = queue_[place];
      effort_.count_visit(problem, node);
      const auto move =
          best_free_move<weighted, kind>(problem, node, 1 / problem.total_weight, 0, labels);
      if (move.gain > 0 && move.label != kNoLabel) {
        totals_.leave(problem, node, labels[node]);
        totals_.join(problem, node, move.label);
        labels[node] = move.label;
      }
    }
  });
}

double LocalSearch::move_queued(const Problem& problem, const Aim& aim, Random& random,
                                Labels& labels, Marks& moved) {
  queue_marked(problem.node_count(), random);
  nearby_.reserve(problem);
  totals_.reset(problem, labels);
  double gain = 0;
  Aim cooled = aim;
  for (int hot_rounds = kHotRounds; !queue_.empty(); hot_rounds = std::max(hot_rounds - 1, 0)) {
    cooled.heat = aim.heat * hot_rounds / kHotRounds;
    with_kind(problem, [&](auto weighted, auto kind) {
      gain += move_round<weighted, kind>(problem, cooled, random, labels, moved);
    });
  }
  return gain / problem.total_weight;
}

/// The few with the most weight in negative edges. To try all would take quadratic time.
void LocalSearch::find_attractors(const Problem& problem, const Labels& labels) {
  constexpr std::size_t kMost = 16;
  attractors_.clear();
  if (!problem.null.attracts()) {
    return;
  }
  Buffer<double> pull(labels.size());
  for (Node node = 0; node < labels.size(); ++node) {
    pull[labels[node]] += problem.null.attraction(node);
  }
  for (Node label = 0; label < labels.size(); ++label) {
    if (pull[label] > 0) {
      attractors_.push_back(label);
    }
  }
  const auto last = attractors_.begin() + static_cast<int>(std::min(kMost, attractors_.size()));
  std::partial_sort(attractors_.begin(), last, attractors_.end(), [&](Node left, Node right) {
    return std::pair(pull[left], left) > std::pair(pull[right], right);
  });
  attractors_.erase(last, attractors_.end());
}

template <bool Weighted, class Price>
[[gnu::always_inline]] inline double LocalSearch::gain_of_staying(const Problem& problem, Node node,
                                                                  const Price& price,
                                                                  double least_gain,
                                                                  const Labels& labels) {
  const Node own = labels[node];
  const double inside = nearby_.gather<Weighted>(
      problem, node, labels.data(), [own](Node /*other*/, Node label) { return label != own; });
  const double staying = inside - (price(own) - price.of_itself);
  // Most nodes hold so firmly that not even all their other edges together would draw them away.
  const double at_most = (problem.strength(node) * (1 + kRoundingShare)) - inside - staying;
  return at_most < least_gain ? std::numeric_limits<double>::quiet_NaN() : staying;
}

template <bool Weighted, NullModel::Kind Kind>
[[gnu::always_inline]] inline Neighbourhood::Choice LocalSearch::best_free_move(
    const Problem& problem, Node node, double scale, double least_gain, const Labels& labels) {
  const auto price = totals_.price<Kind>(problem, node, scale);
  const double staying = gain_of_staying<Weighted>(problem, node, price, least_gain, labels);
  if (std::isnan(staying)) {
    return kNoMove;
  }
  const Neighbourhood::Choice best = nearby_.best<Weighted>(kNoLabel, price);
  // Bits and a table, not branches, which would mispredict.
  static constexpr double kBar[] = {kInfinity, 0};
  // Heat alone never makes a node leave for nowhere.
  const int may_be_alone = static_cast<int>(staying < 0) &
                           static_cast<int>(totals_.size(labels[node]) > problem.size(node));
  const int may_move = static_cast<int>(best.label != kNoLabel) | may_be_alone;
  return {best.label, best.gain - staying - kBar[may_move]};
}

template <bool Weighted, NullModel::Kind Kind>
[[gnu::noinline]] Neighbourhood::Choice LocalSearch::best_allowed_move(const Problem& problem,
                                                                       const Limits& limits,
                                                                       Node node, double scale,
                                                                       double least_gain,
                                                                       const Labels& labels) {
  const Node own = labels[node];
  if (!totals_.may_leave(problem, limits, node, own)) {
    return kNoMove;
  }
  const auto price = totals_.price<Kind>(problem, node, scale);
  // Where a price can be negative, edges do not bound the gain.
  const double staying = gain_of_staying<Weighted>(
      problem, node, price, attractors_.empty() ? least_gain : -kInfinity, labels);
  if (std::isnan(staying)) {
    return kNoMove;
  }
  const Neighbourhood::Choice best = nearby_.best_at_any_gain<Weighted>(
      [&](Node label) {
        return label != own && totals_.may_join(problem, limits, node, label) ? price(label)
                                                                              : kInfinity;
      },
      attractors_);
  const bool alone = totals_.size(own) == problem.size(node);
  // A node that cannot be alone takes a community that costs it something, if its own costs more.
  if (best.gain > 0 || !(alone || totals_.may_found(problem, limits, node))) {
    return {best.label, best.gain - staying};
  }
  return staying < 0 && !alone ? Neighbourhood::Choice{kNoLabel, -staying} : kNoMove;
}

template <bool Weighted, NullModel::Kind Kind>
double LocalSearch::move_round(const Problem& problem, const Aim& aim, Random& random,
                               Labels& labels, Marks& moved) {
  next_queue_.resize(problem.node_count() + 1);
  Node* const next = next_queue_.data();
  std::uint8_t* const queued = queued_.data();
  std::size_t next_size = 0;
  // Without a branch, which would be a coin toss.
  const auto wake = [&](Node node, bool wanted) {
    const auto wakes = static_cast<std::uint8_t>(static_cast<int>(wanted) & ~queued[node]);
    next[next_size] = node;
    next_size += wakes;
    queued[node] |= wakes;
  };

  const double scale = aim.resolution / problem.total_weight;
  const bool free =
      Kind != NullModel::Kind::kChannels && problem.need_cut_nothing() && !aim.limits.any();
  find_attractors(problem, labels);
  const double rounding = kRoundingShare * (1 + aim.resolution);
  const double typical_weight = problem.total_weight / problem.effective_edges;
  double gain = 0;
  const ReadAhead read_ahead(problem, queue_, labels.data());
  for (std::size_t place = 0; place < queue_.size(); ++place) {
    read_ahead(place);
    const Node node = queue_[place];
    effort_.count_visit(problem, node);
    queued[node] = 0;
    const double strength = problem.strength(node);
    // A node's weight to a community varies by chance as the root of its number of edges.
    const double greatest_loss =
        aim.heat > 0 ? aim.heat * std::sqrt(strength * std::min(strength, typical_weight)) : 0;
    const auto move =
        free ? best_free_move<Weighted, Kind>(problem, node, scale, -greatest_loss, labels)
             : best_allowed_move<Weighted, Kind>(problem, aim.limits, node, scale, -greatest_loss,
                                                 labels);
    double threshold = rounding * strength;
    if (aim.heat > 0) {
      const double draw = random.unit();
      threshold = -greatest_loss * draw * draw;
      wake(node, move.gain > -greatest_loss);
    }
    if (move.gain <= threshold) {
      continue;
    }
    const Node target = move.label == kNoLabel ? totals_.unused_label() : move.label;
    totals_.leave(problem, node, labels[node]);
    totals_.join(problem, node, target);
    labels[node] = target;
    moved[node] = 1;
    gain += move.gain;
    const Node* const label_of = labels.data();
    for_each_neighbour(problem, node, [&](Node other) { wake(other, label_of[other] != target); });
  }
  next_queue_.resize(next_size);
  queue_.swap(next_queue_);
  return gain;
}

}  // namespace mocd
