#pragma once

// The values that steer the Leiden kernel and the default search, and that were chosen by
// experiment rather than derived. Users cannot set them. `python -m benchmarks.tuning` changes one
// without recompiling, and reports what that does to quality and to work. docs/benchmarks.md has
// such a table.
//
// A comment that starts with "Measured" gives a known effect. "Share of resolutions" there means
// the share of random resolutions at which the front is no worse than Leiden run to convergence.
//
// Two kinds of constant are elsewhere: those that are part of a formula, and the sizes that follow
// a processor's caches (graph/graph.hpp). The latter affect results too, which is why they are
// fixed and not detected.

#include <string>
#include <vector>

namespace mocd {

// The fields go by topic. NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding)
struct Tuning {
  // ---- Local moving (leiden/local_moving.hpp) ----

  /// A round is synchronous only if it takes more work than this (see `Effort`). A smaller round is
  /// over before other threads could help.
  double min_synchronous_work = 1 << 15;
  /// The sub-rounds of a synchronous round, and of refinement on a split graph. With fewer, more
  /// nodes decide from outdated labels.
  int sub_rounds = 16;
  /// In this many first rounds, blocks of 16 consecutive nodes go to the same sub-round. Measured:
  /// with none, a pass over a large graph takes a sixth longer; with all, a grid takes 4 times the
  /// work.
  int blocked_rounds = 2;
  /// Later rounds are sequential, because two neighbours in one sub-round could undo each other's
  /// moves for ever. On a split graph, local moving ends there instead.
  int max_synchronous_rounds = 32;
  /// Local moving stops once its rounds have had the work of this many scans of the graph. Moves
  /// that are left then form long chains, such as a border that creeps along a path, and a coarser
  /// level makes them far faster. It also means that no rounding error can keep the rounds going.
  double max_moving_scans = 16;
  /// If more than this share of the nodes move in a synchronous round, or on a coarser level, all
  /// nodes are visited next. That is cheaper than finding the neighbours of those that moved.
  double visit_all_share = 0.25;
  /// The random order of the nodes keeps blocks of up to this many consecutive nodes together.
  int max_order_block = 32;
  /// Blocks are shortened until there are at least this many.
  int min_order_blocks = 256;
  /// With negative weights, a node also tries this many communities that it has no edge to.
  int max_attractors = 16;

  // ---- Refinement and coarsening (leiden/leiden.hpp, leiden/coarsening.hpp) ----

  /// A Leiden pass builds at most this many levels. It bounds memory where levels hardly shrink.
  int max_levels = 48;
  /// With negative weights, refinement is abandoned if groups per node exceed this.
  double max_signed_group_share = 0.9;
  /// `Coarsening` adds a level only if it has at most this share of the nodes of the one below.
  double max_level_share = 0.8;
  /// A large level is freed, and no nodes move on it, if the next keeps over this share of its
  /// arcs.
  double redundant_level_share = 2.0 / 3;

  // ---- `leiden` without a number of iterations (algorithms/single_leiden.hpp) ----

  /// The annealing of its passes. Measured: without any, Q is up to 0.0006 lower.
  double leiden_temperature = 0.5;
  int leiden_annealed_rounds = 4;
  /// It stops when a pass raises Q by no more than this.
  double leiden_min_gain = 1e-5;
  /// Or after this many annealed passes, and as many plain ones. No known graph needs that many,
  /// but at a huge resolution rounding errors could pass for gains.
  int leiden_max_passes = 1000;

  // ---- Large graphs (graph/effort.hpp, algorithms/hpmocd_memetic.hpp) ----

  /// A graph is large if one scan takes more work than this. Four sweeps would then take about all
  /// of `max_budget`.
  double large_scan_work = 2e6;
  /// As many sweeps or matings run at once as keeps the sum of one scan for each under this. Their
  /// memory grows with that sum.
  double max_concurrent_scan_work = 1 << 25;
  /// This many times as many partitions are scored at once, which takes far less memory.
  int concurrent_scoring_factor = 16;

  /// A graph or a level that is split over ranks is gathered on all of them if it has at most this
  /// many arcs. Exchanging its moves would take longer than making them all on each rank.
  double max_whole_arcs = 1 << 20;

  // ---- The initial population (algorithms/memetic/initial_population.hpp and sweep.hpp) ----

