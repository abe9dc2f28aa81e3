// The working tables of a block of colonies. backends/cuda/drivers/colony_layout.py works out the
// same sizes.
//
// The source begins with the choices that it is compiled for:
//   Hour       an unsigned type that holds the tasks' total hours
//   Choice     an unsigned type that holds a place among a task's capable resources
//   IN_SHARED  whether the tables lie in shared memory
//   WEIGHTED   whether Eq. 9 needs more than the pheromone itself
//   BY_RANK    whether all ants deposit (Eq. 14)
//   PRICED     whether cost counts in the objective
#pragma once
#include "../colony/equations.hpp"
#include "../colony/ranking.hpp"
#include "device.hpp"

constexpr int STEP_GROUP = 4;  // an ant loads so many steps ahead
constexpr int QUAD = 4;        // pheromone is loaded, and ants draw, four at a time

// Every ant of every lane has a column: lane * ant_rows + ant.
struct Tables {
  int columns;
  int walkers;  // the ants that walk at once, each in a thread
  Colony* colonies;
  double* scores;
  float* amounts;     // what each ant deposits under ALL
  unsigned* streams;  // this iteration's key for each pair of ants
  Hour* timetables;   // row, walker
  Choice* choices;    // step, column
};

ACO_FN Tables tables_at(char* memory, const Block& block) {
  Tables t;
  t.columns = block.lanes * block.ant_rows;
  t.walkers = smaller(t.columns, BLOCK_THREADS);
  t.colonies = reinterpret_cast<Colony*>(memory);
  t.scores = reinterpret_cast<double*>(t.colonies + block.lanes);
  t.amounts = reinterpret_cast<float*>(t.scores + t.columns);
  t.streams = reinterpret_cast<unsigned*>(t.amounts + t.columns);
  t.timetables = reinterpret_cast<Hour*>(t.streams + t.columns / 2);
  t.choices = reinterpret_cast<Choice*>(t.timetables + block.timetable_rows * t.walkers);
  return t;
}
