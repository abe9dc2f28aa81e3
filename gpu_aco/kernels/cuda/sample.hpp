// One thread's work for one task of one run: evaporate, deposit, build the roulette wheel in
// registers, and spin it for all ants. No wheel is ever stored.
#pragma once
#include "row.hpp"

// A row of up to so many quads stays in registers throughout, with code for its very length. A
// longer one is read again for each pass over it, a piece at a time.
constexpr int MOST_WHOLE_QUADS = WEIGHTED ? 4 : 6;
constexpr int PIECE_QUADS = 2;

// What a thread needs of its lane, read once an iteration.
struct Lane {
  int lanes, depositors, ant_rows, columns, quad_bytes;
  float keep, floor, alpha, local_amount, global_amount;
  int best_ant, worst_ant;
  bool improved, worsened, from_worst;
  float4* pheromone;
  const float* bias;
  int* paths;
  Choice* choices;
  const float* amounts;
  const unsigned* streams;
};

// Unless the lane was just `judged`, its pheromone is up to date, and the update changes nothing.
ACO_FN Lane lane_of(const Block& block, const Tables& t, int index, bool judged) {
  const Colony& c = t.colonies[index];
  const ColonyParams& rules = block.rules;
  const int column = index * block.ant_rows;
  return Lane{block.lanes,
              judged ? rules.ants : 0,
              block.ant_rows,
              t.columns,
              block.tasks * block.lanes * int(sizeof(float4)),
              judged ? rules.keep : 1,
              judged ? rules.floor : 0,
              rules.alpha,
              judged ? c.local_amount : 0,
              judged ? c.global_amount : 0,
              c.best_ant,
              c.worst_ant,
              judged && c.improved,
              judged && c.worsened,
              judged && c.from_worst,
              reinterpret_cast<float4*>(block.pheromone) + index,
              block.bias,
              block.paths + index,
              t.choices + column,
              t.amounts + column,
              t.streams + column / 2};
}

ACO_FN int best_of(int paths) { return paths & 0xffff; }

// The two places in a row that ELITE and DIFF deposit on.
struct Rewarded {
  int local, global;
};

// Also remembers the choices of a new best or worst ant in `stored`, which held `paths`.
ACO_FN Rewarded follow_ants(const Lane& lane, const Choice* choices, int paths, int* stored) {
  const int local_best = choices[lane.best_ant], local_worst = choices[lane.worst_ant];
  const int best = lane.improved ? local_best : best_of(paths);
  const int worst = lane.worsened ? local_worst : paths >> 16;
  if (lane.improved || lane.worsened) __stcg(stored, best | worst << 16);
  return lane.from_worst ? Rewarded{local_worst, worst} : Rewarded{local_best, best};
}

// Eq. 13 to 19. The cells past the last capable resource stay zero.
template <int QUADS>
ACO_FN void update(Piece<QUADS>& piece, const Lane& lane, const OpenTask& open,
                   const Choice* choices, Rewarded rewarded) {
  const int capable = open.capable - piece.first;
  const int local = rewarded.local - piece.first, global = rewarded.global - piece.first;
  if (!BY_RANK) {
    piece.each_cell([&](float& level, int i) {
      level = evaporated(level, lane.keep, i < capable ? lane.floor : 0);
      level = i == local ? level + lane.local_amount : level;
      level = i == global ? level + lane.global_amount : level;
    });
    return;
  }
  piece.each_cell([&](float& level, int i) {
    level = evaporated(level, lane.keep, i < capable ? lane.floor : 0);
  });
  ACO_ROLLED for (int ant = 0; ant < lane.depositors; ant++) {
    const int chosen = choices[ant] - piece.first;
    const float amount = lane.amounts[ant];
    piece.each_cell([&](float& level, int i) { level = i == chosen ? level + amount : level; });
  }
}

// Turns pheromone into the logarithms of Eq. 9, and returns the largest.
template <int QUADS>
ACO_FN float take_logarithms(Piece<QUADS>& piece, const Lane& lane, const OpenTask& open) {
  const float* bias = lane.bias + open.first_quad * QUAD + piece.first;
  const int capable = open.capable - piece.first;
  float top = NO_LOG_WEIGHT;
  piece.each_cell([&](float& level, int i) {
    const float logarithm = log_weight(level, lane.alpha, __ldg(bias + i));
    level = i < capable ? logarithm : NO_LOG_WEIGHT;
    top = larger(top, level);
  });
  return top;
}

// Turns logarithms into weights, relative to the largest so that no alpha can overflow them.
template <int QUADS>
ACO_FN void take_powers(Piece<QUADS>& piece, const OpenTask& open, float top) {
  const int capable = open.capable - piece.first;
  piece.each_cell([&](float& level, int i) {
    const float weight = exp_two(level - top);
    level = i < capable ? weight : 0;
  });
}

// Turns weights into their running sums, which go on from `sum`. Returns the last.
template <int QUADS>
ACO_FN float accumulate(Piece<QUADS>& piece, float sum) {
  piece.each_cell([&](float& weight, int) { weight = sum += weight; });
  return sum;
}

