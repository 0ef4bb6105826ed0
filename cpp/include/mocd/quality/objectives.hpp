#pragma once

// The named objectives, and the sums over each community from which they follow. All objectives but
// f2 and modularity ignore direction.

#include <algorithm>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "mocd/graph/packed_labels.hpp"
#include "mocd/quality/pareto.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {

/// The sums over one community from which every named objective follows, where the null model
/// has the strengths for amounts: see `require_modularity`.
struct Tally {
  Node size = 0;
  double out = 0;
  double in = 0;
  /// The weight of the edges that leave it.
  double cut = 0;
  /// Σ k_in / k and Σ k_in² over its nodes, where k is a node's strength and k_in the part of that
  /// inside the community.
  double inside_shares = 0;
  double inside_squares = 0;
};

using Tallies = std::vector<Tally>;

/// Tallies the communities 0..count-1 in O(n + m). Without `node_sums`, the last two fields stay 0.
void tally_communities(const Problem& graph, const Labels& labels, Node count, Tallies& tallies,
                       bool node_sums = true);

/// Moves a node, and keeps the sizes, strengths and cuts current in O(degree).
/// The sums over nodes go stale; see `Needs::kNodeSums`.
void move_and_tally(const Problem& graph, Node node, Node target, Labels& labels, Tallies& tallies);

Terms terms_of(const Graph& graph, const Tallies& tallies);

/// The figures of a partition from which an objective computes its value.
struct Scored {
  const Graph& graph;
  const Tallies& tallies;
  Terms terms = terms_of(graph, tallies);
  /// The γ of the objective "modularity".
  double resolution = 1;
};

/// How much of a `Scored` an objective reads. Each takes longer than the one before, and includes
/// it.
enum class Needs : std::uint8_t { kTerms, kTallies, kNodeSums };

struct Objective {
  const char* name;
  bool maximised;
  /// Whether no partition beats the one of a single community.
  bool best_undivided;
  Needs needs;
  double (*value)(const Scored&);
};

const std::vector<Objective>& all_objectives();

/// The objectives of one search.
class Objectives {
 public:
  /// The caller's own objectives, of labels as a `Solution` has them.
  using Own = std::function<std::vector<double>(const PackedLabels<Node>&)>;

  /// Chooses objectives by name. `own` gives a value for each empty name, and each name "term"
  /// stands for the next part of `term`, whose rows are in the caller's order. "modularity" is Q at
  /// `resolution`. Throws `std::invalid_argument` on an unknown name, or a wrong number of them.
  explicit Objectives(const std::vector<std::string>& names, Own own = {}, CommunityTerm term = {},
                      double resolution = 1);

  [[nodiscard]] std::size_t size() const { return chosen_.size(); }
  /// Whether some objectives need labels in the caller's order.
  [[nodiscard]] bool has_own() const { return own_ || term_; }
  [[nodiscard]] const CommunityTerm& term() const { return term_; }
  /// Whether they are modularity and the parts of the term, all of which the kernel can price.
  [[nodiscard]] bool are_quality_and_term() const;
  /// Whether a function, a fairness or an imbalance is among them.
  [[nodiscard]] bool may_gain_from_joining() const {
    return own_ || std::any_of(term_.parts.begin(), term_.parts.end(), [](const auto& part) {
             return part.kind != CommunityTerm::Kind::kHomogeneity;
           });
  }

  /// The values, each signed so that less is better.
  [[nodiscard]] Point costs(const Scored& partition) const;
  /// Fills in the caller's own objectives and the term's parts, which `costs` leaves at 0. Only the
  /// caller's thread may call it.
  void add_own(const PackedLabels<Node>& labels, Point& costs) const;
  /// Costs that every partition beats.
  [[nodiscard]] Point ruled_out() const;
  [[nodiscard]] Needs needs() const;
  /// Whether a single community would dominate every other partition.
  [[nodiscard]] bool best_undivided() const;

 private:
  std::vector<const Objective*> chosen_;
  Own own_;
  CommunityTerm term_;
  double resolution_;
};

/// Throws `std::invalid_argument` for signs, layers or fixed nodes, which tallies do not cover.
void require_modularity(const Problem& problem);

}  // namespace mocd
