#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "mocd/base/random.hpp"
#include "mocd/graph/graph.hpp"
#include "mocd/published/operators/subset_sampler.hpp"
#include "mocd/simd/dispatch.hpp"

namespace mocd {

/// HP-MOCD's mutation (section 4.3.2). Each node, with probability `rate`, takes the label with
/// the most weight among its neighbours. One random order of the labels breaks a child's ties.
///
/// As in the paper, nodes go in batches, and a batch sees the changes of those before it.
/// It is fastest where degrees rise over long stretches of nodes.
template <class Label>
class MajorityMutation {
 public:
  /// One thread's working memory.
  struct Scratch {
    Buffer<Node> picked;
    Buffer<const Label*> lists;
    Buffer<std::uint8_t> heights;
    Buffer<Label> ballots;
    Buffer<std::uint32_t> counts;
    Buffer<double> weights;
  };

  MajorityMutation(const Graph& graph, double rate);

  /// Mutates `labels`, which has room for one label more than there are nodes.
  void operator()(Label* labels, Random& random, Scratch& scratch) const;

 private:
  /// Consecutive nodes of rising degree: the isolated ones, then the leaves, then those that go in
  /// batches, and then the rest. A batch costs the square of the degree, and takes no weights.
  struct Stretch {
    Node first_leaf;
    Node first_batched;
    Node first_single;
    Node end;
    std::size_t first_shelf;
  };

  /// Consecutive batched nodes whose lists of voters have one length, and so need no offsets.
  struct Shelf {
    Node begin;
    Node end;
    Node height;
    Offset first_voter;
  };

  void add_stretch(Node begin, Node end);
  void mutate_leaves(const Stretch& stretch, Label* labels, Random& random, Node* picked) const;
  void mutate_batched(const Stretch& stretch, simd::TieOrder ties, Label* labels, Random& random,
                      Scratch& scratch) const;
  /// Mutates one node by itself. `tally` holds a zero for each label, before and after.
  template <class Weight>
  void mutate_node(Node node, simd::TieOrder ties, Label* labels, Label* ballots,
                   Weight* tally) const;

  const Graph& graph_;
  const simd::Kernels<Label>& kernels_ = simd::kernels<Label>();
  SubsetSampler sampler_;
  std::vector<Stretch> stretches_;
  std::vector<Shelf> shelves_;
  /// The batched nodes' neighbours, as narrow as labels. Whole groups of ballots need no loop for
  /// a remainder, so lists are padded with a node past the last, whose label is blank.
  Buffer<Label> voters_;
  Node longest_stretch_ = 0;
  Node highest_degree_ = 0;
};

}  // namespace mocd
