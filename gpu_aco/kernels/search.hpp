// HAntCO with local search. In an iteration each ant anneals for a round, with moves drawn from
// the pheromone, and then deposits as the paper's ants do.
#pragma once
#include "anneal.hpp"
#include "colony.hpp"

template <bool Dense>
ACO_FN void begin_search(Search& s) {
  admit(s.pack);
  for (int task = 0; task < s.pack.problem.tasks; task++) {
    reset_task<short, Dense>(s.pack, task, 0);
    build_wheel<short, 1, Dense>(s.pack, task, 0);
  }
}

ACO_FN void hatch(Chain& c) {
  const Search& s = c.search;
  const Long cells = Long(s.slots) * c.tasks;
  for (Long i = 0; i < cells; i++) {
    s.shelf_doer[c.first_slot * c.tasks + i] = s.first_doer[i];
    s.shelf_order[c.first_slot * c.tasks + i] = s.first_order[i];
  }
  for (int slot = 0; slot < s.slots; slot++) label_at(c, slot) = s.first_label[slot];
  for (int task = 0; task < c.tasks; task++)
    c.line[0].load += c.node[task].hours = s.pack.problem.hours[task];
  for (int resource = 0; resource < c.resources; resource++)
    c.line[resource].price = s.policy == SHORTEN ? 0.5f : 30;
  restore(c, s.policy == ROUTE ? slot_of(s, s.aim[0]) : 0);
  c.ant.tightness = 0.3f;
  c.ant.phase = RESTING;
}

// Spins each task's wheel (Eq. 9) with evenly spaced pointers.
ACO_FN void draw_menu(Chain& c) {
  const Problem& p = c.search.pack.problem;
  const short* mark = reinterpret_cast<const short*>(c.search.pack.wheel);
  for (int task = 0; task < c.tasks; task++) {
    int edge = p.first_edge[task], draw = int(next_word(c) >> 49) / MENU;
    for (int i = 0; i < MENU; i++, draw += DRAWS / MENU) {
      while (edge < p.first_edge[task + 1] - 1 && draw > mark[edge]) edge++;
      c.menu[task * MENU + i] = p.owner[edge];
    }
  }
}

// Hands the colony a path and its score: a new best if the ant found one, else where it stands.
ACO_FN void submit(const Chain& c, int ant) {
  const Search& s = c.search;
  const Problem& p = s.pack.problem;
  const bool shelved = c.improved && s.policy != ROUTE;
  const double best = value_of(s, label_at(c, 0)), now = value_of(s, {cost_of(c), c.ant.duration});
  // What was not shelved may break a limit, so it must not pass for a new best.
  s.pack.scores[ant] = shelved ? best : s.policy == ROUTE ? now : larger(now, best);
  for (int task = 0; task < c.tasks; task++) {
    const int doer = shelved ? s.shelf_doer[c.first_slot * c.tasks + task] : c.node[task].doer;
    short choice = 0;
    while (p.owner[p.first_edge[task] + choice] != doer) choice++;
    *row<short>(s.pack, s.pack.choices, Long(task) * s.pack.ant_rows + ant, 0) = choice;
  }
}

ACO_FN void improve_ant(const Search& s, int ant) {
  Chain c = chain_of(s, ant, stream_key(s.pack.keys[0], s.pack.colonies[0].iteration, ant));
  if (c.ant.phase == UNBORN) hatch(c);
  draw_menu(c);
  for (int step = 0; step < s.round_steps && c.ant.phase != FINISHED; step++) {
    if (value_of(s, label_at(c, 0)) <= s.goal) break;
    anneal_step(c);
  }
  submit(c, ant);
  s.ants[ant] = c.ant;
}

// Writes the best of the ants' schedules for each slot.
ACO_FN void finish_search(Search& s) {
  const Pack& pack = s.pack;
  Problem p = pack.problem;
  for (int slot = 0; slot < s.slots; slot++) {
    Long best = slot;
    for (Long at = slot; at < Long(pack.rules.ants) * s.slots; at += s.slots)
      if (beats(s, s.shelf_label[at], s.shelf_label[best])) best = at;
    short* assignment = pack.results.assignment + Long(slot) * p.tasks;
    for (int task = 0; task < p.tasks; task++)
      assignment[task] = s.shelf_doer[best * p.tasks + task];
    p.order = s.shelf_order + best * p.tasks;
    decode(p, assignment, pack.results.start + Long(slot) * p.tasks, pack.idle, 1);
  }
  pack.results.iterations[0] = pack.colonies[0].iteration;
  for (int ant = 0; ant < pack.rules.ants; ant++)
    pack.results.evaluations[0] += s.ants[ant].evaluations;
  s.pack.retired = 1;
}

template <bool Dense>
ACO_FN void end_iteration(Search& s) {
  const Pack& pack = s.pack;
  Colony& colony = pack.colonies[0];
  if (s.policy == ROUTE) colony.best = NEVER;  // it was best for another deadline
  judge(pack, 0);
  bool finished = true;
  for (int ant = 0; ant < pack.rules.ants; ant++) finished &= s.ants[ant].phase == FINISHED;
  if (colony.ended || finished || colony.best <= s.goal) return finish_search(s);
  const Orders<short, 1> orders = orders_of<short, 1>(pack, 0);
  for (int task = 0; task < pack.problem.tasks; task++) {
    update_task<short, 1, Dense>(pack, orders, task, 0);
    build_wheel<short, 1, Dense>(pack, task, 0);
  }
}