// An ant's choice is the number of marks that its draw has reached. From the last capable resource
// on, every mark is DRAWS, which no draw reaches; so a whole row's last is passed over.
template <int QUADS, bool Whole>
ACO_FN void spin(Piece<QUADS>& piece, const Lane& lane, const OpenTask& open, Choice* choices,
                 float scale) {
  constexpr int MARKS = QUADS * QUAD - Whole;
  unsigned marks[MARKS];
  ACO_UNROLL for (int i = 0; i < MARKS; i++) marks[i] =
      draws_up_to(piece.cell[i], scale) * FourDraws::BOTH_HALVES;
  const Word* streams = reinterpret_cast<const Word*>(lane.streams);
  const Choice* const end = choices + lane.ant_rows;
  ACO_ROLLED do {
    FourDraws draws(*streams++, open.task);
    ACO_UNROLL for (int i = 0; i < MARKS; i++) draws.pass(marks[i]);
    const unsigned counts = draws.counts();
    if constexpr (sizeof(Choice) == 1) {
      unsigned& four = *reinterpret_cast<unsigned*>(choices);
      four = piece.first ? four + counts : counts;
    } else {
      for (int i = 0; i < QUAD; i++)
        choices[i] = Choice((piece.first ? choices[i] : 0) + (counts >> 8 * i & 255));
    }
  }
  while ((choices += QUAD) < end);
}

// A row that is not `Whole` in one piece is loaded again for each pass over it.
template <int QUADS, bool Whole>
ACO_FN void sample_row(const Lane& lane, const OpenTask& open, int open_index) {
  float4* const row = in_row(lane.pheromone, open_index, lane.lanes * sizeof(float4));
  int* const stored_paths = in_row(lane.paths, open_index, lane.lanes * sizeof(int));
  Choice* const choices = in_row(lane.choices, open.step, lane.columns * sizeof(Choice));
  const int paths = __ldcg(stored_paths);
  Piece<QUADS> piece;
  const auto each_piece = [&](auto work) {
    piece.first = 0;
    ACO_ROLLED do work();
    while (!Whole && (piece.first += QUADS * QUAD) < open.capable);
  };
  float top = NO_LOG_WEIGHT, total = 0, sum = 0;
  const auto load_again = [&] {
    piece.load(row, lane.quad_bytes);
    if (WEIGHTED) take_logarithms(piece, lane, open);
  };

  Rewarded rewarded;
  each_piece([&] {
    piece.load(row, lane.quad_bytes);
    if (piece.first == 0) rewarded = follow_ants(lane, choices, paths, stored_paths);
    update(piece, lane, open, choices, rewarded);
    piece.store(row, lane.quad_bytes);
    if (WEIGHTED)
      top = larger(top, take_logarithms(piece, lane, open));
    else
      total = accumulate(piece, total);
  });
  if (WEIGHTED) {
    each_piece([&] {
      if (!Whole) load_again();
      take_powers(piece, open, top);
      total = accumulate(piece, total);
    });
  }
  const float scale = draws_per_weight(total);
  each_piece([&] {
    if (!Whole) {
      load_again();
      if (WEIGHTED) take_powers(piece, open, top);
      sum = accumulate(piece, sum);
    }
    spin<QUADS, Whole>(piece, lane, open, choices, scale);
  });
}

// Takes the code for the fewest quads, from QUADS on, that hold so many cells.
template <int QUADS>
ACO_FN void sample_sized(const Lane& lane, const OpenTask& open, int open_index, int cells) {
  if constexpr (QUADS > MOST_WHOLE_QUADS)
    sample_row<PIECE_QUADS, false>(lane, open, open_index);
  else if (cells <= QUADS * QUAD)
    sample_row<QUADS, true>(lane, open, open_index);
  else
    sample_sized<QUADS + 1>(lane, open, open_index, cells);
}

// Every `seats`-th open task from `seat` on. So that the threads of a warp stay together, all take
// their rows to be as long as that of its `first_seat`, which is the longest.
//
// Every other time it goes `backward`, and so begins with the rows that the cache still holds.
ACO_FN void sample_tasks(const Block& block, const Lane& lane, int seat, int first_seat, int seats,
                         bool backward) {
  const OpenTask* const open_tasks = block.open_tasks;
  const int count = block.open_count;
  if (first_seat >= count) return;
  const int last_round = (count - 1 - first_seat) / seats * seats;
  const int end = backward ? 0 : last_round, stride = backward ? -seats : seats;
  int round = last_round - end;
  OpenTask open = read_record(open_tasks + round + seat);  // the list is filled up for this
  int longest = __ldg(&open_tasks[round + first_seat].capable);
  ACO_ROLLED for (bool more = true; more;) {
    const OpenTask now = open;
    const int index = round + seat, cells = longest;
    more = round != end;
    round += more ? stride : 0;
    open = read_record(open_tasks + unsigned(round + seat));
    longest = __ldg(&open_tasks[unsigned(round + first_seat)].capable);
    if (index < count) sample_sized<1>(lane, now, index, cells);
  }
}
