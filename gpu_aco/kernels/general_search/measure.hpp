// How good a decoded schedule is.
#pragma once
#include "annealer.hpp"

constexpr int NO_DUE = 1 << 30;

// Worse than any schedule.
ACO_FN TeamMeasures no_schedule(int duration = FOREVER) { return {NEVER, 0, 0, duration, 0}; }

// Each task counts by its work, and by how far its tail reaches into the margin.
ACO_FN double end_pressure_of(const TeamAnnealer& a, int duration, int backward) {
  const GeneralProblem& p = a.problem;
  const int* const tail = p.tail + backward * p.tasks;
  const int margin = int(PRESSURE_MARGIN * a.search.temperature_unit + 0.5f),
            edge = duration - margin;
  double pressed = 0;
  for (int task = 0; task < p.tasks; task++)
    if (const int reach = a.time[2 * task] + tail[task] - edge; reach > 0)
      pressed += double(p.hours[task]) * double(Long(seats_of(p, task)) * reach);
  const double usual_task = double(larger(margin, 1)) * a.search.mean_work;
  return a.search.energy_per_tick * double(PRESSURE_ENERGY * a.search.temperature_unit) * pressed /
         usual_task;
}

template <class Decoder>
ACO_FN TeamMeasures measure(const TeamAnnealer& a, int duration, int backward) {
  const GeneralProblem& p = a.problem;
  TeamMeasures m = {0, a.search.energy_per_tick > 0 ? end_pressure_of(a, duration, backward) : 0, 0,
                    duration, 0};
  for (int task = 0; !backward && !p.reversible && task < p.tasks; task++)
    m.lateness += larger(a.time[2 * task + 1] - p.due[task], 0);
  if (!Decoder::NAMES) m.cost = a.search.pools.cost;
  for (int task = 0; Decoder::NAMES && (a.search.priced || p.usual) && task < p.tasks; task++) {
    People<Decoder::WORDS> team(p.words);
    team.add_all(a.team + Long(task) * p.words);
    team.each_in(team.word, [&](int person) {
      m.cost += p.hours[task] * p.salary[person];
      m.changes += p.usual && p.usual[task] >= 0 && !holds(set_at(p, p.usual[task]), person);
    });
  }
  return m;
}

ACO_FN double value_of(const GeneralSearch& s, const TeamMeasures& m) {
  return objective(s.pack.rules.per_hour, s.pack.rules.per_cost, m.duration, m.cost);
}

// What annealing lowers. It is in ticks, and stands in for the strict order of `beats`.
ACO_FN double energy_of(const GeneralSearch& s, const TeamMeasures& m) {
  return m.end_pressure + s.energy_per_tick * m.duration + s.energy_per_cost * m.cost +
         LATENESS_ENERGY * double(m.lateness) +
         OVERTIME_ENERGY * double(larger(m.duration - s.deadline, 0)) +
         s.energy_per_excess_cost * larger(m.cost - s.budget, 0.0) +
         double(CHANGE_ENERGY * s.temperature_unit) * m.changes;
}

// First the deadline and the budget, then lateness, the objective, changes, duration and cost.
ACO_FN bool beats(const GeneralSearch& s, const TeamMeasures& one, const TeamMeasures& other) {
  const int over = larger(one.duration, s.deadline),
            other_over = larger(other.duration, s.deadline);
  if (over != other_over) return over < other_over;
  const double excess = larger(one.cost, s.budget), other_excess = larger(other.cost, s.budget);
  if (excess != other_excess) return excess < other_excess;
  if (one.lateness != other.lateness) return one.lateness < other.lateness;
  const double value = value_of(s, one), other_value = value_of(s, other);
  if (value != other_value) return value < other_value;
  if (one.changes != other.changes) return one.changes < other.changes;
  return one.duration != other.duration ? one.duration < other.duration : one.cost < other.cost;
}

// One number for the colony's ranking and its trace. A broken limit counts as lateness does.
ACO_FN double score_of(const GeneralSearch& s, const TeamMeasures& m) {
  const Long late =
      m.lateness - s.least_lateness + larger(m.duration - s.deadline, 0) + (m.cost > s.budget);
  return value_of(s, m) + s.per_late_tick * double(late) + s.per_change * m.changes;
}

ACO_FN bool meets_goal(const GeneralSearch& s, const TeamMeasures& m) {
  return m.duration <= s.deadline && m.cost <= s.budget && m.lateness <= s.least_lateness &&
         value_of(s, m) <= s.goal && !m.changes;
}
