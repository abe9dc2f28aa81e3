// HAntCO with local search. In an iteration each ant anneals for a round, with moves drawn from
// the pheromone, and then deposits as the paper's ants do.
//
// Where a function takes `worker` and `workers`, so many threads call it and share its work.
#pragma once
#include "../colony/lanes.hpp"
#include "anneal.hpp"

// A GPU may need several launches for one round, so each ant records how far it has come.
enum Stage { ROUND_NOT_BEGUN, ROUND_UNDER_WAY, ROUND_DONE };

ACO_FN bool round_is_over(const PaperSearch& s) {
  for (int ant = 0; ant < s.pack.rules.ants; ant++)
    if (s.ants[ant].stage != ROUND_DONE) return false;
  return true;
}

template <bool Dense>
ACO_FN void prepare_run(const PaperSearch& s, int worker, int workers) {
  const int tasks = s.pack.problem.tasks, fresh = true;
  for (int task = worker; task < tasks; task += workers) {
    reset_task<short, 1, Dense>(s.pack, task, &fresh);
    build_wheel<short, 1, Dense>(s.pack, task, 0);
  }
  const Long cells = Long(s.slots) * tasks;
  for (int ant = 0; ant < s.pack.rules.ants; ant++) {
    for (Long cell = worker; cell < cells; cell += workers) {
      s.archived_assignment[ant * cells + cell] = s.first_assignment[cell];
      s.archived_order[ant * cells + cell] = s.first_order[cell];
    }
    for (int slot = worker; slot < s.slots; slot += workers)
      s.archived_measures[Long(ant) * s.slots + slot] = s.first_measures[slot];
  }
}

// The ant's memory is zero, so every task begins on resource 0.
ACO_FN void initialise_ant(Annealer& a) {
  const PaperSearch& s = a.search;
  for (int task = 0; task < a.tasks; task++) {
    a.task[task].hours = s.pack.problem.hours[task];
    a.resource[0].load += a.task[task].hours;
  }
  const float penalty = s.policy == SHORTEN ? SHORTENING_LOAD_PENALTY : CHEAPENING_LOAD_PENALTY;
  for (int resource = 0; resource < a.resources; resource++) a.resource[resource].penalty = penalty;
  restore(a, s.policy == VISIT ? slot_of(s, s.target[0]) : 0);
  a.ant.tightness = FIRST_TIGHTNESS;
  a.ant.phase = BETWEEN_CYCLES;
}

// Spins each task's wheel (Eq. 9) with evenly spaced pointers.
ACO_FN void draw_candidates(Annealer& a) {
  const PaperProblem& p = a.search.pack.problem;
  const short* mark = reinterpret_cast<const short*>(a.search.pack.wheel);
  for (int task = 0; task < a.tasks; task++) {
    int edge = p.first_edge[task], draw = WheelDrawBits::of(next_word(a.ant.stream)) / CANDIDATES;
    for (int i = 0; i < CANDIDATES; i++, draw += DRAWS / CANDIDATES) {
      while (edge < p.first_edge[task + 1] - 1 && draw > mark[edge]) edge++;
      a.candidates[task * CANDIDATES + i] = p.owner[edge];
    }
  }
}

ACO_FN void begin_round(Annealer& a, int ant) {
  const Pack& pack = a.search.pack;
  a.ant.stream = stream_of(stream_key(pack.run_keys[0], pack.colonies[0].iteration, ant));
  a.ant.round_step = 0;
  a.ant.improved = false;
  a.ant.stage = ROUND_UNDER_WAY;
  if (a.ant.phase == UNINITIALISED) initialise_ant(a);
  draw_candidates(a);
}

