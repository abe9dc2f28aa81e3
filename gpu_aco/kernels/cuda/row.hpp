// A piece of one task's pheromone row, held in a thread's registers.
#pragma once
#include "tables.hpp"

// QUADS quads of a row. Its loops are unrolled, since registers cannot be indexed.
template <int QUADS>
struct Piece {
  static constexpr int CELLS = QUADS * QUAD;
  float cell[CELLS];
  int first;  // the place in the row of cell 0

  // Calls `work(cell, index)` for each cell, those past the row's last capable resource included.
  template <class Work>
  ACO_METHOD void each_cell(Work work) {
    ACO_UNROLL for (int i = 0; i < CELLS; i++) work(cell[i], i);
  }

  // Pheromone goes past the L1 cache, which is better spent on the problem.
  ACO_METHOD void load(const float4* row, unsigned quad_bytes) {
    row = in_row(row, first / QUAD, quad_bytes);
    ACO_UNROLL for (int i = 0; i < CELLS; i += QUAD, row = in_row(row, 1, quad_bytes)) {
      const float4 four = __ldcg(row);
      cell[i] = four.x, cell[i + 1] = four.y, cell[i + 2] = four.z, cell[i + 3] = four.w;
    }
  }

  ACO_METHOD void store(float4* row, unsigned quad_bytes) const {
    row = in_row(row, first / QUAD, quad_bytes);
    ACO_UNROLL for (int i = 0; i < CELLS; i += QUAD, row = in_row(row, 1, quad_bytes))
        __stcg(row, float4{cell[i], cell[i + 1], cell[i + 2], cell[i + 3]});
  }
};

// Each byte is 255 if the matching half of `low` or `high` has its top bit set, and 0 otherwise.
ACO_FN unsigned top_bits_as_bytes(unsigned low, unsigned high) {
#ifdef __CUDA_ARCH__
  unsigned bytes;
  asm("prmt.b32 %0, %1, %2, 0xfdb9;" : "=r"(bytes) : "r"(low), "r"(high));
  return bytes;
#else
  return ((low >> 15 & 1) | (low >> 31) << 8 | (high >> 15 & 1) << 16 | (high >> 31) << 24) * 255;
#endif
}

// Four ants' draws for one task, and how many of a wheel's marks each has reached.
//
// A word holds two draws of 15 bits, each under a guard bit. Subtracting a mark from both at once
// leaves the guard standing where the draw has reached the mark.
struct FourDraws {
  static constexpr unsigned GUARDS = 0x80008000u;
  static constexpr unsigned BOTH_HALVES = 0x00010001u;
  static constexpr unsigned INVERSE_OF_255 = 0xfefefeffu;  // modulo 2^32
  unsigned low, high, reached = 0;

  ACO_METHOD FourDraws(Word streams, int task)
      : low(derive(unsigned(streams), task) | GUARDS),
        high(derive(unsigned(streams >> 32), task) | GUARDS) {}

  // `marks` is one mark, times BOTH_HALVES.
  ACO_METHOD void pass(unsigned marks) { reached += top_bits_as_bytes(low - marks, high - marks); }

  // A byte for each ant.
  ACO_METHOD unsigned counts() const { return reached * INVERSE_OF_255; }
};
