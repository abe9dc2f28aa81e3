// How long a team takes for a task, and how much of its members' time that is.
#pragma once
#include "../ant.hpp"

constexpr int WHOLE = 100;  // percent

ACO_FN int own_hours(const GeneralProblem& p, int task, int person) {
  return p.own_hours ? p.own_hours[Long(task) * p.people + person] : p.hours[task];
}

ACO_FN int percent_of(const GeneralProblem& p, int task, int person) {
  return p.percent ? p.percent[Long(task) * p.people + person] : WHOLE;
}

// A team goes at the pace of its slowest member.
template <int W>
ACO_FN int length_of(const GeneralProblem& p, int task, const People<W>& team) {
  int length = p.hours[task];
  if (p.own_hours)
    team.each_in(team.word,
                 [&](int person) { length = larger(length, own_hours(p, task, person)); });
  return length;
}
