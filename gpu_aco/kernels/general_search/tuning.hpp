// The numbers that steer the generational search. They were found by trial, and changing any of
// them changes the result of every seed.
#pragma once

// The population shrinks as the budget is spent, and so does the distance that survivors keep.
constexpr int LEAST_SIZE = 2;
constexpr float LAST_SIZE = 0.1f;   // as a share of the first
constexpr int DISTANCE_PAIRS = 32;  // of the first generation, over which distance is measured

// The noise in the first generation's orders, as a share of the longest path: at most so much on
// the given plan's starts, and so much on the tails.
constexpr float GIVEN_NOISE = 0.3f, TAIL_NOISE = 0.5f;

// The stretch of time that a child takes from its father, as a share of his duration.
constexpr float NARROWEST_PEAK = 0.1f, WIDEST_PEAK = 0.6f;
constexpr float ANY_STRETCH_SHARE = 0.5f;  // of children, where waiting can pay, that ignore peaks

// Mutations. People matter more where it can pay to wait for certain ones: for their salary, their
// calendar, or because they did the task before.
constexpr float PEOPLE_SHARE = 0.5f;      // of children, in which a task gets other people
constexpr float ORDER_KEPT_SHARE = 0.7f;  // of those, where waiting can pay
constexpr float AGAIN_SHARE = 0.3f;       // of changes of people, which another follows
constexpr float NEW_TEAM_SHARE = 0.3f;    // of those, that draw all of the team, and not one member
constexpr float CRITICAL_SHARE = 0.7f;  // of changes, where speeds differ, made to a critical task
constexpr float STRETCH_SHARE = 0.1f;   // of children, where cost counts, that change many teams
constexpr float CHEAPER_SHARE = 0.7f;   // of those, in which they wait for the cheapest
constexpr float USUAL_SHARE = 0.5f;     // of those, that go back to a previous plan's team
constexpr float BLIND_SHARE = 0.25f;    // of the people who are drawn with no regard to appeal
constexpr float PHEROMONE_WEIGHT = 0.1f;  // of log2 of Eq. 9's weight, beside the appeal
constexpr float HOLD_SHARE = 0.2f;        // of children, where links cross, that hold a task back
constexpr float HOLD_AGAIN_SHARE = 0.5f;  // of those changes, which another follows
constexpr float PROMOTE_SHARE = 0.3f;     // of changes of order that pull a late task forward
constexpr int LATE_DRAWS = 8;             // tries at drawing one that is late

// Where only forward schedules count, one generation in so many is justified: pushed to the end of
// time and back.
constexpr int JUSTIFY_EVERY = 4;

// Energy is in ticks of duration. Lateness and a missed deadline weigh more, but not so much that
// the search cannot pass through them.
constexpr double LATENESS_ENERGY = 20;
constexpr double OVERTIME_ENERGY = 20;
// That of a seat whose person is not the usual one, in usual tasks.
constexpr float CHANGE_ENERGY = 0.1f;

// Most changes leave the duration as it is. So each task whose tail ends within a margin of the end
// adds a little energy, and the search has a slope towards a shorter schedule. The margin is in
// usual tasks.
constexpr float PRESSURE_MARGIN = 0.7f;
