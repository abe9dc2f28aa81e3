// An ant's annealing: cycles from hot to cold, which can pause after any step.
#pragma once
#include "decode.hpp"
#include "measure.hpp"
#include "order.hpp"
#include "preference.hpp"

// Keeps the schedule just decoded, in forward time, if it is the ant's best or its round's.
template <class Decoder>
ACO_FN void remember(TeamAnnealer& a, const TeamMeasures& m, int backward) {
  const GeneralProblem& p = a.problem;
  const Long sets = Decoder::NAMES ? Long(p.tasks) * p.words : 0;
  if (!beats(a.search, m, a.ant.round_best)) return;
  a.ant.round_best = m;
  copy(a.team, sets, a.round_team);
  if (!beats(a.search, m, a.ant.best)) return;
  a.ant.best = m;
  copy(a.team, sets, a.best_team);
  for (int task = 0; task < p.tasks; task++)
    a.best_start[task] = backward ? m.duration - a.time[2 * task + 1] : a.time[2 * task];
}

// Decodes the trial order. Its measures are those of a real schedule unless it is over `most`.
template <class Decoder>
ACO_FN TeamMeasures evaluate(TeamAnnealer& a, int backward, int most) {
  a.ant.evaluations++;
  const int duration = Decoder::decode(a, a.trial_order, backward, most);
  if (duration > most) return no_schedule(duration);
  const TeamMeasures m = measure<Decoder>(a, duration, backward);
  if (!backward || a.problem.reversible) remember<Decoder>(a, m, backward);
  return m;
}

template <class Decoder>
ACO_FN void accept(TeamAnnealer& a, const TeamMeasures& m, int backward) {
  a.ant.now = m;
  a.ant.backward = backward;
  copy(a.trial_order, a.problem.tasks, a.order);
  if (Decoder::NAMES) copy(a.team, Long(a.problem.tasks) * a.problem.words, a.kept_team);
}

// What a step changed of one task, so that it can be taken back.
struct Change {
  int task = -1, reach = 0, hold = 0;
};

template <class Decoder, bool Dense>
ACO_FN Change change_people(TeamAnnealer& a, int task) {
  const GeneralSearch& s = a.search;
  const GeneralProblem& p = a.problem;
  const Change change = {task, a.reach[task], a.hold[task]};
  copy(a.preference + p.first_edge[task], eligible_for(p, task), a.saved_preference);
  if (!seats_of(p, task)) return change;
  const bool usual = p.usual && p.usual[task] >= 0 && uniform(a) < USUAL_SHARE;
  const float usual_noise = NOISE * uniform(a);
  const float noise = s.may_wait && uniform(a) < WILD_SHARE ? WILD_NOISE : usual_noise;
  draw_preference<Dense>(a, task, noise, usual ? set_at(p, p.usual[task]) : nullptr);
  a.reach[task] = eligible_for(p, task);
  if (s.may_wait && uniform(a) < FIXED_SHARE) fix_team<Decoder::WORDS>(a, task);
  return change;
}

// Where links cross, a task must sometimes leave room for its own successor, which comes after it
// in every order. So it can be held back: until another task's finish, or by another's hours.
ACO_FN Change change_hold(TeamAnnealer& a, int task) {
  const GeneralProblem& p = a.problem;
  const Change change = {task, a.reach[task], a.hold[task]};
  copy(a.preference + p.first_edge[task], eligible_for(p, task), a.saved_preference);
  const int other = below(a, p.tasks), kind = below(a, 4), start = a.best_start[task];
  const int hold = kind == 0   ? 0
                   : kind == 1 ? a.best_start[other] + p.hours[other]
                   : kind == 2 ? start + p.hours[other]
                               : below(a, a.ant.best.duration + 1);
  a.hold[task] = smaller(hold, p.horizon);
  return change;
}

ACO_FN void take_back(TeamAnnealer& a, const Change& change) {
  if (change.task < 0) return;
  const GeneralProblem& p = a.problem;
  copy(a.saved_preference, eligible_for(p, change.task), a.preference + p.first_edge[change.task]);
  a.reach[change.task] = change.reach;
  a.hold[change.task] = change.hold;
}

