// Makes one child. It reads only the last generation and has its own random numbers, so all the
// children of a generation can be made at once.
#pragma once
#include "order.hpp"
#include "pheromone.hpp"
#include "decoding/seating.hpp"

namespace {  // see ACO_FN

template <class Decoder>
struct Breeder {
  typedef typename Decoder::Int Int;
  static constexpr int W = Decoder::WORDS;
  const GeneralSearch& s;
  const GeneralProblem& p;
  const Member<Int> child;
  int* const spare;  // room for the tasks, or for the people
  Chance chance;

  // The given plan itself, with its very teams.
  ACO_METHOD void repeat_given() {
    copy(s.given.order, p.tasks, child.order);
    if (uses_holds(p)) copy(s.given.start, p.tasks, child.hold);
    take_given_teams(true);
  }

  // A child of the first generation. Every other one has the given order with some noise, and the
  // rest have the longest tail first, with much noise. Number 1 only lets go of the given teams.
  ACO_METHOD void draw(int number) {
    const int span = s.ants.bins << s.ants.bin_shift;
    int path = 0;
    for (int task = 0; task < p.tasks; task++) path = larger(path, p.tail[task]);
    const float noise = number == 1 ? 0 : number % 2 ? GIVEN_NOISE * chance.uniform() : TAIL_NOISE;
    ACO_ROLLED for (int task = 0; task < p.tasks; task++) {
      const int time = number % 2 ? s.given.start[task] : path - p.tail[task];
      child.start[task] = Int(smaller(time + int(noise * float(path) * chance.uniform()), span));
      if (uses_holds(p)) child.hold[task] = 0;
    }
    sort_by_start(s, child, s.given.order, false, false);
    take_given_teams(s.goal.may_wait && number % 4 == 3);
    if constexpr (Decoder::NAMES) {
      ACO_ROLLED for (int task = 0; !s.goal.may_wait && number > 1 && task < p.tasks; task++)
          change_team(task, true);
    }
  }

  // A father by a tournament of two, and any mother. A child that is `turned` has no mother.
  ACO_METHOD void breed(int direction, bool turned) {
    const int *const parents = population_of(s, direction), size = s.ants.sizes[direction];
    const int one = chance.below(size), other = chance.below(size), winner = smaller(one, other);
    const Member<Int> father = member_at<Int>(s, parents[winner]);
    const Member<Int> mother = member_at<Int>(s, parents[turned ? winner : chance.below(size)]);
    const Stretch his = turned ? Stretch{0, p.tasks} : peak(father, mother);
    inherit(father, mother, his.begin, his.end);
    mutate(father);
    if (turned) turn_round(father);
  }

  // Turns the order of a forward schedule's child round, so that it can be decoded backward.
  ACO_METHOD void turn_round(const Member<Int>& father) {
    const int span = father.measures.duration;
    for (int task = 0; task < p.tasks; task++)
      child.start[task] = Int(span - father.start[task] - p.hours[task]);
    sort_decoded(s, child, false, true, spare);
    shift(p, child.order, chance.below(p.tasks), true, chance);
  }

  ACO_METHOD void take_given_teams(bool waits) {
    if (!Decoder::NAMES) return;
    copy(s.given.team, Long(p.tasks) * p.words, child.team);
    ACO_ROLLED for (int task = 0; task < p.tasks; task++) set_waiting(task, waits);
  }

  // A task waits for its team only if they can ever meet.
  ACO_METHOD void set_waiting(int task, bool waits) {
    const People<W> team(p.words, child.team + Long(task) * p.words);
    child.waits[task] = waits && (p.plain || share_a_weekday(p, team));
  }

  // Peak crossover: the child keeps its father's order in the stretch of time in which he gets the
  // most work done beside its mother, and has her order before and after that stretch.
  // This gives the stretch, as places in his order.
  ACO_METHOD Stretch peak(const Member<Int>& father, const Member<Int>& mother) {
    const int length = bin_of(s, father.measures.duration - 1) + 1;
    const float share = NARROWEST_PEAK + (WIDEST_PEAK - NARROWEST_PEAK) * chance.uniform();
    const int width = int(float(length) * share + 0.5f);
    const int *const his = father.work, *const hers = mother.work;
    int from = 0, most = -FOREVER;
    for (int bin = 0; bin + width <= length; bin++) {
      const int lead = his[bin + width] - his[bin] - hers[bin + width] + hers[bin];
      from = lead > most ? bin : from;
      most = larger(lead, most);
    }
    if (s.goal.may_wait && chance.happens(ANY_STRETCH_SHARE))
      from = chance.below(length - width + 1);
    return {father.first_in_bin[from], father.first_in_bin[from + width]};
  }

  // The father's tasks from `low` to `high`. Each task has the team of the parent who placed it.
  ACO_METHOD void inherit(const Member<Int>& father, const Member<Int>& mother, int low, int high) {
    const int tasks = p.tasks;
    Int* const order = child.order;
    const Int *const hers = mother.order, *const place = father.place;
    for (int position = 0, early = 0, late = high; position < tasks; position++) {
      const Int task = hers[position];
      const bool is_early = place[task] < low, is_late = place[task] >= high;
      order[is_early ? early : is_late ? late : tasks] = task;
      early += is_early, late += is_late;
    }
    copy(father.order + low, high - low, order + low);
    if (!Decoder::NAMES && !uses_holds(p)) return;
    ACO_ROLLED for (int task = 0; task < tasks; task++) {
      const bool his = place[task] >= low && place[task] < high;
      if (uses_holds(p)) child.hold[task] = (his ? father.hold : mother.hold)[task];
      if (!Decoder::NAMES) continue;
      const Long at = Long(task) * p.words;
      People<W>(p.words, (his ? father.team : mother.team) + at).store(child.team + at);
      child.waits[task] = (his ? father.waits : mother.waits)[task];
    }
  }

