// The structs that Python fills and the kernels read. layout.py parses this file, so each field
// stands on a line of its own. Money is in whole scaled units, which a double holds exactly.
#pragma once

typedef long long Long;

struct Problem {
  int tasks;
  int resources;
  const int* hours;
  const double* salary;
  const int* order;         // the order of conflict fixing
  const int* first_edge;    // a task's edges are first_edge[task] to first_edge[task + 1]
  const short* owner;       // the capable resource of each edge
  const int* first_before;  // likewise into `before`
  const int* before;
};

// The paper's parameters and the weights of its objective.
struct Rules {
  double per_hour;
  double per_cost;
  double deposit;
  double variety_threshold;
  float keep;  // 1 - evaporation
  float floor;
  float alpha;
  int update;
  int ants;
  int counter;
  int patience;
  int max_iterations;
};

// Results, a row for each run.
struct Results {
  short* assignment;
  int* start;
  int* iterations;
  Long* evaluations;
  double* trace;  // the best objective at each checkpoint
};

// What a colony remembers between iterations, and how its last iteration deposits.
struct Colony {
  double best;
  double worst;
  int run;  // -1 while the lane is empty
  int iteration;
  int stall;
  int counter;
  int checkpoint;
  int traced;
  int best_ant;
  int worst_ant;
  int improved;
  int worsened;
  int from_worst;
  int ended;
  float local_amount;
  float global_amount;
};

// Runs of one problem and one set of rules, which take turns in a few lanes. The lane is the
// fastest index of every array that has one.
struct Pack {
  Problem problem;
  Rules rules;
  Results results;
  int lanes;
  int step;    // iterations in one call
  int halt;    // whether the next iteration is the last
  int narrow;  // whether hours and choices are 16-bit
  int ant_rows;
  int finish_slots;
  int runs;
  int admitted;
  int retired;
  int weighted;           // whether alpha or beta asks for more than the pheromone itself
  double seed_objective;  // infinite where there is no first best ant
  const unsigned* keys;
  const int* finish_slot;  // tasks without successors share the last one
  const short* seed_path;
  const float* initial;  // by edge
  const float* bias;     // by edge: beta * log2(appeal)
  Colony* colonies;
  float* pheromone;
  double* scores;  // ant, lane
  float* amounts;  // ant, lane
  int* idle;       // lane, resource
  char* wheel;     // edge, lane
  char* choices;   // task, ant, lane
  char* paths;     // task, best or worst, lane
  char* hot;       // the ants' timetables, unless shared memory holds them
};

struct Evaluation {
  Problem problem;
  int count;
  const short* assignment;  // task, schedule
  int* start;               // task, schedule
  int* idle;                // resource, schedule
  int* duration;
  double* cost;
};

// A task in an ant's local search. Times run in the direction of the current sweep.
struct Node {
  int hours;
  int doer;
  int next;     // on its resource
  int waiting;  // predecessors not yet placed, or -1 once it is placed itself
  int release;  // the last finish of its placed predecessors
  int after;    // the longest path through its successors
  int reach;    // the longest path from its start; once it is placed, its finish
  int kept;     // its resource in the cheapest loads that fit
};

// A resource in an ant's local search.
struct Line {
  int front;  // its first task not yet placed
  int idle;
  int load;
  float price;  // of an hour of load past the deadline
};

// The measures of a schedule on a shelf.
struct Label {
  double cost;
  int duration;
};

// Where an ant's annealing stands between rounds.
struct Ant {
  Long evaluations;
  double kept_cost;
  int phase;
  int cycle;
  int step;
  int steps;
  int deadline;
  int duration;
  int backward;
  int slot;  // on the shelf, of the deadline
  float hot;
  float span;        // the cycle ends at hot / 2^span
  float hour_price;  // of an hour of path past the deadline
  float tightness;   // how often precedence has undone what trading loads had gained
};

// One run of a colony with local search. Each ant has a shelf, whose slots hold the best schedule
// that it has found for each of some deadlines.
struct Search {
  Pack pack;  // of one lane
  int policy;
  int slots;
  int aims;
  int round_steps;
  int shortest;  // a lower bound on duration
  float heat;    // a typical task's hours / 24: the unit of temperature
  float fine;    // how many halvings lie between that and the finest step in hours
  float top_price;
  double budget;
  double goal;            // the run ends at this objective
  const int* first_link;  // a task's successors; from `tasks` on, its predecessors
  const int* link;
  const unsigned char* able;  // a bit for each task and resource
  const float* rate;          // salaries, in units of temperature
  const int* deadline;        // by slot, ascending
  const int* aim;             // the deadlines to try
  const double* promise;      // by aim: a bound on the objective, or on a route the steps to take
  const short* first_doer;    // slot, task: the shelf that every ant begins with
  const int* first_order;
  const Label* first_label;
  Ant* ants;
  Node* nodes;        // ant, task and a sentinel
  Line* lines;        // ant, resource
  int* scratch;       // ant, 3, task and one more
  short* menu;        // ant, task, 16
  short* shelf_doer;  // ant, slot, task
  int* shelf_order;
  Label* shelf_label;
};