// Hands the colony a path and its score: a new best if the ant found one, else where it stands.
ACO_FN void end_round(Annealer& a, int ant) {
  const PaperSearch& s = a.search;
  const PaperProblem& p = s.pack.problem;
  const bool new_best = a.ant.improved && s.policy != VISIT;
  const double best = value_of(s, archived(a, 0)), now = value_of(s, {cost_of(a), a.ant.duration});
  // What was not archived may break a limit, so it must not pass for a new best.
  s.pack.scores[ant] = new_best ? best : s.policy == VISIT ? now : larger(now, best);
  const short* best_assignment = s.archived_assignment + a.first_slot * a.tasks;
  for (int task = 0; task < a.tasks; task++) {
    const int resource = new_best ? best_assignment[task] : a.task[task].resource;
    short choice = 0;
    while (p.owner[p.first_edge[task] + choice] != resource) choice++;
    *row<short>(s.pack, s.pack.choices, Long(task) * s.pack.ant_rows + ant, 0) = choice;
  }
  a.ant.stage = ROUND_DONE;
}

// Goes on with the ant's round until that is done, or the clock is up. A halt then ends the round.
template <class Clock>
ACO_FN void improve_ant(const PaperSearch& s, int ant, Clock clock) {
  Annealer a = annealer_of(s, ant);
  if (a.ant.stage == ROUND_DONE) return;
  if (a.ant.stage == ROUND_NOT_BEGUN) begin_round(a, ant);
  bool paused = false;
  while (!paused && a.ant.round_step < s.round_steps && a.ant.phase != FINISHED &&
         value_of(s, archived(a, 0)) > s.goal) {
    anneal_step(a);
    a.ant.round_step++;
    paused = clock.is_up();
  }
  if (!paused || s.pack.halt) end_round(a, ant);
  s.ants[ant] = a.ant;
}

// Ranks the ants, and retires the run if it has ended.
ACO_FN void judge_round(PaperSearch& s) {
  const Pack& pack = s.pack;
  Colony& colony = pack.colonies[0];
  if (s.policy == VISIT) colony.best = NEVER;  // it was best for another deadline
  judge_lane(pack, 0);
  bool finished = true;
  Long evaluations = 0;
  for (int ant = 0; ant < pack.rules.ants; ant++) {
    finished &= s.ants[ant].phase == FINISHED;
    evaluations += s.ants[ant].evaluations;
    s.ants[ant].stage = ROUND_NOT_BEGUN;
  }
  if (!colony.ended && !finished && colony.best > s.goal) return;
  pack.results.iterations[0] = colony.iteration;
  pack.results.evaluations[0] = evaluations;
  s.pack.retired = 1;
}

// Writes the best of the ants' schedules for one slot.
ACO_FN void write_result(const PaperSearch& s, int slot, int* idle) {
  PaperProblem p = s.pack.problem;
  Long best = slot;
  for (Long at = slot; at < Long(s.pack.rules.ants) * s.slots; at += s.slots)
    if (beats(s, s.archived_measures[at], s.archived_measures[best])) best = at;
  short* assignment = s.pack.results.assignment + Long(slot) * p.tasks;
  for (int task = 0; task < p.tasks; task++)
    assignment[task] = s.archived_assignment[best * p.tasks + task];
  p.order = s.archived_order + best * p.tasks;
  decode(p, assignment, s.pack.results.start + Long(slot) * p.tasks, idle, 1);
}

// Writes the results of a run that has ended, or else updates its pheromone.
template <bool Dense>
ACO_FN void conclude_round(const PaperSearch& s, int worker, int workers) {
  const Pack& pack = s.pack;
  if (pack.retired) {
    for (int slot = worker; slot < s.slots; slot += workers)
      write_result(s, slot, s.idle + worker * pack.problem.resources);
    return;
  }
  const Deposits<short, 1> deposits = deposits_of<short, 1>(pack, 0);
  for (int task = worker; task < pack.problem.tasks; task += workers) {
    update_task<short, 1, Dense>(pack, deposits, task, 0);
    build_wheel<short, 1, Dense>(pack, task, 0);
  }
}
