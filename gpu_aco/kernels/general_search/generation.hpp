// HAntCO for the general problem, as a generational search. The ants form two populations, of
// forward and of backward schedules. The children of one are decoded in the other direction and
// compete for a place in the other, so each generation justifies the last.
//
// A `Crew` is the threads that share one run: a GPU's block, or some threads of a CPU. The answer
// does not depend on how many they are. `for_each` shares a loop among them, and `decode_each`
// among their decoders; `alone` lets one thread change the run's state, once all have read it.
#pragma once
#include "breeding.hpp"
#include "decoding/counted_people.hpp"
#include "decoding/named_people.hpp"
#include "selection.hpp"

// With calendars or due dates only forward schedules count, and there is only their population.
// Now and then some of it is then justified: TURNED round and decoded backward, and TURNED_BACK.
enum GenerationStep { FIRST, BRED, TURNED, TURNED_BACK };

// The share of its budget that the run has spent.
ACO_FN float progress_of(const GeneralSearch& s) {
  return smaller(float(s.evaluations) / float(s.planned), 1.0f);
}

// A run with a time limit expects to keep the pace that it has had.
ACO_FN void plan_for_time(GeneralSearch& s, float time_spent) {
  if (time_spent > 0 && s.evaluations)
    s.planned = smaller(double(s.most_evaluations), double(s.evaluations) / double(time_spent));
}

// Decides what the next generation does, and how large it is.
ACO_FN void plan_generation(GeneralSearch& s) {
  const Long left = s.most_evaluations - s.evaluations;
  const int before = s.step;
  const bool justifies =
      !s.problem.reversible && s.goal.justifies && s.generation % JUSTIFY_EVERY == 1;
  s.step = s.generation == 0 ? FIRST : before == TURNED ? TURNED_BACK : justifies ? TURNED : BRED;
  s.backward = s.problem.reversible ? s.generation && (s.generation % 2 || !s.ants.sizes[1])
                                    : s.step == TURNED;
  s.decoded = 0;
  if (s.step == TURNED_BACK) return void(s.children = int(smaller<Long>(s.children, left)));
  const float planned = float(s.planned),
              root = 1 / exp_two(-0.5f * log_two(larger(planned, 1.0f)));
  const float first = smaller(s.size_factor * root, planned / float(s.evaluations_an_ant));
  const float size =
      smaller(first, float(s.ants.capacity)) * (1 - progress_of(s) * (1 - LAST_SIZE));
  s.size = larger(int(size), LEAST_SIZE);
  s.children = int(smaller<Long>(larger(s.size, s.least_children), left));
}

namespace {  // see ACO_FN

template <class Decoder, class Crew>
struct Generations {
  typedef typename Decoder::Int Int;
  GeneralSearch& s;
  const GeneralProblem& p;
  Crew& crew;
  char* const decoder_scratch;

  ACO_METHOD Member<Int> child(int number) const {
    return member_at<Int>(s, children_of(s)[number]);
  }
  ACO_METHOD int* spare(int worker) const {
    return s.breeder_scratch + Long(worker) * s.breeder_numbers;
  }

  // Goes on until the run has ended, or the clock is up. A halt ends it at the first chance.
  template <class Clock>
  ACO_METHOD void advance(Clock clock) {
    if (s.pack.retired) return;
    if (!s.pack.admitted) begin_run();
    ACO_ROLLED do {
      const int end = smaller(s.decoded + s.chunk, s.children);
      crew.decode_each(end - s.decoded, [&](int i, int decoder) {
        if (crew.lanes.lane == 0) breed(s.decoded + i, spare(decoder));
        Decoder::decode(s, child(s.decoded + i), decoder_scratch, decoder, crew.lanes);
      });
      crew.alone([&] {
        s.evaluations += end - s.decoded;
        s.decoded = end;
        if (s.pack.halt) s.children = end;
        s.paused = clock.is_up();
      });
      if (s.decoded == s.children) end_generation();
    }
    while (!s.paused && !s.pack.retired);
  }

  ACO_METHOD void begin_run() {
    crew.for_each(3 * s.ants.capacity, [&](int slot, int) { s.ants.slots[slot] = slot; });
    crew.for_each(Decoder::NAMES ? p.tasks : 0, [&](int task, int) {
      ACO_ROLLED for (int edge = p.first_edge[task]; edge < p.first_edge[task + 1]; edge++)
          pheromone_at(s, task, edge) = s.pack.initial[edge];
    });
    crew.alone([&] {
      admit(s.pack, s.pack.colonies);
      s.best = no_schedule();
      plan_generation(s);
    });
  }

  ACO_METHOD void breed(int number, int* spare) const {
    const Chance chance = {stream_of(stream_key(s.pack.run_keys[0], s.generation, number))};
    Breeder<Decoder> breeder = {s, p, child(number), spare, chance};
    const bool undecoded = s.step == TURNED_BACK && breeder.child.measures.energy == NEVER;
    if (undecoded || (number == 0 && s.given.waiting && !s.backward))
      breeder.repeat_given();
    else if (s.step == FIRST)
      breeder.draw(number);
    else if (s.step != TURNED_BACK)
      breeder.breed(p.reversible && !s.backward, s.step == TURNED);
    else
      sort_decoded(s, breeder.child, true, true, spare);
  }

