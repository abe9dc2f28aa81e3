// The structs that Python fills and the kernels read stand in the files named layout.hpp.
// layout.py parses them, so each field has a line of its own. Money is in whole scaled units, which
// a double holds exactly. An edge is a task and a resource that can do it.
#pragma once

typedef long long Long;
typedef unsigned long long Word;

struct PaperProblem {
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

// On a GPU: one struct in the list of those that a launch advances. The structs stay on the device,
// and only this list goes there and back.
struct LaunchEntry {
  char* record;
  int halt;          // whether the next iteration is the last
  float time_spent;  // the share of its time limit, or 0 if it has none
  int unfinished;    // set by the kernel: whether it needs another launch
};
