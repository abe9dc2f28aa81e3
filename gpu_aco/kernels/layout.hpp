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
