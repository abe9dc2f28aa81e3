// How good a decoded schedule is.
#pragma once
#include "../ant.hpp"
#include "lanes.hpp"
#include "speeds.hpp"

constexpr int NO_DUE = 1 << 30;

// Worse than any schedule.
ACO_FN PlanMeasures no_schedule() { return {NEVER, NEVER, 0, FOREVER, 0}; }

template <int W, bool SpeedsOrShares>
ACO_FN void add_people_measures(const GeneralSearch& s, const Word* teams, PlanMeasures& m) {
  const GeneralProblem& p = s.problem;
  ACO_ROLLED for (int task = 0; p.priced && task < p.tasks; task++) {
    const People<W> team(p.words, teams + Long(task) * p.words);
    const int length = SpeedsOrShares ? length_of(p, task, team) : p.hours[task];
    team.each_in(team.word, [&](int person) {
      const Long salary = p.salary[person];
      m.cost +=
          double(length * (SpeedsOrShares ? salary * percent_of(p, task, person) / WHOLE : salary));
    });
  }
  ACO_ROLLED for (int task = 0; p.usual && task < p.tasks; task++) {
    if (p.usual[task] >= 0)
      m.changes +=
          People<W>(p.words, set_at(p, p.usual[task])).others_in(teams + Long(task) * p.words);
  }
}

// What selection lowers. It is in ticks, and stands in for the strict order of `beats`.
ACO_FN double energy_of(const SearchGoal& goal, const PlanMeasures& m) {
  return goal.energy_per_tick * m.duration + goal.energy_per_cost * m.cost +
         LATENESS_ENERGY * double(m.lateness) +
         OVERTIME_ENERGY * double(larger(m.duration - goal.deadline, 0)) +
         goal.energy_per_excess_cost * larger(m.cost - goal.budget, 0.0) +
         double(CHANGE_ENERGY * goal.usual_ticks) * m.changes;
}

// Whether the children of the schedules that are now decoded will be decoded the other way.
ACO_FN bool is_mirrored(const GeneralSearch& s) { return s.problem.reversible || s.backward; }

// Writes the signature by which the distance between ants is taken: the starts of some tasks.
template <class Start, class Lanes>
ACO_FN void sign(const GeneralSearch& s, unsigned char* signature, Start start_of, Lanes lanes) {
  const int tasks = s.problem.tasks, marks = smaller(s.ants.marks, tasks), step = tasks / marks;
  const int shift = s.ants.bin_shift + larger(24 - leading_zeros(s.ants.bins - 1), 0);
  for (int mark = lanes.lane; mark < marks; mark += Lanes::COUNT)
    signature[mark] = smaller(start_of(mark * step) >> shift, 255);
}

// Gives an ant the starts and the measures of the schedule that it was decoded to.
template <class Int, class Start, class Finish, class Lanes>
ACO_FN void record_schedule(const GeneralSearch& s, const Member<Int>& ant, PlanMeasures m,
                            Start start_of, Finish finish_of, Lanes lanes) {
  const GeneralProblem& p = s.problem;
  const SearchGoal& goal = s.goal;
  const int tasks = p.tasks, duration = m.duration, *const tail = p.tail + s.backward * tasks;
  Int* const starts = ant.start;
  const bool mirrored = is_mirrored(s);
  const auto next_start = [=](int task) {
    return mirrored ? duration - finish_of(task) : start_of(task);
  };
  for (int task = lanes.lane; task < tasks; task += Lanes::COUNT)
    starts[task] = Int(next_start(task));
  sign(s, ant.signature, next_start, lanes);
  if (!mirrored) {
    for (int task = lanes.lane; task < tasks; task += Lanes::COUNT)
      m.lateness += larger(finish_of(task) - p.due[task], 0);
    m.lateness = lanes.total(m.lateness);
  }
  m.energy = energy_of(goal, m);
  if (goal.pressure > 0) {
    const int margin = larger(int(PRESSURE_MARGIN * goal.usual_ticks + 0.5f), 1);
    Long pressed = 0;
    for (int task = lanes.lane; task < tasks; task += Lanes::COUNT) {
      const int reach = smaller(larger(start_of(task) + tail[task] - duration + margin, 0), margin);
      pressed += Long(p.load[task]) * p.hours[task] * reach;
    }
    m.energy += goal.pressure * double(lanes.total(pressed)) / margin;
  }
  if (lanes.lane == 0) ant.measures = m;
}

ACO_FN double value_of(const GeneralSearch& s, const PlanMeasures& m) {
  return objective(s.pack.rules.per_hour, s.pack.rules.per_cost, m.duration, m.cost);
}

// First the deadline and the budget, then lateness, the objective, changes, duration and cost.
ACO_FN bool beats(const GeneralSearch& s, const PlanMeasures& one, const PlanMeasures& other) {
  const SearchGoal& goal = s.goal;
  const int over = larger(one.duration, goal.deadline);
  const int other_over = larger(other.duration, goal.deadline);
  if (over != other_over) return over < other_over;
  const double excess = larger(one.cost, goal.budget),
               other_excess = larger(other.cost, goal.budget);
  if (excess != other_excess) return excess < other_excess;
  if (one.lateness != other.lateness) return one.lateness < other.lateness;
  const double value = value_of(s, one), other_value = value_of(s, other);
  if (value != other_value) return value < other_value;
  if (one.changes != other.changes) return one.changes < other.changes;
  return one.duration != other.duration ? one.duration < other.duration : one.cost < other.cost;
}

// One number for the colony's ranking and its trace. A broken limit counts as lateness does.
ACO_FN double score_of(const GeneralSearch& s, const PlanMeasures& m) {
  const SearchGoal& goal = s.goal;
  const Long late = m.lateness - goal.least_lateness + larger(m.duration - goal.deadline, 0) +
                    (m.cost > goal.budget);
  return value_of(s, m) + goal.per_late_tick * double(late) + goal.per_change * m.changes;
}

ACO_FN bool meets_goal(const GeneralSearch& s, const PlanMeasures& m) {
  const SearchGoal& goal = s.goal;
  return m.duration <= goal.deadline && m.cost <= goal.budget &&
         m.lateness <= goal.least_lateness && value_of(s, m) <= goal.value && !m.changes;
}
