// The structs of the paper's colony and of batch evaluation. See ../layout.hpp for the rules.
#pragma once
#include "../layout.hpp"

// The paper's parameters and the weights of its objective.
struct ColonyParams {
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
  double* trace;  // checkpoint, run: the best objective so far
  Long trace_stride;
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

// On a CPU: runs of one problem and one set of rules, which take turns in a few lanes. The lane is
// the fastest index of every array that has one.
struct Pack {
  PaperProblem problem;
  ColonyParams rules;
  Results results;
  int lanes;
  int iterations_each_call;
  int halt;    // whether the next iteration is the last
  int narrow;  // whether hours and choices are 16-bit
  int ant_rows;
  int finish_slots;
  int runs;
  int admitted;
  int retired;
  int weighted;           // whether alpha or beta asks for more than the pheromone itself
  double seed_objective;  // infinite where there is no first best ant
  const unsigned* run_keys;
  const int* finish_slot;  // tasks without successors share the last one
  const short* seed_path;
  const float* initial;  // by edge
  const float* bias;     // by edge: beta * log2(appeal)
  Colony* colonies;
  float* pheromone;
  double* scores;    // ant, lane
  float* amounts;    // ant, lane
  char* wheel;       // edge, lane
  char* choices;     // task, ant, lane
  char* paths;       // task, best or worst, lane
  char* timetables;  // of the ants that walk together
};

// On a GPU: a task as conflict fixing meets it. `finish` and `wait` are rows of an ant's timetable.
struct alignas(16) Step {
  int first_edge_ahead;  // of the task that comes a group of steps later
  int hours;
  int finish;  // where its finish is kept for its successors
  int wait;    // its only predecessor's finish, or the join of all of theirs
};

// Sets a row of an ant's timetable to the latest of three.
struct alignas(16) Join {
  int to;
  int first;
  int second;
  int third;
};

// A task that more than one resource can do, so that ants have a choice.
struct alignas(16) OpenTask {
  int task;
  int step;        // its place in the order of conflict fixing
  int capable;     // how many resources can do it
  int first_quad;  // into `initial` and `bias`
};

// On a GPU: runs of one problem and one set of rules, which take turns in the lanes of a block.
//
// Each run has a dense task x resource table of pheromone. Its tasks are in the order of
// `open_tasks`, and a row has its capable resources first, so the cells in use lie close together.
struct Block {
  ColonyParams rules;
  Results results;  // assignments come back as places among the capable resources, with no starts
  int tasks;
  int resources;
  int step_count;
  int open_count;
  int timetable_rows;
  int ant_rows;  // the ants, rounded up to a multiple of four
  int lanes;
  int runs;
  int admitted;
  int retired;
  int halt;    // whether the next iteration is the last
  int paused;  // whether this launch has used up its time
  double seed_objective;
  const unsigned* run_keys;
  const Step* steps;
  const Join* joins;
  const int* join_counts;      // how many come before each group of steps
  const OpenTask* open_tasks;  // by falling number of capable resources
  const int* owner;
  const Long* salary;
  const short* seed_path;
  const float* initial;  // by edge, with each task's edges filled up to whole quads by zeros
  const float* bias;     // likewise
  Colony* colonies;      // between launches
  float* pheromone;      // quad of resources, task, lane, 4
  int* paths;            // open task, lane: the best ant's choice, and in the high half the worst's
  char* tables;          // the block's working tables, where shared memory cannot hold them
};

// On a GPU: some runs' pheromone, to be copied from their blocks to a plain table.
struct PheromoneCopy {
  int runs;
  int runs_a_block;
  int cells;               // of one run: tasks x resources
  int block_floats;        // of one block's pheromone
  const int* wanted;       // by run
  const int* source;       // by cell: where lane 0 has it in a block's pheromone, or -1
  const float* pheromone;  // of all blocks
  float* table;            // run, task, resource
};

// On a GPU: the ants of one iteration, to be drawn from a plain table.
struct AntDraw {
  Long first_cell;  // of this launch
  Long cells;       // runs x ants x tasks
  int tasks;
  int resources;
  int ants;
  int iteration;
  int weighted;
  float alpha;
  const unsigned* run_keys;
  const int* first_edge;
  const short* owner;  // by edge
  const float* bias;   // by edge
  const float* table;  // run, task, resource
  short* assignment;   // run, ant, task
  int* faults;         // how often a level was negative, too high or no number
};

// Assignments to be turned into schedules.
struct Evaluation {
  PaperProblem problem;
  int count;
  int item_bytes;  // of a resource's position in `assignment`: 2, 4 or 8
  double cost_divisor;
  const unsigned char* able;  // a bit for each task and resource
  const char* assignment;     // schedule, task
  Long* duration;             // -1 where a task has a resource that cannot do it
  double* cost;
  int* start;    // schedule, task; null if they are not wanted
  int* scratch;  // on a GPU: task or resource, schedule
  int* faults;   // on a GPU: how many durations are -1
};
