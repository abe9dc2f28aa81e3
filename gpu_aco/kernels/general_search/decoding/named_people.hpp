// The serial schedule generation scheme for named people: each task in turn goes to the earliest
// gap in which a team is free. Backward, time runs from the end, with no calendars or due dates.
#pragma once
#include "measure.hpp"
#include "seating.hpp"
#include "timeline.hpp"

namespace {  // see ACO_FN

template <bool Plain, int W>
struct SeatsFor {
  typedef MatchingSeats<W> Type;
};

template <int W>
struct SeatsFor<true, W> {
  typedef CountingSeats<W> Type;
};

// Tasks start no earlier than the earliest of a block of tasks before them. In a large project that
// keeps the search for a gap short, and the whole decode linear.
struct Lookback {
  int floor, earliest, left;

  ACO_METHOD void pass(int start, int block) {
    earliest = smaller(earliest, start);
    if (--left) return;
    floor = earliest;
    earliest = FOREVER;
    left = block;
  }
};

// What a decoder is compiled for. Each includes those before it.
enum Rules {
  PLAIN,  // everyone always works, and no task has more than four roles
  CALENDARS,
  SPEEDS_AND_SHARES
};

// Decodes one ant. A set of people has W words.
template <int W, Rules RULES>
class NamedPeople {
  static constexpr bool Plain = RULES == PLAIN, Speeds = RULES == SPEEDS_AND_SHARES;

 public:
  typedef int Int;
  typedef typename SeatsFor<Plain, W>::Type Seats;
  static constexpr bool NAMES = true;
  static constexpr int WORDS = W;

  // One lane does it all: the choice of a team is a chain of steps that depend on each other.
  template <class Lanes>
  ACO_FN void decode(const GeneralSearch& s, const Member<int>& ant, char* all_scratch, int decoder,
                     Lanes lanes) {
    if (lanes.lane == 0)
      NamedPeople(s, ant, all_scratch + Long(decoder) * s.decoder_bytes).place_all();
  }

 private:
  const GeneralSearch& s;
  const GeneralProblem& p;
  const Member<int>& ant;
  const int backward;
  Timeline<W, Speeds> line;
  int* const time;       // by event: 2 * task for its start, + 1 for its finish
  int* const period_of;  // by event: where to begin looking for that time in the timeline
  int* const role_of;    // by person
  // Of the task that is being placed.
  int task, start, finish, period;
  bool waits;  // for the ant's own team
  People<W> team;

  ACO_METHOD NamedPeople(const GeneralSearch& search, const Member<int>& member, char* scratch)
      : s(search),
        p(search.problem),
        ant(member),
        backward(search.backward),
        line(p, scratch),
        time(line.end_of_memory(p)),
        period_of(time + 2 * p.tasks),
        role_of(period_of + 2 * p.tasks),
        team(p.words) {}

  ACO_METHOD Word* own_team() const { return ant.team + Long(task) * p.words; }

  ACO_METHOD void place_all() {
    const int* const tail = p.tail + backward * p.tasks;
    Lookback lookback = {0, FOREVER, p.lookback};
    int duration = 0, near = 0;
    ACO_ROLLED for (int position = 0; position < p.tasks; position++) {
      task = ant.order[position];
      period = near;
      follow_links();
      const People<W> own(p.words, own_team());
      const int hours = Speeds ? length_of(p, task, own) : p.hours[task], earliest = start;
      // Quicker people could end it sooner than its links allow.
      waits =
          ant.waits[task] || (Speeds && hours > p.hours[task] && finish > start + p.hours[task]);
      start = larger(start, finish - hours);
      int finish_period = period;
      if (hours && seats_of(p, task)) {
        const bool by_calendar = !Plain && !backward && may_pause();
        if (by_calendar && waits && start > earliest)
          start = first_to_end_after(p, own, earliest, hours, finish);
        if (start < lookback.floor) start = lookback.floor, period = near;
        period = line.find(start, period);
        find_gap(hours, by_calendar);
        team.store(own_team());
        near = period = line.split(period, start);
        finish_period = line.occupy(p, task, team, period, finish);
        lookback.pass(start, p.lookback);
      } else {
        finish = start + hours;
      }
      time[2 * task] = start, time[2 * task + 1] = finish;
      period_of[2 * task] = period, period_of[2 * task + 1] = finish_period;
      duration = larger(duration, larger(finish, start + tail[task]));
      if (Speeds && backward) duration = larger(duration, finish + p.release[task]);
    }
    const auto start_of = [&](int each) { return time[2 * each]; };
    const auto finish_of = [&](int each) { return time[2 * each + 1]; };
    PlanMeasures measures = {0, 0, 0, duration, 0};
    add_people_measures<W, Speeds>(s, ant.team, measures);
    record_schedule(s, ant, measures, start_of, finish_of, OneLane());
  }

