// The life of a run in a lane: admitted, judged after each iteration, and retired.
#pragma once
#include "decode.hpp"
#include "walk.hpp"

// Gives each empty lane the next run that waits. A new run has iteration 0. After a halt, the runs
// that still wait never begin.
ACO_FN void admit(Pack& pack) {
  for (int lane = 0; lane < pack.lanes; lane++) {
    Colony& c = pack.colonies[lane];
    if (c.run >= 0 && !c.ended) continue;
    pack.retired += c.run >= 0;
    const int run = pack.admitted < pack.runs ? pack.admitted++ : -1;
    begin(c, pack.rules, run, pack.seed_objective);
  }
  if (pack.halt) pack.runs = pack.admitted;
}

ACO_FN void judge(const Pack& pack, int lane) {
  Colony& c = pack.colonies[lane];
  if (c.run < 0) return;
  rank_ants(c, pack.rules, pack.scores + lane, pack.lanes);
  share_deposits(c, pack.rules, pack.scores + lane, pack.amounts + lane, pack.lanes);
  trace(c, pack.results, c.best);
  c.ended |= pack.halt;
}

// Writes the result of a run that has ended.
template <class Hour>
ACO_FN void retire(const Pack& pack, int lane) {
  const Problem& p = pack.problem;
  const Colony& c = pack.colonies[lane];
  if (!c.ended) return;
  short* assignment = pack.results.assignment + Long(c.run) * p.tasks;
  for (int task = 0; task < p.tasks; task++)
    assignment[task] = p.owner[p.first_edge[task] + *row<Hour>(pack, pack.paths, 2 * task, lane)];
  decode(p, assignment, pack.results.start + Long(c.run) * p.tasks, pack.idle + lane * p.resources,
         1);
  pack.results.iterations[c.run] = c.iteration;
  pack.results.evaluations[c.run] = Long(c.iteration) * pack.rules.ants;
}
