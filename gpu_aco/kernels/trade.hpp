// Moves that see only the resources' loads. They are several times cheaper than a sweep's, and
// reach any pair of tasks, so they pack resources to the hour where precedence leaves room.
#pragma once
#include "chain.hpp"

ACO_FN void trade(Chain& c) {
  for (int move = 0; move < 4 * c.tasks; move++) {
    const Word word = next_word(c);
    const int task = int((word >> 44) * c.tasks >> 20), a = c.node[task].doer;
    if ((word >> 23 & 7) == 0) {  // one move in eight is no swap
      const int b = c.menu[task * MENU + (word >> 40 & (MENU - 1))];
      if (a != b && transfer(c, a, b, c.node[task].hours) <= allowance(c, word))
        reassign(c, task, b);
      continue;
    }
    const int other = int((word >> 24 & 0xfffff) * c.tasks >> 20), b = c.node[other].doer;
    const float change = transfer(c, a, b, c.node[task].hours - c.node[other].hours);
    // One branch, seldom taken, is faster than four.
    if (int(a != b) & int(can_do(c, task, b)) & int(can_do(c, other, a)) &
        int(change <= allowance(c, word))) {
      reassign(c, task, b);
      reassign(c, other, a);
    }
  }
}

// Raises the price of each overloaded resource and lowers the others', so that each comes to rest
// just above what one more of its hours would save. Among hundreds of resources some are then
// always overloaded, so once a fit is some steps `overdue`, no price falls and the rises steepen.
ACO_FN void adapt_prices(Chain& c, int overdue) {
  const float rise = 1.03f + 0.004f * float(overdue), fall = overdue ? 1 : 0.995f;
  for (int resource = 0; resource < c.resources; resource++) {
    Line& line = c.line[resource];
    const float price = line.price * (late(c, line.load) ? rise : fall);
    line.price = smaller(larger(price, 1.0f), c.search.top_price);
  }
}
