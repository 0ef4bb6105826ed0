#pragma once

// Keeps a level from crumbling, if it only divides communities to keep the cap, `max_size`.
//
// Lost edges, and moves on the levels above, cut small pieces off its communities. Moves of single
// nodes do not put those back: either they gain too little, or the community next door is full. Two
// steps do, and both act only at loose ends, where something has changed in any case.

#include "mocd/base/tuning.hpp"
#include "mocd/measures/divider.hpp"

namespace mocd {

/// A parent of the last level is divided afresh if that keeps this many times the weight inside.
inline const Tunable<double> kRedivisionFactor{"redivision_factor", 1.1, 1};

class CappedLevel {
 public:
  /// The steps change `labels`, whose communities are connected, and each within one of the
  /// `parents`.
  CappedLevel(const Problem& problem, const Labels& parents, const Buffer<Node>& loose_ends,
              Node cap, Labels& labels)
      : problem_(problem), parents_(parents), loose_ends_(loose_ends), cap_(cap), labels_(labels) {}

  /// Each community with a loose end joins the sibling that it has the most weight to, of those
  /// that keep the cap with it. A small piece may also join one that a later level divides anyway.
  void join_siblings(bool is_last);

  /// Divides each parent with a loose end afresh, and takes that if it is clearly better.
  void divide_afresh(const Context& context, Random& random);

 private:
  const Problem& problem_;
  const Labels& parents_;
  const Buffer<Node>& loose_ends_;
  Node cap_;
  Labels& labels_;
};

}  // namespace mocd