  /// The number of independent sweeps over the resolutions. A large graph has one.
  int sweeps = 4;
  /// A sweep coarsens its graph while there are more nodes than this for each community. With
  /// fewer, each node is too large a part of its community to move.
  int groups_per_community = 8;
  /// Its levels are rebuilt after this many of its ordinary strides. Measured: on large graphs, 1
  /// raises the mean Q by about 0.0003 for a fifth more work.
  int strides_per_rebuild = 2;
  /// On a large graph, its pass is cut short while a community has at most this many nodes on
  /// average.
  double max_short_pass_size = 4;
  /// The annealing of its passes on the top level, and of its moves at the borders below.
  double sweep_temperature = 0.25;
  int sweep_annealed_rounds = 1;
  double border_temperature = 0.25;
  int border_annealed_rounds = 6;
  /// The sweep of a large graph starts this many steps under the finest, except under the Potts
  /// model.
  int skipped_fine_steps = 4;
  /// On a large graph, a sweep skips every second step while the weight that is cut changes by less
  /// than this share from step to step. Q(γ) is then all but linear between the steps.
  double min_cut_change = 0.01;
  /// It also does so above the usual resolutions, while a step takes more work than this many
  /// scans, and than `max_unusual_step_work`. Measured: Q is up to 0.006 lower at the skipped
  /// resolutions.
  double max_unusual_step_scans = 8;
  double max_unusual_step_work = 6e7;
  /// A time limit does not cut the search short before it has done this much work, which takes
  /// under a tenth of a second. So a small graph always gets a whole front.
  double min_timed_work = 1e7;
  /// Nodes without edges are left out of the search if they are at least this share of all.
  double min_isolated_share = 0.5;

  // ---- The schedule of matings (algorithms/memetic/resolution_schedule.hpp) ----

  /// A mating has failed if it raises Q by no more than this at each of its resolutions.
  double min_mating_gain = 1e-5;
  /// After this many failures in a row, a band's matings are thorough. Measured: a thorough mating
  /// costs twice as much, and the known optima of small graphs are missed without it.
  int failures_until_thorough = 2;
  /// The search has stalled when each inner band has failed this many times in a row. Graphs of
  /// under five times as many nodes get fewer tries.
  int max_failures = 12;
  /// The resolutions that users select most often. A band among them mates in every generation.
  /// Under the Potts model there is no upper end.
  double usual_resolution_low = 1.0 / 8;
  double usual_resolution_high = 128;
  /// The generations between two matings of any other inner band. Measured: against 1, this gains a
  /// percentage point in the share of usual resolutions.
  double unusual_period = 2;
  /// The generations between two matings of an outer band.
  double outer_period = 6;
  /// Each outer band has its first mating this many generations after its inner neighbour.
  double outer_delay = 1.5;
  /// A band below γ = 1 is outer if its best partition cuts less than this share of the weight,
  /// beyond what the coarsest partition cuts. The fine end of the front stops where less than this
  /// share is left inside communities.
  double outer_cut = 0.005;
  /// A band above the usual ones is outer if its communities can hold fewer nodes than this.
  double outer_community_size = 64;
  /// The resolutions that a mating's further parents come from are this many sixteenths of an
  /// octave apart.
  int parent_spacing = 10;
  /// Much finer partitions join the parents if they have fewer effective communities (1 / f2) than
  /// this. Measured: without them, the front trails Leiden at about a third more resolutions.
  double finer_parent_communities = 50;
  /// Two successive best partitions are blended if their f1 differs by more than this.
  /// Measured: without blends, Q can be 0.007 lower between the two.
  double min_blended_jump = 0.03;

  // ---- A mating (algorithms/memetic/breeder.hpp and crossover.hpp) ----

  /// The graph is coarsened by refinement while it has this many nodes for each agreement cell. One
  /// refinement leaves about a third of the nodes, so the last step can contract the cells.
  int nodes_per_cell = 3;
  /// The top level is searched only if reading it is this many times cheaper than reading the whole
  /// graph. That ratio is called the saving.
  double min_saving = 2;
  /// This work is added to the whole graph's in the saving, so that a tiny graph is always
  /// searched.
  double negligible_work = 4000;
  /// The top level gets one pass from singletons for each multiple of this in the saving, up to
  /// `max_restarts`. Measured: more found nothing better, and with none the worst resolution trails
  /// Leiden twice as far.
  double saving_per_restart = 6;
  int max_restarts = 3;
  /// The annealing of the passes on the top level. It can be strong, because the choice by regions
  /// takes back whatever it spoils.
  double crossover_temperature = 0.45;
  int crossover_annealed_rounds = 6;
  /// The annealing of mutation. Measured: twice this lowers the mean Q by 0.0002.
  double mutation_temperature = 0.25;
  int mutation_annealed_rounds = 6;
  /// A blend is the best of this many random ones.
  int blend_tries = 4;
  /// The nodes of a blend move on this many of the finest levels. Moves on coarser levels would
  /// turn it back into one of its two parents.
  int blend_levels = 2;

  // ---- Limits on the number and the sizes of communities (repair/) ----

