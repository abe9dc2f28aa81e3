// HAntCO with local search, for teams. In an iteration each ant anneals for a round, with
// preferences drawn from the pheromone, and then deposits on the teams of its round's best
// schedule.
//
// Where a function takes `worker` and `workers`, so many threads call it and share its work.
#pragma once
#include "../colony/ranking.hpp"
#include "../round.hpp"
#include "anneal.hpp"

template <bool Dense>
ACO_FN void prepare_run(const GeneralSearch& s, int worker, int workers) {
  const GeneralProblem& p = s.problem;
  for (int task = worker; task < p.tasks; task += workers)
    for (int edge = p.first_edge[task]; edge < p.first_edge[task + 1]; edge++)
      pheromone_at<Dense>(s, task, edge) = s.pack.initial[edge];
}

// The ant first repeats the given schedule, with its very teams. Unless waiting can pay, it then
// lets every task take whoever is free.
template <class Decoder, bool Dense>
ACO_FN void initialise_ant(TeamAnnealer& a) {
  const GeneralSearch& s = a.search;
  const GeneralProblem& p = a.problem;
  a.ant.best = no_schedule();
  a.ant.initialised = true;
  copy(s.first_order, p.tasks, a.trial_order);
  for (int pass = 0; pass < 2; pass++) {
    for (int task = 0; task < p.tasks; task++) {
      a.hold[task] = pass == 0 && p.crossing_links && !p.reversible ? s.first_start[task] : 0;
      if (!Decoder::NAMES) continue;
      const Word* given = s.first_team + Long(task) * p.words;
      const bool usual = p.usual && p.usual[task] >= 0;
      draw_preference<Dense>(a, task, 0,
                             pass == 0 ? given
                             : usual   ? set_at(p, p.usual[task])
                                       : nullptr);
      a.reach[task] = eligible_for(p, task);
      if (pass == 0) fix_team<Decoder::WORDS>(a, task);
    }
    const TeamMeasures m =
        evaluate<Decoder>(a, false, Decoder::NAMES ? FOREVER - 1 : s.pools.longest);
    if (pass == 0 || energy_of(s, m) <= energy_of(s, a.ant.now) || !s.may_wait) {
      accept<Decoder>(a, m, false);
    } else {  // the given teams were better
      for (int task = 0; task < p.tasks; task++) {
        if (p.crossing_links && !p.reversible) a.hold[task] = s.first_start[task];
        draw_preference<Dense>(a, task, 0, s.first_team + Long(task) * p.words);
        fix_team<Decoder::WORDS>(a, task);
      }
    }
  }
}

// Goes on with the ant's round until that is done, or the clock is up. A halt then ends the round.
template <class Decoder, bool Dense, class Clock>
ACO_FN void improve_team_ant(const GeneralSearch& s, int ant, Clock clock) {
  TeamAnnealer a = annealer_of(s, ant);
  if (a.ant.stage == ROUND_DONE) return;
  if (a.ant.stage == ROUND_NOT_BEGUN) {
    a.ant.stream = stream_of(stream_key(s.pack.run_keys[0], s.pack.colonies[0].iteration, ant));
    a.ant.round_best = no_schedule();
    a.ant.stage = ROUND_UNDER_WAY;
    if (!a.ant.initialised) initialise_ant<Decoder, Dense>(a);
    if (beats(s, a.ant.now, a.ant.round_best)) {
      a.ant.round_best = a.ant.now;
      if (Decoder::NAMES) copy(a.kept_team, Long(s.problem.tasks) * s.problem.words, a.round_team);
    }
  }
  bool paused = false;
  const Long last = (s.pack.colonies[0].iteration + 1) * Long(s.round_steps);
  while (!paused && a.ant.evaluations + MOST_PASSES <= last && !meets_goal(s, a.ant.best)) {
    anneal_step<Decoder, Dense>(a);
    paused = clock.is_up();
  }
  if (!paused || s.pack.halt) {
    s.pack.scores[ant] = score_of(s, a.ant.round_best);
    a.ant.stage = ROUND_DONE;
  }
  s.ants[ant] = a.ant;
}

