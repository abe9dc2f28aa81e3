// An ant's annealing, as cycles from hot to cold that can pause after any step.
#pragma once
#include "shelf.hpp"
#include "sweep.hpp"
#include "trade.hpp"

// SHORTEN aims an hour under the best. The others lower the cost at a deadline: CHOOSE picks among
// the aims that may still improve the objective, and ROUTE visits each aim once.
enum Policy { SHORTEN, CHOOSE, ROUTE };

// A cycle either SWEEPS, or TRADES loads and then, if they gain, SEQUENCES them to the deadline.
enum Phase { UNBORN, RESTING, SWEEPS, TRADES, SEQUENCES, FINISHED };

constexpr float FIRST_CYCLE = 20000;    // in tasks placed
constexpr int LONGEST_CYCLE = 1 << 24;  // in steps

ACO_FN int choose_deadline(Chain& c) {
  const Search& s = c.search;
  const Label best = label_at(c, 0);
  int open = 1;
  while (open < s.aims && s.promise[open] < value_of(s, best)) open++;
  const float u = uniform(c);
  if (s.aims == 1 || c.ant.cycle == 0 || uniform(c) > 0.3f)
    return s.aim[c.ant.cycle ? int(u * u * float(open - 1) + 0.5f) : 0];
  // Where precedence makes the bounds weak, the best so far is the better guide.
  const int reach = int(exp_two(-6 * u) * float(best.duration) * 0.05f + uniform(c));
  const bool longer = s.pack.rules.per_cost > 0 && uniform(c) < 0.5f;
  return larger(best.duration + (longer ? reach : -larger(reach, 1)), s.shortest);
}

// Cycles grow, so that an easy project ends at once and a hard one is cooled ever more slowly.
ACO_FN int grown(const Chain& c, float growth) {
  const float doublings = smaller(float(c.ant.cycle) * growth, 24.0f);
  const float steps = (FIRST_CYCLE / float(c.tasks + 20) + 4) * exp_two(doublings - 24) * (1 << 24);
  return int(smaller(steps, float(LONGEST_CYCLE)));
}

// Temperatures are in hours. Small projects need hot starts to leave deep traps, and large ones
// do better from mild ones, so each cycle draws its own.
ACO_FN void begin_shortening(Chain& c) {
  const float milder = 2.4f * uniform(c);
  c.ant.steps = grown(c, 0.38f);
  c.ant.hot = 8 * exp_two(-milder);
  c.ant.span = 6.6f - milder;
  c.ant.hour_price = 1;
  c.ant.phase = SWEEPS;
}

// Temperatures are in money. They are low, since heat undoes a packing that is slow to find again;
// only a long cycle can afford to start hotter, or a small project, whose traps are deep.
ACO_FN void begin_cheapening(Chain& c) {
  const Search& s = c.search;
  Ant& ant = c.ant;
  ant.steps = s.policy == ROUTE ? int(s.promise[ant.cycle]) : grown(c, s.aims > 1 ? 0.05f : 0.3f);
  ant.deadline = s.policy == ROUTE ? s.aim[ant.cycle] : choose_deadline(c);
  ant.slot = slot_of(s, ant.deadline);
  const float lasting = larger(log_two(float(ant.steps)) - 6, 0.0f);
  const float smallness = larger(6.5f - log_two(float(c.tasks)), 0.0f);
  const float u = uniform(c), hotter = u * u * (0.7f * lasting + 3 * smallness);
  ant.hot = 6 / exp_two(-hotter);
  ant.span = 3 + hotter;
  ant.hour_price = 10;
  ant.kept_cost = NEVER;
  const float sweeping = 0.03f + 0.87f * ant.tightness + 0.2f * smallness;
  ant.phase = uniform(c) < sweeping ? SWEEPS : TRADES;
  if (ant.phase == SWEEPS) restore(c, best_up_to(c, ant.slot));
}

ACO_FN void begin_cycle(Chain& c) {
  if (c.search.policy == SHORTEN)
    begin_shortening(c);
  else
    begin_cheapening(c);
  c.ant.hot *= c.search.heat;
  c.ant.span += c.search.fine * uniform(c);
  c.ant.step = 0;
  c.ant.cycle++;
}

ACO_FN void end_cycle(Chain& c) {
  c.ant.phase = c.search.policy == ROUTE && c.ant.cycle == c.search.aims ? FINISHED : RESTING;
}

// Ends a cycle of trades, and learns whether precedence cost it what the loads had gained.
ACO_FN void end_trades(Chain& c, bool undone) {
  c.ant.tightness += (float(undone) - c.ant.tightness) * 0.2f;
  end_cycle(c);
}

ACO_FN void step_sweeps(Chain& c) {
  Ant& ant = c.ant;
  if (c.search.policy == SHORTEN) ant.deadline = label_at(c, 0).duration - 1;
  sweep(c);
  offer(c);
  if (c.search.policy != SHORTEN) {
    adapt_prices(c, 0);
    const bool held_up = late(c, ant.duration) && ant.duration > heaviest_load(c);
    const float price = ant.hour_price * (held_up ? 1.05f : 0.95f);
    ant.hour_price = smaller(larger(price, 1.0f), c.search.top_price);
  }
  if (ant.step >= ant.steps) end_cycle(c);
}

ACO_FN void step_trades(Chain& c) {
  Ant& ant = c.ant;
  trade(c);
  ant.evaluations++;  // it is about as much work as one schedule
  adapt_prices(c, larger(ant.step - ant.steps, 0));
  if (const double cost = cost_of(c); cost < ant.kept_cost && !late(c, heaviest_load(c))) {
    ant.kept_cost = cost;
    for (int task = 0; task < c.tasks; task++) c.node[task].kept = c.node[task].doer;
  }
  // The prices get some more steps to make the loads fit.
  const bool fit = ant.kept_cost < NEVER;
  if (ant.step < (fit ? ant.steps : 2 * ant.steps + 50)) return;
  for (int task = 0; fit && task < c.tasks; task++) reassign(c, task, c.node[task].kept);
  if (!fit || !is_gain(c, {ant.kept_cost, heaviest_load(c)}, best_up_to(c, ant.slot)))
    return end_trades(c, false);
  replay(c);
  offer(c);
  // At first lateness is cheap, so the tasks are reordered for free before any cost is paid.
  ant.phase = SEQUENCES;
  ant.hot = c.temperature, ant.span = 0, ant.hour_price = 0.4f;
  ant.steps = 8 + int(16 / exp_two(-0.5f * log_two(float(ant.steps))));
  ant.step = 0;
}

ACO_FN void step_sequences(Chain& c) {
  Ant& ant = c.ant;
  if (!late(c, ant.duration) || ant.step > ant.steps)
    return end_trades(c, late(c, ant.duration) || cost_of(c) > ant.kept_cost);
  sweep(c);
  offer(c);
  ant.hour_price *= 1 + 13 / float(ant.steps);
}

ACO_FN void anneal_step(Chain& c) {
  Ant& ant = c.ant;
  if (ant.phase == RESTING) begin_cycle(c);
  const float done = smaller(float(ant.step++) / float(ant.steps), 1.0f);
  c.temperature = ant.hot * exp_two(-ant.span * done);
  if (ant.phase == SWEEPS)
    step_sweeps(c);
  else if (ant.phase == TRADES)
    step_trades(c);
  else
    step_sequences(c);
}
