// The lanes that share the decoding of one ant.
#pragma once
#include "people.hpp"

// A CPU thread, which has its vectors instead. cuda/general_search.cu has the GPU's four lanes.
struct OneLane {
  static constexpr int COUNT = 1, NEIGHBOURS = 1, lane = 0;
  ACO_FN void sync() {}
  ACO_FN unsigned united(unsigned bits) { return bits; }
  ACO_FN int largest(int value) { return value; }
  ACO_FN Long total(Long value) { return value; }
};