  /// The share of the children that keep the limits in every move. The others are found freely and
  /// then repaired, which can undo more than the search gained.
  double constrained_child_share = 0.5;
  /// The annealing of those children. Limits leave few other ways out of a local optimum.
  double constrained_temperature = 0.45;
  int constrained_annealed_rounds = 4;
  /// The annealing of the pass that follows a repair.
  double repair_temperature = 0.15;
  int repair_annealed_rounds = 4;
  /// The rounds of merging and cutting after which a repair gives up.
  int repair_rounds = 6;
  /// The same for the last attempt, which is made if no initial partition could be repaired.
  int last_repair_rounds = 2000;
  /// An initial partition is not repaired if it has this many times the communities allowed.
  int max_merge_factor = 64;
  /// Under a limit above `large_count`, nor is one whose count is off by more than this factor,
  /// unless its sweep would then give nothing. Such a repair is costly, and keeps little of the
  /// partition.
  double max_repair_factor = 4;
  /// Within this many merges of the allowed count, repair merges the best pair. Before that it
  /// merges the smallest community into its best neighbour, which is cheaper.
  int careful_merges = 256;
  /// One round of repair stops cutting after the work of this many scans of the graph.
  int max_cutting_scans = 64;
  /// A sweep stops repairing once repairs that ran into that bound, and failed, have taken the work
  /// of this many scans, and at least its share of `min_budget`. That happens where a hub rules the
  /// limits out.
  int max_failed_scans = 192;
  /// `regroup` starts from a pass at the resolution halved a random number of times, under this.
  int regroup_halvings = 4;
  /// It then anneals for this many steps. At first a step may lose `regroup_loss` typical edges.
  int regroup_steps = 3000;
  double regroup_loss = 6;
  /// With more communities than this, those steps reach too few of them, and `regroup` is not used.
  int large_count = 1000;

  // ---- The default budget of work (algorithms/memetic/offspring_runner.hpp) ----

  /// Matings may take this multiple of the work of the sweeps. Measured: the share of resolutions
  /// is about 97 % with 3.5, and 92 % with 2.
  double budget_factor = 3.5;
  /// The budget is never higher, but the sweeps and one mating always run.
  double max_budget = 6e8;
  /// Until the first matings have run, each is expected to take the work of this many scans, and
  /// the sweeps that of `expected_sweep_scans`. The latter only serves the progress bar.
  double expected_mating_scans = 30;
  double expected_sweep_scans = 200;
  /// The budget is never lower. Measured: with half as much, the optimum of netscience is found
  /// with 14 seeds of 15.
  double min_budget = 5e7;
  /// With fresh starts (algorithms/memetic/resolution_range.hpp), the budget is this many times as
  /// high. Measured: with 1, the front of email-enron trails Leiden at a tenth of the
  /// resolutions.
  double fresh_start_budget = 1.5;

  // ---- Filling the gaps of the front (algorithms/memetic/gap_filling.hpp) ----

  /// Each of this many lowest community counts is offered, by merging.
  int coarse_counts = 12;
  /// That is left out if it takes more merges than this, since the time can grow with their square.
  int max_gap_merges = 1024;
  /// A gap between two neighbours on the front is filled if their f1 differs by more than this, or
  /// their community counts by more than the factor.
  double max_gap_cut = 0.06;
  double max_gap_count_factor = 2;
  /// The rounds of such filling. Each about halves the gaps.
  int gap_rounds = 4;

  // ---- A warm start (algorithms/memetic/given_partitions.hpp) ----

  /// Initial partitions cover the front if no two neighbours among them differ by more in f1.
  double max_warm_gap = 0.2;
  /// They are recent if, after local moving, their Q is at most this far under the first
  /// partition's.
  double max_warm_loss = 0.005;
  /// The search then gets this share of the least budget, and of the greatest.
  double warm_budget_share = 0.4;

  // ---- Updates (update/update.hpp and local_search.hpp) ----

  /// A move must gain this share of the strength of what moves.
  double update_min_gain = 0.004;
  /// The same in a hierarchy, for its coarse levels and for its fine ones. Measured: with 0.05 on
  /// the fine levels, three times as many clusters change, and they are no better.
  double coarse_level_min_gain = 0.05;
  double fine_level_min_gain = 0.3;
  /// A level is coarse if it follows a scale, and the typical node's community has so many nodes.
  /// Such communities change every day in any case.
  double coarse_level_size = 50;
  /// A parent of the last level is divided afresh if that keeps this many times the weight inside.
  double redivision_factor = 1.1;
  /// A community's probability of being reopened, over the ratio of its touched part to the rest.
  double reopening_factor = 1.25;
  /// The same for the share by which the total weight has changed.
  double growth_factor = 5;
  /// Further touched communities are reopened while all together take less work than this to read.
  double negligible_reopening_work = 5e4;
  /// The most rounds in which moves spread from the free nodes, and the most passes in each.
  int update_rounds = 3;
  int update_passes = 4;
  /// A further pass is made if the last one gained this many typical edges for each arc.
  double update_pass_gain = 1e-3;

  static std::vector<std::string> names();
  /// Both throw `std::invalid_argument` for an unknown name, and `set` for a value out of range.
  [[nodiscard]] double get(const std::string& name) const;
  void set(const std::string& name, double value);
};

inline constexpr Tuning kDefaultTuning{};

}  // namespace mocd
