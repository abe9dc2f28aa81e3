// An ant's annealing, as cycles from hot to cold that can pause after any step.
#pragma once
#include "archive.hpp"
#include "sweep.hpp"
#include "trade.hpp"

// SHORTEN takes a deadline an hour under the best. The others lower the cost at a deadline: CHOOSE
// picks among the targets that may still improve the objective, and VISIT takes each target once.
enum Policy { SHORTEN, CHOOSE, VISIT };

// A cycle is either SWEEPING, or TRADING loads and then, if they gain, SEQUENCING them.
enum Phase { UNINITIALISED, BETWEEN_CYCLES, SWEEPING, TRADING, SEQUENCING, FINISHED };

ACO_FN int choose_deadline(Annealer& a) {
  const PaperSearch& s = a.search;
  const Measures best = archived(a, 0);
  int promising = 1;
  while (promising < s.targets && s.target_bound[promising] < value_of(s, best)) promising++;
  const float u = uniform(a);
  if (s.targets == 1 || a.ant.cycle == 0 || uniform(a) > NEAR_BEST_SHARE) {
    const int rank = int(u * u * float(promising - 1) + 0.5f);  // mostly among the lowest bounds
    return s.target[a.ant.cycle ? rank : 0];
  }
  const float distance = exp_two(-NEAR_BEST_HALVINGS * u) * float(best.duration) * NEAR_BEST_REACH;
  const int hours = int(distance + uniform(a));
  const bool longer = s.pack.rules.per_cost > 0 && uniform(a) < 0.5f;
  return larger(best.duration + (longer ? hours : -larger(hours, 1)), s.shortest);
}

// The steps of the next cycle. (exp_two takes no positive exponent.)
ACO_FN int cycle_steps(const Annealer& a, float growth) {
  const float doublings = smaller(float(a.ant.cycle) * growth, float(MOST_DOUBLINGS));
  const float first = FIRST_CYCLE_PLACEMENTS / float(a.tasks + SWEEP_OVERHEAD) + LEAST_CYCLE_STEPS;
  const float steps = first * exp_two(doublings - MOST_DOUBLINGS) * MOST_CYCLE_STEPS;
  return int(smaller(steps, float(MOST_CYCLE_STEPS)));
}

ACO_FN void begin_shortening(Annealer& a) {
  const float milder = SHORTENING_MILDER * uniform(a);
  a.ant.steps = cycle_steps(a, SHORTENING_GROWTH);
  a.ant.start_temperature = SHORTENING_HOTTEST * exp_two(-milder);
  a.ant.halvings = SHORTENING_HALVINGS - milder;
  a.ant.path_penalty = SHORTENING_PATH_PENALTY;
  a.ant.phase = SWEEPING;
}

ACO_FN void begin_cheapening(Annealer& a) {
  const PaperSearch& s = a.search;
  Ant& ant = a.ant;
  if (s.policy == VISIT) {
    ant.steps = s.target_steps[ant.cycle];
    ant.deadline = s.target[ant.cycle];
  } else {
    ant.steps = cycle_steps(a, s.targets > 1 ? MANY_TARGETS_GROWTH : ONE_TARGET_GROWTH);
    ant.deadline = choose_deadline(a);
  }
  ant.slot = slot_of(s, ant.deadline);
  const float length = larger(log_two(float(ant.steps)) - LONG_CYCLE_LOG, 0.0f);
  const float smallness = larger(SMALL_PROJECT_LOG - log_two(float(a.tasks)), 0.0f);
  const float u = uniform(a);
  const float hotter = u * u * (HEAT_FOR_LENGTH * length + HEAT_FOR_SMALLNESS * smallness);
  ant.start_temperature = CHEAPENING_COOLEST / exp_two(-hotter);
  ant.halvings = CHEAPENING_HALVINGS + hotter;
  ant.path_penalty = CHEAPENING_PATH_PENALTY;
  ant.best_fit_cost = NEVER;
  const float sweeping =
      LEAST_SWEEPING + SWEEPING_FOR_TIGHTNESS * ant.tightness + SWEEPING_FOR_SMALLNESS * smallness;
  ant.phase = uniform(a) < sweeping ? SWEEPING : TRADING;
  if (ant.phase == SWEEPING) restore(a, best_up_to(a, ant.slot));
}

