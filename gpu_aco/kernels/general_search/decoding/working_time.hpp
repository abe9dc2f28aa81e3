// When people work, and so when a team finishes. problem/availability.py is its twin in Python.
#pragma once
#include "../layout.hpp"
#include "people.hpp"

constexpr int FOREVER = 0x7fffffff;
constexpr int WEEKDAYS = 7;

struct Stretch {
  int begin, end;
};

ACO_FN int weekday_of(const GeneralProblem& p, int day) {
  if (day >= p.listed_days) day = p.listed_days - p.week_days + (day - p.listed_days) % p.week_days;
  return p.weekday[day];
}

// Someone's first absence that ends after that time.
ACO_FN Absence next_absence(const GeneralProblem& p, int person, int time) {
  int low = p.calendar[person].first_absence, high = p.calendar[person].end_absence;
  const int end = high;
  while (low < high) {
    const int middle = (low + high) / 2;
    if (p.absence[middle].end <= time)
      low = middle + 1;
    else
      high = middle;
  }
  return low < end ? p.absence[low] : Absence{FOREVER, FOREVER};
}

// Someone's first stretch of work from that time on.
ACO_FN Stretch next_stretch(const GeneralProblem& p, int person, int time) {
  const int first_daily = p.calendar[person].first_daily;
  while (true) {
    const Absence away = next_absence(p, person, time);
    if (away.begin <= time) {
      time = away.end;
      continue;
    }
    if (first_daily < 0) return {time, away.begin};
    const int day = time / p.day, end = day * p.day + p.daily[first_daily + weekday_of(p, day)];
    if (time < end) return {time, smaller(end, away.begin)};
    time = (day + 1) * p.day;
  }
}

template <int W>
ACO_FN bool share_a_weekday(const GeneralProblem& p, const People<W>& team) {
  int days = 0;
  for (int i = 0; i < p.week_days; i++) days |= 1 << p.weekday[p.listed_days - 1 - i];
  team.each_in(p.limited, [&](int person) {
    const int first = p.calendar[person].first_daily;
    for (int day = 0; first >= 0 && day < WEEKDAYS; day++)
      if (!p.daily[first + day]) days &= ~(1 << day);
  });
  return days != 0;
}

// The first stretch from that time on in which the whole team works. It must share a weekday.
template <int W>
ACO_FN Stretch common_stretch(const GeneralProblem& p, const People<W>& team, int time) {
  while (true) {
    Stretch common = {time, FOREVER};
    team.each_in(p.limited, [&](int person) {
      const Stretch own = next_stretch(p, person, time);
      common = {larger(common.begin, own.begin), smaller(common.end, own.end)};
    });
    if (common.begin < common.end) return common;
    time = common.begin;
  }
}

// When the team has done so much work, begun as soon after `earliest` as it can.
template <int W>
ACO_FN int finish_of(const GeneralProblem& p, const People<W>& team, int earliest, int ticks) {
  Stretch stretch = common_stretch(p, team, earliest);
  while (ticks > stretch.end - stretch.begin) {
    ticks -= stretch.end - stretch.begin;
    stretch = common_stretch(p, team, stretch.end);
  }
  return stretch.begin + ticks;
}

// The first time from which the team's work ends no earlier than it may.
template <int W>
ACO_FN int first_to_end_after(const GeneralProblem& p, const People<W>& team, int earliest,
                              int ticks, int earliest_finish) {
  int low = earliest, high = larger(earliest, earliest_finish - ticks);
  while (low < high) {
    const int middle = (low + high) / 2;
    if (finish_of(p, team, middle, ticks) < earliest_finish)
      low = middle + 1;
    else
      high = middle;
  }
  return high;
}