  ACO_METHOD void end_generation() {
    if (s.step != TURNED) select();
    const Long round_end = (s.pack.colonies[0].iteration + 1) * s.round_evaluations;
    const bool spent = s.evaluations >= s.most_evaluations || s.pack.halt || meets_goal(s, s.best);
    if (spent || (s.step != TURNED && s.evaluations >= round_end)) end_iteration(spent);
    crew.alone([&] {
      if (!s.backward) s.given.waiting = false;
      s.generation++;
      plan_generation(s);
    });
  }

  ACO_METHOD void select() {
    int *const children = children_of(s), *const fates = s.ants.fates;
    Selection selection(s, progress_of(s));
    crew.for_each(s.children, [&](int number, int) {
      s.ants.merged[number] =
          selection.is_good_enough(children[number]) && selection.escapes_old(children[number]);
    });
    if (s.step == FIRST) {
      crew.alone([&] { s.first_distance = s.goal.distance_share * mean_distance(selection); });
      selection.least_distance = Selection(s, 0).least_distance;
    }
    crew.for_each(s.children, [&](int number, int) {
      const bool survives = s.ants.merged[number] && selection.escapes_children(number);
      fates[children[number]] = survives ? SURVIVES : DROPPED;
    });
    crew.for_each(s.children + 1, [&](int number, int) {
      if (number == s.children)
        find_best_child();
      else if (fates[children[number]] == SURVIVES)
        selection.list_young(number);
    });
    if (s.best_child >= 0) keep_best(child(s.best_child));
    crew.for_each(selection.olds, [&](int i, int) {
      fates[selection.old[i]] =
          selection.escapes_young(selection.old[i], s.young) ? SURVIVES : DROPPED;
    });
    crew.alone([&] { s.ants.sizes[s.backward] = selection.merge(s.young); });
    crew.for_each(s.young, [&](int i, int worker) {
      make_parent(s, member_at<Int>(s, selection.young[i]), spare(worker));
    });
  }

  ACO_METHOD float mean_distance(const Selection& selection) const {
    int sum = 0, pairs = 0;
    ACO_ROLLED for (int i = 1; i < s.children && pairs < DISTANCE_PAIRS; i++) {
      if (s.ants.merged[i - 1] && s.ants.merged[i])
        sum += selection.apart(selection.children[i - 1], selection.children[i]), pairs++;
    }
    return float(sum) / float(larger(pairs, 1));
  }

  // Also counts the children that survive.
  ACO_METHOD void find_best_child() const {
    int best = -1, young = 0;
    ACO_ROLLED for (int number = 0; number < s.children; number++) {
      const int slot = children_of(s)[number];
      young += s.ants.fates[slot] == SURVIVES;
      if (beats(s, s.ants.measures[slot], s.best)) s.best = s.ants.measures[slot], best = number;
    }
    s.best_child = best, s.young = young;
  }

  // Writes the run's result, in forward time. The host names the people who were only counted.
  ACO_METHOD void keep_best(const Member<Int>& ant) const {
    const bool turned = p.reversible && !s.backward;
    crew.for_each(p.tasks, [&](int task, int) {
      const int start = ant.start[task];
      People<Decoder::WORDS> team(p.words);
      if (Decoder::NAMES) team.add_all(ant.team + Long(task) * p.words);
      s.pack.results.start[task] =
          turned ? s.best.duration - start - length_of(p, task, team) : start;
      if (!Decoder::NAMES) return;
      team.store(s.paths + Long(task) * p.words);
      short* seat = s.pack.results.assignment + p.first_seat[task];
      team.each_in(team.word, [&](int person) { *seat++ = short(person); });
    });
  }

  // The colony ranks its ants and deposits, as the paper's does, or the run ends.
  ACO_METHOD void end_iteration(bool spent) {
    crew.alone([&] {
      const Pack& pack = s.pack;
      const int side = p.reversible && s.backward && s.ants.sizes[1];
      ACO_ROLLED for (int ant = 0; ant < pack.rules.ants; ant++) {
        const int slot = population_of(s, side)[smaller(ant, s.ants.sizes[side] - 1)];
        pack.scores[ant] = score_of(s, s.ants.measures[slot]);
      }
      pack.scores[0] = score_of(s, s.best);
      judge(pack, pack.colonies[0], pack.scores, 1);
      ACO_ROLLED for (int ant = 0; pack.rules.update == ALL && ant < pack.rules.ants; ant++)
          pack.amounts[ant] = deposit_by_rank(pack.rules, pack.scores, 1, ant);
      pack.results.iterations[0] = pack.colonies[0].iteration;
      pack.results.evaluations[0] = s.evaluations;
      s.pack.retired = spent || pack.colonies[0].ended;
    });
    if (Decoder::NAMES && !s.pack.retired)
      crew.for_each(p.tasks, [&](int task, int) { update_pheromone(s, task); });
  }
};

}  // namespace
