#include "mocd/graph/labels.hpp"

#include <algorithm>
#include <unordered_map>

#include "mocd/base/counting_sort.hpp"

namespace mocd {

Node count_of(const Labels& labels, Helpers helpers) {
  const auto count_in = [given = labels.data()](std::size_t begin, std::size_t end) {
    Node count = 0;
    for (std::size_t node = begin; node < end; ++node) {
      count = std::max(count, given[node] + 1);
    }
    return count;
  };
  if (labels.size() <= Helpers::kLightRange) {
    return count_in(0, labels.size());
  }
  const Buffer<Node> counts = helpers.of_ranges(labels.size(), Helpers::kLightRange, count_in);
  return *std::max_element(counts.begin(), counts.end());
}

Node compact_labels(Labels& labels, Buffer<Node>& scratch, Helpers helpers) {
  helpers.fill(scratch, count_of(labels, helpers), 0);
  Node* const numbers = scratch.data();
  const Node* const given = labels.data();
  if (helpers.are_many_for(labels.size())) {
    helpers.for_ranges(labels.size(), Helpers::kLightRange, [=](auto begin, auto end) {
      std::for_each(given + begin, given + end,
                    [=](Node label) { set_shared(numbers[label], 1U); });
    });
  } else {
    std::for_each(labels.begin(), labels.end(), [=](Node label) { numbers[label] = 1; });
  }
  const Node count = helpers.exclusive_sums(scratch);
  if (count < scratch.size()) {
    helpers.generate(labels, labels.size(), [=](std::size_t node) { return numbers[given[node]]; });
  }
  return count;
}

Node number_by_first_node(Labels& labels) {
  Buffer<Node> numbers(labels.size(), kNoLabel);
  std::unordered_map<Node, Node> numbers_of_large;
  Node count = 0;
  for (Node& label : labels) {
    Node& number = label < labels.size()
                       ? numbers[label]
                       : numbers_of_large.try_emplace(label, kNoLabel).first->second;
    label = number = number == kNoLabel ? count++ : number;
  }
  return count;
}

Buffer<Node> first_nodes(const Labels& labels, Node count) {
  Buffer<Node> firsts(count, kNoLabel);
  for (auto node = static_cast<Node>(labels.size()); node-- > 0;) {
    firsts[labels[node]] = node;
  }
  return firsts;
}

std::uint64_t fingerprint_of(const Labels& labels, Node count) {
  const Buffer<Node> firsts = first_nodes(labels, count);
  std::uint64_t hash = 0;
  for (const Node label : labels) {
    hash = (hash + firsts[label]) * 0x9e3779b97f4a7c15U;
  }
  return hash;
}

void number_by_size(Labels& labels, Node count) {
  Buffer<Node> sizes(count);
  Buffer<Node> order;  // the labels, at first in the order of their first nodes
  order.reserve(count);
  for (const Node label : labels) {
    if (sizes[label]++ == 0) {
      order.push_back(label);
    }
  }
  const Node largest = count > 0 ? *std::max_element(sizes.begin(), sizes.end()) : 0;
  sort_by_key(order, largest, [&](Node label) { return largest - sizes[label]; });
  Buffer<Node> numbers(count);
  for (Node number = 0; number < order.size(); ++number) {
    numbers[order[number]] = number;
  }
  for (Node& label : labels) {
    label = numbers[label];
  }
}

}  // namespace mocd
