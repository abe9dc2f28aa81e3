// The pheromone of the generational search. It draws the people whom a mutation brings into a team.
#pragma once
#include "../colony/ranking.hpp"
#include "ant.hpp"

ACO_FN float& pheromone_at(const GeneralSearch& s, int task, int edge) {
  const GeneralProblem& p = s.problem;
  return s.pack.pheromone[s.dense ? Long(task) * p.people + p.owner[edge] : edge];
}

// Draws one of a task's people by Eq. 9 and their appeal, or now and then blindly. The largest of
// the logarithms with noise stands in for a roulette wheel (the Gumbel-max trick).
ACO_FN int draw_person(const GeneralSearch& s, int task, Chance& chance) {
  const GeneralProblem& p = s.problem;
  const int begin = p.first_edge[task], end = p.first_edge[task + 1];
  int drawn = begin + chance.below(end - begin);
  float highest = NO_LOG_WEIGHT;
  ACO_ROLLED for (int edge = chance.happens(BLIND_SHARE) ? end : begin; edge < end; edge++) {
    const float weight =
        log_weight(pheromone_at(s, task, edge), s.pack.rules.alpha, s.pack.bias[edge]);
    const float noise = -log_two(1e-6f - log_two(1 - chance.uniform()));
    const float key = p.appeal[edge] + PHEROMONE_WEIGHT * weight + noise;
    if (key > highest) highest = key, drawn = edge;
  }
  return p.owner[drawn];
}

// The teams of one of the colony's ants. Those are the best members of the latest population.
ACO_FN const Word* teams_of_ant(const GeneralSearch& s, int ant) {
  const int slot = population_of(s, s.backward)[smaller(ant, s.ants.sizes[s.backward] - 1)];
  return member_at<int>(s, slot).team;
}

// Eq. 13 to 19 for one task, where an ant's path is everyone in each of its teams.
ACO_FN void update_pheromone(const GeneralSearch& s, int task) {
  const GeneralProblem& p = s.problem;
  const ColonyParams& rules = s.pack.rules;
  const Colony& c = s.pack.colonies[0];
  const Long at = Long(task) * p.words;
  Word *const best = s.paths + at, *const worst = best + Long(p.tasks) * p.words;
  if (c.worsened) copy(teams_of_ant(s, c.worst_ant) + at, p.words, worst);
  const Word* local = teams_of_ant(s, c.from_worst ? c.worst_ant : c.best_ant) + at;
  const Word* global = c.from_worst ? worst : best;
  ACO_ROLLED for (int edge = p.first_edge[task]; edge < p.first_edge[task + 1]; edge++) {
    const int person = p.owner[edge];
    float level = evaporated(pheromone_at(s, task, edge), rules.keep, rules.floor);
    if (rules.update != ALL) {
      if (holds(local, person)) level += c.local_amount;
      if (holds(global, person)) level += c.global_amount;
    }
    ACO_ROLLED for (int ant = 0; rules.update == ALL && ant < rules.ants; ant++) {
      if (holds(teams_of_ant(s, ant) + at, person)) level += s.pack.amounts[ant];
    }
    pheromone_at(s, task, edge) = level;
  }
}
