// The structs of the local search for the paper's problem. See ../layout.hpp for the rules.
#pragma once
#include "../colony/layout.hpp"

// A task in an ant's schedule. Times run in the direction of the current sweep.
struct TaskState {
  int hours;
  int resource;
  int next;               // the task after it on its resource
  int waiting;            // predecessors not yet placed, or -1 once it is placed itself
  int release;            // the last finish of its placed predecessors
  int tail;               // the longest path through its successors
  int path;               // the longest path from its start; once it is placed, its finish
  int best_fit_resource;  // in the cheapest loads so far that fit the deadline
};

// A resource in an ant's schedule.
struct ResourceState {
  int front;  // its first task not yet placed
  int idle;   // the hour at which its placed tasks are done
  int load;
  float penalty;  // for an hour of load past the deadline
};

struct Measures {
  double cost;
  int duration;
};

// Where an ant's annealing stands between steps.
struct Ant {
  Long evaluations;
  Word stream;  // of random numbers
  double best_fit_cost;
  int stage;  // of its round
  int round_step;
  int improved;  // whether it has archived a schedule in this round
  int phase;
  int cycle;
  int step;
  int steps;
  int deadline;
  int duration;
  int backward;
  int slot;  // of the deadline, in the archive
  float start_temperature;
  float halvings;      // of the temperature, over the cycle
  float path_penalty;  // for an hour of path past the deadline
  float tightness;     // how often precedence has undone what trading loads had gained
};

// One run of a colony with local search. Each ant has an archive, whose slots hold the best
// schedule that it has found for each of some deadlines.
struct PaperSearch {
  Pack pack;  // of one lane
  int policy;
  int slots;
  int targets;
  int round_steps;
  int shortest;            // a lower bound on duration
  float temperature_unit;  // a typical task's hours / 24
  float extra_halvings;    // between that unit and the finest step in hours
  float top_penalty;
  double budget;
  double goal;            // the run ends at this objective
  const int* first_link;  // a task's successors; from `tasks` on, its predecessors
  const int* link;
  const unsigned char* able;      // a bit for each task and resource
  const float* rate;              // salaries, in units of temperature
  const int* deadline;            // by slot, ascending
  const int* target;              // the deadlines to try
  const double* target_bound;     // under CHOOSE: on the objective at each target, ascending
  const int* target_steps;        // under VISIT: the steps to take at each target
  const short* first_assignment;  // slot, task: the archive that every ant begins with
  const int* first_order;
  const Measures* first_measures;
  Ant* ants;
  TaskState* task_states;          // ant, task and a sentinel
  ResourceState* resource_states;  // ant, resource
  int* idle;                       // worker, resource
  int* scratch;                    // ant, 3, task and one more
  short* candidates;               // ant, task, CANDIDATES
  short* archived_assignment;      // ant, slot, task
  int* archived_order;
  Measures* archived_measures;
};