ACO_FN void change_order(TeamAnnealer& a) {
  const GeneralProblem& p = a.problem;
  if (a.ant.now.lateness && uniform(a) < PROMOTE_SHARE) {
    int from = below(a, p.tasks);
    for (int tries = LATE_DRAWS; tries; tries--) {
      const int task = a.trial_order[from];
      if (a.best_start[task] + p.hours[task] > p.due[task]) break;
      from = below(a, p.tasks);
    }
    const float u = uniform(a);
    return promote(a, a.trial_order, from, from - int(u * u * float(from + 1)), a.ant.backward);
  }
  for (int shifts = 1 + below(a, MOST_SHIFTS); shifts; shifts--)
    shift(a, a.trial_order, below(a, p.tasks), a.ant.backward);
}

// Makes one change, and decodes it. A result that would be refused is first pushed to the other end
// of time, and back again unless the problem is reversible.
template <class Decoder, bool Dense>
ACO_FN void try_change(TeamAnnealer& a, float temperature) {
  const GeneralSearch& s = a.search;
  const GeneralProblem& p = a.problem;
  const double limit =
      energy_of(s, a.ant.now) - double(temperature * LN_2 * log_two(1 - uniform(a)));
  copy(a.order, p.tasks, a.trial_order);
  Change change;
  const float kind = uniform(a);
  if (p.crossing_links && !p.reversible && kind > 1 - HOLD_SHARE)
    change = change_hold(a, below(a, p.tasks));
  else if (Decoder::NAMES && kind < (s.may_wait ? PEOPLE_SHARE_IF_WAITING : PEOPLE_SHARE))
    change = change_people<Decoder, Dense>(a, below(a, p.tasks));
  else
    change_order(a);

  const int longest = Decoder::NAMES ? FOREVER - 1 : s.pools.longest;
  // The last pass may give up on a duration that could not be accepted.
  const double least_pressure =
      larger(a.ant.now.end_pressure - double(PRESSURE_RELIEF * s.temperature_unit), 0.0);
  const int most = s.energy_per_tick > 0
                       ? int(smaller((limit - least_pressure) / s.energy_per_tick, double(longest)))
                       : longest;
  int backward = a.ant.backward;
  const int passes = p.reversible ? 2 : uniform(a) < TURN_SHARE ? MOST_PASSES : 1;
  for (int pass = 1;; pass++) {
    const TeamMeasures m = evaluate<Decoder>(a, backward, pass == passes ? most : longest);
    if (m.cost == NEVER) break;
    const bool good = (p.reversible || !backward) && energy_of(s, m) <= limit;
    if (!good && pass == passes) break;
    if (!good || (p.reversible && pass == 1)) {
      turn(a, a.trial_order, backward, m.duration);
      backward ^= 1;
    }
    if (good) return accept<Decoder>(a, m, backward);
  }
  take_back(a, change);
}

// Each cycle is longer than the one before, and draws its own temperature.
template <class Decoder, bool Dense>
ACO_FN void begin_cycle(TeamAnnealer& a) {
  const GeneralSearch& s = a.search;
  const float doublings = smaller(float(a.ant.cycle) * CYCLE_GROWTH, MOST_CYCLE_DOUBLINGS);
  a.ant.steps = int(FIRST_CYCLE_STEPS * float(a.problem.tasks) / exp_two(-doublings));
  const float spread = s.may_wait ? START_DOUBLINGS_IF_WAITING : START_DOUBLINGS;
  a.ant.start_temperature =
      LOWEST_START_TEMPERATURE * s.temperature_unit / exp_two(-spread * uniform(a));
  a.ant.step = 0;
  a.ant.cycle++;
}

template <class Decoder, bool Dense>
ACO_FN void anneal_step(TeamAnnealer& a) {
  if (a.ant.step >= a.ant.steps) begin_cycle<Decoder, Dense>(a);
  const float progress = float(a.ant.step++) / float(a.ant.steps);
  try_change<Decoder, Dense>(a, a.ant.start_temperature * exp_two(-COOLING_HALVINGS * progress));
}