ACO_FN void begin_cycle(Annealer& a) {
  if (a.search.policy == SHORTEN)
    begin_shortening(a);
  else
    begin_cheapening(a);
  a.ant.start_temperature *= a.search.temperature_unit;
  a.ant.halvings += a.search.extra_halvings * uniform(a);
  a.ant.step = 0;
  a.ant.cycle++;
}

ACO_FN void end_cycle(Annealer& a) {
  const bool visited_all = a.search.policy == VISIT && a.ant.cycle == a.search.targets;
  a.ant.phase = visited_all ? FINISHED : BETWEEN_CYCLES;
}

// Ends a cycle of trades, and learns whether precedence has undone what the loads had gained.
ACO_FN void end_trading(Annealer& a, bool undone) {
  a.ant.tightness += (float(undone) - a.ant.tightness) * TIGHTNESS_LEARNING;
  end_cycle(a);
}

ACO_FN void sweeping_step(Annealer& a) {
  Ant& ant = a.ant;
  if (a.search.policy == SHORTEN) ant.deadline = archived(a, 0).duration - 1;
  sweep(a);
  archive_if_best(a);
  if (a.search.policy != SHORTEN) {
    adapt_load_penalties(a, 0);
    const bool late_by_precedence = lateness(a, ant.duration) && ant.duration > heaviest_load(a);
    const float factor = late_by_precedence ? PATH_PENALTY_RISE : PATH_PENALTY_FALL;
    ant.path_penalty = within_range(a, ant.path_penalty * factor);
  }
  if (ant.step >= ant.steps) end_cycle(a);
}

// Goes on at the temperature that the trades ended at.
ACO_FN void begin_sequencing(Annealer& a) {
  Ant& ant = a.ant;
  replay(a);
  archive_if_best(a);
  ant.phase = SEQUENCING;
  ant.start_temperature = a.temperature;
  ant.halvings = 0;
  ant.path_penalty = SEQUENCING_PATH_PENALTY;
  const float inverse_root = exp_two(-0.5f * log_two(float(ant.steps)));
  ant.steps = SEQUENCING_LEAST_STEPS + int(SEQUENCING_STEPS_PER_ROOT / inverse_root);
  ant.step = 0;
}

ACO_FN void trading_step(Annealer& a) {
  Ant& ant = a.ant;
  trade(a);
  ant.evaluations++;
  adapt_load_penalties(a, larger(ant.step - ant.steps, 0));
  const double cost = cost_of(a);
  if (cost < ant.best_fit_cost && !lateness(a, heaviest_load(a))) {
    ant.best_fit_cost = cost;
    for (int i = 0; i < a.tasks; i++) a.task[i].best_fit_resource = a.task[i].resource;
  }
  const bool has_fit = ant.best_fit_cost < NEVER;
  if (ant.step < (has_fit ? ant.steps : 2 * ant.steps + OVERDUE_STEPS)) return;
  if (!has_fit) return end_trading(a, false);
  for (int task = 0; task < a.tasks; task++) reassign(a, task, a.task[task].best_fit_resource);
  if (is_gain(a, {ant.best_fit_cost, heaviest_load(a)}, best_up_to(a, ant.slot)))
    begin_sequencing(a);
  else
    end_trading(a, false);
}

ACO_FN void sequencing_step(Annealer& a) {
  Ant& ant = a.ant;
  const bool late = lateness(a, ant.duration);
  if (!late || ant.step > ant.steps) return end_trading(a, late || cost_of(a) > ant.best_fit_cost);
  sweep(a);
  archive_if_best(a);
  ant.path_penalty *= 1 + SEQUENCING_PENALTY_GROWTH / float(ant.steps);
}

ACO_FN void anneal_step(Annealer& a) {
  Ant& ant = a.ant;
  if (ant.phase == BETWEEN_CYCLES) begin_cycle(a);
  const float progress = smaller(float(ant.step++) / float(ant.steps), 1.0f);
  a.temperature = ant.start_temperature * exp_two(-ant.halvings * progress);
  if (ant.phase == SWEEPING)
    sweeping_step(a);
  else if (ant.phase == TRADING)
    trading_step(a);
  else
    sequencing_step(a);
}