  ACO_METHOD void mutate(const Member<Int>& father) {
    const int backward = p.reversible && s.backward;
    if (uses_holds(p)) {
      ACO_ROLLED for (bool more = chance.happens(HOLD_SHARE); more;
                      more = chance.happens(HOLD_AGAIN_SHARE)) change_hold(father);
    }
    if constexpr (Decoder::NAMES) {
      if (s.goal.thrifty && chance.happens(STRETCH_SHARE)) return change_stretch();
      if (chance.happens(PEOPLE_SHARE)) {
        ACO_ROLLED do {
          const int task = aims_at_chain() ? draw_critical(father) : chance.below(p.tasks);
          change_team(task, chance.happens(NEW_TEAM_SHARE));
        }
        while (chance.happens(AGAIN_SHARE));
        if (s.goal.may_wait && chance.happens(ORDER_KEPT_SHARE)) return;
      }
    }
    if (father.measures.lateness && chance.happens(PROMOTE_SHARE)) return promote_late(father);
    const int from = aims_at_chain() ? place_of(draw_critical(father)) : chance.below(p.tasks);
    shift(p, child.order, from, backward, chance);
  }

  ACO_METHOD int place_of(int task) const {
    int place = 0;
    while (child.order[place] != task) place++;
    return place;
  }

  // Where people differ in speed, as machines do in a job shop, most changes go to a critical task.
  ACO_METHOD bool aims_at_chain() {
    return Decoder::NAMES && p.own_hours && p.reversible && chance.happens(CRITICAL_SHARE);
  }

  // A task of a chain that decides the father's duration. His starts are mirrored, so the chain
  // begins at 0, and each of its tasks starts when one before it ends that it shares a link or a
  // person with.
  ACO_METHOD int draw_critical(const Member<Int>& father) {
    int last = father.order[chance.below(larger<int>(father.first_in_bin[1], 1))];
    int drawn = last, count = 1;
    People<W> team(p.words, father.team + Long(last) * p.words);
    int finish = father.start[last] + length_of(p, last, team);
    ACO_ROLLED for (int position = 0; position < p.tasks; position++) {
      const int task = father.order[position];
      if (father.start[task] != finish || task == last) continue;
      const Word* const next = father.team + Long(task) * p.words;
      if (!team.meets(next) && !Awaited(p, task, s.backward).has(last)) continue;
      last = task, team = People<W>(p.words, next);
      finish += length_of(p, task, team);
      if (!chance.below(++count)) drawn = task;
    }
    return drawn;
  }

  // Brings someone into the team in place of one member, or draws the whole of it anew.
  ACO_METHOD void change_team(int task, bool whole) {
    const int count = seats_of(p, task);
    if (!count) return;
    Word* const own = child.team + Long(task) * p.words;
    People<W> first(p.words), second(p.words);
    if (p.usual && p.usual[task] >= 0 && chance.happens(USUAL_SHARE)) {
      first.add_all(set_at(p, p.usual[task]));
    } else {
      ACO_ROLLED for (int draws = whole ? chance.below(smaller(count, 4) + 1) : 1; draws; draws--)
          first.add(draw_person(s, task, chance));
    }
    if (!whole) {
      int leaver = chance.below(count);
      People<W>(p.words, own).each_in(own, [&](int person) {
        if (leaver--) second.add(person);
      });
    }
    seat_team(task, first, second);
    set_waiting(task, s.goal.may_wait && chance.happens(s.goal.waiting_share));
  }

  ACO_METHOD void seat_team(int task, const People<W>& first, const People<W>& second) {
    typename Decoder::Seats seats(p, task, spare);
    fill_seats(seats, task, first, second, People<W>(p.words), [](int) { return true; });
    seats.team.store(child.team + Long(task) * p.words);
  }

  // Some tasks that follow each other in the order all wait for their cheapest teams, or all stop
  // waiting. One task at a time, the way from a quick plan to a cheap one would be too long.
  ACO_METHOD void change_stretch() {
    const float length = float(p.tasks) * exp_two(-log_two(float(p.tasks)) * chance.uniform());
    const int count = larger(smaller(int(length), p.tasks), 1);
    const int from = chance.below(p.tasks - count + 1);
    const bool waits = chance.happens(CHEAPER_SHARE);
    const People<W> nobody(p.words);
    ACO_ROLLED for (int position = from; position < from + count; position++) {
      if (waits) seat_team(child.order[position], nobody, nobody);
      set_waiting(child.order[position], waits);
    }
  }

  // Lets a task go, or holds it back: until another's finish, by another's hours, or at random.
  ACO_METHOD void change_hold(const Member<Int>& father) {
    const int task = chance.below(p.tasks), other = chance.below(p.tasks), kind = chance.below(4);
    const int hold = kind == 0   ? 0
                     : kind == 1 ? father.start[other] + p.hours[other]
                     : kind == 2 ? father.start[task] + p.hours[other]
                                 : chance.below(father.measures.duration + 1);
    child.hold[task] = Int(smaller(hold, p.horizon));
  }

  ACO_METHOD void promote_late(const Member<Int>& father) {
    int from = chance.below(p.tasks);
    ACO_ROLLED for (int tries = LATE_DRAWS; tries; tries--) {
      const int task = child.order[from];
      if (father.start[task] + p.hours[task] > p.due[task]) break;
      from = chance.below(p.tasks);
    }
    const float u = chance.uniform();
    promote(p, child, from, from - int(u * u * float(from + 1)), spare);
  }
};

}  // namespace