ACO_FN int best_ant_of(const GeneralSearch& s) {
  int best = 0;
  for (int ant = 1; ant < s.pack.rules.ants; ant++)
    if (beats(s, s.ants[ant].best, s.ants[best].best)) best = ant;
  return best;
}

// Ranks the ants, and retires the run if it has ended.
ACO_FN void judge_round(GeneralSearch& s) {
  const Pack& pack = s.pack;
  Colony& colony = pack.colonies[0];
  judge(pack, colony, pack.scores, 1);
  Long evaluations = 0;
  for (int ant = 0; ant < pack.rules.ants; ant++) {
    if (pack.rules.update == ALL)
      pack.amounts[ant] = deposit_by_rank(pack.rules, pack.scores, 1, ant);
    evaluations += s.ants[ant].evaluations;
    s.ants[ant].stage = ROUND_NOT_BEGUN;
  }
  if (!colony.ended && !meets_goal(s, s.ants[best_ant_of(s)].best)) return;
  pack.results.iterations[0] = colony.iteration;
  pack.results.evaluations[0] = evaluations;
  s.pack.retired = 1;
}

// Counted people are named by the host, so their seats stay zero.
ACO_FN void write_result(const GeneralSearch& s, int worker, int workers) {
  const GeneralProblem& p = s.problem;
  const TeamAnnealer best = annealer_of(s, best_ant_of(s));
  for (int task = worker; task < p.tasks; task += workers) {
    s.pack.results.start[task] = best.best_start[task];
    short* seat = s.pack.results.assignment + p.first_seat[task];
    for (int edge = p.first_edge[task]; edge < p.first_edge[task + 1]; edge++)
      if (holds(best.best_team + Long(task) * p.words, p.owner[edge])) *seat++ = p.owner[edge];
  }
}

// Eq. 13 to 19, where an ant's path is everyone in each of its teams.
template <bool Dense>
ACO_FN void update_pheromone(const GeneralSearch& s, int worker, int workers) {
  const GeneralProblem& p = s.problem;
  const ColonyParams& rules = s.pack.rules;
  const Colony& c = s.pack.colonies[0];
  const Word* const local_best = annealer_of(s, c.best_ant).round_team;
  const Word* const local_worst = annealer_of(s, c.worst_ant).round_team;
  for (int task = worker; task < p.tasks; task += workers) {
    const Long at = Long(task) * p.words;
    Word *const best = s.paths + at, *const worst = best + Long(p.tasks) * p.words;
    if (c.improved) copy(local_best + at, p.words, best);
    if (c.worsened) copy(local_worst + at, p.words, worst);
    const Word* local = (c.from_worst ? local_worst : local_best) + at;
    const Word* global = c.from_worst ? worst : best;
    for (int edge = p.first_edge[task]; edge < p.first_edge[task + 1]; edge++) {
      const int person = p.owner[edge];
      float level = evaporated(pheromone_at<Dense>(s, task, edge), rules.keep, rules.floor);
      if (rules.update != ALL) {
        if (holds(local, person)) level += c.local_amount;
        if (holds(global, person)) level += c.global_amount;
      }
      for (int ant = 0; rules.update == ALL && ant < rules.ants; ant++)
        if (holds(annealer_of(s, ant).round_team + at, person)) level += s.pack.amounts[ant];
      pheromone_at<Dense>(s, task, edge) = level;
    }
  }
}

// Writes the results of a run that has ended, or else updates its pheromone.
template <bool Dense>
ACO_FN void conclude_round(const GeneralSearch& s, int worker, int workers) {
  if (s.pack.retired)
    write_result(s, worker, workers);
  else if (!s.pools.cells)
    update_pheromone<Dense>(s, worker, workers);
}
