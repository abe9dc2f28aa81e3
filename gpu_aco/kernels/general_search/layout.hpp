// The structs of the generational search for projects with teams, calendars and links. See
// ../layout.hpp for the rules. Times are in ticks. A set of people is `words` words, a bit for
// each.
#pragma once
#include "../colony/layout.hpp"

// A link, as the later task sees it in one direction of time.
struct alignas(8) TimeLink {
  int event;  // 2 * the other task, + 1 for its finish; as ~event if it holds back our finish
  int lag;
};

// When someone works.
struct PersonCalendar {
  int first_daily;  // into `daily`, for the ticks of each of 7 weekdays; -1 if full time
  int first_absence;
  int end_absence;
};

struct Absence {
  int begin;
  int end;
};

// A task needs so many people of a set. These are its roles, and unions of them (Hall's condition).
struct alignas(8) Demand {
  int set;  // into `sets`
  int people;
};

struct GeneralProblem {
  int tasks;
  int people;
  int words;
  int horizon;
  int reversible;      // whether a schedule built backward is one forward too
  int crossing_links;  // whether a task may start, or end, before a predecessor
  int plain;           // whether everyone always works, and no task has more than four roles
  int priced;          // whether anyone has a salary
  int day;             // ticks in one
  int listed_days;     // of `weekday`; the last `week_days` of them repeat for ever
  int week_days;
  int lookback;      // a task starts no earlier than all of so many tasks that came before it
  int sharers;       // people who have a share in some task
  const int* hours;  // of each task's quickest team
  const int* release;
  const int* finish_floor;
  const int* due;
  const int* tail;        // direction, task: the least time from its start to the end
  const int* first_link;  // direction, task, and one more
  const TimeLink* link;
  const int* load;  // by task: how much of the scarce people it holds
  const int* first_seat;
  const int* first_demand;  // by task: its roles, then further sets, and last everyone eligible
  const int* roles;         // by task: how many
  const Demand* demand;
  const int* required;  // by task: a set that must be in the team, or -1
  const int* usual;     // by task: the set that did it in a previous plan; null with no such plan
  const Word* sets;
  const int* first_edge;
  const short* owner;  // by edge; a task's people stand in the order in which it prefers them
  const unsigned char* role_bits;  // by edge: which of the task's first four roles they can take
  const Word* role_room;           // task, 2: see `CountingSeats`
  const Word* role_supersets;      // role bits, 2: likewise
  const float* appeal;             // by edge: log2 of how well the person suits the goal
  const Long* salary;
  const int* own_hours;          // task, person; null where all teams take equally long
  const unsigned char* percent;  // task, person: of their time; null where there are no shares
  const int* sharing;            // by task: the set of its people who have a share, or -1
  const short* sharer;           // by person: their number among the sharers
  const Word* limited;           // the people who do not always work
  const PersonCalendar* calendar;
  const int* daily;
  const Absence* absence;
  const unsigned char* weekday;
};

// All that the decoder for pools reads of a task, in one direction of time. A link is the other
// task, and in its high half the least ticks after that one's start. The task after the last stands
// for the project's start.
struct alignas(16) PoolTask {
  Word usage;
  int shape;  // its hours, and in the high half the number of its further links
  int first_further;
  int link;
  int second_link;
  int third_link;
  int shifts;  // a byte for each of four: see `CountedPeople::first_gap`
};

// People who are all alike can be counted in place of named. Each pool has a field of a word, under
// a guard bit that an overload sets.
struct Pools {
  Word empty;  // the word of a tick in which nobody works
  Word guards;
  double cost;           // of every schedule
  int longest;           // a longer schedule is given up
  int cells;             // ticks in a timeline; 0 where people are not counted
  int wide;              // whether the fields need more than 32 bits
  const PoolTask* task;  // direction, task
  const int* further_link;
};

struct PlanMeasures {
  double cost;
  double energy;  // what selection lowers: see measure.hpp
  Long lateness;
  int duration;
  int changes;  // seats whose person is not the usual one
};

// What a run looks for.
struct SearchGoal {
  int deadline;
  int may_wait;          // whether it can pay to wait for certain people while others are free
  int thrifty;           // whether cost counts
  int justifies;         // whether it can pay to push a schedule to the end of time and back
  float usual_ticks;     // of a task
  float waiting_share;   // of changes of people, after which the task waits for its team
  float distance_share;  // that survivors keep at first, of that between the first ants
  double pressure;       // energy for a tick of load at the very end: see tuning.hpp
  double budget;
  double value;  // the run ends at this objective, with the least lateness
  Long least_lateness;
  double per_late_tick;    // in the objective of the colony, where it outweighs all else
  double per_change;       // likewise, where it is outweighed by all else
  double energy_per_tick;  // of duration
  double energy_per_cost;
  double energy_per_excess_cost;
};

// A plan that the run is given: at first, and whenever another search has found a better one.
struct GivenPlan {
  int waiting;  // whether the next forward generation is to take it in
  const int* order;
  const int* start;
  const Word* team;
};

// The ants of a run, each in a slot. There are three times `capacity` slots: for the population of
// forward schedules, for that of backward ones, and for the children.
struct Ants {
  int capacity;
  int bins;       // of time, in which an ant's work is summed
  int bin_shift;  // log2 of the ticks in one
  int marks;      // bytes in an ant's signature
  int numbers_each;
  int* slots;  // those three lists; a population has its best first
  int* sizes;  // of the two populations
  char* numbers;
  Word* teams;
  unsigned char* waits;
  unsigned char* signatures;
  PlanMeasures* measures;
  int* fates;   // by slot, during selection
  int* merged;  // room for selection's lists
};

struct GeneralSearch {
  Pack pack;  // of one lane: the colony's rules, pheromone and results
  GeneralProblem problem;
  Pools pools;
  SearchGoal goal;
  GivenPlan given;
  Ants ants;
  PlanMeasures best;
  Long evaluations;
  Long most_evaluations;
  Long round_evaluations;  // in one iteration of the colony
  double planned;          // the evaluations that the run is expected to make in all
  float size_factor;       // the first population is this times the root of `planned`
  float first_distance;    // that survivors keep at first
  int least_children;
  int evaluations_an_ant;  // the population is no larger than `planned` over this
  int dense;               // whether the pheromone is a task x person table, or has only the edges
  int generation;
  int step;      // what this generation does: see generation.hpp
  int backward;  // the direction in which its children are decoded
  int size;      // of the population that it is to leave
  int children;
  int decoded;  // of the children
  int young;    // the children that selection has let through
  int best_child;
  int paused;
  int decoders;       // on a GPU: children that are decoded at once
  int chunk;          // children that are decoded between two looks at the clock
  int decoder_bytes;  // of scratch memory
  int breeder_numbers;
  char* decoder_scratch;
  int* breeder_scratch;
  Word* paths;  // best or worst, task: the teams that the colony remembers
};
