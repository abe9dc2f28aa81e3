// What the GPU's kernels need from the device: its loads and its clock.
#pragma once
#include "../base.hpp"

// Reads a record of 16 bytes that no kernel writes, in one load.
template <class Record>
ACO_FN Record read_record(const Record* address) {
  return same_bits<Record>(__ldg(reinterpret_cast<const int4*>(address)));
}

// The cell of a table whose rows are `row_bytes` apart. Left to itself, the compiler would widen
// both numbers first, and multiply in 64 bits.
template <class Cell>
ACO_FN Cell* in_row(Cell* first, unsigned row, unsigned row_bytes) {
  Word offset;
#ifdef __CUDA_ARCH__
  asm("mul.wide.u32 %0, %1, %2;" : "=l"(offset) : "r"(row), "r"(row_bytes));
#else
  offset = Word(row) * row_bytes;
#endif
  return (Cell*)((const char*)first + offset);
}

// Copies whole structs, with all threads at once.
template <class Struct>
ACO_FN void copy_together(Struct* to, const Struct* from, int count) {
  ACO_ROLLED for (int i = threadIdx.x; i < count * int(sizeof(Struct) / 8);
                  i += blockDim.x) reinterpret_cast<Word*>(to)[i] =
      reinterpret_cast<const Word*>(from)[i];
}

// Tells when a thread has had its share of a launch. Kernels pause by it, and the next launch goes
// on from there, so that the driver never ends one for taking too long.
struct LaunchClock {
  unsigned began, cycles;

  ACO_METHOD explicit LaunchClock(int budget) : began(unsigned(clock())), cycles(budget) {}
  ACO_METHOD bool is_up() const { return unsigned(clock()) - began >= cycles; }
};
