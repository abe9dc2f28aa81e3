// The code that is compiled once for each width of vector.
#pragma once
#include "evaluate.hpp"
#include "pack.hpp"

struct VectorCode {
  void (*advance)(Pack& pack);
  void (*evaluate)(const Evaluation& e, bool narrow, Long first, Long end, char* memory);
};

// For vectors of `Bytes`, or for none.
template <int Bytes>
static constexpr VectorCode VECTOR_CODE = {advance_pack<Bytes>, evaluate_range<Bytes>};

extern const VectorCode AVX2_CODE, AVX512_CODE;
