// The numbers that the search for teams is tuned by. Lengths of time are in `temperature_unit`s:
// the mean length of a task.
#pragma once

// A step changes who a task prefers, or else the order. People matter more where it can pay to wait
// for certain ones: for their salary, their calendar, or because they did the task before.
constexpr float PEOPLE_SHARE = 0.2f, PEOPLE_SHARE_IF_WAITING = 0.5f;
constexpr float FIXED_SHARE = 0.6f;  // of such changes, after which the task waits for its team
constexpr float HOLD_SHARE = 0.1f;   // of steps, where links cross, that hold a task back
constexpr int MOST_SHIFTS = 4;       // of tasks in one change of order; one alone seldom shows

// While tasks are late, this share of order changes pulls one forward with all that it waits for.
constexpr float PROMOTE_SHARE = 0.3f;
constexpr int LATE_DRAWS = 8;  // tries at drawing one that is late

// A preference is sorted by keys, in which 1 is a factor of two in scarcity or salary.
constexpr float NOISE = 2;                            // at most, in a usual draw
constexpr float WILD_SHARE = 0.25f, WILD_NOISE = 20;  // draws that can put anyone first
constexpr float PHEROMONE_WEIGHT = 0.1f;              // of log2 of Eq. 9's weight
constexpr float MOST_APPEAL = 30;                     // keeps a huge alpha under AHEAD
constexpr float AHEAD = 200;                          // puts someone before all others
constexpr float USUAL_SHARE = 0.5f;                   // of draws that put the earlier team first

// Energy is in ticks of duration. Lateness and a missed deadline weigh more, but not so much that
// annealing cannot pass through them. Where overtime is cheap, ants settle past the deadline.
constexpr double LATENESS_ENERGY = 3, OVERTIME_ENERGY = 20;
constexpr float CHANGE_ENERGY = 0.1f;  // of a seat whose person is not the usual one

// Most changes leave the duration as it is. So each task whose tail ends within the margin of the
// end adds a little end_pressure, and the search has a slope towards a shorter schedule.
constexpr float PRESSURE_MARGIN = 0.7f;
constexpr float PRESSURE_ENERGY = 0.018f;  // of a usual task whose tail ends at the very end
constexpr float PRESSURE_RELIEF = 0.18f;   // the most that one change is expected to take away

// A cycle cools from a drawn temperature. Each is longer than the last, since nobody knows how much
// time there is.
constexpr float LOWEST_START_TEMPERATURE = 0.04f;
constexpr float START_DOUBLINGS = 2, START_DOUBLINGS_IF_WAITING = 5.3f;  // at most, above that
constexpr float COOLING_HALVINGS = 2.3f;
constexpr float FIRST_CYCLE_STEPS = 100;  // for each task
constexpr float CYCLE_GROWTH = 0.38f;     // doublings from one cycle to the next
constexpr float MOST_CYCLE_DOUBLINGS = 12;

// A refused schedule is pushed to the other end of time. Where calendars or dates rule, only a
// forward one counts, so that takes two more passes, and is tried less often.
constexpr float TURN_SHARE = 0.5f;
constexpr int MOST_PASSES = 3;

constexpr int BUCKETS_PER_TASK = 4;  // of the sort that turns an order
constexpr float LN_2 = 0.693f;
