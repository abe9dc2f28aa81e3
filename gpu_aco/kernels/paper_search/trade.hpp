// Moves that see only the resources' loads. They are several times cheaper than a sweep's, and
// reach any pair of tasks, so they pack resources to the hour where precedence leaves room.
#pragma once
#include "annealer.hpp"

template <class Field>
ACO_FN int draw_task(const Annealer& a, Word word) {
  return int(Word(Field::of(word)) * a.tasks >> Field::BITS);
}

ACO_FN void trade(Annealer& a) {
  for (int move = 0; move < TRADES_PER_TASK * a.tasks; move++) {
    const Word word = next_word(a.ant.stream);
    const int task = draw_task<TradeTaskBits>(a, word), home = a.task[task].resource;
    if (!TradeSwapsBits::of(word)) {
      const int away = a.candidates[task * CANDIDATES + TradeCandidateBits::of(word)];
      if (home != away && transfer_cost(a, home, away, a.task[task].hours) <= allowance(a, word))
        reassign(a, task, away);
      continue;
    }
    const int partner = draw_task<TradePartnerBits>(a, word), away = a.task[partner].resource;
    const float change = transfer_cost(a, home, away, a.task[task].hours - a.task[partner].hours);
    // One branch, seldom taken, is faster than the four that && would make.
    if (int(home != away) & int(can_do(a, task, away)) & int(can_do(a, partner, home)) &
        int(change <= allowance(a, word))) {
      reassign(a, task, away);
      reassign(a, partner, home);
    }
  }
}

ACO_FN float within_range(const Annealer& a, float penalty) {
  return smaller(larger(penalty, LEAST_PENALTY), a.search.top_penalty);
}

// Raises the penalty of each overloaded resource and lowers the others'. Among hundreds of
// resources some are then always overloaded, so once a fit is some steps `overdue`, no penalty
// falls and the rises steepen.
ACO_FN void adapt_load_penalties(Annealer& a, int overdue) {
  const float rise = LOAD_PENALTY_RISE + OVERDUE_RISE * float(overdue);
  const float fall = overdue ? 1 : LOAD_PENALTY_FALL;
  for (int resource = 0; resource < a.resources; resource++) {
    ResourceState& state = a.resource[resource];
    state.penalty = within_range(a, state.penalty * (lateness(a, state.load) ? rise : fall));
  }
}