  // Sets the start and the finish that the task's links and limits allow, and a period near them.
  ACO_METHOD void follow_links() {
    start = backward ? 0 : larger(p.release[task], uses_holds(p) ? ant.hold[task] : 0);
    finish = backward ? 0 : p.finish_floor[task];
    const int* first = p.first_link + backward * p.tasks + task;
    int latest_event = -1;
    ACO_ROLLED for (int at = first[0], end = first[1]; at < end; at++) {
      const TimeLink link = p.link[at];
      if (!Plain && link.event < 0) {
        finish = larger(finish, time[~link.event] + link.lag);
      } else {
        const int allowed = time[link.event] + link.lag;
        latest_event = allowed > start ? link.event : latest_event;
        start = larger(allowed, start);
      }
    }
    if (latest_event >= 0) period = period_of[latest_event];
  }

  ACO_METHOD const Demand* everyone() const { return p.demand + p.first_demand[task + 1] - 1; }

  ACO_METHOD bool may_pause() const {
    return People<W>(p.words, p.limited).meets(set_at(p, everyone()->set));
  }

  // Moves the start on to the first time with a team that takes no more than these hours.
  ACO_METHOD void find_gap(int hours, bool by_calendar) {
    const Demand *const demand = p.demand + p.first_demand[task], *const all = everyone();
    const Word* const eligible = set_at(p, all->set);
    const int seats = all->people;
    People<W> excluded(p.words);
    if (waits) {
      excluded.add_all(eligible), excluded.remove_all(own_team());
    } else if (Speeds && p.own_hours) {
      People<W>(p.words, eligible).each_in(eligible, [&](int person) {
        if (own_hours(p, task, person) > hours) excluded.add(person);
      });
    }
    ACO_ROLLED for (int last = period;;) {
      while (line.end_of(last) < start + hours) last = line.period[last].next;
      // From the end of the window back, so that a crowded period lets us jump past it.
      People<W> out = excluded;
      int blocked = last;
      ACO_ROLLED for (;; blocked = line.period[blocked].previous) {
        out.add_all(line.too_busy(p, task, blocked).word);
        if (blocked == period || out.others_in(eligible) < seats) break;
      }
      bool enough = out.others_in(eligible) >= seats;
      if (enough && out.meets(own_team())) {
        ACO_ROLLED for (const Demand* d = demand; enough && d < all; d++) enough =
            out.others_in(set_at(p, d->set)) >= d->people;
        if (p.required[task] >= 0) enough &= !out.meets(set_at(p, p.required[task]));
      }
      int wake = line.end_of(blocked);
      if (enough && staff(hours, by_calendar, out, wake)) return;
      start = wake;
      period = wake == line.end_of(blocked) ? line.period[blocked].next : blocked;
      if (line.period[last].begin < line.period[period].begin) last = period;
    }
  }

  // Tries to find a team at the start, with those in `out` busy. If there is none, lowers `wake` to
  // the next time at which someone's calendar could change that.
  //
  // The ant's own team comes first. Where cost counts, a task that does not wait for that team
  // takes the cheapest people instead.
  ACO_METHOD bool staff(int hours, bool by_calendar, People<W> out, int& wake) {
    const bool keeps_team = waits || !s.goal.thrifty;
    const People<W> nobody(p.words), own = keeps_team ? People<W>(p.words, own_team()) : nobody;
    finish = start + hours;
    if (!by_calendar && keeps_team && !out.meets(own.word)) return team = own, true;
    const auto can_come = [&](int person) {
      if (Plain || !by_calendar || !holds(p.limited, person)) return true;
      int from = next_stretch(p, person, start).begin;
      if (from == start && !waits) {  // not someone who is about to leave for long
        const Absence away = next_absence(p, person, start);
        if (away.begin < start + hours && away.end - away.begin > hours) from = away.end;
      }
      if (from > start) wake = smaller(wake, from);
      return from == start;
    };
    ACO_ROLLED while (true) {
      Seats seats(p, task, role_of);
      fill_seats(seats, task, own, nobody, out, can_come);
      team = seats.team;
      if (seats.missing) return false;
      const int length = Speeds ? length_of(p, task, team) : hours;
      finish = start + length;
      if (Plain || !by_calendar) return true;
      if (p.required[task] >= 0 && team.others_in(set_at(p, p.required[task]))) return false;
      finish = finish_of(p, team, start, length);
      if (finish <= start + hours) return true;
      // Its pauses make it longer, so someone may be needed elsewhere before it ends.
      People<W> busy(p.words);
      for (int i = period; line.period[i].begin < finish; i = line.period[i].next)
        busy.add_all(line.too_busy(p, task, i).word);
      if (!busy.meets(team.word)) return true;
      busy.keep(team.word);
      out.add_all(busy.word);
    }
  }
};

}  // namespace
