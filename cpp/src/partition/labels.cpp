#include "mocd/partition/labels.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>
#include <utility>

namespace mocd {

Node compact_labels(Labels& labels, Buffer<Node>& scratch, std::size_t bound) {
  scratch.assign(std::max(labels.size(), bound), 0);
  Node largest = 0;
  for (const Node label : labels) {
    scratch[label] = 1;
    largest = std::max(largest, label);
  }
  Node count = 0;
  for (Node label = 0; label <= largest && label < scratch.size(); ++label) {
    count += std::exchange(scratch[label], count);
  }
  for (Node& label : labels) {
    label = scratch[label];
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

std::uint64_t fingerprint_of(const Labels& labels, Node count) {
  Buffer<Node> firsts(count);
  for (auto node = static_cast<Node>(labels.size()); node-- > 0;) {
    firsts[labels[node]] = node;
  }
  std::uint64_t hash = 0;
  for (const Node label : labels) {
    hash = (hash + firsts[label]) * 0x9e3779b97f4a7c15U;
  }
  return hash;
}

void number_by_size(Labels& labels, Node count) {
  Buffer<Node> sizes(count);
  Buffer<Node> by_first_node;
  by_first_node.reserve(count);
  for (const Node label : labels) {
    if (sizes[label]++ == 0) {
      by_first_node.push_back(label);
    }
  }
  // A counting sort: `next[gap]` is the next number for a community so much under the largest.
  const Node largest = count > 0 ? *std::max_element(sizes.begin(), sizes.end()) : 0;
  Buffer<Node> next(largest + 1);
  for (const Node label : by_first_node) {
    ++next[largest - sizes[label] + 1];
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  Buffer<Node> numbers(count);
  for (const Node label : by_first_node) {
    numbers[label] = next[largest - sizes[label]]++;
  }
  for (Node& label : labels) {
    label = numbers[label];
  }
}

}  // namespace mocd
