// Who is busy when: a list of periods, which grows by at most two for each task. Its size does not
// depend on how fine or how long the project's time is.
#pragma once
#include "speeds.hpp"

namespace {  // see ACO_FN

// A piece of time in which the same people are busy.
struct Period {
  int begin, next, previous;
};

// With `Shares` it also keeps the percent of each sharer's time that shares take. Someone who is
// busy with none of those is held whole.
template <int W, bool Shares>
struct Timeline {
  Word* masks;  // by period: who is busy
  Period* period;
  unsigned char* percents;  // period, sharer
  int words, sharers, count;

  // Period 1 is a sentinel that never begins.
  ACO_METHOD Timeline(const GeneralProblem& p, char* memory)
      : masks(reinterpret_cast<Word*>(memory)),
        period(reinterpret_cast<Period*>(masks + most_periods(p) * p.words)),
        percents(reinterpret_cast<unsigned char*>(period + most_periods(p))),
        words(W < MOST_WORDS ? W : p.words),
        sharers(Shares ? p.sharers : 0),
        count(2) {
    period[0] = {0, 1, 0};
    period[1] = {FOREVER, 1, 0};
    for (int i = 0; i < words; i++) masks[i] = 0;
    for (int i = 0; Shares && i < sharers; i++) percents[i] = 0;
  }

  ACO_FN Long most_periods(const GeneralProblem& p) { return 2 * p.tasks + 2; }
  ACO_METHOD int* end_of_memory(const GeneralProblem& p) const {
    return reinterpret_cast<int*>(percents + (most_periods(p) * sharers + 3) / 4 * 4);
  }
  ACO_METHOD Word* busy(int at) const { return masks + Long(at) * (W < MOST_WORDS ? W : words); }
  ACO_METHOD unsigned char* taken(int at) const { return percents + Long(at) * sharers; }
  ACO_METHOD int end_of(int at) const { return period[period[at].next].begin; }

  // The period that holds a time, sought from one near it.
  ACO_METHOD int find(int time, int near) const {
    while (period[near].begin > time) near = period[near].previous;
    while (end_of(near) <= time) near = period[near].next;
    return near;
  }

  // The period that begins at a time within this one.
  ACO_METHOD int split(int at, int time) {
    if (period[at].begin == time) return at;
    const int added = count++;
    period[added] = {time, period[at].next, at};
    period[period[at].next].previous = added;
    period[at].next = added;
    copy(busy(at), W < MOST_WORDS ? W : words, busy(added));
    if (Shares) copy(taken(at), sharers, taken(added));
    return added;
  }

  // Who has no room for the task in a period.
  ACO_METHOD People<W> too_busy(const GeneralProblem& p, int task, int at) const {
    People<W> people(words, busy(at));
    if (!Shares || !sharers || p.sharing[task] < 0) return people;
    People<W>(people).each_in(set_at(p, p.sharing[task]), [&](int person) {
      const int percent = taken(at)[p.sharer[person]];
      if (percent && percent + percent_of(p, task, person) <= WHOLE) people.remove(person);
    });
    return people;
  }

  // Holds the team from the period `first` until the finish. Returns the period that begins then.
  ACO_METHOD int occupy(const GeneralProblem& p, int task, const People<W>& team, int first,
                        int finish) {
    int at = first;
    for (; period[at].begin < finish; at = period[at].next) {
      if (end_of(at) > finish) split(at, finish);
      for (int i = 0; i < team.size(); i++) busy(at)[i] |= team.word[i];
      if (!Shares || !sharers || p.sharing[task] < 0) continue;
      team.each_in(set_at(p, p.sharing[task]),
                   [&](int person) { taken(at)[p.sharer[person]] += percent_of(p, task, person); });
    }
    return at;
  }
};

}  // namespace
