// On a CPU, ants choose a resource for every task and fix conflicts as they go (sections 4.1 and
// 4.4).
#pragma once
#include "pheromone.hpp"

template <class Hour, int W>
struct Lanes {
#if ACO_VECTORS
  typedef Hour Vector __attribute__((vector_size(W * sizeof(Hour)), may_alias));
#endif
};

template <class Hour>
struct Lanes<Hour, 1> {
  typedef Hour Vector;
};

// Fills `spins` for G ants, given a key for each pair of them.
template <class Hour, int W, int G, bool Abreast>
ACO_FN void spin(const unsigned (*keys)[W], int task, int first_ant, Hour (*spins)[W]) {
  for (int g = 0; g < G; g += 2) {
    ACO_SIMD for (int i = 0; i < W; i++) {
      const unsigned word = derive(keys[g / 2][i], task);
      spins[g][i] = Hour(draw_of(word, Abreast ? i : G == 1 ? first_ant : 0));
      if constexpr (G > 1) spins[g + 1][i] = Hour(draw_of(word, 1));
    }
  }
}

// Walks G ants in each of W lanes, and scores them. `timetables` has a row, `stride` vectors long,
// for each resource's idle time, each finish slot and, when W > 1, each resource's load. A single
// lane indexes by its choice; vectors select, which beats a gather and a scatter. The lanes hold W
// runs or, `Abreast`, W ants of a pack's only run.
template <class Hour, int W, int G, bool Abreast, bool Priced>
ACO_FN void walk(const Pack& pack, int first_ant, int lane, char* timetables, int stride) {
  typedef typename Lanes<Hour, W>::Vector Vector;
  const PaperProblem p = pack.problem;
  const int* const slot_of = pack.finish_slot;
  const Long lanes = pack.lanes / W, task_step = Long(pack.ant_rows) * pack.lanes / W;
  const Hour* const wheel = row<Hour>(pack, pack.wheel, 0, lane);
  Vector* const choices = reinterpret_cast<Vector*>(row<Hour>(pack, pack.choices, first_ant, lane));
  Vector* const idle = reinterpret_cast<Vector*>(timetables);
  Vector* const finish = idle + p.resources * stride;
  Vector* const load = finish + pack.finish_slots * stride;
  for (int resource = 0; resource < p.resources; resource++)
    for (int g = 0; g < G; g++) {
      idle[resource * stride + g] = Vector{};
      if (Priced && W > 1) load[resource * stride + g] = Vector{};
    }
  unsigned keys[(G + 1) / 2][W];
  for (int i = 0; i < W; i++) {
    const Colony& c = pack.colonies[Abreast ? 0 : lane + i];
    const int ant = Abreast ? first_ant + i : first_ant;
    for (int g = 0; g < G; g += 2)
      keys[g / 2][i] = stream_key(pack.run_keys[larger(c.run, 0)], c.iteration, (ant + g) / 2);
  }
  double cost[G][W] = {};

  for (int position = 0; position < p.tasks; position++) {
    const int task = p.order[position], low = p.first_edge[task], last = p.first_edge[task + 1] - 1;
    const Hour hours = Hour(p.hours[task]);
    Vector choice[G] = {}, time[G];
    for (int g = 0; g < G; g++) time[g] = idle[p.owner[low] * stride + g];
    if (low < last) {
      alignas(Vector) Hour spins[G][W];
      spin<Hour, W, G, Abreast>(keys, task, first_ant, spins);
      for (int edge = low; edge < last; edge++) {
        const Vector mark = Abreast ? Vector(Vector{} + wheel[edge])
                                    : reinterpret_cast<const Vector*>(wheel)[edge * lanes];
        for (int g = 0; g < G; g++) {
          const auto past = *reinterpret_cast<Vector*>(spins[g]) > mark;
          if constexpr (W == 1) {
            choice[g] += past;
          } else {
            choice[g] -= past;  // true is -1
            time[g] = past ? idle[p.owner[edge + 1] * stride + g] : time[g];
          }
        }
      }
    }
    for (int g = 0; g < G; g++) {
      if constexpr (W == 1) time[g] = idle[p.owner[low + choice[g]] * stride + g];
      if (!hours) time[g] = Vector{};
      choices[task * task_step + g * lanes] = choice[g];
    }
    for (int link = p.first_before[task]; link < p.first_before[task + 1]; link++) {
      const Vector* done = finish + slot_of[p.before[link]] * stride;
      for (int g = 0; g < G; g++) time[g] = time[g] > done[g] ? time[g] : done[g];
    }
    for (int g = 0; g < G; g++) finish[slot_of[task] * stride + g] = time[g] += hours;
    if (!hours) continue;
    if constexpr (W == 1) {
      for (int g = 0; g < G; g++) {
        const int resource = p.owner[low + choice[g]];
        idle[resource * stride + g] = time[g];
        if (Priced) cost[g][0] += hours * p.salary[resource];
      }
    } else {
      Vector slot = {};
      for (int edge = low; edge <= last; edge++, slot += 1) {
        const int own = p.owner[edge] * stride;
        for (int g = 0; g < G; g++) {
          const Vector chosen = choice[g] == slot, until = chosen & time[g], was = idle[own + g];
          idle[own + g] = was > until ? was : until;
          if (Priced) load[own + g] += chosen & hours;
        }
      }
    }
  }

  for (int g = 0; g < G; g++) {
    Vector duration = {};
    for (int resource = 0; resource < p.resources; resource++) {
      const Vector end = idle[resource * stride + g];
      duration = duration > end ? duration : end;
      if constexpr (Priced && W > 1) {
        const Hour* worked = reinterpret_cast<Hour*>(load + resource * stride + g);
        const double salary = p.salary[resource];
        ACO_SIMD for (int i = 0; i < W; i++) cost[g][i] += worked[i] * salary;
      }
    }
    const Hour* hours = reinterpret_cast<Hour*>(&duration);
    double* scores = pack.scores + (first_ant + g) * pack.lanes + lane;
    const double per_hour = pack.rules.per_hour, per_cost = pack.rules.per_cost;
    ACO_SIMD for (int i = 0; i < W; i++) scores[i] =
        objective(per_hour, per_cost, hours[i], cost[g][i]);
  }
}

// Cost is summed only where it counts.
template <class Hour, int W, int G, bool Abreast = false>
ACO_FN void walk_ants(const Pack& pack, int first_ant, int lane, char* timetables, int stride) {
  if (pack.rules.per_cost > 0)
    walk<Hour, W, G, Abreast, true>(pack, first_ant, lane, timetables, stride);
  else
    walk<Hour, W, G, Abreast, false>(pack, first_ant, lane, timetables, stride);
}
