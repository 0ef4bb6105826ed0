#pragma once

// Every objective by name. All but f2 and modularity ignore direction.

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "mocd/graph/graph.hpp"
#include "mocd/graph/packed_labels.hpp"
#include "mocd/quality/point.hpp"
#include "mocd/quality/tallies.hpp"

namespace mocd {

Terms terms_of(const Graph& graph, const Tallies& tallies);

/// What objectives are told of a partition.
struct Scored {
  const Graph& graph;
  const Tallies& tallies;
  Terms terms = terms_of(graph, tallies);
};

/// How much of that must be filled in. Each takes longer than the one before, and includes it.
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

  /// `own` gives a value for each empty name.
  /// Throws `std::invalid_argument` on an unknown name, or a wrong number of them.
  explicit Objectives(const std::vector<std::string>& names, Own own = {});

  [[nodiscard]] std::size_t size() const { return chosen_.size(); }
  [[nodiscard]] bool has_own() const { return static_cast<bool>(own_); }

  /// The values, each signed so that less is better.
  [[nodiscard]] Point costs(const Scored& partition) const;
  /// Fills in the caller's own, which that leaves at 0. Only the caller's thread may call it.
  void add_own(const PackedLabels<Node>& labels, Point& costs) const;
  /// Costs that every partition beats.
  [[nodiscard]] Point ruled_out() const;
  [[nodiscard]] Needs needs() const;
  /// Whether a single community would dominate every other partition.
  [[nodiscard]] bool best_undivided() const;

 private:
  std::vector<const Objective*> chosen_;
  Own own_;
};

/// The published algorithms know one channel and no fixed nodes. Throws `std::invalid_argument`
/// otherwise.
void require_modularity(const Problem& problem);

}  // namespace mocd
