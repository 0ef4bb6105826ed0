#pragma once

// Every objective by name. All but f2 and modularity ignore direction.

#include <string>
#include <vector>

#include "mocd/graph/graph.hpp"
#include "mocd/objectives/tallies.hpp"
#include "mocd/pareto/ranking.hpp"

namespace mocd {

struct Objective {
  const char* name;
  bool maximised;
  /// Whether no partition beats the one of a single community.
  bool best_undivided;
  bool needs_node_sums;
  double (*value)(const Graph& graph, const Tallies& tallies);
};

const std::vector<Objective>& all_objectives();

/// The objectives of one search.
class Objectives {
 public:
  /// Throws `std::invalid_argument` on an unknown name, or a wrong number of them.
  explicit Objectives(const std::vector<std::string>& names);

  /// The values, each signed so that less is better.
  [[nodiscard]] Point costs(const Graph& graph, const Tallies& tallies) const;
  /// Costs that every partition beats.
  [[nodiscard]] Point ruled_out() const;
  [[nodiscard]] bool need_node_sums() const;
  /// Whether a single community would dominate every other partition.
  [[nodiscard]] bool best_undivided() const;

 private:
  std::vector<const Objective*> chosen_;
};

Terms terms_of(const Graph& graph, const Tallies& tallies);

/// The published algorithms know one channel and no pins. Throws `std::invalid_argument` otherwise.
void require_modularity(const Problem& problem);

}  // namespace mocd
