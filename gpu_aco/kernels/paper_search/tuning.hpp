// The numbers that steer the local search, and how one random word is divided among a move's
// decisions. They were found by trial. Changing any of them changes the result of every seed.
//
// Temperatures are in PaperSearch::temperature_unit, and spans of temperature in halvings.
#pragma once
#include "../base.hpp"

// Resources drawn from a task's pheromone at the start of a round. Its moves pick among these.
constexpr int CANDIDATES = 16;

// Cycles from hot to cold grow, so that an easy project ends at once and a hard one is cooled ever
// more slowly.
constexpr float FIRST_CYCLE_PLACEMENTS = 20000;  // tasks placed in the first cycle
constexpr int SWEEP_OVERHEAD = 20;               // of a sweep, counted in tasks
constexpr int LEAST_CYCLE_STEPS = 4;
constexpr int MOST_DOUBLINGS = 24;
constexpr int MOST_CYCLE_STEPS = 1 << MOST_DOUBLINGS;
constexpr float SHORTENING_GROWTH = 0.38f;  // doublings of the steps from a cycle to the next
constexpr float ONE_TARGET_GROWTH = 0.3f;
constexpr float MANY_TARGETS_GROWTH = 0.05f;  // slow, since the cycles are spread over the targets

// Shortening, where a temperature is in hours. Small projects need hot starts to leave deep traps,
// and large ones do better from mild ones, so each cycle draws its own.
constexpr float SHORTENING_HOTTEST = 8;
constexpr float SHORTENING_MILDER = 2.4f;    // the most halvings that a start lies under that
constexpr float SHORTENING_HALVINGS = 6.6f;  // from the hottest start to the end
constexpr float SHORTENING_PATH_PENALTY = 1;
constexpr float SHORTENING_LOAD_PENALTY = 0.5f;

// Cheapening, where a temperature is in money. It is low, since heat undoes a packing that is slow
// to find again. Only a long cycle can afford to start hotter, or a small project, whose traps are
// deep.
constexpr float CHEAPENING_COOLEST = 6;
constexpr float CHEAPENING_HALVINGS = 3;   // from the coolest start to the end
constexpr float LONG_CYCLE_LOG = 6;        // a cycle is long from 2^6 steps on
constexpr float SMALL_PROJECT_LOG = 6.5f;  // a project is small under 2^6.5 tasks
constexpr float HEAT_FOR_LENGTH = 0.7f;    // doublings of the start, for each doubling of length
constexpr float HEAT_FOR_SMALLNESS = 3;
constexpr float CHEAPENING_PATH_PENALTY = 10;
constexpr float CHEAPENING_LOAD_PENALTY = 30;

// The share of cheapening cycles that sweep rather than trade. Trades ignore precedence, so they
// give way where it has often undone their gains (tightness, from 0 to 1), and in small projects.
constexpr float LEAST_SWEEPING = 0.03f;
constexpr float SWEEPING_FOR_TIGHTNESS = 0.87f;
constexpr float SWEEPING_FOR_SMALLNESS = 0.2f;
constexpr float FIRST_TIGHTNESS = 0.3f;
constexpr float TIGHTNESS_LEARNING = 0.2f;  // the weight of the latest cycle

// Most cycles take a deadline whose bound is promising. Where precedence makes the bounds weak the
// best schedule is the better guide, so some take one near its duration.
constexpr float NEAR_BEST_SHARE = 0.3f;
constexpr float NEAR_BEST_REACH = 0.05f;  // at most this share of the duration away
constexpr float NEAR_BEST_HALVINGS = 6;   // and spread evenly over so many halvings of that

// Penalties rise while a deadline is missed and fall while it is met, so that each comes to rest
// just above what one more hour would save.
constexpr float LEAST_PENALTY = 1;
constexpr float PATH_PENALTY_RISE = 1.05f;
constexpr float PATH_PENALTY_FALL = 0.95f;
constexpr float LOAD_PENALTY_RISE = 1.03f;
constexpr float LOAD_PENALTY_FALL = 0.995f;
constexpr float OVERDUE_RISE =
    0.004f;                        // added for each step by which a fit of the loads is overdue
constexpr int OVERDUE_STEPS = 50;  // a cycle with no fit gets its own length again, and these

// Sequencing puts traded loads in order. At first lateness is cheap, so tasks are reordered for
// free before any cost is paid.
constexpr float SEQUENCING_PATH_PENALTY = 0.4f;
constexpr float SEQUENCING_PENALTY_GROWTH = 13;  // the penalty grows about e^13 times over it
constexpr int SEQUENCING_LEAST_STEPS = 8;
constexpr float SEQUENCING_STEPS_PER_ROOT = 16;  // times the square root of the trades' steps

constexpr int LATE_TRIES = 6;       // moves for a task on a late path; any other task gets one
constexpr int PARTNER_WINDOW = 3;   // tasks of a resource among which a move seeks its partner
constexpr int TRADES_PER_TASK = 4;  // in one step, which is about as much work as one sweep

// A field of a random word. The word's high bits are its best, so they make the main decisions.
template <int Lowest, int Bits>
struct BitField {
  static constexpr int BITS = Bits;
  ACO_FN int of(Word word) { return int(word >> Lowest & ((1ull << Bits) - 1)); }
};

typedef BitField<49, 15> WheelDrawBits;   // one of the roulette's DRAWS
typedef BitField<8, 15> AcceptanceBits;   // of every move, for Metropolis's rule
typedef BitField<61, 3> SweepLeavesBits;  // 0, one move in eight: the task stays on its resource
typedef BitField<56, 4> SweepCandidateBits;
typedef BitField<53, 3> SweepKindBits;  // see below
typedef BitField<44, 20> TradeTaskBits;
typedef BitField<40, 4> TradeCandidateBits;  // only where there is no partner, whose bits it shares
typedef BitField<24, 20> TradePartnerBits;
typedef BitField<23, 3> TradeSwapsBits;  // 0, one move in eight: the task moves alone

// The eight kinds of a sweep's move that involves another resource. Those not named here swap two
// tasks, but kinds 1, 3 and 4 rather pull the other task over if it fits a gap.
constexpr int HAND_OVER_KIND = 0;  // the task goes to the other resource
constexpr int PULL_KIND = 2;       // a task of the other resource comes over, and goes first
constexpr int LAST_NEAR_KIND = 4;  // each later kind seeks its partner one task further down
