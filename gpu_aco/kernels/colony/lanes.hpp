// The end of an iteration for a run in a lane of a pack: it is judged, and retired if it has ended.
#pragma once
#include "decode.hpp"
#include "pheromone.hpp"

ACO_FN void judge_lane(const Pack& pack, int lane) {
  Colony& c = pack.colonies[lane];
  if (c.run < 0) return;
  const double* scores = pack.scores + lane;
  judge(pack, c, scores, pack.lanes);
  if (pack.rules.update != ALL) return;
  for (int ant = 0; ant < pack.rules.ants; ant++)
    pack.amounts[ant * pack.lanes + lane] = deposit_by_rank(pack.rules, scores, pack.lanes, ant);
}

// Writes the assignment of a run that has ended. Batch evaluation gives the starts afterwards.
template <class Hour>
ACO_FN void retire(const Pack& pack, int lane) {
  const PaperProblem p = pack.problem;
  const Colony& c = pack.colonies[lane];
  if (!c.ended) return;
  short* assignment = pack.results.assignment + Long(c.run) * p.tasks;
  for (int task = 0; task < p.tasks; task++)
    assignment[task] = p.owner[p.first_edge[task] + *row<Hour>(pack, pack.paths, 2 * task, lane)];
  record_counts(c, pack.rules, pack.results);
}
