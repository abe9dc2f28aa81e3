// The structs of the local search for projects with teams, calendars and links. See ../layout.hpp
// for the rules. Times are in ticks. A set of people is `words` words, with a bit for each.
#pragma once
#include "../colony/layout.hpp"

// A link, as the later task sees it in one direction of time.
struct TimeLink {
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

// Any `people` of a set are not enough for a task: these are its roles, and unions of them.
struct Demand {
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
  int day;             // ticks in one
  int listed_days;     // of `weekday`; the last `week_days` of them repeat for ever
  int week_days;
  int lookback;  // a task starts no earlier than all of so many tasks that came before it
  const int* hours;
  const int* release;
  const int* finish_floor;
  const int* due;
  const int* tail;        // direction, task: the least time from its start to the end
  const int* first_link;  // direction, task, and one more
  const TimeLink* link;
  const int* first_seat;
  const int* first_demand;  // by task: its roles, then further sets, and last everyone eligible
  const int* roles;         // by task: how many
  const Demand* demand;
  const int* required;  // by task: a set that must be in the team, or -1
  const int* usual;     // by task: the set that did it in an earlier plan; null with no such plan
  const Word* sets;
  const int* first_edge;
  const short* owner;
  const double* salary;
  const float* scarcity;  // by person: log2 of how much others need them
  const float* dearness;  // by person: log2 of their salary, softened
  const Word* limited;    // the people who do not always work
  const PersonCalendar* calendar;
  const int* daily;
  const Absence* absence;
  const unsigned char* weekday;
};

// People who are all alike can be counted in place of named. Each pool has a field of a word, under
// a guard bit.
struct Pools {
  Word capacity;  // with the guard bits set
  Word guards;
  double cost;        // of every schedule
  int longest;        // the longest schedule that is decoded to its end
  int cells;          // ticks that a schedule may take; 0 where people are not counted
  const Word* usage;  // by task
};

struct TeamMeasures {
  double cost;
  double end_pressure;  // energy of the tasks that lie near the end: see tuning.hpp
  Long lateness;
  int duration;
  int changes;  // seats whose person is not the usual one
};

// Where an ant's annealing stands between steps.
struct TeamAnt {
  Long evaluations;
  Word stream;
  TeamMeasures now;
  TeamMeasures best;
  TeamMeasures round_best;
  int stage;
  int initialised;
  int backward;
  int cycle;
  int step;
  int steps;
  float start_temperature;
};

// A piece of time in which the same people are busy.
struct Period {
  int begin;
  int next;
  int previous;
};

struct GeneralSearch {
  Pack pack;  // of one lane: the colony's rules, pheromone and results
  GeneralProblem problem;
  Pools pools;
  int round_steps;  // decodes by each ant
  int deadline;
  int priced;
  int may_wait;  // whether it can pay to wait for certain people while others are free
  float temperature_unit;
  float thrift;      // how much salary, against scarcity, decides who is preferred: 0 to 1
  double mean_work;  // of a task: its ticks times its seats
  double budget;
  double goal;  // the run ends at this objective, with the least lateness
  Long least_lateness;
  double per_late_tick;    // in the objective of the colony, where it outweighs all else
  double per_change;       // likewise, where it is outweighed by all else
  double energy_per_tick;  // of duration; energy is what annealing lowers
  double energy_per_cost;
  double energy_per_excess_cost;
  const int* first_order;  // the schedule that every ant begins with
  const int* first_start;
  const Word* first_team;
  TeamAnt* ants;
  int* numbers;        // ant: its arrays of whole numbers, as annealer.hpp lays them out
  Word* masks;         // ant: likewise its sets
  short* preferences;  // ant: edge, and room for the longest list
  float* keys;         // ant, person
  Period* periods;     // ant
  Word* paths;         // best or worst, task: the teams that the colony remembers
};
